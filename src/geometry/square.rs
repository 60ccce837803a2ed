//! The circles and bisectors of the L∞ metric, and of L1, which is L∞ turned by 45°.
//!
//! A circle is an upright square. Two sites on one of its sides are equally far from its centre, and
//! stay so over a whole area. The one nearer to the middle of that side counts as nearer, which is
//! the order of their Euclidean distances. Ties between different sides are only ever on lines;
//! to settle those, every square is taken to be a hair taller than wide.

use super::Point;
use super::number::{Scale, Whole};

/// How distance is measured along the axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// |dx| + |dy|: the length of a wire, or of a walk along city blocks.
    L1,
    /// The greater of |dx| and |dy|: the moves of a king, or the time that a plotter takes.
    LInfinity,
}

/// A point in whole numbers, on the axes along which a circle is upright.
pub type Place<W> = [W; 2];

impl Metric {
    #[inline]
    pub(crate) fn place<W: Whole>(self, point: Point, scale: Scale) -> Place<W> {
        let (x, y): (W, W) = (scale.whole(point.x), scale.whole(point.y));
        match self {
            Self::L1 => [x + y, y - x],
            Self::LInfinity => [x, y],
        }
    }

    /// The x and y of a place.
    #[inline]
    pub(crate) fn unturned<W: Whole>(self, [u, v]: Place<W>) -> [W; 2] {
        match self {
            Self::L1 => [(u - v).half(), (u + v).half()],
            Self::LInfinity => [u, v],
        }
    }

    /// The corners of the circle of some radius round the origin, counter-clockwise.
    pub(crate) fn corners(self, radius: f64) -> [Point; 4] {
        let directions = match self {
            Self::L1 => [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]],
            Self::LInfinity => [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]],
        };
        directions.map(|direction| Point::from(direction) * radius)
    }
}

/// What to compare sites by, to find the one whose cell holds a place that is on no border.
pub fn remoteness<W: Whole>(site: Place<W>, place: Place<W>) -> [W; 2] {
    let [du, dv] = [0, 1].map(|k| site[k].distance(place[k]));
    [du.max(dv), du.min(dv)]
}

/// The square through the corners of a Delaunay triangle.
#[derive(Clone, Copy, Debug)]
pub struct Square<W> {
    sites: [Place<W>; 3],
    pub centre: Place<W>,
    /// Half its width and half its height.
    reach: [W; 2],
    /// Whether that coordinate of the centre is midway between two sites that share the other one.
    is_pinned: [bool; 2],
}

impl<W: Whole> Square<W> {
    /// The square itself, whose centre is a Voronoi vertex.
    #[inline]
    pub fn through(sites: [Place<W>; 3]) -> Self {
        Self::taller_by(sites, W::ZERO)
    }

    /// Whether `other` is nearer to the centre of three sites than they are.
    #[inline]
    pub fn takes_centre(sites: [Place<W>; 3], other: Place<W>) -> bool {
        Self::taller_by(sites, W::ONE).holds(other)
    }

    /// Two sites touch opposite sides, on the axis along which the three reach furthest. That gives
    /// the size. The square then slides along the other axis until it touches the third:
    ///
    /// ```text
    /// ┌──●─────┐    ┌────────┐
    /// │        ●    ●        │    Two sites on one side
    /// ●        │    │   +    ●    have the centre
    /// │        │    ●        │    midway between them.
    /// └────────┘    └────────┘
    /// ```
    #[inline(always)]
    fn taller_by(sites: [Place<W>; 3], hair: W) -> Self {
        let [a, b, c] = sites;
        let min = [0, 1].map(|k| a[k].min(b[k]).min(c[k]));
        let max = [0, 1].map(|k| a[k].max(b[k]).max(c[k]));
        let mut centre = [0, 1].map(|k| (min[k] + max[k]).half());
        let mut is_pinned = [false; 2];
        for (k, other) in [(0, 1), (1, 0)] {
            for (p, q) in [(a, b), (b, c), (c, a)] {
                if p[other] == q[other] {
                    centre[k] = (p[k] + q[k]).half();
                    is_pinned[k] = true;
                }
            }
        }
        let needed = [0, 1].map(|k| (max[k] - centre[k]).max(centre[k] - min[k]));
        let (long, short, reach) = if needed[0] + hair >= needed[1] {
            (0, 1, [needed[0], needed[0] + hair])
        } else {
            (1, 0, [needed[1] - hair, needed[1]])
        };
        if !is_pinned[short] {
            let is_loose = |site: &Place<W>| site[long].distance(centre[long]) < reach[long];
            let touches_max = sites.iter().any(|site| is_loose(site) && site[short] == max[short]);
            centre[short] =
                if touches_max { max[short] - reach[short] } else { min[short] + reach[short] };
        }
        Self { sites, centre, reach, is_pinned }
    }

    #[inline(always)]
    fn holds(&self, place: Place<W>) -> bool {
        let away = [0, 1].map(|k| place[k].distance(self.centre[k]));
        if away[0] > self.reach[0] || away[1] > self.reach[1] {
            return false;
        }
        match (0..2).find(|&k| away[k] == self.reach[k]) {
            Some(across) => self.holds_on_side(place, across),
            None => true,
        }
    }

    /// For a place on one of the two sides that axis `across` runs into.
    #[cold]
    fn holds_on_side(&self, place: Place<W>, across: usize) -> bool {
        let along = 1 - across;
        let away = |site: Place<W>, k: usize| site[k].distance(self.centre[k]);
        // Thanks to the hair, a side with no site can be met only as the mirror image of one with a site.
        let sites = self.sites.into_iter();
        let rivals = sites.clone().filter(|&site| away(site, across) == self.reach[across]);
        let Some(rival) = rivals.min_by_key(|site| site[across] != place[across]) else {
            return false;
        };
        if away(place, along) != away(rival, along) || self.is_pinned[along] {
            return away(place, along) < away(rival, along);
        }
        // The centre is midway between two sites on the other two sides, but for the tie rule. That
        // makes the one further from the middle of its side a little more distant, and draws the centre to it.
        let ends = sites.filter(|&site| away(site, along) == self.reach[along]);
        let drawing = ends.max_by_key(|&site| away(site, across));
        drawing.is_some_and(|site| {
            (site[along] > self.centre[along]) == (place[along] > self.centre[along])
        })
    }
}

/// The border between two sites: straight if they are level or on a diagonal, or else bent twice.
///
/// ```text
///       ╲
///        │    ●
///   ●    │
///         ╲
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Parting<W> {
    sites: [Place<W>; 2],
    /// The axis along which it never turns back. The sites are no further apart on this than on the other.
    pub along: usize,
}

impl<W: Whole> Parting<W> {
    #[inline]
    pub fn of(sites: [Place<W>; 2]) -> Self {
        let gap = [0, 1].map(|k| sites[0][k].distance(sites[1][k]));
        Self { sites, along: usize::from(gap[0] >= gap[1]) }
    }

    /// Whether that coordinate grows on the way that has the first site on its left.
    #[inline]
    pub fn ascends(self) -> bool {
        let across = 1 - self.along;
        (self.sites[0][across] < self.sites[1][across]) == (self.along == 1)
    }

    #[inline]
    fn half_gap(self) -> W {
        self.sites[0][1 - self.along].distance(self.sites[1][1 - self.along]).half()
    }

    /// The coordinates at which it bends, in ascending order.
    #[inline]
    pub fn bends(self) -> Option<[W; 2]> {
        let [a, b] = self.sites.map(|site| site[self.along]);
        let bends = [a.max(b) - self.half_gap(), a.min(b) + self.half_gap()];
        (a != b && bends[0] < bends[1]).then_some(bends)
    }

    /// Its place with that coordinate.
    #[inline]
    pub fn at(self, coordinate: W) -> Place<W> {
        let (along, across, [a, b]) = (self.along, 1 - self.along, self.sites);
        let away = |site: Place<W>| site[along].distance(coordinate);
        let (near, far) = if away(a) <= away(b) { (a, b) } else { (b, a) };
        let radius =
            if a[along] == b[along] { self.half_gap() } else { self.half_gap().max(away(far)) };
        let mut place = [coordinate; 2];
        place[across] =
            if near[across] < far[across] { near[across] + radius } else { near[across] - radius };
        place
    }
}
