//! Rectilinear Steiner trees: the shortest networks of axis-parallel wires that join given pins.
//!
//! Some shortest tree is a union of *full* trees, whose pins are all leaves and whose shapes are
//! few (Hwang, 1976). So all full trees that could be of use are generated, and the best set of
//! them that spans the pins is chosen: for the whole net with proof, or piece by piece. Up to nine pins
//! are solved by tables instead.
//!
//! ```
//! use panework::steiner::Solver;
//!
//! let tree = Solver::new().solve([[0.0, 1.0], [2.0, 1.0], [1.0, 0.0], [1.0, 2.0]])?;
//! assert_eq!((tree.length(), tree.spanning_length()), (4.0, 6.0));
//! assert!(tree.is_optimal());
//! # Ok::<(), panework::geometry::GeometryError>(())
//! ```

mod arborescence;
mod bottleneck;
mod bound;
mod branches;
mod bridges;
mod budget;
mod choose;
mod concatenate;
mod draw;
mod fast;
mod full;
mod job;
mod net;
mod obstacles;
mod octants;
mod pieces;
mod rectangles;
mod shallow;
mod solver;
mod tables;
mod tree;

pub use branches::{Branch, Branches};
pub use obstacles::Obstacles;
pub use solver::{Progress, Solver};
pub use tree::{Role, Tree};

use crate::geometry::{Bounds, GeometryError, IntoPoint, Point, Shape};
use crate::subdivision::Arrangement;
use net::Net;

/// A minimum spanning tree of the distinct `pins` in the rectilinear metric, by the ends of its
/// edges, shortest first. O(n log n).
///
/// ```
/// let edges = panework::steiner::spanning_tree([[0.0, 0.0], [4.0, 1.0], [2.0, 3.0]])?;
/// assert_eq!(edges.len(), 2);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
pub fn spanning_tree<Via>(
    pins: impl IntoIterator<Item: IntoPoint<Via>>,
) -> Result<Vec<[Point; 2]>, GeometryError> {
    let net = Net::new(pins.into_iter().map(IntoPoint::into_point).collect())?;
    Ok(net.links.iter().map(|link| link.ends.map(|pin| net.pins[pin as usize])).collect())
}

/// The Hanan grid: a level and an upright line through every pin, within their bounding box.
/// Some shortest tree runs along it. It has up to n² vertices.
///
/// ```
/// let grid = panework::steiner::hanan_grid([[0.0, 0.0], [4.0, 1.0], [2.0, 3.0]])?;
/// assert_eq!(grid.map().vertex_count(), 9);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
pub fn hanan_grid<Via>(
    pins: impl IntoIterator<Item: IntoPoint<Via>>,
) -> Result<Arrangement, GeometryError> {
    let pins: Vec<Point> = pins.into_iter().map(IntoPoint::into_point).collect();
    crate::geometry::check_points(&pins)?;
    let [min, max] = Bounds::extremes(pins.iter().copied()).unwrap_or_default();
    let lines =
        pins.iter().flat_map(|p| [[[min.x, p.y], [max.x, p.y]], [[p.x, min.y], [p.x, max.y]]]);
    Arrangement::new(&lines.map(Shape::line).collect::<Vec<_>>())
}
