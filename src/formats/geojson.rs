//! GeoJSON (RFC 7946), and plain JSON arrays of pairs.
//!
//! The `geojson` crate is not used: it drops the lines that errors must name, and respells the
//! numbers in properties.

use std::io::{self, Write};

use super::figure::{Feature, Shape};
use super::json::{Node, Object};
use super::{FormatError, Layer, Value, text};
use crate::geometry::{Point, Polygon};

/// How deep geometry collections may nest. Real files use one level.
const MAX_NESTING: usize = 32;

pub fn read(text: &str) -> Result<Layer, FormatError> {
    let (root, mut layer) = (Node::root(text)?, Layer::default());
    if root.json.starts_with('[') {
        read_positions(root, 1, &mut layer)?;
        return Ok(layer);
    }
    let root = root.object()?;
    match root.require("type")?.string()?.as_str() {
        "FeatureCollection" => {
            for (number, feature) in
                (1..).zip(root.require("features")?.items("a list of features")?)
            {
                let read = feature.object().and_then(|feature| read_feature(&feature, &mut layer));
                read.map_err(|error| error.within(format_args!("feature {number}")))?;
            }
        }
        "Feature" => read_feature(&root, &mut layer)?,
        _ => read_geometry(&root, 0, &mut layer)?,
    }
    Ok(layer)
}

fn read_feature(feature: &Object<'_>, layer: &mut Layer) -> Result<(), FormatError> {
    if let Some(id) = feature.get("id") {
        layer.ids.resize(layer.records.len(), None);
        layer.ids.push(Some(id.json.into()));
    }
    layer.records.start_record();
    if let Some(properties) = feature.get("properties") {
        for (name, value) in properties.object()?.members {
            let name = layer.records.name(&name);
            layer.records.push(name, Value::Json(value.json));
        }
    }
    read_geometry(&feature.require("geometry")?.object()?, 0, layer)
}

fn read_geometry(
    geometry: &Object<'_>,
    nesting: usize,
    layer: &mut Layer,
) -> Result<(), FormatError> {
    let kind = geometry.require("type")?;
    let depth = match kind.string()?.as_str() {
        "Point" => 0,
        "MultiPoint" | "LineString" => 1,
        "MultiLineString" | "Polygon" => 2,
        "MultiPolygon" => 3,
        "GeometryCollection" if nesting == MAX_NESTING => {
            return Err(
                kind.locate(FormatError::new(format!("collections nest over {MAX_NESTING} deep")))
            );
        }
        "GeometryCollection" => {
            let mut members =
                geometry.require("geometries")?.items("a list of geometries")?.into_iter();
            return members
                .try_for_each(|member| read_geometry(&member.object()?, nesting + 1, layer));
        }
        _ => return Err(kind.expected("a GeoJSON geometry type")),
    };
    read_positions(geometry.require("coordinates")?, depth, layer)
}

/// Reads the positions that lie `depth` lists down.
fn read_positions(node: Node<'_>, depth: usize, layer: &mut Layer) -> Result<(), FormatError> {
    if depth == 0 {
        layer.push_point(position(node)?);
        return Ok(());
    }
    node.items("a list")?.into_iter().try_for_each(|item| read_positions(item, depth - 1, layer))
}

/// Anything after x and y is ignored.
fn position(node: Node<'_>) -> Result<Point, FormatError> {
    const WHAT: &str = "a position [x, y]";
    let [x, y, ..] = node.items(WHAT)?[..] else { return Err(node.expected(WHAT)) };
    let [x, y] =
        [x, y].map(|value| text::coordinate(value.json).map_err(|error| value.locate(error)));
    Ok(Point::new(x?, y?))
}

pub fn write<'a>(
    out: &mut impl Write,
    features: impl Iterator<Item = Feature<'a>>,
) -> io::Result<()> {
    out.write_all(br#"{"type":"FeatureCollection","features":"#)?;
    write_list(out, *b"[]", features, write_feature)?;
    out.write_all(b"}\n")
}

fn write_feature<W: Write>(out: &mut W, feature: Feature<'_>) -> io::Result<()> {
    out.write_all(b"\n{\"type\":\"Feature\",")?;
    if let Some(id) = feature.id {
        write!(out, r#""id":{id},"#)?;
    }
    out.write_all(br#""properties":"#)?;
    write_list(out, *b"{}", feature.properties, |out, (name, value)| {
        serde_json::to_writer(&mut *out, name)?;
        out.write_all(b":")?;
        match value {
            Value::Text(text) => Ok(serde_json::to_writer(out, text)?),
            Value::Json(json) => out.write_all(json.as_bytes()),
        }
    })?;
    out.write_all(br#","geometry":"#)?;
    write_geometry(out, &feature.shape)?;
    out.write_all(b"}")
}

fn write_geometry<W: Write>(out: &mut W, shape: &Shape) -> io::Result<()> {
    let mut tagged = |kind: &str, coordinates: &dyn Fn(&mut W) -> io::Result<()>| {
        write!(out, r#"{{"type":"{kind}","coordinates":"#)?;
        coordinates(out)?;
        out.write_all(b"}")
    };
    match shape {
        Shape::Point(point) => tagged("Point", &|out| write_position(out, point)),
        Shape::Line(line) => {
            tagged("LineString", &|out| write_list(out, *b"[]", line, write_position))
        }
        Shape::Polygons(polygons) => match &polygons[..] {
            [] => out.write_all(b"null"),
            [polygon] => tagged("Polygon", &|out| write_polygon(out, polygon)),
            _ => tagged("MultiPolygon", &|out| write_list(out, *b"[]", polygons, write_polygon)),
        },
    }
}

fn write_polygon<W: Write>(out: &mut W, polygon: &Polygon) -> io::Result<()> {
    write_list(out, *b"[]", polygon.rings(), |out, ring| {
        write_list(out, *b"[]", ring.iter().chain(ring.first()), write_position)
    })
}

fn write_position<W: Write>(out: &mut W, point: &Point) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &[point.x, point.y])?)
}

fn write_list<W: Write, T>(
    out: &mut W,
    [open, close]: [u8; 2],
    items: impl IntoIterator<Item = T>,
    write_item: impl Fn(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(&[open])?;
    for (i, item) in items.into_iter().enumerate() {
        if i > 0 {
            out.write_all(b",")?;
        }
        write_item(out, item)?;
    }
    out.write_all(&[close])
}
