//! OGC Simple Features: the geometry types and the typed columns that most of these formats share.

use std::collections::{HashMap, HashSet};

use crate::formats::error::{FormatError, quoted};
use crate::formats::io::json::Node;
use crate::layer::{Class, Crs, Features, Geometry, Kind, Parts, Records, Survey, Table, Value};

/// How deep collections may nest. The readers recurse, and real files use two or three levels.
pub const MAX_NESTING: usize = 32;

pub fn too_deep() -> FormatError {
    FormatError::new(format!("geometries nest over {MAX_NESTING} deep"))
}

pub fn curved() -> FormatError {
    FormatError::new("circular arcs are not read; convert the curves to lines first")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    One(Class),
    Many(Class),
    Collection,
}

impl Type {
    /// `None` for an empty geometry.
    pub fn of(geometry: &Geometry) -> Option<Self> {
        match geometry.class() {
            Some(class) if geometry.count(class) == 1 => Some(Self::One(class)),
            Some(class) => Some(Self::Many(class)),
            None => (!geometry.is_empty()).then_some(Self::Collection),
        }
    }

    /// The one type that all features can be written as, if there is one.
    pub fn of_all(survey: &Survey) -> Option<Self> {
        match survey.classes()[..] {
            [class] if survey.is_multiple(class) => Some(Self::Many(class)),
            [class] => Some(Self::One(class)),
            _ => None,
        }
    }

    /// Its number in well-known binary.
    pub fn code(self) -> u8 {
        match self {
            Self::One(class) => 1 + class as u8,
            Self::Many(class) => 4 + class as u8,
            Self::Collection => 7,
        }
    }

    /// As GeoJSON spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::One(Class::Point) => "Point",
            Self::One(Class::Line) => "LineString",
            Self::One(Class::Polygon) => "Polygon",
            Self::Many(Class::Point) => "MultiPoint",
            Self::Many(Class::Line) => "MultiLineString",
            Self::Many(Class::Polygon) => "MultiPolygon",
            Self::Collection => "GeometryCollection",
        }
    }
}

/// What the parts of a geometry are, by its type. Types made for curves may hold straight lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Point,
    Line,
    Rings,
    Points,
    Lines,
    Polygons,
    /// Any geometries.
    Members,
    /// Lines that join end to end.
    JoinedLines,
    /// Geometries, each of which is a ring.
    RingMembers,
    Arcs,
}

/// By name in WKT, and by number in WKB and FlatGeobuf.
pub const CONTENTS: [(&str, u32, Content); 15] = [
    ("POINT", 1, Content::Point),
    ("LINESTRING", 2, Content::Line),
    ("POLYGON", 3, Content::Rings),
    ("MULTIPOINT", 4, Content::Points),
    ("MULTILINESTRING", 5, Content::Lines),
    ("MULTIPOLYGON", 6, Content::Polygons),
    ("GEOMETRYCOLLECTION", 7, Content::Members),
    ("CIRCULARSTRING", 8, Content::Arcs),
    ("COMPOUNDCURVE", 9, Content::JoinedLines),
    ("CURVEPOLYGON", 10, Content::RingMembers),
    ("MULTICURVE", 11, Content::Lines),
    ("MULTISURFACE", 12, Content::Polygons),
    ("POLYHEDRALSURFACE", 15, Content::Polygons),
    ("TIN", 16, Content::Polygons),
    ("TRIANGLE", 17, Content::Rings),
];

impl Content {
    pub fn of_code(code: u32) -> Result<Self, FormatError> {
        let known = CONTENTS.iter().find(|entry| entry.1 == code).map(|entry| entry.2);
        known.ok_or_else(|| FormatError::new(format!("geometries of type {code} are not read")))
    }

    /// Adds the `members` of a geometry that is made of others.
    pub fn gather(self, members: Parts, into: &mut Parts) {
        match self {
            Self::JoinedLines => {
                let mut joined = members.lines.concat();
                joined.dedup_by_key(|position| position.point);
                into.lines.push(joined);
            }
            Self::RingMembers => into.polygons.push(members.lines),
            _ => {
                into.points.extend(members.points);
                into.lines.extend(members.lines);
                into.polygons.extend(members.polygons);
            }
        }
    }
}

/// Names for columns in a format that ignores letter case, and perhaps limits their `length` in
/// bytes. Those that had to change are told of.
pub fn distinct_names(table: &Table<'_>, length: usize, notes: &mut Vec<String>) -> Vec<String> {
    let (mut names, mut taken, mut changes) = (Vec::new(), HashSet::new(), Vec::new());
    let mut copies: HashMap<String, usize> = HashMap::new();
    for column in &table.columns {
        let wanted = column.name().replace('\0', "");
        let wanted = if wanted.is_empty() { "column" } else { &wanted };
        let cut = |length: usize| &wanted[..wanted.floor_char_boundary(length)];
        let mut name = cut(length).to_owned();
        while !taken.insert(name.to_lowercase()) {
            let copy = copies.entry(cut(length).to_lowercase()).or_insert(1);
            *copy += 1;
            let suffix = format!("_{copy}");
            name = format!("{}{suffix}", cut(length - suffix.len()));
        }
        if name != column.name() {
            changes.push(format!("{} as {}", quoted(column.name()), quoted(&name)));
        }
        names.push(name);
    }
    if !changes.is_empty() {
        notes.push(format!("columns are renamed to suit the format: {}", changes.join(", ")));
    }
    names
}

/// For a format in which all geometries have heights, or none.
pub fn note_zero_heights(survey: &Survey, notes: &mut Vec<String>) {
    if survey.has_heights && survey.has_flat {
        notes.push("positions without a height are written at height 0".into());
    }
}

/// Adds UTF-8 text from a column that is declared to be of `kind`, which the text need not be.
pub fn push_text(
    records: &mut Records,
    column: u32,
    kind: Kind,
    bytes: &[u8],
) -> Result<(), FormatError> {
    let text = str::from_utf8(bytes).map_err(|_| {
        FormatError::new(format!(
            "the text in {} is not UTF-8",
            quoted(records.column(column).name())
        ))
    })?;
    match kind {
        Kind::Json if Node::root(text).is_ok() => records.push(column, Value::Json(text.trim())),
        Kind::Date | Kind::DateTime => {
            records.push_as(column, Value::Text(text), Kind::of_moment(text).or(Some(Kind::Text)));
        }
        _ => records.push(column, Value::Text(text)),
    }
    Ok(())
}

/// The system, if it has a code or a definition. A GeoJSON `crs` may be a link, with neither.
pub fn understood<'a>(features: &'a Features<'_>, notes: &mut Vec<String>) -> Option<&'a Crs> {
    let crs = features.crs.as_ref()?;
    if crs.code().is_none() && crs.wkt().is_none() {
        notes.push(format!("the coordinate system {crs} is not understood, and is left out"));
        return None;
    }
    Some(crs)
}

/// A value of a column of dates with times, in full: with its `T`, and at midnight if it is a date.
pub fn with_time(text: &str) -> String {
    if Kind::of_moment(text) == Some(Kind::Date) {
        format!("{text}T00:00:00")
    } else {
        text.replacen(' ', "T", 1)
    }
}
