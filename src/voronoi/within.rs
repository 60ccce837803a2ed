//! Cutting finished cells, of any shape, to a region.
//!
//! An overlay does that, but takes ten times as long as making the cells. So it gets only the *coastal*
//! ones, which the region's boundary comes near, and the *inland* ones are put back into the gaps that it leaves.
//!
//! ```text
//!    boundary ━━━━━━━━━━━━━━━━━━━━━━━━━
//!               coastal  │  coastal
//!    frontier ═══════╤═══╧═══════╤═════
//!             inland │  inland   │
//! ```

use std::collections::{BTreeSet, HashMap};

use super::Region;
use super::repair::Tiling;
use crate::geometry::{Bounds, GeometryError, Point, Shape, Vector, into_range, key, turns_left};
use crate::overlay::{Keep, Overlay};
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, Labelled, Map, Raw, VertexId, WindowId};

/// Cells that have so many sides of the region among them, for each of them, all count as coastal. That bounds
/// the search where cells are long and slanting, and costs little, as the overlay has those sides in any case.
const SIDES_PER_CELL: usize = 16;

/// Inland cells are clear of the boundary by this share of their coordinates, which is far more than the overlay rounds by.
const MARGIN: f64 = 256.0 * f64::EPSILON;

/// The number of what has none yet.
const UNNUMBERED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fate {
    Outside,
    Coastal,
    Inland,
}

type Fates = Attribute<WindowId, Fate>;

/// The lower left and the upper right corner of a box.
type Extent = [Point; 2];

const NOWHERE: Extent = [Point::new(f64::MAX, f64::MAX), Point::new(f64::MIN, f64::MIN)];

/// Whether a segment and a box have a point in common.
fn meets([from, to]: [Point; 2], [min, max]: Extent) -> bool {
    let corners = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
    let has_all_on_its_left = |a, b| corners.iter().all(|&corner| turns_left(a, b, corner));
    from.inf(&to) <= max
        && min <= from.sup(&to)
        && !has_all_on_its_left(from, to)
        && !has_all_on_its_left(to, from)
}

/// Halves the cells until no side of the region meets their box, so that one point tells for all of them.
fn decide(
    cells: &mut [(Extent, WindowId)],
    sides: &[[Point; 2]],
    region: &Region,
    fates: &mut Fates,
) -> Result<(), GeometryError> {
    let [min, max] = cells.iter().map(|cell| cell.0).fold(NOWHERE, Bounds::joined);
    let margin = Vector::repeat(MARGIN * min.coords.amax().max(max.coords.amax()));
    let extent = [min - margin, max + margin].map(into_range);
    let sides = Vec::from_iter(sides.iter().copied().filter(|&side| meets(side, extent)));
    let fate = if sides.is_empty() {
        if region.contains(extent[0])? { Fate::Inland } else { Fate::Outside }
    } else if cells.len() == 1 || sides.len() > SIDES_PER_CELL * cells.len() {
        Fate::Coastal
    } else {
        let (axis, half) = ((extent[1] - extent[0]).imax(), cells.len() / 2);
        cells.select_nth_unstable_by(half, |a, b| a.0[0][axis].total_cmp(&b.0[0][axis]));
        let (lower, upper) = cells.split_at_mut(half);
        decide(lower, &sides, region, fates)?;
        return decide(upper, &sides, region, fates);
    };
    for &(_, window) in &*cells {
        fates[window] = fate;
    }
    Ok(())
}

/// The tables of a new map, in which half-edges 2k and 2k + 1 are mates.
#[derive(Default)]
struct Tables {
    points: Vec<Point>,
    starts: Vec<u32>,
    onext: Vec<u32>,
}

/// The numbers that the half-edges and the vertices of one subdivision have in the tables.
struct Numbers {
    half_edges: Attribute<HalfEdgeId, u32>,
    vertices: Attribute<VertexId, u32>,
}

impl Numbers {
    fn new(map: &Map) -> Self {
        Self {
            half_edges: Attribute::from_values(vec![UNNUMBERED; map.half_edge_bound()], UNNUMBERED),
            vertices: Attribute::from_values(vec![UNNUMBERED; map.vertex_bound()], UNNUMBERED),
        }
    }

    fn id(&self, h: HalfEdge<'_>) -> HalfEdgeId {
        HalfEdgeId::from_raw(self.half_edges[h.id()])
    }
}

impl Tables {
    fn add_edge(&mut self, plane: &Subdivision, edge: HalfEdge<'_>, numbers: &mut Numbers) {
        for h in [edge, edge.mnext()] {
            let vertex = &mut numbers.vertices[h.vertex()];
            if *vertex == UNNUMBERED {
                *vertex = self.points.len() as u32;
                self.points.push(plane.start(h));
            }
            numbers.half_edges[h.id()] = self.starts.len() as u32;
            self.starts.push(*vertex);
            self.onext.push(UNNUMBERED);
        }
    }

    /// Copies the corner on the left of `h`.
    fn link(&mut self, h: HalfEdge<'_>, numbers: &Numbers) {
        self.onext[numbers.id(h).index()] = numbers.half_edges[h.onext().id()];
    }
}

impl Tiling<Labelled> {
    /// What of some valid cells is within a region.
    pub(super) fn within(&self, region: &Region) -> Result<Self, GeometryError> {
        let fates = self.fates(region)?;
        let coast = self.overlaid(region, |window| fates[window] == Fate::Coastal)?;
        match self.frontier(&fates, &coast) {
            Some(frontier) if frontier.is_empty() => Ok(coast),
            Some(frontier) => self.filled_in(&fates, &coast, &frontier),
            None => self.overlaid(region, |window| fates[window] != Fate::Outside),
        }
    }

    fn fates(&self, region: &Region) -> Result<Fates, GeometryError> {
        let (plane, bound) = (&self.plane, self.plane.map().window_bound());
        let mut extents = Attribute::from_values(vec![NOWHERE; bound], NOWHERE);
        for h in plane.map().half_edges() {
            let extent: &mut Extent = &mut extents[h.window()];
            *extent = Bounds::joined(*extent, [plane.start(h); 2]);
        }
        let mut cells = Vec::from_iter(plane.bounded_windows().map(|it| (extents[it], it)));
        let mut fates = Attribute::from_values(vec![Fate::Outside; bound], Fate::Outside);
        if !cells.is_empty() {
            decide(&mut cells, &region.sides(), region, &mut fates)?;
        }
        // A region may reach beyond all cells, and the frontier must still go all round the inland.
        for h in plane.outer_window().into_iter().flat_map(|outer| plane.boundary(outer)) {
            if fates[h.mnext().window()] == Fate::Inland {
                fates[h.mnext().window()] = Fate::Coastal;
            }
        }
        Ok(fates)
    }

    fn overlaid(
        &self,
        region: &Region,
        is_wanted: impl Fn(WindowId) -> bool,
    ) -> Result<Self, GeometryError> {
        let (mut shapes, mut owners) = (Vec::new(), Vec::new());
        for window in self.plane.bounded_windows().filter(|&window| is_wanted(window)) {
            if let Some(polygon) = self.plane.polygon(window) {
                // No cell has a hole.
                shapes.push(Shape::polygon(polygon.outline().iter().copied().map(into_range)));
                owners.push(self.sites[window]);
            }
        }
        let parts = Overlay::new().combine(&shapes, &[region.shape()], Keep::Intersection)?;
        let mut sites = Attribute::default();
        for part in parts.iter() {
            for &window in part.windows() {
                sites[window] = part.key()[0].and_then(|shape| owners[shape]);
            }
        }
        Ok(Self { plane: parts.into_subdivision(), sites, centre_count: 0 })
    }

    /// Each half-edge from an inland cell to a coastal one, with the same in `coast`. `None` if the overlay's
    /// rounding has bent one in spite of the margin.
    fn frontier<'a>(&'a self, fates: &Fates, coast: &'a Self) -> Option<Vec<[HalfEdge<'a>; 2]>> {
        let empty = coast.plane.map().half_edges().filter(|h| coast.sites[h.window()].is_none());
        let by_ends: HashMap<_, _> = empty.map(|h| (coast.plane.segment(h).map(key), h)).collect();
        let coastal = self.plane.bounded_windows().filter(|&it| fates[it] == Fate::Coastal);
        let across = coastal.flat_map(|window| self.plane.boundary(window)).map(HalfEdge::mnext);
        let twin = |h: HalfEdge<'a>| Some([h, *by_ends.get(&self.plane.segment(h).map(key))?]);
        across.filter(|h| fates[h.window()] == Fate::Inland).map(twin).collect()
    }

    /// All of `coast`, with the inland cells in its gaps.
    fn filled_in(
        &self,
        fates: &Fates,
        coast: &Self,
        frontier: &[[HalfEdge<'_>; 2]],
    ) -> Result<Self, GeometryError> {
        let (all, cut) = (self.plane.map(), coast.plane.map());
        let (mut own, mut coastal) = (Numbers::new(all), Numbers::new(cut));
        let mut tables = Tables::default();
        for edge in cut.edges() {
            tables.add_edge(&coast.plane, edge, &mut coastal);
        }
        for h in cut.edges().flat_map(|edge| edge.sides()) {
            tables.link(h, &coastal);
        }
        for &[h, twin] in frontier {
            own.vertices[h.vertex()] = coastal.vertices[twin.vertex()];
            own.half_edges[h.id()] = coastal.half_edges[twin.id()];
            own.half_edges[h.mnext().id()] = coastal.half_edges[twin.mnext().id()];
        }
        let is_inland = |h: HalfEdge<'_>| fates[h.window()] == Fate::Inland;
        for edge in all.edges().filter(|&h| is_inland(h) && is_inland(h.mnext())) {
            tables.add_edge(&self.plane, edge, &mut own);
        }
        // At the frontier, these corners replace those of the gaps.
        for h in all.half_edges().filter(|h| is_inland(h.mnext())) {
            tables.link(h, &own);
        }

        let mut map: Map = Map::of_rotation(&tables.onext, tables.starts, tables.points.len());
        let gaps = BTreeSet::from_iter(frontier.iter().map(|[_, twin]| twin.window()));
        let (mut sites, mut outer) = (Attribute::default(), None);
        for window in cut.windows().filter(|window| !gaps.contains(window)) {
            let panes = Vec::from_iter(cut.panes(window)?.map(|h| coastal.id(h)));
            for &pane in &panes[1..] {
                map.wmerge(panes[0], pane)?;
            }
            sites[map.window(panes[0])?] = coast.sites[window];
            if coast.plane.outer_window() == Some(window) {
                outer = Some(map.window(panes[0])?);
            }
        }
        for window in all.windows().filter(|&window| fates[window] == Fate::Inland) {
            sites[map.window(own.id(all.window_half_edge(window)?))?] = self.sites[window];
        }
        let points = Attribute::from_values(tables.points, Point::origin());
        Ok(Self { plane: Subdivision::from_parts(map, points, outer), sites, centre_count: 0 })
    }
}
