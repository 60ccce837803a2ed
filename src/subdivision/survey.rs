//! Finding one's way in a drawn map: what holds a point, which corner a direction leads into, and
//! which islands a new window encloses.
//!
//! A [`Subdivision`] decides by its points, and an arrangement by exact crossings that its points
//! only approximate. So all is written once, over the three comparisons of [`Survey`].
//!
//! Points are ordered by x and then y, as if the plane were sheared a little, so an upright edge is
//! just the steepest kind. A half-edge points *backwards* if it leads to an earlier point; the
//! window above an edge is then on its right.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use rstar::{ParentNode, RTreeNode, RTreeObject};

use super::finder::{Item, Part};
use super::plane::Sharing;
use super::{Location, Subdivision};
use crate::geometry::{Bounds, Point, orientation, ring};
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Variant, VertexId, WindowId};

/// A direction along a line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Heading<L> {
    pub line: L,
    pub is_backwards: bool,
}

/// The corner of a vertex that a direction leads into.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub h: HalfEdgeId,
    /// Whether `h` itself runs that way.
    pub is_along: bool,
}

/// The highest things that have been found below a point.
pub(crate) struct Ground<'a, I: Variant> {
    /// By the half that points backwards.
    edge: Option<HalfEdge<'a, I>>,
    /// Exactly below. In a column of aligned shapes there may be no edge to find.
    vertex: Option<VertexId>,
    /// Nothing that is wholly under this can be higher.
    level: f64,
}

/// The two sides of a cut are compared by area unless one has this many more edges than the other,
/// so that a small cut does not cost a walk round a long coast.
const FAR_MORE_EDGES: usize = 64;

pub(crate) trait Survey<I: Variant> {
    /// An exact point.
    type Spot: Copy + From<Point>;
    type Line: Copy;

    fn plane(&self) -> &Subdivision<I>;
    fn spot(&self, vertex: VertexId) -> Self::Spot;
    fn heading(&self, h: HalfEdge<'_, I>) -> Heading<Self::Line>;
    fn compare(&self, a: Self::Spot, b: Self::Spot) -> Ordering;
    /// `Greater` if the spot is above the line, or left of an upright one.
    fn side(&self, line: Self::Line, spot: Self::Spot) -> Ordering;
    fn by_slope(&self, a: Self::Line, b: Self::Line) -> Ordering;

    /// The half of the edge of `h` that points backwards.
    fn backwards<'a>(&self, h: HalfEdge<'a, I>) -> HalfEdge<'a, I> {
        if self.heading(h).is_backwards { h } else { h.mnext() }
    }

    /// The ends of the edge of `h`, the earlier first.
    fn span(&self, h: HalfEdge<'_, I>) -> [Self::Spot; 2] {
        let back = self.backwards(h);
        [self.spot(back.mnext().vertex()), self.spot(back.vertex())]
    }

    /// The side of the edge that `spot` is on, if it comes strictly between the ends.
    fn side_within_span(&self, h: HalfEdge<'_, I>, spot: Self::Spot) -> Option<Ordering> {
        let [first, last] = self.span(h);
        let within = self.compare(first, spot).is_lt() && self.compare(spot, last).is_lt();
        within.then(|| self.side(self.heading(h).line, spot))
    }

    /// The order of two directions, counter-clockwise from just right of straight down.
    fn by_angle(&self, a: Heading<Self::Line>, b: Heading<Self::Line>) -> Ordering {
        a.is_backwards.cmp(&b.is_backwards).then_with(|| self.by_slope(a.line, b.line))
    }

    fn corner(&self, vertex: VertexId, heading: Heading<Self::Line>) -> Result<Corner, MapError> {
        let any = self.plane().map().vertex_half_edge(vertex)?;
        let spokes = self.plane().spokes(vertex);
        let orders = spokes.map(|h| (h, self.by_angle(self.heading(h), heading)));
        // The first at the heading or after it, or else the first of all.
        let first = orders.min_by(|(g, g_order), (h, h_order)| {
            let wraps = g_order.is_lt().cmp(&h_order.is_lt());
            wraps.then_with(|| self.by_angle(self.heading(*g), self.heading(*h)))
        });
        Ok(match first {
            Some((h, order)) => Corner { h: h.id(), is_along: order.is_eq() },
            None => Corner { h: any.id(), is_along: false },
        })
    }

    /// What holds `point`.
    fn place(&self, point: Point) -> Location {
        let (plane, mut ground) =
            (self.plane(), Ground { edge: None, vertex: None, level: f64::MIN });
        if let Some(found) = self.look_down(plane.finder().root(), point, &mut ground) {
            return found;
        }
        let is_highest = |&vertex: &VertexId| {
            ground.edge.is_none_or(|h| self.side(self.heading(h).line, self.spot(vertex)).is_ge())
        };
        let beneath = match ground.vertex.filter(is_highest) {
            // Straight up comes just before the first direction that points backwards.
            Some(vertex) => {
                let first = plane.spokes(vertex).min_by(|&g, &h| {
                    let (g, h) = (self.heading(g), self.heading(h));
                    h.is_backwards.cmp(&g.is_backwards).then_with(|| self.by_angle(g, h))
                });
                first.or(plane.map().vertex_half_edge(vertex).ok())
            }
            None => ground.edge,
        };
        beneath.map_or(Location::Outside, |h| plane.location_of(h.window()))
    }

    /// Raises `ground` to what is highest below `p`. Stops early at a vertex or an edge that holds `p`.
    fn look_down<'a>(
        &'a self,
        node: &ParentNode<Item>,
        p: Point,
        ground: &mut Ground<'a, I>,
    ) -> Option<Location> {
        let mut children: Vec<_> =
            node.children().iter().map(|child| (child.envelope(), child)).collect();
        children.retain(|(within, _)| {
            within.lower()[0] <= p.x && p.x <= within.upper()[0] && within.lower()[1] <= p.y
        });
        children.sort_by(|a, b| b.0.upper()[1].total_cmp(&a.0.upper()[1]));
        for (within, child) in children {
            if within.upper()[1] < ground.level {
                break;
            }
            let found = match child {
                RTreeNode::Parent(node) => self.look_down(node, p, ground),
                &RTreeNode::Leaf(Item { part: Part::Vertex(vertex), .. }) => {
                    let is_here = self.compare(self.spot(vertex), p.into()).is_eq();
                    let height = |vertex: VertexId| self.plane().points()[vertex].y;
                    let is_exact = || {
                        self.compare(self.spot(vertex), Point::new(p.x, height(vertex)).into())
                            .is_eq()
                    };
                    if ground.vertex.is_none_or(|other| height(other) < height(vertex))
                        && is_exact()
                    {
                        ground.vertex = Some(vertex);
                        ground.level = ground.level.max(height(vertex));
                    }
                    is_here.then_some(Location::Vertex(vertex))
                }
                &RTreeNode::Leaf(Item { part: Part::Edge(edge), .. }) => {
                    let h = self.backwards(self.plane().map().at(edge.half()));
                    let side = self.side_within_span(h, p.into());
                    if side == Some(Ordering::Greater)
                        && ground.edge.is_none_or(|other| self.is_above(h, other))
                    {
                        ground.edge = Some(h);
                        ground.level = ground.level.max(within.lower()[1]);
                    }
                    (side == Some(Ordering::Equal)).then_some(Location::Edge(edge))
                }
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// For two edges that one upright line crosses.
    fn is_above(&self, h: HalfEdge<'_, I>, other: HalfEdge<'_, I>) -> bool {
        let (start, other_start) = (self.span(h)[0], self.span(other)[0]);
        let (line, other_line) = (self.heading(h).line, self.heading(other).line);
        match self.compare(start, other_start) {
            Ordering::Less => self.side(line, other_start).is_lt(),
            Ordering::Equal => self.by_slope(line, other_line).is_gt(),
            Ordering::Greater => self.side(other_line, start).is_gt(),
        }
    }

    /// After the edge of `h` was laid: which side is to be the new window, if it has cut the old
    /// one. That is a side that the cut pane encloses, and the smaller if it encloses both.
    fn sharing(&self, h: HalfEdgeId) -> Result<Option<Sharing>, MapError> {
        let map = self.plane().map();
        let (right, left) = (map.half_edge(h)?, map.at(h).mnext());
        if right.window() == left.window() {
            return Ok(None);
        }
        let shorter = right.pane().zip(left.pane()).count();
        let [short, long] =
            if right.pane().nth(shorter).is_none() { [right, left] } else { [left, right] };
        let area = |h| self.plane().pane_area(h);
        let long_is_smaller = || {
            long.pane().nth(shorter + FAR_MORE_EDGES).is_none()
                && self.is_outline(long)
                && area(long) < area(short)
        };
        let outline = if self.is_outline(short) && !long_is_smaller() { short } else { long };

        // The map has left all other panes in the window on the left.
        let mut islands = self.panes_near(outline, left)?;
        islands.remove(&map.wfind(left.id())?);
        islands.retain(|&pane| self.encloses(outline, self.spot(map.at(pane).vertex())));
        Ok(Some(Sharing { outline: outline.id(), islands: islands.into_iter().collect() }))
    }

    /// Panes of the window of `old`, among them all that `outline` encloses: every pane, or those
    /// with a vertex in its box, whichever are fewer.
    fn panes_near(
        &self,
        outline: HalfEdge<'_, I>,
        old: HalfEdge<'_, I>,
    ) -> Result<BTreeSet<HalfEdgeId>, MapError> {
        let (plane, map, window) = (self.plane(), self.plane().map(), old.window());
        let bounds = Bounds::extremes(plane.ring(outline)).unwrap_or_default();
        let boxed = || plane.finder().within(bounds);
        let fewer = map.panes(window)?.zip(boxed()).count();
        if map.panes(window)?.nth(fewer).is_none() {
            return Ok(map.panes(window)?.map(HalfEdge::id).collect());
        }
        let vertices = boxed().filter_map(|part| match part {
            Part::Vertex(vertex) => map.vertex_half_edge(vertex).ok(),
            Part::Edge(_) => None,
        });
        let corners = vertices.flat_map(HalfEdge::origin).filter(|h| h.window() == window);
        corners.map(|h| map.wfind(h.id())).collect()
    }

    /// Whether a pane goes round its window. If so, every corner at its first vertex is convex.
    fn is_outline(&self, pane: HalfEdge<'_, I>) -> bool {
        let order = |a: &VertexId, b: &VertexId| self.compare(self.spot(*a), self.spot(*b));
        let first = pane.pane_reversed().map(HalfEdge::vertex).min_by(order);
        let mut corners = pane.pane_reversed().filter(|h| Some(h.vertex()) == first);
        corners.all(|h| self.by_angle(self.heading(h.oprev()), self.heading(h)).is_lt())
    }

    /// Whether a point that is not on a pane has an odd number of its edges below it.
    fn encloses(&self, pane: HalfEdge<'_, I>, spot: Self::Spot) -> bool {
        let is_below =
            |&h: &HalfEdge<'_, I>| self.side_within_span(h, spot) == Some(Ordering::Greater);
        pane.pane_reversed().filter(is_below).count() % 2 == 1
    }
}

impl<I: Variant> Subdivision<I> {
    /// The window just to the right of a place, and below it along a level edge. That depends on the
    /// drawing alone, and not on the history of the map.
    pub(crate) fn window_beside(&self, place: Location) -> Option<WindowId> {
        let h = match place {
            Location::Vertex(vertex) => {
                self.corner(vertex, Heading::between(Point::origin(), Point::new(1.0, 0.0))).ok()?.h
            }
            Location::Edge(edge) => {
                let h = self.map().edge_half_edge(edge).ok()?;
                let [a, b] = self.segment(h);
                if (a.y, a.x) < (b.y, b.x) { h.id() } else { h.mnext().id() }
            }
            place => return place.window(),
        };
        self.map().window(h).ok()
    }
}

impl Heading<[Point; 2]> {
    pub fn between(from: Point, to: Point) -> Self {
        Self { line: ring::ordered([from, to]), is_backwards: ring::precedes(to, from) }
    }
}

impl<I: Variant> Survey<I> for Subdivision<I> {
    type Spot = Point;
    /// The earlier end first.
    type Line = [Point; 2];

    fn plane(&self) -> &Self {
        self
    }

    fn spot(&self, vertex: VertexId) -> Point {
        self.points()[vertex]
    }

    fn heading(&self, h: HalfEdge<'_, I>) -> Heading<[Point; 2]> {
        Heading::between(self.start(h), self.start(h.mnext()))
    }

    fn compare(&self, a: Point, b: Point) -> Ordering {
        ring::compare(a, b)
    }

    fn side(&self, [a, b]: [Point; 2], spot: Point) -> Ordering {
        orientation(a, b, spot)
    }

    fn by_slope(&self, a: [Point; 2], b: [Point; 2]) -> Ordering {
        ring::by_slope(a, b)
    }
}
