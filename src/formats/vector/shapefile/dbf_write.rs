//! Writing the dBASE table of a shapefile, in UTF-8.

use super::dbf::{BLOCK, DECIMALS, TYPE, WIDTH};
use crate::formats::error::{FormatError, listed};
use crate::formats::io::json;
use crate::formats::vector::simple::distinct_names;
use crate::layer::{Feature, Kind, Survey, Table};

const MAX_NAME: usize = 10;
const MAX_TEXT: usize = 254;

/// Readers take a column of up to 9 digits for an `i32`, and one of up to 18 for an `i64`.
const INTEGER_WIDTHS: [usize; 2] = [9, 18];

/// The customary size of a real column. It holds the shortest spelling of any `f64`.
const REAL_WIDTH: usize = 24;
const REAL_DECIMALS: u8 = 15;

struct Field {
    name: String,
    /// The letter of its type.
    letter: u8,
    width: usize,
    decimals: u8,
}

pub struct Writer<'a> {
    table: &'a Table<'a>,
    fields: Vec<Field>,
    header_size: u16,
    row_size: u16,
}

impl<'a> Writer<'a> {
    pub fn new(
        table: &'a Table<'a>,
        survey: &Survey,
        notes: &mut Vec<String>,
    ) -> Result<Self, FormatError> {
        let (mut fields, mut cut) = (Vec::new(), Vec::new());
        let names = distinct_names(table, MAX_NAME, notes);
        for ((name, column), span) in names.into_iter().zip(&table.columns).zip(&survey.spans) {
            let (letter, width, decimals) = match column.kind() {
                Kind::Boolean => (b'L', 1, 0),
                Kind::Date => (b'D', "19980301".len(), 0),
                Kind::Real => (b'N', REAL_WIDTH, REAL_DECIMALS),
                Kind::Integer => {
                    let usual = INTEGER_WIDTHS.into_iter().find(|&width| span.width <= width);
                    (b'N', usual.unwrap_or(span.width), 0)
                }
                _ => (b'C', span.width.clamp(1, MAX_TEXT), 0),
            };
            if letter == b'C' && span.width > MAX_TEXT {
                cut.push(column.name());
            }
            fields.push(Field { name, letter, width, decimals });
        }
        if !cut.is_empty() {
            notes.push(format!("a shapefile holds {MAX_TEXT} bytes of text, so some is cut in {}; .gpkg holds it all", listed(cut)));
        }
        // A table needs a column, which then numbers the rows.
        if fields.is_empty() {
            fields.push(Field {
                name: "id".into(),
                letter: b'N',
                width: INTEGER_WIDTHS[0],
                decimals: 0,
            });
        }
        let header_size = BLOCK * (1 + fields.len()) + 1;
        let row_size = 1 + fields.iter().map(|field| field.width).sum::<usize>();
        match (header_size.try_into(), row_size.try_into()) {
            (Ok(header_size), Ok(row_size)) => Ok(Self { table, fields, header_size, row_size }),
            _ => Err(FormatError::new(
                "a shapefile holds at most 2,046 columns, and 65,535 bytes a row; write .gpkg or .fgb",
            )),
        }
    }

    pub fn header(&self, rows: usize) -> Vec<u8> {
        // The version, and a date that never changes, so that equal results are equal files.
        let mut header = vec![3, 70, 1, 1];
        header.extend((rows as u32).to_le_bytes());
        header.extend(self.header_size.to_le_bytes());
        header.extend(self.row_size.to_le_bytes());
        header.resize(BLOCK, 0);
        for field in &self.fields {
            let mut block = [0; BLOCK];
            block[..field.name.len()].copy_from_slice(field.name.as_bytes());
            block[TYPE] = field.letter;
            block[WIDTH] = field.width as u8;
            block[DECIMALS] = field.decimals;
            header.extend(block);
        }
        header.push(b'\r');
        header
    }

    /// `number` counts the rows from 1.
    pub fn row(&self, feature: &Feature<'_>, number: usize) -> Vec<u8> {
        let mut cells = self.table.row(feature);
        if cells.is_empty() {
            cells.push(Some(number.to_string().into()));
        }
        let mut row = Vec::with_capacity(self.row_size.into());
        row.push(b' ');
        for (field, cell) in self.fields.iter().zip(cells) {
            let text = match (field.letter, cell.as_deref()) {
                (b'L', Some(truth)) => if truth == "true" { "T" } else { "F" }.into(),
                (b'D', Some(date)) => date.replace('-', ""),
                (b'N', Some(long)) if long.len() > field.width => {
                    long.parse().map(json::real).unwrap_or_default()
                }
                (_, Some(text)) => text[..text.floor_char_boundary(field.width)].into(),
                (_, None) => String::new(),
            };
            let padding = std::iter::repeat_n(b' ', field.width.saturating_sub(text.len()));
            if field.letter == b'N' {
                row.extend(padding.chain(text.bytes()));
            } else {
                row.extend(text.bytes().chain(padding));
            }
        }
        row
    }
}
