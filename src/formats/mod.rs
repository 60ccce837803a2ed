//! Reading and writing files. `docs/formats.md` describes each format.
//!
//! ```no_run
//! use panework::formats::{Figure, Source};
//! use panework::{delaunay::Delaunay, geometry::Bounds, voronoi::Voronoi};
//!
//! let layer = Source::open("airports.csv")?.layer()?;
//! let delaunay = Delaunay::new(layer.points().iter().copied())?;
//! let cells = Voronoi::new(&delaunay).clip(Bounds::around(layer.points().iter().copied()))?;
//! Figure::of_cells(&cells, &layer).save("cells.svg")?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod atomic;
#[cfg(feature = "gui")]
mod contents;
mod cycles;
mod decode;
mod error;
mod estein;
mod figure;
mod format;
mod geojson;
mod graphs;
mod json;
mod layer;
mod map_file;
mod map_layer;
mod map_output;
mod mesh;
mod native;
mod network;
mod obj;
mod off;
mod page;
mod png;
mod provenance;
mod records;
mod shapefile;
mod source;
mod svg;
mod table;
mod text;
mod triangle;
mod tsplib;
mod wkt;

pub use decode::Encoding;
pub use error::FormatError;
pub use figure::{Figure, GraphDrawing};
pub use format::Format;
pub use graphs::NamedGraph;
pub use layer::Layer;
pub use map_file::{AnyMap, MapFile};
pub use records::Value;
pub use source::Source;
pub use table::Decimal;

#[cfg(feature = "gui")]
pub(crate) use {
    atomic::write_whole, contents::Contents, contents::attribute_texts, map_layer::Drawing,
    text::coordinate as read_coordinate, text::xml_escaped,
};
