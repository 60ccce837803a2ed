//! The formats of meshes: vertices, and faces by the numbers of those.

mod faces;
pub mod obj;
pub mod off;
pub mod triangle;
