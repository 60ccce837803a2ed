//! Telling from a table how it writes its numbers: their decimal mark, and their unit.

use super::cells::split_unit;
use super::rows::{Form, Row, Rows};
use crate::formats::error::FormatError;
use crate::formats::io::number::{REMEDY, ambiguous};
use crate::layer::{Decimal, is_number};

/// Nearly every table tells within so many rows, and is then not read twice.
const FIRST_ROWS: usize = 1000;

#[derive(Default)]
struct Evidence {
    /// From the first number that can be read in only one way.
    sure: Option<Decimal>,
    /// The first that can be read in both, with its line.
    doubtful: Option<(usize, String)>,
}

impl Evidence {
    fn of<'a>(
        rows: &mut impl Rows<'a>,
        columns: &[usize],
        most: usize,
    ) -> Result<Self, FormatError> {
        let (mut evidence, mut row) = (Self::default(), Row::default());
        for _ in 0..most {
            if !rows.advance(&mut row)? {
                break;
            }
            if !row.is_marked && evidence.sure.is_none() {
                evidence.add(&row, columns);
            }
        }
        Ok(evidence)
    }

    /// A cell that its file holds as a number says nothing of those that are text.
    fn add(&mut self, row: &Row<'_>, columns: &[usize]) {
        let texts = columns.iter().filter(|&&i| row.form(i) == Form::Text).map(|&i| row.cell(i));
        for word in texts.filter(|word| word.contains(['.', ','])) {
            let sure = match Decimal::BOTH.map(|style| style.respell(split_unit(word).0).is_some())
            {
                [true, false] => Decimal::Point,
                [false, true] => Decimal::Comma,
                [true, true] => {
                    self.doubtful.get_or_insert_with(|| (row.line, word.into()));
                    continue;
                }
                [false, false] => continue,
            };
            self.sure = self.sure.or(Some(sure));
        }
    }
}

/// The mark of the first number in `columns` that can be read in only one way. Where all are like
/// `1.234`, or like `1,234` between semicolons, the mark is taken for a decimal one.
pub fn decimal<'a>(
    rows: &impl Rows<'a>,
    columns: &[usize],
    notes: &mut Vec<String>,
) -> Result<Option<Decimal>, FormatError> {
    if columns.is_empty() {
        return Ok(None);
    }
    if let Ok(Evidence { sure: Some(decimal), .. }) =
        Evidence::of(&mut rows.clone(), columns, FIRST_ROWS)
    {
        return Ok(Some(decimal));
    }
    let pieces = rows.read_pieces(|piece| Evidence::of(piece, columns, usize::MAX))?;
    if let Some(decimal) = pieces.iter().find_map(|piece| piece.sure) {
        return Ok(Some(decimal));
    }
    let Some((line, word)) = pieces.into_iter().find_map(|piece| piece.doubtful) else {
        return Ok(None);
    };
    let decimal = if word.contains(',') { Decimal::Comma } else { Decimal::Point };
    if rows.delimiter() == Some(b';') {
        notes.push(format!(
            "line {line}: {}, and is read as decimal; otherwise {REMEDY}",
            ambiguous(&word)
        ));
    } else if decimal == Decimal::Comma {
        return Err(FormatError::new(format!("{}; {REMEDY}", ambiguous(&word))).on_line(line));
    }
    Ok(Some(decimal))
}

/// That of the first coordinate other than 0, which needs none. It is empty if there is none.
pub fn unit<'a>(mut rows: impl Rows<'a>, columns: &[usize]) -> String {
    let mut row = Row::default();
    for _ in 0..FIRST_ROWS {
        if rows.advance(&mut row) != Ok(true) {
            break;
        }
        let mut quantities =
            columns.iter().map(|&i| split_unit(row.cell(i))).filter(|_| !row.is_marked);
        if let Some((_, unit)) =
            quantities.find(|&(number, unit)| is_number(number) && (number, unit) != ("0", ""))
        {
            return unit.into();
        }
    }
    String::new()
}
