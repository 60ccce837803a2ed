//! Pictures as shapes. A feature's attributes become its tooltip.

use std::io::{self, Write};

use super::page::{DASH, DOT, FILLS, INK, LABEL, Page, STRESS, STRESSED};
use crate::formats::io::text::xml_escaped;
use crate::geometry::Point;
use crate::layer::Feature;

fn trace(out: &mut impl Write, page: Page, points: &[Point]) -> io::Result<()> {
    points.iter().enumerate().try_for_each(|(i, &p)| {
        let [x, y] = page.place(p);
        write!(out, "{}{x} {y}", if i == 0 { 'M' } else { 'L' })
    })
}

pub fn write<'a>(
    out: &mut impl Write,
    page: Page,
    features: impl Iterator<Item = Feature<'a>>,
) -> io::Result<()> {
    let ([width, height], stroke) = (page.size(), page.stroke);
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect width="100%" height="100%" fill="white"/>
<g fill="#{INK:06x}" fill-rule="evenodd" stroke="#{INK:06x}" stroke-width="{stroke:.3}" stroke-linejoin="round" font-family="sans-serif" text-anchor="middle">"##
    )?;
    for (feature, &fill) in features.zip(FILLS.iter().cycle()) {
        write_polygons(out, page, &feature, fill)?;
        for line in feature.geometry.shape.lines().filter(|line| !line.is_empty()) {
            write_line(out, page, &feature, line)?;
        }
        for &point in feature.geometry.shape.points().iter().filter(|&&point| page.shows(point)) {
            write_point(out, page, &feature, point)?;
        }
    }
    out.write_all(b"</g>\n</svg>\n")
}

fn write_polygons(
    out: &mut impl Write,
    page: Page,
    feature: &Feature<'_>,
    fill: u32,
) -> io::Result<()> {
    let polygons = feature.geometry.shape.polygons();
    if polygons.is_empty() {
        return Ok(());
    }
    write!(out, r##"<path fill="#{fill:06x}" d=""##)?;
    for ring in polygons.iter().flat_map(|polygon| polygon.rings()) {
        trace(out, page, ring)?;
        out.write_all(b"Z")?;
    }
    close(out, "path", feature)
}

fn write_line(
    out: &mut impl Write,
    page: Page,
    feature: &Feature<'_>,
    line: &[Point],
) -> io::Result<()> {
    out.write_all(b"<path ")?;
    if feature.is_stressed {
        write!(out, r##"stroke="#{STRESS:06x}" stroke-width="{:.3}" "##, STRESSED * page.stroke)?;
    }
    if feature.is_dashed {
        write!(out, r#"stroke-dasharray="{:.3}" "#, DASH * page.stroke)?;
    }
    out.write_all(br#"fill="none" d=""#)?;
    trace(out, page, line)?;
    close(out, "path", feature)
}

fn write_point(
    out: &mut impl Write,
    page: Page,
    feature: &Feature<'_>,
    point: Point,
) -> io::Result<()> {
    let [x, y] = page.place(point);
    let (paint, strokes) =
        if feature.label.is_some() { (r#"fill="white" "#, LABEL) } else { ("", DOT) };
    let size = strokes * page.stroke;
    write!(out, r#"<circle {paint}cx="{x}" cy="{y}" r="{size:.3}"#)?;
    close(out, "circle", feature)?;
    match feature.label.as_deref().map(xml_escaped) {
        Some(label) => writeln!(
            out,
            r#"<text x="{x}" y="{y}" dy="0.35em" font-size="{size:.3}" stroke="none">{label}</text>"#
        ),
        None => Ok(()),
    }
}

/// Ends the last attribute of an element, and the element.
fn close(out: &mut impl Write, element: &str, feature: &Feature<'_>) -> io::Result<()> {
    let lines: Vec<_> =
        feature.properties().map(|(name, value)| format!("{name}: {}", value.text())).collect();
    if lines.is_empty() {
        return out.write_all(b"\"/>\n");
    }
    writeln!(out, "\"><title>{}</title></{element}>", xml_escaped(&lines.join("\n")))
}
