//! Two names a line, or one for a vertex by itself. Further columns are ignored.

use super::{Builder, NamedGraph};
use crate::formats::table::{Delimited, Row, Rows};
use crate::formats::{FormatError, text};

/// First lines that are headers, in lower case.
const HEADERS: [[&str; 2]; 4] =
    [["source", "target"], ["from", "to"], ["node1", "node2"], ["src", "dst"]];

pub fn read(text: &str) -> Result<NamedGraph, FormatError> {
    let (mut graph, mut is_first) = (Builder::default(), true);
    let mut add = |from: &str, to: Option<&str>| match to.filter(|to| !to.is_empty()) {
        _ if from.is_empty() => Err(FormatError::new("the first name is missing")),
        _ if from.starts_with(['#', '%']) => Ok(()),
        Some(to) => {
            let is_header = |header: &[&str; 2]| {
                header[0].eq_ignore_ascii_case(from) && header[1].eq_ignore_ascii_case(to)
            };
            if !(std::mem::take(&mut is_first) && HEADERS.iter().any(is_header)) {
                graph.edge(from, to);
            }
            Ok(())
        }
        None => Ok(_ = graph.vertex(from)),
    };
    // What follows the names may be a dictionary of attributes, with commas of its own.
    let first = text::content_lines(text)
        .map(|(_, line)| line)
        .find(|line| !line.starts_with('%'))
        .unwrap_or("");
    let names = first.split('{').next().unwrap_or("");
    match [b'\t', b',', b';'].into_iter().find(|delimiter| names.as_bytes().contains(delimiter)) {
        Some(delimiter) => {
            let (mut rows, mut row) = (Delimited::new(text, delimiter), Row::default());
            while rows.advance(&mut row)? {
                let (from, to) = (row.cells[0].trim(), row.cells.get(1).map(|cell| cell.trim()));
                let added = match from
                    .split_once(char::is_whitespace)
                    .filter(|_| to.is_none() && !from.starts_with(['#', '%']))
                {
                    Some(_) => Err(FormatError::new(format!(
                        "the names are not parted by {:?}, as on the first line",
                        char::from(delimiter)
                    ))),
                    None => add(from, to),
                };
                added.map_err(|error| error.on_line(row.line))?;
            }
        }
        None => text.lines().try_for_each(|line| {
            let mut words = line.split_whitespace().take_while(|word| !word.starts_with('#'));
            words.next().map_or(Ok(()), |from| add(from, words.next()))
        })?,
    }
    graph.finish()
}
