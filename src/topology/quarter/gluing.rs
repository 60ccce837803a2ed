//! Gluing polygons into a surface.

use crate::topology::id::NONE;
use crate::topology::tables::Table;

/// A reflection system in the making, whose `c` is the low bit of a blade.
#[derive(Debug)]
pub struct Gluing {
    a: Vec<u32>,
    /// `NONE` on the side of an edge that has no polygon yet.
    b: Vec<u32>,
    /// A blade of each polygon.
    polygons: Vec<u32>,
}

impl Gluing {
    pub fn new(edges: usize) -> Self {
        Self::of_reflections((0..4 * edges as u32).map(|q| q ^ 2).collect(), vec![NONE; 4 * edges])
    }

    pub fn of_reflections(a: Vec<u32>, b: Vec<u32>) -> Self {
        Self { a, b, polygons: Vec::new() }
    }

    /// The blade on side 0 or 1 of an edge, at its tail or else at its head.
    pub fn blade(edge: usize, side: usize, at_tail: bool) -> u32 {
        (4 * edge + 2 * usize::from(!at_tail) + side) as u32
    }

    /// Adds a polygon by the blades at which its sides start. An empty one is an isolated vertex.
    pub fn add_polygon(&mut self, starts: &[u32]) {
        for (&before, &after) in starts.iter().zip(starts.iter().cycle().skip(1)) {
            self.join(before ^ 2, after);
        }
        let lone = self.a.len() as u32;
        if starts.is_empty() {
            self.a.extend([lone + 1, lone]);
            self.b.extend([lone + 1, lone]);
        }
        self.polygons.push(starts.first().copied().unwrap_or(lone));
    }

    fn join(&mut self, x: u32, y: u32) {
        self.b[x as usize] = y;
        self.b[y as usize] = x;
    }

    /// The cover, with each cycle a class of its own and windows in the order of the polygons.
    /// Each fan of polygons that does not go all round its vertex is closed on itself, so every
    /// boundary loop becomes one more window.
    pub fn tables(mut self) -> [Table; 2] {
        for open in 0..self.b.len() as u32 {
            if self.b[open as usize] == NONE {
                let mut far = self.b[open as usize ^ 1] ^ 1;
                while self.b[far as usize] != NONE {
                    far = self.b[far as usize] ^ 1;
                }
                self.join(open, far);
            }
        }
        let onext = (0..self.b.len()).map(|q| self.b[q ^ 1]).collect();
        let pnext = self.a.iter().map(|&q| self.b[q as usize]).collect();
        [self.table(onext, &[]), self.table(pnext, &self.polygons)]
    }

    /// Each cycle of `next` as a class, and its mirror image as the following one.
    fn table(&self, next: Vec<u32>, first: &[u32]) -> Table {
        let starts = first.iter().copied().chain(0..next.len() as u32);
        let next = next.into_iter().map(Some).collect();
        Table::cellular(next, starts.flat_map(|q| [q, self.b[q as usize]]))
    }
}
