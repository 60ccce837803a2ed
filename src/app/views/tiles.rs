//! Clipped cells, indexed for drawing.

use crate::app::render::{Edges, Faces};
use crate::app::{Pen, Tone};
use crate::topology::{EdgeId, VertexId};
use crate::voronoi::Cells;

#[derive(Debug)]
pub struct Tiles {
    pub cells: Cells,
    pub edges: Edges,
    faces: Faces,
}

impl Tiles {
    pub fn new(cells: Cells) -> Self {
        let plane = cells.subdivision();
        let (edges, faces) = rayon::join(|| Edges::of(plane), || Faces::of(plane));
        Self { cells, edges, faces }
    }

    /// Each cell in the tone of its site, if it has one.
    pub fn paint_fills(&self, pen: &mut Pen, tone: impl Fn(VertexId) -> Option<Tone>) {
        let of_window = |window| tone(self.cells.site_of(window)?);
        self.faces.paint(self.cells.subdivision(), pen, f64::MAX, of_window);
    }

    /// Whether an edge has a cell on each side, and so is not of the outline.
    pub fn is_inner(&self, edge: EdgeId) -> bool {
        let mut sides = self.cells.subdivision().map().at(edge.half()).sides();
        sides.all(|side| self.cells.site_of(side.window()).is_some())
    }
}
