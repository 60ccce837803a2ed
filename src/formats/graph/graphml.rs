//! GraphML. A graph within a node is flattened into its parent.

use std::collections::HashMap;
use std::io::{self, Write};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::named::{Builder, NamedGraph};
use super::network::{Flags, Network};
use crate::formats::error::FormatError;
use crate::formats::io::text::{self, Digits, xml_escaped};
use crate::layer::{Crs, Kind, Provenance, Value};

#[derive(Default)]
struct Reading {
    graphs: Vec<NamedGraph>,
    graph: Builder,
    notes: Vec<String>,
    /// The names of the open elements.
    open: Vec<String>,
    /// The depth of an element whose contents are skipped.
    skipping: Option<usize>,
}

pub fn read(text: &str) -> Result<Vec<NamedGraph>, FormatError> {
    let (mut reader, mut reading) = (Reader::from_str(text), Reading::default());
    reader.config_mut().expand_empty_elements = true;
    loop {
        let read = match reader.read_event() {
            Ok(Event::Start(element)) => reading.start(&element),
            Ok(Event::End(_)) => reading.end(),
            Ok(Event::Eof) if !reading.open.is_empty() => {
                Err(FormatError::new("the file is cut short"))
            }
            Ok(Event::Eof) if reading.graphs.is_empty() => {
                Err(FormatError::new("there is no graph"))
            }
            Ok(Event::Eof) => return Ok(reading.graphs),
            other => other.map(drop).map_err(FormatError::new),
        };
        read.map_err(|error| {
            error.on_line(text::line_after(
                &text.as_bytes()[..text.len().min(reader.buffer_position() as usize)],
            ))
        })?;
    }
}

impl Reading {
    fn start(&mut self, element: &BytesStart<'_>) -> Result<(), FormatError> {
        let attribute = |name: &str| {
            let found = element.try_get_attribute(name).map_err(FormatError::new)?;
            let found = found.ok_or_else(|| FormatError::new(format!("{name:?} is missing")))?;
            found
                .normalized_value(XmlVersion::Implicit1_0)
                .map(String::from)
                .map_err(FormatError::new)
        };
        let name = element.local_name().as_ref().to_ascii_lowercase();
        match (self.open.last().map(String::as_str), &name[..]) {
            _ if self.skipping.is_some() => {}
            (_, "data") => self.skipping = Some(self.open.len()),
            (Some("graph"), "node") => _ = self.graph.vertex(&attribute("id")?),
            (Some("graph"), "edge") => {
                self.graph.edge(&attribute("source")?, &attribute("target")?)
            }
            (Some("graph"), "hyperedge") => {
                return Err(FormatError::new("hyperedges are not read"));
            }
            (Some("graph"), "graph") => {
                self.notes.push(
                    "a graph that lies directly within another, not in a node, is left out".into(),
                );
                self.skipping = Some(self.open.len());
            }
            _ => {}
        }
        self.open.push(name);
        Ok(())
    }

    fn end(&mut self) -> Result<(), FormatError> {
        let name = self.open.pop().unwrap_or_default();
        self.skipping.take_if(|depth| *depth == self.open.len());
        if name == "graph" && self.open.len() <= 1 {
            self.notes.dedup();
            let mut graph = std::mem::take(&mut self.graph).finish()?;
            graph.notes = std::mem::take(&mut self.notes);
            self.graphs.push(graph);
        }
        Ok(())
    }
}

/// A file's ids must all differ, so with several graphs each id starts with its graph's number.
pub fn write(
    out: &mut impl Write,
    graphs: &[Network],
    provenance: &Provenance<'_>,
    crs: Option<&Crs>,
) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    let mut keys = vec![("x", "node", "double"), ("y", "node", "double")];
    let system = crs.map(|crs| match crs.code() {
        Some((authority, number)) => format!("{authority}:{number}"),
        None => crs.wkt().map_or_else(|| crs.to_stored(), String::from),
    });
    if system.is_some() {
        keys.push(("crs", "graph", "string"));
    }
    if let Some(first) = graphs.first() {
        if !first.heights.is_empty() {
            keys.push(("z", "node", "double"));
        }
        keys.extend(first.vertex_flags.iter().map(|flags| (flags.0, "node", "boolean")));
        keys.extend(first.edge_flags.iter().map(|flags| (flags.0, "edge", "boolean")));
    }
    let mut given = HashMap::new();
    for column in provenance.columns() {
        let is_taken =
            keys.iter().any(|&(name, owner, _)| name == column.name() && owner == "node");
        if is_taken && provenance.repeats_a_coordinate(column.name()) {
            continue;
        }
        let prefix = if is_taken { "data_" } else { "" };
        let (name, number) = (format!("{prefix}{}", xml_escaped(column.name())), given.len() + 1);
        let kind = match column.kind() {
            Kind::Boolean => "boolean",
            Kind::Integer => "long",
            Kind::Real => "double",
            _ => "string",
        };
        writeln!(out, r#"<key id="d{number}" for="node" attr.name="{name}" attr.type="{kind}"/>"#)?;
        given.insert(column.name(), number);
    }
    for (name, owner, kind) in keys {
        writeln!(out, r#"<key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#)?;
    }
    let data = |flags: &[Flags], i: usize| -> String {
        flags.iter().map(|(name, all)| format!(r#"<data key="{name}">{}</data>"#, all[i])).collect()
    };
    for (number, graph) in (1..).zip(graphs) {
        let prefix = if graphs.len() > 1 { format!("{number}:") } else { String::new() };
        let id = |vertex| prefix.clone() + &xml_escaped(&graph.name(vertex));
        writeln!(out, r#"<graph edgedefault="undirected">"#)?;
        if let Some(system) = &system {
            writeln!(out, r#"<data key="crs">{}</data>"#, xml_escaped(system))?;
        }
        for vertex in 0..graph.vertex_count {
            write!(out, r#"<node id="{}">"#, id(vertex))?;
            if let Some([x, y]) = graph.points.get(vertex).map(|p| [p.x, p.y].map(Digits)) {
                write!(out, r#"<data key="x">{x}</data><data key="y">{y}</data>"#)?;
            }
            if let Some(&height) = graph.heights.get(vertex) {
                write!(out, r#"<data key="z">{}</data>"#, Digits(height))?;
            }
            for (name, value) in provenance.attributes(graph.points.get(vertex).copied()) {
                if let Some(number) = given.get(name).filter(|_| value != Value::NULL) {
                    write!(out, r#"<data key="d{number}">{}</data>"#, xml_escaped(&value.text()))?;
                }
            }
            writeln!(out, "{}</node>", data(&graph.vertex_flags, vertex))?;
        }
        for (i, [a, b]) in graph.edges.iter().map(|ends| ends.map(id)).enumerate() {
            writeln!(
                out,
                r#"<edge source="{a}" target="{b}">{}</edge>"#,
                data(&graph.edge_flags, i)
            )?;
        }
        writeln!(out, "</graph>")?;
    }
    writeln!(out, "</graphml>")
}
