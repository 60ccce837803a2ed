//! Counts, connected pieces and the surfaces that they are made of.

use crate::topology::id::NONE;
use crate::topology::links::Column;
use crate::topology::{HalfEdgeId, Map, QuarterMap, Raw, Side, Variant, VertexId};

/// A closed connected surface: what is left when pinched vertices are pulled apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Surface {
    half_edge: HalfEdgeId,
    characteristic: i64,
    orientable: bool,
}

impl Surface {
    /// The least half-edge on the surface.
    pub fn half_edge(&self) -> HalfEdgeId {
        self.half_edge
    }

    /// Origins − edges + 2 × windows − panes.
    pub fn euler_characteristic(&self) -> i64 {
        self.characteristic
    }

    /// Whether the surface has two sides.
    pub fn is_orientable(&self) -> bool {
        self.orientable
    }

    /// The number of handles, or of crosscaps where the surface is not orientable.
    pub fn genus(&self) -> usize {
        (2 - self.characteristic) as usize / if self.orientable { 2 } else { 1 }
    }
}

/// A connected piece of the space: surfaces that touch at singular vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece<V = VertexId> {
    surfaces: Vec<Surface>,
    singular: Vec<V>,
    /// Origins less vertices.
    pinches: usize,
}

impl<V> Piece<V> {
    /// The surfaces, in the order of their least half-edges.
    pub fn surfaces(&self) -> &[Surface] {
        &self.surfaces
    }

    /// The vertices with more than one origin.
    pub fn singular_vertices(&self) -> &[V] {
        &self.singular
    }

    /// Vertices − edges + 2 × windows − panes.
    pub fn euler_characteristic(&self) -> i64 {
        self.surfaces.iter().map(Surface::euler_characteristic).sum::<i64>() - self.pinches as i64
    }

    /// Whether all its surfaces are.
    pub fn is_orientable(&self) -> bool {
        self.surfaces.iter().all(Surface::is_orientable)
    }
}

/// The counts and the shape of a map.
///
/// An edge with *k* sides counts as one edge, and as *k* − 1 in a characteristic, which keeps the
/// genus right for maps that are not graphs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary<V = VertexId> {
    /// The number of vertices.
    pub vertices: usize,
    /// The number of origins.
    pub origins: usize,
    /// The number of edges with two sides or more.
    pub edges: usize,
    /// The number of edges with more than two sides.
    pub many_sided_edges: usize,
    /// The number of half-edges that are their own mates without being isolated.
    pub unmated_half_edges: usize,
    /// The number of windows.
    pub windows: usize,
    /// The number of panes.
    pub panes: usize,
    /// The number of isolated origins.
    pub isolated: usize,
    pieces: Vec<Piece<V>>,
}

impl<V> Summary<V> {
    /// The connected pieces, in the order of their least half-edges.
    pub fn pieces(&self) -> &[Piece<V>] {
        &self.pieces
    }

    /// The surfaces of all pieces, in the order of their least half-edges.
    pub fn surfaces(&self) -> Vec<Surface> {
        let mut surfaces: Vec<_> = self.pieces.iter().flat_map(Piece::surfaces).copied().collect();
        surfaces.sort_unstable_by_key(Surface::half_edge);
        surfaces
    }

    /// Vertices − edges + 2 × windows − panes.
    pub fn euler_characteristic(&self) -> i64 {
        self.pieces.iter().map(Piece::euler_characteristic).sum()
    }

    /// Whether all surfaces are.
    pub fn is_orientable(&self) -> bool {
        self.pieces.iter().all(Piece::is_orientable)
    }
}

/// Half-edges in numbered parts.
pub(in crate::topology) struct Parts {
    of: Vec<u32>,
    /// The least half-edge of each part.
    firsts: Vec<u32>,
}

impl Parts {
    pub fn count(&self) -> usize {
        self.firsts.len()
    }

    pub fn of(&self, h: u32) -> usize {
        self.of[h as usize] as usize
    }
}

impl<I: Variant, S: Side> Map<I, S> {
    /// The counts, pieces and surfaces. Visits every half-edge.
    pub fn summary(&self) -> Summary<S::Vertex> {
        self.summary_of_sheets(1)
    }

    /// For each half-edge of a cover of so many sheets, the place of its surface among
    /// [`Summary::surfaces`].
    #[cfg(feature = "formats")]
    pub(crate) fn surface_places(
        &self,
        sheets: u32,
    ) -> crate::topology::Attribute<HalfEdgeId, usize> {
        let places = self.parts(&[Self::P], sheets).of.into_iter().map(|place| place as usize);
        crate::topology::Attribute::from_values(places.collect(), 0)
    }

    /// What hangs together through links, through the classes of `columns` and, on a cover of two
    /// sheets, through the flip.
    pub(in crate::topology) fn parts(&self, columns: &[Column], sheets: u32) -> Parts {
        let (store, links) = (&self.store, &self.store.links);
        let mut parts = Parts { of: vec![NONE; links.0.len()], firsts: Vec::new() };
        let mut opened =
            [self.dual().window_bound(), self.window_bound()].map(|bound| vec![false; bound]);
        let mut stack = Vec::new();
        for first in links.live() {
            if parts.of[first as usize] != NONE {
                continue;
            }
            stack.push(first);
            while let Some(h) = stack.pop() {
                if parts.of[h as usize] != NONE {
                    continue;
                }
                parts.of[h as usize] = parts.firsts.len() as u32;
                stack.extend(links.0[h as usize].into_iter().chain([h ^ (sheets - 1)]));
                for &column in columns {
                    let class = store.class(column, h);
                    if !std::mem::replace(
                        &mut opened[usize::from(column == Self::P)][class as usize],
                        true,
                    ) {
                        stack.extend(store.cycles(column, class));
                    }
                }
            }
            parts.firsts.push(first);
        }
        parts
    }

    /// The summary of a map that this one covers once (itself) or twice.
    fn summary_of_sheets(&self, sheets: u32) -> Summary<S::Vertex> {
        let (surfaces, pieces) =
            (self.parts(&[Self::P], sheets), self.parts(&Column::BOTH, sheets));
        let oriented = (sheets == 2).then(|| self.parts(&[Self::P], 1));
        let mut characteristics = vec![0; surfaces.firsts.len()];
        let mut add = |h: HalfEdgeId, amount: i64| characteristics[surfaces.of(h.0)] += amount;
        let share = |count: usize| count / sheets as usize;

        let (mut origins, mut panes) = (0, 0);
        for h in self.all_origins() {
            add(h.id(), 1);
            origins += 1;
        }
        for h in self.all_panes() {
            add(h.id(), -1);
            panes += 1;
        }
        for h in self.windows().flat_map(|window| self.window_half_edge(window)) {
            add(h.id(), 2);
        }
        let (mut seen, mut by_sides) = (vec![false; surfaces.of.len()], [0; 4]);
        for h in self.half_edges() {
            if !seen[h.id().index()] {
                let mut sides = 0usize;
                for side in h.sides() {
                    seen[side.id().index()] = true;
                    sides += 1;
                }
                add(h.id(), 1 - sides as i64);
                by_sides[if h.is_isolated() { 0 } else { sides.min(3) }] += 1;
            }
        }

        let mut list = vec![
            Piece { surfaces: Vec::new(), singular: Vec::new(), pinches: 0 };
            pieces.firsts.len()
        ];
        for (&h, characteristic) in surfaces.firsts.iter().zip(characteristics) {
            list[pieces.of(h)].surfaces.push(Surface {
                half_edge: HalfEdgeId(h),
                characteristic: characteristic / i64::from(sheets),
                orientable: oriented.as_ref().is_none_or(|parts| parts.of(h) != parts.of(h ^ 1)),
            });
        }
        for vertex in self.pinched_vertices().filter(|vertex| vertex.raw() % sheets == 0) {
            let origins: Vec<u32> = self.store.cycles(Self::O, vertex.raw()).collect();
            let piece = &mut list[pieces.of(origins[0])];
            piece.singular.push(vertex);
            piece.pinches += origins.len() - 1;
        }
        Summary {
            vertices: share(self.vertex_count()),
            origins: share(origins),
            edges: share(by_sides[2] + by_sides[3]),
            many_sided_edges: share(by_sides[3]),
            unmated_half_edges: share(by_sides[1]),
            windows: share(self.window_count()),
            panes: share(panes),
            isolated: share(by_sides[0]),
            pieces: list,
        }
    }
}

impl<I: Variant, S: Side> QuarterMap<I, S> {
    /// The counts, pieces and surfaces. Visits every quarter-edge.
    pub fn summary(&self) -> Summary<S::Vertex> {
        self.cover().summary_of_sheets(2)
    }
}
