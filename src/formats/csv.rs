//! Tables with a column for each coordinate.

use csv::{ReaderBuilder, StringRecord};

use super::error::quoted;
use super::{FormatError, Layer, Value, text};
use crate::geometry::Point;

const DELIMITERS: [u8; 4] = *b",;\t ";

/// Header names for x and for y, in lower case. The first pair that a header has is taken.
const AXES: [[&[&str]; 2]; 3] = [
    [&["x"], &["y"]],
    [&["longitude", "lon", "lng", "long"], &["latitude", "lat"]],
    [&["easting"], &["northing"]],
];

/// Reads rows one by one, skipping empty ones.
pub struct Rows<'a> {
    text: &'a str,
    reader: csv::Reader<&'a [u8]>,
    delimiter: u8,
    row: StringRecord,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true);
        Self {
            text,
            reader: builder.from_reader(text.as_bytes()),
            delimiter,
            row: StringRecord::new(),
        }
    }

    pub fn advance(&mut self) -> Result<bool, FormatError> {
        while self.reader.read_record(&mut self.row).map_err(FormatError::new)? {
            if self.row.iter().any(|cell| !cell.trim().is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The text of the current row. The reader's position is before any empty lines.
    fn raw(&self) -> &'a str {
        let start = self.row.position().map_or(0, |position| position.byte() as usize);
        self.text[start..self.reader.position().byte() as usize].trim_start_matches(['\r', '\n'])
    }

    /// The current row, unless its quotes are wrong.
    pub fn checked(&self) -> Result<&StringRecord, FormatError> {
        check_quotes(self.raw(), self.delimiter).map(|()| &self.row)
    }

    pub fn locate(&self, error: FormatError) -> FormatError {
        error.on_line(text::line_of(self.text, self.raw()))
    }
}

pub fn read(text: &str, chosen: [Option<&str>; 2], layer: &mut Layer) -> Result<(), FormatError> {
    let mut attempts = Vec::new();
    for delimiter in DELIMITERS {
        let mut rows = Rows::new(text, delimiter);
        rows.advance()?;
        if chosen == [None; 2]
            && rows.row.len() == 2
            && rows.row.iter().all(|c| c.trim().parse::<f64>().is_ok())
        {
            return read_rows(
                Rows::new(text, delimiter),
                &StringRecord::from(vec!["x", "y"]),
                [0, 1],
                layer,
            );
        }
        let header = rows.row.clone();
        match find_columns(&header, chosen) {
            Ok(columns) => return read_rows(rows, &header, columns, layer),
            Err(error) => attempts
                .push((if delimiter == b' ' { 0 } else { header.len() }, rows.locate(error))),
        }
    }
    // The delimiter that gave the most columns is the likeliest.
    attempts.sort_by_key(|attempt| std::cmp::Reverse(attempt.0));
    Err(attempts.swap_remove(0).1)
}

fn find_columns(
    header: &StringRecord,
    chosen: [Option<&str>; 2],
) -> Result<[usize; 2], FormatError> {
    let refuse = |cause: String| {
        let names: Vec<_> = header.iter().take(12).map(quoted).collect();
        FormatError::new(format!("{cause}; the header has {}", names.join(", ")))
    };
    let matching = |names: &[&str]| -> Vec<usize> {
        let matches =
            |cell: &str| names.iter().any(|name| name.trim().eq_ignore_ascii_case(cell.trim()));
        (0..header.len()).filter(|&i| matches(&header[i])).collect()
    };
    let mut picked = [None; 2];
    for (axis, name) in chosen.into_iter().enumerate() {
        if let Some(name) = name {
            let column =
                header.iter().position(|cell| cell == name).or(matching(&[name]).first().copied());
            picked[axis] =
                Some(column.ok_or_else(|| refuse(format!("there is no column {}", quoted(name))))?);
        }
    }
    for names in AXES {
        match [0, 1].map(|axis| picked[axis].map_or_else(|| matching(names[axis]), |i| vec![i])) {
            [x, y] if x.is_empty() || y.is_empty() => {}
            [x, y] if x.len() == 1 && y.len() == 1 && x != y => return Ok([x[0], y[0]]),
            _ => {
                return Err(refuse(
                    "the coordinate columns are ambiguous: name two with --x and --y".into(),
                ));
            }
        }
    }
    Err(refuse("no x and y or longitude and latitude columns: name them with --x and --y".into()))
}

fn read_rows(
    mut rows: Rows<'_>,
    header: &StringRecord,
    columns: [usize; 2],
    layer: &mut Layer,
) -> Result<(), FormatError> {
    let names: Vec<u32> =
        header.iter().map(|name| layer.records.distinct_name(name.trim())).collect();
    while rows.advance()? {
        let point = point_of(&rows, header, columns).map_err(|error| rows.locate(error))?;
        layer.records.start_record();
        for (&name, cell) in names.iter().zip(&rows.row) {
            layer.records.push(name, Value::Text(cell));
        }
        layer.push_point(point).map_err(|error| rows.locate(error))?;
    }
    Ok(())
}

/// The csv crate never refuses: it lets a stray quote swallow the rows after it.
fn check_quotes(raw: &str, delimiter: u8) -> Result<(), FormatError> {
    let (mut bytes, mut starts_field) = (raw.bytes().peekable(), true);
    while let Some(byte) = bytes.next() {
        if byte == b'"' && starts_field {
            loop {
                bytes
                    .find(|&byte| byte == b'"')
                    .ok_or_else(|| FormatError::new("a quote is never closed"))?;
                if bytes.next_if_eq(&b'"').is_none() {
                    break;
                }
            }
            if bytes.peek().is_some_and(|&next| next != delimiter && !next.is_ascii_whitespace()) {
                return Err(FormatError::new(
                    "text follows a closing quote; write a quote within a field as \"\"",
                ));
            }
        }
        starts_field = byte == delimiter;
    }
    Ok(())
}

fn point_of(
    rows: &Rows<'_>,
    header: &StringRecord,
    columns: [usize; 2],
) -> Result<Point, FormatError> {
    let row = rows.checked()?;
    if row.len() < header.len() || row.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
        let cause = format!("the row has {} fields, and the header {}", row.len(), header.len());
        return Err(FormatError::new(cause));
    }
    let [x, y] = columns.map(|i| {
        text::coordinate(&row[i])
            .map_err(|e| e.within(format_args!("column {}", quoted(&header[i]))))
    });
    Ok(Point::new(x?, y?))
}
