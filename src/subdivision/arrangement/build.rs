//! Making an arrangement of many shapes at once.

use std::ops::Range;

use super::crowding::Crowding;
use super::rounding::Rounding;
use super::segments::{Segment, segments_of};
use super::{Arrangement, sweep};
use crate::geometry::{GeometryError, Point, Shape, check_point};
use crate::subdivision::{Covers, ShapeId, Shapes, Sources, Subdivision};
use crate::topology::{Attribute, Variant};

/// Whether segments cross nowhere but at the ends of some.
pub(crate) enum Crossless {
    Yes(Box<Arrangement>),
    /// With the first place where they do.
    No(Point),
}

impl Arrangement {
    /// The arrangement of `shapes`, by one sweep: O((n + k) log n) for n segments with k crossings.
    pub fn new(shapes: &[Shape]) -> Result<Self, GeometryError> {
        Self::with_variant(shapes)
    }

    /// The arrangement of bare segments, which [`Arrangement::segments_on`] knows by their places.
    /// It is refused unless there will be memory for `later_bytes` more for each crossing.
    pub(crate) fn of_segments(
        ends: impl Iterator<Item = [Point; 2]>,
        later_bytes: usize,
    ) -> Result<Self, GeometryError> {
        let segments = ends.map(|ends| Segment::new(ends, ShapeId::NEVER, None)).collect();
        let mut crowding = Crowding::new(later_bytes);
        sweep::build(Self::default(), segments, &mut |found| crowding.count(found), &|_| {})
    }

    /// The arrangement of a shape, unless it has a crossing: O(n log n) either way.
    pub(crate) fn without_crossings(shape: &Shape) -> Result<Crossless, GeometryError> {
        let (empty, segments) = Self::preparing([shape].into_iter(), true)?;
        let mut first = None;
        let mut refuse = |found: sweep::Found<'_>| {
            first = Some(found.point);
            Err(GeometryError::TooManyCrossings)
        };
        let built = sweep::build(empty, segments, &mut refuse, &|_| {});
        match first {
            Some(point) => Ok(Crossless::No(point)),
            None => Ok(Crossless::Yes(Box::new(built?))),
        }
    }
}

impl<I: Variant> Arrangement<I> {
    /// [`Arrangement::new`] with any index variant.
    pub fn with_variant(shapes: &[Shape]) -> Result<Self, GeometryError> {
        Self::of_shapes(shapes.iter(), true, &|_| {})
    }

    /// Of their polygons alone, unless it `takes_lines`, and points with them.
    pub(crate) fn of_shapes<'a>(
        shapes: impl Iterator<Item = &'a Shape>,
        takes_lines: bool,
        progress: &dyn Fn(f64),
    ) -> Result<Self, GeometryError> {
        let (empty, segments) = Self::preparing(shapes, takes_lines)?;
        let mut crowding = Crowding::new(0);
        sweep::build(empty, segments, &mut |found| crowding.count(found), progress)
    }

    /// What a sweep starts from.
    fn preparing<'a>(
        shapes: impl Iterator<Item = &'a Shape>,
        takes_lines: bool,
    ) -> Result<(Self, Vec<Segment>), GeometryError> {
        let (mut runs, mut segments) = (Vec::new(), Vec::new());
        for shape in shapes {
            shape.positions().try_for_each(check_point)?;
            let start = segments.len() as u32;
            let own = segments_of(shape, ShapeId::NEVER);
            segments.extend(own.filter(|segment| takes_lines || segment.polygon().is_some()));
            runs.push(start..segments.len() as u32);
        }
        segments.shrink_to_fit();
        Ok((Self::expecting(runs, &mut segments), segments))
    }

    /// No map yet, but a list of shapes with these runs of `segments`, which are given their ids.
    pub(super) fn expecting(runs: Vec<Range<u32>>, segments: &mut [Segment]) -> Self {
        let mut plane = Subdivision::default();
        let this = Self {
            segments: plane.add_column(Vec::new()),
            shapes: Shapes::new(&mut plane, runs),
            roles: plane.add_column(Attribute::default()),
            sources: Sources::new(&mut plane),
            covers: Covers::default(),
            rounding: Rounding::default(),
            plane,
        };
        for entry in this.shapes.entries(&this.plane) {
            for row in entry.rows.clone() {
                segments[row as usize].shape = entry.id;
            }
        }
        this
    }
}
