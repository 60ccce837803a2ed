//! Where the sites lie, and how their distances are measured.

use super::{CONSTRAINED, SITES, WEIGHTED, points};
use crate::app::views::point_columns;
use crate::app::{Input, MapLayer, Panel};
use crate::formats::is_longitude;
use crate::geometry::sphere::is_degrees;
use crate::geometry::{Metric, Wrap};
use crate::layer::Crs;

const SPACE: &str = "Space";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Space {
    #[default]
    Plane,
    Rectilinear(Metric),
    Sphere,
    Periodic(Wrap),
}

/// Documents keep these names.
const NAMED: [(&str, Space); 7] = [
    ("plane", Space::Plane),
    ("sphere", Space::Sphere),
    ("torus", Space::Periodic(Wrap::Both)),
    ("cylinder, periodic in x", Space::Periodic(Wrap::X)),
    ("cylinder, periodic in y", Space::Periodic(Wrap::Y)),
    ("plane, L1", Space::Rectilinear(Metric::L1)),
    ("plane, L∞", Space::Rectilinear(Metric::LInfinity)),
];

/// By its coordinate system if it has one, or else by the name of a column.
fn is_in_degrees(layer: &MapLayer) -> bool {
    let says_so = match layer.crs.as_deref() {
        Some(stored) => Crs::of_stored(stored).is_geographic(),
        None => point_columns(layer).any(is_longitude),
    };
    says_so && points(layer).all(is_degrees)
}

impl Space {
    /// Until the user picks one. Weights and constraints exist only in the plane.
    fn usual(input: &Input<'_>) -> Self {
        let needs_plane = input.is_on(WEIGHTED) || input.is_on(CONSTRAINED);
        if !needs_plane && is_in_degrees(input.taken(SITES)) { Self::Sphere } else { Self::Plane }
    }

    pub fn of(input: &Input<'_>) -> Self {
        let picked = NAMED.into_iter().find(|(name, _)| Some(*name) == input.choice(SPACE));
        picked.map_or_else(|| Self::usual(input), |(_, space)| space)
    }

    /// Lists all spaces. The list shows its first option until the user picks one.
    pub fn offer(self, input: &Input<'_>, panel: &mut Panel) {
        let mut named = NAMED;
        if input.choice(SPACE).is_none() {
            named.sort_by_key(|(_, space)| *space != self);
        }
        panel.choice(SPACE, named.map(|(name, _)| name));
    }
}
