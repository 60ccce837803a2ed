//! Graphviz's DOT: nodes, chains of edges, and subgraphs, which may be the ends of edges too.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::io::{self, Write};

use super::named::{Builder, NamedGraph};
use super::network::{Flags, Network};
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::text::{self, Digits};
use crate::layer::Provenance;

/// How deep subgraphs may nest. The parser recurses.
const MAX_NESTING: usize = 100;

/// Edges between two subgraphs multiply; more than this from one file is taken for a mistake.
const MOST_EDGES: usize = 50_000_000;

struct Parser<'a> {
    file: &'a str,
    rest: &'a str,
    graph: Builder,
    /// The vertices of each named subgraph, which may be opened again.
    subgraphs: HashMap<String, BTreeSet<usize>>,
}

pub fn read(text: &str) -> Result<Vec<NamedGraph>, FormatError> {
    let (mut parser, mut graphs) = (
        Parser { file: text, rest: text, graph: Builder::default(), subgraphs: HashMap::new() },
        Vec::new(),
    );
    while !parser.skip().is_empty() {
        let is_strict = parser.keyword("strict");
        let is_directed = parser.keyword("digraph");
        if !is_directed && !parser.keyword("graph") {
            return Err(parser.expected("\"graph\" or \"digraph\""));
        }
        parser.body(0)?;
        parser.subgraphs.clear();
        let (mut graph, mut seen) = (std::mem::take(&mut parser.graph), HashSet::new());
        graph.edges.retain(|&[a, b]| {
            !is_strict || seen.insert(if is_directed { [a, b] } else { [a.min(b), a.max(b)] })
        });
        graphs.push(graph.finish()?);
    }
    Ok(graphs)
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.' || !c.is_ascii()
}

/// The name that `text` starts with, and its length there. As in Graphviz, a backslash escapes only a
/// quote or a line end, and two backslashes stay two.
fn quoted_name(text: &str) -> Option<(String, usize)> {
    let (mut name, mut rest) = (String::new(), &text[1..]);
    loop {
        let (plain, special) = rest.split_at(rest.find(['"', '\\'])?);
        name += plain;
        let (meaning, length) = match special.as_bytes() {
            [b'"', ..] => return Some((name, text.len() - special.len() + 1)),
            [_, b'"', ..] => ("\"", 2),
            [_, b'\\', ..] => ("\\\\", 2),
            [_, b'\n', ..] => ("", 2),
            [_, b'\r', b'\n', ..] => ("", 3),
            _ => ("\\", 1),
        };
        name += meaning;
        rest = &special[length..];
    }
}

/// The same for a name in angle brackets, which may nest.
fn bracketed_name(text: &str) -> Option<(String, usize)> {
    let mut depth = 0;
    for (at, bracket) in text.match_indices(['<', '>']) {
        depth += if bracket == "<" { 1 } else { -1 };
        if depth == 0 {
            return Some((text[1..at].into(), at + 1));
        }
    }
    None
}

impl<'a> Parser<'a> {
    /// Passes over space and comments, and returns the rest.
    fn skip(&mut self) -> &'a str {
        loop {
            self.rest = self.rest.trim_start();
            let end = match self.rest.as_bytes() {
                [b'/', b'*', ..] => "*/",
                [b'/', b'/', ..] | [b'#', ..] => "\n",
                _ => return self.rest,
            };
            self.rest =
                &self.rest[self.rest.find(end).map_or(self.rest.len(), |at| at + end.len())..];
        }
    }

    fn expected(&mut self, what: &str) -> FormatError {
        let found = self.skip().lines().next().map_or("the end of the file".into(), quoted);
        FormatError::new(format!("expected {what}, found {found}"))
            .on_line(text::line_of(self.file, self.rest))
    }

    fn take(&mut self, symbol: &str) -> bool {
        self.skip().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn keyword(&mut self, word: &str) -> bool {
        let split = self.skip().split_at_checked(word.len());
        let split = split.filter(|(start, rest)| {
            start.eq_ignore_ascii_case(word) && !rest.starts_with(is_name_part)
        });
        split.map(|(_, rest)| self.rest = rest).is_some()
    }

    fn name(&mut self) -> Result<String, FormatError> {
        let rest = self.skip();
        let found = match rest.chars().next() {
            Some('"') => quoted_name(rest),
            Some('<') => bracketed_name(rest),
            _ => {
                let sign = usize::from(rest.starts_with('-'));
                let end =
                    rest[sign..].find(|c| !is_name_part(c)).map_or(rest.len(), |end| end + sign);
                (end > sign).then(|| (rest[..end].into(), end))
            }
        };
        let (name, length) = found.ok_or_else(|| self.expected("a name"))?;
        self.rest = &rest[length..];
        Ok(name)
    }

    /// A name, or several strings joined by `+`.
    fn id(&mut self) -> Result<String, FormatError> {
        let mut id = self.name()?;
        while self.take("+") {
            id += &self.name()?;
        }
        Ok(id)
    }

    fn attributes(&mut self) -> Result<(), FormatError> {
        while self.take("[") {
            while !self.take("]") {
                if !(self.take(",") || self.take(";") || self.take("=")) {
                    self.id()?;
                }
            }
        }
        Ok(())
    }

    /// An optional name, and statements in braces. Returns the name, and the vertices in them.
    fn body(&mut self, depth: usize) -> Result<(Option<String>, Vec<usize>), FormatError> {
        if depth == MAX_NESTING {
            return Err(self.expected(&format!("subgraphs nested at most {MAX_NESTING} deep")));
        }
        let name = if self.skip().starts_with('{') { None } else { self.id().ok() };
        if !self.take("{") {
            return Err(self.expected("\"{\""));
        }
        let mut vertices = Vec::new();
        while !self.take("}") {
            if !(self.take(";") || ["graph", "node", "edge"].iter().any(|word| self.keyword(word)))
            {
                self.chain(depth, &mut vertices)?;
            }
            self.attributes()?;
        }
        vertices.sort_unstable();
        vertices.dedup();
        Ok((name, vertices))
    }

    fn chain(&mut self, depth: usize, named: &mut Vec<usize>) -> Result<(), FormatError> {
        let mut before = Vec::new();
        loop {
            let (name, mut here) = if self.keyword("subgraph") || self.skip().starts_with('{') {
                self.body(depth + 1)?
            } else {
                (None, self.nodes()?)
            };
            named.extend(&here);
            let goes_on = self.take("--") || self.take("->");
            if let Some(all) = name.map(|name| self.subgraphs.entry(name).or_default()) {
                all.extend(&here);
                if goes_on || !before.is_empty() {
                    here = all.iter().copied().collect();
                }
            }
            if self.graph.edges.len() + before.len() * here.len() > MOST_EDGES {
                return Err(self.expected(&format!("at most {MOST_EDGES} edges")));
            }
            self.graph
                .edges
                .extend(before.iter().flat_map(|&from| here.iter().map(move |&to| [from, to])));
            before = here;
            if !goes_on {
                return Ok(());
            }
        }
    }

    /// Nodes parted by commas, each with any ports; or none, for `name = value`.
    fn nodes(&mut self) -> Result<Vec<usize>, FormatError> {
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.take(",") {
            let name = self.id()?;
            if self.take("=") {
                return self.id().map(|_| nodes);
            }
            nodes.push(self.graph.vertex(&name));
            while self.take(":") {
                self.id()?;
            }
        }
        Ok(nodes)
    }
}

/// The value of an attribute, in which Graphviz does read escapes.
fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\0', "\u{fffd}"))
}

/// The first spelling that reads back as `name`. A name that ends in a backslash has none in quotes.
fn identifier(name: &str) -> String {
    let name = name.replace('\0', "\u{fffd}");
    let (in_quotes, in_brackets) =
        (format!("\"{}\"", name.replace('"', "\\\"")), format!("<{name}>"));
    if quoted_name(&in_quotes) == Some((name.clone(), in_quotes.len())) {
        in_quotes
    } else if bracketed_name(&in_brackets) == Some((name.clone(), in_brackets.len())) {
        in_brackets
    } else {
        string(&name)
    }
}

/// Positions are pinned, so `neato` draws the graph as it is.
pub fn write(
    out: &mut impl Write,
    graphs: &[Network],
    provenance: &Provenance<'_>,
) -> io::Result<()> {
    let set = |flags: &[Flags], i: usize| -> Vec<String> {
        flags.iter().filter(|flags| flags.1[i]).map(|flags| format!("{}=true", flags.0)).collect()
    };
    let list = |items: Vec<String>| {
        if items.is_empty() { String::new() } else { format!(" [{}]", items.join(", ")) }
    };
    for graph in graphs {
        writeln!(out, "graph {{")?;
        for vertex in 0..graph.vertex_count {
            let (name, mut attributes) = (graph.name(vertex), set(&graph.vertex_flags, vertex));
            attributes.extend(
                graph
                    .points
                    .get(vertex)
                    .map(|p| format!("pos=\"{},{}!\"", Digits(p.x), Digits(p.y))),
            );
            attributes.extend(
                graph.heights.get(vertex).map(|&height| format!("z=\"{}\"", Digits(height))),
            );
            // Without a prefix, a column called `image` or `URL` would be acted on.
            let given = provenance.attributes(graph.points.get(vertex).copied());
            attributes.extend(given.map(|(name, value)| {
                format!("{}={}", string(&format!("data_{name}")), string(&value.text()))
            }));
            // Graphviz reads entities and escapes in a label.
            attributes.extend(
                name.contains(['&', '\\'])
                    .then(|| format!("label={}", string(&name.replace('&', "&amp;")))),
            );
            writeln!(out, "  {}{};", identifier(&name), list(attributes))?;
        }
        for (i, ends) in graph.edges.iter().enumerate() {
            let [a, b] = ends.map(|end| identifier(&graph.name(end)));
            writeln!(out, "  {a} -- {b}{};", list(set(&graph.edge_flags, i)))?;
        }
        writeln!(out, "}}")?;
    }
    Ok(())
}
