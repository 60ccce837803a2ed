//! Inserting sites one by one, within a frame that is taken away at the end.
//!
//! Two squares cross at most twice, as two circles do. So the triangles whose squares hold a new site
//! make a star round it, as they do for Bowyer and Watson, and no other triangle changes.

use crate::delaunay::rounds::in_rounds;
use crate::geometry::number::{Scale, Whole};
use crate::geometry::square::{Place, Square};
use crate::geometry::{GeometryError, Metric, Point, turns_left};
use crate::subdivision::Subdivision;
use crate::topology::arena::{Arena, Tables, mate};
use crate::topology::{Attribute, HalfEdge, Map, Raw, VertexId};

pub const FRAME_CORNERS: usize = 4;

/// The frame is this many times as far out as any site. The square of three sites is at most twice as
/// large as their box, so the frame takes no triangle from them.
const FRAME_SIZE: f64 = 32.0;

struct Builder<'a, W> {
    arena: Arena<'a>,
    points: &'a [Point],
    places: Vec<Place<W>>,
    /// The sides of the star that are still to be tried, each with the new site on its right.
    rim: Vec<u32>,
    random: fastrand::Rng,
}

/// `points` are in spatial order, with equal ones side by side. Their positions are their vertices.
pub fn triangulate<W: Whole>(
    mut points: Vec<Point>,
    metric: Metric,
    scale: Scale,
) -> Result<Subdivision, GeometryError> {
    let count = points.len();
    points.extend(metric.corners(FRAME_SIZE * scale.ceiling));
    let mut tables = Tables::new(points.len());
    let mut builder = Builder::<W> {
        arena: tables.arena(),
        points: &points,
        places: points.iter().map(|&point| metric.place(point, scale)).collect(),
        rim: Vec::new(),
        random: fastrand::Rng::with_seed(0),
    };
    let outside = builder.draw_frame(count as u32);
    let mut near = mate(outside);
    for site in in_rounds((0..count).filter(|&i| i == 0 || points[i] != points[i - 1])) {
        near = builder.insert(site as u32, near);
    }
    let spare = builder.arena.spare();
    let mut map: Map = tables.into_map(spare, outside);

    let mut outer = None;
    for corner in (count..points.len()).map(|corner| VertexId::from_raw(corner as u32)) {
        let spokes = map.vertex_half_edge(corner)?.origin().filter(|h| !h.is_isolated());
        for spoke in Vec::from_iter(spokes.map(HalfEdge::id)) {
            map.delete_edge(spoke)?;
        }
        let lone = map.vertex_half_edge(corner)?;
        outer = Some(lone.window());
        map.remove_isolated(lone.id())?;
    }
    Ok(Subdivision::from_parts(map, Attribute::from_values(points, Point::origin()), outer))
}

impl<W: Whole> Builder<'_, W> {
    /// Two triangles between the vertices from `first` on. Returns a half-edge with the outside on its right.
    fn draw_frame(&mut self, first: u32) -> u32 {
        let arena = &mut self.arena;
        arena.open();
        let [ab, bc, cd] = [0, 1, 2].map(|i| arena.add_edge(first + i, first + i + 1));
        arena.attach(bc, mate(ab));
        arena.attach(cd, mate(bc));
        arena.insert_edge(mate(cd), ab);
        arena.insert_edge(mate(ab), mate(cd));
        ab
    }

    /// The sides of the frame are the first edges, and are never flipped.
    fn is_of_frame(h: u32) -> bool {
        (h as usize) < 2 * FRAME_CORNERS
    }

    fn start(&self, h: u32) -> Point {
        self.points[self.arena.vertex(h) as usize]
    }

    /// Returns a side of a triangle at the new site.
    fn insert(&mut self, site: u32, near: u32) -> u32 {
        let ab = self.locate(self.points[site as usize], near);
        let (bc, ca) = (self.arena.pnext(ab), self.arena.pprev(ab));
        let to_a = self.arena.add_edge(site, self.arena.vertex(ab));
        self.arena.attach(mate(to_a), ab);
        let from_b = self.arena.insert_edge(bc, to_a);
        self.arena.insert_edge(ca, mate(from_b));
        self.rim.extend([ab, bc, ca]);
        while let Some(side) = self.rim.pop() {
            self.widen(side, site);
        }
        to_a
    }

    /// A side of the triangle that holds `point`. A walk that always tried the same side first could
    /// go round in circles here, unlike in a Euclidean triangulation.
    fn locate(&mut self, point: Point, near: u32) -> u32 {
        let is_beyond = |this: &Self, h: u32| turns_left(this.start(h), this.start(mate(h)), point);
        let mut entry = if is_beyond(self, near) { mate(near) } else { near };
        loop {
            let mut exits = [self.arena.pnext(entry), self.arena.pprev(entry)];
            if self.random.bool() {
                exits.reverse();
            }
            match exits.into_iter().find(|&exit| is_beyond(self, exit)) {
                Some(exit) => entry = mate(exit),
                None => return entry,
            }
        }
    }

    /// Takes the triangle beyond a side of the rim into the star, if its square holds the site.
    ///
    /// ```text
    ///       d                d
    ///     ╱   ╲            ╱ │ ╲
    ///    a─ab─▶b    ⟶     a  │  b
    ///     ╲   ╱            ╲ │ ╱
    ///      site             site
    /// ```
    fn widen(&mut self, ab: u32, site: u32) {
        let (ad, db) = (self.arena.onext(ab), self.arena.pprev(mate(ab)));
        let corners = [ab, mate(ab), db].map(|h| self.places[self.arena.vertex(h) as usize]);
        if Self::is_of_frame(ab) || !Square::takes_centre(corners, self.places[site as usize]) {
            return;
        }
        let to_a = self.arena.pprev(ab);
        self.arena.delete_edge(ab);
        self.arena.insert_edge(to_a, db);
        self.rim.extend([ad, db]);
    }
}
