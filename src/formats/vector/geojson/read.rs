//! Reading GeoJSON.

use rayon::prelude::*;

use crate::formats::builder::Builder;
use crate::formats::error::FormatError;
use crate::formats::io::json::{Node, Object};
use crate::formats::io::text;
use crate::formats::vector::simple::{MAX_NESTING, too_deep};
use crate::layer::{Geometry, Parts, Position};

/// The features that are parsed at a time: enough for many threads, and little beside the layer.
const BATCH: usize = 4096;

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
    add(Parsed::of(object), builder)
}

/// The items of a list, or the values of a sequence. Their geometries are parsed on all threads.
pub fn read_features<'a>(
    features: impl IntoIterator<Item = Result<Node<'a>, FormatError>>,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    read_many(features, true, builder)
}

/// Collections do not nest, or reading them would recurse without a bound.
fn read_many<'a>(
    features: impl IntoIterator<Item = Result<Node<'a>, FormatError>>,
    allows_collections: bool,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    let parse = |node: Node<'a>| match Parsed::of(&node.object()?)? {
        Parsed { features: Some(_), .. } if !allows_collections => Err(node.expected("a feature")),
        parsed => Ok(parsed),
    };
    let mut features = features.into_iter().peekable();
    while features.peek().is_some() {
        let batch = features.by_ref().take(BATCH).collect::<Result<Vec<_>, _>>()?;
        let parsed: Vec<_> = batch.into_par_iter().map(parse).collect();
        for feature in parsed {
            add(feature, builder)?;
        }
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

/// An object, as far as it can be read without the layer.
struct Parsed<'a> {
    node: Node<'a>,
    crs: Option<&'a str>,
    /// Only for a collection, which has none of what follows.
    features: Option<Vec<Node<'a>>>,
    id: Option<Node<'a>>,
    properties: Option<Node<'a>>,
    geometry: Geometry,
    listed: Vec<Position>,
}

impl<'a> Parsed<'a> {
    /// A bare geometry does for a feature.
    fn of(object: &Object<'a>) -> Result<Self, FormatError> {
        let (mut reading, mut features) = (Reading::default(), None);
        match object.get("geometry") {
            Some(geometry) => reading.geometry(&geometry.object()?, 0)?,
            None => match kind(object)?.as_str() {
                "feature" => {}
                "featurecollection" => {
                    features = Some(object.require("features")?.items("a list of features")?)
                }
                _ => reading.geometry(object, 0)?,
            },
        }
        Ok(Self {
            node: object.node,
            crs: object.get("crs").map(|crs| crs.json).or(reading.crs),
            features,
            id: object.get("id"),
            properties: object.get("properties"),
            geometry: reading.parts.into(),
            listed: reading.listed,
        })
    }
}

fn add(
    parsed: Result<Parsed<'_>, FormatError>,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    let number = builder.layer.shapes.len() + 1;
    let within = |error: FormatError| error.within(format_args!("feature {number}"));
    let Parsed { node, crs, features, id, properties, geometry, listed } =
        parsed.map_err(within)?;
    builder.implies_wgs_84 = true;
    if let Some(crs) = crs {
        builder.state_member(crs);
    }
    if let Some(features) = features {
        return read_many(features.into_iter().map(Ok), false, builder);
    }
    builder.start_json_record(properties, id).map_err(within)?;
    builder.list(listed).map_err(|error| within(node.locate(error)))?;
    builder.add_listed_shape(geometry, format_args!("feature {number}")).map_err(within)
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
    if let Some(position) = plain_position(node.json) {
        return Ok(position);
    }
    let [x, y, ref rest @ ..] = node.items(WHAT)?[..] else { return Err(node.expected(WHAT)) };
    let [x, y] = [x, y].map(|value| {
        text::coordinate(value.json.trim_matches('"')).map_err(|error| value.locate(error))
    });
    let height = rest.first().and_then(|value| text::number(value.json.trim_matches('"')).ok());
    Ok(Position { point: [x?, y?].into(), height: height.unwrap_or(f64::NAN) })
}

/// The usual case, without a list being made of it: two numbers or three, all sound.
fn plain_position(json: &str) -> Option<Position> {
    let mut words = json.strip_prefix('[')?.strip_suffix(']')?.splitn(3, ',');
    text::position_of_words(words.next()?, words.next()?, words.next()).ok()
}
