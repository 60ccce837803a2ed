//! Loops and parallel edges, fitted into a drawing of the other edges.
//!
//! ```text
//!     ╭─╮  ╭───╮        Parallel edges bulge into the room beside their line.
//!     ╰─ ●───────●      Loops are petals in the widest corner of their vertex.
//!          ╰───╯
//! ```

use std::collections::{HashMap, HashSet};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::mesh::Mesh;
use super::wishes::{angle_between, left_of};
use crate::geometry::{Point, Vector, into_range, ring};
use crate::topology::HalfEdge;

/// Enough to look round. They are even, so that a curve has a middle piece for the dual to cross.
const ARC_BENDS: usize = 10;
const PETAL_BENDS: usize = 14;

/// The length of a petal where vertices are 1 apart, and its angle.
const PETAL: f64 = 0.7;
const PETAL_ANGLE: f64 = 1.5;

/// The bulge of one of two parallel edges. That of the outermost of more grows with their root.
const BULGE: f64 = 0.16;

/// The places of the bends of a parabola from one end to the other, whose middle is `bulge` to the left.
pub fn arc([from, to]: [Point; 2], bulge: f64) -> Vec<Point> {
    let aside = left_of(to - from).normalize() * (4.0 * bulge);
    let shares = (1..=ARC_BENDS).map(|bend| bend as f64 / (ARC_BENDS + 1) as f64);
    shares.map(|t| into_range(from + (to - from) * t + aside * (t * (1.0 - t)))).collect()
}

pub struct Curves<'a> {
    mesh: Mesh,
    edges: &'a [[usize; 2]],
    /// The edges between each two vertices, the lesser first.
    bundles: HashMap<[usize; 2], Vec<usize>>,
    /// The darts that must have no loop in the corner on their right.
    barred: &'a HashSet<[usize; 2]>,
}

impl<'a> Curves<'a> {
    /// `mesh` has one of each bundle of `edges`.
    pub fn new(mesh: Mesh, edges: &'a [[usize; 2]], barred: &'a HashSet<[usize; 2]>) -> Self {
        let mut bundles = HashMap::<_, Vec<_>>::new();
        for (edge, &[a, b]) in edges.iter().enumerate() {
            bundles.entry([a.min(b), a.max(b)]).or_default().push(edge);
        }
        Self { mesh, edges, bundles, barred }
    }

    /// The bends of every edge, for curves of this share of their full size. The room for them is
    /// judged by the nearest triangles alone, so the caller has to check.
    pub fn bends(&self, size: f64) -> Vec<Vec<Point>> {
        let mut bends = vec![Vec::new(); self.edges.len()];
        for h in self.mesh.map().edges() {
            let [a, b] = self.mesh.ends(h);
            if let Some(bundle) = self.bundles.get(&[a.min(b), a.max(b)]).filter(|it| it.len() > 1)
            {
                self.spread(h, bundle, size, &mut bends);
            }
        }
        for spoke in self.mesh.map().all_origins() {
            if let Some(loops) = self.bundles.get(&[self.mesh.number(spoke); 2]) {
                self.sprout(spoke, loops, size, &mut bends);
            }
        }
        bends
    }

    fn way(&self, h: HalfEdge<'_>) -> Vector {
        let [from, to] = self.mesh.segment(h);
        to - from
    }

    /// The angle from `h` clockwise to the next edge of the drawing.
    fn corner(&self, h: HalfEdge<'_>) -> f64 {
        let mut before = h.oprev();
        while !self.mesh.is_drawn(before) {
            before = before.oprev();
        }
        angle_between(self.way(before), self.way(h))
    }

    /// How far an arc may bulge to the right of `h`: a third of the way to the next vertex, and a
    /// third of the corner at either end.
    fn room_beside(&self, h: HalfEdge<'_>) -> f64 {
        let onward = h.mnext().origin().skip(1).find(|&it| self.mesh.is_drawn(it));
        let corner = self.corner(h).min(onward.map_or(TAU, |it| self.corner(it)));
        // A parabola leaves its chord at a slope of four times its bulge over its length.
        let by_corner = (corner / 3.0).min(1.0).tan() * self.mesh.length(h) / 4.0;
        by_corner.min(self.mesh.gap_beside(h) / 3.0)
    }

    fn spread(&self, h: HalfEdge<'_>, bundle: &[usize], size: f64, bends: &mut [Vec<Point>]) {
        let last = (bundle.len() - 1) as f64;
        let [right, left] =
            [h, h.mnext()].map(|side| size * self.room_beside(side).min(BULGE * last.sqrt()));
        for (place, &edge) in bundle.iter().enumerate() {
            let lean = 2.0 * place as f64 / last - 1.0;
            if lean != 0.0 {
                bends[edge] =
                    arc(self.mesh.segment(h), lean * if lean > 0.0 { left } else { right });
                if self.edges[edge] != self.mesh.ends(h) {
                    bends[edge].reverse();
                }
            }
        }
    }

    fn sprout(&self, spoke: HalfEdge<'_>, loops: &[usize], size: f64, bends: &mut [Vec<Point>]) {
        let is_open =
            |&h: &HalfEdge<'_>| self.mesh.is_drawn(h) && !self.barred.contains(&self.mesh.ends(h));
        let corners = spoke.origin().filter(is_open).map(|h| (self.corner(h), self.way(h)));
        let (middle, free) = match corners.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((corner, way)) => (way.y.atan2(way.x) - corner / 2.0, corner),
            None => (FRAC_PI_2, TAU),
        };
        // At a smaller size the petals stay in the middle third, which no arc enters.
        let fan = (free * if size < 1.0 { 0.3 } else { 0.7 }).min(PETAL_ANGLE * loops.len() as f64);
        let (each, here) = (fan / loops.len() as f64, self.mesh.segment(spoke)[0]);
        let heading = |angle: f64| Vector::new(angle.cos(), angle.sin());
        let length = size * self.room_round(spoke, heading(middle), fan);
        for (place, &edge) in loops.iter().enumerate() {
            let start = middle - fan / 2.0 + each * place as f64;
            let shares = (1..=PETAL_BENDS).map(|bend| bend as f64 / (PETAL_BENDS + 1) as f64);
            let bend = |t: f64| here + heading(start + each * t) * (length * (PI * t).sin());
            bends[edge] = shares.map(bend).map(into_range).collect();
        }
    }

    /// How long petals may be that fill the angle `fan` about `axis`.
    fn room_round(&self, spoke: HalfEdge<'_>, axis: Vector, fan: f64) -> f64 {
        let (here, mut room) = (self.mesh.segment(spoke)[0], PETAL);
        for h in spoke.origin() {
            // A neighbour may have petals of its own, and an edge may bulge.
            if self.way(h).angle(&axis) < fan / 2.0 + 0.3 {
                room = room.min(0.48 * self.mesh.length(h));
            }
            if self.mesh.is_drawn(h.pnext()) {
                let way = ring::nearest_on_segment(here, self.mesh.segment(h.pnext())) - here;
                if way.angle(&axis) < fan / 2.0 + 1.0 {
                    room = room.min(0.62 * way.norm());
                }
            }
        }
        room
    }
}
