//! Trees in which every path from the root is a shortest one.
//!
//! Of all subtrees, the two whose paths can be shared the furthest out are joined first (Rao, Sadayappan, Hwang and
//! Shor, 1992; Córdova and Lee, 1994). That is at most twice as long as need be, and usually a few percent. The sweep goes
//! inwards, and the subtrees that it has passed stand in a ring round the root, in which only neighbours can be next.

use std::collections::{BTreeSet, BinaryHeap};
use std::ops::Bound::{Excluded, Unbounded};

use super::net::{Length, distance, nearest_between};
use crate::geometry::Point;

/// A node's place counter-clockwise round the root: its quadrant, two coordinates, and its number.
type Bearing = (u8, Length, Length, u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Arrival(u32),
    Meeting([u32; 2]),
}

struct Sweep<'a> {
    points: &'a mut Vec<Point>,
    ring: BTreeSet<Bearing>,
    /// By their distance from the root.
    events: BinaryHeap<(Length, Event)>,
}

/// Gives some nodes shortest paths from node 0, through new junctions.
pub fn join(nodes: &[u32], points: &mut Vec<Point>, parents: &mut Vec<u32>) {
    let arrival =
        |&node: &u32| (Length(distance(points[0], points[node as usize])), Event::Arrival(node));
    let events = nodes.iter().map(arrival).collect();
    let mut sweep = Sweep { points, ring: BTreeSet::new(), events };
    while let Some((_, event)) = sweep.events.pop() {
        let node = match event {
            Event::Arrival(node) => node,
            Event::Meeting(pair)
                if pair.iter().all(|&it| sweep.ring.contains(&sweep.bearing(it))) =>
            {
                let junction = parents.len() as u32;
                sweep.points.push(sweep.meeting_point(pair));
                parents.push(0);
                for node in pair {
                    parents[node as usize] = junction;
                    sweep.leave(node);
                }
                junction
            }
            Event::Meeting(_) => continue,
        };
        parents[node as usize] = 0;
        sweep.enter(node);
    }
}

impl Sweep<'_> {
    fn bearing(&self, node: u32) -> Bearing {
        let (Point { coords: at }, root) = (self.points[node as usize], self.points[0]);
        let (quadrant, first, second) = match (at.x >= root.x, at.y >= root.y) {
            (true, true) => (0, -at.x, at.y),
            (false, true) => (1, -at.y, -at.x),
            (false, false) => (2, at.x, -at.y),
            (true, false) => (3, at.y, at.x),
        };
        (quadrant, Length(first + 0.0), Length(second + 0.0), node)
    }

    /// The furthest point that is on shortest paths to both.
    fn meeting_point(&self, pair: [u32; 2]) -> Point {
        nearest_between(self.points[0], pair.map(|node| self.points[node as usize]))
    }

    /// The nodes before and after one that is not in the ring.
    fn beside(&self, node: u32) -> Option<[u32; 2]> {
        let own = self.bearing(node);
        let before = self.ring.range(..own).next_back().or(self.ring.last())?;
        let after = self.ring.range((Excluded(own), Unbounded)).next().or(self.ring.first())?;
        Some([before.3, after.3])
    }

    fn expect(&mut self, pair: [u32; 2]) {
        if pair[0] != pair[1] {
            let reach = distance(self.points[0], self.meeting_point(pair));
            self.events.push((Length(reach), Event::Meeting(pair)));
        }
    }

    fn enter(&mut self, node: u32) {
        for neighbour in self.beside(node).into_iter().flatten() {
            self.expect([node, neighbour]);
        }
        self.ring.insert(self.bearing(node));
    }

    fn leave(&mut self, node: u32) {
        self.ring.remove(&self.bearing(node));
        if let Some(pair) = self.beside(node) {
            self.expect(pair);
        }
    }
}
