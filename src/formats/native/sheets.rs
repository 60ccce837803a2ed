//! A map file between half-edges and quarter-edges, with all that it says of its elements.

use super::any_map::AnyMap;
use super::map_file::{MapFile, NAME};
use crate::formats::error::FormatError;
use crate::layer::Value;
use crate::topology::{Element, HalfEdge, HalfEdgeId, QuarterMap, Raw};

/// Ends the name of the second quarter of a half-edge.
pub const FLIPPED: char = '~';

fn renumbered(element: Element, number: impl Fn(u32) -> u32) -> Element {
    match element {
        Element::HalfEdge(id) => Element::HalfEdge(Raw::from_raw(number(id.raw()))),
        Element::Edge(id) => Element::Edge(Raw::from_raw(number(id.raw()))),
        Element::Vertex(id) => Element::Vertex(Raw::from_raw(number(id.raw()))),
        Element::Window(id) => Element::Window(Raw::from_raw(number(id.raw()))),
    }
}

/// A map on quarter-edges with one origin for each vertex and one pane for each window: what
/// schemata, reflection systems and band decompositions are made from.
pub struct Cellular {
    pub map: QuarterMap,
    /// With that map.
    pub file: MapFile,
}

impl MapFile {
    /// The same on half-edges, if it is on quarter-edges and is orientable.
    pub(crate) fn to_oriented(&self) -> Option<Self> {
        let AnyMap::Quarter(map) = self.map() else { return None };
        Some(self.moved_to(map.to_oriented()?.into(), |it| renumbered(it, |number| number / 2)))
    }

    /// On half-edges if it can be, and otherwise as it is.
    pub(crate) fn oriented_if_possible(self) -> Self {
        self.to_oriented().unwrap_or(self)
    }

    /// The same on `quarters`, which [`AnyMap::to_quarters`] has made.
    pub(crate) fn on_quarters(&self, quarters: QuarterMap) -> Result<Self, FormatError> {
        let AnyMap::Oriented(map) = self.map() else { return Ok(self.with_map(quarters)) };
        let mut file = self.moved_to(quarters.into(), |it| renumbered(it, |number| 2 * number));
        for h in map.half_edges().map(HalfEdge::id) {
            if let Some(name) = self.attribute(h, NAME) {
                let name = format!("{}{FLIPPED}", name.text());
                file.set_attribute(
                    HalfEdgeId::from_raw(2 * h.raw() + 1),
                    NAME,
                    Value::Text(&name),
                )?;
            }
        }
        Ok(file)
    }

    /// Whether `h` is a vertex of a mesh that no face uses.
    pub(crate) fn is_stray(&self, h: HalfEdge<'_>) -> bool {
        h.is_isolated() && self.is_boundary(h.window())
    }

    /// Leaves out the vertices that no face uses, with a note. `purpose` starts a refusal.
    pub(crate) fn cellular(
        &self,
        purpose: &str,
        notes: &mut Vec<String>,
    ) -> Result<Cellular, FormatError> {
        let map = self.map();
        let refuse = |fault: String| Err(FormatError::new(format!("{purpose}, but {fault}")));
        if let Some(vertex) = map.ids().pinched_vertices().next() {
            return refuse(format!("{vertex} is pinched"));
        }
        if let Some(window) = map.ids().dual().pinched_vertices().next() {
            return refuse(format!("{window} has several panes"));
        }

        let mut quarters = map.to_quarters()?;
        let file = self.on_quarters(quarters.clone())?;
        let strays = file.map().ids().half_edges().filter(|&q| file.is_stray(q));
        let strays: Vec<HalfEdgeId> = strays.step_by(2).map(HalfEdge::id).collect();
        if strays.is_empty() {
            return Ok(Cellular { map: quarters, file });
        }
        notes.push(format!("vertices that are in no face are left out: {}", strays.len()));
        for stray in strays {
            quarters.remove_isolated(stray).map_err(FormatError::new)?;
        }
        Ok(Cellular { file: file.with_map(quarters.clone()), map: quarters })
    }
}
