//! Shortest trees for up to nine pins, by tables of the topologies that can be shortest.
//!
//! Which those are depends only on the order of the pins on both axes, and is the same for its turns and mirror
//! images. `examples/steiner_tables.rs` finds them, and writes a file for each number of pins, in little-endian:
//!
//! | Part | Each has |
//! |---|---|
//! | counts | the number of orders and that of topologies, as `u32` |
//! | topologies | eight bytes: one for each junction, with the two nodes below it, and then zeros |
//! | starts | for each order, and after the last, where its list begins, as `u32` |
//! | lists | the number of a topology, as `u16` |
//!
//! Orders are numbered as in a dictionary, and only the first of each eight images has a list.
//!
//! The first nodes are the pins in their order, and the junctions follow. The last of those hangs from pin 0.

use std::hint::select_unpredictable;

use super::net::{greater, lesser};
use crate::geometry::Point;

pub const MOST_PINS: usize = 9;
pub const MOST_JUNCTIONS: usize = MOST_PINS - 2;
pub const MOST_NODES: usize = MOST_PINS + MOST_JUNCTIONS;

/// From four pins up.
static FILES: [&[u8]; 6] = [
    include_bytes!("degree-4.bin"),
    include_bytes!("degree-5.bin"),
    include_bytes!("degree-6.bin"),
    include_bytes!("degree-7.bin"),
    include_bytes!("degree-8.bin"),
    include_bytes!("degree-9.bin"),
];

/// Some pins by their numbers, and after them the numbers of the junctions.
type Order = [u8; MOST_NODES];

const AS_GIVEN: Order = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// As the files have it.
type Topology = [u8; 8];

/// A 1 in each digit of a key.
const ONES: u64 = 0x1_1111_1111;

/// So many topologies are fetched before any is measured, so that their cache misses overlap.
const FETCHED: usize = 16;

/// A tree whose first nodes are the pins, as leaves. The junctions have three wires each, of which some may have no length.
#[derive(Clone, Copy, Debug)]
pub struct Small {
    pub points: [Point; MOST_NODES],
    /// A junction's is a later one, or else the root.
    pub parents: [u8; MOST_NODES],
    /// A pin.
    pub root: u8,
}

/// The best topology for some pins.
#[derive(Clone, Copy, Debug)]
pub struct Choice<'a> {
    pins: &'a [Point],
    order: Order,
    topology: Topology,
    pub length: f64,
}

/// The box in which a node can be without lengthening the wires below it.
#[derive(Clone, Copy, Debug, Default)]
struct Room {
    min: [f64; 2],
    max: [f64; 2],
}

impl Room {
    /// On each axis, what two rooms share, or else the gap between them, which then takes wire (Farris, 1970).
    #[inline(always)]
    fn joined(self, other: Self, wire: &mut [f64; 2]) -> Self {
        let mut room = self;
        for (k, wire) in wire.iter_mut().enumerate() {
            let (from, to) =
                (greater(self.min[k], other.min[k]), lesser(self.max[k], other.max[k]));
            room.min[k] = lesser(from, to);
            room.max[k] = greater(from, to);
            *wire += from - room.min[k];
        }
        room
    }
}

#[inline(always)]
fn below(junction: u8) -> [usize; 2] {
    [junction >> 4, junction & 0xf].map(usize::from)
}

#[inline(always)]
fn rooms_of(pins: &[Point], order: &Order) -> [Room; MOST_NODES] {
    let mut rooms = [Room::default(); MOST_NODES];
    for (room, &pin) in rooms.iter_mut().zip(&order[..pins.len()]) {
        let place = pins[usize::from(pin)].into();
        *room = Room { min: place, max: place };
    }
    rooms
}

/// The length of a topology's best drawing. The rooms of the pins are given, and it sets those of the junctions.
#[inline(always)]
fn measure(junctions: &[u8], rooms: &mut [Room; MOST_NODES]) -> f64 {
    let (mut wire, mut top) = ([0.0; 2], rooms[0]);
    for (node, &junction) in (junctions.len() + 2..MOST_NODES).zip(junctions) {
        let [a, b] = below(junction);
        top = rooms[a].joined(rooms[b], &mut wire);
        rooms[node] = top;
    }
    top.joined(rooms[0], &mut wire);
    wire[0] + wire[1]
}

/// For each pin, how many come before it on either axis. Of two that are level, the earlier comes first.
#[inline(always)]
fn ranks_of(pins: &[Point]) -> [[u64; 2]; MOST_PINS] {
    // Counting has no branch to mispredict, as sorting has.
    let mut ranks = [[0; 2]; MOST_PINS];
    for later in 1..pins.len() {
        for earlier in 0..later {
            for k in 0..2 {
                let is_in_order = u64::from(pins[earlier][k] <= pins[later][k]);
                ranks[later][k] += is_in_order;
                ranks[earlier][k] += 1 - is_in_order;
            }
        }
    }
    ranks
}

/// The least key of the eight images of the pins' order, with the pins as that image has them. A key has
/// four bits for each pin along one axis: its rank along the other.
#[inline(always)]
fn canonical(pins: &[Point]) -> (u64, Order) {
    let (count, ranks) = (pins.len(), ranks_of(pins));
    let last = count as u64 - 1;
    let highest = last * (ONES >> (4 * (MOST_PINS - count)));
    // Bit 1 of an image is its axis, and bit 0 whether it runs backwards. Turning it upside down moves no pin.
    let place_in = |image: usize, rank: [u64; 2]| {
        select_unpredictable(image & 1 == 0, rank[image >> 1], last - rank[image >> 1])
    };
    let mut best = u64::MAX;
    for image in 0..4 {
        let mut key = 0;
        for &rank in &ranks[..count] {
            key |= rank[1 - (image >> 1)] << (4 * (last - place_in(image, rank)));
        }
        best = best.min(key.min(highest - key) << 2 | image as u64);
    }
    let mut order = AS_GIVEN;
    for (pin, &rank) in (0..).zip(&ranks[..count]) {
        order[place_in(best as usize % 4, rank) as usize % MOST_NODES] = pin;
    }
    (best >> 2, order)
}

/// The place of an order among all of `count` pins, in a dictionary.
#[inline(always)]
fn number_of(key: u64, count: usize) -> usize {
    // Four bits for each rank: how many lower ones are still to come.
    let (mut lower, mut number) = (0x8_7654_3210u64, 0);
    for left in (1..count).rev() {
        let shift = 4 * (key >> (4 * left) & 0xf);
        number = number * (left + 1) + (lower >> shift & 0xf) as usize;
        lower = lower.wrapping_sub(ONES << 4 << shift);
    }
    number
}

/// All topologies for so many pins, and the numbers of those that can be shortest for the order with this key.
#[inline(always)]
fn topologies(count: usize, key: u64) -> (&'static [Topology], &'static [[u8; 2]]) {
    let number = |bytes: [u8; 4]| u32::from_le_bytes(bytes) as usize;
    let file = FILES[count - 4];
    let [order_count, topology_count] = [0, 1].map(|k| number(file.as_chunks().0[k]));
    let (topologies, rest) = file[8..].split_at(8 * topology_count);
    let (starts, lists) = rest.split_at(4 * (order_count + 1));

    let order = number_of(key, count);
    let [start, end] = [order, order + 1].map(|it| number(starts.as_chunks().0[it]));
    (topologies.as_chunks().0, &lists.as_chunks().0[start..end])
}

/// For four to nine pins, which may be equal.
#[inline(always)]
pub fn choose(pins: &[Point]) -> Choice<'_> {
    let (key, order) = canonical(pins);
    let (all, list) = topologies(pins.len(), key);
    let mut rooms = rooms_of(pins, &order);
    let mut best = Choice { pins, order, topology: [0; 8], length: f64::INFINITY };
    for numbers in list.chunks(FETCHED) {
        let mut fetched = [[0; 8]; FETCHED];
        for (topology, &number) in fetched.iter_mut().zip(numbers) {
            *topology = all[usize::from(u16::from_le_bytes(number))];
        }
        for topology in &fetched[..numbers.len()] {
            let length = measure(&topology[..pins.len() - 2], &mut rooms);
            best.topology = select_unpredictable(length < best.length, *topology, best.topology);
            best.length = lesser(length, best.length);
        }
    }
    best
}

impl Choice<'_> {
    /// Puts each junction as near to its parent as its room allows.
    #[inline(always)]
    pub fn placed(&self) -> Small {
        let (count, root) = (self.pins.len(), self.order[0]);
        let mut rooms = rooms_of(self.pins, &self.order);
        let junctions = &self.topology[..count - 2];
        measure(junctions, &mut rooms);
        let mut tree =
            Small { points: [Point::origin(); MOST_NODES], parents: [root; MOST_NODES], root };
        tree.points[..count].copy_from_slice(self.pins);
        for (number, &junction) in junctions.iter().enumerate().rev() {
            let node = count + number;
            let (above, room) = (tree.points[usize::from(tree.parents[node])], rooms[node]);
            tree.points[node] =
                [0, 1].map(|k| lesser(greater(above[k], room.min[k]), room.max[k])).into();
            for child in below(junction) {
                tree.parents[usize::from(self.order[child])] = node as u8;
            }
        }
        tree
    }
}
