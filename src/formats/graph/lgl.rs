//! The format of the Large Graph Layout, which igraph writes: `# name` starts a vertex, and each line
//! after it has a neighbour and perhaps a weight.

use std::collections::HashSet;

use super::named::{Builder, NamedGraph};
use crate::formats::error::{FormatError, quoted};

enum Line<'a> {
    Vertex(&'a str),
    /// With whether it has a weight.
    Neighbour(&'a str, bool),
    Other(&'a str),
}

fn lines(text: &str) -> impl Iterator<Item = (usize, Line<'_>)> {
    let filled = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty());
    filled.map(|(number, line)| {
        let mut words = line.split_whitespace();
        let parsed = match [(); 3].map(|()| words.next()) {
            [Some("#"), Some(name), None] => Line::Vertex(name),
            [Some(name), None, _] if !name.starts_with('#') => Line::Neighbour(name, false),
            [Some(name), Some(weight), None] if weight.parse::<f64>().is_ok() => {
                Line::Neighbour(name, true)
            }
            _ => Line::Other(line),
        };
        (number, parsed)
    })
}

/// An edge list with comments of one word reads as LGL too. The signs of LGL are lines with one name
/// and no delimiter, or "comments" that name its vertices.
pub fn looks_like_lgl(text: &str) -> bool {
    let (mut vertices, mut neighbours, mut has_weights) = (Vec::new(), HashSet::new(), false);
    for (_, line) in lines(text) {
        match line {
            Line::Vertex(name) => vertices.push(name),
            Line::Neighbour(name, is_weighted)
                if !vertices.is_empty() && !name.contains([',', ';', '|']) =>
            {
                neighbours.insert(name);
                has_weights |= is_weighted;
            }
            _ => return false,
        }
    }
    let names_vertices =
        vertices.len() > 1 && vertices.iter().any(|name| neighbours.contains(name));
    !neighbours.is_empty() && (!has_weights || names_vertices)
}

pub fn read(text: &str) -> Result<NamedGraph, FormatError> {
    let (mut graph, mut vertex) = (Builder::default(), None);
    for (number, line) in lines(text) {
        match (line, vertex) {
            (Line::Vertex(name), _) => {
                graph.vertex(name);
                vertex = Some(name);
            }
            (Line::Neighbour(name, _), Some(vertex)) => graph.edge(vertex, name),
            (Line::Neighbour(found, _) | Line::Other(found), _) => {
                let cause = format!("expected \"# name\" or a neighbour, found {}", quoted(found));
                return Err(FormatError::new(cause).on_line(number));
            }
        }
    }
    graph.finish()
}
