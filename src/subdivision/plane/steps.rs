//! The Euler operators with points: the steps that every edit is made of.
//!
//! They do not check the geometry. That is left to the caller, who knows it more cheaply, and who
//! may pass through a flat triangle on the way. Within an edit each step notes its events, applies
//! the attributes' rules and keeps the finder up; in a bulk construction it only changes the map.

use super::Subdivision;
use super::journal::PointWrite;
use super::notes::share;
use crate::geometry::Point;
use crate::subdivision::changes::Fate;
use crate::subdivision::finder::Part;
use crate::subdivision::storage::Event;
use crate::topology::{
    Attribute, HalfEdge, HalfEdgeId, Map, MapError, Variant, VertexId, WindowId,
};

/// The steps of a subdivision.
pub(crate) struct Unchecked<'a, I: Variant>(&'a mut Subdivision<I>);

/// How the panes of a window are shared out, once an edge has cut it in two.
pub(crate) struct Sharing {
    /// The half of the edge whose pane is the outline of the new window.
    pub outline: HalfEdgeId,
    /// The other panes that lie in it.
    pub islands: Vec<HalfEdgeId>,
}

impl<I: Variant> Subdivision<I> {
    #[inline(always)]
    pub(crate) fn unchecked(&mut self) -> Unchecked<'_, I> {
        Unchecked(self)
    }
}

impl<I: Variant> Unchecked<'_, I> {
    /// An isolated vertex in a bounded window, or else in the unbounded one.
    pub fn add_vertex(
        self,
        window: Option<WindowId>,
        point: Point,
    ) -> Result<HalfEdgeId, MapError> {
        let plane = self.0;
        let window = window.or(plane.outer);
        let lone = match window {
            Some(window) => plane.map.add_vertex(window)?,
            None => plane.map.addh()?,
        };
        if window.is_none() {
            plane.outer = Some(plane.map.at(lone).window());
        }
        plane.place_new(plane.map.at(lone).vertex(), point);
        if plane.is_editing {
            let (now, is_first) = (plane.map.at(lone).window(), window.is_none());
            plane.note(if is_first { Fate::Made(now) } else { Fate::Moved(now) });
        }
        Ok(lone)
    }

    pub fn remove_isolated(self, h: HalfEdgeId) -> Result<(), MapError> {
        let plane = self.0;
        let (vertex, window) = (plane.map.vertex(h)?, plane.map.window(h)?);
        plane.map.remove_isolated(h)?;
        plane.outer.take_if(|_| plane.map.is_empty());
        if plane.is_editing {
            plane.unlist(Part::Vertex(vertex));
            plane.note_removed(vertex);
            plane.apply_rules(Event::Removed(h.into()));
            if plane.map.is_empty() {
                plane.note_removed(window);
            } else {
                plane.note(Fate::Moved(window));
            }
        }
        Ok(())
    }

    /// As [`Map::insert_edge`], in a window whose other panes are all on the left.
    pub fn insert_edge(self, a: HalfEdgeId, b: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        let plane = self.0;
        let h = plane.unchecked().lay_edge(a, b)?;
        if plane.is_editing {
            plane.note_cut(h);
        }
        Ok(h)
    }

    /// The first half of [`Unchecked::insert_edge`] where the window may have islands. If the edge
    /// has cut it, [`Unchecked::share_out`] must follow.
    pub fn lay_edge(self, a: HalfEdgeId, b: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        let plane = self.0;
        let h = plane.map.insert_edge(a, b)?;
        if plane.is_editing {
            plane.note_new_edge(h, [a, b]);
        }
        Ok(h)
    }

    /// Settles the two windows of the edge that was just laid, whose result was `h`.
    pub fn share_out(self, h: HalfEdgeId, sharing: Sharing) -> Result<(), MapError> {
        let (plane, Sharing { outline, islands }) = (self.0, sharing);
        if outline != h {
            plane.map.move_pane(h, plane.map.window(outline)?)?;
            plane.map.wsplit(outline)?;
        }
        for island in islands {
            plane.map.move_pane(island, plane.map.window(outline)?)?;
        }
        if plane.is_editing {
            plane.note_cut(outline);
        }
        Ok(())
    }

    /// Draws an edge from a new vertex to `corner`, and returns the half that leaves the vertex.
    pub fn sprout(self, corner: HalfEdgeId, point: Point) -> Result<HalfEdgeId, MapError> {
        let plane = self.0;
        let h = plane.map.split_vertex(corner, corner)?;
        plane.place_new(plane.map.at(h).vertex(), point);
        if plane.is_editing {
            plane.note_new_edge(h, [corner; 2]);
        }
        Ok(h)
    }

    /// Draws edges from the start of `spoke` to corners along its pane, in order. Returns the half
    /// of the last that leaves that start.
    pub fn fan(
        self,
        mut spoke: HalfEdgeId,
        corners: impl Iterator<Item = HalfEdgeId>,
    ) -> Result<HalfEdgeId, MapError> {
        let plane = self.0;
        for corner in corners {
            let inward = plane.unchecked().insert_edge(corner, spoke)?;
            spoke = plane.map.mnext(inward)?;
        }
        Ok(spoke)
    }

    /// Deletes an edge. The window on its left absorbs the other, unless that is the unbounded one.
    pub fn delete_edge(self, h: HalfEdgeId) -> Result<(), MapError> {
        let plane = self.0;
        let half = plane.map.half_edge(h)?;
        let half = if plane.is_outer(half) { half.mnext() } else { half };
        let (h, gone, kept) = (half.id(), half.window(), half.mnext().window());
        if plane.is_editing {
            plane.note(Fate::Moved(kept));
            if gone != kept {
                let share = plane.window_share(gone, &[kept]);
                plane.note_merged(kept, gone, share);
            }
            plane.note_old_edge(h, None);
        }
        plane.map.delete_edge(h)
    }

    /// As [`Map::split_edge`], with the new vertex at `point`.
    pub fn split_edge(self, h: HalfEdgeId, point: Point) -> Result<HalfEdgeId, MapError> {
        let plane = self.0;
        if plane.is_editing {
            plane.note_moving_edge(h);
        }
        let onward = plane.map.split_edge(h)?;
        plane.place_new(plane.map.at(onward).vertex(), point);
        if plane.is_editing {
            let (first, second) = (plane.map.at(h), plane.map.at(onward));
            let (whole, part) = (first.whole(), second.whole());
            let ends = [first.vertex().into(), second.mnext().vertex().into()];
            let middle = second.vertex().into();
            let share = share(plane.length(second), plane.length(first));
            plane.list(Part::Edge(whole));
            plane.list(Part::Edge(part));
            plane.note_split(whole, part, share);
            plane.apply_rules(Event::Between { ends, middle, share: 1.0 - share });
        }
        Ok(onward)
    }

    /// As [`Map::contract_edge`]: the start of `h` slides onto its end. If that start has just one
    /// other edge, this undoes a split, and the two edges count as merged.
    pub fn contract_edge(self, h: HalfEdgeId) -> Result<(), MapError> {
        let plane = self.0;
        if !plane.is_editing {
            return plane.map.contract_edge(h);
        }
        let half = plane.map.half_edge(h)?;
        let (gone, kept) = (half.vertex(), half.mnext().vertex());
        let others: Vec<HalfEdgeId> = half.origin().skip(1).map(HalfEdge::id).collect();
        plane.note(Fate::Moved(half.window()));
        for &other in &others {
            plane.note_moving_edge(other);
        }
        plane.note_old_edge(h, if let [only] = others[..] { Some(only) } else { None });
        plane.unlist(Part::Vertex(gone));
        plane.note_merged(kept, gone, 0.5);
        plane.map.contract_edge(h)?;
        for other in others {
            plane.list(Part::Edge(plane.map.at(other).whole()));
        }
        Ok(())
    }

    /// Deletes the edge of `h`, whose attributes merge with those of `heir`.
    pub fn fold_edge(self, h: HalfEdgeId, heir: HalfEdgeId) -> Result<(), MapError> {
        let plane = self.0;
        let (half, heir) = (plane.map.half_edge(h)?, plane.map.half_edge(heir)?);
        let (part, whole) = (half.whole(), heir.whole());
        let share = share(plane.length(half), plane.length(heir));
        plane.note(Fate::Merged { whole, part });
        plane.apply_rules(Event::Merging { whole: whole.into(), part: part.into(), share });
        plane.unchecked().delete_edge(h)
    }

    /// Lets the edge of `heir`, which was just drawn, count as split off that of `h`.
    pub fn bequeath(self, h: HalfEdgeId, heir: HalfEdgeId, share: f64) {
        let plane = self.0;
        plane.note_split(plane.map.at(h).whole(), plane.map.at(heir).whole(), share);
    }

    #[inline]
    pub fn flip_edge(self, h: HalfEdgeId) -> Result<(), MapError> {
        let plane = self.0;
        if !plane.is_editing {
            return plane.map.flip_edge(h);
        }
        plane.note_moving_edge(h);
        plane.map.flip_edge(h)?;
        let half = plane.map.at(h);
        let (edge, ends) = (half.whole(), [half.vertex(), half.mnext().vertex()]);
        plane.note_ends(ends);
        plane.list(Part::Edge(edge));
        Ok(())
    }

    /// As [`Map::star_triangle`], with the new vertex at `point`.
    #[inline]
    pub fn star_triangle(self, h: HalfEdgeId, point: Point) -> Result<HalfEdgeId, MapError> {
        let plane = self.0;
        let spoke = plane.map.star_triangle(h)?;
        plane.place_new(plane.map.at(spoke).vertex(), point);
        if plane.is_editing {
            let (spokes, [kept, second, third]) = plane.star(spoke);
            for spoke in spokes {
                plane.note_new_edge(spoke, []);
            }
            let share = plane.window_share(second, &[kept, third]);
            plane.note_split(kept, second, share);
            let share = plane.window_share(third, &[kept]);
            plane.note_split(kept, third, share);
        }
        Ok(spoke)
    }

    /// As [`Map::unstar_triangle`].
    #[inline]
    pub fn unstar_triangle(self, spoke: HalfEdgeId) -> Result<(), MapError> {
        let plane = self.0;
        if plane.is_editing {
            let centre = plane.map.vertex(spoke)?;
            let (spokes, [kept, second, third]) = plane.star(spoke);
            plane.note(Fate::Moved(kept));
            let share = plane.window_share(third, &[kept]);
            plane.note_merged(kept, third, share);
            let share = plane.window_share(second, &[kept, third]);
            plane.note_merged(kept, second, share);
            for spoke in spokes {
                plane.note_old_edge(spoke, None);
            }
            plane.unlist(Part::Vertex(centre));
            plane.note_removed(centre);
        }
        plane.map.unstar_triangle(spoke)
    }

    /// Gives a vertex another point, and leaves the map as it is.
    pub fn move_vertex(self, vertex: VertexId, point: Point) -> Result<(), MapError> {
        let plane = self.0;
        let (before, first) = (plane.point(vertex)?, plane.map.vertex_half_edge(vertex)?.window());
        if !plane.is_editing {
            plane.points[vertex] = point;
            return Ok(());
        }
        let spokes: Vec<HalfEdgeId> = plane.spokes(vertex).map(HalfEdge::id).collect();
        plane.note(Fate::Moved(vertex));
        plane.note(Fate::Moved(first));
        plane.unlist(Part::Vertex(vertex));
        for &spoke in &spokes {
            plane.note_moving_edge(spoke);
        }
        plane.write_point(PointWrite { vertex, before: Some(before), after: point });
        for spoke in spokes {
            plane.list(Part::Edge(plane.map.at(spoke).whole()));
        }
        Ok(())
    }

    /// Gives a vertex the attributes of a weighted mean of three others: first of a point between two
    /// of them, and then of one between that and the third.
    pub fn interpolate(self, vertex: VertexId, corners: [VertexId; 3], weights: [f64; 3]) {
        let (middle, [a, b, c]) = (vertex.into(), corners.map(Into::into));
        let along = share(weights[1], weights[0]);
        self.0.apply_rules(Event::Between { ends: [a, b], middle, share: along });
        self.0.apply_rules(Event::Between { ends: [middle, c], middle, share: weights[2] });
    }

    /// As [`Map::move_pane`], out of a window that has another.
    pub fn move_pane(self, h: HalfEdgeId, window: WindowId) -> Result<(), MapError> {
        let plane = self.0;
        if plane.is_editing {
            plane.note(Fate::Moved(plane.map.window(h)?));
            plane.note(Fate::Moved(window));
        }
        plane.map.move_pane(h, window)
    }
}

/// Steps that no report can describe, for bulk constructions alone.
impl<'a, I: Variant> Unchecked<'a, I> {
    /// As [`Map::splice`]. The joined vertex has the point of `a`.
    pub fn splice(self, a: HalfEdgeId, b: HalfEdgeId) -> Result<(), MapError> {
        self.in_bulk().map.splice(a, b)
    }

    pub fn set_outer(self, outer: WindowId) {
        self.in_bulk().outer = Some(outer);
    }

    /// The map, and all points for placing at once.
    pub fn placing(self) -> (&'a Map<I>, &'a mut Attribute<VertexId, Point>) {
        let plane = self.in_bulk();
        (&plane.map, &mut plane.points)
    }

    /// Records the map's operators, for a timeline of the construction.
    pub fn record_operators(self) {
        self.in_bulk().map.checkpoint();
    }

    pub fn reserve(self, vertices: usize, half_edges: usize) {
        let plane = self.in_bulk();
        plane.map.reserve(vertices, half_edges);
        plane.points.reserve(vertices);
    }

    fn in_bulk(self) -> &'a mut Subdivision<I> {
        debug_assert!(!self.0.is_editing && self.0.finder.get().is_none());
        self.0
    }
}
