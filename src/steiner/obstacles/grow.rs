//! Growing full trees in a graph, by Dreyfus and Wagner's programme with all that cannot be of use left out.
//!
//! A *label* is a tree that joins some pins, as its leaves, to a vertex. The labels of one set of pins are a *field*.
//! Two labels at one vertex make a seed for the union of their pins, which is also a full tree for those; and the seeds of a
//! set spread by Dijkstra's algorithm.
//!
//! ```text
//!   a ●──┐
//!        ○──────○ v      the label of {a, b} at v, from a seed where those of {a} and {b} meet
//!   b ●──┘
//! ```
//!
//! If a label is part of a shortest tree, then nothing else that would mend the tree without it is shorter. Mending may use
//! other labels at the vertex, smaller full trees, and a link as long as the bottleneck between any two pins. Of the shortest
//! trees, one with the most full trees is sought, so a tie counts against the label. That keeps a field to the neighbourhood of
//! its pins, and ends the growth at about ten pins.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::fields::{Field, Label, Level, Notes, Pair, Pins, SEED, shared, union};
use super::paths::{Queue, Spanning};
use super::tracks::{Graph, NOWHERE};
use crate::steiner::bottleneck::Bottleneck;
use crate::steiner::budget::Watch;
use crate::steiner::concatenate::Candidates;
use crate::steiner::net::greater;

/// What keeps the work for each pin bounded.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// In a full tree.
    pub pins: usize,
    /// The pins of a field that spreads. Every tree has an edge with at most two thirds of its pins on either side.
    pub spreading: usize,
    /// In a field.
    pub labels: usize,
    /// Of one size, that one field is joined with.
    pub partners: usize,
    /// In all fields.
    pub all_labels: usize,
}

/// What a thread keeps from one field to the next. Two in one line of the cache would slow both their threads.
#[derive(Debug, Default)]
#[repr(align(128))]
struct Scratch {
    by_vertex: Notes<(f64, u32)>,
    by_field: Notes<[f64; 2]>,
    by_partner: Notes<Pair>,
    queue: Queue,
}

pub struct Grower<'a> {
    graph: &'a Graph,
    spanning: &'a Spanning,
    bottleneck: Bottleneck,
    tolerance: f64,
    limits: Limits,
    fields: Vec<Field>,
    /// From single pins up.
    levels: Vec<Level>,
    /// For each pin, the fields with a full tree whose first it is.
    trees_at: Vec<Vec<u32>>,
    /// One for each thread, so that it stays in that one's cache.
    scratches: Vec<Mutex<Scratch>>,
    /// The field of each candidate.
    sources: Vec<u32>,
    pub candidates: Candidates,
    /// Whether every tree that could be of use is among those.
    pub is_complete: bool,
}

impl<'a> Grower<'a> {
    pub fn new(
        graph: &'a Graph,
        spanning: &'a Spanning,
        tolerance: f64,
        limits: Limits,
        watch: Watch<'_>,
    ) -> Self {
        let count = graph.pins.len();
        let mut this = Self {
            graph,
            spanning,
            bottleneck: Bottleneck::new(count, spanning.links.iter().copied()),
            tolerance,
            limits,
            fields: Vec::new(),
            levels: Vec::new(),
            trees_at: vec![Vec::new(); count],
            scratches: (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect(),
            sources: Vec::new(),
            candidates: Candidates::default(),
            is_complete: true,
        };
        let (mut label_count, mut largest) = (0, 1);
        // A full tree is a seed of two fields.
        while this.levels.len() < count.min(2 * largest) && !watch.is_up() {
            let size = this.levels.len() + 1;
            if size > limits.pins {
                this.is_complete = false;
                break;
            }
            let alone = |pin| Field { pins: Pins::from_slice(&[pin]), ..Field::default() };
            let sets = if size == 1 {
                (0..count as u32).map(alone).collect()
            } else {
                this.unions(size, watch)
            };
            let spreads = size <= limits.spreading && label_count < limits.all_labels;
            this.is_complete &= spreads || sets.is_empty();
            let fill = |field| {
                (!watch.is_up()).then(|| this.with_scratch(|it| this.filled(field, spreads, it)))
            };
            let fields: Vec<Field> = sets.into_par_iter().filter_map(fill).collect();
            let new_labels: usize = fields.iter().map(|field| field.labels.len()).sum();
            label_count += new_labels;
            largest = if new_labels > 0 { size } else { largest };
            this.add_level(fields);
        }
        this.is_complete &= !watch.is_up();
        this
    }

    fn with_scratch<T>(&self, work: impl FnOnce(&mut Scratch) -> T) -> T {
        let own = &self.scratches[rayon::current_thread_index().unwrap_or(0)];
        let mut scratch = own.lock().unwrap_or_else(PoisonError::into_inner);
        scratch.by_vertex.clear(self.graph.points.len());
        scratch.by_field.clear(self.fields.len());
        scratch.by_partner.clear(self.fields.len());
        work(&mut scratch)
    }

    fn add_level(&mut self, fields: Vec<Field>) {
        let first = self.fields.len() as u32;
        for field in fields {
            self.is_complete &= !field.is_cut_short;
            if let Some(full) = field.full {
                self.candidates.push(field.pins.iter().copied(), full.length);
                self.sources.push(self.fields.len() as u32);
                self.trees_at[field.pins[0] as usize].push(self.fields.len() as u32);
            }
            if field.full.is_some() || !field.labels.is_empty() {
                self.fields.push(field);
            }
        }
        self.levels.push(Level::new(
            &self.fields,
            first..self.fields.len() as u32,
            self.graph.points.len(),
        ));
    }

    /// The sets of `size` pins that have a seed, with the pairs of fields that give one.
    fn unions(&mut self, size: usize, watch: Watch<'_>) -> Vec<Field> {
        // The larger part looks for the smaller.
        let larger = self.levels[size.div_ceil(2) - 1].fields.start..self.fields.len() as u32;
        let pairs = |field: u32| self.with_scratch(|scratch| self.pairs_of(field, size, scratch));
        let found: Vec<_> = larger.into_par_iter().filter(|_| !watch.is_up()).map(pairs).collect();
        let (mut places, mut sets) = (HashMap::new(), Vec::<Field>::new());
        for pairs in found {
            self.is_complete &= pairs.len() <= self.limits.partners;
            for pair in pairs.into_iter().take(self.limits.partners) {
                let [own, other] = pair.fields.map(|part| &self.fields[part as usize]);
                let pins = union(&own.pins, &other.pins);
                let place = *places.entry(pins.clone()).or_insert(sets.len());
                if place == sets.len() {
                    sets.push(Field {
                        saved: self.bottleneck.saved_by(&pins),
                        pins,
                        ..Field::default()
                    });
                }
                sets[place].pairs.push(pair);
            }
        }
        sets
    }

    /// Those of one field with the earlier ones that give it a seed of `size` pins. The greatest gain comes first.
    fn pairs_of(&self, number: u32, size: usize, scratch: &mut Scratch) -> Vec<Pair> {
        let (field, mut partners) = (&self.fields[number as usize], Vec::new());
        let level = &self.levels[size - field.pins.len() - 1];
        let pair_with = |other: u32| {
            let (partner, mut limits) = (&self.fields[other as usize], [f64::NEG_INFINITY; 2]);
            if other < number && shared(&field.pins, &partner.pins) == 0 {
                let saved =
                    self.bottleneck.saved_by(&union(&field.pins, &partner.pins)) - self.tolerance;
                limits = [saved - partner.saved, saved - field.saved];
            }
            Pair { fields: [number, other], limits, vertex: NOWHERE, length: f64::INFINITY }
        };
        for label in &field.labels {
            for &(other, length) in level.at(label.vertex) {
                let pair = scratch.by_partner.get_or(other, || pair_with(other));
                if (label.length < pair.limits[0])
                    & (length < pair.limits[1])
                    & (label.length + length < pair.length)
                {
                    if pair.vertex == NOWHERE {
                        partners.push(other);
                    }
                    pair.vertex = label.vertex;
                    pair.length = label.length + length;
                }
            }
        }
        let mut pairs = Vec::from_iter(
            partners.into_iter().map(|it| *scratch.by_partner.get_or(it, Pair::default)),
        );
        pairs.sort_by(|a, b| (a.length - a.limits[1]).total_cmp(&(b.length - b.limits[1])));
        pairs
    }

    fn seeds(&self, field: &Field) -> Vec<Label> {
        if let [pin] = field.pins[..] {
            return vec![Label {
                vertex: self.graph.pins[pin as usize],
                origin: NOWHERE,
                length: 0.0,
            }];
        }
        let mut seeds = Vec::new();
        for (origin, Pair { fields, limits, .. }) in (SEED..).zip(&field.pairs) {
            let [a, b] = fields.map(|part| &self.fields[part as usize].labels);
            let (mut i, mut j) = (0, 0);
            while let (Some(first), Some(second)) = (a.get(i), b.get(j)) {
                if first.vertex == second.vertex
                    && first.length < limits[0]
                    && second.length < limits[1]
                {
                    seeds.push(Label {
                        vertex: first.vertex,
                        origin,
                        length: first.length + second.length,
                    });
                }
                i += usize::from(first.vertex <= second.vertex);
                j += usize::from(second.vertex <= first.vertex);
            }
        }
        seeds
    }

    /// What it takes to join all of a field's pins once some are `joined`, by links and a greedy choice of the `inner` full trees.
    fn rest(&self, field: &Field, joined: &Field, inner: &[(&[u32], f64)]) -> f64 {
        let (mut pins, mut saved, mut spent) = (joined.pins.clone(), joined.saved, 0.0);
        while pins.len() < field.pins.len() {
            let mut best = None;
            let mut greatest_gain = 0.0;
            for &(own, length) in inner {
                let common = shared(own, &pins);
                if common + 1 >= own.len() {
                    continue;
                }
                let links = own
                    .iter()
                    .flat_map(|&a| pins.iter().map(move |&b| self.bottleneck.between(a, b)));
                let cost =
                    length + if common > 0 { 0.0 } else { links.fold(f64::INFINITY, f64::min) };
                let all = union(own, &pins);
                let more = self.bottleneck.saved_by(&all) - saved;
                if more - cost > greatest_gain {
                    greatest_gain = more - cost;
                    best = Some((all, more, cost));
                }
            }
            let Some((all, more, cost)) = best else { break };
            pins = all;
            saved += more;
            spent += cost;
        }
        spent + field.saved - saved
    }

    /// With its full tree, and its labels if it `spreads`.
    fn filled(&self, mut field: Field, spreads: bool, scratch: &mut Scratch) -> Field {
        let within = field
            .pins
            .iter()
            .flat_map(|&pin| &self.trees_at[pin as usize])
            .map(|&it| &self.fields[it as usize]);
        let within =
            Vec::from_iter(within.filter(|it| shared(&it.pins, &field.pins) == it.pins.len()));
        let mut inner =
            Vec::from_iter(within.iter().filter_map(|it| Some((&it.pins[..], it.full?.length))));
        let parted = within
            .iter()
            .zip(&inner)
            .map(|(tree, (_, length))| length + self.rest(&field, tree, &inner));
        let mut best = parted.fold(field.saved, f64::min);

        let seed = |(origin, pair): (u32, &Pair)| Label {
            vertex: pair.vertex,
            origin,
            length: pair.length,
        };
        let shortest =
            (SEED..).zip(&field.pairs).map(seed).min_by(|a, b| a.length.total_cmp(&b.length));
        let full =
            shortest.filter(|seed| field.pins.len() > 2 && seed.length < best - self.tolerance);
        if let Some(full) = full {
            best = full.length;
            inner.push((&field.pins, best));
        }
        let mut labels = Vec::new();
        if spreads {
            let is_beaten = |vertex, length, notes: &mut Notes<[f64; 2]>| match field.pins[..] {
                [pin] => self.is_beaten_alone(pin, vertex, length),
                _ => {
                    self.is_beaten(&field, best, &inner, Label { vertex, origin: 0, length }, notes)
                }
            };
            labels = self.spread(&self.seeds(&field), is_beaten, scratch);
        }
        field.is_cut_short = labels.len() >= self.limits.labels;
        Field { labels, full, ..field }
    }

    /// A path from a pin is of no use if another is nearer to its end, and the bottleneck between the two is no longer.
    fn is_beaten_alone(&self, pin: u32, vertex: u32, length: f64) -> bool {
        let nearest = self.spanning.ways[vertex as usize];
        nearest.source != pin
            && nearest.length < length - self.tolerance
            && self.bottleneck.between(pin, nearest.source) <= length + self.tolerance
    }

    /// `best` is the least that joins the field's pins.
    #[inline]
    fn is_beaten(
        &self,
        field: &Field,
        best: f64,
        inner: &[(&[u32], f64)],
        label: Label,
        notes: &mut Notes<[f64; 2]>,
    ) -> bool {
        // For each other field: what must be added to its label, and the least that the two may count for.
        let terms = |other: u32| {
            let other = &self.fields[other as usize];
            match other.pins[..] {
                _ if shared(&other.pins, &field.pins) == other.pins.len() => {
                    [self.rest(field, other, inner), 0.0]
                }
                // Without the label, a strange pin is either with the vertex, or with one of the field's. So the pins are
                // joined to each other, and then a link leads to it, or else it leads to the vertex.
                [stranger] => {
                    let links =
                        field.pins.iter().map(|&pin| self.bottleneck.between(pin, stranger));
                    [best, best + links.fold(f64::INFINITY, f64::min)]
                }
                _ => [f64::INFINITY; 2],
            }
        };
        for level in &self.levels {
            for &(other, length) in level.at(label.vertex) {
                let [added, least] = *notes.get_or(other, || terms(other));
                if label.length + self.tolerance >= greater(length + added, least) {
                    return true;
                }
            }
        }
        false
    }

    fn spread(
        &self,
        seeds: &[Label],
        is_beaten: impl Fn(u32, f64, &mut Notes<[f64; 2]>) -> bool,
        Scratch { by_vertex, by_field, queue, .. }: &mut Scratch,
    ) -> Vec<Label> {
        let mut reach = |label: Label, queue: &mut Queue, by_vertex: &mut Notes<(f64, u32)>| {
            let known = by_vertex.get_or(label.vertex, || (f64::INFINITY, NOWHERE));
            if label.length < known.0 {
                *known = (label.length, label.origin);
                if !is_beaten(label.vertex, label.length, by_field) {
                    queue.push(label.length, label.vertex);
                }
            }
        };
        queue.clear();
        for &seed in seeds {
            reach(seed, queue, by_vertex);
        }
        let mut labels = Vec::new();
        while let Some((length, vertex)) = queue.pop().filter(|_| labels.len() < self.limits.labels)
        {
            let (shortest, origin) = *by_vertex.get_or(vertex, Default::default);
            if length > shortest {
                continue;
            }
            // A pin is a leaf: paths leave it, but neither pass it nor meet there.
            if self.spanning.ways[vertex as usize].length > 0.0 {
                labels.push(Label { vertex, origin, length });
            } else if origin != NOWHERE {
                continue;
            }
            for (next, step) in self.graph.around(vertex) {
                reach(
                    Label { vertex: next, origin: vertex, length: length + step },
                    queue,
                    by_vertex,
                );
            }
        }
        labels.sort_unstable_by_key(|label| label.vertex);
        labels.shrink_to_fit();
        labels
    }

    /// Adds the edges of a candidate.
    pub fn trace(&self, tree: u32, edges: &mut Vec<[u32; 2]>) {
        let label_at = |field: &Field, vertex: u32| {
            let place = field.labels.binary_search_by_key(&vertex, |label| label.vertex);
            place.ok().map(|place| field.labels[place])
        };
        let whole = &self.fields[self.sources[tree as usize] as usize];
        let mut open = vec![(whole, whole.full)];
        while let Some((field, label)) = open.pop() {
            // Only a pin has no label.
            let Some(Label { vertex, origin, .. }) = label else { continue };
            if origin < SEED {
                edges.push([vertex, origin]);
                open.push((field, label_at(field, origin)));
                continue;
            }
            for part in
                field.pairs[(origin - SEED) as usize].fields.map(|it| &self.fields[it as usize])
            {
                open.push((part, label_at(part, vertex)));
            }
        }
    }
}
