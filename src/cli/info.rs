//! `panework info`

use std::path::PathBuf;
use std::time::Instant;

use panework::formats::MapFile;
use panework::topology::Summary;
use serde_json::{Value, json};

use super::options::Common;
use super::{Failure, progress};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  panework info mesh.obj")]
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

    progress::stage("counting");
    let start = Instant::now();
    let summary = file.map().summary();
    let time = start.elapsed();

    common.save_map(&file)?;
    common.report([(figures(&summary), time)])
}

pub fn figures(summary: &Summary) -> Value {
    let surfaces = summary.surfaces().into_iter();
    let surfaces: Vec<_> =
        surfaces.map(|s| json!({"genus": s.genus(), "orientable": s.is_orientable()})).collect();
    json!({
        "vertices": summary.vertices,
        "origins": summary.origins,
        "edges": summary.edges,
        "windows": summary.windows,
        "panes": summary.panes,
        "isolated": summary.isolated,
        "singular_vertices": summary.pieces().iter().map(|piece| piece.singular_vertices().len()).sum::<usize>(),
        "many_sided_edges": summary.many_sided_edges,
        "unmated_half_edges": summary.unmated_half_edges,
        "euler_characteristic": summary.euler_characteristic(),
        "orientable": summary.is_orientable(),
        "pieces": summary.pieces().len(),
        "surfaces": surfaces,
    })
}
