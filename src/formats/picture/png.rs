//! Pictures as pixels. They have no text.

use std::io::{self, Write};

use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use super::page::{DASH, DOT, FILLS, INK, Page, STRESS, STRESSED};
use crate::geometry::Point;
use crate::layer::{Class, Feature};

/// Pixels for each of the page's.
const SCALE: f32 = 2.0;

fn paint(colour: u32) -> Paint<'static> {
    let ([_, r, g, b], mut paint) = (colour.to_be_bytes(), Paint::default());
    paint.set_color_rgba8(r, g, b, u8::MAX);
    paint
}

pub fn write<'a>(
    out: &mut impl Write,
    page: Page,
    features: impl Iterator<Item = Feature<'a>>,
) -> io::Result<()> {
    let [width, height] = page.size().map(|side| (side as f32 * SCALE) as u32);
    let mut pixmap = Pixmap::new(width, height).ok_or(io::ErrorKind::InvalidInput)?;
    pixmap.fill(Color::WHITE);
    let transform = Transform::from_scale(SCALE, SCALE);
    let strokes = |count: f64| (count * page.stroke) as f32;
    let trace = |path: &mut PathBuilder, points: &[Point]| {
        for (i, [x, y]) in points.iter().map(|&point| page.place(point)).enumerate() {
            if i == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
        }
    };
    for (feature, &colour) in features.zip(FILLS.iter().cycle()) {
        let (ink, width) = if feature.is_stressed { (STRESS, STRESSED) } else { (INK, 1.0) };
        let dash =
            feature.is_dashed.then(|| StrokeDash::new(vec![strokes(DASH); 2], 0.0)).flatten();
        let stroke = Stroke { width: strokes(width), dash, miter_limit: 1.0, ..Stroke::default() };
        for part in feature.geometry.parts() {
            let (mut path, first) = (PathBuilder::new(), part.paths[0].points);
            let fill = match part.class {
                Class::Point if page.shows(first[0]) => {
                    let [x, y] = page.place(first[0]);
                    path.push_circle(
                        x,
                        y,
                        strokes(if feature.label.is_some() { DASH } else { DOT }),
                    );
                    Some(INK)
                }
                Class::Point => None,
                Class::Line => {
                    trace(&mut path, first);
                    None
                }
                Class::Polygon => {
                    for ring in &part.paths {
                        trace(&mut path, ring.points);
                        path.close();
                    }
                    Some(colour)
                }
            };
            let Some(path) = path.finish() else { continue };
            if let Some(fill) = fill {
                pixmap.fill_path(&path, &paint(fill), FillRule::EvenOdd, transform, None);
            }
            pixmap.stroke_path(&path, &paint(ink), &stroke, transform, None);
        }
    }
    out.write_all(&pixmap.encode_png()?)
}
