//! Which back arcs must be on the same side, and which on opposite ones.
//!
//! Where the tree forks, the arcs that return from one branch, to above the lowest return of the other, must all be on
//! one side. Those of the other branch that do the same must be opposite.
//!
//! ```text
//!    ╭─╭──●     ●──╮─╮
//!    │ │   ╲   ╱   │ │
//!    │ │    fork   │ │
//!    │ ╰────▶ │    │ │      a
//!    │        │ ◀──╯ │      b: it must be opposite to a
//!    ╰──────▶ │ ◀────╯      the lowest of each, which are free
//!            root
//! ```

use super::{Arc, NONE, Palm};

/// The graph is not planar.
#[derive(Clone, Copy, Debug)]
pub struct Contradiction;

/// Back arcs that must be on one side. Each refers to the next, from the highest to the lowest.
#[derive(Clone, Copy, Debug)]
struct Interval {
    low: u32,
    high: u32,
}

impl Interval {
    const EMPTY: Self = Self { low: NONE, high: NONE };

    fn is_empty(self) -> bool {
        self.low == NONE
    }
}

/// Two intervals that must be on opposite sides, in a stack of those that return ever lower.
#[derive(Clone, Copy, Debug)]
struct Pair {
    left_right: [Interval; 2],
    below: u32,
}

/// The back arcs that leave a subtree.
#[derive(Clone, Copy, Debug)]
pub struct Returns {
    /// The two lowest heights that they reach, or else the subtree's own.
    pub low: u32,
    pub next_low: u32,
    /// An arc that reaches the lowest. It is alone in the bottom pair.
    lowest: u32,
    /// The top of their stack.
    pairs: u32,
    /// How low the node's latest arc returns. No earlier one has its lowest return above that.
    last_low: u32,
}

impl Returns {
    pub fn none(height: u32) -> Self {
        Self { low: height, next_low: height, lowest: NONE, pairs: NONE, last_low: height }
    }

    fn note_heights(&mut self, low: u32, next_low: u32) {
        self.next_low = self.next_low.min(if low == self.low { next_low } else { low });
    }
}

/// The fork at a node has tied the sides of two back arcs to each other.
#[derive(Clone, Copy, Debug)]
pub struct Reason {
    pub arcs: [u32; 2],
    pub node: u32,
}

#[derive(Debug)]
pub struct Sides {
    pub palm: Palm,
    pairs: Vec<Pair>,
    /// The top of the stack of unused pairs.
    spare: u32,
    reasons: Option<Vec<Reason>>,
}

impl Sides {
    pub fn new(vertices: usize, edges: usize) -> Self {
        let mut starts = Vec::with_capacity(vertices + 1);
        starts.push(0);
        // No more are planar, so the test fails before long.
        let arcs = Vec::with_capacity(edges.min(3 * vertices));
        let palm = Palm { arcs, starts, roots: Vec::new() };
        Self { palm, pairs: Vec::new(), spare: NONE, reasons: None }
    }

    pub fn keep_reasons(&mut self) {
        self.reasons = Some(Vec::with_capacity(self.palm.arcs.capacity()));
    }

    /// Each ties arcs that were not tied before, so they make a forest, until a contradiction closes a cycle.
    pub fn reasons(&self) -> &[Reason] {
        self.reasons.as_deref().unwrap_or_default()
    }

    #[inline(always)]
    fn note(&mut self, arcs: [u32; 2]) {
        if let Some(reasons) = &mut self.reasons {
            reasons.push(Reason { arcs, node: self.palm.node_count() });
        }
    }

    /// Each of two intervals returns above a height that the other's branch reaches. Its lowest arc stands for it if
    /// that does so too: the longer the arcs, the fewer it takes to close a cycle.
    #[inline(always)]
    fn note_crossing(&mut self, intervals: [(Interval, u32); 2]) {
        if self.reasons.is_some() {
            let arc = |(it, height): (Interval, u32)| {
                if self.low(it.low) > height { it.low } else { it.high }
            };
            self.note(intervals.map(arc));
        }
    }

    /// The arcs that were added since the last call are those of one node. Returns its number.
    pub fn finish_node(&mut self) -> u32 {
        self.palm.starts.push(self.palm.arcs.len() as u32);
        self.palm.node_count() - 1
    }

    #[cold]
    fn give_up(&mut self) -> Contradiction {
        self.finish_node();
        Contradiction
    }

    #[inline(always)]
    fn low(&self, back_arc: u32) -> u32 {
        self.palm.arcs[back_arc as usize].target
    }

    #[inline(always)]
    fn top(&self, returns: &Returns) -> Option<[Interval; 2]> {
        self.pairs.get(returns.pairs as usize).map(|pair| pair.left_right)
    }

    #[inline(always)]
    fn push(&mut self, returns: &mut Returns, left_right: [Interval; 2]) {
        let pair = Pair { left_right, below: returns.pairs };
        if let Some(spare) = self.pairs.get_mut(self.spare as usize) {
            returns.pairs = std::mem::replace(&mut self.spare, spare.below);
            *spare = pair;
        } else {
            returns.pairs = self.pairs.len() as u32;
            self.pairs.push(pair);
        }
    }

    #[inline(always)]
    fn pop(&mut self, returns: &mut Returns) {
        let top = returns.pairs;
        returns.pairs = std::mem::replace(&mut self.pairs[top as usize].below, self.spare);
        self.spare = top;
    }

    /// Puts `lower` under `interval`.
    #[inline(always)]
    fn extend(&mut self, interval: &mut Interval, lower: Interval) {
        if lower.is_empty() {
            return;
        }
        if interval.is_empty() {
            interval.high = lower.high;
        } else {
            self.palm.arcs[interval.low as usize].reference = lower.high;
        }
        interval.low = lower.low;
    }

    /// Adds the next arc of a node, whose earlier ones have `all` these returns.
    #[inline(always)]
    pub fn add_back_arc(
        &mut self,
        dart: u32,
        low: u32,
        all: &mut Returns,
    ) -> Result<(), Contradiction> {
        let arc = self.palm.arcs.len() as u32;
        let alone = Interval { low: arc, high: arc };
        // One that returns as low as any can follow the lowest, and constrains nothing that that does not.
        let reference = if low == all.low { all.lowest } else { NONE };
        self.palm.arcs.push(Arc {
            dart,
            target: low,
            reference,
            flipped: false,
            is_in_tree: false,
        });
        if all.lowest == NONE {
            all.low = low;
            all.last_low = low;
            all.lowest = arc;
            self.push(all, [Interval::EMPTY, alone]);
        } else if low > all.low {
            all.note_heights(low, low);
            self.oppose(alone, low, all)?;
        }
        Ok(())
    }

    /// The same for a tree arc from a node at `height`, with its `own` returns.
    #[inline(always)]
    pub fn add_tree_arc(
        &mut self,
        arc: Arc,
        mut own: Returns,
        height: u32,
        all: &mut Returns,
    ) -> Result<(), Contradiction> {
        self.palm.arcs.push(arc);
        if own.low >= height {
            return Ok(());
        }
        if all.lowest == NONE {
            *all = Returns { last_low: own.low, ..own };
            return Ok(());
        }
        all.note_heights(own.low, own.next_low);
        // An earlier arc returns at least as low, so all that return higher than that go on one side.
        let (mut right, first_reason) = (Interval::EMPTY, self.reasons().len());
        while let Some([first, second]) = self.top(&own) {
            self.pop(&mut own);
            if !first.is_empty() && !second.is_empty() {
                self.note([first.low, second.low]);
                return Err(self.give_up());
            }
            let only = if first.is_empty() { second } else { first };
            if self.low(only.low) == all.low {
                self.palm.arcs[only.low as usize].reference = all.lowest;
                continue;
            }
            if !right.is_empty() {
                self.note([right.low, only.low]);
            }
            self.extend(&mut right, only);
        }
        if let Some(reasons) = &mut self.reasons {
            // Tied to the lowest rather than in a row, those in between stay out of a cycle.
            for reason in &mut reasons[first_reason..] {
                reason.arcs[1] = right.low;
            }
        }
        if right.is_empty() { Ok(()) } else { self.oppose(right, own.low, all) }
    }

    /// Makes a pair of the returns of a new arc, which reach down to `low`, and the earlier ones that return above that.
    #[inline(always)]
    fn oppose(
        &mut self,
        mut right: Interval,
        low: u32,
        all: &mut Returns,
    ) -> Result<(), Contradiction> {
        let (mut left, last_low) = (Interval::EMPTY, std::mem::replace(&mut all.last_low, low));
        let new = right;
        while let Some([first, second]) = self.top(all) {
            let is_above = |side: Interval| !side.is_empty() && self.low(side.high) > low;
            let [crossing, other] = match [is_above(first), is_above(second)] {
                [false, false] => break,
                [true, false] => [first, second],
                [false, true] => [second, first],
                [true, true] => {
                    self.note_crossing([(first, low), (new, last_low)]);
                    self.note_crossing([(second, low), (new, last_low)]);
                    return Err(self.give_up());
                }
            };
            self.pop(all);
            self.note_crossing([(crossing, low), (new, last_low)]);
            self.extend(&mut right, other);
            self.extend(&mut left, crossing);
        }
        self.push(all, [left, right]);
        Ok(())
    }

    /// When the search goes back to a `height`, the arcs that return there constrain nothing more. Returns the
    /// highest that is left, whose side the tree arc takes.
    #[inline(always)]
    pub fn drop_arcs_into(&mut self, height: u32, all: &mut Returns) -> u32 {
        while let Some(pair) = self.top(all)
            && pair.iter().all(|side| side.is_empty() || self.low(side.low) == height)
        {
            self.pop(all);
            if let Some(left) = self.palm.arcs.get_mut(pair[0].low as usize) {
                left.flipped = true;
            }
        }
        let Some(mut pair) = self.top(all) else { return NONE };
        for side in 0..2 {
            while let Some(high) = self.palm.arcs.get(pair[side].high as usize)
                && high.target == height
            {
                pair[side].high = high.reference;
            }
            if pair[side].high == NONE && !pair[side].is_empty() {
                let low = &mut self.palm.arcs[pair[side].low as usize];
                low.reference = pair[1 - side].low;
                low.flipped = true;
                pair[side] = Interval::EMPTY;
            }
        }
        self.pairs[all.pairs as usize].left_right = pair;
        let [left, right] = pair.map(|side| side.high);
        if left != NONE && (right == NONE || self.low(left) > self.low(right)) {
            left
        } else {
            right
        }
    }
}
