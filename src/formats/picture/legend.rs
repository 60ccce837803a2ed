//! The key to the colours of a picture.

use std::io;

use super::colouring::{Rgb, WHITE};
use super::font;
use super::labels::{LABEL_SIZE, shortened};
use super::page::INK;
use super::printer::{Anchor, Line, Paint, Place, Printer, Text};

pub const ROW: f32 = 18.0;
pub const PADDING: f32 = 8.0;
pub const SWATCH: f32 = 12.0;

/// Between two legends, and round them.
const GAP: f32 = 10.0;

const FRAME: Line = Line { colour: [190, 196, 204], width: 0.75, dash: None };

#[derive(Clone, Debug, PartialEq)]
pub struct Legend {
    pub title: String,
    pub entries: Vec<(Option<Rgb>, String)>,
}

impl Legend {
    pub fn new(title: &str) -> Self {
        Self { title: shortened(title), entries: Vec::new() }
    }

    pub fn add(&mut self, colour: Option<Rgb>, words: &str) {
        self.entries.push((colour, shortened(words)));
    }

    /// With the gap round it.
    pub fn size(&self) -> [f32; 2] {
        let entries = self.entries.iter().map(|entry| &entry.1);
        let widths = entries.map(|words| SWATCH + PADDING + font::room_for(words, LABEL_SIZE));
        let width = widths.fold(font::room_for(&self.title, LABEL_SIZE), f32::max);
        [width, ROW * (self.entries.len() + 1) as f32].map(|side| side + 2.0 * (PADDING + GAP))
    }

    /// `corner` is the top left one of its [size](Legend::size).
    pub fn print(&self, printer: &mut dyn Printer, corner: Place) -> io::Result<()> {
        let corner = corner.map(|c| c + GAP);
        let framed = |fill| Paint { fill: Some(fill), line: Some(FRAME), title: None };
        printer.rectangle(corner, self.size().map(|side| side - 2.0 * GAP), framed(WHITE))?;

        let (x, mut y) = (corner[0] + PADDING, corner[1] + PADDING + ROW / 2.0);
        let text = |at, words| Text {
            words,
            at,
            size: LABEL_SIZE,
            anchor: Anchor::Start,
            colour: INK,
            halo: None,
        };
        printer.text(text([x, y], &self.title))?;
        for (colour, words) in &self.entries {
            y += ROW;
            if let Some(colour) = *colour {
                printer.rectangle([x, y - SWATCH / 2.0], [SWATCH; 2], framed(colour))?;
            }
            printer.text(text([x + SWATCH + PADDING, y], words))?;
        }
        Ok(())
    }
}
