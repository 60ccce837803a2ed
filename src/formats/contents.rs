//! Files of any kind, and attributes as JSON objects, for the app.

use super::json::Node;
use super::{Format, FormatError, Layer, MapFile, NamedGraph, Source, Value, graphs};
use crate::geometry::Point;

#[derive(Debug)]
pub enum Contents {
    Layer(Box<Layer>),
    Graphs(Vec<NamedGraph>),
    Map(Box<MapFile>),
}

impl Source {
    /// Reads whatever the format holds. A table is read as points.
    pub(crate) fn contents(&self) -> Result<Contents, FormatError> {
        match self.format() {
            format if Self::MAP_FORMATS.contains(&format) => {
                self.map_file().map(Box::new).map(Contents::Map)
            }
            format if format != Format::Csv && graphs::FORMATS.contains(&format) => {
                self.graphs().map(Contents::Graphs)
            }
            _ => self.layer().map(Box::new).map(Contents::Layer),
        }
    }
}

impl Layer {
    /// The attributes of a shape as a JSON object, if it has any of its own.
    pub(crate) fn shape_attributes(&self, shape: usize) -> Option<String> {
        let member = |(name, value): (&str, Value<'_>)| match value {
            Value::Text(text) => {
                format!("{}:{}", serde_json::Value::from(name), serde_json::Value::from(text))
            }
            Value::Json(json) => format!("{}:{json}", serde_json::Value::from(name)),
        };
        let members: Vec<String> = self.records.get(shape).map(member).collect();
        (!members.is_empty() && self.records.len() == self.shape_count())
            .then(|| format!("{{{}}}", members.join(",")))
    }

    /// Points, each with its attributes as a JSON object. They may have moved since those were read.
    pub(crate) fn of_sites<'a>(
        sites: impl Iterator<Item = (Point, Option<&'a str>)>,
    ) -> Result<Self, FormatError> {
        let mut layer = Self::default();
        layer.has_moved = true;
        for (point, attributes) in sites {
            layer.start_json_record(attributes)?;
            layer.push_point(point)?;
        }
        Ok(layer)
    }
}

/// The members of a JSON object, for a person to read.
pub fn attribute_texts(json: &str) -> Vec<(String, String)> {
    let members =
        Node::root(json).and_then(Node::object).map(|object| object.members).unwrap_or_default();
    members.into_iter().map(|(name, value)| (name, Value::Json(value.json).text().into())).collect()
}
