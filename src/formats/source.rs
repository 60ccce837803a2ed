//! The one way in for every file.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::builder::Builder;
use super::error::FormatError;
use super::format::Format;
use super::graph::{self, NamedGraph};
use super::io::decode;
use super::io::encoding::Encoding;
use super::io::package::{self, Archive, Home, Package, ZIP_SIGNATURE};
use super::mesh::{obj, off, triangle};
use super::native::{MapFile, cycles, drawing, sealed};
use super::options::Options;
use super::table::{self, Workbook};
use super::vector::{dxf, estein, flatgeobuf, geopackage, gpx, kml, shapefile, tsplib, wkt};
use super::{detect, json_contents};
use crate::layer::{Crs, Decimal, Layer};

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
    Format::Panework,
];

pub const MAP_FORMATS: &[Format] = &[Format::Cycles, Format::Off, Format::Obj, Format::Panework];

/// The contents of an input file, and how to read them.
///
/// ```
/// use panework::formats::Source;
///
/// let table = "Wells of 1998\nName;Northing;Easting\n007;2,5;1,5\n";
/// let layer = Source::from_reader("wells.csv", table.as_bytes())?.layer()?;
/// assert_eq!(layer.points(), [[1.5, 2.5].into()]);
/// assert_eq!(layer.attributes(0).next().unwrap().1.text(), "007");
/// # Ok::<(), panework::formats::FormatError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    /// Where the files that go with it are looked for.
    path: Option<PathBuf>,
    bytes: Vec<u8>,
    /// As the user has given it.
    format: Option<Format>,
    options: Options,
}

impl Source {
    /// Loads a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FormatError> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        if path.is_dir() {
            detect::check_name(&name).map_err(|error| error.in_file(&name))?;
        }
        let source = Self::new(name, package::read_file(path)?)?;
        Ok(Self { path: Some(path.into()), ..source })
    }

    /// Loads a stream. `name` appears in errors, and its extension picks the format; without a
    /// known one, the content does.
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> Result<Self, FormatError> {
        let name = name.into();
        let bytes = package::read_all(reader, 0).map_err(|error| error.in_file(&name))?;
        Self::new(name, bytes)
    }

    fn new(name: String, bytes: Vec<u8>) -> Result<Self, FormatError> {
        let bytes = package::gunzipped(bytes).map_err(|error| error.in_file(&name))?;
        Ok(Self { name, path: None, bytes, format: None, options: Options::default() })
    }

    /// Reads the contents as `format`, whatever the name says.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Reads text in this encoding, unless a byte-order mark says otherwise.
    #[must_use]
    pub fn with_encoding(mut self, encoding: Encoding) -> Self {
        self.options.encoding = Some(encoding);
        self
    }

    /// Takes x from the column of a table that has this name, or else this number, from 1.
    #[must_use]
    pub fn with_x_column(mut self, name: impl Into<String>) -> Self {
        self.options.columns[0] = Some(name.into());
        self
    }

    /// Takes y from the column of a table that has this name, or else this number, from 1.
    #[must_use]
    pub fn with_y_column(mut self, name: impl Into<String>) -> Self {
        self.options.columns[1] = Some(name.into());
        self
    }

    /// Takes the heights from this column or property, rather than from the geometry.
    #[must_use]
    pub fn with_z_column(mut self, name: impl Into<String>) -> Self {
        self.options.height_column = Some(name.into());
        self
    }

    /// Takes a weight for each point from this column or property.
    #[must_use]
    pub fn with_weight_column(mut self, name: impl Into<String>) -> Self {
        self.options.weight_column = Some(name.into());
        self
    }

    /// Says how a table writes its numbers.
    #[must_use]
    pub fn with_decimal(mut self, decimal: Decimal) -> Self {
        self.options.decimal = Some(decimal);
        self
    }

    /// Reads this sheet of a workbook, rather than the first that has coordinates.
    #[must_use]
    pub fn with_sheet(mut self, name: impl Into<String>) -> Self {
        self.options.sheet = Some(name.into());
        self
    }

    /// Reads this layer of a file that has several, or this file of an archive.
    #[must_use]
    pub fn with_layer(mut self, name: impl Into<String>) -> Self {
        self.options.layer = Some(name.into());
        self
    }

    /// Says whether the first full row of a table is its header, where that is in doubt.
    #[must_use]
    pub fn with_header(mut self, has_header: bool) -> Self {
        self.options.has_header = Some(has_header);
        self
    }

    /// Names the coordinate system of a file that does not state its own.
    #[must_use]
    pub fn with_crs(mut self, crs: Crs) -> Self {
        self.options.crs = Some(crs);
        self
    }

    /// Whether a column of text that is all numbers, truths or dates gets that type. One with a
    /// value such as `007` stays text.
    #[must_use]
    pub fn with_types_inferred(mut self, infers: bool) -> Self {
        self.options.infers_types = infers;
        self
    }

    /// Whether rows without coordinates are [skipped](Layer::skipped) rather than refused.
    #[must_use]
    pub fn with_missing_skipped(mut self, skips: bool) -> Self {
        self.options.skips_missing = skips;
        self
    }

    /// The name that errors give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The files on disk that its geometry comes from: its own, and the `.node` of a `.poly` that has
    /// no vertices.
    pub fn files_read(&self) -> Vec<PathBuf> {
        let Some(path) = &self.path else { return Vec::new() };
        let is_poly = self.format.or(Format::of_path(path)) == Some(Format::Poly);
        let lacks_vertices = |file: Unpacked<'_>| {
            file.text(&mut Vec::new()).is_ok_and(|(_, text)| triangle::lacks_vertices(&text))
        };
        if is_poly && self.unpacked().is_ok_and(lacks_vertices) {
            return vec![path.clone(), path.with_extension("node")];
        }
        vec![path.clone()]
    }

    /// The format, as given or as guessed. Text that could be either a table or a list of edges
    /// is called a table.
    pub fn format(&self) -> Format {
        let found = self.unpacked().and_then(|file| match file.format {
            Some(format) => Ok(format),
            None => Ok(file.text(&mut Vec::new())?.0),
        });
        found.ok().or(self.format).or(Format::of_path(&self.name)).unwrap_or(Format::Csv)
    }

    /// Reads geometry with its attributes.
    pub fn layer(&self) -> Result<Layer, FormatError> {
        self.read(Unpacked::layer)
    }

    /// Reads a map.
    pub fn map_file(&self) -> Result<MapFile, FormatError> {
        self.read(Unpacked::map_file)
    }

    /// Reads one graph or several.
    pub fn graphs(&self) -> Result<Vec<NamedGraph>, FormatError> {
        self.read(Unpacked::graphs)
    }

    fn read<'a, T>(
        &'a self,
        read: fn(&Unpacked<'a>) -> Result<T, FormatError>,
    ) -> Result<T, FormatError> {
        let file = self.unpacked().map_err(|error| error.in_file(&self.name))?;
        read(&file).map_err(|error| match &file.package.home {
            Home::Archive(_, member) => {
                // Another file of the archive may be the one that is meant.
                let error = file.notes.iter().fold(error, FormatError::followed_by);
                error.in_file(format_args!("{}: {member}", self.name))
            }
            _ => error.in_file(&self.name),
        })
    }

    fn unpacked(&self) -> Result<Unpacked<'_>, FormatError> {
        if self.format.is_none() {
            detect::check_name(&self.name)?;
        }
        let home = self.path.clone().map_or(Home::Stream, Home::Disk);
        let mut file = Unpacked {
            package: Package { bytes: (&self.bytes).into(), home },
            format: detect::of_file(&self.name, &self.bytes)?,
            options: self.options.clone(),
            notes: Vec::new(),
        };
        if self.bytes.starts_with(ZIP_SIGNATURE) && file.format == Some(Format::Shapefile) {
            file.enter(Archive::new(&self.bytes)?)?;
        }
        file.format = self.format.or(file.format);
        Ok(file)
    }
}

/// The file that is to be read: the source itself, or one that it has as an archive.
struct Unpacked<'a> {
    package: Package<'a>,
    /// `None` if its text must tell.
    format: Option<Format>,
    options: Options,
    notes: Vec<String>,
}

impl<'a> Unpacked<'a> {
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

    fn layer(&self) -> Result<Layer, FormatError> {
        let mut builder = Builder::new(&self.options);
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
            Format::Panework => drawing::read(&text, builder),
            _ => Err(Format::not_among("geometry is read from", LAYER_FORMATS)),
        }
    }

    fn map_file(&self) -> Result<MapFile, FormatError> {
        let refusal = || Format::not_among("maps are read from", MAP_FORMATS);
        if self.format.is_some_and(|format| !MAP_FORMATS.contains(&format)) {
            return Err(refusal());
        }
        let mut notes = self.notes.clone();
        let mut file = match self.text(&mut notes)? {
            (Format::Cycles, text) => cycles::read(&text)?,
            (Format::Off, text) => off::read(&text)?,
            (Format::Obj, text) => obj::read(&text)?,
            (Format::Panework, text) => sealed::read(&text)?,
            _ => return Err(refusal()),
        };
        file.notes = notes;
        Ok(file)
    }

    fn graphs(&self) -> Result<Vec<NamedGraph>, FormatError> {
        let mut notes = self.notes.clone();
        let mut graphs = match self.format {
            Some(format) if format.is_workbook() => {
                vec![graph::read_workbook(
                    Workbook::open(&self.package.bytes, format)?,
                    &self.options,
                )?]
            }
            Some(format) if format.is_binary() => return Err(graph::not_a_graph()),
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
