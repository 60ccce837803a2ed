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
mod heights;
mod options;

mod vector;

mod table;

mod graph;

mod native;

mod surfaces;

mod design;
mod mesh;
pub(crate) mod picture;
mod raster;

#[cfg(feature = "gui")]
mod contents;
mod detect;
mod figure;
mod json_contents;
mod map_output;
mod source;
mod stream;
mod unpacked;

pub use crate::layer::{Decimal, Layer, Value};
pub use error::FormatError;
pub use figure::{CellExtras, Extras, Figure, GraphDrawing};
pub use format::Format;
pub use graph::NamedGraph;
pub use io::encoding::Encoding;
pub use native::{AnyMap, MapFile};
pub use picture::Styling;
pub use source::Source;
pub use stream::GraphStream;
pub use surfaces::Census;

#[cfg(feature = "gui")]
pub(crate) use {
    contents::{Contents, layer_of_sites, members_of, object_of},
    design::{BLOCKAGES, EDGE_PINS},
    figure::map_of_plane,
    io::atomic::write_whole,
    io::json::real as json_of_real,
    io::text::coordinate as read_coordinate,
    native::{
        CRS, Drawing, FLIPPED, NAME, SavedDocument, SavedFeatures, SavedLayer, SavedLists,
        UNBOUNDED, polygon_of,
    },
    table::is_longitude,
    vector::wkt::of_shape as wkt_of,
};
