//! A k-d tree of points that never change, for finding those beside a segment.
//!
//! It is built and searched several times as fast as an R-tree that could be edited.

use std::hint::select_unpredictable;

use super::{Band, Bounds, Point};

/// The most points of a leaf. Each has a bit in a `u32`.
const LEAF: usize = 16;

/// Below this many points, a second thread costs more than it saves.
const SERIAL: usize = 4096;

#[derive(Debug)]
pub struct PointTree<T> {
    /// The points of each node stand together, and its children have half of them each.
    items: Vec<(Point, T)>,
    /// The least box round each node. A node stands before its first child's subtree, and that
    /// before its second child's.
    boxes: Vec<[Point; 2]>,
}

impl<T: Copy + Send> PointTree<T> {
    pub fn new(mut items: Vec<(Point, T)>) -> Self {
        let leaves = items.len().div_ceil(LEAF).next_power_of_two();
        let mut boxes = vec![[Point::origin(); 2]; 2 * leaves - 1];
        divide(&mut items, &mut boxes);
        Self { items, boxes }
    }

    /// Visits every point in the band.
    #[inline]
    pub fn search(&self, band: &Band, mut visit: impl FnMut(Point, T)) {
        search(&self.items, &self.boxes, band, &mut visit);
    }
}

fn divide<T: Send>(items: &mut [(Point, T)], boxes: &mut [[Point; 2]]) {
    let [min, max] = Bounds::extremes(items.iter().map(|item| item.0)).unwrap_or_default();
    boxes[0] = [min, max];
    if boxes.len() == 1 {
        return;
    }
    let (count, axis) = (items.len(), usize::from(max.y - min.y > max.x - min.x));
    items.select_nth_unstable_by(count / 2, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (low, high) = items.split_at_mut(count / 2);
    let subtree = boxes.len() / 2;
    let (low_boxes, high_boxes) = boxes[1..].split_at_mut(subtree);
    if count < SERIAL {
        divide(low, low_boxes);
        divide(high, high_boxes);
    } else {
        rayon::join(|| divide(low, low_boxes), || divide(high, high_boxes));
    }
}

fn search<T: Copy>(
    mut items: &[(Point, T)],
    mut boxes: &[[Point; 2]],
    band: &Band,
    visit: &mut impl FnMut(Point, T),
) {
    while boxes.len() > 1 {
        let (low, high) = items.split_at(items.len() / 2);
        let (low_boxes, high_boxes) = boxes[1..].split_at(boxes.len() / 2);
        let reaches_low = band.is_near(low_boxes[0][0], low_boxes[0][1]);
        let reaches_high = band.is_near(high_boxes[0][0], high_boxes[0][1]);
        if reaches_low == reaches_high {
            // The way forks or ends. Only here is the finer test worth its cost.
            if band.meets(low_boxes[0][0], low_boxes[0][1]) {
                search(low, low_boxes, band, visit);
            }
            if !band.meets(high_boxes[0][0], high_boxes[0][1]) {
                return;
            }
        }
        (items, boxes) = select_unpredictable(reaches_high, (high, high_boxes), (low, low_boxes));
    }
    // Which points are near is anybody's guess, so they are marked without a branch.
    let mut marks = 0u32;
    for (place, &(point, _)) in items.iter().enumerate() {
        marks |= u32::from(band.is_near(point, point)) << place;
    }
    while marks != 0 {
        let (point, item) = items[marks.trailing_zeros() as usize];
        if band.holds(point) {
            visit(point, item);
        }
        marks &= marks - 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::ring::distance_to_segment;

    #[test]
    fn a_search_finds_all_that_is_near_and_nothing_far() {
        let mut random = fastrand::Rng::with_seed(4);
        let mut point = || Point::new(random.f64(), f64::from(random.u8(..20)) / 20.0);
        for count in [0, 1, 9, 100, 5000] {
            let points: Vec<Point> = (0..count).map(|_| point()).collect();
            let tree = PointTree::new(points.iter().copied().zip(0..).collect());
            for _ in 0..50 {
                let segment = [point(), point()];
                let mut is_found = vec![false; count];
                tree.search(&Band::new(segment, 0.05), |_, place: usize| is_found[place] = true);
                for (&p, is_found) in points.iter().zip(is_found) {
                    let distance = distance_to_segment(p, segment);
                    assert!(if is_found { distance < 0.15 } else { distance > 0.05 });
                }
            }
        }
    }
}
