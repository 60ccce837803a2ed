//! Quality meshes, by Delaunay refinement of the live triangulation.
//!
//! Triangles that miss a limit are mended one by one, shortest side first. Above 30°, if an added corner can be
//! [moved](moves) to where all its triangles are good, it is. Otherwise a point is [placed](place) in
//! the triangle's circle. If that is beyond a constrained edge or in its lens, the edge is
//! [split](walls) instead. The scheme is that of Ruppert and Chew, as Shewchuk has it in *Delaunay
//! Refinement Algorithms for Triangular Mesh Generation* (2002).
//!
//! Why it ends, at any angle: each vertex carries a *size*, which is never less than the least gap
//! between two features of the input, or the spacing that a limit on area has called
//! for. No vertex is put nearer to another than a fixed share of its size, so only finitely many fit.
//! Where that rule stops the work, it does so there alone.

mod cavity;
mod features;
mod goal;
mod limits;
mod moves;
mod place;
mod prepare;
mod queue;
mod refiner;
mod regions;
mod report;
mod survey;
mod triangle;
mod walls;

use std::sync::OnceLock;

pub use limits::{AreaLimits, Quality};
pub use report::Refinement;

use super::Constrained;
use crate::geometry::GeometryError;
use crate::memory;
use crate::topology::Variant;
use goal::Goal;
use refiner::Refiner;
use survey::Survey;

/// Limits on area that call for more triangles than this are taken for a mistake.
const MOST_TRIANGLES: f64 = 5e7;

/// What the mesh and the report of the edit take for each triangle that a limit on area calls for.
const BYTES_PER_TRIANGLE: f64 = 250.0;

fn is_feasible(triangles: f64) -> bool {
    let bytes = (triangles * BYTES_PER_TRIANGLE) as usize;
    // Asking the system takes longer than a small mesh does.
    triangles < 1e6 || (triangles <= MOST_TRIANGLES && memory::has_room(bytes, bytes))
}

/// # Refinement
impl<I: Variant> Constrained<I> {
    /// [`Constrained::refine_within`] no further limits. Returns whether the result
    /// [is complete](Refinement::is_complete).
    pub fn refine(&mut self, quality: Quality) -> Result<bool, GeometryError> {
        Ok(self.refine_within(quality, &AreaLimits::new())?.is_complete())
    }

    /// Adds vertices until the kept triangles meet `quality` and `limits`, or cannot.
    ///
    /// This is one edit. Given vertices keep their ids and places, shapes and the rule for keeping go on
    /// holding, and attributes follow their rules: one with [`between`](crate::subdivision::Rule::with_between)
    /// is interpolated in the triangles that were there before. An added vertex is then like an inserted point.
    ///
    /// - A constraint that passes a vertex within 16 steps of `f64` is first led through it, and a crossing
    ///   within 128 steps of a vertex gives way to that.
    /// - If all triangles are kept, the hull becomes a constraint, and the rule that of
    ///   [`Constrained::keep_enclosed`]. A vertex on a slanting edge of it may be rounded inwards.
    /// - A gap between two constraints that is over a thousand times as long as wide may be left thin.
    ///
    /// Fails, with nothing changed, if the limits on regions call for over 50 million triangles, or
    /// for more than fit in memory. A function ends the work at twice that number, incomplete.
    ///
    /// ```
    /// use panework::delaunay::{AreaLimits, Constrained, Quality};
    /// use panework::geometry::{Point, Shape};
    ///
    /// let mut mesh = Constrained::new(&[Shape::polygon([[0.0, 0.0], [9.0, 0.0], [9.0, 4.0], [0.0, 4.0]])])?;
    /// mesh.keep_polygons();
    /// let finer_on_the_left = |p: Point| 0.01 + 0.1 * p.x;
    /// let limits = AreaLimits::new().with_function(&finer_on_the_left);
    /// let report = mesh.refine_within(Quality::default().with_min_angle(34.0)?, &limits)?;
    /// assert!(report.is_complete() && report.min_angle() >= Some(34.0));
    /// # Ok::<(), panework::geometry::GeometryError>(())
    /// ```
    pub fn refine_within(
        &mut self,
        quality: Quality,
        limits: &AreaLimits<'_>,
    ) -> Result<Refinement, GeometryError> {
        self.refine_until(quality, limits, &|_| false)
    }

    /// The same, but now and then `is_enough` is told the number of triangles, and may end the work.
    pub(crate) fn refine_until(
        &mut self,
        quality: Quality,
        limits: &AreaLimits<'_>,
        is_enough: &dyn Fn(usize) -> bool,
    ) -> Result<Refinement, GeometryError> {
        self.edit_with_answers("refine", |this| {
            for &shape in limits.shapes.keys() {
                this.shapes.rows(&this.plane, shape)?;
            }
            let mut survey = Survey::new(this, quality, limits);
            if !is_feasible(survey.least_count) {
                return Err(GeometryError::TooLarge);
            }
            if !survey.regions.are_any_kept() {
                return Ok(Refinement::default());
            }
            let has_merged = this.merge_crossings(&survey)?;
            if this.fence_in()? || has_merged {
                survey = this.survey_anew(quality, limits);
            }
            if this.close_cracks(&survey, quality.is_boundary_unsplit)? {
                survey = this.survey_anew(quality, limits);
            }
            // Making these anew is quicker than following so many changes.
            this.mesh.hints.take();

            let coarse = this.plane.interpolates().then(|| this.mesh.without_columns());
            // Triangles that meet a limit on area have more than half of it on average.
            let is_enough = |count: usize| count as f64 > 2.0 * MOST_TRIANGLES || is_enough(count);
            let flawed = std::mem::take(&mut survey.flawed);
            let mut refiner = Refiner::new(this, Goal::new(quality, limits), survey, &is_enough);
            refiner.mend_all(&flawed)?;
            refiner.smooth_all(quality.smoothing)?;
            refiner.finish(coarse.as_ref())?;
            Ok(refiner.report())
        })
    }

    fn survey_anew(&mut self, quality: Quality, limits: &AreaLimits<'_>) -> Survey {
        self.enclosed = OnceLock::new();
        Survey::new(self, quality, limits)
    }
}
