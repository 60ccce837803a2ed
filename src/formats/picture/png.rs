//! Pictures as pixels.

use std::io::{self, Write};

use skrifa::outline::OutlinePen;
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

use super::colouring::Rgb;
use super::font;
use super::printer::{Line, Paint, Place, Printer, Sheet, Text};

/// The font is light, so letters get a rim of this share of their size to read well at small sizes.
const WEIGHT: f32 = 0.02;

pub struct Png<'a> {
    out: &'a mut dyn Write,
    pixmap: Pixmap,
    transform: Transform,
    has_all_letters: bool,
}

fn solid([red, green, blue]: Rgb) -> tiny_skia::Paint<'static> {
    let mut paint = tiny_skia::Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

impl<'a> Png<'a> {
    pub fn new(out: &'a mut dyn Write, sheet: Sheet) -> io::Result<Self> {
        let [width, height] = sheet.pixels().map(|side| side as u32);
        let mut pixmap = Pixmap::new(width, height).ok_or(io::ErrorKind::InvalidInput)?;
        pixmap.fill(Color::WHITE);
        let transform = Transform::from_scale(sheet.scale, sheet.scale);
        Ok(Self { out, pixmap, transform, has_all_letters: true })
    }

    fn fill(&mut self, path: &Path, colour: Rgb, rule: FillRule) {
        self.pixmap.fill_path(path, &solid(colour), rule, self.transform, None);
    }

    fn stroke(&mut self, path: &Path, line: Line) {
        let stroke = Stroke {
            width: line.width,
            dash: line.dash.and_then(|dash| StrokeDash::new(vec![dash; 2], 0.0)),
            line_cap: if line.dash.is_some() { LineCap::Butt } else { LineCap::Round },
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        self.pixmap.stroke_path(path, &solid(line.colour), &stroke, self.transform, None);
    }

    fn draw(&mut self, path: PathBuilder, paint: Paint<'_>) {
        let Some(path) = path.finish() else { return };
        if let Some(fill) = paint.fill {
            self.fill(&path, fill, FillRule::EvenOdd);
        }
        if let Some(line) = paint.line {
            self.stroke(&path, line);
        }
    }
}

impl Printer for Png<'_> {
    fn begin_group(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn path(&mut self, runs: &[&[Place]], paint: Paint<'_>) -> io::Result<()> {
        let mut path = PathBuilder::new();
        for run in runs {
            let Some((&[x, y], rest)) = run.split_first() else { continue };
            path.move_to(x, y);
            for &[x, y] in rest {
                path.line_to(x, y);
            }
            if paint.fill.is_some() {
                path.close();
            }
        }
        self.draw(path, paint);
        Ok(())
    }

    fn circle(&mut self, [x, y]: Place, radius: f32, paint: Paint<'_>) -> io::Result<()> {
        let mut path = PathBuilder::new();
        path.push_circle(x, y, radius);
        self.draw(path, paint);
        Ok(())
    }

    fn text(&mut self, text: Text<'_>) -> io::Result<()> {
        let scale = text.size / font::EM;
        let mut setter = Setter { path: PathBuilder::new(), origin: text.origin(), scale };
        for letter in text.words.chars() {
            let glyph = font::glyph(letter);
            self.has_all_letters &= glyph.is_some();
            font::trace(glyph.unwrap_or(0), &mut setter);
            setter.origin[0] += font::advance(glyph.unwrap_or(0)) * scale;
        }
        let Some(path) = setter.path.finish() else { return Ok(()) };
        if let Some(colour) = text.halo {
            self.stroke(&path, Line { colour, width: text.halo_width(), dash: None });
        }
        self.fill(&path, text.colour, FillRule::Winding);
        self.stroke(&path, Line { colour: text.colour, width: WEIGHT * text.size, dash: None });
        Ok(())
    }

    fn finish(self: Box<Self>) -> io::Result<bool> {
        self.out.write_all(&self.pixmap.encode_png()?)?;
        Ok(self.has_all_letters)
    }
}

/// Puts the outlines of glyphs on the page.
struct Setter {
    path: PathBuilder,
    origin: Place,
    scale: f32,
}

impl Setter {
    fn place(&self, x: f32, y: f32) -> Place {
        [self.origin[0] + x * self.scale, self.origin[1] - y * self.scale]
    }
}

impl OutlinePen for Setter {
    fn move_to(&mut self, x: f32, y: f32) {
        let [x, y] = self.place(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let [x, y] = self.place(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let ([x1, y1], [x, y]) = (self.place(x1, y1), self.place(x, y));
        self.path.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let ([x1, y1], [x2, y2]) = (self.place(x1, y1), self.place(x2, y2));
        let [x, y] = self.place(x, y);
        self.path.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
