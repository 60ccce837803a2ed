//! `.cycles`: the notation of the paper, and of Edmonds.
//!
//! ```text
//! V = (a b), (c)
//! W = (a), (b)(c)
//! ```

use std::collections::{HashMap, HashSet};

use super::map_file::{AnyMap, MapFile};
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::text;
use crate::layer::Value;
use crate::topology::notation::pair_up;
use crate::topology::{ConversionError, HalfEdgeId, Labelled, Map, Raw, Side};

/// The attribute that holds the name of a half-edge.
const NAME: &str = "name";

/// What cannot be part of a name, besides white space.
const PUNCTUATION: [char; 7] = ['(', ')', ',', '{', '}', '=', '#'];

/// Lines are broken between classes after this many bytes.
const LINE_LENGTH: usize = 100;

/// Vertices or windows, their cycles, and the names in those. Names are slices of the file.
type Classes<'a> = Vec<Vec<Vec<&'a str>>>;

fn is_separator(c: char) -> bool {
    c.is_whitespace() || PUNCTUATION.contains(&c)
}

/// 0 for `V = rest` and 1 for `W = rest`, with the rest.
fn heading(line: &str) -> Option<(usize, &str)> {
    let (letter, rest) = line.split_once('=')?;
    Some((["v", "w"].iter().position(|known| known.eq_ignore_ascii_case(letter.trim()))?, rest))
}

pub fn looks_like_cycles(text: &str) -> bool {
    text::content_lines(text).next().is_some_and(|(_, line)| heading(line).is_some())
}

/// One of the two lists, as far as it has been read.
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
                    (self.open, self.continues) = (None, true);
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

pub fn read(text: &str) -> Result<MapFile, FormatError> {
    let (mut lists, mut current) = ([None, None], None);
    for (number, mut line) in text::content_lines(text) {
        if let Some((side, rest)) = heading(line) {
            if lists[side].replace(List::default()).is_some() {
                return Err(FormatError::new("this list was given before").on_line(number));
            }
            (current, line) = (Some(side), rest);
        }
        let list = current.and_then(|side| lists[side].as_mut());
        list.ok_or_else(|| FormatError::new("expected \"V =\" or \"W =\"").on_line(number))?
            .read(line, number)?;
    }
    let [vertices, windows] = lists.map(|list| list.map(List::finish).transpose());
    let (map, names) = match (vertices?, windows?) {
        (Some(vertices), Some(windows)) => from_both(text, &vertices, &windows)?,
        (Some(vertices), None) => from_edmonds(text, &vertices)?,
        (None, _) => return Err(FormatError::new("there is no \"V =\" line")),
    };
    let mut file = MapFile::new(map);
    for (h, name) in (0..).zip(&names) {
        file.set_attribute(HalfEdgeId::from_raw(h), NAME, Value::Text(name))?;
    }
    Ok(file)
}

fn about(text: &str, name: &str, fault: &str) -> FormatError {
    FormatError::new(format!("{} {fault}", quoted(name))).on_line(text::line_of(text, name))
}

fn names<'a>(classes: &Classes<'a>) -> impl Iterator<Item = &'a str> {
    classes.iter().flatten().flatten().copied()
}

fn from_both(
    text: &str,
    vertices: &Classes<'_>,
    windows: &Classes<'_>,
) -> Result<(Map, Vec<String>), FormatError> {
    let numbers: HashMap<&str, usize> = names(vertices).zip(0..).collect();
    for (list, other, letters) in [(vertices, windows, ["V", "W"]), (windows, vertices, ["W", "V"])]
    {
        let (mut seen, others) = (HashSet::new(), names(other).collect::<HashSet<_>>());
        if let Some(name) = names(list).find(|&name| !seen.insert(name)) {
            return Err(about(text, name, &format!("stands twice in {}", letters[0])));
        }
        if let Some(name) = names(list).find(|name| !others.contains(name)) {
            return Err(about(
                text,
                name,
                &format!("is in {}, but not in {}", letters[0], letters[1]),
            ));
        }
        if list.iter().flatten().any(Vec::is_empty) {
            return Err(FormatError::new(format!(
                "{} has an empty cycle; an isolated vertex needs a name",
                letters[0]
            )));
        }
    }
    let numbered = |classes: &Classes<'_>| -> Vec<Vec<Vec<usize>>> {
        let cycle = |cycle: &Vec<&str>| cycle.iter().map(|name| numbers[name]).collect();
        classes.iter().map(|class| class.iter().map(cycle).collect()).collect()
    };
    let map =
        Map::from_cycles(&numbered(vertices), &numbered(windows)).map_err(FormatError::new)?;
    Ok((map, names(vertices).map(String::from).collect()))
}

/// The two halves of edge `a` are named `a` and `a'`.
fn from_edmonds(text: &str, vertices: &Classes<'_>) -> Result<(Map, Vec<String>), FormatError> {
    let all: Vec<&str> = names(vertices).collect();
    let origins = pair_up(vertices.iter().flatten()).map_err(|error| match error {
        ConversionError::Unpaired(place) => {
            about(text, all[place], "must stand exactly twice, as there is no W line")
        }
        other => FormatError::new(other),
    })?;
    let mut names = vec![String::new(); all.len()];
    for (&dart, name) in origins.iter().flatten().zip(all) {
        names[dart] = format!("{name}{}", "'".repeat(dart % 2));
    }
    let mut origins = origins.into_iter();
    let grouped: Vec<Vec<_>> =
        vertices.iter().map(|vertex| origins.by_ref().take(vertex.len()).collect()).collect();
    Ok((Map::from_origins(&grouped).map_err(FormatError::new)?, names))
}

pub fn to_text(file: &MapFile) -> Result<String, FormatError> {
    let oriented;
    let map = match file.map() {
        AnyMap::Oriented(map) => map,
        AnyMap::Quarter(map) => {
            let refusal = || {
                FormatError::new(
                    "the map is not orientable, so it can be written only as .panework",
                )
            };
            oriented = map.to_oriented().ok_or_else(refusal)?;
            &oriented
        }
    };
    let given = |h: HalfEdgeId| {
        let name =
            file.attribute(h, NAME).filter(|_| matches!(file.map(), AnyMap::Oriented(_)))?.text();
        (!name.is_empty() && !name.contains(is_separator)).then_some(name)
    };
    let distinct: HashSet<_> = map.half_edges().filter_map(|h| given(h.id())).collect();
    let all_named = distinct.len() == map.half_edge_count();
    let name = |h: HalfEdgeId| {
        given(h).filter(|_| all_named).map_or_else(|| (h.index() + 1).to_string(), String::from)
    };
    Ok(list_text("V", map, &name) + &list_text("W", map.dual(), &name))
}

fn list_text<S: Side>(
    letter: &str,
    map: &Map<Labelled, S>,
    name: &impl Fn(HalfEdgeId) -> String,
) -> String {
    let (mut text, mut line_start) = (format!("{letter} ="), 0);
    for (i, class) in map.to_cycles().into_iter().enumerate() {
        let cycles = class.into_iter().map(|cycle| {
            format!("({})", cycle.into_iter().map(name).collect::<Vec<_>>().join(" "))
        });
        let class: String = cycles.collect();
        if i > 0 {
            text.push(',');
            if text.len() - line_start + class.len() > LINE_LENGTH {
                line_start = text.len();
                text.push_str("\n   ");
            }
        }
        text.push(' ');
        text.push_str(&class);
    }
    text + "\n"
}
