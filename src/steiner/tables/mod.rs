//! Shortest trees for up to nine pins, by tables of the topologies that can be shortest.
//!
//! Which those are depends only on the order of the pins on both axes, and is the same for its turns and mirror
//! images. `examples/steiner_tables.rs` finds them, and writes a file for each number of pins, in little-endian:
//!
//! | Part | Each has |
//! |---|---|
//! | counts | the number of orders and that of topologies, as `u32` |
//! | orders, by their keys | its key and the end of its list, as `u32` |
//! | topologies | a byte for each junction, with the two nodes below it |
//! | lists | the number of a topology, as `u16` |
//!
//! The first nodes are the pins in their order, and the junctions follow. The last of those hangs from pin 0.

use super::net::{greater, lesser};
use crate::geometry::Point;

pub const MOST_PINS: usize = 9;
pub const MOST_JUNCTIONS: usize = MOST_PINS - 2;
const MOST_NODES: usize = MOST_PINS + MOST_JUNCTIONS;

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
    junctions: &'static [u8],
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

/// The least key of the eight images of the pins' order, with the pins as that image has them. A key has, for the
/// first eight pins along one axis, their ranks along the other.
#[inline(always)]
fn canonical(pins: &[Point]) -> (u32, Order) {
    let count = pins.len();
    // Counting has no branch to mispredict, as sorting has.
    let mut ranks = [[0u8; 2]; MOST_PINS];
    for (i, (own, rank)) in pins.iter().zip(&mut ranks).enumerate() {
        let mut before = [0u64; 2];
        for (j, other) in pins.iter().enumerate() {
            for (k, before) in before.iter_mut().enumerate() {
                *before += u64::from((other[k] < own[k]) | ((other[k] == own[k]) & (j < i)));
            }
        }
        *rank = before.map(|count| count as u8);
    }
    let digits = count.min(8);
    let highest = (count as u32 - 1) * (0x1111_1111 >> (4 * (8 - digits)));
    let (mut orders, mut best) = ([AS_GIVEN; 4], u64::MAX);
    for (image, order) in orders.iter_mut().enumerate() {
        let (axis, mut key) = (image / 2, 0u64);
        for (pin, rank) in (0..).zip(&ranks[..count]) {
            let place = if image % 2 == 0 {
                usize::from(rank[axis])
            } else {
                count - 1 - usize::from(rank[axis])
            };
            order[place] = pin;
            key |= u64::from(rank[1 - axis]) << (4 * (count - 1 - place));
        }
        let key = key >> (4 * (count - digits));
        best = best.min(key.min(u64::from(highest) - key) << 2 | image as u64);
    }
    ((best >> 2) as u32, orders[best as usize % 4])
}

/// Those for the order with this key.
#[inline(always)]
fn topologies(degree: usize, key: u32) -> impl Iterator<Item = &'static [u8]> {
    let halves = |bytes: &[u8; 8]| {
        let both = u64::from_le_bytes(*bytes);
        (both as u32, (both >> 32) as usize)
    };
    let (file, size) = (FILES[degree - 4], degree - 2);
    let pairs = file.as_chunks::<8>().0;
    let (order_count, topology_count) = halves(&pairs[0]);
    let orders = &pairs[1..=order_count as usize];
    let (topologies, lists) = file[8 * (orders.len() + 1)..].split_at(size * topology_count);

    let place = orders.partition_point(|order| halves(order).0 < key);
    let start = place.checked_sub(1).map_or(0, |before| halves(&orders[before]).1);
    let list = &lists.as_chunks::<2>().0[start..halves(&orders[place]).1];
    list.iter()
        .map(move |&number| &topologies[usize::from(u16::from_le_bytes(number)) * size..][..size])
}

/// For four to nine pins, which may be equal.
#[inline(always)]
pub fn choose(pins: &[Point]) -> Choice<'_> {
    let (key, order) = canonical(pins);
    let (mut rooms, mut best) = (rooms_of(pins, &order), (f64::INFINITY, &[][..]));
    for junctions in topologies(pins.len(), key) {
        let length = measure(junctions, &mut rooms);
        best = std::hint::select_unpredictable(length < best.0, (length, junctions), best);
    }
    Choice { pins, order, junctions: best.1, length: best.0 }
}

impl Choice<'_> {
    /// Puts each junction as near to its parent as its room allows.
    #[inline(always)]
    pub fn placed(&self) -> Small {
        let (count, root) = (self.pins.len(), self.order[0]);
        let mut rooms = rooms_of(self.pins, &self.order);
        measure(self.junctions, &mut rooms);
        let mut tree =
            Small { points: [Point::origin(); MOST_NODES], parents: [root; MOST_NODES], root };
        tree.points[..count].copy_from_slice(self.pins);
        for (number, &junction) in self.junctions.iter().enumerate().rev() {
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
