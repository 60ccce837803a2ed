//! A graph as a file has it.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::formats::error::FormatError;
use crate::planarity::Graph;

/// The most vertices that are taken on a header's word alone, with no edge to show for them.
const MOST_UNUSED: usize = 10_000_000;

pub fn check_vertex_count(vertices: usize, edges: usize) -> Result<(), FormatError> {
    if vertices > MOST_UNUSED + 2 * edges {
        return Err(FormatError::new(format!(
            "{vertices} vertices are too many for {edges} edges: at most {MOST_UNUSED} may have none"
        )));
    }
    Ok(())
}

/// A graph with the names that its file gives the vertices.
#[derive(Clone, Debug)]
pub struct NamedGraph {
    graph: Graph,
    /// Empty where the vertices are just numbered, from `base`.
    names: Vec<String>,
    base: usize,
    pub(crate) notes: Vec<String>,
    /// Whether it is from a table whose header has the usual names for the ends of edges.
    pub(crate) has_named_ends: bool,
}

impl NamedGraph {
    pub(super) fn numbered(
        count: usize,
        base: usize,
        edges: Vec<[usize; 2]>,
    ) -> Result<Self, FormatError> {
        Ok(Self {
            graph: Graph::new(count, edges).map_err(FormatError::new)?,
            names: Vec::new(),
            base,
            notes: Vec::new(),
            has_named_ends: false,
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
pub struct Builder {
    numbers: HashMap<String, usize>,
    pub edges: Vec<[usize; 2]>,
}

impl Builder {
    pub fn vertex_count(&self) -> usize {
        self.numbers.len()
    }

    pub fn number_of(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub fn vertex(&mut self, name: &str) -> usize {
        self.number_of(name).unwrap_or_else(|| {
            self.numbers.insert(name.into(), self.numbers.len());
            self.numbers.len() - 1
        })
    }

    pub fn edge(&mut self, from: &str, to: &str) {
        let ends = [self.vertex(from), self.vertex(to)];
        self.edges.push(ends);
    }

    pub fn finish(self) -> Result<NamedGraph, FormatError> {
        let mut names = vec![String::new(); self.numbers.len()];
        for (name, number) in self.numbers {
            names[number] = name;
        }
        NamedGraph::numbered(names.len(), 0, self.edges).map(|graph| NamedGraph { names, ..graph })
    }
}
