//! Orientable maps to and from the classical notations.

use std::collections::HashMap;
use std::hash::Hash;

use super::tables::Table;
use super::{Attribute, Element, HalfEdge, HalfEdgeId, Map, Side, Variant, Violation};

/// Why a description is not one of a map, or a map has no such description.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConversionError {
    /// A number is out of range, repeated or missing.
    #[error("the links are not a permutation at {0}")]
    NotAPermutation(usize),
    /// A cycle is in no vertex or window, or in two.
    #[error("the cycle of {0} is not listed exactly once")]
    BadGrouping(usize),
    /// The edge at this position in the input, counting through all lists, is not named twice.
    #[error("the edge at position {0} is not named exactly twice")]
    Unpaired(usize),
    /// `a`, `b` or `c` fixes a blade or is no involution, or `a` and `c` do not make an edge of four.
    #[error("the reflections break their axioms at blade {0}")]
    BadReflection(usize),
    /// The notation holds one cycle for each vertex and each window, or no isolated vertex.
    #[error("this notation cannot hold {0}")]
    NotCellular(Element),
    /// The map is not a graph, or its quarter-edges break an axiom.
    #[error(transparent)]
    Invalid(#[from] Violation),
    /// There is more input than there are ids.
    #[error("the input is too large for one map")]
    TooLarge,
}

/// Numbers the names from 0 as they first appear; the two uses of name `k` become `2k` and `2k + 1`.
pub(crate) fn pair_up<T: Eq + Hash>(
    lists: impl IntoIterator<Item: IntoIterator<Item = T>>,
) -> Result<Vec<Vec<usize>>, ConversionError> {
    let (mut numbers, mut edges, mut position) = (HashMap::new(), Vec::new(), 0);
    let mut dart = |name| {
        let edge = *numbers.entry(name).or_insert(edges.len());
        if edge == edges.len() {
            edges.push((position, 0));
        }
        position += 1;
        edges[edge].1 += 1;
        2 * edge + edges[edge].1 - 1
    };
    let darts = lists.into_iter().map(|list| list.into_iter().map(&mut dart).collect()).collect();
    match edges.iter().find(|(_, uses)| *uses != 2) {
        Some(&(position, _)) => Err(ConversionError::Unpaired(position)),
        None => Ok(darts),
    }
}

impl Table {
    /// From classes, each a list of cycles, which together name the numbers from 0 once each.
    pub(crate) fn of_cycles<C: AsRef<[usize]>>(
        classes: &[impl AsRef<[C]>],
    ) -> Result<Self, ConversionError> {
        let cycles = || classes.iter().flat_map(AsRef::as_ref).map(AsRef::as_ref);
        let mut next = vec![None; cycles().map(<[usize]>::len).sum()];
        for cycle in cycles() {
            for (&h, &after) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                let free = next.get_mut(h).filter(|link| link.is_none());
                *free.ok_or(ConversionError::NotAPermutation(h))? = Some(after as u32);
            }
        }
        let firsts = |class: &[C]| {
            class.iter().filter_map(|c| c.as_ref().first()).map(|&h| h as u32).collect()
        };
        Ok(Self { next, classes: classes.iter().map(|class| firsts(class.as_ref())).collect() })
    }
}

/// # From other notations
///
/// Half-edges and vertices get the numbers that they have in the input:
/// see [`Map::half_edge_at`].
impl<I: Variant> Map<I> {
    /// The paper's notation: each vertex as a list of its origins, and each window as a list of
    /// its panes. Both must name the half-edges from 0 once each. The result need not be a graph.
    pub fn from_cycles(
        vertices: &[Vec<Vec<usize>>],
        windows: &[Vec<Vec<usize>>],
    ) -> Result<Self, ConversionError> {
        Self::from_tables(&[Table::of_cycles(vertices)?, Table::of_cycles(windows)?])
    }

    /// A rotation system: for each vertex, the darts that leave it, counter-clockwise. Darts
    /// `2k` and `2k + 1` are the halves of edge `k`. An empty list is an isolated vertex. Every
    /// pane becomes a window, so each component lies on a surface of its own.
    pub fn from_rotation_system(rotations: &[Vec<usize>]) -> Result<Self, ConversionError> {
        Self::from_origins(&rotations.iter().map(std::slice::from_ref).collect::<Vec<_>>())
    }

    /// Edmonds' notation: a rotation system in which each edge is named twice, by any kind of name.
    ///
    /// ```
    /// # use panework::topology::Map;
    /// let torus: Map = Map::from_edmonds(["abab".chars()])?;
    /// assert_eq!(torus.summary().surfaces()[0].genus(), 1);
    /// # Ok::<(), panework::topology::ConversionError>(())
    /// ```
    pub fn from_edmonds(
        rotations: impl IntoIterator<Item: IntoIterator<Item: Eq + Hash>>,
    ) -> Result<Self, ConversionError> {
        Self::from_rotation_system(&pair_up(rotations)?)
    }

    /// [`Map::from_rotation_system`] with any number of origins for each vertex.
    pub(crate) fn from_origins(
        vertices: &[impl AsRef<[Vec<usize>]>],
    ) -> Result<Self, ConversionError> {
        let mut origins = Table::of_cycles(vertices)?;
        let darts = origins.next.len();
        if darts % 2 == 1 {
            return Err(ConversionError::NotAPermutation(darts));
        }
        let mut pnext: Vec<_> = (0..darts).map(|h| origins.next[h ^ 1]).collect();
        for (vertex, class) in vertices.iter().zip(&mut origins.classes) {
            for _ in vertex.as_ref().iter().filter(|origin| origin.is_empty()) {
                let lone = pnext.len() as u32;
                class.push(lone);
                origins.next.push(Some(lone));
                pnext.push(Some(lone));
            }
        }
        let starts = 0..pnext.len() as u32;
        Self::from_tables(&[origins, Table::cellular(pnext, starts)])
    }
}

/// # To other notations
impl<I: Variant, S: Side> Map<I, S> {
    /// The origins of each vertex, each from its least half-edge, in the order of those. For the
    /// panes of each window, ask the dual.
    pub fn to_cycles(&self) -> Vec<Vec<Vec<HalfEdgeId>>> {
        let [origins, _] = self.to_tables();
        let cycle = |&first: &u32| self.at(HalfEdgeId(first)).origin().map(HalfEdge::id).collect();
        let live = origins.classes.iter().filter(|class| !class.is_empty());
        live.map(|class| class.iter().map(cycle).collect()).collect()
    }

    /// Undoes [`Map::from_rotation_system`]. Edges are numbered in the order of [`Map::edges`].
    ///
    /// Fails unless the map is a graph with one origin for each vertex and one pane for each window.
    pub fn to_rotation_system(&self) -> Result<Vec<Vec<usize>>, ConversionError> {
        self.require_cellular()?;
        let mut darts = Attribute::new(None);
        for (edge, h) in self.edges().enumerate() {
            darts[h.id()] = Some(2 * edge);
            darts[h.mnext().id()] = Some(2 * edge + 1);
        }
        let rotation =
            |origins: Vec<Vec<HalfEdgeId>>| origins[0].iter().filter_map(|&h| darts[h]).collect();
        Ok(self.to_cycles().into_iter().map(rotation).collect())
    }

    /// Undoes [`Map::from_edmonds`], with numbers for names. Fails as [`Map::to_rotation_system`] does.
    pub fn to_edmonds(&self) -> Result<Vec<Vec<usize>>, ConversionError> {
        let mut rotations = self.to_rotation_system()?;
        for dart in rotations.iter_mut().flatten() {
            *dart /= 2;
        }
        Ok(rotations)
    }

    pub(super) fn require_cellular(&self) -> Result<(), ConversionError> {
        self.validate()?;
        let vertex = self.pinched_vertices().next().map(Into::into);
        let element = vertex.or_else(|| self.dual().pinched_vertices().next().map(Into::into));
        element.map_or(Ok(()), |element| Err(ConversionError::NotCellular(element)))
    }
}
