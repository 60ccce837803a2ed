//! The formats, and their extensions.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::error::{FormatError, quoted};

/// A file format. It parses from its name or any of its extensions, in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A table as text.
    Csv,
    /// An Excel workbook.
    Xlsx,
    /// An ESRI shapefile. In a stream, or under a name that ends in `.zip`, its files are zipped.
    Shapefile,
    /// GeoJSON; on input, also a JSON array of `[x, y]` pairs, or of records.
    GeoJson,
    /// The vertex list of Shewchuk's Triangle.
    Node,
    /// The triangles that go with such a list.
    Ele,
    /// Vertices, segments and holes, for Triangle.
    Poly,
    /// Well-known text.
    Wkt,
    /// The node coordinates of a TSPLIB file.
    Tsplib,
    /// Steiner problems of the OR-Library, many to a file.
    Estein,
    /// A map in the paper's notation, or in Edmonds'.
    Cycles,
    /// A mesh in the Object File Format.
    Off,
    /// A Wavefront mesh.
    Obj,
    /// Panework's own format.
    Panework,
    /// A graph as two names a line.
    EdgeList,
    /// McKay's graph6, sparse6 or digraph6, with one graph a line.
    Graph6,
    /// A graph in the DIMACS edge format.
    Dimacs,
    /// Graphviz's DOT.
    Dot,
    /// GraphML.
    GraphMl,
    /// The Graph Modelling Language.
    Gml,
    /// A picture, as shapes.
    Svg,
    /// A picture, as pixels.
    Png,
    /// An OGC GeoPackage.
    GeoPackage,
    /// FlatGeobuf.
    FlatGeobuf,
    /// GeoJSON with one feature a line; on input, also one record a line.
    GeoJsonSequence,
    /// TopoJSON.
    TopoJson,
    /// The placemarks of KML.
    Kml,
    /// The waypoints, routes and tracks of GPX.
    Gpx,
    /// The points, lines and outlines of a drawing in DXF.
    Dxf,
    /// An Excel workbook of before 2007.
    Xls,
    /// An OpenDocument spreadsheet.
    Ods,
    /// A graph in the Large Graph Layout's format.
    Lgl,
    /// A picture, for print.
    Pdf,
    /// A mesh for Gmsh, and for the solvers that read its format 2.2.
    Gmsh,
    /// A mesh in VTK's legacy format.
    Vtk,
    /// A mesh in the Stanford polygon format.
    Ply,
    /// A mesh for printing in 3D.
    Stl,
    /// A grid of heights, as a TIFF that knows its place.
    GeoTiff,
    /// A grid of heights, as ESRI's text.
    AsciiGrid,
    /// A placed design of a chip, with the cells of its LEF files.
    Def,
    /// A placed design in the Bookshelf format, by its `.aux` file.
    Bookshelf,
    /// A map as polygons whose sides are glued by their names.
    Schema,
    /// A map as the three involutions of a reflection system.
    Reflections,
    /// A square matrix in the Matrix Market format, as a graph.
    MatrixMarket,
    /// A graph in JSON, as lists of nodes and links. Its files are called `.json`, and told by their content.
    NodeLink,
}

const EXTENSIONS: &[(&str, Format)] = &[
    ("csv", Format::Csv),
    ("tsv", Format::Csv),
    ("xlsx", Format::Xlsx),
    ("xlsm", Format::Xlsx),
    ("xls", Format::Xls),
    ("ods", Format::Ods),
    ("shp", Format::Shapefile),
    ("zip", Format::Shapefile),
    ("shz", Format::Shapefile),
    ("gpkg", Format::GeoPackage),
    ("fgb", Format::FlatGeobuf),
    ("geojson", Format::GeoJson),
    ("json", Format::GeoJson),
    ("geojsonl", Format::GeoJsonSequence),
    ("geojsons", Format::GeoJsonSequence),
    ("ndjson", Format::GeoJsonSequence),
    ("jsonl", Format::GeoJsonSequence),
    ("topojson", Format::TopoJson),
    ("kml", Format::Kml),
    ("kmz", Format::Kml),
    ("gpx", Format::Gpx),
    ("dxf", Format::Dxf),
    ("node", Format::Node),
    ("ele", Format::Ele),
    ("poly", Format::Poly),
    ("wkt", Format::Wkt),
    ("tsp", Format::Tsplib),
    ("def", Format::Def),
    ("aux", Format::Bookshelf),
    ("estein", Format::Estein),
    ("cycles", Format::Cycles),
    ("schema", Format::Schema),
    ("reflections", Format::Reflections),
    ("off", Format::Off),
    ("obj", Format::Obj),
    ("panework", Format::Panework),
    ("edgelist", Format::EdgeList),
    ("edges", Format::EdgeList),
    ("ncol", Format::EdgeList),
    ("lgl", Format::Lgl),
    ("g6", Format::Graph6),
    ("graph6", Format::Graph6),
    ("s6", Format::Graph6),
    ("sparse6", Format::Graph6),
    ("d6", Format::Graph6),
    ("mtx", Format::MatrixMarket),
    ("nodelink", Format::NodeLink),
    ("dimacs", Format::Dimacs),
    ("col", Format::Dimacs),
    ("dot", Format::Dot),
    ("gv", Format::Dot),
    ("graphml", Format::GraphMl),
    ("gml", Format::Gml),
    ("svg", Format::Svg),
    ("png", Format::Png),
    ("pdf", Format::Pdf),
    ("msh", Format::Gmsh),
    ("vtk", Format::Vtk),
    ("ply", Format::Ply),
    ("stl", Format::Stl),
    ("tif", Format::GeoTiff),
    ("tiff", Format::GeoTiff),
    ("asc", Format::AsciiGrid),
];

impl Format {
    /// The format that the extension of `path` stands for.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    /// The extensions of this format, the usual one first.
    pub fn extensions(self) -> impl Iterator<Item = &'static str> {
        EXTENSIONS.iter().filter(move |entry| entry.1 == self).map(|entry| entry.0)
    }

    /// The file that is written together with `path`: the `.ele` of a `.node`, and the reverse.
    pub fn companion(path: impl AsRef<Path>) -> Option<PathBuf> {
        match Self::of_path(&path)? {
            Self::Node => Some(path.as_ref().with_extension("ele")),
            Self::Ele => Some(path.as_ref().with_extension("node")),
            _ => None,
        }
    }

    /// The format of `path`, if it is one of `fitting`. Otherwise the error lists those.
    pub fn for_output(path: impl AsRef<Path>, fitting: &[Self]) -> Result<Self, FormatError> {
        let format = Self::of_path(&path).filter(|format| fitting.contains(format));
        format.ok_or_else(|| Self::unfit(fitting).in_file(path.as_ref().display()))
    }

    pub(super) fn unfit(fitting: &[Self]) -> FormatError {
        Self::not_among("this result can be written as", fitting)
    }

    /// `lead`, and then `.a, .b or .c`.
    pub(super) fn not_among(lead: &str, formats: &[Self]) -> FormatError {
        let all = formats.iter().filter_map(|format| format.extensions().next());
        let mut list = all.map(|extension| format!(".{extension}")).collect::<Vec<_>>().join(", ");
        if let Some(last) = list.rfind(", ") {
            list.replace_range(last..last + 1, " or");
        }
        FormatError::new(format!("{lead} {list}"))
    }

    /// Whether it is SVG, PNG or PDF.
    pub fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Png | Self::Pdf)
    }

    /// Whether it holds nothing but triangles: `.node`, `.ele`, `.msh`, VTK, PLY or STL.
    pub fn is_mesh(self) -> bool {
        matches!(self, Self::Node | Self::Ele | Self::Gmsh | Self::Vtk | Self::Ply | Self::Stl)
    }

    /// Whether it is DEF or Bookshelf. Those have the layers `pins`, `blockages` and `edge-pins`.
    pub fn is_design(self) -> bool {
        matches!(self, Self::Def | Self::Bookshelf)
    }

    /// Whether it is GeoTIFF or an ASCII grid.
    pub fn is_raster(self) -> bool {
        matches!(self, Self::GeoTiff | Self::AsciiGrid)
    }

    /// Whether the extension says nothing about a file that is to be read. Tables of points are
    /// called `.asc` too.
    pub(super) fn is_only_written(self) -> bool {
        self.is_raster() || matches!(self, Self::Gmsh | Self::Vtk)
    }

    pub(super) fn is_workbook(self) -> bool {
        matches!(self, Self::Xlsx | Self::Xls | Self::Ods)
    }

    pub(super) fn is_binary(self) -> bool {
        self.is_workbook() || matches!(self, Self::Shapefile | Self::GeoPackage | Self::FlatGeobuf)
    }
}

impl FromStr for Format {
    type Err = FormatError;

    fn from_str(name: &str) -> Result<Self, FormatError> {
        let known = EXTENSIONS.iter().find(|entry| entry.0.eq_ignore_ascii_case(name));
        known.map(|entry| entry.1).ok_or_else(|| {
            let names: Vec<_> = EXTENSIONS.iter().map(|entry| entry.0).collect();
            FormatError::new(format!(
                "{} is not a format; known: {}",
                quoted(name),
                names.join(", ")
            ))
        })
    }
}
