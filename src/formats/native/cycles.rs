//! `.cycles`: the notation of the paper, and of Edmonds.
//!
//! ```text
//! V = (a b), (c)
//! W = (a), (b)(c)
//! ```

use std::collections::{HashMap, HashSet};

use super::any_map::AnyMap;
use super::lists::{self, Classes, about, is_separator, names};
use super::map_file::{MapFile, NAME};
use crate::formats::error::FormatError;
use crate::formats::io::text;
use crate::layer::Value;
use crate::topology::notation::pair_up;
use crate::topology::{Attribute, ConversionError, HalfEdge, HalfEdgeId, Labelled, Map, Raw, Side};

const HEADINGS: [&str; 2] = ["V", "W"];

type Names = Attribute<HalfEdgeId, String>;

pub fn looks_like_cycles(text: &str) -> bool {
    let first = text::content_lines(text).next();
    first.is_some_and(|(_, line)| lists::heading(line, &HEADINGS).is_some())
}

pub fn read(text: &str) -> Result<MapFile, FormatError> {
    let ([vertices, windows], marks) = lists::read(text, HEADINGS)?;
    let (map, names) = match (vertices, windows) {
        (Some(vertices), Some(windows)) => from_both(text, &vertices, &windows)?,
        (Some(vertices), None) => from_edmonds(text, &vertices)?,
        (None, _) => return Err(FormatError::new("there is no \"V =\" line")),
    };
    let mut file = MapFile::new(map);
    let mut named = HashMap::new();
    for (h, name) in (0..).map(HalfEdgeId::from_raw).zip(&names) {
        file.set_attribute(h, NAME, Value::Text(name))?;
        named.insert(name.as_str(), h);
    }
    marks.apply(text, &mut file, |name| named.get(name).copied())?;
    Ok(file)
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
    let AnyMap::Oriented(map) = file.map() else {
        let oriented = file.to_oriented();
        return to_text(&oriented.ok_or_else(|| FormatError::new("the map is not orientable"))?);
    };
    let is_usable = |names: &Names| {
        let all = map.half_edges().map(|h| &names[h.id()]);
        let sound = all.filter(|name| !name.is_empty() && !name.contains(is_separator));
        sound.collect::<HashSet<_>>().len() == map.half_edge_count()
    };
    let names = Some(given_names(file))
        .filter(is_usable)
        .or_else(|| Some(names_after_vertices(file, map)).filter(is_usable))
        .or_else(|| Some(names_after_vertices(file, map.dual())).filter(is_usable));
    let name = |h: HalfEdgeId| match &names {
        Some(names) => names[h].clone(),
        None => (h.index() + 1).to_string(),
    };
    let marks = lists::marks_text(file, name);
    Ok(list_text("V", map, &name) + &list_text("W", map.dual(), &name) + &marks)
}

fn given_names(file: &MapFile) -> Names {
    let mut names = Names::default();
    for h in file.map().ids().half_edges().map(HalfEdge::id) {
        if let Some(name) = file.attribute(h, NAME) {
            names[h] = name.text().into_owned();
        }
    }
    names
}

/// `hub.1`, `hub.2` and so on round the vertex `hub`, so that the map of a graph, which has no
/// positions, keeps its names. In its dual those are on the windows.
fn names_after_vertices<S: Side>(file: &MapFile, map: &Map<Labelled, S>) -> Names {
    let mut names = Names::default();
    for vertex in map.vertices().filter(|_| file.positions.is_empty()) {
        let Some(name) = file.attribute(vertex, NAME) else { break };
        let name = name.text().replace(is_separator, "_");
        let spokes = map.origins(vertex).into_iter().flatten().flat_map(HalfEdge::origin);
        for (place, h) in spokes.enumerate() {
            names[h.id()] = format!("{name}.{}", place + 1);
        }
    }
    names
}

fn list_text<S: Side>(
    letter: &str,
    map: &Map<Labelled, S>,
    name: &impl Fn(HalfEdgeId) -> String,
) -> String {
    let cycle_text = |cycle: Vec<HalfEdgeId>| {
        format!("({})", cycle.into_iter().map(name).collect::<Vec<_>>().join(" "))
    };
    let class_text = |class: Vec<_>| class.into_iter().map(cycle_text).collect::<String>();
    lists::to_text(letter, ",", map.to_cycles().into_iter().map(class_text))
}
