//! Lawson's flips and insertions on the torus.

use super::Periodic;
use crate::delaunay::rounds::in_rounds;
use crate::geometry::lattice::{Image, Tile, difference, sum};
use crate::geometry::{GeometryError, Point};
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, MapError, Raw, VertexId};

/// One copy of a half-edge: that which starts in `tile`.
#[derive(Clone, Copy, Debug)]
struct Lifted<'a> {
    h: HalfEdge<'a>,
    tile: Tile,
}

impl Periodic {
    /// Flips the `suspects`, last first, and what they lead to. Gives up after `budget` flips.
    ///
    /// ```text
    ///       b                b
    ///     ╱ ▲ ╲            ╱   ╲
    ///    d  h  c    ⟶     d──h─▶c
    ///     ╲ │ ╱            ╲   ╱
    ///       a                a
    /// ```
    pub(super) fn legalize(
        &mut self,
        mut suspects: Vec<HalfEdgeId>,
        mut budget: usize,
    ) -> Result<bool, MapError> {
        while let Some(id) = suspects.pop() {
            let h = self.map.at(id);
            let ([a, c, b], [_, d]) = (self.corners(h), self.segment(h.onext()));
            if !self.lattice.encloses([a, b, d], c) {
                continue;
            }
            if budget == 0 {
                return Ok(false);
            }
            budget -= 1;
            suspects.extend([h.pnext(), h.pprev(), h.onext(), h.onext().pnext()].map(HalfEdge::id));
            self.map.flip_edge(id)?;
            self.set_offset(id, difference(c.tile, d.tile));
        }
        Ok(true)
    }

    /// The Delaunay triangulation of the same sites, made by inserting them one by one.
    pub(super) fn inserted_anew(&self) -> Result<Self, GeometryError> {
        let mut order = in_rounds(self.map.vertices());
        let first = Vec::from_iter(order.next().map(|site| self.points[site]));
        // One site makes a lattice of rectangles, in which either diagonal is Delaunay.
        let (mut anew, _) = Self::closed(first, self.lattice)?;
        let mut last = VertexId::from_raw(0);
        let mut renamed = Attribute::new(last);
        for site in order {
            last = anew.insert(self.points[site], last)?;
            renamed[site] = last;
        }
        anew.input_vertices = self.input_vertices.iter().map(|&site| renamed[site]).collect();
        Ok(anew)
    }

    fn insert(&mut self, point: Point, near: VertexId) -> Result<VertexId, MapError> {
        let site = Image { point, tile: [0, 0] };
        let mut sides =
            self.locate(site, Lifted { h: self.map.vertex_half_edge(near)?, tile: [0, 0] });
        // A side that the site is on makes a flat triangle, which must go before any other flip meets it.
        if let Some(flat) = sides.iter().position(|&side| self.side_of(side, site).is_eq()) {
            sides.rotate_left((flat + 1) % 3);
        }
        let (rim, tiles) = (sides.map(|side| side.h.id()), sides.map(|side| side.tile));
        let spoke = self.map.star_triangle(rim[0])?;
        let vertex = self.map.vertex(spoke)?;
        self.points[vertex] = point;
        for (side, tile) in rim.into_iter().zip(tiles) {
            self.set_offset(self.map.pprev(side)?, tile);
        }
        self.legalize(rim.into(), usize::MAX)?;
        Ok(vertex)
    }

    fn side_of(&self, side: Lifted<'_>, site: Image) -> std::cmp::Ordering {
        let [start, end] = self.segment(side.h);
        self.lattice.orientation([start, end, site.seen_from(side.tile)])
    }

    /// The sides of the copy of a triangle that holds `site`, in order.
    fn locate<'a>(&'a self, site: Image, mut entry: Lifted<'a>) -> [Lifted<'a>; 3] {
        let end_tile = |side: Lifted<'_>| sum(side.tile, self.offsets[side.h.id()]);
        let next = |side: Lifted<'a>| Lifted { h: side.h.pnext(), tile: end_tile(side) };
        loop {
            let sides = [entry, next(entry), next(next(entry))];
            match sides.into_iter().find(|&side| self.side_of(side, site).is_gt()) {
                Some(exit) => entry = Lifted { h: exit.h.mnext(), tile: end_tile(exit) },
                None => return sides,
            }
        }
    }
}
