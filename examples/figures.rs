//! The figures of the paper, built with its primitives alone. See `docs/representation.md`.

use panework::topology::{HalfEdgeId, Map, MapError, Side, Variant};

/// Vertices or windows, their cycles, and the half-edges in those, counted from 1.
type Classes<'a> = &'a [&'a [&'a [usize]]];

/// Any map can be made so: one `addh` for each half-edge, then merges and splices for each side.
fn build(vertices: Classes<'_>, windows: Classes<'_>) -> Result<Map, MapError> {
    fn gather<I: Variant, S: Side>(
        map: &mut Map<I, S>,
        ids: &[HalfEdgeId],
        classes: Classes<'_>,
    ) -> Result<(), MapError> {
        for class in classes {
            for &name in &class.concat()[1..] {
                map.vmerge(ids[class[0][0] - 1], ids[name - 1])?;
            }
            for cycle in *class {
                cycle[1..]
                    .iter()
                    .try_for_each(|&name| map.osplice(ids[cycle[0] - 1], ids[name - 1]))?;
            }
        }
        Ok(())
    }
    let mut map = Map::new();
    let ids =
        vertices.concat().concat().iter().map(|_| map.addh()).collect::<Result<Vec<_>, _>>()?;
    gather(&mut map, &ids, vertices)?;
    gather(map.dual_mut(), &ids, windows)?;
    Ok(map)
}

fn describe<I: Variant, S: Side>(title: &str, map: &Map<I, S>) {
    let summary = map.summary();
    let genera: Vec<_> = summary.surfaces().iter().map(|surface| surface.genus()).collect();
    println!(
        "{title}\n  {} vertices of {} origins, {} edges, {} windows of {} panes; genera {genera:?}",
        summary.vertices, summary.origins, summary.edges, summary.windows, summary.panes,
    );
    map.validate().unwrap_or_else(|violation| println!("  not a graph: {violation}"));
}

fn main() -> Result<(), MapError> {
    let island = build(&[&[&[1, 2]], &[&[3]]], &[&[&[1]], &[&[2], &[3]]])?;
    describe("As in figure 2: a window of two panes", &island);
    describe("As in figure 3: its dual, a vertex of two origins", island.dual());

    let octahedron = build(
        &[
            &[&[1, 24, 7, 6]],
            &[&[2, 3, 20, 21]],
            &[&[4, 5, 10, 11]],
            &[&[8, 15, 14, 9]],
            &[&[12, 13, 18, 19]],
            &[&[16, 23, 22, 17]],
        ],
        &[
            &[&[1, 3, 5]],
            &[&[6, 10, 8]],
            &[&[9, 11, 13]],
            &[&[14, 18, 16]],
            &[&[17, 19, 21]],
            &[&[2, 24, 22]],
            &[&[4, 20, 12], &[7, 15, 23]],
        ],
    )?;
    describe("Figure 4: a cube with two corners identified", octahedron.dual());
    describe("Figure 5: its dual, an octahedron on a torus", &octahedron);

    // Figure 6: a new edge from corner a to corner b, here beside the only edge of a map.
    let mut map = build(&[&[&[1]], &[&[2]]], &[&[&[1, 2]]])?;
    let corners: Vec<_> = map.half_edges().map(|h| h.id()).collect();
    let [c, d] = [map.addh()?, map.addh()?];
    for (half, corner) in [(c, corners[0]), (d, corners[1])] {
        map.vmerge(corner, half)?;
        map.osplice(corner, half)?;
    }
    describe("As in figure 6: halfway through adding an edge", &map);
    for (half, corner) in [(c, corners[0]), (d, corners[1])] {
        map.wmerge(corner, half)?;
        map.psplice(corner, half)?;
    }
    map.psplice(corners[0], corners[1])?;
    map.wsplit(c)?;
    describe("The edge is in", &map);
    Ok(())
}
