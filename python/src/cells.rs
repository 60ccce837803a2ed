//! Voronoi cells, in every space and metric.

use numpy::{IntoPyArray, PyReadonlyArray1};
use panework::delaunay::{Delaunay, Periodic, Rectilinear, Regular, Spherical};
use panework::geometry::{
    Bounds, GeometryError, Metric, Point, Polygon, Shape, Wrap, check_weight,
};
use panework::topology::Attribute;
use panework::voronoi::{Cell, Cells, Region, Voronoi};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::arrays::{self, Chains, Coordinates, List, Polygons, Ragged};
use crate::work::{bad_input, interruptibly};

enum Diagram {
    Plain,
    Weighted(Vec<f64>),
    Rectilinear(Metric),
    Spherical,
    Periodic(Wrap),
}

#[derive(FromPyObject)]
pub enum Clip<'py> {
    Polygons(Chains<'py>),
    Box([f64; 4]),
}

enum Outline {
    Polygons(Vec<Shape>),
    Box(Bounds),
}

impl Diagram {
    fn named(name: &str, weights: Option<PyReadonlyArray1<'_, f64>>) -> PyResult<Self> {
        if let Some(weights) = weights {
            for (row, &weight) in weights.as_slice()?.iter().enumerate() {
                check_weight(weight)
                    .map_err(|cause| bad_input(format!("weights, row {row}: {cause}")))?;
            }
            return Ok(Self::Weighted(weights.as_slice()?.to_vec()));
        }
        Ok(match name {
            "l1" => Self::Rectilinear(Metric::L1),
            "linf" => Self::Rectilinear(Metric::LInfinity),
            "sphere" => Self::Spherical,
            "xy" => Self::Periodic(Wrap::Both),
            "x" => Self::Periodic(Wrap::X),
            "y" => Self::Periodic(Wrap::Y),
            _ => Self::Plain,
        })
    }

    fn cells(self, points: Vec<Point>, outline: Outline) -> Result<Cells, GeometryError> {
        let region = || match &outline {
            Outline::Polygons(shapes) => Region::new(shapes),
            Outline::Box(bounds) => Region::of_box(*bounds),
        };
        match (self, &outline) {
            (Self::Periodic(wrap), Outline::Box(bounds)) => {
                Periodic::new(points, *bounds, wrap)?.cells()
            }
            (Self::Spherical, _) => Spherical::new(points)?.clip_to(&region()?),
            (Self::Rectilinear(metric), _) => Rectilinear::new(points, metric)?.clip_to(&region()?),
            (Self::Weighted(weights), _) => {
                Voronoi::power(&Regular::new(points.into_iter().zip(weights))?).clip_to(&region()?)
            }
            _ => Voronoi::new(&Delaunay::new(points)?).clip_to(&region()?),
        }
    }
}

#[pyfunction]
pub fn cells<'py>(
    py: Python<'py>,
    points: Coordinates<'py>,
    clip: Option<Clip<'py>>,
    diagram: &str,
    weights: Option<PyReadonlyArray1<'py, f64>>,
) -> PyResult<(Ragged<'py>, List<'py, i64>)> {
    let (points, diagram) = (arrays::points("points", &points)?, Diagram::named(diagram, weights)?);
    let outline = match clip {
        Some(Clip::Polygons(chains)) => Outline::Polygons(chains.shapes()?),
        Some(Clip::Box([x0, y0, x1, y1])) => {
            let bounds = Bounds::new([x0, y0], [x1, y1]);
            Outline::Box(bounds.map_err(|cause| bad_input(format!("clip: {cause}")))?)
        }
        None => Outline::Box(Bounds::around(&points)),
    };
    let (polygons, rows) = interruptibly(py, move |_| {
        Ok(listed(&diagram.cells(points, outline).map_err(bad_input)?))
    })?;
    Ok((polygons.into_arrays(py)?, rows.into_pyarray(py)))
}

/// Enough cells to be worth a task.
const CELLS_PER_TASK: usize = 4096;

/// The cells in the order in which they lie in memory, which is several times as quick to walk as that of
/// the input; and the row of each point among them. The last row is empty, for points that are hidden.
fn listed(cells: &Cells) -> (Polygons, Vec<i64>) {
    let all = Vec::from_iter(cells.all());
    let of_some = |some: &[Cell<'_>]| {
        let mut polygons = Polygons::new();
        for cell in some {
            polygons.add_row(cell.polygons());
        }
        polygons
    };
    let mut polygons = Polygons::new();
    for part in all.par_chunks(CELLS_PER_TASK).map(of_some).collect::<Vec<_>>() {
        polygons.append(part);
    }
    polygons.add_row(None::<Polygon>);
    let mut rows = Attribute::new(all.len() as i64);
    for (row, cell) in (0..).zip(&all) {
        rows[cell.site()] = row;
    }
    (polygons, cells.iter().map(|cell| rows[cell.site()]).collect())
}
