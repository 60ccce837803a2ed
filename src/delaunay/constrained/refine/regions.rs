//! The parts into which the constraints divide a mesh, and the limit that holds in each.

use super::limits::{AreaLimits, Quality};
use super::triangle::{Triangle, lesser};
use crate::delaunay::Constrained;
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, Variant, VertexId, WindowId};

/// The number of a region.
pub type Region = u32;

const UNREACHED: Region = Region::MAX;

#[derive(Clone, Copy, Debug)]
struct Entry {
    is_kept: bool,
    area: f64,
    max_area: f64,
    /// One of its triangles from before the refinement.
    sample: WindowId,
}

#[derive(Debug)]
pub struct Regions {
    entries: Vec<Entry>,
    pub of: Attribute<WindowId, Region>,
}

/// What one tour of a mesh finds.
#[derive(Debug)]
pub struct Survey {
    pub regions: Regions,
    /// One half of each constrained edge.
    pub walls: Vec<HalfEdgeId>,
    /// For each vertex, the length of its shortest edge in a kept triangle.
    pub spacings: Attribute<VertexId, f64>,
}

impl Survey {
    pub fn new<I: Variant>(
        mesh: &Constrained<I>,
        quality: Quality,
        limits: &AreaLimits<'_>,
    ) -> Self {
        let map = mesh.map();
        let edges = mesh.sources.edges(&mesh.plane).filter(|&edge| map.contains(edge));
        let of = Attribute::from_values(vec![UNREACHED; map.window_bound()], UNREACHED);
        let far = f64::INFINITY;
        let mut survey = Self {
            regions: Regions { entries: Vec::new(), of },
            walls: edges.map(|edge| edge.half()).collect(),
            spacings: Attribute::from_values(vec![far; map.vertex_bound()], far),
        };
        // The outside is a region by itself, even where it lies open to triangles.
        if let Some(outer) = mesh.plane.outer_window() {
            survey.regions.add(mesh, outer, quality, limits);
        }
        for (window, first) in mesh.triangle_sides() {
            if survey.regions.of[window] == UNREACHED {
                let region = survey.regions.add(mesh, window, quality, limits);
                survey.flood(mesh, first, region);
            }
        }
        for (window, h) in mesh.triangle_sides() {
            if survey.regions.is_kept(window) {
                survey.measure(mesh, h);
            }
        }
        for spacing in survey.spacings.values_mut() {
            *spacing = spacing.sqrt();
        }
        for seed in &limits.seeds {
            if let Some(window) = mesh.window_at(seed.point) {
                let entry = &mut survey.regions.entries[survey.regions.of[window] as usize];
                entry.max_area = entry.max_area.min(seed.max_area);
            }
        }
        survey
    }

    fn flood<I: Variant>(&mut self, mesh: &Constrained<I>, first: HalfEdge<'_, I>, region: Region) {
        let mut ahead = vec![first];
        while let Some(h) = ahead.pop() {
            for side in [h, h.pprev(), h.pprev().pprev()] {
                let across = side.mnext();
                if self.regions.of[across.window()] == UNREACHED && !mesh.is_wall(side) {
                    self.regions.of[across.window()] = region;
                    ahead.push(across);
                }
            }
        }
    }

    /// Takes in the triangle on the right of `h`. Spacings are still squared.
    fn measure<I: Variant>(&mut self, mesh: &Constrained<I>, h: HalfEdge<'_, I>) {
        let triangle = Triangle::right_of(&mesh.plane, h);
        self.regions.entries[self.regions.of[h.window()] as usize].area += triangle.area();
        let [ab, bc, ca] = triangle.squared_sides();
        let mut narrow = |corner: HalfEdge<'_, I>, shorter: f64| {
            let spacing = &mut self.spacings[corner.vertex()];
            *spacing = lesser(*spacing, shorter);
        };
        narrow(h, lesser(ab, ca));
        narrow(h.pprev().pprev(), lesser(ab, bc));
        narrow(h.pprev(), lesser(bc, ca));
    }
}

impl Regions {
    fn add<I: Variant>(
        &mut self,
        mesh: &Constrained<I>,
        sample: WindowId,
        quality: Quality,
        limits: &AreaLimits<'_>,
    ) -> Region {
        let mut max_area = quality.max_area.unwrap_or(f64::INFINITY);
        if !limits.shapes.is_empty() {
            for shape in mesh.covering(sample) {
                max_area = limits.shapes.get(&shape).map_or(max_area, |own| own.min(max_area));
            }
        }
        self.of[sample] = self.entries.len() as Region;
        self.entries.push(Entry { is_kept: mesh.is_kept(sample), area: 0.0, max_area, sample });
        self.of[sample]
    }

    #[inline]
    fn entry(&self, window: WindowId) -> &Entry {
        &self.entries[self.of[window] as usize]
    }

    #[inline]
    pub fn is_kept(&self, window: WindowId) -> bool {
        self.entry(window).is_kept
    }

    #[inline]
    pub fn max_area(&self, window: WindowId) -> f64 {
        self.entry(window).max_area
    }

    /// A triangle from before the refinement that was in the same region as `window` is.
    pub fn sample(&self, window: WindowId) -> WindowId {
        self.entry(window).sample
    }

    pub fn are_any_kept(&self) -> bool {
        self.entries.iter().any(|entry| entry.is_kept)
    }

    /// How many triangles the limits on area call for at least.
    pub fn least_count(&self) -> f64 {
        self.entries.iter().map(|entry| entry.area / entry.max_area).sum()
    }
}
