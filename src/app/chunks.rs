//! A list that is cheap to copy, so that every state of a large document can be kept.

use std::sync::Arc;

/// A copy costs one pointer for this many items, and a change copies this many.
const CHUNK: usize = 1024;

#[derive(Clone, Debug, PartialEq)]
pub struct Chunks<T>(Vec<Arc<Vec<T>>>);

impl<T> Default for Chunks<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Clone + PartialEq> Chunks<T> {
    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |last| (self.0.len() - 1) * CHUNK + last.len())
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.0.get(index / CHUNK)?.get(index % CHUNK)
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        Arc::make_mut(self.0.get_mut(index / CHUNK)?).get_mut(index % CHUNK)
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> + Clone {
        self.0.iter().flat_map(|chunk| chunk.iter())
    }

    /// The items that pass a test, with their places. Much quicker than a filter on `iter`.
    pub fn select(&self, test: impl Fn(&T) -> bool) -> Vec<(usize, &T)> {
        let mut chosen = Vec::new();
        for (chunk, items) in self.0.iter().enumerate() {
            chosen.extend((chunk * CHUNK..).zip(items.iter()).filter(|entry| test(entry.1)));
        }
        chosen
    }

    pub fn push(&mut self, item: T) {
        match self.0.last_mut().filter(|last| last.len() < CHUNK) {
            Some(last) => Arc::make_mut(last).push(item),
            None => self.0.push(Arc::new(vec![item])),
        }
    }

    /// The places at which two lists of one length differ. Shared chunks are not looked into.
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> {
        let changed =
            self.0.iter().zip(&other.0).enumerate().filter(|(_, (a, b))| !Arc::ptr_eq(a, b));
        changed.flat_map(|(chunk, (a, b))| {
            (0..a.len().min(b.len())).filter(|&i| a[i] != b[i]).map(move |i| chunk * CHUNK + i)
        })
    }
}

impl<T: Clone + PartialEq> FromIterator<T> for Chunks<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut chunks = Self::default();
        items.into_iter().for_each(|item| chunks.push(item));
        chunks
    }
}
