//! OGC GeoPackage: an SQLite database, in which each table of features is a layer. A geometry is a
//! short header and then well-known binary.

mod read;
mod write;

pub use read::{layer_names, read};
pub use write::write;

use crate::formats::error::FormatError;
use crate::layer::Kind;

pub const SIGNATURE: &[u8] = b"SQLite format 3\0";

/// Where the fraction of a second starts in a time.
const WHOLE_SECONDS: usize = "1998-03-01T12:30:00".len();

/// The types of columns. The first for each kind is the one that is written.
const TYPES: [(&str, Kind); 14] = [
    ("TEXT", Kind::Text),
    ("BOOLEAN", Kind::Boolean),
    ("INTEGER", Kind::Integer),
    ("INT", Kind::Integer),
    ("MEDIUMINT", Kind::Integer),
    ("SMALLINT", Kind::Integer),
    ("TINYINT", Kind::Integer),
    ("BIGINT", Kind::Integer),
    ("REAL", Kind::Real),
    ("DOUBLE", Kind::Real),
    ("FLOAT", Kind::Real),
    ("DATE", Kind::Date),
    ("DATETIME", Kind::DateTime),
    ("BLOB", Kind::Binary),
];

/// A name as SQL, whatever it holds.
fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn failure(error: rusqlite::Error) -> FormatError {
    match error.sqlite_error_code() {
        Some(rusqlite::ErrorCode::OperationInterrupted) => {
            FormatError::new("a view takes more than the limit of work for a file of this size")
        }
        _ => FormatError::new(format!("SQLite: {error}")),
    }
}
