//! The syntax that `.cycles` and `.reflections` share: named lists of cycles, and then the lists
//! that tell the boundary.
//!
//! ```text
//! V = (a b), (c)
//! W = (a), (b)(c)
//! boundary = a
//! ```

use super::map_file::MapFile;
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::text;
use crate::topology::{Element, HalfEdge, HalfEdgeId};

/// What cannot be part of a name, besides white space.
const PUNCTUATION: [char; 7] = ['(', ')', ',', '{', '}', '=', '#'];

/// Lines are broken between items after this many bytes.
const LINE_LENGTH: usize = 100;

const BOUNDARY: &str = "boundary";
const PUNCTURES: &str = "punctures";

/// Vertices or windows, their cycles, and the names in those. Names are slices of the file.
pub type Classes<'a> = Vec<Vec<Vec<&'a str>>>;

pub fn is_separator(c: char) -> bool {
    c.is_whitespace() || PUNCTUATION.contains(&c)
}

pub fn names<'a>(classes: &Classes<'a>) -> impl Iterator<Item = &'a str> {
    classes.iter().flatten().flatten().copied()
}

/// An error about `name`, which is a slice of `text`.
pub fn about(text: &str, name: &str, fault: &str) -> FormatError {
    FormatError::new(format!("{} {fault}", quoted(name))).on_line(text::line_of(text, name))
}

/// For a line such as `V = rest`: the place of its heading among `headings`, and the rest.
pub fn heading<'a>(line: &'a str, headings: &[&str]) -> Option<(usize, &'a str)> {
    let (word, rest) = line.split_once('=')?;
    Some((headings.iter().position(|known| known.eq_ignore_ascii_case(word.trim()))?, rest))
}

/// A list of cycles, as far as it has been read.
#[derive(Default)]
struct List<'a> {
    classes: Classes<'a>,
    /// The cycle that is open, and its line.
    open: Option<(Vec<&'a str>, usize)>,
    /// Whether the next cycle belongs to the last class.
    continues: bool,
}

impl<'a> List<'a> {
    fn read(&mut self, mut rest: &'a str, line: usize) -> Result<(), FormatError> {
        while let Some(c) = rest.chars().next() {
            let length = if is_separator(c) {
                c.len_utf8()
            } else {
                rest.find(is_separator).unwrap_or(rest.len())
            };
            let token;
            (token, rest) = rest.split_at(length);
            match (c, &mut self.open) {
                _ if c.is_whitespace() => {}
                ('{' | '}', None) | (',', Some(_)) => {}
                (',', None) => self.continues = false,
                ('(', None) => self.open = Some((Vec::new(), line)),
                (')', Some((cycle, _))) => {
                    let cycle = std::mem::take(cycle);
                    match self.classes.last_mut().filter(|_| self.continues) {
                        Some(class) => class.push(cycle),
                        None => self.classes.push(vec![cycle]),
                    }
                    self.open = None;
                    self.continues = true;
                }
                (_, Some((cycle, _))) if !is_separator(c) => cycle.push(token),
                _ => {
                    return Err(
                        FormatError::new(format!("did not expect {}", quoted(token))).on_line(line)
                    );
                }
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<Classes<'a>, FormatError> {
        match self.open {
            Some((_, line)) => Err(FormatError::new("a cycle is never closed").on_line(line)),
            None => Ok(self.classes),
        }
    }
}

/// The windows and the vertices that are no part of the surface, each by the name of a half-edge.
#[derive(Default)]
pub struct Marks<'a> {
    windows: Vec<&'a str>,
    vertices: Vec<&'a str>,
}

impl Marks<'_> {
    /// `find` gives the half-edge that has a name.
    pub fn apply(
        &self,
        text: &str,
        file: &mut MapFile,
        find: impl Fn(&str) -> Option<HalfEdgeId>,
    ) -> Result<(), FormatError> {
        let map = file.map().ids();
        let named = |name: &str| {
            let h = find(name).and_then(|h| map.half_edge(h).ok());
            h.ok_or_else(|| about(text, name, "is not in the map"))
        };
        let mut marked: Vec<Element> = Vec::new();
        for name in &self.windows {
            marked.push(named(name)?.window().into());
        }
        for name in &self.vertices {
            marked.push(named(name)?.vertex().into());
        }
        for element in marked {
            file.set_boundary(element, true)?;
        }
        Ok(())
    }
}

/// The list under each of `headings`, if the file has it, and the marks.
pub fn read<'a, const N: usize>(
    text: &'a str,
    headings: [&str; N],
) -> Result<([Option<Classes<'a>>; N], Marks<'a>), FormatError> {
    let all = [&headings[..], &[BOUNDARY, PUNCTURES]].concat();
    let mut lists: [Option<List<'a>>; N] = std::array::from_fn(|_| None);
    let mut marks = Marks::default();
    let mut current = None;
    for (number, mut line) in text::content_lines(text) {
        let refuse = |cause: String| Err(FormatError::new(cause).on_line(number));
        if let Some((place, rest)) = heading(line, &all) {
            if lists.get(place).is_some_and(Option::is_some) {
                return refuse("this list was given before".into());
            }
            current = Some(place);
            line = rest;
        }
        let words = line.split(is_separator).filter(|word| !word.is_empty());
        match current {
            Some(place) if place < N => lists[place].get_or_insert_default().read(line, number)?,
            Some(place) if all[place] == BOUNDARY => marks.windows.extend(words),
            Some(_) => marks.vertices.extend(words),
            None => {
                let starts = headings.map(|heading| format!("\"{heading} =\""));
                return refuse(format!("expected {}", starts.join(" or ")));
            }
        }
    }
    let mut finished = std::array::from_fn(|_| None);
    for (place, list) in lists.into_iter().enumerate() {
        finished[place] = list.map(List::finish).transpose()?;
    }
    Ok((finished, marks))
}

/// `heading = item, item, …` with `mark` for the comma, on as many lines as it takes.
pub fn to_text(heading: &str, mark: &str, items: impl IntoIterator<Item = String>) -> String {
    let mut text = format!("{heading} =");
    let mut line_start = 0;
    for (place, item) in items.into_iter().enumerate() {
        if place > 0 {
            text.push_str(mark);
            if text.len() - line_start + item.len() > LINE_LENGTH {
                line_start = text.len();
                text.push_str("\n   ");
            }
        }
        text.push(' ');
        text.push_str(&item);
    }
    text + "\n"
}

/// The lines that tell the boundary, if there is one.
pub fn marks_text(file: &MapFile, name: impl Fn(HalfEdgeId) -> String) -> String {
    let map = file.map().ids();
    let mut windows = Vec::new();
    for window in file.boundary_windows() {
        let halves = file.map().panes(window).flat_map(HalfEdge::pane);
        windows.extend(halves.map(HalfEdge::id).min());
    }
    let mut vertices = Vec::new();
    for vertex in file.punctures() {
        let halves = map.origins(vertex).into_iter().flatten().flat_map(HalfEdge::origin);
        vertices.extend(halves.map(HalfEdge::id).min());
    }
    let mut text = String::new();
    for (heading, halves) in [(BOUNDARY, windows), (PUNCTURES, vertices)] {
        if !halves.is_empty() {
            text += &to_text(heading, ",", halves.into_iter().map(&name));
        }
    }
    text
}
