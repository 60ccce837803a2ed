//! A list that is cheap to copy, so that every state of a large document can be kept.

use std::cmp::Ordering;
use std::sync::Arc;

/// A change copies this many items, and one pointer for each so many.
const CHUNK: usize = 1024;

#[derive(Clone, Debug)]
struct Chunk<T> {
    /// The place of its first item.
    start: usize,
    /// Never none.
    items: Arc<Vec<T>>,
}

#[derive(Clone, Debug)]
pub struct Chunks<T>(Arc<Vec<Chunk<T>>>);

/// What has become of an item. One of the two is there.
#[derive(Debug)]
pub struct Difference<'a, T> {
    pub before: Option<&'a T>,
    pub after: Option<&'a T>,
}

impl<T> Default for Chunks<T> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<T: Clone + PartialEq> Chunks<T> {
    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |last| last.start + last.items.len())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The chunk of a place, and the place in that.
    fn locate(&self, place: usize) -> Option<(usize, usize)> {
        let chunk = self.0.partition_point(|chunk| chunk.start <= place).checked_sub(1)?;
        (place < self.len()).then(|| (chunk, place - self.0[chunk].start))
    }

    pub fn get(&self, place: usize) -> Option<&T> {
        let (chunk, place) = self.locate(place)?;
        Some(&self.0[chunk].items[place])
    }

    pub fn get_mut(&mut self, place: usize) -> Option<&mut T> {
        let (chunk, place) = self.locate(place)?;
        Some(&mut Arc::make_mut(&mut Arc::make_mut(&mut self.0)[chunk].items)[place])
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> + Clone {
        self.0.iter().flat_map(|chunk| chunk.items.iter())
    }

    pub fn push(&mut self, item: T) {
        let (start, chunks) = (self.len(), Arc::make_mut(&mut self.0));
        match chunks.last_mut().filter(|last| last.items.len() < CHUNK) {
            Some(last) => Arc::make_mut(&mut last.items).push(item),
            None => chunks.push(Chunk { start, items: Arc::new(vec![item]) }),
        }
    }

    /// Chunks that lose nothing stay shared.
    pub fn remove_all(&mut self, mut places: Vec<usize>) {
        if places.is_empty() {
            return;
        }
        places.sort_unstable();
        let (chunks, mut start) = (Arc::make_mut(&mut self.0), 0);
        for chunk in chunks.iter_mut() {
            let end = chunk.start + chunk.items.len();
            let first = places.partition_point(|&place| place < chunk.start);
            if places.get(first).is_some_and(|&place| place < end) {
                let numbered = (chunk.start..).zip(chunk.items.iter());
                let kept = numbered.filter(|(place, _)| places.binary_search(place).is_err());
                chunk.items = Arc::new(kept.map(|(_, item)| item.clone()).collect());
            }
            chunk.start = start;
            start += chunk.items.len();
        }
        chunks.retain(|chunk| !chunk.items.is_empty());
    }

    /// The place of the item with a key, in a list that is in the order of its keys.
    pub fn find(&self, wanted: u32, key: impl Fn(&T) -> u32) -> Option<usize> {
        let chunk =
            self.0.partition_point(|chunk| key(&chunk.items[0]) <= wanted).checked_sub(1)?;
        let Chunk { start, items } = &self.0[chunk];
        Some(start + items.binary_search_by_key(&wanted, key).ok()?)
    }

    /// How this list differs from an earlier one, unless it does in more than `most` items. Both are in
    /// the order of their keys. Shared chunks are not looked into.
    pub fn differences<'a>(
        &'a self,
        earlier: &'a Self,
        most: usize,
        key: impl Fn(&T) -> u32,
    ) -> Option<Vec<Difference<'a, T>>> {
        let unshared = |own: &'a Self, other: &'a Self| {
            let mut others = other.0.iter().peekable();
            let mut items = Vec::new();
            for chunk in own.0.iter() {
                let first = key(&chunk.items[0]);
                while others.next_if(|other| key(&other.items[0]) < first).is_some() {}
                if others.peek().is_none_or(|other| !Arc::ptr_eq(&other.items, &chunk.items)) {
                    items.push(chunk.items.iter());
                }
            }
            items.into_iter().flatten().peekable()
        };
        let (mut old, mut new) = (unshared(earlier, self), unshared(self, earlier));
        let mut differences = Vec::new();
        while differences.len() <= most {
            let order = match (old.peek(), new.peek()) {
                (None, None) => return Some(differences),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
                (Some(old), Some(new)) => key(old).cmp(&key(new)),
            };
            let (before, after) = (old.next_if(|_| order.is_le()), new.next_if(|_| order.is_ge()));
            if before != after {
                differences.push(Difference { before, after });
            }
        }
        None
    }
}

impl<T: Clone + PartialEq> FromIterator<T> for Chunks<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut chunks = Self::default();
        for item in items {
            chunks.push(item);
        }
        chunks
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn changes_and_differences_are_those_of_a_plain_list() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut model: Vec<(u32, u8)> = (0..3000).map(|key| (key, 0)).collect();
        let mut list: Chunks<_> = model.iter().copied().collect();
        for key in 3000..3060 {
            let (earlier, mut told) = (list.clone(), BTreeMap::from_iter(model.clone()));
            let first = random.usize(..model.len());
            let gone = first..model.len().min(first + [0, 1, 1, 40][random.usize(..4)]);
            model.drain(gone.clone());
            list.remove_all(gone.collect());
            let place = random.usize(..model.len());
            model[place].1 += 1;
            list.get_mut(place).unwrap().1 += 1;
            model.push((key, 0));
            list.push((key, 0));

            assert!(list.iter().eq(&model));
            assert_eq!(list.find(model[place].0, |it| it.0), Some(place));
            assert!(list.differences(&earlier, 0, |it| it.0).is_none());
            for Difference { before, after } in list.differences(&earlier, 50, |it| it.0).unwrap() {
                if let Some(before) = before {
                    assert_eq!(told.remove(&before.0), Some(before.1));
                }
                told.extend(after.copied());
            }
            assert!(told.into_iter().eq(model.iter().copied()));
        }
    }
}
