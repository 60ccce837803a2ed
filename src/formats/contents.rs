//! Files of any kind, and attributes as JSON objects, for the app.

use super::builder::Builder;
use super::error::FormatError;
use super::format::Format;
use super::graph::{self, NamedGraph};
use super::io::json::{self, Node};
use super::native::MapFile;
use super::options::Options;
use super::source::Source;
use super::unpacked::MAP_FORMATS;
use crate::geometry::Point;
use crate::layer::{Layer, Value};

#[derive(Debug)]
pub enum Contents {
    Layer(Box<Layer>),
    Graphs(Vec<NamedGraph>),
    Map(Box<MapFile>),
}

impl Source {
    /// Reads whatever the format holds. A table is read as points, or else as edges if its header
    /// leaves no doubt.
    pub(crate) fn contents(&self) -> Result<Contents, FormatError> {
        let format = self.format();
        let is_table = format == Format::Csv || format.is_workbook();
        if MAP_FORMATS.contains(&format) {
            return self.map_file().map(Box::new).map(Contents::Map);
        }
        if !is_table && graph::FORMATS.contains(&format) {
            return self.graphs().map(Contents::Graphs);
        }
        match self.layer() {
            Ok(layer) => Ok(Contents::Layer(Box::new(layer))),
            Err(error) => {
                let graphs = is_table.then(|| self.graphs().ok()).flatten();
                let is_sure =
                    |graphs: &Vec<NamedGraph>| graphs.iter().all(|graph| graph.has_named_ends);
                graphs.filter(is_sure).map(Contents::Graphs).ok_or(error)
            }
        }
    }
}

/// The attributes of a shape as a JSON object, if it has any. A `height` is one more, called `z`.
pub fn attributes_as_json(layer: &Layer, shape: usize, height: Option<f64>) -> Option<String> {
    let height = height.map(json::real);
    let mut members: Vec<_> = layer.shape_attributes(shape).collect();
    if let Some(height) = height.as_deref().filter(|_| members.iter().all(|member| member.0 != "z"))
    {
        members.push(("z", Value::Json(height)));
    }
    let mut object = Vec::new();
    json::write_object(&mut object, members.iter().copied()).ok()?;
    String::from_utf8(object).ok().filter(|_| !members.is_empty())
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

/// The members of a JSON object, for a person to read.
pub fn attribute_texts(json: &str) -> Vec<(String, String)> {
    let members =
        Node::root(json).and_then(Node::object).map(|object| object.members).unwrap_or_default();
    members.into_iter().map(|(name, value)| (name, Value::Json(value.json).text().into())).collect()
}
