//! The labels and fields that full trees [grow](super::grow) from, and the tables in which they are looked up.

use smallvec::SmallVec;

/// In order.
pub type Pins = SmallVec<[u32; 6]>;

#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub vertex: u32,
    /// The vertex before it, or `SEED` plus the number of the pair of fields that meet here.
    pub origin: u32,
    pub length: f64,
}

pub const SEED: u32 = 1 << 31;

/// Two fields that meet, with their shortest seed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pair {
    pub fields: [u32; 2],
    /// What the label of each must be shorter than: the links that would do for its pins, once the other's are joined.
    pub limits: [f64; 2],
    pub vertex: u32,
    pub length: f64,
}

#[derive(Debug, Default)]
pub struct Field {
    pub pins: Pins,
    /// The length of the links that joining them saves.
    pub saved: f64,
    pub pairs: Vec<Pair>,
    /// By their vertices.
    pub labels: Vec<Label>,
    /// The shortest seed, if that is of use as a full tree.
    pub full: Option<Label>,
    pub is_cut_short: bool,
}

/// For each vertex, the fields of one size that have a label there, with its length.
#[derive(Debug)]
pub struct Level {
    pub fields: std::ops::Range<u32>,
    starts: Vec<u32>,
    entries: Vec<(u32, f64)>,
}

impl Level {
    pub fn new(all: &[Field], fields: std::ops::Range<u32>, vertex_count: usize) -> Self {
        let labels = || {
            fields
                .clone()
                .flat_map(|field| all[field as usize].labels.iter().map(move |it| (field, it)))
        };
        let mut starts = vec![0; vertex_count + 1];
        for (_, label) in labels() {
            starts[label.vertex as usize] += 1;
        }
        for vertex in 0..vertex_count {
            starts[vertex + 1] += starts[vertex];
        }
        let mut entries = vec![(0, 0.0); starts[vertex_count] as usize];
        for (field, label) in labels() {
            starts[label.vertex as usize] -= 1;
            entries[starts[label.vertex as usize] as usize] = (field, label.length);
        }
        Self { fields, starts, entries }
    }

    #[inline]
    pub fn at(&self, vertex: u32) -> &[(u32, f64)] {
        &self.entries
            [self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}

/// A table that is cleared in constant time.
#[derive(Debug, Default)]
pub struct Notes<T> {
    entries: Vec<(u32, T)>,
    stamp: u32,
}

impl<T: Copy + Default> Notes<T> {
    pub fn clear(&mut self, size: usize) {
        self.entries.resize(size.max(self.entries.len()), (0, T::default()));
        self.stamp += 1;
    }

    #[inline]
    pub fn get_or(&mut self, key: u32, make: impl FnOnce() -> T) -> &mut T {
        let entry = &mut self.entries[key as usize];
        if entry.0 != self.stamp {
            *entry = (self.stamp, make());
        }
        &mut entry.1
    }
}

pub fn union(a: &[u32], b: &[u32]) -> Pins {
    let mut pins: Pins = a.iter().chain(b).copied().collect();
    pins.sort_unstable();
    pins.dedup();
    pins
}

pub fn shared(a: &[u32], b: &[u32]) -> usize {
    a.iter().filter(|pin| b.contains(pin)).count()
}
