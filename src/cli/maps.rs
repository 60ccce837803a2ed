//! What the commands for maps share: their input, and their figures.

use std::path::PathBuf;
use std::time::Instant;

use panework::formats::{Census, FormatError, MapFile};
use panework::topology::VertexId;
use serde_json::{Value, json};

use super::options::Common;
use super::{Failure, progress, report};

#[derive(Debug, clap::Args)]
pub struct Input {
    /// A mesh (OBJ, OFF, PLY, STL), a map (.cycles, .schema, .reflections, .panework) or a planar
    /// graph; - for stdin
    #[arg(value_name = "IN")]
    path: PathBuf,

    /// IN has lines, each an edge between its ends; they may cross, and their order round each
    /// vertex makes the surface
    #[arg(long)]
    drawing: bool,

    #[command(flatten)]
    pub common: Common,
}

impl Input {
    pub fn read(&self) -> Result<MapFile, Failure> {
        self.common.prepare(MapFile::FORMATS)?;
        let source = self.common.source(&self.path)?;
        let file = if self.drawing {
            let layer = self.common.layer(source.clone())?;
            MapFile::of_drawing(&layer).map_err(|error| self.about(error))?
        } else {
            source.map_file()?
        };
        self.common.tell(&source, file.notes());
        Ok(file)
    }

    /// Reads the map and makes another of it, which is written, and described with `more` figures.
    pub fn derive(
        &self,
        stage: &str,
        make: impl FnOnce(&MapFile) -> Result<MapFile, FormatError>,
        more: impl FnOnce(&MapFile, &mut Value) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let file = self.read()?;

        progress::stage(stage);
        let start = Instant::now();
        let made = make(&file).map_err(|error| self.about(error))?;
        let time = start.elapsed();

        for note in made.notes() {
            report::warn(self.about(note));
        }
        self.common.save_map(&made)?;
        let mut figures = self.figures(&made, &made.census());
        more(&made, &mut figures)?;
        self.common.report([(figures, time)])
    }

    fn about(&self, message: impl std::fmt::Display) -> String {
        if self.path.as_os_str() == "-" {
            format!("stdin: {message}")
        } else {
            format!("{}: {message}", self.path.display())
        }
    }

    pub fn figures(&self, file: &MapFile, census: &Census) -> Value {
        let summary = census.summary();
        let surfaces = summary.surfaces().into_iter();
        let surfaces: Vec<_> = surfaces
            .map(|it| json!({"genus": it.genus(), "orientable": it.is_orientable()}))
            .collect();
        let singular = summary.pieces().iter().map(|piece| piece.singular_vertices().len());
        let mut figures = json!({
            "vertices": summary.vertices,
            "origins": summary.origins,
            "edges": summary.edges,
            "windows": summary.windows,
            "panes": summary.panes,
            "faces": census.faces(),
            "boundary_loops": census.boundary_loops(),
            "punctures": census.punctures(),
            "isolated": summary.isolated,
            "singular_vertices": singular.sum::<usize>(),
            "non_manifold_edges": census.non_manifold_edges().len(),
            "many_sided_edges": summary.many_sided_edges,
            "unmated_half_edges": summary.unmated_half_edges,
            "euler_characteristic": summary.euler_characteristic(),
            "orientable": summary.is_orientable(),
            "pieces": summary.pieces().len(),
            "surfaces": surfaces,
            "shape": census.shape(),
        });
        // A person has had the first few in a note.
        if self.common.json {
            let position = |vertex: VertexId| file.position(vertex).map(<[f64; 3]>::from);
            let edges = census.non_manifold_edges().iter();
            figures["non_manifold_at"] = edges.map(|ends| json!(ends.map(position))).collect();
        }
        figures
    }
}
