//! A k-d tree of things to draw, in which each node sums up what is under it.
//!
//! A picture goes down only into what is in view, and only until a node is too small to show its parts.

use crate::geometry::{Bounds, Point};

/// A leaf with more entries than this is cut in two.
const LEAF: usize = 24;

/// Below this many entries, a second thread costs more than it saves.
const SERIAL: usize = 1 << 14;

/// A lower left and an upper right corner.
type Extent = [Point; 2];

const NOWHERE: Extent = [Point::new(f64::MAX, f64::MAX), Point::new(f64::MIN, f64::MIN)];

#[inline]
fn overlap([min, max]: Extent, view: Extent) -> bool {
    (min.x <= view[1].x) & (view[0].x <= max.x) & (min.y <= view[1].y) & (view[0].y <= max.y)
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// A small number, which no other entry has.
    pub id: u32,
    /// Where it is filed.
    pub anchor: Point,
    /// Two opposite corners of a box round all that it draws: the ends, for a segment.
    pub ends: [Point; 2],
}

impl Entry {
    /// One that is filed under the middle of its box.
    pub fn between(id: u32, ends: [Point; 2]) -> Self {
        Self { id, anchor: nalgebra::center(&ends[0], &ends[1]), ends }
    }

    #[inline]
    pub fn reach(&self) -> Extent {
        [self.ends[0].inf(&self.ends[1]), self.ends[0].sup(&self.ends[1])]
    }
}

/// Some entries together.
#[derive(Clone, Copy, Debug)]
pub struct Crowd {
    /// The box round all that they draw.
    pub reach: Extent,
    /// The box round their anchors.
    pub hull: Extent,
    pub count: u32,
    /// The id of one of them.
    pub sample: u32,
}

impl Crowd {
    const NONE: Self = Self { reach: NOWHERE, hull: NOWHERE, count: 0, sample: 0 };

    fn of(entries: &[Entry]) -> Self {
        let alone = |entry: &Entry| Self {
            reach: entry.reach(),
            hull: [entry.anchor; 2],
            count: 1,
            sample: entry.id,
        };
        entries.iter().map(alone).fold(Self::NONE, Self::and)
    }

    fn and(self, other: Self) -> Self {
        Self {
            reach: Bounds::joined(self.reach, other.reach),
            hull: Bounds::joined(self.hull, other.hull),
            count: self.count + other.count,
            sample: if self.count > 0 { self.sample } else { other.sample },
        }
    }

    /// The longer side of its hull.
    pub fn width(&self) -> f64 {
        (self.hull[1] - self.hull[0]).max()
    }

    /// The longer side of its reach.
    pub fn span(&self) -> f64 {
        (self.reach[1] - self.reach[0]).max()
    }
}

pub enum Visit<'a> {
    /// The visitor returns whether it has dealt with them all.
    Many(&'a Crowd),
    /// With those that it is filed beside.
    One(&'a Entry, &'a Crowd),
}

#[derive(Debug)]
enum Below {
    Leaf(Vec<Entry>),
    /// The first child has the anchors whose coordinate is at most `limit`.
    Fork {
        axis: usize,
        limit: f64,
        children: Box<[Node; 2]>,
    },
}

#[derive(Debug)]
struct Node {
    crowd: Crowd,
    below: Below,
}

impl Node {
    /// Cuts across the middle, rather than at the median, so that nodes are about square.
    fn of(entries: &mut [Entry]) -> Self {
        let [min, max] =
            entries.iter().fold(NOWHERE, |hull, entry| Bounds::joined(hull, [entry.anchor; 2]));
        if entries.len() <= LEAF || min == max {
            return Self { crowd: Crowd::of(entries), below: Below::Leaf(entries.to_vec()) };
        }
        let axis = usize::from(max.y - min.y > max.x - min.x);
        let limit =
            Some(min[axis].midpoint(max[axis])).filter(|&it| it < max[axis]).unwrap_or(min[axis]);
        let mut low = 0;
        for place in 0..entries.len() {
            let is_low = entries[place].anchor[axis] <= limit;
            entries.swap(low, place);
            low += usize::from(is_low);
        }
        let is_small = entries.len() < SERIAL;
        let (first, second) = entries.split_at_mut(low);
        let (first, second) = if is_small {
            (Self::of(first), Self::of(second))
        } else {
            rayon::join(|| Self::of(first), || Self::of(second))
        };
        let crowd = first.crowd.and(second.crowd);
        Self { crowd, below: Below::Fork { axis, limit, children: Box::new([first, second]) } }
    }

    /// Changes the leaf of an anchor, and sums up anew on the way back.
    fn change(&mut self, anchor: Point, change: impl FnOnce(&mut Vec<Entry>)) {
        match &mut self.below {
            Below::Leaf(entries) => {
                change(entries);
                *self = Self::of(entries);
            }
            Below::Fork { axis, limit, children } => {
                children[usize::from(anchor[*axis] > *limit)].change(anchor, change);
                self.crowd = children[0].crowd.and(children[1].crowd);
            }
        }
    }

    fn walk(&self, view: Extent, visit: &mut impl FnMut(Visit<'_>) -> bool) {
        if !overlap(self.crowd.reach, view) || visit(Visit::Many(&self.crowd)) {
            return;
        }
        match &self.below {
            Below::Leaf(entries) => {
                for entry in entries.iter().filter(|entry| overlap(entry.reach(), view)) {
                    visit(Visit::One(entry, &self.crowd));
                }
            }
            Below::Fork { children, .. } => {
                for child in children.iter() {
                    child.walk(view, visit);
                }
            }
        }
    }
}

#[derive(Debug)]
pub struct Index {
    root: Node,
    /// By id.
    anchors: Vec<Option<Point>>,
}

impl Default for Index {
    fn default() -> Self {
        Self::from_iter([])
    }
}

impl FromIterator<Entry> for Index {
    fn from_iter<I: IntoIterator<Item = Entry>>(entries: I) -> Self {
        let mut entries = Vec::from_iter(entries);
        let mut anchors =
            vec![None; entries.iter().map(|entry| entry.id as usize + 1).max().unwrap_or(0)];
        for entry in &entries {
            anchors[entry.id as usize] = Some(entry.anchor);
        }
        Self { root: Node::of(&mut entries), anchors }
    }
}

impl Index {
    pub fn len(&self) -> usize {
        self.root.crowd.count as usize
    }

    pub fn reach(&self) -> Option<Extent> {
        (self.len() > 0).then_some(self.root.crowd.reach)
    }

    /// Replaces the entry of an id, if it has one.
    pub fn set(&mut self, id: u32, entry: Option<Entry>) {
        if self.anchors.len() <= id as usize {
            self.anchors.resize(id as usize + 1, None);
        }
        if let Some(anchor) =
            std::mem::replace(&mut self.anchors[id as usize], entry.map(|it| it.anchor))
        {
            self.root.change(anchor, |entries| entries.retain(|entry| entry.id != id));
        }
        if let Some(entry) = entry {
            self.root.change(entry.anchor, |entries| entries.push(entry));
        }
    }

    /// Visits what may reach into `view`, from the whole down to the parts.
    pub fn walk(&self, view: Extent, mut visit: impl FnMut(Visit<'_>) -> bool) {
        self.root.walk(view, &mut visit);
    }

    /// Visits each entry that may reach into `view`, however crowded they are.
    pub fn each(&self, view: Extent, mut visit: impl FnMut(&Entry)) {
        self.walk(view, |part| {
            if let Visit::One(entry, _) = part {
                visit(entry);
            }
            false
        });
    }

    /// How many entries may reach into `view`. The count stops once it is over `enough`.
    pub fn count(&self, view: Extent, enough: usize) -> usize {
        let mut count = 0;
        self.walk(view, |visit| match visit {
            Visit::Many(_) if count > enough => true,
            Visit::Many(crowd) => {
                let is_inside = view[0] <= crowd.hull[0] && crowd.hull[1] <= view[1];
                count += if is_inside { crowd.count as usize } else { 0 };
                is_inside
            }
            Visit::One(..) => {
                count += 1;
                true
            }
        });
        count
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn what_is_in_view_is_found_after_any_changes() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut ends =
            || [(); 2].map(|()| Point::from([(); 2].map(|()| f64::from(random.u8(..12)) / 10.0)));
        let mut model: BTreeMap<u32, Entry> =
            (0..300).map(|id| (id, Entry::between(id, ends()))).collect();
        let mut index: Index = model.values().copied().collect();
        for turn in 0..1500 {
            let id = turn * 7 % 601;
            let entry = (turn % 3 > 0).then(|| Entry::between(id, ends()));
            index.set(id, entry);
            model.remove(&id);
            model.extend(entry.map(|entry| (id, entry)));

            let (view, mut found) = (Entry::between(0, ends()).reach(), Vec::new());
            index.each(view, |entry| found.push(entry.id));
            found.sort_unstable();
            let wanted = model.values().filter(|entry| overlap(entry.reach(), view));
            assert!(wanted.map(|entry| entry.id).eq(found.iter().copied()));
            assert_eq!((index.count(view, usize::MAX), index.len()), (found.len(), model.len()));
        }
    }
}
