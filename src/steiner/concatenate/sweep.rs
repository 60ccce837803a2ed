//! Dynamic programming over separators, after Thomborson, Deneen and Shute (1987).
//!
//! The edges are taken in turn. The vertices that have both past and coming edges separate the two, so all that
//! matters of the choices so far is which of those vertices they have joined. For each such partition, the
//! shortest choice is kept.
//!
//! There can be millions of partitions, so only the most promising are. On lattices, whose ties give a linear
//! program nothing to go by, that finds the best tree long before branching does. If none was dropped, it is a proof.

use super::Candidates;
use crate::steiner::budget::Watch;

/// The most vertices in a separator.
const SLOTS: usize = 32;

/// For each slot, the first one that it is joined to.
type Partition = [u8; SLOTS];

const NOTHING: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct State {
    partition: Partition,
    /// The length of its edges, less the usual one for as many joins.
    excess: f64,
    /// How far above the bound any solution with its edges is.
    penalty: f64,
    /// Its last edge, in the trail.
    last: u32,
}

pub struct Sweep<'a> {
    pub size: usize,
    pub edges: &'a Candidates,
    /// For each edge, by how much taking it raises the lower bound.
    pub penalties: &'a [f64],
    /// Only solutions with less penalty are sought.
    pub gap: f64,
    /// The length that joining two parts takes on average.
    pub usual: f64,
    pub watch: Watch<'a>,
}

#[derive(Debug, Default)]
pub struct Outcome {
    /// The edges of the shortest solution found, if any.
    pub edges: Vec<u32>,
    /// Whether no other within the gap is shorter.
    pub is_exhaustive: bool,
}

/// When each vertex is reached, breadth first.
fn ranks_from(start: u32, edges: &Candidates, incident: &[Vec<u32>]) -> (Vec<u32>, u32) {
    let (mut ranks, mut order, mut next) = (vec![NOTHING; incident.len()], vec![start], 0);
    ranks[start as usize] = 0;
    while let Some(&vertex) = order.get(next) {
        for &other in incident[vertex as usize].iter().flat_map(|&edge| edges.get(edge).0) {
            if ranks[other as usize] == NOTHING {
                ranks[other as usize] = order.len() as u32;
                order.push(other);
            }
        }
        next += 1;
    }
    (ranks, order[order.len() - 1])
}

/// `None` if two of the slots are joined already.
fn joined(mut partition: Partition, slots: &[usize]) -> Option<Partition> {
    let parts = slots.iter().fold(0u32, |parts, &slot| parts | 1 << partition[slot]);
    for part in &mut partition {
        if parts >> *part & 1 == 1 {
            *part = parts.trailing_zeros() as u8;
        }
    }
    (parts.count_ones() as usize == slots.len()).then_some(partition)
}

/// Frees a slot. `false` if that leaves its part with no way to the rest.
fn release(partition: &mut Partition, slot: usize) -> bool {
    let part = std::mem::replace(&mut partition[slot], u8::MAX);
    let heir = partition.iter().position(|&other| other == part);
    for other in partition.iter_mut().filter(|other| **other == part) {
        *other = heir.unwrap_or(0) as u8;
    }
    partition[slot] = slot as u8;
    heir.is_some()
}

impl Sweep<'_> {
    /// The edges that can be of use, from one end of the block to the other.
    fn order(&self) -> Vec<u32> {
        let mut useful = Vec::from_iter(0..self.edges.len() as u32);
        // Short edges give the truest picture of what is near.
        let mut incident = vec![Vec::new(); self.size];
        useful.sort_by(|&a, &b| self.edges.get(a).1.total_cmp(&self.edges.get(b).1));
        for &edge in useful.iter().filter(|&&edge| self.edges.get(edge).0.len() <= 3) {
            for &vertex in self.edges.get(edge).0 {
                incident[vertex as usize].push(edge);
            }
        }
        let (_, far) = ranks_from(0, self.edges, &incident);
        let (ranks, _) = ranks_from(far, self.edges, &incident);
        useful.retain(|&edge| self.penalties[edge as usize] < self.gap);
        useful.sort_by_cached_key(|&edge| {
            let own = self.edges.get(edge).0.iter().map(|&vertex| ranks[vertex as usize]);
            (own.clone().min(), own.max())
        });
        useful
    }

    /// With at most `width` partitions at a time.
    pub fn run(&self, width: usize) -> Outcome {
        let (order, mut coming) = (self.order(), vec![0u32; self.size]);
        for &vertex in order.iter().flat_map(|&edge| self.edges.get(edge).0) {
            coming[vertex as usize] += 1;
        }
        let (mut free, mut slots) = (Vec::from_iter(0..SLOTS), vec![None; self.size]);
        let apart = std::array::from_fn(|slot| slot as u8);
        let mut states = vec![State { partition: apart, excess: 0.0, penalty: 0.0, last: NOTHING }];
        // Each edge that a state has taken, with the one before.
        let (mut trail, mut is_exhaustive, mut left) = (Vec::<[u32; 2]>::new(), true, self.size);
        for edge in order {
            let (members, length) = self.edges.get(edge);
            let slot = |&vertex: &u32| {
                let own = &mut slots[vertex as usize];
                *own = own.or_else(|| free.pop());
                *own
            };
            let own: Option<Vec<usize>> = members.iter().map(slot).collect();
            let Some(own) = own.filter(|_| !self.watch.is_up()) else { return Outcome::default() };
            for place in 0..states.len() {
                let State { partition, excess, penalty, last } = states[place];
                let penalty = penalty + self.penalties[edge as usize];
                if penalty < self.gap
                    && let Some(partition) = joined(partition, &own)
                {
                    let excess = excess + length - self.usual * (own.len() - 1) as f64;
                    states.push(State { partition, excess, penalty, last: trail.len() as u32 });
                    trail.push([edge, last]);
                }
            }
            for (&vertex, &slot) in members.iter().zip(&own) {
                coming[vertex as usize] -= 1;
                if coming[vertex as usize] == 0 {
                    left -= 1;
                    states.retain_mut(|state| release(&mut state.partition, slot) || left == 0);
                    free.push(slot);
                }
            }
            let shorter = |a: &State, b: &State| a.excess.total_cmp(&b.excess);
            states
                .sort_unstable_by(|a, b| a.partition.cmp(&b.partition).then_with(|| shorter(a, b)));
            states.dedup_by_key(|state| state.partition);
            if states.len() > width {
                states.select_nth_unstable_by(width, shorter);
                states.truncate(width);
                is_exhaustive = false;
            }
        }
        let last =
            states.first().filter(|_| left == 0).and_then(|state| trail.get(state.last as usize));
        let steps = std::iter::successors(last, |step| trail.get(step[1] as usize));
        Outcome { edges: steps.map(|step| step[0]).collect(), is_exhaustive }
    }
}
