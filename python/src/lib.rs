//! The native part of the Python package. It takes and gives plain arrays; `panework/*.py` has what users call.

mod arrays;
mod cells;
mod delaunay;
mod graphs;
mod meshes;
mod overlay;
mod steiner;
mod subdivision;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        cells::cells,
        delaunay::Triangulation,
        graphs::planarity,
        meshes::{contours, interpolate, mesh},
        overlay::{combine, dissolve},
        steiner::steiner,
        subdivision::Plane,
    };
}
