//! A subdivision that stands in for another, with its attributes and its history.

use super::Subdivision;
use crate::geometry::Point;
use crate::subdivision::columns::Log;
use crate::subdivision::storage::Event;
use crate::subdivision::{AttributeKey, Rule};
use crate::topology::{Attribute, Element, Id, Map, Variant, VertexId};

impl<I: Variant> Subdivision<I> {
    /// Another map and other points, with the same unbounded window. It has copies of the columns,
    /// which have followed `events`. It tells of the last edit and of the journal as this one does,
    /// but cannot take them back.
    pub(in crate::subdivision) fn likeness(
        &self,
        map: Map<I>,
        points: Attribute<VertexId, Point>,
        events: &[Event],
    ) -> Self {
        let mut likeness = Self::from_parts(map, points, self.outer);
        likeness.columns = self.columns.clone();
        likeness.new_rows = self.new_rows;
        for &event in events {
            likeness.columns.follow(event, Log { written: None, keeps_values: false });
        }
        likeness.catch_up(self);
        likeness
    }

    /// For a likeness, after the original has had an edit that leaves the map as it is.
    pub(in crate::subdivision) fn catch_up(&mut self, original: &Self) {
        self.events = original.events.clone();
        if let Some(journal) = &original.journal {
            journal.lend_to(&mut self.journal);
        }
    }

    /// [`Subdivision::add_attribute`] for this subdivision and its likeness, with one key.
    pub(in crate::subdivision) fn add_shared_attribute<K: Id, T: Clone + Send + Sync + 'static>(
        &mut self,
        likeness: &mut Self,
        values: Attribute<K, T>,
        rule: Rule<T>,
    ) -> AttributeKey<K, T> {
        let key = self.add_attribute(values, rule);
        likeness.columns.copy_last(&self.columns);
        // Ids that only the likeness has will be issued here to other elements.
        let bound = match K::from_raw(0).into() {
            Element::HalfEdge(_) | Element::Edge(_) => self.map.half_edge_bound(),
            Element::Vertex(_) => self.map.vertex_bound(),
            Element::Window(_) => self.map.window_bound(),
        };
        self.column_mut(key.0).truncate(bound);
        key
    }
}
