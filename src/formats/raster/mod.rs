//! The formats of grids of heights.

pub mod ascii;
pub mod geotiff;
