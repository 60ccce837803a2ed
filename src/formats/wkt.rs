//! Well-known text: any number of geometries, one after another.

use std::str::FromStr;

use super::{FormatError, Layer, text};
use crate::geometry::{Shape, check_point};

/// How deep brackets may nest. The parser recurses, and real files use three or four levels.
const MAX_NESTING: usize = 32;

const KEYWORDS: [&str; 6] =
    ["POINT", "LINESTRING", "POLYGON", "MULTI", "GEOMETRYCOLLECTION", "SRID="];

fn starts_with(text: &str, keyword: &str) -> bool {
    text.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword))
}

pub fn looks_like_wkt(text: &str) -> bool {
    KEYWORDS.iter().any(|keyword| starts_with(text.trim_start(), keyword)) && text.contains('(')
}

pub fn read(text: &str, layer: &mut Layer) -> Result<(), FormatError> {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';' || c == ',');
        if starts_with(rest, "SRID=") {
            rest = rest.split_once(';').map_or(rest, |parts| parts.1).trim_start();
        }
        if rest.is_empty() {
            return Ok(());
        }
        let number = layer.shapes.len() + 1;
        let read =
            length(rest).and_then(|length| read_geometry(&rest[..length], layer).map(|()| length));
        let locate = |error: FormatError| {
            error.within(format_args!("geometry {number}")).on_line(text::line_of(text, rest))
        };
        rest = &rest[read.map_err(locate)?..];
    }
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
