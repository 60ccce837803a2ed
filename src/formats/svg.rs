//! Pictures as shapes. A feature's attributes become its tooltip.

use std::io::{self, Write};

use super::figure::{Feature, Geometry};
use super::page::{DASH, DOT, FILLS, INK, LABEL, Page, STRESS, STRESSED};
use super::text::xml_escaped;
use crate::geometry::Point;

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
    for (feature, fill) in features.zip(FILLS.iter().cycle()) {
        let element = match &feature.geometry {
            Geometry::Point(p) if page.shows(*p) => {
                let [x, y] = page.place(*p);
                let paint = if feature.label.is_some() { r#"fill="white" "# } else { "" };
                write!(
                    out,
                    r#"<circle {paint}cx="{x}" cy="{y}" r="{:.3}"#,
                    stroke * if feature.label.is_some() { LABEL } else { DOT }
                )?;
                "circle"
            }
            Geometry::Line(line) if !line.is_empty() => {
                out.write_all(b"<path ")?;
                if feature.is_stressed {
                    write!(
                        out,
                        r##"stroke="#{STRESS:06x}" stroke-width="{:.3}" "##,
                        STRESSED * stroke
                    )?;
                }
                if feature.is_dashed {
                    write!(out, r#"stroke-dasharray="{:.3}" "#, DASH * stroke)?;
                }
                out.write_all(br#"fill="none" d=""#)?;
                trace(out, page, line)?;
                "path"
            }
            Geometry::Polygons(polygons) if !polygons.is_empty() => {
                write!(out, r##"<path fill="#{fill:06x}" d=""##)?;
                for ring in polygons.iter().flat_map(|polygon| polygon.rings()) {
                    trace(out, page, ring)?;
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
                xml_escaped(&lines.collect::<Vec<_>>().join("\n"))
            )?;
        }
        if let (Some(label), Geometry::Point(p)) = (&feature.label, &feature.geometry) {
            let ([x, y], size) = (page.place(*p), LABEL * stroke);
            writeln!(
                out,
                r#"<text x="{x}" y="{y}" dy="0.35em" font-size="{size:.3}" stroke="none">{}</text>"#,
                xml_escaped(label)
            )?;
        }
    }
    out.write_all(b"</g>\n</svg>\n")
}
