//! What each vertex stands on, and the two shapes of input in which triangles are left thin: a sharp
//! corner, which no mesh can mend, and a slit, which would take too many vertices.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::triangle::{Angle, Triangle};
use crate::delaunay::Constrained;
use crate::geometry::{Point, ring};
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, Variant, VertexId};

/// A gap between two constraints is always meshed if that takes no more vertices along it than this.
const MODEST_GAP: f64 = 1e3;

/// Longer and narrower gaps share this many. It is about a quarter of a second's work.
const GAP_ALLOWANCE: f64 = 1e5;

/// A constrained edge as it was before any refinement split it: its ends, in order.
pub type Side = [VertexId; 2];

fn side(a: VertexId, b: VertexId) -> Side {
    [a.min(b), a.max(b)]
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Footing {
    /// It was added inside a region.
    Free,
    /// It was given, and no constraint ends there.
    Lone,
    /// Constraints end there.
    Corner,
    /// It was added on a constraint.
    On(Side),
}

#[derive(Debug)]
pub struct Features {
    pub footings: Attribute<VertexId, Footing>,
    /// The verdict on each pair of sides that has been charged to the allowance, or refused it.
    slits: HashMap<[Side; 2], bool>,
    allowance: f64,
}

impl Features {
    /// `walls` has a half of each constrained edge.
    pub fn new<I: Variant>(mesh: &Constrained<I>, walls: &[HalfEdgeId]) -> Self {
        let mut degrees = vec![0u32; mesh.map().vertex_bound()];
        let sides =
            || walls.iter().flat_map(|&wall| [mesh.map().at(wall), mesh.map().at(wall).mnext()]);
        for wall in sides() {
            degrees[wall.vertex().index()] += 1;
        }
        let (mut footings, roles) = (Attribute::new(Footing::Free), mesh.plane.column(mesh.roles));
        footings.reserve(degrees.len());
        for vertex in mesh.map().vertices() {
            let is_added = roles[vertex].is_added && roles[vertex].first_corner.get().is_none();
            footings[vertex] = match degrees[vertex.index()] {
                0 if is_added => Footing::Free,
                0 => Footing::Lone,
                2 if is_added => Footing::On([vertex; 2]),
                _ => Footing::Corner,
            };
        }

        // What an earlier refinement put on a side is found by following that from its corner.
        let mut passed = Vec::new();
        for mut wall in sides() {
            let corner = wall.vertex();
            if footings[corner] != Footing::Corner {
                continue;
            }
            while let next = wall.mnext()
                && footings[next.vertex()] == Footing::On([next.vertex(); 2])
            {
                passed.push(next.vertex());
                wall = wall_after(mesh, next.onext()).unwrap_or(next);
            }
            for vertex in passed.drain(..) {
                footings[vertex] = Footing::On(side(corner, wall.mnext().vertex()));
            }
        }
        Self { footings, slits: HashMap::new(), allowance: GAP_ALLOWANCE }
    }

    /// The side that a constrained edge is part of.
    pub fn side_of<I: Variant>(&self, wall: HalfEdge<'_, I>) -> Side {
        let [a, b] = [wall.vertex(), wall.mnext().vertex()];
        match (self.footings[a], self.footings[b]) {
            (Footing::On(side), _) | (_, Footing::On(side)) => side,
            _ => side(a, b),
        }
    }

    fn is_on(&self, vertex: VertexId, side: Side) -> bool {
        side.contains(&vertex) || self.footings[vertex] == Footing::On(side)
    }

    /// The size of the feature that `vertex` makes with `side`, at a point of that; infinite, if it
    /// makes none. Sides that meet have gaps of every width, so those count only down to a bound.
    pub fn gap<I: Variant>(
        &self,
        mesh: &Constrained<I>,
        vertex: VertexId,
        side: Side,
        point: Point,
    ) -> f64 {
        let points = mesh.plane.points();
        let distance = (points[vertex] - point).norm();
        match self.footings[vertex] {
            Footing::Free => f64::INFINITY,
            _ if self.is_on(vertex, side) => f64::INFINITY,
            Footing::On(own) if own.iter().any(|end| side.contains(end)) => {
                distance.max((points[side[1]] - points[side[0]]).norm() / MODEST_GAP)
            }
            _ => distance,
        }
    }

    /// The sides at the start of `h` between which its triangle lies.
    fn sides_at<I: Variant>(
        &self,
        mesh: &Constrained<I>,
        h: HalfEdge<'_, I>,
    ) -> SmallVec<[Side; 2]> {
        match self.footings[h.vertex()] {
            Footing::Free | Footing::Lone => SmallVec::new(),
            Footing::On(side) => SmallVec::from_slice(&[side]),
            Footing::Corner => {
                let walls = [wall_before(mesh, h.oprev()), wall_after(mesh, h)];
                walls.into_iter().flatten().map(|wall| self.side_of(wall)).collect()
            }
        }
    }

    /// Whether the triangle on the right of `base`, its shortest side, lies in a corner that is
    /// sharper than `angle`, with `base` across it. Mending such a triangle would only make another,
    /// nearer to the corner (Miller, Pav and Walkington, 2003).
    ///
    /// ```text
    ///                 ____●────────●────  first
    ///   corner ●═════‾‾‾‾ │base  ╱
    ///                 ‾‾‾‾●────●────────  second
    /// ```
    pub fn is_forced<I: Variant>(
        &self,
        mesh: &Constrained<I>,
        base: HalfEdge<'_, I>,
        angle: Angle,
    ) -> bool {
        let (apex, onward) = (base.pprev(), base.pprev().pprev());
        let ends = [base.vertex(), onward.vertex()];
        let is_loose = |vertex| matches!(self.footings[vertex], Footing::Free | Footing::Lone);
        if is_loose(ends[0]) || is_loose(ends[1]) || is_loose(apex.vertex()) {
            return false;
        }
        let point = |vertex| mesh.plane.points()[vertex];
        let seconds = self.sides_at(mesh, onward);
        for first in self.sides_at(mesh, base) {
            for &second in &seconds {
                let Some(&corner) = first.iter().find(|end| second.contains(end)) else { continue };
                let spans = first != second && !ends.contains(&corner);
                if spans
                    && (self.is_on(apex.vertex(), first) || self.is_on(apex.vertex(), second))
                    && angle.exceeds(point(ends[0]) - point(corner), point(ends[1]) - point(corner))
                {
                    return true;
                }
            }
        }
        false
    }

    /// Whether the triangle on the right of `h` lies between two sides that run so near to each other,
    /// for so long, that the gap is not to be meshed.
    pub fn is_in_slit<I: Variant>(&mut self, mesh: &Constrained<I>, h: HalfEdge<'_, I>) -> bool {
        if h.pane_reversed()
            .any(|side| matches!(self.footings[side.vertex()], Footing::Free | Footing::Lone))
        {
            return false;
        }
        let line = |side: Side| side.map(|end| mesh.plane.points()[end]);
        for wall in h.pane_reversed().filter(|&side| mesh.is_wall(side)) {
            let own = self.side_of(wall);
            let [a, b] = line(own);
            let height =
                2.0 * Triangle::right_of(&mesh.plane, wall).area() / mesh.plane.length(wall);
            // Even a gap that narrows to one step of `f64` takes only ln(2⁵³) times as many vertices.
            if 37.0 * (b - a).norm() < MODEST_GAP * height {
                continue;
            }
            for other in self.sides_at(mesh, wall.pprev()) {
                let touches = other.iter().any(|end| own.contains(end));
                if !touches && self.is_slit([own, other], vertices_along(line(own), line(other))) {
                    return true;
                }
            }
        }
        false
    }

    fn is_slit(&mut self, [first, second]: [Side; 2], cost: f64) -> bool {
        if cost <= MODEST_GAP {
            return false;
        }
        *self.slits.entry([first.min(second), first.max(second)]).or_insert_with(|| {
            let is_affordable = cost <= self.allowance;
            if is_affordable {
                self.allowance -= cost;
            }
            !is_affordable
        })
    }
}

/// The first constrained edge counter-clockwise from `h`, which may be that itself.
pub fn wall_after<'a, I: Variant>(
    mesh: &Constrained<I>,
    h: HalfEdge<'a, I>,
) -> Option<HalfEdge<'a, I>> {
    h.origin().find(|&spoke| mesh.is_wall(spoke))
}

/// The same, clockwise.
pub fn wall_before<'a, I: Variant>(
    mesh: &Constrained<I>,
    h: HalfEdge<'a, I>,
) -> Option<HalfEdge<'a, I>> {
    let clockwise = std::iter::successors(Some(h), |x| Some(x.oprev()).filter(|&next| next != h));
    clockwise.into_iter().find(|&spoke| mesh.is_wall(spoke))
}

/// About how many vertices it takes to mesh the gap where two segments face each other: the integral
/// of one over its width.
fn vertices_along([a, b]: [Point; 2], other: [Point; 2]) -> f64 {
    let length = (b - a).norm();
    let [from, to] = other.map(|p| (p - a).dot(&(b - a)) / length);
    let [start, end] = [from, to].map(|place| place.clamp(0.0, length));
    if start == end {
        return 0.0;
    }
    let offsets = other.map(|p| 2.0 * ring::area(&[a, b, p]) / length);
    let width = |place: f64| {
        let offset = offsets[0] + (offsets[1] - offsets[0]) * (place - from) / (to - from);
        offset.abs().max(f64::EPSILON * length)
    };
    let (narrow, wide) = (width(start).min(width(end)), width(start).max(width(end)));
    let mean = if wide > 1.01 * narrow { (wide - narrow) / (wide / narrow).ln() } else { narrow };
    (end - start).abs() / mean
}
