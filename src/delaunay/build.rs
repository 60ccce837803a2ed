//! Bulk construction by divide and conquer, in the map's own tables.
//!
//! Points are reordered in place as they are cut, and a point's final position is its vertex
//! number, so neighbours in the plane are neighbours in memory. How the work is divided does
//! not depend on the number of threads, so neither does any id.

use super::cut::{Cut, Sites};
use super::merge::{Hull, Mesh};
use crate::geometry::{GeometryError, Point};
use crate::subdivision::Subdivision;
use crate::topology::arena::{Arena, MAX_VERTICES, Tables};
use crate::topology::{Attribute, Map, Raw, Variant, VertexId, WindowId};

/// A run of fewer points than this takes under a millisecond, and stays on one thread.
const PARALLEL_POINTS: usize = 4096;

/// The triangulation, and the vertex of each point.
pub fn triangulate<I: Variant>(
    mut points: Vec<Point>,
) -> Result<(Subdivision<I>, Vec<VertexId>), GeometryError> {
    if points.len() > MAX_VERTICES {
        return Err(GeometryError::TooLarge);
    }
    if points.is_empty() {
        return Ok(Default::default());
    }
    let mut rows: Vec<u32> = (0..points.len() as u32).collect();
    let mut tables = Tables::new(points.len());
    let mut arena = tables.arena();
    let hull =
        in_parallel(&mut Sites { first: 0, points: &mut points, rows: &mut rows }, &mut arena);
    let spare = arena.into_spare();
    let vertices = vertex_of_each_row(&points, rows);

    let map = match hull.least[0].edge() {
        Some(outer) => tables.into_map(&spare, outer),
        None => {
            let mut map = Map::default();
            map.addh().map_err(|_| GeometryError::TooLarge)?;
            map
        }
    };
    let points = Attribute::from_values(points, Point::origin());
    Ok((Subdivision { map, points, outer: Some(WindowId::from_raw(0)) }, vertices))
}

/// Equal points end up side by side, and the first of them is their vertex.
fn vertex_of_each_row(points: &[Point], rows: Vec<u32>) -> Vec<VertexId> {
    let mut vertex = VertexId::from_raw(0);
    let mut vertices = vec![vertex; rows.len()];
    for ((place, point), row) in (0..).zip(points).zip(rows) {
        if *point != points[vertex.index()] {
            vertex = VertexId::from_raw(place);
        }
        vertices[row as usize] = vertex;
    }
    vertices
}

fn in_parallel(sites: &mut Sites<'_>, arena: &mut Arena<'_>) -> Hull {
    let count = sites.points.len();
    if count < PARALLEL_POINTS {
        return in_sequence(sites, arena, 0, count);
    }
    let Some(Cut { axis, middle }) = sites.cut(0, count) else {
        return Hull::of_vertex(sites.first);
    };
    let (mut low, mut high) = sites.split_at(middle);
    let (left, right) = arena.fork(
        middle,
        |arena| in_parallel(&mut low, arena),
        |arena| in_parallel(&mut high, arena),
    );
    merge(sites, arena, left, right, axis)
}

fn in_sequence(sites: &mut Sites<'_>, arena: &mut Arena<'_>, start: usize, end: usize) -> Hull {
    let Some(Cut { axis, middle }) = sites.cut(start, end) else {
        return Hull::of_vertex(sites.first + start as u32);
    };
    let left = in_sequence(sites, arena, start, middle);
    let right = in_sequence(sites, arena, middle, end);
    merge(sites, arena, left, right, axis)
}

fn merge(sites: &Sites<'_>, arena: &mut Arena<'_>, left: Hull, right: Hull, axis: usize) -> Hull {
    Mesh { arena, first: sites.first, points: sites.points }.merge(left, right, axis)
}
