//! Results in the plane, on their way to a file.

mod cells;
mod closed;
mod faces;
mod graph_drawing;
mod heights;
mod join;
mod maps;
mod meshes;
mod numbering;
mod regions;
mod results;
mod surface;
mod trees;
mod write;

use std::fmt;

pub use cells::CellExtras;
pub use faces::Extras;
pub use graph_drawing::GraphDrawing;
#[cfg(feature = "gui")]
pub use maps::of_plane as map_of_plane;

use super::error::FormatError;
use super::format::Format;
use super::graph::Network;
use super::native::MapFile;
use super::picture::{Page, Styling};
use crate::layer::{Crs, Feature, Features, Layer, Stream};
use crate::terrain::Grid;
use numbering::Outline;
use surface::{Added, Surface};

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
    features: Features<'a>,
    /// Drawn in pictures, but no part of the data.
    guides: Stream<'a, Feature<'a>>,
    page: Later<'a, Page>,
    styling: Styling,
    /// The column that a picture is coloured by, unless the styling names one.
    usual_colours: Option<&'static str>,
    /// `None` if it has no vertices and edges, only shapes.
    networks: Option<Later<'a, Vec<Network>>>,
    /// `None` if the result is not one map.
    map: Option<Later<'a, Result<MapFile, FormatError>>>,
    /// `None` if it has no triangles.
    outline: Option<Later<'a, Outline>>,
    grid: Option<&'a Grid>,
    sort: Sort,
    /// What the vertices came from.
    input: Option<&'a Layer>,
    /// What its vertices are still to get their heights from.
    surface: Option<Surface>,
    /// What of the input is lost in it, which only matters if it is written as data.
    notes: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    /// With where it has vertices of its own.
    Triangles(Added),
    /// Polygons that are made of triangles.
    Outlines,
    /// Triangles on the sphere or the torus, whose vertices come with their heights and attributes.
    Closed,
    Wires,
    Other,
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
        Format::GeoPackage,
        Format::Shapefile,
        Format::FlatGeobuf,
        Format::GeoJsonSequence,
        Format::TopoJson,
        Format::Pdf,
        Format::Gmsh,
        Format::Vtk,
        Format::Ply,
        Format::Stl,
        Format::GeoTiff,
        Format::AsciiGrid,
    ];

    /// Sets how it looks as a picture. Other formats are not changed by that.
    #[must_use]
    pub fn with_styling(self, styling: Styling) -> Self {
        Self { styling, ..self }
    }

    #[cfg(feature = "gui")]
    pub(crate) fn features(&self) -> &Features<'a> {
        &self.features
    }

    /// Carries over from the input its coordinate reference system, the order of its points, and
    /// their attributes, where the format has vertices to hold them. Triangles get its heights.
    #[must_use]
    pub fn with_input(mut self, layer: &'a Layer) -> Self {
        match self.sort {
            Sort::Triangles(added) => self = self.with_heights_of([layer], added),
            Sort::Outlines => self = self.with_heights_of([layer], Added::Nowhere),
            Sort::Wires if layer.heights().is_some() => {
                self.notes.push("it is written without heights, as wires are flat".into());
            }
            _ => {}
        }
        Self { input: Some(layer), ..self.with_system(layer.system().cloned()) }
    }

    fn with_heights_of<'l>(
        mut self,
        layers: impl IntoIterator<Item = &'l Layer>,
        added: Added,
    ) -> Self {
        let layers = Vec::from_iter(layers);
        self.surface = Surface::of(&layers, added);
        if matches!(self.sort, Sort::Triangles(_) | Sort::Outlines) {
            self.notes.extend(self.surface.as_ref().and_then(Surface::note_on_clashes));
        }
        if self.surface.is_none() && layers.iter().any(|layer| layer.heights().is_some()) {
            self.notes.push(
                "it is written without heights, as only some positions of the input have one"
                    .into(),
            );
        }
        self
    }

    pub(crate) fn with_system(mut self, crs: Option<Crs>) -> Self {
        self.features.crs = crs;
        self
    }
}

impl fmt::Debug for Figure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Figure").field("columns", &self.features.columns).finish_non_exhaustive()
    }
}
