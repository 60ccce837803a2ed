//! What the commands that work on heights have in common.

use std::path::{Path, PathBuf};

use panework::formats::Layer;
use panework::terrain::Terrain;

use super::options::{Common, share_system};
use super::{Failure, progress, report};

#[derive(Debug, clap::Args)]
pub struct Breaklines {
    /// Add the lines of this file as edges, with their own heights, or else those in its column --z
    #[arg(long, value_name = "FILE")]
    breaklines: Option<PathBuf>,
}

impl Breaklines {
    pub fn are_given(&self) -> bool {
        self.breaklines.is_some()
    }

    /// Completes the layer that was read from `input`: without other heights, those of a column called z
    /// count, and the breaklines are added.
    pub fn complete(
        &self,
        common: &Common,
        input: &Path,
        layer: &mut Layer,
    ) -> Result<(), Failure> {
        if layer.heights().is_none() && !layer.adopt_heights("z") {
            let numbers = layer.shape_numbers("z").unwrap_or_default();
            if let Some(gap) = numbers
                .iter()
                .position(Option::is_none)
                .filter(|_| numbers.iter().any(Option::is_some))
            {
                let (input, name) = (input.display(), layer.shape_name(gap));
                report::warn(format_args!(
                    "{input}: the column z is not taken for heights, as {name} has no value in it"
                ));
            }
        }
        let Some(path) = &self.breaklines else { return Ok(()) };
        let mut lines = common.second_layer(path)?;
        if lines.heights().is_none() {
            lines.adopt_heights(common.height_column().unwrap_or("z"));
        }
        if layer.heights().is_some() {
            lines.require_heights().map_err(|error| format!("{}: {error}", path.display()))?;
        }
        share_system(layer, &lines, [input, path]);
        layer.add_breaklines(&lines);
        Ok(())
    }

    /// The input with its breaklines.
    pub fn read(&self, common: &Common, input: &Path) -> Result<Layer, Failure> {
        let mut layer = common.layer(common.source(input)?)?;
        self.complete(common, input, &mut layer)?;
        Ok(layer)
    }
}

pub fn terrain(layer: &Layer, input: &Path) -> Result<Terrain, Failure> {
    progress::stage("triangulating");
    let terrain = layer.terrain().map_err(|error| format!("{}: {error}", input.display()))?;
    if let Some(note) = layer.note_on_clashes(&terrain) {
        report::warn(format_args!("{}: {note}", input.display()));
    }
    if terrain.triangulation().triangle_count() == 0 {
        report::warn(format_args!("{}: the points enclose no area", input.display()));
    }
    Ok(terrain)
}

pub fn parse_spacing(text: &str) -> Result<f64, &'static str> {
    let spacing = text.parse().ok().filter(|spacing: &f64| *spacing > 0.0 && spacing.is_finite());
    spacing.ok_or("expected a positive number")
}

/// The least and the greatest height, for a message.
pub fn range_in_words(terrain: &Terrain) -> String {
    terrain.range().map_or("there are no heights".into(), |[least, greatest]| {
        format!("the heights run from {least} to {greatest}")
    })
}
