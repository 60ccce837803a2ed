//! The files of Shewchuk's Triangle.
//!
//! A `.node` file has a header, `count 2 attributes markers`, and then one line for each vertex:
//! `number x y`, its attributes and its marker. A `.poly` file goes on with counted lists of
//! segments, `number from to marker`, of hole seeds, `number x y`, and of regions, `number x y
//! attribute area`. If it has no vertices, they are in the `.node` file beside it.
//! An `.ele` file has `count 3 attributes`, and then `number a b c` and those for each triangle.

use std::collections::HashMap;
use std::io::{self, Write};

use super::Indexed;
use crate::formats::builder::{Builder, Tally};
use crate::formats::error::FormatError;
use crate::formats::format::Format;
use crate::formats::io::decode;
use crate::formats::io::package::Package;
use crate::formats::io::text::{self, Digits};
use crate::geometry::Point;
use crate::layer::{Parts, Position, RegionSeed, Value};

/// Triangle parts its numbers by spaces or commas.
fn words(line: &str) -> Vec<&str> {
    line.split([' ', '\t', ',']).filter(|word| !word.is_empty()).collect()
}

/// The numbers of vertices, attributes and markers. All but the first may be left out.
fn header(line: &str) -> Result<[usize; 3], FormatError> {
    let numbers = words(line).into_iter().map(text::whole).collect::<Result<Vec<_>, _>>()?;
    match numbers[..] {
        [count] | [count, 2] => Ok([count, 0, 0]),
        [count, 2, attributes] => Ok([count, attributes, 0]),
        [count, 2, attributes, markers @ (0 | 1)] => Ok([count, attributes, markers]),
        _ => {
            Err(FormatError::new("expected the header: vertices, 2, attributes, markers (0 or 1)"))
        }
    }
}

/// The first vertex has the number 0 or 1, and the next has one more. A count above a table of three
/// columns has none of that.
pub fn format_of(text: &str) -> Option<Format> {
    let mut lines = text::content_lines(text).map(|(_, line)| line);
    let [count, ..] = header(lines.next()?).ok()?;
    let number = |line: &str| match words(line)[..] {
        [number, _, _, ..] => text::whole(number).ok(),
        _ => None,
    };
    let mut numbers = lines.clone().take(count).map(number);
    let first = numbers.next()?.filter(|&first| first <= 1)?;
    let is_numbered = (first + 1..).zip(numbers).all(|(expected, found)| found == Some(expected));
    is_numbered.then(|| if lines.count() <= count { Format::Node } else { Format::Poly })
}

pub fn lacks_vertices(poly: &str) -> bool {
    text::content_lines(poly).next().is_some_and(|(_, line)| matches!(header(line), Ok([0, ..])))
}

pub fn read_node(text: &str, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    read_whole_node(text, builder).map(drop)
}

fn read_whole_node(text: &str, builder: &mut Builder<'_>) -> Result<Vec<usize>, FormatError> {
    let mut lines = text::content_lines(text);
    let numbers = read_vertices(&mut lines, builder)?;
    text::expect_end(lines)?;
    Ok(numbers)
}

fn read_node_beside(
    package: &Package<'_>,
    builder: &mut Builder<'_>,
) -> Result<Vec<usize>, FormatError> {
    let bytes = package.beside("node")?;
    let bytes = bytes.ok_or_else(|| {
        FormatError::new("its vertices are in a .node file, and there is none beside it")
    })?;
    let text = decode::decode(&bytes, builder.options.encoding, None, &mut builder.layer.notes);
    let numbers = text.and_then(|text| read_whole_node(&decode::with_line_feeds(text), builder));
    numbers.map_err(|error| FormatError::new(error).within("its .node"))
}

pub fn read_poly(
    text: &str,
    package: &Package<'_>,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    let mut lines = text::content_lines(text);
    let mut numbers = read_vertices(&mut lines, builder)?;
    if numbers.is_empty() {
        numbers = read_node_beside(package, builder)?;
    }
    let layer = &mut builder.layer;
    let position = |(i, &point): (usize, &Point)| Position {
        point,
        height: layer.height(i).unwrap_or(f64::NAN),
    };
    let points: Vec<Position> = layer.points().iter().enumerate().map(position).collect();
    let vertices: HashMap<usize, Position> =
        numbers.into_iter().zip(points.iter().copied()).collect();
    if vertices.len() < points.len() {
        return Err(FormatError::new("two vertices have the same number"));
    }
    let vertex = |word: &str| {
        let found = vertices.get(&text::whole(word)?).copied();
        found.ok_or_else(|| FormatError::new(format!("there is no vertex {word}")))
    };
    let mut parts = Parts { points, ..Parts::default() };
    let has_segments = read_list(&mut lines, "segments", |from, to, rest| {
        parts.lines.push(vec![vertex(from)?, vertex(to)?]);
        // Like Triangle, this takes what is no number for the start of a remark.
        layer.line_markers.push(rest.first().and_then(|word| word.parse().ok()).unwrap_or(0));
        Ok(())
    })?;
    if !has_segments {
        return Err(FormatError::new("the file is cut short: the segments are missing"));
    }
    layer.push_shape(parts.into());
    read_list(&mut lines, "holes", |x, y, _| {
        layer.holes.push(Point::new(text::coordinate(x)?, text::coordinate(y)?));
        Ok(())
    })?;
    read_list(&mut lines, "regions", |x, y, rest| {
        let number = |place: usize| text::number(rest.get(place)?).ok();
        layer.regions.push(RegionSeed {
            seed: Point::new(text::coordinate(x)?, text::coordinate(y)?),
            attribute: number(0).unwrap_or(0.0),
            max_area: number(1).filter(|&area| area > 0.0),
        });
        Ok(())
    })?;
    text::expect_end(lines)
}

/// Passes on the second and third word of each entry, and the rest. Returns whether the file has the list.
fn read_list<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    what: &str,
    mut read: impl FnMut(&str, &str, &[&str]) -> Result<(), FormatError>,
) -> Result<bool, FormatError> {
    let Some((first, line)) = lines.next() else { return Ok(false) };
    let count = match words(line)[..] {
        [count] | [count, _] => text::whole(count),
        _ => Err(FormatError::new(format!("expected the number of {what}"))),
    };
    text::promised(lines, count.map_err(|error| error.on_line(first))?, what, first, |_, line| {
        match words(line)[..] {
            [_, a, b, ref rest @ ..] => read(a, b, rest),
            _ => Err(FormatError::new(format!(
                "expected one of the {what}: its number and two values"
            ))),
        }
    })?;
    Ok(true)
}

/// Returns the number of each vertex.
fn read_vertices<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    builder: &mut Builder<'_>,
) -> Result<Vec<usize>, FormatError> {
    let (first, line) = lines.next().ok_or_else(|| FormatError::new("there are only comments"))?;
    let [count, attributes, markers] = header(line).map_err(|error| error.on_line(first))?;
    let (mut numbers, mut overlong) = (Vec::new(), Tally::default());
    text::promised(lines, count, "vertices", first, |line_number, line| {
        let [number, x, y, ref rest @ ..] = words(line)[..] else {
            return Err(FormatError::new("expected a vertex: its number, x and y"));
        };
        builder.layer.records.start_record();
        builder.add_value("vertex", Value::Text(number));
        for (i, word) in rest.iter().enumerate() {
            if i < attributes {
                builder.add_value(&format!("attribute_{}", i + 1), Value::Text(word));
            } else if i - attributes < markers {
                builder.add_value("marker", Value::Text(word));
            } else {
                overlong.add(format_args!("line {line_number}"));
                break;
            }
        }
        numbers.push(text::whole(number)?);
        builder.add_point(Point::new(text::coordinate(x)?, text::coordinate(y)?))
    })?;
    builder.layer.notes.extend(overlong.note(
        "has more values than the header promises, which are not read",
        "have more values than the header promises, which are not read",
    ));
    Ok(numbers)
}

/// Heights are the first attribute.
pub fn write_nodes(out: &mut impl Write, mesh: &Indexed) -> io::Result<()> {
    let heights = Some(&mesh.heights).filter(|heights| !heights.is_empty());
    let columns: Vec<_> = heights.into_iter().chain(mesh.columns.iter().map(|it| &it.1)).collect();
    writeln!(
        out,
        "{} 2 {} {}",
        mesh.points.len(),
        columns.len(),
        u8::from(mesh.are_markers_given)
    )?;
    for (vertex, point) in mesh.points.iter().enumerate() {
        write!(out, "{} {} {}", vertex + 1, Digits(point.x), Digits(point.y))?;
        for values in &columns {
            write!(out, " {}", Digits(values[vertex]))?;
        }
        if mesh.are_markers_given {
            write!(out, " {}", mesh.markers[vertex])?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// The region is the one attribute, unless all triangles are simply of one feature.
pub fn write_triangles(out: &mut impl Write, mesh: &Indexed) -> io::Result<()> {
    let is_one_feature = mesh.region_names.len() == 1 && !mesh.regions.contains(&0.0);
    let regions = if is_one_feature { &[][..] } else { &mesh.regions };
    writeln!(out, "{} 3 {}", mesh.triangles.len(), u8::from(!regions.is_empty()))?;
    for (place, triangle) in mesh.triangles.iter().enumerate() {
        let [a, b, c] = triangle.map(|corner| corner + 1);
        match regions.get(place) {
            Some(&region) => writeln!(out, "{} {a} {b} {c} {}", place + 1, Digits(region))?,
            None => writeln!(out, "{} {a} {b} {c}", place + 1)?,
        }
    }
    Ok(())
}
