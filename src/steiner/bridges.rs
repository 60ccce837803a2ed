//! Thinning out the full trees that bridge one wide gap.
//!
//! Between two far groups of pins, any few from both sides make a full tree that saves the long link between them,
//! and there may be millions. A solution has hardly more than one, and what it takes from the others is small.

use std::collections::HashMap;

use super::bottleneck::Bottleneck;
use super::concatenate::Candidates;
use super::net::Net;

/// How many trees are kept for one gap. Gaps in evenly spread pins have far fewer.
const MOST_BRIDGES: usize = 32;

/// A tree bridges a gap if that link is so many times as long as all others that it saves.
const WIDE: f64 = 4.0;

/// All trees, but of those that bridge one gap only the ones that gain the most.
pub fn thinned(net: &Net, trees: &Candidates) -> Vec<u32> {
    let bottleneck = Bottleneck::new(net.pins.len(), net.links.iter().copied());
    let (mut kept, mut bridges) = (Vec::new(), HashMap::<usize, Vec<(f64, u32)>>::new());
    for (tree, (pins, length)) in (0..).zip(trees.iter()) {
        let places = pins.iter().map(|&pin| bottleneck.place(pin));
        let (gap, width) =
            bottleneck.widest_gap(places.clone().min().unwrap_or(0), places.max().unwrap_or(0));
        let saved = bottleneck.saved_by(pins);
        if width > WIDE * (saved - width) {
            bridges.entry(gap).or_default().push((length - saved, tree));
        } else {
            kept.push(tree);
        }
    }
    for mut rivals in bridges.into_values() {
        rivals.sort_by(|a, b| a.0.total_cmp(&b.0));
        kept.extend(rivals.iter().take(MOST_BRIDGES).map(|rival| rival.1));
    }
    kept.sort_unstable();
    kept
}
