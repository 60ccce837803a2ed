//! What every format of pictures can draw.

use std::io::{self, Write};

use super::colouring::Rgb;
use super::font;
use super::pdf::Pdf;
use super::png::Png;
use super::svg::Svg;
use crate::formats::format::Format;

/// Pixels from the top left corner.
pub type Place = [f32; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub colour: Rgb,
    pub width: f32,
    /// The length of its dashes, and of their gaps.
    pub dash: Option<f32>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Paint<'a> {
    /// A path is filled where its runs overlap an odd number of times.
    pub fill: Option<Rgb>,
    pub line: Option<Line>,
    /// A tooltip, in a format that has them.
    pub title: Option<&'a str>,
}

/// Which part of a text is at its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
}

impl Anchor {
    /// How much of the text is to the left of its place.
    pub fn share(self) -> f32 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    pub words: &'a str,
    /// Half way up its letters.
    pub at: Place,
    pub size: f32,
    pub anchor: Anchor,
    pub colour: Rgb,
    /// The colour of a rim, which keeps it legible over lines.
    pub halo: Option<Rgb>,
}

impl Text<'_> {
    /// Where its baseline starts.
    pub fn origin(&self) -> Place {
        let [x, y] = self.at;
        [x - self.anchor.share() * font::width(self.words, self.size), y + font::DROP * self.size]
    }

    pub fn halo_width(&self) -> f32 {
        self.size / 4.0
    }
}

pub trait Printer {
    /// What follows is one layer of the picture, until the next begins.
    fn begin_group(&mut self, name: &str) -> io::Result<()>;

    /// The runs of a path that is filled are closed.
    fn path(&mut self, runs: &[&[Place]], paint: Paint<'_>) -> io::Result<()>;

    fn circle(&mut self, centre: Place, radius: f32, paint: Paint<'_>) -> io::Result<()>;

    fn text(&mut self, text: Text<'_>) -> io::Result<()>;

    /// Returns whether it had every letter of its texts.
    fn finish(self: Box<Self>) -> io::Result<bool>;

    fn rectangle(&mut self, [x, y]: Place, size: [f32; 2], paint: Paint<'_>) -> io::Result<()> {
        let (right, bottom) = (x + size[0], y + size[1]);
        self.path(&[&[[x, y], [right, y], [right, bottom], [x, bottom]]], paint)
    }
}

/// A white page.
#[derive(Clone, Copy, Debug)]
pub struct Sheet {
    /// In the units of what is drawn on it.
    pub size: [f32; 2],
    /// How many pixels of the file each of those is.
    pub scale: f32,
}

impl Sheet {
    pub fn pixels(self) -> [f32; 2] {
        self.size.map(|side| (side * self.scale).round())
    }

    /// Writes what `draw` draws as PNG, as PDF, or else as SVG. Returns what the user should be told.
    pub fn print(
        self,
        format: Format,
        out: &mut dyn Write,
        draw: impl FnOnce(&mut dyn Printer) -> io::Result<()>,
    ) -> io::Result<Option<String>> {
        let mut printer: Box<dyn Printer> = match format {
            Format::Png => Box::new(Png::new(out, self)?),
            Format::Pdf => Box::new(Pdf::new(out, self)),
            _ => Box::new(Svg::new(out, self)?),
        };
        draw(printer.as_mut())?;
        let note = "some letters are shown as boxes, as the font has only Latin, Greek and Cyrillic; SVG keeps them";
        Ok((!printer.finish()?).then(|| note.into()))
    }
}
