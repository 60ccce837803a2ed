//! What cells are clipped to.

use crate::delaunay::Constrained;
use crate::geometry::{Bounds, GeometryError, IntoPoint, Point, Shape};
use crate::sets::DisjointSets;
use crate::topology::{Attribute, EdgeId, Raw};

/// A part of the plane, prepared for clipping: a box, or any polygons with any holes.
///
/// It is kept as a triangulation, whose edges supply a clean boundary even where polygons overlap
/// or cross themselves, and the bridges that join the boundary into one connected drawing.
///
/// ```
/// use panework::voronoi::{Region, Voronoi};
/// use panework::{delaunay::Delaunay, geometry::Shape};
///
/// let island = Region::new(&[Shape::polygon([[0.0, 0.0], [4.0, 0.0], [2.0, 3.0]])])?;
/// let wells = Delaunay::new([[1.0, 1.0], [3.0, 1.0]])?;
/// let cells = Voronoi::new(&wells).clip_to(&island)?;
/// assert!(cells.iter().all(|cell| cell.area() == 3.0));
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Region {
    pub(super) mesh: Constrained,
    /// The boundary and the bridges.
    pub(super) drawn: Attribute<EdgeId, bool>,
    pub(super) bounds: Option<Bounds>,
}

impl Region {
    /// All that the polygons of `shapes` cover. Their points and lines are ignored.
    pub fn new(shapes: &[Shape]) -> Result<Self, GeometryError> {
        let polygons = shapes.iter().flat_map(Shape::polygons).cloned().map(Shape::from);
        Self::of_mesh(Constrained::new(&polygons.collect::<Vec<_>>())?, None)
    }

    /// A box.
    pub fn of_box(bounds: Bounds) -> Result<Self, GeometryError> {
        Self::of_mesh(Constrained::of_unchecked(Shape::polygon(bounds.corners()))?, Some(bounds))
    }

    fn of_mesh(mut mesh: Constrained, bounds: Option<Bounds>) -> Result<Self, GeometryError> {
        mesh.keep_polygons();
        mesh.kept_triangles().next().ok_or(GeometryError::EmptyRegion)?;
        let mut region = Self { mesh, drawn: Attribute::default(), bounds };
        let (mut drawn, mut joined) =
            (Attribute::default(), DisjointSets::new(region.mesh.map().vertex_bound()));
        let (boundary, mut others): (Vec<_>, Vec<_>) =
            region.mesh.map().edges().partition(|&h| region.mesh.is_border(h));
        for h in boundary {
            joined.unite(h.vertex().raw(), h.mnext().vertex().raw());
            drawn[h.id().as_edge()] = true;
        }
        // Kruskal's algorithm: short bridges cross few cells.
        others.retain(|h| joined.find(h.vertex().raw()) != joined.find(h.mnext().vertex().raw()));
        others.sort_by(|&a, &b| {
            region.mesh.subdivision().length(a).total_cmp(&region.mesh.subdivision().length(b))
        });
        for h in others {
            drawn[h.id().as_edge()] = joined.unite(h.vertex().raw(), h.mnext().vertex().raw());
        }
        region.drawn = drawn;
        Ok(region)
    }

    /// Whether `point` is inside the region or on its boundary, exactly.
    pub fn contains<Via>(&self, point: impl IntoPoint<Via>) -> Result<bool, GeometryError> {
        self.mesh.keeps(point.into_point())
    }

    /// The least box round it.
    pub(super) fn frame(&self) -> Result<Bounds, GeometryError> {
        let corners = self.mesh.kept_triangles().flatten();
        let [min, max] = Bounds::extremes(corners).ok_or(GeometryError::EmptyRegion)?;
        Bounds::new(min, max)
    }

    pub(super) fn sides(&self) -> Vec<[Point; 2]> {
        let sides = self.mesh.map().edges().filter(|&h| self.mesh.is_border(h));
        sides.map(|h| self.mesh.subdivision().segment(h)).collect()
    }

    pub(super) fn shape(&self) -> Shape {
        let kept = self.mesh.map().windows().filter(|&window| self.mesh.is_kept(window));
        let polygons = self.mesh.subdivision().polygons_of(&Vec::from_iter(kept));
        Shape::of_parts(Vec::new(), Vec::new(), polygons)
    }
}
