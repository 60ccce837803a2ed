//! Kuratowski subgraphs.
//!
//! A failed test names the edges that it rests on. With their paths as single edges they make a far smaller graph, which
//! is tested again, and so on. Of the last few, each is dropped if the rest is still not planar.

mod smooth;
mod tighten;

use std::collections::HashMap;

use super::adjacency::Adjacency;
use super::{Embedder, GraphError, Insertion, left_right};
use smooth::Smoothed;

/// Up to this many paths, a test for each is quicker than further rounds.
const FEW_PATHS: usize = 24;

/// After so many rounds that have kept seven eighths of the paths, the online embedder takes over. It is
/// several times as slow as one round, but sure to finish.
const MOST_STALLS: usize = 4;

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

    pub(super) fn of_graph(
        vertices: usize,
        edges: &[[u32; 2]],
    ) -> Result<Option<Self>, GraphError> {
        let adjacency = Adjacency::new(vertices, edges);
        let Some(conflict) = left_right::conflict(&adjacency) else { return Ok(None) };
        let levels = shrunk(Smoothed::new(vertices, edges, &conflict))?;
        let mut paths = paths_of(vertices, edges, &levels);
        tighten::tighten(&mut paths, &adjacency);
        Ok(Some(Self::of_paths(&paths, |vertex| vertex)))
    }

    /// The witness within a non-planar graph that consists of a few long paths.
    pub(super) fn within(edges: &[[u32; 2]]) -> Self {
        // They may be a small part of a large graph.
        let mut names = edges.as_flattened().to_vec();
        names.sort_unstable();
        names.dedup();
        let number = |name: u32| names.partition_point(|&other| other < name) as u32;
        let mut edges =
            Vec::from_iter(edges.iter().map(|&ends| super::online::ordered(ends).map(number)));
        edges.sort_unstable();
        edges.dedup();
        let all = Smoothed::new(names.len(), &edges, &Vec::from_iter(0..edges.len() as u32));
        Self::of_paths(&paths_of(names.len(), &edges, &[all]), |vertex| names[vertex as usize])
    }

    fn of_paths(paths: &[Vec<u32>], name: impl Fn(u32) -> u32) -> Self {
        let named = |ends: [u32; 2]| ends.map(|end| name(end) as usize);
        let ends = paths.iter().flat_map(|path| named([path[0], path[path.len() - 1]]));
        let mut branch_vertices = Vec::from_iter(ends);
        branch_vertices.sort_unstable();
        branch_vertices.dedup();
        let steps = paths.iter().flat_map(|path| path.windows(2));
        Self { edges: steps.map(|pair| named([pair[0], pair[1]])).collect(), branch_vertices }
    }
}

/// Ever smaller graphs that are not planar, each made of the one before, down to a few paths.
fn shrunk(first: Smoothed) -> Result<Vec<Smoothed>, GraphError> {
    // For each edge of the last level, how many of the first it stands for.
    let mut weights = vec![1u32; first.edges.len()];
    let (mut levels, mut stalls, mut random) = (vec![first], 0, fastrand::Rng::with_seed(0));
    while let Some(&Smoothed { vertex_count, ref edges, .. }) = levels.last()
        && edges.len() > FEW_PATHS
        && stalls <= MOST_STALLS
    {
        let is_last = stalls == MOST_STALLS;
        let kept = if is_last {
            first_obstruction(vertex_count, edges)?
        } else {
            conflict_among_light(vertex_count, edges, &weights, &mut random)
        };
        let kept = kept.expect("what a failed test rests on is not planar");
        let next = Smoothed::new(vertex_count, edges, &kept);
        let weight_of = |edge| next.path(edge).iter().map(|&dart| weights[dart as usize / 2]).sum();
        weights = (0..next.edges.len() as u32).map(weight_of).collect();
        stalls += usize::from(is_last || 8 * next.edges.len() > 7 * edges.len());
        levels.push(next);
    }
    Ok(levels)
}

/// Only back arcs are ever dropped, so the search should follow the edges that are needed. Those are the ones that have
/// grown heavy, as the rails of a twisted ladder do when its rungs go. Chance decides between others, or else the
/// test would fail on the same edges again.
fn conflict_among_light(
    vertices: usize,
    edges: &[[u32; 2]],
    weights: &[u32],
    random: &mut fastrand::Rng,
) -> Option<Vec<u32>> {
    // Few ranks keep near edges near in memory.
    let mut ranks = vec![Vec::new(); 2 * u32::BITS as usize];
    for (edge, weight) in (0..).zip(weights) {
        ranks[2 * weight.leading_zeros() as usize + usize::from(random.bool())].push(edge);
    }
    let order: Vec<u32> = ranks.concat();
    let ordered = Vec::from_iter(order.iter().map(|&edge| edges[edge as usize]));
    let kept = left_right::conflict(&Adjacency::new(vertices, &ordered))?;
    Some(kept.into_iter().map(|place| order[place as usize]).collect())
}

/// The edges of the witness for the first one that the online embedder refuses.
fn first_obstruction(vertices: usize, edges: &[[u32; 2]]) -> Result<Option<Vec<u32>>, GraphError> {
    let (mut embedder, mut numbers) = (Embedder::with_vertices(vertices)?, HashMap::new());
    for (number, ends) in (0..).zip(edges) {
        let [a, b] = ends.map(|end| end as usize);
        numbers.insert([a, b], number);
        numbers.insert([b, a], number);
        if embedder.insert(a, b)? == Insertion::Rejected {
            let numbered = |it: Witness| it.edges.iter().map(|ends| numbers[ends]).collect();
            return Ok(embedder.witness(a, b)?.map(numbered));
        }
    }
    Ok(None)
}

/// The edges that are left when each is dropped in turn if the rest is still not planar.
fn indispensable(graph: &Smoothed) -> Vec<u32> {
    let (mut kept, mut edges) = (Vec::from_iter(0..graph.edges.len() as u32), graph.edges.clone());
    for place in (0..edges.len()).rev() {
        let (edge, ends) = (kept.swap_remove(place), edges.swap_remove(place));
        // No graph of fewer edges than K3,3 needs a test.
        if edges.len() < 9 || left_right::is_planar(graph.vertex_count, &edges) {
            kept.push(edge);
            edges.push(ends);
        }
    }
    kept
}

/// The vertices of each path of a witness within the last of the `levels`.
fn paths_of(vertices: usize, edges: &[[u32; 2]], levels: &[Smoothed]) -> Vec<Vec<u32>> {
    let mut kept = levels.last().map(indispensable).unwrap_or_default();
    for level in levels.iter().rev() {
        kept = kept.iter().flat_map(|&edge| level.path(edge)).map(|dart| dart / 2).collect();
    }
    let witness = Smoothed::new(vertices, edges, &kept);
    let start_of = |dart: u32| edges.as_flattened()[dart as usize];
    let along = |darts: &[u32]| {
        let later = darts.iter().map(|dart| start_of(dart ^ 1));
        [start_of(darts[0])].into_iter().chain(later).collect()
    };
    (0..witness.edges.len() as u32).map(|edge| along(witness.path(edge))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_embedder_finds_the_edges_of_a_witness_among_parallel_ones() {
        let moebius = (0..40).flat_map(|v| [[v, (v + 1) % 40], [v, (v + 20) % 40]]);
        let edges = Vec::from_iter(moebius);
        let kept = first_obstruction(40, &edges).unwrap().unwrap();
        let found = Smoothed::new(40, &edges, &kept);
        assert_eq!((found.vertex_count, found.edges.len()), (6, 9));
        assert!(!left_right::is_planar(6, &found.edges));
    }
}
