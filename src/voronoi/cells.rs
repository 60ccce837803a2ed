//! Clipped cells.

use super::Voronoi;
use super::repair::Tiling;
use crate::geometry::{Point, Polygon, centroid};
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, Labelled, Variant, VertexId, WindowId};

/// Voronoi cells that tile a region.
///
/// As the rounded coordinates stand, every cell is simple, and neighbours share their border
/// bit for bit: they are windows of one subdivision. A cell is empty if it lies outside the
/// region, or is too thin for `f64` coordinates to draw.
#[derive(Clone, Debug)]
pub struct Cells<I: Variant = Labelled> {
    subdivision: Subdivision<I>,
    sites: Attribute<WindowId, Option<VertexId>>,
    /// The windows of each site, as a linked list.
    first: Attribute<VertexId, Option<WindowId>>,
    next: Attribute<WindowId, Option<WindowId>>,
    input_sites: Vec<VertexId>,
    /// The vertices that the triangulation had.
    live_sites: Vec<VertexId>,
}

/// The cell of one site.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a, I: Variant = Labelled> {
    cells: &'a Cells<I>,
    site: VertexId,
}

impl<I: Variant> Cells<I> {
    pub(super) fn new(Tiling { plane, sites, .. }: Tiling<I>, voronoi: Voronoi<'_, I>) -> Self {
        let (mut first, mut next) = (Attribute::<_, Option<_>>::default(), Attribute::default());
        for window in plane.map().windows() {
            if let Some(earlier) = sites[window].and_then(|site| first[site].replace(window)) {
                next[window] = Some(earlier);
            }
        }
        let (input_sites, live_sites) =
            (voronoi.inputs.to_vec(), voronoi.map().windows().collect());
        Self { subdivision: plane, sites, first, next, input_sites, live_sites }
    }

    /// The cell of every site once, in the order of their ids: those that were inserted too, and
    /// none that were removed. Their areas sum to [`Cells::area`].
    pub fn all(&self) -> impl ExactSizeIterator<Item = Cell<'_, I>> {
        self.live_sites.iter().map(|&site| self.of_site(site))
    }

    /// The cell of each point that the triangulation was made from, in their order. Equal points
    /// repeat their cell, and a removed one has an empty cell. After edits, use [`Cells::all`].
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Cell<'_, I>> {
        self.input_sites.iter().map(|&site| self.of_site(site))
    }

    /// The cell of the input point at `index`.
    pub fn get(&self, index: usize) -> Option<Cell<'_, I>> {
        self.input_sites.get(index).map(|&site| self.of_site(site))
    }

    /// The polygons of the cells of some inputs. Neighbours in the input lie far apart in memory,
    /// so the cells are first walked in step: the processor then waits for many misses at once.
    #[cfg(feature = "formats")]
    pub(crate) fn shapes(
        &self,
        inputs: std::ops::Range<usize>,
    ) -> impl Iterator<Item = Vec<Polygon>> {
        /// Nine cells in ten have no more corners than this.
        const CORNERS: usize = 8;
        let (sites, plane) = (&self.input_sites[inputs], &self.subdivision);
        let windows: Vec<_> = sites.iter().filter_map(|&site| self.first[site]).collect();
        let mut walkers: Vec<_> =
            windows.into_iter().flat_map(|window| plane.map().window_half_edge(window)).collect();
        let mut corners = walkers.clone();
        for _ in 1..CORNERS {
            walkers.iter_mut().for_each(|h| *h = h.pprev());
            corners.extend_from_slice(&walkers);
        }
        let vertices: Vec<_> = corners.into_iter().map(|h| h.vertex()).collect();
        std::hint::black_box(vertices.into_iter().map(|v| plane.points()[v].x).sum::<f64>());
        sites.iter().map(|&site| self.of_site(site).polygons().collect())
    }

    /// The cell of a vertex of the triangulation.
    pub fn of_site(&self, site: VertexId) -> Cell<'_, I> {
        Cell { cells: self, site }
    }

    /// The site to whose cell a window belongs; `None` outside the region, and in its holes.
    pub fn site_of(&self, window: WindowId) -> Option<VertexId> {
        self.sites[window].filter(|_| self.subdivision.map().contains(window))
    }

    /// The area of all cells together.
    pub fn area(&self) -> f64 {
        let outside =
            self.subdivision.map().windows().filter(|&window| self.sites[window].is_none());
        let panes = outside.flat_map(|window| self.subdivision.map().panes(window)).flatten();
        panes.map(|h| self.subdivision.pane_area(h)).sum::<f64>().abs()
    }

    /// The subdivision whose windows are the cells, the holes of the region and its outside.
    pub fn subdivision(&self) -> &Subdivision<I> {
        &self.subdivision
    }
}

impl<I: Variant> Cell<'_, I> {
    /// The cell's vertex in the triangulation; a dead id, if that is hidden or was removed.
    pub fn site(self) -> VertexId {
        self.site
    }

    /// The cell's windows in [`Cells::subdivision`]. A box leaves at most one.
    pub fn windows(self) -> impl Iterator<Item = WindowId> {
        std::iter::successors(self.cells.first[self.site], move |&window| self.cells.next[window])
    }

    /// The shape of each window.
    pub fn polygons(self) -> impl Iterator<Item = Polygon> {
        self.windows().filter_map(|window| self.cells.subdivision.polygon(window))
    }

    /// The centre of mass, correctly rounded, unless the cell is empty. If the cell is so thin
    /// that rounding would take the centre out of it, this is the nearest point that stays in.
    pub fn centroid(self) -> Option<Point> {
        centroid(&self.polygons().collect::<Vec<_>>())
    }

    /// The area.
    pub fn area(self) -> f64 {
        self.windows()
            .flat_map(|window| self.cells.subdivision.area(window))
            .fold(0.0, |a, b| a + b)
    }
}
