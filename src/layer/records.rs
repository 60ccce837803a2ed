//! The table of attributes.
//!
//! A value is kept as the text that spells it, so that it is written as it was read, and its column
//! has the type. The values lie row by row: features of GeoJSON may each have other properties, and
//! a list for each column would then grow with the square of their number.

use std::borrow::Cow;
use std::collections::HashMap;

use rayon::prelude::*;

use super::value::{Kind, Value};

/// The name and the type of an attribute.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    name: String,
    /// `None` until the file declares it or there is a value.
    kind: Option<Kind>,
    /// Whether the file gives the type, so that text in the column is meant as text.
    is_declared: bool,
    /// A column of WKT has a number like any other, but is no attribute.
    is_used: bool,
}

impl Column {
    pub(crate) fn new(name: impl Into<String>, kind: Kind) -> Self {
        Self { name: name.into(), kind: Some(kind), is_declared: true, is_used: true }
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type.
    pub fn kind(&self) -> Kind {
        self.kind.unwrap_or(Kind::Text)
    }

    fn admit(&mut self, kind: Option<Kind>) {
        if let Some(kind) = kind {
            self.kind = Some(self.kind.map_or(kind, |own| own.joined(kind)));
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Field {
    column: u32,
    is_json: bool,
    /// Where the value ends in the text; it starts where the one before ends.
    end: usize,
}

/// Records in a row. Each thread that reads fills a block of its own, which is never copied.
#[derive(Clone, Debug, Default)]
struct Block {
    /// The number of the first record.
    first: usize,
    text: String,
    fields: Vec<Field>,
    /// The first field of each record.
    starts: Vec<usize>,
}

impl Block {
    fn push(&mut self, column: u32, value: Value<'_>) {
        let (Value::Text(text) | Value::Json(text)) = value;
        self.text.push_str(text);
        let is_json = matches!(value, Value::Json(_));
        self.fields.push(Field { column, is_json, end: self.text.len() });
    }

    fn field(&self, index: usize) -> (u32, Value<'_>) {
        let Field { column, is_json, end } = self.fields[index];
        let start = index.checked_sub(1).map_or(0, |before| self.fields[before].end);
        let text = &self.text[start..end];
        (column, if is_json { Value::Json(text) } else { Value::Text(text) })
    }

    fn record(&self, record: usize) -> impl Iterator<Item = (u32, Value<'_>)> {
        let start = |place: usize| self.starts.get(place).copied().unwrap_or(self.fields.len());
        let place = record - self.first;
        (start(place)..start(place.saturating_add(1))).map(|index| self.field(index))
    }
}

/// Rows of named values. Columns go by their numbers.
#[derive(Clone, Debug, Default)]
pub struct Records {
    columns: Vec<Column>,
    numbers: HashMap<String, u32>,
    /// The last suffix of each name that has been repeated.
    copies: HashMap<String, usize>,
    full: Vec<Block>,
    open: Block,
}

impl Records {
    pub fn len(&self) -> usize {
        self.open.first + self.open.starts.len()
    }

    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| column.is_used)
    }

    /// One more than the highest number of a column.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn column(&self, number: u32) -> &Column {
        &self.columns[number as usize]
    }

    /// The column that a user means: by its name, in any letter case, or by its number from 1.
    pub fn find(&self, wanted: &str) -> Option<u32> {
        let alike = || self.columns.iter().position(|c| c.name.eq_ignore_ascii_case(wanted));
        let numbered =
            || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&i| i < self.width());
        let inexact = || alike().or_else(numbered).map(|number| number as u32);
        self.numbers.get(wanted).copied().or_else(inexact)
    }

    /// The number of the column of this name, which is added if it is new.
    pub fn name(&mut self, name: &str) -> u32 {
        if let Some(&number) = self.numbers.get(name) {
            return number;
        }
        let number = self.columns.len() as u32;
        self.numbers.insert(name.to_owned(), number);
        self.columns.push(Column {
            name: name.into(),
            kind: None,
            is_declared: false,
            is_used: false,
        });
        number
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

    /// Adds a column whose type the file states. It has that type even if it is all `null`.
    pub fn declare(&mut self, name: &str, kind: Kind) -> u32 {
        let number = self.distinct_name(name);
        let column = &mut self.columns[number as usize];
        *column = Column::new(std::mem::take(&mut column.name), kind);
        number
    }

    /// Says that text in a column is meant as text.
    pub fn trust(&mut self, column: u32) {
        self.columns[column as usize].is_declared = true;
    }

    pub fn start_record(&mut self) {
        self.open.starts.push(self.open.fields.len());
    }

    /// Adds a value to the record that was started last.
    pub fn push(&mut self, column: u32, value: Value<'_>) {
        self.push_as(column, value, value.kind());
    }

    /// As [`Records::push`], for text that is known to be a date or the like. Empty text of no
    /// kind is a blank cell: it stays text in a column of text, and is `null` in any other.
    pub fn push_as(&mut self, column: u32, value: Value<'_>, kind: Option<Kind>) {
        let described = &mut self.columns[column as usize];
        described.is_used = true;
        described.admit(kind);
        self.open.push(column, value);
    }

    /// The values of a record by the numbers of their columns; none, if there is no such record.
    pub fn fields(&self, record: usize) -> impl Iterator<Item = (u32, Value<'_>)> {
        let block = if record >= self.open.first {
            &self.open
        } else {
            &self.full[self.full.partition_point(|block| block.first <= record) - 1]
        };
        block.record(record).map(|(column, value)| match value {
            Value::Text("") if self.column(column).kind() != Kind::Text => (column, Value::NULL),
            _ => (column, value),
        })
    }

    /// The same, by their names.
    pub fn get(&self, record: usize) -> impl Iterator<Item = (&str, Value<'_>)> {
        self.fields(record).map(|(column, value)| (self.column(column).name(), value))
    }

    /// A record's value in a column, or else in one whose name differs only in letter case.
    pub fn value(&self, record: usize, column: u32) -> Option<Value<'_>> {
        if let Some((_, value)) = self.fields(record).find(|field| field.0 == column) {
            return Some(value);
        }
        let name = self.column(column).name();
        self.get(record).find(|field| field.0.eq_ignore_ascii_case(name)).map(|field| field.1)
    }

    /// The same columns, with no records.
    pub fn fork(&self) -> Self {
        Self { columns: self.columns.clone(), numbers: self.numbers.clone(), ..Self::default() }
    }

    /// Takes over the records of a [fork](Records::fork).
    pub fn append(&mut self, fork: Self) {
        for (own, theirs) in self.columns.iter_mut().zip(&fork.columns) {
            own.is_used |= theirs.is_used;
            own.admit(theirs.kind);
        }
        for block in fork.full.into_iter().chain([fork.open]) {
            let block = Block { first: self.len(), ..block };
            self.full.push(std::mem::replace(&mut self.open, block));
        }
    }

    /// Folds, for each column whose type the file leaves open, all its text into a summary.
    pub fn summarise_text<S: Clone + Default + Send>(
        &self,
        add: impl Fn(&mut S, &str) + Sync,
        join: impl Fn(S, S) -> S + Sync,
    ) -> Vec<Option<S>> {
        let of_block = |block: &Block| {
            let mut summaries = vec![S::default(); self.width()];
            for index in 0..block.fields.len() {
                if let (column, Value::Text(text)) = block.field(index) {
                    add(&mut summaries[column as usize], text);
                }
            }
            summaries
        };
        let of_both = |a: Vec<S>, b| a.into_iter().zip(b).map(|(a, b)| join(a, b)).collect();
        let blocks = self.full.par_iter().chain([&self.open]);
        let summaries = blocks.map(of_block).reduce_with(of_both).unwrap_or_default();
        let is_open = |column: &Column| !column.is_declared && column.kind == Some(Kind::Text);
        let columns = self.columns.iter().zip(summaries);
        columns.map(|(column, summary)| is_open(column).then_some(summary)).collect()
    }

    /// Gives columns of text the `kinds` that are not `None`. `respell` makes JSON of such a
    /// column's text, unless it is to stay as it is.
    pub fn retype(
        &mut self,
        kinds: &[Option<Kind>],
        respell: impl Fn(u32, &str) -> Option<Cow<'_, str>> + Sync,
    ) {
        for (column, kind) in self.columns.iter_mut().zip(kinds) {
            column.kind = kind.or(column.kind);
        }
        self.full.par_iter_mut().chain([&mut self.open]).for_each(|block| {
            let starts = std::mem::take(&mut block.starts);
            let mut typed = Block { first: block.first, starts, ..Block::default() };
            for index in 0..block.fields.len() {
                let (column, value) = block.field(index);
                let json = match value {
                    Value::Text(text) if kinds[column as usize].is_some() => respell(column, text),
                    _ => None,
                };
                typed.push(column, json.as_deref().map_or(value, Value::Json));
            }
            *block = typed;
        });
    }
}
