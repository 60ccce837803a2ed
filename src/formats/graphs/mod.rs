//! Graphs, one file for each format. Directions, weights and other attributes are ignored.

mod dimacs;
mod dot;
mod edge_list;
mod gml;
mod graph6;
mod graphml;

use std::borrow::Cow;
use std::collections::HashMap;

pub use dot::write as write_dot;
pub use graphml::write as write_graphml;

use super::{Format, FormatError, text};
use crate::planarity::Graph;

/// A graph with the names that its file gives the vertices.
#[derive(Clone, Debug)]
pub struct NamedGraph {
    graph: Graph,
    /// Empty where the vertices are just numbered, from `base`.
    names: Vec<String>,
    base: usize,
    pub(super) notes: Vec<String>,
}

impl NamedGraph {
    fn numbered(count: usize, base: usize, edges: Vec<[usize; 2]>) -> Result<Self, FormatError> {
        Ok(Self {
            graph: Graph::new(count, edges).map_err(FormatError::new)?,
            names: Vec::new(),
            base,
            notes: Vec::new(),
        })
    }

    /// The graph, with its edges in file order.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// What the file calls a vertex.
    pub fn name(&self, vertex: usize) -> Cow<'_, str> {
        self.names.get(vertex).map_or_else(|| (vertex + self.base).to_string().into(), Into::into)
    }

    /// What was guessed or left out, for the user to be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// Numbers vertices as their names first appear.
#[derive(Debug, Default)]
struct Builder {
    numbers: HashMap<String, usize>,
    edges: Vec<[usize; 2]>,
}

impl Builder {
    fn vertex(&mut self, name: &str) -> usize {
        self.numbers.get(name).copied().unwrap_or_else(|| {
            self.numbers.insert(name.into(), self.numbers.len());
            self.numbers.len() - 1
        })
    }

    fn edge(&mut self, from: &str, to: &str) {
        let ends = [self.vertex(from), self.vertex(to)];
        self.edges.push(ends);
    }

    fn finish(self) -> Result<NamedGraph, FormatError> {
        let mut names = vec![String::new(); self.numbers.len()];
        self.numbers.into_iter().for_each(|(name, number)| names[number] = name);
        NamedGraph::numbered(names.len(), 0, self.edges).map(|graph| NamedGraph { names, ..graph })
    }
}

pub const FORMATS: &[Format] = &[
    Format::EdgeList,
    Format::Csv,
    Format::Graph6,
    Format::Dimacs,
    Format::Dot,
    Format::GraphMl,
    Format::Gml,
];

/// `chosen` are the columns of an edge list.
pub fn read(
    format: Option<Format>,
    text: &str,
    chosen: [Option<&str>; 2],
) -> Result<Vec<NamedGraph>, FormatError> {
    match format.unwrap_or_else(|| format_of(text)) {
        Format::EdgeList | Format::Csv => Ok(vec![edge_list::read(text, chosen)?]),
        _ if chosen != [None; 2] => Err(FormatError::new("--x and --y are for tables only")),
        Format::Graph6 => graph6::read(text),
        Format::Dimacs => Ok(vec![dimacs::read(text)?]),
        Format::Dot => dot::read(text),
        Format::GraphMl => graphml::read(text),
        Format::Gml => gml::read(text),
        _ => Err(not_a_graph()),
    }
}

pub fn not_a_graph() -> FormatError {
    Format::not_among("graphs are read from", FORMATS)
}

pub fn format_of(text: &str) -> Format {
    let starts = || text::content_lines(text).map(|(_, line)| line.to_ascii_lowercase());
    let opens = |bracket: char| starts().take(50).any(|line| line.contains(bracket));
    let has_graph = starts().take(50).any(|line| {
        line.split([' ', '\t', '{', '['])
            .next()
            .is_some_and(|word| ["graph", "digraph", "strict"].contains(&word))
    });
    if text.trim_start().starts_with('<') && text.contains("<graphml") {
        Format::GraphMl
    } else if graph6::looks_like_graph6(text) {
        Format::Graph6
    } else if has_graph && (opens('{') || opens('[')) {
        if opens('{') { Format::Dot } else { Format::Gml }
    } else if starts()
        .find(|line| !line.starts_with('c'))
        .is_some_and(|line| line.starts_with("p ") && line.split_whitespace().count() > 2)
    {
        Format::Dimacs
    } else {
        Format::EdgeList
    }
}
