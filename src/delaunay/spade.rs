//! To and from the triangulations of the `spade` crate.
//!
//! From spade, the triangles are taken over as they are. To spade, the vertices and constraints
//! are loaded, so cocircular points may get other diagonals.

use spade::{
    ConstrainedDelaunayTriangulation, DelaunayTriangulation, HasPosition, HintGenerator, Point2,
};

use super::{Constrained, Delaunay, Triangulation};
use crate::geometry::{GeometryError, Point, check_points};
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, Map, Raw, Variant};

type SpadeCdt = ConstrainedDelaunayTriangulation<Point2<f64>>;

fn position(vertex: &impl HasPosition<Scalar = f64>) -> Point {
    Point::new(vertex.position().x, vertex.position().y)
}

impl<I: Variant> Triangulation<I> {
    /// Vertices and half-edges keep spade's numbers; it too pairs the halves `2k` and `2k + 1`.
    fn of_spade(
        other: &impl spade::Triangulation<Vertex: HasPosition<Scalar = f64>>,
    ) -> Result<Self, GeometryError> {
        let points: Vec<Point> = other.vertices().map(|vertex| position(vertex.data())).collect();
        check_points(&points)?;
        let rotations =
            other.vertices().map(|vertex| vertex.out_edges().map(|edge| edge.index()).collect());
        let map = Map::<I>::from_rotation_system(&rotations.collect::<Vec<_>>())
            .map_err(|_| GeometryError::TooLarge)?;
        // Spade's faces are on the left of their edges.
        let outside = other.outer_face().adjacent_edge().map_or(0, |edge| edge.rev().index());
        let outer = map.window(HalfEdgeId::from_raw(outside as u32)).ok();
        let points = Attribute::from_values(points, Point::origin());
        Ok(Self::new(Subdivision::from_parts(map, points, outer)))
    }

    /// The points in the order of their ids, and the ends of the edges that are `wanted`.
    fn indexed(
        &self,
        wanted: impl Fn(HalfEdge<'_, I>) -> bool,
    ) -> (Vec<Point2<f64>>, Vec<[usize; 2]>) {
        let (mut points, mut places) = (Vec::new(), Attribute::default());
        for vertex in self.map().vertices() {
            places[vertex] = points.len();
            points.push(Point2::new(self.plane.points()[vertex].x, self.plane.points()[vertex].y));
        }
        let edges = self.map().edges().filter(|&h| wanted(h));
        (points, edges.map(|h| [places[h.vertex()], places[h.mnext().vertex()]]).collect())
    }
}

const IN_RANGE: &str = "spade's range of coordinates holds ours";

impl<I: Variant> Delaunay<I> {
    /// The same triangles. The input vertices are spade's, in its order.
    pub fn from_spade<
        V: HasPosition<Scalar = f64>,
        DE: Default,
        UE: Default,
        F: Default,
        L: HintGenerator<f64>,
    >(
        other: &DelaunayTriangulation<V, DE, UE, F, L>,
    ) -> Result<Self, GeometryError> {
        let mesh = Triangulation::of_spade(other)?;
        Ok(Self { input_vertices: mesh.map().vertices().collect(), mesh })
    }

    /// Spade's triangulation of the vertices, which it numbers in the order of their ids.
    pub fn to_spade(&self) -> DelaunayTriangulation<Point2<f64>> {
        DelaunayTriangulation::bulk_load_stable(self.indexed(|_| false).0).expect(IN_RANGE)
    }
}

impl<I: Variant> Constrained<I> {
    /// The same triangles and constraints. The input vertices are spade's, in its order.
    pub fn from_spade<
        V: HasPosition<Scalar = f64>,
        DE: Default,
        UE: Default,
        F: Default,
        L: HintGenerator<f64>,
    >(
        other: &ConstrainedDelaunayTriangulation<V, DE, UE, F, L>,
    ) -> Result<Self, GeometryError> {
        let mesh = Triangulation::of_spade(other)?;
        let fixed =
            spade::Triangulation::undirected_edges(other).filter(|edge| edge.is_constraint_edge());
        let segments: Vec<_> = fixed.map(|edge| edge.vertices().map(|end| end.index())).collect();
        let input_vertices = mesh.map().vertices().collect();
        Ok(Self::bent_into(Delaunay { mesh, input_vertices }, &segments)?)
    }

    /// Spade's triangulation of the vertices and constraints. It numbers the vertices in the order
    /// of their ids.
    pub fn to_spade(&self) -> ConstrainedDelaunayTriangulation<Point2<f64>> {
        let (points, edges) = self.indexed(|h| self.is_wall(h));
        SpadeCdt::bulk_load_cdt(points, edges).expect(IN_RANGE)
    }
}
