//! A result as a map with attributes, for a `.panework` file.

use super::surface::Surface;
use crate::formats::error::FormatError;
use crate::formats::native::{CRS, MapFile, UNBOUNDED};
use crate::layer::{Crs, Feature, Provenance, Value};
use crate::subdivision::Subdivision;
use crate::topology::{Element, Labelled, Variant, WindowId};

/// The map with its positions.
pub fn of_plane<I: Variant>(plane: &Subdivision<I>) -> Result<MapFile, FormatError> {
    let mut file = MapFile::new(plane.map().to_map::<Labelled>());
    for (vertex, point) in plane.map().vertices().zip(plane.vertex_points()) {
        file.set_position(vertex, [point.x, point.y, 0.0])?;
    }
    marked(file, UNBOUNDED, plane.outer_window())
}

/// With `name` set to true on these elements.
pub fn marked(
    mut file: MapFile,
    name: &str,
    elements: impl IntoIterator<Item: Into<Element>>,
) -> Result<MapFile, FormatError> {
    for element in elements {
        file.set_attribute(element, name, Value::Json("true"))?;
    }
    Ok(file)
}

/// The map with the properties of each feature on its window.
pub fn of_windows<'a, I: Variant>(
    plane: &Subdivision<I>,
    features: impl Iterator<Item = (WindowId, Feature<'a>)>,
) -> Result<MapFile, FormatError> {
    let mut file = of_plane(plane)?;
    for (window, feature) in features {
        let id = feature.id.map(|id| ("id", Value::Json(id)));
        for (name, value) in id.into_iter().chain(feature.properties()) {
            file.set_attribute(window, name, value)?;
        }
    }
    Ok(file)
}

/// Gives each vertex its height and the attributes of the input point at its place, and the map its
/// coordinate system.
pub fn completed(
    mut file: MapFile,
    provenance: &Provenance<'_>,
    surface: Option<&Surface>,
    crs: Option<&Crs>,
) -> Result<MapFile, FormatError> {
    if let Some((outer, crs)) = file.outer_window().zip(crs) {
        file.set_attribute(outer, CRS, Value::Json(&crs.to_stored()))?;
    }
    for vertex in file.map().ids().vertices().collect::<Vec<_>>() {
        let point = file.position(vertex).map(|position| position.xy());
        for (name, value) in provenance.attributes(point) {
            file.set_attribute(vertex, name, value)?;
        }
        if let Some((point, surface)) = point.zip(surface) {
            file.set_position(vertex, [point.x, point.y, surface.height(point)])?;
        }
    }
    Ok(file)
}
