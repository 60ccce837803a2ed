//! The kinds of table that a column can be, and how one of elements follows a rule.

use std::collections::BTreeMap;

use super::Rule;
use crate::topology::{Attribute, Element, Id, Raw, Renumbering};

/// A table with numbered rows.
pub(crate) trait Storage: Clone + Send + Sync + 'static {
    type Value: Clone + Send + Sync + 'static;

    /// Writes a row, and returns what it held.
    fn replace(&mut self, row: u32, value: Self::Value) -> Self::Value;

    /// The rows that must change after an event, and their new values.
    fn follow(&self, _: &Rule<Self::Value>, _: Event) -> [Option<(u32, Self::Value)>; 2] {
        [None, None]
    }

    fn renumber(&mut self, _: &Renumbering) {}

    /// How many rows it has that are not elements, and that only a compaction frees.
    fn own_rows(&self) -> usize {
        0
    }
}

/// What a [`Rule`] is applied to. The share is that of `part`, or of the way to `ends[1]`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Event {
    Removed(Element),
    Split {
        whole: Element,
        part: Element,
        share: f64,
    },
    /// `part` is yet to be removed.
    Merging {
        whole: Element,
        part: Element,
        share: f64,
    },
    Between {
        ends: [Element; 2],
        middle: Element,
        share: f64,
    },
}

/// A set of things that rules may have to be told, for each kind of element. Most steps concern no
/// rule at all, and find that out by one test.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Interests(u32);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Interest {
    Removals,
    Splits,
    Merges,
    Betweens,
    Shares,
}

impl Interests {
    #[inline(always)]
    pub fn of(interest: Interest, element: Element) -> Self {
        let kind = match element {
            Element::HalfEdge(_) => 0,
            Element::Edge(_) => 1,
            Element::Vertex(_) => 2,
            Element::Window(_) => 3,
        };
        Self(1 << (4 * interest as u32 + kind))
    }

    /// What a rule for elements with ids of type `K` needs.
    pub fn of_rule<K: Id, T>(rule: &Rule<T>) -> Self {
        let needs = [
            (Interest::Splits, rule.split.is_some()),
            (Interest::Merges, rule.merge.is_some()),
            (Interest::Betweens, rule.between.is_some()),
            (Interest::Shares, rule.weighs),
        ];
        let needed = needs.into_iter().filter(|need| need.1);
        needed.fold(Self::default(), |all, need| all.and(Self::of(need.0, K::from_raw(0).into())))
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl Event {
    #[inline(always)]
    pub fn interests(self) -> Interests {
        match self {
            Self::Removed(element) => Interests::of(Interest::Removals, element),
            Self::Split { part, .. } => Interests::of(Interest::Splits, part),
            Self::Merging { part, .. } => Interests::of(Interest::Merges, part),
            Self::Between { middle, .. } => Interests::of(Interest::Betweens, middle),
        }
    }
}

/// The element as an id of type `K`, if it is of that kind.
fn as_id<K: Id>(element: Element) -> Option<K> {
    let raw = match element {
        Element::HalfEdge(id) => id.raw(),
        Element::Edge(id) => id.raw(),
        Element::Vertex(id) => id.raw(),
        Element::Window(id) => id.raw(),
    };
    Some(K::from_raw(raw)).filter(|&id| id.into() == element)
}

impl<K: Id, T: Clone + Send + Sync + 'static> Storage for Attribute<K, T> {
    type Value = T;

    #[inline]
    fn replace(&mut self, row: u32, value: T) -> T {
        std::mem::replace(&mut self[K::from_raw(row)], value)
    }

    fn follow(&self, rule: &Rule<T>, event: Event) -> [Option<(u32, T)>; 2] {
        let follow = || match event {
            Event::Removed(element) => {
                let id = as_id(element).filter(|&id| self.reaches(id))?;
                Some([Some((id.raw(), self.blank().clone())), None])
            }
            Event::Split { whole, part, share } => {
                let (whole, part) = (as_id::<K>(whole)?, as_id::<K>(part)?);
                let [old, new] = rule.split?(&self[whole], share);
                Some([Some((whole.raw(), old)), Some((part.raw(), new))])
            }
            Event::Merging { whole, part, share } => {
                let (whole, part) = (as_id::<K>(whole)?, as_id::<K>(part)?);
                Some([Some((whole.raw(), rule.merge?(&self[whole], &self[part], share))), None])
            }
            Event::Between { ends, middle, share } => {
                let value = rule.between?(&self[as_id(ends[0])?], &self[as_id(ends[1])?], share);
                Some([Some((as_id::<K>(middle)?.raw(), value)), None])
            }
        };
        follow().unwrap_or([None, None])
    }

    fn renumber(&mut self, renumbering: &Renumbering) {
        Attribute::renumber(self, renumbering);
    }
}

/// Rows are added at the end. One that is taken back holds the default and stays used, as ids do.
impl<T: Clone + Default + Send + Sync + 'static> Storage for Vec<T> {
    type Value = T;

    #[inline]
    fn replace(&mut self, row: u32, value: T) -> T {
        if row as usize >= self.len() {
            self.resize(row as usize + 1, T::default());
        }
        std::mem::replace(&mut self[row as usize], value)
    }

    fn own_rows(&self) -> usize {
        self.len()
    }
}

/// For rows whose numbers outlast compaction.
impl<T: Clone + Send + Sync + 'static> Storage for BTreeMap<u32, T> {
    type Value = Option<T>;

    fn replace(&mut self, row: u32, value: Option<T>) -> Option<T> {
        match value {
            Some(value) => self.insert(row, value),
            None => self.remove(&row),
        }
    }
}
