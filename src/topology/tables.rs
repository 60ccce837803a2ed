//! A map as plain tables: the checked way in and out for conversions and files.

use super::id::{ID_LIMIT, NONE};
use super::index::{Cycles, Index};
use super::links::{Column, Links};
pub use super::links::{DEAD, Record};
use super::store::Store;
use super::{ConversionError, HalfEdgeId, Map, Side, Variant};

/// One of the two permutations, and the grouping of its cycles.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    /// By half-edge: the next in its cycle, or `None` for a dead id.
    pub next: Vec<Option<u32>>,
    /// By class: one half-edge of each of its cycles. A dead id has none.
    pub classes: Vec<Vec<u32>>,
}

impl Table {
    /// Each cycle of `next` as a class of its own, in the order in which `starts` reaches them.
    pub fn cellular(next: Vec<Option<u32>>, starts: impl Iterator<Item = u32>) -> Self {
        let (mut seen, mut classes) = (vec![false; next.len()], Vec::new());
        for first in starts {
            if !seen[first as usize] {
                classes.push(vec![first]);
            }
            let mut h = Some(first);
            while let Some(x) = h.filter(|&x| !std::mem::replace(&mut seen[x as usize], true)) {
                h = next[x as usize];
            }
        }
        Self { next, classes }
    }

    /// The inverse of `next`, if that is a permutation of the half-edges that `live` has.
    fn inverse(&self, live: &[Option<u32>]) -> Result<Vec<u32>, ConversionError> {
        let mut prev = vec![NONE; live.len()];
        for (h, next) in (0..).zip(&self.next) {
            let is_live = |x: u32| live.get(x as usize).is_some_and(Option::is_some);
            match *next {
                None if !is_live(h) => {}
                Some(x) if is_live(h) && is_live(x) && prev[x as usize] == NONE => {
                    prev[x as usize] = h
                }
                _ => return Err(ConversionError::NotAPermutation(h as usize)),
            }
        }
        Ok(prev)
    }

    fn cycles(&self, links: &Links, column: Column) -> Result<Cycles, ConversionError> {
        let (mut labels, mut cycles) = (vec![NONE; links.0.len()], Vec::new());
        for (class, members) in (0..).zip(&self.classes) {
            for &first in members {
                if !links.is_live(first) || labels[first as usize] != NONE {
                    return Err(ConversionError::BadGrouping(first as usize));
                }
                for h in links.cycle(column, first) {
                    labels[h as usize] = cycles.len() as u32;
                }
                cycles.push([first, class]);
            }
        }
        match links.live().find(|&h| labels[h as usize] == NONE) {
            Some(h) => Err(ConversionError::BadGrouping(h as usize)),
            None => Ok(Cycles { labels, cycles, class_bound: self.classes.len() }),
        }
    }
}

impl<I: Variant> Map<I> {
    /// The map with these origins and panes. It need not be a graph.
    pub(crate) fn from_tables([origins, panes]: &[Table; 2]) -> Result<Self, ConversionError> {
        let (size, other) = (origins.next.len(), panes.next.len());
        if size.max(origins.classes.len()).max(panes.classes.len()) > ID_LIMIT {
            return Err(ConversionError::TooLarge);
        }
        if size != other {
            return Err(ConversionError::NotAPermutation(size.min(other)));
        }
        origins.inverse(&origins.next)?;
        let records = origins.next.iter().zip(panes.inverse(&origins.next)?);
        let links = Links(
            records.map(|(onext, pprev)| onext.map_or(DEAD, |onext| [onext, pprev])).collect(),
        );
        let (origins, panes) =
            (origins.cycles(&links, Column::O)?, panes.cycles(&links, Column::P)?);
        let count = links.live().count();
        Ok(Self::from_store(Store::assemble(links, count, |_| origins, |_| panes)))
    }

    /// The map with these links, in which each pane is a window, and the length of each of those. Nothing is checked.
    ///
    /// `vertices` has that of each half-edge, and leaves out none. If each has one origin, `firsts` may have a
    /// half-edge of each, which saves walking round them. `spare` is an empty list whose memory it may use.
    pub(crate) fn from_links(
        links: Vec<Record>,
        mut vertices: Vec<u32>,
        firsts: Option<Vec<u32>>,
        spare: Vec<u32>,
    ) -> (Self, Vec<u32>) {
        let links = Links(links);
        // Hardly any pane has fewer than three sides.
        let room = links.0.len() / 3;
        let (mut cycles, mut lengths) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let (mut labels, mut count) = (spare, 0);
        labels.resize(links.0.len(), NONE);
        labels.shrink_to_fit();
        vertices.shrink_to_fit();
        for first in links.live() {
            if labels[first as usize] != NONE {
                continue;
            }
            let (pane, mut length) = (cycles.len() as u32, 0);
            for h in links.cycle(Column::P, first) {
                labels[h as usize] = pane;
                length += 1;
            }
            cycles.push([first, pane]);
            lengths.push(length);
            count += length as usize;
        }
        let panes = Cycles { labels, class_bound: cycles.len(), cycles };
        let origins = |links: &Links| match firsts {
            Some(firsts) => Cycles {
                labels: vertices,
                cycles: firsts.iter().zip(0..).map(|(&first, vertex)| [first, vertex]).collect(),
                class_bound: firsts.len(),
            },
            None => Cycles::trace(links, Column::O, |h| vertices[h as usize]),
        };
        (Self::from_store(Store::assemble(links, count, origins, |_| panes)), lengths)
    }
}

impl<I: Variant, S: Side> Map<I, S> {
    /// The origins and the panes. Equal maps with the same dead ids give equal tables.
    pub(crate) fn to_tables(&self) -> [Table; 2] {
        let (store, links) = (&self.store, &self.store.links);
        [Self::O, Self::P].map(|column| {
            let mut classes = vec![Vec::new(); store.index(column).class_bound()];
            for [h, class] in Cycles::trace(links, column, |h| store.class(column, h)).cycles {
                classes[class as usize].push(h);
            }
            let next =
                (0..links.0.len() as u32).map(|h| links.is_live(h).then(|| links.next(column, h)));
            Table { next: next.collect(), classes }
        })
    }

    /// A copy with any index variant, in which this side is the primal one. Every element keeps
    /// its number. The journal is not copied. Linear time.
    pub fn to_map<J: Variant>(&self) -> Map<J> {
        Map::from_tables(&self.to_tables()).expect("a map's own tables are sound")
    }

    /// The half-edge with the number `index`, as conversions count them.
    pub fn half_edge_at(&self, index: usize) -> Option<HalfEdgeId> {
        u32::try_from(index).ok().filter(|&h| self.store.links.is_live(h)).map(HalfEdgeId)
    }
}
