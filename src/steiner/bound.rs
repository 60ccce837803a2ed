//! A close lower bound for a large net.
//!
//! What some full trees gain over the spanning tree only falls as others are taken. So if all are dealt out into groups,
//! no choice gains more than the best choices within the groups do together. Groups that are compact lose little by
//! that: only the conflicts between trees at their rims are overlooked.

use super::bottleneck::Bottleneck;
use super::budget::{Budget, Watch};
use super::concatenate::{Candidates, Problem};
use super::net::{Link, Net, spanning, total};
use crate::geometry::{Bounds, Point};
use crate::sets::DisjointSets;

/// The most trees in a group, which is some 200 pins.
const GROUP: usize = 700;

/// A linear program is near its bound long before it is solved.
const STEPS_PER_GROUP: u64 = 3000;

/// A group whose gain is less sure than this is halved.
const DOUBT: f64 = 0.05;

pub fn by_parts(net: &Net, trees: &Candidates, watch: Watch<'_>) -> f64 {
    let middle = |pins: &[u32]| {
        let [min, max] =
            Bounds::extremes(pins.iter().map(|&pin| net.pins[pin as usize])).unwrap_or_default();
        min.lerp(&max, 0.5)
    };
    let mut placed = Vec::from_iter(trees.iter().map(|(pins, _)| middle(pins)).zip(0..));
    let bottleneck = Bottleneck::new(net.pins.len(), net.links.iter().copied());
    total(net.links.iter().copied()) - Parts { net, bottleneck, trees, watch }.gain(&mut placed)
}

struct Parts<'a> {
    net: &'a Net,
    bottleneck: Bottleneck,
    trees: &'a Candidates,
    watch: Watch<'a>,
}

impl Parts<'_> {
    /// No choice among some trees, each given with its middle, gains more.
    fn gain(&self, trees: &mut [(Point, u32)]) -> f64 {
        let Some([min, max]) = Bounds::extremes(trees.iter().map(|tree| tree.0)) else {
            return 0.0;
        };
        let mut whole = f64::INFINITY;
        if trees.len() <= GROUP {
            let [found, most] = self.as_one_group(&Vec::from_iter(trees.iter().map(|tree| tree.1)));
            if most <= found * (1.0 + DOUBT) || trees.len() == 1 || self.watch.is_up() {
                return most;
            }
            whole = most;
        }
        // The cut leaves a whole number of groups on each side.
        let (axis, count) = ((max - min).imax(), trees.len().div_ceil(GROUP).max(2));
        let cut = trees.len() * (count / 2) / count;
        trees.select_nth_unstable_by(cut, |a, b| {
            a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1))
        });
        let (lower, upper) = trees.split_at_mut(cut);
        let (lower, upper) = rayon::join(|| self.gain(lower), || self.gain(upper));
        whole.min(lower + upper)
    }

    /// The greatest gain that was found, and the greatest that there can be.
    fn as_one_group(&self, group: &[u32]) -> [f64; 2] {
        let Self { net, bottleneck, trees: all, watch } = self;
        let mut pins = Vec::from_iter(group.iter().flat_map(|&tree| all.get(tree).0).copied());
        pins.sort_unstable_by_key(|&pin| bottleneck.place(pin));
        pins.dedup();
        let number = |pin: u32| {
            pins.partition_point(|&it| bottleneck.place(it) < bottleneck.place(pin)) as u32
        };

        // Any spanning tree by the bottlenecks will do. One between near pins gives the solver smaller blocks.
        let (mut trees, mut pairs) = (Candidates::default(), Vec::new());
        for (members, length) in group.iter().map(|&tree| all.get(tree)) {
            trees.push(members.iter().copied().map(number), length);
            pairs.extend(members.windows(2).map(|pair| net.link(pair[0], pair[1])));
        }
        pairs.sort_by(|a, b| a.length.total_cmp(&b.length));
        let pairs = pairs
            .iter()
            .map(|link| link.ends)
            .chain(pins.windows(2).map(|pair| [pair[0], pair[1]]));
        let link =
            |[a, b]: [u32; 2]| Link { ends: [a, b].map(number), length: bottleneck.between(a, b) };
        let mut links = Vec::from_iter(pairs.map(link));
        links.sort_by(|a, b| a.length.total_cmp(&b.length));
        let links = Vec::from_iter(spanning(links, &mut DisjointSets::new(pins.len())));

        let problem = Problem { size: pins.len(), links: &links, trees: &trees };
        let solution =
            problem.solve(&[], &mut Budget::new(*watch, STEPS_PER_GROUP), &mut |_, _| ());
        [solution.length, solution.lower_bound].map(|length| total(links.iter().copied()) - length)
    }
}
