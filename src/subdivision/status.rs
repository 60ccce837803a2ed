//! The edges that the sweep line crosses, from the bottom up.
//!
//! A list of short blocks: two binary searches find a place, and a change moves one block's
//! worth of memory. The order is only ever asked of the caller.

/// Longer blocks are cut in two.
const BLOCK: usize = 64;

#[derive(Debug)]
pub struct Status<T> {
    /// None is empty, unless it is the only one.
    blocks: Vec<Vec<T>>,
}

/// A place between two entries.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    block: usize,
    index: usize,
}

impl<T> Status<T> {
    pub fn new() -> Self {
        Self { blocks: vec![Vec::new()] }
    }

    /// The gap after the entries that are `below`. It is at the start of a block only if no entry
    /// is, so the entry before it is in the same block.
    pub fn find(&self, below: impl Fn(&T) -> bool) -> Gap {
        let block = self.blocks[1..].partition_point(|block| below(&block[0]));
        Gap { block, index: self.blocks[block].partition_point(below) }
    }

    pub fn before(&self, gap: Gap) -> Option<&T> {
        self.blocks[gap.block][..gap.index].last()
    }

    pub fn after(&self, gap: Gap) -> Option<&T> {
        self.blocks[gap.block].get(gap.index).or_else(|| self.blocks.get(gap.block + 1)?.first())
    }

    /// Takes out the entry after the gap, if `wanted`. The gap stays valid.
    pub fn take_after(&mut self, gap: Gap, wanted: impl Fn(&T) -> bool) -> Option<T> {
        self.after(gap).filter(|entry| wanted(entry))?;
        if gap.index < self.blocks[gap.block].len() {
            return Some(self.blocks[gap.block].remove(gap.index));
        }
        let entry = self.blocks[gap.block + 1].remove(0);
        if self.blocks[gap.block + 1].is_empty() {
            self.blocks.remove(gap.block + 1);
        }
        Some(entry)
    }

    /// Puts `entries` in the gap, which ends its validity.
    pub fn fill(&mut self, gap: Gap, entries: impl Iterator<Item = T>) {
        self.blocks[gap.block].splice(gap.index..gap.index, entries);
        while let block = &mut self.blocks[gap.block]
            && block.len() > BLOCK
        {
            let upper = block.split_off(block.len() - BLOCK / 2);
            self.blocks.insert(gap.block + 1, upper);
        }
        if self.blocks[gap.block].is_empty() && self.blocks.len() > 1 {
            self.blocks.remove(gap.block);
        }
    }
}
