//! The dBASE table of a shapefile: a header, and rows of text in columns of fixed width.

use std::ops::Range;

use super::Bytes;
use crate::formats::{Encoding, FormatError, Layer, Value};

/// The size of the header's first part, and of the description of each column.
const BLOCK: usize = 32;

struct Column {
    field: u32,
    kind: u8,
    span: Range<usize>,
}

pub struct Table<'a> {
    rows: &'a [u8],
    width: usize,
    columns: Vec<Column>,
    encoding: Encoding,
}

impl<'a> Table<'a> {
    pub fn new(
        file: &'a [u8],
        declared: Option<Encoding>,
        layer: &mut Layer,
    ) -> Result<Self, FormatError> {
        let mut bytes = Bytes(file);
        let count = bytes.take(4).and_then(|_| bytes.count())?;
        let mut short = || bytes.array().map(|pair| usize::from(u16::from_le_bytes(pair)));
        let (start, width, mut bytes) = (short()?, short()?.max(1), Bytes(file));
        let header = bytes.take(start)?;
        let rows = bytes.take(count.saturating_mul(width))?;
        let blocks = header.chunks_exact(BLOCK).skip(1).take_while(|block| block[0] != b'\r');
        let name = |block: &'a [u8]| block[..11].split(|&byte| byte == 0).next().unwrap_or(&[]);
        let encoding = match layer.options.encoding.or(declared) {
            Some(encoding) => encoding,
            None => {
                let all: Vec<_> = blocks.clone().map(name).chain(rows.chunks(width)).collect();
                Encoding::guess(&all.join(&b'\n'), &mut layer.notes)
                    .map_err(FormatError::without_line)?
            }
        };

        let mut table = Self { rows, width, columns: Vec::new(), encoding };
        for block in blocks {
            // A row starts with the mark of deletion.
            let start = table.columns.last().map_or(1, |column| column.span.end);
            let span = start..start + usize::from(block[16]);
            if span.end > width || span.is_empty() {
                return Err(FormatError::new("its columns do not fit its rows"));
            }
            let field = layer.records.distinct_name(&table.text(name(block))?);
            table.columns.push(Column { field, kind: block[11], span });
        }
        Ok(table)
    }

    pub fn len(&self) -> usize {
        self.rows.len() / self.width
    }

    /// A writer may cut a text in the middle of its last letter.
    fn text(&self, bytes: &[u8]) -> Result<String, FormatError> {
        let decode = |cut| self.encoding.decode(&bytes[..bytes.len().saturating_sub(cut)]);
        let text = (1..4).fold(decode(0), |text, cut| {
            text.or_else(|error| decode(cut).map_err(|_| error.without_line()))
        });
        Ok(text?.trim_end_matches([' ', '\0']).into())
    }

    /// Starts a record with the cells of a row, unless that is marked as deleted.
    pub fn read_row(&self, index: usize, layer: &mut Layer) -> Result<bool, FormatError> {
        let row = &self.rows[index * self.width..][..self.width];
        if row[0] == b'*' {
            return Ok(false);
        }
        layer.records.start_record();
        for Column { field, kind, span } in &self.columns {
            let text = self.text(&row[span.clone()])?;
            let value = match (kind, text.trim()) {
                (b'C', _) => Value::Text(&text),
                (_, word) if word.chars().all(|c| c == '*' || c == '?') => Value::Json("null"),
                (b'L', "T" | "t" | "Y" | "y") => Value::Json("true"),
                (b'L', "F" | "f" | "N" | "n") => Value::Json("false"),
                (b'N' | b'F', word) if word.parse::<serde_json::Number>().is_ok() => {
                    Value::Json(word)
                }
                (_, word) => Value::Text(word),
            };
            layer.records.push(*field, value);
        }
        Ok(true)
    }
}
