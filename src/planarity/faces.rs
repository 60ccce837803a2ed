//! The faces of an embedding, as walks of vertices.

use super::Embedding;
use crate::topology::{HalfEdge, WindowId};

impl Embedding {
    /// The faces, with the outer one first. Each is a list of its boundary walks, and each walk
    /// the vertices that it passes with the face on its right. An isolated vertex is a walk by itself.
    ///
    /// ```
    /// use panework::planarity::Graph;
    ///
    /// let triangle_and_edge = Graph::new(5, [[0, 1], [1, 2], [2, 0], [3, 4]])?;
    /// let faces = triangle_and_edge.embed()?.unwrap().faces();
    /// assert_eq!(Vec::from_iter(faces.iter().map(Vec::len)), [2, 1]);
    /// # Ok::<(), panework::planarity::GraphError>(())
    /// ```
    pub fn faces(&self) -> Vec<Vec<Vec<usize>>> {
        if self.map().is_empty() {
            // The plane is a face even with nothing in it, though a map then has no window.
            return vec![Vec::new()];
        }
        let walk = |first: HalfEdge<'_>| first.pane().map(|h| h.vertex().index()).collect();
        let walks = |window| self.map().panes(window).into_iter().flatten().map(walk).collect();
        self.windows_in_order().map(walks).collect()
    }

    /// The window of each of the [faces](Embedding::faces).
    pub(super) fn windows_in_order(&self) -> impl Iterator<Item = WindowId> {
        let outer = self.outer_window();
        outer.into_iter().chain(self.map().windows().filter(move |&window| Some(window) != outer))
    }
}
