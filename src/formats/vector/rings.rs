//! Sorting rings that come in any order into polygons.

use std::cell::OnceCell;
use std::cmp::Ordering;

use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, RTree};

use crate::geometry::{Point, orientation, ring};
use crate::layer::Position;

type Ring = Vec<Position>;

struct Outline {
    corners: Vec<Point>,
    /// Positive if it runs counter-clockwise.
    area: f64,
    bounds: AABB<[f64; 2]>,
    /// Made when a hole is first tried, so that each costs only the sides above it.
    sides: OnceCell<RTree<Line<[f64; 2]>>>,
}

impl Outline {
    fn new(ring: &Ring) -> Self {
        let corners: Vec<Point> = ring.iter().map(|position| position.point).collect();
        let bounds = AABB::from_points(&corners.iter().map(|&p| p.into()).collect::<Vec<_>>());
        Self { area: ring::area(&corners), bounds, corners, sides: OnceCell::new() }
    }

    /// By the number of sides above the point. `None` if it is on one.
    fn encloses(&self, point: Point) -> Option<bool> {
        let sides = self.sides.get_or_init(|| {
            RTree::bulk_load(
                ring::sides(&self.corners).map(|(a, b)| Line::new(a.into(), b.into())).collect(),
            )
        });
        let ray = AABB::from_corners(point.into(), [point.x, self.bounds.upper()[1]]);
        let mut is_inside = false;
        for side in sides.locate_in_envelope_intersecting(ray) {
            let [a, b] = ring::ordered([side.from.into(), side.to.into()]);
            if ring::precedes(point, a) || ring::precedes(b, point) {
                continue;
            }
            match orientation(a, b, point) {
                Ordering::Equal => return None,
                Ordering::Less => is_inside = !is_inside,
                Ordering::Greater => {}
            }
        }
        Some(is_inside)
    }
}

/// Rings, and a way to find those round a place.
struct Outlines {
    list: Vec<Outline>,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl Outlines {
    fn new(rings: &[Ring]) -> Self {
        let list: Vec<_> = rings.iter().map(Outline::new).collect();
        let boxes =
            list.iter().enumerate().map(|(i, ring)| GeomWithData::new(ring.bounds.into(), i));
        Self { boxes: RTree::bulk_load(boxes.collect()), list }
    }

    /// A strict order, in which a ring comes before any that lies round it.
    fn by_size(&self, a: usize, b: usize) -> Ordering {
        self.list[a].area.abs().total_cmp(&self.list[b].area.abs()).then(a.cmp(&b))
    }

    /// The smallest ring that `suits` and lies round ring `inner`.
    fn around(&self, inner: usize, suits: impl Fn(usize) -> bool) -> Option<usize> {
        let corners = &self.list[inner].corners;
        let found = self.boxes.locate_in_envelope_intersecting(AABB::from_point(corners[0].into()));
        let mut candidates: Vec<usize> =
            found.map(|found| found.data).filter(|&i| suits(i)).collect();
        candidates.sort_by(|&a, &b| self.by_size(a, b));
        candidates.into_iter().find(|&outer| {
            corners.iter().find_map(|&corner| self.list[outer].encloses(corner)).unwrap_or(true)
        })
    }
}

/// `owners` has the outline of each ring that is a hole.
fn polygons(rings: Vec<Ring>, owners: &[Option<usize>]) -> Vec<Vec<Ring>> {
    let mut polygons = vec![Vec::new(); rings.len()];
    for (place, ring) in rings.into_iter().enumerate() {
        match owners[place] {
            Some(owner) => polygons[owner].push(ring),
            None => polygons[place].insert(0, ring),
        }
    }
    polygons.retain(|polygon| !polygon.is_empty());
    polygons
}

/// For rings of which the outlines run clockwise. A hole goes to the smallest outline round it; one
/// that has none was an outline, drawn the wrong way. No ring may be empty.
pub fn by_winding(rings: Vec<Ring>) -> Vec<Vec<Ring>> {
    if rings.len() == 1 {
        return vec![rings];
    }
    let outlines = Outlines::new(&rings);
    let is_outline = |ring: usize| outlines.list[ring].area <= 0.0;
    let owner = |ring| if is_outline(ring) { None } else { outlines.around(ring, is_outline) };
    let owners: Vec<_> = (0..rings.len()).map(owner).collect();
    polygons(rings, &owners)
}

/// For rings that run either way. One that lies directly within an outline is a hole.
pub fn by_nesting(rings: Vec<Ring>) -> Vec<Vec<Ring>> {
    let outlines = Outlines::new(&rings);
    let mut largest_first: Vec<usize> = (0..rings.len()).collect();
    largest_first.sort_by(|&a, &b| outlines.by_size(b, a));
    let mut owners = vec![None; rings.len()];
    for ring in largest_first {
        let parent = outlines.around(ring, |other| outlines.by_size(ring, other).is_lt());
        owners[ring] = parent.filter(|&parent| owners[parent].is_none());
    }
    polygons(rings, &owners)
}
