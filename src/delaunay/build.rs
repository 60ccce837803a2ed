//! Bulk construction by divide and conquer, in the map's own tables.
//!
//! Points are reordered in place as they are cut, and a point's final position is its vertex
//! number, so neighbours in the plane are neighbours in memory. How the work is divided does
//! not depend on the number of threads, so neither does any id.

use std::ops::Range;

use super::cut::{Cut, Key, Sites};
use super::merge::{Hull, Mesh};
use crate::geometry::{GeometryError, Point};
use crate::subdivision::Subdivision;
use crate::topology::arena::{Arena, MAX_VERTICES, Tables};
use crate::topology::{Attribute, Map, Raw, Variant, VertexId, WindowId};

/// A run of fewer points than this takes a few milliseconds, fits the cache, and stays on one thread.
const PARALLEL_POINTS: usize = 16_384;

/// The triangulation, and the vertex of each point.
pub fn triangulate<I: Variant>(
    mut points: Vec<Point>,
) -> Result<(Subdivision<I>, Vec<VertexId>), GeometryError> {
    let (map, vertices) = map_of(&mut points)?;
    let outer = (!map.is_empty()).then(|| WindowId::from_raw(0));
    let points = Attribute::from_values(points, Point::origin());
    Ok((Subdivision::from_parts(map, points, outer), vertices))
}

/// The same as a bare map, whose window 0 is the outer one. The points are left in the order of its vertices.
pub fn map_of<I: Variant>(points: &mut [Point]) -> Result<(Map<I>, Vec<VertexId>), GeometryError> {
    if points.len() > MAX_VERTICES {
        return Err(GeometryError::TooLarge);
    }
    if points.is_empty() {
        return Ok(Default::default());
    }
    let mut rows: Vec<u32> = (0..points.len() as u32).collect();
    let mut tables = Tables::new(points.len());
    let mut arena = tables.arena();
    let hull = in_parallel(&mut Sites { first: 0, points, rows: &mut rows }, &mut arena);
    let spare = arena.spare();
    let Some(outer) = hull.least[0].edge() else {
        let mut map = Map::default();
        map.addh().map_err(|_| GeometryError::TooLarge)?;
        return Ok((map, vertex_of_each_row(points, rows)));
    };
    let map = || tables.into_map(spare, outer);
    let vertices = || vertex_of_each_row(points, rows);
    Ok(if points.len() < PARALLEL_POINTS {
        (map(), vertices())
    } else {
        rayon::join(map, vertices)
    })
}

/// Only reorders the points, and returns the vertex that each would have.
pub fn sort_spatially(points: &mut [Point]) -> Vec<VertexId> {
    fn sort(sites: &mut Sites<'_>) {
        let count = sites.points.len();
        if count < PARALLEL_POINTS {
            sort_run(sites, &mut vec![Key::default(); count], 0..count);
        } else if let Some(Cut { middle, .. }) = sites.cut() {
            let (mut low, mut high) = sites.split_at(middle);
            rayon::join(|| sort(&mut low), || sort(&mut high));
        }
    }
    /// Points in one cell of the curve are sorted again, until only equal ones are left together.
    fn sort_run(sites: &mut Sites<'_>, keys: &mut [Key], run: Range<usize>) {
        if run.len() < 2 || !sites.sort(run.clone(), keys) {
            return;
        }
        let mut start = run.start;
        while start < run.end {
            let is_in_cell = |key: &&Key| key.shares_cell_with(keys[start]);
            let end = start + keys[start..run.end].iter().take_while(is_in_cell).count();
            sort_run(sites, keys, start..end);
            start = end;
        }
    }
    let mut rows: Vec<u32> = (0..points.len() as u32).collect();
    sort(&mut Sites { first: 0, points, rows: &mut rows });
    vertex_of_each_row(points, rows)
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
    let cut = if count >= PARALLEL_POINTS { sites.cut() } else { None };
    let Some(Cut { axis, middle }) = cut else {
        arena.open();
        return in_sequence(sites, &mut vec![Key::default(); count], arena, 0..count);
    };
    let (mut low, mut high) = sites.split_at(middle);
    let (left, right) = arena.fork(
        middle,
        |arena| in_parallel(&mut low, arena),
        |arena| in_parallel(&mut high, arena),
    );
    mesh(sites, arena).merge(left, right, axis)
}

/// The run is sorted whenever its keys are too coarse to cut it, as they are at the start.
fn in_sequence(
    sites: &mut Sites<'_>,
    keys: &mut [Key],
    arena: &mut Arena<'_>,
    run: Range<usize>,
) -> Hull {
    let first = sites.first + run.start as u32;
    let small = match &sites.points[run.clone()] {
        [_] => Some(Hull::of_vertex(first)),
        [a, b] if a != b => Some(mesh(sites, arena).pair(first)),
        [_, _, _] => mesh(sites, arena).triangle(first),
        _ => None,
    };
    if let Some(hull) = small {
        return hull;
    }
    let Some(Cut { axis, middle }) = Key::cut(&keys[run.clone()]) else {
        let are_distinct = sites.sort(run.clone(), keys);
        return if are_distinct {
            in_sequence(sites, keys, arena, run)
        } else {
            Hull::of_vertex(first)
        };
    };
    let left = in_sequence(sites, keys, arena, run.start..run.start + middle);
    let right = in_sequence(sites, keys, arena, run.start + middle..run.end);
    mesh(sites, arena).merge(left, right, axis)
}

fn mesh<'a, 'b>(sites: &'a Sites<'_>, arena: &'a mut Arena<'b>) -> Mesh<'a, 'b> {
    Mesh { arena, first: sites.first, points: sites.points }
}
