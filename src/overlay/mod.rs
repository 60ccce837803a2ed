//! Overlays of polygons: intersections, unions and dissolves that are valid after rounding.
//!
//! ```
//! use panework::geometry::Shape;
//! use panework::overlay::{Keep, Overlay};
//!
//! let square = |x: f64, y: f64| Shape::polygon([[x, y], [x + 2.0, y], [x + 2.0, y + 2.0], [x, y + 2.0]]);
//! let (fields, flood) = ([square(0.0, 0.0), square(2.0, 0.0)], [square(1.5, 1.0)]);
//!
//! let wet = Overlay::new().combine(&fields, &flood, Keep::Intersection)?;
//! let areas: Vec<_> = wet.iter().map(|region| (*region.key(), region.area())).collect();
//! assert_eq!(areas, [([Some(0), Some(0)], 0.5), ([Some(1), Some(0)], 1.5)]);
//!
//! let farm = Overlay::new().dissolve(&fields, |field| ["Ada", "Ada"][field])?;
//! assert_eq!((farm.iter().len(), farm.area()), (1, 8.0));
//! # Ok::<(), panework::geometry::GeometryError>(())
//! ```
//!
//! All shapes go into one exact [`Arrangement`]. Each window is labelled with the regions that it
//! belongs to, the edges between equal labels are deleted, and what is left is rounded. So neighbours
//! share their borders vertex for vertex.
//!
//! Where two shapes of one layer overlap, each has that area. But if all of their overlap is under a
//! billionth of the later one's area, or only a few steps of `f64` wide, it goes to the earlier one.

mod defect;
mod fill;
mod labels;
mod overlaps;
mod regions;

use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;

pub use defect::Defect;
pub use fill::Fill;
pub use regions::{Region, Regions};

use crate::geometry::{GeometryError, MAX_COORDINATE, MIN_COORDINATE, Shape};
use crate::subdivision::Arrangement;
use labels::{Grouping, Labels};

/// Which parts of two layers [`Overlay::combine`] keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keep {
    /// What both cover.
    Intersection,
    /// What either covers.
    Union,
    /// What only the first covers.
    Difference,
    /// What only one of them covers.
    Xor,
}

impl Keep {
    fn keeps(self, is_in_first: bool, is_in_second: bool) -> bool {
        match self {
            Self::Intersection => is_in_first && is_in_second,
            Self::Union => is_in_first || is_in_second,
            Self::Difference => is_in_first && !is_in_second,
            Self::Xor => is_in_first != is_in_second,
        }
    }
}

/// How far an overlay has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in a few words.
    pub stage: &'static str,
    /// How much of that is done, from 0 to 1, where that is known.
    pub share: Option<f64>,
}

/// Such as `finding crossings, 40%`.
impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.share {
            Some(share) => write!(f, "{}, {:.0}%", self.stage, 100.0 * share),
            None => f.write_str(self.stage),
        }
    }
}

/// Arranges, combines and dissolves shapes, with or without a tolerance. The result does not depend on
/// the number of threads.
#[derive(Clone, Copy, Default)]
pub struct Overlay<'a> {
    snap: Option<f64>,
    progress: Option<&'a (dyn Fn(Progress) + Sync)>,
}

impl<'a> Overlay<'a> {
    /// Without a tolerance: only what `f64` cannot tell apart becomes one.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes one of vertices and edges that are nearer than `distance`. Zero turns that off.
    ///
    /// - No two vertices are then nearer than the distance, and no vertex is nearer than 0.7 times
    ///   the distance to an edge that it does not end.
    /// - Input vertices are taken in their order, and before crossings. Each stays where it is unless
    ///   an earlier one that stays is nearer than the distance. It then moves to the nearest that stays.
    /// - An edge is led through the vertices that it passes within the distance. Each new leg is
    ///   treated likewise, so among many close vertices an edge may end up further off than that.
    /// - Nothing comes to cross, and snapping the result again changes nothing. A polygon that is
    ///   thinner than the distance may vanish.
    pub fn with_snap(self, distance: f64) -> Result<Self, GeometryError> {
        if distance != 0.0 && !(MIN_COORDINATE..=MAX_COORDINATE).contains(&distance) {
            return Err(GeometryError::BadDistance);
        }
        Ok(Self { snap: Some(distance).filter(|&distance| distance > 0.0), ..self })
    }

    /// Calls `report` now and then.
    #[must_use]
    pub fn with_progress(self, report: &'a (dyn Fn(Progress) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// The arrangement of points, lines and polygons, as [`Arrangement::new`] makes it, but snapped if
    /// that was asked for. Shapes that are inserted later are not snapped.
    pub fn arrange(&self, shapes: &[Shape]) -> Result<Arrangement, GeometryError> {
        self.snapped(Arrangement::of_shapes(shapes.iter(), true, &self.stage("finding crossings"))?)
    }

    /// One region for each pair of a shape of `first`, or none, and a shape of `second`, or none, that
    /// covers something to `keep`. Its key has their places. Points and lines are left out.
    ///
    /// Regions overlap only where two shapes of one layer do.
    pub fn combine(
        &self,
        first: &[Shape],
        second: &[Shape],
        keep: Keep,
    ) -> Result<Regions<[Option<usize>; 2]>, GeometryError> {
        // A label has the two places side by side, so that regions come in the order of the input.
        const NONE: u32 = u32::MAX;
        let (shapes, split) = (Vec::from_iter(first.iter().chain(second)), first.len() as u32);
        let grouping = Grouping { groups: (0..shapes.len() as u32).collect(), shapes, split };
        let arrangement = self.arrange_polygons(&grouping.shapes)?;
        let labels = Labels::new(&arrangement, &grouping, |[a, b], labels| {
            if !keep.keeps(!a.is_empty(), !b.is_empty()) {
                return;
            }
            let [a, b] = [a, b].map(|shapes| if shapes.is_empty() { &[NONE] } else { shapes });
            for &a in a {
                labels.extend(b.iter().map(|&b| u64::from(a) << 32 | u64::from(b)));
            }
        });
        Regions::new(arrangement, &labels, |label| {
            let place =
                |number: u32, start: u32| (number != NONE).then(|| (number - start) as usize);
            [place((label >> 32) as u32, 0), place(label as u32, split)]
        })
    }

    /// One region for each `key` that the places of the shapes have, in the order in which the keys
    /// first come: all that those shapes cover. Points and lines are left out, and so is a key that
    /// covers nothing.
    ///
    /// Regions overlap only where shapes with different keys do.
    pub fn dissolve<K: Hash + Eq + Clone>(
        &self,
        shapes: &[Shape],
        key: impl FnMut(usize) -> K,
    ) -> Result<Regions<K>, GeometryError> {
        let (mut keys, mut numbers, mut groups) = (Vec::new(), HashMap::new(), Vec::new());
        for key in (0..shapes.len()).map(key) {
            groups.push(*numbers.entry(key).or_insert_with_key(|key| {
                keys.push(key.clone());
                keys.len() as u32 - 1
            }));
        }
        let grouping = Grouping { shapes: shapes.iter().collect(), groups, split: u32::MAX };
        let arrangement = self.arrange_polygons(&grouping.shapes)?;
        let labels = Labels::new(&arrangement, &grouping, |[covering, _], labels| {
            labels.extend(covering.iter().copied().map(u64::from));
        });
        Regions::new(arrangement, &labels, |label| keys[label as usize].clone())
    }

    /// One region for the place of each shape. Where several overlap, the first has that area.
    pub(crate) fn partition(&self, shapes: &[Shape]) -> Result<Regions<usize>, GeometryError> {
        let groups = (0..shapes.len() as u32).collect();
        let grouping = Grouping { shapes: shapes.iter().collect(), groups, split: u32::MAX };
        let arrangement = self.arrange_polygons(&grouping.shapes)?;
        let labels = Labels::new(&arrangement, &grouping, |[covering, _], labels| {
            labels.extend(covering.iter().copied().min().map(u64::from));
        });
        Regions::new(arrangement, &labels, |label| label as usize)
    }

    fn arrange_polygons(&self, shapes: &[&Shape]) -> Result<Arrangement, GeometryError> {
        let progress = self.stage("finding crossings");
        let arrangement =
            self.snapped(Arrangement::of_shapes(shapes.iter().copied(), false, &progress)?)?;
        self.report("merging and rounding", None);
        Ok(arrangement)
    }

    fn snapped(&self, arrangement: Arrangement) -> Result<Arrangement, GeometryError> {
        let Some(distance) = self.snap else { return Ok(arrangement) };
        self.report("snapping", None);
        arrangement.snapped(distance, &self.stage("drawing the snapped edges"))
    }

    fn stage(&self, stage: &'static str) -> impl Fn(f64) {
        move |share| self.report(stage, Some(share))
    }

    fn report(&self, stage: &'static str, share: Option<f64>) {
        if let Some(report) = self.progress {
            report(Progress { stage, share });
        }
    }
}

impl fmt::Debug for Overlay<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Overlay").field("snap", &self.snap).finish_non_exhaustive()
    }
}
