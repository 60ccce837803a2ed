//! FlatGeobuf: a signature, a header, perhaps an index, and the features, each a flat buffer after
//! its size.
//!
//! The `flatgeobuf` crate gives the tables and checks each buffer. Its own reader is not used, as it
//! allocates what a size promises and trusts the offsets in properties; nor its writer, which goes
//! through a temporary file.

mod read;
mod write;

pub use read::read;
pub use write::write;

/// The version, and the patch level, follow each half.
pub const SIGNATURE: &[u8] = b"fgb\x03fgb";
