//! The one way in for every file.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::layer::Options;
use super::{
    Decimal, Encoding, Format, FormatError, Layer, MapFile, NamedGraph, cycles, decode, estein,
    geojson, graphs, map_layer, native, obj, off, shapefile, table, triangle, tsplib, wkt,
};

/// The size of the largest input, packed or unpacked: about 100 million rows of points.
pub const MAX_BYTES: u64 = 4 << 30;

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
    /// Where a shapefile's other parts are looked for.
    path: Option<PathBuf>,
    bytes: Vec<u8>,
    format: Option<Format>,
    options: Options,
}

pub fn too_large() -> FormatError {
    FormatError::new(format!("the file holds more than the limit of {} GiB", MAX_BYTES >> 30))
}

fn read_all(reader: impl Read, size: u64) -> Result<Vec<u8>, FormatError> {
    if size > MAX_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize).map_err(FormatError::new)?;
    let length = reader.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(FormatError::new)?;
    if length as u64 > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

pub fn read_file(path: &Path) -> Result<Vec<u8>, FormatError> {
    let sized = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
    let bytes = sized.map_err(FormatError::new).and_then(|(size, file)| read_all(file, size));
    bytes.map_err(|error| error.in_file(path.display()))
}

impl Source {
    const LAYER_FORMATS: &[Format] = &[
        Format::Csv,
        Format::Xlsx,
        Format::GeoJson,
        Format::Wkt,
        Format::Shapefile,
        Format::Node,
        Format::Poly,
        Format::Tsplib,
        Format::Estein,
        Format::Panework,
    ];

    pub(super) const MAP_FORMATS: &[Format] =
        &[Format::Cycles, Format::Off, Format::Obj, Format::Panework];

    /// Loads a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FormatError> {
        let path = path.as_ref();
        let source = Self::new(path.display().to_string(), read_file(path)?);
        Ok(Self { path: Some(path.into()), ..source })
    }

    /// Loads a stream. `name` appears in errors, and its extension picks the format; without a
    /// known one, the content does.
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> Result<Self, FormatError> {
        let name = name.into();
        let bytes = read_all(reader, 0).map_err(|error| error.in_file(&name))?;
        Ok(Self::new(name, bytes))
    }

    fn new(name: String, bytes: Vec<u8>) -> Self {
        let format = Format::of_signature(&bytes).or_else(|| Format::of_path(&name));
        Self { name, path: None, bytes, format, options: Options::default() }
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

    /// The format, as given or as guessed. Text that could be either a table or a list of edges
    /// is called a table.
    pub fn format(&self) -> Format {
        let guess = || self.text(&mut Vec::new()).map(|text| Format::of_content(&text));
        self.format.unwrap_or_else(|| guess().unwrap_or(Format::Csv))
    }

    /// Reads geometry with its attributes.
    pub fn layer(&self) -> Result<Layer, FormatError> {
        let mut layer = Layer::new(self.options.clone());
        self.read_layer(&mut layer).map_err(|error| error.in_file(&self.name))?;
        Ok(layer.finished())
    }

    fn read_layer(&self, layer: &mut Layer) -> Result<(), FormatError> {
        let format = self.format();
        if self.options.columns != [None, None] && ![Format::Csv, Format::Xlsx].contains(&format) {
            return Err(FormatError::new("--x and --y are for tables only"));
        }
        let read = match format {
            Format::Xlsx => return table::read_workbook(&self.bytes, layer),
            Format::Shapefile => return shapefile::read(&self.bytes, self.path.as_deref(), layer),
            Format::Csv => table::read_text,
            Format::GeoJson => geojson::read,
            Format::Wkt => wkt::read,
            Format::Node => triangle::read_node,
            Format::Poly => triangle::read_poly,
            Format::Tsplib => tsplib::read,
            Format::Estein => estein::read,
            Format::Panework => map_layer::read,
            _ => return Err(Format::not_among("geometry is read from", Self::LAYER_FORMATS)),
        };
        read(&self.text(&mut layer.notes)?, layer)
    }

    /// Reads a map.
    pub fn map_file(&self) -> Result<MapFile, FormatError> {
        let mut notes = Vec::new();
        let read = match self.format() {
            Format::Cycles => Ok(cycles::read as fn(&str) -> Result<MapFile, FormatError>),
            Format::Off => Ok(off::read as _),
            Format::Obj => Ok(obj::read as _),
            Format::Panework => Ok(native::read as _),
            _ => Err(Format::not_among("maps are read from", Self::MAP_FORMATS)),
        };
        let text = self.text(&mut notes);
        let file = match self.format {
            Some(_) => read.and_then(|read| read(&text?)),
            None => text.and_then(|text| read?(&text)),
        };
        let mut file = file.map_err(|error| error.in_file(&self.name))?;
        file.notes = notes;
        Ok(file)
    }

    /// Reads one graph or several.
    pub fn graphs(&self) -> Result<Vec<NamedGraph>, FormatError> {
        let mut notes = Vec::new();
        let graphs = match self.format {
            Some(Format::Xlsx | Format::Shapefile) => Err(graphs::not_a_graph()),
            format => self
                .text(&mut notes)
                .map(decode::with_line_feeds)
                .and_then(|text| graphs::read(format, &text, self.options.chosen())),
        };
        let mut graphs = graphs.map_err(|error| error.in_file(&self.name))?;
        graphs.iter_mut().take(1).for_each(|first| first.notes.append(&mut notes));
        Ok(graphs)
    }

    fn text(&self, notes: &mut Vec<String>) -> Result<Cow<'_, str>, FormatError> {
        let text = decode::decode(&self.bytes, self.options.encoding, notes)?;
        if text.trim().is_empty() {
            return Err(FormatError::new("the file is empty"));
        }
        // A table knows every line end, and must keep those within its cells.
        Ok(if self.format == Some(Format::Csv) { text } else { decode::with_line_feeds(text) })
    }
}
