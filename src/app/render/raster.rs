//! Marks as pixels, for the screen.
//!
//! A picture is mostly tens of thousands of short lines and small dots, for each of which a general rasterizer
//! would first build a path. Fills have hard rims, so neighbours leave no seam; their edges are drawn over those.

use eframe::egui::{Color32, ColorImage};

use super::haze::{GRAIN, Haze};
use super::page::Page;
use super::pen::Mark;
use super::theme::Tone;
use crate::formats::picture::{Place, Rgb};

/// The length of a dash, and of its gap.
pub const DASH: f32 = 5.0;

/// A thicker line than this has round ends.
const THIN: f32 = 1.6;

/// Red, green and blue, from the lowest byte up.
fn packed([red, green, blue]: Rgb) -> u32 {
    u32::from_le_bytes([red, green, blue, 0])
}

/// `cover` is from 0 to 256. Red and blue are far enough apart to be mixed by one product.
#[inline]
fn blend(pixel: &mut u32, colour: u32, cover: u32) {
    let mixed =
        |mask: u32| (((*pixel & mask) * (256 - cover) + (colour & mask) * cover) >> 8) & mask;
    *pixel = mixed(0x00ff_00ff) | mixed(0x0000_ff00);
}

/// How much of the pixel that starts at `start` lies from `low` to `high`.
#[inline]
fn share(start: usize, low: f32, high: f32) -> f32 {
    (high.min(start as f32 + 1.0) - low.max(start as f32)).max(0.0)
}

/// The pixels, among `count`, that reach from `low` to `high`.
#[inline]
fn touched(low: f32, high: f32, count: usize) -> std::ops::Range<usize> {
    (low as usize).min(count)..((high + 1.0) as usize).min(count)
}

#[derive(Debug, Default)]
pub struct Raster {
    size: [usize; 2],
    pixels: Vec<u32>,
    /// Those of the fill in hand: a row, and the first pixel in it past a side.
    crossings: Vec<(u32, u32)>,
}

impl Raster {
    pub fn paint(&mut self, marks: &[(Mark, Tone)], page: &Page) -> ColorImage {
        let scale = page.scale;
        self.size = page.size.map(|side| (side as f32 * scale).round().max(1.0) as usize).into();
        self.pixels.clear();
        self.pixels.resize(self.size[0] * self.size[1], packed(Tone::Paper.rgb(page.is_dark)));
        let scaled = |place: Place| place.map(|c| c * scale);
        for (mark, tone) in marks {
            let colour = packed(tone.rgb(page.is_dark));
            match *mark {
                Mark::Line { ends, width, is_dashed: true } => {
                    self.dashes(ends.map(scaled), width * scale, DASH * scale, colour);
                }
                Mark::Line { ends, width, .. } => {
                    self.line(ends.map(scaled), width * scale, colour);
                    for end in ends.into_iter().filter(|_| width > THIN) {
                        self.dot(scaled(end), width * scale / 2.0, colour);
                    }
                }
                Mark::Dot(at, radius) => self.dot(scaled(at), radius * scale, colour),
                Mark::Circle(at, radius) => self.circle(scaled(at), radius * scale, scale, colour),
                Mark::Fill(ref rings) => self.fill(rings, scale, colour),
                Mark::Haze(ref haze) => self.haze(haze, scale),
                Mark::Group(_) => {}
            }
        }
        let opaque = |pixel: &u32| {
            let [red, green, blue, _] = pixel.to_le_bytes();
            Color32::from_rgb(red, green, blue)
        };
        ColorImage::new(self.size, self.pixels.iter().map(opaque).collect())
    }

    /// Steps along its longer axis, and covers each pixel across by as much as the line has of it.
    fn line(&mut self, [mut a, mut b]: [Place; 2], width: f32, colour: u32) {
        let along = usize::from((b[1] - a[1]).abs() > (b[0] - a[0]).abs());
        let (across, strides) = (1 - along, [1, self.size[0]]);
        if a[along] > b[along] {
            std::mem::swap(&mut a, &mut b);
        }
        let slope = (b[across] - a[across]) / (b[along] - a[along]).max(f32::MIN_POSITIVE);
        let half = width * (1.0 + slope * slope).sqrt() / 2.0;
        // Reaching a little past its ends, a line leaves no notch at a corner, and shows however short it is.
        let (start, end) = (a[along] - 0.25, b[along] + 0.25);
        for step in touched(start, end, self.size[along]) {
            let middle = a[across] + slope * (step as f32 + 0.5 - a[along]);
            let weight = 256.0 * share(step, start, end);
            for pixel in touched(middle - half, middle + half, self.size[across]) {
                let cover = weight * share(pixel, middle - half, middle + half);
                blend(
                    &mut self.pixels[step * strides[along] + pixel * strides[across]],
                    colour,
                    cover as u32,
                );
            }
        }
    }

    fn dashes(&mut self, [a, b]: [Place; 2], width: f32, dash: f32, colour: u32) {
        let length = (b[0] - a[0]).hypot(b[1] - a[1]).max(f32::MIN_POSITIVE);
        let at = |way: f32| [0, 1].map(|k| a[k] + (b[k] - a[k]) * (way / length).min(1.0));
        for number in 0..=(length / dash / 2.0) as usize {
            let start = 2.0 * dash * number as f32;
            self.line([at(start), at(start + dash)], width, colour);
        }
    }

    fn dot(&mut self, [x, y]: Place, radius: f32, colour: u32) {
        let (rim, columns) = (radius + 0.5, touched(x - radius, x + radius, self.size[0]));
        for row in touched(y - radius, y + radius, self.size[1]) {
            for column in columns.clone() {
                let [dx, dy] = [column as f32 + 0.5 - x, row as f32 + 0.5 - y];
                let cover = (rim - (dx * dx + dy * dy).sqrt()).clamp(0.0, 1.0);
                blend(
                    &mut self.pixels[row * self.size[0] + column],
                    colour,
                    (256.0 * cover) as u32,
                );
            }
        }
    }

    /// As a polygon whose sides stray from it by a tenth of a pixel.
    fn circle(&mut self, [x, y]: Place, radius: f32, width: f32, colour: u32) {
        let sides = (7.0 * radius.sqrt()).max(12.0) as usize;
        let corner = |number: usize| {
            let (sin, cos) = (std::f32::consts::TAU * number as f32 / sides as f32).sin_cos();
            [x + radius * cos, y + radius * sin]
        };
        for side in 0..sides {
            self.line([corner(side), corner(side + 1)], width, colour);
        }
    }

    /// The pixels whose centres the rings enclose an odd number of times.
    fn fill(&mut self, rings: &[Vec<Place>], scale: f32, colour: u32) {
        let [width, height] = self.size;
        let first_past = |c: f32, count: usize| ((c + 0.5) as usize).min(count);
        self.crossings.clear();
        for ring in rings {
            for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let [top, bottom] =
                    if a[1] < b[1] { [a, b] } else { [b, a] }.map(|it| it.map(|c| c * scale));
                let slope = (bottom[0] - top[0]) / (bottom[1] - top[1]);
                for row in first_past(top[1], height)..first_past(bottom[1], height) {
                    let x = top[0] + slope * (row as f32 + 0.5 - top[1]);
                    self.crossings.push((row as u32, first_past(x, width) as u32));
                }
            }
        }
        self.crossings.sort_unstable();
        for span in self.crossings.chunks_exact(2) {
            let row = span[0].0 as usize * width;
            self.pixels[row + span[0].1 as usize..row + span[1].1 as usize].fill(colour);
        }
    }

    fn haze(&mut self, haze: &Haze, scale: f32) {
        let grain_of = |pixel: usize| (pixel as f32 / (scale * GRAIN)) as usize;
        let columns: Vec<usize> =
            (0..self.size[0]).map(|it| grain_of(it).min(haze.columns - 1)).collect();
        let (mut inks, mut inked) = (Vec::new(), usize::MAX);
        for (row, pixels) in self.pixels.chunks_mut(self.size[0]).enumerate() {
            if std::mem::replace(&mut inked, grain_of(row)) != inked {
                let Some(grains) = haze.grains.chunks(haze.columns).nth(inked) else { break };
                let own: Vec<_> =
                    grains.iter().map(|&it| [packed(it.colour), haze.cover(it)]).collect();
                inks = columns.iter().map(|&column| own[column]).collect();
            }
            for (pixel, &[colour, cover]) in pixels.iter_mut().zip(&inks) {
                blend(pixel, colour, cover);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ink(draw: impl FnOnce(&mut Raster)) -> f32 {
        let mut raster = Raster { size: [40, 30], pixels: vec![0; 1200], crossings: Vec::new() };
        draw(&mut raster);
        raster.pixels.iter().map(|pixel| (pixel & 0xff) as f32 / 255.0).sum()
    }

    #[test]
    fn marks_use_as_much_ink_as_their_areas_and_stop_at_the_rim() {
        for end in [[28.0, 5.0], [24.0, 17.0], [20.0, 21.0], [8.0, 25.0]] {
            assert!((ink(|it| it.line([[8.0, 5.0], end], 1.5, 0xff)) - 30.5).abs() < 1.0);
        }
        assert!((ink(|it| it.line([[-16.0, 9.3], [56.0, 9.3]], 1.0, 0xff)) - 40.0).abs() < 0.5);
        assert!((ink(|it| it.dot([0.0, 30.0], 10.0, 0xff)) - 78.5).abs() < 1.0);
        let square = |low: f32, high: f32| vec![[low, low], [high, low], [high, high], [low, high]];
        assert_eq!(ink(|it| it.fill(&[square(-9.0, 50.0), square(5.0, 15.0)], 1.0, 0xff)), 1100.0);
    }
}
