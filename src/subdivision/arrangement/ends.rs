//! The ends of all segments, in the order of a sweep.

use rayon::prelude::*;

use super::segments::Segment;
use crate::geometry::Point;

const NO_SEGMENT: u32 = u32::MAX;

/// Some ends at one point, of which at most one is the start of its segment.
#[derive(Clone, Copy, Debug)]
pub struct End {
    pub point: Point,
    segment: u32,
    pub count: u32,
}

impl End {
    pub fn starting(&self) -> Option<u32> {
        (self.segment != NO_SEGMENT).then_some(self.segment)
    }
}

/// Ends at one point stand together, in any order.
pub fn sorted_ends(segments: &[Segment]) -> Vec<End> {
    let mut ends: Vec<End> = Vec::with_capacity(segments.len() * 3 / 2);
    for (number, segment) in (0..).zip(segments) {
        // Adding zero makes the order of -0 that of 0.
        let [first, last] = segment.ends.map(|end| end.map(|c| c + 0.0));
        let starting = if first == last { NO_SEGMENT } else { number };
        let recent = ends.len().saturating_sub(2);
        for (point, segment) in [(first, starting), (last, NO_SEGMENT)] {
            // The sides of a ring share their corners, which then need to be sorted only once.
            let has_room = |end: &End| end.segment == NO_SEGMENT || segment == NO_SEGMENT;
            match ends[recent..].iter_mut().find(|end| end.point == point && has_room(end)) {
                Some(end) => {
                    end.segment = end.segment.min(segment);
                    end.count += 1;
                }
                None => ends.push(End { point, segment, count: 1 }),
            }
        }
    }
    // Comparing one number needs no branch, and most runs of equal x are of one point.
    let by_x = |a: &End, b: &End| a.point.x.total_cmp(&b.point.x);
    if rayon::current_num_threads() > 1 {
        ends.par_sort_unstable_by(by_x);
    } else {
        ends.sort_unstable_by(by_x);
    }
    for column in ends.chunk_by_mut(|a, b| a.point.x == b.point.x) {
        column.sort_unstable_by(|a, b| a.point.y.total_cmp(&b.point.y));
    }
    ends
}
