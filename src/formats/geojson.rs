//! GeoJSON (RFC 7946), and plain JSON arrays of pairs.
//!
//! The `geojson` crate is not used: it drops the lines that errors must name, and respells the
//! numbers in properties.

use std::io::{self, Write};

use rayon::prelude::*;

use super::figure::{Batch, Feature, Geometry};
use super::json::{Node, Object};
use super::{FormatError, Layer, Value, text};
use crate::geometry::{Point, Polygon, Shape};

/// How deep geometry collections may nest. Real files use one level.
const MAX_NESTING: usize = 32;

/// So many batches for each thread are put into words at a time, which evens out the threads' work.
const BATCHES_PER_THREAD: usize = 16;

pub fn looks_like_json(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
}

/// The `type` of an object, in lower case.
fn kind(object: &Object<'_>) -> Result<String, FormatError> {
    Ok(object.require("type")?.string()?.to_ascii_lowercase())
}

pub fn read(text: &str, layer: &mut Layer) -> Result<(), FormatError> {
    let root = Node::root(text)?;
    let features = if root.json.starts_with('[') {
        match root.items("a list")? {
            items if items.first().is_some_and(|first| first.json.starts_with('{')) => items,
            _ => return read_chain(root, layer).map(drop),
        }
    } else {
        let object = root.object()?;
        layer.crs = object.get("crs").map(|crs| crs.json.into());
        match kind(&object)?.as_str() {
            "featurecollection" => object.require("features")?.items("a list of features")?,
            _ => vec![root],
        }
    };
    layer.is_geographic = layer
        .crs()
        .is_none_or(|crs| ["CRS84", "4326", "4269", "4258"].iter().any(|code| crs.contains(code)));
    (1..).zip(features).try_for_each(|(number, feature)| {
        let shape = feature.object().and_then(|feature| read_feature(&feature, layer));
        layer.push_feature(
            shape.map_err(|error| error.within(format_args!("feature {number}")))?,
            number,
        );
        Ok(())
    })
}

/// A bare geometry does for a feature.
fn read_feature(feature: &Object<'_>, layer: &mut Layer) -> Result<Shape, FormatError> {
    if let Some(id) = feature.get("id") {
        layer.ids.resize(layer.records.len(), None);
        layer.ids.push(Some(id.json.into()));
    }
    // PHP writes an empty object as a list.
    layer.start_record_of(feature.get("properties").filter(|node| node.json != "[]"))?;
    match feature.get("geometry") {
        Some(geometry) => read_geometry(&geometry.object()?, 0, layer),
        None if kind(feature)? == "feature" => Ok(Shape::default()),
        None => read_geometry(feature, 0, layer),
    }
}

fn read_geometry(
    geometry: &Object<'_>,
    nesting: usize,
    layer: &mut Layer,
) -> Result<Shape, FormatError> {
    let (node, mut shape) = (geometry.require("type")?, Shape::default());
    let kind = kind(geometry)?;
    if kind == "geometrycollection" {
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
        match kind.strip_prefix("multi").unwrap_or(&kind) {
            "point" => |node, layer| match node.items("a position [x, y]")?[..] {
                [] => Ok(Shape::default()),
                _ => read_position(node, layer).map(Shape::point),
            },
            "linestring" => |node, layer| read_chain(node, layer).map(Shape::line),
            "polygon" => read_polygon,
            _ => return Err(node.expected("a GeoJSON geometry type")),
        };
    let coordinates = geometry.require("coordinates")?;
    if !kind.starts_with("multi") {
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

/// The numbers may be in quotes. Anything after x and y is ignored.
fn read_position(node: Node<'_>, layer: &mut Layer) -> Result<Point, FormatError> {
    const WHAT: &str = "a position [x, y]";
    let [x, y, ..] = node.items(WHAT)?[..] else { return Err(node.expected(WHAT)) };
    let [x, y] = [x, y].map(|value| {
        text::coordinate(value.json.trim_matches('"')).map_err(|error| value.locate(error))
    });
    let point = Point::new(x?, y?);
    layer.push_point(point).map_err(|error| node.locate(error))?;
    Ok(point)
}

/// While some batches are put into words, one thread writes those before and fetches the next.
pub fn write<'a>(
    out: &mut (impl Write + Send),
    crs: Option<&str>,
    mut batches: impl Iterator<Item = Batch<'a>> + Send,
) -> io::Result<()> {
    out.write_all(br#"{"type":"FeatureCollection","#)?;
    crs.iter().try_for_each(|crs| write!(out, r#""crs":{crs},"#))?;
    out.write_all(br#""features":["#)?;
    let count = BATCHES_PER_THREAD * rayon::current_num_threads();
    let (mut done, mut texts) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    let (mut present, mut leading_comma) = (Vec::from_iter(batches.by_ref().take(count)), 1);
    while !(present.is_empty() && done[0].is_empty()) {
        let write = || -> io::Result<Vec<_>> {
            for text in done.iter_mut().filter(|text| !text.is_empty()) {
                out.write_all(&text[std::mem::take(&mut leading_comma)..])?;
                text.clear();
            }
            Ok(batches.by_ref().take(count).collect())
        };
        let word = || {
            present.into_par_iter().zip(&mut texts).with_max_len(1).try_for_each(
                |(mut batch, text)| {
                    // Neighbours in `texts` share a line of the cache, which threads would fight over.
                    let mut own = std::mem::take(text);
                    batch
                        .try_for_each(|feature| write_feature(&mut own, &feature))
                        .map(|()| *text = own)
                },
            )
        };
        let (next, worded) = rayon::join(write, word);
        present = worded.and(next)?;
        std::mem::swap(&mut done, &mut texts);
    }
    out.write_all(b"]}\n")
}

fn write_feature<W: Write>(out: &mut W, feature: &Feature<'_>) -> io::Result<()> {
    out.write_all(b",\n{\"type\":\"Feature\",")?;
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
