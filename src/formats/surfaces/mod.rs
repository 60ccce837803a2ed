//! What is made from a map with its boundary, and maps that are made from graphs.

mod bands;
mod canonical;
mod census;
mod drawing;
mod embedding;

pub use census::Census;
