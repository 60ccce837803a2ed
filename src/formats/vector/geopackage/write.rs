//! Writing a GeoPackage of one layer. It is made in memory, so that it is saved like any other file.

use std::io::Write;

use rusqlite::types::Value as Cell;
use rusqlite::{Connection, MAIN_DB, params, params_from_iter};

use super::{TYPES, WHOLE_SECONDS, failure, identifier};
use crate::formats::error::FormatError;
use crate::formats::io::text;
use crate::formats::vector::simple::{Type, distinct_names, understood, with_time};
use crate::formats::vector::wkb;
use crate::geometry::Bounds;
use crate::layer::{Class, Crs, Features, Geometry, Kind, Survey, Table};

/// The tables that the standard (1.2) requires. The application id spells `GPKG`.
const SCHEMA: &str = "
    PRAGMA application_id = 0x47504B47;
    PRAGMA user_version = 10200;
    PRAGMA journal_mode = OFF;
    CREATE TABLE gpkg_spatial_ref_sys (
        srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
    CREATE TABLE gpkg_contents (
        table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
        description TEXT DEFAULT '',
        last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
        srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
    CREATE TABLE gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),
        column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
        srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
        z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
    INSERT INTO gpkg_spatial_ref_sys VALUES
        ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
    BEGIN;";

/// A time that never changes, so that equal results are equal files.
const LAST_CHANGE: &str = "1970-01-01T00:00:00.000Z";

const NO_SYSTEM: i32 = -1;

/// By custom, the first id for a system that has no EPSG code.
const OWN_SYSTEM: i32 = 100_000;

/// SQLite's limit is 2,000, with the key and the geometry.
const MAX_COLUMNS: usize = 1998;

pub fn write(
    out: &mut impl Write,
    features: &Features<'_>,
    name: &str,
    notes: &mut Vec<String>,
) -> Result<(), FormatError> {
    let table = Table::of(features);
    if table.columns.len() > MAX_COLUMNS {
        return Err(FormatError::new(format!(
            "a GeoPackage holds at most {MAX_COLUMNS} columns; write .fgb"
        )));
    }
    // The standard and SQLite keep some names for themselves.
    let is_reserved = text::starts_with(name, "gpkg") || text::starts_with(name, "sqlite_");
    let name = if is_reserved { format!("layer_{name}") } else { name.into() };
    let mut database = Connection::open_in_memory().map_err(failure)?;
    fill(&database, features, &table, &name, notes).map_err(failure)?;
    let bytes = database.serialize(MAIN_DB).map_err(|_| {
        FormatError::new("a GeoPackage is written up to 2 GiB, in memory; write .fgb")
    })?;
    out.write_all(&bytes).map_err(FormatError::of_writing)
}

/// Returns its id.
fn add_system(database: &Connection, crs: &Crs) -> rusqlite::Result<i32> {
    let id =
        crs.epsg().and_then(|code| code.try_into().ok()).filter(|&id| id > 0).unwrap_or(OWN_SYSTEM);
    let (authority, number) = crs.code().unwrap_or(("NONE", OWN_SYSTEM as u32));
    database.execute(
        "INSERT OR REPLACE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)",
        params![
            crs.to_string(),
            id,
            authority,
            number,
            crs.old_wkt().or(crs.wkt()).unwrap_or("undefined")
        ],
    )?;
    Ok(id)
}

fn fill(
    database: &Connection,
    features: &Features<'_>,
    table: &Table<'_>,
    name: &str,
    notes: &mut Vec<String>,
) -> rusqlite::Result<()> {
    let survey = Survey::of(features, table);
    database.execute_batch(SCHEMA)?;
    add_system(database, &Crs::wgs_84())?;
    let system = match understood(features, notes) {
        Some(crs) => {
            if crs.wkt().is_none() && crs.epsg().is_none() {
                notes.push(format!("no definition of {crs} is known, which programs will need; give one with --crs FILE.prj"));
            }
            add_system(database, crs)?
        }
        None => NO_SYSTEM,
    };

    let kind = Type::of_all(&survey);
    let (type_name, geometry) =
        (kind.map_or("Geometry", Type::name).to_uppercase(), table.unused_name("geom"));
    let [min, max] = [0, 1].map(|corner| survey.extremes.map(|extremes| extremes[corner]));
    database.execute(
        "INSERT INTO gpkg_contents VALUES (?1, 'features', ?1, '', ?2, ?3, ?4, ?5, ?6, ?7)",
        params![
            name,
            LAST_CHANGE,
            min.map(|p| p.x),
            min.map(|p| p.y),
            max.map(|p| p.x),
            max.map(|p| p.y),
            system
        ],
    )?;
    // Heights are forbidden, required or optional.
    let heights = if survey.has_heights { 1 + i32::from(survey.has_flat) } else { 0 };
    database.execute(
        "INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, ?, 0)",
        params![name, geometry, type_name, system, heights],
    )?;

    let mut columns = vec![
        format!(
            "{} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL",
            identifier(&table.unused_name("fid"))
        ),
        format!("{} {type_name}", identifier(&geometry)),
    ];
    for (place, name) in distinct_names(table, usize::MAX, notes).iter().enumerate() {
        let declared = match table.columns[place].kind() {
            Kind::Integer if !survey.spans[place].is_long => "MEDIUMINT",
            kind => TYPES.iter().find(|entry| entry.1 == kind).map_or("TEXT", |entry| entry.0),
        };
        columns.push(format!("{} {declared}", identifier(name)));
    }
    database.execute(&format!("CREATE TABLE {} ({})", identifier(name), columns.join(", ")), [])?;

    let marks = ", ?".repeat(columns.len() - 1);
    let mut insert =
        database.prepare(&format!("INSERT INTO {} VALUES (NULL{marks})", identifier(name)))?;
    for feature in features.iter() {
        let values = table.row(&feature).into_iter().zip(&table.columns);
        let values =
            values.map(|(text, column)| text.map_or(Cell::Null, |text| cell(&text, column.kind())));
        insert.execute(params_from_iter(
            [blob(&feature.geometry, kind, system)].into_iter().chain(values),
        ))?;
    }
    database.execute_batch("COMMIT")
}

fn cell(text: &str, kind: Kind) -> Cell {
    let typed = match kind {
        Kind::Boolean => Some(Cell::Integer((text == "true").into())),
        Kind::Integer => text.parse().ok().map(Cell::Integer),
        Kind::Real => text.parse().ok().map(Cell::Real),
        Kind::Binary => text::from_hex(text).map(Cell::Blob),
        Kind::DateTime => Some(Cell::Text(with_fraction(with_time(text)))),
        _ => None,
    };
    typed.unwrap_or_else(|| Cell::Text(text.into()))
}

/// The standard has thousandths of a second in every time.
fn with_fraction(mut moment: String) -> String {
    if !moment.contains('.') && moment.is_char_boundary(WHOLE_SECONDS) {
        moment.insert_str(WHOLE_SECONDS, ".000");
    }
    moment
}

/// `shared` is the type of the whole layer, if it has one.
fn blob(geometry: &Geometry, shared: Option<Type>, system: i32) -> Cell {
    let Some(own) = Type::of(geometry) else { return Cell::Null };
    let extremes =
        Bounds::extremes(geometry.shape.positions()).filter(|_| own != Type::One(Class::Point));
    // The flags say that numbers are little-endian, and whether a box follows.
    let mut bytes = vec![b'G', b'P', 0, 1 | u8::from(extremes.is_some()) << 1];
    bytes.extend(system.to_le_bytes());
    if let Some([min, max]) = extremes {
        bytes.extend([min.x, max.x, min.y, max.y].into_iter().flat_map(f64::to_le_bytes));
    }
    wkb::write(&mut bytes, geometry, shared.unwrap_or(own));
    Cell::Blob(bytes)
}
