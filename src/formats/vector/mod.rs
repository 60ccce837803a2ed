//! The formats that hold shapes, most of them with attributes.

pub mod dxf;
pub mod estein;
pub mod flatgeobuf;
pub mod geojson;
pub mod geopackage;
pub mod gpx;
pub mod kml;
pub mod shapefile;
pub mod topojson;
pub mod tsplib;
pub mod wkb;
pub mod wkt;

mod rings;
mod simple;
