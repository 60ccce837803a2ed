//! Delaunay triangulations: plain and editable, constrained, and weighted.

mod build;
mod cavity;
mod constrained;
mod cut;
mod edit;
mod hints;
mod live;
mod locate;
mod merge;
mod refine;
mod regular;
mod remove;
mod spade;
mod triangulation;

pub use constrained::Constrained;
pub use live::Delaunay;
pub use refine::Quality;
pub use regular::Regular;
pub use triangulation::Triangulation;
