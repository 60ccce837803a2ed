//! Cayley diagrams as maps, after section V of Edmonds' thesis. See `docs/surfaces.md`.
//!
//! The diagram of a group has a vertex for each element g, and an edge from g to gs for each
//! generator s. To list the generators in one cyclic order, the same at every vertex, is to lay it
//! on a surface. The faces are then relations of the group, and the group acts on the surface.

use std::collections::HashMap;

use panework::topology::{ConversionError, Map};

/// The image of each number.
type Permutation = Vec<usize>;

/// First `g`, and then `s`.
fn product(g: &Permutation, s: &Permutation) -> Permutation {
    g.iter().map(|&x| s[x]).collect()
}

fn inverse(s: &Permutation) -> Permutation {
    let mut inverse = vec![0; s.len()];
    for (x, &image) in s.iter().enumerate() {
        inverse[image] = x;
    }
    inverse
}

/// `steps` are the generators in their cyclic order. They are distinct, and with each they have its
/// inverse, so one edge joins any two neighbours and can be named by those.
fn cayley_map(steps: &[Permutation]) -> Result<Map, ConversionError> {
    let identity: Permutation = (0..steps[0].len()).collect();
    let mut numbers = HashMap::from([(identity.clone(), 0)]);
    let mut elements = vec![identity];
    let mut rotations = Vec::new();
    while rotations.len() < elements.len() {
        let here = rotations.len();
        let mut edges = Vec::new();
        for step in steps {
            let neighbour = product(&elements[here], step);
            let there = *numbers.entry(neighbour.clone()).or_insert(elements.len());
            if there == elements.len() {
                elements.push(neighbour);
            }
            edges.push([here.min(there), here.max(there)]);
        }
        rotations.push(edges);
    }
    Map::from_edmonds(rotations)
}

/// Steps in the integers modulo `n`.
fn cyclic(n: usize, steps: &[usize]) -> Vec<Permutation> {
    steps.iter().map(|step| (0..n).map(|x| (x + step) % n).collect()).collect()
}

/// East, north, west and south on a grid of `n` by `n` whose opposite sides are one.
fn grid(n: usize) -> Vec<Permutation> {
    let east: Permutation = (0..n * n).map(|x| x / n * n + (x + 1) % n).collect();
    let north: Permutation = (0..n * n).map(|x| (x + n) % (n * n)).collect();
    vec![east.clone(), north.clone(), inverse(&east), inverse(&north)]
}

/// x + 1, x − 1 and −1/x, which generate PSL(2, p) for a prime `p`. Infinity has the number `p`.
fn modular(p: usize) -> Vec<Permutation> {
    let shift: Permutation = (0..p).map(|x| (x + 1) % p).chain([p]).collect();
    let opposite = |x: usize| (1..p).find(|y| x * y % p == p - 1).unwrap_or(p);
    let turn = (0..p).map(opposite).chain([0]).collect();
    vec![shift.clone(), inverse(&shift), turn]
}

fn genus(map: &Map) -> usize {
    map.summary().surfaces()[0].genus()
}

fn main() -> Result<(), ConversionError> {
    println!("{:44}{:>9}{:>7}{:>7}{:>7}", "group", "vertices", "edges", "faces", "genus");
    for (name, steps) in [
        ("A4: a truncated tetrahedron", modular(3)),
        ("A5: a football", modular(5)),
        ("Z4 × Z4: a grid", grid(4)),
        ("Z7 by 1, 3, 2, 6, 4, 5: K7 in triangles", cyclic(7, &[1, 3, 2, 6, 4, 5])),
        ("Z7 by 1, 2, 3, 4, 5, 6: K7 again", cyclic(7, &[1, 2, 3, 4, 5, 6])),
        ("PSL(2, 7): Klein's quartic", modular(7)),
        ("PSL(2, 11)", modular(11)),
    ] {
        let map = cayley_map(&steps)?;
        let (vertices, edges, faces) =
            (map.vertex_count(), map.edges().count(), map.window_count());
        println!("{name:44}{vertices:9}{edges:7}{faces:7}{:7}", genus(&map));
    }
    Ok(())
}

#[test]
fn the_modular_groups_lie_on_the_modular_curves() -> Result<(), ConversionError> {
    for p in [5, 7, 11, 13] {
        let map = cayley_map(&modular(p))?;
        assert_eq!(map.vertex_count(), p * (p * p - 1) / 2);
        assert_eq!(genus(&map), (p + 2) * (p - 3) * (p - 5) / 24);
    }
    Ok(())
}

#[test]
fn the_grid_and_the_complete_graph_on_seven_vertices_lie_on_the_torus()
-> Result<(), ConversionError> {
    for (steps, sides) in [(grid(4), 4), (cyclic(7, &[1, 3, 2, 6, 4, 5]), 3)] {
        let map = cayley_map(&steps)?;
        assert_eq!(genus(&map), 1);
        assert!(map.all_panes().all(|h| h.pane().count() == sides));
    }
    Ok(())
}
