//! `panework info`

use std::time::Instant;

use super::maps::Input;
use super::{Failure, progress};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework info scan.ply
  panework info klein.schema -o klein.reflections
  panework info roads.geojson --drawing")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

pub fn run(Arguments { input }: &Arguments) -> Result<(), Failure> {
    let file = input.read()?;

    progress::stage("counting");
    let start = Instant::now();
    let census = file.census();
    let time = start.elapsed();

    input.common.save_map(&file)?;
    input.common.report([(input.figures(&file, &census), time)])
}
