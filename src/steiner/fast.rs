//! Quick trees for nets that are too large for the tables.
//!
//! The tree is kept with every pin as a leaf, and three wires at every junction. Any seven junctions that hang together
//! then have nine neighbours, and the tables give the best way to join those. Such *windows* are solved all over the
//! tree, until none gains.
//!
//! ```text
//!   a     b     c        a ──┐   ┌── c
//!   │     │     │   ⟶        ○───○
//!   └─────○──○──┘        b ──┘   └── d
//!            d
//! ```

use std::hint::select_unpredictable;

use super::branches::{Branches, parents_of, top_down};
use super::net::{Link, Net, distance, nearest_between, plain_bound, total};
use super::octants::prim;
use super::tables::{self, MOST_JUNCTIONS, MOST_NODES, MOST_PINS};
use crate::geometry::{GeometryError, Point};

/// Up to this many pins, the spanning tree is quicker found by looking at all pairs.
const FEW_PINS: usize = 300;

/// A pin is first joined to the nearest of so many wires round its neighbour in the spanning tree. It is odd.
const WIRES_TRIED: usize = 5;

/// Gains below this share of a window's length may be rounding.
const LEAST_GAIN: f64 = 1e-12;

/// Windows for each pin, at most. Less than one is usual.
const MOST_WINDOWS: usize = 16;

/// The pins, and then the junctions.
struct Forks {
    points: Vec<Point>,
    /// A pin has only the first.
    neighbours: Vec<[u32; 3]>,
    pin_count: usize,
}

/// A wire that leaves a window.
#[derive(Clone, Copy, Debug, Default)]
struct Exit {
    inner: u32,
    outer: u32,
}

/// Seven junctions that hang together, from the middle out.
#[derive(Debug, Default)]
struct Window {
    junctions: [u32; MOST_JUNCTIONS],
    exits: [Exit; MOST_PINS],
    /// For each exit, how far its junction is from the middle.
    remoteness: [f64; MOST_PINS],
    /// Of all its wires.
    length: f64,
}

pub fn solve(pins: &[Point]) -> Result<Branches, GeometryError> {
    if pins.len() <= MOST_PINS {
        return Ok(Branches::from_tables(pins));
    }
    if pins.len() <= FEW_PINS {
        let links = prim(pins);
        if links.iter().all(|link| link.length > 0.0) {
            return Ok(of_distinct(pins, &links));
        }
    }
    // Equal pins would take the room of others in a window.
    let net = Net::new(pins.to_vec())?;
    let tree = if net.pins.len() <= MOST_PINS {
        Branches::from_tables(&net.pins)
    } else {
        let parents = parents_of(net.pins.len(), net.links.iter().map(|link| link.ends));
        let order = top_down(parents.len(), |pin| parents[pin] as usize);
        let links = order[1..].iter().map(|&pin| net.link(parents[pin as usize], pin));
        of_distinct(&net.pins, &Vec::from_iter(links))
    };
    Ok(tree.for_pins(pins, pins.iter().map(|&pin| net.place_of(pin))))
}

/// `links` are those of the spanning tree, each from a pin that is joined already.
fn of_distinct(pins: &[Point], links: &[Link]) -> Branches {
    let mut points = Vec::with_capacity(2 * pins.len());
    points.extend_from_slice(pins);
    let mut forks =
        Forks { points, neighbours: vec![[0; 3]; 2 * pins.len()], pin_count: pins.len() };
    forks.grow(links);
    forks.improve();
    let tree = Branches::of_parents(&forks.points, &forks.parents(), pins.len());
    tree.bounded_by(plain_bound(pins, total(links.iter().copied())))
}

impl Forks {
    fn point(&self, node: u32) -> Point {
        self.points[node as usize]
    }

    fn is_pin(&self, node: u32) -> bool {
        (node as usize) < self.pin_count
    }

    /// The two other neighbours of a junction.
    fn onward(&self, from: u32, junction: u32) -> [u32; 2] {
        let [a, b, c] = self.neighbours[junction as usize];
        [a, b].map(|own| select_unpredictable(own == from, c, own))
    }

    /// As the tree hangs from the first pin.
    fn parents(&self) -> Vec<u32> {
        let (mut parents, top) = (vec![0; self.points.len()], self.neighbours[0][0]);
        // The junctions, breadth first. A pin is written too, and then written over.
        let (mut order, mut count) = (vec![top; self.pin_count], 1);
        for next in 0..self.pin_count - 2 {
            let junction = order[next];
            for child in self.onward(parents[junction as usize], junction) {
                parents[child as usize] = junction;
                order[count] = child;
                count += usize::from(!self.is_pin(child));
            }
        }
        parents
    }

    fn redirect(&mut self, node: u32, from: u32, to: u32) {
        let own = &mut self.neighbours[node as usize];
        own[select_unpredictable(own[0] == from, 0, select_unpredictable(own[1] == from, 1, 2))] =
            to;
    }

    /// Joins each pin in turn to the nearest point of a wire.
    fn grow(&mut self, links: &[Link]) {
        let [first, second] = links[0].ends;
        self.neighbours[first as usize][0] = second;
        self.neighbours[second as usize][0] = first;
        for &Link { ends: [old, pin], .. } in &links[1..] {
            // Breadth first, from the wire of the pin that it is linked to. Nothing lies beyond a pin, so the
            // wires that are written for one are written over.
            let (mut near, mut count) = ([[old, self.neighbours[old as usize][0]]; WIRES_TRIED], 1);
            for next in 0..WIRES_TRIED - 1 {
                if next == count || count == WIRES_TRIED {
                    break;
                }
                let [from, node] = near[next];
                let [first, second] = self.onward(from, node);
                near[count] = [node, first];
                near[count + 1] = [node, second];
                count += 2 * usize::from(!self.is_pin(node));
            }
            let (at, mut best) = (self.point(pin), (f64::INFINITY, near[0]));
            for &wire in &near[..count] {
                let foot = nearest_between(at, wire.map(|end| self.point(end)));
                let away = distance(at, foot);
                best = select_unpredictable(away < best.0, (away, wire), best);
            }
            let ([a, b], junction) = (best.1, self.points.len() as u32);
            self.points.push(nearest_between(at, [a, b].map(|end| self.point(end))));
            self.neighbours[junction as usize] = [a, b, pin];
            self.redirect(a, b, junction);
            self.redirect(b, a, junction);
            self.neighbours[pin as usize][0] = junction;
        }
    }

    fn improve(&mut self) {
        let mut is_settled = vec![false; self.points.len()];
        let mut waiting = Vec::with_capacity(self.points.len());
        waiting.extend(self.pin_count as u32..self.points.len() as u32);
        let mut allowance = MOST_WINDOWS * self.pin_count;
        while allowance > 0
            && let Some(middle) = waiting.pop()
        {
            if is_settled[middle as usize] {
                continue;
            }
            allowance -= 1;
            let window = self.window(middle);
            let Window { junctions, exits, .. } = &window;
            if self.solve(&window) {
                for junction in exits.iter().map(|exit| exit.outer).filter(|&it| !self.is_pin(it)) {
                    is_settled[junction as usize] = false;
                    waiting.push(junction);
                }
            }
            // Settling only the five in its middle would take a tenth more time, for a twentieth less excess.
            for &junction in junctions {
                is_settled[junction as usize] = true;
            }
        }
    }

    /// The junctions nearest to `middle`.
    fn window(&self, middle: u32) -> Window {
        let (mut window, centre) = (Window::default(), self.point(middle));
        let open = |window: &mut Window, place: usize, exit: Exit| {
            let away = distance(centre, self.point(exit.outer));
            window.exits[place] = exit;
            window.remoteness[place] =
                select_unpredictable(self.is_pin(exit.outer), f64::INFINITY, away);
            window.length += distance(self.point(exit.inner), self.point(exit.outer));
        };
        for (place, outer) in self.neighbours[middle as usize].into_iter().enumerate() {
            open(&mut window, place, Exit { inner: middle, outer });
        }
        window.junctions[0] = middle;
        for count in 1..MOST_JUNCTIONS {
            let (mut place, mut least) = (0, f64::INFINITY);
            for (other, &away) in window.remoteness[..count + 2].iter().enumerate() {
                place = select_unpredictable(away < least, other, place);
                least = select_unpredictable(away < least, away, least);
            }
            let Exit { inner: from, outer: inner } = window.exits[place];
            for (place, outer) in [place, count + 2].into_iter().zip(self.onward(from, inner)) {
                open(&mut window, place, Exit { inner, outer });
            }
            window.junctions[count] = inner;
        }
        window
    }

    /// Returns whether that has gained anything.
    fn solve(&mut self, Window { junctions: window, exits, length, .. }: &Window) -> bool {
        let mut ends = [Point::origin(); MOST_PINS];
        for (end, exit) in ends.iter_mut().zip(exits) {
            *end = self.point(exit.outer);
        }
        let choice = tables::choose(&ends);
        if choice.length >= length * (1.0 - LEAST_GAIN) {
            return false;
        }

        let small = choice.placed();
        let mut names = [0; MOST_NODES];
        names[..MOST_PINS].copy_from_slice(&exits.map(|exit| exit.outer));
        names[MOST_PINS..].copy_from_slice(window);
        let (mut around, mut degrees) = ([[0; 3]; MOST_NODES], [0; MOST_NODES]);
        for child in (0..MOST_NODES).filter(|&it| it != usize::from(small.root)) {
            let parent = usize::from(small.parents[child]);
            for (node, other) in [(child, parent), (parent, child)] {
                around[node][degrees[node]] = names[other];
                degrees[node] += 1;
            }
        }
        for (exit, own) in exits.iter().zip(&around) {
            self.redirect(exit.outer, exit.inner, own[0]);
        }
        for node in MOST_PINS..MOST_NODES {
            self.neighbours[names[node] as usize] = around[node];
            self.points[names[node] as usize] = small.points[node];
        }
        true
    }
}
