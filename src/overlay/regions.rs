//! The result of an overlay.

use std::ops::Range;

use rayon::prelude::*;

use super::labels::Labels;
use crate::geometry::{GeometryError, Polygon, Shape, ring};
use crate::subdivision::{Arrangement, Subdivision};
use crate::topology::{Raw, WindowId};

/// Areas with a key each: as polygons, and as the windows of one valid [`Subdivision`].
#[derive(Clone, Debug)]
pub struct Regions<K> {
    plane: Subdivision,
    entries: Vec<Entry<K>>,
    /// Those of each region stand together, in ascending order.
    windows: Vec<WindowId>,
    polygons: Vec<Polygon>,
    has_overlaps: bool,
}

#[derive(Clone, Debug)]
struct Entry<K> {
    key: K,
    windows: Range<usize>,
    polygons: Range<usize>,
}

/// One of some [`Regions`]. It has an area.
#[derive(Debug)]
pub struct Region<'a, K> {
    all: &'a Regions<K>,
    entry: &'a Entry<K>,
}

// Deriving these would ask the same of the keys.
impl<K> Clone for Region<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Region<'_, K> {}

impl<K> Regions<K> {
    /// One region for each label, in their order.
    pub(super) fn new(
        arrangement: Arrangement,
        labels: &Labels,
        key: impl Fn(u64) -> K,
    ) -> Result<Self, GeometryError> {
        let (plane, wholes) = arrangement.dissolved(|a, b| labels.of(a) == labels.of(b))?;
        let labels_of = |window: WindowId| wholes[window].map_or(&[][..], |whole| labels.of(whole));
        let (mut members, mut has_overlaps) = (Vec::new(), false);
        for window in plane.bounded_windows() {
            has_overlaps |= labels_of(window).len() > 1;
            members.extend(labels_of(window).iter().map(|&label| (label, window)));
        }
        members.sort_unstable();
        let windows: Vec<WindowId> = members.iter().map(|&(_, window)| window).collect();

        // Windows with one label are neighbours only across an overlap, so most are polygons by
        // themselves. In the order of their ids, each is near the one before in memory.
        let alone = |number: usize| {
            let window = WindowId::from_raw(number as u32);
            if labels_of(window).len() == 1 { plane.polygon(window) } else { None }
        };
        let mut alone: Vec<_> =
            (0..plane.map().window_bound()).into_par_iter().map(alone).collect();

        let (mut entries, mut polygons, mut start) = (Vec::new(), Vec::new(), 0);
        for region in members.chunk_by(|a, b| a.0 == b.0) {
            let (span, first_polygon) = (start..start + region.len(), polygons.len());
            let own = &windows[span.clone()];
            if own.iter().all(|window| alone[window.index()].is_some()) {
                polygons.extend(own.iter().filter_map(|window| alone[window.index()].take()));
            } else {
                polygons.extend(plane.polygons_of(own));
            }
            start = span.end;
            let polygons = first_polygon..polygons.len();
            entries.push(Entry { key: key(region[0].0), windows: span, polygons });
        }
        Ok(Self { plane, entries, windows, polygons, has_overlaps })
    }

    /// The same regions under other keys.
    pub(crate) fn with_keys<L>(self, new: impl Fn(K) -> L) -> Regions<L> {
        let Self { plane, entries, windows, polygons, has_overlaps } = self;
        let rekeyed = |Entry { key, windows, polygons }| Entry { key: new(key), windows, polygons };
        let entries = entries.into_iter().map(rekeyed).collect();
        Regions { plane, entries, windows, polygons, has_overlaps }
    }

    /// The regions, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Region<'_, K>> + Clone {
        self.entries.iter().map(|entry| Region { all: self, entry })
    }

    /// The region at a place in that order.
    pub fn get(&self, place: usize) -> Option<Region<'_, K>> {
        Some(Region { all: self, entry: self.entries.get(place)? })
    }

    /// The sum of their areas, correctly rounded. Where regions overlap, each counts.
    pub fn area(&self) -> f64 {
        area_of(&self.polygons)
    }

    /// Whether any two of them overlap.
    pub fn has_overlaps(&self) -> bool {
        self.has_overlaps
    }

    /// Their borders. A gap that they enclose is a window of no region.
    pub fn subdivision(&self) -> &Subdivision {
        &self.plane
    }

    pub(crate) fn into_subdivision(self) -> Subdivision {
        self.plane
    }
}

impl<'a, K> Region<'a, K> {
    /// What the region stands for.
    pub fn key(self) -> &'a K {
        &self.entry.key
    }

    /// Its windows in the [subdivision](Regions::subdivision).
    pub fn windows(self) -> &'a [WindowId] {
        &self.all.windows[self.entry.windows.clone()]
    }

    /// The area, which is positive, and correctly rounded.
    pub fn area(self) -> f64 {
        area_of(self.polygons())
    }

    /// Its polygons. They are valid by the rules of the OGC, and touch each other only at points.
    pub fn polygons(self) -> &'a [Polygon] {
        &self.all.polygons[self.entry.polygons.clone()]
    }

    /// Its polygons as one shape, as for another overlay.
    pub fn shape(self) -> Shape {
        Shape::of_parts(Vec::new(), Vec::new(), self.polygons().to_vec())
    }
}

fn area_of(polygons: &[Polygon]) -> f64 {
    ring::area_within(|| polygons.iter().flat_map(Polygon::rings).flat_map(ring::sides))
}
