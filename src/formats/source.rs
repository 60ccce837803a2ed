//! The one way in for every file.

use std::io::Read;
use std::path::Path;

use super::{
    Format, FormatError, Layer, MapFile, NamedGraph, csv, cycles, estein, geojson, graphs, native,
    obj, off, text, triangle, tsplib, wkt,
};

/// The contents of an input file, and how to read them.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    format: Option<Format>,
    columns: [Option<String>; 2],
    weight_column: Option<String>,
}

impl Source {
    /// The formats that [`Source::layer`] reads.
    pub const LAYER_FORMATS: &[Format] = &[
        Format::Csv,
        Format::GeoJson,
        Format::Wkt,
        Format::Node,
        Format::Poly,
        Format::Tsplib,
        Format::Estein,
    ];

    /// The formats that [`Source::map_file`] reads.
    pub const MAP_FORMATS: &[Format] =
        &[Format::Cycles, Format::Off, Format::Obj, Format::Panework];

    /// Loads a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FormatError> {
        let name = path.as_ref().display().to_string();
        let file = std::fs::File::open(path).map_err(|e| FormatError::new(e).in_file(&name))?;
        Self::from_reader(name, file)
    }

    /// Loads a stream. `name` appears in errors, and its extension picks the format; without a
    /// known one, the content does.
    pub fn from_reader(
        name: impl Into<String>,
        mut reader: impl Read,
    ) -> Result<Self, FormatError> {
        let (name, mut bytes) = (name.into(), Vec::new());
        let read = reader.read_to_end(&mut bytes).map_err(FormatError::new);
        let text = read.and_then(|_| text::decode(bytes)).map_err(|e| e.in_file(&name))?;
        Ok(Self {
            format: Format::of_path(&name),
            name,
            text,
            columns: [None, None],
            weight_column: None,
        })
    }

    /// Reads the contents as `format`, whatever the name says.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Takes x from this column of a table.
    #[must_use]
    pub fn with_x_column(mut self, name: impl Into<String>) -> Self {
        self.columns[0] = Some(name.into());
        self
    }

    /// Takes y from this column of a table.
    #[must_use]
    pub fn with_y_column(mut self, name: impl Into<String>) -> Self {
        self.columns[1] = Some(name.into());
        self
    }

    /// Takes a weight for each point from this column or property.
    #[must_use]
    pub fn with_weight_column(self, name: impl Into<String>) -> Self {
        Self { weight_column: Some(name.into()), ..self }
    }

    /// The name that errors give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The format, as given or as guessed. Graphs are guessed only by [`Source::graphs`].
    pub fn format(&self) -> Format {
        self.format.unwrap_or_else(|| Format::of_content(&self.text))
    }

    /// Reads geometry with its attributes.
    pub fn layer(&self) -> Result<Layer, FormatError> {
        let mut layer = Layer::default();
        layer.weight_column.clone_from(&self.weight_column);
        self.parse(|format, text| match format {
            Format::Csv => {
                csv::read(text, self.columns.each_ref().map(Option::as_deref), &mut layer)
            }
            _ if self.columns != [None, None] => {
                Err(FormatError::new("--x and --y are for tables only"))
            }
            Format::GeoJson => geojson::read(text, &mut layer),
            Format::Tsplib => tsplib::read(text, &mut layer),
            Format::Estein => {
                estein::read(text, &mut layer).map(|sizes| layer.instances = Some(sizes))
            }
            Format::Wkt => wkt::read(text, &mut layer),
            Format::Node => triangle::read_node(text, &mut layer),
            Format::Poly => triangle::read_poly(text, &mut layer),
            _ => Err(FormatError::new(format!(
                "geometry is read from {}",
                Format::list(Self::LAYER_FORMATS)
            ))),
        })?;
        Ok(layer)
    }

    /// Reads a map.
    pub fn map_file(&self) -> Result<MapFile, FormatError> {
        self.parse(|format, text| match format {
            Format::Cycles => cycles::read(text),
            Format::Off => off::read(text),
            Format::Obj => obj::read(text),
            Format::Panework => native::read(text),
            _ => Err(FormatError::new(format!(
                "maps are read from {}",
                Format::list(Self::MAP_FORMATS)
            ))),
        })
    }

    /// Reads one graph or several.
    pub fn graphs(&self) -> Result<Vec<NamedGraph>, FormatError> {
        self.parse(|_, text| graphs::read(self.format, text))
    }

    fn parse<T>(
        &self,
        read: impl FnOnce(Format, &str) -> Result<T, FormatError>,
    ) -> Result<T, FormatError> {
        let parsed = if self.text.trim().is_empty() {
            Err(FormatError::new("the file is empty"))
        } else {
            read(self.format(), &self.text)
        };
        parsed.map_err(|error| error.in_file(&self.name))
    }
}
