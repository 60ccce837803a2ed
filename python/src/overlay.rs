//! Overlays and dissolves of whole layers.

use numpy::{IntoPyArray, PyReadonlyArray1};
use panework::geometry::GeometryError;
use panework::overlay::{Keep, Overlay, Progress, Regions};
use pyo3::prelude::*;

use crate::arrays::{Chains, List, Polygons, Ragged, Table, table};
use crate::work::{bad_input, interruptibly};

/// The polygons of some regions, and their keys.
fn run<K: Clone + Send + 'static>(
    py: Python<'_>,
    snap: f64,
    work: impl FnOnce(Overlay<'_>) -> Result<Regions<K>, GeometryError> + Send + 'static,
) -> PyResult<(Ragged<'_>, Vec<K>)> {
    let (polygons, keys) = interruptibly(py, move |abandoned| {
        let watch = |_: Progress| abandoned.unwind_if_so();
        let overlay = Overlay::new().with_progress(&watch).with_snap(snap);
        let (regions, mut polygons) = (overlay.and_then(work).map_err(bad_input)?, Polygons::new());
        for region in regions.iter() {
            polygons.add_row(region.polygons());
        }
        Ok((polygons, regions.iter().map(|region| region.key().clone()).collect()))
    })?;
    Ok((polygons.into_arrays(py)?, keys))
}

#[pyfunction]
pub fn combine<'py>(
    py: Python<'py>,
    first: Chains<'py>,
    second: Chains<'py>,
    keep: &str,
    snap: f64,
) -> PyResult<(Ragged<'py>, Table<'py, i64>)> {
    let (first, second) = (first.shapes()?, second.shapes()?);
    let keep = match keep {
        "union" => Keep::Union,
        "difference" => Keep::Difference,
        "xor" => Keep::Xor,
        _ => Keep::Intersection,
    };
    let (polygons, keys) = run(py, snap, move |overlay| overlay.combine(&first, &second, keep))?;
    let rows = keys.into_iter().map(|pair| pair.map(|row| row.map_or(-1, |row| row as i64)));
    Ok((polygons, table(py, rows.collect())?))
}

#[pyfunction]
pub fn dissolve<'py>(
    py: Python<'py>,
    geometries: Chains<'py>,
    groups: PyReadonlyArray1<'py, i64>,
    snap: f64,
) -> PyResult<(Ragged<'py>, List<'py, i64>)> {
    let (shapes, groups) = (geometries.shapes()?, groups.as_slice()?.to_vec());
    let (polygons, keys) =
        run(py, snap, move |overlay| overlay.dissolve(&shapes, |row| groups[row]))?;
    Ok((polygons, keys.into_pyarray(py)))
}
