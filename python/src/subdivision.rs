//! The editable subdivision, with ids as plain numbers.

use std::collections::HashMap;

use numpy::IntoPyArray;
use panework::geometry::GeometryError;
use panework::subdivision::{Edit, Location, Subdivision};
use panework::topology::{EdgeId, VertexId};
use pyo3::prelude::*;

use crate::arrays::{self, Coordinates, List, Polygons, Ragged, Table, table};
use crate::work::{bad_input, to_the_end};

#[pyclass]
pub struct Plane {
    plane: Subdivision,
    /// All that were ever made, by their numbers. An id cannot be made from its number.
    vertices: HashMap<usize, VertexId>,
    edges: HashMap<usize, EdgeId>,
    undone: Vec<Edit>,
}

impl Plane {
    fn vertex(&self, number: usize) -> PyResult<VertexId> {
        self.vertices
            .get(&number)
            .copied()
            .ok_or_else(|| bad_input(format!("there is no vertex {number}")))
    }

    fn edge(&self, number: usize) -> PyResult<EdgeId> {
        self.edges
            .get(&number)
            .copied()
            .ok_or_else(|| bad_input(format!("there is no edge {number}")))
    }

    fn edit<T: Send>(
        &mut self,
        py: Python<'_>,
        edit: impl FnOnce(&mut Subdivision) -> Result<T, GeometryError> + Send,
    ) -> PyResult<T> {
        let result = to_the_end(py, || edit(&mut self.plane).map_err(bad_input))?;
        let changes = self.plane.changes();
        self.vertices.extend(changes.vertices().made().iter().map(|&id| (id.index(), id)));
        self.edges.extend(changes.edges().made().iter().map(|&id| (id.index(), id)));
        self.undone.clear();
        Ok(result)
    }
}

#[pymethods]
impl Plane {
    #[new]
    fn new() -> Self {
        let mut plane = Subdivision::new();
        // That starts the journal.
        _ = plane.checkpoint();
        Self { plane, vertices: HashMap::new(), edges: HashMap::new(), undone: Vec::new() }
    }

    fn add_vertex(&mut self, py: Python<'_>, point: [f64; 2]) -> PyResult<usize> {
        Ok(self.edit(py, |plane| plane.add_vertex(point))?.index())
    }

    fn remove_vertex(&mut self, py: Python<'_>, vertex: usize) -> PyResult<()> {
        let vertex = self.vertex(vertex)?;
        self.edit(py, |plane| plane.remove_vertex(vertex).map(drop))
    }

    fn move_vertex(&mut self, py: Python<'_>, vertex: usize, point: [f64; 2]) -> PyResult<()> {
        let vertex = self.vertex(vertex)?;
        self.edit(py, |plane| plane.move_vertex(vertex, point))
    }

    fn insert_edge(&mut self, py: Python<'_>, start: usize, end: usize) -> PyResult<usize> {
        let (start, end) = (self.vertex(start)?, self.vertex(end)?);
        Ok(self.edit(py, |plane| plane.insert_edge(start, end))?.index())
    }

    fn delete_edge(&mut self, py: Python<'_>, edge: usize) -> PyResult<()> {
        let edge = self.edge(edge)?;
        self.edit(py, |plane| plane.delete_edge(edge))
    }

    fn split_edge(&mut self, py: Python<'_>, edge: usize, point: [f64; 2]) -> PyResult<usize> {
        let edge = self.edge(edge)?;
        Ok(self.edit(py, |plane| plane.split_edge(edge, point))?.index())
    }

    fn contract_edge(&mut self, py: Python<'_>, edge: usize, kept: usize) -> PyResult<()> {
        let (edge, kept) = (self.edge(edge)?, self.vertex(kept)?);
        self.edit(py, |plane| plane.contract_edge(edge, kept))
    }

    fn flip_edge(&mut self, py: Python<'_>, edge: usize) -> PyResult<()> {
        let edge = self.edge(edge)?;
        self.edit(py, |plane| plane.flip_edge(edge))
    }

    fn draw_chain<'py>(
        &mut self,
        py: Python<'py>,
        points: Coordinates<'py>,
    ) -> PyResult<List<'py, i64>> {
        let points = arrays::points("points", &points)?;
        let vertices = self.edit(py, |plane| plane.draw_chain(points))?;
        Ok(Vec::from_iter(vertices.iter().map(|id| id.index() as i64)).into_pyarray(py))
    }

    fn undo(&mut self, py: Python<'_>) -> PyResult<bool> {
        let edit = to_the_end(py, || Ok(self.plane.undo()))?;
        let is_undone = edit.is_some();
        self.undone.extend(edit);
        Ok(is_undone)
    }

    fn redo(&mut self, py: Python<'_>) -> PyResult<bool> {
        let Some(edit) = self.undone.pop() else { return Ok(false) };
        to_the_end(py, || self.plane.replay(&[edit]).map_err(bad_input))?;
        Ok(true)
    }

    fn locate(&self, py: Python<'_>, point: [f64; 2]) -> PyResult<(&'static str, i64)> {
        Ok(match to_the_end(py, || self.plane.locate(point).map_err(bad_input))? {
            Location::Vertex(id) => ("vertex", id.index() as i64),
            Location::Edge(id) => ("edge", id.index() as i64),
            Location::Window(id) if Some(id) != self.plane.outer_window() => {
                ("window", id.index() as i64)
            }
            _ => ("outside", -1),
        })
    }

    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<(List<'py, i64>, Table<'py, f64>)> {
        let (ids, points): (Vec<_>, _) = self
            .plane
            .vertices()
            .map(|it| (it.id().index() as i64, [it.point().x, it.point().y]))
            .unzip();
        Ok((ids.into_pyarray(py), table(py, points)?))
    }

    fn edges<'py>(&self, py: Python<'py>) -> PyResult<(List<'py, i64>, Table<'py, i64>)> {
        let edges = self.plane.edges();
        let (ids, ends): (Vec<_>, _) = edges
            .map(|it| (it.id().index() as i64, it.ends().map(|end| end.id().index() as i64)))
            .unzip();
        Ok((ids.into_pyarray(py), table(py, ends)?))
    }

    fn windows<'py>(&self, py: Python<'py>) -> PyResult<(List<'py, i64>, Ragged<'py>)> {
        let (ids, polygons) = to_the_end(py, || {
            let (mut ids, mut polygons) = (Vec::new(), Polygons::new());
            for window in self.plane.bounded_windows() {
                ids.push(window.index() as i64);
                polygons.add_row(self.plane.polygon(window));
            }
            Ok((ids, polygons))
        })?;
        Ok((ids.into_pyarray(py), polygons.into_arrays(py)?))
    }
}
