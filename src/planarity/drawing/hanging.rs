//! Where the blocks of a cut vertex lie. Any face of one may hold the others, and its longest has most room.
//!
//! ```text
//!       ●───────●            ●───────●
//!      ╱ ╲      │           ╱ ╲   ●  │
//!     ╱ ● ╲     │    ⟶     ╱   ╲ ╱   │
//!    ●───╲─●────●         ●─────●────●
//! ```

use std::collections::{HashMap, HashSet};

use super::outermost::sides;
use crate::planarity::Embedding;
use crate::topology::{HalfEdge, Raw, VertexId};

/// Reorders the neighbours of each vertex that is not `outside`, so that its blocks lie in each
/// other's longest faces. `blocks` is any partial embedding of the same simple graph.
pub fn rehang(rotations: &mut [Vec<usize>], outside: &[usize], blocks: &Embedding) {
    let fans: Vec<Vec<Vec<usize>>> =
        rotations.iter().enumerate().map(|(vertex, around)| fans(vertex, around, blocks)).collect();
    let lengths = face_lengths(&fans);
    let outside: HashSet<usize> = outside.iter().copied().collect();
    for (vertex, fans) in fans.into_iter().enumerate() {
        if fans.len() < 2 || outside.contains(&vertex) {
            continue;
        }
        rotations[vertex].clear();
        for mut fan in fans {
            let longest = (0..fan.len()).max_by_key(|&place| lengths[&[vertex, fan[place]]]);
            fan.rotate_left(longest.unwrap_or(0));
            rotations[vertex].extend(fan);
        }
    }
}

/// The neighbours `around` a vertex, block by block.
fn fans(vertex: usize, around: &[usize], blocks: &Embedding) -> Vec<Vec<usize>> {
    let (mut fans, mut owners) = (Vec::new(), HashMap::new());
    for origin in blocks.map().origins(VertexId::from_raw(vertex as u32)).into_iter().flatten() {
        let neighbours = origin.origin().map(HalfEdge::mnext).map(|h| h.vertex().index());
        owners.extend(neighbours.map(|other| (other, fans.len())));
        fans.push(Vec::new());
    }
    for &other in around {
        fans[owners[&other]].push(other);
    }
    fans
}

/// For each dart, the length of the face on its right if its block were alone.
fn face_lengths(fans: &[Vec<Vec<usize>>]) -> HashMap<[usize; 2], usize> {
    let mut following = HashMap::new();
    for (vertex, fans) in fans.iter().enumerate() {
        for [from, to] in fans.iter().flat_map(|fan| sides(fan)) {
            following.insert([from, vertex], [vertex, to]);
        }
    }
    let mut lengths = HashMap::new();
    for &first in following.keys() {
        if !lengths.contains_key(&first) {
            let next = |dart: &[usize; 2]| Some(following[dart]).filter(|&it| it != first);
            let face: Vec<_> = std::iter::successors(Some(first), next).collect();
            lengths.extend(face.iter().map(|&dart| (dart, face.len())));
        }
    }
    lengths
}
