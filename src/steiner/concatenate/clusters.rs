//! The groups of vertices that Kruskal's algorithm forms, as likely sets to hold too much.
//!
//! Without full trees, their rows alone would prove the spanning tree shortest, and each would be worth
//! the step from the longest link in its group to the link that leaves it. A flow finds the sets that are
//! violated most, which among clustered pins are seldom those that are worth most.

use super::Candidates;
use crate::steiner::bottleneck::Bottleneck;
use crate::steiner::net::Link;

/// So many are tried in one round. They are nested, so more would fill the program with dense rows.
const MOST_SETS: usize = 24;

#[derive(Debug)]
pub struct Clusters {
    bottleneck: Bottleneck,
    /// The vertices in the order in which every cluster is a stretch.
    line: Vec<u32>,
    /// Each after the one that it is part of.
    clusters: Vec<Cluster>,
}

#[derive(Clone, Copy, Debug)]
struct Cluster {
    /// Its first and last place in the line.
    ends: [u32; 2],
    /// The gap at which it falls apart.
    gap: usize,
    /// That of the cluster that it is part of.
    outer_gap: usize,
    /// How much wider that is.
    worth: f64,
}

impl Clusters {
    /// `links` are a spanning tree, shortest first.
    pub fn new(size: usize, links: &[Link]) -> Self {
        let bottleneck = Bottleneck::new(size, links.iter().copied());
        let mut line = vec![0; size];
        for vertex in 0..size as u32 {
            line[bottleneck.place(vertex) as usize] = vertex;
        }
        let mut clusters = Vec::with_capacity(size);
        // The whole has the gap after the last place round it, and is worth nothing.
        let mut waiting = vec![([0, size as u32 - 1], size - 1, 0.0)];
        while let Some(([first, last], outer_gap, outer_width)) = waiting.pop() {
            if first < last {
                let (gap, width) = bottleneck.widest_gap(first, last);
                let worth = f64::max(outer_width - width, 0.0);
                clusters.push(Cluster { ends: [first, last], gap, outer_gap, worth });
                waiting.push(([first, gap as u32], gap, width));
                waiting.push(([gap as u32 + 1, last], gap, width));
            }
        }
        Self { bottleneck, line, clusters }
    }

    /// Those whose rows promise to raise the bound most, when the `used` edges have the shares `x`.
    pub fn overloaded(&self, edges: &Candidates, x: &[f64], used: &[u32]) -> Vec<Vec<u32>> {
        // An edge has one join for each two of its vertices that follow each other in the line.
        // That loads the least cluster with both, and all round it.
        let (mut loads, mut places) = (vec![0.0; self.line.len()], Vec::new());
        for &edge in used {
            places.clear();
            places.extend(edges.get(edge).0.iter().map(|&vertex| self.bottleneck.place(vertex)));
            places.sort_unstable();
            for pair in places.windows(2) {
                loads[self.bottleneck.widest_gap(pair[0], pair[1]).0] += x[edge as usize];
            }
        }
        let mut promising = Vec::new();
        for &Cluster { ends: [first, last], gap, outer_gap, worth } in self.clusters.iter().rev() {
            loads[outer_gap] += loads[gap];
            let excess = loads[gap] - f64::from(last - first);
            if excess > super::separate::VIOLATION && worth > 0.0 {
                promising.push((excess * worth, first as usize..=last as usize));
            }
        }
        promising.sort_by(|a, b| b.0.total_cmp(&a.0));
        promising
            .into_iter()
            .take(MOST_SETS)
            .map(|(_, places)| self.line[places].to_vec())
            .collect()
    }
}
