//! Making one edge of each path.

/// Part of a graph, without loose ends and loops, and without the vertices that a path only passes.
#[derive(Debug)]
pub struct Smoothed {
    pub vertex_count: usize,
    pub edges: Vec<[u32; 2]>,
    /// The darts of the first graph, path by path.
    darts: Vec<u32>,
    starts: Vec<u32>,
}

/// The darts that leave a vertex. If all but one are known, the sum tells the last.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    count: u32,
    /// Without carry.
    sum: u32,
}

impl Smoothed {
    /// Of the edges with the `kept` numbers.
    pub fn new(vertices: usize, edges: &[[u32; 2]], kept: &[u32]) -> Self {
        let tails = Vec::from_iter(kept.iter().flat_map(|&edge| edges[edge as usize]));
        let tail = |dart: u32| tails[dart as usize] as usize;
        let mut tallies = vec![Tally::default(); vertices];
        for dart in 0..tails.len() as u32 {
            tallies[tail(dart)].count += 1;
            tallies[tail(dart)].sum ^= dart;
        }
        let mut is_used = vec![false; kept.len()];
        for start in 0..vertices {
            let mut leaf = start;
            while let Tally { count: 1, sum: dart } = tallies[leaf] {
                is_used[dart as usize / 2] = true;
                tallies[leaf] = Tally::default();
                leaf = tail(dart ^ 1);
                tallies[leaf].count -= 1;
                tallies[leaf].sum ^= dart ^ 1;
            }
        }

        let mut this =
            Self { vertex_count: 0, edges: Vec::new(), darts: Vec::new(), starts: vec![0] };
        let mut numbers = vec![0; vertices];
        for first in 0..tails.len() as u32 {
            if is_used[first as usize / 2] || tallies[tail(first)].count == 2 {
                continue;
            }
            let (start, mut dart) = (this.darts.len(), first);
            loop {
                is_used[dart as usize / 2] = true;
                this.darts.push(2 * kept[dart as usize / 2] + dart % 2);
                let Tally { count: 2, sum } = tallies[tail(dart ^ 1)] else { break };
                dart = sum ^ dart ^ 1;
            }
            let ends = [tail(first), tail(dart ^ 1)];
            if ends[0] == ends[1] {
                this.darts.truncate(start);
                continue;
            }
            // They count from 1, so that the table starts as untouched zeros.
            for end in ends {
                if numbers[end] == 0 {
                    this.vertex_count += 1;
                    numbers[end] = this.vertex_count as u32;
                }
            }
            this.edges.push(ends.map(|end| numbers[end] - 1));
            this.starts.push(this.darts.len() as u32);
        }
        this
    }

    /// The darts of the first graph that an edge stands for, in order.
    pub fn path(&self, edge: u32) -> &[u32] {
        let [start, end] = [edge, edge + 1].map(|it| self.starts[it as usize] as usize);
        &self.darts[start..end]
    }
}
