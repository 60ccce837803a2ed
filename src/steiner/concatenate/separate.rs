//! The rows of Warme's linear program for spanning trees in a hypergraph, and finding violated ones.
//!
//! With x for the share of each edge, Σ (|e| − 1) x = n − 1, and no set S of vertices holds too
//! much: Σ max(0, |e ∩ S| − 1) x ≤ |S| − 1. The row of a large set is written for the rest of the
//! vertices instead, where it is sparse.

use std::collections::HashSet;

use super::Candidates;
use super::clusters::Clusters;
use super::simplex::Row;
use crate::sets::DisjointSets;
use crate::steiner::budget::Watch;
use crate::steiner::rectangles::scramble;

/// A row is worth adding if it is violated by more than this.
pub const VIOLATION: f64 = 1e-6;

/// After work on more vertices than this, it costs little to look at the clock.
const LONG_SEARCH: usize = 64;

/// Shares and flows below this are zero.
const TRACE: f64 = 1e-9;

#[derive(Debug)]
pub struct Separator<'a> {
    edges: &'a Candidates,
    /// The edges at each vertex.
    incident: Vec<Vec<u32>>,
    clusters: Clusters,
    /// Zero between calls.
    counts: Vec<u32>,
}

/// Each edge in use deals out its share among its vertices. A set holds too much exactly if its
/// vertices cannot each be given their degree less one, and any one of them a further unit.
struct Flow {
    /// For each vertex, its slots: the edge, and the place in `given`.
    slots: Vec<Vec<(u32, u32)>>,
    /// By slot: the vertex, and what it is given. The slots of an edge are together.
    given: Vec<(u32, f64)>,
    /// By edge: its slots, and what it has left.
    edges: Vec<([u32; 2], f64)>,
    /// By vertex: the last search that reached it, and the two slots by which it did.
    trail: Vec<(u32, [u32; 2])>,
    reached: Vec<u32>,
    search: u32,
}

impl<'a> Separator<'a> {
    pub fn new(size: usize, edges: &'a Candidates, clusters: Clusters) -> Self {
        let mut incident = vec![Vec::new(); size];
        for (edge, (members, _)) in (0..).zip(edges.iter()) {
            for &vertex in members {
                incident[vertex as usize].push(edge);
            }
        }
        Self { edges, incident, clusters, counts: vec![0; edges.len()] }
    }

    /// The equation, and for each vertex that it is reached.
    pub fn first_rows(&mut self) -> Vec<Row> {
        let size = self.incident.len();
        let entries = (0..)
            .zip(self.edges.iter())
            .map(|(edge, (members, _))| (edge, members.len() as f64 - 1.0))
            .collect();
        let mut rows = vec![Row { entries, range: [size as f64 - 1.0; 2], idle: 0 }];
        rows.extend((0..size as u32).map(|vertex| self.row(&[vertex], true)));
        rows
    }

    /// The row of the set, or that of all other vertices.
    fn row(&mut self, set: &[u32], of_the_rest: bool) -> Row {
        let mut entries = Vec::new();
        for &edge in set.iter().flat_map(|&vertex| &self.incident[vertex as usize]) {
            self.counts[edge as usize] += 1;
            if self.counts[edge as usize] == 1 {
                entries.push((edge, 0.0));
            }
        }
        entries.retain_mut(|(edge, value)| {
            let count = std::mem::take(&mut self.counts[*edge as usize]);
            *value = f64::from(if of_the_rest {
                count.min(self.edges.get(*edge).0.len() as u32 - 1)
            } else {
                count - 1
            });
            *value > 0.0
        });
        let size = set.len() as f64;
        let range = if of_the_rest {
            [size, entries.iter().map(|entry| entry.1).sum::<f64>().min(self.incident.len() as f64)]
        } else {
            [0.0, size - 1.0]
        };
        Row { entries, range, idle: 0 }
    }

    /// Rows that `x` violates; none only if it meets all, or the time is up. `round` varies which are found.
    pub fn violated(&mut self, x: &[f64], round: u64, watch: Watch<'_>) -> Vec<Row> {
        let size = self.incident.len();
        let used: Vec<u32> = (0..x.len() as u32).filter(|&edge| x[edge as usize] > TRACE).collect();
        let mut sets: Vec<(Vec<u32>, bool)> = self
            .overloaded_pairs(x, &used)
            .into_iter()
            .map(|pair| (pair.to_vec(), false))
            .collect();
        let parts = self.parts(&used, &[]);
        if parts.len() > 1 {
            sets.extend(
                parts.into_iter().filter(|part| 2 * part.len() <= size).map(|part| (part, true)),
            );
        }
        for set in self.clusters.overloaded(self.edges, x, &used) {
            sets.push((set, false));
        }
        let mut order = Vec::from_iter(0..size as u32);
        for pass in 0..2 {
            order.sort_by_cached_key(|&vertex| {
                scramble(scramble(2 * round + pass) ^ u64::from(vertex))
            });
            let overloaded = Flow::new(size, self.edges, x, &used).overloaded_sets(&order, watch);
            if overloaded.is_empty() {
                break;
            }
            for set in overloaded {
                if watch.is_up() {
                    return Vec::new();
                }
                if 2 * set.len() <= size {
                    sets.push((set, false));
                } else {
                    sets.extend(self.parts(&used, &set).into_iter().map(|part| (part, true)));
                }
            }
        }
        let mut seen = HashSet::new();
        sets.retain(|(set, rest)| {
            seen.insert(
                set.iter().fold(u64::from(*rest), |sum, &v| sum.wrapping_add(scramble(v.into()))),
            )
        });
        let mut rows = Vec::new();
        for (set, of_the_rest) in sets {
            if set.len() > LONG_SEARCH && watch.is_up() {
                return Vec::new();
            }
            let row = self.row(&set, of_the_rest);
            if row.violation(x) > VIOLATION {
                rows.push(row);
            }
        }
        rows
    }

    fn overloaded_pairs(&self, x: &[f64], used: &[u32]) -> Vec<[u32; 2]> {
        let mut pairs = Vec::new();
        for &edge in used {
            let members = self.edges.get(edge).0;
            for (i, &a) in members.iter().enumerate() {
                pairs
                    .extend(members[..i].iter().map(|&b| ([a.min(b), a.max(b)], x[edge as usize])));
            }
        }
        pairs.sort_by_key(|pair| pair.0);
        let is_overloaded = |same: &&[([u32; 2], f64)]| {
            same.iter().map(|pair| pair.1).sum::<f64>() > 1.0 + VIOLATION
        };
        pairs.chunk_by(|a, b| a.0 == b.0).filter(is_overloaded).map(|same| same[0].0).collect()
    }

    /// The connected parts of the edges in use, without some vertices.
    fn parts(&self, used: &[u32], without: &[u32]) -> Vec<Vec<u32>> {
        let size = self.incident.len();
        let (mut joined, mut is_left, mut parts) =
            (DisjointSets::new(size), vec![true; size], vec![Vec::new(); size]);
        for &vertex in without {
            is_left[vertex as usize] = false;
        }
        for &edge in used {
            let left =
                self.edges.get(edge).0.iter().copied().filter(|&vertex| is_left[vertex as usize]);
            left.reduce(|a, b| if joined.unite(a, b) { a } else { b });
        }
        for vertex in (0..size as u32).filter(|&vertex| is_left[vertex as usize]) {
            parts[joined.find(vertex) as usize].push(vertex);
        }
        parts.retain(|part| !part.is_empty());
        parts
    }
}

impl Flow {
    fn new(size: usize, all: &Candidates, x: &[f64], used: &[u32]) -> Self {
        let (mut slots, mut given, mut edges) = (vec![Vec::new(); size], Vec::new(), Vec::new());
        for (number, &edge) in (0..).zip(used) {
            let start = given.len() as u32;
            for &vertex in all.get(edge).0 {
                slots[vertex as usize].push((number, given.len() as u32));
                given.push((vertex, 0.0));
            }
            edges.push(([start, given.len() as u32], x[edge as usize]));
        }
        Self { slots, given, edges, trail: vec![(0, [0; 2]); size], reached: Vec::new(), search: 0 }
    }

    /// Takes the vertices in one by one. One that cannot be served shows the smallest worst set
    /// that it is in, and is left out from then on.
    fn overloaded_sets(mut self, order: &[u32], watch: Watch<'_>) -> Vec<Vec<u32>> {
        let degree =
            |slots: &Vec<(u32, u32)>| slots.iter().map(|slot| self.edges[slot.0 as usize].1).sum();
        let (degrees, mut sets): (Vec<f64>, _) =
            (self.slots.iter().map(degree).collect(), Vec::new());
        // A vertex of degree 1 adds nothing to the load of a set.
        for &vertex in order.iter().filter(|&&vertex| degrees[vertex as usize] > 1.0 + TRACE) {
            if self.reached.len() > LONG_SEARCH && watch.is_up() {
                break;
            }
            let mut wanted = degrees[vertex as usize];
            while wanted > TRACE
                && let Some(found) = self.augment(vertex, wanted)
            {
                wanted -= found;
            }
            let mut surplus = if wanted > VIOLATION { f64::INFINITY } else { 1.0 - wanted };
            if wanted > VIOLATION {
                sets.push(self.reached.clone());
            }
            for &(edge, slot) in &self.slots[vertex as usize] {
                let back = self.given[slot as usize].1.min(surplus);
                self.given[slot as usize].1 -= back;
                self.edges[edge as usize].1 += back;
                surplus -= back;
            }
        }
        sets
    }

    /// Brings up to `wanted` to `goal` along a shortest path, and says how much.
    fn augment(&mut self, goal: u32, wanted: f64) -> Option<f64> {
        self.search += 1;
        self.reached.clear();
        self.reached.push(goal);
        self.trail[goal as usize].0 = self.search;
        for next in 0.. {
            let vertex = *self.reached.get(next)?;
            for &(edge, slot) in &self.slots[vertex as usize] {
                let ([start, end], left) = self.edges[edge as usize];
                if left > TRACE {
                    return Some(self.send(goal, edge, slot, wanted.min(left)));
                }
                for other_slot in start..end {
                    let (other, amount) = self.given[other_slot as usize];
                    if amount > TRACE && self.trail[other as usize].0 != self.search {
                        self.trail[other as usize] = (self.search, [other_slot, slot]);
                        self.reached.push(other);
                    }
                }
            }
        }
        None
    }

    fn send(&mut self, goal: u32, edge: u32, slot: u32, mut amount: f64) -> f64 {
        let mut vertex = self.given[slot as usize].0;
        while vertex != goal {
            let [from, to] = self.trail[vertex as usize].1;
            amount = amount.min(self.given[from as usize].1);
            vertex = self.given[to as usize].0;
        }
        self.edges[edge as usize].1 -= amount;
        self.given[slot as usize].1 += amount;
        vertex = self.given[slot as usize].0;
        while vertex != goal {
            let [from, to] = self.trail[vertex as usize].1;
            self.given[from as usize].1 -= amount;
            self.given[to as usize].1 += amount;
            vertex = self.given[to as usize].0;
        }
        amount
    }
}
