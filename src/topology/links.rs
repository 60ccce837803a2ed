//! The two permutations, stored as the paper's two links: `onext` and `pprev`.
//!
//! The paper derives the other two from τ, by formulas that hold only while τ is an involution.
//! Here τ⁻¹ is found by walking round the edge instead, which is right in every state and costs
//! one step per side of the edge: two, in a graph.

use super::id::NONE;

/// One of the two permutations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    O,
    P,
}

impl Column {
    pub const BOTH: [Self; 2] = [Self::O, Self::P];

    pub const fn other(self) -> Self {
        match self {
            Self::O => Self::P,
            Self::P => Self::O,
        }
    }
}

/// `[onext, pprev]`. A plain array, so that a zeroed table costs nothing until it is written.
pub type Record = [u32; 2];

/// The record of a half-edge that is not in the map.
pub const DEAD: Record = [NONE; 2];

#[derive(Clone, Debug, Default)]
pub struct Links(pub Vec<Record>);

impl Links {
    #[inline(always)]
    pub fn is_live(&self, h: u32) -> bool {
        self.0.get(h as usize).is_some_and(|record| record[0] != NONE)
    }

    pub fn live(&self) -> impl Iterator<Item = u32> + '_ {
        (0..self.0.len() as u32).filter(|&h| self.is_live(h))
    }

    /// The neighbour of `h` in the stored direction: the quick way round a cycle.
    #[inline(always)]
    pub fn step(&self, column: Column, h: u32) -> u32 {
        self.0[h as usize][column as usize]
    }

    /// The cycle of `h`, in the stored direction.
    pub fn cycle(&self, column: Column, h: u32) -> impl Iterator<Item = u32> + '_ {
        std::iter::successors(Some(h), move |&x| Some(self.step(column, x)).filter(|&y| y != h))
    }

    /// The neighbour of `h` against the stored direction.
    #[inline(always)]
    fn step_back(&self, column: Column, h: u32) -> u32 {
        let mut x = self.step(column.other(), h);
        loop {
            let y = self.step(column, x);
            if y == h {
                return x;
            }
            x = self.step(column.other(), y);
        }
    }

    #[inline(always)]
    pub fn next(&self, column: Column, h: u32) -> u32 {
        match column {
            Column::O => self.step(column, h),
            Column::P => self.step_back(column, h),
        }
    }

    #[inline(always)]
    pub fn prev(&self, column: Column, h: u32) -> u32 {
        match column {
            Column::O => self.step_back(column, h),
            Column::P => self.step(column, h),
        }
    }

    /// Makes `next` follow `h`.
    #[inline(always)]
    pub fn link(&mut self, column: Column, h: u32, next: u32) {
        let (from, to) = if column == Column::O { (h, next) } else { (next, h) };
        self.0[from as usize][column as usize] = to;
    }

    /// Exchanges the predecessors of `a` and `b`.
    #[inline(always)]
    pub fn splice(&mut self, column: Column, a: u32, b: u32) {
        let (x, y) = match column {
            Column::O => (self.prev(column, a), self.prev(column, b)),
            Column::P => (a, b),
        };
        let (after_x, after_y) = (self.step(column, x), self.step(column, y));
        self.0[x as usize][column as usize] = after_y;
        self.0[y as usize][column as usize] = after_x;
    }
}

/// Whether one walk has fewer steps than another. Both are taken in step, so this costs only the length of
/// the shorter, and whoever then works on the shorter alone never pays for a long cycle.
#[inline]
pub fn is_shorter(mut first: impl Iterator, second: impl Iterator) -> bool {
    for _ in second {
        if first.next().is_none() {
            return true;
        }
    }
    false
}
