//! The height at a point.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::Terrain;
use crate::delaunay::{Place, least_side};
use crate::geometry::power::{Bisector, Site};
use crate::geometry::ring::rough_centre;
use crate::geometry::{IntoPoint, Point, Vector, check_point, inside_circle, into_range};
use crate::topology::{HalfEdge, VertexId};

/// Where the areas that cancel in Sibson's sum are more than this many times the area that is left,
/// fewer than ten digits would be right. That happens only in or beside a triangle that is all but flat.
const MOST_CANCELLATION: f64 = 1e6;

/// How heights between the points are found. Each is exact at the points, and stays within their range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The height of the nearest vertex that no breakline hides.
    Nearest,
    /// The plane of the triangle.
    #[default]
    Linear,
    /// Sibson's: each neighbour weighs as much as the area that the place would take from its Voronoi
    /// cell. That is smooth but at the points, and linear along the hull and along breaklines.
    Natural,
}

/// A vertex as the place of a query sees it.
#[derive(Clone, Copy)]
struct Neighbour {
    vertex: VertexId,
    point: Point,
    offset: Vector,
}

/// A triangle that inserting a place would remove or make.
enum Change {
    /// Its corners, counter-clockwise.
    Removed([Neighbour; 3]),
    /// The corners that follow the place.
    Made([Neighbour; 2]),
}

/// Sibson's weights, summed as they come.
///
/// The area that a neighbour loses is bounded by bisectors, and the corners of that are the centres of
/// the circles of the removed and the made triangles. Cut each side of it at the middle of the edge that
/// it bisects. Then by the shoelace formula, a triangle `a b c` with the centre `o` adds `o × (c − b)` to
/// the area of `a`, up to a constant factor, if it is removed, and takes that away if it is made. So no
/// order is needed among the triangles.
#[derive(Default)]
struct Sums {
    weights: f64,
    weighted_rises: f64,
    magnitude: f64,
}

impl Sums {
    #[inline(always)]
    fn add(&mut self, centre: Vector, across: Vector, rise: f64) {
        let weight = centre.perp(&across);
        self.weights += weight;
        self.weighted_rises += weight * rise;
        self.magnitude += (centre.x * across.y).abs() + (centre.y * across.x).abs();
    }
}

impl Terrain {
    /// The height at `point`. `None` outside the hull, which includes its border.
    pub fn height<Via>(&self, point: impl IntoPoint<Via>, method: Method) -> Option<f64> {
        self.height_from(point.into_point(), method, &mut None)
    }

    /// [`Terrain::height`] for each point, on the threads of the current rayon pool.
    pub fn heights(&self, points: &[Point], method: Method) -> Vec<Option<f64>> {
        points.par_iter().map(|&point| self.height(point, method)).collect()
    }

    /// The search starts at `near`, if that is given, and leaves there where it has ended.
    pub(crate) fn height_from<'a>(
        &'a self,
        point: Point,
        method: Method,
        near: &mut Option<HalfEdge<'a>>,
    ) -> Option<f64> {
        let (mesh, point) = (self.triangulation(), into_range(point));
        check_point(point).ok()?;
        let place = mesh.place(point, near.or_else(|| mesh.hint(point)));
        let linear = || Some(mesh.blend(point, place)?.of(|vertex| self.heights[vertex]));
        let (Place::Triangle(h) | Place::Edge(h)) = place else {
            if let Place::Outside(h) = place {
                *near = Some(mesh.map().at(h));
            }
            return linear();
        };
        let h = mesh.map().at(h);
        *near = Some(h);
        let is_on_edge = matches!(place, Place::Edge(_));
        match method {
            Method::Linear => linear(),
            Method::Nearest => Some(self.heights[self.nearest(point, h, is_on_edge)]),
            Method::Natural if is_on_edge && mesh.is_fixed(h) => linear(),
            Method::Natural => {
                // Sums are rounded, so they start from where the place alone decides.
                let first =
                    if is_on_edge { mesh.map().at(h.whole().half()) } else { least_side(h) };
                self.natural(point, first).or_else(linear)
            }
        }
    }

    /// The nearest vertex is a natural neighbour. Of equally near ones, that with the least id.
    fn nearest(&self, point: Point, h: HalfEdge<'_>, is_on_edge: bool) -> VertexId {
        let plane = self.triangulation().subdivision();
        let mut best = h.vertex();
        let mut consider = |vertex: VertexId| {
            let [own, other] = [best, vertex].map(|it| Site::from(plane.points()[it]));
            let is_better = if vertex < best {
                !Bisector([other, own]).has_beyond(point)
            } else {
                vertex != best && Bisector([own, other]).has_beyond(point)
            };
            if is_better {
                best = vertex;
            }
        };
        consider(h.mnext().vertex());
        for side in h.sides().take(if is_on_edge { 2 } else { 1 }) {
            if !plane.is_outer(side) {
                self.each_change(point, side, |change| {
                    if let Change::Made([start, _]) = change {
                        consider(start.vertex);
                    }
                });
            }
        }
        best
    }

    /// `None` if rounding has spoilt it.
    fn natural(&self, point: Point, h: HalfEdge<'_>) -> Option<f64> {
        let (base, mut sums) = (self.heights[h.vertex()], Sums::default());
        let (mut least, mut greatest) = (base, base);
        let rise = |neighbour: Neighbour| self.heights[neighbour.vertex] - base;
        self.each_change(point, h, |change| match change {
            Change::Removed([a, b, c]) => {
                let centre = a.offset + rough_centre(b.point - a.point, c.point - a.point);
                sums.add(centre, c.point - b.point, rise(a));
                sums.add(centre, a.point - c.point, rise(b));
                sums.add(centre, b.point - a.point, rise(c));
            }
            Change::Made([a, b]) => {
                let centre = rough_centre(a.offset, b.offset);
                sums.add(centre, b.offset, rise(a));
                sums.add(centre, -a.offset, rise(b));
                least = least.min(self.heights[a.vertex]);
                greatest = greatest.max(self.heights[a.vertex]);
            }
        });
        let height = base + sums.weighted_rises / sums.weights;
        let is_sound =
            height.is_finite() && sums.magnitude < MOST_CANCELLATION * sums.weights.abs();
        is_sound.then(|| height.clamp(least, greatest))
    }

    /// Goes through the triangles whose circles hold `point`, from that on the right of `first`, which
    /// holds it, and as far as the hull and the breaklines.
    #[inline]
    fn each_change(&self, point: Point, first: HalfEdge<'_>, mut visit: impl FnMut(Change)) {
        let mesh = self.triangulation();
        let start_of = |h: HalfEdge<'_>| {
            let (vertex, at) = (h.vertex(), mesh.subdivision().start(h));
            Neighbour { vertex, point: at, offset: at - point }
        };
        let (before, after) = (first.pprev(), first.pprev().pprev());
        let (a, b, c) = (start_of(first), start_of(after), start_of(before));
        visit(Change::Removed([a, c, b]));
        // Each has the point on its right, and runs from the first neighbour to the second.
        let mut rim: SmallVec<[_; 12]> = SmallVec::new();
        rim.extend_from_slice(&[(first, a, b), (after, b, c), (before, c, a)]);
        while let Some((side, a, b)) = rim.pop() {
            let beyond = side.onext().pprev().pprev();
            let far = start_of(beyond);
            if inside_circle(a.point, b.point, far.point, point) && !mesh.is_fixed(side) {
                visit(Change::Removed([a, b, far]));
                rim.push((side.onext(), a, far));
                rim.push((beyond, far, b));
            } else {
                visit(Change::Made([b, a]));
            }
        }
    }
}
