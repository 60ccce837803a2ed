//! What may be other than it seems in a list of edges: its first numbers, and its names.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::named::NamedGraph;
use crate::formats::error::quoted;
use crate::formats::table::{Row, Rows};

/// The last line of the numbers of vertices and edges that a list starts with, or 0. Those stand on
/// one line or on two, and are known by being true.
pub fn leading_counts<'a>(mut rows: impl Rows<'a>, notes: &mut Vec<String>) -> usize {
    let (mut row, mut counts, mut last_line) = (Row::default(), Vec::new(), 0);
    let (mut edges, mut highest, mut is_pair) = (0, 0, false);
    while rows.advance(&mut row) == Ok(true) {
        match (row.cell(0).parse::<usize>(), row.cell(1).parse::<usize>()) {
            _ if row.is_marked => {}
            (Ok(count), _) if row.filled() == 1 && edges == 0 && counts.len() < 2 => {
                counts.push(count);
                last_line = row.line;
            }
            (Ok(vertices), Ok(count)) if row.filled() == 2 && counts.is_empty() => {
                counts = vec![vertices, count];
                last_line = row.line;
                is_pair = true;
            }
            _ if counts.is_empty() => return 0,
            (Ok(from), Ok(to)) => {
                edges += 1;
                highest = highest.max(from).max(to);
            }
            _ => edges += usize::from(row.filled() > 1),
        }
    }
    let counts_vertices = |count: usize| count == highest || count.checked_sub(1) == Some(highest);
    let are_true = edges > 0
        && match counts[..] {
            [count] => count == edges || counts_vertices(count),
            [vertices, count] => count == edges && vertices >= highest,
            _ => false,
        };
    if !are_true {
        return 0;
    }
    // Two numbers that are both vertices are as likely an edge.
    if is_pair && counts.iter().all(|&count| count <= highest) {
        notes.push(format!("line {last_line} is read as an edge; if it counts the vertices and edges, give --header"));
        return 0;
    }
    notes.push(format!(
        "the numbers up to line {last_line} are read as counts; if they are part of the graph, give --no-header"
    ));
    last_line
}

/// A note if the names may not be those of the vertices that are meant.
pub fn of_names(named: &NamedGraph) -> Option<String> {
    let names = (0..named.graph().vertex_count()).map(|vertex| named.name(vertex));
    if named.graph().edges().len() == 0 && names.len() > 0 {
        return Some("no row has two names, so there are no edges".into());
    }
    // That is how R writes a missing value.
    if names.clone().any(|name| name == "NA") {
        return Some("\"NA\" is read as a name; leave the field empty if it is missing".into());
    }
    let two = |a: &str, b: &str| {
        Some(format!(
            "{} and {} are read as two vertices; if they are one, write them alike",
            quoted(a),
            quoted(b)
        ))
    };
    let mut irregular = HashMap::new();
    for name in names.clone() {
        if let Some(plain) = plain_form(&name)
            && let Some(twin) = irregular.insert(plain, name.clone())
        {
            return two(&twin, &name);
        }
    }
    for name in names.filter(|_| !irregular.is_empty()) {
        if let Some(twin) = irregular.get(name.as_ref()) {
            return two(&name, twin);
        }
    }
    None
}

/// A name without what typing and saving add by mistake, unless it has none of that: capitals, a full
/// stop, accents as letters of their own, and the `.0` that pandas gives a column with a gap.
fn plain_form(name: &str) -> Option<String> {
    if name.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_lowercase()) {
        return None;
    }
    let bare = name.strip_suffix(".0").or(name.strip_suffix('.')).unwrap_or(name);
    Some(bare.nfkc().collect::<String>().to_lowercase()).filter(|plain| plain != name)
}
