//! Planarity, with its certificates.

use numpy::{IntoPyArray, PyReadonlyArray2};
use panework::planarity::{Embedding, Graph, GraphError};
use pyo3::prelude::*;

use crate::arrays::{List, Table, table};
use crate::work::{bad_input, interruptibly};

/// Lists of numbers, one after another.
struct Lists {
    items: Vec<i64>,
    starts: Vec<i64>,
}

impl Lists {
    fn of(lists: impl IntoIterator<Item: IntoIterator<Item = usize>>) -> Self {
        let mut this = Self { items: Vec::new(), starts: vec![0] };
        for list in lists {
            this.items.extend(list.into_iter().map(|item| item as i64));
            this.starts.push(this.items.len() as i64);
        }
        this
    }
}

/// The neighbours of each vertex, the vertices of each boundary walk, and the walks of each face.
fn describe(embedding: &Embedding, vertices: usize) -> [Lists; 3] {
    let (faces, mut walks) = (embedding.faces(), 0..);
    [
        Lists::of((0..vertices).map(|vertex| embedding.rotation(vertex))),
        Lists::of(faces.iter().flatten().map(|walk| walk.iter().copied())),
        Lists::of(faces.iter().map(|face| Vec::from_iter(walks.by_ref().take(face.len())))),
    ]
}

/// The items and the starts of the lists that [`describe`] an embedding, if there is one; and the edges of a witness.
type Findings<'py> = (Vec<(List<'py, i64>, List<'py, i64>)>, Table<'py, i64>);

#[pyfunction]
pub fn planarity<'py>(
    py: Python<'py>,
    vertices: usize,
    edges: PyReadonlyArray2<'py, i64>,
) -> PyResult<Findings<'py>> {
    let edges =
        edges.as_slice()?.as_chunks::<2>().0.iter().map(|ends| ends.map(|end| end as usize));
    let graph = Graph::new(vertices, edges).map_err(bad_input)?;
    let examine = move || match graph.embed()? {
        Some(embedding) => Ok((describe(&embedding, vertices).into(), None)),
        None => Ok::<_, GraphError>((Vec::new(), graph.witness()?)),
    };
    let (lists, witness) = interruptibly(py, move |_| examine().map_err(bad_input))?;
    let lists = lists.into_iter().map(|it| (it.items.into_pyarray(py), it.starts.into_pyarray(py)));
    let witness = witness.iter().flat_map(|it| it.edges()).map(|ends| ends.map(|end| end as i64));
    Ok((lists.collect(), table(py, witness.collect())?))
}
