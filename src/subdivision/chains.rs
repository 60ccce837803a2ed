//! From edges to lines.

use std::collections::BTreeSet;

use super::Subdivision;
use crate::geometry::Point;
use crate::topology::{EdgeId, HalfEdge, Variant};

impl<I: Variant> Subdivision<I> {
    /// Some live edges, joined wherever just two of them meet.
    pub(crate) fn chains_of(&self, edges: &[EdgeId]) -> Vec<Vec<Point>> {
        let all: BTreeSet<EdgeId> = edges.iter().copied().collect();
        let is_through = |h: HalfEdge<'_, I>| {
            h.origin().filter(|spoke| all.contains(&spoke.whole())).take(3).count() == 2
        };
        let halves = all.iter().map(|edge| self.map().at(edge.half())).flat_map(|h| [h, h.mnext()]);
        // What is left once every open chain has been walked from an end is rings.
        let starts = halves.clone().filter(|&h| !is_through(h)).chain(halves);

        let (mut left, mut chains) = (all.clone(), Vec::new());
        for start in starts {
            let (mut chain, mut onward) = (vec![self.start(start)], Some(start));
            while let Some(h) = onward.filter(|h| left.remove(&h.whole())) {
                let back = h.mnext();
                chain.push(self.start(back));
                let next = back.origin().find(|spoke| left.contains(&spoke.whole()));
                onward = next.filter(|_| is_through(back));
            }
            if chain.len() > 1 {
                chains.push(chain);
            }
        }
        chains
    }
}
