//! Reading a GeoPackage.

use std::path::Path;

use rusqlite::limits::Limit;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, OpenFlags, OptionalExtension};

use super::{SIGNATURE, TYPES, WHOLE_SECONDS, failure, identifier};
use crate::formats::builder::Builder;
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::bytes::Bytes;
use crate::formats::io::package::{Home, Package};
use crate::formats::io::{json, text};
use crate::formats::vector::simple::push_text;
use crate::formats::vector::wkb;
use crate::layer::{Crs, Kind, Parts, Records, Value};

/// A layer may be a view, which need never end. A table takes about one step of SQLite's machine
/// for each value, so this leaves room for joins.
const STEPS_PER_BYTE: u64 = 100;
const STEPS_PER_CHECK: i32 = 10_000;

/// SQLite allocates less than 2 GiB at a time, so a larger file is read from the disk.
const MOST_IN_MEMORY: usize = 1 << 30;

/// Where the header says whether changes go to a log beside the file.
const JOURNAL_MODE: std::ops::Range<usize> = 18..20;

fn open_on_disk(path: &Path) -> Result<Connection, FormatError> {
    Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(failure)
}

fn open(package: &Package<'_>) -> Result<Connection, FormatError> {
    let mut size = package.bytes.len() as u64;
    if !package.bytes.starts_with(SIGNATURE) || package.bytes.len() < JOURNAL_MODE.end {
        return Err(FormatError::new("this is not a GeoPackage"));
    }
    // While QGIS has a file open, its latest changes are only in the log.
    let log_size = |path: &Path| {
        let mut log = path.as_os_str().to_owned();
        log.push("-wal");
        std::fs::metadata(log).map_or(0, |log| log.len())
    };
    let mut database = match &package.home {
        Home::Disk(path) if log_size(path) > 0 || package.bytes.len() > MOST_IN_MEMORY => {
            size += log_size(path);
            open_on_disk(path)?
        }
        _ => {
            // A database in memory can have no log.
            let (before, after) =
                (&package.bytes[..JOURNAL_MODE.start], &package.bytes[JOURNAL_MODE.end..]);
            let bytes = std::io::Read::chain(std::io::Read::chain(before, &[1, 1][..]), after);
            let mut database = Connection::open_in_memory().map_err(failure)?;
            database
                .deserialize_read_exact(MAIN_DB, bytes, package.bytes.len(), true)
                .map_err(failure)?;
            database
        }
    };
    let mut checks_left = size * STEPS_PER_BYTE / STEPS_PER_CHECK as u64;
    let is_spent = move || {
        checks_left = checks_left.saturating_sub(1);
        checks_left == 0
    };
    database.progress_handler(STEPS_PER_CHECK, Some(is_spent)).map_err(failure)?;
    database
        .set_limit(Limit::SQLITE_LIMIT_LENGTH, size.try_into().unwrap_or(i32::MAX))
        .map_err(failure)?;
    database.pragma_update(None, "trusted_schema", false).map_err(failure)?;
    Ok(database)
}

fn strings(database: &Connection, query: &str) -> Result<Vec<String>, FormatError> {
    let mut statement = database.prepare(query).map_err(failure)?;
    statement.query_map([], |row| row.get(0)).and_then(Iterator::collect).map_err(failure)
}

/// Of all that the GeoPackage at `path` holds, rasters and plain tables too. None, if it is no such file.
pub fn layer_names(path: &Path) -> Vec<String> {
    let database = open_on_disk(path).ok().filter(|_| path.is_file());
    let names = database
        .and_then(|database| strings(&database, "SELECT table_name FROM gpkg_contents").ok());
    names.unwrap_or_default()
}

pub fn read(package: &Package<'_>, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let database = open(package)?;
    let tables = strings(&database, "SELECT lower(name) FROM sqlite_master")?;
    let has_table = |name: &str| tables.iter().any(|table| table == name);
    if !has_table("gpkg_contents") {
        return Err(FormatError::new(
            "this SQLite database is not a GeoPackage; convert it to one",
        ));
    }
    let names = if has_table("gpkg_geometry_columns") {
        strings(&database, "SELECT table_name FROM gpkg_geometry_columns ORDER BY rowid")?
    } else {
        Vec::new()
    };
    let name = &names[builder.options.pick_layer(&names, &mut builder.layer.notes)?];
    let json_columns =
        if has_table("gpkg_data_columns") { json_columns(&database, name) } else { Ok(Vec::new()) };
    read_layer(&database, name, &json_columns.map_err(failure)?, builder)
        .map_err(|error| error.within(format_args!("layer {}", quoted(name))))
}

fn json_columns(database: &Connection, table: &str) -> rusqlite::Result<Vec<String>> {
    let query = "SELECT column_name FROM gpkg_data_columns WHERE table_name = ? AND mime_type = 'application/json'";
    database.prepare(query)?.query_map([table], |row| row.get(0))?.collect()
}

/// `None` for the systems -1 and 0, which stand for none.
fn system(database: &Connection, id: i64) -> rusqlite::Result<Option<Crs>> {
    let query = "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ? AND srs_id > 0";
    let of_row = |row: &rusqlite::Row<'_>| {
        let authority: String = row.get("organization")?;
        // A system that the first version of WKT cannot describe is in a column for the second.
        let mut texts = ["definition", "definition_12_063"]
            .into_iter()
            .filter_map(|name| row.get::<_, String>(name).ok());
        let definition = texts.find(|text| text.contains('[') && !text.contains("\"Undefined"));
        Ok(match row.get::<_, u32>("organization_coordsys_id") {
            Ok(number) if !["NONE", "GDAL"].contains(&authority.to_uppercase().as_str()) => {
                Some(Crs::of_code(&authority, number).with_wkt(definition.as_deref()))
            }
            _ => definition.as_deref().map(Crs::of_wkt),
        })
    };
    Ok(database.query_row(query, [id], of_row).optional()?.flatten())
}

struct Field {
    name: String,
    /// `None` for a column of a view that is computed.
    kind: Option<Kind>,
    is_key: bool,
}

fn fields(database: &Connection, table: &str) -> rusqlite::Result<Vec<Field>> {
    let of_row = |row: &rusqlite::Row<'_>| {
        let declared: String = row.get(1)?;
        let declared = declared.split('(').next().unwrap_or_default().trim();
        let kind =
            TYPES.iter().find(|entry| entry.0.eq_ignore_ascii_case(declared)).map(|entry| entry.1);
        Ok(Field { name: row.get(0)?, kind, is_key: row.get(2)? })
    };
    database
        .prepare("SELECT name, type, pk FROM pragma_table_info(?)")?
        .query_map([table], of_row)?
        .collect()
}

/// Whether a column is only the key that every table must have, and just numbers the rows.
fn is_numbering(database: &Connection, table: &str, field: &Field) -> rusqlite::Result<bool> {
    if !field.is_key || !field.name.trim_start_matches('_').eq_ignore_ascii_case("fid") {
        return Ok(false);
    }
    let (key, table) = (identifier(&field.name), identifier(table));
    let query =
        format!("SELECT count(*) = 0 OR (min({key}) = 1 AND max({key}) = count(*)) FROM {table}");
    database.query_row(&query, [], |row| row.get(0))
}

fn read_layer(
    database: &Connection,
    table: &str,
    json_columns: &[String],
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    let query = "SELECT column_name, srs_id FROM gpkg_geometry_columns WHERE table_name = ?";
    let (geometry, system_id): (String, i64) =
        database.query_row(query, [table], |row| row.try_into()).map_err(failure)?;
    if let Some(crs) = system(database, system_id).map_err(failure)? {
        builder.state_system(crs);
    }

    let (mut selected, mut columns) = (vec![identifier(&geometry)], Vec::new());
    for field in fields(database, table).map_err(failure)? {
        if field.name.eq_ignore_ascii_case(&geometry)
            || is_numbering(database, table, &field).map_err(failure)?
        {
            continue;
        }
        let kind = if json_columns.contains(&field.name) { Some(Kind::Json) } else { field.kind };
        let records = &mut builder.layer.records;
        let number = match kind {
            Some(kind) => records.declare(&field.name, kind),
            None => records.distinct_name(&field.name),
        };
        columns.push((number, kind));
        selected.push(identifier(&field.name));
    }

    let query = format!("SELECT {} FROM {}", selected.join(", "), identifier(table));
    let mut statement = database.prepare(&query).map_err(failure)?;
    let mut rows = statement.query([]).map_err(failure)?;
    while let Some(row) = rows.next().map_err(failure)? {
        let place = format!("feature {}", builder.layer.shapes.len() + 1);
        let mut read = || {
            builder.layer.records.start_record();
            for (i, &(number, kind)) in columns.iter().enumerate() {
                push_value(
                    &mut builder.layer.records,
                    number,
                    kind,
                    row.get_ref(i + 1).map_err(failure)?,
                )?;
            }
            builder.add_shape(shape(row.get_ref(0).map_err(failure)?)?, &place)
        };
        read().map_err(|error| error.within(&place))?;
    }
    Ok(())
}

fn is_no_fraction(rest: &[u8]) -> bool {
    matches!(rest.strip_prefix(b".000"), Some([] | [b'Z' | b'+' | b'-', ..]))
}

/// SQLite lets any column hold any value.
fn push_value(
    records: &mut Records,
    column: u32,
    kind: Option<Kind>,
    value: ValueRef<'_>,
) -> Result<(), FormatError> {
    match value {
        ValueRef::Null => records.push(column, Value::NULL),
        ValueRef::Integer(truth) if kind == Some(Kind::Boolean) => {
            records.push(column, Value::Json(if truth == 0 { "false" } else { "true" }));
        }
        ValueRef::Integer(whole) => records.push(column, Value::Json(&whole.to_string())),
        ValueRef::Real(real) => records.push(column, Value::Json(&json::real(real))),
        ValueRef::Blob(bytes) => {
            records.push_as(column, Value::Text(&text::to_hex(bytes)), Some(Kind::Binary))
        }
        // Every time here has thousandths of a second, which its source will not have had.
        ValueRef::Text(bytes)
            if kind == Some(Kind::DateTime)
                && bytes.get(WHOLE_SECONDS..).is_some_and(is_no_fraction) =>
        {
            let whole = [&bytes[..WHOLE_SECONDS], &bytes[WHOLE_SECONDS + ".000".len()..]].concat();
            push_text(records, column, Kind::DateTime, &whole)?;
        }
        ValueRef::Text(bytes) => push_text(records, column, kind.unwrap_or(Kind::Text), bytes)?,
    }
    Ok(())
}

fn shape(value: ValueRef<'_>) -> Result<Parts, FormatError> {
    let mut bytes = match value {
        ValueRef::Null => return Ok(Parts::default()),
        ValueRef::Blob(bytes) => Bytes(bytes),
        _ => Bytes(&[]),
    };
    let Ok([b'G', b'P', _version, flags, ..]) = bytes.array::<8>() else {
        return Err(FormatError::new("its geometry is not that of a GeoPackage"));
    };
    // Three bits tell how many numbers of a bounding box follow.
    let numbers = [0, 4, 6, 6, 8].get(usize::from(flags >> 1 & 0b111));
    bytes.take(
        8 * numbers.ok_or_else(|| FormatError::new("the header of its geometry is damaged"))?,
    )?;
    Ok(wkb::parse(bytes.0)?.0)
}
