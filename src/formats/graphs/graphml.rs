//! GraphML. A graph within a node is flattened into its parent.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Builder, NamedGraph};
use crate::formats::{FormatError, text};

#[derive(Default)]
struct Reading {
    graphs: Vec<NamedGraph>,
    graph: Builder,
    notes: Vec<String>,
    /// The names of the open elements.
    open: Vec<Vec<u8>>,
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
        let name = element.local_name().as_ref().to_vec();
        match (self.open.last().map(Vec::as_slice), &name[..]) {
            _ if self.skipping.is_some() => {}
            (_, b"data") => self.skipping = Some(self.open.len()),
            (Some(b"graph"), b"node") => _ = self.graph.vertex(&attribute("id")?),
            (Some(b"graph"), b"edge") => {
                self.graph.edge(&attribute("source")?, &attribute("target")?)
            }
            (Some(b"graph"), b"hyperedge") => {
                return Err(FormatError::new("hyperedges are not read"));
            }
            (Some(b"graph"), b"graph") => {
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
        if name == b"graph" && self.open.len() <= 1 {
            self.notes.dedup();
            self.graphs.push(NamedGraph {
                notes: std::mem::take(&mut self.notes),
                ..std::mem::take(&mut self.graph).finish()?
            });
        }
        Ok(())
    }
}
