//! Tables: as text, in a workbook or as JSON records.
//!
//! Each source gives [rows](rows::Rows). [`opening`] finds the table among those, for geometry
//! ([`layout`]) and for the lists of edges in `graph` alike.

mod cells;
mod delimited;
mod layout;
mod names;
mod opening;
mod read;
mod records;
mod rows;
mod sheet;
mod style;
mod workbook;
mod write;

pub use delimited::Delimited;
#[cfg(feature = "gui")]
pub use names::is_longitude;
pub use opening::{Frame, Marks, Opening};
pub use read::{read_sheet, read_text, read_workbook};
pub use records::{sheet_of_object, sheet_of_records};
pub use rows::{COMMENT_MARKS, Form, Row, Rows, uncomputed};
pub use workbook::Workbook;
pub use write::write;
