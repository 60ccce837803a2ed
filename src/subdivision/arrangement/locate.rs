//! Finding what is at a point or along a segment, through an R-tree of all vertices and edges.
//!
//! Boxes are made of rounded points. Rounding keeps order, so they hold every `f64` point that
//! the exact ones do.

use std::cmp::Ordering;

use rstar::{AABB, ParentNode, RTree, RTreeNode, RTreeObject, SelectionFunction};

use super::Arrangement;
use super::segments::Spot;
use crate::geometry::{Point, orientation};
use crate::subdivision::Location;
use crate::topology::{HalfEdge, HalfEdgeId, Variant, VertexId};

pub type Finder = RTree<Item>;
pub type Envelope = AABB<[f64; 2]>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Vertex(VertexId),
    /// By its lesser half.
    Edge(HalfEdgeId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    envelope: Envelope,
    pub part: Part,
}

impl RTreeObject for Item {
    type Envelope = Envelope;

    fn envelope(&self) -> Envelope {
        self.envelope
    }
}

/// Selects the boxes that a segment may touch.
pub struct Along(pub [Point; 2]);

impl SelectionFunction<Item> for Along {
    fn should_unpack_parent(&self, envelope: &Envelope) -> bool {
        // An exact crossing may be half a step outside its box, or was rounded to zero.
        let step = |c: f64| c.abs() * 2.0 * f64::EPSILON + 1e-99;
        let min = Point::from(envelope.lower()).map(|c| c - step(c));
        let max = Point::from(envelope.upper()).map(|c| c + step(c));
        let [a, b] = self.0;
        let diagonal =
            if a.y < b.y { [[min.x, max.y].into(), [max.x, min.y].into()] } else { [max, min] };
        a.inf(&b) <= max
            && min <= a.sup(&b)
            && orientation(a, b, diagonal[0]).is_ge()
            && orientation(a, b, diagonal[1]).is_le()
    }

    fn should_unpack_leaf(&self, item: &Item) -> bool {
        self.should_unpack_parent(&item.envelope)
    }
}

impl<I: Variant> Arrangement<I> {
    pub(super) fn item(&self, part: Part) -> Item {
        let [a, b] = match part {
            Part::Vertex(vertex) => [self.plane.points[vertex]; 2],
            Part::Edge(h) => self.plane.segment(self.map().at(h)),
        };
        Item { envelope: Envelope::from_corners(a.into(), b.into()), part }
    }

    pub(super) fn finder(&self) -> &Finder {
        self.finder.get_or_init(|| {
            let parts = self
                .map()
                .vertices()
                .map(Part::Vertex)
                .chain(self.map().edges().map(|h| Part::Edge(h.id())));
            Finder::bulk_load(parts.map(|part| self.item(part)).collect())
        })
    }

    pub(super) fn place(&self, point: Point) -> Location {
        let mut below = None;
        if let Err(found) = self.look_down(self.finder().root(), point.into(), &mut below) {
            return found;
        }
        // The lesser half points left, so the window above is on its right.
        below.map_or(Location::Outside, |(h, _)| self.plane.location_of(h.window()))
    }

    /// Keeps in `best` the highest edge below `spot`, with the bottom of its box. Stops early,
    /// with an `Err`, at a vertex or an edge that holds `spot`.
    fn look_down<'a>(
        &'a self,
        node: &ParentNode<Item>,
        spot: Spot,
        best: &mut Option<(HalfEdge<'a, I>, f64)>,
    ) -> Result<(), Location> {
        let p = spot.rounded;
        let mut children: Vec<_> =
            node.children().iter().map(|child| (child.envelope(), child)).collect();
        children.retain(|(within, _)| {
            within.lower()[0] <= p.x && p.x <= within.upper()[0] && within.lower()[1] <= p.y
        });
        children.sort_by(|a, b| b.0.upper()[1].total_cmp(&a.0.upper()[1]));
        for (within, child) in children {
            match child {
                _ if best.is_some_and(|(_, bottom)| within.upper()[1] < bottom) => break,
                RTreeNode::Parent(node) => self.look_down(node, spot, best)?,
                &RTreeNode::Leaf(Item { part: Part::Vertex(vertex), .. }) => {
                    if self.segments.compare(self.spot(vertex), spot).is_eq() {
                        return Err(Location::Vertex(vertex));
                    }
                }
                &RTreeNode::Leaf(Item { part: Part::Edge(id), .. }) => {
                    let h = self.map().at(id);
                    match self.side_within_span(h, spot) {
                        Some(Ordering::Equal) => return Err(Location::Edge(id.as_edge())),
                        Some(Ordering::Greater)
                            if best.is_none_or(|(other, _)| self.is_above(h, other)) =>
                        {
                            *best = Some((h, within.lower()[1]));
                        }
                        _ => {}
                    }
                }
            }
        }
        Ok(())
    }

    /// The side of the edge that `spot` is on, if it comes strictly between the ends.
    pub(super) fn side_within_span(&self, h: HalfEdge<'_, I>, spot: Spot) -> Option<Ordering> {
        let [first, last] = self.span(h);
        let within =
            self.segments.compare(first, spot).is_lt() && self.segments.compare(spot, last).is_lt();
        within.then(|| self.segments.side(self.direction(h).0, spot))
    }

    /// For two edges that one upright line crosses.
    fn is_above(&self, h: HalfEdge<'_, I>, other: HalfEdge<'_, I>) -> bool {
        let [(start, segment), (other_start, other_segment)] =
            [h, other].map(|x| (self.span(x)[0], self.direction(x).0));
        match self.segments.compare(start, other_start) {
            Ordering::Less => self.segments.side(segment, other_start).is_lt(),
            Ordering::Equal => self.segments.by_slope(segment, other_segment).is_gt(),
            Ordering::Greater => self.segments.side(other_segment, start).is_gt(),
        }
    }
}
