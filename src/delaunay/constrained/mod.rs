//! The constrained Delaunay triangulation.

mod build;
mod corners;
mod edit;
mod force;
mod keep;
mod refine;

use std::ops::Deref;
use std::sync::OnceLock;

pub use refine::{AreaLimits, Quality, Refinement};

use super::Triangulation;
use crate::geometry::{Flaw, GeometryError, Point, Polygon, Shape};
use crate::subdivision::{
    Call, Changes, Covers, Key, ShapeId, Shapes, Sources, Subdivision, attributes, journal,
};
use crate::topology::{Attribute, EdgeId, Labelled, Renumbering, Variant, VertexId, WindowId};
use corners::{Corner, Role};
use keep::Keep;

/// A triangulation in which given segments are edges, and all other edges are Delaunay. Points and
/// shapes can be [inserted, moved and removed](#edits).
///
/// Segments may cross, overlap and repeat. Each crossing is found exactly and rounded to a
/// vertex, so a segment may come out bent by a few steps of `f64`.
///
/// ```
/// use panework::{delaunay::Constrained, geometry::Shape};
///
/// let notched = Shape::polygon([[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [2.0, 1.0], [0.0, 4.0]]);
/// let mut mesh = Constrained::new(&[notched])?;
/// mesh.keep_polygons();
/// assert_eq!((mesh.triangle_count(), mesh.kept_triangles().count()), (4, 3));
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Constrained<I: Variant = Labelled> {
    mesh: Triangulation<I>,
    pub(super) input_vertices: Vec<VertexId>,
    shapes: Shapes,
    corners: Key<Vec<Corner>>,
    roles: Key<Attribute<VertexId, Role>>,
    sources: Sources,
    /// `false` while every constrained edge is known to lie exactly on its segments, which saves
    /// looking for vertices that it misses.
    may_be_bent: bool,
    /// One row.
    keep: Key<Vec<Keep>>,
    covers: Covers,
    /// For [`Keep::Enclosed`]. Right for triangles only.
    enclosed: OnceLock<Attribute<WindowId, bool>>,
}

impl<I: Variant> Deref for Constrained<I> {
    type Target = Triangulation<I>;

    fn deref(&self) -> &Triangulation<I> {
        &self.mesh
    }
}

impl<I: Variant> Constrained<I> {
    /// The vertex of each input position, in the order of [`Shape::positions`]. Edits leave the
    /// list alone, so it holds the dead ids of removed vertices.
    pub fn input_vertices(&self) -> &[VertexId] {
        &self.input_vertices
    }

    /// Whether `edge` is part of a constraint.
    pub fn is_constrained(&self, edge: EdgeId) -> bool {
        self.sources.has_any(&self.plane, edge)
    }

    /// The shape of each segment that runs along `edge`.
    pub fn shapes_on(&self, edge: EdgeId) -> impl Iterator<Item = ShapeId> {
        self.sources.get(&self.plane, edge).into_iter().map(|segment| self.corner(segment).shape)
    }

    /// The ends of those segments, in the same order.
    pub(crate) fn segments_on(&self, edge: EdgeId) -> impl Iterator<Item = [VertexId; 2]> {
        self.sources.get(&self.plane, edge).into_iter().filter_map(|segment| self.ends(segment))
    }

    /// The live shapes, in order.
    pub fn shapes(&self) -> impl Iterator<Item = ShapeId> {
        self.shapes.entries(&self.plane).map(|entry| entry.id)
    }

    /// A shape as edits have left it, without its crossings.
    pub fn shape(&self, id: ShapeId) -> Result<Shape, GeometryError> {
        let numbers = self.live_corners(self.shapes.rows(&self.plane, id)?);
        let point = |&number: &u32| self.plane.points()[self.corner(number).vertex];
        let chains: Vec<&[u32]> =
            numbers.chunk_by(|&a, &b| self.corner(a).next.get() == Some(b)).collect();
        let polygon = |chain: &[u32]| self.corner(chain[0]).polygon;
        let mut shape = Shape::default();
        for group in chains.chunk_by(|a, b| polygon(a).is_some() && polygon(a) == polygon(b)) {
            let mut rings =
                group.iter().map(|chain| chain.iter().map(point).collect::<Vec<Point>>());
            let first = rings.next().unwrap_or_default();
            shape.extend([match (polygon(group[0]), &first[..]) {
                (Some(_), _) => Polygon::new(first, rings.collect()).into(),
                (None, &[lone]) => Shape::point(lone),
                (None, _) => Shape::line(first),
            }]);
        }
        Ok(shape)
    }

    /// Checks the subdivision, that it is a triangulation, and that every free edge is Delaunay.
    pub fn validate(&self) -> Result<(), Flaw> {
        self.mesh.check_delaunay()
    }

    /// Frees what removals left behind, as [`Subdivision::compact`] does. Shapes keep their ids.
    #[must_use = "ids from before a compaction are wrong until they are renumbered"]
    pub fn compact(&mut self) -> Renumbering {
        let renumbering = self.mesh.compact(&mut self.input_vertices);
        self.covers = Covers::default();
        if let Some(enclosed) = self.enclosed.get_mut() {
            enclosed.renumber(&renumbering);
        }

        let plane = &mut self.mesh.plane;
        let old = std::mem::take(plane.column_mut(self.corners));
        let (mut new, mut numbers) = (Vec::new(), vec![0; old.len()]);
        for entry in self.shapes.entries_mut(plane) {
            let start = new.len() as u32;
            for number in entry.rows.clone().filter(|&number| old[number as usize].is_live()) {
                numbers[number as usize] = new.len() as u32;
                new.push(old[number as usize]);
            }
            entry.rows = start..new.len() as u32;
        }
        let renumber = |number: u32| numbers[number as usize];
        for corner in &mut new {
            corner.vertex = renumbering.get(corner.vertex).unwrap_or(VertexId::NEVER);
            for link in [&mut corner.previous, &mut corner.next, &mut corner.sibling] {
                *link = link.map(renumber);
            }
        }
        for role in plane.column_mut(self.roles).values_mut() {
            role.first_corner = role.first_corner.map(renumber);
        }
        *plane.column_mut(self.corners) = new;
        self.sources.renumber(plane, renumber);
        renumbering
    }

    /// The map with its points, and nothing else.
    pub(crate) fn into_subdivision(self) -> Subdivision<I> {
        self.mesh.plane.without_columns()
    }

    #[inline]
    fn edit<T>(&mut self, name: &'static str, change: impl FnOnce(&mut Self) -> T) -> T {
        let outcome = self.edit_with_answers(name, change);
        if self.has_answers() {
            self.follow(&self.changes());
        }
        outcome
    }

    /// An edit that sees to the covers and the enclosed triangles by itself.
    #[inline]
    fn edit_with_answers<T>(
        &mut self,
        name: &'static str,
        change: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.mesh.plane.open_edit();
        let outcome = change(self);
        self.mesh.plane.close_edit(Call::of_keeper(name));
        outcome
    }

    fn plane(&self) -> &Subdivision<I> {
        &self.mesh.plane
    }

    fn plane_mut(&mut self) -> &mut Subdivision<I> {
        &mut self.mesh.plane
    }

    fn before_travel(&mut self, changes: &Changes) {
        self.mesh.remove_hints(changes);
    }

    fn after_travel(&mut self, changes: &Changes) {
        self.mesh.add_hints(changes);
        // The edits may have been made on a clone.
        self.may_be_bent = true;
        if self.has_answers() {
            self.follow(&self.changes());
        }
    }
}

journal!(Constrained);
attributes!(Constrained);
