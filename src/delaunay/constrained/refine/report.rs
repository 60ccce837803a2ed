//! What a refinement has achieved, measured on the finished mesh.

use super::Refiner;
use super::triangle::{each_triangle, from_shortest, lesser};
use crate::geometry::Point;
use crate::topology::Variant;

/// How the kept triangles of a refined mesh stand to the limits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Refinement {
    min_angle: Option<f64>,
    below_min_angle: usize,
    misses: usize,
    worst_miss: Option<Point>,
}

impl Refinement {
    /// Whether all triangles meet the limits, but for those that a sharp corner forces: they lie in
    /// a corner of the input that is sharper than the limit, with their shortest side across it.
    pub fn is_complete(&self) -> bool {
        self.misses == 0
    }

    /// The least angle of all, in degrees. `None` without triangles.
    pub fn min_angle(&self) -> Option<f64> {
        self.min_angle
    }

    /// How many triangles have an angle below the limit, forced or not.
    pub fn below_min_angle(&self) -> usize {
        self.below_min_angle
    }

    /// How many triangles miss a limit without being forced to.
    pub fn misses(&self) -> usize {
        self.misses
    }

    /// The centroid of the thinnest of those.
    pub fn worst_miss(&self) -> Option<Point> {
        self.worst_miss
    }
}

impl<I: Variant> Refiner<'_, I> {
    pub(super) fn report(&self) -> Refinement {
        let mut report = Refinement::default();
        // Squared sines, of all triangles and of those that miss.
        let (mut least, mut least_of_misses) = (f64::INFINITY, f64::INFINITY);
        each_triangle(self.mesh, &self.regions, |window, _, triangle| {
            let max_area = self.regions.max_area(window);
            let is_thin = triangle.is_thinner_than(self.goal.angle);
            least = lesser(least, triangle.squared_sine());
            report.below_min_angle += usize::from(is_thin);

            let is_forced = |h| {
                self.features.is_forced(
                    self.mesh,
                    from_shortest(&self.mesh.plane, h).0,
                    self.goal.angle,
                )
            };
            if self.goal.finds_too_large(triangle, max_area)
                || (is_thin && !self.mesh.map().window_half_edge(window).is_ok_and(is_forced))
            {
                report.misses += 1;
                if triangle.squared_sine() < least_of_misses {
                    least_of_misses = triangle.squared_sine();
                    report.worst_miss = Some(triangle.centroid());
                }
            }
        });
        report.min_angle = least.is_finite().then(|| least.sqrt().asin().to_degrees());
        report
    }
}
