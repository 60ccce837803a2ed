//! Cells on the torus and on the cylinder, cut along the sides of their box.
//!
//! Each border is followed through the copies of the box, and each piece is moved back into the box itself.
//! A border that leaves by one side comes in by the other at the same coordinate, bit for bit.

use std::collections::HashMap;

use rayon::prelude::*;

use super::Cells;
use super::repair::Tiling;
use super::sketch::{Blur, Sketch, Wall};
use super::space::Space;
use crate::delaunay::Periodic;
use crate::geometry::lattice::{Image, Tile, difference, sum};
use crate::geometry::{GeometryError, Point};
use crate::topology::{Attribute, HalfEdge, Raw, VertexId, WindowId};

impl Periodic {
    /// The cells, as their parts within the box. Each part is a window; [`Cell::polygons`](super::Cell::polygons)
    /// joins those that touch. To relax the sites, give [`Cells::relax`] the box as its region.
    pub fn cells(&self) -> Result<Cells, GeometryError> {
        let (mut tiling, mut copies) = (Tiling::default(), Copies::new(self));
        if !self.map().is_empty() {
            tiling = self.draw(&mut copies)?;
        }
        let mut tiles = Attribute::default();
        for window in tiling.plane.map().windows() {
            let name = tiling.sites[window].map(VertexId::index);
            if let Some(&(site, tile)) =
                name.and_then(|name| copies.others.get(name.checked_sub(copies.first)?))
            {
                tiling.sites[window] = Some(site);
                tiles[window] = tile;
            }
        }
        let space = Space::Periodic { lattice: self.lattice, tiles };
        Ok(Cells::new(tiling, self.map(), self.input_vertices(), space))
    }

    fn draw(
        &self,
        copies: &mut Copies,
    ) -> Result<Tiling<crate::topology::Labelled>, GeometryError> {
        let windows = (0..self.map().window_bound() as u32).into_par_iter().map(WindowId::from_raw);
        let (points, tiles): (Vec<Point>, Vec<Tile>) = windows.map(|it| self.junction(it)).unzip();
        let mut sketch = Sketch::new(self.lattice.bounds, points);
        for h in self.map().edges() {
            let beyond = sum(self.tile_of_centre(h.mnext(), &tiles)?, self.offset(h.id())?);
            self.draw_border(h, [self.tile_of_centre(h, &tiles)?, beyond], &mut sketch, copies);
        }
        // Some border always reaches a wall, so there is no background.
        sketch.finish(0, &copies.eyes(self)?, Blur::Convex)
    }

    /// The copy of the centre of a triangle that is in the box. And the tile that its own centre is in, when
    /// the window's first corner is in the box.
    fn junction(&self, window: WindowId) -> (Point, Tile) {
        let Some(h) = self.map().window_half_edge(window).ok().filter(|_| !self.is_end(window))
        else {
            return Default::default();
        };
        let (corners, bounds) = (self.corners(h), self.lattice.bounds);
        let centre = self.lattice.centre(corners);
        if bounds.min() < centre && centre < bounds.max() {
            return (centre, [0, 0]);
        }
        let tile = self.lattice.tile_of_centre(&corners);
        (self.lattice.centre(corners.map(|it| it.seen_from(self.shift(tile)))), tile)
    }

    /// How far a tile is to be moved to become the box. Past the open ends of a cylinder nothing is moved.
    fn shift(&self, tile: Tile) -> Tile {
        [0, 1].map(|k| if self.lattice.wraps(k) { tile[k] } else { 0 })
    }

    /// The tile of the Voronoi vertex on the right of `h`, when `h` starts in the box.
    fn tile_of_centre(&self, h: HalfEdge<'_>, tiles: &[Tile]) -> Result<Tile, GeometryError> {
        if let Some(axis) = self.lattice.open_axis.filter(|_| self.is_end(h.window())) {
            // The border runs straight along the cylinder, from the middle of `h` to its right.
            let [start, end] = self.segment(h);
            let round = 1 - axis;
            let ascends = (end.tile[round], end.point[round]) > (0, start.point[round]);
            let mut tile = self.lattice.tile_of_centre(&[start, end]);
            tile[axis] = if ascends == (axis == 0) { 1 } else { -1 };
            return Ok(tile);
        }
        let (mut tile, mut side) =
            (tiles[h.window().index()], self.map().window_half_edge(h.window())?);
        while side != h {
            side = side.pprev();
            tile = sum(tile, self.offset(side.id())?);
        }
        Ok(tile)
    }

    /// The border across `h`, which runs from a Voronoi vertex in the first tile to one in the last.
    fn draw_border(
        &self,
        h: HalfEdge<'_>,
        [mut tile, last]: [Tile; 2],
        sketch: &mut Sketch,
        copies: &mut Copies,
    ) {
        let is_drawn = |tile: Tile| self.shift(tile) == tile;
        let mut start = is_drawn(tile).then(|| h.window().raw());
        loop {
            let sites = self.segment(h).map(|site| site.seen_from(self.shift(tile)));
            let names =
                [copies.name(h.vertex(), sites[0]), copies.name(h.mnext().vertex(), sites[1])];
            if tile == last {
                if let Some(start) = start {
                    sketch.border([start, h.mnext().window().raw()], names);
                }
                return;
            }
            let steps = difference(last, tile).map(i32::signum);
            let corner = self.corner_ahead(tile, steps);
            // With that corner on its left, a border that rises to the right passes under it.
            let axis = match steps {
                [_, 0] => 0,
                [0, _] => 1,
                [x, y] => usize::from(self.lattice.is_nearer_to_first(sites, corner) != (x == y)),
            };
            let crossing = self.lattice.crossing(sites, axis, corner[axis]);
            let is_upper = steps[axis] > 0;
            if let Some(start) = start {
                let exit = sketch.gate(Wall { axis, is_upper }, crossing);
                sketch.border([start, exit], names);
            }
            tile[axis] += steps[axis];
            start =
                is_drawn(tile).then(|| sketch.gate(Wall { axis, is_upper: !is_upper }, crossing));
        }
    }

    /// The corner of the box whose two sides come next. From beyond the end of a cylinder, that is the near end.
    fn corner_ahead(&self, tile: Tile, steps: Tile) -> Point {
        let (bounds, beyond) = (self.lattice.bounds, difference(tile, self.shift(tile)));
        let is_upper = |k: usize| if beyond[k] == 0 { steps[k] > 0 } else { beyond[k] > 0 };
        [0, 1].map(|k| if is_upper(k) { bounds.max()[k] } else { bounds.min()[k] }).into()
    }
}

/// Names for the cells in a sketch. A site in the box has the number of its vertex, and other copies come after those.
struct Copies {
    first: usize,
    others: Vec<(VertexId, Tile)>,
    names: HashMap<(VertexId, Tile), u32>,
}

impl Copies {
    fn new(mesh: &Periodic) -> Self {
        Self { first: mesh.map().vertex_bound(), others: Vec::new(), names: HashMap::new() }
    }

    #[inline]
    fn name(&mut self, site: VertexId, image: Image) -> u32 {
        if image.tile == [0, 0] {
            return site.raw();
        }
        *self.names.entry((site, image.tile)).or_insert_with(|| {
            self.others.push((site, image.tile));
            (self.first + self.others.len() - 1) as u32
        })
    }

    fn eyes(&self, mesh: &Periodic) -> Result<Attribute<VertexId, Point>, GeometryError> {
        let mut eyes = Attribute::new(Point::origin());
        for site in mesh.map().vertices() {
            eyes[site] = mesh.point(site)?;
        }
        for (name, &(site, tile)) in (self.first as u32..).zip(&self.others) {
            eyes[VertexId::from_raw(name)] = mesh.lattice.point(Image { point: eyes[site], tile });
        }
        Ok(eyes)
    }
}
