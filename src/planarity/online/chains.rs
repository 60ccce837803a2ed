//! Whether anything bars a long way through a tree, in amortized logarithmic time.
//!
//! This is the link-cut tree of Sleator and Tarjan (1983), as a cache beside a tree that knows its own parents. Paths that
//! were asked for are kept as *chains*, each a splay tree in the order of depth. Every node of a chain knows whether it
//! bars the way from the next one below. A node that changes is taken out of its chain, and so nothing else need be kept up.

const NONE: u32 = u32::MAX;

const HIGHER: usize = 0;
const LOWER: usize = 1;

pub trait Tree {
    fn node_count(&self) -> usize;
    fn parent(&mut self, node: u32) -> Option<u32>;
    /// Whether the way up from a child is barred at `node`.
    fn bars(&mut self, node: u32, child: u32) -> bool;
}

/// A node in its splay tree. It sums up both its sides, so a rotation need not fetch the nodes that stay where they are.
#[derive(Clone, Copy, Debug)]
struct Link {
    up: u32,
    sides: [u32; 2],
    /// The highest node of its part of the splay tree.
    top: u32,
    bars: bool,
    /// Whether any node on either side does.
    sides_bar: [bool; 2],
}

impl Link {
    fn alone(node: u32) -> Self {
        Self { up: NONE, sides: [NONE; 2], top: node, bars: false, sides_bar: [false; 2] }
    }

    /// Its part of the splay tree.
    fn all(self) -> Arm {
        Arm { top: self.top, is_barred: self.bars | self.sides_bar[HIGHER] | self.sides_bar[LOWER] }
    }
}

/// A stretch of a way up.
#[derive(Clone, Copy, Debug)]
pub struct Arm {
    /// Its highest node.
    pub top: u32,
    /// Whether any of its nodes bars the way from the next.
    pub is_barred: bool,
}

/// Where the ways up from two nodes come together.
#[derive(Clone, Copy, Debug)]
pub struct Meeting {
    pub node: u32,
    /// What is below that on either way, if anything.
    pub arms: [Option<Arm>; 2],
}

impl Meeting {
    pub fn is_barred_below(&self) -> bool {
        self.arms.iter().flatten().any(|arm| arm.is_barred)
    }
}

/// It takes no memory until it is first asked.
#[derive(Clone, Debug, Default)]
pub struct Chains(Vec<Link>);

impl Chains {
    /// For two nodes with one root.
    pub fn meet(&mut self, tree: &mut impl Tree, [first, second]: [u32; 2]) -> Meeting {
        self.0.extend((self.0.len() as u32..tree.node_count() as u32).map(Link::alone));
        self.expose(tree, first);
        let node = self.expose(tree, second);
        // What was left of the first way is now a chain by itself, and the second goes on below the meeting.
        self.splay(first);
        let first_arm = (first != node).then(|| self.link(first).all());
        self.splay(node);
        let second_arm = self.0.get(self.link(node).sides[LOWER] as usize).map(|link| link.all());
        Meeting { node, arms: [first_arm, second_arm] }
    }

    /// The lowest node of the chain of `node` that passes a test, which those above it must pass too.
    pub fn lowest_that(&mut self, mut node: u32, passes: impl Fn(u32) -> bool) -> Option<u32> {
        self.splay(node);
        let mut lowest = None;
        loop {
            let mut side = HIGHER;
            if passes(node) {
                lowest = Some(node);
                side = LOWER;
            }
            match self.link(node).sides[side] {
                NONE => break,
                next => node = next,
            }
        }
        self.splay(node);
        lowest
    }

    /// To be called for a node that changes, that gets another parent, or that loses a child.
    #[inline]
    pub fn forget(&mut self, node: u32) {
        if (node as usize) < self.0.len() {
            self.splay(node);
            self.replace(node, HIGHER, NONE);
            self.replace(node, LOWER, NONE);
        }
    }

    /// Makes one chain of the way from the root to `start`. Returns where that leaves the root's former chain.
    fn expose(&mut self, tree: &mut impl Tree, start: u32) -> u32 {
        let (mut node, mut below) = (start, NONE);
        loop {
            self.splay(node);
            self.0[node as usize].bars = below != NONE && tree.bars(node, self.link(below).top);
            self.replace(node, LOWER, below);
            let Some(parent) = tree.parent(self.link(node).top) else { break };
            below = node;
            node = parent;
        }
        self.splay(start);
        node
    }

    fn link(&self, node: u32) -> Link {
        self.0[node as usize]
    }

    /// What was on that side becomes a chain by itself.
    fn replace(&mut self, node: u32, side: usize, new: u32) {
        let old = self.link(node).sides[side];
        if old != NONE {
            self.0[old as usize].up = NONE;
        }
        self.attach(node, side, new);
    }

    #[inline]
    fn attach(&mut self, node: u32, side: usize, new: u32) {
        let all = self.0.get_mut(new as usize).map(|link| {
            link.up = node;
            link.all()
        });
        let link = &mut self.0[node as usize];
        link.sides[side] = new;
        link.sides_bar[side] = all.is_some_and(|all| all.is_barred);
        if side == HIGHER {
            link.top = all.map_or(node, |all| all.top);
        }
    }

    /// On which side of the node above it a node is, unless it is the root of its splay tree.
    fn side_of(&self, node: u32) -> Option<usize> {
        let above = self.0.get(self.link(node).up as usize)?;
        Some(usize::from(above.sides[LOWER] == node))
    }

    /// ```text
    ///       above           node
    ///       ╱               ╱  ╲
    ///     node      ⟶            above
    ///     ╱  ╲                   ╱
    ///        inner            inner
    /// ```
    fn rotate(&mut self, node: u32, side: usize) {
        let (above, inner) = (self.link(node).up, self.link(node).sides[1 - side]);
        let outer = self.link(above).up;
        if let Some(place) = self.side_of(above) {
            self.0[outer as usize].sides[place] = node;
        }
        self.0[node as usize].up = outer;
        self.attach(above, side, inner);
        self.attach(node, 1 - side, above);
    }

    fn splay(&mut self, node: u32) {
        while let Some(side) = self.side_of(node) {
            let above = self.link(node).up;
            match self.side_of(above) {
                None => self.rotate(node, side),
                Some(outer) if outer == side => {
                    self.rotate(above, side);
                    self.rotate(node, side);
                }
                Some(outer) => {
                    self.rotate(node, side);
                    self.rotate(node, outer);
                }
            }
        }
    }
}
