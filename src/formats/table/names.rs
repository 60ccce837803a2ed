//! Which columns of a header hold the coordinates.

use std::borrow::Cow;

use crate::formats::FormatError;
use crate::formats::error::quoted;

/// Names for x and for y. The first pair that a header has is taken.
const AXES: [[&[&str]; 2]; 3] = [
    [&["x"], &["y"]],
    [&["longitude", "lon", "lng", "long"], &["latitude", "lat"]],
    [&["easting", "east", "rechtswert"], &["northing", "north", "hochwert"]],
];

/// Words that may stand before or after such a name, as in `POINT_X` and `latitude_deg`.
const FILLERS: [&str; 16] = [
    "coordinate",
    "coord",
    "position",
    "pos",
    "point",
    "decimal",
    "degrees",
    "deg",
    "dd",
    "wgs84",
    "utm",
    "km",
    "mm",
    "um",
    "m",
    "ft",
];

/// Whether a column is called `name`, or if `loosely`, that with fillers or a unit in brackets.
fn is_called(cell: &str, name: &str, loosely: bool) -> bool {
    if !loosely {
        return cell.trim().eq_ignore_ascii_case(name.trim());
    }
    let cell = cell.split(['(', '[']).next().unwrap_or(cell).to_ascii_lowercase();
    // Short fillers must stand apart: "my" is no name for y.
    let is_filler = |part: &str| FILLERS.contains(&part) && part.len() > 2;
    let mut words = cell.split(|c: char| !c.is_alphanumeric());
    let word = words.by_ref().find(|word| !word.is_empty() && !FILLERS.contains(word));
    let glued = word.and_then(|word| word.strip_prefix(name).or(word.strip_suffix(name)));
    glued.is_some_and(|rest| rest.is_empty() || is_filler(rest))
        && words.all(|word| word.is_empty() || FILLERS.contains(&word))
}

fn matching(header: &[Cow<'_, str>], names: &[&str], loosely: bool) -> Vec<usize> {
    let matches = |&i: &usize| names.iter().any(|name| is_called(&header[i], name, loosely));
    (0..header.len()).filter(matches).collect()
}

/// The column that the user means by `name`.
pub fn column(header: &[Cow<'_, str>], name: &str) -> Option<usize> {
    let exact = header.iter().position(|cell| cell.trim() == name);
    exact.or_else(|| matching(header, &[name], false).first().copied())
}

pub fn is_longitude(cell: &str) -> bool {
    AXES[1][0].iter().any(|name| is_called(cell, name, true))
}

/// Every pair of columns that could be x and y, the likeliest first. It is an error if the
/// likeliest is not clear.
pub fn pairs(
    header: &[Cow<'_, str>],
    chosen: [Option<&str>; 2],
) -> Result<Vec<[usize; 2]>, FormatError> {
    let mut pairs = Vec::new();
    for (names, loosely) in [false, true].into_iter().flat_map(|l| AXES.map(|names| (names, l))) {
        let found = [0, 1].map(|axis| match chosen[axis] {
            Some(name) => Vec::from_iter(column(header, name)),
            None => matching(header, names[axis], loosely),
        });
        match found.each_ref().map(Vec::as_slice) {
            [&[x], &[y]] if x != y => pairs.extend(Some([x, y]).filter(|p| !pairs.contains(p))),
            [[_, ..], [_, ..]] if pairs.is_empty() => {
                let cause = "the coordinate columns are ambiguous: name two with --x and --y";
                return Err(refusal(header, cause));
            }
            _ => {}
        }
    }
    Ok(pairs)
}

pub fn refusal(header: &[Cow<'_, str>], cause: &str) -> FormatError {
    let names: Vec<_> = header.iter().take(12).map(|name| quoted(name)).collect();
    FormatError::new(format!("{cause}; the row has {}", names.join(", ")))
}
