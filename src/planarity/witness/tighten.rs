//! Drawing a witness tight. Its paths come from a depth-first tree, so they may wind through most of the graph.
//!
//! Without one of its paths, K3,3 is a K4, and the path's ends lie within two opposite edges of that. Any other way
//! between those two makes a K3,3 again, so the shortest is taken. In K5 the ends stay where they are.
//!
//! ```text
//!   ●────a───────────●        ●───────────a────●
//!         ╲╱╲╱╲          ⟶                │
//!   ●──────────b─────●        ●───────────b────●
//! ```

use crate::planarity::adjacency::Adjacency;

/// Only a gain of one in so many edges is a reason to try all paths again.
const WORTH_IT: usize = 32;

/// The searches may look at each edge so many times, on average. That keeps them linear.
const MOST_LOOKS: usize = 24;

const FREE: u32 = u32::MAX;
const TAKEN: u32 = u32::MAX - 1;

struct Router<'a> {
    adjacency: &'a Adjacency,
    /// By vertex: free, taken by the witness, or twice the one that a search came from, plus that search's side.
    trail: Vec<u32>,
    reached: [Vec<u32>; 2],
    looks: usize,
}

fn inner(path: &[u32]) -> &[u32] {
    &path[1..path.len() - 1]
}

pub fn tighten(paths: &mut [Vec<u32>], adjacency: &Adjacency) {
    let trail = vec![FREE; adjacency.vertex_count()];
    let mut router = Router { adjacency, trail, reached: Default::default(), looks: 0 };
    for path in &*paths {
        router.mark(path, TAKEN);
    }
    let mut is_tried = vec![false; paths.len()];
    while router.looks < MOST_LOOKS * adjacency.edge_count() {
        let least_gain = 1 + paths.iter().map(Vec::len).sum::<usize>() / WORTH_IT;
        let open =
            (0..paths.len()).filter(|&it| !is_tried[it] && inner(&paths[it]).len() >= least_gain);
        let Some(longest) = open.max_by_key(|&it| paths[it].len()) else { return };
        let before = paths[longest].len();
        router.reroute(paths, longest);
        if before - paths[longest].len() >= least_gain {
            is_tried.fill(false);
        }
        is_tried[longest] = true;
    }
}

/// The two paths at one end of a third, as one.
struct Rail {
    places: [usize; 2],
    vertices: Vec<u32>,
}

impl Rail {
    /// `None` if more than two others meet there.
    fn at(end: u32, paths: &[Vec<u32>], own: usize) -> Option<Self> {
        let meets = |&other: &usize| {
            other != own
                && (paths[other].first() == Some(&end) || paths[other].last() == Some(&end))
        };
        let places: [usize; 2] = Vec::from_iter((0..paths.len()).filter(meets)).try_into().ok()?;
        let [mut vertices, onward] = places.map(|place| &paths[place]).map(Clone::clone);
        if vertices[0] == end {
            vertices.reverse();
        }
        if onward[0] == end {
            vertices.extend(&onward[1..]);
        } else {
            vertices.extend(onward.iter().rev().skip(1));
        }
        Some(Self { places, vertices })
    }

    /// Makes two paths of it again.
    fn part_at(mut self, end: u32, paths: &mut [Vec<u32>]) {
        let place = self.vertices.iter().take_while(|&&vertex| vertex != end).count();
        paths[self.places[1]] = self.vertices[place..].to_vec();
        self.vertices.truncate(place + 1);
        paths[self.places[0]] = self.vertices;
    }
}

impl Router<'_> {
    fn mark(&mut self, vertices: &[u32], state: u32) {
        for &vertex in vertices {
            self.trail[vertex as usize] = state;
        }
    }

    fn reroute(&mut self, paths: &mut [Vec<u32>], own: usize) {
        let ends = [paths[own][0], paths[own][paths[own].len() - 1]];
        let rails = ends.map(|end| Rail::at(end, paths, own));
        let sources = [0, 1].map(|side| match &rails[side] {
            Some(rail) => inner(&rail.vertices),
            None => &ends[side..=side],
        });
        self.mark(inner(&paths[own]), FREE);
        let found = self.shortest(sources, paths[own].len() - 1);
        for (side, sources) in sources.into_iter().enumerate() {
            let reached = std::mem::take(&mut self.reached[side]);
            self.mark(&reached, FREE);
            self.mark(sources, TAKEN);
            self.reached[side] = reached;
        }
        if let Some(path) = found {
            for (rail, end) in rails.into_iter().zip([path[0], path[path.len() - 1]]) {
                if let Some(rail) = rail {
                    rail.part_at(end, paths);
                }
            }
            paths[own] = path;
        }
        self.mark(&paths[own], TAKEN);
    }

    /// A way of fewer edges than `limit`, from the first `sources` to the second, through free vertices. It is sought
    /// breadth first from both sides, a whole ring at a time, on the side whose ring is the smaller.
    fn shortest(&mut self, sources: [&[u32]; 2], limit: usize) -> Option<Vec<u32>> {
        for (side, sources) in sources.into_iter().enumerate() {
            self.reached[side].clear();
            self.reached[side].extend(sources);
            for &source in sources {
                self.trail[source as usize] = 2 * source + side as u32;
            }
        }
        let mut ring_starts = [0; 2];
        for _ in 1..limit {
            let rings = [0, 1].map(|side| ring_starts[side]..self.reached[side].len());
            let side = usize::from(rings[1].len() < rings[0].len());
            ring_starts[side] = rings[side].end;
            for place in rings[side].clone() {
                let vertex = self.reached[side][place];
                let spokes = self.adjacency.around(vertex);
                self.looks += spokes.len();
                for &[other, _] in spokes {
                    let state = self.trail[other as usize];
                    if state == FREE {
                        self.trail[other as usize] = 2 * vertex + side as u32;
                        self.reached[side].push(other);
                    } else if state != TAKEN && state as usize % 2 != side {
                        let [from, to] = if side == 0 { [vertex, other] } else { [other, vertex] };
                        let mut path = Vec::from_iter(self.way_back(from));
                        path.reverse();
                        path.extend(self.way_back(to));
                        return Some(path);
                    }
                }
            }
        }
        None
    }

    fn way_back(&self, from: u32) -> impl Iterator<Item = u32> {
        let before =
            |&vertex: &u32| Some(self.trail[vertex as usize] / 2).filter(|&it| it != vertex);
        std::iter::successors(Some(from), before)
    }
}
