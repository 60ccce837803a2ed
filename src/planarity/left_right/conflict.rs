//! The edges that a failed test rests on.
//!
//! The reasons that contradict each other form a cycle. Each of them holds in any subgraph that has its two arcs, the
//! lowest return of the branch of each, the lowest of the whole fork, and the tree that leads to those.

use super::sides::Reason;
use super::{NONE, Palm};

/// What is left of the reasons when all that lead nowhere are stripped.
fn cycle(reasons: &[Reason], arc_count: usize) -> Vec<Reason> {
    // For each arc, how many reasons it is in, and the sum of their numbers without carry.
    let mut ties = vec![[0u32; 2]; arc_count];
    for (number, reason) in (0..).zip(reasons) {
        for arc in reason.arcs {
            let [count, sum] = &mut ties[arc as usize];
            *count += 1;
            *sum ^= number;
        }
    }
    for start in 0..arc_count as u32 {
        let mut leaf = start;
        while let [1, number] = ties[leaf as usize] {
            ties[leaf as usize] = [0; 2];
            let [a, b] = reasons[number as usize].arcs;
            leaf ^= a ^ b;
            let [count, sum] = &mut ties[leaf as usize];
            *count -= 1;
            *sum ^= number;
        }
    }
    let is_left = |reason: &&Reason| reason.arcs.iter().all(|&arc| ties[arc as usize][0] > 0);
    reasons.iter().filter(is_left).copied().collect()
}

/// For each node, the back arc at the end of the way along first arcs.
fn lowest_returns(palm: &Palm) -> Vec<u32> {
    let mut lowest: Vec<u32> = Vec::with_capacity(palm.starts.len());
    for node in 0..palm.node_count() {
        lowest.push(match palm.arcs_of(node).next() {
            Some(first) if palm.arcs[first as usize].is_in_tree => {
                lowest[palm.arcs[first as usize].target as usize]
            }
            first => first.unwrap_or(NONE),
        });
    }
    lowest
}

/// All but the way from the root to the last node.
pub fn edges(palm: &Palm, reasons: &[Reason]) -> Vec<u32> {
    let (lowest, mut is_needed) = (lowest_returns(palm), vec![false; palm.arcs.len()]);
    for fork in cycle(reasons, palm.arcs.len()).chunk_by(|a, b| a.node == b.node) {
        let node = fork[0].node;
        let own = palm.arcs_of(node).map(|arc| palm.arcs[arc as usize]);
        let mut children = Vec::from_iter(own.filter(|arc| arc.is_in_tree).map(|arc| arc.target));
        children.sort_unstable();
        is_needed[lowest[node as usize] as usize] = true;
        for arc in fork.iter().flat_map(|reason| reason.arcs) {
            is_needed[arc as usize] = true;
            // A node's arcs are numbered after all of its subtree's, and before those of the next subtree.
            let branch = children.partition_point(|&child| palm.arcs_of(child).end <= arc);
            if !palm.arcs_of(node).contains(&arc) {
                is_needed[lowest[children[branch] as usize] as usize] = true;
            }
        }
    }
    let (mut edges, mut leads_to_any) = (Vec::new(), vec![false; palm.starts.len()]);
    for node in 0..palm.node_count() {
        for number in palm.arcs_of(node) {
            let arc = palm.arcs[number as usize];
            if is_needed[number as usize] || (arc.is_in_tree && leads_to_any[arc.target as usize]) {
                leads_to_any[node as usize] = true;
                edges.push(arc.dart / 2);
            }
        }
    }
    edges
}
