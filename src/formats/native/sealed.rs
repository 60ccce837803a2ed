//! `.panework`: a version line, one line of JSON, and a checksum line. `docs/formats.md` has the
//! layout. Every later release must read every version that an earlier one wrote.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::any_map::AnyMap;
use super::document::SavedDocument;
use super::map_file::{MapFile, OwnedValue};
use crate::formats::error::FormatError;
use crate::formats::io::text;
use crate::topology::tables::Table;
use crate::topology::{Element, Map, QuarterMap, Raw};

const MAGIC: &str = "panework";

/// A map without boundary is written as version 1, which every release reads.
const FIRST: usize = 1;

/// Version 2 adds the boundary of a map, and documents of several.
const NEWEST: usize = 2;

#[derive(Debug)]
pub enum Sealed {
    Map(Box<MapFile>),
    Document(SavedDocument),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    HalfEdge,
    Edge,
    Vertex,
    Window,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Body {
    quarter_edges: bool,
    onext: Vec<Option<u32>>,
    pnext: Vec<Option<u32>>,
    vertices: Vec<Vec<u32>>,
    windows: Vec<Vec<u32>>,
    positions: Vec<(Kind, u32, [f64; 3])>,
    attributes: BTreeMap<String, Vec<(Kind, u32, OwnedValue)>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    boundary: Vec<(Kind, u32)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    document: Option<Box<RawValue>>,
}

fn entry<T>(element: Element, value: T) -> (Kind, u32, T) {
    match element {
        Element::HalfEdge(id) => (Kind::HalfEdge, id.raw(), value),
        Element::Edge(id) => (Kind::Edge, id.raw(), value),
        Element::Vertex(id) => (Kind::Vertex, id.raw(), value),
        Element::Window(id) => (Kind::Window, id.raw(), value),
    }
}

fn element(kind: Kind, id: u32) -> Element {
    match kind {
        Kind::HalfEdge => Element::HalfEdge(Raw::from_raw(id)),
        Kind::Edge => Element::Edge(Raw::from_raw(id)),
        Kind::Vertex => Element::Vertex(Raw::from_raw(id)),
        Kind::Window => Element::Window(Raw::from_raw(id)),
    }
}

fn checksum_line(sum: u32) -> String {
    format!("crc32 {sum:08x}")
}

pub fn looks_like_native(text: &str) -> bool {
    text.lines().next().is_some_and(|line| version(line).is_some())
}

fn version(line: &str) -> Option<usize> {
    text::whole(line.trim().strip_prefix(MAGIC)?.trim()).ok()
}

/// Passes bytes on, and sums them.
struct Summing<W>(W, crc32fast::Hasher);

impl<W: Write> Write for Summing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.0.write(bytes)?;
        self.1.update(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub fn write(out: &mut impl Write, file: &MapFile) -> io::Result<()> {
    let version = if file.has_boundary() { NEWEST } else { FIRST };
    seal(out, version, &Body::of(file)?)
}

#[cfg(feature = "gui")]
impl SavedDocument {
    pub fn save(&self, path: &std::path::Path) -> Result<(), FormatError> {
        crate::formats::io::atomic::write(path, |out| {
            seal(out, NEWEST, self).and_then(|()| out.flush()).map_err(FormatError::of_writing)
        })
    }
}

fn seal(out: &mut impl Write, version: usize, body: &impl Serialize) -> io::Result<()> {
    writeln!(out, "{MAGIC} {version}")?;
    let mut summing = BufWriter::new(Summing(&mut *out, crc32fast::Hasher::new()));
    serde_json::to_writer(&mut summing, body)?;
    let sum = summing.into_inner()?.1.finalize();
    writeln!(out, "\n{}", checksum_line(sum))
}

pub fn read(text: &str) -> Result<Sealed, FormatError> {
    let lines: Vec<&str> =
        text.lines().map(str::trim).filter(|line| !line.is_empty()).take(4).collect();
    let read_body = match lines.first().and_then(|line| version(line)) {
        Some(FIRST) => read_map,
        Some(NEWEST) => read_map_or_document,
        Some(newer) if newer > NEWEST => {
            let cause = format!(
                "the file has format version {newer}, and this Panework reads up to {NEWEST}: upgrade it"
            );
            return Err(FormatError::new(cause));
        }
        _ => return Err(FormatError::new("this is not a .panework file").on_line(1)),
    };
    let read = match lines[1..] {
        [body, checksum] if checksum == checksum_line(crc32fast::hash(body.as_bytes())) => {
            read_body(body)
        }
        [] | [_] => Err(FormatError::new("it is cut short")),
        _ => Err(FormatError::new("its checksum does not match")),
    };
    read.map_err(|error| error.within("the file is damaged"))
}

fn read_map(json: &str) -> Result<Sealed, FormatError> {
    let body: Body = serde_json::from_str(json).map_err(FormatError::new)?;
    Ok(Sealed::Map(Box::new(body.into_file()?)))
}

fn read_map_or_document(json: &str) -> Result<Sealed, FormatError> {
    #[derive(Deserialize)]
    struct Keys {
        onext: Option<IgnoredAny>,
    }
    let keys: Keys = serde_json::from_str(json).map_err(FormatError::new)?;
    if keys.onext.is_some() {
        return read_map(json);
    }
    let document: SavedDocument = serde_json::from_str(json).map_err(FormatError::new)?;
    document.check()?;
    Ok(Sealed::Document(document))
}

impl Body {
    fn of(file: &MapFile) -> serde_json::Result<Self> {
        let [origins, panes] = file.map().ids().to_tables();
        let values = |all: &BTreeMap<_, OwnedValue>| {
            all.iter().map(|(&k, value)| entry(k, value.clone())).collect()
        };
        Ok(Self {
            quarter_edges: matches!(file.map(), AnyMap::Quarter(_)),
            document: file.document.clone().map(RawValue::from_string).transpose()?,
            boundary: file
                .boundary
                .iter()
                .map(|&it| entry(it, ()))
                .map(|(kind, id, ())| (kind, id))
                .collect(),
            onext: origins.next,
            pnext: panes.next,
            vertices: origins.classes,
            windows: panes.classes,
            positions: file
                .positions
                .iter()
                .map(|(&k, &position)| entry(k, position.into()))
                .collect(),
            attributes: file
                .attributes
                .iter()
                .map(|(name, all)| (name.clone(), values(all)))
                .collect(),
        })
    }

    fn into_file(self) -> Result<MapFile, FormatError> {
        let tables = [
            Table { next: self.onext, classes: self.vertices },
            Table { next: self.pnext, classes: self.windows },
        ];
        let map = if self.quarter_edges {
            QuarterMap::from_tables(&tables).map(AnyMap::Quarter)
        } else {
            Map::from_tables(&tables).map(AnyMap::Oriented)
        };
        let mut file = MapFile::new(map.map_err(FormatError::new)?);
        file.document = self.document.map(|json| json.get().into());
        for (kind, id) in self.boundary {
            file.set_boundary(element(kind, id), true)?;
        }
        for (kind, id, position) in self.positions {
            file.set_position(element(kind, id), position)?;
        }
        for (name, values) in &self.attributes {
            for (kind, id, value) in values {
                file.set_attribute(element(*kind, *id), name, value.as_value())?;
            }
        }
        Ok(file)
    }
}

/// The map of a layer is laid out as a file of one map is.
pub(super) mod body {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

    use super::{Body, MapFile};

    pub fn serialize<S: Serializer>(file: &MapFile, serializer: S) -> Result<S::Ok, S::Error> {
        Body::of(file).map_err(ser::Error::custom)?.serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<MapFile, D::Error> {
        Body::deserialize(deserializer)?.into_file().map_err(de::Error::custom)
    }
}
