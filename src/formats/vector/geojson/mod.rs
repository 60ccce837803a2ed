//! GeoJSON (RFC 7946), its sequences (RFC 8142), and plain JSON arrays of pairs.
//!
//! The `geojson` crate is not used: it drops the lines that errors must name, and respells the
//! numbers in properties.

mod read;
mod write;

pub use read::{is_feature, parse_geometry, position, read_features, read_object, read_pairs};
pub use write::{write, write_members, write_sequence};
