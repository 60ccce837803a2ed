//! A naive map: two permutations and two labellings, with operators written from their
//! definitions. It shares no method with the kernel; Euler operators edit a rotation and the
//! mates directly, and never splice.

use std::collections::{BTreeMap, BTreeSet};

use panework::topology::{HalfEdge, HalfEdgeId, Map, Side, Variant};

type H = HalfEdgeId;
type Permutation = BTreeMap<H, H>;

pub const O: usize = 0;
pub const P: usize = 1;

/// A vertex or a window. The model cannot know what id the kernel will give a new one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Known(String),
    New,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    pub next: [Permutation; 2],
    pub class: [BTreeMap<H, Class>; 2],
}

impl Model {
    pub fn of<I: Variant, S: Side>(map: &Map<I, S>) -> Self {
        fn column<I: Variant, S: Side>(map: &Map<I, S>) -> (Permutation, BTreeMap<H, Class>) {
            let class = |h: HalfEdge<'_, I, S>| Class::Known(h.vertex().to_string());
            map.half_edges().map(|h| ((h.id(), h.onext().id()), (h.id(), class(h)))).unzip()
        }
        let (origins, panes) = (column(map), column(map.dual()));
        Self { next: [origins.0, panes.0], class: [origins.1, panes.1] }
    }

    pub fn dual(mut self) -> Self {
        self.next.reverse();
        self.class.reverse();
        self
    }

    pub fn prev(&self, side: usize, h: H) -> H {
        *self.next[side].iter().find(|(_, next)| **next == h).unwrap().0
    }

    pub fn mate(&self, h: H) -> H {
        self.prev(P, self.next[O][&h])
    }

    pub fn cycle(&self, side: usize, h: H) -> Vec<H> {
        std::iter::successors(Some(h), |x| Some(self.next[side][x]).filter(|&y| y != h)).collect()
    }

    pub fn members(&self, side: usize, h: H) -> BTreeSet<H> {
        self.class[side].keys().copied().filter(|&x| self.same(side, x, h)).collect()
    }

    pub fn same(&self, side: usize, a: H, b: H) -> bool {
        self.class[side][&a] == self.class[side][&b]
    }

    pub fn is_isolated(&self, h: H) -> bool {
        self.next.iter().all(|next| next[&h] == h)
    }

    pub fn is_graph(&self) -> bool {
        self.next[O]
            .keys()
            .all(|&h| self.is_isolated(h) || (self.mate(h) != h && self.mate(self.mate(h)) == h))
    }

    pub fn add(&mut self, h: H, classes: [Class; 2]) {
        for (side, class) in classes.into_iter().enumerate() {
            self.next[side].insert(h, h);
            self.class[side].insert(h, class);
        }
    }

    pub fn forget(&mut self, h: H) {
        for side in [O, P] {
            self.next[side].remove(&h);
            self.class[side].remove(&h);
        }
    }

    /// The paper's words: write the cycles from `a` and from `b`, and join them, or part them.
    pub fn splice(&mut self, side: usize, a: H, b: H) {
        let from_a = self.cycle(side, a);
        let cycles = match from_a.iter().position(|&x| x == b) {
            Some(place) => vec![from_a[..place].to_vec(), from_a[place..].to_vec()],
            None => vec![[from_a, self.cycle(side, b)].concat()],
        };
        for cycle in cycles {
            self.next[side]
                .extend(cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)));
        }
    }

    pub fn merge(&mut self, side: usize, kept: H, gone: H) {
        let class = self.class[side][&kept].clone();
        let members = self.members(side, gone);
        self.class[side].extend(members.into_iter().map(|h| (h, class.clone())));
    }

    pub fn relabel(&mut self, side: usize, h: H, class: Class) {
        let cycle = self.cycle(side, h);
        self.class[side].extend(cycle.into_iter().map(|x| (x, class.clone())));
    }

    fn mates(&self) -> Permutation {
        self.next[O].keys().map(|&h| (h, self.mate(h))).collect()
    }

    /// P = Oτ.
    fn derive_panes(&mut self, mates: &Permutation) {
        self.next[P] = self.next[O].keys().map(|&h| (h, self.next[O][&mates[&h]])).collect();
    }

    /// Puts `h` in the rotation before `corner`, and in its vertex.
    fn turn_in(&mut self, h: H, corner: H) {
        let before = self.prev(O, corner);
        self.next[O].extend([(before, h), (h, corner)]);
        self.class[O].insert(h, self.class[O][&corner].clone());
    }

    fn turn_out(&mut self, h: H) {
        let before = self.prev(O, h);
        self.next[O].insert(before, self.next[O][&h]);
        self.next[O].remove(&h);
    }

    fn copy_window(&mut self, h: H, from: H) {
        self.class[P].insert(h, self.class[P][&from].clone());
    }

    pub fn insert_edge(&mut self, a: H, b: H, [h, m]: [H; 2]) {
        let (mut mates, cuts) = (self.mates(), self.cycle(P, a).contains(&b));
        let lone: BTreeSet<H> = [a, b].into_iter().filter(|&x| self.is_isolated(x)).collect();
        mates.extend([(h, m), (m, h)]);
        for (half, corner) in [(m, b), (h, a)] {
            self.turn_in(half, corner);
            self.copy_window(half, corner);
        }
        for x in lone {
            self.turn_out(x);
            self.forget(x);
        }
        self.derive_panes(&mates);
        if cuts {
            self.relabel(P, h, Class::New);
        }
    }

    /// `fresh` gives the half-edges of ends that are left isolated.
    pub fn delete_edge(&mut self, h: H, fresh: &[H]) {
        let (mut mates, m, mut fresh) = (self.mates(), self.mate(h), fresh.iter());
        self.merge(P, m, h);
        for end in [h, m] {
            if self.next[O][&end] == end {
                let lone = *fresh.next().unwrap();
                self.turn_in(lone, end);
                self.copy_window(lone, end);
                mates.insert(lone, lone);
            }
            self.turn_out(end);
            self.forget(end);
        }
        self.derive_panes(&mates);
    }

    pub fn split_edge(&mut self, h: H, [onward, back]: [H; 2]) {
        let (mut mates, m) = (self.mates(), self.mate(h));
        mates.extend([(onward, back), (back, onward)]);
        self.turn_in(back, m);
        self.turn_out(m);
        self.next[O].extend([(m, onward), (onward, m)]);
        self.relabel(O, m, Class::New);
        self.copy_window(onward, h);
        self.copy_window(back, m);
        self.derive_panes(&mates);
    }

    pub fn can_flip(&self, h: H) -> bool {
        let ends = [h, self.mate(h)];
        ends.iter().all(|&end| {
            let one = self.next[P][&end];
            !ends.contains(&one) && !ends.contains(&self.next[P][&one])
        })
    }

    pub fn flip_edge(&mut self, h: H) {
        let (mates, m) = (self.mates(), self.mate(h));
        let moves = [(h, m), (m, h)].map(|(half, other)| (half, self.next[P][&other]));
        for (half, passed) in moves {
            self.turn_out(half);
            self.turn_in(half, self.next[P][&passed]);
            self.copy_window(passed, half);
        }
        self.derive_panes(&mates);
    }

    /// Guibas and Stolfi's words: exchange `onext(a)` and `onext(b)`.
    pub fn exchange(&mut self, a: H, b: H) {
        if a == b {
            return;
        }
        let (mates, x, y) = (self.mates(), self.next[O][&a], self.next[O][&b]);
        let [parts_origin, parts_pane] = [O, P].map(|side| self.cycle(side, x).contains(&y));
        self.merge(O, x, y);
        self.merge(P, x, y);
        self.next[O].extend([(a, y), (b, x)]);
        self.derive_panes(&mates);
        if parts_origin {
            self.relabel(O, b, Class::New);
        } else if parts_pane {
            self.relabel(P, mates[&b], Class::New);
        }
    }
}
