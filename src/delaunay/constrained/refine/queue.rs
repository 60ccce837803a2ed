//! The triangles that wait to be mended, shortest side first.
//!
//! That order lets the mesh grow outwards from its small features, which saves many vertices
//! (Üngör, 2004). It need not be exact, so each octave of lengths is a few stacks, which keep the work
//! in one place.

use std::collections::VecDeque;

use crate::topology::{HalfEdge, HalfEdgeId, Map, Variant};

/// A squared length picks its list by its exponent and by this many bits more.
const FINE_BITS: u32 = 1;

/// A triangle as it was when it was queued.
#[derive(Clone, Copy, Debug)]
pub struct Ticket {
    side: HalfEdgeId,
    /// A flip of any side, or a new vertex inside, gives `side` another half-edge before it.
    before: HalfEdgeId,
}

impl Ticket {
    #[inline]
    pub fn right_of<I: Variant>(h: HalfEdge<'_, I>) -> Self {
        Self { side: h.id(), before: h.pprev().id() }
    }

    /// A side of the triangle, if that is still there.
    #[inline]
    pub fn redeem<I: Variant>(self, map: &Map<I>) -> Option<HalfEdge<'_, I>> {
        let h = map.half_edge(self.side).ok()?;
        (h.pprev().id() == self.before).then_some(h)
    }
}

#[derive(Debug, Default)]
pub struct Queue {
    /// The first is that of the rank `offset`.
    lists: VecDeque<Vec<Ticket>>,
    offset: usize,
    /// The lists before this one are empty.
    first: usize,
}

impl Queue {
    #[inline]
    pub fn push(&mut self, ticket: Ticket, squared_length: f64) {
        // The bits of positive numbers are in the order of their values.
        let rank = (squared_length.to_bits() >> (f64::MANTISSA_DIGITS - 1 - FINE_BITS)) as usize;
        if self.lists.is_empty() {
            self.offset = rank;
        }
        while rank < self.offset {
            self.lists.push_front(Vec::new());
            self.offset -= 1;
        }
        let place = rank - self.offset;
        if place >= self.lists.len() {
            self.lists.resize_with(place + 1, Vec::new);
        }
        self.lists[place].push(ticket);
        self.first = self.first.min(place);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Ticket> {
        loop {
            let list = self.lists.get_mut(self.first)?;
            if let Some(ticket) = list.pop() {
                return Some(ticket);
            }
            self.first += 1;
        }
    }
}
