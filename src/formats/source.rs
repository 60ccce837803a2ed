//! The one way in for every file.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::detect;
use super::error::FormatError;
use super::format::Format;
use super::graph::NamedGraph;
use super::io::encoding::Encoding;
use super::io::package::{self, Home};
use super::native::MapFile;
use super::options::Options;
use super::unpacked::Unpacked;
use crate::layer::{Crs, Decimal, Layer};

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

    /// Adds a LEF file with the cells of a DEF file. Without any, all that are beside it are read.
    #[must_use]
    pub fn with_lef(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.libraries.push(path.into());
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
        if is_poly && self.unpacked().is_ok_and(|file| file.lacks_vertices()) {
            return vec![path.clone(), path.with_extension("node")];
        }
        vec![path.clone()]
    }

    /// The format, as given or as guessed. Text that could be either a table or a list of edges
    /// is called a table.
    pub fn format(&self) -> Format {
        let found = self.unpacked().and_then(|file| file.format());
        found
            .ok()
            .or(self.format)
            .or(Format::of_path(&self.name).filter(|it| !it.is_only_written()))
            .unwrap_or(Format::Csv)
    }

    /// Reads geometry with its attributes.
    pub fn layer(&self) -> Result<Layer, FormatError> {
        self.read(Unpacked::layer)
    }

    /// Reads a map. A planar graph is [laid on one sphere](MapFile::of_graph); of several, the first is,
    /// or the one whose number, from 1, is given as the [layer](Source::with_layer).
    pub fn map_file(&self) -> Result<MapFile, FormatError> {
        self.read(Unpacked::map_file)
    }

    /// Reads one graph or several.
    pub fn graphs(&self) -> Result<Vec<NamedGraph>, FormatError> {
        self.read(Unpacked::graphs)
    }

    pub(super) fn read<'a, T>(
        &'a self,
        read: fn(&Unpacked<'a>) -> Result<T, FormatError>,
    ) -> Result<T, FormatError> {
        let file = self.unpacked().map_err(|error| error.in_file(&self.name))?;
        read(&file).map_err(|error| file.locate(error, &self.name))
    }

    fn unpacked(&self) -> Result<Unpacked<'_>, FormatError> {
        let home = self.path.clone().map_or(Home::Stream, Home::Disk);
        Unpacked::new(&self.name, &self.bytes, home, self.format, self.options.clone())
    }
}
