//! Which methods choose among the full trees of a net, and for how long.

use super::budget::{Budget, Watch};
use super::concatenate::{Candidates, Problem};
use super::net::Net;
use super::{bound, bridges, pieces};

/// Nets of up to this many pins are taken whole, with about ten times the steps that they usually need.
pub const SMALL_NET: usize = 120;
const SMALL_NET_STEPS: u64 = 10_000;

/// Up to this many pins, a proof is no quicker for starting from the best of the pieces.
const WARM_START: usize = 400;

/// After its pieces, a net of up to this many pins gets a short try as a whole. Rows of pins fall
/// into small blocks, which that settles.
const MEDIUM_NET: usize = 5000;
const MEDIUM_NET_STEPS: u64 = 400;

#[derive(Clone, Copy)]
pub struct Chooser<'a> {
    pub is_exact: bool,
    pub wants_bound: bool,
    pub watch: Watch<'a>,
    /// Is told the best length and the lower bound.
    pub report: &'a dyn Fn(f64, f64),
}

#[derive(Clone, Debug, Default)]
pub struct Chosen {
    pub trees: Vec<u32>,
    /// The length of the whole, if that is proved the least.
    pub lower_bound: f64,
}

impl Chooser<'_> {
    /// Bounds hold only if the `trees` are complete. `start` is an earlier choice among them.
    pub fn choose(
        self,
        net: &Net,
        trees: &Candidates,
        are_complete: bool,
        start: Option<Vec<u32>>,
    ) -> Chosen {
        let (size, valid) = (net.pins.len(), |bound: f64| if are_complete { bound } else { 0.0 });
        let mut chosen = Chosen::default();
        let mut is_worth_a_try = size <= MEDIUM_NET;
        let is_sure_to_finish = self.is_exact && !self.watch.can_stop();
        if size > if is_sure_to_finish { WARM_START } else { SMALL_NET } && start.is_none() {
            let (kept, mut few) = (bridges::thinned(net, trees), Candidates::default());
            for (pins, length) in kept.iter().map(|&tree| trees.get(tree)) {
                few.push(pins.iter().copied(), length);
            }
            let taken = pieces::solve(net, &few, self.watch, |length| (self.report)(length, 0.0));
            chosen.trees = taken.into_iter().map(|tree| kept[tree as usize]).collect();
            // Many bridges tie all pins into one block, in which every step is long.
            is_worth_a_try &= trees.len() - few.len() < size / 8;
        }
        chosen.trees.extend(start.into_iter().flatten());
        if self.wants_bound && are_complete && size > SMALL_NET {
            chosen.lower_bound = bound::by_parts(net, trees, self.watch);
        }
        let steps = match size {
            _ if self.is_exact => Budget::UNLIMITED,
            ..=SMALL_NET => SMALL_NET_STEPS,
            _ if is_worth_a_try => MEDIUM_NET_STEPS,
            _ => return chosen,
        };
        let (problem, known) = (Problem { size, links: &net.links, trees }, chosen.lower_bound);
        let mut report = |length, bound| (self.report)(length, valid(bound).max(known));
        let solution =
            problem.solve(&chosen.trees, &mut Budget::new(self.watch, steps), &mut report);
        let bound = if solution.is_proved { solution.length } else { solution.lower_bound };
        Chosen { trees: solution.trees, lower_bound: valid(bound).max(known) }
    }
}
