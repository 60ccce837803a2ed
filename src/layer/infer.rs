//! Types for columns of text, where the user asks for them.
//!
//! A column gets a type only if every value has it, and nothing would be lost: `007`, `+49` and a
//! code of twenty digits stay text, and so does a column in which `1,234` could mean two things.

use std::borrow::Cow;

use super::decimal::Decimal;
use super::records::Records;
use super::value::Kind;

/// What R, pandas, spreadsheets and databases write for a missing value.
const MISSING: [&str; 8] = ["", "na", "n/a", "#n/a", "nan", "null", "none", "\\n"];

fn is_missing(word: &str) -> bool {
    MISSING.iter().any(|sign| sign.eq_ignore_ascii_case(word))
}

/// A number as JSON, if no digit or sign of the text is lost in that.
fn number(word: &str, decimal: Decimal) -> Option<Cow<'_, str>> {
    let is_plain = decimal == Decimal::Point && word.parse::<f64>().is_ok();
    let plain: Cow<'_, str> = if is_plain { word.into() } else { decimal.respell(word)?.into() };
    // JSON has neither leading zeros nor a plus. It also lacks `.5`, in which nothing is at stake.
    let plain = match plain.split_once('.') {
        Some((sign @ ("" | "-"), fraction)) => format!("{sign}0.{fraction}").into(),
        _ => plain,
    };
    plain.parse::<serde_json::Number>().is_ok().then_some(plain)
}

/// What the values of a column have been so far, if they are read with one decimal mark.
#[derive(Clone, Copy, Debug, Default)]
struct Reading(Option<Kind>);

impl Reading {
    fn add(&mut self, word: &str, decimal: Decimal) {
        if self.0 == Some(Kind::Text) || is_missing(word) {
            return;
        }
        let kind = if word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false") {
            Some(Kind::Boolean)
        } else {
            Kind::of_moment(word).or_else(|| Kind::of_json(&number(word, decimal)?))
        };
        *self = self.joined(Self(Some(kind.unwrap_or(Kind::Text))));
    }

    fn joined(self, other: Self) -> Self {
        Self(self.0.into_iter().chain(other.0).reduce(Kind::joined))
    }

    fn kind(self) -> Option<Kind> {
        self.0.filter(|&kind| kind != Kind::Text)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Summary {
    by_point: Reading,
    by_comma: Reading,
    has_comma: bool,
    /// `555 123 456` is more often a telephone than a quantity.
    has_gap: bool,
}

impl Summary {
    fn add(&mut self, text: &str) {
        let word = text.trim();
        self.by_point.add(word, Decimal::Point);
        self.by_comma.add(word, Decimal::Comma);
        self.has_comma |= word.contains(',');
        self.has_gap |= word.contains(' ') && Kind::of_moment(word).is_none();
    }

    fn joined(self, other: Self) -> Self {
        Self {
            by_point: self.by_point.joined(other.by_point),
            by_comma: self.by_comma.joined(other.by_comma),
            has_comma: self.has_comma || other.has_comma,
            has_gap: self.has_gap || other.has_gap,
        }
    }

    /// The type and the mark. `settled` is the mark of the table's coordinates.
    fn verdict(self, settled: Option<Decimal>) -> Option<(Kind, Decimal)> {
        match (self.by_point.kind(), self.by_comma.kind(), settled) {
            _ if self.has_gap => None,
            (Some(_), Some(kind), Some(Decimal::Comma)) | (None, Some(kind), _) => {
                Some((kind, Decimal::Comma))
            }
            (Some(_), Some(_), None) if self.has_comma => None,
            (kind, _, _) => Some((kind?, Decimal::Point)),
        }
    }
}

pub fn infer_kinds(records: &mut Records, settled: Option<Decimal>) {
    let summaries = records.summarise_text(Summary::add, Summary::joined);
    let verdicts: Vec<_> = summaries.into_iter().map(|summary| summary?.verdict(settled)).collect();
    let kinds: Vec<_> = verdicts.iter().map(|verdict| verdict.map(|(kind, _)| kind)).collect();
    records.retype(&kinds, |column, text| {
        let ((kind, decimal), word) = (verdicts[column as usize]?, text.trim());
        match kind {
            _ if is_missing(word) => Some("null".into()),
            Kind::Boolean => Some(word.to_ascii_lowercase().into()),
            Kind::Integer | Kind::Real => number(word, decimal),
            _ => None,
        }
    });
}
