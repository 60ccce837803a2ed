//! The parts into which the constraints divide a mesh, and the limit that holds in each.

use super::limits::{AreaLimits, Quality};
use crate::delaunay::Constrained;
use crate::delaunay::constrained::keep::Keep;
use crate::subdivision::{Cover, PolygonId, toggled};
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, Variant, WindowId};

/// The number of a region.
pub type Region = u32;

/// The unbounded window is a region by itself, even where it lies open to triangles.
const OUTSIDE: Region = 0;
const UNREACHED: Region = Region::MAX;

#[derive(Clone, Copy, Debug)]
struct Entry {
    is_kept: bool,
    max_area: f64,
}

#[derive(Debug)]
pub struct Regions {
    entries: Vec<Entry>,
    /// The polygons over each region. Finding them from region to region is much quicker than from
    /// triangle to triangle.
    covers: Vec<Cover<PolygonId>>,
    pub of: Attribute<WindowId, Region>,
}

impl Regions {
    /// `walls` has a half of each constrained edge.
    pub fn new<I: Variant>(
        mesh: &Constrained<I>,
        walls: &[HalfEdgeId],
        quality: Quality,
        limits: &AreaLimits<'_>,
    ) -> Self {
        let of = Attribute::from_values(vec![UNREACHED; mesh.map().window_bound()], UNREACHED);
        let mut regions = Self { entries: Vec::new(), covers: Vec::new(), of };
        let Some(outer) = mesh.plane.outer_window() else { return regions };
        regions.of[outer] = OUTSIDE;
        let (mut samples, mut ahead) = (vec![outer], Vec::new());
        for (window, first) in mesh.triangle_sides() {
            if regions.of[window] == UNREACHED {
                regions.of[window] = samples.len() as Region;
                samples.push(window);
                ahead.push(first);
                regions.flood(mesh, &mut ahead);
            }
        }

        regions.covers = regions.find_covers(mesh, walls, samples.len());
        let keeps_polygons = matches!(mesh.plane.column(mesh.keep)[0], Keep::Polygons);
        for (sample, cover) in samples.into_iter().zip(&regions.covers) {
            let mut max_area = quality.max_area.unwrap_or(f64::INFINITY);
            if !limits.shapes.is_empty() {
                let own = cover.iter().filter_map(|polygon| limits.shapes.get(&polygon.shape));
                max_area = own.copied().fold(max_area, f64::min);
            }
            let is_kept = if keeps_polygons { !cover.is_empty() } else { mesh.is_kept(sample) };
            regions.entries.push(Entry { is_kept, max_area });
        }
        for seed in &limits.seeds {
            if let Some(window) = mesh.window_at(seed.point) {
                let entry = &mut regions.entries[regions.of[window] as usize];
                entry.max_area = entry.max_area.min(seed.max_area);
            }
        }
        regions
    }

    /// Gives the regions of the triangles on the right of `ahead` to all that lie open to them.
    fn flood<'a, I: Variant>(
        &mut self,
        mesh: &'a Constrained<I>,
        ahead: &mut Vec<HalfEdge<'a, I>>,
    ) {
        while let Some(h) = ahead.pop() {
            let region = self.of[h.window()];
            for side in [h, h.pprev(), h.pprev().pprev()] {
                let across = side.mnext();
                if self.of[across.window()] == UNREACHED && !mesh.is_wall(side) {
                    self.of[across.window()] = region;
                    ahead.push(across);
                }
            }
        }
    }

    /// A step over an edge into a region enters or leaves the polygons that run along that edge.
    fn find_covers<I: Variant>(
        &self,
        mesh: &Constrained<I>,
        walls: &[HalfEdgeId],
        count: usize,
    ) -> Vec<Cover<PolygonId>> {
        let walls =
            walls.iter().flat_map(|&wall| [mesh.map().at(wall), mesh.map().at(wall).mnext()]);
        let hull =
            mesh.plane.outer_window().into_iter().flat_map(|outer| mesh.plane.boundary(outer));
        let mut exits = vec![Vec::new(); count];
        for h in walls.chain(hull) {
            exits[self.of[h.window()] as usize].push(h);
        }

        let mut covers: Vec<Option<Cover<PolygonId>>> = vec![None; count];
        let mut ahead = vec![(OUTSIDE, Cover::new_sync())];
        covers[OUTSIDE as usize] = Some(Cover::new_sync());
        while let Some((region, own)) = ahead.pop() {
            for h in &exits[region as usize] {
                let beyond = self.of[h.mnext().window()];
                if covers[beyond as usize].is_none() {
                    let cover = toggled(&own, mesh.polygons_on(h.whole()));
                    covers[beyond as usize] = Some(cover.clone());
                    ahead.push((beyond, cover));
                }
            }
        }
        covers.into_iter().map(Option::unwrap_or_default).collect()
    }

    #[inline]
    pub fn is_kept(&self, window: WindowId) -> bool {
        self.entries[self.of[window] as usize].is_kept
    }

    #[inline]
    pub fn max_area(&self, window: WindowId) -> f64 {
        self.entries[self.of[window] as usize].max_area
    }

    pub fn cover(&self, window: WindowId) -> &Cover<PolygonId> {
        &self.covers[self.of[window] as usize]
    }

    pub fn are_any_kept(&self) -> bool {
        self.entries.iter().any(|entry| entry.is_kept)
    }
}
