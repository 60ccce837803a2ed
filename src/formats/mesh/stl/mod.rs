//! STL: triangles that each have their own corners.
//!
//! The reader is our own so that a fault has its line, and text keeps every digit.

mod read;
mod write;

pub use read::{is_text, looks_like_stl, read_binary, read_text};
pub use write::write;
