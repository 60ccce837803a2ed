//! Two names a line, or one for a vertex by itself; or a table with a column for each end.

use std::borrow::Cow;

use super::{Builder, NamedGraph};
use crate::formats::FormatError;
use crate::formats::error::quoted;
use crate::formats::table::{Delimited, Row, Rows};

/// Names for the two ends, in lower case and without gaps. `id` or `node` may follow.
const HEADERS: [[&str; 2]; 6] = [
    ["source", "target"],
    ["from", "to"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["src", "dst"],
    ["origin", "destination"],
];

/// How many rows are searched for a header or a separator.
const OPENING_ROWS: usize = 10;

/// Lists have up to a weight and a time after the names.
const MOST_FIELDS: usize = 4;

/// What may stand between two names that are parted by spaces.
const ARROWS: [&str; 7] = ["-", "--", "->", "-->", "<->", "=>", "→"];

const REMEDY: &str = "name or number the columns of the two ends with --x and --y";

/// Files that would pass for lists of edges, by how they start.
const OTHER_FORMATS: [(&str, &str); 6] = [
    ("<?xml", "XML other than GraphML"),
    ("*vertices", "Pajek's format"),
    ("*network", "Pajek's format"),
    ("%%matrixmarket", "Matrix Market"),
    ("(", "a list of names in brackets"),
    ("{", "JSON"),
];

/// The rows that are neither blank nor comments.
type Lines<'a> = Box<dyn Iterator<Item = Result<Row<'a>, FormatError>> + 'a>;

/// What stands between spaces or in quotes, up to a comment. [`Delimited`] would refuse the quotes
/// in a dictionary after the names, and knows no comment at the end of a line.
fn words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let start = Some(rest.trim_start()).filter(|s| !s.is_empty() && !s.starts_with('#'))?;
        let in_quotes = (start.strip_prefix('"').and_then(|inside| inside.split_once('"')))
            .filter(|(_, after)| after.chars().next().is_none_or(char::is_whitespace));
        let word;
        (word, rest) = in_quotes.or(start.split_once(char::is_whitespace)).unwrap_or((start, ""));
        Some(word)
    })
}

fn lines(text: &str, delimiter: Option<u8>) -> Lines<'_> {
    let Some(delimiter) = delimiter else {
        let rows = (1..).zip(text.lines()).map(|(line, text)| {
            let mut cells: Vec<_> = words(text).map(Into::into).collect();
            if cells.len() > 2 && ARROWS.contains(&Cow::as_ref(&cells[1])) {
                cells.remove(1);
            }
            Row { line, cells, is_marked: false }
        });
        return Box::new(
            rows.filter(|row| row.cells.first().is_some_and(|first| !first.starts_with('%')))
                .map(Ok),
        );
    };
    let mut rows = Delimited::new(text, delimiter);
    Box::new(std::iter::from_fn(move || {
        let mut row = Row::default();
        loop {
            match rows.advance(&mut row) {
                Ok(true) if row.is_marked || row.cells[0].starts_with("sep=") => {}
                more => return more.map(|more| more.then_some(row)).transpose(),
            }
        }
    }))
}

/// That of the first line that has one; `None` for spaces, which tabs may be mixed with.
fn delimiter(text: &str) -> Option<u8> {
    let rows = text.lines().filter(|line| !line.trim_start().starts_with(['#', '%']));
    let opening = rows.filter(|line| !line.trim().is_empty()).take(OPENING_ROWS);
    opening.enumerate().find_map(|(i, line)| {
        // What follows the names may be a dictionary, with commas of its own.
        let unquoted: String = line.split('"').step_by(2).collect();
        let names = unquoted.split(['{', '#']).next().unwrap_or_default();
        let candidates: &[u8] = if i == 0 { b"\t;," } else { b";," };
        candidates.iter().copied().find(|delimiter| names.as_bytes().contains(delimiter))
    })
}

fn cell<'a>(row: &'a Row<'_>, column: usize) -> &'a str {
    row.cells.get(column).map_or("", |cell| cell.trim())
}

fn width(row: &Row<'_>) -> usize {
    (0..row.cells.len())
        .map(|i| cell(row, i))
        .take_while(|cell| !cell.starts_with('{'))
        .filter(|cell| !cell.is_empty())
        .count()
}

/// The columns of the two ends, if `row` is a header.
fn columns(row: &Row<'_>, chosen: [Option<&str>; 2]) -> Option<[usize; 2]> {
    let plain = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let find = |name: &str| {
        let is_called = |cell: &str| {
            plain(cell)
                .strip_prefix(&plain(name))
                .is_some_and(|rest| ["", "id", "node"].contains(&rest))
        };
        row.cells.iter().position(|cell| is_called(cell))
    };
    HEADERS.iter().find_map(|header| {
        let [from, to] = [0, 1].map(|end| find(chosen[end].unwrap_or(header[end])));
        Some([from?, to?]).filter(|_| from != to)
    })
}

/// Whether two words stand over two columns of nothing but whole numbers.
fn has_words_over_numbers(rows: Lines<'_>) -> bool {
    let numbers = |row: Row<'_>| (0..2).filter(|&i| cell(&row, i).parse::<i64>().is_ok()).count();
    let mut counts = rows.map_while(Result::ok).filter(|row| width(row) > 1).map(numbers);
    counts.next() == Some(0) && counts.next() == Some(2) && counts.all(|count| count == 2)
}

pub fn read(text: &str, chosen: [Option<&str>; 2]) -> Result<NamedGraph, FormatError> {
    let start = text.trim_start().chars().take(16).collect::<String>().to_lowercase();
    if let Some((_, format)) = OTHER_FORMATS.iter().find(|other| start.starts_with(other.0)) {
        return Err(FormatError::new(format!("{format} is not read; save the graph as GraphML")));
    }
    let delimiter = delimiter(text);
    let [x, y] = chosen.map(|name| name?.parse::<usize>().ok()?.checked_sub(1));
    let numbered = x.zip(y).map(<[usize; 2]>::from);

    // A title has one field, and may stand above a header.
    let mut opening = lines(text, delimiter).take(OPENING_ROWS).map_while(Result::ok);
    let first = opening.find(|row| width(row) > 1);
    let named = first
        .as_ref()
        .and_then(|row| columns(row, if numbered.is_some() { [None; 2] } else { chosen }));
    let ends = numbered.or(named);
    if let (None, Some(name)) = (ends, chosen.into_iter().flatten().last()) {
        return Err(FormatError::new(format!("there is no column {}; {REMEDY}", quoted(name))));
    }
    let has_titles =
        ends.is_none() && delimiter.is_some() && has_words_over_numbers(lines(text, delimiter));
    let header = first.as_ref().filter(|_| named.is_some() || has_titles);
    let lone = header.and_then(|row| row.cells.iter().position(|cell| cell == "name"));
    let [from, to] = ends.unwrap_or([0, 1]);

    let (mut graph, mut widths) = (Builder::default(), Vec::new());
    let mut repeats_a_name = false;
    for row in lines(text, delimiter) {
        let row = row?;
        let refuse = |cause: &str| Err(FormatError::new(cause).on_line(row.line));
        match (cell(&row, from), cell(&row, to)) {
            _ if header.is_some_and(|header| row.line <= header.line) => continue,
            ("", "") if lone.is_some() => {
                lone.into_iter().for_each(|i| _ = graph.vertex(cell(&row, i)))
            }
            ("", _) => return refuse("the first name is missing"),
            (name, "") if row.cells.len() == 1 && name.contains(char::is_whitespace) => {
                return refuse("the names are not parted as on the other lines");
            }
            (name, "") => repeats_a_name |= graph.numbers.len() > graph.vertex(name),
            (from, to) => graph.edge(from, to),
        }
        let width = width(&row);
        if widths.iter().all(|&(known, _)| known != width) {
            widths.push((width, row.line));
        }
    }
    let mut graph = graph.finish()?;
    if ends.is_none() {
        let first = first.filter(|_| delimiter.is_some() && !has_titles);
        graph.notes = doubts(&graph, widths, repeats_a_name, first)?;
    }
    Ok(graph)
}

/// What speaks against a file without a header being a plain list. `widths` has the first line of
/// each width, and `first` is the first edge of a table. An adjacency list ends in a lone name that
/// an edge has had already.
fn doubts(
    named: &NamedGraph,
    mut widths: Vec<(usize, usize)>,
    repeats_a_name: bool,
    first: Option<Row<'_>>,
) -> Result<Vec<String>, FormatError> {
    let (vertices, edges) = (named.graph.vertex_count(), named.graph.edges().len());
    let is_joined = |name: &String| name.contains(['-', ':', '|', '>', '/']);
    if edges == 0 && !named.names.is_empty() && named.names.iter().all(is_joined) {
        return Err(FormatError::new(format!(
            "{} is one name; part the ends of an edge by a space, tab, comma or semicolon",
            quoted(&named.names[0])
        )));
    }
    widths.retain(|&(width, _)| width > 2);
    let mut notes = Vec::new();
    if let Some(&(width, line)) = widths.iter().max() {
        let is_matrix = width == edges && vertices <= 2;
        if width > MOST_FIELDS || widths.len() > 1 || repeats_a_name || is_matrix {
            let cause = format!(
                "the row has {width} fields, and adjacency lists and matrices are not read; for a list of edges, {REMEDY}"
            );
            return Err(FormatError::new(cause).on_line(line));
        }
        notes.push(format!("line {line}: only the first two fields are read; otherwise {REMEDY}"));
    }
    let mut edges = named.graph.edges();
    if let Some((row, ends)) = first.zip(edges.next())
        && edges.len() > 1
        && edges.flatten().all(|end| !ends.contains(&end))
        && cell(&row, 0).contains(char::is_alphabetic)
    {
        notes.push(format!("line {} is read as an edge; if it is a header, {REMEDY}", row.line));
    }
    Ok(notes)
}
