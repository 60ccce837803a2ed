//! Quality meshes, and what is read off a terrain.

use numpy::{IntoPyArray, PyReadonlyArray1};
use panework::delaunay::{AreaLimits, Constrained, Quality};
use panework::geometry::{GeometryError, Point};
use panework::terrain::{Method, Terrain};
use panework::topology::Attribute;
use pyo3::prelude::*;

use crate::arrays::{self, Chains, Coordinates, List, Table, table};
use crate::work::{bad_input, interruptibly};

/// The points, the triangles, the first row that covers each, and whether the limits are met.
type Mesh<'py> = (Table<'py, f64>, Table<'py, i32>, List<'py, i64>, bool);

#[pyfunction]
pub fn mesh<'py>(
    py: Python<'py>,
    geometries: Chains<'py>,
    min_angle: f64,
    max_area: Option<f64>,
    is_inside: bool,
) -> PyResult<Mesh<'py>> {
    let shapes = geometries.shapes()?;
    let mut quality = Quality::default().with_min_angle(min_angle).map_err(bad_input)?;
    if let Some(area) = max_area {
        quality = quality.with_max_area(area).map_err(bad_input)?;
    }
    let (points, triangles, owners, is_complete) = interruptibly(py, move |abandoned| {
        let mut mesh = Constrained::new(&shapes).map_err(bad_input)?;
        if is_inside {
            mesh.keep_polygons();
        }
        // It limits nothing, but is asked for every triangle.
        let watch = |_: Point| {
            abandoned.unwind_if_so();
            0.0
        };
        let mut is_complete = true;
        if min_angle > 0.0 || max_area.is_some() {
            let refinement = mesh.refine_within(quality, &AreaLimits::new().with_function(&watch));
            is_complete = refinement.map_err(bad_input)?.is_complete();
        }
        let (plane, mut numbers, mut points) = (mesh.subdivision(), Attribute::new(-1), Vec::new());
        let (mut triangles, mut owners) = (Vec::new(), Vec::new());
        for window in plane.bounded_windows().filter(|&window| mesh.is_kept(window)) {
            let side = plane.map().window_half_edge(window).map_err(bad_input)?;
            let mut corners = [0; 3];
            for (corner, h) in corners.iter_mut().zip([side, side.pprev(), side.pnext()]) {
                if numbers[h.vertex()] < 0 {
                    numbers[h.vertex()] = points.len() as i32;
                    points.push(plane.start(h).into());
                }
                *corner = numbers[h.vertex()];
            }
            triangles.push(corners);
            owners.push(mesh.covering(window).next().map_or(-1, |shape| shape.index() as i64));
        }
        Ok((points, triangles, owners, is_complete))
    })?;
    Ok((table::<f64, 2>(py, points)?, table(py, triangles)?, owners.into_pyarray(py), is_complete))
}

/// What makes the terrain, once the GIL is released.
fn terrain(
    points: &Coordinates<'_>,
    heights: &PyReadonlyArray1<'_, f64>,
) -> PyResult<impl FnOnce() -> Result<Terrain, GeometryError> + use<>> {
    let (points, heights) = (arrays::points("points", points)?, heights.as_slice()?.to_vec());
    Ok(move || Terrain::new(points, &heights))
}

#[pyfunction]
pub fn interpolate<'py>(
    py: Python<'py>,
    points: Coordinates<'py>,
    heights: PyReadonlyArray1<'py, f64>,
    at: Coordinates<'py>,
    method: &str,
) -> PyResult<List<'py, f64>> {
    let (terrain, at) = (terrain(&points, &heights)?, arrays::unchecked_points(&at)?);
    let method = match method {
        "natural" => Method::Natural,
        "nearest" => Method::Nearest,
        _ => Method::Linear,
    };
    let found = interruptibly(py, move |abandoned| {
        let (terrain, mut found) = (terrain().map_err(bad_input)?, Vec::with_capacity(at.len()));
        // A million take a fraction of a second.
        for some in at.chunks(1 << 20) {
            abandoned.unwind_if_so();
            found
                .extend(terrain.heights(some, method).into_iter().map(|it| it.unwrap_or(f64::NAN)));
        }
        Ok(found)
    })?;
    Ok(found.into_pyarray(py))
}

/// The corners of all lines, where each line starts among them, and its level.
type Lines<'py> = (Table<'py, f64>, List<'py, i64>, List<'py, f64>);

#[pyfunction]
pub fn contours<'py>(
    py: Python<'py>,
    points: Coordinates<'py>,
    heights: PyReadonlyArray1<'py, f64>,
    mut levels: Vec<f64>,
    every: Option<f64>,
) -> PyResult<Lines<'py>> {
    let terrain = terrain(&points, &heights)?;
    let lines = interruptibly(py, move |_| {
        let terrain = terrain().map_err(bad_input)?;
        if let Some(step) = every {
            levels = terrain.levels_every(step).map_err(bad_input)?;
        }
        terrain.contours(&levels).map_err(bad_input)
    })?;
    let (mut corners, mut starts) = (Vec::new(), vec![0]);
    for line in &lines {
        corners.extend(line.points().iter().map(|it| [it.x, it.y]));
        starts.push(corners.len() as i64);
    }
    let levels = Vec::from_iter(lines.iter().map(|line| line.level()));
    Ok((table(py, corners)?, starts.into_pyarray(py), levels.into_pyarray(py)))
}
