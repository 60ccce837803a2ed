//! Union-find.

use smallvec::SmallVec;

/// Disjoint sets of the numbers below a size. Small ones need no allocation.
#[derive(Debug)]
pub struct DisjointSets {
    /// The parent, or at a root the size of its set, negated.
    parents: SmallVec<[i32; 32]>,
}

impl Clone for DisjointSets {
    fn clone(&self) -> Self {
        Self { parents: SmallVec::from_slice(&self.parents) }
    }

    /// For two of one size.
    fn clone_from(&mut self, other: &Self) {
        self.parents.copy_from_slice(&other.parents);
    }
}

impl DisjointSets {
    pub fn new(size: usize) -> Self {
        Self { parents: SmallVec::from_elem(-1, size) }
    }

    #[inline]
    pub fn find(&mut self, mut member: u32) -> u32 {
        let parents = &mut self.parents[..];
        while let Ok(parent) = u32::try_from(parents[member as usize]) {
            if parents[parent as usize] >= 0 {
                parents[member as usize] = parents[parent as usize];
            }
            member = parent;
        }
        member
    }

    /// Joins the sets of `a` and `b`, and says whether they were apart.
    #[inline]
    pub fn unite(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.find(a) as usize, self.find(b) as usize);
        let parents = &mut self.parents[..];
        if a != b {
            let (large, small) = if parents[a] <= parents[b] { (a, b) } else { (b, a) };
            parents[large] += parents[small];
            parents[small] = large as i32;
        }
        a != b
    }
}
