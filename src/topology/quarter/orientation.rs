//! Between half-edges and quarter-edges.

use super::QuarterMap;
use crate::topology::id::ID_LIMIT;
use crate::topology::links::Column;
use crate::topology::tables::Table;
use crate::topology::{ConversionError, HalfEdgeId, Map, Side, Variant};

impl<I: Variant> QuarterMap<I> {
    /// The quarter-edges of a graph. Each half-edge, vertex and window with the number `k` gives
    /// the numbers `2k`, which turns as before, and `2k + 1`.
    pub fn from_oriented<J: Variant, S: Side>(map: &Map<J, S>) -> Result<Self, ConversionError> {
        map.validate()?;
        let [origins, panes] = map.to_tables();
        if origins.next.len() > ID_LIMIT / 2 {
            return Err(ConversionError::TooLarge);
        }
        let at = |h: u32| map.at(HalfEdgeId(h));
        let doubled =
            |table: &Table, back: &dyn Fn(u32) -> u32, mirror: &dyn Fn(u32) -> u32| Table {
                next: (0..)
                    .zip(&table.next)
                    .flat_map(|(h, next)| {
                        [next.map(|next| 2 * next), next.map(|_| 2 * back(h) + 1)]
                    })
                    .collect(),
                classes: (table.classes.iter())
                    .flat_map(|class| {
                        [
                            class.iter().map(|h| 2 * h).collect(),
                            class.iter().map(|&h| 2 * mirror(h) + 1).collect(),
                        ]
                    })
                    .collect(),
            };
        Self::from_tables(&[
            doubled(&origins, &|h| at(h).oprev().h, &|h| h),
            doubled(&panes, &|h| at(h).mnext().oprev().h, &|h| at(h).mnext().h),
        ])
    }

    /// The map with this cover, if that keeps the axioms.
    pub(crate) fn from_tables(tables: &[Table; 2]) -> Result<Self, ConversionError> {
        let map = Self { cover: Map::from_tables(tables)? };
        // New ids are issued in pairs, which must start at even numbers.
        let sizes = [tables[0].next.len(), tables[0].classes.len(), tables[1].classes.len()];
        if let Some(odd) = sizes.into_iter().find(|size| size % 2 == 1) {
            return Err(ConversionError::BadGrouping(odd - 1));
        }
        map.validate()?;
        Ok(map)
    }

    /// The same graph on half-edges, if every surface is orientable. Numbers are halved, which
    /// undoes [`QuarterMap::from_oriented`]. Each surface turns as its least quarter-edge does.
    pub fn to_oriented(&self) -> Option<Map<I>> {
        let sheets = self.cover.parts(&[Self::P], 1);
        if self.cover.half_edges().any(|q| sheets.of(q.h) == sheets.of(q.h ^ 1)) {
            return None;
        }
        let is_chosen = |q: u32| sheets.of(q) < sheets.of(q ^ 1);
        let halved = self.cover.to_tables().map(|table| Table {
            next: (0..)
                .step_by(2)
                .zip(table.next.chunks(2))
                .map(|(q, pair)| {
                    pair[0].and_then(|_| pair[usize::from(!is_chosen(q))]).map(|next| next / 2)
                })
                .collect(),
            classes: (table.classes.chunks(2))
                .map(|pair| {
                    pair.iter().flatten().filter(|&&q| is_chosen(q)).map(|q| q / 2).collect()
                })
                .collect(),
        });
        Map::from_tables(&halved).ok()
    }
}

impl<I: Variant, S: Side> QuarterMap<I, S> {
    /// Whether every surface has two sides: no walk leads from a quarter-edge to its flip. For a
    /// map without holes in its windows, that says that the band decomposition is bipartite.
    pub fn is_orientable(&self) -> bool {
        let sheets = self.cover.parts(&[Self::P], 1);
        self.cover.half_edges().all(|q| sheets.of(q.h) != sheets.of(q.h ^ 1))
    }

    /// The number that `q` has in [`QuarterMap::to_map`]. In a dual, two quarters of each edge
    /// exchange theirs, so that the flip is the low bit again.
    pub(crate) fn upright(&self, q: u32) -> u32 {
        let mate = self.cover.at(HalfEdgeId(q)).mnext().h;
        let keeps_its_number = Self::O == Column::O || q.min(mate).is_multiple_of(2);
        if keeps_its_number { q } else { mate }
    }

    /// A copy with any index variant, in which this side is the primal one. Linear time.
    ///
    /// Vertices and windows keep their numbers. So do quarter-edges, but that in a copy of the
    /// dual each edge's four are shuffled among themselves.
    pub fn to_map<J: Variant>(&self) -> QuarterMap<J> {
        let renamed = self.cover.to_tables().map(|table| Table {
            next: (0..)
                .zip(&table.next)
                .map(|(q, next)| {
                    next.and_then(|_| table.next[self.upright(q) as usize]).map(|x| self.upright(x))
                })
                .collect(),
            classes: table
                .classes
                .iter()
                .map(|class| class.iter().map(|&q| self.upright(q)).collect())
                .collect(),
        });
        QuarterMap::from_tables(&renamed).expect("a map's own tables are sound")
    }
}
