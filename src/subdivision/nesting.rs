//! What lies inside what.

use std::ops::Range;

use rpds::RedBlackTreeSetSync;

use super::Subdivision;
use crate::topology::{Attribute, EdgeId, HalfEdge, HalfEdgeId, Variant, WindowId};

/// The tree of windows: the children of a window are the windows of the components in its holes.
/// The unbounded window is the root.
///
/// ```
/// use panework::{geometry::Shape, subdivision::Arrangement};
///
/// let triangle = |r: f64| Shape::polygon([[-r, -r], [r, -r], [0.0, r]]);
/// let arrangement = Arrangement::new(&[triangle(9.0), triangle(1.0)])?;
/// let island = arrangement.locate([0.0, 0.0])?.window().unwrap();
/// let lake = arrangement.subdivision().nesting().parent(island).unwrap();
/// assert_eq!(arrangement.subdivision().area(lake)?, 160.0);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Nesting {
    nodes: Attribute<WindowId, Node>,
    /// Breadth first, so that the children of a window stand together.
    order: Vec<WindowId>,
    components: usize,
}

#[derive(Clone, Debug, Default)]
struct Node {
    parent: Option<WindowId>,
    outline: Option<HalfEdgeId>,
    depth: u32,
    children: Range<u32>,
}

impl Nesting {
    /// The window in whose hole `window` lies; `None` for the unbounded one.
    pub fn parent(&self, window: WindowId) -> Option<WindowId> {
        self.nodes[window].parent
    }

    /// The windows that lie in the holes of `window`, and not deeper.
    pub fn children(&self, window: WindowId) -> &[WindowId] {
        let Range { start, end } = self.nodes[window].children;
        &self.order[start as usize..end as usize]
    }

    /// The number of steps to the root.
    pub fn depth(&self, window: WindowId) -> usize {
        self.nodes[window].depth as usize
    }

    /// A half-edge of the pane that goes round `window`. Its other panes are its holes.
    pub fn outline(&self, window: WindowId) -> Option<HalfEdgeId> {
        self.nodes[window].outline
    }

    /// The number of connected components, isolated vertices too.
    pub fn component_count(&self) -> usize {
        self.components
    }
}

/// A set that shares its memory with those of the neighbouring windows, so that deep nests of
/// polygons take little room.
pub type Cover<K> = RedBlackTreeSetSync<K>;

/// `cover` with each of the keys put in if it is missing, and else taken out.
pub fn toggled<K: Ord>(cover: &Cover<K>, keys: impl Iterator<Item = K>) -> Cover<K> {
    let mut cover = cover.clone();
    for key in keys {
        if !cover.remove_mut(&key) {
            cover.insert_mut(key);
        }
    }
    cover
}

impl<I: Variant> Subdivision<I> {
    /// The nesting tree. It follows from the map alone, in linear time: a window that is first
    /// reached across an edge is entered by its outline.
    pub fn nesting(&self) -> Nesting {
        let mut nesting = Nesting {
            nodes: Attribute::default(),
            order: Vec::from_iter(self.outer_window()),
            components: 0,
        };
        let mut panes: Vec<HalfEdge<'_, I>> = Vec::new();
        for place in 0.. {
            let Some(&window) = nesting.order.get(place) else { break };
            let (first_child, Node { outline, depth, .. }) =
                (nesting.order.len(), nesting.nodes[window].clone());
            let outline = outline.and_then(|h| self.map().wfind(h).ok());
            panes.extend(
                self.map().panes(window).into_iter().flatten().filter(|h| Some(h.id()) != outline),
            );
            nesting.components += panes.len();
            while let Some(pane) = panes.pop() {
                for across in pane.pane_reversed().map(HalfEdge::mnext) {
                    let child = across.window();
                    if child != window && nesting.nodes[child].parent.is_none() {
                        nesting.nodes[child] = Node {
                            parent: Some(window),
                            outline: Some(across.id()),
                            depth: depth + 1,
                            children: 0..0,
                        };
                        nesting.order.push(child);
                        panes.push(across);
                    }
                }
            }
            nesting.nodes[window].children = first_child as u32..nesting.order.len() as u32;
        }
        nesting
    }

    /// For each window, the keys that a path from outside crosses an odd number of times. The
    /// edges of each key must make closed chains.
    pub(crate) fn covers<K: Ord, T: IntoIterator<Item = K>>(
        &self,
        keys: impl Fn(EdgeId) -> T,
    ) -> Attribute<WindowId, Cover<K>> {
        let (mut covers, mut seen) = (Attribute::new(Cover::new_sync()), Attribute::new(false));
        let mut stack = Vec::from_iter(self.outer_window());
        for &outer in &stack {
            seen[outer] = true;
        }
        while let Some(window) = stack.pop() {
            for h in self.boundary(window) {
                let across = h.mnext().window();
                if !std::mem::replace(&mut seen[across], true) {
                    covers[across] = toggled(&covers[window], h.edge().into_iter().flat_map(&keys));
                    stack.push(across);
                }
            }
        }
        covers
    }
}
