//! The way from pins among obstacles to their wires.

use super::Obstacles;
use super::grow::{Grower, Limits};
use super::paths::{self, Spanning};
use super::tracks::{Effort, Graph};
use crate::geometry::{Bounds, GeometryError, Point, Vector};
use crate::steiner::budget::Watch;
use crate::steiner::choose::{Chooser, Chosen};
use crate::steiner::net::{Net, total};

/// Up to this many pins, the usual effort grows trees of any size in a whole graph, and so may prove its result.
const FEW_PINS: usize = 40;

/// A path is summed from many edges, so it has more rounding than a comb.
const ROUNDING: f64 = 10.0;

/// A path is straightened over at most so many of its corners at once.
const MOST_CORNERS: usize = 24;

impl Effort {
    fn limits(self, graph: &Graph) -> Limits {
        let (vertices, pins) = (graph.points.len(), graph.pins.len());
        // An even spread of pins has fields of a few times their share of the vertices, and some forty labels at each.
        let usual = Limits {
            pins: 5,
            spreading: 3,
            labels: 2000 + 16 * vertices / pins,
            partners: 24,
            all_labels: 1_000_000 + 64 * vertices,
        };
        match self {
            Self::Fast => Limits { pins: 3, spreading: 2, ..usual },
            Self::Usual if pins <= FEW_PINS && graph.is_whole => {
                Limits { pins, spreading: pins, ..usual }
            }
            Self::Usual => usual,
            // That is some 5 GB.
            Self::Exact => Limits {
                pins,
                spreading: pins,
                labels: usize::MAX,
                partners: usize::MAX,
                all_labels: 1 << 27,
            },
        }
    }
}

pub struct Routed {
    /// They join the pins, and may cross and overlap.
    pub wires: Vec<[Point; 2]>,
    pub lower_bound: f64,
}

pub struct Routing<'a> {
    pub obstacles: &'a Obstacles,
    pub net: &'a Net,
    /// The pins as they were given.
    pub rows: &'a [Point],
    pub stretch: Option<f64>,
    pub watch: Watch<'a>,
}

impl Routing<'_> {
    /// `None` if the graph would be too large.
    pub fn wires(
        &self,
        effort: Effort,
        chooser: Chooser<'_>,
    ) -> Result<Option<Routed>, GeometryError> {
        let Some((graph, spanning)) = self.graph(effort)? else { return Ok(None) };
        let tolerance = ROUNDING * self.net.tolerance();
        let grower = Grower::new(&graph, &spanning, tolerance, effort.limits(&graph), self.watch);
        let net = self.net.with_links(spanning.links.clone());
        let is_complete = graph.is_whole && grower.is_complete;
        let Chosen { trees, lower_bound } =
            chooser.choose(&net, &grower.candidates, is_complete, None);
        // Walking round any tree passes all pins.
        let by_links = if graph.is_whole { total(net.links.iter().copied()) / 2.0 } else { 0.0 };

        let mut edges = Vec::new();
        for &tree in &trees {
            grower.trace(tree, &mut edges);
        }
        for link in net.links_to_complete(&grower.candidates, &trees) {
            spanning.trace(link, &mut edges);
        }
        if let Some(stretch) = self.stretch {
            let root = graph.pins[net.place_of(self.rows[0])];
            paths::bound_stretch(&graph, root, stretch, tolerance, &mut edges);
        }
        let wires = self.straightened(&graph, &edges);
        Ok(Some(Routed { wires, lower_bound: lower_bound.max(by_links) }))
    }

    /// In a box so large that no tree which leaves it can be the shortest.
    fn graph(&self, effort: Effort) -> Result<Option<(Graph, Spanning)>, GeometryError> {
        let (pins, span) = (&self.net.pins, self.net.span);
        let [min, max] = Bounds::extremes(pins.iter().copied()).unwrap_or_default();
        let all = self
            .obstacles
            .extent()
            .map_or([min, max], |[low, high]| [low.inf(&min), high.sup(&max)]);
        let mut margin = span * (pins.len() as f64).sqrt() / 2.0;
        loop {
            let frame = [
                (min - Vector::repeat(margin)).sup(&all[0]),
                (max + Vector::repeat(margin)).inf(&all[1]),
            ];
            let Some(graph) = Graph::new(pins, self.obstacles, frame, effort, self.watch) else {
                return Ok(None);
            };
            let mut spanning = Spanning::new(&graph);
            let is_joined = spanning.links.len() + 1 == pins.len();
            // Such a tree must span the pins, and go out through the margin and back.
            let beyond = total(spanning.links.iter().copied())
                - if self.stretch.is_some() { 0.0 } else { span };
            if is_joined && (beyond <= 2.0 * margin || frame == all) {
                return Ok(Some((graph, spanning)));
            }
            if frame == all {
                return Err(self.walled_in(&mut spanning));
            }
            margin = (4.0 * margin).max(beyond / 2.0);
        }
    }

    /// Names the first pin that is cut off from the outside; or if all are, from the most others.
    fn walled_in(&self, Spanning { ways, joined, .. }: &mut Spanning) -> GeometryError {
        // The first vertex is the leftmost.
        let outside =
            Some(ways[0]).filter(|way| way.length.is_finite()).map(|way| joined.find(way.source));
        let groups =
            Vec::from_iter(self.rows.iter().map(|&row| joined.find(self.net.place_of(row) as u32)));
        let mut sizes = vec![0; self.net.pins.len()];
        for &group in &groups {
            sizes[group as usize] += 1;
        }
        let largest = groups.iter().rev().max_by_key(|&&group| sizes[group as usize]);
        let index = groups
            .iter()
            .position(|group| Some(*group) != outside.or(largest.copied()))
            .unwrap_or(0);
        GeometryError::WalledIn { index, x: self.rows[index].x, y: self.rows[index].y }
    }

    /// The paths between the pins and the junctions of some edges, with as few corners as the obstacles allow.
    fn straightened(&self, graph: &Graph, edges: &[[u32; 2]]) -> Vec<[Point; 2]> {
        let mut spokes = Vec::from_iter(edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]));
        spokes.sort_unstable();
        spokes.dedup();
        let at = |vertex: u32| {
            let rest = &spokes[spokes.partition_point(|spoke| spoke[0] < vertex)..];
            &rest[..rest.iter().take_while(|spoke| spoke[0] == vertex).count()]
        };
        let is_passed =
            |vertex: u32| at(vertex).len() == 2 && graph.pins.binary_search(&vertex).is_err();
        let mut wires = Vec::new();
        for &first in spokes.iter().filter(|spoke| !is_passed(spoke[0])) {
            let (mut corners, [mut last, mut next]) =
                (vec![graph.points[first[0] as usize]], first);
            while is_passed(next) {
                let onward = at(next)[usize::from(at(next)[0][1] == last)][1];
                let [before, here, after] =
                    [last, next, onward].map(|it| graph.points[it as usize]);
                if before.x != after.x && before.y != after.y {
                    corners.push(here);
                }
                last = next;
                next = onward;
            }
            // Each path is met from both ends.
            if first < [next, last] {
                corners.push(graph.points[next as usize]);
                self.pull(&corners, &mut wires);
            }
        }
        wires
    }

    /// From each corner, goes to the furthest that one free bend leads to.
    fn pull(&self, mut corners: &[Point], wires: &mut Vec<[Point; 2]>) {
        while let [from, next, ..] = *corners {
            let shortcut =
                |place: usize| Some((place, self.obstacles.bend_between([from, corners[place]])?));
            let (place, bend) =
                (2..corners.len().min(MOST_CORNERS)).rev().find_map(shortcut).unwrap_or((1, next));
            wires.extend([[from, bend], [bend, corners[place]]]);
            corners = &corners[place..];
        }
    }
}

impl Obstacles {
    /// The corner of a way with one bend that is free, if there is one.
    pub(in crate::steiner) fn bend_between(&self, [from, to]: [Point; 2]) -> Option<Point> {
        let is_free = |&bend: &Point| self.leave_free([from, bend]) && self.leave_free([bend, to]);
        [Point::new(to.x, from.y), Point::new(from.x, to.y)].into_iter().find(is_free)
    }
}
