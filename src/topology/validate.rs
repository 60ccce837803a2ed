//! Checks of the invariants, from scratch.

use super::index::Index;
use super::links::Column;
use super::{Element, HalfEdgeId, Map, Raw, Side, Variant};

/// A broken invariant.
///
/// The primitives can leave a map with the first two, which say that it is not a graph. The
/// others come from a bad description of a map, or would be a fault in Panework.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// τ is not an involution.
    #[error("the edge of {half_edge} has {sides} sides")]
    ManySidedEdge {
        /// One of the sides.
        half_edge: HalfEdgeId,
        /// How many there are.
        sides: usize,
    },
    /// A half-edge that τ fixes is not fixed by O.
    #[error("{0} is its own mate, but not an origin by itself")]
    UnmatedHalfEdge(HalfEdgeId),
    /// The flip θ of a quarter-edge is missing, does not reverse O, does not commute with τ, or is τ.
    #[error("the flip of {0} breaks Tutte's axioms")]
    BrokenFlip(HalfEdgeId),
    /// An origin or a pane is its own mirror image, or in another vertex or window than that.
    #[error("a cycle of {0} does not lie opposite its mirror image")]
    BrokenMirror(HalfEdgeId),
    /// O or P is not a permutation of the live half-edges.
    #[error("a link of {0} leads to a dead half-edge, or to one that another link leads to")]
    NotAPermutation(HalfEdgeId),
    /// The index disagrees with the links about a half-edge, vertex or window.
    #[error("the index is wrong about {0}")]
    WrongIndex(Element),
    /// A stored count differs from a fresh one.
    #[error("a count is wrong")]
    WrongCount,
}

/// # Validation
impl<I: Variant, S: Side> Map<I, S> {
    /// Checks that the map is sound and is a graph: every edge has two sides, and a half-edge
    /// that is its own mate is isolated. Visits every half-edge.
    pub fn validate(&self) -> Result<(), Violation> {
        self.validate_structure()?;
        for h in self.half_edges() {
            match h.sides().count() {
                1 if !h.is_isolated() => return Err(Violation::UnmatedHalfEdge(h.id())),
                1 | 2 => {}
                sides => return Err(Violation::ManySidedEdge { half_edge: h.id(), sides }),
            }
        }
        Ok(())
    }

    /// Checks what holds even between primitives: O and P are permutations, and the vertices
    /// and windows are made of their cycles.
    pub fn validate_structure(&self) -> Result<(), Violation> {
        let links = &self.store.links;
        for column in Column::BOTH {
            let mut reached = vec![false; links.0.len()];
            for h in links.live() {
                let next = links.step(column, h);
                if !links.is_live(next) || std::mem::replace(&mut reached[next as usize], true) {
                    return Err(Violation::NotAPermutation(HalfEdgeId(h)));
                }
            }
        }
        self.validate_vertices()?;
        self.dual().validate_vertices()
    }

    fn validate_vertices(&self) -> Result<(), Violation> {
        let (store, links) = (&self.store, &self.store.links);
        let mut listed = vec![false; links.0.len()];
        for vertex in self.vertices() {
            let wrong = Violation::WrongIndex(vertex.into());
            let any = store.index(Self::O).any(vertex.raw()).filter(|&h| links.is_live(h));
            if any.is_none_or(|h| store.class(Self::O, h) != vertex.raw()) {
                return Err(wrong);
            }
            for first in store.cycles(Self::O, vertex.raw()) {
                if !links.is_live(first)
                    || listed[first as usize]
                    || store.find(Self::O, first) != first
                {
                    return Err(wrong);
                }
                for h in links.cycle(Self::O, first) {
                    listed[h as usize] = true;
                    let next = links.step(Self::O, h);
                    if store.class(Self::O, h) != vertex.raw()
                        || !store.same_cycle(Self::O, h, next)
                    {
                        return Err(Violation::WrongIndex(HalfEdgeId(h).into()));
                    }
                }
            }
        }
        if let Some(h) = links.live().find(|&h| !listed[h as usize]) {
            return Err(Violation::WrongIndex(HalfEdgeId(h).into()));
        }
        let counted = (links.live().count(), self.vertices().count());
        if counted != (self.half_edge_count(), self.vertex_count()) {
            return Err(Violation::WrongCount);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damage_is_named() {
        let mut map = Map::new();
        let [a, b] = [map.addh().unwrap(), map.addh().unwrap()];

        let mut linked_twice = map.clone();
        linked_twice.store.links.0[b.index()][0] = a.0;
        assert_eq!(linked_twice.validate(), Err(Violation::NotAPermutation(b)));

        let mut spliced_behind_the_index = map.clone();
        spliced_behind_the_index.store.links.splice(Column::P, a.0, b.0);
        assert_eq!(spliced_behind_the_index.validate(), Err(Violation::WrongIndex(a.into())));

        map.store.half_edge_count += 1;
        assert_eq!(map.validate(), Err(Violation::WrongCount));
    }
}
