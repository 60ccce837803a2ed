//! Kuratowski subgraphs.

use std::collections::BTreeMap;

use super::left_right::is_planar;

/// The proof that a graph is not planar: a subdivided K5 or K3,3 among its edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    edges: Vec<[usize; 2]>,
    branch_vertices: Vec<usize>,
}

impl Witness {
    /// The ends of its edges, path by path.
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.edges
    }

    /// The vertices where its paths meet: five for K5, and six for K3,3.
    pub fn branch_vertices(&self) -> &[usize] {
        &self.branch_vertices
    }

    /// The witness within a non-planar graph that consists of a few long paths. Each path is
    /// dropped in turn if the rest is still not planar.
    pub(super) fn within(mut edges: Vec<[u32; 2]>) -> Self {
        edges.iter_mut().for_each(|ends| ends.sort_unstable());
        edges.sort_unstable();
        edges.dedup();
        let mut around = neighbours(&edges);
        let branches: Vec<u32> =
            around.iter().filter(|entry| entry.1.len() != 2).map(|entry| *entry.0).collect();
        let mut paths = Vec::new();
        for &start in &branches {
            while around.get(&start).is_some_and(|others| !others.is_empty()) {
                let mut path = vec![start];
                while let here = path[path.len() - 1]
                    && (path.len() == 1 || branches.binary_search(&here).is_err())
                    && let Some(next) = around.get_mut(&here).and_then(Vec::pop)
                {
                    around.entry(next).or_default().retain(|&other| other != here);
                    path.push(next);
                }
                paths.push(path);
            }
        }
        let ends = |path: &Vec<u32>| {
            [path[0], path[path.len() - 1]].map(|end| branches.partition_point(|&b| b < end) as u32)
        };
        for place in (0..paths.len()).rev() {
            let path = paths.swap_remove(place);
            if is_planar(branches.len(), &paths.iter().map(ends).collect::<Vec<_>>()) {
                paths.push(path);
            }
        }
        let edges: Vec<[u32; 2]> =
            paths.iter().flat_map(|path| path.windows(2)).map(|pair| [pair[0], pair[1]]).collect();
        let branches = neighbours(&edges).into_iter().filter(|entry| entry.1.len() > 2);
        Self {
            branch_vertices: branches.map(|entry| entry.0 as usize).collect(),
            edges: edges.iter().map(|ends| ends.map(|end| end as usize)).collect(),
        }
    }
}

fn neighbours(edges: &[[u32; 2]]) -> BTreeMap<u32, Vec<u32>> {
    let mut around = BTreeMap::<_, Vec<_>>::new();
    edges
        .iter()
        .flat_map(|&[a, b]| [(a, b), (b, a)])
        .for_each(|(from, to)| around.entry(from).or_default().push(to));
    around
}
