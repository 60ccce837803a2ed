//! A live triangulation, in terms of rows and simplices as scipy has them.

use std::sync::{Arc, OnceLock};

use numpy::IntoPyArray;
use panework::delaunay::Delaunay;
use panework::geometry::{Point, check_point};
use panework::subdivision::Location;
use panework::topology::{Attribute, HalfEdge, VertexId, WindowId};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::arrays::{self, Coordinates, List, Table, table};
use crate::work::{bad_input, interruptibly, to_the_end};

/// No simplex, or no row.
const NONE: i32 = -1;

#[derive(Clone)]
struct State {
    delaunay: Delaunay,
    /// By row. A row that repeats another, or was removed, has none.
    vertices: Vec<Option<VertexId>>,
    rows: Attribute<VertexId, i32>,
    /// Made when it is first asked for after an edit.
    numbering: OnceLock<Numbering>,
}

#[derive(Clone)]
struct Numbering {
    triangles: Vec<WindowId>,
    numbers: Attribute<WindowId, i32>,
}

impl State {
    fn add_row(&mut self, vertex: VertexId) {
        let is_new = self.rows[vertex] == NONE;
        if is_new {
            self.rows[vertex] = self.vertices.len() as i32;
        }
        self.vertices.push(is_new.then_some(vertex));
    }

    fn vertex_of(&self, row: usize) -> PyResult<VertexId> {
        let known =
            self.vertices.get(row).ok_or_else(|| bad_input(format!("there is no row {row}")))?;
        known.ok_or_else(|| {
            bad_input(format!("row {row} is no vertex: it repeats another, or was removed"))
        })
    }

    fn numbering(&self) -> &Numbering {
        self.numbering.get_or_init(|| {
            let triangles = Vec::from_iter(self.delaunay.subdivision().bounded_windows());
            let mut numbers = Attribute::new(NONE);
            for (number, &window) in (0..).zip(&triangles) {
                numbers[window] = number;
            }
            Numbering { triangles, numbers }
        })
    }

    /// Something of each side of each triangle. The sides start at the corners, counter-clockwise, and each
    /// runs to the corner before its own.
    fn by_side(
        &self,
        value: impl Fn([HalfEdge<'_>; 3]) -> [i32; 3] + Sync,
    ) -> PyResult<Vec<[i32; 3]>> {
        let triangles = &self.numbering().triangles;
        let mut values = vec![[0; 3]; triangles.len()];
        values.par_iter_mut().zip(triangles).try_for_each(|(own, &window)| {
            let side = self.delaunay.map().window_half_edge(window).map_err(bad_input)?;
            *own = value([side, side.pprev(), side.pprev().pprev()]);
            PyResult::Ok(())
        })?;
        Ok(values)
    }

    /// A point on an edge or a vertex is in any triangle there.
    fn simplex_at(&self, point: Point, numbers: &Attribute<WindowId, i32>) -> i32 {
        let plane = self.delaunay.subdivision();
        let found = match self.delaunay.locate(point) {
            Ok(Location::Window(window)) => Some(numbers[window]),
            Ok(Location::Edge(edge)) => plane
                .edge(edge)
                .into_iter()
                .flat_map(|it| it.windows())
                .map(|it| numbers[it.id()])
                .max(),
            Ok(Location::Vertex(vertex)) => {
                let around = plane.vertex(vertex).into_iter().flat_map(|it| it.windows());
                around.map(|it| numbers[it.id()]).find(|&number| number != NONE)
            }
            _ => None,
        };
        found.unwrap_or(NONE)
    }
}

/// A call that was interrupted may still be reading the state; an edit then takes a copy.
#[pyclass]
pub struct Triangulation(Arc<State>);

impl Triangulation {
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&State) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let state = self.0.clone();
        interruptibly(py, move |_| question(&state))
    }

    fn edit<T: Send>(
        &mut self,
        py: Python<'_>,
        edit: impl FnOnce(&mut State) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        to_the_end(py, || {
            let state = Arc::make_mut(&mut self.0);
            state.numbering.take();
            edit(state)
        })
    }
}

#[pymethods]
impl Triangulation {
    #[new]
    fn new(py: Python<'_>, points: Coordinates<'_>) -> PyResult<Self> {
        let points = arrays::points("points", &points)?;
        interruptibly(py, move |_| {
            let (vertices, rows) = (Vec::with_capacity(points.len()), Attribute::new(NONE));
            let delaunay = Delaunay::new(points).map_err(bad_input)?;
            let mut state = State { delaunay, vertices, rows, numbering: OnceLock::new() };
            for row in 0..state.delaunay.input_vertices().len() {
                state.add_row(state.delaunay.input_vertices()[row]);
            }
            Ok(Self(Arc::new(state)))
        })
    }

    fn simplices<'py>(&self, py: Python<'py>) -> PyResult<Table<'py, i32>> {
        table(
            py,
            self.ask(py, |state| state.by_side(|sides| sides.map(|h| state.rows[h.vertex()])))?,
        )
    }

    fn neighbours<'py>(&self, py: Python<'py>) -> PyResult<Table<'py, i32>> {
        let opposites = |state: &State| {
            let numbers = &state.numbering().numbers;
            state.by_side(|[a, b, c]| [c, a, b].map(|h| numbers[h.mnext().window()]))
        };
        table(py, self.ask(py, opposites)?)
    }

    fn hull<'py>(&self, py: Python<'py>) -> PyResult<List<'py, i32>> {
        let rows =
            |state: &State| Ok(Vec::from_iter(state.delaunay.hull().map(|it| state.rows[it])));
        Ok(self.ask(py, rows)?.into_pyarray(py))
    }

    /// Where the neighbours of each row start, and all of them.
    fn adjacency<'py>(&self, py: Python<'py>) -> PyResult<(List<'py, i32>, List<'py, i32>)> {
        let (starts, neighbours) = self.ask(py, |state| {
            let (mut starts, mut neighbours) = (vec![0], Vec::new());
            for vertex in &state.vertices {
                if let Some(Ok(vertex)) = vertex.map(|it| state.delaunay.vertex(it)) {
                    neighbours.extend(vertex.neighbours().map(|other| state.rows[other.id()]));
                }
                starts.push(neighbours.len() as i32);
            }
            Ok((starts, neighbours))
        })?;
        Ok((starts.into_pyarray(py), neighbours.into_pyarray(py)))
    }

    fn find<'py>(&self, py: Python<'py>, points: Coordinates<'py>) -> PyResult<List<'py, i32>> {
        let points = arrays::unchecked_points(&points)?;
        let found = self.ask(py, move |state| {
            let numbers = &state.numbering().numbers;
            // What is too small to be a coordinate is all but 0.
            let tamed = |point: &Point| {
                point.map(|c| if c.abs() < panework::geometry::MIN_COORDINATE { 0.0 } else { c })
            };
            // The first search builds a tree, for which no thread of the pool must wait.
            _ = state.delaunay.locate([0.0; 2]);
            Ok(points
                .par_iter()
                .map(|point| state.simplex_at(tamed(point), numbers))
                .collect::<Vec<_>>())
        })?;
        Ok(found.into_pyarray(py))
    }

    /// Each gets a row, even if it is there already.
    fn add(&mut self, py: Python<'_>, points: Coordinates<'_>) -> PyResult<()> {
        let points = arrays::points("points", &points)?;
        self.edit(py, |state| {
            for point in points {
                let vertex = state.delaunay.insert(point).map_err(bad_input)?;
                state.add_row(vertex);
            }
            Ok(())
        })
    }

    fn insert(&mut self, py: Python<'_>, point: [f64; 2]) -> PyResult<i32> {
        self.edit(py, |state| {
            let vertex = state.delaunay.insert(point).map_err(bad_input)?;
            if state.rows[vertex] == NONE {
                state.add_row(vertex);
            }
            Ok(state.rows[vertex])
        })
    }

    fn remove(&mut self, py: Python<'_>, row: usize) -> PyResult<()> {
        self.edit(py, |state| {
            state.delaunay.remove(state.vertex_of(row)?).map_err(bad_input)?;
            state.vertices[row] = None;
            Ok(())
        })
    }

    fn move_to(&mut self, py: Python<'_>, row: usize, point: [f64; 2]) -> PyResult<()> {
        self.edit(py, |state| {
            let vertex = state.vertex_of(row)?;
            let moved =
                check_point(point.into()).and_then(|()| state.delaunay.move_vertex(vertex, point));
            moved.map_err(|cause| bad_input(format!("row {row} cannot move there: {cause}")))
        })
    }
}
