//! What makes a polygon invalid.

use std::fmt;

use super::fill::Windings;
use crate::geometry::{GeometryError, Point, Polygon, check_point, ring};
use crate::subdivision::{Arrangement, Crossless};
use crate::topology::{HalfEdge, WindowId};

/// Why it is not plain what a polygon covers, and where. Rings that only touch at points are no defect,
/// and neither is the way in which they run.
///
/// ```
/// use panework::{geometry::Shape, overlay::Defect};
///
/// let bow_tie = Shape::polygon([[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]]);
/// let defect = Defect::of(&bow_tie.polygons()[0])?.unwrap();
/// assert_eq!(defect.to_string(), "its boundary crosses itself at (1, 1)");
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Defect {
    kind: Kind,
    place: Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Crossing,
    Doubled,
    Flat,
    Looped,
    HoleOutside,
    HoleInHole,
}

impl Defect {
    /// One defect of the polygon, if it has any. Exact, in O(n log n) time.
    pub fn of(polygon: &Polygon) -> Result<Option<Self>, GeometryError> {
        polygon.rings().flatten().copied().try_for_each(check_point)?;
        let Some(&first) = polygon.rings().flatten().next() else { return Ok(None) };
        if polygon.holes().len() == 0 && ring::is_star_shaped_either_way(polygon.outline()) {
            return Ok(None);
        }
        let found = |kind, place| Ok(Some(Self { kind, place }));
        let arrangement = match Arrangement::without_crossings(&polygon.clone().into())? {
            Crossless::Yes(arrangement) => arrangement,
            Crossless::No(place) => return found(Kind::Crossing, place),
        };
        let plane = arrangement.unrounded();
        if plane.bounded_windows().next().is_none() {
            return found(Kind::Flat, first);
        }
        let is_doubled = |h: &HalfEdge<'_>| arrangement.segments_on(h.whole()).nth(1).is_some();
        if let Some(h) = plane.map().edges().find(is_doubled) {
            return found(Kind::Doubled, plane.start(h.mnext()));
        }
        let Some((kind, window)) = wrongly_wound(&arrangement, polygon) else { return Ok(None) };
        found(kind, plane.start(plane.map().window_half_edge(window)?))
    }

    /// A point of the polygon at or beside the defect.
    pub fn place(&self) -> Point {
        self.place
    }
}

/// Rings that cross nowhere between their corners may still do so at a corner, or nest wrongly.
fn wrongly_wound(arrangement: &Arrangement, polygon: &Polygon) -> Option<(Kind, WindowId)> {
    // For each ring, the one winding other than zero that it may have.
    let (mut senses, mut fault) = (vec![0; polygon.rings().count()], None);
    Windings::tour(arrangement, polygon, |window, windings| {
        for &ring in &windings.crossed {
            let winding = windings.by_ring[ring];
            if senses[ring] == 0 {
                senses[ring] = winding.signum();
            }
            if winding != 0 && winding != senses[ring] {
                fault.get_or_insert((Kind::Looped, window));
            }
        }
        if windings.holes > 1 {
            fault.get_or_insert((Kind::HoleInHole, window));
        } else if windings.holes == 1 && windings.by_ring[0] == 0 {
            fault.get_or_insert((Kind::HoleOutside, window));
        }
    });
    fault
}

impl fmt::Display for Defect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = match self.kind {
            Kind::Crossing => "its boundary crosses itself at",
            Kind::Doubled => "its boundary runs along itself from",
            Kind::Flat => "it has no area, at",
            Kind::Looped => "a ring loops over itself near",
            Kind::HoleOutside => "a hole is outside its outline near",
            Kind::HoleInHole => "its holes overlap near",
        };
        write!(f, "{words} ({}, {})", self.place.x, self.place.y)
    }
}
