//! Numbers as spreadsheets write them.

use std::str::FromStr;

use super::rows::{Row, Rows};
use crate::formats::error::quoted;
use crate::formats::{FormatError, text};

/// What may part thousands in either style.
const GAPS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The mark before the fraction of a number. The other one may part thousands.
/// It parses from `point` and `comma`, and from the marks themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl FromStr for Decimal {
    type Err = FormatError;

    fn from_str(name: &str) -> Result<Self, FormatError> {
        match name.to_ascii_lowercase().as_str() {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(FormatError::new("expected point or comma")),
        }
    }
}

impl Decimal {
    fn mark(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// The number as a program would write it, if it is one in this style.
    fn respell(self, word: &str) -> Option<String> {
        let word = word.trim().replace('−', "-");
        let (whole, fraction) = word.split_once(self.mark()).unwrap_or((&word, ""));
        let groups: Vec<&str> =
            whole.split(|c| c == self.other().mark() || GAPS.contains(&c)).collect();
        let lead = groups[0].trim_start_matches(['-', '+']);
        let are_thousands = (1..=3).contains(&lead.len())
            && !lead.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3)
            && lead.chars().chain(groups[1..].concat().chars()).all(|c| c.is_ascii_digit());
        let plain = groups.concat() + if fraction.is_empty() { "" } else { "." } + fraction;
        let has_digit = plain.contains(|c: char| c.is_ascii_digit());
        ((groups.len() == 1 || are_thousands) && has_digit && plain.parse::<f64>().is_ok())
            .then_some(plain)
    }
}

/// Whether a cell is a number in either style.
pub fn is_number(word: &str) -> bool {
    [Decimal::Point, Decimal::Comma].iter().any(|style| style.respell(word).is_some())
}

/// How the numbers of one table are read.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    decimal: Decimal,
    is_guess: bool,
}

fn ambiguous(word: &str) -> String {
    format!("the mark in {} may part thousands or decimals", quoted(word.trim()))
}

const REMEDY: &str = "give --decimal point or --decimal comma";

impl Default for Style {
    fn default() -> Self {
        Self { decimal: Decimal::Point, is_guess: true }
    }
}

impl Style {
    pub fn given(decimal: Decimal) -> Self {
        Self { decimal, is_guess: false }
    }

    /// The style of the first number in `columns` that can be read in only one way. Where all are
    /// like `1.234`, or like `1,234` between semicolons, the mark is taken for a decimal one.
    pub fn guess<'a>(
        mut rows: impl Rows<'a>,
        columns: &[usize],
        notes: &mut Vec<String>,
    ) -> Result<Self, FormatError> {
        let (mut row, mut doubtful) = (Row::default(), None);
        let guess = |decimal| Ok(Self { decimal, is_guess: true });
        while rows.advance(&mut row).unwrap_or(false) {
            let cells = columns.iter().filter_map(|&i| row.cells.get(i));
            for word in cells.filter(|word| !row.is_marked && word.contains(['.', ','])) {
                match [Decimal::Point, Decimal::Comma].map(|style| style.respell(word)) {
                    [Some(_), None] => return guess(Decimal::Point),
                    [None, Some(_)] => return guess(Decimal::Comma),
                    [None, None] => {}
                    _ => _ = doubtful.get_or_insert_with(|| (row.line, word.clone())),
                }
            }
        }
        let Some((line, word)) = doubtful else { return guess(Decimal::Point) };
        let decimal = if word.contains(',') { Decimal::Comma } else { Decimal::Point };
        if rows.delimiter() == Some(b';') {
            let doubt = ambiguous(&word);
            notes.push(format!("line {line}: {doubt}, and is read as decimal; otherwise {REMEDY}"));
        } else if decimal == Decimal::Comma {
            return Err(FormatError::new(format!("{}; {REMEDY}", ambiguous(&word))).on_line(line));
        }
        guess(decimal)
    }

    /// A finite number.
    pub fn number(self, word: &str) -> Result<f64, FormatError> {
        let (mark, other) = (self.decimal.mark(), self.decimal.other());
        if self.decimal == Decimal::Point
            && let Ok(value) = text::number(word)
        {
            return Ok(value);
        }
        let is_doubtful = || self.is_guess && word.contains(other.mark()) && !word.contains(mark);
        match self.decimal.respell(word) {
            Some(_) if is_doubtful() && other.respell(word).is_some() => {
                Err(FormatError::new(format!("{}; {REMEDY}", ambiguous(word))))
            }
            Some(plain) => text::number(&plain),
            None if other.respell(word).is_some() => Err(FormatError::new(format!(
                "{} is not a number where {mark:?} marks the decimals; write all numbers alike",
                quoted(word.trim())
            ))),
            None => text::number(word),
        }
    }
}
