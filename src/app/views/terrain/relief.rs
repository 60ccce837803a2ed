//! A terrain cut at some levels, and how that is drawn.

use rayon::prelude::*;

use super::super::short;
use crate::app::render::{Edges, Entry, Faces};
use crate::app::{Pen, Tone};
use crate::formats::picture::{Anchor, Colouring};
use crate::geometry::{GeometryError, Point, Vector};
use crate::overlay::Regions;
use crate::terrain::{Band, Contour, Method, Terrain};
use crate::topology::{Attribute, WindowId};

/// Surfaces that have no polygons are sampled in squares of this many pixels.
const SAMPLE: f64 = 2.0;

/// A contour shorter than this many pixels gets no label.
const ROOM_FOR_A_LABEL: f64 = 150.0;

const CONTOUR: Tone = Tone::Fill([70, 55, 45]);

/// The bands, indexed for drawing.
#[derive(Debug)]
struct Filled {
    bands: Regions<Band>,
    faces: Faces,
    tones: Attribute<WindowId, Option<Tone>>,
}

#[derive(Debug)]
pub struct Relief {
    pub levels: Vec<f64>,
    pub contours: Vec<Contour>,
    segments: Edges,
    /// The middle corner and the length of each contour.
    labels: Vec<(Point, f64)>,
    colouring: Colouring,
    filled: Option<Filled>,
}

impl Relief {
    pub fn new(
        terrain: &Terrain,
        column: &str,
        levels: Vec<f64>,
        is_filled: bool,
    ) -> Result<Self, GeometryError> {
        let contours = terrain.contours(&levels)?;
        let ends =
            |it: &Contour| Vec::from_iter(it.points().windows(2).map(|ends| [ends[0], ends[1]]));
        let segments =
            (0..).zip(contours.iter().flat_map(ends)).map(|(id, ends)| Entry::between(id, ends));
        let label = |it: &Contour| {
            (it.points()[it.points().len() / 2], ends(it).iter().map(|[a, b]| (b - a).norm()).sum())
        };
        let least = terrain.range().map(|range| range[0]);
        let colouring =
            Colouring::of_heights(column, least.into_iter().chain(levels.clone()).collect());

        let mut filled = None;
        if is_filled {
            let (bands, mut tones) = (terrain.bands(&levels)?, Attribute::new(None));
            for band in bands.iter() {
                for &window in band.windows() {
                    tones[window] = Some(Tone::Fill(colouring.colour_of(band.key().lower())));
                }
            }
            filled = Some(Filled { faces: Faces::of(bands.subdivision()), bands, tones });
        }
        let (segments, labels) = (Edges(segments.collect()), contours.iter().map(label).collect());
        Ok(Self { levels, contours, segments, labels, colouring, filled })
    }

    pub fn paint_colours(&self, terrain: &Terrain, method: Method, pen: &mut Pen) {
        match &self.filled {
            Some(Filled { bands, faces, tones }) => {
                faces.paint(bands.subdivision(), pen, f64::INFINITY, |window| tones[window]);
            }
            None => self.paint_samples(terrain, method, pen),
        }
        pen.legends.push(self.colouring.legend());
    }

    /// Row by row, with one rectangle for each run of a colour.
    fn paint_samples(&self, terrain: &Terrain, method: Method, pen: &mut Pen) {
        let ([min, max], side) = (pen.view(), SAMPLE * pen.pixel());
        let counts = (max - min).map(|length| (length / side).ceil() as usize);
        let corner =
            |column: usize, row: usize| min + Vector::new(column as f64, row as f64) * side;
        let colours_of = |row: usize| {
            let mut near = None;
            let centres =
                (0..counts.x).map(|column| corner(column, row) + Vector::repeat(side / 2.0));
            let heights = centres.map(|centre| terrain.height_from(centre, method, &mut near));
            Vec::from_iter(heights.map(|height| height.map(|it| self.colouring.colour_of(it))))
        };
        let rows: Vec<_> = (0..counts.y).into_par_iter().map(colours_of).collect();
        for (row, colours) in rows.iter().enumerate() {
            let mut start = 0;
            for run in colours.chunk_by(PartialEq::eq) {
                // Each reaches under the next, so that no seam shows between them.
                let (low, high) = (
                    corner(start, row),
                    corner(start + run.len(), row + 1) + Vector::repeat(pen.pixel()),
                );
                if let Some(colour) = run[0] {
                    let ring = [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)];
                    pen.fill_rings([ring.into_iter()].into_iter(), Tone::Fill(colour));
                }
                start += run.len();
            }
        }
    }

    pub fn paint_contours(&self, pen: &mut Pen, is_on_colours: bool) {
        self.segments.paint(pen, |_| Some((if is_on_colours { CONTOUR } else { Tone::Dual }, 0.8)));
        let [min, max] = pen.view();
        for (contour, &(middle, length)) in self.contours.iter().zip(&self.labels) {
            if length > ROOM_FOR_A_LABEL * pen.pixel() && min <= middle && middle <= max {
                pen.caption(middle, Anchor::Middle, || Some(short(contour.level())));
            }
        }
    }
}
