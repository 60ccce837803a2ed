//! The dBASE table of a shapefile: a header, and rows of text in columns of fixed width.

use std::ops::Range;

use super::languages;
use crate::formats::builder::Builder;
use crate::formats::error::{FormatError, listed};
use crate::formats::io::bytes::Bytes;
use crate::formats::io::encoding::Encoding;
use crate::formats::io::json;
use crate::layer::{Kind, Records, Value};

/// The size of the header's first part, and of the description of each column.
pub const BLOCK: usize = 32;

/// Where those have the language; and the type, the width and the number of decimals.
const LANGUAGE: usize = 29;
pub const TYPE: usize = 11;
pub const WIDTH: usize = 16;
pub const DECIMALS: usize = 17;

struct Column {
    number: u32,
    kind: Kind,
    /// FoxPro has numbers in binary.
    is_binary: bool,
    span: Range<usize>,
}

pub struct Table<'a> {
    rows: &'a [u8],
    width: usize,
    columns: Vec<Column>,
    encoding: Encoding,
}

fn name(block: &[u8]) -> &[u8] {
    block[..TYPE].split(|&byte| byte == 0).next().unwrap_or(&[])
}

/// `None` for what is kept in another file, such as a memo, or is of no known type.
fn kind(block: &[u8]) -> Option<Kind> {
    match (block[TYPE].to_ascii_uppercase(), block[WIDTH], block[DECIMALS]) {
        (b'C', ..) => Some(Kind::Text),
        (b'N', _, 0) | (b'I', 4, _) => Some(Kind::Integer),
        (b'N' | b'F', ..) | (b'B', 8, _) => Some(Kind::Real),
        (b'L', ..) => Some(Kind::Boolean),
        (b'D', ..) => Some(Kind::Date),
        _ => None,
    }
}

impl<'a> Table<'a> {
    pub fn new(
        file: &'a [u8],
        declared: Option<Encoding>,
        builder: &mut Builder<'_>,
    ) -> Result<Self, FormatError> {
        let mut bytes = Bytes(file);
        bytes.take(4)?;
        let (count, start, width) = (bytes.count()?, bytes.short()?, bytes.short()?.max(1));
        let mut bytes = Bytes(file);
        let header = bytes.take(start)?;
        let rows = bytes.take(count.saturating_mul(width))?;
        let blocks = header.chunks_exact(BLOCK).skip(1).take_while(|block| block[0] != b'\r');
        let blocks: Vec<&[u8]> = blocks.collect();
        let spans = spans(&blocks, width)?;

        let all_text = || {
            let mut pieces: Vec<&[u8]> = blocks.iter().map(|block| name(block)).collect();
            for (_, span) in
                blocks.iter().zip(&spans).filter(|(block, _)| kind(block) == Some(Kind::Text))
            {
                pieces.extend(rows.chunks(width).map(|row| row[span.clone()].trim_ascii_end()));
            }
            pieces.join(&b'\n')
        };
        let language = header.get(LANGUAGE).copied().and_then(languages::encoding_of);
        let notes = &mut builder.layer.notes;
        let encoding = match (builder.options.encoding.or(declared), language) {
            (Some(encoding), _) => encoding,
            (None, Some(encoding)) => encoding.unless_utf_8(&all_text(), notes),
            (None, None) => {
                Encoding::guess(&all_text(), notes).map_err(FormatError::without_line)?
            }
        };

        let (mut table, mut unread) =
            (Self { rows, width, columns: Vec::new(), encoding }, Vec::new());
        for (block, span) in blocks.into_iter().zip(spans) {
            let name = table.text(name(block))?;
            let Some(kind) = kind(block) else {
                unread.push(name);
                continue;
            };
            let number = builder.layer.records.declare(&name, kind);
            table.columns.push(Column {
                number,
                kind,
                is_binary: b"IB".contains(&block[TYPE]),
                span,
            });
        }
        if !unread.is_empty() {
            builder.note(format!("memos and binary columns are not read: {}", listed(unread)));
        }
        Ok(table)
    }

    pub fn len(&self) -> usize {
        self.rows.len() / self.width
    }

    pub fn is_deleted(&self, index: usize) -> bool {
        self.rows[index * self.width] == b'*'
    }

    /// A writer may cut a text in the middle of its last letter.
    fn text(&self, bytes: &[u8]) -> Result<String, FormatError> {
        let decode = |cut| self.encoding.decode(&bytes[..bytes.len().saturating_sub(cut)]);
        let text = decode(0).or_else(|error| {
            (1..4).find_map(|cut| decode(cut).ok()).ok_or_else(|| error.without_line())
        });
        Ok(text?.trim_end_matches([' ', '\0']).into())
    }

    /// Adds the cells of a row to the last record.
    pub fn read_row(&self, index: usize, records: &mut Records) -> Result<(), FormatError> {
        let row = &self.rows[index * self.width..][..self.width];
        for &Column { number, kind, is_binary, ref span } in &self.columns {
            let mut bytes = Bytes(&row[span.clone()]);
            let text = match kind {
                Kind::Integer if is_binary => i32::from_le_bytes(bytes.array()?).to_string(),
                Kind::Real if is_binary => json::real(bytes.real()?),
                _ => self.text(bytes.0)?,
            };
            let word = text.trim();
            match (kind, word) {
                (Kind::Text, _) => records.push(number, Value::Text(&text)),
                (_, "null") | (Kind::Date, "00000000" | "0") => records.push(number, Value::NULL),
                _ if word.chars().all(|c| c == '*' || c == '?') => {
                    records.push(number, Value::NULL)
                }
                (Kind::Boolean, "T" | "t" | "Y" | "y" | "1") => {
                    records.push(number, Value::Json("true"))
                }
                (Kind::Boolean, "F" | "f" | "N" | "n" | "0") => {
                    records.push(number, Value::Json("false"))
                }
                (Kind::Date, _) => match date(word) {
                    Some(date) => records.push_as(number, Value::Text(&date), Some(Kind::Date)),
                    None => records.push(number, Value::Text(word)),
                },
                _ => records.push(
                    number,
                    respelled(word, kind).as_deref().map_or(Value::Text(word), Value::Json),
                ),
            }
        }
        Ok(())
    }
}

/// Where each column lies in a row, which starts with the mark of deletion. Clipper widens a column
/// of text by 256 for each of its "decimals".
fn spans(blocks: &[&[u8]], row_width: usize) -> Result<Vec<Range<usize>>, FormatError> {
    let laid_out = |is_clipper: bool| {
        let (mut spans, mut start) = (Vec::new(), 1);
        for block in blocks {
            let high = if is_clipper && block[TYPE] == b'C' { block[DECIMALS] } else { 0 };
            let end = start + usize::from(u16::from_le_bytes([block[WIDTH], high]));
            spans.push(start..end);
            start = end;
        }
        (spans, start)
    };
    match (laid_out(true), laid_out(false)) {
        ((spans, end), _) if end == row_width => Ok(spans),
        (_, (spans, end)) if end <= row_width && spans.iter().all(|span| !span.is_empty()) => {
            Ok(spans)
        }
        _ => Err(FormatError::new("its columns do not fit its rows")),
    }
}

/// From `19980301`.
fn date(word: &str) -> Option<String> {
    let date = format!("{}-{}-{}", word.get(..4)?, word.get(4..6)?, word.get(6..)?);
    (Kind::of_moment(&date) == Some(Kind::Date)).then_some(date)
}

/// A number as JSON, which has none of `.5`, `12.`, `+3` and `012`. Some writers use a comma.
fn respelled(word: &str, kind: Kind) -> Option<String> {
    let is_whole = !word.contains(['.', ',', 'e', 'E']);
    if word.parse::<serde_json::Number>().is_ok() && !(is_whole && kind == Kind::Real) {
        return Some(word.into());
    }
    match word.parse::<i128>() {
        Ok(whole) if kind == Kind::Integer => Some(whole.to_string()),
        _ => word.replace(',', ".").parse().ok().map(json::real),
    }
}
