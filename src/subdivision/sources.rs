//! Which segments of the input run along each edge.
//!
//! Nearly every edge has one segment or none, so each holds just four bytes: the number of its
//! segment, or of a link in a list. Links are never changed, so edges may share them.

use smallvec::SmallVec;

use super::{Changes, Key, Subdivision};
use crate::topology::{Attribute, EdgeId, Raw, Variant};

/// Segments by their numbers, in the order in which they came. One may stand twice.
pub(crate) type SourceList = SmallVec<[u32; 4]>;

/// `NOTHING`, a segment, or with `LINKED` a row of the links.
type Head = u32;

const NOTHING: Head = u32::MAX;
const LINKED: Head = 1 << 31;

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    segment: u32,
    earlier: Head,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sources {
    heads: Key<Attribute<EdgeId, Head>>,
    links: Key<Vec<Link>>,
}

impl Sources {
    /// Both parts of an edge that an edit splits have its segments.
    pub fn new<I: Variant>(plane: &mut Subdivision<I>) -> Self {
        let heads = vec![NOTHING; plane.map().half_edge_bound()];
        Self {
            heads: plane.add_inherited_column(Attribute::from_values(heads, NOTHING)),
            links: plane.add_column(Vec::new()),
        }
    }

    #[inline]
    pub fn has_any<I: Variant>(self, plane: &Subdivision<I>, edge: EdgeId) -> bool {
        plane.column(self.heads)[edge] != NOTHING
    }

    #[inline]
    pub fn has<I: Variant>(self, plane: &Subdivision<I>, edge: EdgeId, segment: u32) -> bool {
        self.has_any(plane, edge) && self.get(plane, edge).contains(&segment)
    }

    /// The edges that have any, and perhaps some dead ones.
    pub fn edges<I: Variant>(self, plane: &Subdivision<I>) -> impl Iterator<Item = EdgeId> {
        let heads = (0..).zip(plane.column(self.heads).values());
        heads.filter(|&(_, &head)| head != NOTHING).map(|(edge, _)| EdgeId::from_raw(edge))
    }

    /// One segment of an edge that has any.
    #[inline]
    pub fn any<I: Variant>(self, plane: &Subdivision<I>, edge: EdgeId) -> u32 {
        match plane.column(self.heads)[edge] {
            head if head & LINKED == 0 => head,
            head => plane.column(self.links)[(head & !LINKED) as usize].segment,
        }
    }

    #[inline(always)]
    pub fn get<I: Variant>(self, plane: &Subdivision<I>, edge: EdgeId) -> SourceList {
        match plane.column(self.heads)[edge] {
            NOTHING => SourceList::new(),
            head => self.list(plane, head),
        }
    }

    fn list<I: Variant>(self, plane: &Subdivision<I>, mut head: Head) -> SourceList {
        let mut list = SourceList::new();
        while head != NOTHING && head & LINKED != 0 {
            let link = plane.column(self.links)[(head & !LINKED) as usize];
            list.push(link.segment);
            head = link.earlier;
        }
        if head != NOTHING {
            list.push(head);
        }
        list.reverse();
        list
    }

    #[inline]
    pub fn add<I: Variant>(self, plane: &mut Subdivision<I>, edge: EdgeId, segments: &[u32]) {
        self.prepend(plane, edge, plane.column(self.heads)[edge], segments);
    }

    #[inline]
    pub fn set<I: Variant>(self, plane: &mut Subdivision<I>, edge: EdgeId, segments: &[u32]) {
        self.prepend(plane, edge, NOTHING, segments);
    }

    /// Takes a segment off an edge, as often as it is there. Returns whether any other is left.
    pub fn remove<I: Variant>(
        self,
        plane: &mut Subdivision<I>,
        edge: EdgeId,
        segment: u32,
    ) -> bool {
        let mut others = self.get(plane, edge);
        others.retain(|other| *other != segment);
        self.set(plane, edge, &others);
        !others.is_empty()
    }

    #[inline]
    fn prepend<I: Variant>(
        self,
        plane: &mut Subdivision<I>,
        edge: EdgeId,
        mut head: Head,
        segments: &[u32],
    ) {
        for &segment in segments {
            head = match head {
                NOTHING => segment,
                earlier => LINKED | plane.push(self.links, Link { segment, earlier }),
            };
        }
        plane.write(self.heads, edge.raw(), head);
    }

    /// The edges, live or dead, whose segments `changes` may have changed.
    pub fn changed(self, changes: &Changes) -> impl Iterator<Item = EdgeId> {
        changes.rows(self.heads).map(EdgeId::from_raw)
    }

    /// After a compaction: gives each segment its new number, and drops the links that no edge uses.
    pub fn renumber<I: Variant>(self, plane: &mut Subdivision<I>, mut new: impl FnMut(u32) -> u32) {
        let edges = plane.map().edges().map(|h| h.id().as_edge());
        let used = edges.filter(|&edge| self.has_any(plane, edge));
        let lists: Vec<_> = used.map(|edge| (edge, self.get(plane, edge))).collect();
        *plane.column_mut(self.links) = Vec::new();
        for (edge, list) in lists {
            let list: SourceList = list.into_iter().map(&mut new).collect();
            self.set(plane, edge, &list);
        }
    }
}
