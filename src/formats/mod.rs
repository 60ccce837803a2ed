//! Reading and writing files. `docs/formats.md` describes each format.
//!
//! ```no_run
//! use panework::formats::{Figure, Source};
//! use panework::{delaunay::Delaunay, geometry::Bounds, voronoi::Voronoi};
//!
//! let layer = Source::open("airports.csv")?.layer()?;
//! let delaunay = Delaunay::new(layer.points().iter().copied())?;
//! let cells = Voronoi::new(&delaunay).clip(Bounds::around(layer.points().iter().copied()))?;
//! Figure::of_cells(&cells, &layer).save("cells.gpkg")?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each group uses only those before it.
mod error;
mod format;

mod io;

mod builder;
mod groups;
mod options;

mod vector;

mod table;

mod graph;

mod native;

mod mesh;
mod picture;

#[cfg(feature = "gui")]
mod contents;
mod detect;
mod figure;
mod json_contents;
mod map_output;
mod source;
mod unpacked;

pub use crate::layer::{Decimal, Layer, Value};
pub use error::FormatError;
pub use figure::{Extras, Figure, GraphDrawing};
pub use format::Format;
pub use graph::NamedGraph;
pub use io::encoding::Encoding;
pub use native::{AnyMap, MapFile};
pub use source::Source;

#[cfg(feature = "gui")]
pub(crate) use {
    contents::{Contents, attribute_texts, attributes_as_json, layer_of_sites},
    io::atomic::write_whole,
    io::text::{coordinate as read_coordinate, xml_escaped},
    native::Drawing,
};
