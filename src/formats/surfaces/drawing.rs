//! The lines of a layer as a graph, on the surface that their drawing determines.

use std::collections::HashMap;

use crate::formats::error::FormatError;
use crate::formats::io::text::Digits;
use crate::formats::native::MapFile;
use crate::formats::native::rotations::{self, Curve, Drawn};
use crate::geometry::{Point, key};
use crate::layer::Layer;
use crate::topology::{EdgeId, Element, Raw, VertexId};

/// The distinct points, numbered as they come.
#[derive(Default)]
struct Vertices {
    numbers: HashMap<[u64; 2], usize>,
    points: Vec<Point>,
}

impl Vertices {
    fn number(&mut self, point: Point) -> usize {
        let number = *self.numbers.entry(key(point)).or_insert(self.points.len());
        if number == self.points.len() {
            self.points.push(point);
        }
        number
    }
}

/// The first corner that is not at `end`. A line of no length has only that.
fn heading<'a>(end: Point, mut corners: impl Iterator<Item = &'a Point>) -> Point {
    corners.find(|&&corner| corner != end).copied().unwrap_or(end)
}

impl MapFile {
    /// The surface of a drawing that may have crossings, as in section V of Edmonds' thesis.
    ///
    /// Each line is an edge between its two ends, which may be one, and each point is a vertex.
    /// Lines meet only where they end at the same position. The order in which they leave each
    /// vertex is all that counts, and gives one oriented surface for each component: a sphere, if
    /// nothing crosses. Vertices and edges have the attributes of their features. Fails on a polygon.
    ///
    /// ```
    /// use panework::formats::{MapFile, Source};
    ///
    /// // Two loops at one vertex, which cross once.
    /// let loops = "LINESTRING (0 0, 2 0, 2 2, -2 2, -2 0, 0 0)
    ///              LINESTRING (0 0, 0 1, 3 1, 3 -1, 0 -1, 0 0)";
    /// let layer = Source::from_reader("loops.wkt", loops.as_bytes())?.layer()?;
    /// assert_eq!(MapFile::of_drawing(&layer)?.census().shape(), "torus");
    /// # Ok::<(), panework::formats::FormatError>(())
    /// ```
    pub fn of_drawing(layer: &Layer) -> Result<Self, FormatError> {
        let mut vertices = Vertices::default();
        let mut curves = Vec::new();
        // Each element that a shape stands for, with the number of that shape.
        let mut owners: Vec<(Element, usize)> = Vec::new();
        for (number, shape) in layer.shapes().iter().enumerate() {
            if !shape.polygons().is_empty() {
                return Err(FormatError::new(format!(
                    "{} is a polygon, but the drawing of a graph has only lines and points",
                    layer.shape_name(number)
                )));
            }
            for &point in shape.points() {
                owners.push((VertexId::from_raw(vertices.number(point) as u32).into(), number));
            }
            for line in shape.lines() {
                let Some((&first, &last)) = line.first().zip(line.last()) else { continue };
                owners.push((EdgeId::from_raw(2 * curves.len() as u32).into(), number));
                curves.push(Curve {
                    ends: [vertices.number(first), vertices.number(last)],
                    headings: [heading(first, line.iter()), heading(last, line.iter().rev())],
                });
            }
        }

        let Drawn { map, ties } = rotations::of_drawing(&vertices.points, &curves)?;
        let mut file = Self::new(map);
        for (vertex, point) in (0..).zip(&vertices.points) {
            file.set_position(VertexId::from_raw(vertex), [point.x, point.y, 0.0])?;
        }
        for (element, shape) in owners {
            for (name, value) in layer.shape_attributes(shape) {
                file.set_attribute(element, name, value)?;
            }
        }
        if let Some(point) = ties.first().map(|&vertex| vertices.points[vertex]) {
            file.notes.push(format!(
                "lines leave ({}, {}) the same way, and are laid side by side in the order of the file; \
                 vertices with such lines: {}",
                Digits(point.x),
                Digits(point.y),
                ties.len()
            ));
        }
        Ok(file)
    }
}
