//! Freeing what removals left behind.

use super::rounding::Rounding;
use super::{Arrangement, Role};
use crate::subdivision::Covers;
use crate::topology::{Renumbering, Variant, VertexId};

impl<I: Variant> Arrangement<I> {
    /// As [`Subdivision::garbage`](crate::subdivision::Subdivision::garbage).
    pub fn garbage(&self) -> f64 {
        self.plane.garbage()
    }

    /// Frees all that removed shapes left behind, as [`Map::compact`](crate::topology::Map::compact)
    /// does. Attributes follow by themselves, and shapes keep their ids. The journal starts anew.
    ///
    /// ```
    /// use panework::{geometry::Shape, subdivision::Arrangement};
    ///
    /// let mut overlay = Arrangement::new(&[Shape::line([[0.0, 1.0], [9.0, 1.0]])])?;
    /// for _ in 0..1000 {
    ///     let shape = overlay.insert(&Shape::line([[1.0, 0.0], [1.0, 9.0]]))?;
    ///     overlay.remove(shape)?;
    ///     if overlay.garbage() > 0.5 {
    ///         let _renumbering = overlay.compact();
    ///     }
    /// }
    /// assert!(overlay.map().vertices().all(|vertex| vertex.index() < 9));
    /// # Ok::<(), panework::geometry::GeometryError>(())
    /// ```
    #[must_use = "ids from before a compaction are wrong until they are renumbered"]
    pub fn compact(&mut self) -> Renumbering {
        let renumbering = self.plane.compact();
        self.covers = Covers::default();
        self.rounding = Rounding::default();

        // A segment is needed while its shape lives, or a crossing is known by it.
        let old = std::mem::take(self.plane.column_mut(self.segments));
        let (mut new, mut numbers) = (Vec::new(), vec![None; old.len()]);
        let mut keep = |segment: u32| {
            *numbers[segment as usize].get_or_insert_with(|| {
                new.push(old[segment as usize]);
                new.len() as u32 - 1
            })
        };
        let mut count = 0;
        for entry in self.shapes.entries_mut(&mut self.plane) {
            let start = count;
            for segment in entry.rows.clone() {
                count = keep(segment) + 1;
            }
            entry.rows = start..count;
        }
        for vertex in self.exact_map().vertices().collect::<Vec<VertexId>>() {
            let role = self.role(vertex);
            let crossing = role.crossing.map(|pair| pair.map(&mut keep));
            self.set_role(vertex, Role { crossing, ..role });
        }
        self.sources.renumber(&mut self.plane, keep);
        *self.plane.column_mut(self.segments) = new;
        renumbering
    }
}
