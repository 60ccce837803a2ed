//! The nearest pin in each octant of every pin (Guibas and Stolfi, 1983).
//!
//! A rectilinear minimum spanning tree needs no other links. One sweep with a Fenwick tree finds
//! them for one octant.

use std::hint::select_unpredictable;

use rayon::prelude::*;

use super::net::{Link, Net, distance, lesser};
use crate::geometry::Point;

/// Up to this many pins, looking at all pairs is quicker than eight sweeps.
const FEW_PINS: usize = 200;

const NOBODY: u32 = u32::MAX;

/// Links that hold a minimum spanning tree. Also sets the reach of every pin.
pub fn candidates(net: &mut Net) -> Vec<Link> {
    let n = net.pins.len();
    if n <= FEW_PINS {
        for a in 0..n {
            for b in 0..a {
                net.limit_reach(a, b);
            }
        }
        return prim(&net.pins);
    }
    let octants: Vec<Vec<u32>> =
        (0..8).into_par_iter().map(|octant| nearest(&net.pins, octant)).collect();
    // Neighbours in x keep the links connected, whatever rounding does to the octants.
    let mut links: Vec<Link> = (1..n as u32).map(|pin| net.link(pin - 1, pin)).collect();
    for (octant, nearest) in octants.iter().enumerate() {
        for (a, &b) in (0..).zip(nearest).filter(|(_, b)| **b != NOBODY) {
            net.limit_reach(a as usize, b as usize);
            // The opposite octants give every needed link from its other end.
            if octant < 4 {
                links.push(net.link(a, b));
            }
        }
    }
    links
}

/// The spanning tree, by looking at all pairs. Each link leads from pin 0, or from the end of an earlier one.
pub fn prim(pins: &[Point]) -> Vec<Link> {
    // The pins that are not joined yet stand at the end, each with its shortest link.
    let mut links: Vec<Link> =
        (1..pins.len() as u32).map(|pin| Link { ends: [0, pin], length: f64::INFINITY }).collect();
    let mut joined = 0;
    for done in 0..links.len() {
        let (from, waiting) = (pins[joined as usize], &mut links[done..]);
        let (mut shortest, mut least) = (0, f64::INFINITY);
        for (place, link) in waiting.iter_mut().enumerate() {
            let length = distance(from, pins[link.ends[1] as usize]);
            link.ends[0] = select_unpredictable(length < link.length, joined, link.ends[0]);
            link.length = lesser(length, link.length);
            shortest = select_unpredictable(link.length < least, place, shortest);
            least = lesser(link.length, least);
        }
        joined = waiting[shortest].ends[1];
        waiting.swap(0, shortest);
    }
    links
}

/// For each pin, the nearest with 0 ≤ Δu ≤ Δv, where `octant` says how u and v lie.
fn nearest(pins: &[Point], octant: usize) -> Vec<u32> {
    let sign = |bit: usize| if octant >> bit & 1 == 0 { 1.0 } else { -1.0 };
    let turned = |pin: &Point| {
        let (x, y) = ((pin.x - pins[0].x) * sign(2), (pin.y - pins[0].y) * sign(1));
        if octant & 1 == 0 { [x, y] } else { [y, x] }
    };
    // Descending, so that a pin comes after all that are in its octant. Adding 0 turns -0 into 0.
    let mut order: Vec<([f64; 2], u32, u32)> =
        (0..).zip(pins).map(|(i, pin)| (turned(pin).map(|c| c + 0.0), i, 0)).collect();
    let slant = |[u, v]: [f64; 2]| v - u + 0.0;
    order
        .sort_unstable_by(|a, b| slant(b.0).total_cmp(&slant(a.0)).then(b.0[0].total_cmp(&a.0[0])));
    for (rank, entry) in (1..).zip(&mut order) {
        entry.2 = rank;
    }
    order.sort_unstable_by(|a, b| b.0[0].total_cmp(&a.0[0]).then(a.2.cmp(&b.2)));

    let (mut tree, mut nearest) =
        (vec![(f64::INFINITY, NOBODY); pins.len() + 1], vec![NOBODY; pins.len()]);
    for ([u, v], pin, rank) in order {
        let (mut best, mut node) = ((f64::INFINITY, NOBODY), rank as usize);
        while node > 0 {
            best = if tree[node].0 < best.0 { tree[node] } else { best };
            node &= node - 1;
        }
        nearest[pin as usize] = best.1;
        node = rank as usize;
        while node < tree.len() && u + v < tree[node].0 {
            tree[node] = (u + v, pin);
            node += node & node.wrapping_neg();
        }
    }
    nearest
}
