//! The limits of `panework delaunay`, and what it tells of them.

use panework::delaunay::{AreaLimits, Constrained, Quality, Refinement};
use panework::formats::Layer;
use serde_json::Value;

use super::{Failure, Misuse, progress, report};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Meshes, with --constrained")]
pub struct Limits {
    /// Add vertices until no angle is below DEG, from 0 to 38
    #[arg(long, value_name = "DEG", requires = "edges", value_parser = parse_angle)]
    min_angle: Option<f64>,

    /// Add vertices until no triangle is larger than A
    #[arg(long, value_name = "A", requires = "edges", value_parser = parse_area)]
    max_area: Option<f64>,

    /// The same within each polygon, by its value in this column; an empty one is no limit
    #[arg(long, value_name = "COL", requires = "edges")]
    max_area_by: Option<String>,

    /// The same within each region of a .poly file that states an area
    #[arg(long, requires = "edges")]
    region_areas: bool,

    /// Add no vertex on the boundary, though triangles beside it may then miss the angle
    #[arg(long, requires = "edges")]
    unsplit_boundary: bool,

    /// Then move the added vertices, up to so many times, to widen the angles
    #[arg(long, value_name = "ROUNDS", requires = "edges", value_parser = clap::value_parser!(u32).range(0..=100))]
    smooth: Option<u32>,
}

fn parse_angle(text: &str) -> Result<f64, Failure> {
    let degrees = text.parse()?;
    Ok(Quality::default().with_min_angle(degrees).map(|_| degrees)?)
}

fn parse_area(text: &str) -> Result<f64, Failure> {
    let area = text.parse()?;
    Ok(Quality::default().with_max_area(area).map(|_| area)?)
}

impl Limits {
    fn are_any(&self) -> bool {
        self.min_angle.or(self.max_area).is_some()
            || self.max_area_by.is_some()
            || self.region_areas
    }

    pub fn check(&self) -> Result<(), Misuse> {
        if !self.are_any() && (self.unsplit_boundary || self.smooth.is_some()) {
            return Err(Misuse(
                "--unsplit-boundary and --smooth need a limit, such as --min-angle",
            ));
        }
        Ok(())
    }

    /// Refines the mesh of a layer's shapes, if there is any limit.
    pub fn refine(
        &self,
        mesh: &mut Constrained,
        layer: &Layer,
    ) -> Result<Option<Refinement>, Failure> {
        if !self.are_any() {
            return Ok(None);
        }
        let mut quality = Quality::default()
            .with_min_angle(self.min_angle.unwrap_or(0.0))?
            .with_unsplit_boundary(self.unsplit_boundary)
            .with_smoothing(self.smooth.unwrap_or(0));
        if let Some(area) = self.max_area {
            quality = quality.with_max_area(area)?;
        }
        let limits = self.by_region(mesh, layer)?;
        progress::stage("refining");
        let refinement = mesh.refine_within(quality, &limits);
        Ok(Some(
            refinement
                .map_err(|error| format!("cannot refine: {error}; take a larger limit on area"))?,
        ))
    }

    fn by_region(&self, mesh: &Constrained, layer: &Layer) -> Result<AreaLimits<'static>, Failure> {
        let mut limits = AreaLimits::new();
        if let Some(column) = &self.max_area_by {
            for (shape, area) in mesh.shapes().zip(layer.shape_numbers(column)?) {
                let Some(area) = area else { continue };
                limits = limits.with_shape(shape, area).map_err(|_| {
                    format!(
                        "{}: {column:?}: the area {area} is not positive",
                        layer.shape_name(shape.index())
                    )
                })?;
            }
        }
        match (self.region_areas, layer.region_areas().next().is_some()) {
            (true, false) => {
                return Err("--region-areas needs a .poly file whose regions state an area".into());
            }
            (false, true) => {
                report::warn("the regions' own limits on area count only with --region-areas")
            }
            _ => {}
        }
        if self.region_areas {
            for (seed, area) in layer.region_areas() {
                limits = limits.with_region(seed, area)?;
            }
        }
        Ok(limits)
    }

    /// Adds the figures of a refinement, and warns if it is not complete.
    pub fn tell(&self, refinement: &Refinement, figures: &mut Value) {
        figures["min_angle"] = refinement.min_angle().into();
        figures["below_min_angle"] = refinement.below_min_angle().into();
        figures["refinement_complete"] = refinement.is_complete().into();
        if refinement.min_angle().is_none() {
            report::warn("there are no triangles to refine");
        }
        let Some(place) = refinement.worst_miss() else { return };
        let cause = if self.unsplit_boundary {
            "the boundary may not be split"
        } else {
            "edges or vertices of the input nearly coincide"
        };
        report::warn(format_args!(
            "{} the limits, the worst at ({}, {}); that happens where {cause}",
            report::counted(refinement.misses(), "triangle misses", "triangles miss"),
            place.x,
            place.y
        ));
    }
}
