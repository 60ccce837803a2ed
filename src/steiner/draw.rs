//! From chosen full trees to a kernel map.
//!
//! The wires of a shortest tree cannot cross or overlap, since that would allow a shorter one.
//! Those of another tree can. Then they are cut up where they meet, and a shortest spanning tree
//! of the parts is kept; or where paths are bounded, a tree of shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::Tree;
use super::full::FullTrees;
use super::net::{Length, Link, Net, distance, spanning};
use crate::geometry::{GeometryError, Point, ring::ordered, ring::precedes};
use crate::sets::DisjointSets;
use crate::subdivision::{Arrangement, Subdivision};
use crate::topology::HalfEdgeId;

/// Up to this many wires, comparing all pairs is quicker than a sweep.
const FEW_WIRES: usize = 400;

/// The terminals and then the other vertices, and the wires between them.
struct Wiring {
    points: Vec<Point>,
    wires: Vec<[u32; 2]>,
}

/// The wires of the chosen full trees, and of the links that complete them.
pub fn wires_of(net: &Net, full: &FullTrees, chosen: &[u32]) -> Vec<[Point; 2]> {
    let mut wires = Vec::with_capacity(3 * net.pins.len());
    for &tree in chosen {
        full.wires(tree, net, |a, b| wires.push([a, b]));
    }
    for link in net.links_to_complete(&full.candidates, chosen) {
        wires.extend(bent(net.links[link].ends.map(|pin| net.pins[pin as usize])));
    }
    wires
}

/// A shortest way with one corner.
pub fn bent([a, b]: [Point; 2]) -> [[Point; 2]; 2] {
    let corner = Point::new(b.x, a.y);
    [[a, corner], [corner, b]]
}

/// The tree of some level and upright wires that join the pins. Its bounds are not set. With a `root`, no path
/// from that is longer than it is along the wires.
pub fn tree(
    net: &Net,
    mut wires: Vec<[Point; 2]>,
    root: Option<Point>,
    journal: bool,
) -> Result<Tree, GeometryError> {
    wires.retain(|[a, b]| a != b);
    for wire in &mut wires {
        *wire = ordered(wire.map(|end| end.map(|c| c + 0.0)));
    }
    let as_they_are =
        (wires.len() <= FEW_WIRES && meet_at_ends_only(&wires)).then(|| Wiring::new(net, &wires));
    let wiring = match as_they_are.filter(|wiring| wiring.is_a_plain_tree(net.pins.len())) {
        Some(wiring) => wiring,
        None => Wiring::new(net, &untangled(net, &wires, root)?),
    };
    wiring.into_tree(net.pins.len(), journal)
}

/// Sorts links so that Kruskal's algorithm takes a tree of shortest paths from `root`.
fn sort_from(root: usize, links: &mut Vec<Link>, count: usize) {
    let mut around = vec![SmallVec::<[Link; 4]>::new(); count];
    for link in links.drain(..) {
        let [a, b] = link.ends;
        around[a as usize].push(link);
        around[b as usize].push(Link { ends: [b, a], ..link });
    }
    let (mut is_reached, mut queue) =
        (vec![false; count], BinaryHeap::from([Reverse((Length(0.0), [root as u32; 2]))]));
    while let Some(Reverse((Length(depth), ends))) = queue.pop() {
        if !std::mem::replace(&mut is_reached[ends[1] as usize], true) {
            links.push(Link { ends, length: depth });
            let onward = around[ends[1] as usize].iter();
            queue.extend(onward.map(|link| Reverse((Length(depth + link.length), link.ends))));
        }
    }
}

fn meet_at_ends_only(segments: &[[Point; 2]]) -> bool {
    (1..segments.len()).all(|i| {
        let [a, b] = segments[i];
        segments[..i].iter().all(|&[c, d]| {
            let apart = (b.x < c.x) | (d.x < a.x) | (b.y < c.y) | (d.y < a.y);
            apart || (a.sup(&c) == b.inf(&d) && (a == c || a == d || b == c || b == d))
        })
    })
}

fn untangled(
    net: &Net,
    segments: &[[Point; 2]],
    root: Option<Point>,
) -> Result<Vec<[Point; 2]>, GeometryError> {
    let parts: Vec<_> = {
        let arrangement = Arrangement::of_segments(segments.iter().copied(), 0)?;
        // Level and upright wires cross at points that need no rounding.
        let plane = arrangement.unrounded();
        plane.map().edges().map(|h| plane.segment(h)).collect()
    };
    let Wiring { points, wires } = Wiring::new(net, &parts);
    let link = |ends: [u32; 2]| Link {
        ends,
        length: distance(points[ends[0] as usize], points[ends[1] as usize]),
    };
    let mut links: Vec<Link> = wires.into_iter().map(link).collect();
    match root {
        Some(root) => sort_from(net.place_of(root), &mut links, points.len()),
        None => links.sort_unstable_by(|a, b| a.length.total_cmp(&b.length)),
    }

    // The neighbours of each vertex, by direction.
    let mut around = vec![[None; 4]; points.len()];
    for Link { ends: [a, b], .. } in spanning(links, &mut DisjointSets::new(points.len())) {
        let way = direction(points[a as usize], points[b as usize]);
        around[a as usize][way] = Some(b);
        around[b as usize][way ^ 2] = Some(a);
    }
    // Loose ends go, and so do vertices that a wire only passes straight through.
    let mut doubtful = Vec::from_iter(net.pins.len() as u32..points.len() as u32);
    while let Some(vertex) = doubtful.pop() {
        let ways = around[vertex as usize];
        let Some(way) = ways.iter().position(Option::is_some) else { continue };
        if vertex as usize >= net.pins.len() && ways[way ^ 1].is_none() && ways[way ^ 3].is_none() {
            around[vertex as usize] = [None; 4];
            for way in [way, way ^ 2] {
                if let Some(other) = ways[way] {
                    around[other as usize][way ^ 2] = ways[way ^ 2];
                    doubtful.push(other);
                }
            }
        }
    }
    let onward = around
        .iter()
        .zip(&points)
        .flat_map(|(ways, &from)| ways[..2].iter().flatten().map(move |&to| (from, to)));
    Ok(onward.map(|(from, to)| [from, points[to as usize]]).collect())
}

/// 0 to 3: east, north, west, south.
fn direction(from: Point, to: Point) -> usize {
    usize::from(from.x == to.x) + 2 * usize::from(precedes(to, from))
}

impl Wiring {
    fn new(net: &Net, segments: &[[Point; 2]]) -> Self {
        let order = |a: &Point, b: &Point| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y));
        let mut ends: Vec<(Point, usize)> = segments.iter().flatten().copied().zip(0..).collect();
        ends.sort_unstable_by(|a, b| order(&a.0, &b.0));
        let (mut points, mut wires, mut pin) = (net.pins.clone(), vec![[0; 2]; segments.len()], 0);
        for group in ends.chunk_by(|a, b| a.0 == b.0) {
            let is_pin = net.pins.get(pin) == Some(&group[0].0);
            let vertex = if is_pin { pin } else { points.len() };
            pin += usize::from(is_pin);
            if !is_pin {
                points.push(group[0].0);
            }
            for &(_, end) in group {
                wires[end / 2][end % 2] = vertex as u32;
            }
        }
        Self { points, wires }
    }

    /// Whether the wires have no cycle, and turn or fork at every vertex that is no pin. They are known to be connected.
    fn is_a_plain_tree(&self, pin_count: usize) -> bool {
        let mut axes: SmallVec<[u8; 32]> = SmallVec::from_elem(0, self.points.len());
        for ends in &self.wires {
            let [a, b] = ends.map(|end| end as usize);
            let axis = 1 << (direction(self.points[a], self.points[b]) % 2);
            axes[a] |= axis;
            axes[b] |= axis;
        }
        self.wires.len() == self.points.len().saturating_sub(1)
            && axes[pin_count..].iter().all(|&it| it == 0b11)
    }

    /// All vertices start isolated in one window, and each wire joins two of its panes.
    fn into_tree(self, terminal_count: usize, journal: bool) -> Result<Tree, GeometryError> {
        let (mut plane, mut length) = (Subdivision::default(), 0.0);
        if journal {
            plane.unchecked().record_operators();
        }
        plane.unchecked().reserve(self.points.len(), self.points.len() + 2 * self.wires.len());
        // For each vertex and direction, the corner that it leads into, and whether that has a wire.
        let mut corners: Vec<[(HalfEdgeId, bool); 4]> = Vec::with_capacity(self.points.len());
        for &point in &self.points {
            corners.push([(plane.unchecked().add_vertex(None, point)?, false); 4]);
        }
        for [a, b] in self.wires.iter().map(|ends| ends.map(|end| end as usize)) {
            let way = direction(self.points[a], self.points[b]);
            let h = plane.unchecked().insert_edge(corners[a][way].0, corners[b][way ^ 2].0)?;
            for (vertex, way, half) in [(a, way, h), (b, way ^ 2, plane.map().mnext(h)?)] {
                let ways = &mut corners[vertex];
                ways[way] = (half, true);
                let mut before = (way + 3) % 4;
                while !ways[before].1 {
                    ways[before].0 = half;
                    before = (before + 3) % 4;
                }
            }
            length += distance(self.points[a], self.points[b]);
        }
        Ok(Tree {
            plane,
            terminal_count,
            length,
            spanning_length: length,
            lower_bound: 0.0,
            rows: Vec::new(),
            keeps_corners: false,
        })
    }
}
