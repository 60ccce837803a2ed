//! Which columns of a header hold the coordinates.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::formats::error::{FormatError, listed};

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

const AMBIGUOUS: &str = "the coordinate columns are ambiguous: name two with --x and --y";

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
    AXES[1][0].iter().any(|name| is_called(cell, name, true)) || stem(cell, AXES[1][0]).is_some()
}

/// In lower case. A capital after a small letter starts a word, as in `stopLat`.
fn words(cell: &str) -> Vec<String> {
    let (mut spaced, mut was_small) = (String::new(), false);
    for letter in cell.chars() {
        if !letter.is_alphanumeric() || (was_small && !letter.is_lowercase()) {
            spaced.push(' ');
        }
        if letter.is_alphanumeric() {
            spaced.extend(letter.to_lowercase());
        }
        was_small = letter.is_lowercase();
    }
    spaced.split_whitespace().map(String::from).collect()
}

/// The other words of a name that has one of `names` among its words.
fn stem(cell: &str, names: &[&str]) -> Option<Vec<String>> {
    let mut words = words(cell);
    words.remove(words.iter().position(|word| names.contains(&word.as_str()))?);
    Some(words)
}

/// The two columns whose names differ only in the axis, as `stop_lon` and `stop_lat` do. Longitudes
/// count first, since much that is no position has an x. It is an error if there are several.
pub fn pair_by_stem(header: &[Cow<'_, str>]) -> Result<Vec<[usize; 2]>, FormatError> {
    for [x_names, y_names] in [AXES[1], AXES[2], AXES[0]] {
        let stems = |names| {
            header.iter().enumerate().filter_map(move |(i, cell)| Some((stem(cell, names)?, i)))
        };
        let ys: HashMap<_, _> = stems(y_names).collect();
        let pairs = stems(x_names).filter_map(|(stem, x)| Some([x, *ys.get(&stem)?]));
        let pairs: Vec<_> = pairs.filter(|[x, y]| x != y).collect();
        match pairs.len() {
            0 => {}
            1 => return Ok(pairs),
            _ => return Err(refusal(header, AMBIGUOUS)),
        }
    }
    Ok(Vec::new())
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
            [&[x], &[y]] if x != y && !pairs.contains(&[x, y]) => pairs.push([x, y]),
            [[_, ..], [_, ..]] if pairs.is_empty() => return Err(refusal(header, AMBIGUOUS)),
            _ => {}
        }
    }
    Ok(pairs)
}

pub fn refusal(header: &[Cow<'_, str>], cause: &str) -> FormatError {
    FormatError::new(format!("{cause}; the row has {}", listed(header)))
}
