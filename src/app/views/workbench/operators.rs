//! The kernel's operators as buttons, for a map on half-edges or on quarter-edges, or its dual.

use super::Picks;
use crate::app::Failure;
use crate::formats::AnyMap;
use crate::topology::{HalfEdgeId, Labelled, Map, QuarterMap, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Addh,
    Delh,
    Osplice,
    Psplice,
    Splice,
    Vmerge,
    Wmerge,
    Vsplit,
    Wsplit,
    AddVertex,
    InsertEdge,
    InsertTwistedEdge,
    SplitEdge,
    DeleteEdge,
    ContractEdge,
    FlipEdge,
    Reduce,
}

use Operator::*;

const LABELS: [(Operator, &str); 17] = [
    (Addh, "addh"),
    (Delh, "delh(a)"),
    (Osplice, "osplice(a, b)"),
    (Psplice, "psplice(a, b)"),
    (Splice, "splice(a, b)"),
    (Vmerge, "vmerge(a, b)"),
    (Wmerge, "wmerge(a, b)"),
    (Vsplit, "vsplit(a)"),
    (Wsplit, "wsplit(a)"),
    (AddVertex, "add vertex"),
    (InsertEdge, "insert edge"),
    (InsertTwistedEdge, "insert twisted edge"),
    (SplitEdge, "split edge"),
    (DeleteEdge, "delete edge"),
    (ContractEdge, "contract edge"),
    (FlipEdge, "flip edge"),
    (Reduce, "reduce to one polygon"),
];

/// What an operator has made, to be picked next.
type Made = Result<Option<HalfEdgeId>, Failure>;

impl Operator {
    pub fn labelled(button: &str) -> Option<Self> {
        LABELS.iter().find(|entry| entry.1 == button).map(|entry| entry.0)
    }

    /// The labels of the primitives, or else of the others, that a map of this kind has.
    pub fn labels(map: &AnyMap, primitives: bool) -> Vec<&'static str> {
        let is_offered = |operator: Self| match map {
            AnyMap::Oriented(_) => operator != Splice,
            AnyMap::Quarter(_) => ![Osplice, Psplice, FlipEdge].contains(&operator),
        };
        let entries =
            LABELS.iter().filter(|it| is_offered(it.0) && it.0.is_primitive() == primitives);
        entries.map(|entry| entry.1).collect()
    }

    fn is_primitive(self) -> bool {
        matches!(self, Addh | Delh | Osplice | Psplice | Splice | Vmerge | Wmerge | Vsplit | Wsplit)
    }

    /// Goes on the map's journal.
    pub fn apply(self, map: &mut AnyMap, is_dual: bool, picks: Picks) -> Made {
        match map {
            AnyMap::Oriented(map) if is_dual => self.on_half_edges(map.dual_mut(), picks),
            AnyMap::Oriented(map) => self.on_half_edges(map, picks),
            AnyMap::Quarter(map) if is_dual => self.on_quarter_edges(map.dual_mut(), picks),
            AnyMap::Quarter(map) => self.on_quarter_edges(map, picks),
        }
    }

    fn on_half_edges<S: Side>(self, map: &mut Map<Labelled, S>, picks: Picks) -> Made {
        let (a, b) = (picks.a(), picks.b());
        map.checkpoint();
        match self {
            Addh => return Ok(Some(map.addh()?)),
            AddVertex => return Ok(Some(map.add_vertex(map.window(a?)?)?)),
            InsertEdge => return Ok(Some(map.insert_edge(a?, b?)?)),
            SplitEdge => return Ok(Some(map.split_edge(a?)?)),
            Delh => map.delh(a?)?,
            Osplice => map.osplice(a?, b?)?,
            Psplice => map.psplice(a?, b?)?,
            Vmerge => map.vmerge(a?, b?)?,
            Wmerge => map.wmerge(a?, b?)?,
            Vsplit => _ = map.vsplit(a?)?,
            Wsplit => _ = map.wsplit(a?)?,
            DeleteEdge => map.delete_edge(a?)?,
            ContractEdge => map.contract_edge(a?)?,
            FlipEdge => map.flip_edge(a?)?,
            Reduce => _ = map.reduce_to_canonical()?,
            Splice | InsertTwistedEdge => return Err("this operator is for quarter-edges".into()),
        }
        Ok(None)
    }

    fn on_quarter_edges<S: Side>(self, map: &mut QuarterMap<Labelled, S>, picks: Picks) -> Made {
        let (a, b) = (picks.a(), picks.b());
        map.checkpoint();
        match self {
            Addh => return Ok(Some(map.addh()?)),
            AddVertex => {
                let lone = map.addh()?;
                map.wmerge(a?, lone)?;
                return Ok(Some(lone));
            }
            InsertEdge => return Ok(Some(map.insert_edge(a?, b?)?)),
            InsertTwistedEdge => return Ok(Some(map.insert_edge(a?, map.mirror(b?)?)?)),
            SplitEdge => {
                if map.cover().half_edge(a?)?.is_isolated() {
                    return Err("a is an isolated vertex, and has no edge".into());
                }
                // The far end of the edge moves to a vertex of its own.
                let mate = map.cover().mnext(a?)?;
                return Ok(Some(map.split_vertex(map.cover().onext(mate)?, mate)?));
            }
            Delh => map.remove_isolated(a?)?,
            Splice => map.splice(a?, b?)?,
            Vmerge => map.vmerge(a?, b?)?,
            Wmerge => map.wmerge(a?, b?)?,
            Vsplit => _ = map.vsplit(a?)?,
            Wsplit => _ = map.wsplit(a?)?,
            DeleteEdge => map.delete_edge(a?)?,
            ContractEdge => map.contract_edge(a?)?,
            Reduce => _ = map.reduce_to_canonical()?,
            Osplice | Psplice | FlipEdge => return Err("this operator is for half-edges".into()),
        }
        Ok(None)
    }
}
