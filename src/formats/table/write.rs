//! A result as CSV: its geometry as WKT, and then its attributes.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::formats::vector::wkt;
use crate::layer::{Features, Table, is_number};

/// Text that a spreadsheet would take for a formula gets an apostrophe before it.
fn inert(text: Cow<'_, str>) -> Cow<'_, str> {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number(&text);
    if is_formula || text.starts_with(['\t', '\r']) { format!("'{text}").into() } else { text }
}

pub fn write(out: &mut impl Write, features: &Features<'_>) -> io::Result<()> {
    let (table, mut writer) = (Table::of(features), csv::Writer::from_writer(out));
    let mut write_row = |first: String, rest: Vec<Cow<'_, str>>| {
        let cells: Vec<Cow<'_, str>> =
            [first.into()].into_iter().chain(rest.into_iter().map(inert)).collect();
        let written = writer.write_record(cells.iter().map(|cell| cell.as_bytes()));
        written.map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    };
    write_row(
        table.unused_name("WKT"),
        table.columns.iter().map(|column| column.name().into()).collect(),
    )?;
    for feature in features.iter() {
        let cells = table.row(&feature).into_iter().map(Option::unwrap_or_default);
        write_row(wkt::Text(&feature.geometry).to_string(), cells.collect())?;
    }
    writer.flush()
}
