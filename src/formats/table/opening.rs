//! Finding a table in a file: where its rows start, and what its columns are called.
//!
//! The first rows are split in each way that the file allows. What is sought in them, coordinates or
//! the ends of edges, is the caller's to say; titles, comments, counts and headers are dealt with here.

use std::borrow::Cow;

use super::rows::{Row, Rows, unmarked};
use crate::formats::builder::Tally;
use crate::formats::error::FormatError;
use crate::layer::is_number;

/// How many rows are searched for the header, not counting comments.
const OPENING_ROWS: usize = 50;

/// And how many with them.
const OPENING_LINES: usize = 1000;

/// A table that has been found.
#[derive(Debug)]
pub struct Frame<'a, R> {
    /// From the first row of data on.
    pub rows: R,
    /// Empty for a column without a name.
    pub names: Vec<Cow<'a, str>>,
    pub has_header: bool,
    pub notes: Vec<String>,
}

/// The first rows of a file under one delimiter.
pub struct Opening<'a, R> {
    pub rows: Vec<Row<'a>>,
    /// The reader before each row, and after the last.
    readers: Vec<R>,
    /// What has ended the reading early.
    pub fault: Option<FormatError>,
    /// What the user has said of the first full row.
    pub has_header: Option<bool>,
    /// Whether the file starts with `,0,1`, as pandas writes the header of an index and of columns
    /// without names. That row is not among the others.
    pub has_index: bool,
}

/// Whether the cells count from 0.
fn is_numbering(cells: &[Cow<'_, str>]) -> bool {
    cells.len() > 1 && cells.iter().enumerate().all(|(i, cell)| cell.trim() == i.to_string())
}

impl<'a, R: Rows<'a>> Opening<'a, R> {
    pub fn new(mut reader: R, has_header: Option<bool>) -> Self {
        let readers = vec![reader.clone()];
        let mut this =
            Self { rows: Vec::new(), readers, fault: None, has_header, has_index: false };
        let (mut row, mut count) = (Row::default(), 0);
        while count < OPENING_ROWS && this.rows.len() < OPENING_LINES {
            match reader.advance(&mut row) {
                Ok(true) => {}
                end => {
                    this.fault = end.err();
                    break;
                }
            }
            let is_first = this.rows.is_empty();
            let is_index = is_first && row.cells[0].is_empty() && is_numbering(&row.cells[1..]);
            // Excel's `sep=;` names the delimiter, which is found without that.
            if is_index || (is_first && row.cells[0].starts_with("sep=")) {
                this.has_index |= is_index;
                this.readers[0] = reader.clone();
                continue;
            }
            count += usize::from(!row.is_marked);
            this.rows.push(row.clone());
            this.readers.push(reader.clone());
        }
        if this.has_index {
            this.has_header = Some(false);
        }
        this.name_row_names();
        this
    }

    /// R writes quoted names before the rows, and no name for those in the header.
    fn name_row_names(&mut self) {
        let [header, data @ ..] = &mut self.rows[..] else { return };
        let has_row_name =
            |row: &Row<'_>| row.is_quoted && row.cells.len() == header.cells.len() + 1;
        if header.is_quoted
            && header.cells.len() > 1
            && !data.is_empty()
            && data.iter().all(has_row_name)
        {
            header.cells.insert(0, "".into());
        }
    }

    pub fn delimiter(&self) -> Option<u8> {
        self.readers[0].delimiter()
    }

    /// With the place of each among the rows.
    pub fn uncommented(&self) -> impl DoubleEndedIterator<Item = (usize, &Row<'a>)> + Clone {
        self.rows.iter().enumerate().filter(|(_, row)| !row.is_marked)
    }

    /// The table under the row at `header`.
    pub fn headed(&self, header: usize, names: Vec<Cow<'a, str>>) -> Frame<'a, R> {
        let looks_like_data = |row: &Row<'_>| {
            row.cells.iter().filter(|cell| is_number(cell)).count() > 1
                || (row.filled() == self.rows[header].filled() && self.delimiter() != Some(b' '))
        };
        let mut lost = Tally::default();
        for (_, row) in self.uncommented().filter(|&(i, row)| i < header && looks_like_data(row)) {
            lost.add(format_args!("line {}", row.line));
        }
        let note = lost
            .note("is above the header, and is not read", "are above the header, and are not read");
        let is_ruled = self.rows.get(header + 1).is_some_and(Row::is_rule);
        let rows = self.readers[header + 1 + usize::from(is_ruled)].clone();
        Frame { rows, names, has_header: true, notes: Vec::from_iter(note) }
    }

    /// The data starts at `first`, or at marked rows just before it.
    pub fn headless(&self, first: usize) -> Frame<'a, R> {
        let names = vec![Cow::Borrowed(""); self.rows[first].cells.len()];
        let start = self.rows[..first].iter().rposition(|row| !row.is_marked).map_or(0, |i| i + 1);
        Frame { rows: self.readers[start].clone(), names, has_header: false, notes: Vec::new() }
    }

    /// The table whose first full row, at `first`, has no names that are known. `0,1` may be data, or
    /// what pandas writes over columns without names; it is taken for that if it `is_unlike` the rest.
    pub fn unnamed(&self, first: usize, is_unlike: bool) -> Frame<'a, R> {
        let row = &self.rows[first];
        let is_numbered = is_numbering(&row.cells);
        let mut frame = match self.has_header.unwrap_or(is_numbered && is_unlike) {
            true if is_numbered => self.headed(first, vec!["".into(); row.cells.len()]),
            true => self.headed(first, row.cells.clone()),
            false => self.headless(first),
        };
        // Between spaces, such a row is nearly always data.
        let is_doubtful = is_numbered && (is_unlike || self.delimiter() != Some(b' '));
        if is_doubtful && self.has_header.is_none() {
            let (taken, remedy) =
                if is_unlike { ("a header", "--no-header") } else { ("data", "--header") };
            frame.notes.push(format!(
                "line {} counts from 0, as pandas numbers columns, and is read as {taken}; otherwise give {remedy}",
                row.line
            ));
        }
        frame
    }

    /// The comments above the data that are as wide, without their marks, from the last to the first:
    /// NumPy and gnuplot write a header so.
    pub fn commented_headers(&self) -> Vec<(usize, Vec<Cow<'a, str>>)> {
        let Some((first, data)) = self.uncommented().next() else { return Vec::new() };
        let mut headers = Vec::new();
        for (i, row) in self.rows[..first].iter().enumerate().rev() {
            let mut names = row.cells.clone();
            match unmarked(&row.cells[0]).trim() {
                "" if names.len() > data.cells.len() => _ = names.remove(0),
                // The mark by itself heads a column of numbers.
                "" => {}
                name => names[0] = name.to_owned().into(),
            }
            if names.len() == data.cells.len() {
                headers.push((i, names));
            }
        }
        headers
    }

    /// The lines above the row at `first` that have just a whole number, with those numbers.
    pub fn counts(&self, first: usize) -> Vec<(usize, usize)> {
        let lone = self.uncommented().filter(|&(i, row)| i < first && row.filled() == 1);
        lone.filter_map(|(_, row)| Some((row.line, row.cell(0).parse().ok()?))).collect()
    }
}

/// The rows in a table that start as comments do, and yet could be data. The user is told of each
/// choice.
#[derive(Debug, Default)]
pub struct Marks {
    read: Tally,
    passed: Tally,
}

impl Marks {
    /// Returns `is_read`.
    pub fn record(&mut self, row: &Row<'_>, is_read: bool) -> bool {
        let tally = if is_read { &mut self.read } else { &mut self.passed };
        tally.add(format_args!("line {}", row.line));
        is_read
    }

    pub fn append(&mut self, later: Self) {
        self.read.append(later.read);
        self.passed.append(later.passed);
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let read = self.read.note(
            "is read as a row; to make it a comment, put a space after its mark",
            "are read as rows; to make them comments, put a space after their marks",
        );
        let passed = self.passed.note(
            "is taken for a comment; to make it a row, put its first field in quotes",
            "are taken for comments; to make them rows, put their first fields in quotes",
        );
        read.into_iter().chain(passed)
    }
}
