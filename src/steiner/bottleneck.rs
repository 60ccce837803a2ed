//! The longest link on the spanning tree's path between two pins, in constant time.
//!
//! Kruskal's algorithm can keep each component as a list, and join two by laying them end to end
//! with the link's length as the gap between. The longest link between two pins is then the widest
//! gap between them in the final list, which a sparse table looks up.

use super::net::Link;
use crate::sets::DisjointSets;

#[derive(Debug)]
pub struct Bottleneck {
    places: Vec<u32>,
    /// Level k, from `k × count` on: the widest of the 2^k gaps from each place.
    widest: Vec<f64>,
}

impl Bottleneck {
    /// `links` come shortest first, and connect all `count` pins.
    /// Returns the pins in the order of the list, each with the gap after it.
    pub fn line(
        count: usize,
        links: impl IntoIterator<Item = Link>,
    ) -> impl Iterator<Item = (u32, f64)> {
        // The first and last pin of each component, and for each pin the next and the gap to it.
        let mut lists: Vec<([u32; 2], u32, f64)> =
            (0..count as u32).map(|pin| ([pin; 2], pin, 0.0)).collect();
        let mut joined = DisjointSets::new(count);
        for Link { ends, length } in links {
            let [[first, last], [next, end]] = ends.map(|pin| lists[joined.find(pin) as usize].0);
            if joined.unite(ends[0], ends[1]) {
                lists[last as usize].1 = next;
                lists[last as usize].2 = length;
                lists[joined.find(first) as usize].0 = [first, end];
            }
        }
        let mut next = lists.first().map_or(0, |_| lists[joined.find(0) as usize].0[0]);
        (0..count).map(move |_| {
            let (_, after, gap) = lists[next as usize];
            (std::mem::replace(&mut next, after), gap)
        })
    }

    pub fn new(count: usize, links: impl IntoIterator<Item = Link>) -> Self {
        let levels = count.max(1).ilog2() as usize + 1;
        let (mut places, mut widest) = (vec![0; count], Vec::with_capacity(levels * count));
        for (place, (pin, gap)) in (0..).zip(Self::line(count, links)) {
            places[pin as usize] = place;
            widest.push(gap);
        }
        for level in 1..levels {
            let below = (level - 1) * count;
            for place in 0..count {
                widest.push(
                    widest[below + place]
                        .max(widest[below + (place + (1 << (level - 1))).min(count - 1)]),
                );
            }
        }
        Self { places, widest }
    }

    /// Where a pin is in the list. Neighbours there make a spanning tree by the bottlenecks, for any set of pins.
    pub fn place(&self, pin: u32) -> u32 {
        self.places[pin as usize]
    }

    /// For two different pins.
    #[inline]
    pub fn between(&self, a: u32, b: u32) -> f64 {
        let (a, b) = (self.places[a as usize], self.places[b as usize]);
        let (low, high) = (a.min(b) as usize, a.max(b) as usize);
        let level = (high - low).ilog2() as usize;
        let row = &self.widest[level * self.places.len()..];
        let (first, second) = (row[low], row[high - (1 << level)]);
        if first > second { first } else { second }
    }

    /// The place of the first widest gap between two places, and its width.
    pub fn widest_gap(&self, low: u32, high: u32) -> (usize, f64) {
        let widest =
            |level: u32, place: usize| self.widest[level as usize * self.places.len() + place];
        let (low, high, top) = (low as usize, high as usize, (high - low).ilog2());
        let width = widest(top, low).max(widest(top, high - (1 << top)));
        let mut place = low;
        for level in (0..=top).rev() {
            if widest(level, place) < width {
                place += 1 << level;
            }
        }
        (place, width)
    }

    /// How much of the spanning tree can go once `pins` are joined otherwise.
    pub fn saved_by(&self, pins: &[u32]) -> f64 {
        let nearest = |i: usize| {
            pins[..i]
                .iter()
                .map(|&other| self.between(pins[i], other))
                .fold(f64::INFINITY, f64::min)
        };
        (1..pins.len()).map(nearest).sum()
    }
}
