//! Live edits. Each takes the segments that it affects out of the mesh, changes the vertices as a
//! plain triangulation would, and forces the segments back in.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Constrained;
use super::corners::{self, Corner, Link, Role};
use super::force::{Crossings, Piece};
use crate::geometry::{GeometryError, IntoPoint, Point, Shape, Vector, check_point, check_points};
use crate::subdivision::{ShapeId, SourceList};
use crate::topology::{EdgeId, HalfEdge, HalfEdgeId, MapError, Variant, VertexId};

/// Three, of the six that a vertex has on average, gained as much as all.
const SPOKES_READ_AHEAD: usize = 3;

/// # Edits
///
/// Each costs about as much as the triangles that it changes: a constraint across k edges is
/// inserted and removed in O(k) expected time. A vertex keeps its id for as long as it lives. The
/// result is what a fresh build would give, but for ties between cocircular points, and where a vertex
/// is within a few steps of `f64` of a segment that it is not on. There, which segment is bent, and
/// whether a crossing gets a vertex of its own, depends on the order of the edits.
///
/// ```
/// use panework::{delaunay::Constrained, geometry::Shape};
///
/// let mut mesh = Constrained::new(&[Shape::polygon([[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]])])?;
/// let road = mesh.insert_shape(&Shape::line([[-1.0, 1.0], [5.0, 1.0]]))?;
/// assert_eq!(mesh.map().vertex_count(), 7);
/// mesh.remove_shape(road)?;
/// assert_eq!(mesh.map().vertex_count(), 3);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
impl<I: Variant> Constrained<I> {
    /// Adds a point and returns its vertex, which is an old one if the point was there already. It
    /// stays until it is removed itself. A constraint that it lies on passes through it.
    pub fn insert<Via>(&mut self, point: impl IntoPoint<Via>) -> Result<VertexId, GeometryError> {
        let point = point.into_point();
        self.edit("insert", |this| {
            check_point(point)?;
            let vertex = this.vertex_at(point)?;
            let role = this.role(vertex);
            if !role.is_pinned || role.is_added {
                this.set_role(vertex, Role { is_pinned: true, is_added: false, ..role });
            }
            Ok(vertex)
        })
    }

    /// Removes a vertex, and returns where it was. Shapes that have a corner there lose it: the
    /// corners before and after it are joined, so rings stay closed. Refuses a mere crossing.
    pub fn remove(&mut self, vertex: VertexId) -> Result<Point, GeometryError> {
        self.edit("remove", |this| {
            let point = this.given_point(vertex)?;
            let corners: Vec<u32> = this.corners_at(vertex).collect();
            let mut segments = this.segments_at(&corners);
            let passed = this.erase(&segments)?;
            for &corner in &corners {
                this.cut_corner(corner);
            }
            this.take_out(vertex)?;
            this.drop_needless(passed)?;
            segments.retain(|&segment| this.corner(segment).is_live());
            this.draw(&segments)?;
            Ok(point)
        })
    }

    /// Moves a vertex, which keeps its id. Shapes that have a corner there follow, and those that
    /// only passed through it stay. Refuses a mere crossing, or if a point or a corner is at `point`;
    /// a crossing there gives way to it.
    pub fn move_vertex<Via>(
        &mut self,
        vertex: VertexId,
        point: impl IntoPoint<Via>,
    ) -> Result<(), GeometryError> {
        let point = point.into_point();
        self.edit("move_vertex", |this| {
            this.given_point(vertex)?;
            let crossing = match this.would_move(vertex, point) {
                Ok(false) => return Ok(()),
                Ok(true) => None,
                Err(GeometryError::Occupied(other)) if !this.is_given(other) => Some(other),
                Err(error) => return Err(error),
            };
            let segments = this.segments_at(&Vec::from_iter(this.corners_at(vertex)));
            let passed = this.erase(&segments)?;
            let mut pending =
                this.lift_at(&Vec::from_iter([vertex].into_iter().chain(crossing)))?;
            if let Some(crossing) = crossing {
                this.mesh.remove_vertex(crossing)?;
            }
            this.mesh.move_vertex(vertex, point)?;
            this.snap_round(vertex, &mut pending)?;
            this.force(pending, Crossings::Split)?;
            this.drop_needless(passed)?;
            Ok(this.draw(&segments)?)
        })
    }

    /// Adds the segment between two vertices as a shape, which may cross others.
    pub fn insert_constraint(
        &mut self,
        from: VertexId,
        to: VertexId,
    ) -> Result<ShapeId, GeometryError> {
        self.edit("insert_constraint", |this| {
            this.read_ahead([from, to]);
            this.map().vertex_half_edge(from)?;
            this.map().vertex_half_edge(to)?;
            if from == to {
                return Err(GeometryError::Loop(from));
            }
            this.add_line(&[from, to])
        })
    }

    /// Adds all positions of a shape, with its lines and rings as constraints.
    pub fn insert_shape(&mut self, shape: &Shape) -> Result<ShapeId, GeometryError> {
        self.edit("insert_shape", |this| {
            let points: Vec<Point> = shape.positions().collect();
            check_points(&points)?;
            let (id, first) = (this.shapes.issue(&this.mesh.plane)?, this.corner_count());
            for (corner, point) in corners::chains(first, shape).zip(points) {
                let vertex = this.vertex_at(point)?;
                this.add_corner(Corner { vertex, shape: id, ..corner });
            }
            let rows: Range<u32> = first..this.corner_count();
            this.shapes.enter(&mut this.mesh.plane, id, rows.clone());
            this.draw(&Vec::from_iter(rows))?;
            Ok(id)
        })
    }

    /// Takes a shape out, and with it the corners and crossings that nothing else needs.
    pub fn remove_shape(&mut self, shape: ShapeId) -> Result<(), GeometryError> {
        self.edit("remove_shape", |this| {
            let corners = this.live_corners(this.shapes.rows(&this.plane, shape)?);
            this.withdraw(&corners)?;
            this.shapes.strike(&mut this.mesh.plane, shape);
            Ok(())
        })
    }

    /// Moves a whole shape, which keeps its id. Its corners go to other vertices, so what it shared
    /// them with stays behind.
    pub fn move_shape(
        &mut self,
        shape: ShapeId,
        by: impl Into<Vector>,
    ) -> Result<(), GeometryError> {
        let by = by.into();
        self.edit("move_shape", |this| {
            let corners = this.live_corners(this.shapes.rows(&this.plane, shape)?);
            let moved = |&corner: &u32| this.plane.points()[this.corner(corner).vertex] + by;
            let points: Vec<Point> = corners.iter().map(moved).collect();
            check_points(&points)?;
            this.withdraw(&corners)?;
            for (&corner, point) in corners.iter().zip(points) {
                let vertex = this.vertex_at(point)?;
                this.seat(corner, Corner { vertex, ..this.corner(corner) });
            }
            Ok(this.draw(&corners)?)
        })
    }

    /// In a large mesh, a short constraint's time goes to the first miss of the cache in each of
    /// nine tables. Reading all of them round both ends, in one short loop, lets the processor wait
    /// for those at once.
    fn read_ahead(&self, ends: [VertexId; 2]) {
        let (map, mut sum) = (self.map(), 0);
        let [Ok(first), Ok(second)] = ends.map(|end| map.vertex_half_edge(end)) else { return };
        let mut spokes = [first, second];
        for end in ends {
            sum += usize::from(self.role(end).is_pinned);
        }
        for _ in 0..SPOKES_READ_AHEAD {
            for h in &mut spokes {
                sum += h.window().index() + usize::from(self.is_constrained(h.id().as_edge()));
                sum += self.plane.start(*h).x.to_bits() as usize & 1;
                *h = h.onext();
            }
        }
        std::hint::black_box(sum);
    }

    /// Adds the line through some vertices as a shape.
    pub(super) fn add_line(&mut self, vertices: &[VertexId]) -> Result<ShapeId, GeometryError> {
        let (shape, first) = (self.shapes.issue(&self.mesh.plane)?, self.corner_count());
        for (corner, &vertex) in corners::chain(first, vertices.len(), None).zip(vertices) {
            self.add_corner(Corner { vertex, shape, ..corner });
        }
        let rows = first..self.corner_count();
        self.shapes.enter(&mut self.mesh.plane, shape, rows.clone());
        self.draw(&SourceList::from_iter(rows))?;
        Ok(shape)
    }

    fn corner_count(&self) -> u32 {
        self.plane.column(self.corners).len() as u32
    }

    fn given_point(&self, vertex: VertexId) -> Result<Point, GeometryError> {
        let point = self.plane.point(vertex)?;
        if self.is_given(vertex) { Ok(point) } else { Err(GeometryError::Crossing(vertex)) }
    }

    fn vertex_at(&mut self, point: Point) -> Result<VertexId, MapError> {
        let place = self.place(point, self.hint(point));
        let (vertex, mut pending) = (self.mesh.vertex_at(point, place)?, Vec::new());
        self.snap_round(vertex, &mut pending)?;
        self.force(pending, Crossings::Split)?;
        Ok(vertex)
    }

    /// The corners themselves and those before them: all that start a segment at these.
    fn segments_at(&self, corners: &[u32]) -> Vec<u32> {
        let previous = corners.iter().filter_map(|&corner| self.corner(corner).previous.get());
        let mut segments: Vec<u32> = previous.chain(corners.iter().copied()).collect();
        segments.sort_unstable();
        segments.dedup();
        segments
    }

    /// Forces in the segments that these corners start.
    fn draw(&mut self, corners: &[u32]) -> Result<(), MapError> {
        let piece = |&corner: &u32| {
            Some(Piece { ends: self.ends(corner)?, segments: SourceList::from_slice(&[corner]) })
        };
        self.force(corners.iter().rev().filter_map(piece).collect(), Crossings::Split)?;
        Ok(())
    }

    /// Takes the segments that these corners start off their edges. Returns the vertices that they passed.
    fn erase(&mut self, corners: &[u32]) -> Result<Vec<VertexId>, MapError> {
        let mut passed = Vec::new();
        for &segment in corners {
            let Some(ends) = self.ends(segment) else { continue };
            self.read_ahead(ends);
            let [start, end] = self.hub_last(ends)?;
            let mut done = passed.len();
            passed.push(start);
            // A bent chain may touch itself, so each vertex is searched until it has no such edge.
            while let Some(&vertex) = passed.get(done) {
                let is_own =
                    |h: &HalfEdge<'_, I>| self.sources.has(&self.plane, h.whole(), segment);
                let is_last = vertex == end && !self.may_be_bent;
                let onward = if is_last { None } else { self.plane.spokes(vertex).find(is_own) };
                let Some(h) = onward else {
                    done += 1;
                    continue;
                };
                let edge = h.whole();
                passed.push(h.mnext().vertex());
                done += usize::from(!self.may_be_bent);
                if !self.sources.remove(&mut self.mesh.plane, edge, segment) {
                    self.mesh.release(edge.half())?;
                }
            }
        }
        Ok(passed)
    }

    /// The constrained edges at a vertex, in order, and their other ends.
    fn walls_at(&self, vertex: VertexId) -> Vec<(EdgeId, VertexId)> {
        let walls = self.plane.spokes(vertex).filter(|&h| self.is_wall(h));
        let mut walls: Vec<_> = walls.map(|h| (h.whole(), h.mnext().vertex())).collect();
        walls.sort_unstable();
        walls
    }

    /// Takes all corners of a shape out of the mesh. They keep their links.
    fn withdraw(&mut self, corners: &[u32]) -> Result<(), MapError> {
        let mut passed = self.erase(corners)?;
        for &corner in corners {
            passed.push(self.unseat(corner));
        }
        self.drop_needless(passed)
    }

    /// Removes a corner from its chain, whose segments there are not drawn.
    fn cut_corner(&mut self, number: u32) {
        let Corner { previous, next, .. } = self.corner(number);
        self.unseat(number);
        if let Some(previous) = previous.get() {
            self.change_corner(previous, |corner| corner.next = next);
        }
        if let Some(next) = next.get() {
            self.change_corner(next, |corner| corner.previous = previous);
        }
        self.change_corner(number, |corner| corner.next = Link::default());
    }

    /// Frees the edges of vertices at which no segment ends. Returns the pieces that close the gaps.
    pub(super) fn lift_at(&mut self, vertices: &[VertexId]) -> Result<Vec<Piece>, MapError> {
        let mut neighbours: BTreeMap<u32, Vec<VertexId>> = BTreeMap::new();
        for &vertex in vertices {
            for (edge, far) in self.walls_at(vertex) {
                if !vertices.contains(&far) {
                    for segment in self.sources.get(&self.plane, edge) {
                        neighbours.entry(segment).or_default().push(far);
                    }
                }
                self.sources.set(&mut self.mesh.plane, edge, &[]);
                self.mesh.release(edge.half())?;
            }
        }
        let mut pieces = Vec::new();
        for (segment, ends) in neighbours {
            // A segment leaves them as often as it comes there.
            for &ends in ends.as_chunks().0 {
                pieces.push(Piece { ends, segments: SourceList::from_slice(&[segment]) });
            }
        }
        Ok(pieces)
    }

    /// Removes a vertex at which no segment ends, and straightens those that pass it.
    fn take_out(&mut self, vertex: VertexId) -> Result<(), MapError> {
        if let Some(wall) = self.straighten(vertex)? {
            let mut pending = Vec::new();
            self.snap(wall, &mut pending)?;
            self.force(pending, Crossings::Split)?;
            return Ok(());
        }
        let pieces = self.lift_at(&[vertex])?;
        self.mesh.remove_vertex(vertex)?;
        self.force(pieces, Crossings::Split)?;
        Ok(())
    }

    /// Removes a vertex in the middle of one constraint by merging its two edges, so that their
    /// attributes merge too. Returns that edge, unless the case is another.
    fn straighten(&mut self, vertex: VertexId) -> Result<Option<HalfEdgeId>, MapError> {
        let [(older, _), (younger, _)] = self.walls_at(vertex)[..] else { return Ok(None) };
        let [first, second] = [older, younger].map(|edge| {
            let mut segments = self.sources.get(&self.plane, edge);
            segments.sort_unstable();
            segments
        });
        if first != second || !self.mesh.unsplit(vertex, younger)? {
            return Ok(None);
        }
        self.sources.set(&mut self.mesh.plane, younger, &[]);
        Ok(Some(older.half()))
    }

    fn drop_needless(&mut self, vertices: Vec<VertexId>) -> Result<(), MapError> {
        for vertex in vertices {
            if self.map().contains(vertex) && !self.is_given(vertex) && !self.is_crossing(vertex) {
                self.take_out(vertex)?;
            }
        }
        Ok(())
    }

    /// Whether two of the segments through a vertex cross just there.
    fn is_crossing(&self, vertex: VertexId) -> bool {
        let walls = self.walls_at(vertex).into_iter();
        let mut segments: Vec<u32> =
            walls.flat_map(|(edge, _)| self.sources.get(&self.plane, edge)).collect();
        segments.sort_unstable();
        segments.dedup();
        let here = Some(self.plane.points()[vertex]);
        (1..segments.len())
            .any(|i| segments[..i].iter().any(|&other| self.crossing([segments[i], other]) == here))
    }
}
