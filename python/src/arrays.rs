//! Points and shapes, from and to arrays.

use numpy::{
    Element, IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2,
};
use panework::geometry::{Point, Polygon, Shape, check_point};
use pyo3::prelude::*;

use crate::work::bad_input;

pub type List<'py, T> = Bound<'py, PyArray1<T>>;
pub type Table<'py, T> = Bound<'py, PyArray2<T>>;
pub type Coordinates<'py> = PyReadonlyArray2<'py, f64>;

pub fn table<T: Element, const N: usize>(
    py: Python<'_>,
    rows: Vec<[T; N]>,
) -> PyResult<Table<'_, T>> {
    let count = rows.len();
    rows.into_flattened().into_pyarray(py).reshape([count, N])
}

/// A copy, since Python may change the array once the GIL is released.
pub fn unchecked_points(array: &Coordinates<'_>) -> PyResult<Vec<Point>> {
    Ok(array.as_slice()?.as_chunks::<2>().0.iter().map(|&pair| pair.into()).collect())
}

pub fn check_row(name: &str, row: usize, point: Point) -> PyResult<()> {
    check_point(point).map_err(|cause| {
        if point.iter().all(|c| c.is_finite()) {
            bad_input(format!("{name}, row {row}: {cause}"))
        } else {
            bad_input(format!("{name}, row {row}: ({}, {}) is not finite", point.x, point.y))
        }
    })
}

/// `name` is that of the argument.
pub fn points(name: &str, array: &Coordinates<'_>) -> PyResult<Vec<Point>> {
    let points = unchecked_points(array)?;
    for (row, &point) in points.iter().enumerate() {
        check_row(name, row, point)?;
    }
    Ok(points)
}

/// Geometries as `_shapes.flatten` makes them: chains of coordinates, each of some kind and from some row.
#[derive(FromPyObject)]
pub struct Chains<'py> {
    name: String,
    rows: usize,
    coordinates: Coordinates<'py>,
    lengths: PyReadonlyArray1<'py, i64>,
    kinds: PyReadonlyArray1<'py, i64>,
    owners: PyReadonlyArray1<'py, i64>,
}

const POINT: i64 = 0;
const LINE: i64 = 1;
/// It follows the outline of its polygon, or another hole.
const HOLE: i64 = 3;

impl Chains<'_> {
    /// One for each row.
    pub fn shapes(&self) -> PyResult<Vec<Shape>> {
        let mut points = unchecked_points(&self.coordinates)?.into_iter();
        let mut chains = Vec::new();
        let described = self.lengths.as_slice()?.iter().zip(self.kinds.as_slice()?);
        for ((&length, &kind), &owner) in described.zip(self.owners.as_slice()?) {
            let chain = Vec::from_iter(points.by_ref().take(length as usize));
            for &point in &chain {
                check_row(&self.name, owner as usize, point)?;
            }
            chains.push((kind, owner as usize, chain));
        }
        let (mut shapes, mut chains) =
            (vec![Shape::default(); self.rows], chains.into_iter().peekable());
        while let Some((kind, owner, chain)) = chains.next() {
            let shape = shapes.get_mut(owner).ok_or_else(|| bad_input("a chain has no row"))?;
            match kind {
                POINT => shape.extend(chain.into_iter().map(Shape::point)),
                LINE => shape.extend([Shape::line(chain)]),
                _ => {
                    let holes = std::iter::from_fn(|| chains.next_if(|next| next.0 == HOLE));
                    shape.extend([Polygon::new(chain, holes.map(|hole| hole.2).collect()).into()]);
                }
            }
        }
        Ok(shapes)
    }
}

/// Rows of polygons, as shapely's ragged arrays have them: each list has where its items start in the one before.
pub struct Polygons {
    coordinates: Vec<[f64; 2]>,
    rings: Vec<i64>,
    polygons: Vec<i64>,
    rows: Vec<i64>,
}

pub type Ragged<'py> = (Table<'py, f64>, List<'py, i64>, List<'py, i64>, List<'py, i64>);

impl Polygons {
    pub fn new() -> Self {
        Self { coordinates: Vec::new(), rings: vec![0], polygons: vec![0], rows: vec![0] }
    }

    pub fn add_row<P: std::borrow::Borrow<Polygon>>(
        &mut self,
        polygons: impl IntoIterator<Item = P>,
    ) {
        for polygon in polygons {
            for ring in polygon.borrow().rings() {
                self.coordinates.extend(ring.iter().chain(ring.first()).map(|it| [it.x, it.y]));
                self.rings.push(self.coordinates.len() as i64);
            }
            self.polygons.push(self.rings.len() as i64 - 1);
        }
        self.rows.push(self.polygons.len() as i64 - 1);
    }

    pub fn append(&mut self, other: Self) {
        let shifts = [self.coordinates.len(), self.rings.len() - 1, self.polygons.len() - 1];
        let own = [&mut self.rings, &mut self.polygons, &mut self.rows];
        for ((own, added), shift) in
            own.into_iter().zip([other.rings, other.polygons, other.rows]).zip(shifts)
        {
            own.extend(added[1..].iter().map(|start| start + shift as i64));
        }
        self.coordinates.extend(other.coordinates);
    }

    pub fn into_arrays(self, py: Python<'_>) -> PyResult<Ragged<'_>> {
        let [rings, polygons, rows] =
            [self.rings, self.polygons, self.rows].map(|it| it.into_pyarray(py));
        Ok((table(py, self.coordinates)?, rings, polygons, rows))
    }
}
