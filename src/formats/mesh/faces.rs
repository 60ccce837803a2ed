//! From a list of faces to a map, for the mesh formats.

use std::collections::HashMap;

use nalgebra::Point3;

use crate::formats::error::FormatError;
use crate::formats::io::text;
use crate::formats::native::{AnyMap, MapFile};
use crate::topology::{Gluing, QuarterMap, Raw, VertexId};

/// Faces by the numbers of their vertices, counter-clockwise seen from outside.
pub struct Mesh {
    /// What the file calls its first vertex.
    base: usize,
    positions: Vec<Point3<f64>>,
    /// With the line of each.
    faces: Vec<(Vec<usize>, usize)>,
}

/// The ends of an edge as it was first met, and the lines of the faces on it.
struct Edge {
    ends: [usize; 2],
    lines: [Option<usize>; 2],
}

impl Mesh {
    pub fn new(base: usize) -> Self {
        Self { base, positions: Vec::new(), faces: Vec::new() }
    }

    pub fn vertex_count(&self) -> usize {
        self.positions.len()
    }

    /// Takes x, y and z from the first three words.
    pub fn add_vertex<'a>(
        &mut self,
        mut words: impl Iterator<Item = &'a str>,
    ) -> Result<(), FormatError> {
        let [x, y, z] = ["x", "y", "z"]
            .map(|axis| text::number(words.next().unwrap_or("")).map_err(|e| e.within(axis)));
        self.positions.push(Point3::new(x?, y?, z?));
        Ok(())
    }

    /// `corners` count from 0.
    pub fn add_face(&mut self, corners: Vec<usize>, line: usize) -> Result<(), FormatError> {
        if corners.len() < 3 {
            return Err(FormatError::new("a face needs three corners or more"));
        }
        self.faces.push((corners, line));
        Ok(())
    }

    /// The map, on half-edges if it is orientable, however the faces are wound. Vertices and
    /// windows are in file order; windows that close boundary loops come last.
    pub fn into_map_file(self) -> Result<MapFile, FormatError> {
        let (edges, polygons) = self.edges()?;
        let mut gluing = Gluing::new(edges.len());
        for starts in &polygons {
            gluing.add_polygon(starts);
        }
        let mut used = vec![false; self.positions.len()];
        for vertex in edges.iter().flat_map(|edge| edge.ends) {
            used[vertex] = true;
        }
        let mut vertex_of_pair: Vec<usize> = edges.iter().flat_map(|edge| edge.ends).collect();
        for vertex in (0..used.len()).filter(|&vertex| !used[vertex]) {
            gluing.add_polygon(&[]);
            vertex_of_pair.push(vertex);
        }

        // Fans that meet only at a vertex are origins of that one vertex.
        let [mut origins, panes] = gluing.tables();
        let fans = std::mem::replace(&mut origins.classes, vec![Vec::new(); 2 * used.len()]);
        for (i, fan) in fans.into_iter().enumerate() {
            origins.classes[2 * vertex_of_pair[fan[0] as usize / 2] + i % 2].extend(fan);
        }
        let map = QuarterMap::from_tables(&[origins, panes]).map_err(FormatError::new)?;
        let (mut file, stride) = match map.to_oriented() {
            Some(map) => (MapFile::new(map), 1),
            None => (MapFile::new(AnyMap::Quarter(map)), 2),
        };
        for (vertex, position) in (0..).step_by(stride).zip(self.positions) {
            file.set_position(VertexId::from_raw(vertex), position)?;
        }
        Ok(file)
    }

    /// The edges, and the blades at which the sides of each face start.
    fn edges(&self) -> Result<(Vec<Edge>, Vec<Vec<u32>>), FormatError> {
        let (mut numbers, mut edges) = (HashMap::new(), Vec::new());
        let mut side = |from: usize, to: usize, line: usize| {
            let [a, b] =
                [from.min(to), from.max(to)].map(|vertex| vertex.saturating_add(self.base));
            if from.max(to) >= self.positions.len() {
                return Err(format!("there is no vertex {b}"));
            }
            if from == to {
                return Err(format!("the face has an edge from vertex {a} to itself"));
            }
            let number = *numbers.entry([a, b]).or_insert(edges.len());
            if number == edges.len() {
                edges.push(Edge { ends: [from, to], lines: [None; 2] });
            }
            let edge = &mut edges[number];
            if let [Some(first), Some(second)] = edge.lines {
                return Err(format!(
                    "the edge between vertices {a} and {b} has a third face here, after those on lines {first} and {second}"
                ));
            }
            let side = usize::from(edge.lines[0].is_some());
            edge.lines[side] = Some(line);
            Ok(Gluing::blade(number, side, edge.ends[0] == from))
        };
        // A pane has its window on the right, so it runs against the order of the face.
        let polygons = self.faces.iter().map(|(corners, line)| {
            let sides = corners.iter().rev().zip(corners.iter().rev().cycle().skip(1));
            let starts: Result<_, String> =
                sides.map(|(&from, &to)| side(from, to, *line)).collect();
            starts.map_err(|cause| FormatError::new(cause).on_line(*line))
        });
        let polygons = polygons.collect::<Result<_, _>>()?;
        Ok((edges, polygons))
    }
}
