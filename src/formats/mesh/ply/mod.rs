//! The Stanford polygon format.
//!
//! The reader is our own so that a fault has its line, and nothing is allocated on a header's word.

mod header;
mod read;
mod values;
mod write;

pub use header::looks_like_ply;
pub use read::read;
pub use write::write;
