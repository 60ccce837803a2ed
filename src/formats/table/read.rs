//! From the rows of a table to a layer.

use super::cells::{self, Notation, split_unit};
use super::delimited::Delimited;
use super::layout::{self, Layout, Place};
use super::opening::Marks;
use super::rows::{Form, Row, Rows, uncomputed};
use super::sheet::Sheet;
use super::workbook::Workbook;
use super::{names, style};
use crate::formats::builder::{Builder, Tally};
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::number::Style;
use crate::formats::io::text;
use crate::geometry::Point;
use crate::layer::{Kind, Records, Value};

/// The rarer in running text, the earlier.
const DELIMITERS: [u8; 5] = *b"\t;|, ";

pub fn read_text(text: &str, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let splittings = DELIMITERS.map(|delimiter| Delimited::new(text, delimiter));
    read(layout::find(splittings, builder.options)?, builder)
}

pub fn read_sheet(sheet: &Sheet, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    read(layout::find([sheet.rows()], builder.options)?, builder)
}

pub fn read_workbook(mut book: Workbook<'_>, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let options = builder.options;
    let has_geometry = |sheet: &Sheet| layout::find([sheet.rows()], options).map(drop);
    let (name, sheet) =
        book.first_sheet(options.sheet.as_deref(), has_geometry, &mut builder.layer.notes)?;
    read_sheet(&sheet, builder)
        .map_err(|error| error.within(format_args!("sheet {}", quoted(&name))))
}

struct Table<'a, R> {
    layout: Layout<'a, R>,
    /// The columns that a row must have.
    width: usize,
    /// The number of each column among the records.
    columns: Vec<u32>,
    /// That of all coordinates, or empty.
    unit: String,
}

/// What the user is told of some rows.
#[derive(Default)]
struct Remarks {
    rows: usize,
    marks: Marks,
    repeated_headers: Tally,
    errors: Tally,
    uncomputed: Tally,
    /// The line of the last row, if that is called a total.
    total: Option<usize>,
}

impl Remarks {
    fn append(&mut self, later: Self) {
        if later.rows > 0 {
            self.total = later.total;
        }
        self.rows += later.rows;
        self.marks.append(later.marks);
        self.repeated_headers.append(later.repeated_headers);
        self.errors.append(later.errors);
        self.uncomputed.append(later.uncomputed);
    }

    fn notes(&self, count: Option<(usize, usize)>) -> Vec<String> {
        let miscount = count.filter(|&(_, count)| count != self.rows).map(|(line, count)| {
            format!(
                "line {line} has just the number {count}, and is not read; the table has {} rows",
                self.rows
            )
        });
        let others = [
            miscount,
            self.repeated_headers
                .note("repeats the header, and is left out", "repeat the header, and are left out"),
            self.errors
                .note("is an error, and is read as null", "cells are errors, and are read as null"),
            self.uncomputed.note(
                "has a formula without a stored value, and is read as null",
                "cells have formulas without a stored value, and are read as null",
            ),
            self.total.map(|line| format!("line {line} is read, but may be a total")),
        ];
        self.marks.notes().chain(others.into_iter().flatten()).collect()
    }
}

fn read<'a>(
    mut layout: Layout<'a, impl Rows<'a>>,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    let (frame, options) = (&mut layout.frame, builder.options);
    builder.layer.notes.append(&mut frame.notes);
    let (last_needed, mut numeric) = match layout.place {
        Place::Coordinates(pair) => (pair[0].max(pair[1]), pair.to_vec()),
        Place::Geometry(column) => (column, Vec::new()),
    };
    builder.layer.is_in_degrees =
        numeric.first().is_some_and(|&x| names::is_longitude(&frame.names[x]));
    let unit = style::unit(frame.rows.clone(), &numeric);

    let mut columns = Vec::new();
    for (i, name) in frame.names.iter().map(|name| name.trim()).enumerate() {
        let name = if name.is_empty() { &format!("column_{}", i + 1) } else { name };
        let column = builder.layer.records.distinct_name(name);
        if frame.rows.delimiter().is_none() {
            builder.layer.records.trust(column);
        }
        columns.push(column);
    }
    if options.decimal.is_none() {
        let measures = [&options.weight_column, &options.height_column].into_iter().flatten();
        numeric
            .extend(measures.filter_map(|name| Some(builder.layer.records.find(name)? as usize)));
        builder.layer.decimal = style::decimal(&frame.rows, &numeric, &mut builder.layer.notes)?;
        builder.style = Style::guessed(builder.layer.decimal);
    }

    let last_named = frame.names.iter().rposition(|name| !name.trim().is_empty()).unwrap_or(0);
    let table = Table { width: last_named.max(last_needed) + 1, columns, unit, layout };
    let pieces = table.layout.frame.rows.read_pieces(|piece| {
        let mut fork = builder.fork();
        let remarks = table.read_piece(piece, &mut fork)?;
        Ok((fork, remarks))
    })?;
    let (mut forks, mut remarks) = (Vec::new(), Remarks::default());
    for (fork, later) in pieces {
        forks.push(fork);
        remarks.append(later);
    }
    builder.append(forks);
    builder.layer.notes.extend(remarks.notes(table.layout.count));
    Ok(())
}

impl<'a, R: Rows<'a>> Table<'a, R> {
    fn read_piece(&self, rows: &mut R, builder: &mut Builder<'_>) -> Result<Remarks, FormatError> {
        let (mut row, mut remarks) = (Row::default(), Remarks::default());
        while rows.advance(&mut row)? {
            if row.is_marked
                && !(self.could_be_data(&row, builder.style)
                    && remarks.marks.record(&row, !row.is_comment()))
            {
                continue;
            }
            let missing = self.missing(&row);
            if missing.is_some() && row.is_footer() {
                continue;
            }
            if missing.is_some()
                && self.layout.frame.has_header
                && row.cells == self.layout.frame.names
            {
                remarks.repeated_headers.add(format_args!("line {}", row.line));
                continue;
            }
            let read = match missing {
                Some(column) => self.pass_over(&row, column, builder),
                None => self.read_row(&row, builder, &mut remarks),
            };
            read.map_err(|error| error.on_line(row.line))?;
            let is_total =
                ["total", "sum"].iter().any(|word| row.cells[0].eq_ignore_ascii_case(word));
            remarks.total = (is_total && missing.is_none()).then_some(row.line);
            remarks.rows += 1;
        }
        Ok(remarks)
    }

    fn could_be_data(&self, row: &Row<'_>, style: Style) -> bool {
        self.check_width(row).is_ok()
            && match self.layout.place {
                Place::Coordinates(pair) => {
                    pair.iter().all(|&i| self.coordinate(row, i, style).is_ok())
                }
                Place::Geometry(column) => cells::is_geometry(row.cell(column)),
            }
    }

    /// A row that is short or long has lost a cell or gained one, and there is no telling where.
    fn check_width(&self, row: &Row<'_>) -> Result<(), FormatError> {
        let (count, width) = (row.cells.len(), self.columns.len());
        if count >= self.width && row.cells.iter().skip(width).all(|cell| cell.trim().is_empty()) {
            return Ok(());
        }
        let hint = if count > width { "; quote a field that holds the separator" } else { "" };
        Err(FormatError::new(format!("the row has {count} fields, and the table {width}{hint}")))
    }

    /// The first cell of the geometry that is empty, or a word such as `n/a`.
    fn missing(&self, row: &Row<'_>) -> Option<usize> {
        match self.layout.place {
            Place::Coordinates(pair) => pair.into_iter().find(|&i| {
                let cell = row.cell(i);
                !cell.contains(char::is_numeric) || cell.starts_with('#')
            }),
            Place::Geometry(i) => {
                let cell = row.cell(i);
                let is_spelled = cell.contains('(')
                    || matches!(Notation::of(cell), Some(Notation::Binary | Notation::Json));
                (!is_spelled).then_some(i)
            }
        }
    }

    fn in_column(&self, column: usize, error: FormatError) -> FormatError {
        match self.layout.frame.names[column].trim() {
            "" => error.within(format_args!("column {}", column + 1)),
            name => error.within(format_args!("column {}", quoted(name))),
        }
    }

    /// A row whose geometry is missing from `column`.
    fn pass_over(
        &self,
        row: &Row<'_>,
        column: usize,
        builder: &mut Builder<'_>,
    ) -> Result<(), FormatError> {
        if row.form(column) == Form::Uncomputed {
            return Err(self.in_column(column, uncomputed()));
        }
        if !builder.options.skips_missing {
            let cause = match row.cell(column) {
                "" => "the value is missing".into(),
                word if self.is_geometry(column) => format!("{} has no position", quoted(word)),
                word => format!("{} is not a number", quoted(word)),
            };
            let error = FormatError::new(cause + "; --skip-missing leaves such rows out");
            return Err(self.in_column(column, error));
        }
        builder.skip(format_args!("line {}", row.line));
        if self.is_geometry(column) {
            builder.add_gap();
        }
        Ok(())
    }

    fn read_row(
        &self,
        row: &Row<'_>,
        builder: &mut Builder<'_>,
        remarks: &mut Remarks,
    ) -> Result<(), FormatError> {
        self.check_width(row)?;
        builder.layer.records.start_record();
        for (i, (&column, cell)) in self.columns.iter().zip(&row.cells).enumerate() {
            let is_padding = cell.is_empty() && self.layout.frame.names[i].is_empty();
            if self.is_geometry(i) || is_padding {
                continue;
            }
            let place = || {
                format!(
                    "line {}, column {},",
                    row.line,
                    quoted(builder.layer.records.column(column).name())
                )
            };
            match row.form(i) {
                Form::Error => remarks.errors.add(place()),
                Form::Uncomputed => remarks.uncomputed.add(place()),
                _ => {}
            }
            push_cell(&mut builder.layer.records, column, cell, row.form(i));
        }
        match self.layout.place {
            Place::Geometry(i) => {
                let parts =
                    cells::read_geometry(row.cell(i), builder).map_err(|e| self.in_column(i, e))?;
                builder.add_shape(parts, format_args!("line {}", row.line))
            }
            Place::Coordinates(pair) => {
                let [x, y] = pair.map(|i| {
                    self.coordinate(row, i, builder.style).map_err(|e| self.in_column(i, e))
                });
                builder.add_point(Point::new(x?, y?))
            }
        }
    }

    fn coordinate(&self, row: &Row<'_>, column: usize, style: Style) -> Result<f64, FormatError> {
        let cell = row.cell(column);
        if row.form(column) == Form::Json {
            return text::coordinate(cell);
        }
        let (number, unit) = split_unit(cell);
        let value = style.number(number).and_then(text::in_range)?;
        if value != 0.0 && !unit.eq_ignore_ascii_case(&self.unit) {
            let first =
                if self.unit.is_empty() { "has none" } else { &format!("is in {}", self.unit) };
            return Err(FormatError::new(format!(
                "{} is not in the unit of the first coordinate, which {first}; write all numbers alike",
                quoted(cell)
            )));
        }
        Ok(value)
    }

    fn is_geometry(&self, column: usize) -> bool {
        matches!(self.layout.place, Place::Geometry(i) if i == column)
    }
}

fn push_cell(records: &mut Records, column: u32, cell: &str, form: Form) {
    match form {
        Form::Text => records.push(column, Value::Text(cell)),
        Form::Json => records.push(column, Value::Json(cell)),
        Form::Blank => records.push_as(column, Value::Text(""), None),
        Form::Moment => {
            records.push_as(column, Value::Text(cell), Kind::of_moment(cell).or(Some(Kind::Text)))
        }
        Form::Error | Form::Uncomputed => records.push(column, Value::NULL),
    }
}
