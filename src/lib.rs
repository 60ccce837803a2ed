//! A geometry kernel for subdivisions of the plane and of surfaces.
//!
//! ```
//! use panework::{delaunay::Delaunay, geometry::Bounds, voronoi::Voronoi};
//!
//! let delaunay = Delaunay::new([[1.0, 1.0], [3.0, 1.0], [2.0, 3.0]])?;
//! let cells = Voronoi::new(&delaunay).clip(Bounds::new([0.0, 0.0], [4.0, 4.0])?)?;
//! for cell in cells.iter() {
//!     println!("area {}: {:?}", cell.area(), cell.polygons().next());
//! }
//! # Ok::<(), panework::geometry::GeometryError>(())
//! ```
//!
//! Each module uses only those before it:
//!
//! | Module | For | Feature |
//! |---|---|---|
//! | [`topology`] | the half-edge structure, its operators and its dual | |
//! | [`geometry`] | points, boxes and exact predicates | |
//! | [`subdivision`] | maps drawn in the plane, their undoable edits, and arrangements | |
//! | [`overlay`] | intersections, unions and dissolves of polygons, snapping and repair | |
//! | [`delaunay`] | triangulations of the plane, the sphere and the torus, quality meshes and alpha shapes | |
//! | [`terrain`] | heights between points, grids and contours | |
//! | [`voronoi`] | their duals, and clipped cells | |
//! | [`steiner`] | rectilinear Steiner trees, with roots, bounded paths and obstacles | |
//! | [`planarity`] | tests, certificates, an online embedder, drawings | |
//! | `layer` | shapes with heights, typed attributes and a coordinate system | `formats` |
//! | `formats` | reading and writing files | `formats` |
//! | `app` | the desktop window | `gui` |
//!
//! With the `geo-types` feature, results convert to that crate's types by `From`. With `serde`,
//! maps, subdivisions, Delaunay triangulations, shapes, ids and attributes can be serialized, and are
//! validated when they are loaded.

#[cfg(feature = "gui")]
pub mod app;
pub mod delaunay;
#[cfg(feature = "formats")]
pub mod formats;
#[cfg(feature = "geo-types")]
mod geo;
pub mod geometry;
#[cfg(feature = "formats")]
pub mod layer;
mod memory;
pub mod overlay;
pub mod planarity;
#[cfg(feature = "serde")]
mod serialize;
mod sets;
pub mod steiner;
pub mod subdivision;
pub mod terrain;
pub mod topology;
pub mod voronoi;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/editing.md")]
struct EditingManual;

#[cfg(doctest)]
#[doc = include_str!("../docs/meshes.md")]
struct Meshes;

#[cfg(doctest)]
#[doc = include_str!("../docs/routing.md")]
struct Routing;

#[cfg(doctest)]
#[doc = include_str!("../docs/spaces.md")]
struct Spaces;

#[cfg(doctest)]
#[doc = include_str!("../docs/overlay.md")]
struct Overlays;

#[cfg(doctest)]
#[doc = include_str!("../docs/graphs.md")]
struct Graphs;
