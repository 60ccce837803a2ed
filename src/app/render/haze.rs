//! Things that are too many to draw one by one, as a coarse picture of how thickly they lie.

use super::index::{Crowd, Entry};
use super::pen::{Mark, Pen};
use super::theme::Tone;
use crate::formats::picture::{Place, Rgb};
use crate::geometry::Vector;

/// The side of a grain, in pixels.
pub const GRAIN: f32 = 2.0;

/// The weight of one point. A crowd is spread over its grains, so some get a fraction.
const UNIT: f32 = 16.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Grain {
    pub colour: Rgb,
    weight: u16,
}

#[derive(Clone, Debug)]
pub struct Haze {
    pub columns: usize,
    rows: usize,
    pub grains: Vec<Grain>,
    /// How much of what lies under it the thickest hides. With `None`, any grain hides all.
    strength: Option<f32>,
    is_dark: bool,
    is_empty: bool,
}

impl Haze {
    /// For areas.
    pub fn solid(pen: &Pen) -> Self {
        let [columns, rows] = pen.size().map(|side| (side / GRAIN) as usize + 1);
        Self {
            columns,
            rows,
            grains: Vec::new(),
            strength: None,
            is_dark: pen.is_dark,
            is_empty: true,
        }
    }

    /// For points.
    pub fn graded(pen: &Pen, strength: f32) -> Self {
        Self { strength: Some(strength), ..Self::solid(pen) }
    }

    /// How much a grain hides, from 0 to 256.
    #[inline]
    pub fn cover(&self, grain: Grain) -> u32 {
        match self.strength {
            _ if grain.weight == 0 => 0,
            None => 256,
            // By the logarithm, so that a cluster shows within a crowd. The bits of a float are near enough.
            Some(strength) => {
                let doublings = (f32::from(grain.weight).to_bits() >> 20) as f32 / 8.0 - 127.0;
                (strength * (16.0 + 20.0 * doublings).min(256.0)) as u32
            }
        }
    }

    #[inline]
    fn spread(&mut self, [min, max]: [Place; 2], count: u32, tone: Tone) {
        if max[0] < 0.0 || max[1] < 0.0 {
            return;
        }
        if std::mem::take(&mut self.is_empty) {
            self.grains = vec![Grain::default(); self.columns * self.rows];
        }
        let [[left, top], [right, bottom]] = [min, max].map(|it| it.map(|c| (c / GRAIN) as usize));
        let area = ((right - left + 1) * (bottom - top + 1)) as f32;
        let (colour, weight) =
            (tone.rgb(self.is_dark), (count as f32 * UNIT / area).max(1.0) as u16);
        let columns = left.min(self.columns)..(right + 1).min(self.columns);
        for row in top..(bottom + 1).min(self.rows) {
            for grain in &mut self.grains[row * self.columns..][columns.clone()] {
                *grain = Grain { colour, weight: grain.weight.saturating_add(weight) };
            }
        }
    }

    /// Over their hull, which is grown by `margin` in the document's units.
    #[inline]
    pub fn add_crowd(&mut self, pen: &Pen, crowd: &Crowd, margin: f64, tone: Tone) {
        let [min, max] =
            [crowd.hull[0] - Vector::repeat(margin), crowd.hull[1] + Vector::repeat(margin)];
        let ([left, bottom], [right, top]) = (pen.place_of(min), pen.place_of(max));
        self.spread([[left, top], [right, bottom]], crowd.count, tone);
    }

    /// Within `margin` of its anchor.
    #[inline]
    pub fn add_one(&mut self, pen: &Pen, entry: &Entry, margin: f64, tone: Tone) {
        let (at, margin) = (pen.place_of(entry.anchor), (margin / pen.pixel()) as f32);
        self.spread([at.map(|c| c - margin), at.map(|c| c + margin)], 1, tone);
    }

    /// Puts it on the page, under the marks from `place` on.
    pub fn settle(self, pen: &mut Pen, place: usize) {
        if !self.is_empty {
            pen.marks.insert(place, (Mark::Haze(Box::new(self)), Tone::Paper));
        }
    }
}
