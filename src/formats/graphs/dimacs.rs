//! DIMACS: `p edge VERTICES EDGES`, then `e FROM TO` lines. Vertices count from 1, or from 0 if a 0
//! appears. The number of edges is often wrong, and is not used.

use super::NamedGraph;
use crate::formats::error::quoted;
use crate::formats::{FormatError, text};

/// The most vertices that are taken on the header's word alone, with no edge to show for them.
const MOST_UNUSED: usize = 10_000_000;

pub fn read(text: &str) -> Result<NamedGraph, FormatError> {
    let (mut header, mut edges, mut highest) = (None, Vec::new(), (0, 0));
    for (number, line) in text::content_lines(text) {
        let words: Vec<&str> = line.split_whitespace().collect();
        let read = match (words[0].to_ascii_lowercase().as_str(), &words[1..]) {
            ("p", [_, count, ..]) if header.is_none() => {
                text::whole(count).map(|count| header = Some((count, number)))
            }
            ("e" | "a", [from, to, ..]) => {
                text::whole(from).and_then(|from| Ok([from, text::whole(to)?])).map(|ends| {
                    highest = highest.max((ends[0].max(ends[1]), number));
                    edges.push(ends);
                })
            }
            (kind, _) if kind.starts_with('c') || ["n", "v", "d", "x"].contains(&kind) => Ok(()),
            _ => Err(FormatError::new(format!("did not expect {}", quoted(line)))),
        };
        read.map_err(|error| error.on_line(number))?;
    }
    let (count, line) = header.ok_or_else(|| FormatError::new("there is no \"p edge\" line"))?;
    if count > MOST_UNUSED + 2 * edges.len() {
        return Err(FormatError::new(format!(
            "{count} vertices are too many for {} edges",
            edges.len()
        ))
        .on_line(line));
    }
    let base = usize::from(!edges.as_flattened().contains(&0));
    if !edges.is_empty() && highest.0 >= count + base {
        return Err(FormatError::new(format!(
            "there is no vertex {} among {count}, counted from {base}",
            highest.0
        ))
        .on_line(highest.1));
    }
    NamedGraph::numbered(
        count,
        base,
        edges.into_iter().map(|ends| ends.map(|end| end - base)).collect(),
    )
}
