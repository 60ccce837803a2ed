//! The formats of meshes: vertices, and faces by the numbers of those.

mod faces;
pub mod gmsh;
mod indexed;
pub mod obj;
pub mod off;
pub mod ply;
mod polyhedron;
pub mod stl;
pub mod triangle;
pub mod vtk;

pub use indexed::{Indexed, Segment};
pub use polyhedron::Polyhedron;
