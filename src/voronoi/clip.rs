//! Cutting a box out of the diagram.
//!
//! The box's outline is followed through the cells and drawn into a copy of the dual map with
//! Euler operators; then everything outside it is deleted. All of that is decided exactly. Only
//! afterwards are coordinates rounded, and the damage repaired.

use rayon::prelude::*;

use super::{Cells, Voronoi, repair, walk};
use crate::geometry::{Bounds, Point};
use crate::subdivision::Subdivision;
use crate::topology::{
    Attribute, HalfEdge, HalfEdgeId, Map, MapError, Raw, Variant, VertexId, WindowId,
};

/// Enough circumcentres to be worth a task.
const CENTRES_PER_TASK: usize = 1024;

/// A place where the outline passes from one cell to the next.
struct Crossing {
    /// The Voronoi half-edge that runs out of the box here.
    outward: HalfEdgeId,
    point: Point,
    /// The corners of the box between here and the next crossing.
    corners: Vec<Point>,
}

pub fn to_box<I: Variant>(voronoi: Voronoi<'_, I>, bounds: Bounds) -> Result<Cells<I>, MapError> {
    let sites = voronoi.delaunay.subdivision();
    let mut cells = Cells {
        subdivision: Subdivision::default(),
        windows: Attribute::default(),
        input_sites: voronoi.delaunay.input_vertices().to_vec(),
    };
    let Some(any) = sites.map.half_edges().next() else { return Ok(cells) };
    let start = walk::nearest(sites, any, bounds.min());
    let crossings = follow_outline(sites, start, bounds);
    if crossings.is_empty() {
        cells.subdivision = whole_box(bounds)?;
        cells.windows[start.vertex()] = cells.subdivision.bounded_windows().next();
        return Ok(cells);
    }

    let mut map = sites.map.upright_dual();
    let centre_count = sites.map.window_bound();
    let mut points = Attribute::from_values(vec![Point::origin(); centre_count], Point::origin());
    let (outline, stubs) = draw_outline(&mut map, &mut points, &crossings)?;
    delete_outside(&mut map, &stubs, centre_count)?;
    let centres = points.values_mut()[..centre_count].par_iter_mut().enumerate();
    centres.with_min_len(CENTRES_PER_TASK).for_each(|(i, point)| {
        if map.vertex_half_edge(Raw::from_raw(i as u32)).is_ok() {
            *point = voronoi.point(Raw::from_raw(i as u32)).unwrap_or(*point);
        }
    });

    cells.subdivision = Subdivision { outer: Some(map.window(outline)?), map, points };
    repair::make_cells_simple(&mut cells.subdivision, bounds)?;
    // Only outside parts were given new windows, so a cell still has the number of its site.
    for window in cells.subdivision.bounded_windows() {
        cells.windows[VertexId::from_raw(window.raw())] = Some(window);
    }
    Ok(cells)
}

/// The crossings, counter-clockwise from the lower left corner, which is in the cell of `h`.
fn follow_outline<'a, I: Variant>(
    sites: &'a Subdivision<I>,
    mut h: HalfEdge<'a, I>,
    bounds: Bounds,
) -> Vec<Crossing> {
    let corners = bounds.corners();
    let (mut crossings, mut before_the_first) = (Vec::<Crossing>::new(), Vec::new());
    for i in 0..4 {
        let side = [corners[i], corners[(i + 1) % 4]];
        while let Some(exit) = walk::exit(sites, h, side) {
            let point = walk::crossing(sites.segment(exit), side);
            crossings.push(Crossing { outward: exit.id(), point, corners: Vec::new() });
            h = exit.mnext();
        }
        crossings.last_mut().map_or(&mut before_the_first, |last| &mut last.corners).push(side[1]);
    }
    if let Some(last) = crossings.last_mut() {
        last.corners.append(&mut before_the_first);
    }
    crossings
}

/// Returns a half-edge of the outline with the outside on its right, and the half-edges that
/// leave the outline outwards.
fn draw_outline<I: Variant>(
    map: &mut Map<I>,
    points: &mut Attribute<VertexId, Point>,
    crossings: &[Crossing],
) -> Result<(HalfEdgeId, Vec<HalfEdgeId>), MapError> {
    let mut split = |map: &mut Map<I>, h, point| {
        let onward = map.split_edge(h)?;
        points[map.vertex(onward)?] = point;
        Ok(onward)
    };
    let stubs = crossings.iter().map(|crossing| split(map, crossing.outward, crossing.point));
    let stubs: Vec<_> = stubs.collect::<Result<_, MapError>>()?;
    let mut outline = stubs[0];
    for (crossing, &next) in crossings.iter().zip(stubs.iter().cycle().skip(1)) {
        outline = map.insert_edge(map.mnext(crossing.outward)?, next)?;
        for &corner in &crossing.corners {
            outline = split(map, outline, corner)?;
        }
    }
    Ok((outline, stubs))
}

/// Deletes all that can be reached from the stubs. Vertices from `centre_count` on are the outline's.
fn delete_outside<I: Variant>(
    map: &mut Map<I>,
    stubs: &[HalfEdgeId],
    centre_count: usize,
) -> Result<(), MapError> {
    let mut doomed: Vec<VertexId> = stubs.iter().map(|&h| map.at(h).mnext().vertex()).collect();
    while let Some(vertex) = doomed.pop() {
        while let Ok(h) = map.vertex_half_edge(vertex) {
            let beyond = h.mnext().vertex();
            if h.is_isolated() {
                map.remove_isolated(h.id())?;
            } else {
                doomed.extend((beyond.index() < centre_count).then_some(beyond));
                map.delete_edge(h.id())?;
            }
        }
    }
    Ok(())
}

fn whole_box<I: Variant>(bounds: Bounds) -> Result<Subdivision<I>, MapError> {
    let (mut map, mut points) = (Map::<I>::default(), Attribute::default());
    let lone = map.addh()?;
    let mut h = map.insert_edge(lone, lone)?;
    let outer: WindowId = map.window(h)?;
    for (i, corner) in bounds.corners().into_iter().enumerate() {
        if i > 0 {
            h = map.split_edge(h)?;
        }
        points[map.vertex(h)?] = corner;
    }
    Ok(Subdivision { map, points, outer: Some(outer) })
}
