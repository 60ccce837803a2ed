//! The state of one refinement, and its main loop.

use super::cavity::{Cavity, Trial};
use super::features::{Features, Footing};
use super::goal::{Goal, Reason};
use super::queue::{Queue, Ticket};
use super::regions::Regions;
use super::survey::Survey;
use super::triangle::{Triangle, finest, from_shortest, lesser};
use crate::delaunay::constrained::corners::Role;
use crate::delaunay::constrained::keep::Keep;
use crate::delaunay::edit::{Edges, least_side};
use crate::delaunay::{Constrained, Triangulation};
use crate::geometry::{Point, check_point, into_range, turns_left};
use crate::subdivision::Covers;
use crate::topology::{
    Attribute, HalfEdge, HalfEdgeId, MapError, Raw, Variant, VertexId, WindowId,
};

/// So many of the first bad triangles are mended together, with all that they lead to. That fits the cache.
/// All at once take up to twice the time on large input, and give 1% fewer triangles.
const BATCH: usize = 2048;

/// Triangles have about three quarters of their limit on area, and there are two for each vertex.
const VERTICES_PER_LEAST_TRIANGLE: f64 = 0.75;

/// Larger tables grow by remapping their pages, which copies nothing.
const MOST_RESERVED: usize = 1 << 20;

/// The caller is asked whether to go on after so many steps, which take under a millisecond.
const PATIENCE: usize = 1024;

pub struct Refiner<'a, I: Variant> {
    pub mesh: &'a mut Constrained<I>,
    pub goal: Goal<'a>,
    pub regions: Regions,
    pub features: Features,
    /// For each vertex, its [size](super).
    pub sizes: Attribute<VertexId, f64>,
    pub queue: Queue,
    pub cavity: Cavity,
    /// Vertices from this number on are those of this refinement.
    first_vertex: usize,
    is_enough: &'a dyn Fn(usize) -> bool,
    steps: usize,
    has_given_up: bool,
}

impl<'a, I: Variant> Refiner<'a, I> {
    pub fn new(
        mesh: &'a mut Constrained<I>,
        goal: Goal<'a>,
        survey: Survey,
        is_enough: &'a dyn Fn(usize) -> bool,
    ) -> Self {
        // Room that is never used costs no memory, while growing would copy all tables several times.
        let expected = (VERTICES_PER_LEAST_TRIANGLE * survey.least_count) as usize
            + 2 * mesh.map().vertex_count();
        mesh.mesh.plane.reserve_for_triangles(expected.min(MOST_RESERVED));
        Self {
            features: Features::new(mesh, &survey.walls),
            regions: survey.regions,
            sizes: survey.spacings,
            first_vertex: mesh.map().vertex_bound(),
            queue: Queue::default(),
            cavity: Cavity::default(),
            is_enough,
            steps: 0,
            has_given_up: false,
            mesh,
            goal,
        }
    }

    pub fn mend_all(&mut self, flawed: &[WindowId]) -> Result<(), MapError> {
        for batch in flawed.chunks(BATCH) {
            for &window in batch {
                if let Ok(h) = self.mesh.map().window_half_edge(window) {
                    self.check(least_side(h).id());
                }
            }
            self.mend_queued()?;
        }
        Ok(())
    }

    /// Smooths, and mends what the flips after that have spoilt, until no vertex moves.
    pub fn smooth_all(&mut self, most_rounds: u32) -> Result<(), MapError> {
        for _ in 0..most_rounds {
            let mut has_moved = false;
            for vertex in self.added() {
                if self.mesh.map().contains(vertex) && self.is_movable(vertex) && self.goes_on() {
                    has_moved |= self.smooth(vertex)?;
                }
            }
            self.mend_queued()?;
            if !has_moved {
                break;
            }
        }
        Ok(())
    }

    #[inline]
    fn goes_on(&mut self) -> bool {
        self.steps += 1;
        if self.steps.is_multiple_of(PATIENCE) {
            self.has_given_up |= (self.is_enough)(self.mesh.triangle_count());
        }
        !self.has_given_up
    }

    /// Queues the triangle on the right of `h`, if it is kept and misses a limit.
    pub fn check(&mut self, h: HalfEdgeId) {
        let h = self.mesh.map().at(h);
        if self.regions.is_kept(h.window()) {
            let triangle = Triangle::right_of(&self.mesh.plane, h);
            if !self.goal.is_met_by(triangle, self.regions.max_area(h.window())) {
                self.queue.push(Ticket::right_of(h), triangle.squared_shortest());
            }
        }
    }

    /// [`Refiner::flip_and_check`], where the triangles on the right of the edges are new themselves.
    pub fn settle(&mut self, doubtful: Edges) -> Result<(), MapError> {
        self.flip_and_check(Edges::from_slice(&doubtful))?;
        for h in doubtful {
            self.check(h);
        }
        Ok(())
    }

    /// Lawson's flips from the `doubtful` edges outwards. The triangles that they make are checked.
    pub fn flip_and_check(&mut self, mut doubtful: Edges) -> Result<(), MapError> {
        let mut flipped = Edges::new();
        while let Some(h) = doubtful.pop() {
            if self.mesh.mesh.flip_if_needed(h, &mut doubtful)? {
                flipped.push(h);
            }
        }
        for h in flipped {
            self.check(h);
            self.check(self.mesh.map().mnext(h)?);
        }
        Ok(())
    }

    fn mend_queued(&mut self) -> Result<(), MapError> {
        while let Some(ticket) = self.queue.pop() {
            if ticket.redeem(self.mesh.map()).is_some() && self.goes_on() {
                self.mend(ticket)?;
            }
        }
        Ok(())
    }

    fn mend(&mut self, ticket: Ticket) -> Result<(), MapError> {
        let Some(h) = ticket.redeem(self.mesh.map()) else { return Ok(()) };
        let (base, triangle) = from_shortest(&self.mesh.plane, h);
        let max_area = self.regions.max_area(base.window());
        let max_area = self.goal.max_area_of(triangle, max_area);
        let [p, q, _] = triangle.0;
        let finest = finest([p, q]);
        let is_large = triangle.is_larger_than(max_area) && triangle.area() > finest * finest;
        let is_thin = triangle.is_thinner_than(self.goal.angle)
            && triangle.squared_shortest() > finest * finest
            && !self.features.is_forced(self.mesh, base, self.goal.angle)
            && !self.features.is_in_slit(self.mesh, base);
        if !is_large && !is_thin {
            return Ok(());
        }

        let (reason, id) = (if is_large { Reason::Area } else { Reason::Angle }, base.id());
        if !is_large && self.relocate_corner(id)? {
            return Ok(());
        }
        let base = self.mesh.map().at(id);
        let point = if is_large {
            self.on_bisector(triangle, is_thin, max_area)
        } else {
            self.in_petal(base, triangle, max_area)
        };
        let is_done = match self.add(id, triangle, point, reason)? {
            Trial::Fits(_) => return Ok(()),
            Trial::Encroaches(wall) => self.split_wall(wall, reason)?,
            Trial::Misses => false,
        };
        let Some(h) = ticket.redeem(self.mesh.map()).map(HalfEdge::id) else { return Ok(()) };
        if is_done {
            self.check(h);
        } else if is_large {
            self.star_at_centroid(h)?;
        }
        Ok(())
    }

    /// Inserts `point` for the triangle on the right of `base`, if it fits and is not too near to others.
    fn add(
        &mut self,
        base: HalfEdgeId,
        triangle: Triangle,
        point: Point,
        reason: Reason,
    ) -> Result<Trial, MapError> {
        let point = into_range(point);
        // The centre of a flat triangle's circle can be anywhere.
        if check_point(point).is_err() {
            return Ok(Trial::Misses);
        }
        let trial = self.try_point(base, triangle, point);
        let Trial::Fits(h) = trial else { return Ok(trial) };
        let size = || self.size_near(self.mesh.map().at(base), point);
        let Some(size) = reason.allows(size, self.cavity.squared_clearance(point).sqrt()) else {
            return Ok(Trial::Misses);
        };
        let vertex = self.insert(h, point)?;
        self.sizes[vertex] = size;
        Ok(trial)
    }

    /// The last resort for a large triangle. Its centroid is a third of its least height from all
    /// vertices, so this too can happen only finitely often.
    fn star_at_centroid(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let side = self.mesh.map().at(h);
        let triangle = Triangle::right_of(&self.mesh.plane, side);
        let (point, region) = (into_range(triangle.centroid()), self.regions.of[side.window()]);
        let [a, b, c] = triangle.0;
        if ![(b, a), (c, b), (a, c)].iter().all(|&(from, to)| turns_left(from, to, point)) {
            return Ok(());
        }
        let rim = side.pane_reversed().map(HalfEdge::id).collect();
        let spoke = self.mesh.mesh.plane.unchecked().star_triangle(h, point)?;
        let spoke = self.mesh.map().at(spoke);
        for window in spoke.origin().map(HalfEdge::window) {
            self.regions.of[window] = region;
        }
        self.sizes[spoke.vertex()] = triangle.area().sqrt();
        self.settle(rim)
    }

    /// The size of a feature grows no faster than the distance from it.
    #[inline]
    pub fn size_near(&self, h: HalfEdge<'_, I>, point: Point) -> f64 {
        let (mut size, mut corner) = (f64::INFINITY, h);
        for _ in 0..3 {
            let distance = (self.mesh.plane.start(corner) - point).norm();
            size = lesser(size, self.sizes[corner.vertex()] + distance);
            corner = corner.pprev();
        }
        size
    }

    /// Whether this refinement has added the vertex inside a region.
    #[inline]
    pub fn is_movable(&self, vertex: VertexId) -> bool {
        vertex.index() >= self.first_vertex && self.features.footings[vertex] == Footing::Free
    }

    fn added(&self) -> impl Iterator<Item = VertexId> + use<I> {
        (self.first_vertex as u32..self.mesh.map().vertex_bound() as u32).map(VertexId::from_raw)
    }

    /// Gives the added vertices their role and their attributes, and the new triangles their answers.
    pub fn finish(&mut self, coarse: Option<&Triangulation<I>>) -> Result<(), MapError> {
        for vertex in self.added() {
            if !self.mesh.map().contains(vertex) {
                continue;
            }
            self.mesh.set_role(vertex, Role { is_pinned: true, is_added: true, ..Role::default() });
            if let Some(coarse) = coarse
                && self.is_movable(vertex)
                && let Some(blend) = coarse.blend_at(self.mesh.plane.points()[vertex])
            {
                self.mesh.mesh.plane.unchecked().interpolate(vertex, blend.corners, blend.weights);
            }
        }

        let (map, regions) = (self.mesh.mesh.plane.map(), &self.regions);
        let keeps_polygons = matches!(self.mesh.plane.column(self.mesh.keep)[0], Keep::Polygons);
        if keeps_polygons || self.mesh.covers.is_kept_up() {
            self.mesh.covers = Covers::of(map, |window| regions.cover(window));
        }
        if let Some(enclosed) = self.mesh.enclosed.get_mut() {
            for window in map.windows() {
                enclosed[window] = regions.is_kept(window);
            }
        }
        Ok(())
    }
}
