//! `panework dual`

use super::Failure;
use super::maps::Input;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework dual cube.off -o octahedron.obj
  panework dual network.graphml -o faces.dot")]
#[command(mut_arg("output", |output| output.required(true)))]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

pub fn run(Arguments { input }: &Arguments) -> Result<(), Failure> {
    input.derive("making the dual", |file| Ok(file.dual()), |_, _| Ok(()))
}
