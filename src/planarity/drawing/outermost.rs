//! Choosing an embedding for a drawing's sake: as much as can be goes on the outer face.
//!
//! Some vertices can share a face just if the graph stays planar with one more vertex, the apex,
//! that is joined to them all. Where the apex was is then the outside.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use super::{Plane, hanging};
use crate::planarity::{Embedder, Embedding, Graph, GraphError, Insertion};
use crate::topology::{HalfEdgeId, Map, Raw};

/// Above this many vertices the online embedder would take longer than the drawing, so the longest
/// face of any embedding has to do.
const MOST_ONLINE: usize = 50_000;

/// A sample takes one in so many vertices, of at most so many faces.
const STRIDE: usize = 7;
const SAMPLED_FACES: usize = 64;

/// The graph is simple and connected, and has an edge. `None` if no embedding has all the `wanted`
/// vertices on one face.
pub fn embed(graph: &Graph, wanted: &[usize]) -> Result<Option<Plane>, GraphError> {
    if is_cycle(graph, wanted) {
        return within_cycle(graph, wanted);
    }
    let all: Vec<usize> = (0..graph.vertex_count()).collect();
    // An outerplanar graph has at most 2n - 3 edges.
    if graph.edges().len() + 3 <= 2 * all.len()
        && let Some(plane) = with_apex(graph, &all, None)?
    {
        return Ok(Some(plane));
    }
    if all.len() <= MOST_ONLINE {
        let Some((outside, blocks)) = grow_outside(graph, wanted)? else { return Ok(None) };
        return with_apex(graph, &outside, Some(&blocks));
    }
    if !wanted.is_empty() {
        return with_apex(graph, wanted, None);
    }
    let plane = |it: Embedding| Some(Plane { outer: it.outer_window()?, map: it.into_map() });
    Ok(graph.embed()?.and_then(plane))
}

/// Whether there are three or more of these distinct vertices, each a neighbour of the next.
pub fn is_cycle(graph: &Graph, vertices: &[usize]) -> bool {
    if vertices.len() < 3 {
        return false;
    }
    let mut missing: HashSet<[usize; 2]> = sides(vertices).collect();
    for [a, b] in graph.edges() {
        missing.remove(&[a, b]);
        missing.remove(&[b, a]);
    }
    missing.is_empty()
}

pub fn sides(cycle: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    cycle.iter().zip(cycle.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

/// The wanted vertices, and others that can share a face with them until no more can; and a partial embedding.
fn grow_outside(
    graph: &Graph,
    wanted: &[usize],
) -> Result<Option<(Vec<usize>, Embedding)>, GraphError> {
    let apex = graph.vertex_count();
    let mut embedder = Embedder::with_vertices(apex + 1)?;
    for [a, b] in graph.edges() {
        if embedder.insert(a, b)? == Insertion::Rejected {
            return Ok(None);
        }
    }
    let faces = Faces::of(embedder.partial_embedding()?);
    for &vertex in wanted {
        if embedder.insert(apex, vertex)? == Insertion::Rejected {
            return Ok(None);
        }
    }
    // A long face may pass some small part which, once it is outside, shuts a large one in. Asking a
    // sample of the long faces first mostly misses such parts, so a few samples are tried.
    let mut best = faces.grow(embedder.clone(), wanted, &[])?;
    for offset in 0..(MOST_ONLINE / apex).min(STRIDE) {
        let sample: Vec<usize> = faces.long.iter().copied().skip(offset).step_by(STRIDE).collect();
        if !sample.is_empty() {
            let outside = faces.grow(embedder.clone(), wanted, &sample)?;
            best = std::cmp::max_by_key(outside, best, Vec::len);
        }
    }
    Ok(Some((best, faces.blocks)))
}

/// The faces of each block by itself, so that what merely hangs in a face does not make it long.
struct Faces {
    blocks: Embedding,
    /// For each vertex, the place of its longest face among all, longest first.
    ranks: Vec<usize>,
    /// The vertices along the few longest faces, if those are worth sampling.
    long: Vec<usize>,
}

impl Faces {
    fn of(blocks: Embedding) -> Self {
        let mut walks = blocks.faces().concat();
        // Of equally long faces, one with busy corners has the most right beside it, and the least nested deep.
        let degrees =
            Vec::from_iter((0..blocks.map().vertex_count()).map(|it| blocks.rotation(it).count()));
        let busyness = |walk: &[usize]| walk.iter().map(|&it| degrees[it]).sum::<usize>();
        walks.sort_by_cached_key(|walk| Reverse((walk.len(), busyness(walk))));
        let mut ranks = vec![usize::MAX; blocks.map().vertex_count()];
        for (rank, walk) in walks.iter().enumerate() {
            for &vertex in walk {
                ranks[vertex] = ranks[vertex].min(rank);
            }
        }
        let long = walks.into_iter().take(SAMPLED_FACES).filter(|walk| walk.len() >= 2 * STRIDE);
        Self { blocks, ranks, long: long.flatten().collect() }
    }

    /// All that ends up outside, if the `embedder` has joined the apex to the `wanted` vertices, and
    /// those of the `sample` are asked next.
    ///
    /// After that only neighbours of what is outside need be asked: if any vertex can join it, so can
    /// those on the way there along the face. They are asked face by face, the longest first.
    fn grow(
        &self,
        mut embedder: Embedder,
        wanted: &[usize],
        sample: &[usize],
    ) -> Result<Vec<usize>, GraphError> {
        let apex = self.ranks.len() - 1;
        let entry = |vertex: usize| Reverse((self.ranks[vertex], vertex));
        let mut first = wanted.iter().chain(sample).copied();
        let mut waiting = BinaryHeap::from_iter((0..apex).map(entry).max());
        let (mut outside, mut was_asked) = (Vec::new(), vec![false; apex]);
        while let Some(vertex) = first.next().or_else(|| Some(waiting.pop()?.0.1)) {
            let is_new = !std::mem::replace(&mut was_asked[vertex], true);
            if is_new && embedder.insert(apex, vertex)? != Insertion::Rejected {
                outside.push(vertex);
                waiting.extend(self.blocks.rotation(vertex).map(entry));
            }
        }
        Ok(outside)
    }
}

/// With a partial embedding, which tells the `blocks` apart, those inside are put where they have room.
fn with_apex(
    graph: &Graph,
    outside: &[usize],
    blocks: Option<&Embedding>,
) -> Result<Option<Plane>, GraphError> {
    let apex = graph.vertex_count();
    let edges = graph.edges().chain(outside.iter().map(|&vertex| [vertex, apex]));
    let Some(embedding) = Graph::new(apex + 1, edges)?.embed()? else { return Ok(None) };
    let mut rotations: Vec<Vec<usize>> =
        (0..apex).map(|vertex| embedding.rotation(vertex).collect()).collect();
    for &vertex in outside {
        start_after(&mut rotations[vertex], apex);
    }
    if let Some(blocks) = blocks {
        hanging::rehang(&mut rotations, outside, blocks);
    }
    plane_of(graph, &rotations, outside[0]).map(Some)
}

/// An embedding whose outer face is just this cycle.
///
/// The apex is also joined to a new vertex in the middle of each side, so that nothing which spans
/// a side can lie outside it. What hangs on one vertex still can, and is moved in.
fn within_cycle(graph: &Graph, cycle: &[usize]) -> Result<Option<Plane>, GraphError> {
    let apex = graph.vertex_count();
    let sides: Vec<[usize; 2]> = sides(cycle).collect();
    let is_side: HashSet<[usize; 2]> = sides.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
    let mut edges: Vec<_> = graph.edges().filter(|edge| !is_side.contains(edge)).collect();
    for (middle, &[a, b]) in (apex + 1..).zip(&sides) {
        edges.extend([[a, middle], [middle, b], [a, apex], [middle, apex]]);
    }
    let Some(embedding) = Graph::new(apex + 1 + sides.len(), edges)?.embed()? else {
        return Ok(None);
    };
    let mut rotations: Vec<Vec<usize>> =
        (0..apex).map(|vertex| embedding.rotation(vertex).collect()).collect();
    for &vertex in cycle {
        // From the apex on: what hangs outside, a side, the inside, the other side, and more that hangs.
        let around = &mut rotations[vertex];
        start_after(around, apex);
        let is_middle = |&other: &usize| other > apex;
        if let Some(first) = around.iter().position(is_middle) {
            around[..=first].rotate_right(1);
        }
        if let Some(last) = around.iter().rposition(is_middle) {
            around[last..].rotate_left(1);
        }
        for other in around.iter_mut().filter(|other| is_middle(other)) {
            let [a, b] = sides[*other - apex - 1];
            *other = if a == vertex { b } else { a };
        }
    }
    plane_of(graph, &rotations, cycle[0]).map(Some)
}

/// Opens a rotation where the apex is, and takes that out.
fn start_after(around: &mut Vec<usize>, apex: usize) {
    if let Some(place) = around.iter().position(|&other| other == apex) {
        around.rotate_left(place + 1);
        around.pop();
    }
}

/// The rotation of the vertex `outermost` starts after the outside.
fn plane_of(
    graph: &Graph,
    rotations: &[Vec<usize>],
    outermost: usize,
) -> Result<Plane, GraphError> {
    let both_ways = graph.edges().flat_map(|[a, b]| [[a, b], [b, a]]);
    let darts: HashMap<[usize; 2], usize> = both_ways.zip(0..).collect();
    let origin = |(vertex, around): (usize, &Vec<usize>)| {
        around.iter().map(|&other| darts[&[vertex, other]]).collect()
    };
    let origins: Vec<Vec<usize>> = rotations.iter().enumerate().map(origin).collect();
    let map = Map::from_rotation_system(&origins)?;
    let outer = map.window(HalfEdgeId::from_raw(origins[outermost][0] as u32))?;
    Ok(Plane { map, outer })
}
