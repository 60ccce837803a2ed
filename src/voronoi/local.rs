//! Clipping to a region that meets few of the cells.
//!
//! Within the region, the diagram of all sites is that of the sites whose cells reach it. So those
//! are found by a flood, triangulated by themselves, and clipped as usual.

use std::collections::BTreeSet;

use super::repair::Tiling;
use super::{Region, Voronoi, clip};
use crate::delaunay::{Delaunay, Regular, Triangulation};
use crate::geometry::{Bounds, GeometryError};
use crate::topology::{Attribute, Raw, Variant, VertexId};

/// A cell found by the flood costs about five of the whole diagram, so with more than one in this
/// many the flood is given up, having wasted a tenth of the time at most.
const FEW: usize = 32;

/// This many sites are looked at first. If two are in the region, it is likely too large.
const SAMPLE: usize = 64;

impl<I: Variant> Voronoi<'_, I> {
    /// The sites whose cells touch the box round a region, and their neighbours, if they are few.
    pub(super) fn sites_near(&self, region: &Region) -> Option<Vec<VertexId>> {
        let (plane, map) = (self.mesh.subdivision(), self.mesh.map());
        let limit = Some(map.vertex_count() / FEW).filter(|&limit| limit > 0)?;
        let [min, max] = Bounds::extremes(region.mesh.subdivision().vertex_points())?;
        let bounds = Bounds::new(min, max).ok()?;
        let sample =
            (0..SAMPLE).map(|i| VertexId::from_raw((i * map.vertex_bound() / SAMPLE) as u32));
        let mut inside =
            sample.flat_map(|site| plane.point(site)).filter(|&p| min <= p && p <= max);
        if inside.nth(1).is_some() {
            return None;
        }

        let start = Triangulation::descend(self.mesh.hint_if_known(min)?, min, |v| self.site(v));
        let (mut sites, mut stack) = (BTreeSet::from([start.vertex()]), vec![start]);
        while let Some(spoke) = stack.pop() {
            if sites.len() > limit {
                return None;
            }
            if !self.clipped(spoke, bounds).is_empty() {
                stack.extend(
                    spoke.origin().map(|h| h.mnext()).filter(|back| sites.insert(back.vertex())),
                );
            }
        }
        Some(sites.into_iter().collect())
    }

    /// Clips the diagram of these sites alone. The cells are named by the sites' own ids.
    pub(super) fn clip_among(
        &self,
        sites: &[VertexId],
        region: &Region,
    ) -> Result<Tiling<I>, GeometryError> {
        let weighted = sites.iter().map(|&vertex| self.site(vertex));
        let clip = |few: Voronoi<'_, I>| {
            let (mut tiling, mut names) = (clip::clip(few, region)?, Attribute::new(None));
            for (&copy, &site) in
                few.inputs.iter().zip(sites).filter(|(copy, _)| few.mesh.map().contains(**copy))
            {
                names[copy] = Some(site);
            }
            for site in tiling.sites.values_mut() {
                *site = site.and_then(|copy| names[copy]);
            }
            Ok(tiling)
        };
        if self.weights.is_some() {
            clip(Voronoi::power(&Regular::with_variant(
                weighted.map(|site| (site.point, site.weight)),
            )?))
        } else {
            clip(Voronoi::new(&Delaunay::with_variant(weighted.map(|site| site.point))?))
        }
    }
}
