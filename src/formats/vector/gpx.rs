//! GPX: waypoints, routes and tracks. Each of the three is a layer, and all are read unless one is
//! named.

use std::collections::HashSet;

use crate::formats::builder::Builder;
use crate::formats::error::FormatError;
use crate::formats::io::xml::Element;
use crate::formats::io::{json, text};
use crate::layer::{Crs, Kind, Parts, Position, Records, Value};

/// The name of each layer, and of its elements.
const LAYERS: [(&str, &str); 3] = [("waypoints", "wpt"), ("routes", "rte"), ("tracks", "trk")];

/// The elements that the schema declares to be numbers.
const REALS: [&str; 7] = ["ele", "magvar", "geoidheight", "hdop", "vdop", "pdop", "ageofdgpsdata"];
const INTEGERS: [&str; 3] = ["sat", "dgpsid", "number"];

pub fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let root = Element::parse(text)?;
    if !root.is("gpx") {
        return Err(FormatError::new("this is not GPX").on_line(root.line));
    }
    builder.state_system(Crs::wgs_84());
    let mut layers = &LAYERS[..];
    if builder.options.layer.is_some() {
        let wanted =
            builder.options.pick_layer(&LAYERS.map(|layer| layer.0.into()), &mut Vec::new())?;
        layers = &layers[wanted..=wanted];
    }
    let features =
        root.children.iter().filter(|child| layers.iter().any(|layer| child.is(layer.1)));
    for (number, feature) in (1..).zip(features) {
        let place = format!("feature {number}");
        builder.layer.records.start_record();
        read_attributes(feature, &mut HashSet::new(), &mut builder.layer.records);
        geometry(feature)
            .and_then(|parts| builder.add_shape(parts, &place))
            .map_err(|error| error.on_line(feature.line).within(&place))?;
    }
    Ok(())
}

/// The elements that hold just text, those of extensions too. Of several of one name, the first.
fn read_attributes(parent: &Element, seen: &mut HashSet<u32>, records: &mut Records) {
    for child in &parent.children {
        if child.is("extensions") || (parent.is("extensions") && !child.children.is_empty()) {
            read_attributes(child, seen, records);
        }
        let (name, text) = (child.name.as_str(), child.text());
        if text.is_empty() || !child.children.is_empty() {
            continue;
        }
        let column = records.name(name);
        if !seen.insert(column) {
            continue;
        }
        match (text.parse::<i64>(), text.parse::<f64>()) {
            (Ok(whole), _) if INTEGERS.contains(&name) => {
                records.push(column, Value::Json(&whole.to_string()))
            }
            (_, Ok(real)) if REALS.contains(&name) => {
                records.push(column, Value::Json(&json::real(real)))
            }
            _ if name == "time" => records.push_as(
                column,
                Value::Text(text),
                Kind::of_moment(text).or(Some(Kind::Text)),
            ),
            _ => records.push(column, Value::Text(text)),
        }
    }
}

fn geometry(feature: &Element) -> Result<Parts, FormatError> {
    let mut parts = Parts::default();
    if feature.is("wpt") {
        parts.points.push(position(feature)?);
    } else if feature.is("rte") {
        parts.lines.push(feature.all("rtept").map(position).collect::<Result<_, _>>()?);
    } else {
        for segment in feature.all("trkseg") {
            parts.lines.push(segment.all("trkpt").map(position).collect::<Result<_, _>>()?);
        }
    }
    // A receiver that had a single fix leaves a segment that is no line.
    parts.points.extend(parts.lines.extract_if(.., |line| line.len() == 1).flatten());
    Ok(parts)
}

fn position(point: &Element) -> Result<Position, FormatError> {
    let [x, y] = ["lon", "lat"].map(|name| point.attribute(name).unwrap_or_default());
    let height = point.child("ele").map(Element::text).filter(|text| !text.is_empty());
    text::position_of_words(x, y, height).map_err(|error| error.on_line(point.line))
}
