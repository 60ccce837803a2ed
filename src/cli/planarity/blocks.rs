//! The figures of `--blocks`.

use panework::formats::NamedGraph;
use panework::planarity::{Block, Decomposition, Skeleton, SkeletonEdge, SkeletonKind};
use serde_json::{Value, json};

pub fn add(figures: &mut Value, named: &NamedGraph, parts: &Decomposition) {
    let names = |vertices: &[usize]| vertices.iter().map(|&it| named.name(it)).collect::<Value>();
    let of_block = |block: &Block| {
        let skeletons = Value::from_iter(block.skeletons().iter().map(|it| of_skeleton(named, it)));
        json!({"vertices": names(block.vertices()), "skeletons": skeletons})
    };
    figures["cut_vertices"] = names(parts.cut_vertices());
    figures["blocks"] = parts.blocks().iter().map(of_block).collect();
}

fn of_skeleton(named: &NamedGraph, skeleton: &Skeleton) -> Value {
    let kind = match skeleton.kind() {
        SkeletonKind::Cycle => "cycle",
        SkeletonKind::Bond => "bond",
        SkeletonKind::Rigid => "rigid",
    };
    let (mut real, mut virtuals) = (Vec::new(), Vec::new());
    for &([a, b], role) in skeleton.edges() {
        let (a, b) = (named.name(a), named.name(b));
        match role {
            SkeletonEdge::Real(_) => real.push(json!([a, b])),
            SkeletonEdge::Virtual(beyond) => virtuals.push(json!([a, b, beyond])),
        }
    }
    json!({"kind": kind, "edges": real, "virtual": virtuals})
}
