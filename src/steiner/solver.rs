//! The way from pins to a tree, and its options.

use std::fmt;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::budget::{Budget, Watch};
use super::concatenate::Problem;
use super::full::FullTrees;
use super::net::{Net, total};
use super::{Tree, draw, pieces};
use crate::geometry::{GeometryError, IntoPoint, Point};

/// Above this many pins the exact solver starts from the default one's tree, so that it has a good
/// one to return if it is stopped. That costs a few percent of its time.
const WARM_START: usize = 400;

/// The default solver takes nets of up to this many pins whole, with about ten times the steps
/// that they usually need.
const SMALL_NET: usize = 120;
const SMALL_NET_STEPS: u64 = 10_000;

/// After its pieces, a net of up to this many pins gets a short try as a whole. Rows of pins fall
/// into small blocks, which that settles.
const MEDIUM_NET: usize = 5000;
const MEDIUM_NET_STEPS: u64 = 400;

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
    exact: bool,
    journal: bool,
    time_limit: Option<Duration>,
    cancel: Option<&'a AtomicBool>,
    progress: Option<&'a (dyn Fn(Progress) + Sync)>,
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
        self.solve_net(pins.into_iter().map(IntoPoint::into_point).collect())
    }

    fn solve_net(&self, pins: Vec<Point>) -> Result<Tree, GeometryError> {
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let (watch, net) = (Watch { deadline, cancel: self.cancel }, Net::new(pins)?);
        let (size, spanning_length) = (net.pins.len(), total(net.links.iter().copied()));
        // Hwang: no tree is shorter than two thirds of the spanning tree.
        let mut lower_bound = net.span.max(spanning_length * 2.0 / 3.0);
        let report = |length: f64, lower_bound: f64| {
            _ = self.progress.inspect(|report| report(Progress { length, lower_bound }))
        };

        let full = if size > 2 {
            FullTrees::generate(&net, self.exact, watch)
        } else {
            FullTrees::default()
        };
        let problem = Problem { size, links: &net.links, trees: &full.candidates };
        let mut chosen = Vec::new();
        if size > if self.exact { WARM_START } else { SMALL_NET } {
            chosen =
                pieces::solve(&net, &full.candidates, watch, |length| report(length, lower_bound));
        }
        let mut is_proved = false;
        if size > 2 && (self.exact || size <= MEDIUM_NET) {
            let steps = match size {
                _ if self.exact => Budget::UNLIMITED,
                ..=SMALL_NET => SMALL_NET_STEPS,
                _ => MEDIUM_NET_STEPS,
            };
            let valid =
                move |bound: f64| if full.complete { lower_bound.max(bound) } else { lower_bound };
            let solution =
                problem.solve(&chosen, &mut Budget::new(watch, steps), &mut |length, bound| {
                    report(length, valid(bound))
                });
            (chosen, lower_bound, is_proved) =
                (solution.trees, valid(solution.lower_bound), solution.is_proved && full.complete);
        }
        let tree = draw::tree(&net, &full, &chosen, self.journal)?;
        let is_optimal = is_proved || tree.length <= lower_bound + net.tolerance();
        let lower_bound = if is_optimal { tree.length } else { lower_bound };
        Ok(Tree { spanning_length, lower_bound, is_optimal, ..tree })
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
