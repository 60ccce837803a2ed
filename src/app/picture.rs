//! Marks as pixels, and as SVG.

use std::fmt::Write;

use tiny_skia::{FillRule, LineCap, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use super::Tone;
use super::pen::{Mark, Place};
use crate::formats::xml_escaped;

const DASH: f32 = 5.0;

/// Lines shorter than this, and dots narrower, are plotted without a path.
const SPECK: f32 = 6.0;

/// A page of marks. Labels are not among the pixels: the canvas sets them itself.
#[derive(Debug)]
pub struct Picture<'a> {
    pub marks: &'a [(Mark, Tone)],
    pub size: [f32; 2],
    pub dark: bool,
}

impl Picture<'_> {
    /// With `scale` pixels for each of the page's.
    pub fn pixels(&self, scale: f32) -> Option<Pixmap> {
        let mut pixmap = Pixmap::new(
            (self.size[0] * scale).round() as u32,
            (self.size[1] * scale).round() as u32,
        )?;
        let (mut paint, transform, [r, g, b]) =
            (Paint::default(), Transform::from_scale(scale, scale), Tone::Paper.rgb(self.dark));
        pixmap.fill(tiny_skia::Color::from_rgba8(r, g, b, u8::MAX));
        for (mark, tone) in self.marks {
            let (colour @ [r, g, b], mut path, mut stroke) =
                (tone.rgb(self.dark), PathBuilder::new(), None);
            paint.set_color_rgba8(r, g, b, u8::MAX);
            match *mark {
                Mark::Line { ends: [a, b], width, .. }
                    if width < 1.5 && (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) < SPECK =>
                {
                    let steps = ((a[0] - b[0]).hypot(a[1] - b[1]) * scale).ceil().max(1.0);
                    let along = (0..steps as usize).map(|i| {
                        [0, 1].map(|k| (a[k] + (b[k] - a[k]) * (i as f32 + 0.5) / steps) * scale)
                    });
                    along.for_each(|place| plot(&mut pixmap, place, colour, 0.7));
                }
                Mark::Dot(at, radius) if radius < 1.0 => {
                    plot(&mut pixmap, at.map(|c| c * scale), colour, 1.0)
                }
                Mark::Line { ends, width, is_dashed } => {
                    trace(&mut path, &ends);
                    let dash = is_dashed.then(|| StrokeDash::new(vec![DASH; 2], 0.0)).flatten();
                    stroke = Some(Stroke {
                        width,
                        dash,
                        line_cap: if width > 1.5 && !is_dashed {
                            LineCap::Round
                        } else {
                            LineCap::Butt
                        },
                        ..Stroke::default()
                    });
                }
                Mark::Dot([x, y], radius) | Mark::Circle([x, y], radius) => {
                    path.push_circle(x, y, radius);
                    stroke = matches!(mark, Mark::Circle(..)).then(Stroke::default);
                }
                Mark::Fill(ref rings) => rings.iter().for_each(|ring| trace(&mut path, ring)),
                Mark::Label(..) => {}
            }
            match (path.finish(), stroke) {
                (Some(path), Some(stroke)) => {
                    pixmap.stroke_path(&path, &paint, &stroke, transform, None)
                }
                (Some(path), None) => {
                    pixmap.fill_path(&path, &paint, FillRule::EvenOdd, transform, None)
                }
                (None, _) => {}
            }
        }
        Some(pixmap)
    }

    pub fn svg(&self) -> Result<String, std::fmt::Error> {
        let (hex, [width, height]) = (
            |tone: Tone| {
                tone.rgb(self.dark).iter().fold(String::from("#"), |hex, c| format!("{hex}{c:02x}"))
            },
            self.size,
        );
        let mut svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" text-anchor="middle" fill-rule="evenodd">
<rect width="100%" height="100%" fill="{}"/>
"#,
            hex(Tone::Paper)
        );
        let path = |places: &[Place]| {
            format!(
                "M{}",
                places.iter().map(|[x, y]| format!("{x:.2} {y:.2}")).collect::<Vec<_>>().join("L")
            )
        };
        for (mark, tone) in self.marks {
            let colour = hex(*tone);
            match mark {
                Mark::Line { ends, width, is_dashed } => {
                    let dashes = if *is_dashed {
                        format!(r#" stroke-dasharray="{DASH}""#)
                    } else {
                        String::new()
                    };
                    writeln!(
                        svg,
                        r#"<path d="{}" stroke="{colour}" stroke-width="{width}"{dashes}/>"#,
                        path(ends)
                    )
                }
                Mark::Dot([x, y], r) => {
                    writeln!(svg, r#"<circle cx="{x:.2}" cy="{y:.2}" r="{r:.2}" fill="{colour}"/>"#)
                }
                Mark::Circle([x, y], r) => writeln!(
                    svg,
                    r#"<circle cx="{x:.2}" cy="{y:.2}" r="{r:.2}" fill="none" stroke="{colour}"/>"#
                ),
                Mark::Fill(rings) => writeln!(
                    svg,
                    r#"<path d="{}" fill="{colour}"/>"#,
                    rings.iter().map(|ring| path(ring) + "Z").collect::<String>()
                ),
                Mark::Label([x, y], text) => writeln!(
                    svg,
                    r#"<text x="{x:.2}" y="{y:.2}" dy="0.35em" fill="{colour}">{}</text>"#,
                    xml_escaped(text)
                ),
            }?;
        }
        Ok(svg + "</svg>\n")
    }
}

fn trace(path: &mut PathBuilder, places: &[Place]) {
    places.first().inspect(|[x, y]| path.move_to(*x, *y));
    places.iter().skip(1).for_each(|[x, y]| path.line_to(*x, *y));
}

fn plot(pixmap: &mut Pixmap, [x, y]: Place, colour: [u8; 3], cover: f32) {
    let (width, height) = (pixmap.width() as usize, pixmap.height() as usize);
    if x >= 0.0 && y >= 0.0 && (x as usize) < width && (y as usize) < height {
        let pixel = &mut pixmap.data_mut()[4 * (y as usize * width + x as usize)..];
        pixel.iter_mut().zip(colour).for_each(|(old, new)| {
            *old = (f32::from(*old) * (1.0 - cover) + f32::from(new) * cover) as u8
        });
    }
}
