//! Whether two ports of a rigid skeleton share a window.
//!
//! A search costs the lesser of a vertex's degree and a pane's length. Where both are large, its failure is remembered:
//! no further edge can bring a vertex to a window that it is not at.

use std::collections::{HashMap, HashSet};

use smallvec::SmallVec;

use super::ordered;
use super::paths::Port;
use super::skeletons::Skeletons;
use crate::topology::{HalfEdge, HalfEdgeId, Renumbering, WindowId, is_shorter};

/// With more edges than this, looking a vertex or a pane up is quicker than walking round it.
const MANY: usize = 32;

/// Searches that have failed, by the vertices of the graph. They hold until an edge is removed.
#[derive(Clone, Debug, Default)]
pub struct Absences {
    /// The hubs that a long window does not have.
    from_windows: HashMap<WindowId, HashSet<u32>>,
    /// Two hubs of one skeleton that share no window.
    pairs: HashSet<[u32; 2]>,
}

impl Absences {
    pub fn take(&mut self, window: WindowId) -> Option<HashSet<u32>> {
        // Most graphs never have any, and are spared the hashing.
        if self.from_windows.is_empty() { None } else { self.from_windows.remove(&window) }
    }

    pub fn add(&mut self, window: WindowId, mut hubs: HashSet<u32>) {
        let own = self.from_windows.entry(window).or_default();
        if own.len() < hubs.len() {
            std::mem::swap(own, &mut hubs);
        }
        own.extend(hubs);
    }

    pub fn renumber(&mut self, renumbering: &Renumbering) {
        let old = std::mem::take(&mut self.from_windows).into_iter();
        self.from_windows.extend(old.filter_map(|(id, hubs)| Some((renumbering.get(id)?, hubs))));
    }
}

/// Some corners, each with its window.
type Corners = SmallVec<[(WindowId, HalfEdgeId); 8]>;

impl Skeletons {
    pub fn corner(&self, port: Port) -> HalfEdge<'_> {
        match port {
            Port::Vertex(copy) => self.map.vertex_half_edge(copy).expect("a port is live"),
            Port::Edge(h) => self.map.at(h),
        }
    }

    /// One corner in each window at the port.
    pub fn corners(&self, port: Port) -> impl Iterator<Item = HalfEdge<'_>> {
        let first = self.corner(port);
        let next = move |h: &HalfEdge<'_>| {
            if matches!(port, Port::Edge(_)) { h.mnext().id() } else { h.onext().id() }
        };
        std::iter::successors(Some(first), move |h| {
            Some(self.map.at(next(h))).filter(|&next| next != first)
        })
    }

    pub fn share_a_window(&mut self, ports: [Port; 2]) -> bool {
        let hubs = ports.map(|port| self.corners(port).nth(MANY).map(|h| self.vertex(h)));
        let (hub, port, other) = match hubs {
            [None, None] => return self.common_window(ports).is_some(),
            [Some(a), Some(b)] => {
                let pair = ordered([a, b]);
                if !self.absences.pairs.contains(&pair) && self.common_window(ports).is_some() {
                    return true;
                }
                self.absences.pairs.insert(pair);
                return false;
            }
            [Some(hub), None] => (hub, ports[0], ports[1]),
            [None, Some(hub)] => (hub, ports[1], ports[0]),
        };
        let mut open = self.corners_with_windows(other);
        open.retain(|(window, _)| {
            self.absences.from_windows.get(window).is_none_or(|hubs| !hubs.contains(&hub))
        });
        if !open.is_empty() && self.search(&open, port).is_some() {
            return true;
        }
        for (window, corner) in open {
            if self.map.at(corner).pane_reversed().nth(MANY).is_some() {
                self.absences.from_windows.entry(window).or_default().insert(hub);
            }
        }
        false
    }

    /// After the edge of `h` has cut a window in two, the larger part keeps what is known of it.
    pub fn pass_on_absences(&mut self, h: HalfEdgeId) {
        let (new, old) = (self.map.at(h), self.map.at(h).mnext());
        if let Some(hubs) = self.absences.take(old.window()) {
            let larger =
                if is_shorter(old.pane_reversed(), new.pane_reversed()) { new } else { old };
            self.absences.add(larger.window(), hubs);
        }
    }

    /// A corner of each port, both in one window.
    pub fn common_window(&self, [first, second]: [Port; 2]) -> Option<[HalfEdgeId; 2]> {
        if is_shorter(self.corners(second), self.corners(first)) {
            self.search(&self.corners_with_windows(second), first).map(|[b, a]| [a, b])
        } else {
            self.search(&self.corners_with_windows(first), second)
        }
    }

    /// In the order of the windows.
    fn corners_with_windows(&self, port: Port) -> Corners {
        let mut corners: Corners = self.corners(port).map(|h| (h.window(), h.id())).collect();
        corners.sort_unstable();
        corners
    }

    /// One of our `own` corners, and one of the port in the same window.
    fn search(&self, own: &Corners, port: Port) -> Option<[HalfEdgeId; 2]> {
        // Look round the port and along our own panes, ever further, until one search ends.
        // So a hub costs little, and so does a long pane.
        for limit in (0..).map(|round| 16 << (2 * round)) {
            for other in self.corners(port).take(limit) {
                if let Ok(place) = own.binary_search_by_key(&other.window(), |entry| entry.0) {
                    return Some([own[place].1, other.id()]);
                }
            }
            let (Port::Vertex(hub), Some(_)) = (port, self.corners(port).nth(limit)) else {
                break;
            };
            let mut is_exhausted = true;
            for &(_, corner) in own {
                let (corner, reach) = (self.map.at(corner), limit / own.len() + 4);
                let mut both_ways =
                    corner.pane().take(reach).chain(corner.pane_reversed().take(reach));
                if let Some(found) = both_ways.find(|h| h.vertex() == hub) {
                    return Some([corner.id(), found.id()]);
                }
                is_exhausted &= corner.pane_reversed().nth(reach).is_none();
            }
            if is_exhausted {
                break;
            }
        }
        None
    }
}
