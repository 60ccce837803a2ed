//! Cutting a region out of the diagram.
//!
//! The region's boundary, joined up by bridges, is drawn into a copy of the dual map with Euler
//! operators. Deleting the bridges then leaves each hole as a pane of the right window, with no
//! test of containment, and everything outside is deleted too. All of that is decided exactly.
//! Only afterwards are coordinates rounded, and the damage repaired.

use rayon::prelude::*;

use super::repair::{self, Tiling};
use super::walk::{Crossing, Stroke, Walk};
use super::{Region, Voronoi};
use crate::geometry::power::centre;
use crate::geometry::{GeometryError, Point};
use crate::memory::Stretch;
use crate::subdivision::Subdivision;
use crate::topology::{
    Attribute, HALF_EDGES_PER_STRETCH, HalfEdge, HalfEdgeId, MapError, Raw, Variant, VertexId,
    WindowId,
};

const CENTRES_PER_STRETCH: usize = HALF_EDGES_PER_STRETCH / 3;

/// The dual map while the region is drawn into it.
struct Canvas<I: Variant> {
    tiling: Tiling<I>,
    /// For each half-edge of the region's mesh that has been drawn, its first piece.
    drawn: Attribute<HalfEdgeId, Option<HalfEdgeId>>,
    /// The pieces of the boundary, each with the outside on its right.
    boundary: Vec<HalfEdgeId>,
    bridges: Vec<HalfEdgeId>,
}

pub fn clip<I: Variant>(
    voronoi: Voronoi<'_, I>,
    region: &Region,
) -> Result<Tiling<I>, GeometryError> {
    let (sites, outline) = (voronoi.mesh.subdivision(), region.mesh.subdivision());
    let (Some(infinity), Some(outside)) = (sites.outer_window(), outline.outer_window()) else {
        return Ok(Tiling::default());
    };
    let root = outline.map().window_half_edge(outside)?;
    let walk = voronoi.walk(region, root, sites.map().window_half_edge(infinity)?);

    let centre_count = sites.map().window_bound();
    // A table that is full would be copied for the first vertex of the boundary.
    let room = walk.crossings.len() + walk.strokes.len() + 1;
    let mut points = Vec::with_capacity(centre_count + room);
    points.resize(centre_count, Point::origin());
    let points = Attribute::from_values(points, Point::origin());
    let plane = Subdivision::from_parts(sites.map().upright_dual(), points, None);
    let owners = Attribute::from_values(vec![None; sites.map().vertex_bound() + room], None);
    let mut tiling = Tiling { plane, sites: owners, centre_count };
    for site in sites.map().vertices() {
        tiling.sites[WindowId::from_raw(site.raw())] = Some(site);
    }

    let mut canvas =
        Canvas { tiling, drawn: Attribute::default(), boundary: Vec::new(), bridges: Vec::new() };
    let gates = canvas.split_edges(voronoi, &walk.crossings)?;
    canvas.draw(region, root, &walk, &gates)?;
    canvas.delete_bridges()?;
    canvas.delete_outside(VertexId::from_raw(infinity.raw()))?;

    place_centres(&mut canvas.tiling, voronoi);
    repair::make_valid(canvas.tiling, sites.points(), region.bounds, f64::INFINITY)
}

/// Gives their points to the Voronoi vertices that are left. Each has the number of its triangle.
fn place_centres<I: Variant>(tiling: &mut Tiling<I>, voronoi: Voronoi<'_, I>) {
    let delaunay = voronoi.mesh.subdivision();
    let (map, points) = tiling.plane.unchecked().placing();
    let stretches = points.values_mut()[..tiling.centre_count].par_chunks_mut(CENTRES_PER_STRETCH);
    let count = stretches.len();
    stretches.enumerate().for_each(|(number, points)| {
        let stretch = Stretch { number, count };
        delaunay.map().read_ahead(stretch);
        stretch.read_ahead(delaunay.points().values());

        // In short loops the processor waits for many lookups at once.
        let ids = (number * CENTRES_PER_STRETCH) as u32..;
        let mut sides = Vec::with_capacity(points.len());
        for (place, id) in ids.take(points.len()).enumerate() {
            let triangle = WindowId::from_raw(id);
            if map.contains(VertexId::from_raw(id))
                && Some(triangle) != delaunay.outer_window()
                && let Ok(side) = delaunay.map().window_half_edge(triangle)
            {
                sides.push((place, side));
            }
        }
        let corners = Vec::from_iter(sides.iter().map(|&(_, side)| super::corners(side)));
        for ((place, _), corners) in sides.into_iter().zip(corners) {
            points[place] = centre(voronoi.sites(corners));
        }
    });
}

impl<I: Variant> Tiling<I> {
    /// Draws an edge across a cell. Both sides of it stay that site's.
    fn cut(&mut self, from: HalfEdgeId, to: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        let id = self.plane.unchecked().insert_edge(from, to)?;
        let h = self.plane.map().at(id);
        self.sites[h.window()] = self.sites[h.mnext().window()];
        Ok(id)
    }
}

impl<I: Variant> Canvas<I> {
    /// Puts a vertex at every crossing, and returns the corners by which each is reached and left.
    fn split_edges(
        &mut self,
        voronoi: Voronoi<'_, I>,
        crossings: &[Crossing],
    ) -> Result<Vec<[HalfEdgeId; 2]>, MapError> {
        let (delaunay, plane) = (voronoi.mesh.map(), &mut self.tiling.plane);
        let lesser =
            |crossing: &Crossing| crossing.edge.min(delaunay.at(crossing.edge).mnext().id());
        let mut order: Vec<_> = crossings.iter().map(lesser).zip(0..).collect();
        order.sort_by(|&(h, a), &(other, b)| {
            let [a, b] = [a, b].map(|i: usize| (crossings[i].segment, crossings[i].point));
            h.cmp(&other).then_with(|| voronoi.bisector(delaunay.at(h)).order_of_crossings(a, b))
        });
        let mut gates: Vec<_> = crossings.iter().map(|crossing| [crossing.edge; 2]).collect();
        for on_one_edge in order.chunk_by(|a, b| a.0 == b.0) {
            let mut rest = on_one_edge[0].0;
            for &(h, i) in on_one_edge {
                let onward = plane.unchecked().split_edge(rest, crossings[i].point)?;
                let back = plane.map().mnext(rest)?;
                rest = onward;
                gates[i] = if crossings[i].edge == h { [onward, back] } else { [back, onward] };
            }
        }
        Ok(gates)
    }

    /// The corner that a half-edge of the region's mesh leads into, once its vertex has an edge.
    fn corner(&self, h: HalfEdge<'_>) -> Option<HalfEdgeId> {
        h.origin().find_map(|x| self.drawn[x.id()])
    }

    fn draw(
        &mut self,
        region: &Region,
        root: HalfEdge<'_>,
        walk: &Walk<'_>,
        gates: &[[HalfEdgeId; 2]],
    ) -> Result<(), MapError> {
        let outline = region.mesh.subdivision();
        let first_cell = Some(WindowId::from_raw(walk.first_site.raw()));
        let lone = self.tiling.plane.unchecked().add_vertex(first_cell, outline.start(root))?;
        for Stroke { edge, crossings, .. } in &walk.strokes {
            let (mut corner, end) = (self.corner(*edge).unwrap_or(lone), self.corner(edge.mnext()));
            let mut pieces = Vec::new();
            for &[arrival, departure] in &gates[crossings.clone()] {
                pieces.push(self.tiling.cut(corner, arrival)?);
                corner = departure;
            }
            let last = match end {
                Some(end) => self.tiling.cut(corner, end)?,
                None => {
                    let back = self
                        .tiling
                        .plane
                        .unchecked()
                        .sprout(corner, outline.start(edge.mnext()))?;
                    self.tiling.plane.map().mnext(back)?
                }
            };
            pieces.push(last);
            let map = self.tiling.plane.map();
            self.drawn[edge.id()] = Some(pieces[0]);
            self.drawn[edge.mnext().id()] = Some(map.mnext(last)?);
            match (region.mesh.is_border(*edge), region.mesh.is_kept(edge.window())) {
                (false, _) => self.bridges.extend(pieces),
                (true, false) => self.boundary.extend(pieces),
                (true, true) => {
                    self.boundary.extend(pieces.into_iter().map(|h| map.at(h).mnext().id()))
                }
            }
        }
        let outer = self.tiling.plane.map().window(self.corner(root).unwrap_or(lone))?;
        self.tiling.plane.unchecked().set_outer(outer);
        Ok(())
    }

    /// Deletes the bridges, and the vertices that only they needed.
    fn delete_bridges(&mut self) -> Result<(), MapError> {
        let plane = &mut self.tiling.plane;
        let mut needed = Attribute::new(false);
        for &h in &self.boundary {
            needed[plane.map().at(h).vertex()] = true;
        }
        let ends =
            self.bridges.iter().flat_map(|&h| plane.map().at(h).sides()).map(HalfEdge::vertex);
        let ends: Vec<VertexId> = ends.filter(|&vertex| !needed[vertex]).collect();
        for &h in &self.bridges {
            plane.unchecked().delete_edge(h)?;
        }
        for vertex in ends {
            let Ok(h) = plane.map().vertex_half_edge(vertex) else { continue };
            let id = h.id();
            if h.is_isolated() {
                plane.unchecked().remove_isolated(id)?;
            } else {
                plane.unchecked().contract_edge(id)?;
            }
        }
        Ok(())
    }

    /// Deletes the Voronoi edges that leave the boundary outwards, and all that they lead to.
    fn delete_outside(&mut self, infinity: VertexId) -> Result<(), MapError> {
        let Tiling { plane, sites, centre_count } = &mut self.tiling;
        let mut is_boundary = Attribute::new(false);
        for side in self.boundary.iter().flat_map(|&h| plane.map().at(h).sides()) {
            is_boundary[side.id()] = true;
        }
        let stubs = self
            .boundary
            .iter()
            .map(|&h| plane.map().at(h).oprev().id())
            .filter(|&h| !is_boundary[h]);
        let mut doomed: Vec<_> =
            stubs.chain([plane.map().vertex_half_edge(infinity)?.id()]).collect();
        while let Some(id) = doomed.pop() {
            let Ok(h) = plane.map().half_edge(id) else { continue };
            if h.is_isolated() {
                plane.unchecked().remove_isolated(id)?;
                continue;
            }
            let ends = [h.vertex(), h.mnext().vertex()];
            plane.unchecked().delete_edge(id)?;
            for centre in ends.into_iter().filter(|end| end.index() < *centre_count) {
                doomed.push(plane.map().vertex_half_edge(centre)?.id());
            }
        }
        for &h in &self.boundary {
            sites[plane.map().at(h).window()] = None;
        }
        Ok(())
    }
}
