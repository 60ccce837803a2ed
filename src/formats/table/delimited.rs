//! The splitting of delimited text into rows.
//!
//! The `csv` crate does not do this for us: it lets a stray quote swallow the rows after it, and
//! knows neither runs of spaces nor a space before a quote.

use std::borrow::Cow;

use rayon::prelude::*;

use super::rows::{COMMENT_MARKS, MAX_COLUMNS, Row, Rows};
use crate::formats::error::FormatError;

/// The bytes that one thread reads at a time: enough to be worth a task, and few enough for a
/// million rows to keep many threads at work.
const PIECE: usize = 1 << 19;

/// The rows of a text. A space as the delimiter stands for any run of spaces and tabs.
#[derive(Clone, Debug)]
pub struct Delimited<'a> {
    rest: &'a str,
    line: usize,
    delimiter: u8,
    /// Whether spaces round a cell are layout. The first row with two cells decides.
    is_padded: Option<bool>,
    /// Whether a row may end in a comment, or in a dictionary as NetworkX writes them.
    has_tails: bool,
    /// No row is begun once only so many bytes are left.
    stop: usize,
}

fn line_ends(text: &str) -> usize {
    let bytes = text.as_bytes();
    let lone_returns =
        memchr::memchr_iter(b'\r', bytes).filter(|&at| bytes.get(at + 1) != Some(&b'\n'));
    memchr::memchr_iter(b'\n', bytes).count() + lone_returns.count()
}

/// Where the first line end is, and its length.
fn line_end(bytes: &[u8]) -> (usize, usize) {
    match memchr::memchr2(b'\n', b'\r', bytes) {
        Some(end) if bytes[end..].starts_with(b"\r\n") => (end, 2),
        Some(end) => (end, 1),
        None => (bytes.len(), 0),
    }
}

/// Where a dictionary, or a comment with a space after its mark, starts in a cell.
fn tail_start(cell: &str) -> Option<usize> {
    let starts_word = |at: usize| at == 0 || cell[..at].ends_with([' ', '\t']);
    let mut marks = cell.match_indices(['{', '#']).filter(|&(at, _)| starts_word(at));
    let is_tail = |&(at, mark): &(usize, &str)| match mark {
        "{" => cell[at + 1..].starts_with(['}', '\'', '"']),
        _ => cell[at + 1..].chars().next().is_none_or(char::is_whitespace),
    };
    marks.find(is_tail).map(|(at, _)| at)
}

impl<'a> Delimited<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        Self { rest: text, line: 1, delimiter, is_padded: None, has_tails: false, stop: 0 }
    }

    pub fn with_tails(self) -> Self {
        Self { has_tails: true, ..self }
    }

    fn take_line(&mut self) -> &'a str {
        let line;
        (line, self.rest) = self.rest.split_at(line_end(self.rest.as_bytes()).0);
        line
    }

    fn unpadded(&self, text: &'a str) -> &'a str {
        text.trim_start_matches(|c| c == ' ' || (c == '\t' && self.delimiter != b'\t'))
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.delimiter
            || matches!(byte, b'\n' | b'\r')
            || (byte == b'\t' && self.delimiter == b' ')
    }

    fn plain_cell(&mut self) -> &'a str {
        let end = self.rest.bytes().position(|byte| self.ends_cell(byte));
        let cell;
        (cell, self.rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        if self.is_padded == Some(true) { cell.trim_matches(' ') } else { cell }
    }

    /// `text` starts after the opening quote.
    fn quoted_cell(&mut self, text: &'a str) -> Result<Cow<'a, str>, FormatError> {
        let mut end = 0;
        loop {
            end +=
                text[end..].find('"').ok_or_else(|| FormatError::new("a quote is never closed"))?;
            if !text[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        let (cell, after) = (&text[..end], &text[end + 1..]);
        self.rest = if self.delimiter == b' ' { after } else { self.unpadded(after) };
        if self.rest.bytes().next().is_some_and(|byte| !self.ends_cell(byte)) {
            return Err(FormatError::new(
                "text follows a closing quote; write a quote within a field as \"\"",
            ));
        }
        self.line += line_ends(cell);
        Ok(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() })
    }

    /// Reads up to the line end. Returns whether a dictionary follows the cells.
    fn cells(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Result<bool, FormatError> {
        loop {
            let start = self.unpadded(self.rest);
            if self.delimiter == b' ' {
                self.rest = start;
                if start.is_empty() || start.starts_with(['\n', '\r']) {
                    return Ok(false);
                }
            }
            if cells.len() == MAX_COLUMNS {
                return Err(FormatError::new(format!("there are over {MAX_COLUMNS} columns")));
            }
            if let Some(text) = start.strip_prefix('"') {
                cells.push(self.quoted_cell(text)?);
            } else {
                let cell = self.plain_cell();
                if self.has_tails
                    && let Some(tail) = tail_start(cell).filter(|&at| at > 0 || !cells.is_empty())
                {
                    if tail > 0 {
                        cells.push(cell[..tail].into());
                    }
                    self.take_line();
                    return Ok(cell[tail..].starts_with('{'));
                }
                cells.push(cell.into());
            }
            match self.rest.bytes().next() {
                None | Some(b'\n' | b'\r') => return Ok(false),
                Some(_) => self.rest = &self.rest[1..],
            }
        }
    }

    /// A quote in a comment does not reach past its line.
    fn marked_cells(&mut self, cells: &mut Vec<Cow<'a, str>>) {
        let line = self.take_line();
        if (Self { rest: line, ..*self }).cells(cells).is_err() {
            *cells = vec![line.into()];
        }
    }
}

impl<'a> Rows<'a> for Delimited<'a> {
    fn advance(&mut self, row: &mut Row<'a>) -> Result<bool, FormatError> {
        while self.rest.len() > self.stop {
            let start = self.unpadded(self.rest);
            row.cells.clear();
            row.line = self.line;
            row.is_marked = COMMENT_MARKS.iter().any(|mark| start.starts_with(mark));
            row.is_quoted = start.starts_with('"');
            if row.is_marked {
                self.marked_cells(&mut row.cells);
                row.has_dictionary = false;
            } else {
                row.has_dictionary =
                    self.cells(&mut row.cells).map_err(|error| error.on_line(row.line))?;
            }
            if self.is_padded.is_none() && row.cells.len() > 1 && !row.is_marked {
                let mut later = row.cells[1..].iter();
                self.is_padded = Some(later.any(|cell| cell.starts_with(' ')));
            }
            let end = if self.rest.starts_with("\r\n") { 2 } else { self.rest.len().min(1) };
            self.rest = &self.rest[end..];
            self.line += 1;
            if !row.is_blank() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn delimiter(&self) -> Option<u8> {
        Some(self.delimiter)
    }

    /// Each piece starts after a line end, which may yet turn out to lie within quotes.
    fn pieces(&self) -> Vec<Self> {
        let (mut scout, mut row) = (self.clone(), Row::default());
        scout.stop = self.rest.len().saturating_sub(PIECE);
        while scout.is_padded.is_none() && scout.advance(&mut row) == Ok(true) {}

        let (mut pieces, mut rest) = (Vec::new(), self.rest);
        while pieces.is_empty() || !rest.is_empty() {
            let (end, length) = line_end(rest.as_bytes().get(PIECE..).unwrap_or_default());
            let after = &rest[rest.len().min(PIECE + end + length)..];
            pieces.push(Self { rest, stop: after.len(), is_padded: scout.is_padded, ..*self });
            rest = after;
        }
        let own_lines = |piece: &Self| line_ends(&piece.rest[..piece.rest.len() - piece.stop]);
        let counts: Vec<usize> = pieces.par_iter().map(own_lines).collect();
        let mut line = self.line;
        for (piece, count) in pieces.iter_mut().zip(counts) {
            piece.line = line;
            line += count;
        }
        pieces
    }

    fn resumed(&self, next: &Self) -> Option<Self> {
        (self.rest.len() != next.rest.len()).then_some(Self { stop: next.stop, ..*self })
    }
}
