//! Refusing, early, an arrangement that would fill the memory.

use super::segments::Segments;
use super::sweep::Found;
use crate::geometry::GeometryError;
use crate::geometry::ring::cross;
use crate::memory;

/// The most crossings of one arrangement. They take about 6 GB.
const MAX_CROSSINGS: usize = 25_000_000;

/// What a vertex of four edges takes, as measured on grids of some millions of crossings.
const BYTES_PER_VERTEX: usize = 230;

/// The crossings between two looks at the memory. After the first so many, an estimate of the rest
/// costs little beside the work done.
const STRETCH: usize = 200_000;

/// How many pairs of segments are tried, and how many that cross are enough.
const TRIES: usize = 1_000_000;
const HITS: usize = 128;

/// Counts the crossings of a sweep.
pub struct Crowding {
    crossings: usize,
    /// What the caller will need for each, besides the arrangement.
    later_bytes: usize,
}

impl Crowding {
    pub fn new(later_bytes: usize) -> Self {
        Self { crossings: 0, later_bytes }
    }

    /// Before each crossing is added.
    #[inline]
    pub fn count(
        &mut self,
        Found { segments, vertices, .. }: Found<'_>,
    ) -> Result<(), GeometryError> {
        self.crossings += 1;
        if self.crossings > MAX_CROSSINGS {
            return Err(GeometryError::TooManyCrossings);
        }
        if self.crossings == STRETCH {
            // The sample alone counts a pencil many times over, so it can only acquit.
            let sample = Sample::of(segments);
            if self.check(sample.least(|_| 1.0), vertices).is_err() {
                self.check(sample.least(|pair| share(segments, pair)), vertices)?;
            }
        }
        if self.crossings.is_multiple_of(STRETCH) {
            self.check((self.crossings + STRETCH).min(MAX_CROSSINGS), vertices)?;
        }
        Ok(())
    }

    /// Whether there is room for so many crossings in all.
    fn check(&self, crossings: usize, vertices: usize) -> Result<(), GeometryError> {
        if crossings > MAX_CROSSINGS {
            return Err(GeometryError::TooManyCrossings);
        }
        let more = crossings.saturating_sub(self.crossings);
        let later = crossings.saturating_mul(self.later_bytes);
        // The tables double when they are full, and reserve what they do not yet use.
        let growth = (vertices + more + STRETCH).next_power_of_two() - vertices.next_power_of_two();
        let bytes = |count: usize| count.saturating_mul(BYTES_PER_VERTEX).saturating_add(later);
        if memory::has_room(bytes(growth.max(more)), bytes(more)) {
            return Ok(());
        }
        Err(GeometryError::OutOfMemory { crossings, bytes: bytes(growth.max(more) + vertices) })
    }
}

/// Pairs of segments that cross, among some that were drawn at random.
struct Sample {
    hits: Vec<[u32; 2]>,
    /// How many pairs each that was tried stands for.
    scale: f64,
}

impl Sample {
    fn of(segments: Segments<'_>) -> Self {
        let (count, mut random) = (segments.0.len() as u32, fastrand::Rng::with_seed(0));
        let (mut hits, mut tries) = (Vec::new(), 0);
        while tries < TRIES && hits.len() < HITS {
            let [a, b] = [(); 2].map(|()| random.u32(..count));
            if cross(segments[a].ends, segments[b].ends) {
                hits.push([a, b]);
            }
            tries += 1;
        }
        Self { hits, scale: f64::from(count).powi(2) / 2.0 / tries as f64 }
    }

    /// The estimate of the crossings, less four of its standard deviations.
    fn least(&self, weight: impl Fn([u32; 2]) -> f64) -> usize {
        let hits: f64 = self.hits.iter().copied().map(weight).sum();
        (self.scale * (hits - 4.0 * hits.sqrt())) as usize
    }
}

/// A pair that crosses where k segments meet counts as one of the k(k - 1)/2 pairs there, so
/// pencils and repeated segments are not held against the input.
fn share(segments: Segments<'_>, [a, b]: [u32; 2]) -> f64 {
    let spot = segments.crossing(a, b);
    let passes = |&segment: &u32| {
        let [from, to] = segments[segment].ends;
        (from.inf(&to) <= spot.rounded && spot.rounded <= from.sup(&to))
            && segments.side(segment, spot).is_eq()
    };
    let meeting = (0..segments.0.len() as u32).filter(passes).count() as f64;
    2.0 / (meeting * (meeting - 1.0))
}
