//! A tree as a router takes it: rooted, and in the order of its pins.

use std::hint::select_unpredictable;

use smallvec::{SmallVec, smallvec};

use super::net::{distance, is_between, nearest_between, settled};
use super::tables::{self, MOST_NODES};
use crate::geometry::Point;

/// A list that needs no allocation for a net that the tables solve.
pub type PerNode<T> = SmallVec<[T; MOST_NODES]>;

const UNNUMBERED: u32 = u32::MAX;

const UNUSED: Branch = Branch { point: Point::new(0.0, 0.0), parent: 0 };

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
        match pins.len() {
            ..=3 => Self::of_few(pins),
            4 => Self::look_up::<4>(pins),
            5 => Self::look_up::<5>(pins),
            6 => Self::look_up::<6>(pins),
            7 => Self::look_up::<7>(pins),
            8 => Self::look_up::<8>(pins),
            _ => Self::look_up::<9>(pins),
        }
    }

    /// It is made in one piece where it is to stay, as moving it would take longer than finding most trees.
    #[inline(always)]
    fn shortest(nodes: [Branch; MOST_NODES], count: usize, pin_count: usize, length: f64) -> Self {
        let nodes = PerNode::from_buf_and_len(nodes, count);
        Self { nodes, pin_count, length, lower_bound: length }
    }

    /// With a copy for each number of pins, no loop has an end for the processor to guess.
    #[inline(never)]
    fn look_up<const PINS: usize>(pins: &[Point]) -> Self {
        let (choice, count) = (tables::choose(&pins[..PINS]), 2 * PINS - 2);
        let small = choice.placed();
        let mut parents = small.parents.map(u32::from);
        hang_from(0, &mut parents);
        let (mut nodes, mut scratch) = ([UNUSED; MOST_NODES], [UNNUMBERED; 2 * MOST_NODES]);
        let (points, parents) = (&small.points[..count], &parents[..count]);
        let count = list_nodes(points, parents, PINS, &mut scratch[..2 * count], &mut nodes);
        Self::shortest(nodes, count, PINS, choice.length)
    }

    /// Four nets in five have no more than three pins, which all meet at one point.
    #[inline(always)]
    fn of_few(pins: &[Point]) -> Self {
        let mut nodes = [UNUSED; MOST_NODES];
        let Some(&root) = pins.first() else { return Self::shortest(nodes, 0, 0, 0.0) };
        // Copies of the root fill up the three, and change nothing.
        let [second, third] = [1, 2].map(|place| pins.get(place).copied().unwrap_or(root));
        let three = [root, second, third];
        let middle = nearest_between(root, [second, third]);
        let hub = three.iter().position(|&pin| pin == middle).unwrap_or(3) as u32;
        let mut length = 0.0;
        for (number, point) in (0..).zip(three) {
            let parent = if number == 0 || number == hub { 0 } else { hub };
            nodes[number as usize] = Branch { point, parent };
            length += distance(point, middle);
        }
        nodes[3] = Branch { point: middle, parent: 0 };
        Self::shortest(nodes, pins.len() + usize::from(hub == 3), pins.len(), length)
    }

    /// Of a tree whose first points are the pins, and whose root is the first.
    pub(super) fn of_parents(points: &[Point], parents: &[u32], pin_count: usize) -> Self {
        let wires = points
            .iter()
            .zip(parents)
            .map(|(&point, &parent)| distance(point, points[parent as usize]));
        let length = wires.fold(0.0, |sum, wire| sum + wire);
        let mut nodes: PerNode<Branch> = smallvec![UNUSED; points.len()];
        let scratch = &mut vec![UNNUMBERED; 2 * points.len()];
        let count = list_nodes(points, parents, pin_count, scratch, &mut nodes);
        nodes.truncate(count);
        Self { nodes, pin_count, length, lower_bound: 0.0 }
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

/// Fills the first `nodes`, and says how many. Points that are joined by wires of no length become one node, on
/// which any further pins hang. `scratch` has two entries for each point, all unnumbered.
#[inline(always)]
fn list_nodes(
    points: &[Point],
    parents: &[u32],
    pin_count: usize,
    scratch: &mut [u32],
    nodes: &mut [Branch],
) -> usize {
    let (heads, numbers) = scratch.split_at_mut(points.len());
    // The highest node of each such group is its head.
    for ((node, head), &parent) in (0..).zip(&mut *heads).zip(parents) {
        let (own, above) = (points[node as usize], points[parent as usize]);
        *head = select_unpredictable((own.x == above.x) & (own.y == above.y), parent, node);
    }
    for node in 0..points.len() {
        // Two steps are nearly always enough, and leave the processor nothing to guess.
        let mut head = heads[heads[node] as usize];
        while heads[head as usize] != head {
            // Halving the way keeps a long chain of equal pins from being walked by each.
            heads[head as usize] = heads[heads[head as usize] as usize];
            head = heads[head as usize];
        }
        heads[node] = head;
    }
    // The first member of a group stands for it, so that is a pin if it has any.
    // Later members that are no pins are written too, and then written over.
    let mut count = 0;
    for (node, &head) in heads.iter().enumerate() {
        let number = &mut numbers[head as usize];
        let is_first = *number == UNNUMBERED;
        *number = (*number).min(count as u32);
        let parent = select_unpredictable(is_first, heads[parents[head as usize] as usize], head);
        nodes[count] = Branch { point: points[node], parent };
        count += usize::from(is_first | (node < pin_count));
    }
    for branch in &mut nodes[..count] {
        branch.parent = numbers[branch.parent as usize];
    }
    count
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
