//! The options that take a diagram out of the Euclidean plane.

use std::path::Path;

use panework::formats::Layer;
use panework::geometry::{Bounds, GeometryError, Metric, Wrap};

use super::options::Degrees;
use super::{Failure, Misuse};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Direction {
    X,
    Y,
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Distance {
    /// In a straight line
    #[value(alias = "l2")]
    Euclidean,
    /// |dx| + |dy|, as on a grid of streets
    #[value(alias = "manhattan")]
    L1,
    /// The greater of |dx| and |dy|
    #[value(alias = "chebyshev")]
    Linf,
}

#[derive(Debug, clap::Args)]
pub struct Choice {
    /// Take x and y as longitude and latitude, and measure on the globe
    #[arg(long)]
    sphere: bool,

    /// Join the opposite sides of --box; --periodic=x joins only left and right
    #[arg(long, value_name = "AXIS", num_args = 0..=1, require_equals = true, default_missing_value = "both")]
    periodic: Option<Direction>,

    /// How distance is measured in the plane
    #[arg(long, value_name = "NAME", default_value = "euclidean", ignore_case = true)]
    metric: Distance,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Space {
    Plane,
    Rectilinear(Metric),
    Sphere,
    Periodic(Bounds, Wrap),
}

impl Choice {
    pub fn is_periodic(&self) -> bool {
        self.periodic.is_some()
    }

    pub fn space(&self, bounds: Option<Bounds>) -> Result<Space, Misuse> {
        if self.metric != Distance::Euclidean && (self.sphere || self.is_periodic()) {
            return Err(Misuse(
                "--metric is for the plane; --sphere and --periodic measure along the shortest way",
            ));
        }
        let Some(direction) = self.periodic else {
            return Ok(match self.metric {
                _ if self.sphere => Space::Sphere,
                Distance::Euclidean => Space::Plane,
                Distance::L1 => Space::Rectilinear(Metric::L1),
                Distance::Linf => Space::Rectilinear(Metric::LInfinity),
            });
        };
        if self.sphere {
            return Err(Misuse("--sphere and --periodic are two different surfaces; choose one"));
        }
        let bounds = bounds.ok_or(Misuse("--periodic needs --box, whose sides it joins"))?;
        let wrap = match direction {
            Direction::X => Wrap::X,
            Direction::Y => Wrap::Y,
            Direction::Both => Wrap::Both,
        };
        Ok(Space::Periodic(bounds, wrap))
    }
}

impl Space {
    pub fn degrees(self) -> Degrees {
        if self == Self::Sphere { Degrees::DoNotMatter } else { Degrees::CouldBeSpherical }
    }

    /// Refuses a layer that says it is projected, even if its numbers could be degrees.
    pub fn admit(self, layer: &Layer, path: &Path) -> Result<(), Failure> {
        match layer.system().filter(|crs| self == Self::Sphere && crs.is_projected()) {
            Some(crs) => Err(format!(
                "{}: it is in {crs}, which is projected, and --sphere needs longitude and latitude in degrees",
                path.display()
            )
            .into()),
            None => Ok(()),
        }
    }
}

/// Names the file in an error about its points.
pub fn in_file(error: GeometryError, path: &Path) -> Failure {
    match error {
        GeometryError::NotDegrees { .. } => format!("{}: {error}", path.display()).into(),
        _ => error.into(),
    }
}
