//! The formats, and how a file is recognised.

use std::path::Path;
use std::str::FromStr;

use super::error::quoted;
use super::{FormatError, cycles, estein, native, obj, off, triangle, tsplib, wkt};

/// A file format. It parses from its name or any of its extensions, in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A table with a header, parted by commas, semicolons or tabs.
    Csv,
    /// GeoJSON; on input, also a JSON array of `[x, y]` pairs.
    GeoJson,
    /// The vertex list of Shewchuk's Triangle.
    Node,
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
    /// McKay's graph6, with one graph a line.
    Graph6,
    /// A graph in the DIMACS edge format.
    Dimacs,
    /// Graphviz's DOT.
    Dot,
    /// GraphML.
    GraphMl,
    /// The Graph Modelling Language.
    Gml,
    /// A picture.
    Svg,
}

const EXTENSIONS: &[(&str, Format)] = &[
    ("csv", Format::Csv),
    ("tsv", Format::Csv),
    ("geojson", Format::GeoJson),
    ("json", Format::GeoJson),
    ("node", Format::Node),
    ("poly", Format::Poly),
    ("wkt", Format::Wkt),
    ("tsp", Format::Tsplib),
    ("estein", Format::Estein),
    ("cycles", Format::Cycles),
    ("off", Format::Off),
    ("obj", Format::Obj),
    ("panework", Format::Panework),
    ("edgelist", Format::EdgeList),
    ("edges", Format::EdgeList),
    ("g6", Format::Graph6),
    ("graph6", Format::Graph6),
    ("dimacs", Format::Dimacs),
    ("col", Format::Dimacs),
    ("dot", Format::Dot),
    ("gv", Format::Dot),
    ("graphml", Format::GraphMl),
    ("gml", Format::Gml),
    ("svg", Format::Svg),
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

    /// The format of `path`, if it is one of `fitting`. Otherwise the error lists those.
    pub(super) fn for_output(path: &Path, fitting: &[Self]) -> Result<Self, FormatError> {
        Self::of_path(path).filter(|format| fitting.contains(format)).ok_or_else(|| {
            let cause = format!("this result can be written as {}", Self::list(fitting));
            FormatError::new(cause).in_file(path.display())
        })
    }

    /// `.a, .b or .c`
    pub(super) fn list(formats: &[Self]) -> String {
        let all = formats.iter().flat_map(|format| format.extensions());
        let mut list = all.map(|extension| format!(".{extension}")).collect::<Vec<_>>().join(", ");
        if let Some(last) = list.rfind(", ") {
            list.replace_range(last..last + 1, " or");
        }
        list
    }

    /// A guess for a file whose name does not tell.
    pub(super) fn of_content(text: &str) -> Self {
        if text.trim_start().starts_with(['{', '[']) {
            Self::GeoJson
        } else if native::looks_like_native(text) {
            Self::Panework
        } else if cycles::looks_like_cycles(text) {
            Self::Cycles
        } else if off::looks_like_off(text) {
            Self::Off
        } else if obj::looks_like_obj(text) {
            Self::Obj
        } else if tsplib::looks_like_tsplib(text) {
            Self::Tsplib
        } else if estein::looks_like_estein(text) {
            Self::Estein
        } else if wkt::looks_like_wkt(text) {
            Self::Wkt
        } else {
            triangle::format_of(text).unwrap_or(Self::Csv)
        }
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
