//! Finding the cells that rounding may have folded, in one pass through the map's tables.
//!
//! A cell is simple if all its sides run counter-clockwise about its site, and they go round it once. They go
//! round as often as they *rise* through the level of the site, which is at least once. So if such cells have
//! as many rises in all as there are cells, each has one, and none needs to be walked.
//!
//! A half-edge has its cell on its right, so as a side it is read from its end to its start.

use rayon::prelude::*;

use super::repair::Tiling;
use crate::geometry::{Point, turns_left};
use crate::memory::Stretch;
use crate::topology::{
    Attribute, HALF_EDGES_PER_STRETCH, HalfEdge, HalfEdgeId, Variant, VertexId, WindowId,
};

type Sites = Attribute<VertexId, Point>;

#[derive(Debug, Default)]
pub struct Survey {
    /// The half-edges that do not have the site of their cell strictly on their right.
    pub backward: Vec<HalfEdgeId>,
    rises: usize,
}

#[inline(always)]
fn rises_past(site: Point, [start, end]: [Point; 2]) -> bool {
    (end.y < site.y) & (start.y >= site.y)
}

impl Survey {
    pub fn new<I: Variant>(cells: &Tiling<I>, sites: &Sites) -> Self {
        let count = cells.plane.map().half_edge_bound().div_ceil(HALF_EDGES_PER_STRETCH);
        let of_stretch = |number| Self::of_stretch(Stretch { number, count }, cells, sites);
        let parts: Vec<Self> = (0..count).into_par_iter().map(of_stretch).collect();
        let mut whole = Self::default();
        for part in parts {
            whole.backward.extend(part.backward);
            whole.rises += part.rises;
        }
        whole
    }

    /// Edge by edge: most of the time goes to looking up ends, and the two halves share those.
    fn of_stretch<I: Variant>(stretch: Stretch, cells: &Tiling<I>, sites: &Sites) -> Self {
        let map = cells.plane.map();
        map.read_ahead(stretch);
        stretch.read_ahead(cells.plane.points().values());
        stretch.read_ahead(cells.sites.values());
        stretch.read_ahead(sites.values());

        let first = stretch.number * HALF_EDGES_PER_STRETCH;
        let indexes = first..map.half_edge_bound().min(first + HALF_EDGES_PER_STRETCH);
        let mut this = Self::default();
        for id in indexes.filter_map(|index| map.half_edge_at(index)) {
            let (h, mate) = (map.at(id), map.at(id).mnext());
            // An isolated vertex is its own mate, and counts as backward.
            if id <= mate.id() {
                let (start, end) = (cells.plane.start(h), cells.plane.start(mate));
                if let Some(site) = cells.sites[h.window()] {
                    this.add(id, [start, end], sites[site]);
                }
                if let Some(site) = cells.sites[mate.window()] {
                    this.add(mate.id(), [end, start], sites[site]);
                }
            }
        }
        this
    }

    #[inline(always)]
    fn add(&mut self, h: HalfEdgeId, [start, end]: [Point; 2], site: Point) {
        self.rises += usize::from(rises_past(site, [start, end]));
        if !turns_left(end, start, site) {
            self.backward.push(h);
        }
    }

    /// The parts of cells that do not run once round their site, always counter-clockwise.
    pub fn suspects<I: Variant>(&self, cells: &Tiling<I>, sites: &Sites) -> Vec<WindowId> {
        let map = cells.plane.map();
        let rises = |window: WindowId| {
            let Some(site) = cells.sites[window] else { return 0 };
            let sides = map.panes(window).into_iter().flatten().flat_map(HalfEdge::pane_reversed);
            sides.filter(|&h| rises_past(sites[site], cells.plane.segment(h))).count()
        };
        let mut suspects = Vec::from_iter(self.backward.iter().map(|&h| map.at(h).window()));
        suspects.sort_unstable();
        suspects.dedup();

        let parts = || map.windows().filter(|&window| cells.sites[window].is_some());
        let other_rises = self.rises - suspects.par_iter().copied().map(rises).sum::<usize>();
        if other_rises == parts().count() - suspects.len() {
            return suspects;
        }
        let is_suspect =
            |&window: &WindowId| suspects.binary_search(&window).is_ok() || rises(window) != 1;
        parts().filter(is_suspect).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::topology::{Labelled, Raw};

    /// Whether the cell with these corners of a regular pentagon, numbered clockwise round its site, is a suspect.
    fn is_suspect(corners: [u8; 5]) -> bool {
        let [first, second, others @ ..] = corners.map(|corner| {
            let (sin, cos) = (f64::from(corner) * std::f64::consts::TAU / 5.0).sin_cos();
            Point::new(sin, cos)
        });
        let mut cells = Tiling::<Labelled>::default();
        let lone = cells.plane.unchecked().add_vertex(None, first).unwrap();
        let mut end = cells.plane.unchecked().sprout(lone, second).unwrap();
        let start = cells.plane.map().mnext(end).unwrap();
        for corner in others {
            end = cells.plane.unchecked().sprout(end, corner).unwrap();
        }
        let last = cells.plane.unchecked().insert_edge(end, start).unwrap();
        let cell = cells.plane.map().at(last).window();
        cells.sites[cell] = Some(VertexId::from_raw(0));

        let sites = Sites::new(Point::origin());
        Survey::new(&cells, &sites).suspects(&cells, &sites) == [cell]
    }

    #[test]
    fn a_cell_is_a_suspect_if_it_folds_back_or_goes_round_twice() {
        assert!(!is_suspect([0, 1, 2, 3, 4]));
        assert!(is_suspect([0, 2, 1, 3, 4]));
        assert!(is_suspect([0, 2, 4, 1, 3]));
    }
}
