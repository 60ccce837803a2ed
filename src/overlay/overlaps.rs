//! Overlaps within one layer that are only errors of rounding.
//!
//! Neighbours in a real layer often overlap by a hair. Writing that hair once for each of them would
//! make the result no coverage, so the later of two such neighbours leaves it to the earlier.

use std::collections::{HashMap, HashSet};

use crate::subdivision::Subdivision;
use crate::topology::WindowId;

/// An overlap is slight below this share of the area of the one who would leave it.
const SLIGHT_SHARE: f64 = 1e-9;

/// It is slight too if it is on average no wider than twice this share of its coordinates, which is a
/// few steps of `f64`.
const SLIGHT_WIDTH: f64 = 2.0 * f64::EPSILON;

/// Neighbours' hairs do not pile up deeper than this. Passing deeper windows by bounds the pairs.
const DEEPEST: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
struct Extent {
    area: f64,
    /// The area that rounding could have made along its borders.
    blur: f64,
}

/// How much each two groups of shapes overlap.
#[derive(Debug, Default)]
pub struct Overlaps {
    /// The earlier group first.
    pairs: HashMap<[u32; 2], Extent>,
    /// Those in windows that were passed by. They leave nothing to others.
    deep: HashSet<u32>,
}

/// The pairs of groups whose overlap is slight, the earlier first.
#[derive(Debug, Default)]
pub struct Slight(HashSet<[u32; 2]>);

impl Overlaps {
    /// Counts a window that these groups of one layer cover, in ascending order.
    #[inline]
    pub fn add(&mut self, plane: &Subdivision, window: WindowId, groups: &[u32]) {
        if groups.len() < 2 {
            return;
        }
        if groups.len() > DEEPEST {
            self.deep.extend(groups);
            return;
        }
        let area = plane.area(window).map_or(0.0, f64::abs);
        let blur = |h| SLIGHT_WIDTH * plane.length(h) * plane.start(h).coords.amax();
        let blur: f64 = plane.boundary(window).map(blur).sum();
        for (place, &later) in groups.iter().enumerate() {
            for &earlier in &groups[..place] {
                let extent = self.pairs.entry([earlier, later]).or_default();
                extent.area += area;
                extent.blur += blur;
            }
        }
    }

    /// `None` if there are none. `areas` gives that of each group.
    pub fn slight(self, areas: impl FnOnce() -> Vec<f64>) -> Option<Slight> {
        if self.pairs.is_empty() {
            return None;
        }
        let (areas, mut slight) = (areas(), HashSet::new());
        for ([earlier, later], Extent { area, blur }) in self.pairs {
            let own = areas[later as usize];
            // A shape that is itself as thin as a hair must not vanish.
            let is_slight = area < SLIGHT_SHARE * own || (area <= blur && area < own / 2.0);
            if is_slight && !self.deep.contains(&later) {
                slight.insert([earlier, later]);
            }
        }
        (!slight.is_empty()).then_some(Slight(slight))
    }
}

impl Slight {
    /// Those of the `groups` of one layer that keep a window which they all cover.
    pub fn keepers(&self, groups: &[u32], keepers: &mut Vec<u32>) {
        let start = keepers.len();
        for &group in groups {
            let leaves_it = groups.len() <= DEEPEST
                && keepers[start..].iter().any(|&earlier| self.0.contains(&[earlier, group]));
            if !leaves_it {
                keepers.push(group);
            }
        }
    }
}
