//! Delaunay triangulations: plain and editable, constrained, and weighted; of the sphere and the torus;
//! and in the L1 and L∞ metrics.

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
mod periodic;
mod rectilinear;
mod regular;
mod remove;
mod rounds;
mod spade;
mod spherical;
mod triangulation;

pub use alpha::AlphaShape;
pub use constrained::{AreaLimits, Constrained, Quality, Refinement};
pub use live::Delaunay;
pub use periodic::Periodic;
pub use rectilinear::Rectilinear;
pub use regular::Regular;
pub use spherical::Spherical;
pub use triangulation::Triangulation;

pub(crate) use edit::least_side;
pub(crate) use locate::Place;
