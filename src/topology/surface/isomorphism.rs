//! The isomorphism test for connected maps.
//!
//! The image of one half-edge fixes that of all others, so it is enough to try every image of
//! one. Only half-edges whose origin and pane have the same lengths need trying, and the one
//! chosen has the rarest lengths.

use std::collections::BTreeMap;

use crate::topology::id::NONE;
use crate::topology::links::Column;
use crate::topology::{
    Attribute, HalfEdge, HalfEdgeId, Map, MapError, QuarterMap, Raw, Side, Variant,
};

/// The image of every half-edge.
type Images = Attribute<HalfEdgeId, Option<HalfEdgeId>>;

/// A partial one-to-one map of numbers that is cleared in the time it took to fill.
struct Matching {
    images: Vec<u32>,
    taken: Vec<bool>,
    matched: Vec<u32>,
}

impl Matching {
    fn new(bounds: [usize; 2]) -> Self {
        Self { images: vec![NONE; bounds[0]], taken: vec![false; bounds[1]], matched: Vec::new() }
    }

    /// Matches `from` with `to`, unless either has another partner.
    fn admit(&mut self, from: u32, to: u32) -> bool {
        if self.images[from as usize] == NONE
            && !std::mem::replace(&mut self.taken[to as usize], true)
        {
            self.images[from as usize] = to;
            self.matched.push(from);
        }
        self.images[from as usize] == to
    }

    fn clear(&mut self) {
        for from in self.matched.drain(..) {
            self.taken[std::mem::replace(&mut self.images[from as usize], NONE) as usize] = false;
        }
    }
}

impl<I: Variant, S: Side> Map<I, S> {
    /// The image in `other` of every half-edge, under a map that keeps origins, panes, vertices
    /// and windows; or `None` if there is none. It keeps the orientation too: to allow mirror
    /// images, compare [`QuarterMap`]s.
    ///
    /// Both maps must hang together by their edges; without that the question is as hard as
    /// graph isomorphism. Near-linear time for most maps, and quadratic at worst.
    pub fn isomorphism<J: Variant, T: Side>(
        &self,
        other: &Map<J, T>,
    ) -> Result<Option<Images>, MapError> {
        self.isomorphism_of_sheets(other, 1)
    }

    /// The half-edges by the lengths of their origin and their pane.
    fn by_lengths(&self) -> BTreeMap<[usize; 2], Vec<u32>> {
        let links = &self.store.links;
        let mut lengths = vec![[0; 2]; links.0.len()];
        for (side, column) in [Self::O, Self::P].into_iter().enumerate() {
            for h in links.live() {
                if lengths[h as usize][side] == 0 {
                    let length = links.cycle(column, h).count();
                    for x in links.cycle(column, h) {
                        lengths[x as usize][side] = length;
                    }
                }
            }
        }
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for h in links.live() {
            groups.entry(lengths[h as usize]).or_default().push(h);
        }
        groups
    }

    /// What `h` leads to: in O, in P and, on a cover of two sheets, across its corner.
    fn neighbours(h: HalfEdge<'_, I, S>, sheets: u32) -> [u32; 3] {
        let across = if sheets == 2 { h.map.store.links.step(Column::O, h.h ^ 1) } else { h.h };
        [h.onext().h, h.pnext().h, across]
    }

    fn isomorphism_of_sheets<J: Variant, T: Side>(
        &self,
        other: &Map<J, T>,
        sheets: u32,
    ) -> Result<Option<Images>, MapError> {
        if self.parts(&[], sheets).count() != 1 || other.parts(&[], sheets).count() != 1 {
            return Err(MapError::NotConnected);
        }
        let (ours, theirs) = (self.by_lengths(), other.by_lengths());
        let census = |groups: &BTreeMap<_, Vec<_>>| {
            groups.iter().map(|(k, v)| (*k, v.len())).collect::<Vec<_>>()
        };
        let rarest = ours.iter().min_by_key(|(_, group)| group.len());
        let Some((lengths, roots)) = rarest.filter(|_| census(&ours) == census(&theirs)) else {
            return Ok(None);
        };

        let mut halves = Matching::new([self.store.links.0.len(), other.store.links.0.len()]);
        let mut vertices = Matching::new([self.dual().window_bound(), other.dual().window_bound()]);
        let mut windows = Matching::new([self.window_bound(), other.window_bound()]);
        let found = theirs[lengths].iter().any(|&image| {
            for matching in [&mut halves, &mut vertices, &mut windows] {
                matching.clear();
            }
            halves.admit(roots[0], image);
            (0..self.half_edge_count()).all(|i| {
                let from = halves.matched[i];
                let (h, k) =
                    (self.at(HalfEdgeId(from)), other.at(HalfEdgeId(halves.images[from as usize])));
                let mut pairs =
                    Self::neighbours(h, sheets).into_iter().zip(Map::neighbours(k, sheets));
                pairs.all(|(from, to)| halves.admit(from, to))
                    && vertices.admit(h.vertex().raw(), k.vertex().raw())
                    && windows.admit(h.window().raw(), k.window().raw())
            })
        });
        let images = halves.images.iter().map(|&to| (to != NONE).then_some(HalfEdgeId(to)));
        Ok(found.then(|| Attribute::from_values(images.collect(), None)))
    }
}

impl<I: Variant, S: Side> QuarterMap<I, S> {
    /// As [`Map::isomorphism`], on quarter-edges, where a map equals its mirror image.
    pub fn isomorphism<J: Variant, T: Side>(
        &self,
        other: &QuarterMap<J, T>,
    ) -> Result<Option<Images>, MapError> {
        self.cover().isomorphism_of_sheets(other.cover(), 2)
    }
}
