//! JSON that is parsed one level at a time, so that every value keeps its spelling and its line.

use std::fmt;
use std::io::{self, Write};

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::text;
use crate::formats::error::{FormatError, quoted};
use crate::layer::Value;

/// A well-formed JSON value, as a slice of its file.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    file: &'a str,
    pub json: &'a str,
}

/// The members of an object, in file order.
#[derive(Debug)]
pub struct Object<'a> {
    pub node: Node<'a>,
    pub members: Vec<(String, Node<'a>)>,
}

fn malformed(error: serde_json::Error) -> FormatError {
    let cause = error.to_string();
    let cause = cause.rsplit_once(" at line ").map_or(cause.as_str(), |parts| parts.0);
    let cause = if error.is_eof() { "the file is cut short" } else { cause };
    FormatError::new(format!("not JSON at column {}: {cause}", error.column()))
        .on_line(error.line())
}

/// A real number as JSON: with a point or an exponent, so that it reads back as a real one.
pub fn real(number: f64) -> String {
    serde_json::Value::from(number).to_string()
}

/// Writes `items` between `brackets`, parted by commas.
pub fn write_list<W: Write, T>(
    out: &mut W,
    [open, close]: [u8; 2],
    items: impl IntoIterator<Item = T>,
    mut write_item: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(&[open])?;
    for (i, item) in items.into_iter().enumerate() {
        if i > 0 {
            out.write_all(b",")?;
        }
        write_item(out, item)?;
    }
    out.write_all(&[close])
}

pub fn write_object<'a>(
    out: &mut impl Write,
    members: impl Iterator<Item = (&'a str, Value<'a>)>,
) -> io::Result<()> {
    write_list(out, *b"{}", members, |out, (name, value)| {
        serde_json::to_writer(&mut *out, name)?;
        out.write_all(b":")?;
        match value {
            Value::Text(text) => Ok(serde_json::to_writer(out, text)?),
            Value::Json(json) => out.write_all(json.as_bytes()),
        }
    })
}

impl<'a> Node<'a> {
    pub fn root(file: &'a str) -> Result<Self, FormatError> {
        let root: &RawValue = serde_json::from_str(file).map_err(malformed)?;
        Ok(Self { file, json: root.get() })
    }

    /// The values of a file that has any number, one after another.
    pub fn sequence(file: &'a str) -> impl Iterator<Item = Result<Self, FormatError>> {
        let values = serde_json::Deserializer::from_str(file).into_iter::<&RawValue>();
        values.map(move |value| Ok(Self { file, json: value.map_err(malformed)?.get() }))
    }

    /// The object that is the whole file, if there is one: one pass over a large file fewer than
    /// [`Node::root`] and [`Node::object`] make.
    pub fn root_object(file: &'a str) -> Option<Object<'a>> {
        let Members(members) = serde_json::from_str(file).ok()?;
        Some(Self { file, json: file.trim() }.with_members(members))
    }

    pub fn is_object(self) -> bool {
        self.json.starts_with('{')
    }

    pub fn is_list(self) -> bool {
        self.json.starts_with('[')
    }

    /// Where it starts in its file.
    pub fn offset(self) -> usize {
        self.json.as_ptr().addr() - self.file.as_ptr().addr()
    }

    pub fn locate(self, error: FormatError) -> FormatError {
        error.on_line(text::line_of(self.file, self.json))
    }

    pub fn expected(self, what: &str) -> FormatError {
        self.locate(FormatError::new(format!("expected {what}, found {}", quoted(self.json))))
    }

    fn parse<T: Deserialize<'a>>(self, what: &str) -> Result<T, FormatError> {
        serde_json::from_str(self.json).map_err(|_| self.expected(what))
    }

    pub fn string(self) -> Result<String, FormatError> {
        self.parse("a string")
    }

    pub fn items(self, what: &str) -> Result<Vec<Self>, FormatError> {
        if let Some(items) = self.inner_lists() {
            return Ok(items);
        }
        let items: Vec<&RawValue> = self.parse(what)?;
        Ok(items.into_iter().map(|item| Self { json: item.get(), ..self }).collect())
    }

    pub fn object(self) -> Result<Object<'a>, FormatError> {
        let Members(members) = self.parse("an object")?;
        Ok(self.with_members(members))
    }

    fn with_members(self, members: Vec<(String, &'a RawValue)>) -> Object<'a> {
        let members =
            members.into_iter().map(|(name, value)| (name, Self { json: value.get(), ..self }));
        Object { node: self, members: members.collect() }
    }

    /// The items of a list of lists without strings, as coordinates are. The text is known to be
    /// well formed, so brackets alone tell where those end, and no number need be looked at.
    fn inner_lists(self) -> Option<Vec<Self>> {
        let inside = self.json.strip_prefix('[')?.strip_suffix(']')?;
        let is_gap =
            |text: &str| text.bytes().all(|byte| byte == b',' || byte.is_ascii_whitespace());
        let (mut items, mut depth, mut start, mut end) = (Vec::new(), 0_usize, 0, 0);
        for at in memchr::memchr3_iter(b'[', b']', b'"', inside.as_bytes()) {
            match (inside.as_bytes()[at], depth) {
                (b'"', _) => return None,
                (b'[', 0) if !is_gap(&inside[end..at]) => return None,
                (b'[', 0) => {
                    start = at;
                    depth = 1;
                }
                (b'[', _) => depth += 1,
                (_, 1) => {
                    end = at + 1;
                    depth = 0;
                    items.push(Self { json: &inside[start..end], ..self });
                }
                _ => depth -= 1,
            }
        }
        is_gap(&inside[end..]).then_some(items)
    }
}

impl<'a> Object<'a> {
    /// The member of that name in any letter case, unless it is absent or null.
    pub fn get(&self, name: &str) -> Option<Node<'a>> {
        let member = self.members.iter().find(|member| member.0 == name);
        let member = member
            .or_else(|| self.members.iter().find(|member| member.0.eq_ignore_ascii_case(name)));
        member.map(|member| member.1).filter(|node| node.json != "null")
    }

    /// Its `type` in lower case, if that is a string.
    pub fn kind(&self) -> Option<String> {
        let kind: String = serde_json::from_str(self.get("type")?.json).ok()?;
        Some(kind.to_ascii_lowercase())
    }

    pub fn require(&self, name: &str) -> Result<Node<'a>, FormatError> {
        self.get(name).ok_or_else(|| {
            self.node.locate(FormatError::new(format!("{name:?} is missing or null")))
        })
    }
}

struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
