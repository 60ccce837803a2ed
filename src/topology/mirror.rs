//! Turning a component over.

use super::links::Column::{O, P};
use super::{HalfEdgeId, Map, Variant};

impl<I: Variant> Map<I> {
    /// Replaces a component by its mirror image, given one half-edge of each of its origins. Every
    /// id stays, and each half-edge gets the window that its mate had. It is a run of splices with
    /// known outcomes, and leaves no record, so the journal must be off.
    pub(crate) fn mirror(&mut self, origins: &[HalfEdgeId]) {
        debug_assert!(self.store.journal.is_none());
        let halves: Vec<_> = origins.iter().flat_map(|&h| self.at(h).origin()).collect();
        let firsts = halves.iter().filter(|h| self.store.find(P, h.h) == h.h);
        // Each pane as its half-edges, and as their mates, which make it afterwards.
        let panes: Vec<(u32, Vec<[u32; 2]>)> = firsts
            .map(|h| (h.window().0, h.pane().map(|x| [x.h, x.mnext().h]).collect()))
            .collect();
        let store = &mut self.store;
        for (_, pane) in &panes {
            for pair in pane.windows(2) {
                store.take_between(P, pane[pane.len() - 1][0], pair[0][0], pair[1][0]);
            }
            store.leave(P, pane[pane.len() - 1][0]);
        }
        for (window, pane) in &panes {
            store.enter(P, pane[0][1], *window);
            pane.windows(2)
                .for_each(|pair| store.put_between(P, pane[0][1], pair[1][1], pair[0][1]));
        }
        for &HalfEdgeId(first) in origins {
            let order: Vec<u32> = store.links.cycle(O, first).collect();
            for place in 2..order.len() {
                store.take_between(O, order[1], order[place], order[(place + 1) % order.len()]);
                store.put_between(O, first, order[place], order[place - 1]);
            }
        }
    }
}
