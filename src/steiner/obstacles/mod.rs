//! Trees that keep out of rectilinear polygons.
//!
//! The steps are those of the free plane: a spanning tree, full trees that could be of use, and the best choice of
//! them. But here a full tree can have any shape, so they are grown in a graph of tracks.

mod blocks;
mod fields;
mod grow;
mod paths;
mod rays;
mod route;
mod tracks;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

pub(super) use route::Routing;
pub(super) use tracks::Effort;

use crate::geometry::{GeometryError, Point, Polygon, Shape, check_point, ring};
use blocks::Block;

/// Rectilinear polygons that no wire may enter. They may touch and overlap.
///
/// Each is an open set by itself, so a wire may run along one, or between two that touch.
///
/// ```
/// use panework::geometry::Shape;
/// use panework::steiner::{Obstacles, Solver};
///
/// let wall = Obstacles::new(&[Shape::polygon([[1.0, -2.0], [2.0, -2.0], [2.0, 1.0], [1.0, 1.0]])])?;
/// let tree = Solver::new().with_obstacles(&wall).solve([[0.0, 0.0], [3.0, 0.0]])?;
/// assert_eq!((tree.length(), tree.is_optimal()), (5.0, true));
/// assert_eq!(wall.with_trees([&tree])?.subdivision().bounded_windows().count(), 1);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Obstacles {
    polygons: Vec<Polygon>,
    /// For each axis, the rectangles that a wire along it must keep out of.
    blocks: [RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>; 2],
}

impl Obstacles {
    /// The polygons of `shapes`. Their points and lines are ignored.
    ///
    /// Fails if a side is neither level nor upright, or a coordinate is [out of range](check_point).
    pub fn new(shapes: &[Shape]) -> Result<Self, GeometryError> {
        let (mut polygons, mut blocks) = (Vec::new(), [Vec::new(), Vec::new()]);
        for (index, shape) in shapes.iter().enumerate() {
            for polygon in shape.polygons() {
                for (from, to) in polygon.rings().flat_map(ring::sides) {
                    check_point(from)?;
                    if from.x != to.x && from.y != to.y {
                        return Err(GeometryError::SlantingObstacle {
                            index,
                            x: from.x,
                            y: from.y,
                        });
                    }
                }
                for (axis, list) in blocks.iter_mut().enumerate() {
                    let entry = |[min, max]: Block| {
                        GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), index)
                    };
                    list.extend(blocks::of_polygon(polygon, axis).into_iter().map(entry));
                }
                polygons.push(polygon.clone());
            }
        }
        Ok(Self { polygons, blocks: blocks.map(RTree::bulk_load) })
    }

    /// The polygons, in their order.
    pub fn polygons(&self) -> &[Polygon] {
        &self.polygons
    }

    /// One subdivision of the obstacles and some trees. Its shapes are the polygons, whose insides are windows, and
    /// then the wires.
    pub fn with_trees<'a>(
        &self,
        trees: impl IntoIterator<Item = &'a super::Tree>,
    ) -> Result<crate::subdivision::Arrangement, GeometryError> {
        let wires = trees.into_iter().flat_map(super::Tree::segments).map(Shape::line);
        let shapes = Vec::from_iter(self.polygons.iter().cloned().map(Shape::from).chain(wires));
        crate::subdivision::Arrangement::new(&shapes)
    }

    /// The blocks for an axis that touch a box, each with the index of its shape.
    fn near(&self, axis: usize, [min, max]: Block) -> impl Iterator<Item = (Block, usize)> {
        let found = self.blocks[axis]
            .locate_in_envelope_intersecting(AABB::from_corners(min.into(), max.into()));
        found.map(|it| ([it.geom().lower().into(), it.geom().upper().into()], it.data))
    }

    fn entered(&self, axis: usize, [min, max]: Block) -> impl Iterator<Item = usize> {
        let inside =
            self.near(axis, [min, max]).filter(move |(block, _)| block[0] < max && min < block[1]);
        inside.map(|(_, index)| index)
    }

    /// Whether a level or upright wire keeps out of all, or a box does.
    pub(super) fn leave_free(&self, [from, to]: [Point; 2]) -> bool {
        self.entered(usize::from(from.x == to.x), [from.inf(&to), from.sup(&to)]).next().is_none()
    }

    /// The first shape that has a point inside it.
    pub(super) fn around(&self, point: Point) -> Option<usize> {
        // Where two blocks of a polygon meet, the point is in neither.
        let holds = |side: f64| {
            let touching = self.near(0, [point; 2]).filter(move |([min, max], _)| {
                min.y < point.y
                    && point.y < max.y
                    && if side < 0.0 { min.x < point.x } else { point.x < max.x }
            });
            touching.map(|(_, index)| index)
        };
        holds(-1.0).filter(|&index| holds(1.0).any(|other| other == index)).min()
    }

    /// The box round all.
    fn extent(&self) -> Option<Block> {
        let all = (self.blocks[0].size() > 0).then(|| self.blocks[0].root().envelope())?;
        Some([all.lower().into(), all.upper().into()])
    }
}
