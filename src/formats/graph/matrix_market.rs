//! Matrix Market: a square matrix, as the graph with an edge for each entry. An entry and its mirror image are one edge.

use std::collections::HashSet;

use super::named::{NamedGraph, check_vertex_count};
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::text;

pub fn looks_like_matrix_market(text: &str) -> bool {
    // Network Repository's files have one percent sign too few.
    let start = text.trim_start();
    start.starts_with('%') && text::starts_with(start.trim_start_matches('%'), "matrixmarket")
}

/// The numbers of rows and of entries.
fn sizes(line: &str, is_dense: bool) -> Result<(usize, Option<usize>), FormatError> {
    let numbers: Vec<usize> = line.split_whitespace().map(text::whole).collect::<Result<_, _>>()?;
    let (rows, columns, entries) = match (&numbers[..], is_dense) {
        (&[rows, columns], true) => (rows, columns, None),
        (&[rows, columns, entries], false) => (rows, columns, Some(entries)),
        (_, true) => return Err(FormatError::new("expected the numbers of rows and columns")),
        _ => return Err(FormatError::new("expected the numbers of rows, columns and entries")),
    };
    if rows != columns {
        return Err(FormatError::new(format!(
            "the matrix has {rows} rows and {columns} columns; that of a graph is square"
        )));
    }
    Ok((rows, entries))
}

fn listed_entry(line: &str, rows: usize) -> Result<[usize; 2], FormatError> {
    let index = |word: &str| match text::whole(word)? {
        number if (1..=rows).contains(&number) => Ok(number - 1),
        number => {
            Err(FormatError::new(format!("there is no row {number} among {rows}, counted from 1")))
        }
    };
    let mut words = line.split_whitespace();
    match words.next().zip(words.next()) {
        Some((row, column)) => Ok([index(row)?, index(column)?]),
        None => Err(FormatError::new(format!("expected a row and a column, not {}", quoted(line)))),
    }
}

pub fn read(text: &str) -> Result<NamedGraph, FormatError> {
    if !looks_like_matrix_market(text) {
        return Err(FormatError::new("expected %%MatrixMarket").on_line(1));
    }
    let banner = text.trim_start().lines().next().unwrap_or_default().to_ascii_lowercase();
    let has = |word: &str| banner.split_whitespace().any(|own| own == word);
    let mut lines = text::content_lines(text).filter(|(_, line)| !line.starts_with('%'));
    let (header, line) = lines.next().ok_or_else(FormatError::cut_short)?;
    let (rows, count) = sizes(line, has("array")).map_err(|error| error.on_line(header))?;

    let mut edges = Vec::new();
    if let Some(count) = count {
        text::promised(&mut lines, count, "entries", header, |_, line| {
            edges.push(listed_entry(line, rows)?);
            Ok(())
        })?;
    } else {
        // Column by column. What symmetry tells is left out.
        let (is_whole, skips_diagonal) = (has("general"), has("skew-symmetric"));
        for column in 0..rows {
            let mut row = if is_whole { 0 } else { column + usize::from(skips_diagonal) };
            text::promised(&mut lines, rows - row, "entries of a column", header, |_, line| {
                let parts: Vec<f64> =
                    line.split_whitespace().map(text::number).collect::<Result<_, _>>()?;
                if parts.iter().any(|&part| part != 0.0) {
                    edges.push([row, column]);
                }
                row += 1;
                Ok(())
            })?;
        }
    }
    text::expect_end(lines)?;

    let (mut seen, entries) = (HashSet::new(), edges.len());
    edges.retain(|&[a, b]| seen.insert([a.min(b), a.max(b)]));
    let repeats = entries - edges.len();
    check_vertex_count(rows, edges.len()).map_err(|error| error.on_line(header))?;
    let mut graph = NamedGraph::numbered(rows, 1, edges)?;
    if repeats > 0 {
        graph.notes.push(format!(
            "entries that mirror or repeat another give no edge of their own: {repeats}"
        ));
    }
    Ok(graph)
}
