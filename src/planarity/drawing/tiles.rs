//! Faces as regular polygons, laid side to side. That is the best drawing of a cycle, a ladder, a
//! strip, or any piece of a grid of triangles, squares or hexagons.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use super::{Plane, ends};
use crate::geometry::{Point, Vector};
use crate::topology::Attribute;

/// Tiles that disagree about a corner by more than this do not fit. Those that do fit differ only by
/// rounding, and the others by a good part of a side.
const MISFIT: f64 = 1e-3;

/// Points at which all edges are 1 long, if the tiles fit and reach every vertex. They may overlap.
pub fn place(plane: &Plane) -> Option<Vec<Point>> {
    let first = plane.map.half_edges().find(|h| h.window() != plane.outer)?;
    let mut points = vec![None; plane.map.vertex_count()];
    points[first.vertex().index()] = Some(Point::origin());
    let mut is_laid = Attribute::new(false);
    is_laid[plane.outer] = true;

    // Headings are handed on, in turns. Taking them from the points would magnify their errors.
    let mut queue = VecDeque::from([(first, 0.0)]);
    while let Some((entry, heading)) = queue.pop_front() {
        if std::mem::replace(&mut is_laid[entry.window()], true) {
            continue;
        }
        let sides = entry.pane().count() as f64;
        for (side, h) in entry.pane().enumerate() {
            let ([from, to], heading) = (ends(h), heading - side as f64 / sides);
            let (sin, cos) = f64::sin_cos(TAU * heading);
            let reached = points[from]? + Vector::new(cos, sin);
            if (*points[to].get_or_insert(reached) - reached).norm() > MISFIT {
                return None;
            }
            queue.push_back((h.mnext(), (heading + 0.5).fract()));
        }
    }
    points.into_iter().collect()
}
