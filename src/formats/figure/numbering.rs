//! A mesh in numbered lists, with what its vertices and edges inherit from the input.

use std::collections::HashMap;

use super::surface::Surface;
use crate::delaunay::{Constrained, Triangulation};
use crate::formats::io::number::Style;
use crate::formats::mesh::{Indexed, Segment};
use crate::geometry::{Point, Shape, key, ring};
use crate::layer::{Layer, first_indexes};
use crate::terrain::at_all_vertices;
use crate::topology::{Attribute, HalfEdge, Variant, WindowId};

const MARKER: &str = "marker";

/// A segment of the input that runs along an edge.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    pub line: [Point; 2],
    pub shape: usize,
}

/// What is known of one of the segments of a mesh.
struct Source {
    walls: Vec<Wall>,
    is_boundary: bool,
}

/// A mesh by itself, with its vertices in the order of their ids.
pub struct Outline {
    pub mesh: Indexed,
    sources: Vec<Source>,
}

fn line_key(line: [Point; 2]) -> [[u64; 2]; 2] {
    ring::ordered(line).map(key)
}

impl Outline {
    pub fn new<I: Variant>(
        triangulation: &Triangulation<I>,
        is_kept: impl Fn(WindowId) -> bool,
        walls: impl Fn(HalfEdge<'_, I>) -> Vec<Wall>,
    ) -> Self {
        let (plane, mut numbers) = (triangulation.subdivision(), Attribute::new(0));
        for (number, vertex) in plane.map().vertices().enumerate() {
            numbers[vertex] = number;
        }
        let mut mesh = Indexed { points: plane.vertex_points().collect(), ..Indexed::default() };
        let mut sources = Vec::new();
        for (window, h) in triangulation.triangle_sides().filter(|&(window, _)| is_kept(window)) {
            let sides = [h, h.pprev(), h.pprev().pprev()];
            mesh.triangles.push(sides.map(|side| numbers[side.vertex()]));
            for side in sides {
                let across = side.mnext();
                let is_boundary = plane.is_outer(across) || !is_kept(across.window());
                if !is_boundary && across.window() < window {
                    continue;
                }
                let walls = walls(side);
                if is_boundary || !walls.is_empty() {
                    let ends = [numbers[across.vertex()], numbers[side.vertex()]];
                    mesh.segments.push(Segment { ends, marker: 0 });
                    sources.push(Source { walls, is_boundary });
                }
            }
        }
        Self { mesh, sources }
    }

    /// For a mesh that has no boundary and no constraints.
    pub fn of_mesh(mesh: Indexed) -> Self {
        Self { mesh, sources: Vec::new() }
    }

    /// Every input point in its order, and then the other vertices, all with their heights, attributes and
    /// markers.
    pub fn completed(mut self, input: Option<&Layer>, surface: Option<&Surface>) -> Indexed {
        let nothing = Layer::default();
        let layer = input.unwrap_or(&nothing);
        let (given, places) = (layer.points().len(), first_indexes(layer.points()));
        self.put_input_first(layer, &places);
        let mesh = &mut self.mesh;
        if let Some(surface) = surface {
            mesh.heights = layer.heights().unwrap_or_default().to_vec();
            mesh.heights.extend(mesh.points[given..].iter().map(|&point| surface.height(point)));
        }

        mesh.columns = numeric_columns(layer, &mesh.heights);
        let is_marker = |(name, values): &(String, Vec<f64>)| {
            name == MARKER && values.iter().all(|&value| f64::from(value as i32) == value)
        };
        if let Some(place) = mesh.columns.iter().position(is_marker) {
            mesh.markers = mesh.columns.remove(place).1.iter().map(|&value| value as i32).collect();
        }
        interpolate_columns(mesh, layer, &places);
        self.mark(layer, &places);
        self.mesh
    }

    fn put_input_first(&mut self, layer: &Layer, places: &HashMap<[u64; 2], usize>) {
        let mesh = &mut self.mesh;
        let mut numbers = Vec::new();
        for point in std::mem::replace(&mut mesh.points, layer.points().to_vec()) {
            let number = places.get(&key(point)).copied().unwrap_or(mesh.points.len());
            if number == mesh.points.len() {
                mesh.points.push(point);
            }
            numbers.push(number);
        }
        let ends = mesh.segments.iter_mut().flat_map(|segment| &mut segment.ends);
        for vertex in mesh.triangles.as_flattened_mut().iter_mut().chain(ends) {
            *vertex = numbers[*vertex];
        }
    }

    /// An edge has the marker of its segment or its feature, or else that which both ends of the segment
    /// have. A vertex without one takes the greatest of its edges'. Input without markers has 1 on the boundary.
    fn mark(&mut self, layer: &Layer, places: &HashMap<[u64; 2], usize>) {
        let mesh = &mut self.mesh;
        let lines = layer
            .shapes
            .iter()
            .flat_map(Shape::lines)
            .filter_map(|line| line.first_chunk().copied());
        let of_lines: HashMap<_, i32> =
            lines.map(line_key).zip(layer.line_markers.iter().copied()).collect();
        let of_shapes = layer.shape_numbers(MARKER).unwrap_or_default();
        mesh.are_markers_given = !mesh.markers.is_empty()
            || of_lines.values().any(|&marker| marker != 0)
            || of_shapes.iter().any(Option::is_some);

        let given = mesh.markers.clone();
        let at_point = |point: Point| given.get(*places.get(&key(point))?).copied();
        let marker_of = |wall: &Wall| {
            let [start, end] = wall.line.map(at_point);
            let of_shape = of_shapes.get(wall.shape).copied().flatten().map(|number| number as i32);
            let options = [
                of_lines.get(&line_key(wall.line)).copied(),
                of_shape,
                start.filter(|_| start == end),
            ];
            options.into_iter().flatten().find(|&marker| marker != 0)
        };
        mesh.markers.resize(mesh.points.len(), 0);
        for (segment, source) in mesh.segments.iter_mut().zip(&self.sources) {
            let by_default = i32::from(source.is_boundary && !mesh.are_markers_given);
            segment.marker = source.walls.iter().filter_map(marker_of).max().unwrap_or(by_default);
            for end in segment.ends {
                let is_open = given.get(end).is_none_or(|&own| own == 0);
                if is_open
                    && segment.marker != 0
                    && (mesh.markers[end] == 0 || mesh.markers[end] < segment.marker)
                {
                    mesh.markers[end] = segment.marker;
                }
            }
        }
    }
}

/// The input's columns that are all numbers, but for its coordinates, heights and vertex numbers.
pub fn numeric_columns(layer: &Layer, heights: &[f64]) -> Vec<(String, Vec<f64>)> {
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
        name == MARKER || (name != "vertex" && !is_axis(0) && !is_axis(1))
    };
    let named = layer.columns().map(|column| column.name().to_owned()).zip(columns);
    let mut columns: Vec<_> =
        named.filter(|(name, numbers)| numbers.len() == count && is_news(name, numbers)).collect();
    if let Some(place) =
        columns.iter().position(|it| it.0 != MARKER && heights.get(..count) == Some(&it.1[..]))
    {
        columns.remove(place);
    }
    columns
}

/// Gives each added vertex its values in the input's own triangulation; 0, outside that.
fn interpolate_columns(mesh: &mut Indexed, layer: &Layer, places: &HashMap<[u64; 2], usize>) {
    let added = &mesh.points[layer.points().len()..];
    if added.is_empty() || mesh.columns.is_empty() {
        return;
    }
    let shapes = layer.shapes();
    let coarse = Constrained::new(&shapes).unwrap_or_default();
    let blends: Vec<_> = added.iter().map(|&point| coarse.blend_at(point)).collect();
    for (_, values) in &mut mesh.columns {
        let value = |point: Point| places.get(&key(point)).map_or(0.0, |&place| values[place]);
        let at_vertices = at_all_vertices(
            &coarse,
            &Vec::from_iter(shapes.iter().flat_map(Shape::positions).map(value)),
        );
        values.extend(
            blends.iter().map(|blend| blend.map_or(0.0, |it| it.of(|vertex| at_vertices[vertex]))),
        );
    }
}
