//! The left-right planarity test of de Fraysseix and Rosenstiehl, as Brandes presents it in
//! *The Left-Right Planarity Test* (2009).
//!
//! A depth-first search turns every edge into a tree arc or a back arc. The graph is planar if the
//! back arcs can be put left and right of the tree so that those which would cross are on opposite
//! sides. All three searches keep their own stack.

use super::embedding::Rotations;

const NONE: u32 = u32::MAX;

/// An edge, directed by the search. Arcs and nodes are numbered in the order of the search.
#[derive(Clone, Copy, Debug)]
struct Arc {
    from: u32,
    to: u32,
    dart: u32,
    /// The two lowest heights that it returns to.
    low: [u32; 2],
    /// Its side is that of this arc, or the other if it is `flipped`.
    reference: u32,
    flipped: bool,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    vertex: u32,
    height: u32,
    /// The tree arc that leads here.
    parent: u32,
}

/// Back arcs that must be on one side, from the lowest to the highest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Interval {
    low: u32,
    high: u32,
}

const EMPTY: Interval = Interval { low: NONE, high: NONE };

/// Left and right: two intervals that must be on opposite sides.
type Pair = [Interval; 2];

#[derive(Debug, Default)]
struct Search {
    nodes: Vec<Node>,
    arcs: Vec<Arc>,
    /// The arcs that leave each node, in order.
    leaving: Lists,
    pairs: Vec<Pair>,
}

/// One list of numbers for each key.
#[derive(Debug, Default)]
struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    /// A stable counting sort of `(key, item)`.
    fn new(keys: usize, entries: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0; keys + 2];
        entries.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        (1..starts.len()).for_each(|i| starts[i] += starts[i - 1]);
        let mut items = vec![0; starts[keys + 1] as usize];
        for (key, item) in entries {
            items[starts[key as usize + 1] as usize] = item;
            starts[key as usize + 1] += 1;
        }
        Self { starts, items }
    }

    fn range(&self, key: u32) -> std::ops::Range<usize> {
        self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize
    }
}

pub fn is_planar(vertices: usize, edges: &[[u32; 2]]) -> bool {
    Search::orient(vertices, edges).test().is_some()
}

pub fn rotations(vertices: usize, edges: &[[u32; 2]]) -> Option<Rotations> {
    let mut search = Search::orient(vertices, edges);
    search.test()?;
    Some(search.embed(Rotations::new(vertices, edges.len())))
}

impl Search {
    fn is_tree_arc(&self, arc: u32) -> bool {
        self.nodes[self.arcs[arc as usize].to as usize].parent == arc
    }

    fn low(&self, arc: u32) -> u32 {
        self.arcs[arc as usize].low[0]
    }

    fn roots(&self) -> Vec<u32> {
        (0..self.nodes.len() as u32)
            .filter(|&node| self.nodes[node as usize].parent == NONE)
            .collect()
    }

    /// The first search. Loops and all but one of parallel edges are left out.
    fn orient(vertices: usize, edges: &[[u32; 2]]) -> Self {
        let mut darts = Lists::new(vertices, edges.as_flattened().iter().copied().zip(0..));
        let (head, mut last_seen) =
            (|dart: u32| edges.as_flattened()[dart as usize ^ 1], vec![NONE; vertices]);
        for vertex in 0..vertices as u32 {
            for place in darts.range(vertex) {
                let other = head(darts.items[place]);
                if other == vertex
                    || std::mem::replace(&mut last_seen[other as usize], vertex) == vertex
                {
                    darts.items[place] = NONE;
                }
            }
        }
        let (mut this, mut numbers, mut stack) =
            (Self::default(), vec![NONE; vertices], Vec::new());
        for root in 0..vertices as u32 {
            if numbers[root as usize] == NONE {
                numbers[root as usize] = this.nodes.len() as u32;
                this.nodes.push(Node { vertex: root, height: 0, parent: NONE });
                stack.push((numbers[root as usize], darts.range(root)));
            }
            while let Some((from, places)) = stack.last_mut() {
                let (from, Node { height, parent, .. }) = (*from, this.nodes[*from as usize]);
                let Some(dart) = places.map(|place| darts.items[place]).find(|&dart| dart != NONE)
                else {
                    stack.pop();
                    this.pass_lows_up(parent);
                    continue;
                };
                let (vertex, arc) = (head(dart), this.arcs.len() as u32);
                let new = |to, low| Arc {
                    from,
                    to,
                    dart,
                    low: [low, height],
                    reference: NONE,
                    flipped: false,
                };
                match numbers[vertex as usize] {
                    NONE => {
                        numbers[vertex as usize] = this.nodes.len() as u32;
                        this.arcs.push(new(this.nodes.len() as u32, height));
                        stack.push((this.nodes.len() as u32, darts.range(vertex)));
                        this.nodes.push(Node { vertex, height: height + 1, parent: arc });
                    }
                    to if this.nodes[to as usize].height + 1 < height => {
                        this.arcs.push(new(to, this.nodes[to as usize].height));
                        this.pass_lows_up(arc);
                    }
                    _ => {}
                }
            }
        }
        this
    }

    /// Lets the tree arc below a finished arc know how low that returns.
    fn pass_lows_up(&mut self, arc: u32) {
        let Some(&Arc { from, low, .. }) = self.arcs.get(arc as usize) else { return };
        if let Some(parent) = self.arcs.get_mut(self.nodes[from as usize].parent as usize) {
            let lowest = low[0].min(parent.low[0]);
            let second = |low: [u32; 2]| if low[0] == lowest { low[1] } else { low[0] };
            parent.low = [lowest, second(low).min(second(parent.low))];
        }
    }

    /// Orders the arcs of each node by how deeply they nest, with those on the left reversed.
    fn sort_arcs(&mut self) {
        let middle = 2 * self.nodes.len() as u32;
        let depths = self.arcs.iter().map(|arc| {
            let depth =
                2 * arc.low[0] + u32::from(arc.low[1] < self.nodes[arc.from as usize].height);
            if arc.flipped { middle - 1 - depth } else { middle + depth }
        });
        let by_depth = Lists::new(2 * middle as usize, depths.zip(0..));
        self.leaving = Lists::new(
            self.nodes.len(),
            by_depth.items.iter().map(|&arc| (self.arcs[arc as usize].from, arc)),
        );
    }

    /// The second search, which gathers the constraints. `None` if they contradict each other.
    fn test(&mut self) -> Option<()> {
        self.sort_arcs();
        // By arc: its lowest back arc. On the stack: a node, its next arc, and the pairs below its own.
        let (mut lowest, mut stack) = (vec![NONE; self.arcs.len()], Vec::new());
        for root in self.roots() {
            stack.push((root, self.leaving.range(root), 0));
            while let Some((_, places, _)) = stack.last_mut() {
                let (arc, bottom) = match places.next().map(|place| self.leaving.items[place]) {
                    Some(arc) if self.is_tree_arc(arc) => {
                        let child = self.arcs[arc as usize].to;
                        stack.push((child, self.leaving.range(child), self.pairs.len()));
                        continue;
                    }
                    Some(arc) => {
                        lowest[arc as usize] = arc;
                        self.pairs.push([EMPTY, Interval { low: arc, high: arc }]);
                        (arc, self.pairs.len() - 1)
                    }
                    None => match stack
                        .pop()
                        .map(|(node, _, bottom)| (self.nodes[node as usize].parent, bottom))?
                    {
                        (NONE, _) => continue,
                        (arc, bottom) => {
                            self.drop_arcs_into_start(arc);
                            (arc, bottom)
                        }
                    },
                };
                let from = self.arcs[arc as usize].from;
                let Node { height, parent, .. } = self.nodes[from as usize];
                if self.low(arc) < height {
                    if self.leaving.items[self.leaving.range(from).start] == arc {
                        lowest[parent as usize] = lowest[arc as usize];
                    } else {
                        self.constrain(arc, parent, bottom, lowest[parent as usize])?;
                    }
                }
            }
        }
        Some(())
    }

    /// Puts `lower` under `interval`.
    fn extend(&mut self, interval: &mut Interval, lower: Interval) {
        if lower != EMPTY {
            match *interval {
                EMPTY => interval.high = lower.high,
                Interval { low, .. } => self.arcs[low as usize].reference = lower.high,
            }
            interval.low = lower.low;
        }
    }

    /// The back arcs of `arc` go on one side, and the earlier ones that return higher on the other.
    fn constrain(
        &mut self,
        arc: u32,
        parent: u32,
        bottom: usize,
        parents_lowest: u32,
    ) -> Option<()> {
        let [mut left, mut right] = [EMPTY; 2];
        while self.pairs.len() > bottom {
            let ([EMPTY, only] | [only, EMPTY]) = self.pairs.pop()? else { return None };
            if self.low(only.low) > self.low(parent) {
                self.extend(&mut right, only);
            } else {
                self.arcs[only.low as usize].reference = parents_lowest;
            }
        }
        while let Some(&pair) = self.pairs.last() {
            let [high, other] =
                match pair.map(|side| side != EMPTY && self.low(side.high) > self.low(arc)) {
                    [false, false] => break,
                    [true, false] => pair,
                    [false, true] => [pair[1], pair[0]],
                    [true, true] => return None,
                };
            self.pairs.pop();
            self.extend(&mut right, other);
            self.extend(&mut left, high);
        }
        self.pairs.extend(Some([left, right]).filter(|pair| *pair != [EMPTY; 2]));
        Some(())
    }

    /// When a tree arc is finished, the back arcs into its start constrain nothing more.
    fn drop_arcs_into_start(&mut self, arc: u32) {
        let start = self.arcs[arc as usize].from;
        let height = self.nodes[start as usize].height;
        while let Some(&pair) = self.pairs.last()
            && pair.iter().all(|side| *side == EMPTY || self.low(side.low) == height)
        {
            self.pairs.pop();
            self.arcs.get_mut(pair[0].low as usize).into_iter().for_each(|arc| arc.flipped = true);
        }
        let Some(mut pair) = self.pairs.pop() else { return };
        for side in 0..2 {
            while let Some(high) =
                self.arcs.get(pair[side].high as usize).filter(|high| high.to == start)
            {
                pair[side].high = high.reference;
            }
            if pair[side].high == NONE && pair[side].low != NONE {
                let low = &mut self.arcs[pair[side].low as usize];
                (low.reference, low.flipped, pair[side]) = (pair[1 - side].low, true, EMPTY);
            }
        }
        self.pairs.push(pair);
        if self.low(arc) < height {
            let [left, right] = pair.map(|side| side.high);
            let left_is_higher =
                left != NONE && (right == NONE || self.low(left) > self.low(right));
            self.arcs[arc as usize].reference = if left_is_higher { left } else { right };
        }
    }

    /// Makes every side absolute.
    fn settle_sides(&mut self) {
        let mut chain = Vec::new();
        for first in 0..self.arcs.len() {
            let mut arc = first;
            while self.arcs[arc].reference != NONE {
                chain.push(arc);
                arc = std::mem::replace(&mut self.arcs[arc].reference, NONE) as usize;
            }
            while let Some(next) = chain.pop() {
                self.arcs[next].flipped ^= self.arcs[arc].flipped;
                arc = next;
            }
        }
    }

    /// The third search. Each back arc comes in beside the tree arc that leads to its start.
    fn embed(mut self, mut rotations: Rotations) -> Rotations {
        self.settle_sides();
        self.sort_arcs();
        // By arc: the first back arc in on each side of it; and the next on that side.
        let (mut beside, mut next) =
            (vec![[NONE; 2]; self.arcs.len()], vec![NONE; self.arcs.len()]);
        let (mut taken, mut stack) = (
            vec![NONE; self.nodes.len()],
            Vec::from_iter(self.roots().into_iter().map(|root| self.leaving.range(root))),
        );
        while let Some(places) = stack.last_mut() {
            let Some(arc) = places.next().map(|place| self.leaving.items[place]) else {
                stack.pop();
                continue;
            };
            let Arc { from, to, flipped, .. } = self.arcs[arc as usize];
            if self.is_tree_arc(arc) {
                taken[from as usize] = arc;
                stack.push(self.leaving.range(to));
            } else {
                next[arc as usize] = std::mem::replace(
                    &mut beside[taken[to as usize] as usize][usize::from(!flipped)],
                    arc,
                );
            }
        }
        let mut darts = Vec::new();
        for (node, &Node { vertex, parent, .. }) in (0..).zip(&self.nodes) {
            let incoming = |first: u32| {
                let list =
                    std::iter::successors(Some(first), |&arc| next.get(arc as usize).copied());
                list.map_while(|arc| self.arcs.get(arc as usize)).map(|arc| arc.dart ^ 1)
            };
            darts.clear();
            darts.extend(self.arcs.get(parent as usize).map(|arc| arc.dart ^ 1));
            for &arc in &self.leaving.items[self.leaving.range(node)] {
                let [left, right] = beside[arc as usize].map(incoming);
                darts.extend(left.chain([self.arcs[arc as usize].dart]).chain(right));
            }
            rotations.add_origin(vertex, &darts);
        }
        rotations
    }
}
