//! Reading GeoJSON.

use crate::formats::builder::Builder;
use crate::formats::error::FormatError;
use crate::formats::io::json::{Node, Object};
use crate::formats::io::text;
use crate::formats::vector::simple::{MAX_NESTING, too_deep};
use crate::layer::{Parts, Position};

/// The `type` of an object, in lower case.
fn kind(object: &Object<'_>) -> Result<String, FormatError> {
    Ok(object.require("type")?.string()?.to_ascii_lowercase())
}

/// Whether an object is GeoJSON, and no plain record, which may have a `type` of its own.
pub fn is_feature(object: &Object<'_>) -> bool {
    let has = |name| object.get(name).is_some();
    match object.kind().as_deref() {
        Some("feature") => {
            object.members.iter().any(|member| member.0.eq_ignore_ascii_case("geometry"))
                || has("properties")
        }
        Some("featurecollection") => true,
        Some(_) if has("coordinates") || has("geometries") => true,
        _ => has("properties") && object.get("geometry").is_some_and(Node::is_object),
    }
}

/// A collection, a feature or a bare geometry.
pub fn read_object(object: &Object<'_>, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    builder.implies_wgs_84 = true;
    if let Some(crs) = object.get("crs") {
        builder.state_member(crs.json);
    }
    if object.kind().as_deref() != Some("featurecollection") {
        return read_feature(object, builder);
    }
    for feature in object.require("features")?.items("a list of features")? {
        let feature = feature.object().map_err(|error| error.within(next_place(builder)))?;
        read_feature(&feature, builder)?;
    }
    Ok(())
}

/// The items of a list, or the values of a sequence.
pub fn read_features<'a>(
    features: impl IntoIterator<Item = Result<Node<'a>, FormatError>>,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    for feature in features {
        let object = feature?.object().map_err(|error| error.within(next_place(builder)))?;
        read_object(&object, builder)?;
    }
    Ok(())
}

/// `[[x, y], …]`
pub fn read_pairs(list: Node<'_>, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    for item in list.items("a list of positions")? {
        builder.add_point(position(item)?).map_err(|error| item.locate(error))?;
    }
    if builder.layer.heights().is_some() {
        builder.note(
            "the numbers in each list are read as x, y and a height; otherwise give --x and --y",
        );
    }
    Ok(())
}

fn next_place(builder: &Builder<'_>) -> String {
    format!("feature {}", builder.layer.shapes.len() + 1)
}

/// A bare geometry does for a feature.
fn read_feature(feature: &Object<'_>, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let number = builder.layer.shapes.len() + 1;
    let mut read = || {
        builder.start_json_record(feature.get("properties"), feature.get("id"))?;
        let mut reading = Reading::default();
        match feature.get("geometry") {
            Some(geometry) => reading.geometry(&geometry.object()?, 0)?,
            None if kind(feature)? == "feature" => {}
            None => reading.geometry(feature, 0)?,
        }
        if let Some(crs) = reading.crs {
            builder.state_member(crs);
        }
        builder.list(reading.listed).map_err(|error| feature.node.locate(error))?;
        builder.add_listed_shape(reading.parts.into(), format_args!("feature {number}"))
    };
    read().map_err(|error| error.within(format_args!("feature {number}")))
}

/// A geometry that stands in a cell of a table, and its `crs`.
pub fn parse_geometry(cell: &str) -> Result<(Parts, Option<&str>), FormatError> {
    let mut reading = Reading::default();
    let read =
        Node::root(cell).and_then(Node::object).and_then(|object| reading.geometry(&object, 0));
    read.map_err(FormatError::without_line)?;
    Ok((reading.parts, reading.crs))
}

#[derive(Default)]
struct Reading<'a> {
    parts: Parts,
    /// Every position as the file lists it, the one that closes a ring too.
    listed: Vec<Position>,
    /// PostGIS names the system in each geometry.
    crs: Option<&'a str>,
}

impl<'a> Reading<'a> {
    fn geometry(&mut self, geometry: &Object<'a>, nesting: usize) -> Result<(), FormatError> {
        let (node, kind) = (geometry.require("type")?, kind(geometry)?);
        self.crs = self.crs.or(geometry.get("crs").map(|crs| crs.json));
        if kind == "geometrycollection" {
            if nesting == MAX_NESTING {
                return Err(node.locate(too_deep()));
            }
            for member in geometry.require("geometries")?.items("a list of geometries")? {
                self.geometry(&member.object()?, nesting + 1)?;
            }
            return Ok(());
        }
        let read = match kind.strip_prefix("multi").unwrap_or(&kind) {
            "point" => Self::point,
            "linestring" => Self::line,
            "polygon" => Self::polygon,
            _ => return Err(node.expected("a GeoJSON geometry type")),
        };
        let coordinates = geometry.require("coordinates")?;
        if !kind.starts_with("multi") {
            return read(self, coordinates);
        }
        for part in coordinates.items("a list")? {
            read(self, part)?;
        }
        Ok(())
    }

    fn point(&mut self, node: Node<'_>) -> Result<(), FormatError> {
        if !node.items("a position [x, y]")?.is_empty() {
            let position = position(node)?;
            self.listed.push(position);
            self.parts.points.push(position);
        }
        Ok(())
    }

    fn line(&mut self, node: Node<'_>) -> Result<(), FormatError> {
        let line = self.path(node)?;
        self.parts.lines.push(line);
        Ok(())
    }

    fn polygon(&mut self, node: Node<'_>) -> Result<(), FormatError> {
        let mut rings = Vec::new();
        for ring in node.items("a list of rings")? {
            rings.push(self.path(ring)?);
        }
        self.parts.polygons.push(rings);
        Ok(())
    }

    fn path(&mut self, node: Node<'_>) -> Result<Vec<Position>, FormatError> {
        let items = node.items("a list of positions")?.into_iter();
        let path = items.map(position).collect::<Result<Vec<_>, _>>()?;
        self.listed.extend(&path);
        Ok(path)
    }
}

/// The numbers may be in quotes. Anything after the height is ignored, and so is a third value that
/// is no number.
pub fn position(node: Node<'_>) -> Result<Position, FormatError> {
    const WHAT: &str = "a position [x, y]";
    let [x, y, ref rest @ ..] = node.items(WHAT)?[..] else { return Err(node.expected(WHAT)) };
    let [x, y] = [x, y].map(|value| {
        text::coordinate(value.json.trim_matches('"')).map_err(|error| value.locate(error))
    });
    let height = rest.first().and_then(|value| text::number(value.json.trim_matches('"')).ok());
    Ok(Position { point: [x?, y?].into(), height: height.unwrap_or(f64::NAN) })
}
