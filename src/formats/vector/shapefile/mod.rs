//! Shapefiles, after ESRI's technical description of 1998: the geometry of the `.shp`, and in the
//! files beside it the index, the attributes, their encoding and the coordinate system.
//!
//! The `shapefile` crate is not used: it allocates what a header promises, and turns attributes
//! into `f64`s, where we keep their digits.

mod dbf;
mod dbf_write;
mod languages;
mod read;
mod write;

pub use read::read;
pub use write::{files_beside, save, write_zipped};

pub const SIGNATURE: &[u8] = b"\0\0\x27\x0a";

/// The size of the header of a `.shp` or an `.shx`.
const HEADER: usize = 100;

/// The types of shapes. Those with heights have 10 more, and those with measures 20.
const NULL: usize = 0;
const POINT: usize = 1;
const LINES: usize = 3;
const POLYGONS: usize = 5;
const POINTS: usize = 8;
const WITH_HEIGHTS: usize = 10;
const PATCHES: usize = 31;
