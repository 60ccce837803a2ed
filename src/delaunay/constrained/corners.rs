//! The shapes of a constrained triangulation, as chains of corners.
//!
//! A corner stands at a vertex, so a shape follows when that moves. Each corner that has a next one
//! starts a segment, which goes by its number. The corners at one vertex are a list too.

use std::num::NonZeroU32;
use std::ops::Range;

use super::Constrained;
use crate::geometry::{Point, Shape};
use crate::subdivision::{PolygonId, ShapeId};
use crate::topology::{Raw, Variant, VertexId};

/// The number of a corner, if any, in four bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link(Option<NonZeroU32>);

impl Link {
    pub fn to(corner: u32) -> Self {
        Self(NonZeroU32::new(corner + 1))
    }

    pub fn get(self) -> Option<u32> {
        self.0.map(|number| number.get() - 1)
    }

    pub fn map(self, new: impl FnOnce(u32) -> u32) -> Self {
        self.get().map_or(self, |corner| Self::to(new(corner)))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Corner {
    /// `NEVER` once the corner is removed.
    pub vertex: VertexId,
    pub previous: Link,
    pub next: Link,
    /// The next corner at the same vertex.
    pub sibling: Link,
    pub shape: ShapeId,
    /// The number of its polygon in the shape, if it is on a ring.
    pub polygon: Option<u32>,
}

impl Default for Corner {
    fn default() -> Self {
        let (nothing, shape) = (Link::default(), ShapeId::NEVER);
        let vertex = VertexId::NEVER;
        Self { vertex, previous: nothing, next: nothing, sibling: nothing, shape, polygon: None }
    }
}

impl Corner {
    pub fn is_live(&self) -> bool {
        self.vertex != VertexId::NEVER
    }

    pub fn polygon(&self) -> Option<PolygonId> {
        self.polygon.map(|number| PolygonId { shape: self.shape, number })
    }
}

/// Why a vertex is there. One with neither reason is a crossing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Role {
    /// Whether it was given as a point of its own, and so outlasts the shapes at it.
    pub is_pinned: bool,
    /// Whether a refinement has put it there. To the next one, it is then no feature of the input.
    pub is_added: bool,
    pub first_corner: Link,
}

/// The corners of one chain, to be numbered from `first`, but for their vertices and their shape.
pub fn chain(first: u32, length: usize, polygon: Option<u32>) -> impl Iterator<Item = Corner> {
    let (length, is_ring) = (length as u32, polygon.is_some());
    let link = move |exists: bool, place: u32| {
        if exists || is_ring { Link::to(first + place % length) } else { Link::default() }
    };
    (0..length).map(move |place| Corner {
        previous: link(place > 0, place + length - 1),
        next: link(place + 1 < length, place + 1),
        polygon,
        ..Corner::default()
    })
}

/// The corners of all chains of a shape, in the order of its positions.
pub fn chains(mut first: u32, shape: &Shape) -> impl Iterator<Item = Corner> {
    shape.chains().flat_map(move |one| {
        let start = first;
        first += one.corners.len() as u32;
        chain(start, one.corners.len(), one.polygon)
    })
}

impl<I: Variant> Constrained<I> {
    #[inline]
    pub(super) fn corner(&self, number: u32) -> Corner {
        self.plane.column(self.corners)[number as usize]
    }

    pub(super) fn change_corner(&mut self, number: u32, change: impl FnOnce(&mut Corner)) {
        let mut corner = self.corner(number);
        change(&mut corner);
        self.mesh.plane.write(self.corners, number, corner);
    }

    pub(super) fn role(&self, vertex: VertexId) -> Role {
        self.plane.column(self.roles)[vertex]
    }

    pub(super) fn set_role(&mut self, vertex: VertexId, role: Role) {
        self.mesh.plane.write(self.roles, vertex.raw(), role);
    }

    /// Whether the vertex is a point or a corner, and not just a crossing.
    pub(super) fn is_given(&self, vertex: VertexId) -> bool {
        let role = self.role(vertex);
        role.is_pinned || role.first_corner.get().is_some()
    }

    pub(super) fn corners_at(&self, vertex: VertexId) -> impl Iterator<Item = u32> {
        let first = self.role(vertex).first_corner.get();
        std::iter::successors(first, |&corner| self.corner(corner).sibling.get())
    }

    /// Adds a corner after all others.
    pub(super) fn add_corner(&mut self, corner: Corner) {
        let number = self.mesh.plane.push(self.corners, Corner::default());
        self.seat(number, corner);
    }

    /// Writes a corner, and lists it at its vertex.
    pub(super) fn seat(&mut self, number: u32, corner: Corner) {
        let role = self.role(corner.vertex);
        self.mesh.plane.write(
            self.corners,
            number,
            Corner { sibling: role.first_corner, ..corner },
        );
        self.set_role(corner.vertex, Role { first_corner: Link::to(number), ..role });
    }

    /// Takes a corner off the list at its vertex, and returns that.
    pub(super) fn unseat(&mut self, number: u32) -> VertexId {
        let Corner { vertex, sibling, .. } = self.corner(number);
        let before = self.corners_at(vertex).take_while(|&other| other != number).last();
        match before {
            Some(before) => self.change_corner(before, |corner| corner.sibling = sibling),
            None => self.set_role(vertex, Role { first_corner: sibling, ..self.role(vertex) }),
        }
        self.change_corner(number, |corner| corner.vertex = VertexId::NEVER);
        vertex
    }

    pub(super) fn live_corners(&self, rows: Range<u32>) -> Vec<u32> {
        rows.filter(|&corner| self.corner(corner).is_live()).collect()
    }

    /// The ends of the segment that a corner starts, if it starts one.
    #[inline]
    pub(super) fn ends(&self, segment: u32) -> Option<[VertexId; 2]> {
        let start = self.corner(segment);
        Some([start.vertex, self.corner(start.next.get()?).vertex])
    }

    /// Where a segment that is on an edge runs, unbent.
    pub(super) fn line(&self, segment: u32) -> [Point; 2] {
        let ends = self.ends(segment).expect("only a segment is on an edge");
        ends.map(|end| self.plane.points()[end])
    }
}
