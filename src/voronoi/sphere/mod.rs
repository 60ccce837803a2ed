//! Cells on the sphere, drawn in longitude and latitude.

mod arcs;
mod atlas;
pub(super) mod measure;
mod order;

use rayon::prelude::*;

use super::repair::Tiling;
use super::space::Space;
use super::{Cells, Region};
use crate::delaunay::Spherical;
use crate::geometry::sphere::{Chart, Construct, Direction, is_minor};
use crate::geometry::{Bounds, GeometryError, Point};
use crate::topology::{Attribute, HalfEdge, Labelled, Raw, VertexId, WindowId};
use atlas::{Arc, Atlas};

/// Data sets overshoot the antimeridian and the poles by their rounding. This many degrees, a decimetre, are let pass.
const OVERSHOOT: f64 = 1e-6;

impl Spherical {
    /// The cells, as polygons that tile the rectangle from -180 to 180 and from -90 to 90.
    ///
    /// They are cut at the antimeridian and closed along the poles. A border strays from its great circle by
    /// at most 100 m on the Earth, and by a thousandth of its length. Coordinates have eleven decimals, which is
    /// a micrometre. [Areas](super::Cell::area) are the true ones, in km².
    pub fn cells(&self) -> Result<Cells, GeometryError> {
        Ok(self.cells_of(self.draw_cells(0.0)?, 0.0))
    }

    /// The same within a region, whose sides are straight in longitude and latitude. It may reach over the
    /// antimeridian, as from 170 to 190 or from 0 to 360, and the cells then do so too.
    pub fn clip_to(&self, region: &Region) -> Result<Cells, GeometryError> {
        let frame = region.frame()?;
        let meridian = middle_meridian(frame)?;
        let mut tiling = self.draw_cells(meridian)?;
        if region.bounds != Some(atlas::world(meridian)?) {
            tiling = tiling.within(region)?;
        }
        Ok(self.cells_of(tiling, meridian))
    }

    fn cells_of(&self, tiling: Tiling<Labelled>, meridian: f64) -> Cells {
        Cells::new(tiling, self.map(), self.input_vertices(), Space::Sphere { meridian })
    }

    fn draw_cells(&self, meridian: f64) -> Result<Tiling<Labelled>, GeometryError> {
        let (map, chart) = (self.map(), self.chart(meridian));
        let Some(first) = map.vertices().next() else { return Ok(Tiling::default()) };
        let mut eyes = Attribute::new(Point::origin());
        for site in map.vertices() {
            eyes[site] = self.point(site)?;
        }
        let arc = |h: HalfEdge<'_>| Arc {
            edge: h.id(),
            ends: [h.window().raw(), h.mnext().window().raw()],
            names: [h.vertex().raw(), h.mnext().vertex().raw()],
        };
        let normal = |arc: &Arc| self.normal(&chart, arc, Construct::Bisector);
        let mut arcs = Vec::from_iter(map.edges().map(arc));
        let junctions = match arcs[..] {
            [] => Vec::new(),
            [circle] => {
                // Two sites have no Voronoi vertex, so their circle is halved where it meets the equator.
                let (normal, halves) = (normal(&circle), [[0, 1], [1, 0]]);
                let node = Direction::new(normal.y, -normal.x, 0.0).normalize();
                arcs = halves.map(|ends| Arc { ends, ..circle }).into();
                vec![node, -node]
            }
            _ => {
                let centre = |number: u32| match map.window_half_edge(WindowId::from_raw(number)) {
                    Ok(h) => chart.direction(Construct::Centre(self.corners(h))),
                    Err(_) => Direction::z(),
                };
                (0..map.window_bound() as u32).into_par_iter().map(centre).collect()
            }
        };
        Atlas { junctions, arcs, normal, eyes, meridian }.draw(first.raw())
    }

    fn normal(
        &self,
        chart: &Chart,
        arc: &Arc,
        circle: fn([Option<Point>; 2]) -> Construct,
    ) -> Direction {
        let h = self.map().at(arc.edge);
        chart.direction(circle([self.start(h), self.start(h.mnext())]))
    }

    /// The triangles, drawn as the cells are. Each is the cell of the vertex with its window's number.
    ///
    /// If the sites are all in one hemisphere, the triangles that close the back would lie over the others.
    /// The rest of the world is then one cell, with the number after those of the windows.
    #[cfg_attr(not(feature = "formats"), expect(dead_code))]
    pub(crate) fn drawn_triangles(&self) -> Result<Cells, GeometryError> {
        let (map, chart, rest) = (self.map(), self.chart(0.0), self.map().window_bound() as u32);
        let (mut names, mut eyes) = (Attribute::new(rest), Attribute::new(Point::origin()));
        let mut drawn = Vec::new();
        for window in map.windows().filter(|_| self.triangle_count() > 0) {
            let h = map.window_half_edge(window)?;
            if is_minor(self.corners(h)) {
                let corners = h.pane().flat_map(|side| self.point(side.vertex()));
                let middle = corners.map(crate::geometry::sphere::direction).sum();
                names[window] = window.raw();
                eyes[VertexId::from_raw(window.raw())] = crate::geometry::sphere::place(middle);
                drawn.push(VertexId::from_raw(window.raw()));
            }
        }
        if drawn.is_empty() || drawn.len() < self.triangle_count() {
            drawn.push(VertexId::from_raw(rest));
        }
        let arc = |h: HalfEdge<'_>| Arc {
            edge: h.id(),
            ends: [h.vertex().raw(), h.mnext().vertex().raw()],
            names: [names[h.mnext().window()], names[h.window()]],
        };
        let arcs = map.edges().map(arc).filter(|arc| arc.names != [rest; 2]).collect();
        let mut junctions = vec![Direction::z(); map.vertex_bound()];
        for site in map.vertices() {
            let site_itself = Construct::Site(self.start(map.vertex_half_edge(site)?));
            junctions[site.index()] = chart.direction(site_itself);
        }
        let normal = |arc: &Arc| self.normal(&chart, arc, Construct::Join);
        let tiling = Atlas { junctions, arcs, normal, eyes, meridian: 0.0 }.draw(rest)?;
        Ok(Cells::of_sites(tiling, drawn.clone(), drawn, Space::Sphere { meridian: 0.0 }))
    }
}

/// The least and the greatest longitude of a map of the world.
pub fn seam(meridian: f64) -> [f64; 2] {
    [meridian - 180.0, meridian + 180.0].map(arcs::tidy)
}

/// That of a map of the world which holds `frame`: Greenwich, if it can be.
fn middle_meridian(frame: Bounds) -> Result<f64, GeometryError> {
    let reach = frame.min().coords.abs().sup(&frame.max().coords.abs()).add_scalar(-OVERSHOOT);
    if reach.x > 360.0 || reach.y > 90.0 || frame.size().x > 360.0 + 2.0 * OVERSHOOT {
        return Err(GeometryError::RegionNotDegrees);
    }
    Ok(if reach.x <= 180.0 { 0.0 } else { arcs::tidy(frame.min().x + 180.0) })
}
