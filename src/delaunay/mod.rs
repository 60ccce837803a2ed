//! Delaunay triangulations: plain and editable, constrained, and weighted.

mod alpha;
mod blend;
mod build;
mod cavity;
mod constrained;
mod cut;
mod edit;
mod hints;
mod live;
mod locate;
mod merge;
mod regular;
mod remove;
mod spade;
mod triangulation;

pub use alpha::AlphaShape;
pub use constrained::{AreaLimits, Constrained, Quality, Refinement};
pub use live::Delaunay;
pub use regular::Regular;
pub use triangulation::Triangulation;

pub(crate) use edit::least_side;
pub(crate) use locate::Place;
