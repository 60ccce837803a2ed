//! Maps with all that is said of their elements, and the two formats that are made for them.

pub mod cycles;
mod document;
pub mod drawing;
mod map_file;
pub mod sealed;

pub use map_file::{AnyMap, CRS, MapFile, UNBOUNDED};
#[cfg(feature = "gui")]
pub use {
    document::{SavedDocument, SavedFeatures, SavedLayer, SavedLists, polygon_of},
    drawing::Drawing,
};
