//! A tree as a router takes it: rooted, and in the order of its pins.

use std::hint::select_unpredictable;

use smallvec::{SmallVec, smallvec};

use super::net::{distance, is_between, nearest_between, settled};
use super::tables::{self, MOST_JUNCTIONS, MOST_PINS};
use crate::geometry::Point;

/// A list that needs no allocation for a net that the tables solve.
pub type PerNode<T> = SmallVec<[T; MOST_PINS + MOST_JUNCTIONS]>;

const UNNUMBERED: u32 = u32::MAX;

/// A node of some [`Branches`], and the wire to its parent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Branch {
    point: Point,
    parent: u32,
}

impl Branch {
    /// Where the node is.
    pub fn point(self) -> Point {
        self.point
    }

    /// The place of its parent in the list. The root is its own.
    pub fn parent(self) -> usize {
        self.parent as usize
    }
}

/// A tree that hangs from the first pin.
///
/// Its nodes are the pins as they were given, equal ones too, and then the Steiner points. A wire may take any
/// shortest way from a node to its parent. Among obstacles, the corners are nodes too, and every wire is straight.
///
/// ```
/// let tree = panework::steiner::Solver::new().branches([[0.0, 1.0], [4.0, 0.0], [2.0, 3.0]])?;
/// assert_eq!(tree.length(), 7.0);
/// assert_eq!(tree.nodes()[3].point(), [2.0, 1.0].into());
/// assert!(tree.nodes().iter().map(|node| node.parent()).eq([0, 3, 3, 0]));
/// assert_eq!(tree.path_lengths(), [0.0, 5.0, 4.0]);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Branches {
    pub(super) nodes: PerNode<Branch>,
    pub(super) pin_count: usize,
    pub(super) length: f64,
    pub(super) lower_bound: f64,
}

impl Branches {
    /// The pins, and then the other nodes.
    pub fn nodes(&self) -> &[Branch] {
        &self.nodes
    }

    /// How many of the nodes are pins.
    pub fn pin_count(&self) -> usize {
        self.pin_count
    }

    /// That of all wires together.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// No tree through the pins is shorter.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the tree is proved to be a shortest one.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound >= self.length
    }

    /// For each pin, the length of its path from the root.
    pub fn path_lengths(&self) -> Vec<f64> {
        self.depths()[..self.pin_count].to_vec()
    }

    /// With a lower bound that was found another way. One that differs from the length only by rounding proves it.
    pub(super) fn bounded_by(self, bound: f64) -> Self {
        Self { lower_bound: settled(bound, self.length), ..self }
    }

    /// The length of the path to each node.
    pub(super) fn depths(&self) -> PerNode<f64> {
        let mut depths: PerNode<f64> = smallvec![0.0; self.nodes.len()];
        for node in top_down(self.nodes.len(), |node| self.nodes[node].parent()) {
            let Branch { point, parent } = self.nodes[node as usize];
            let above = self.nodes[parent as usize].point;
            depths[node as usize] = depths[parent as usize] + distance(point, above);
        }
        depths
    }

    /// The ends of each wire, from the parent.
    pub(super) fn wires(&self) -> impl Iterator<Item = [Point; 2]> {
        self.nodes.iter().map(|node| [self.nodes[node.parent()].point, node.point])
    }

    /// A shortest tree, for as many pins as the tables take.
    #[inline]
    pub(super) fn from_tables(pins: &[Point]) -> Self {
        let mut this =
            Self { nodes: PerNode::new(), pin_count: pins.len(), length: 0.0, lower_bound: 0.0 };
        match pins.len() {
            ..=3 => this.join_few(pins),
            4 => this.look_up::<4>(pins),
            5 => this.look_up::<5>(pins),
            6 => this.look_up::<6>(pins),
            7 => this.look_up::<7>(pins),
            8 => this.look_up::<8>(pins),
            _ => this.look_up::<9>(pins),
        }
        this.lower_bound = this.length;
        this
    }

    /// With a copy for each number of pins, no loop has an end for the processor to guess.
    fn look_up<const PINS: usize>(&mut self, pins: &[Point]) {
        let (choice, count) = (tables::choose(&pins[..PINS]), 2 * PINS - 2);
        let small = choice.placed();
        let mut parents = small.parents.map(u32::from);
        hang_from(0, &mut parents);
        self.add_nodes(
            &small.points[..count],
            &parents[..count],
            &mut [UNNUMBERED; 32][..2 * count],
        );
        self.length = choice.length;
    }

    /// Four nets in five have no more than three pins, which all meet at one point.
    #[inline]
    fn join_few(&mut self, pins: &[Point]) {
        let Some(&root) = pins.first() else { return };
        let middle = if let [_, a, b] = *pins { nearest_between(root, [a, b]) } else { root };
        let hub = pins.iter().position(|&pin| pin == middle).unwrap_or(pins.len()) as u32;
        for (number, &point) in (0..).zip(pins) {
            self.nodes
                .push(Branch { point, parent: if number == 0 || number == hub { 0 } else { hub } });
            self.length += distance(point, middle);
        }
        if hub as usize == pins.len() {
            self.nodes.push(Branch { point: middle, parent: 0 });
        }
    }

    /// Of a tree whose first points are the pins, and whose root is the first.
    pub(super) fn of_parents(points: &[Point], parents: &[u32], pin_count: usize) -> Self {
        let wires = points
            .iter()
            .zip(parents)
            .map(|(&point, &parent)| distance(point, points[parent as usize]));
        let length = wires.fold(0.0, |sum, wire| sum + wire);
        let mut this = Self {
            nodes: PerNode::with_capacity(points.len()),
            pin_count,
            length,
            lower_bound: 0.0,
        };
        this.add_nodes(points, parents, &mut vec![UNNUMBERED; 2 * points.len()]);
        this
    }

    /// Nodes that are joined by wires of no length become one, on which any further pins hang.
    /// `scratch` has two entries for each point, all unnumbered.
    #[inline(always)]
    fn add_nodes(&mut self, points: &[Point], parents: &[u32], scratch: &mut [u32]) {
        let (heads, numbers) = scratch.split_at_mut(points.len());
        // The highest node of each such group is its head.
        for ((node, head), &parent) in (0..).zip(&mut *heads).zip(parents) {
            let (own, above) = (points[node as usize], points[parent as usize]);
            *head = select_unpredictable((own.x == above.x) & (own.y == above.y), parent, node);
        }
        for node in 0..points.len() {
            let mut head = node as u32;
            while heads[head as usize] != head {
                // Halving the way keeps a long chain of equal pins from being walked by each.
                heads[head as usize] = heads[heads[head as usize] as usize];
                head = heads[head as usize];
            }
            heads[node] = head;
        }
        // The first member of a group stands for it, so that is a pin if it has any.
        for (node, &head) in heads.iter().enumerate() {
            let own = &mut numbers[head as usize];
            if *own == UNNUMBERED {
                *own = self.nodes.len() as u32;
                self.nodes.push(Branch {
                    point: points[node],
                    parent: heads[parents[head as usize] as usize],
                });
            } else if node < self.pin_count {
                self.nodes.push(Branch { point: points[node], parent: head });
            }
        }
        for branch in &mut self.nodes {
            branch.parent = numbers[branch.parent as usize];
        }
    }

    /// The same tree for other `pins`, each of which is equal to the own one at its place in `places`.
    pub(super) fn for_pins(&self, pins: &[Point], places: impl Iterator<Item = usize>) -> Self {
        let shifted = |node: usize| (pins.len() + node) as u32;
        let own = self.nodes.iter().map(|node| shifted(node.parent()));
        let mut parents = Vec::from_iter(places.map(shifted).chain(own));
        hang_from(0, &mut parents);
        let points =
            Vec::from_iter(pins.iter().copied().chain(self.nodes.iter().map(|node| node.point)));
        Self::of_parents(&points, &parents, pins.len()).bounded_by(self.lower_bound)
    }

    /// Without the nodes that a wire only passes on a shortest way.
    pub(super) fn without_corners(&self) -> Self {
        let mut points = Vec::from_iter(self.nodes.iter().map(|node| node.point));
        let parents = Vec::from_iter(self.nodes.iter().map(|node| node.parent));
        let mut child_counts = vec![0; points.len()];
        for &parent in &parents {
            child_counts[parent as usize] += 1;
        }
        // A corner is slid onto its parent, with which it then becomes one.
        for node in top_down(points.len(), |node| parents[node] as usize) {
            let corner = parents[node as usize] as usize;
            let ends = [points[parents[corner] as usize], points[node as usize]];
            if corner >= self.pin_count
                && child_counts[corner] == 1
                && is_between(points[corner], ends)
            {
                points[corner] = ends[0];
            }
        }
        Self { nodes: Self::of_parents(&points, &parents, self.pin_count).nodes, ..*self }
    }
}

/// All nodes, each after its parent. Node 0 is the root.
pub fn top_down(count: usize, parent: impl Fn(usize) -> usize) -> PerNode<u32> {
    let (mut order, mut is_listed): (_, PerNode<bool>) =
        (PerNode::with_capacity(count), smallvec![false; count]);
    for start in 0..count {
        let (first, mut node) = (order.len(), start);
        while !is_listed[node] {
            is_listed[node] = true;
            order.push(node as u32);
            node = parent(node);
        }
        order[first..].reverse();
    }
    order
}

/// Turns round the path from `root` to the present root, which is its own parent.
pub fn hang_from(root: u32, parents: &mut [u32]) {
    let (mut below, mut node) = (root, root);
    loop {
        let above = std::mem::replace(&mut parents[node as usize], below);
        if above == node {
            return;
        }
        below = node;
        node = above;
    }
}

/// The parent of each node in the tree with these edges, from node 0.
pub fn parents_of(count: usize, edges: impl Iterator<Item = [u32; 2]>) -> Vec<u32> {
    // As leaves are stripped, what is left of a leaf's sum of neighbours is its parent.
    let (mut degrees, mut parents) = (vec![0u32; count], vec![0; count]);
    for [a, b] in edges {
        for (node, neighbour) in [(a, b), (b, a)] {
            degrees[node as usize] += 1;
            parents[node as usize] ^= neighbour;
        }
    }
    for mut leaf in 1..count {
        while leaf != 0 && degrees[leaf] == 1 {
            let parent = parents[leaf] as usize;
            degrees[leaf] = 0;
            degrees[parent] -= 1;
            parents[parent] ^= leaf as u32;
            leaf = parent;
        }
    }
    parents
}
