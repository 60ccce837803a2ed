//! What the rings of an invalid polygon enclose.

use super::labels::Labels;
use super::{Defect, Regions};
use crate::geometry::{GeometryError, Polygon, Shape, ring};
use crate::subdivision::{Arrangement, Passage, Tourist};
use crate::topology::WindowId;

/// A rule for what a polygon covers. The rules agree on every polygon without a [`Defect`].
///
/// ```
/// use panework::{geometry::Shape, overlay::Fill};
///
/// let corners = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
/// let twice = Shape::polygon(corners.repeat(2));
/// assert!(Fill::EvenOdd.repair(&twice)?.polygons().is_empty());
/// assert_eq!(Fill::NonZero.repair(&twice)?.polygons()[0].area(), 16.0);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fill {
    /// What all its rings together enclose an odd number of times. Every algorithm reads polygons so.
    #[default]
    EvenOdd,
    /// What its outline winds round, either way and however often, and none of its holes does.
    NonZero,
}

impl Fill {
    /// The shape with each polygon that has a [`Defect`] replaced by valid ones, which cover what it
    /// does by this rule. All else stays as it is.
    pub fn repair(self, shape: &Shape) -> Result<Shape, GeometryError> {
        let mut polygons = Vec::new();
        for polygon in shape.polygons() {
            match Defect::of(polygon)? {
                None => polygons.push(polygon.clone()),
                Some(_) => polygons.extend(self.redraw(polygon)?),
            }
        }
        let lines = shape.lines().map(<[_]>::to_vec).collect();
        Ok(Shape::of_parts(shape.points().to_vec(), lines, polygons))
    }

    fn redraw(self, polygon: &Polygon) -> Result<Vec<Polygon>, GeometryError> {
        let arrangement = Arrangement::new(&[polygon.clone().into()])?;
        let mut labels = Labels::default();
        Windings::tour(&arrangement, polygon, |window, windings| {
            let is_filled = match self {
                Self::EvenOdd => windings.is_odd,
                Self::NonZero => windings.by_ring[0] != 0 && windings.holes == 0,
            };
            if is_filled {
                labels.add(window, |labels| labels.push(0));
            }
        });
        let regions = Regions::new(arrangement, &labels, |_| ())?;
        Ok(regions.iter().flat_map(|region| region.polygons()).cloned().collect())
    }
}

/// How the rings of one polygon wind round the present window of a tour.
#[derive(Debug)]
pub struct Windings {
    /// Counter-clockwise is positive. The outline comes first.
    pub by_ring: Vec<i32>,
    /// How many holes wind round it.
    pub holes: usize,
    pub is_odd: bool,
    /// The rings that were stepped over since the window before.
    pub crossed: Vec<usize>,
}

struct Side {
    ring: usize,
    /// Whether its ring runs from its earlier end to its later one.
    is_forwards: bool,
}

struct Winder<F> {
    sides: Vec<Side>,
    windings: Windings,
    visit: F,
}

impl Windings {
    /// Visits each bounded window of the arrangement of `polygon` alone.
    pub fn tour(arrangement: &Arrangement, polygon: &Polygon, visit: impl FnMut(WindowId, &Self)) {
        let mut sides = Vec::new();
        for (ring, corners) in polygon.rings().enumerate() {
            for (from, to) in ring::sides(corners) {
                sides.push(Side { ring, is_forwards: ring::precedes(from, to) });
            }
        }
        let by_ring = vec![0; polygon.rings().count()];
        let windings = Self { by_ring, holes: 0, is_odd: false, crossed: Vec::new() };
        arrangement.tour(&mut Winder { sides, windings, visit });
    }
}

impl<F: FnMut(WindowId, &Windings)> Tourist for Winder<F> {
    fn cross(&mut self, passage: Passage) {
        let (Side { ring, is_forwards }, windings) =
            (&self.sides[passage.segment as usize], &mut self.windings);
        let before = windings.by_ring[*ring];
        // A ring winds once more round what is on its left.
        let after = if passage.is_upwards == *is_forwards { before + 1 } else { before - 1 };
        windings.by_ring[*ring] = after;
        if *ring > 0 {
            windings.holes = windings.holes + usize::from(after != 0) - usize::from(before != 0);
        }
        windings.is_odd = !windings.is_odd;
        windings.crossed.push(*ring);
    }

    fn arrive(&mut self, window: WindowId) {
        (self.visit)(window, &self.windings);
        self.windings.crossed.clear();
    }
}
