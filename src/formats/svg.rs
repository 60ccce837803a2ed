//! Pictures.
//!
//! Viewers draw in `f32`, so coordinates are mapped onto the page here rather than by a
//! transform. A feature's attributes become its tooltip.

use std::io::{self, Write};

use super::figure::{Feature, Geometry};
use crate::geometry::{Bounds, Point};

/// The longer side of the drawing, and the margin round it, in pixels.
const SIDE: f64 = 1000.0;
const MARGIN: f64 = 10.0;

/// The Okabe-Ito colours, which suit colour-blind readers, mixed with white.
const FILLS: [&str; 6] = ["#f7e2b3", "#cce8f8", "#b3e2d5", "#faf7c6", "#f2cfb3", "#f0d7e5"];
const INK: &str = "#26323f";
const STRESS: &str = "#d55e00";

/// The size of labels and of their dots, in strokes.
const LABEL: f64 = 10.0;

struct Page {
    view: Bounds,
    scale: f64,
}

impl Page {
    fn place(&self, p: Point) -> [f32; 2] {
        let offset = [p.x - self.view.min().x, self.view.max().y - p.y];
        offset.map(|c| (((c * self.scale + MARGIN) * 1000.0).round() / 1000.0) as f32)
    }

    fn trace(&self, out: &mut impl Write, points: &[Point]) -> io::Result<()> {
        points.iter().enumerate().try_for_each(|(i, &p)| {
            let [x, y] = self.place(p);
            write!(out, "{}{x} {y}", if i == 0 { 'M' } else { 'L' })
        })
    }
}

pub fn write<'a>(
    out: &mut impl Write,
    view: Bounds,
    crowd: usize,
    features: impl Iterator<Item = Feature<'a>>,
) -> io::Result<()> {
    let page = Page { view, scale: SIDE / view.size().max() };
    let [width, height]: [f64; 2] =
        view.size().map(|c| (c * page.scale + 2.0 * MARGIN).ceil()).into();
    let stroke = (12.0 / (crowd as f64).sqrt()).clamp(0.02, 1.2);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect width="100%" height="100%" fill="white"/>
<g fill="{INK}" fill-rule="evenodd" stroke="{INK}" stroke-width="{stroke:.3}" stroke-linejoin="round" font-family="sans-serif" text-anchor="middle">"#
    )?;
    for (feature, fill) in features.zip(FILLS.iter().cycle()) {
        let element = match &feature.geometry {
            Geometry::Point(p) if view.min() <= *p && *p <= view.max() => {
                let [x, y] = page.place(*p);
                let paint = if feature.label.is_some() { r#"fill="white" "# } else { "" };
                write!(
                    out,
                    r#"<circle {paint}cx="{x}" cy="{y}" r="{:.3}"#,
                    stroke * if feature.label.is_some() { LABEL } else { 2.0 }
                )?;
                "circle"
            }
            Geometry::Line(line) if !line.is_empty() => {
                out.write_all(b"<path ")?;
                if feature.is_stressed {
                    write!(out, r#"stroke="{STRESS}" stroke-width="{:.3}" "#, 2.5 * stroke)?;
                }
                if feature.is_dashed {
                    write!(out, r#"stroke-dasharray="{:.3}" "#, 5.0 * stroke)?;
                }
                out.write_all(br#"fill="none" d=""#)?;
                page.trace(out, line)?;
                "path"
            }
            Geometry::Polygons(polygons) if !polygons.is_empty() => {
                write!(out, r#"<path fill="{fill}" d=""#)?;
                for ring in polygons.iter().flat_map(|polygon| polygon.rings()) {
                    page.trace(out, ring)?;
                    out.write_all(b"Z")?;
                }
                "path"
            }
            _ => continue,
        };
        if feature.properties().next().is_none() {
            out.write_all(b"\"/>\n")?;
        } else {
            let lines =
                feature.properties().map(|(name, value)| format!("{name}: {}", value.text()));
            writeln!(
                out,
                "\"><title>{}</title></{element}>",
                escaped(&lines.collect::<Vec<_>>().join("\n"))
            )?;
        }
        if let (Some(label), Geometry::Point(p)) = (&feature.label, &feature.geometry) {
            let ([x, y], size) = (page.place(*p), LABEL * stroke);
            writeln!(
                out,
                r#"<text x="{x}" y="{y}" dy="0.35em" font-size="{size:.3}" stroke="none">{}</text>"#,
                escaped(label)
            )?;
        }
    }
    out.write_all(b"</g>\n</svg>\n")
}

/// Text that stays text in XML. Characters that XML cannot hold become U+FFFD.
pub fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '\t' | '\n' | '\r' => safe.push(c),
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => safe.push(char::REPLACEMENT_CHARACTER),
            _ => safe.push(c),
        }
    }
    safe
}
