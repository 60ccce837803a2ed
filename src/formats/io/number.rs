//! Reading numbers that a table holds as text.

use std::str::FromStr;

use super::text;
use crate::formats::error::{FormatError, quoted};
use crate::layer::{Decimal, Value};

pub const REMEDY: &str = "give --decimal point or --decimal comma";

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

pub fn ambiguous(word: &str) -> String {
    format!("the mark in {} may part thousands or decimals", quoted(word.trim()))
}

/// How the numbers of one table are read.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    decimal: Decimal,
    is_guess: bool,
}

impl Style {
    pub fn given(decimal: Decimal) -> Self {
        Self { decimal, is_guess: false }
    }

    /// With a point, if there is nothing to go by.
    pub fn guessed(decimal: Option<Decimal>) -> Self {
        Self { decimal: decimal.unwrap_or(Decimal::Point), is_guess: true }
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

    /// The style is for text alone: a value that its file holds as a number is that number.
    pub fn value(self, value: Value<'_>) -> Result<f64, FormatError> {
        match value {
            Value::NULL => text::number(""),
            Value::Json(json) if !json.starts_with('"') => text::number(json),
            _ => self.number(&value.text()),
        }
    }
}
