//! Maps with all that is said of their elements, and the two formats that are made for them.

pub mod cycles;
pub mod drawing;
mod map_file;
pub mod sealed;

#[cfg(feature = "gui")]
pub use drawing::Drawing;
pub use map_file::{AnyMap, CRS, MapFile, UNBOUNDED};
