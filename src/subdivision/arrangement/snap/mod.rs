//! Snapping: making one of vertices and edges that are nearer than a distance.
//!
//! Some vertices of the rounded subdivision are chosen to stay ([`sites`]), every edge is led through
//! those that it passes closely ([`route`]), and the shapes are arranged anew from those legs. All
//! crossings were vertices, so the legs cross nowhere.

mod route;
mod sites;

use std::collections::HashMap;

use rayon::prelude::*;

use super::segments::Segment;
use super::{Arrangement, sweep};
use crate::geometry::{GeometryError, Point, key, ring};
use crate::topology::{EdgeId, VertexId};
use sites::Sites;

impl Arrangement {
    /// The arrangement of the same shapes, in the same order, snapped to `distance`.
    pub(crate) fn snapped(
        &self,
        distance: f64,
        progress: &dyn Fn(f64),
    ) -> Result<Self, GeometryError> {
        let (plane, segments) = (self.subdivision(), self.plane.column(self.segments));
        let vertices: HashMap<[u64; 2], VertexId> =
            plane.vertices().map(|vertex| (key(vertex.point()), vertex.id())).collect();
        let given = segments.iter().flat_map(|segment| segment.ends).map(|end| vertices[&key(end)]);
        let sites = Sites::choose(plane, &self.seniority(given), distance);

        let edges: Vec<EdgeId> = plane.map().edges().map(|h| h.id().as_edge()).collect();
        let legs_of = |edge: EdgeId| {
            let h = plane.map().at(edge.half());
            let ends = [h, h.mnext()].map(|half| sites.nearest(half.vertex()));
            let route = sites.route(plane.segment(h), ends);
            let mut legs = Vec::new();
            for source in self.sources.get(plane, edge) {
                let segment = segments[source as usize];
                for place in 0..(route.len() - 1).max(1) {
                    let next = route.get(place + 1).unwrap_or(&route[place]);
                    legs.push(segment.with_ends([route[place], *next]));
                }
            }
            legs
        };
        let mut legs: Vec<Segment> = edges.into_par_iter().flat_map_iter(legs_of).collect();
        for segment in segments.iter().filter(|segment| segment.is_point()) {
            let site = sites.nearest(vertices[&key(segment.ends[0])]);
            legs.push(segment.with_ends([site; 2]));
        }
        Self::of_legs(self.shapes().count(), tidied(legs), progress)
    }

    /// Every vertex once: the `given` ones in their order, and then the crossings from the left.
    fn seniority(&self, given: impl Iterator<Item = VertexId>) -> Vec<VertexId> {
        let plane = self.subdivision();
        let mut is_listed = vec![false; plane.map().vertex_bound()];
        let mut order = Vec::new();
        for vertex in given {
            if !std::mem::replace(&mut is_listed[vertex.index()], true) {
                order.push(vertex);
            }
        }
        let given = order.len();
        order.extend(plane.map().vertices().filter(|vertex| !is_listed[vertex.index()]));
        order[given..]
            .sort_unstable_by(|&a, &b| ring::compare(plane.points()[a], plane.points()[b]));
        order
    }

    /// The legs are in the order of their shapes, which are numbered from 0 to `count`.
    fn of_legs(
        count: usize,
        mut legs: Vec<Segment>,
        progress: &dyn Fn(f64),
    ) -> Result<Self, GeometryError> {
        let start = |shape: usize| legs.partition_point(|leg| leg.shape.index() < shape) as u32;
        let runs = (0..count).map(|shape| start(shape)..start(shape + 1)).collect();
        let this = Self::expecting(runs, &mut legs);
        sweep::build(this, legs, &mut |_| Ok(()), progress)
    }
}

/// Sorts the legs by their shapes, and drops the parts of polygons that have lost their area: a leg
/// without a length, and two legs of one polygon that lie on each other.
fn tidied(mut legs: Vec<Segment>) -> Vec<Segment> {
    let by_ends = |a: [Point; 2], b: [Point; 2]| {
        ring::compare(a[0], b[0]).then_with(|| ring::compare(a[1], b[1]))
    };
    let order = |a: &Segment, b: &Segment| {
        (a.shape, a.polygon()).cmp(&(b.shape, b.polygon())).then_with(|| by_ends(a.ends, b.ends))
    };
    legs.par_sort_unstable_by(order);
    let mut kept = Vec::with_capacity(legs.len());
    for equal in legs.chunk_by(|a, b| order(a, b).is_eq()) {
        let leg = equal[0];
        if leg.polygon().is_none() || (equal.len() % 2 == 1 && !leg.is_point()) {
            kept.push(leg);
        }
    }
    kept
}
