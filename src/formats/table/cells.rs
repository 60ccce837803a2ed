//! What a cell of a table can hold, other than an attribute: a quantity or a geometry.

use crate::formats::builder::Builder;
use crate::formats::error::FormatError;
use crate::formats::vector::{geojson, wkb, wkt};
use crate::layer::{Parts, is_number};

/// What may follow a coordinate. `N`, `S`, `E` and `W` may not: they would change its sign.
const UNITS: [&str; 18] = [
    "km", "m", "cm", "mm", "um", "µm", "μm", "nm", "mil", "mils", "in", "inch", "\"", "ft", "px",
    "pt", "°", "deg",
];

/// The number and its unit, which is empty if it has none.
pub fn split_unit(cell: &str) -> (&str, &str) {
    let cell = cell.trim();
    let number = cell.trim_end_matches(|c: char| c.is_alphabetic() || c == '°' || c == '"');
    let unit = &cell[number.len()..];
    if !number.is_empty() && UNITS.iter().any(|known| known.eq_ignore_ascii_case(unit)) {
        (number.trim_end(), unit)
    } else {
        (cell, "")
    }
}

/// A number in either style, with or without a unit.
pub fn is_quantity(cell: &str) -> bool {
    is_number(split_unit(cell).0)
}

/// How a geometry is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Text,
    Binary,
    Json,
}

impl Notation {
    /// By the start of a cell.
    pub fn of(cell: &str) -> Option<Self> {
        if wkt::starts_like_wkt(cell) {
            Some(Self::Text)
        } else if wkb::starts_like_hex(cell) {
            Some(Self::Binary)
        } else {
            (cell.starts_with('{') && cell.contains("\"type\"")).then_some(Self::Json)
        }
    }
}

pub fn is_geometry(cell: &str) -> bool {
    match Notation::of(cell) {
        Some(Notation::Text) => wkt::parse(cell).is_ok(),
        Some(Notation::Binary) => wkb::parse_hex(cell).is_ok(),
        Some(Notation::Json) => geojson::parse_geometry(cell).is_ok(),
        None => false,
    }
}

/// Whether a cell is meant as one geometry, even if that cannot be read.
pub fn is_meant_as_geometry(cell: &str) -> bool {
    /// The length of a point in hexadecimal digits.
    const SHORTEST: usize = 42;
    match Notation::of(cell) {
        Some(Notation::Text) => {
            cell.ends_with(')') && cell.matches('(').count() == cell.matches(')').count()
        }
        Some(Notation::Binary) => {
            cell.len() >= SHORTEST && cell[2..].bytes().all(|c| c.is_ascii_hexdigit())
        }
        _ => false,
    }
}

/// Tells `builder` of the system that it names.
pub fn read_geometry(cell: &str, builder: &mut Builder<'_>) -> Result<Parts, FormatError> {
    let (parts, srid) = match Notation::of(cell) {
        Some(Notation::Binary) => wkb::parse_hex(cell)?,
        Some(Notation::Json) => {
            let (parts, crs) = geojson::parse_geometry(cell)?;
            if let Some(crs) = crs {
                builder.state_member(crs);
            }
            (parts, 0)
        }
        _ => wkt::parse(cell)?,
    };
    builder.state_srid(srid);
    Ok(parts)
}
