//! Clipped cells.

use crate::geometry::Polygon;
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, Labelled, Variant, VertexId, WindowId};

/// Voronoi cells that tile a region.
///
/// As the rounded coordinates stand, every cell is simple, and neighbours share their border
/// bit for bit: they are windows of one subdivision. A cell is empty if it lies outside the
/// region, or is too thin for `f64` coordinates to draw.
#[derive(Clone, Debug)]
pub struct Cells<I: Variant = Labelled> {
    pub(super) subdivision: Subdivision<I>,
    pub(super) windows: Attribute<VertexId, Option<WindowId>>,
    pub(super) input_sites: Vec<VertexId>,
}

/// The cell of one site.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a, I: Variant = Labelled> {
    cells: &'a Cells<I>,
    site: VertexId,
}

impl<I: Variant> Cells<I> {
    /// The cell of each input point, in input order. Equal points repeat their cell.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Cell<'_, I>> {
        self.input_sites.iter().map(|&site| self.of_site(site))
    }

    /// The cell of the input point at `index`.
    pub fn get(&self, index: usize) -> Option<Cell<'_, I>> {
        self.input_sites.get(index).map(|&site| self.of_site(site))
    }

    /// The cell of a vertex of the triangulation.
    pub fn of_site(&self, site: VertexId) -> Cell<'_, I> {
        Cell { cells: self, site }
    }

    /// The subdivision whose bounded windows are the cells.
    pub fn subdivision(&self) -> &Subdivision<I> {
        &self.subdivision
    }
}

impl<I: Variant> Cell<'_, I> {
    /// The cell's vertex in the triangulation.
    pub fn site(self) -> VertexId {
        self.site
    }

    /// The cell's windows in [`Cells::subdivision`]. A box leaves at most one.
    pub fn windows(self) -> impl Iterator<Item = WindowId> {
        self.cells.windows[self.site].into_iter()
    }

    /// The shape of each window.
    pub fn polygons(self) -> impl Iterator<Item = Polygon> {
        self.windows().filter_map(|window| self.cells.subdivision.polygon(window))
    }

    /// The area.
    pub fn area(self) -> f64 {
        self.windows()
            .flat_map(|window| self.cells.subdivision.area(window))
            .fold(0.0, |a, b| a + b)
    }
}
