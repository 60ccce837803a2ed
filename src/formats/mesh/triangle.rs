//! The files of Shewchuk's Triangle.
//!
//! A `.node` file has a header, `count 2 attributes markers`, and then one line for each vertex:
//! `number x y`, its attributes and its marker. A `.poly` file goes on with counted lists of
//! segments, `number from to`, of hole seeds, `number x y`, and of regions, which are skipped.
//! If it has no vertices, they are in the `.node` file beside it.
//! An `.ele` file has `count 3 0`, and then `number a b c` for each triangle.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::io::{self, Write};

use crate::formats::builder::{Builder, Tally};
use crate::formats::error::FormatError;
use crate::formats::format::Format;
use crate::formats::graph::Network;
use crate::formats::io::decode;
use crate::formats::io::number::Style;
use crate::formats::io::package::Package;
use crate::formats::io::text::{self, Digits};
use crate::geometry::{Point, key};
use crate::layer::{Feature, Layer, Parts, Position, Value, first_indexes};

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
    let has_segments = read_list(&mut lines, "segments", |from, to| {
        parts.lines.push(vec![vertex(from)?, vertex(to)?]);
        Ok(())
    })?;
    if !has_segments {
        return Err(FormatError::new("the file is cut short: the segments are missing"));
    }
    layer.push_shape(parts.into());
    read_list(&mut lines, "holes", |x, y| {
        layer.holes.push(Point::new(text::coordinate(x)?, text::coordinate(y)?));
        Ok(())
    })?;
    read_list(&mut lines, "regions", |_, _| Ok(()))?;
    text::expect_end(lines)
}

/// Passes on the second and third word of each entry. Returns whether the file has the list.
fn read_list<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    what: &str,
    mut read: impl FnMut(&str, &str) -> Result<(), FormatError>,
) -> Result<bool, FormatError> {
    let Some((first, line)) = lines.next() else { return Ok(false) };
    let count = match words(line)[..] {
        [count] | [count, _] => text::whole(count),
        _ => Err(FormatError::new(format!("expected the number of {what}"))),
    };
    text::promised(lines, count.map_err(|error| error.on_line(first))?, what, first, |_, line| {
        match words(line)[..] {
            [_, a, b, ..] => read(a, b),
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

/// The vertices of a mesh, numbered from 1: every input point in its order, and then the others.
pub struct Nodes<'a> {
    input: Option<&'a Layer>,
    points: Vec<Point>,
    /// One for each point, or none at all.
    heights: Vec<f64>,
    indexes: HashMap<[u64; 2], usize>,
}

impl<'a> Nodes<'a> {
    pub fn new(input: Option<&'a Layer>, meshes: Vec<Network>) -> Self {
        let inputs = input.map_or(&[][..], Layer::points);
        let has_heights = meshes.iter().any(|mesh| !mesh.heights.is_empty());
        let heights =
            input.and_then(Layer::heights).filter(|_| has_heights).unwrap_or_default().to_vec();
        let mut nodes =
            Self { input, points: inputs.to_vec(), heights, indexes: first_indexes(inputs) };
        for mesh in meshes {
            for (i, point) in mesh.points.into_iter().enumerate() {
                if let Entry::Vacant(entry) = nodes.indexes.entry(key(point)) {
                    entry.insert(nodes.points.len());
                    nodes.points.push(point);
                    nodes.heights.extend(mesh.heights.get(i));
                }
            }
        }
        nodes
    }

    /// The input's columns that are all numbers, but for its coordinates, heights and vertex numbers.
    fn columns(&self) -> Vec<(&'a str, Vec<f64>)> {
        let Some(layer) = self.input else { return Vec::new() };
        let (style, count) = (Style::guessed(layer.decimal), layer.points().len());
        // A column that lacks a number falls behind the points, and is never added to again.
        let mut columns = vec![Vec::new(); layer.records.width()];
        for i in (0..count).take_while(|&i| layer.is_alone(i)) {
            for (column, value) in layer.records.fields(layer.owner(i)) {
                let numbers = &mut columns[column as usize];
                if numbers.len() == i {
                    numbers.extend(style.value(value));
                }
            }
        }
        let is_news = |name: &str, numbers: &[f64]| {
            let is_axis =
                |k: usize| layer.points().iter().zip(numbers).all(|(p, &number)| p[k] == number);
            name != "vertex"
                && !is_axis(0)
                && !is_axis(1)
                && self.heights.get(..count) != Some(numbers)
        };
        let named = (0..)
            .zip(columns)
            .map(|(column, numbers)| (layer.records.column(column).name(), numbers));
        named.filter(|(name, numbers)| numbers.len() == count && is_news(name, numbers)).collect()
    }

    /// Heights are the first attribute. An added vertex has 0 in every other.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut columns = self.columns();
        if !self.heights.is_empty() {
            columns.insert(0, ("z", self.heights.clone()));
        }
        let markers = usize::from(columns.last().is_some_and(|last| last.0 == "marker"));
        writeln!(out, "{} 2 {} {markers}", self.points.len(), columns.len() - markers)?;
        for (i, p) in self.points.iter().enumerate() {
            write!(out, "{} {} {}", i + 1, Digits(p.x), Digits(p.y))?;
            for (_, values) in &columns {
                write!(out, " {}", Digits(values.get(i).copied().unwrap_or(0.0)))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    pub fn write_triangles<'b>(
        &self,
        out: &mut impl Write,
        features: impl Iterator<Item = Feature<'b>>,
    ) -> io::Result<()> {
        let corners = |feature: Feature<'_>| {
            let corners =
                feature.geometry.shape.polygons().first()?.outline().first_chunk::<3>()?;
            Some(corners.map(|p| self.indexes[&key(p)] + 1))
        };
        let triangles: Vec<[usize; 3]> = features.filter_map(corners).collect();
        writeln!(out, "{} 3 0", triangles.len())?;
        for (i, [a, b, c]) in triangles.into_iter().enumerate() {
            writeln!(out, "{} {a} {b} {c}", i + 1)?;
        }
        Ok(())
    }
}
