//! Graphs that are read one at a time.

use std::fmt;
use std::io::{BufRead, BufReader, Cursor, Read};

use super::error::FormatError;
use super::format::Format;
use super::graph::{NamedGraph, graph6};
use super::io::package::{GZIP_SIGNATURE, MAX_BYTES, too_large};
use super::{Source, detect};

/// The graphs of a file of graph6, sparse6 or digraph6, in the memory of one. It may be gzipped, and of any length.
///
/// ```
/// use panework::formats::GraphStream;
///
/// let stream = GraphStream::new("all.g6", "C~\nD~{\n".as_bytes())?;
/// assert!(stream.is_streamed());
/// let verdicts = stream.map(|graph| graph.map(|it| it.graph().is_planar()));
/// assert_eq!(verdicts.collect::<Result<Vec<_>, _>>()?, [true, false]);
/// # Ok::<(), panework::formats::FormatError>(())
/// ```
pub struct GraphStream<'a> {
    name: String,
    reader: Box<dyn BufRead + 'a>,
    /// The line after those that have been read. It is empty at the end.
    line: Vec<u8>,
    lines_read: usize,
}

impl<'a> GraphStream<'a> {
    /// Reads the first line. `name` is as for [`Source::from_reader`].
    pub fn new(name: impl Into<String>, reader: impl Read + 'a) -> Result<Self, FormatError> {
        let reader = Box::new(BufReader::new(reader));
        let mut this = Self { name: name.into(), reader, line: Vec::new(), lines_read: 0 };
        this.fetch()?;
        if this.line.starts_with(GZIP_SIGNATURE) {
            let packed = Cursor::new(std::mem::take(&mut this.line)).chain(this.reader);
            this.reader = Box::new(BufReader::new(flate2::bufread::MultiGzDecoder::new(packed)));
            this.fetch()?;
        }
        Ok(this)
    }

    /// What errors call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the next line is such a graph, and the name is not that of another format.
    pub fn is_streamed(&self) -> bool {
        let is_graph = |line| graph6::read_line(1, line).is_some_and(|graph| graph.is_ok());
        matches!(detect::of_file(&self.name, &self.line), Ok(None | Some(Format::Graph6)))
            && str::from_utf8(&self.line).is_ok_and(is_graph)
    }

    /// Loads all that is left, for a stream that turns out to be of another format.
    pub fn into_source(self) -> Result<Source, FormatError> {
        Source::from_reader(self.name, Cursor::new(self.line).chain(self.reader))
    }

    fn fetch(&mut self) -> Result<(), FormatError> {
        self.line.clear();
        let error = match self.reader.by_ref().take(MAX_BYTES).read_until(b'\n', &mut self.line) {
            Ok(length) if (length as u64) < MAX_BYTES => return Ok(()),
            Ok(_) => too_large(),
            Err(error) => FormatError::new(error),
        };
        self.line.clear();
        Err(error.in_file(&self.name))
    }
}

impl Iterator for GraphStream<'_> {
    type Item = Result<NamedGraph, FormatError>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.line.is_empty() {
            self.lines_read += 1;
            let graph = graph6::read_line(self.lines_read, &String::from_utf8_lossy(&self.line));
            if let Err(error) = self.fetch() {
                return Some(Err(error));
            }
            if let Some(graph) = graph {
                return Some(graph.map_err(|error| error.in_file(&self.name)));
            }
        }
        None
    }
}

impl fmt::Debug for GraphStream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GraphStream").field("name", &self.name).finish_non_exhaustive()
    }
}
