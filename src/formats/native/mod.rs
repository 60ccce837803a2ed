//! Maps with all that is said of their elements, and the formats that are made for them.

mod any_map;
pub mod cycles;
mod document;
pub mod drawing;
mod lists;
mod map_file;
pub mod reflections;
pub mod rotations;
pub mod schema;
pub mod sealed;
mod sheets;

pub use any_map::AnyMap;
pub use map_file::{CRS, MapFile, NAME, UNBOUNDED};
pub use sheets::Cellular;
#[cfg(feature = "gui")]
pub use {
    document::{SavedDocument, SavedFeatures, SavedLayer, SavedLists, polygon_of},
    drawing::Drawing,
    sheets::FLIPPED,
};
