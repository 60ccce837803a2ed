//! Where the pointer means.

use super::Document;
use super::selection::{Item, Selection, Shown};
use crate::geometry::{Point, Shape, into_range};
use crate::subdivision::Arrangement;

/// Grid lines are at least this many pixels apart.
const GRID_PIXELS: f64 = 24.0;

/// More strokes than this under the pointer are a blur, with no crossing to aim at.
const MOST_STROKES: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Snap {
    pub grid: bool,
    pub vertex: bool,
    pub crossing: bool,
}

/// A step of 1, 2 or 5 times a power of ten.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    digit: f64,
    exponent: i32,
}

impl Grid {
    pub fn for_pixel(pixel: f64) -> Self {
        Self::at_least(pixel * GRID_PIXELS)
    }

    /// Finer than a pixel: numbers rounded to it are short, and no less true to the pointer.
    pub fn below_pixel(pixel: f64) -> Self {
        Self { digit: 1.0, exponent: pixel.log10().floor() as i32 }
    }

    fn at_least(size: f64) -> Self {
        let exponent = size.log10().floor() as i32;
        let digit = [1.0, 2.0, 5.0]
            .into_iter()
            .find(|digit| digit * 10f64.powi(exponent) >= size)
            .unwrap_or(10.0);
        Self { digit, exponent }
    }

    pub fn step(self) -> f64 {
        self.digit * 10f64.powi(self.exponent)
    }

    /// The nearest multiple, as the number that its decimal spelling reads as.
    pub fn round(self, p: Point) -> Point {
        into_range(p.map(|c| {
            format!("{}e{}", (c / self.step()).round() * self.digit, self.exponent)
                .parse()
                .unwrap_or(c)
                + 0.0
        }))
    }
}

impl Snap {
    /// The place, and the point that is there already, if any. Handles in `skip` are being moved.
    pub fn apply(
        self,
        document: &Document,
        place: Point,
        [pixel, reach]: [f64; 2],
        shown: Shown,
        skip: &Selection,
    ) -> (Point, Option<usize>) {
        if let Some((item, at)) =
            self.vertex.then(|| document.handle_near(place, reach, shown, skip)).flatten()
        {
            return (at, if let Item::Point(index) = item { Some(index) } else { None });
        }
        let crossing =
            self.crossing.then(|| crossing_near(document, place, reach, shown, skip)).flatten();
        (
            crossing.unwrap_or_else(|| {
                if self.grid { Grid::for_pixel(pixel) } else { Grid::below_pixel(pixel) }
                    .round(place)
            }),
            None,
        )
    }
}

fn crossing_near(
    document: &Document,
    place: Point,
    reach: f64,
    shown: Shown,
    skip: &Selection,
) -> Option<Point> {
    let is_moving = |item: Item| match item {
        Item::Segment(i) => {
            document.segments[i].iter().any(|&end| skip.contains(&Item::Point(end)))
        }
        Item::Polygon(i) => skip.range(Item::Corner(i, 0)..Item::Corner(i + 1, 0)).next().is_some(),
        _ => false,
    };
    let near = document.strokes_near(place, reach, shown);
    let near = near.into_iter().filter(|stroke| !is_moving(stroke.0));
    let arrangement = Arrangement::new(
        &near.take(MOST_STROKES).map(|stroke| Shape::line(stroke.1)).collect::<Vec<_>>(),
    )
    .ok()?;
    let crossings = arrangement
        .map()
        .all_origins()
        .filter(|h| h.origin().count() > 2)
        .map(|h| arrangement.subdivision().start(h));
    crossings
        .filter(|p| (p - place).norm() <= reach)
        .min_by(|a, b| (a - place).norm().total_cmp(&(b - place).norm()))
        .map(into_range)
}
