//! The files of Shewchuk's Triangle.
//!
//! A `.node` file has a header, `count 2 attributes markers`, and then one line for each vertex:
//! `number x y`, its attributes and its marker. A `.poly` file goes on with counted lists of
//! segments, `number from to`, of hole seeds, `number x y`, and of regions, which are skipped.
//! An `.ele` file has `count 3 0`, and then `number a b c` for each triangle.

use std::collections::HashMap;
use std::io::{self, Write};

use super::figure::{Feature, Geometry};
use super::network::Network;
use super::provenance::first_indexes;
use super::text::Digits;
use super::{Format, FormatError, Layer, Value, text};
use crate::geometry::{Point, Shape, key};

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

pub fn format_of(text: &str) -> Option<Format> {
    let mut lines = text::content_lines(text).map(|(_, line)| line);
    let [count, ..] = header(lines.next()?).ok()?;
    (words(lines.next()?).len() > 2)
        .then(|| if lines.count() < count { Format::Node } else { Format::Poly })
}

pub fn read_node(text: &str, layer: &mut Layer) -> Result<(), FormatError> {
    let mut lines = text::content_lines(text);
    read_vertices(&mut lines, layer)?;
    text::expect_end(lines)
}

pub fn read_poly(text: &str, layer: &mut Layer) -> Result<(), FormatError> {
    let mut lines = text::content_lines(text);
    let numbers = read_vertices(&mut lines, layer)?;
    if numbers.is_empty() {
        return Err(FormatError::new(
            "the vertices are in a separate .node file; copy them into this one",
        ));
    }
    let vertices: HashMap<usize, Point> =
        numbers.into_iter().zip(layer.points().iter().copied()).collect();
    if vertices.len() < layer.points().len() {
        return Err(FormatError::new("two vertices have the same number"));
    }
    let mut shape = Shape::default();
    shape.extend(layer.points().iter().copied().map(Shape::point));
    let vertex = |word: &str| {
        vertices
            .get(&text::whole(word)?)
            .copied()
            .ok_or_else(|| FormatError::new(format!("there is no vertex {word}")))
    };
    let has_segments = read_list(&mut lines, "segments", |from, to| {
        shape.extend([Shape::line([vertex(from)?, vertex(to)?])]);
        Ok(())
    })?;
    if !has_segments {
        return Err(FormatError::new("the file is cut short: the segments are missing"));
    }
    layer.shapes.push(shape);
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
    layer: &mut Layer,
) -> Result<Vec<usize>, FormatError> {
    let (first, line) = lines.next().ok_or_else(|| FormatError::new("there are only comments"))?;
    let [count, attributes, markers] = header(line).map_err(|error| error.on_line(first))?;
    let mut numbers = Vec::new();
    text::promised(lines, count, "vertices", first, |_, line| {
        read_vertex(line, attributes, markers, layer).map(|number| numbers.push(number))
    })?;
    Ok(numbers)
}

fn read_vertex(
    line: &str,
    attributes: usize,
    markers: usize,
    layer: &mut Layer,
) -> Result<usize, FormatError> {
    let [number, x, y, ref rest @ ..] = words(line)[..] else {
        return Err(FormatError::new("expected a vertex: its number, x and y"));
    };
    layer.records.start_record();
    let name = layer.records.name("vertex");
    layer.records.push(name, Value::Text(number));
    for (i, word) in rest.iter().enumerate().take(attributes.saturating_add(markers)) {
        let name = layer.records.name(&if i < attributes {
            format!("attribute_{}", i + 1)
        } else {
            "marker".into()
        });
        layer.records.push(name, Value::Text(word));
    }
    layer.push_point(Point::new(text::coordinate(x)?, text::coordinate(y)?))?;
    text::whole(number)
}

/// The vertices of a mesh, numbered from 1: every input point in its order, and then the others.
pub struct Nodes<'a> {
    input: Option<&'a Layer>,
    points: Vec<Point>,
    indexes: HashMap<[u64; 2], usize>,
}

impl<'a> Nodes<'a> {
    pub fn new(input: Option<&'a Layer>, meshes: Vec<Network>) -> Self {
        let inputs = input.map_or(&[][..], Layer::points);
        let (mut points, mut indexes) = (inputs.to_vec(), first_indexes(inputs));
        for point in meshes.into_iter().flat_map(|mesh| mesh.points) {
            indexes.entry(key(point)).or_insert_with(|| {
                points.push(point);
                points.len() - 1
            });
        }
        Self { input, points, indexes }
    }

    /// The input's columns that are all numbers, but for its coordinates and vertex numbers.
    fn columns(&self) -> Vec<(&'a str, Vec<f64>)> {
        let Some(layer) = self.input else { return Vec::new() };
        let column = |name: &'a str| {
            let number = |i: usize| {
                let (_, value) = layer.attributes(i).find(|field| field.0 == name)?;
                layer.style.number(&value.text()).ok().filter(|_| layer.is_alone(i))
            };
            let values: Vec<f64> = (0..layer.points().len()).map(number).collect::<Option<_>>()?;
            let is_axis = |k: usize| layer.points().iter().zip(&values).all(|(p, &v)| p[k] == v);
            (name != "vertex" && !is_axis(0) && !is_axis(1)).then_some((name, values))
        };
        layer.records.names().filter_map(column).collect()
    }

    /// An added vertex has 0 in every column.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let columns = self.columns();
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
        let corners = |feature: Feature<'_>| match &feature.geometry {
            Geometry::Polygons(polygons) => polygons
                .first()?
                .outline()
                .first_chunk::<3>()
                .map(|corners| corners.map(|p| self.indexes[&key(p)] + 1)),
            _ => None,
        };
        let triangles: Vec<[usize; 3]> = features.filter_map(corners).collect();
        writeln!(out, "{} 3 0", triangles.len())?;
        (1..)
            .zip(triangles)
            .try_for_each(|(i, [a, b, c]): (usize, _)| writeln!(out, "{i} {a} {b} {c}"))
    }
}
