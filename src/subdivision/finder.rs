//! An R-tree of all vertices and edges.
//!
//! In an arrangement the boxes are made of rounded points. Rounding keeps order, so they hold every
//! `f64` point that the exact ones do.

use rstar::{AABB, ParentNode, RTree, RTreeObject, SelectionFunction};

use super::{Changes, Subdivision};
use crate::geometry::{Band, Point, orientation};
use crate::topology::{Attribute, EdgeId, Element, Map, Variant, VertexId};

type Envelope = AABB<[f64; 2]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Vertex(VertexId),
    Edge(EdgeId),
}

impl Part {
    pub fn located<I: Variant>(self, map: &Map<I>, points: &Attribute<VertexId, Point>) -> Item {
        let [a, b] = match self {
            Self::Vertex(vertex) => [vertex; 2],
            Self::Edge(edge) => {
                [map.at(edge.half()).vertex(), map.at(edge.half()).mnext().vertex()]
            }
        };
        Item { envelope: Envelope::from_corners(points[a].into(), points[b].into()), part: self }
    }
}

impl From<Part> for Element {
    fn from(part: Part) -> Self {
        match part {
            Part::Vertex(vertex) => vertex.into(),
            Part::Edge(edge) => edge.into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Item {
    envelope: Envelope,
    pub part: Part,
}

impl RTreeObject for Item {
    type Envelope = Envelope;

    fn envelope(&self) -> Envelope {
        self.envelope
    }
}

/// Selects the boxes that a segment or a triangle may touch, given its corners counter-clockwise.
struct Touching<const N: usize>([Point; N]);

impl<const N: usize> SelectionFunction<Item> for Touching<N> {
    fn should_unpack_parent(&self, envelope: &Envelope) -> bool {
        // An exact crossing may be half a step outside its box, or was rounded to zero.
        let step = |c: f64| c.abs() * 2.0 * f64::EPSILON + 1e-99;
        let min = Point::from(envelope.lower()).map(|c| c - step(c));
        let max = Point::from(envelope.upper()).map(|c| c + step(c));
        let corners = self.0;
        let overlaps_along = |k: usize| {
            corners.iter().any(|p| p[k] <= max[k]) && corners.iter().any(|p| min[k] <= p[k])
        };
        let reaches_left_of = |a: Point, b: Point| {
            let x = if a.y < b.y { min.x } else { max.x };
            let y = if a.x < b.x { max.y } else { min.y };
            orientation(a, b, Point::new(x, y)).is_ge()
        };
        overlaps_along(0)
            && overlaps_along(1)
            && (0..N).all(|i| reaches_left_of(corners[i], corners[(i + 1) % N]))
    }

    fn should_unpack_leaf(&self, item: &Item) -> bool {
        self.should_unpack_parent(&item.envelope)
    }
}

impl SelectionFunction<Item> for Band {
    fn should_unpack_parent(&self, envelope: &Envelope) -> bool {
        self.meets(envelope.lower().into(), envelope.upper().into())
    }

    fn should_unpack_leaf(&self, item: &Item) -> bool {
        self.should_unpack_parent(&item.envelope)
    }
}

/// Searches are quick where few boxes overlap, and linear at worst. The order of what they find
/// depends on the tree's history, so a caller that picks one sorts them first.
#[derive(Clone, Debug)]
pub(crate) struct Finder(RTree<Item>);

impl Finder {
    pub fn of<I: Variant>(plane: &Subdivision<I>) -> Self {
        let map = plane.map();
        let edges = map.edges().map(|h| Part::Edge(h.id().as_edge()));
        let parts = map.vertices().map(Part::Vertex).chain(edges);
        Self(RTree::bulk_load(parts.map(|part| part.located(map, plane.points())).collect()))
    }

    #[inline(never)]
    pub fn list(&mut self, item: Item) {
        self.0.insert(item);
    }

    #[inline(never)]
    pub fn unlist(&mut self, item: Item) {
        self.0.remove(&item);
    }

    /// Before `changes` happen.
    pub fn unlist_changed<I: Variant>(&mut self, plane: &Subdivision<I>, changes: &Changes) {
        for item in live_items(plane, changes) {
            self.unlist(item);
        }
    }

    /// After they have.
    pub fn list_changed<I: Variant>(&mut self, plane: &Subdivision<I>, changes: &Changes) {
        for item in live_items(plane, changes) {
            self.list(item);
        }
    }

    pub fn root(&self) -> &ParentNode<Item> {
        self.0.root()
    }

    /// All that may touch a segment.
    pub fn along(&self, segment: [Point; 2]) -> impl Iterator<Item = Part> {
        self.0.locate_with_selection_function(Touching(segment)).map(|item| item.part)
    }

    /// All whose box may reach into a band.
    pub fn beside(&self, band: Band) -> impl Iterator<Item = Part> {
        self.0.locate_with_selection_function(band).map(|item| item.part)
    }

    /// All that may touch a triangle.
    pub fn across(&self, [a, b, c]: [Point; 3]) -> impl Iterator<Item = Part> {
        let corners = if orientation(a, b, c).is_lt() { [a, c, b] } else { [a, b, c] };
        self.0.locate_with_selection_function(Touching(corners)).map(|item| item.part)
    }

    /// All that lies within a box.
    pub fn within(&self, [min, max]: [Point; 2]) -> impl Iterator<Item = Part> {
        let envelope = Envelope::from_corners(min.into(), max.into());
        self.0.locate_in_envelope(envelope).map(|item| item.part)
    }
}

fn live_items<I: Variant>(plane: &Subdivision<I>, changes: &Changes) -> impl Iterator<Item = Item> {
    let vertices = changes.vertices().all().map(Part::Vertex);
    let parts = vertices.chain(changes.edges().all().map(Part::Edge));
    let live = parts.filter(|&part| plane.map().contains(part));
    live.map(|part| part.located(plane.map(), plane.points()))
}
