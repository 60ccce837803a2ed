//! Trees whose paths from the root are bounded.
//!
//! A short tree is walked from the root, and cut wherever a pin would be too far (Khuller, Raghavachari and Young,
//! 1995). The pins at the cuts are joined to the root by an arborescence, as in Chen and Young's SALT (2020). Then
//! subtrees are moved to nearer wires, as far as their slack allows. The same is done to an arborescence of all
//! pins, and the shorter result is taken.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use smallvec::SmallVec;

use super::arborescence;
use super::branches::{Branches, top_down};
use super::net::{distance, nearest_between, span};
use crate::geometry::Point;

/// A path may exceed its limit by this share of the net's size, which its rounding stays within.
const ROUNDING: f64 = 1e-14;

/// With more nodes than this, the wires near a node are looked up, and no more than so many are tried.
const FEW_NODES: usize = 64;

/// Nearly all is gained in the first three.
const MOST_PASSES: usize = 8;

/// How long the path to a pin may be.
#[derive(Clone, Copy, Debug)]
struct Limit {
    root: Point,
    stretch: f64,
    tolerance: f64,
}

impl Limit {
    fn new(tree: &Branches, stretch: f64) -> Self {
        let root = tree.nodes.first().map(|it| it.point()).unwrap_or_default();
        Self { root, stretch, tolerance: ROUNDING * span(tree.nodes.iter().map(|it| it.point())) }
    }

    fn of(self, pin: Point) -> f64 {
        self.stretch * distance(self.root, pin) + self.tolerance
    }
}

/// Whether no pin's path is more than `stretch` times its distance from the root.
pub fn is_shallow(tree: &Branches, stretch: f64) -> bool {
    let (limit, pins) = (Limit::new(tree, stretch), &tree.nodes[..tree.pin_count]);
    pins.iter().zip(tree.depths()).all(|(pin, depth)| depth <= limit.of(pin.point()))
}

/// A tree of the same pins that is.
pub fn solve(short: &Branches, stretch: f64) -> Branches {
    let (limit, mut cut) = (Limit::new(short, stretch), Rooted::of(short));
    let far = cut.cut(limit);
    arborescence::join(&far, &mut cut.points, &mut cut.parents);

    let mut whole = Rooted::of(short);
    whole.points.truncate(short.pin_count);
    whole.parents.truncate(short.pin_count);
    arborescence::join(
        &Vec::from_iter(1..short.pin_count as u32),
        &mut whole.points,
        &mut whole.parents,
    );

    let [cut, whole] = [cut, whole].map(|tree| tree.shortened(limit));
    (if cut.length <= whole.length { cut } else { whole }).bounded_by(short.lower_bound)
}

/// The pins, and then the junctions. A junction without children is no longer in the tree.
struct Rooted {
    points: Vec<Point>,
    parents: Vec<u32>,
    pin_count: usize,
    children: Vec<SmallVec<[u32; 4]>>,
    /// For each node, how long its path may be for all pins below it.
    allowed: Vec<f64>,
}

impl Rooted {
    fn of(tree: &Branches) -> Self {
        Self {
            points: tree.nodes.iter().map(|node| node.point()).collect(),
            parents: tree.nodes.iter().map(|node| node.parent() as u32).collect(),
            pin_count: tree.pin_count,
            children: Vec::new(),
            allowed: Vec::new(),
        }
    }

    fn point(&self, node: u32) -> Point {
        self.points[node as usize]
    }

    fn parent(&self, node: u32) -> u32 {
        self.parents[node as usize]
    }

    fn gap(&self, a: u32, b: u32) -> f64 {
        distance(self.point(a), self.point(b))
    }

    fn is_junction(&self, node: u32) -> bool {
        node as usize >= self.pin_count
    }

    fn is_gone(&self, node: u32) -> bool {
        self.is_junction(node) && self.children[node as usize].is_empty()
    }

    fn list_children(&mut self) {
        self.children = vec![SmallVec::new(); self.points.len()];
        for (node, &parent) in (0..).zip(&self.parents).skip(1) {
            self.children[parent as usize].push(node);
        }
    }

    /// Returns the pins that must get a shortest path. Each other node then hangs from the way that is the shortest for it.
    fn cut(&mut self, limit: Limit) -> Vec<u32> {
        self.list_children();
        let (mut depths, mut far) = (vec![f64::INFINITY; self.points.len()], Vec::new());
        depths[0] = 0.0;
        // Each wire is walked down and, after all below it, up again.
        let mut steps = Vec::from_iter(self.children[0].iter().map(|&child| (0, child, true)));
        while let Some((from, to, is_down)) = steps.pop() {
            let (node, way) = (to as usize, depths[from as usize] + self.gap(from, to));
            if is_down || way < depths[node] - limit.tolerance {
                depths[node] = way;
                self.parents[node] = from;
            }
            if !is_down {
                continue;
            }
            if !self.is_junction(to) && way > limit.of(self.point(to)) {
                depths[node] = self.gap(0, to);
                far.push(to);
            }
            steps.push((to, from, false));
            steps.extend(self.children[node].iter().map(|&child| (to, child, true)));
        }
        far
    }

    fn shortened(mut self, limit: Limit) -> Branches {
        self.list_children();
        self.allowed = vec![f64::INFINITY; self.points.len()];
        for &node in top_down(self.points.len(), |node| self.parents[node] as usize).iter().rev() {
            self.bypass(node);
            self.allowed[node as usize] = self.allowance(node, limit);
        }
        for _ in 0..MOST_PASSES {
            if !self.pass(limit) {
                break;
            }
        }
        // What is gone is put on the root, with which it becomes one.
        for node in 0..self.points.len() {
            if self.is_gone(node as u32) {
                self.points[node] = self.points[0];
                self.parents[node] = 0;
            }
        }
        Branches::of_parents(&self.points, &self.parents, self.pin_count)
    }

    fn allowance(&self, node: u32, limit: Limit) -> f64 {
        let own = if self.is_junction(node) { f64::INFINITY } else { limit.of(self.point(node)) };
        let below = |&child: &u32| self.allowed[child as usize] - self.gap(node, child);
        self.children[node as usize].iter().map(below).fold(own, f64::min)
    }

    fn hang(&mut self, node: u32, parent: u32) {
        let earlier = std::mem::replace(&mut self.parents[node as usize], parent);
        self.children[earlier as usize].retain(|child| *child != node);
        self.children[parent as usize].push(node);
    }

    /// Takes out a junction that has fewer than two children.
    fn bypass(&mut self, node: u32) {
        let parent = self.parent(node);
        if self.is_junction(node) && self.children[node as usize].len() < 2 {
            if let Some(&child) = self.children[node as usize].first() {
                self.hang(child, parent);
            }
            self.children[parent as usize].retain(|child| *child != node);
        }
    }

    /// Returns whether any subtree has moved.
    fn pass(&mut self, limit: Limit) -> bool {
        let nodes = Vec::from_iter((1..self.points.len() as u32).filter(|&it| !self.is_gone(it)));
        let wire = |&node: &u32| {
            let [a, b] = [node, self.parent(node)].map(|end| <[f64; 2]>::from(self.point(end)));
            GeomWithData::new(Rectangle::from_corners(a, b), node)
        };
        let index =
            (nodes.len() > FEW_NODES).then(|| RTree::bulk_load(nodes.iter().map(wire).collect()));
        let (mut has_moved, mut near) = (false, Vec::new());
        for &node in &nodes {
            if self.is_gone(node) {
                continue;
            }
            let (at, saving) = (self.point(node), self.saving(node));
            if let Some(index) = &index {
                let reach = AABB::from_corners(
                    [at.x - saving, at.y - saving],
                    [at.x + saving, at.y + saving],
                );
                near.clear();
                near.extend(
                    index.locate_in_envelope_intersecting(reach).take(FEW_NODES).map(|it| it.data),
                );
            }
            has_moved |=
                self.rehang(node, if index.is_some() { &near } else { &nodes }, saving, limit);
        }
        has_moved
    }

    /// The other child of the parent, if that is a junction which would go without `node`.
    fn only_sibling(&self, node: u32) -> Option<u32> {
        match self.children[self.parent(node) as usize][..] {
            [a, b] if self.is_junction(self.parent(node)) => Some(if a == node { b } else { a }),
            _ => None,
        }
    }

    /// The wire that is saved by cutting `node` off.
    fn saving(&self, node: u32) -> f64 {
        let (parent, above) = (self.parent(node), self.parent(self.parent(node)));
        let bend =
            |other: u32| self.gap(other, parent) + self.gap(parent, above) - self.gap(other, above);
        self.gap(node, parent) + self.only_sibling(node).map_or(0.0, bend)
    }

    /// The length of the path to `node`, unless that passes `avoided`.
    fn depth(&self, mut node: u32, avoided: u32) -> Option<f64> {
        let mut depth = 0.0;
        while node != 0 && node != avoided {
            depth += self.gap(node, self.parent(node));
            node = self.parent(node);
        }
        (node == 0).then_some(depth)
    }

    /// Moves `node` to the nearest that it can bear of the wires above some `others`, if that is shorter.
    fn rehang(&mut self, node: u32, others: &[u32], saving: f64, limit: Limit) -> bool {
        let (at, parent, sibling) = (self.point(node), self.parent(node), self.only_sibling(node));
        let (mut best, mut shortest) = (None, saving - limit.tolerance);
        for &lower in others.iter().filter(|&&it| it != node && !self.is_gone(it)) {
            // The two wires at a junction that goes are one.
            let lower = sibling.filter(|_| lower == parent).unwrap_or(lower);
            let upper = self.parent(if Some(lower) == sibling { parent } else { lower });
            let foot = nearest_between(at, [self.point(upper), self.point(lower)]);
            if distance(at, foot) < shortest
                && let Some(depth) = self.depth(upper, node)
                && depth + distance(self.point(upper), foot) + distance(foot, at)
                    <= self.allowed[node as usize]
            {
                best = Some((lower, foot));
                shortest = distance(at, foot);
            }
        }
        let Some((lower, foot)) = best else { return false };

        let junction = self.points.len() as u32;
        self.points.push(foot);
        self.parents.push(0);
        self.children.push(SmallVec::new());
        self.allowed.push(f64::NEG_INFINITY);
        self.hang(node, junction);
        self.bypass(parent);
        self.hang(junction, self.parent(lower));
        self.hang(lower, junction);
        let left = if self.is_gone(parent) { self.parent(parent) } else { parent };
        for mut changed in [junction, left] {
            while changed != 0 {
                self.allowed[changed as usize] = self.allowance(changed, limit);
                changed = self.parent(changed);
            }
        }
        true
    }
}
