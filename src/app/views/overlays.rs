//! The subdivision view's tolerance, and its buttons that overlay the document's polygons.

use std::sync::Arc;

use crate::app::{Document, Failure, Input, Panel};
use crate::geometry::{Bounds, GeometryError, Polygon, Shape};
use crate::overlay::{Fill, Keep, Overlay, Progress, Regions};

const SNAP: &str = "Snap";
const OFF: &str = "off";

/// How many powers of ten are offered as distances, from below a tenth of the document's size.
const DECADES: i32 = 7;

const DISSOLVE: &str = "Dissolve all";
const COMBINE: [(&str, Keep); 4] = [
    ("Intersection", Keep::Intersection),
    ("Union", Keep::Union),
    ("Difference", Keep::Difference),
    ("Xor", Keep::Xor),
];
const REPAIR: [(&str, Fill); 2] =
    [("Fill even-odd", Fill::EvenOdd), ("Fill nonzero", Fill::NonZero)];

/// Runs `work` with the tolerance that the user has picked, and its progress in the status bar.
pub fn with_overlay<T>(
    input: &Input<'_>,
    work: impl FnOnce(Overlay<'_>) -> Result<T, GeometryError>,
) -> Result<T, GeometryError> {
    let distance = input.choice(SNAP).and_then(|text| text.parse().ok()).unwrap_or(0.0);
    let report = |progress: Progress| input.report(progress);
    work(Overlay::new().with_snap(distance)?.with_progress(&report))
}

pub fn describe(input: &Input<'_>, invalid: usize, panel: &mut Panel) {
    let document = input.document();
    let size = Bounds::around(document.positions()).size().max();
    let coarsest = size.log10().floor() as i32 - 1;
    let mut distances: Vec<String> = (0..DECADES).map(|step| spelled(coarsest - step)).collect();
    // A distance that was picked stays on the list when the document grows or shrinks.
    if let Some(picked) =
        input.choice(SNAP).filter(|&it| it != OFF && !distances.iter().any(|d| d == it))
    {
        distances.push(picked.into());
    }
    panel.heading("Overlay");
    panel.choice(SNAP, [OFF.into()].into_iter().chain(distances));
    if document.polygons().len() > 1 {
        panel.buttons(&[DISSOLVE]);
        panel.heading("Lay the last polygon over the others");
        for row in COMBINE.map(|(name, _)| name).chunks(2) {
            panel.buttons(row);
        }
    }
    if invalid > 0 {
        panel.heading("Repair");
        panel.fact("Invalid polygons", invalid);
        panel.buttons(&REPAIR.map(|(name, _)| name));
    }
}

fn spelled(exponent: i32) -> String {
    let text = format!("1e{exponent}");
    match text.parse::<f64>() {
        Ok(distance) if exponent.abs() < 7 => distance.to_string(),
        _ => text,
    }
}

/// The document with other polygons, unless `button` is none of those here.
pub fn act(input: &Input<'_>, button: &str) -> Result<Option<Document>, Failure> {
    let mut document = input.document().clone();
    let shapes: Vec<Shape> = document.polygons().iter().cloned().map(Shape::from).collect();
    let polygons = if button == DISSOLVE {
        polygons_of(&with_overlay(input, |overlay| overlay.dissolve(&shapes, |_| ()))?)
    } else if let Some(&(_, keep)) = COMBINE.iter().find(|(name, _)| *name == button) {
        let (others, last) = shapes.split_at(shapes.len().saturating_sub(1));
        polygons_of(&with_overlay(input, |overlay| overlay.combine(others, last, keep))?)
    } else if let Some(&(_, fill)) = REPAIR.iter().find(|(name, _)| *name == button) {
        let mut polygons = Vec::new();
        for shape in &shapes {
            polygons.extend_from_slice(fill.repair(shape)?.polygons());
        }
        polygons
    } else {
        return Ok(None);
    };
    document.touch().polygons = Arc::new(polygons);
    Ok(Some(document))
}

fn polygons_of<K>(regions: &Regions<K>) -> Vec<Polygon> {
    regions.iter().flat_map(|region| region.polygons()).cloned().collect()
}
