//! Workbooks of Excel and LibreOffice. A line in a message is a row of the sheet.

use std::collections::HashSet;
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{
    Data, Dimensions, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, Xlsx,
};
use quick_xml::events::Event;

use super::rows::Form;
use super::sheet::{Cell, Merge, Sheet};
use crate::formats::error::{FormatError, listed, quoted};
use crate::formats::format::Format;
use crate::formats::io::json;
use crate::formats::io::package::{Archive, ZIP_SIGNATURE};

/// Up to here every whole number is an `f64`.
const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

pub struct Workbook<'a> {
    bytes: &'a [u8],
    book: Sheets<Cursor<&'a [u8]>>,
}

fn damaged(error: impl std::fmt::Display) -> FormatError {
    match error.to_string() {
        cause if cause.contains("password") => {
            FormatError::new("the workbook is locked by a password")
        }
        cause => FormatError::new(format!("this is not a whole workbook: {cause}")),
    }
}

/// The `calamine` crate panics on some damaged files.
fn guarded<T>(read: impl FnOnce() -> Result<T, FormatError>) -> Result<T, FormatError> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged("a record is damaged")))
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8], format: Format) -> Result<Self, FormatError> {
        if bytes.starts_with(ZIP_SIGNATURE) {
            // For its limit on the size.
            Archive::new(bytes)?;
        }
        let file = Cursor::new(bytes);
        let book = guarded(|| match format {
            Format::Xls => Xls::new(file).map(Sheets::Xls).map_err(damaged),
            Format::Ods => Ods::new(file).map(Sheets::Ods).map_err(damaged),
            _ => Xlsx::new(file).map(Sheets::Xlsx).map_err(damaged),
        })?;
        Ok(Self { bytes, book })
    }

    /// The sheet that is `wanted`, or else the first that `suits`, with its name. Hidden ones come last.
    pub fn first_sheet(
        &mut self,
        wanted: Option<&str>,
        suits: impl Fn(&Sheet) -> Result<(), FormatError>,
        notes: &mut Vec<String>,
    ) -> Result<(String, Sheet), FormatError> {
        let mut sheets = self.book.sheets_metadata().to_vec();
        sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
        sheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
        let names: Vec<String> = sheets.into_iter().map(|sheet| sheet.name).collect();
        let mut refusal = None;
        for name in names
            .iter()
            .filter(|name| wanted.is_none_or(|wanted| wanted.eq_ignore_ascii_case(name)))
        {
            let within = |error: FormatError| error.within(format_args!("sheet {}", quoted(name)));
            let sheet = guarded(|| self.sheet(name)).map_err(within)?;
            if let Err(error) = suits(&sheet) {
                refusal.get_or_insert(within(error));
                continue;
            }
            if names.len() > 1 && wanted.is_none() {
                let (all, name) = (listed(&names), quoted(name));
                notes.push(format!("the sheet {name} is read; --sheet picks one of {all}"));
            }
            return Ok((name.clone(), sheet));
        }
        Err(refusal.unwrap_or_else(|| {
            FormatError::new(format!("there is no such sheet; the workbook has {}", listed(&names)))
        }))
    }

    fn sheet(&mut self, name: &str) -> Result<Sheet, FormatError> {
        let of_dimensions = |all: Vec<Dimensions>| -> Vec<Merge> {
            let merge = |Dimensions { start, end }| Merge {
                rows: [start.0, end.0].map(|row| row as usize),
                columns: [start.1, end.1].map(|column| column as usize),
            };
            all.into_iter().map(merge).collect()
        };
        let merges = match &mut self.book {
            Sheets::Xlsx(book) => {
                of_dimensions(book.merge_cells_by_sheet_name(name).map_err(damaged)?)
            }
            Sheets::Xls(book) => {
                of_dimensions(book.merge_cells_by_sheet_name(name).map_err(damaged)?)
            }
            _ => open_document_merges(&Archive::new(self.bytes)?.read("content.xml")?, name),
        };
        let (mut cells, formulas) = match &mut self.book {
            Sheets::Xlsx(book) => streamed_cells(book, name).map_err(damaged)?,
            book => ranged_cells(book, name).map_err(damaged)?,
        };
        if matches!(self.book, Sheets::Ods(_)) {
            for cell in &mut cells {
                cell.text = without_indentation(&cell.text).into();
            }
        }
        Sheet::new(self.with_uncomputed(cells, &formulas), Vec::new())?.with_merges(&merges)
    }

    /// Libraries that write formulas do not compute them. They store no value; or else 0 for each,
    /// and ask for all to be computed when the workbook is opened.
    fn with_uncomputed(&self, mut cells: Vec<Cell>, formulas: &Places) -> Vec<Cell> {
        let is_formula = |cell: &Cell| formulas.contains(&(cell.row, cell.column));
        let asks_for_computing = || {
            let book = Archive::new(self.bytes).and_then(|archive| archive.read("xl/workbook.xml"));
            book.is_ok_and(|xml| memchr::memmem::find(&xml, b"fullCalcOnLoad=\"1\"").is_some())
        };
        if !formulas.is_empty()
            && cells.iter().filter(|cell| is_formula(cell)).all(|cell| cell.text == "0")
            && asks_for_computing()
        {
            cells.retain(|cell| !is_formula(cell));
        }
        let mut valueless = formulas.clone();
        for cell in &cells {
            valueless.remove(&(cell.row, cell.column));
        }
        cells.retain(|cell| !cell.text.trim().is_empty());
        cells.extend(valueless.into_iter().map(|(row, column)| Cell {
            row,
            column,
            text: "=".into(),
            form: Form::Uncomputed,
        }));
        cells
    }
}

/// Rows and columns.
type Places = HashSet<(usize, usize)>;

/// The cells that have values, and the places of the formulas. Cell by cell, a sheet with one far
/// from the others takes no more memory.
fn streamed_cells(
    book: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
) -> Result<(Vec<Cell>, Places), calamine::XlsxError> {
    let (mut cells, mut formulas) = (Vec::new(), Places::new());
    let mut reader = book.worksheet_cells_reader(name)?;
    while let Some((found, style)) = reader.next_cell_with_style_id()? {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        let code = format.map_or("", |format| format.format_code.as_str());
        let (row, column) = found.get_position();
        cells.extend(cell(row as usize, column as usize, &found.get_value().clone().into(), code));
    }
    drop(reader);
    let mut reader = book.worksheet_cells_reader(name)?;
    while let Some(found) = reader.next_cell_with_formula_metadata()? {
        if found.formula.is_some() {
            formulas.insert((found.pos.0 as usize, found.pos.1 as usize));
        }
    }
    Ok((cells, formulas))
}

fn ranged_cells(
    book: &mut Sheets<Cursor<&[u8]>>,
    name: &str,
) -> Result<(Vec<Cell>, Places), calamine::Error> {
    let origin = |start: Option<(u32, u32)>| {
        start.map_or((0, 0), |(row, column)| (row as usize, column as usize))
    };
    let values = book.worksheet_range(name)?;
    let (top, left) = origin(values.start());
    let cells = values
        .used_cells()
        .filter_map(|(row, column, data)| cell(top + row, left + column, data, ""))
        .collect();
    let formulas = book.worksheet_formula(name)?;
    let (top, left) = origin(formulas.start());
    Ok((cells, formulas.used_cells().map(|(row, column, _)| (top + row, left + column)).collect()))
}

/// A format such as `000` or `00000-0000` makes a code of a whole number: 7 is shown as 007.
fn as_code(number: i64, format: &str) -> Option<String> {
    let format = format.replace('\\', "");
    let zeros = format.matches('0').count();
    if !(2..100).contains(&zeros)
        || !format.bytes().all(|c| c == b'0' || c == b'-')
        || format.starts_with('-')
    {
        return None;
    }
    let mut text = format!("{number:0zeros$}");
    for (from_end, _) in format.bytes().rev().enumerate().filter(|&(_, c)| c == b'-') {
        text.insert(text.len() - from_end, '-');
    }
    Some(text)
}

/// `code` is the format of a number.
fn cell(row: usize, column: usize, data: &Data, code: &str) -> Option<Cell> {
    let whole = |number: i64| match as_code(number, code) {
        Some(text) => (text, Form::Text),
        None => (number.to_string(), Form::Json),
    };
    let (text, form) = match data {
        Data::Int(number) => whole(*number),
        Data::Float(number) if number.fract() == 0.0 && number.abs() <= EXACT => {
            whole(*number as i64)
        }
        Data::Float(number) => (json::real(*number), Form::Json),
        Data::Bool(truth) => (truth.to_string(), Form::Json),
        Data::String(text) | Data::DurationIso(text) => (text.clone(), Form::Text),
        Data::DateTimeIso(text) => (text.clone(), Form::Moment),
        Data::DateTime(moment) => (iso(moment), Form::Moment),
        Data::Error(error) => (error.to_string(), Form::Error),
        Data::Empty => return None,
    };
    Some(Cell { row, column, text, form })
}

/// The `calamine` crate takes the line ends round a cell's paragraph in OpenDocument for its text.
fn without_indentation(text: &str) -> &str {
    match text.strip_prefix('\n').and_then(|text| text.trim_matches([' ', '\t']).strip_suffix('\n'))
    {
        Some(inner) => inner,
        None => text,
    }
}

/// From the `content.xml` of an OpenDocument spreadsheet, which has been read once already. The
/// `calamine` crate does not tell of merges there.
fn open_document_merges(content: &[u8], sheet: &str) -> Vec<Merge> {
    let content = String::from_utf8_lossy(content);
    let mut reader = quick_xml::Reader::from_str(&content);
    let (mut merges, mut is_in_sheet) = (Vec::new(), false);
    let (mut row, mut next_row, mut column) = (0_usize, 0_usize, 0_usize);
    loop {
        let tag = match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => tag,
            Ok(Event::Eof) | Err(_) => return merges,
            Ok(_) => continue,
        };
        let attribute = |name: &str| {
            let found = tag.try_get_attribute(name).ok()??;
            found.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok().map(String::from)
        };
        let count = |name: &str| {
            attribute(name).and_then(|text| text.parse().ok()).unwrap_or(1_usize).max(1)
        };
        match tag.name().as_ref() {
            "table:table" => {
                is_in_sheet = attribute("table:name").as_deref() == Some(sheet);
                next_row = 0;
            }
            "table:table-row" => {
                row = next_row;
                next_row = row.saturating_add(count("table:number-rows-repeated"));
                column = 0;
            }
            "table:table-cell" | "table:covered-table-cell" if is_in_sheet => {
                let last_row = row.saturating_add(count("table:number-rows-spanned") - 1);
                let last_column = column.saturating_add(count("table:number-columns-spanned") - 1);
                if (last_row, last_column) != (row, column) {
                    merges.push(Merge { rows: [row, last_row], columns: [column, last_column] });
                }
                column = column.saturating_add(count("table:number-columns-repeated"));
            }
            _ => {}
        }
    }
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
    let (year, month, day, hour, minute, second, thousandths) = moment.to_ymd_hms_milli();
    let mut text = format!("{year:04}-{month:02}-{day:02}");
    if days.fract() != 0.0 {
        text += &format!("T{hour:02}:{minute:02}:{second:02}");
    }
    if thousandths != 0 {
        text += &format!(".{thousandths:03}");
    }
    text
}
