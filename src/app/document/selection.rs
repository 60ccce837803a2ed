//! Picking parts of a layer.

use std::collections::{BTreeMap, BTreeSet};

use super::layer::MapLayer;
use super::table::{Record, Row, Sort};
use crate::geometry::{Point, Shape, ring};
use crate::subdivision::Location;
use crate::topology::{EdgeId, Element, VertexId, WindowId};

/// In the order in which a click prefers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Vertex(VertexId),
    Edge(EdgeId),
    /// By its place among a graph's links.
    Link(usize),
    Window(WindowId),
}

/// Of the active layer.
pub type Selection = BTreeSet<Item>;

impl From<VertexId> for Item {
    fn from(vertex: VertexId) -> Self {
        Self::Vertex(vertex)
    }
}

impl From<EdgeId> for Item {
    fn from(edge: EdgeId) -> Self {
        Self::Edge(edge)
    }
}

impl From<WindowId> for Item {
    fn from(window: WindowId) -> Self {
        Self::Window(window)
    }
}

impl Item {
    pub fn of(element: Element) -> Option<Self> {
        match element {
            Element::Vertex(vertex) => Some(vertex.into()),
            Element::Edge(edge) => Some(edge.into()),
            Element::Window(window) => Some(window.into()),
            Element::HalfEdge(_) => None,
        }
    }

    pub fn element(self) -> Option<Element> {
        match self {
            Self::Vertex(vertex) => Some(vertex.into()),
            Self::Edge(edge) => Some(edge.into()),
            Self::Window(window) => Some(window.into()),
            Self::Link(_) => None,
        }
    }

    pub fn window(self) -> Option<WindowId> {
        if let Self::Window(window) = self { Some(window) } else { None }
    }

    pub fn sort(self) -> Sort {
        self.element().and_then(Sort::of).unwrap_or(Sort::Line)
    }
}

impl MapLayer {
    pub(crate) fn has(&self, item: Item) -> bool {
        match item {
            Item::Link(place) => place < self.links().len(),
            _ => self
                .ground()
                .ok()
                .zip(item.element())
                .is_some_and(|(it, own)| it.plane.map().contains(own)),
        }
    }

    /// The features on an item.
    pub(crate) fn rows_on(&self, item: Item) -> &[Row] {
        match item {
            Item::Link(place) => {
                self.links().get(place).map_or(&[], |link| std::slice::from_ref(&link.row))
            }
            _ => {
                self.ground().ok().zip(item.element()).map_or(&[], |(ground, own)| ground.rows(own))
            }
        }
    }

    /// All that a feature is on.
    pub(crate) fn items_of(&self, sort: Sort, row: Row) -> Selection {
        let Ok(ground) = self.ground() else { return Selection::new() };
        match sort {
            Sort::Point => self.vertex_of(row).map(Item::from).into_iter().collect(),
            Sort::Line if self.is_graph => (0..self.links().len())
                .filter(|&it| self.links()[it].row == row)
                .map(Item::Link)
                .collect(),
            _ => {
                let holders = ground.keys.holders(ground.plane, sort).into_iter();
                holders
                    .filter(|holder| holder.0 == row)
                    .filter_map(|holder| Item::of(holder.1))
                    .collect()
            }
        }
    }

    fn vertex_of(&self, row: Row) -> Option<VertexId> {
        match self.subdivision().ok()?.locate(self.sites().of_row(row)?.at) {
            Ok(Location::Vertex(vertex)) => Some(vertex),
            _ => None,
        }
    }

    /// Those of an edge or a link.
    pub(crate) fn ends_of(&self, item: Item) -> Option<[Point; 2]> {
        match item {
            Item::Edge(edge) => Some(self.subdivision().ok()?.edge(edge).ok()?.segment()),
            Item::Link(place) => Some(self.link_ends(self.links().get(place)?)),
            _ => None,
        }
    }

    /// The nearest vertex within `reach`, and where it is.
    pub(crate) fn vertex_near(&self, place: Point, reach: f64) -> Option<(VertexId, Point)> {
        let plane = self.subdivision().ok()?;
        let vertices = plane.near(place, reach).filter_map(|element| match element {
            Element::Vertex(vertex) => Some((vertex, plane.points()[vertex])),
            _ => None,
        });
        nearest(vertices.map(|vertex| (vertex, (vertex.1 - place).norm())), reach)
    }

    /// The edges and links within `reach`, with their ends.
    pub(crate) fn strokes_near(
        &self,
        place: Point,
        reach: f64,
    ) -> impl Iterator<Item = (Item, [Point; 2])> {
        let plane = self.subdivision().ok().filter(|_| self.has_edges());
        let edges =
            plane.into_iter().flat_map(move |plane| plane.near(place, reach)).filter_map(Item::of);
        let items = edges.chain((0..self.links().len()).map(Item::Link));
        let strokes = items.filter_map(|item| Some((item, self.ends_of(item)?)));
        strokes.filter(move |stroke| ring::distance_to_segment(place, stroke.1) <= reach)
    }

    /// The nearest of those.
    pub(crate) fn stroke_near(&self, place: Point, reach: f64) -> Option<(Item, [Point; 2])> {
        let strokes = self.strokes_near(place, reach);
        nearest(strokes.map(|stroke| (stroke, ring::distance_to_segment(place, stroke.1))), reach)
    }

    /// A vertex within reach, or else an edge, or else the bounded window.
    pub(crate) fn pick(&self, place: Point, reach: f64) -> Option<Item> {
        let vertex = self.vertex_near(place, reach).map(|vertex| vertex.0.into());
        let stroke = || self.stroke_near(place, reach).map(|stroke| stroke.0);
        let window = || self.subdivision().ok()?.locate(place).ok()?.window().map(Item::from);
        vertex.or_else(stroke).or_else(window)
    }

    /// What lies wholly in a box: faces, edges that bound none, and the vertices that are not just their corners.
    pub(crate) fn within(&self, corners: [Point; 2]) -> Selection {
        let Ok(ground) = self.ground() else { return Selection::new() };
        let (plane, holds) =
            (ground.plane, |point: Point| corners[0] <= point && point <= corners[1]);
        let vertices: Vec<_> =
            plane.vertices_within(corners).flat_map(|it| plane.vertex(it)).collect();

        let touched: BTreeSet<_> =
            vertices.iter().flat_map(|it| it.windows()).map(|it| it.id()).collect();
        let is_whole = |&window: &WindowId| {
            !ground.rows(window).is_empty() && plane.boundary(window).all(|h| holds(plane.start(h)))
        };
        let mut selection: Selection =
            touched.into_iter().filter(is_whole).map(Item::from).collect();
        let mut others = Vec::new();
        for vertex in vertices {
            let mut is_corner =
                vertex.windows().any(|window| selection.contains(&window.id().into()));
            for edge in vertex.edges().filter(|edge| edge.segment().into_iter().all(holds)) {
                let [right, left] = edge.windows().map(|window| ground.rows(window.id()));
                if right == left || !ground.rows(edge.id()).is_empty() {
                    others.push(Item::from(edge.id()));
                    is_corner = true;
                }
            }
            if !is_corner || !ground.rows(vertex.id()).is_empty() {
                others.push(vertex.id().into());
            }
        }
        let links = self.links().iter().enumerate();
        let links = links.filter(|(_, link)| self.link_ends(link).into_iter().all(holds));
        selection.extend(others.into_iter().chain(links.map(|(place, _)| Item::Link(place))));
        selection
    }

    /// The vertices that move with a selection.
    pub(crate) fn vertices_of(&self, selection: impl IntoIterator<Item = Item>) -> Vec<VertexId> {
        let (Ok(plane), mut vertices) = (self.subdivision(), Vec::new()) else { return Vec::new() };
        for item in selection.into_iter().filter(|&item| self.has(item)) {
            match item {
                Item::Vertex(vertex) => vertices.push(vertex),
                Item::Edge(edge) => {
                    vertices.extend(plane.map().at(edge.half()).sides().map(|h| h.vertex()))
                }
                Item::Window(window) => vertices.extend(plane.boundary(window).map(|h| h.vertex())),
                Item::Link(place) => {
                    vertices.extend(
                        self.links()[place].ends.into_iter().filter_map(|row| self.vertex_of(row)),
                    );
                }
            }
        }
        vertices.sort_unstable();
        vertices.dedup();
        vertices
    }

    /// The selected parts of each feature, with its attributes, in the order of their rows.
    pub(crate) fn excerpt(&self, selection: &Selection) -> Vec<(Shape, Record)> {
        let Ok(plane) = self.subdivision() else { return Vec::new() };
        let (mut features, mut others) = (BTreeMap::<_, Vec<Item>>::new(), Vec::new());
        for &item in selection.iter().filter(|&&item| self.has(item)) {
            for &row in self.rows_on(item) {
                features.entry((item.sort(), row)).or_default().push(item);
            }
            if self.rows_on(item).is_empty() {
                others.push((vec![item], None));
            }
        }
        let described = |((sort, row), items)| (items, self.tables[sort].record(row).cloned());
        let shape = |items: Vec<Item>| {
            let (mut points, mut lines, mut edges) = (Vec::new(), Vec::new(), Vec::new());
            for &item in &items {
                match item {
                    Item::Vertex(vertex) => points.push(plane.points()[vertex]),
                    Item::Edge(edge) => edges.push(edge),
                    _ => lines.extend(self.ends_of(item).map(Vec::from)),
                }
            }
            lines.extend(plane.chains_of(&edges));
            let windows: Vec<_> = items.iter().filter_map(|item| item.window()).collect();
            Shape::of_parts(points, lines, plane.polygons_of(&windows))
        };
        let all = features.into_iter().map(described).chain(others);
        all.map(|(items, record)| (shape(items), record)).collect()
    }
}

fn nearest<T>(candidates: impl Iterator<Item = (T, f64)>, reach: f64) -> Option<T> {
    let within = candidates.filter(|candidate| candidate.1 <= reach);
    within.min_by(|a, b| a.1.total_cmp(&b.1)).map(|candidate| candidate.0)
}
