//! The faces and the boundary of a map, and the names of its surfaces.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use crate::formats::native::{AnyMap, MapFile};
use crate::topology::{HalfEdge, HalfEdgeId, Summary, VertexId};

/// Of surfaces of more kinds than this, the rest are only counted.
const MOST_KINDS: usize = 12;

/// A connected surface with boundary, up to homeomorphism.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bordered {
    /// Handles, or else crosscaps.
    pub genus: usize,
    pub is_orientable: bool,
    pub loops: usize,
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for Bordered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (closed, link) = match (self.is_orientable, self.genus, self.loops) {
            (true, 0, 1) => return f.write_str("disc"),
            (true, 0, 2) => return f.write_str("annulus"),
            (false, 1, 1) => return f.write_str("Möbius band"),
            (true, 0, _) => ("sphere".into(), "with"),
            (true, 1, _) => ("torus".into(), "with"),
            (false, 1, _) => ("projective plane".into(), "with"),
            (false, 2, _) => ("Klein bottle".into(), "with"),
            (true, genus, _) => (format!("sphere with {genus} handles"), "and"),
            (false, genus, _) => (format!("sphere with {genus} crosscaps"), "and"),
        };
        match self.loops {
            0 => f.write_str(&closed),
            loops => write!(f, "{closed} {link} {}", counted(loops, "hole")),
        }
    }
}

/// The figures of a map that depend on its [boundary](MapFile::is_boundary).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Census {
    summary: Summary,
    faces: usize,
    punctures: usize,
    non_manifold_edges: Vec<[VertexId; 2]>,
    pub(super) surfaces: Vec<Bordered>,
}

impl Census {
    /// The figures of the closed map, in which a window fills each boundary loop.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The number of windows that are part of the surface.
    pub fn faces(&self) -> usize {
        self.faces
    }

    /// The number of closed walks along the boundary.
    pub fn boundary_loops(&self) -> usize {
        self.surfaces.iter().map(|surface| surface.loops).sum()
    }

    /// The number of vertices that are no part of the surface: the boundary loops of the dual.
    pub fn punctures(&self) -> usize {
        self.punctures
    }

    /// The ends of the edges along which a mesh was cut apart, as more than two faces met there.
    /// In the map, each of those faces has an edge of its own, on the boundary.
    pub fn non_manifold_edges(&self) -> &[[VertexId; 2]] {
        &self.non_manifold_edges
    }

    /// The surfaces in words, such as `Klein bottle` or `3 × disc, torus with 1 hole`. Pinched
    /// vertices are pulled apart, and punctures are filled in.
    pub fn shape(&self) -> String {
        let mut counts: BTreeMap<Bordered, usize> = BTreeMap::new();
        for &surface in &self.surfaces {
            *counts.entry(surface).or_default() += 1;
        }
        let mut names = Vec::new();
        for (surface, &count) in counts.iter().take(MOST_KINDS) {
            names.push(if count == 1 {
                surface.to_string()
            } else {
                format!("{count} × {surface}")
            });
        }
        let others: usize = counts.values().skip(MOST_KINDS).sum();
        if others > 0 {
            names.push(format!("and {}", counted(others, "other")));
        }
        if names.is_empty() { "no surface".into() } else { names.join(", ") }
    }
}

impl MapFile {
    /// Counts the faces and the boundary, and names the surfaces. Visits every half-edge.
    pub fn census(&self) -> Census {
        let summary = self.map().summary();
        let is_puncture = |&vertex: &VertexId| {
            let mut origins = self.map().ids().origins(vertex).into_iter().flatten();
            origins.any(|h| !h.is_isolated())
        };
        Census {
            faces: summary.windows - self.boundary_windows().count(),
            punctures: self.punctures().filter(is_puncture).count(),
            non_manifold_edges: self.non_manifold_edges(),
            surfaces: self.bordered_surfaces(&summary),
            summary,
        }
    }

    /// The pairs of vertices that more than two edges of the boundary join.
    fn non_manifold_edges(&self) -> Vec<[VertexId; 2]> {
        let map = self.map();
        let mut counts: BTreeMap<[VertexId; 2], usize> = BTreeMap::new();
        let panes = self.boundary_windows().flat_map(|window| map.panes(window));
        for h in panes.flat_map(HalfEdge::pane) {
            let [a, b] = map.ends(h);
            if a != b && !self.is_boundary(h.mnext().window()) {
                *counts.entry([a.min(b), a.max(b)]).or_default() += 1;
            }
        }
        counts.into_iter().filter(|(_, count)| *count > 2).map(|(ends, _)| ends).collect()
    }

    /// A vertex that no face uses lies on no surface.
    fn bordered_surfaces(&self, summary: &Summary) -> Vec<Bordered> {
        // A window of several panes is a tube between its loops, and no part of the surface.
        let mut capped = Cow::Borrowed(self.map());
        let mut loops: Vec<HalfEdge<'_>> = Vec::new();
        for window in self.boundary_windows() {
            for (place, pane) in self.map().panes(window).enumerate() {
                loops.push(pane);
                if place > 0 {
                    split_off(capped.to_mut(), pane.id());
                }
            }
        }
        let closed = match &capped {
            Cow::Borrowed(_) => summary.surfaces(),
            Cow::Owned(map) => map.summary().surfaces(),
        };
        let mut surfaces = Vec::new();
        for surface in closed {
            let (genus, is_orientable) = (surface.genus(), surface.is_orientable());
            surfaces.push(Some(Bordered { genus, is_orientable, loops: 0 }));
        }
        if !loops.is_empty() {
            let places = capped.ids().surface_places(capped.sheets());
            for pane in loops {
                match &mut surfaces[places[pane.id()]] {
                    Some(surface) if !pane.is_isolated() => surface.loops += 1,
                    stray => *stray = None,
                }
            }
        }
        surfaces.into_iter().flatten().collect()
    }
}

/// If the ids have run out, the pane stays where it is, and its window counts as a tube.
fn split_off(map: &mut AnyMap, pane: HalfEdgeId) {
    let _ = match map {
        AnyMap::Oriented(map) => map.wsplit(pane),
        AnyMap::Quarter(map) => map.wsplit(pane),
    };
}
