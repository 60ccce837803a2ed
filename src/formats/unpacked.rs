//! From the bytes of a source to the reader of their format.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::Path;

use super::builder::Builder;
use super::design::{bookshelf, def};
use super::error::{FormatError, quoted};
use super::format::Format;
use super::graph::{self, NamedGraph, node_link};
use super::io::decode;
use super::io::package::{Archive, Home, Package, ZIP_SIGNATURE};
use super::mesh::{obj, off, ply, stl, triangle};
use super::native::sealed::Sealed;
use super::native::{MapFile, cycles, drawing, reflections, schema, sealed};
use super::options::Options;
use super::table::{self, Workbook};
use super::vector::{dxf, estein, flatgeobuf, geopackage, gpx, kml, shapefile, tsplib, wkt};
use super::{detect, json_contents};
use crate::layer::{Crs, Layer};

const LAYER_FORMATS: &[Format] = &[
    Format::Csv,
    Format::Xlsx,
    Format::Xls,
    Format::Ods,
    Format::GeoJson,
    Format::GeoJsonSequence,
    Format::TopoJson,
    Format::Wkt,
    Format::Shapefile,
    Format::GeoPackage,
    Format::FlatGeobuf,
    Format::Kml,
    Format::Gpx,
    Format::Dxf,
    Format::Node,
    Format::Poly,
    Format::Tsplib,
    Format::Estein,
    Format::Def,
    Format::Bookshelf,
    Format::Panework,
];

pub const MAP_FORMATS: &[Format] = &[
    Format::Cycles,
    Format::Schema,
    Format::Reflections,
    Format::Off,
    Format::Obj,
    Format::Ply,
    Format::Stl,
    Format::Panework,
];

fn not_a_map() -> FormatError {
    Format::not_among("maps are read from", MAP_FORMATS)
        .followed_by("also from the file of a planar graph, and with --drawing from lines")
}

/// The file that is to be read: the source itself, or one that it has as an archive.
pub struct Unpacked<'a> {
    package: Package<'a>,
    /// `None` if its text must tell.
    format: Option<Format>,
    options: Options,
    notes: Vec<String>,
}

impl<'a> Unpacked<'a> {
    /// `given` is the format that the user has named.
    pub fn new(
        name: &str,
        bytes: &'a [u8],
        home: Home<'a>,
        given: Option<Format>,
        options: Options,
    ) -> Result<Self, FormatError> {
        if given.is_none() {
            detect::check_name(name)?;
        }
        let (package, format) =
            (Package { bytes: bytes.into(), home }, detect::of_file(name, bytes)?);
        let mut file = Self { package, format, options, notes: Vec::new() };
        if bytes.starts_with(ZIP_SIGNATURE) && format == Some(Format::Shapefile) {
            file.enter(Archive::new(bytes)?)?;
        }
        file.format = given.or(file.format);
        Ok(file)
    }

    pub fn format(&self) -> Result<Format, FormatError> {
        let text = || self.text(&mut Vec::new());
        let format = self.format.map_or_else(|| text().map(|it| it.0), Ok)?;
        let is_graph = format == Format::GeoJson
            && node_link::may_be_node_link(&self.package.bytes)
            && node_link::is_node_link(&text()?.1);
        Ok(if is_graph { Format::NodeLink } else { format })
    }

    /// Whether it is a `.poly` whose vertices are in another file.
    pub fn lacks_vertices(&self) -> bool {
        self.text(&mut Vec::new()).is_ok_and(|(_, text)| triangle::lacks_vertices(&text))
    }

    /// `name` is that of the source. In an archive, another file may be the one that is meant.
    pub fn locate(&self, error: FormatError, name: &str) -> FormatError {
        let Home::Archive(_, member) = &self.package.home else { return error.in_file(name) };
        self.notes
            .iter()
            .fold(error, FormatError::followed_by)
            .in_file(format_args!("{name}: {member}"))
    }

    /// Each file of an archive counts as a layer. If there is just one, it may have layers itself.
    fn enter(&mut self, archive: Archive<'a>) -> Result<(), FormatError> {
        let mut members = detect::members(&archive)?;
        let stem =
            |name: &String| Path::new(name).file_stem().unwrap_or_default().display().to_string();
        let mut names: Vec<String> = members.iter().map(stem).collect();
        let is_named_in_full =
            self.options.layer.as_ref().is_some_and(|wanted| members.contains(wanted));
        if is_named_in_full || names.iter().collect::<HashSet<_>>().len() < names.len() {
            names.clone_from(&members);
        }
        let place = match self.options.pick_layer(&names, &mut self.notes) {
            Ok(place) => {
                self.options.layer = None;
                place
            }
            Err(_)
                if members.len() == 1
                    && Format::of_path(&members[0]) != Some(Format::Shapefile) =>
            {
                0
            }
            Err(error) => return Err(error),
        };
        let member = members.swap_remove(place);
        let bytes = archive.read(&member)?;
        self.format = detect::of_file(&member, &bytes)?;
        self.package = Package { bytes: bytes.into(), home: Home::Archive(archive, member) };
        Ok(())
    }

    /// With its format, as given or as guessed.
    fn text(&self, notes: &mut Vec<String>) -> Result<(Format, Cow<'_, str>), FormatError> {
        let beside =
            if self.has_companions() { self.package.encoding_beside(notes)? } else { None };
        let text = decode::decode(&self.package.bytes, self.options.encoding, beside, notes)?;
        if text.trim().is_empty() {
            return Err(FormatError::new("the file is empty"));
        }
        Ok(match self.format {
            // A table knows every line end, and must keep those within its cells.
            Some(Format::Csv) => (Format::Csv, text),
            format => {
                let text = decode::with_line_feeds(text);
                (format.unwrap_or_else(|| detect::of_content(&text)), text)
            }
        })
    }

    /// Whether the `.prj` and `.cpg` beside a table are its own, and not those of a shapefile of the
    /// same name.
    fn has_companions(&self) -> bool {
        self.format == Some(Format::Csv)
            && (self.package.has_beside("csvt") || !self.package.has_beside("shp"))
    }

    /// Whether it is a mesh whose bytes may not be text.
    fn is_ply_or_stl(&self) -> bool {
        matches!(self.format, Some(Format::Ply | Format::Stl))
    }

    pub fn layer(&self) -> Result<Layer, FormatError> {
        self.layer_by(&self.options)
    }

    fn layer_by(&self, options: &Options) -> Result<Layer, FormatError> {
        if self.is_ply_or_stl() {
            return Err(Format::not_among("geometry is read from", LAYER_FORMATS));
        }
        let mut builder = Builder::new(options);
        builder.layer.notes.clone_from(&self.notes);
        let (package, bytes) = (&self.package, &self.package.bytes[..]);
        match self.format.filter(|format| format.is_binary()) {
            Some(format) if format.is_workbook() => {
                table::read_workbook(Workbook::open(bytes, format)?, &mut builder)?
            }
            Some(format) => {
                self.options.refuse_columns()?;
                match format {
                    Format::Shapefile => shapefile::read(package, &mut builder)?,
                    Format::GeoPackage => geopackage::read(package, &mut builder)?,
                    _ => flatgeobuf::read(bytes, &mut builder)?,
                }
            }
            None => self.read_text(&mut builder)?,
        }
        Ok(builder.finish())
    }

    fn read_text(&self, builder: &mut Builder<'_>) -> Result<(), FormatError> {
        let (format, text) = self.text(&mut builder.layer.notes)?;
        match format {
            Format::GeoJson | Format::GeoJsonSequence | Format::TopoJson => {
                return json_contents::read(&text, builder);
            }
            Format::Kml | Format::Gpx => {}
            _ => detect::check_text(&text)?,
        }
        if format == Format::Csv {
            if self.has_companions()
                && let Some(definition) = self.package.text_beside("prj")?
            {
                builder.state_system(Crs::of_wkt(&definition));
            }
            return table::read_text(&text, builder);
        }
        self.options.refuse_columns()?;
        match format {
            Format::Wkt => wkt::read(&text, builder),
            Format::Kml => kml::read(&text, builder),
            Format::Gpx => gpx::read(&text, builder),
            Format::Dxf => dxf::read(&text, builder),
            Format::Node => triangle::read_node(&text, builder),
            Format::Poly => triangle::read_poly(&text, &self.package, builder),
            Format::Tsplib => tsplib::read(&text, builder),
            Format::Estein => estein::read(&text, builder),
            Format::Def => def::read(&text, &self.package, builder),
            Format::Bookshelf => bookshelf::read(&text, &self.package, builder),
            Format::Panework => drawing::read(&text, builder),
            _ => Err(Format::not_among("geometry is read from", LAYER_FORMATS)),
        }
    }

    pub fn map_file(&self) -> Result<MapFile, FormatError> {
        let (bytes, mut notes) = (&self.package.bytes[..], self.notes.clone());
        let mut file = match self.format()? {
            Format::Ply => ply::read(bytes)?,
            Format::Stl if stl::is_text(bytes) => stl::read_text(&self.text(&mut notes)?.1)?,
            Format::Stl => stl::read_binary(bytes)?,
            Format::Cycles => cycles::read(&self.text(&mut notes)?.1)?,
            Format::Schema => schema::read(&self.text(&mut notes)?.1)?,
            Format::Reflections => reflections::read(&self.text(&mut notes)?.1)?,
            Format::Off => off::read(&self.text(&mut notes)?.1)?,
            Format::Obj => obj::read(&self.text(&mut notes)?.1)?,
            Format::Panework => match sealed::read(&self.text(&mut notes)?.1)? {
                Sealed::Map(file) => *file,
                Sealed::Document(document) => {
                    document.into_layer(&self.options, &mut notes)?.into_map_file()?
                }
            },
            format if graph::FORMATS.contains(&format) => {
                // The graphs have the notes so far.
                notes.clear();
                self.embedded_graph(format, &mut notes)?
            }
            _ => return Err(not_a_map()),
        };
        notes.append(&mut file.notes);
        file.notes = notes;
        Ok(file)
    }

    /// Of several graphs, each counts as a layer, whose name is its number.
    fn pick_graph(&self, count: usize, notes: &mut Vec<String>) -> Result<usize, FormatError> {
        let Some(wanted) = &self.options.layer else {
            notes.push(format!("the first of {count} graphs is read; --layer 2 picks the second"));
            return Ok(0);
        };
        match wanted.parse::<usize>() {
            Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
            _ => Err(FormatError::new(format!(
                "there is no graph {}; give --layer with a number from 1 to {count}",
                quoted(wanted)
            ))),
        }
    }

    fn embedded_graph(
        &self,
        format: Format,
        notes: &mut Vec<String>,
    ) -> Result<MapFile, FormatError> {
        let is_table = format == Format::Csv || format.is_workbook();
        let graphs = self.graphs();
        if is_table && self.holds_shapes(graphs.as_deref().ok().and_then(<[_]>::first)) {
            return Err(not_a_map().followed_by(
                "if the rows of this table are edges, name their ends with --x and --y",
            ));
        }
        let graphs = graphs?;
        notes.extend(graphs.iter().flat_map(NamedGraph::notes).cloned());
        match &graphs[..] {
            [] => Err(FormatError::new("there is no graph")),
            [graph] => {
                if is_table && !graph.has_named_ends && self.options.columns == [None, None] {
                    notes.push("it is read as a list of edges".into());
                }
                MapFile::of_graph(graph)
            }
            _ => {
                let place = self.pick_graph(graphs.len(), notes)?;
                MapFile::of_graph(&graphs[place])
                    .map_err(|error| error.within(format_args!("graph {}", place + 1)))
            }
        }
    }

    /// Whether a table, which may have been read as `graph`, is rather one of points or shapes. Two
    /// columns of whole numbers can be either, and count as edges unless a header calls one x.
    fn holds_shapes(&self, graph: Option<&NamedGraph>) -> bool {
        if self.options.columns != [None, None] || graph.is_some_and(|it| it.has_named_ends) {
            return false;
        }
        let Ok(layer) = self.layer() else { return false };
        let is_numbered = graph.is_some_and(|graph| {
            (0..graph.graph().vertex_count())
                .all(|vertex| graph.name(vertex).parse::<u64>().is_ok())
        });
        // Columns without a header are called x and y too.
        let has_x = layer.columns().any(|column| column.name().eq_ignore_ascii_case("x"));
        let headless = Options { has_header: Some(false), ..self.options.clone() };
        !is_numbered || (has_x && self.layer_by(&headless).is_err())
    }

    #[cfg(feature = "gui")]
    pub fn sealed(&self) -> Result<Sealed, FormatError> {
        sealed::read(&self.text(&mut Vec::new())?.1)
    }

    pub fn graphs(&self) -> Result<Vec<NamedGraph>, FormatError> {
        let mut notes = self.notes.clone();
        let mut graphs = match self.format {
            Some(format) if format.is_workbook() => {
                vec![graph::read_workbook(
                    Workbook::open(&self.package.bytes, format)?,
                    &self.options,
                )?]
            }
            Some(format) if format.is_binary() || self.is_ply_or_stl() => {
                return Err(graph::not_a_graph());
            }
            format => graph::read(
                format,
                &decode::with_line_feeds(self.text(&mut notes)?.1),
                &self.options,
            )?,
        };
        if let Some(first) = graphs.first_mut() {
            first.notes.append(&mut notes);
        }
        Ok(graphs)
    }
}
