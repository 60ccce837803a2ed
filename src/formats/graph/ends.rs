//! Finding the columns of a table that hold the ends of edges.

use std::borrow::Cow;

use crate::formats::error::{FormatError, quoted};
use crate::formats::options::Options;
use crate::formats::table::{Frame, Opening, Row, Rows};

/// Names for the two ends, in lower case and without gaps. `id` or `node` may follow.
const HEADERS: [[&str; 2]; 6] = [
    ["source", "target"],
    ["from", "to"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["src", "dst"],
    ["origin", "destination"],
];

pub const NOT_LISTS: &str = "adjacency lists and matrices are not read";

pub const REMEDY: &str = "name or number the columns of the two ends with --x and --y";

pub struct Layout<'a, R> {
    pub frame: Frame<'a, R>,
    pub ends: [usize; 2],
    /// Whether those are the first two only for want of any sign.
    pub is_assumed: bool,
}

/// The columns of the two ends, if `names` is a header.
pub fn columns(names: &[Cow<'_, str>], chosen: [Option<&str>; 2]) -> Option<[usize; 2]> {
    let plain = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let names: Vec<String> = names.iter().map(|name| plain(name)).collect();
    let find = |wanted: &str| {
        let wanted = plain(wanted);
        let is_called = |name: &String| {
            name.strip_prefix(&wanted)
                .is_some_and(|rest| ["", "id", "node", "nodeid"].contains(&rest))
        };
        names.iter().position(is_called)
    };
    HEADERS.iter().find_map(|header| {
        let [from, to] = [0, 1].map(|end| find(chosen[end].unwrap_or(header[end])));
        Some([from?, to?]).filter(|_| from != to)
    })
}

pub fn is_whole(cell: &str) -> bool {
    cell.parse::<i64>().is_ok()
}

/// `None` if there are only comments. The splittings come in the order of preference.
pub fn find<'a, R: Rows<'a>>(
    splittings: impl IntoIterator<Item = R>,
    options: &Options,
) -> Result<Option<Layout<'a, R>>, FormatError> {
    let openings: Vec<_> =
        splittings.into_iter().map(|rows| Opening::new(rows, options.has_header)).collect();
    let Some(likeliest) = openings.iter().rev().max_by_key(|opening| likelihood(opening)) else {
        return Ok(None);
    };
    let [x, y] = options.chosen().map(|name| name?.parse::<usize>().ok()?.checked_sub(1));
    let numbered = x.zip(y).map(<[usize; 2]>::from);
    let chosen = if numbered.is_some() { [None; 2] } else { options.chosen() };

    let plausible =
        openings.iter().filter(|opening| 2 * likelihood(opening).0 >= likelihood(likeliest).0);
    if let Some((frame, ends)) = plausible.into_iter().find_map(|opening| by_names(opening, chosen))
    {
        return Ok(Some(Layout { frame, ends: numbered.unwrap_or(ends), is_assumed: false }));
    }
    if let Some(name) = chosen.into_iter().flatten().last() {
        return Err(FormatError::new(format!("there is no column {}; {REMEDY}", quoted(name))));
    }
    if let ([header, next, ..], None) = (&likeliest.rows[..], numbered)
        && header.cell(0).is_empty()
        && header.cell(1) == next.cell(0)
    {
        let cause = format!("the rows have the names of the columns, and {NOT_LISTS}");
        return Err(FormatError::new(cause).on_line(next.line));
    }
    match likeliest.fault.clone() {
        Some(fault) if likeliest.rows.is_empty() => Err(fault),
        _ => Ok(unnamed(likeliest, numbered)),
    }
}

/// How many rows fall into two names or more, and whether all could be split. A quote within a name
/// is a sign of splitting in the wrong place.
fn likelihood<'a, R: Rows<'a>>(opening: &Opening<'a, R>) -> (usize, bool) {
    let is_sound = |cell: &str| cell.matches('"').count().is_multiple_of(2);
    let is_edge = |row: &Row<'_>| row.filled() > 1 && is_sound(row.cell(0));
    let rows = opening.rows.iter().filter(|row| !row.is_comment());
    (rows.filter(|row| is_edge(row)).count(), opening.fault.is_none())
}

/// Only titles may stand above a header. One that is a comment must have more than the two ends, or
/// it tells nothing.
fn by_names<'a, R: Rows<'a>>(
    opening: &Opening<'a, R>,
    chosen: [Option<&str>; 2],
) -> Option<(Frame<'a, R>, [usize; 2])> {
    if opening.has_header == Some(false) {
        return None;
    }
    let last_width = opening.uncommented().next_back()?.1.filled().max(2);
    for (i, row) in opening.uncommented() {
        if let Some(ends) = columns(&row.cells, chosen) {
            return Some((opening.headed(i, row.cells.clone()), ends));
        }
        if row.filled() == last_width {
            break;
        }
    }
    let mut commented = opening.commented_headers().into_iter();
    let (i, names, ends) =
        commented.find_map(|(i, names)| columns(&names, chosen).map(|ends| (i, names, ends)))?;
    Some((opening.headed(i, names), ends))
}

fn unnamed<'a, R: Rows<'a>>(
    opening: &Opening<'a, R>,
    numbered: Option<[usize; 2]>,
) -> Option<Layout<'a, R>> {
    // Rows above the first edge are vertices by themselves, unless that edge is a header.
    let start =
        opening.uncommented().next().map(|(i, _)| i).or(opening.rows.len().checked_sub(1))?;
    let (first, row) = opening
        .uncommented()
        .find(|(_, row)| row.cells.len() > 1)
        .unwrap_or((start, &opening.rows[start]));

    // pandas and R write an index, and leave its name empty.
    let has_index_name = row.cell(0).is_empty()
        && row.cells.len() == 3
        && row.filled() == 2
        && opening.has_header != Some(false);
    let has_index = opening.has_index || has_index_name;
    let ends = numbered.unwrap_or(if has_index { [1, 2] } else { [0, 1] });

    let wholes = |row: &Row<'_>| ends.iter().filter(|&&end| is_whole(row.cell(end))).count();
    let mut body = opening.headless(first).rows;
    let (mut later, mut has_wholes, mut has_others) = (Row::default(), false, false);
    // Words over whole numbers are a header, and so is `0,1` over words. Either must hold to the end.
    while !(has_wholes && has_others) && body.advance(&mut later) == Ok(true) {
        if later.line > row.line && !later.is_marked && later.filled() > 1 {
            has_wholes |= wholes(&later) > 0;
            has_others |= wholes(&later) < 2;
        }
        if wholes(row) > 0 && has_wholes {
            break;
        }
    }
    let is_over_numbers = wholes(row) == 0
        && row.filled() > 1
        && has_wholes
        && !has_others
        && opening.has_header.is_none();
    let mut frame = if is_over_numbers || has_index_name {
        opening.headed(first, row.cells.clone())
    } else {
        opening.unnamed(first, has_others && !has_wholes)
    };
    if is_over_numbers && !has_index {
        frame.notes.push(format!(
            "line {} is read as a header; if it is an edge, give --no-header",
            row.line
        ));
    }
    if !frame.has_header {
        frame.rows = opening.headless(start).rows;
    }
    Some(Layout { frame, ends, is_assumed: numbered.is_none() && !has_index })
}
