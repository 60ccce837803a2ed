//! The kernel: the generalized half-edge structure of Deneen, Shute and Thomborson.
//!
//! A [`Map`] is a set of half-edges with two permutations, O and P, and a grouping of each
//! one's cycles. It has no coordinates.
//!
//! | Primal | Dual |
//! |---|---|
//! | **origin**: a cycle of O, counter-clockwise | **pane**: a cycle of P, on the right of its half-edges |
//! | **vertex**: a set of origins | **window**: a set of panes |
//! | `onext`, `oprev` | `pnext`, `pprev` |
//! | `osplice`, `vmerge`, `vsplit` | `psplice`, `wmerge`, `wsplit` |
//! | `vfind`, `vsame` | `wfind`, `wsame` |
//!
//! The mate of a half-edge is derived: τ(h) = `mnext(h)` = `pprev(onext(h))`. A half-edge that
//! is its own mate is an isolated vertex, and a pane of the window that it lies in.
//!
//! A half-edge also names a **corner**: the wedge just clockwise of it, which lies in both its
//! origin and its pane. Operators take corners to say where they act.
//!
//! ```text
//!   onext(h)                  pnext(h)
//!       ╲                       ╱
//!        ●───────── h ────────▶●
//!       ╱  corner of h
//!   oprev(h)        window of h
//! ```
//!
//! There are two levels of operators. The paper's *primitives* may pass through states that
//! are not graphs, where τ is not an involution. The *Euler operators* are made of them and
//! take a graph to a graph.
//!
//! ```
//! use panework::topology::Map;
//!
//! // A loop, with an isolated vertex inside it.
//! let mut map = Map::new();
//! let lone = map.addh()?;
//! let ring = map.insert_edge(lone, lone)?;
//! let inside = map.window(ring)?;
//! map.add_vertex(inside)?;
//!
//! assert_eq!(map.panes(inside)?.count(), 2);
//! // In the dual, that window is a pinched vertex.
//! assert_eq!(map.dual().origins(inside)?.count(), 2);
//! map.validate()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod arena;
mod attribute;
mod ears;
mod error;
mod euler;
mod half_edge;
mod id;
mod index;
mod journal;
mod links;
mod map;
mod mirror;
pub(crate) mod notation;
mod panes;
mod primitives;
mod quarter;
mod rebuild;
mod side;
#[cfg(feature = "gui")]
mod splices;
mod store;
mod surface;
pub(crate) mod tables;
mod triangles;
mod validate;

pub use attribute::Attribute;
pub use error::MapError;
pub use half_edge::HalfEdge;
pub use id::{EdgeId, Element, HalfEdgeId, Id, VertexId, WindowId};
pub use index::{Labelled, Linked, Splay, Variant};
pub use journal::{Checkpoint, Operation};
pub use map::Map;
pub use notation::ConversionError;
pub use quarter::{QuarterMap, ReflectionSystem, SchemaSide};
pub use rebuild::Renumbering;
pub use side::{Dual, Primal, Side};
pub use surface::{Piece, Summary, Surface};
pub use validate::Violation;

pub(crate) use id::Raw;
pub(crate) use journal::stamp;
pub(crate) use links::is_shorter;
#[cfg(feature = "formats")]
pub(crate) use quarter::Gluing;
pub(crate) use rebuild::{HALF_EDGES_PER_STRETCH, close_gaps};
#[cfg(feature = "gui")]
pub(crate) use splices::{Group, Primitive};
