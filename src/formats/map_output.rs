//! Writing a map in the formats that it fits.

use std::io::{self, Write};
use std::path::Path;

use super::error::FormatError;
use super::format::Format;
use super::graph::{self, Network};
use super::io::atomic;
use super::mesh::{Polyhedron, obj, off};
use super::native::{MapFile, cycles, reflections, schema, sealed};
use crate::layer::Provenance;

/// A map in the terms of one format, so that only the writing can still fail.
enum Fitted {
    Sealed,
    Text(String),
    Obj(Polyhedron),
    Off(Polyhedron),
    GraphMl(Network),
    Dot(Network),
}

impl MapFile {
    /// Writes the format of the extension. If that fails, an existing file stays as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FormatError> {
        self.save_noting(path).map(drop)
    }

    /// As [`MapFile::save`], and tells what the file leaves out of the surface.
    pub fn save_noting(&self, path: impl AsRef<Path>) -> Result<Vec<String>, FormatError> {
        let format = Format::for_output(&path, Self::FORMATS)?;
        let mut notes = Vec::new();
        atomic::write(path.as_ref(), |out| {
            notes = self.write_noting(format, out)?;
            Ok(())
        })?;
        Ok(notes)
    }

    /// Writes to a stream, which had best be buffered. Only `.panework` holds everything:
    /// `.cycles` holds an orientable map and the `name`s of its half-edges, `.schema` and
    /// `.reflections` a map whose windows are discs, OBJ and OFF the faces of a polyhedron, and
    /// GraphML and DOT the vertices and edges.
    pub fn write(&self, format: Format, out: impl Write) -> Result<(), FormatError> {
        self.write_noting(format, out).map(drop)
    }

    /// As [`MapFile::write`], and tells what the format leaves out of the surface.
    pub fn write_noting(
        &self,
        format: Format,
        mut out: impl Write,
    ) -> Result<Vec<String>, FormatError> {
        let mut notes = Vec::new();
        let fitted = self.fit(format, &mut notes).map_err(|cause| {
            let mut fitting = Self::FORMATS.to_vec();
            fitting.retain(|&other| other != format && self.fit(other, &mut Vec::new()).is_ok());
            cause.followed_by(Format::unfit(&fitting))
        })?;
        self.write_fitted(fitted, &mut out).map_err(FormatError::of_writing)?;
        Ok(notes)
    }

    /// The text of `.cycles`, `.schema` or `.reflections`.
    #[cfg(feature = "gui")]
    pub(crate) fn notation(&self, format: Format) -> Result<String, FormatError> {
        match self.fit(format, &mut Vec::new())? {
            Fitted::Text(text) => Ok(text),
            _ => Err(FormatError::new("the format is no notation")),
        }
    }

    fn fit(&self, format: Format, notes: &mut Vec<String>) -> Result<Fitted, FormatError> {
        Ok(match format {
            Format::Panework => Fitted::Sealed,
            Format::Cycles => Fitted::Text(cycles::to_text(self)?),
            Format::Schema => Fitted::Text(schema::to_text(self, notes)?),
            Format::Reflections => Fitted::Text(reflections::to_text(self, notes)?),
            Format::Obj => Fitted::Obj(Polyhedron::of(self, notes)?),
            Format::Off => Fitted::Off(Polyhedron::of(self, notes)?),
            Format::GraphMl => Fitted::GraphMl(self.network()?),
            Format::Dot => Fitted::Dot(self.network()?),
            _ => return Err(FormatError::new("maps are not written in that format")),
        })
    }

    fn write_fitted(&self, fitted: Fitted, out: &mut impl Write) -> io::Result<()> {
        let provenance = Provenance::default();
        match fitted {
            Fitted::Sealed => sealed::write(out, self)?,
            Fitted::Text(text) => out.write_all(text.as_bytes())?,
            Fitted::Obj(mesh) => obj::write_mesh(out, &mesh.positions, &mesh.faces)?,
            Fitted::Off(mesh) => off::write(out, &mesh)?,
            Fitted::GraphMl(network) => {
                graph::write_graphml(out, &[network], &provenance, self.system().as_ref())?;
            }
            Fitted::Dot(network) => graph::write_dot(out, &[network], &provenance)?,
        }
        out.flush()
    }
}
