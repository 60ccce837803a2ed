//! Keeping labels off each other.

use super::font;
use super::printer::{Anchor, Place};

/// The height of a label's letters, in pixels.
pub const LABEL_SIZE: f32 = 12.0;

/// A longer value is a description rather than a name.
const LONGEST: usize = 40;

/// Room is handed out in squares of this many pixels.
const GRAIN: f32 = 4.0;

/// One line of moderate length.
pub fn shortened(words: &str) -> String {
    let letters = words.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    if letters.clone().nth(LONGEST).is_some() {
        letters.take(LONGEST - 1).chain(['…']).collect()
    } else {
        letters.collect()
    }
}

/// Gives each label its room on a page, first come first served.
#[derive(Debug)]
pub struct Labeller {
    columns: usize,
    is_taken: Vec<bool>,
    size: [f32; 2],
}

impl Labeller {
    pub fn new(size: [f32; 2]) -> Self {
        let [columns, rows] = size.map(|side| (side / GRAIN) as usize + 1);
        Self { columns, is_taken: vec![false; columns * rows], size }
    }

    /// Whether a label could be at `at`, which is far quicker to tell than whether one fits.
    pub fn is_free(&self, [x, y]: Place) -> bool {
        let is_on_page = (0.0..self.size[0]).contains(&x) && (0.0..self.size[1]).contains(&y);
        is_on_page && !self.is_taken[(y / GRAIN) as usize * self.columns + (x / GRAIN) as usize]
    }

    /// The words as they are to be set, if they are wholly on the page and touch no earlier ones.
    pub fn claim(&mut self, [x, y]: Place, words: &str, anchor: Anchor) -> Option<String> {
        let words = Some(shortened(words)).filter(|words| !words.is_empty())?;
        let width = font::room_for(&words, LABEL_SIZE);
        let left = x - anchor.share() * width;
        let (min, max) = ([left, y - LABEL_SIZE / 2.0], [left + width, y + LABEL_SIZE / 2.0]);
        if !(self.is_free(min) && self.is_free(max)) {
            return None;
        }
        let [min, max] = [min, max].map(|corner| corner.map(|c| (c / GRAIN) as usize));
        let columns = self.columns;
        let rows = (min[1]..=max[1]).map(|row| row * columns + min[0]..=row * columns + max[0]);
        if rows.clone().any(|row| self.is_taken[row].contains(&true)) {
            return None;
        }
        for row in rows {
            self.is_taken[row].fill(true);
        }
        Some(words)
    }
}
