//! Well-known text: any number of geometries, one after another.

use std::fmt;
use std::io::{self, Write};
use std::str::FromStr;

use super::figure::{Feature, Geometry};
use super::text::Digits;
use super::{FormatError, Layer, text};
use crate::geometry::{Point, Polygon, Shape, check_point};

/// How deep brackets may nest. The parser recurses, and real files use three or four levels.
const MAX_NESTING: usize = 32;

const KEYWORDS: [&str; 6] =
    ["POINT", "LINESTRING", "POLYGON", "MULTI", "GEOMETRYCOLLECTION", "SRID="];

fn starts_with(text: &str, keyword: &str) -> bool {
    text.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword))
}

fn starts_like_wkt(text: &str) -> bool {
    KEYWORDS.iter().any(|keyword| starts_with(text, keyword))
}

/// What follows an `SRID=…;`, and that number.
fn after_srid(text: &str) -> (&str, Option<&str>) {
    match text.split_once(';').filter(|_| starts_with(text, "SRID=")) {
        Some((srid, rest)) => (rest.trim_start(), Some(srid["SRID=".len()..].trim())),
        None => (text, None),
    }
}

/// Whether only words stand before the first bracket, and a number or more brackets after it.
/// A table's header may start with `point_id`.
pub fn looks_like_wkt(text: &str) -> bool {
    let (text, _) = after_srid(text::after_comments(text));
    let (words, rest) = text.split_once('(').unwrap_or((text, ""));
    let words = words.to_ascii_uppercase();
    let is_known = |word: &str| starts_like_wkt(word) || ["Z", "M", "ZM", "EMPTY"].contains(&word);
    starts_like_wkt(text)
        && words
            .split_whitespace()
            .all(|word| is_known(word) && word.chars().all(char::is_alphabetic))
        && (words.contains("EMPTY")
            || !rest.is_empty()
                && (words.contains("COLLECTION")
                    || !rest.trim_start().starts_with(char::is_alphabetic)))
}

pub fn is_one_geometry(cell: &str) -> bool {
    let cell = cell.trim();
    starts_like_wkt(cell) && looks_like_wkt(cell) && length(cell) == Ok(cell.len())
}

pub fn read(text: &str, layer: &mut Layer) -> Result<(), FormatError> {
    let mut rest = text;
    loop {
        rest = text::after_comments(
            rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';' || c == ','),
        );
        if rest.is_empty() {
            return Ok(());
        }
        let number = layer.shapes.len() + 1;
        let read =
            length(rest).and_then(|length| read_cell(&rest[..length], layer).map(|()| length));
        let locate = |error: FormatError| {
            error.within(format_args!("geometry {number}")).on_line(text::line_of(text, rest))
        };
        rest = &rest[read.map_err(locate)?..];
    }
}

/// Reads one geometry.
pub fn read_cell(cell: &str, layer: &mut Layer) -> Result<(), FormatError> {
    let (text, srid) = after_srid(cell.trim());
    match srid {
        Some("4326") => layer.is_geographic = true,
        Some(code) if code != "0" && layer.crs.is_none() => {
            layer.name_crs(&format!("urn:ogc:def:crs:EPSG::{code}"))
        }
        _ => {}
    }
    if length(text)? < text.len() {
        return Err(FormatError::new("text follows the geometry"));
    }
    read_geometry(text, layer)
}

/// How long the first geometry is: up to its last bracket, or to the word `EMPTY`.
fn length(text: &str) -> Result<usize, FormatError> {
    let mut depth = 0;
    for (i, c) in text.char_indices() {
        match c {
            '(' if depth == MAX_NESTING => {
                return Err(FormatError::new(format!("brackets nest over {MAX_NESTING} deep")));
            }
            '(' => depth += 1,
            ')' if depth <= 1 => return Ok(i + 1),
            ')' => depth -= 1,
            _ if depth == 0 && starts_with(&text[i..], "EMPTY") => return Ok(i + "EMPTY".len()),
            _ => {}
        }
    }
    Err(FormatError::new(if depth == 0 { "this is not WKT" } else { "the file is cut short" }))
}

fn read_geometry(text: &str, layer: &mut Layer) -> Result<(), FormatError> {
    // The parser's own messages do not quote a bad number, and it lets tiny ones become zero.
    let innermost =
        text.split('(').skip(1).filter_map(|part| part.split_once(')')).map(|parts| parts.0);
    let words = innermost.flat_map(|list| list.split(|c: char| c.is_whitespace() || c == ','));
    let mut numbers = words
        .filter(|word| word.contains(|c: char| c.is_ascii_digit()) || word.parse::<f64>().is_ok());
    numbers.try_for_each(|word| text::number(word).map(drop))?;

    let shape = Shape::from_geo(&wkt::Wkt::<f64>::from_str(text).map_err(FormatError::new)?);
    shape.positions().try_for_each(|point| {
        check_point(point).map_err(FormatError::new).and(layer.push_point(point))
    })?;
    layer.shapes.push(shape);
    Ok(())
}

/// One geometry a line. An empty cell keeps its line.
pub fn write<'a>(
    out: &mut impl Write,
    mut features: impl Iterator<Item = Feature<'a>>,
) -> io::Result<()> {
    features.try_for_each(|feature| writeln!(out, "{}", Text(&feature.geometry)))
}

pub struct Text<'a>(pub &'a Geometry);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let position =
            |f: &mut fmt::Formatter<'_>, p: &Point| write!(f, "{} {}", Digits(p.x), Digits(p.y));
        let polygon = |f: &mut fmt::Formatter<'_>, polygon: &Polygon| {
            list(f, polygon.rings(), |f, ring| list(f, ring.iter().chain(ring.first()), position))
        };
        match self.0 {
            Geometry::Point(point) => {
                f.write_str("POINT ").and_then(|()| list(f, [point], position))
            }
            Geometry::Line(line) => {
                f.write_str("LINESTRING ").and_then(|()| list(f, line, position))
            }
            Geometry::Polygons(polygons) => match &polygons[..] {
                [] => f.write_str("POLYGON EMPTY"),
                [only] => f.write_str("POLYGON ").and_then(|()| polygon(f, only)),
                _ => f.write_str("MULTIPOLYGON ").and_then(|()| list(f, polygons, polygon)),
            },
        }
    }
}

fn list<T>(
    f: &mut fmt::Formatter<'_>,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut fmt::Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    for (i, item) in items.into_iter().enumerate() {
        f.write_str(if i == 0 { "(" } else { ", " })?;
        write(f, item)?;
    }
    f.write_str(")")
}
