//! Results in the plane, on their way to a file.

mod feature;
mod graph_drawing;
mod results;

use std::fmt;
use std::io::Write;
use std::path::Path;

pub use feature::{Batch, Feature, Geometry};
pub use graph_drawing::GraphDrawing;

use super::network::Network;
use super::page::Page;
use super::provenance::Provenance;
use super::{
    Format, FormatError, Layer, MapFile, atomic, geojson, graphs, native, obj, png, svg, table,
    triangle, wkt,
};

type Stream<'a, T> = Box<dyn Iterator<Item = T> + Send + 'a>;

/// Work that only some formats need.
type Later<'a, T> = Box<dyn FnOnce() -> T + Send + 'a>;

/// A result, ready to be written in any format that it fits. Its shapes are made only as they are
/// written.
///
/// ```
/// use panework::delaunay::Delaunay;
/// use panework::formats::{Figure, Format};
///
/// let delaunay = Delaunay::new([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])?;
/// let mut text = Vec::new();
/// Figure::of_triangles(&delaunay).write(Format::Wkt, &mut text)?;
/// assert!(text.starts_with(b"POLYGON (("));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Figure<'a> {
    batches: Stream<'a, Batch<'a>>,
    /// Drawn in pictures, but no part of the data.
    guides: Stream<'a, Feature<'a>>,
    /// The names of the features' properties.
    columns: Vec<&'a str>,
    has_ids: bool,
    page: Later<'a, Page>,
    networks: Later<'a, Vec<Network>>,
    /// `None` if the result is not one map.
    map: Option<Later<'a, Result<MapFile, FormatError>>>,
    has_holes: Later<'a, bool>,
    is_mesh: bool,
    /// What the vertices came from.
    input: Option<&'a Layer>,
    crs: Option<&'a str>,
}

impl<'a> Figure<'a> {
    /// Every format that some figure fits.
    pub const FORMATS: &'static [Format] = &[
        Format::GeoJson,
        Format::Wkt,
        Format::Csv,
        Format::Svg,
        Format::Png,
        Format::Obj,
        Format::Node,
        Format::Ele,
        Format::GraphMl,
        Format::Dot,
        Format::Panework,
    ];

    /// Carries over from the input its coordinate reference system, the order of its points, and
    /// their attributes, where the format has vertices to hold them.
    #[must_use]
    pub fn with_input(self, layer: &'a Layer) -> Self {
        Self { input: Some(layer), ..self.with_crs(layer.crs()) }
    }

    pub(crate) fn with_crs(self, crs: Option<&'a str>) -> Self {
        Self { crs, ..self }
    }

    /// Fails, with the formats that would do, unless the figure fits `format`.
    fn check(&mut self, format: Option<Format>) -> Result<Format, FormatError> {
        let has_holes = std::mem::replace(&mut self.has_holes, Box::new(|| false));
        let has_holes = std::cell::LazyCell::new(has_holes);
        let obstacle = |format: &Format| match format {
            Format::Obj if *has_holes => Some("OBJ has no faces with holes"),
            Format::Node | Format::Ele if !self.is_mesh => Some(".node and .ele hold triangles"),
            Format::Panework if self.map.is_none() => Some(".panework holds one plane map"),
            _ => None,
        };
        let reason = match format.filter(|format| Self::FORMATS.contains(format)) {
            Some(format) if obstacle(&format).is_none() => return Ok(format),
            other => other.as_ref().and_then(obstacle),
        };
        let fitting = Self::FORMATS.iter().copied().filter(|format| obstacle(format).is_none());
        let error = Format::unfit(&fitting.collect::<Vec<_>>());
        Err(reason.into_iter().fold(error, FormatError::within))
    }

    /// Writes the format of the extension. If that fails, an existing file stays as it was.
    /// A path that ends in `.node` or in `.ele` gets both files.
    pub fn save(mut self, path: impl AsRef<Path>) -> Result<(), FormatError> {
        let path = path.as_ref();
        let format = self.check(Format::of_path(path)).map_err(|e| e.in_file(path.display()))?;
        let Some(other) = Format::companion(path) else {
            return atomic::write(path, |out| self.write(format, out));
        };
        let [node, ele] = if format == Format::Node { [path, &other] } else { [&other, path] };
        let nodes = triangle::Nodes::new(self.input, (self.networks)());
        atomic::write(ele, |out| {
            let written =
                nodes.write_triangles(out, self.batches.flatten()).and_then(|()| out.flush());
            written.map_err(FormatError::of_writing)?;
            atomic::write(node, |out| nodes.write(out).map_err(FormatError::of_writing))
        })
    }

    /// Writes to a stream, which had best be buffered.
    pub fn write(mut self, format: Format, out: impl Write + Send) -> Result<(), FormatError> {
        let out = &mut { out };
        let written = match self.check(Some(format))? {
            Format::Wkt => wkt::write(out, self.batches.flatten()),
            Format::Csv => table::write(out, &self.columns, self.has_ids, self.batches.flatten()),
            Format::Svg => {
                svg::write(out, (self.page)(), self.batches.flatten().chain(self.guides))
            }
            Format::Png => {
                png::write(out, (self.page)(), self.batches.flatten().chain(self.guides))
            }
            Format::Obj => obj::write(out, self.batches.flatten()),
            Format::Node => triangle::Nodes::new(self.input, (self.networks)()).write(out),
            Format::Ele => triangle::Nodes::new(self.input, (self.networks)())
                .write_triangles(out, self.batches.flatten()),
            Format::GraphMl => {
                graphs::write_graphml(out, &(self.networks)(), &Provenance::new(self.input))
            }
            Format::Dot => graphs::write_dot(out, &(self.networks)(), &Provenance::new(self.input)),
            Format::Panework => match self.map {
                Some(map) if self.input.is_none() => native::write(out, &map()?),
                Some(map) => {
                    native::write(out, &map()?.with_attributes_of(&Provenance::new(self.input))?)
                }
                None => Ok(()),
            },
            _ => geojson::write(out, self.crs, self.batches),
        };
        written.and_then(|()| out.flush()).map_err(FormatError::of_writing)
    }
}

impl fmt::Debug for Figure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Figure").field("columns", &self.columns).finish_non_exhaustive()
    }
}
