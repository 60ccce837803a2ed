//! TopoJSON: lines and rings as lists of arcs, which neighbours share. Arc `i` run backwards is
//! written `-1 - i`. Each of a file's `objects` is a layer.

mod arcs;
mod read;
mod write;

pub use read::read;
pub use write::write;
