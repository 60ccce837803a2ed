//! The geometry in a `.panework` file.

use serde::{Deserialize, Serialize};

use super::document::polygon_of;
use super::map_file::MapFile;
use super::sealed::{self, Sealed};
use crate::formats::builder::Builder;
use crate::formats::error::FormatError;
use crate::formats::io::json::Node;
use crate::formats::io::text;
use crate::geometry::{Point, Polygon};
use crate::layer::{Crs, Parts, Position};

/// What was drawn in the app: the `document` of a file of version 1, but for how it was being looked at.
#[derive(Debug, Serialize, Deserialize)]
pub struct Drawing {
    /// With the weight, and the attributes as a JSON object.
    pub points: Vec<(f64, f64, f64, Option<String>)>,
    pub segments: Vec<[usize; 2]>,
    pub polygons: Vec<Vec<Vec<[f64; 2]>>>,
    pub crs: Option<String>,
}

impl Drawing {
    pub fn polygons(&self) -> impl Iterator<Item = Polygon> {
        self.polygons.iter().map(|rings| polygon_of(rings))
    }
}

/// A layer of the app's document or its drawing, if there is one, and otherwise the vertices and edges of the map.
pub fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let file = match sealed::read(text)? {
        Sealed::Map(file) => *file,
        Sealed::Document(document) => {
            let layer = document.into_layer(builder.options, &mut builder.layer.notes)?;
            match layer.features {
                Some(features) => return features.read(&layer.map.plane()?, builder),
                None => layer.map,
            }
        }
    };
    match &file.document {
        Some(json) => read_drawing(&serde_json::from_str(json).map_err(FormatError::new)?, builder),
        None => read_map(&file, builder),
    }
}

fn read_drawing(drawing: &Drawing, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let flat = |point: &Point| text::position(point.x, point.y, f64::NAN);
    for (x, y, _, attributes) in &drawing.points {
        builder.start_json_record(attributes.as_deref().map(Node::root).transpose()?, None)?;
        builder.add_shape(
            Parts { points: vec![flat(&Point::new(*x, *y))?], ..Parts::default() },
            "a point",
        )?;
    }
    add_segments(&drawing.segments, builder)?;
    for polygon in drawing.polygons() {
        let rings = polygon.rings().map(|ring| ring.iter().map(flat).collect());
        builder.layer.records.start_record();
        builder.add_shape(
            Parts { polygons: vec![rings.collect::<Result<_, _>>()?], ..Parts::default() },
            "a polygon",
        )?;
    }
    if let Some(crs) = drawing.crs.as_deref().filter(|crs| Node::root(crs).is_ok()) {
        builder.state_system(Crs::of_stored(crs));
    }
    Ok(())
}

fn read_map(file: &MapFile, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let network =
        file.network().ok().filter(|network| network.points.len() == network.vertex_count);
    let network = network.ok_or_else(|| FormatError::new("the map does not lie in the plane"))?;
    for (place, vertex) in file.map().ids().vertices().enumerate() {
        builder.layer.records.start_record();
        for name in file.attribute_names() {
            if let Some(value) = file.attribute(vertex, name) {
                builder.add_value(name, value);
            }
        }
        let (point, height) = (network.points[place], network.heights.get(place).copied());
        let position = text::position(point.x, point.y, height.unwrap_or(f64::NAN))?;
        builder.add_shape(Parts { points: vec![position], ..Parts::default() }, "a vertex")?;
    }
    if let Some(crs) = file.system() {
        builder.state_system(crs);
    }
    add_segments(&network.edges, builder)
}

/// Their ends are among the layer's points already.
fn add_segments(segments: &[[usize; 2]], builder: &mut Builder<'_>) -> Result<(), FormatError> {
    for ends in segments {
        let position = |&end: &usize| {
            let point = *builder.layer.points().get(end)?;
            Some(Position { point, height: builder.layer.height(end).unwrap_or(f64::NAN) })
        };
        let line = ends.iter().map(position).collect::<Option<_>>();
        let line = line.ok_or_else(|| FormatError::new("a segment lacks an end"))?;
        builder.layer.records.start_record();
        builder.layer.push_shape(Parts { lines: vec![line], ..Parts::default() }.into());
    }
    Ok(())
}
