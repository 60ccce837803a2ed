//! XML as a tree of elements, without namespaces.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::text;
use crate::formats::error::FormatError;

/// How deep elements may nest. What walks the tree recurses.
const MAX_NESTING: usize = 100;

#[derive(Debug, Default)]
pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    text: String,
    pub children: Vec<Self>,
    /// The line on which its first tag ends.
    pub line: usize,
}

/// The name of the outermost element in lower case, if the text is XML.
pub fn root_name(text: &str) -> Option<String> {
    if !text.trim_start().starts_with('<') {
        return None;
    }
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some(tag.local_name().as_ref().to_ascii_lowercase());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

impl Element {
    /// The outermost element of a file.
    pub fn parse(text: &str) -> Result<Self, FormatError> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let (mut open, mut line, mut counted) = (Vec::new(), 1, 0);
        loop {
            let event = reader.read_event().map_err(FormatError::new);
            let position = (reader.buffer_position() as usize).clamp(counted, text.len());
            line += text::line_after(&text.as_bytes()[counted..position]) - 1;
            counted = position;
            let taken = event.and_then(|event| Self::take(event, line, &mut open));
            if let Some(root) = taken.map_err(|error| error.on_line(line))? {
                return Ok(root);
            }
        }
    }

    /// Adds to the `open` elements, and returns the outermost when it closes.
    fn take(
        event: Event<'_>,
        line: usize,
        open: &mut Vec<Self>,
    ) -> Result<Option<Self>, FormatError> {
        let text = match event {
            Event::Start(_) if open.len() == MAX_NESTING => {
                return Err(FormatError::new(format!("elements nest over {MAX_NESTING} deep")));
            }
            Event::Start(tag) => {
                open.push(Self::of_tag(&tag, line)?);
                return Ok(None);
            }
            Event::End(_) => {
                let closed = open.pop();
                let is_in_description = open.iter().any(|element| element.is("description"));
                let Some(parent) = open.last_mut() else { return Ok(closed) };
                // KML's descriptions are HTML, which people leave unescaped: `a <b>bold</b> word`.
                if is_in_description && let Some(closed) = closed.as_ref() {
                    parent.text += &closed.text;
                }
                parent.children.extend(closed);
                return Ok(None);
            }
            Event::Eof if open.is_empty() => return Err(FormatError::new("this is not XML")),
            Event::Eof => return Err(FormatError::cut_short()),
            Event::Text(text) => text.xml10_content(),
            Event::CData(text) => text.xml10_content(),
            Event::GeneralRef(entity) => {
                match entity.resolve_char_ref().map_err(FormatError::new)? {
                    Some(letter) => letter.to_string().into(),
                    None => {
                        let name = entity.into_inner();
                        resolve_predefined_entity(&name)
                            .map_or(format!("&{name};").into(), Into::into)
                    }
                }
            }
            _ => return Ok(None),
        };
        if let Some(element) = open.last_mut() {
            element.text += &text;
        }
        Ok(None)
    }

    fn of_tag(tag: &BytesStart<'_>, line: usize) -> Result<Self, FormatError> {
        let mut element = Self { name: tag.local_name().as_ref().into(), line, ..Self::default() };
        // The check for repeated names would take the square of their number.
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(FormatError::new)?;
            let value =
                attribute.normalized_value(XmlVersion::Implicit1_0).map_err(FormatError::new)?;
            element.attributes.push((attribute.key.local_name().as_ref().into(), value.into()));
        }
        Ok(element)
    }

    /// Names match in any letter case.
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|own| own.0.eq_ignore_ascii_case(name));
        found.map(|attribute| attribute.1.as_str())
    }

    /// Without the space round it.
    pub fn text(&self) -> &str {
        self.text.trim()
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.is(name))
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.is(name))
    }
}
