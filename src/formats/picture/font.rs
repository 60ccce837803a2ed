//! The one font of PNG and PDF pictures, which is that of the app.

use std::sync::LazyLock;

use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::{GlyphMetrics, Metrics};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};

pub const BYTES: &[u8] = epaint_default_fonts::UBUNTU_LIGHT;
pub const NAME: &str = "Ubuntu-Light";

/// Lengths here are for letters of this size, as PDF has them.
pub const EM: f32 = 1000.0;

/// How far the baseline is below the middle of a line, as a share of the size.
pub const DROP: f32 = 0.35;

/// A viewer of SVG may set a wider font.
const LEEWAY: f32 = 1.15;

struct Font {
    face: FontRef<'static>,
    letters: Charmap<'static>,
    glyphs: GlyphMetrics<'static>,
}

static FONT: LazyLock<Font> = LazyLock::new(|| {
    let face = FontRef::new(BYTES).expect("the font that is built in is sound");
    let glyphs = face.glyph_metrics(Size::new(EM), LocationRef::default());
    Font { letters: face.charmap(), glyphs, face }
});

/// The number of a letter's glyph, if the font has one.
pub fn glyph(letter: char) -> Option<u16> {
    FONT.letters.map(letter).and_then(|id| id.to_u32().try_into().ok())
}

pub fn advance(glyph: u16) -> f32 {
    FONT.glyphs.advance_width(GlyphId::from(glyph)).unwrap_or(EM)
}

pub fn metrics() -> Metrics {
    FONT.face.metrics(Size::new(EM), LocationRef::default())
}

/// Draws a glyph, with y upwards.
pub fn trace(glyph: u16, pen: &mut impl OutlinePen) {
    if let Some(outline) = FONT.face.outline_glyphs().get(GlyphId::from(glyph)) {
        // No glyph of this font fails, and one that did would only be left out.
        let _ = outline.draw(DrawSettings::unhinted(Size::new(EM), LocationRef::default()), pen);
    }
}

/// How wide the words are in this font. Glyph 0 is the box for a letter that it lacks.
pub fn width(words: &str, size: f32) -> f32 {
    words.chars().map(|letter| advance(glyph(letter).unwrap_or(0))).sum::<f32>() * size / EM
}

/// How wide they may be in any viewer.
pub fn room_for(words: &str, size: f32) -> f32 {
    let widths = words.chars().map(|letter| glyph(letter).map_or(EM, advance));
    widths.sum::<f32>() * LEEWAY * size / EM
}
