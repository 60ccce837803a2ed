//! Files of any kind, and attributes as JSON objects, for the app.

use super::builder::Builder;
use super::error::FormatError;
use super::format::Format;
use super::graph::{self, NamedGraph};
use super::io::json::{self, Node};
use super::native::sealed::Sealed;
use super::native::{MapFile, SavedDocument, SavedFeatures};
use super::options::Options;
use super::source::Source;
use super::unpacked::{MAP_FORMATS, Unpacked};
use crate::geometry::Point;
use crate::layer::{Layer, Value};
use crate::subdivision::Subdivision;

#[derive(Debug)]
pub enum Contents {
    Layer(Box<Layer>),
    Graphs(Vec<NamedGraph>),
    Map(Box<MapFile>),
    Document(SavedDocument),
}

impl Source {
    /// Reads whatever the format holds, and tells which that is. A table is read as points, or else as
    /// edges if its header leaves no doubt.
    pub(crate) fn contents(&self) -> Result<(Format, Contents), FormatError> {
        let format = self.format();
        let is_table = format == Format::Csv || format.is_workbook();
        let contents = if format == Format::Panework {
            match self.read(Unpacked::sealed)? {
                Sealed::Map(file) => Contents::Map(file),
                Sealed::Document(document) => Contents::Document(document),
            }
        } else if MAP_FORMATS.contains(&format) {
            Contents::Map(Box::new(self.map_file()?))
        } else if !is_table && graph::FORMATS.contains(&format) {
            Contents::Graphs(self.graphs()?)
        } else {
            match self.layer() {
                Ok(layer) => Contents::Layer(Box::new(layer)),
                Err(error) => {
                    let graphs = if is_table { self.graphs().ok() } else { None };
                    let is_sure =
                        |graphs: &Vec<NamedGraph>| graphs.iter().all(|graph| graph.has_named_ends);
                    Contents::Graphs(graphs.filter(is_sure).ok_or(error)?)
                }
            }
        };
        Ok((format, contents))
    }
}

impl SavedFeatures {
    /// As if they were read from a file whose map is `plane`.
    pub fn to_layer(&self, plane: &Subdivision) -> Result<Layer, FormatError> {
        let options = Options::default();
        let mut builder = Builder::new(&options);
        self.read(plane, &mut builder)?;
        Ok(builder.finish())
    }
}

/// A JSON object of these members, if there are any.
pub fn object_of<'a>(members: impl IntoIterator<Item = (&'a str, Value<'a>)>) -> Option<String> {
    let (mut members, mut object) = (members.into_iter().peekable(), Vec::new());
    members.peek()?;
    json::write_object(&mut object, members).ok()?;
    String::from_utf8(object).ok()
}

/// The members of a JSON object; none, if the text is no object.
pub fn members_of(json: &str) -> Vec<(String, Value<'_>)> {
    let members = Node::root_object(json).map(|object| object.members).unwrap_or_default();
    members.into_iter().map(|(name, value)| (name, Value::Json(value.json))).collect()
}

/// Points, each with its attributes as a JSON object. They may have moved since those were read.
pub fn layer_of_sites<'a>(
    sites: impl Iterator<Item = (Point, Option<&'a str>)>,
) -> Result<Layer, FormatError> {
    let options = Options::default();
    let mut builder = Builder::new(&options);
    builder.layer.has_moved = true;
    for (point, attributes) in sites {
        builder.start_json_record(attributes.map(Node::root).transpose()?, None)?;
        builder.add_point(point)?;
    }
    Ok(builder.finish())
}
