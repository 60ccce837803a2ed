//! One attribute, and the type of a column of them.

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Serialize};

/// The value of one attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Text, as every cell of a CSV table is: `007` stays `007`. A date is text as in ISO 8601, and
    /// bytes are hexadecimal digits; the [`Kind`] of the column tells those apart.
    Text(&'a str),
    /// Any JSON value, spelled as in the file. Numbers, truths and `null` from other formats too.
    Json(&'a str),
}

impl<'a> Value<'a> {
    pub(crate) const NULL: Self = Self::Json("null");

    /// The value for a person to read: a JSON string without its quotes, the rest as it is.
    pub fn text(self) -> Cow<'a, str> {
        match self {
            Self::Json(json) if json.trim_start().starts_with('"') => {
                serde_json::from_str::<String>(json).map_or(json.into(), Cow::Owned)
            }
            Self::Text(text) | Self::Json(text) => text.into(),
        }
    }

    /// `None` for `null`, which fits any column.
    pub(crate) fn kind(self) -> Option<Kind> {
        match self {
            Self::Text(_) => Some(Kind::Text),
            Self::Json(json) => Kind::of_json(json),
        }
    }
}

/// The type of a column: the narrowest that holds all its values. Any value may be `null`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// Text, or values of several types.
    Text,
    /// `true` and `false`.
    Boolean,
    /// Whole numbers that fit an `i64`.
    Integer,
    /// Any numbers.
    Real,
    /// As in `1998-03-01`.
    Date,
    /// As in `1998-03-01T12:30:00`, which fractions of a second and a zone may follow.
    DateTime,
    /// Lists and objects.
    Json,
    /// Bytes.
    Binary,
}

impl Kind {
    /// The narrowest that holds both.
    pub(crate) fn joined(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Integer, Self::Real) | (Self::Real, Self::Integer) => Self::Real,
            (Self::Date, Self::DateTime) | (Self::DateTime, Self::Date) => Self::DateTime,
            _ => Self::Text,
        }
    }

    /// JSON has no dates, so it is the custom to write them as strings.
    pub(crate) fn of_json(json: &str) -> Option<Self> {
        Some(match json.bytes().next()? {
            b'n' => return None,
            b't' | b'f' => Self::Boolean,
            b'[' | b'{' => Self::Json,
            b'"' => Self::of_moment(json.trim_matches('"')).unwrap_or(Self::Text),
            _ if json.parse::<i64>().is_ok() => Self::Integer,
            _ if json.contains(['.', 'e', 'E']) => Self::Real,
            // A whole number of twenty digits is a code, which would lose some as a real one.
            _ => Self::Text,
        })
    }

    /// `Date` or `DateTime`, if the text is one as in ISO 8601. A space may stand for the `T`.
    pub(crate) fn of_moment(text: &str) -> Option<Self> {
        let (date, time) = text.split_at_checked("1998-03-01".len())?;
        let field = |text: &str, start: usize| text[start..start + 2].parse::<u8>().unwrap_or(99);
        if !fits(date, "0000-00-00")
            || !(1..=12).contains(&field(date, 5))
            || !(1..=31).contains(&field(date, 8))
        {
            return None;
        }
        if time.is_empty() {
            return Some(Self::Date);
        }
        let (clock, rest) = time.strip_prefix(['T', ' '])?.split_at_checked("12:30:00".len())?;
        let zone = match rest.strip_prefix('.') {
            Some(fraction) => fraction.trim_start_matches(|c: char| c.is_ascii_digit()),
            None => rest,
        };
        let is_zone = match zone.strip_prefix(['+', '-']) {
            Some(offset) => ["00", "0000", "00:00"].iter().any(|pattern| fits(offset, pattern)),
            None => zone.is_empty() || zone == "Z",
        };
        let is_clock = fits(clock, "00:00:00") && field(clock, 0) < 24 && field(clock, 3) < 60;
        (is_clock && is_zone).then_some(Self::DateTime)
    }
}

/// In lower case: `text`, `integer`, `datetime` and so on.
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Text => "text",
            Self::Boolean => "boolean",
            Self::Integer => "integer",
            Self::Real => "real",
            Self::Date => "date",
            Self::DateTime => "datetime",
            Self::Json => "json",
            Self::Binary => "binary",
        })
    }
}

/// Whether `text` is `pattern` with any digit for each 0.
fn fits(text: &str, pattern: &str) -> bool {
    let matches = |(byte, wanted): (u8, u8)| match wanted {
        b'0' => byte.is_ascii_digit(),
        _ => byte == wanted,
    };
    text.len() == pattern.len() && text.bytes().zip(pattern.bytes()).all(matches)
}
