//! Turning a component over.

use std::collections::HashSet;

use super::journal::Kind;
use super::{HalfEdge, HalfEdgeId, Map, MapError, Raw, Side, Variant};

/// A pane before it is turned over.
struct Pane {
    window: u32,
    halves: Vec<u32>,
    /// The mate of each. These make the pane afterwards, in the other order.
    mates: Vec<u32>,
}

impl<I: Variant, S: Side> Map<I, S> {
    /// Replaces all that edges connect with `h` by its mirror image. Every id stays, and each
    /// half-edge gets the window that its mate had. The operator is its own inverse, and takes
    /// time in proportion to the component.
    ///
    /// ```text
    /// origin (a b c)   ⟷   (a c b)            pane (x y z)   ⟷   (τz τy τx)
    /// ```
    ///
    /// Returns a half-edge of each origin that was turned: first `h`, then its mate unless that is
    /// of the same origin.
    pub fn mirror(&mut self, h: HalfEdgeId) -> Result<Vec<HalfEdgeId>, MapError> {
        let origins = self.component(h)?;
        let orders: Vec<Vec<u32>> =
            origins.iter().map(|&h| self.at(h).origin().map(|x| x.h).collect()).collect();
        let firsts = orders.iter().flatten().filter(|&&h| self.store.find(Self::P, h) == h);
        let panes: Vec<Pane> = firsts.map(|&h| Pane::of(self.at(HalfEdgeId(h)))).collect();
        let (store, o, p) = (&mut self.store, Self::O, Self::P);

        // All panes are taken apart before any is put together, since they trade their half-edges.
        for Pane { halves, .. } in &panes {
            let last = halves[halves.len() - 1];
            for pair in halves.windows(2) {
                store.take_between(p, last, pair[0], pair[1]);
            }
            store.leave(p, last);
        }
        for Pane { window, mates, .. } in &panes {
            store.enter(p, mates[0], *window);
            for pair in mates.windows(2) {
                store.put_between(p, mates[0], pair[1], pair[0]);
            }
        }
        // Each half-edge from the third on moves to just after the first, which reverses the rest.
        for order in orders {
            for place in 2..order.len() {
                store.take_between(o, order[1], order[place], order[(place + 1) % order.len()]);
                store.put_between(o, order[0], order[place], order[place - 1]);
            }
        }
        self.record(Kind::Mirror, &[h.0]);
        Ok(origins)
    }

    /// One half-edge of each origin that edges connect with `h`, breadth first.
    fn component(&self, h: HalfEdgeId) -> Result<Vec<HalfEdgeId>, MapError> {
        let (mut origins, mut seen) = (vec![h], HashSet::from([self.vfind(h)?]));
        let mut done = 0;
        while let Some(&origin) = origins.get(done) {
            for spoke in self.at(origin).origin() {
                let back = self.whole_edge(spoke.id())?.mnext().id();
                if seen.insert(self.vfind(back)?) {
                    origins.push(back);
                }
            }
            done += 1;
        }
        Ok(origins)
    }
}

impl Pane {
    fn of<I: Variant, S: Side>(first: HalfEdge<'_, I, S>) -> Self {
        let (halves, mates) = first.pane().map(|h| (h.h, h.mnext().h)).unzip();
        Self { window: first.window().raw(), halves, mates }
    }
}
