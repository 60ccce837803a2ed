//! DIMACS: `p edge VERTICES EDGES`, then `e FROM TO` lines. Vertices count from 1, or from 0 if a 0
//! appears. The number of edges is often wrong, so a file with another number is read, with a note.

use super::named::{NamedGraph, check_vertex_count};
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::text;

struct Header {
    line: usize,
    vertices: usize,
    edges: Option<usize>,
}

#[derive(Default)]
struct Reading {
    header: Option<Header>,
    edges: Vec<[usize; 2]>,
    /// The highest vertex, and a line that has it.
    highest: (usize, usize),
}

impl Reading {
    fn add(&mut self, text: &str, line: usize) -> Result<(), FormatError> {
        let words: Vec<&str> = text.split_whitespace().collect();
        match (words[0].to_ascii_lowercase().as_str(), &words[1..]) {
            ("p", [_, vertices, rest @ ..]) if self.header.is_none() => {
                let edges = rest.first().and_then(|count| count.parse().ok());
                self.header = Some(Header { line, vertices: text::whole(vertices)?, edges });
            }
            ("e" | "a", [from, to, ..]) => {
                let (from, to) = (text::whole(from)?, text::whole(to)?);
                self.highest = self.highest.max((from.max(to), line));
                self.edges.push([from, to]);
            }
            (kind, _) if kind.starts_with('c') || ["n", "v", "d", "x"].contains(&kind) => {}
            _ => return Err(FormatError::new(format!("did not expect {}", quoted(text)))),
        }
        Ok(())
    }
}

pub fn read(text: &str) -> Result<NamedGraph, FormatError> {
    let mut reading = Reading::default();
    for (number, line) in text::content_lines(text) {
        reading.add(line, number).map_err(|error| error.on_line(number))?;
    }
    let Reading { header, edges, highest: (highest, highest_line) } = reading;
    let Header { line, vertices, edges: promised } =
        header.ok_or_else(|| FormatError::new("there is no \"p edge\" line"))?;
    let found = edges.len();
    check_vertex_count(vertices, found).map_err(|error| error.on_line(line))?;
    let base = usize::from(!edges.as_flattened().contains(&0));
    if found > 0 && highest >= vertices + base {
        let cause = format!("there is no vertex {highest} among {vertices}, counted from {base}");
        return Err(FormatError::new(cause).on_line(highest_line));
    }
    let edges = edges.into_iter().map(|ends| ends.map(|end| end - base)).collect();
    let mut graph = NamedGraph::numbered(vertices, base, edges)?;
    if let Some(promised) = promised.filter(|&promised| promised != found) {
        let doubt = if found < promised { ", so it may be cut short" } else { "" };
        graph.notes.push(format!(
            "line {line} promises {promised} edges, but the file has {found}{doubt}"
        ));
    }
    Ok(graph)
}
