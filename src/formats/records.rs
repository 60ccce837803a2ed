//! Attributes, kept as the text that the file had.

use std::borrow::Cow;
use std::collections::HashMap;

/// The value of one attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Text, as every cell of a table is: `007` stays `007`.
    Text(&'a str),
    /// Any JSON value, spelled as in the file.
    Json(&'a str),
}

impl<'a> Value<'a> {
    /// The value for a person to read: a JSON string without its quotes, the rest as it is.
    pub fn text(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) => text.into(),
            Self::Json(json) => {
                serde_json::from_str::<String>(json).map_or(json.into(), Cow::Owned)
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Field {
    name: u32,
    is_json: bool,
    /// Where the value ends in the text; it starts where the one before ends.
    end: usize,
}

/// Rows of named values, in a few flat tables however many rows there are.
#[derive(Clone, Debug, Default)]
pub struct Records {
    names: Vec<String>,
    numbers: HashMap<String, u32>,
    /// The last suffix of each name that has been repeated.
    copies: HashMap<String, usize>,
    /// Whether any field has the name of this number.
    is_used: Vec<bool>,
    text: String,
    fields: Vec<Field>,
    /// The first field of each record.
    starts: Vec<usize>,
}

impl Records {
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().zip(&self.is_used).filter(|name| *name.1).map(|name| name.0.as_str())
    }

    /// The name that a user means: as it stands, in another letter case, or by its number from 1.
    pub fn find(&self, wanted: &str) -> Option<&str> {
        let alike = || self.names.iter().find(|name| name.eq_ignore_ascii_case(wanted));
        let numbered = || self.names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let exact = self.numbers.get_key_value(wanted).map(|entry| entry.0);
        exact.or_else(alike).or_else(numbered).map(String::as_str)
    }

    pub fn start_record(&mut self) {
        self.starts.push(self.fields.len());
    }

    /// The number under which fields of this name are pushed.
    pub fn name(&mut self, name: &str) -> u32 {
        self.numbers.get(name).copied().unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.names.len() as u32);
            self.names.push(name.to_owned());
            self.is_used.push(false);
            self.names.len() as u32 - 1
        })
    }

    /// As [`Records::name`], but a name that is taken gets a suffix: `a`, `a_2`, `a_3`.
    pub fn distinct_name(&mut self, name: &str) -> u32 {
        let mut candidate = name.to_owned();
        while self.numbers.contains_key(&candidate) {
            let copies = self.copies.entry(name.into()).or_insert(1);
            *copies += 1;
            candidate = format!("{name}_{copies}");
        }
        self.name(&candidate)
    }

    pub fn push(&mut self, name: u32, value: Value<'_>) {
        let (Value::Text(text) | Value::Json(text)) = value;
        self.text.push_str(text);
        self.is_used[name as usize] = true;
        self.fields.push(Field {
            name,
            is_json: matches!(value, Value::Json(_)),
            end: self.text.len(),
        });
    }

    /// The fields of a record; none, if there is no such record.
    pub fn get(&self, record: usize) -> impl Iterator<Item = (&str, Value<'_>)> {
        let start = |record: usize| self.starts.get(record).copied().unwrap_or(self.fields.len());
        (start(record)..start(record.saturating_add(1))).map(|i| {
            let Field { name, is_json, end } = self.fields[i];
            let text =
                &self.text[i.checked_sub(1).map_or(0, |before| self.fields[before].end)..end];
            (
                self.names[name as usize].as_str(),
                if is_json { Value::Json(text) } else { Value::Text(text) },
            )
        })
    }
}
