//! The sites that an edge is led through.
//!
//! The *yard* of a site is what is nearer to it than the distance, and nearer than to any other site.
//! Yards are convex and do not overlap, so they serve as the hot pixels of snap rounding do: an edge
//! is led through the site of every yard that it passes. The idea of such yards is from Veach's S2
//! library.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::sites::{Site, Sites, by_distance};
use crate::geometry::number::{Exact, Number, Pair, staged};
use crate::geometry::{Band, Point, ring};

/// One formula here has degree six. With smaller numbers than this it could underflow.
const TINY: f64 = 1e-20;

pub type Route = SmallVec<[Site; 4]>;

impl Sites {
    /// The route of an edge whose ends move to `first` and `last`.
    ///
    /// A leg between two sites may pass yards that the edge did not, so it is routed in turn, as in
    /// the iterated snap rounding of Halperin and Packer (2002). That ends: a point of the leg is at
    /// least as near to the new site as to both ends, so the two new legs are shorter.
    pub fn route(&self, edge: [Point; 2], [first, last]: [Site; 2]) -> Route {
        let mut route = Route::from_elem(first, 1);
        if first == last {
            return route;
        }
        // The sites that are still to come, the next one last.
        let mut ahead = Route::from_elem(last, 1);
        if edge != [first, last] {
            ahead.extend(self.passed(edge, [first, last]).into_iter().rev());
        }
        while let Some(&end) = ahead.last() {
            let start = route[route.len() - 1];
            let between = self.passed([start, end], [start, end]);
            if between.is_empty() {
                route.push(end);
                ahead.pop();
            }
            ahead.extend(between.into_iter().rev());
        }
        route
    }

    /// The sites of the yards that a segment passes between those of `first` and `last`, in order.
    fn passed(&self, segment: [Point; 2], [first, last]: [Site; 2]) -> Route {
        let track = Track(segment);
        let mut near = Route::new();
        self.tree.search(&Band::new(segment, self.distance), |site, ()| {
            let is_end = site == first || site == last;
            if !is_end && track.order(first, site).is_lt() && track.order(site, last).is_lt() {
                near.push(site);
            }
        });
        if near.is_empty() {
            return near;
        }
        // Of sites that are abreast, one is the nearest all along the segment.
        near.sort_unstable_by(|&a, &b| {
            track.order(a, b).then_with(|| by_distance(segment[0], a, b))
        });
        near.dedup_by(|later, earlier| track.order(*earlier, *later).is_eq());

        // Those that are the nearest somewhere.
        let mut nearest = Route::from_elem(first, 1);
        for site in near.into_iter().chain([last]) {
            while let [.., before, middle] = nearest[..]
                && !track.is_ever_nearest([before, middle, site])
            {
                nearest.pop();
            }
            nearest.push(site);
        }
        let triples = nearest.windows(3).map(|three| [three[0], three[1], three[2]]);
        triples.filter(|&three| track.comes_within(three, self.distance)).map(|it| it[1]).collect()
    }
}

/// A segment, as the points `start + t · along`.
#[derive(Clone, Copy)]
struct Track([Point; 2]);

/// A value of t, with a positive divisor.
struct Time<N> {
    top: N,
    bottom: N,
}

impl<N: Number> Time<N> {
    fn compare(&self, other: &Self) -> Option<Ordering> {
        (self.top.clone() * other.bottom.clone() - other.top.clone() * self.bottom.clone()).sign()
    }
}

impl Track {
    fn along<N: Number>(self) -> Pair<N> {
        Pair::between(self.0[0], self.0[1])
    }

    /// When it is nearest to a site.
    fn foot<N: Number>(self, site: Site) -> Time<N> {
        let along = self.along::<N>();
        Time { top: along.dot(&Pair::between(self.0[0], site)), bottom: along.dot(&along) }
    }

    /// When it is equally far from a site and from one that comes later.
    fn handover<N: Number>(self, earlier: Site, later: Site) -> Time<N> {
        let step = Pair::<N>::between(earlier, later);
        let [a, b] = [earlier, later].map(|site| Pair::<N>::between(self.0[0], site));
        Time { top: step.dot(&a) + step.dot(&b), bottom: step.dot(&self.along()) * N::new(2.0) }
    }

    /// The order of two sites by their feet.
    fn order(self, a: Site, b: Site) -> Ordering {
        fn formula<N: Number>(track: Track, a: Site, b: Site) -> Option<Ordering> {
            track.along::<N>().dot(&Pair::between(b, a)).sign()
        }
        staged!(formula(self, a, b))
    }

    /// Whether the middle one of three sites in order has a point of the line.
    fn is_ever_nearest(self, three: [Site; 3]) -> bool {
        fn formula<N: Number>(track: Track, [a, b, c]: [Site; 3]) -> Option<Ordering> {
            track.handover::<N>(a, b).compare(&track.handover(b, c))
        }
        let [before, middle, after] = three;
        match staged!(formula(self, three)) {
            // All three are equally near to one point of the line, which is the leftmost one's.
            Ordering::Equal => [before, after].iter().all(|&it| ring::compare(middle, it).is_lt()),
            order => order.is_lt(),
        }
    }

    /// Whether it comes nearer than `distance` to the middle site, while that is the nearest.
    fn comes_within(self, three: [Site; 3], distance: f64) -> bool {
        fn formula<N: Number>(track: Track, [a, b, c]: [Site; 3], distance: f64) -> Option<bool> {
            let (foot, from, until) =
                (track.foot::<N>(b), track.handover(a, b), track.handover(b, c));
            let Time { top, bottom } = if foot.compare(&from)?.is_lt() {
                from
            } else if foot.compare(&until)?.is_gt() {
                until
            } else {
                foot
            };
            // The way from the site to the segment at that time, and the distance, times the divisor.
            let run = track.along::<N>().scaled(top);
            let offset = Pair::<N>::between(track.0[0], b).scaled(bottom.clone());
            let way = Pair { x: run.x - offset.x, y: run.y - offset.y };
            let limit = N::new(distance) * bottom;
            Some((way.dot(&way) - limit.clone() * limit).sign()?.is_lt())
        }
        let points = three.into_iter().chain(self.0);
        let mut numbers = points.flat_map(|point| [point.x, point.y]).chain([distance]);
        if numbers.any(|number| number != 0.0 && number.abs() < TINY) {
            return formula::<Exact>(self, three, distance) == Some(true);
        }
        staged!(formula(self, three, distance))
    }
}
