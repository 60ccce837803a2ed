//! Excel workbooks. A line in a message is a row of the sheet.

use std::borrow::Cow;
use std::io::Cursor;

use calamine::{DataRef, ExcelDateTime, Reader, Xlsx};

use super::layout;
use super::rows::{MAX_COLUMNS, Row, Rows};
use crate::formats::error::quoted;
use crate::formats::source::{MAX_BYTES, too_large};
use crate::formats::{FormatError, Layer};

/// The most rows times columns in a sheet.
const MAX_CELLS: usize = 200_000_000;

/// The cells that are not empty, as row, column and text, row by row.
type Cells = Vec<(u32, u32, String)>;

#[derive(Clone, Debug)]
struct Sheet<'a> {
    cells: &'a [(u32, u32, String)],
    width: usize,
}

impl<'a> Rows<'a> for Sheet<'a> {
    fn advance(&mut self, row: &mut Row<'a>) -> Result<bool, FormatError> {
        let Some(cells) = self.cells.chunk_by(|a, b| a.0 == b.0).next() else { return Ok(false) };
        self.cells = &self.cells[cells.len()..];
        row.line = cells[0].0 as usize + 1;
        row.cells.clear();
        row.cells.resize(self.width, Cow::Borrowed(""));
        cells.iter().for_each(|(_, column, text)| row.cells[*column as usize] = text.into());
        row.is_marked = cells.len() == 1 && row.cells[0].starts_with('#');
        Ok(true)
    }

    fn delimiter(&self) -> Option<u8> {
        None
    }
}

fn damaged(error: impl std::fmt::Display) -> FormatError {
    FormatError::new(format!("this is not a whole .xlsx workbook: {error}"))
}

pub fn read(bytes: &[u8], layer: &mut Layer) -> Result<(), FormatError> {
    let archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > MAX_BYTES.into()) {
        return Err(too_large());
    }
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (names, wanted) = (book.sheet_names(), layer.options.sheet.clone());
    let all = names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
    let is_wanted = |name: &&String| wanted.as_ref().is_none_or(|w| w.eq_ignore_ascii_case(name));
    let mut refusal = None;
    for name in names.iter().filter(is_wanted) {
        let within = |error: FormatError| error.within(format_args!("sheet {}", quoted(name)));
        let cells = cells(&mut book, name).map_err(within)?;
        let width = cells.iter().map(|cell| cell.1 as usize + 1).max().unwrap_or(0);
        let height = cells.chunk_by(|a, b| a.0 == b.0).count();
        if width > MAX_COLUMNS || width * height > MAX_CELLS {
            let cause = format!("there are over {MAX_COLUMNS} columns or {MAX_CELLS} cells");
            return Err(within(FormatError::new(cause)));
        }
        match layout::find([Sheet { cells: &cells, width }], layer.options.chosen()) {
            Ok(layout) => {
                if names.len() > 1 && wanted.is_none() {
                    let note = format!("of the sheets {all}, {} is read", quoted(name));
                    layer.notes.push(note + "; for another give --sheet");
                }
                return super::read(layout, layer).map_err(within);
            }
            Err(error) => _ = refusal.get_or_insert(within(error)),
        }
    }
    Err(refusal.unwrap_or_else(|| {
        FormatError::new(format!("there is no such sheet; the workbook has {all}"))
    }))
}

fn cells(book: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Cells, FormatError> {
    let mut reader = match book.worksheet_cells_reader(name) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(Cells::new()),
        reader => reader.map_err(damaged)?,
    };
    let mut cells = Cells::new();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        // The format `000` shows 7 as 007.
        let code = format.map(|format| format.format_code.as_str());
        let zeros = code.filter(|code| code.bytes().all(|c| c == b'0')).map_or(0, str::len).min(99);
        let text = match cell.get_value() {
            DataRef::Int(number) => format!("{number:0zeros$}"),
            DataRef::Float(number) if number.fract() == 0.0 => format!("{number:0zeros$}"),
            DataRef::Float(number) => number.to_string(),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                text.clone()
            }
            DataRef::SharedString(text) => (*text).into(),
            DataRef::Bool(truth) => truth.to_string().to_uppercase(),
            DataRef::DateTime(moment) => iso(moment),
            DataRef::Error(error) => error.to_string(),
            DataRef::Empty => continue,
        };
        let (row, column) = cell.get_position();
        cells.extend((!text.trim().is_empty()).then_some((row, column, text)));
    }
    Ok(cells)
}

/// A date, a time, or both, as in ISO 8601.
fn iso(moment: &ExcelDateTime) -> String {
    /// The first day after the year 9999.
    const END: f64 = 2_958_466.0;
    let days = moment.as_f64();
    if !(0.0..END).contains(&days) {
        return days.to_string();
    }
    if moment.is_duration() || days < 1.0 {
        let seconds = (days * 86_400.0).round() as u64;
        return format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    let time = format!("T{hour:02}:{minute:02}:{second:02}");
    format!("{year:04}-{month:02}-{day:02}{}", if days.fract() == 0.0 { "" } else { &time })
}
