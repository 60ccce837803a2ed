//! `.schema`: polygons to be glued, one a line, each as a word such as `a b a' b`.
//!
//! An edge that is named twice is glued, and one that is named once is on the boundary.

use std::collections::{HashMap, HashSet};

use super::map_file::{MapFile, NAME};
use super::sheets::{Cellular, FLIPPED};
use crate::formats::error::{FormatError, listed, quoted};
use crate::formats::io::text;
use crate::layer::Value;
use crate::topology::{Attribute, Gluing, HalfEdge, HalfEdgeId, QuarterMap, Raw};

/// The ways to write that a side runs against its edge.
const INVERSES: [&str; 6] = ["'", "’", "′", "^-1", "^{-1}", "⁻¹"];

/// The polygon without sides: a sphere with one vertex.
pub const EMPTY: &str = "()";

fn is_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_.-".contains(c))
}

/// One side of a polygon.
struct Letter<'a> {
    name: &'a str,
    is_forward: bool,
}

impl<'a> Letter<'a> {
    fn of(word: &'a str) -> Result<Self, FormatError> {
        let reversed = INVERSES.iter().find_map(|mark| word.strip_suffix(mark));
        let name = reversed.unwrap_or(word);
        if !is_name(name) {
            return Err(FormatError::new(format!(
                "{} is not a side; write them with spaces between, as in a b a' b",
                quoted(word)
            )));
        }
        Ok(Self { name, is_forward: reversed.is_none() })
    }
}

/// A list of edges has names too, so the signs of a schema are an inverse, a name that comes again,
/// and a line of over two.
pub fn looks_like_schema(text: &str) -> bool {
    let mut uses: HashMap<&str, usize> = HashMap::new();
    let mut has_inverse = false;
    for word in text::content_lines(text).flat_map(|(_, line)| line.split_whitespace()) {
        let Ok(Letter { name, is_forward }) = Letter::of(word) else { return false };
        let count = uses.entry(name).or_default();
        *count += 1;
        if *count > 2 || !name.starts_with(char::is_alphabetic) {
            return false;
        }
        has_inverse |= !is_forward;
    }
    let is_long = |(_, line): (usize, &str)| line.split_whitespace().nth(2).is_some();
    has_inverse && text::content_lines(text).any(is_long) && uses.values().any(|&count| count == 2)
}

/// An edge, and the lines that have named it.
struct Edge<'a> {
    name: &'a str,
    lines: Vec<usize>,
}

pub fn read(text: &str) -> Result<MapFile, FormatError> {
    let mut numbers = HashMap::new();
    let mut edges: Vec<Edge<'_>> = Vec::new();
    let mut polygons = Vec::new();
    for (line, words) in text::content_lines(text) {
        let mut starts = Vec::new();
        for word in words.split_whitespace().filter(|_| words != EMPTY) {
            let Letter { name, is_forward } = Letter::of(word).map_err(|it| it.on_line(line))?;
            let number = *numbers.entry(name).or_insert(edges.len());
            if number == edges.len() {
                edges.push(Edge { name, lines: Vec::new() });
            }
            let lines = &mut edges[number].lines;
            if let [first, second] = lines[..] {
                return Err(FormatError::new(format!(
                    "{} stands a third time, after lines {first} and {second}; an edge has two sides",
                    quoted(name)
                ))
                .on_line(line));
            }
            starts.push(Gluing::blade(number, lines.len(), is_forward));
            lines.push(line);
        }
        polygons.push(starts);
    }

    let mut gluing = Gluing::new(edges.len());
    for starts in &polygons {
        gluing.add_polygon(starts);
    }
    let map: QuarterMap = QuarterMap::from_tables(&gluing.tables()).map_err(FormatError::new)?;
    let mut file = MapFile::new(map);
    file.set_boundary_after(polygons.len());
    for (number, Edge { name, .. }) in edges.iter().enumerate() {
        for (at_tail, inverse) in [(true, ""), (false, "'")] {
            let names = [format!("{name}{inverse}"), format!("{name}{inverse}{FLIPPED}")];
            for (side, name) in names.iter().enumerate() {
                let q = HalfEdgeId::from_raw(Gluing::blade(number, side, at_tail));
                file.set_attribute(q, NAME, Value::Text(name))?;
            }
        }
    }
    let open: Vec<&str> = edges.iter().filter(|it| it.lines.len() == 1).map(|it| it.name).collect();
    if !open.is_empty() {
        file.notes.push(format!("edges that stand only once are its boundary: {}", listed(open)));
    }
    Ok(file.oriented_if_possible())
}

/// An edge as it is written: its name, and a quarter that runs with it.
struct Named {
    name: String,
    forward: HalfEdgeId,
}

/// The name of one of its quarters for each edge, if those will do.
fn given_names(file: &MapFile) -> Option<Vec<Named>> {
    let name_of = |q: u32| {
        let forward = HalfEdgeId::from_raw(q);
        let name = file.attribute(forward, NAME)?.text().into_owned();
        is_name(&name).then_some(Named { name, forward })
    };
    let mut edges = Vec::new();
    for q in file.map().edges() {
        let [own, mate] = [q, q.mnext()].map(|q| q.id().raw());
        edges.push([own, own ^ 1, mate, mate ^ 1].into_iter().find_map(name_of)?);
    }
    let distinct: HashSet<&str> = edges.iter().map(|edge| edge.name.as_str()).collect();
    (distinct.len() == edges.len()).then_some(edges)
}

/// Letters while they last, and otherwise `e1`, `e2` and so on.
fn made_names(file: &MapFile) -> Vec<Named> {
    let edges: Vec<HalfEdgeId> = file.map().edges().map(HalfEdge::id).collect();
    let names: Vec<String> = match edges.len() {
        ..=26 => ('a'..='z').map(String::from).collect(),
        count => (1..=count).map(|number| format!("e{number}")).collect(),
    };
    names.into_iter().zip(edges).map(|(name, forward)| Named { name, forward }).collect()
}

/// A schema has only the faces, and a reader closes each fan of them on itself. That gives the map
/// back unless the boundary passes a vertex twice, or has both sides of an edge.
fn require_plain_boundary(file: &MapFile) -> Result<(), FormatError> {
    let map = file.map();
    let mut is_passed = Attribute::new(false);
    let panes = file.boundary_windows().flat_map(|window| map.panes(window));
    for q in panes.flat_map(HalfEdge::pane) {
        let was_passed = std::mem::replace(&mut is_passed[map.vertex(q)], true);
        if was_passed || file.is_boundary(q.mnext().window()) {
            return Err(FormatError::new("a schema cannot hold a boundary that touches itself"));
        }
    }
    Ok(())
}

pub fn to_text(file: &MapFile, notes: &mut Vec<String>) -> Result<String, FormatError> {
    let Cellular { map, file } = file.cellular("a schema is made of polygons", notes)?;
    require_plain_boundary(&file)?;
    if file.punctures().next().is_some() {
        notes.push("a schema has no punctures, so they are written as ordinary vertices".into());
    }

    let mut letters: Attribute<HalfEdgeId, String> = Attribute::default();
    for Named { name, forward } in given_names(&file).unwrap_or_else(|| made_names(&file)) {
        let flipped = HalfEdgeId::from_raw(forward.raw() ^ 1);
        for q in [forward, flipped] {
            letters[map.cover().at(q).mnext().id()] = format!("{name}'");
            letters[q].clone_from(&name);
        }
    }
    let mut text = String::new();
    for window in map.windows().filter(|&window| !file.is_boundary(window)) {
        let sides = file.map().panes(window).flat_map(HalfEdge::pane);
        match sides.filter(|q| !q.is_isolated()).min_by_key(|q| q.id()) {
            Some(first) => {
                let word: Vec<&str> = first.pane().map(|q| letters[q.id()].as_str()).collect();
                text += &word.join(" ");
            }
            None => text += EMPTY,
        }
        text.push('\n');
    }
    Ok(text)
}
