//! Rectilinear Steiner trees.

use std::time::Duration;

use numpy::IntoPyArray;
use panework::geometry::GeometryError;
use panework::steiner::{Obstacles, Solver};
use pyo3::prelude::*;

use crate::arrays::{self, Chains, Coordinates, List, Table, table};
use crate::work::{at_once, bad_input, interruptibly};

/// The tables answer for so many pins sooner than a thread wakes.
const FEW_PINS: usize = 9;

/// The branches, the path lengths, the length, and the lower bound.
type Tree<'py> = (Table<'py, f64>, List<'py, f64>, f64, f64);

fn with_row(cause: GeometryError) -> PyErr {
    match cause {
        GeometryError::InObstacle { index, .. } | GeometryError::WalledIn { index, .. } => {
            bad_input(format!("pins, row {index}: {cause}"))
        }
        _ => bad_input(cause),
    }
}

#[pyfunction]
pub fn steiner<'py>(
    py: Python<'py>,
    pins: Coordinates<'py>,
    effort: &str,
    stretch: Option<f64>,
    obstacles: Option<Chains<'py>>,
    time_limit: Option<f64>,
) -> PyResult<Tree<'py>> {
    let pins = arrays::points("pins", &pins)?;
    let shapes = obstacles.map(|chains| chains.shapes()).transpose()?;
    let limit = time_limit.map(Duration::try_from_secs_f64).transpose();
    let limit =
        limit.map_err(|_| bad_input("time_limit must be a number of seconds, and not negative"))?;
    let mut solver = Solver::new().with_exact(effort == "exact").with_fast(effort == "fast");
    solver = limit.into_iter().fold(solver, Solver::with_time_limit);
    solver = stretch.into_iter().fold(solver, Solver::with_stretch);

    let tree = if pins.len() <= FEW_PINS && shapes.is_none() && stretch.is_none() {
        at_once(|| solver.branches(&pins).map_err(with_row))?
    } else {
        interruptibly(py, move |abandoned| {
            let obstacles = shapes.as_deref().map(Obstacles::new).transpose();
            let obstacles = obstacles.map_err(|cause| bad_input(format!("obstacles: {cause}")))?;
            let solver = obstacles.iter().fold(solver, Solver::with_obstacles);
            solver.with_cancel_flag(&abandoned.0).branches(&pins).map_err(with_row)
        })?
    };
    let nodes = tree.nodes().iter().map(|it| [it.point().x, it.point().y, it.parent() as f64]);
    Ok((
        table(py, nodes.collect())?,
        tree.path_lengths().into_pyarray(py),
        tree.length(),
        tree.lower_bound(),
    ))
}
