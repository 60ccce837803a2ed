//! A pale fill for each face, which differs from those of its neighbours where six allow that.

use crate::app::document::{Ground, Row};
use crate::formats::picture::TINTS;
use crate::topology::WindowId;

/// By row. A face keeps its first tint, so that an edit recolours nothing.
#[derive(Debug, Default)]
pub struct Tints(Vec<Option<usize>>);

impl Tints {
    pub fn of(&self, row: Row) -> Option<usize> {
        self.0.get(row as usize).copied().flatten()
    }

    /// Gives one to each face on these windows that has none.
    pub fn extend(&mut self, ground: Ground<'_>, windows: impl Iterator<Item = WindowId>) {
        let top = |window: WindowId| ground.rows(window).last().copied();
        let mut parts: Vec<(Row, WindowId)> =
            windows.filter_map(|window| Some((top(window)?, window))).collect();
        parts.retain(|&(row, _)| self.of(row).is_none());
        parts.sort_unstable();
        for face in parts.chunk_by(|a, b| a.0 == b.0) {
            let row = face[0].0 as usize;
            let mut shared_sides = [0usize; TINTS];
            for h in face.iter().flat_map(|&(_, window)| ground.plane.boundary(window)) {
                if let Some(tint) = top(h.mnext().window()).and_then(|other| self.of(other)) {
                    shared_sides[tint] += 1;
                }
            }
            // Each face starts its search elsewhere, so that all tints are used.
            let candidates = (0..TINTS).map(|step| (row + step) % TINTS);
            self.0.resize(self.0.len().max(row + 1), None);
            self.0[row] = candidates.min_by_key(|&tint| shared_sides[tint]);
        }
    }
}
