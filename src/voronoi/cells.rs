//! Clipped cells.

use super::borders::{self, Contact};
use super::repair::Tiling;
use super::space::Space;
use crate::geometry::Polygon;
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, Labelled, Map, Variant, VertexId, WindowId};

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
    pub(super) space: Space,
    pub(super) seams: Vec<Contact>,
}

/// The cell of one site.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a, I: Variant = Labelled> {
    pub(super) cells: &'a Cells<I>,
    site: VertexId,
}

impl<I: Variant> Cells<I> {
    /// The cells of the vertices of `dual`.
    pub(super) fn new(tiling: Tiling<I>, dual: &Map<I>, inputs: &[VertexId], space: Space) -> Self {
        Self::of_sites(tiling, inputs.to_vec(), dual.vertices().collect(), space)
    }

    pub(super) fn of_sites(
        Tiling { plane, sites, .. }: Tiling<I>,
        input_sites: Vec<VertexId>,
        live_sites: Vec<VertexId>,
        space: Space,
    ) -> Self {
        let (mut first, mut next) = (Attribute::<_, Option<_>>::default(), Attribute::default());
        for window in plane.map().windows() {
            if let Some(earlier) = sites[window].and_then(|site| first[site].replace(window)) {
                next[window] = Some(earlier);
            }
        }
        let seams = borders::across_seams(&plane, &space);
        Self { subdivision: plane, sites, first, next, input_sites, live_sites, space, seams }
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
            for h in &mut walkers {
                *h = h.pprev();
            }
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

    /// The cell's windows in [`Cells::subdivision`]. A box leaves a Euclidean cell in the plane at most one.
    pub fn windows(self) -> impl Iterator<Item = WindowId> {
        std::iter::successors(self.cells.first[self.site], move |&window| self.cells.next[window])
    }

    /// The shape of each window. Where a periodic cell touches itself, its windows are one polygon.
    pub fn polygons(self) -> impl Iterator<Item = Polygon> {
        let plane = &self.cells.subdivision;
        let may_touch = self.cells.is_periodic() && self.windows().nth(1).is_some();
        let joined = may_touch.then(|| {
            let mut windows = Vec::from_iter(self.windows());
            windows.sort_unstable();
            plane.polygons_of(&windows)
        });
        let apart = (!may_touch).then(|| self.windows().filter_map(|window| plane.polygon(window)));
        joined.into_iter().flatten().chain(apart.into_iter().flatten())
    }
}
