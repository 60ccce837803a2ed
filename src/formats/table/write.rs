//! A result as CSV: its geometry as WKT, and then its attributes.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, Write};

use super::decimal::is_number;
use crate::formats::figure::Feature;
use crate::formats::{Value, wkt};

/// Text that a spreadsheet would take for a formula gets an apostrophe before it.
fn inert(text: Cow<'_, str>) -> Cow<'_, str> {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number(&text);
    if is_formula || text.starts_with(['\t', '\r']) { format!("'{text}").into() } else { text }
}

/// `columns` are the names of all properties. With `has_ids`, one more is for the features' ids.
pub fn write<'a>(
    out: &mut impl Write,
    columns: &[&str],
    has_ids: bool,
    features: impl Iterator<Item = Feature<'a>>,
) -> io::Result<()> {
    let unused = |name: &str| {
        let mut name = name.to_owned();
        while columns.iter().any(|column| column.eq_ignore_ascii_case(&name)) {
            name.insert(0, '_');
        }
        Cow::Owned(name)
    };
    let own = [unused("WKT")].into_iter().chain(has_ids.then(|| unused("id")));
    let mut cells: Vec<Cow<'_, str>> =
        own.chain(columns.iter().map(|&c| inert(c.into()))).collect();
    let (width, places): (_, HashMap<&str, usize>) =
        (cells.len(), columns.iter().copied().zip(1 + usize::from(has_ids)..).collect());
    let mut table = csv::Writer::from_writer(out);
    let mut write_row = |cells: &[Cow<'_, str>]| {
        let written = table.write_record(cells.iter().map(|cell| cell.as_bytes()));
        written.map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    };
    write_row(&std::mem::take(&mut cells))?;
    for feature in features {
        let mut cells = vec![Cow::Borrowed(""); width];
        cells[0] = wkt::Text(&feature.geometry).to_string().into();
        feature.id.inspect(|id| cells[1] = inert(Value::Json(id).text()));
        for (name, value) in feature.properties().filter(|field| field.1 != Value::Json("null")) {
            places.get(name).inspect(|&&place| cells[place] = inert(value.text()));
        }
        write_row(&cells)?;
    }
    table.flush()
}
