//! What a file of JSON holds: GeoJSON, TopoJSON, pairs of numbers or records, in one value or in a
//! sequence. Its name is no sure sign of any.

use std::borrow::Cow;
use std::iter;

use super::builder::Builder;
use super::error::FormatError;
use super::io::json::{Node, Object};
use super::table;
use super::vector::{geojson, topojson};

pub fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    // RFC 8142 puts this character before each value. JSON cannot have it anywhere else.
    let text: Cow<'_, str> =
        if text.contains('\x1e') { text.replace('\x1e', " ").into() } else { text.into() };
    let text = without_nans(text, builder);
    if let Some(object) = Node::root_object(&text) {
        return read_object(&text, &object, builder);
    }
    let mut values = Node::sequence(&text).peekable();
    let first = values.next().ok_or_else(|| FormatError::new("the file is empty"))??;
    if values.peek().is_some() {
        return read_many(&text, first, iter::once(Ok(first)).chain(values), builder);
    }
    let items = first.items("an object or a list")?;
    match items.first() {
        Some(&item)
            if item.is_object()
                || is_row_with_words(item)
                || builder.options.columns != [None, None] =>
        {
            read_many(&text, item, items.into_iter().map(Ok), builder)
        }
        _ => geojson::read_pairs(first, builder),
    }
}

/// Python writes a missing number as `NaN`, which JSON does not have.
fn without_nans<'a>(text: Cow<'a, str>, builder: &mut Builder<'_>) -> Cow<'a, str> {
    if !text.contains("NaN") {
        return text;
    }
    let (mut mended, mut is_in_string) = (String::with_capacity(text.len()), false);
    for piece in text.split_inclusive('"') {
        let backslashes = piece.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
        if is_in_string {
            mended += piece;
            is_in_string = backslashes % 2 == 1;
        } else {
            mended += &piece.replace("NaN", "null");
            is_in_string = true;
        }
    }
    if mended.len() > text.len() {
        builder.note("NaN is not JSON, and is read as null");
    }
    mended.into()
}

/// Whether an item is a header or has a name, and so is the row of a table rather than a position.
fn is_row_with_words(item: Node<'_>) -> bool {
    let cells = item.items("a row").unwrap_or_default();
    let is_number = |cell: &&Node<'_>| cell.json.trim_matches('"').parse::<f64>().is_ok();
    let has_word = cells.iter().any(|cell| cell.json.starts_with('"') && !is_number(&cell));
    has_word && matches!(cells.iter().filter(is_number).count(), 0 | 2)
}

/// The `first` of them tells what all are.
fn read_many<'a>(
    text: &'a str,
    first: Node<'a>,
    values: impl Iterator<Item = Result<Node<'a>, FormatError>>,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    if first.is_object() && geojson::is_feature(&first.object()?) {
        builder.options.refuse_columns()?;
        return geojson::read_features(values, builder);
    }
    table::read_sheet(&table::sheet_of_records(text, values)?, builder)
}

fn read_object(
    text: &str,
    object: &Object<'_>,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    let has = |name| object.get(name).is_some();
    if has("features") && (has("geometryType") || has("spatialReference")) {
        return Err(FormatError::new("ESRI's JSON is not read; ask the service for f=geojson"));
    }
    if object.kind().as_deref() == Some("topology") {
        builder.options.refuse_columns()?;
        return topojson::read(object, builder);
    }
    if geojson::is_feature(object) || ["features", "geometry", "coordinates"].into_iter().any(has) {
        builder.options.refuse_columns()?;
        return geojson::read_object(object, builder);
    }
    table::read_sheet(&table::sheet_of_object(text, object)?, builder)
}
