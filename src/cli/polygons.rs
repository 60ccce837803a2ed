//! What the commands that work on areas have in common.

use std::path::Path;

use panework::formats::Layer;
use panework::overlay::{Fill, Overlay, Regions};
use serde_json::{Value, json};

use super::{Failure, progress, report};

/// How many features a note names.
const NAMED: usize = 5;

/// A window is a hairline if it is thinner than this share of the largest coordinate. On the Earth that
/// is two centimetres at most, in degrees or in UTM.
const HAIRLINE: f64 = 1e-9;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Rule {
    /// What the rings together enclose an odd number of times
    #[value(alias = "evenodd")]
    EvenOdd,
    /// What the outline winds round, less what any hole does
    #[value(alias = "non-zero")]
    Nonzero,
}

#[derive(Debug, clap::Args)]
pub struct Tolerance {
    /// Make one of vertices and edges that are nearer than this, in the units of the coordinates
    #[arg(long, value_name = "DISTANCE", value_parser = parse_distance, allow_negative_numbers = true)]
    snap: Option<f64>,
}

fn parse_distance(text: &str) -> Result<f64, Failure> {
    let distance = text.parse().map_err(|_| "expected a number, such as 0.01")?;
    Overlay::new().with_snap(distance)?;
    Ok(distance)
}

impl Tolerance {
    pub fn overlay(&self) -> Result<Overlay<'static>, Failure> {
        Ok(Overlay::new()
            .with_snap(self.snap.unwrap_or(0.0))?
            .with_progress(&|progress| progress::stage(progress)))
    }

    pub fn is_on(&self) -> bool {
        self.snap.is_some_and(|distance| distance > 0.0)
    }

    /// Points to `--snap` if the result has parts or gaps that can only be errors of rounding.
    pub fn suggest<K>(&self, regions: &Regions<K>) {
        if self.is_on() {
            return;
        }
        let plane = regions.subdivision();
        let size = plane.vertex_points().fold(0.0, |size, point| point.coords.amax().max(size));
        let bounded = plane.windows().filter(|window| !window.is_unbounded());
        let hairlines = bounded.filter(|window| {
            let perimeter: f64 = window.edges().map(|edge| edge.length()).sum();
            2.0 * window.area() < HAIRLINE * size * perimeter
        });
        let count = hairlines.count();
        if count > 0 {
            let distance = 10f64.powf((10.0 * HAIRLINE * size).log10().ceil());
            report::warn(format_args!(
                "{} where borders nearly coincide; --snap {distance:e} closes such parts and gaps",
                report::counted(count, "hairline sliver is left", "hairline slivers are left"),
            ));
        }
    }
}

/// Names the invalid polygons of a layer, and repairs them if a rule is given. Without one, the user
/// is told that they are `otherwise`.
pub fn settle(
    layer: &mut Layer,
    name: &str,
    rule: Option<Rule>,
    otherwise: &str,
) -> Result<(), Failure> {
    progress::stage(format_args!("checking the polygons of {name}"));
    let defects = layer.defects()?;
    for (index, defect) in defects.iter().take(NAMED) {
        report::warn(format_args!(
            "{name}: {} is not a valid polygon: {defect}",
            layer.shape_name(*index)
        ));
    }
    if defects.is_empty() {
        return Ok(());
    }
    let subject = match defects.len() {
        1 => "it is".into(),
        count if count <= NAMED => "they are".into(),
        count => format!("these and {} more are", count - NAMED),
    };
    let (fill, words) = match rule {
        None => (None, otherwise),
        Some(Rule::EvenOdd) => (Some(Fill::EvenOdd), "filled even-odd"),
        Some(Rule::Nonzero) => (Some(Fill::NonZero), "filled by winding number"),
    };
    report::warn(format_args!("{name}: {subject} {words}"));
    if let Some(fill) = fill {
        for (index, _) in defects {
            layer.repair(index, fill)?;
        }
    }
    Ok(())
}

/// For a command that takes only polygons: tells of all else, and refuses a layer that has nothing but that.
pub fn require(layer: &Layer, path: &Path) -> Result<(), Failure> {
    let shapes = layer.shapes();
    let others = shapes.iter().filter(|it| it.points().len() + it.lines().len() > 0).count();
    if others == 0 {
        return Ok(());
    }
    if shapes.iter().all(|shape| shape.polygons().is_empty()) {
        let cause = "there are no polygons, only points or lines; `panework arrange` takes those";
        return Err(format!("{}: {cause}", path.display()).into());
    }
    let features = report::counted(others, "feature", "features");
    report::warn(format_args!(
        "{}: the points and lines of {features} are left out",
        path.display()
    ));
    Ok(())
}

/// Names the shapes with polygons, among `missing`, of which the result has nothing.
pub fn tell_of_lost(layer: &Layer, path: &Path, missing: impl Iterator<Item = usize>) {
    let shapes = layer.shapes();
    let lost: Vec<usize> = missing.filter(|&index| !shapes[index].polygons().is_empty()).collect();
    if lost.is_empty() {
        return;
    }
    let mut names: Vec<String> =
        lost.iter().take(NAMED).map(|&index| layer.shape_name(index)).collect();
    if lost.len() > NAMED {
        names.push(format!("and {} more", lost.len() - NAMED));
    }
    report::warn(format_args!("{}: no area is left of {}", path.display(), names.join(", ")));
}

pub fn figures<K>(regions: &Regions<K>) -> Value {
    json!({"features": regions.iter().len(), "area": regions.area()})
}
