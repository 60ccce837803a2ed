//! Borrowed handles on vertices, edges and windows, for the questions of every day.

use std::fmt;

use super::Subdivision;
use crate::geometry::{Point, Polygon};
use crate::topology::{EdgeId, HalfEdge, Labelled, MapError, Variant, VertexId, WindowId};

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'a, I: Variant = Labelled> {
            plane: &'a Subdivision<I>,
            h: HalfEdge<'a, I>,
        }

        impl<I: Variant> PartialEq for $name<'_, I> {
            fn eq(&self, other: &Self) -> bool {
                self.id() == other.id() && std::ptr::eq(self.plane, other.plane)
            }
        }

        impl<I: Variant> Eq for $name<'_, I> {}

        impl<I: Variant> fmt::Debug for $name<'_, I> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.id(), f)
            }
        }
    )*};
}

handles! {
    /// A live vertex of a borrowed [`Subdivision`].
    ///
    /// ```
    /// use panework::delaunay::Delaunay;
    ///
    /// let mut delaunay = Delaunay::new([[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]])?;
    /// let id = delaunay.insert([1.0, 1.0])?;
    /// let centre = delaunay.vertex(id)?;
    /// assert!(centre.degree() == 3 && !centre.is_on_hull());
    /// assert!(centre.neighbours().all(|corner| corner.is_on_hull()));
    /// # Ok::<(), panework::geometry::GeometryError>(())
    /// ```
    Vertex;
    /// A live edge of a borrowed [`Subdivision`].
    Edge;
    /// A live window of a borrowed [`Subdivision`].
    Window;
}

/// # Handles
impl<I: Variant> Subdivision<I> {
    /// A handle on a vertex.
    pub fn vertex(&self, id: VertexId) -> Result<Vertex<'_, I>, MapError> {
        Ok(Vertex { plane: self, h: self.map().vertex_half_edge(id)? })
    }

    /// A handle on an edge.
    pub fn edge(&self, id: EdgeId) -> Result<Edge<'_, I>, MapError> {
        Ok(Edge { plane: self, h: self.map().edge_half_edge(id)? })
    }

    /// A handle on a window.
    pub fn window(&self, id: WindowId) -> Result<Window<'_, I>, MapError> {
        Ok(Window { plane: self, h: self.map().window_half_edge(id)? })
    }

    /// All vertices, in the order of their ids.
    pub fn vertices(&self) -> impl Iterator<Item = Vertex<'_, I>> {
        self.map().vertices().flat_map(|id| self.vertex(id))
    }

    /// All edges, in the order of their ids.
    pub fn edges(&self) -> impl Iterator<Item = Edge<'_, I>> {
        self.map().edges().map(|h| Edge { plane: self, h })
    }

    /// All windows, the unbounded one too, in the order of their ids.
    pub fn windows(&self) -> impl Iterator<Item = Window<'_, I>> {
        self.map().windows().flat_map(|id| self.window(id))
    }
}

impl<'a, I: Variant> Vertex<'a, I> {
    /// The id, which outlives the borrow.
    pub fn id(self) -> VertexId {
        self.h.vertex()
    }

    /// Where it is.
    pub fn point(self) -> Point {
        self.plane.start(self.h)
    }

    /// The halves of its edges that leave it, counter-clockwise.
    pub fn half_edges(self) -> impl Iterator<Item = HalfEdge<'a, I>> {
        self.h.origin().filter(|h| !h.is_isolated())
    }

    /// Its edges, counter-clockwise.
    pub fn edges(self) -> impl Iterator<Item = Edge<'a, I>> {
        self.half_edges().map(move |h| Edge::of(self.plane, h))
    }

    /// The other ends of its edges, counter-clockwise.
    pub fn neighbours(self) -> impl Iterator<Item = Self> {
        self.half_edges().map(move |h| Self { h: h.mnext(), ..self })
    }

    /// The window of each of its corners, counter-clockwise; for an isolated vertex, the one that
    /// it lies in.
    pub fn windows(self) -> impl Iterator<Item = Window<'a, I>> {
        self.h.origin().map(move |h| Window { plane: self.plane, h })
    }

    /// The number of its edges.
    pub fn degree(self) -> usize {
        self.half_edges().count()
    }

    /// The edge to `other`, if there is one.
    pub fn edge_to(self, other: VertexId) -> Option<Edge<'a, I>> {
        let h = self.half_edges().find(|h| h.mnext().vertex() == other)?;
        Some(Edge::of(self.plane, h))
    }

    /// Whether it touches the unbounded window. In a triangulation that is the convex hull.
    pub fn is_on_hull(self) -> bool {
        self.windows().any(Window::is_unbounded)
    }
}

impl<'a, I: Variant> Edge<'a, I> {
    fn of(plane: &'a Subdivision<I>, h: HalfEdge<'a, I>) -> Self {
        Self { plane, h: plane.map().at(h.whole().half()) }
    }

    /// The id, which outlives the borrow.
    pub fn id(self) -> EdgeId {
        self.h.id().as_edge()
    }

    /// The half that runs from its start to its end.
    pub fn half_edge(self) -> HalfEdge<'a, I> {
        self.h
    }

    /// Its start and its end.
    pub fn ends(self) -> [Vertex<'a, I>; 2] {
        [self.h, self.h.mnext()].map(|h| Vertex { plane: self.plane, h })
    }

    /// The windows on its right and on its left, which may be one.
    pub fn windows(self) -> [Window<'a, I>; 2] {
        [self.h, self.h.mnext()].map(|h| Window { plane: self.plane, h })
    }

    /// Where it starts and ends.
    pub fn segment(self) -> [Point; 2] {
        self.plane.segment(self.h)
    }

    /// How long it is.
    pub fn length(self) -> f64 {
        self.plane.length(self.h)
    }

    /// Whether the unbounded window lies on a side of it.
    pub fn is_on_hull(self) -> bool {
        self.windows().into_iter().any(Window::is_unbounded)
    }
}

impl<'a, I: Variant> Window<'a, I> {
    /// The id, which outlives the borrow.
    pub fn id(self) -> WindowId {
        self.h.window()
    }

    /// Whether it is the one that reaches to infinity.
    pub fn is_unbounded(self) -> bool {
        self.plane.is_outer(self.h)
    }

    /// As [`Subdivision::area`].
    pub fn area(self) -> f64 {
        self.plane.area(self.id()).unwrap_or_default()
    }

    /// As [`Subdivision::polygon`].
    pub fn polygon(self) -> Option<Polygon> {
        self.plane.polygon(self.id())
    }

    /// The vertex of each of its corners, pane by pane, and counter-clockwise round the outline.
    pub fn vertices(self) -> impl Iterator<Item = Vertex<'a, I>> {
        self.plane.boundary(self.id()).map(move |h| Vertex { plane: self.plane, h })
    }

    /// The edge of each of its sides. One with this window on both sides comes twice.
    pub fn edges(self) -> impl Iterator<Item = Edge<'a, I>> {
        let sides = self.plane.boundary(self.id()).filter(|h| !h.is_isolated());
        sides.map(move |h| Edge::of(self.plane, h))
    }

    /// The other windows that it shares an edge with, each once, in the order of their ids.
    pub fn neighbours(self) -> impl Iterator<Item = Self> {
        let mut across: Vec<_> = self.plane.boundary(self.id()).map(HalfEdge::mnext).collect();
        across.retain(|h| h.window() != self.id());
        across.sort_unstable_by_key(|h| h.window());
        across.dedup_by_key(|h| h.window());
        across.into_iter().map(move |h| Self { h, ..self })
    }

    /// Whether it shares an edge with the unbounded window.
    pub fn is_on_hull(self) -> bool {
        self.neighbours().any(Self::is_unbounded)
    }
}
