//! Writing a map in the formats that it fits.

use std::io::Write;
use std::path::Path;

use super::error::FormatError;
use super::format::Format;
use super::graph;
use super::io::atomic;
use super::mesh::obj;
use super::native::{MapFile, cycles, sealed};
use crate::layer::Provenance;
use crate::topology::Attribute;

impl MapFile {
    /// Writes the format of the extension. If that fails, an existing file stays as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FormatError> {
        let format = Format::for_output(&path, Self::FORMATS)?;
        atomic::write(path.as_ref(), |out| self.write(format, out))
    }

    /// Writes to a stream, which had best be buffered. Only `.panework` holds everything:
    /// `.cycles` holds an orientable map and the `name`s of its half-edges, OBJ a polyhedron, and
    /// GraphML and DOT the vertices and edges.
    pub fn write(&self, format: Format, mut out: impl Write) -> Result<(), FormatError> {
        let written = match format {
            Format::Panework => Some(sealed::write(&mut out, self)),
            Format::Cycles => Some(out.write_all(cycles::to_text(self)?.as_bytes())),
            Format::Obj => self
                .polyhedron()
                .map(|(positions, faces)| obj::write_mesh(&mut out, &positions, &faces)),
            Format::GraphMl => self.network().map(|graph| {
                graph::write_graphml(
                    &mut out,
                    &[graph],
                    &Provenance::default(),
                    self.system().as_ref(),
                )
            }),
            Format::Dot => self
                .network()
                .map(|graph| graph::write_dot(&mut out, &[graph], &Provenance::default())),
            _ => None,
        };
        let fits = |format: &Format| match format {
            Format::Cycles => cycles::to_text(self).is_ok(),
            Format::Obj => self.polyhedron().is_some(),
            Format::GraphMl | Format::Dot => self.graph().is_some(),
            _ => true,
        };
        let written = written.ok_or_else(|| {
            Format::unfit(&Self::FORMATS.iter().copied().filter(fits).collect::<Vec<_>>())
        })?;
        written.and_then(|()| out.flush()).map_err(FormatError::of_writing)
    }

    /// The positions and the faces, if every vertex is placed and every window is a polygon.
    fn polyhedron(&self) -> Option<(Vec<Position>, Vec<Vec<usize>>)> {
        let (map, mut numbers) = (self.graph()?, Attribute::new(0));
        for (number, vertex) in map.vertices().enumerate() {
            numbers[vertex] = number;
        }
        let face = |window| match map.panes(window).ok()?.collect::<Vec<_>>()[..] {
            [h] if h.pane().count() > 2 => {
                Some(h.pane_reversed().map(|x| numbers[x.vertex()]).collect())
            }
            _ => None,
        };
        let positions = map.vertices().map(|vertex| self.position(vertex).map(Into::into));
        positions.collect::<Option<_>>().zip(map.windows().map(face).collect())
    }
}

type Position = [f64; 3];
