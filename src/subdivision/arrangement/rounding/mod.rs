//! From the exact arrangement to a true subdivision, with `f64` points.
//!
//! Mostly the exact map with the nearest points is one already, and nothing is copied. Where it is
//! not, [`path`] bends the edges, [`redraw`] makes a map of them, and [`relabel`] gives that the
//! exact map's ids.
//!
//! The result is made when it is asked for, and an edit drops it. So that edits and questions can
//! take turns at little cost, the vertices at which rounding may change the map are kept up.

mod path;
mod redraw;
mod relabel;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use super::Arrangement;
use crate::geometry::{Band, GeometryError};
use crate::subdivision::finder::Part;
use crate::subdivision::{Location, Subdivision};
use crate::topology::{Attribute, EdgeId, Variant, VertexId, WindowId};
use path::Detour;
use redraw::Redrawn;

/// The subdivision of an arrangement whose map rounding has changed.
#[derive(Clone, Debug)]
pub struct Rounded<I: Variant> {
    /// It has a copy of every column of the exact one.
    pub plane: Subdivision<I>,
    /// For each window with a new id, the exact one that it is a part of.
    pub wholes: BTreeMap<WindowId, WindowId>,
}

/// What is known so far of how an arrangement rounds.
#[derive(Clone, Debug)]
pub struct Rounding<I: Variant> {
    /// The vertices near any detour, and maybe some near ones that are gone.
    tight: OnceLock<BTreeSet<VertexId>>,
    /// `None` within, if the exact map needs no change.
    result: OnceLock<Option<Box<Rounded<I>>>>,
}

impl<I: Variant> Default for Rounding<I> {
    fn default() -> Self {
        Self { tight: OnceLock::new(), result: OnceLock::new() }
    }
}

impl<I: Variant> Rounding<I> {
    /// The result, if it has been made and has a map of its own.
    pub fn made_mut(&mut self) -> Option<&mut Subdivision<I>> {
        Some(&mut self.result.get_mut()?.as_mut()?.plane)
    }
}

fn near(detours: &[Detour]) -> BTreeSet<VertexId> {
    detours.iter().flat_map(|detour| &detour.near).copied().collect()
}

impl<I: Variant> Arrangement<I> {
    pub(super) fn rounded(&self) -> Option<&Rounded<I>> {
        let Rounding { tight, result } = &self.rounding;
        if let Some(result) = result.get() {
            return result.as_deref();
        }
        if tight.get().is_some_and(BTreeSet::is_empty) {
            return None;
        }
        // The work is not done under the cell's lock: a thread that waits for part of it may take
        // up another task, which may ask for this cell.
        let exact = self.exact();
        let detours = exact.detours();
        let mut rounded = None;
        if !detours.is_empty() {
            let made = Redrawn::new(&exact, &detours).and_then(|it| relabel::relabel(self, &it));
            rounded = Some(Box::new(made.expect("there are ids left for the bends")));
        }
        tight.get_or_init(|| near(&detours));
        result.get_or_init(|| rounded).as_deref()
    }

    /// [`Arrangement::rounded`], unless rounding is known to leave an exact place as it is.
    pub(super) fn rounded_at(&self, place: Location) -> Option<&Rounded<I>> {
        let tight = match self.rounding.tight.get() {
            Some(tight) if self.rounding.result.get().is_none() => tight,
            _ => return self.rounded(),
        };
        let map = self.plane.map();
        let is_tight = |window: WindowId| {
            !tight.is_empty() && self.plane.boundary(window).any(|h| tight.contains(&h.vertex()))
        };
        let may_change = match place {
            Location::Vertex(vertex) => tight.contains(&vertex),
            Location::Edge(edge) => match map.edge_half_edge(edge) {
                Ok(h) => h.sides().any(|side| tight.contains(&side.vertex())),
                Err(_) => true,
            },
            Location::Window(window) => !map.contains(window) || is_tight(window),
            Location::Outside => self.plane.outer_window().is_some_and(is_tight),
        };
        if may_change { self.rounded() } else { None }
    }

    /// Before the map, its attributes or its journal change.
    pub(super) fn drop_rounded(&mut self) {
        if let Some(None) = self.rounding.result.take() {
            self.rounding.tight = BTreeSet::new().into();
        }
    }

    /// After an edit, a rollback or a replay: looks for detours beside what it has changed.
    pub(super) fn follow_rounding(&mut self) {
        let Some(mut tight) = self.rounding.tight.take() else { return };
        let (changes, exact, map) = (self.plane.changes(), self.exact(), self.plane.map());
        let mut edges: BTreeSet<EdgeId> = changes.edges().all().collect();
        for vertex in changes.vertices().all() {
            let Ok(point) = self.plane.point(vertex) else {
                tight.remove(&vertex);
                continue;
            };
            for part in self.plane.finder().beside(Band::new([point; 2], 0.0)) {
                if let Part::Edge(edge) = part {
                    edges.insert(edge);
                }
            }
        }
        for edge in edges.into_iter().filter(|&edge| map.contains(edge)) {
            let parts = self.plane.finder().beside(exact.band(map.at(edge.half())));
            let near = parts.filter_map(|part| match part {
                Part::Vertex(vertex) => Some(vertex),
                Part::Edge(_) => None,
            });
            if let Some(detour) = exact.detour(edge, near.collect()) {
                tight.extend(detour.near);
            }
        }
        self.rounding.tight = tight.into();
    }
}

impl Arrangement {
    /// The rounded subdivision alone, with any ids, and the exact window that each of its windows is
    /// or is a part of.
    pub(crate) fn into_rounded(
        self,
    ) -> Result<(Subdivision, Attribute<WindowId, Option<WindowId>>), GeometryError> {
        let detours = self.exact().detours();
        if detours.is_empty() {
            let mut wholes = Attribute::default();
            for window in self.plane.map().windows() {
                wholes[window] = Some(window);
            }
            return Ok((self.plane.without_columns(), wholes));
        }
        let Redrawn { drawing, wholes, .. } = Redrawn::new(&self.exact(), &detours)?;
        Ok((drawing.plane.without_columns(), wholes))
    }
}
