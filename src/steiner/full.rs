//! Generating full Steiner trees, after Zachariasen, *Rectilinear Full Steiner Tree Generation* (1999).
//!
//! A full tree is a comb. Its spine starts at the root and runs along an axis; teeth reach pins on
//! alternate sides; and it ends in a corner and a short leg to the tip. One more pin, the spur, may
//! hang on the short leg.
//!
//! ```text
//!           ●                ● tip
//!           │                ├────● spur
//! root ●────┴────┬───────────┘
//!                ●
//! ```
//!
//! Flipping the corner and sliding the spine gives a comb of the same length that runs the other
//! way, so two directions are enough, and both forms must pass the tests. Of the shortest trees,
//! one with the most full trees is sought, so a comb is dropped if parting it costs nothing.
//!
//! Each test is one of these. The *bottleneck* of two pins is the longest link on the spanning tree's path between them.
//!
//! | Test | A comb is of no use if | For then |
//! |---|---|---|
//! | shape | it is not as above | Hwang's theorem gives another that is no longer. |
//! | diamond | a straight wire leaves a pin for more than its [reach](super::net::Reach) | another pin is nearer to both its ends. |
//! | bottleneck | a wire between two of its pins is as long as their bottleneck | some link of that path joins the two parts as well. |
//! | saving | it is as long as the spanning tree of its pins, by bottlenecks | links can replace all of it. |
//! | slide | its spine meets a pin on its way to the flipped form, or a tooth there fails a test | that form is no full tree, or of no use. |

use rayon::prelude::*;
use smallvec::SmallVec;

use super::bottleneck::Bottleneck;
use super::budget::{Budget, Watch};
use super::concatenate::Candidates;
use super::net::Net;
use super::rectangles::{Neighbours, scramble};
use crate::geometry::Point;

/// Enough roots to be worth a task.
const ROOTS_PER_TASK: usize = 256;

/// Reading the clock for each would take a good part of the time.
const ROOTS_PER_LOOK: usize = 32;

/// How much work each pin may take. Ordinary nets stay far below the usual limits; they keep rows of pins, which
/// can have exponentially many combs, from taking long.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    neighbours: usize,
    steps: u64,
}

impl Allowance {
    pub const USUAL: Self = Self { neighbours: 32, steps: 1000 };
    pub const AMPLE: Self = Self { neighbours: 128, steps: 30_000 };
    pub const UNLIMITED: Self = Self { neighbours: usize::MAX, steps: Budget::UNLIMITED };
}

#[derive(Clone, Copy, Debug)]
struct Form {
    axis: u8,
    has_spur: bool,
}

/// Full trees of three pins or more. The pins of each are in order: root, teeth, tip, spur.
#[derive(Debug, Default)]
pub struct FullTrees {
    pub candidates: Candidates,
    forms: Vec<Form>,
    /// Whether every tree that could be of use is here.
    pub complete: bool,
}

impl FullTrees {
    pub fn generate(net: &Net, allowance: Allowance, watch: Watch<'_>) -> Self {
        let (n, bottleneck) =
            (net.pins.len(), Bottleneck::new(net.pins.len(), net.links.iter().copied()));
        let neighbours = Neighbours::new(net, &bottleneck, allowance.neighbours, watch);
        let from_roots = |first: usize| {
            let mut grower = Grower {
                net,
                bottleneck: &bottleneck,
                neighbours: &neighbours,
                tolerance: net.tolerance(),
                axis: 0,
                pins: Vec::with_capacity(16),
                budget: Budget::new(watch, 0),
                found: Self { complete: neighbours.complete, ..Self::default() },
            };
            for root in first..n.min(first + ROOTS_PER_TASK) {
                if root % ROOTS_PER_LOOK == 0 && watch.is_up() {
                    break;
                }
                grower.budget = Budget::new(watch, allowance.steps);
                grower.grow_from(root as u32);
                grower.found.complete &= !grower.budget.is_spent();
            }
            grower.found
        };
        let parts = if n <= ROOTS_PER_TASK {
            vec![from_roots(0)]
        } else {
            (0..n).into_par_iter().step_by(ROOTS_PER_TASK).map(from_roots).collect()
        };
        // There would be no time to choose among them.
        if watch.is_up() { Self::default() } else { Self::shortest_of(&parts) }
    }

    /// The shortest tree for each set of pins, in the order of their roots.
    fn shortest_of(parts: &[Self]) -> Self {
        let key = |pins: &[u32]| {
            pins.iter().fold(0u64, |sum, &pin| sum.wrapping_add(scramble(pin.into())))
        };
        let entries = (0..).zip(parts).flat_map(|(part, trees): (u32, &Self)| {
            (0..)
                .zip(trees.candidates.iter())
                .map(move |(i, (pins, _)): (u32, _)| (key(pins), part, i))
        });
        let tree = |&(_, part, i): &(u64, u32, u32)| parts[part as usize].candidates.get(i);
        let mut entries: Vec<_> = entries.collect();
        entries.sort_unstable_by(|a, b| {
            a.0.cmp(&b.0).then_with(|| tree(a).1.total_cmp(&tree(b).1)).then(a.cmp(b))
        });
        let same_pins =
            |a: &[u32], b: &[u32]| a.len() == b.len() && a.iter().all(|pin| b.contains(pin));
        entries.dedup_by(|a, b| a.0 == b.0 && same_pins(tree(a).0, tree(b).0));
        entries.sort_unstable_by_key(|entry| (entry.1, entry.2));

        let mut all = Self { complete: parts.iter().all(|part| part.complete), ..Self::default() };
        for entry in &entries {
            all.candidates.push(tree(entry).0.iter().copied(), tree(entry).1);
            all.forms.push(parts[entry.1 as usize].forms[entry.2 as usize]);
        }
        all
    }

    /// Passes on the wires of a tree, from junction to junction. Some may have no length.
    pub fn wires(&self, tree: u32, net: &Net, mut wire: impl FnMut(Point, Point)) {
        let Form { axis, has_spur } = self.forms[tree as usize];
        let (pins, point) = (self.candidates.get(tree).0, |pin: &u32| net.pins[*pin as usize]);
        let beside = |along: Point, across: Point| {
            if axis == 0 { Point::new(along.x, across.y) } else { Point::new(across.x, along.y) }
        };
        let (root, comb) = (point(&pins[0]), &pins[1..pins.len() - usize::from(has_spur)]);
        let mut junction = root;
        for (i, pin) in comb.iter().map(point).enumerate() {
            wire(std::mem::replace(&mut junction, beside(pin, root)), junction);
            if has_spur && i + 1 == comb.len() {
                let spur = point(&pins[pins.len() - 1]);
                wire(std::mem::replace(&mut junction, beside(pin, spur)), junction);
                wire(junction, spur);
            }
            wire(junction, pin);
        }
    }
}

/// One value for each pin of the comb so far.
type PerPin = SmallVec<[f64; 12]>;

/// A comb up to its last tooth.
struct Comb {
    length: f64,
    /// The length of the spanning tree of its pins, by their bottlenecks.
    saved: f64,
    /// The longest wire between each pin and the end of the spine.
    longest: PerPin,
    /// By side: how far the spine may slide there before it meets a pin or overstretches a tooth.
    slide: [f64; 2],
    last_side: Option<usize>,
}

/// A pin that a comb may go on to.
#[derive(Clone, Copy)]
struct Next {
    pin: u32,
    /// How much further the spine must go for it.
    step: f64,
    /// How far it is from the spine, and on which side.
    height: f64,
    side: usize,
    /// Its least bottleneck to the comb.
    limit: f64,
    /// The comb's length with that step, and what it saves with this pin.
    spine: f64,
    saved: f64,
    /// Its reach towards the spine.
    longest_tooth: f64,
}

struct Grower<'a> {
    net: &'a Net,
    bottleneck: &'a Bottleneck,
    neighbours: &'a Neighbours,
    tolerance: f64,
    axis: usize,
    pins: Vec<u32>,
    budget: Budget<'a>,
    found: FullTrees,
}

/// The most pins in a comb, which bounds the recursion. A net that needs more is not called proved.
const MOST_PINS: usize = 1000;

impl Grower<'_> {
    fn grow_from(&mut self, root: u32) {
        for axis in 0..2 {
            self.axis = axis;
            self.pins.clear();
            self.pins.push(root);
            let longest = PerPin::from_slice(&[0.0]);
            self.grow(&Comb {
                length: 0.0,
                saved: 0.0,
                longest,
                slide: [f64::INFINITY; 2],
                last_side: None,
            });
        }
    }

    /// How far `pin` is ahead of `from`, how far it is from the spine, and on which side.
    #[inline]
    fn offset(&self, from: u32, pin: u32) -> (f64, f64, usize) {
        let (point, across) = (|pin: u32| self.net.pins[pin as usize], 1 - self.axis);
        let rank = |pin: u32| self.neighbours.ranks[pin as usize][across];
        let side = usize::from(rank(pin) > rank(self.pins[0]));
        (
            point(pin)[self.axis] - point(from)[self.axis],
            (point(pin)[across] - point(self.pins[0])[across]).abs(),
            side,
        )
    }

    /// The least bottleneck from `pin` to the comb, if no wire on the way to any of its pins,
    /// among them one of length `wire`, is as long as the bottleneck to that pin.
    #[inline]
    fn admit(&self, comb: &Comb, pin: u32, wire: f64) -> Option<f64> {
        let mut least = f64::INFINITY;
        for (&other, &longest) in self.pins.iter().zip(&comb.longest).rev() {
            let limit = self.bottleneck.between(pin, other);
            if longest >= limit - self.tolerance || wire >= limit - self.tolerance {
                return None;
            }
            least = least.min(limit);
        }
        Some(least)
    }

    /// Whether a length is the shorter by more than rounding. A tie counts against a comb.
    #[inline]
    fn is_below(&self, length: f64, limit: f64) -> bool {
        length < limit - self.tolerance
    }

    fn grow(&mut self, comb: &Comb) {
        if !self.budget.spend() || self.pins.len() == MOST_PINS {
            self.found.complete = false;
            return;
        }
        let last = self.pins[self.pins.len() - 1];
        for &pin in self.neighbours.ahead(last, self.axis) {
            let Some(next) = self.next(comb, last, pin) else { continue };
            // Diamond and bottleneck, for a wire straight from the spine to the pin.
            let fits = next.height <= next.longest_tooth && self.is_below(next.height, next.limit);
            if fits {
                self.end_with_tip(comb, next);
            }
            self.end_with_spurs(comb, next);
            // Shape: a pin on the spine would part the tree.
            if fits && next.height > self.tolerance {
                let longer = self.with_tooth(comb, next);
                self.pins.push(pin);
                self.grow(&longer);
                self.pins.pop();
            }
        }
    }

    /// `None` if the spine cannot even come level with `pin`, whatever follows.
    #[inline]
    fn next(&self, comb: &Comb, last: u32, pin: u32) -> Option<Next> {
        let (step, height, side) = self.offset(last, pin);
        let may_go_on = match comb.last_side {
            // Shape: teeth alternate.
            Some(last_side) => last_side != side,
            // Shape and diamond, for the wire that leaves the root.
            None => step > self.tolerance && step <= self.net.reach[last as usize][self.axis][1],
        };
        if !may_go_on {
            return None;
        }
        // Bottleneck, for all wires so far.
        let limit = self.admit(comb, pin, step)?;
        let (spine, saved) = (comb.length + step, comb.saved + limit);
        let longest_tooth = self.net.reach[pin as usize][1 - self.axis][1 - side];
        // Saving: whatever comb comes of it has these wires between these pins.
        self.is_below(spine, saved).then_some(Next {
            pin,
            step,
            height,
            side,
            limit,
            spine,
            saved,
            longest_tooth,
        })
    }

    #[inline]
    fn end_with_tip(&mut self, comb: &Comb, next: Next) {
        let Next { pin, step, height, side, .. } = next;
        // Two pins alone are a link.
        let has_tooth = comb.last_side.is_some();
        // Slide, by the tip's height; and diamond, for the step, which in the flipped form leaves the tip.
        let can_flip =
            height < comb.slide[side] && step <= self.net.reach[pin as usize][self.axis][0];
        // Bottleneck: a corner is no junction, so the step and the leg are one wire.
        let is_short = self.is_below(step + height, next.limit);
        let length = next.spine + height;
        if has_tooth && can_flip && is_short && self.is_below(length, next.saved) {
            self.keep(&[pin], length, false);
        }
    }

    /// ```text
    ///            ● pin
    ///      tooth │
    ///            ├──out──● spur
    ///       rise │
    ///   ──step───┘
    /// ```
    #[inline]
    fn end_with_spurs(&mut self, comb: &Comb, next: Next) {
        let Next { pin, step, height, side, .. } = next;
        for &spur in self.neighbours.ahead(pin, self.axis) {
            let (out, rise, spur_side) = self.offset(pin, spur);
            let tooth = height - rise;
            // Shape; and slide, as far as the spur.
            let is_shaped = spur_side == side && tooth > self.tolerance && out > self.tolerance;
            if !is_shaped || rise >= comb.slide[side] {
                continue;
            }
            // Diamond, at the pin and at the spur.
            if tooth > next.longest_tooth || out > self.net.reach[spur as usize][self.axis][0] {
                continue;
            }
            // Bottleneck: from the pin to the comb, from the pin to the spur, and from the spur to the comb.
            let (apart, corner) = (self.bottleneck.between(pin, spur), step + rise);
            if !self.is_below(tooth.max(corner), next.limit)
                || !self.is_below(tooth.max(out), apart)
            {
                continue;
            }
            let Some(limit) = self.admit(comb, spur, out.max(corner)) else { continue };
            // Saving, with the least bottleneck from the spur to any other.
            let length = next.spine + height + out;
            if self.is_below(length, next.saved + limit.min(apart)) {
                self.keep(&[pin, spur], length, true);
            }
        }
    }

    #[inline]
    fn with_tooth(&self, comb: &Comb, next: Next) -> Comb {
        let Next { step, height, side, limit, .. } = next;
        let mut slide = comb.slide;
        // Sliding towards the pin must stop short of it.
        slide[side] = slide[side].min(height - self.tolerance);
        if comb.last_side.is_some() {
            // Sliding away lengthens its tooth, which must still pass the diamond and the bottleneck.
            let room = next.longest_tooth.min(limit) - height;
            slide[1 - side] = slide[1 - side].min(room + self.tolerance);
        } else {
            // In the flipped form the first tooth keeps its length, or else the root gets one.
            let reach = self.net.reach[self.pins[0] as usize][1 - self.axis][side];
            slide[side] = slide[side].min(reach.min(limit - step) + self.tolerance);
        }
        let longest = comb.longest.iter().map(|&wire| wire.max(step)).chain([height]).collect();
        Comb {
            length: next.spine + height,
            saved: next.saved,
            longest,
            slide,
            last_side: Some(side),
        }
    }

    fn keep(&mut self, ending: &[u32], length: f64, has_spur: bool) {
        self.found.candidates.push(self.pins.iter().chain(ending).copied(), length);
        self.found.forms.push(Form { axis: self.axis as u8, has_spur });
    }
}
