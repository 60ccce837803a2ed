//! A table in memory, whose cells have types.

use std::borrow::Cow;

use super::rows::{Form, MAX_COLUMNS, Row, Rows};
use crate::formats::error::FormatError;

/// The most rows times columns.
const MAX_CELLS: usize = 200_000_000;

/// The most cells that merged ones stand for, each of which takes memory of its own.
const MAX_MERGED: usize = 10_000_000;

/// Rows and columns count from 0.
#[derive(Clone, Debug)]
pub struct Cell {
    pub row: usize,
    pub column: usize,
    pub text: String,
    pub form: Form,
}

/// The first and the last row, and column, of cells that are shown as one.
#[derive(Clone, Copy, Debug)]
pub struct Merge {
    pub rows: [usize; 2],
    pub columns: [usize; 2],
}

#[derive(Debug)]
pub struct Sheet {
    /// Those that are not empty, row by row.
    cells: Vec<Cell>,
    width: usize,
    /// The line of each row. If there are none, those are the numbers of the rows from 1.
    lines: Vec<usize>,
}

impl Sheet {
    /// Of several cells in one place, the last counts.
    pub fn new(mut cells: Vec<Cell>, lines: Vec<usize>) -> Result<Self, FormatError> {
        cells.sort_by_key(|cell| (cell.row, cell.column));
        let width = cells.iter().map(|cell| cell.column + 1).max().unwrap_or(0);
        let height = cells.chunk_by(|a, b| a.row == b.row).count();
        if width > MAX_COLUMNS {
            return Err(FormatError::new(format!("there are over {MAX_COLUMNS} columns")));
        }
        if width * height > MAX_CELLS {
            return Err(FormatError::new(format!("there are over {MAX_CELLS} cells")));
        }
        Ok(Self { cells, width, lines })
    }

    /// Gives every cell of a merge the value of its first. A title that is merged over the width of
    /// the table stays one cell, or it would pass for a header.
    pub fn with_merges(self, merges: &[Merge]) -> Result<Self, FormatError> {
        let (mut copies, mut allowance) = (Vec::new(), MAX_MERGED);
        let last_row = self.cells.last().map_or(0, |cell| cell.row);
        for &Merge { rows: [top, bottom], columns: [left, right] } in merges {
            let Ok(place) =
                self.cells.binary_search_by_key(&(top, left), |cell| (cell.row, cell.column))
            else {
                continue;
            };
            let mut neighbours =
                [place.wrapping_sub(1), place + 1].into_iter().filter_map(|i| self.cells.get(i));
            if right > left && !neighbours.any(|cell| cell.row == top) {
                continue;
            }
            for row in top..=bottom.min(last_row) {
                for column in left..=right.min(self.width - 1) {
                    // A long text counts for as many cells as it takes the memory of.
                    let size = 1 + self.cells[place].text.len() / size_of::<Cell>();
                    allowance = allowance.checked_sub(size).ok_or_else(|| {
                        FormatError::new(format!("over {MAX_MERGED} cells are merged"))
                    })?;
                    copies.push(Cell { row, column, ..self.cells[place].clone() });
                }
            }
        }
        let mut cells = self.cells;
        cells.append(&mut copies);
        Self::new(cells, self.lines)
    }

    pub fn rows(&self) -> SheetRows<'_> {
        SheetRows { sheet: self, rest: &self.cells }
    }
}

#[derive(Clone, Debug)]
pub struct SheetRows<'a> {
    sheet: &'a Sheet,
    rest: &'a [Cell],
}

impl<'a> Rows<'a> for SheetRows<'a> {
    fn advance(&mut self, row: &mut Row<'a>) -> Result<bool, FormatError> {
        let Some(cells) = self.rest.chunk_by(|a, b| a.row == b.row).next() else {
            return Ok(false);
        };
        self.rest = &self.rest[cells.len()..];
        row.line = self.sheet.lines.get(cells[0].row).copied().unwrap_or(cells[0].row + 1);
        row.cells.clear();
        row.cells.resize(self.sheet.width, Cow::Borrowed(""));
        row.forms.clear();
        row.forms.resize(self.sheet.width, Form::Blank);
        for cell in cells {
            row.cells[cell.column] = Cow::Borrowed(&cell.text);
            row.forms[cell.column] = cell.form;
        }
        row.is_marked =
            cells.len() == 1 && row.form(0) == Form::Text && row.cells[0].starts_with('#');
        Ok(true)
    }

    fn delimiter(&self) -> Option<u8> {
        None
    }
}
