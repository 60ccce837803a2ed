//! Joining segments end to end.

use super::levels::Node;

/// The longest paths that pass only nodes with two segments. Each runs the way of its first segment,
/// and one that closes ends with its first node.
pub fn join(segments: &[[Node; 2]]) -> Vec<Vec<Node>> {
    // End 2k is the start of segment k, and 2k + 1 its end.
    let nodes = segments.as_flattened();
    let mut order: Vec<(Node, usize)> = nodes.iter().copied().zip(0..).collect();
    order.sort_unstable();
    let mut partners = vec![None; nodes.len()];
    for meeting in order.chunk_by(|a, b| a.0 == b.0) {
        if let [(_, first), (_, second)] = *meeting {
            partners[first] = Some(second);
            partners[second] = Some(first);
        }
    }

    // Paths start at a loose start if they have one, or else at a loose end. What is left are rings.
    let starts = (0..nodes.len()).step_by(2);
    let loose =
        starts.clone().chain((1..nodes.len()).step_by(2)).filter(|&end| partners[end].is_none());
    let (mut is_used, mut paths) = (vec![false; segments.len()], Vec::new());
    for first in loose.chain(starts) {
        if is_used[first / 2] {
            continue;
        }
        let (mut path, mut next) = (vec![nodes[first]], Some(first));
        while let Some(end) = next.filter(|&end| !is_used[end / 2]) {
            is_used[end / 2] = true;
            path.push(nodes[end ^ 1]);
            next = partners[end ^ 1];
        }
        paths.push(path);
    }
    paths
}
