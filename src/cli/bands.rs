//! `panework bands`

use panework::formats::MapFile;

use super::Failure;
use super::maps::Input;

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  panework bands cube.off -o bevelled.obj")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

pub fn run(Arguments { input }: &Arguments) -> Result<(), Failure> {
    input.derive("making the bands", MapFile::band_decomposition, |_, _| Ok(()))
}
