//! What an editor needs of a subdivision besides its operators.

use super::finder::Part;
use super::{Changes, Edit, Subdivision};
use crate::geometry::{Band, GeometryError, Point, check_point};
use crate::topology::{Element, Variant, VertexId};

impl<I: Variant> Subdivision<I> {
    /// Builds the R-tree now, so that the first search need not.
    pub(crate) fn prepare_searches(&self) {
        self.finder();
    }

    /// The vertices and edges within `reach` of a point, and some more.
    pub(crate) fn near(&self, point: Point, reach: f64) -> impl Iterator<Item = Element> {
        self.finder().beside(Band::new([point; 2], reach)).map(Element::from)
    }

    pub(crate) fn vertices_within(&self, corners: [Point; 2]) -> impl Iterator<Item = VertexId> {
        self.finder().within(corners).filter_map(|part| match part {
            Part::Vertex(vertex) => Some(vertex),
            Part::Edge(_) => None,
        })
    }

    /// Puts vertices at other points all at once, whatever lies between, if the map is the same there.
    /// That takes a check of everything, in O(n log n) time.
    pub(crate) fn jump(&mut self, moves: &[(VertexId, Point)]) -> Result<(), GeometryError> {
        self.tentative_edit("jump", |plane| {
            for &(vertex, point) in moves {
                check_point(point)?;
                plane.unchecked().move_vertex(vertex, point)?;
            }
            Ok(plane.validate()?)
        })
    }
}

impl Edit {
    /// The net effect of doing these edits in order, or else of taking them back.
    pub(crate) fn net_of(edits: &[Self], is_forwards: bool) -> Changes {
        let events = Self::events_of(edits);
        if is_forwards { events.net() } else { events.inverse().net() }
    }
}
