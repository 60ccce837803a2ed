//! Rows of cells, and the splitting of delimited text into them.
//!
//! The `csv` crate does not do this for us: it lets a stray quote swallow the rows after it, and
//! knows neither runs of spaces nor a space before a quote.

use std::borrow::Cow;

use crate::formats::FormatError;

/// As many as a spreadsheet has.
pub const MAX_COLUMNS: usize = 16_384;

const COMMENT_MARKS: [&str; 3] = ["#", "%", "//"];

#[derive(Clone, Debug, Default)]
pub struct Row<'a> {
    /// The line on which it starts.
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
    /// Whether it starts as a comment does. `#7,1,2` may still be data.
    pub is_marked: bool,
}

impl Row<'_> {
    /// Whether a space follows the mark, which leaves no doubt that this is a comment.
    pub fn is_comment(&self) -> bool {
        self.is_marked && unmarked(&self.cells[0]).chars().next().is_none_or(char::is_whitespace)
    }

    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.trim().is_empty())
    }
}

/// What follows the mark of a comment.
pub fn unmarked(cell: &str) -> &str {
    cell.trim_start().trim_start_matches(['#', '%', '/'])
}

pub trait Rows<'a>: Clone {
    /// Reads the next row that is not blank into `row`, unless there is none.
    fn advance(&mut self, row: &mut Row<'a>) -> Result<bool, FormatError>;

    /// What parts the cells, in text.
    fn delimiter(&self) -> Option<u8>;
}

/// The rows of a text. A space as the delimiter stands for any run of spaces and tabs.
#[derive(Clone, Debug)]
pub struct Delimited<'a> {
    rest: &'a str,
    line: usize,
    delimiter: u8,
    /// Whether spaces round a cell are layout. The first row with two cells decides.
    is_padded: Option<bool>,
}

impl<'a> Delimited<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        Self { rest: text, line: 1, delimiter, is_padded: None }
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
        self.line += cell.matches(['\n', '\r']).count() - cell.matches("\r\n").count();
        Ok(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() })
    }

    /// Reads up to the line end.
    fn cells(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Result<(), FormatError> {
        loop {
            let start = self.unpadded(self.rest);
            if self.delimiter == b' ' {
                self.rest = start;
                if start.is_empty() || start.starts_with(['\n', '\r']) {
                    return Ok(());
                }
            }
            if cells.len() == MAX_COLUMNS {
                return Err(FormatError::new(format!("there are over {MAX_COLUMNS} columns")));
            }
            cells.push(match start.strip_prefix('"') {
                Some(text) => self.quoted_cell(text)?,
                None => self.plain_cell().into(),
            });
            match self.rest.bytes().next() {
                None | Some(b'\n' | b'\r') => return Ok(()),
                Some(_) => self.rest = &self.rest[1..],
            }
        }
    }

    /// A quote in a comment does not reach past its line.
    fn marked_cells(&mut self, cells: &mut Vec<Cow<'a, str>>) {
        let line;
        (line, self.rest) =
            self.rest.split_at(self.rest.find(['\n', '\r']).unwrap_or(self.rest.len()));
        if (Self { rest: line, ..*self }).cells(cells).is_err() {
            *cells = vec![line.into()];
        }
    }
}

impl<'a> Rows<'a> for Delimited<'a> {
    fn advance(&mut self, row: &mut Row<'a>) -> Result<bool, FormatError> {
        while !self.rest.is_empty() {
            let start = self.unpadded(self.rest);
            row.cells.clear();
            row.line = self.line;
            row.is_marked = COMMENT_MARKS.iter().any(|mark| start.starts_with(mark));
            if row.is_marked {
                self.marked_cells(&mut row.cells);
            } else {
                self.cells(&mut row.cells).map_err(|error| error.on_line(row.line))?;
            }
            if self.is_padded.is_none() && row.cells.len() > 1 && !row.is_marked {
                let mut later = row.cells[1..].iter();
                self.is_padded = Some(later.any(|cell| cell.starts_with(' ')));
            }
            let end = if self.rest.starts_with("\r\n") { 2 } else { self.rest.len().min(1) };
            (self.rest, self.line) = (&self.rest[end..], self.line + 1);
            if !row.is_blank() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn delimiter(&self) -> Option<u8> {
        Some(self.delimiter)
    }
}
