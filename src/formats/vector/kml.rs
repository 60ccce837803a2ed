//! KML: its placemarks, with their names, descriptions and extended data. A folder is a layer, and
//! all are read unless one is named.

use std::collections::HashMap;

use crate::formats::builder::{Builder, Tally};
use crate::formats::error::FormatError;
use crate::formats::io::xml::Element;
use crate::formats::io::{json, text};
use crate::layer::{Crs, Kind, Parts, Position, Value};

/// What a document may have that is no placemark, and yet is on the map.
const UNREAD: [&str; 4] = ["NetworkLink", "GroundOverlay", "PhotoOverlay", "Model"];

#[derive(Default)]
struct Contents<'a> {
    /// With the name of the folder of each.
    placemarks: Vec<(&'a Element, &'a str)>,
    /// The types that schemas give to names.
    kinds: HashMap<&'a str, Kind>,
    unread: Tally,
}

impl<'a> Contents<'a> {
    fn collect(&mut self, element: &'a Element, folder: &'a str) {
        let is_folder = element.is("Folder") || element.is("Document");
        let folder = element.child("name").filter(|_| is_folder).map_or(folder, Element::text);
        if element.is("Placemark") {
            self.placemarks.push((element, folder));
        } else if UNREAD.iter().any(|name| element.is(name)) {
            self.unread.add(format_args!("the {} on line {}", element.name, element.line));
        } else if let (true, Some(name)) = (element.is("SimpleField"), element.attribute("name")) {
            let kind =
                match element.attribute("type").unwrap_or_default().trim_start_matches("xsd:") {
                    "int" | "uint" | "short" | "ushort" => Kind::Integer,
                    "float" | "double" => Kind::Real,
                    "bool" | "boolean" => Kind::Boolean,
                    _ => Kind::Text,
                };
            self.kinds.insert(name, kind);
        }
        for child in &element.children {
            self.collect(child, folder);
        }
    }
}

pub fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let root = Element::parse(text)?;
    if !["kml", "Document", "Folder", "Placemark"].iter().any(|name| root.is(name)) {
        return Err(FormatError::new("this is not KML").on_line(root.line));
    }
    let mut contents = Contents::default();
    contents.collect(&root, "");
    builder.state_system(Crs::wgs_84());
    builder.layer.notes.extend(contents.unread.note("is not read", "are not read"));

    let mut folders: Vec<String> = contents.placemarks.iter().map(|entry| entry.1.into()).collect();
    folders.dedup();
    if builder.options.layer.is_some() {
        let wanted = folders.swap_remove(builder.options.pick_layer(&folders, &mut Vec::new())?);
        contents.placemarks.retain(|entry| entry.1 == wanted);
        folders.clear();
    }
    for (number, &(placemark, folder)) in (1..).zip(&contents.placemarks) {
        let (place, mut parts) = (format!("placemark {number}"), Parts::default());
        let folder = Some(folder).filter(|_| folders.len() > 1);
        read_attributes(placemark, folder, &contents.kinds, builder);
        read_geometry(placemark, &mut parts)
            .and_then(|()| builder.add_shape(parts, &place))
            .map_err(|error| error.on_line(placemark.line).within(&place))?;
    }
    builder.drop_heights_if_flat();
    Ok(())
}

fn read_attributes(
    placemark: &Element,
    folder: Option<&str>,
    kinds: &HashMap<&str, Kind>,
    builder: &mut Builder<'_>,
) {
    // The name, the text, and the type if that is declared.
    let mut fields = Vec::new();
    for name in ["name", "description", "address"] {
        fields.extend(placemark.child(name).map(|child| (name, child.text(), Some(Kind::Text))));
    }
    let time =
        placemark.child("TimeStamp").and_then(|stamp| stamp.child("when")).map(Element::text);
    fields.extend(time.map(|time| ("timestamp", time, Kind::of_moment(time))));
    for end in ["begin", "end"] {
        let time = placemark.child("TimeSpan").and_then(|span| span.child(end)).map(Element::text);
        fields.extend(time.map(|time| (end, time, Kind::of_moment(time))));
    }
    fields.extend(folder.map(|folder| ("folder", folder, Some(Kind::Text))));
    for extended in placemark.all("ExtendedData") {
        for own in
            extended.children.iter().filter(|child| !child.is("Data") && !child.is("SchemaData"))
        {
            fields.push((&own.name, own.text(), None));
        }
        for data in extended.all("Data") {
            let value = data.child("value").map_or("", Element::text);
            fields.push((data.attribute("name").unwrap_or("data"), value, None));
        }
        for data in extended.all("SchemaData").flat_map(|schema| schema.all("SimpleData")) {
            let name = data.attribute("name").unwrap_or("data");
            fields.push((name, data.text(), kinds.get(name).copied()));
        }
    }

    let mut copies: HashMap<&str, usize> = HashMap::new();
    builder.layer.records.start_record();
    for (name, text, kind) in fields {
        let copy = copies.entry(name).or_default();
        *copy += 1;
        let name = if *copy == 1 { name.into() } else { format!("{name}_{copy}") };
        let records = &mut builder.layer.records;
        let column = records.name(&name);
        match kind {
            Some(kind) => {
                records.trust(column);
                match typed(text, kind) {
                    Some(json) => records.push(column, Value::Json(&json)),
                    None if matches!(kind, Kind::Date | Kind::DateTime) => {
                        records.push_as(column, Value::Text(text), Some(kind))
                    }
                    None => records.push(column, Value::Text(text)),
                }
            }
            None => records.push(column, Value::Text(text)),
        }
    }
}

/// The text as JSON, if it is a number or a truth, as `kind` says.
fn typed(text: &str, kind: Kind) -> Option<String> {
    match (kind, text.to_ascii_lowercase().as_str()) {
        (Kind::Integer | Kind::Real | Kind::Boolean, "") => Some("null".into()),
        (Kind::Boolean, "1" | "true") => Some("true".into()),
        (Kind::Boolean, "0" | "false") => Some("false".into()),
        (Kind::Integer, _) => text.parse::<i64>().ok().map(|whole| whole.to_string()),
        (Kind::Real, _) => text.parse().ok().map(json::real),
        _ => None,
    }
}

/// Of all the geometries within `parent`.
fn read_geometry(parent: &Element, parts: &mut Parts) -> Result<(), FormatError> {
    for element in &parent.children {
        match element.name.to_ascii_lowercase().as_str() {
            "point" => parts.points.extend(coordinates(element)?),
            "linestring" | "linearring" => parts.lines.push(coordinates(element)?),
            "multigeometry" | "multitrack" => read_geometry(element, parts)?,
            "polygon" => {
                let boundaries =
                    element.all("outerBoundaryIs").chain(element.all("innerBoundaryIs"));
                let rings = boundaries.flat_map(|boundary| boundary.all("LinearRing"));
                parts.polygons.push(rings.map(coordinates).collect::<Result<_, _>>()?);
            }
            "track" => {
                let fixes = element.all("coord").filter(|fix| !fix.text().is_empty());
                let fix = |fix: &Element| {
                    position(fix.text().split_whitespace()).map_err(|e| e.on_line(fix.line))
                };
                parts.lines.push(fixes.map(fix).collect::<Result<_, _>>()?);
            }
            _ => {}
        }
    }
    Ok(())
}

/// Spaces part the positions, and commas their numbers. People add spaces to the commas too.
fn coordinates(geometry: &Element) -> Result<Vec<Position>, FormatError> {
    let Some(element) = geometry.child("coordinates") else { return Ok(Vec::new()) };
    let tight = element.text().split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let positions =
        tight.split_whitespace().map(|tuple| position(tuple.trim_end_matches(',').split(',')));
    positions.collect::<Result<_, _>>().map_err(|error| error.on_line(element.line))
}

fn position<'a>(words: impl Iterator<Item = &'a str>) -> Result<Position, FormatError> {
    match words.collect::<Vec<_>>()[..] {
        [x, y] => text::position_of_words(x, y, None),
        [x, y, height] => text::position_of_words(x, y, Some(height)),
        _ => Err(FormatError::new("expected a longitude, a latitude and perhaps a height")),
    }
}
