//! Maps drawn in the plane, and how they are edited.
//!
//! A [`Subdivision`] is a [`Map`](crate::topology::Map) with points. Its operators are checked,
//! can be undone, and report their [`Changes`]; attributes follow them by a [`Rule`].
//! [`Arrangement`], [`Delaunay`](crate::delaunay::Delaunay) and
//! [`Constrained`](crate::delaunay::Constrained) each keep one, and offer the same journal,
//! reports and attributes.
//!
//! ```
//! use panework::subdivision::{Rule, Subdivision};
//! use panework::topology::Attribute;
//!
//! let mut land = Subdivision::new();
//! land.draw_chain([[0.0, 0.0], [4.0, 0.0], [4.0, 2.0], [0.0, 2.0], [0.0, 0.0]])?;
//! let field = land.locate([1.0, 1.0])?.window().unwrap();
//! let sheep = land.add_attribute(Attribute::new(0.0), Rule::sum());
//! land.set_attribute(sheep, field, 80.0)?;
//!
//! // A fence cuts the field in two, and the flock with it.
//! let before = land.checkpoint();
//! land.draw_chain([[1.0, -1.0], [1.0, 3.0]])?;
//! assert_eq!(land.changes().windows().split()[0].from(), field);
//! let paddock = land.locate([0.5, 1.0])?.window().unwrap();
//! assert_eq!(land.attribute(sheep)?[paddock], 20.0);
//!
//! let undone = land.rollback(before)?;
//! assert_eq!(land.attribute(sheep)?[field], 80.0);
//! land.replay(&undone)?;
//! assert_eq!(land.window(paddock)?.area(), 2.0);
//! # Ok::<(), panework::geometry::GeometryError>(())
//! ```

mod arrangement;
#[cfg(feature = "formats")]
mod chains;
mod changes;
mod columns;
mod covers;
mod delegate;
mod edit;
mod finder;
mod handles;
#[cfg(feature = "gui")]
mod interactive;
mod nesting;
mod plane;
mod polygon;
mod rule;
mod shapes;
mod sources;
mod status;
mod storage;
mod survey;
mod validate;

pub use crate::geometry::Flaw;
pub use arrangement::Arrangement;
pub use changes::{Changes, Delta, Merge, Split};
pub use columns::AttributeKey;
pub use handles::{Edge, Vertex, Window};
pub use nesting::Nesting;
pub use plane::{Checkpoint, Edit, Subdivision};
pub use rule::Rule;
pub use shapes::ShapeId;

pub(crate) use arrangement::{Crossless, Passage, Tourist};
pub(crate) use columns::Key;
pub(crate) use covers::{Covers, PolygonId, inherit};
pub(crate) use delegate::{attributes, journal};
pub(crate) use nesting::{Cover, toggled};
pub(crate) use plane::Call;
pub(crate) use shapes::Shapes;
pub(crate) use sources::{SourceList, Sources};

use crate::topology::{EdgeId, VertexId, WindowId};

/// What holds a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    /// The point is this vertex.
    Vertex(VertexId),
    /// It is on this edge, between the ends.
    Edge(EdgeId),
    /// It is inside this bounded window.
    Window(WindowId),
    /// It is in the unbounded window, or the map is empty.
    Outside,
}

impl Location {
    /// The bounded window that the point is inside, if any.
    pub fn window(self) -> Option<WindowId> {
        match self {
            Self::Window(window) => Some(window),
            _ => None,
        }
    }
}
