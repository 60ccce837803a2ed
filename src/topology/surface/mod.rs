//! What surface a map lies on, and when two maps are the same.

mod canonical;
mod isomorphism;
mod summary;

pub use summary::{Piece, Summary, Surface};
