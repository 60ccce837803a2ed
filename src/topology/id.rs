//! Typed ids. Each is a `u32` that is issued once and never given to another element.

use std::fmt::{self, Debug, Display};
use std::hash::Hash;

/// Stands for "no element" in the kernel's tables.
pub(super) const NONE: u32 = u32::MAX;

/// Ids stay below this, which leaves their top bit to the indexes as a tag.
pub(super) const ID_LIMIT: usize = (1 << 31) - 1;

/// The crate's own access to an id's number. Not exported, so it also seals [`Id`].
pub trait Raw: Copy {
    fn from_raw(raw: u32) -> Self;
    fn raw(self) -> u32;
}

/// What the ids of half-edges, edges, vertices and windows have in common.
pub trait Id: Raw + Ord + Hash + Debug + Display + Into<Element> + Send + Sync + 'static {}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident, $kind:ident, $noun:literal;)*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub struct $name(pub(super) u32);

            impl $name {
                /// The id's number. Numbers are small, but removals leave gaps among them.
                #[inline]
                pub fn index(self) -> usize {
                    self.0 as usize
                }
            }

            impl Raw for $name {
                #[inline]
                fn from_raw(raw: u32) -> Self {
                    Self(raw)
                }

                #[inline]
                fn raw(self) -> u32 {
                    self.0
                }
            }

            impl Id for $name {}

            impl Display for $name {
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    write!(f, "{} {}", $noun, self.0)
                }
            }

            impl From<$name> for Element {
                fn from(id: $name) -> Self {
                    Self::$kind(id)
                }
            }
        )*

        /// An id of any kind, as errors report it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Element {
            $(#[doc = concat!("The id of one ", $noun, ".")] $kind($name),)*
        }

        impl Display for Element {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$kind(id) => Display::fmt(id, f),)*
                }
            }
        }
    };
}

ids! {
    /// A half-edge, or the corner just clockwise of it.
    HalfEdgeId, HalfEdge, "half-edge";
    /// An edge. It has the number of the least of its half-edges.
    EdgeId, Edge, "edge";
    /// A vertex: a set of origins. In the dual it names a window.
    VertexId, Vertex, "vertex";
    /// A window: a set of panes. In the dual it names a vertex.
    WindowId, Window, "window";
}

impl HalfEdgeId {
    /// The edge of which this is known to be the least half.
    #[inline]
    pub(crate) fn as_edge(self) -> EdgeId {
        EdgeId(self.0)
    }
}

impl EdgeId {
    /// The least of its half-edges.
    #[inline]
    pub(crate) fn half(self) -> HalfEdgeId {
        HalfEdgeId(self.0)
    }
}

impl VertexId {
    /// An id that is dead in every map.
    pub(crate) const NEVER: Self = Self(NONE);
}
