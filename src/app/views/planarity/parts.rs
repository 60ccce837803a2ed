//! The SPQR trees of the blocks, over the drawing.

use super::picture::{dash, stroke};
use crate::app::{Panel, Pen, Tone};
use crate::geometry::Point;
use crate::planarity::{Block, Decomposition, Skeleton, SkeletonEdge, SkeletonKind};

fn skeletons(parts: &Decomposition) -> impl Iterator<Item = &Skeleton> {
    parts.blocks().iter().flat_map(Block::skeletons)
}

/// A band of one colour under the edges of each skeleton, and dashes between the two vertices at which
/// skeletons meet. `course` gives the line of an edge.
pub fn paint(
    parts: &Decomposition,
    places: &[Point],
    course: impl Fn([usize; 2]) -> Vec<Point>,
    pen: &mut Pen,
) {
    let mut pairs = Vec::new();
    for (number, skeleton) in skeletons(parts).enumerate() {
        for &(ends, role) in skeleton.edges() {
            match role {
                SkeletonEdge::Real(_) => stroke(&course(ends), Tone::Tint(number), 12.0, pen),
                SkeletonEdge::Virtual(_) => pairs.push(ends),
            }
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    for ends in pairs {
        dash(&ends.map(|end| places[end]), Tone::Ink, 1.0, pen);
    }
}

pub fn describe(parts: &Decomposition, panel: &mut Panel) {
    let count = |kind| skeletons(parts).filter(|it| it.kind() == kind).count();
    panel.heading("Blocks and skeletons");
    panel.fact("Blocks", parts.blocks().len());
    panel.fact("Cut vertices", parts.cut_vertices().len());
    panel.fact("Rigid skeletons", count(SkeletonKind::Rigid));
    panel.fact("Cycles", count(SkeletonKind::Cycle));
    panel.fact("Bonds", count(SkeletonKind::Bond));
}
