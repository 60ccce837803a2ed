//! The way from pins to a tree, and its options.

use std::fmt;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rayon::prelude::*;

use super::branches::PerNode;
use super::job::Job;
use super::{Branches, Obstacles, Tree, fast, shallow, tables};
use crate::geometry::{GeometryError, IntoPoint, Point, check_points};

/// How far a solver has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The length of the best tree so far.
    pub length: f64,
    /// No tree is shorter than this.
    pub lower_bound: f64,
}

/// Finds rectilinear Steiner trees.
///
/// By default, nets of up to 120 pins are solved exactly, within a fixed amount of work that
/// nearly always suffices, and larger ones to within about a thousandth of the optimum in near-linear
/// time. Unless it is stopped, a solver gives the same tree every time, on any number of threads.
///
/// ```
/// use panework::steiner::Solver;
/// use std::time::Duration;
///
/// let solver = Solver::new().with_exact(true).with_time_limit(Duration::from_secs(60));
/// let tree = solver.solve([[0.0, 0.0], [4.0, 1.0], [2.0, 3.0]])?;
/// assert_eq!((tree.length(), tree.is_optimal()), (7.0, true));
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct Solver<'a> {
    pub(super) exact: bool,
    pub(super) fast: bool,
    pub(super) shuns_tables: bool,
    pub(super) close_bound: bool,
    pub(super) stretch: Option<f64>,
    pub(super) obstacles: Option<&'a Obstacles>,
    pub(super) journal: bool,
    pub(super) time_limit: Option<Duration>,
    pub(super) cancel: Option<&'a AtomicBool>,
    pub(super) progress: Option<&'a (dyn Fn(Progress) + Sync)>,
}

impl<'a> Solver<'a> {
    /// The default solver.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to go on until the tree is proved optimal, to one part in 10⁹. A thousand pins
    /// take seconds; the time is exponential at worst.
    #[must_use]
    pub fn with_exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Whether to take a tree that is usually a percent too long, for a hundredth of the time. Nets of up to nine pins
    /// are exact all the same. An [exact](Solver::with_exact) solver ignores it.
    #[must_use]
    pub fn with_fast(self, fast: bool) -> Self {
        Self { fast, ..self }
    }

    /// Whether nets of up to nine pins are looked up in tables, as they are by default, or solved as larger ones are.
    #[must_use]
    pub fn with_tables(self, tables: bool) -> Self {
        Self { shuns_tables: !tables, ..self }
    }

    /// Whether a large net gets a lower bound within a few percent of its shortest tree in the free plane. That takes
    /// about twice as long as the default search.
    #[must_use]
    pub fn with_close_bound(self, close_bound: bool) -> Self {
        Self { close_bound, ..self }
    }

    /// Makes no pin's path from the first longer than `factor` times their distance, which among obstacles is
    /// that round them. At 1 every path is a shortest one. Solving fails unless it is 1 or more.
    ///
    /// The lower bound is still that of all trees, so a tree that is longer for the limit is never called optimal.
    #[must_use]
    pub fn with_stretch(self, factor: f64) -> Self {
        Self { stretch: Some(factor), ..self }
    }

    /// Keeps the wires out of `obstacles`. Solving then fails for a pin that is inside one, or walled in.
    #[must_use]
    pub fn with_obstacles(self, obstacles: &'a Obstacles) -> Self {
        Self { obstacles: Some(obstacles), ..self }
    }

    /// Whether the tree's map keeps the [journal](crate::topology::Map::journal) of its drawing.
    #[must_use]
    pub fn with_journal(self, journal: bool) -> Self {
        Self { journal, ..self }
    }

    /// Stops searching after this long, for each net, and draws the best tree so far.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Stops in the same way once `flag` is set.
    #[must_use]
    pub fn with_cancel_flag(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Calls `report` now and then.
    #[must_use]
    pub fn with_progress(self, report: &'a (dyn Fn(Progress) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// A tree through `pins`, of which there may be any number, equal ones too.
    pub fn solve<Via>(
        &self,
        pins: impl IntoIterator<Item: IntoPoint<Via>>,
    ) -> Result<Tree, GeometryError> {
        let rows = Vec::from_iter(pins.into_iter().map(IntoPoint::into_point));
        self.check(&rows)?;
        Job::new(self, &rows)?.solve(self.without_a_map(&rows)?)
    }

    /// The same tree as it hangs from the first pin, without a map. Up to nine pins, that allocates nothing.
    ///
    /// A [fast](Solver::with_fast) tree may have wires that cross. Drawn by [`Solver::solve`], it is then a little shorter.
    pub fn branches<Via>(
        &self,
        pins: impl IntoIterator<Item: IntoPoint<Via>>,
    ) -> Result<Branches, GeometryError> {
        let mut rows = PerNode::new();
        for pin in pins {
            rows.push(pin.into_point());
        }
        self.check(&rows)?;
        if rows.len() <= tables::MOST_PINS
            && !self.shuns_tables
            && self.stretch.is_none()
            && self.obstacles.is_none()
        {
            return Ok(Branches::from_tables(&rows));
        }
        self.branches_by_any_means(&rows)
    }

    fn branches_by_any_means(&self, rows: &[Point]) -> Result<Branches, GeometryError> {
        match self.without_a_map(rows)? {
            Some(tree) if self.needs_no_more(&tree) => Ok(tree),
            start => Ok(Job::new(self, rows)?.solve(start)?.branches()),
        }
    }

    /// The [branches](Solver::branches) of many nets, on the threads of the current rayon pool. A time limit
    /// is for each net, and includes any time that its thread gives to others meanwhile.
    pub fn branches_of_all<'n, Net, Via>(
        &self,
        nets: &'n [Net],
    ) -> Vec<Result<Branches, GeometryError>>
    where
        Net: Sync,
        &'n Net: IntoIterator<Item: IntoPoint<Via>>,
    {
        nets.par_iter().map(|pins| self.branches(pins)).collect()
    }

    #[inline]
    fn check(&self, rows: &[Point]) -> Result<(), GeometryError> {
        if self.stretch.is_some_and(|factor| !(1.0..=f64::MAX).contains(&factor)) {
            return Err(GeometryError::BadStretch);
        }
        check_points(rows)
    }

    /// A tree in the free plane, by the methods that need no map.
    #[inline]
    fn without_a_map(&self, rows: &[Point]) -> Result<Option<Branches>, GeometryError> {
        Ok(match rows.len() {
            ..=tables::MOST_PINS if !self.shuns_tables => Some(Branches::from_tables(rows)),
            _ if self.fast && !self.exact => Some(fast::solve(rows)?),
            _ => None,
        })
    }

    fn needs_no_more(&self, tree: &Branches) -> bool {
        self.obstacles.is_none()
            && (tree.is_optimal() || !self.close_bound)
            && self.stretch.is_none_or(|factor| shallow::is_shallow(tree, factor))
    }
}

impl fmt::Debug for Solver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("exact", &self.exact)
            .field("time_limit", &self.time_limit)
            .finish_non_exhaustive()
    }
}
