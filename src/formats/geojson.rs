//! GeoJSON (RFC 7946), and plain JSON arrays of pairs.
//!
//! The `geojson` crate is not used: it drops the lines that errors must name, and respells the
//! numbers in properties.

use std::io::{self, Write};

use super::figure::{Feature, Geometry};
use super::json::{Node, Object};
use super::{FormatError, Layer, Value, text};
use crate::geometry::{Point, Polygon, Shape};

/// How deep geometry collections may nest. Real files use one level.
const MAX_NESTING: usize = 32;

pub fn read(text: &str, layer: &mut Layer) -> Result<(), FormatError> {
    let root = Node::root(text)?;
    if root.json.starts_with('[') {
        return read_chain(root, layer).map(drop);
    }
    let root = root.object()?;
    layer.crs = root.get("crs").map(|crs| crs.json.into());
    match root.require("type")?.string()?.as_str() {
        "FeatureCollection" => {
            let mut features = (1..).zip(root.require("features")?.items("a list of features")?);
            features.try_for_each(|(number, feature)| {
                let read = feature.object().and_then(|feature| read_feature(&feature, layer));
                read.map_err(|error| error.within(format_args!("feature {number}")))
            })
        }
        "Feature" => read_feature(&root, layer),
        _ => read_geometry(&root, 0, layer).map(|shape| layer.shapes.push(shape)),
    }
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
        .map(|shape| layer.shapes.push(shape))
}

fn read_geometry(
    geometry: &Object<'_>,
    nesting: usize,
    layer: &mut Layer,
) -> Result<Shape, FormatError> {
    let (node, mut shape) = (geometry.require("type")?, Shape::default());
    let kind = node.string()?;
    if kind == "GeometryCollection" {
        if nesting == MAX_NESTING {
            return Err(
                node.locate(FormatError::new(format!("collections nest over {MAX_NESTING} deep")))
            );
        }
        for member in geometry.require("geometries")?.items("a list of geometries")? {
            shape.extend([read_geometry(&member.object()?, nesting + 1, layer)?]);
        }
        return Ok(shape);
    }
    let read: fn(Node<'_>, &mut Layer) -> Result<Shape, FormatError> =
        match kind.strip_prefix("Multi").unwrap_or(&kind) {
            "Point" => |node, layer| read_position(node, layer).map(Shape::point),
            "LineString" => |node, layer| read_chain(node, layer).map(Shape::line),
            "Polygon" => read_polygon,
            _ => return Err(node.expected("a GeoJSON geometry type")),
        };
    let coordinates = geometry.require("coordinates")?;
    if !kind.starts_with("Multi") {
        return read(coordinates, layer);
    }
    for part in coordinates.items("a list")? {
        shape.extend([read(part, layer)?]);
    }
    Ok(shape)
}

fn read_polygon(node: Node<'_>, layer: &mut Layer) -> Result<Shape, FormatError> {
    let mut rings = node.items("a list of rings")?.into_iter().map(|ring| read_chain(ring, layer));
    let Some(outline) = rings.next() else { return Ok(Shape::default()) };
    Ok(Polygon::new(outline?, rings.collect::<Result<_, _>>()?).into())
}

fn read_chain(node: Node<'_>, layer: &mut Layer) -> Result<Vec<Point>, FormatError> {
    node.items("a list of positions")?.into_iter().map(|item| read_position(item, layer)).collect()
}

/// Anything after x and y is ignored.
fn read_position(node: Node<'_>, layer: &mut Layer) -> Result<Point, FormatError> {
    const WHAT: &str = "a position [x, y]";
    let [x, y, ..] = node.items(WHAT)?[..] else { return Err(node.expected(WHAT)) };
    let [x, y] =
        [x, y].map(|value| text::coordinate(value.json).map_err(|error| value.locate(error)));
    let point = Point::new(x?, y?);
    layer.push_point(point).map_err(|error| node.locate(error))?;
    Ok(point)
}

pub fn write<'a>(
    out: &mut impl Write,
    crs: Option<&str>,
    features: impl Iterator<Item = Feature<'a>>,
) -> io::Result<()> {
    out.write_all(br#"{"type":"FeatureCollection","#)?;
    crs.iter().try_for_each(|crs| write!(out, r#""crs":{crs},"#))?;
    out.write_all(br#""features":"#)?;
    write_list(out, *b"[]", features, write_feature)?;
    out.write_all(b"}\n")
}

fn write_feature<W: Write>(out: &mut W, feature: Feature<'_>) -> io::Result<()> {
    out.write_all(b"\n{\"type\":\"Feature\",")?;
    if let Some(id) = feature.id {
        write!(out, r#""id":{id},"#)?;
    }
    out.write_all(br#""properties":"#)?;
    write_list(out, *b"{}", feature.properties(), |out, (name, value)| {
        serde_json::to_writer(&mut *out, name)?;
        out.write_all(b":")?;
        match value {
            Value::Text(text) => Ok(serde_json::to_writer(out, text)?),
            Value::Json(json) => out.write_all(json.as_bytes()),
        }
    })?;
    out.write_all(br#","geometry":"#)?;
    write_geometry(out, &feature.geometry)?;
    out.write_all(b"}")
}

fn write_geometry<W: Write>(out: &mut W, geometry: &Geometry) -> io::Result<()> {
    let mut tagged = |kind: &str, coordinates: &dyn Fn(&mut W) -> io::Result<()>| {
        write!(out, r#"{{"type":"{kind}","coordinates":"#)?;
        coordinates(out)?;
        out.write_all(b"}")
    };
    match geometry {
        Geometry::Point(point) => tagged("Point", &|out| write_position(out, point)),
        Geometry::Line(line) => {
            tagged("LineString", &|out| write_list(out, *b"[]", line, write_position))
        }
        Geometry::Polygons(polygons) => match &polygons[..] {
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
