//! The edges at each vertex, in one table.

/// A neighbour, and the dart that leads to it. Edge k has the darts 2k, from its first end, and 2k + 1.
pub type Spoke = [u32; 2];

#[derive(Debug)]
pub struct Adjacency {
    starts: Vec<u32>,
    spokes: Vec<Spoke>,
}

impl Adjacency {
    pub fn new(vertices: usize, edges: &[[u32; 2]]) -> Self {
        // A counting sort. Each start is kept one place late, and filling its list makes it that of the next.
        let mut starts = vec![0; vertices + 2];
        for &vertex in edges.as_flattened() {
            starts[vertex as usize + 2] += 1;
        }
        for place in 1..starts.len() {
            starts[place] += starts[place - 1];
        }
        let mut spokes = vec![[0; 2]; 2 * edges.len()];
        for (edge, &[a, b]) in (0..).zip(edges) {
            for (from, spoke) in [(a, [b, 2 * edge]), (b, [a, 2 * edge + 1])] {
                let place = &mut starts[from as usize + 1];
                spokes[*place as usize] = spoke;
                *place += 1;
            }
        }
        starts.pop();
        Self { starts, spokes }
    }

    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn edge_count(&self) -> usize {
        self.spokes.len() / 2
    }

    #[inline]
    pub fn around(&self, vertex: u32) -> &[Spoke] {
        let [start, end] = [vertex, vertex + 1].map(|it| self.starts[it as usize] as usize);
        &self.spokes[start..end]
    }

    /// Two numbers for each dart. Memory that has been touched is far cheaper than fresh pages.
    pub fn into_table(self) -> Vec<[u32; 2]> {
        self.spokes
    }
}
