//! The check of the geometry, from scratch: one sweep, after Shamos and Hoey (1976).
//!
//! If any two edges meet, the first two that do are neighbours on the sweep line before they get
//! there. The same line shows which window lies round each vertex, and in which order its edges come.

use super::Subdivision;
use super::status::Status;
use super::survey::{Heading, Survey};
use crate::geometry::{Flaw, GeometryError, IntoPoint, Point, is_drawable, orientation, ring};
use crate::sets::DisjointSets;
use crate::topology::{Attribute, HalfEdge, Map, Raw, Variant, VertexId};

/// An edge on the sweep line.
#[derive(Clone, Copy)]
struct Active<'a, I: Variant> {
    /// The half that leaves the earlier end. The window below is on its right.
    h: HalfEdge<'a, I>,
    ends: [Point; 2],
}

impl<I: Variant> Subdivision<I> {
    /// Draws `map` with each vertex at its `point`. Every id stays, and the unbounded window is
    /// found. Fails unless the result is [valid](Subdivision::validate).
    ///
    /// ```
    /// use panework::{subdivision::Subdivision, topology::Map};
    ///
    /// let triangle: Map = Map::from_edmonds(["ab", "bc", "ca"].map(str::chars))?;
    /// let corners = [[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]];
    /// let plane = Subdivision::from_map(triangle, |vertex| corners[vertex.index()])?;
    /// assert_eq!(plane.bounded_area(), 6.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_map<P: IntoPoint<Via>, Via>(
        mut map: Map<I>,
        mut point: impl FnMut(VertexId) -> P,
    ) -> Result<Self, GeometryError> {
        map.stop_journal();
        let mut points = Attribute::default();
        for vertex in map.vertices() {
            points[vertex] = point(vertex).into_point();
        }
        let mut plane = Self::from_parts(map, points, None);
        let order = plane.vertices_in_order()?;
        if let Some(&first) = order.first() {
            // Nothing is left of the first vertex.
            let leftwards = Heading::between(Point::new(1.0, 0.0), Point::origin());
            let outer = plane.map().window(plane.corner(first, leftwards)?.h)?;
            plane.unchecked().set_outer(outer);
        }
        plane.sweep(&order)?;
        Ok(plane)
    }

    /// Checks the map, and that the points draw it: vertices are apart, edges meet only at their
    /// ends, origins run counter-clockwise, and every area between the edges is one window with
    /// the right islands. Exact, in O(n log n) time.
    pub fn validate(&self) -> Result<(), Flaw> {
        self.sweep(&self.vertices_in_order()?)
    }

    /// Makes the checks that need no sweep.
    fn vertices_in_order(&self) -> Result<Vec<VertexId>, Flaw> {
        let (map, points) = (self.map(), self.points());
        map.validate()?;
        if let Some(vertex) = map.pinched_vertices().next() {
            return Err(Flaw::Pinched(vertex));
        }
        if let Some(vertex) = map.vertices().find(|&vertex| !is_drawable(points[vertex])) {
            return Err(Flaw::OutOfRange(vertex));
        }
        if let Some(h) = map.edges().find(|h| h.vertex() == h.mnext().vertex()) {
            return Err(Flaw::Loop(h.whole()));
        }
        let mut order: Vec<VertexId> = map.vertices().collect();
        order.sort_by(|&a, &b| ring::compare(points[a], points[b]));
        match order.windows(2).find(|pair| points[pair[0]] == points[pair[1]]) {
            Some(pair) => Err(Flaw::Meeting(pair[0].into(), pair[1].into())),
            None => Ok(order),
        }
    }

    fn sweep(&self, order: &[VertexId]) -> Result<(), Flaw> {
        let mut status = Status::new();
        for &vertex in order {
            self.pass(vertex, &mut status)?;
        }
        // Each area has been seen to lie in one window. Counting shows that no two share one.
        let map = self.map();
        let mut components = DisjointSets::new(map.vertex_bound());
        let mut needed = usize::from(!map.is_empty());
        for h in map.edges() {
            needed += usize::from(!components.unite(h.vertex().raw(), h.mnext().vertex().raw()));
        }
        let found = map.window_count();
        if found == needed { Ok(()) } else { Err(Flaw::WindowCount { found, needed }) }
    }

    /// Moves the sweep line past one vertex.
    fn pass<'a>(
        &'a self,
        vertex: VertexId,
        status: &mut Status<Active<'a, I>>,
    ) -> Result<(), Flaw> {
        let here = self.points()[vertex];
        let side = |edge: &Active<'a, I>| orientation(edge.ends[0], edge.ends[1], here);
        let gap = status.find(|edge| side(edge).is_gt());

        let mut arrivals = Vec::new();
        while let Some(Active { h, .. }) = status.take_after(gap, |edge| side(edge).is_eq()) {
            if h.mnext().vertex() != vertex {
                return Err(Flaw::Meeting(vertex.into(), h.whole().into()));
            }
            arrivals.push(h.mnext());
        }
        let spokes = self.spokes(vertex).map(|h| Active { h, ends: self.segment(h) });
        let mut onward: Vec<_> = spokes.filter(|edge| ring::precedes(here, edge.ends[1])).collect();
        onward.sort_by(|a, b| orientation(here, b.ends[1], a.ends[1]));

        let (below, above) = (status.before(gap).copied(), status.after(gap).copied());
        let line: Vec<_> = below.iter().chain(&onward).chain(&above).collect();
        for pair in line.windows(2) {
            if ring::cross(pair[0].ends, pair[1].ends) || ring::overlap(pair[0].ends, pair[1].ends)
            {
                return Err(Flaw::Meeting(pair[0].h.whole().into(), pair[1].h.whole().into()));
            }
        }

        // Counter-clockwise from straight down: the onward edges upwards, and the others downwards.
        let round: Vec<_> =
            onward.iter().map(|edge| edge.h).chain(arrivals.into_iter().rev()).collect();
        if (0..round.len()).any(|i| round[i].onext() != round[(i + 1) % round.len()]) {
            return Err(Flaw::WrongOrder(vertex));
        }
        // Only the corner that opens downwards can be new to the line. The others either go on
        // from its edges, or begin an area.
        let lowest = round.first().copied().or(self.map().vertex_half_edge(vertex).ok());
        let around = below.map_or(self.outer_window(), |edge| Some(edge.h.mnext().window()));
        if lowest.map(HalfEdge::window) != around {
            return Err(Flaw::WrongWindow(vertex));
        }
        status.fill(gap, onward.into_iter());
        Ok(())
    }
}
