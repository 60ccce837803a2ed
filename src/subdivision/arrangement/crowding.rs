//! Refusing, early, an arrangement that would fill the memory.

use super::segments::Segments;
use crate::geometry::ring::cross;

/// The most crossings of one arrangement. They take about 6 GB.
pub const MAX_CROSSINGS: usize = 25_000_000;

/// After this many crossings an estimate of the rest costs little beside the work done.
pub const ESTIMATE_AT: usize = 200_000;

/// How many pairs of segments are tried, and how many that cross are enough.
const TRIES: usize = 1_000_000;
const HITS: usize = 128;

/// Whether a random sample shows there to be over twice [`MAX_CROSSINGS`].
///
/// A pair that crosses where k segments meet counts as one of the k(k - 1)/2 pairs there, so
/// pencils and repeated segments are not held against the input.
pub fn is_hopeless(segments: Segments<'_>) -> bool {
    let (count, mut random) = (segments.0.len() as u32, fastrand::Rng::with_seed(0));
    let (mut hits, mut tries) = (Vec::new(), 0);
    while tries < TRIES && hits.len() < HITS {
        let [a, b] = [(); 2].map(|()| random.u32(..count));
        hits.extend(cross(segments[a].ends, segments[b].ends).then_some([a, b]));
        tries += 1;
    }
    let exceeds = |hits: f64| {
        let pairs = f64::from(count).powi(2) / 2.0;
        hits >= HITS as f64 / 8.0 && pairs * hits / tries as f64 > 2.0 * MAX_CROSSINGS as f64
    };
    let share = |&[a, b]: &[u32; 2]| {
        let spot = segments.crossing(a, b);
        let passes = |&segment: &u32| {
            let [from, to] = segments[segment].ends;
            (from.inf(&to) <= spot.rounded && spot.rounded <= from.sup(&to))
                && segments.side(segment, spot).is_eq()
        };
        let meeting = (0..count).filter(passes).count() as f64;
        2.0 / (meeting * (meeting - 1.0))
    };
    exceeds(hits.len() as f64) && exceeds(hits.iter().map(share).sum())
}
