//! `panework dual`

use std::path::PathBuf;
use std::time::Instant;

use panework::formats::MapFile;

use super::options::Common;
use super::{Failure, info, progress};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  panework dual cube.off -o octahedron.cycles")]
#[command(mut_arg("output", |output| output.required(true)))]
pub struct Arguments {
    /// A map as .cycles, OFF, OBJ or .panework; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { input, common }: &Arguments) -> Result<(), Failure> {
    common.prepare(MapFile::FORMATS)?;
    let file = common.map_file(input)?;

    progress::stage("making the dual");
    let start = Instant::now();
    let dual = file.dual();
    let time = start.elapsed();

    common.save_map(&dual)?;
    common.report([(info::figures(&dual.map().summary()), time)])
}
