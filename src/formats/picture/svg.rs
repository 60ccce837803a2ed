//! Pictures as shapes, with a group for each layer.

use std::fmt;
use std::io::{self, Write};

use super::colouring::Rgb;
use super::font;
use super::printer::{Anchor, Paint, Place, Printer, Sheet, Text};
use crate::formats::io::text::xml_escaped;

struct Hex(Rgb);

impl fmt::Display for Hex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// To a thousandth of a pixel.
fn short(length: f32) -> f32 {
    (length * 1000.0).round() / 1000.0
}

pub struct Svg<'a> {
    out: &'a mut dyn Write,
    groups: usize,
}

impl<'a> Svg<'a> {
    pub fn new(out: &'a mut dyn Write, sheet: Sheet) -> io::Result<Self> {
        let ([width, height], [right, bottom]) = (sheet.pixels(), sheet.size);
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="{width}" height="{height}" viewBox="0 0 {right} {bottom}" fill-rule="evenodd" stroke-linejoin="round" stroke-linecap="round" font-family="Ubuntu, sans-serif">
<rect width="100%" height="100%" fill="white"/>"#
        )?;
        Ok(Self { out, groups: 0 })
    }

    fn end_group(&mut self) -> io::Result<()> {
        if self.groups > 0 { writeln!(self.out, "</g>") } else { Ok(()) }
    }

    /// Adds the last attributes of an element, and ends it.
    fn close(&mut self, element: &str, paint: Paint<'_>) -> io::Result<()> {
        match paint.fill {
            Some(fill) => write!(self.out, r#" fill="{}""#, Hex(fill))?,
            None => write!(self.out, r#" fill="none""#)?,
        }
        if let Some(line) = paint.line {
            let (colour, width) = (Hex(line.colour), short(line.width));
            write!(self.out, r#" stroke="{colour}" stroke-width="{width}""#)?;
            if let Some(dash) = line.dash {
                write!(self.out, r#" stroke-dasharray="{}" stroke-linecap="butt""#, short(dash))?;
            }
        }
        match paint.title {
            Some(title) => writeln!(self.out, "><title>{}</title></{element}>", xml_escaped(title)),
            None => writeln!(self.out, "/>"),
        }
    }
}

impl Printer for Svg<'_> {
    fn begin_group(&mut self, name: &str) -> io::Result<()> {
        self.end_group()?;
        self.groups += 1;
        let (number, name) = (self.groups, xml_escaped(name));
        writeln!(
            self.out,
            r#"<g id="layer{number}" inkscape:groupmode="layer" inkscape:label="{name}">"#
        )
    }

    fn path(&mut self, runs: &[&[Place]], paint: Paint<'_>) -> io::Result<()> {
        write!(self.out, r#"<path d=""#)?;
        for run in runs {
            for (place, &[x, y]) in run.iter().enumerate() {
                let command = if place == 0 { 'M' } else { 'L' };
                write!(self.out, "{command}{} {}", short(x), short(y))?;
            }
            if paint.fill.is_some() {
                write!(self.out, "Z")?;
            }
        }
        write!(self.out, "\"")?;
        self.close("path", paint)
    }

    fn circle(&mut self, [x, y]: Place, radius: f32, paint: Paint<'_>) -> io::Result<()> {
        let [x, y, radius] = [x, y, radius].map(short);
        write!(self.out, r#"<circle cx="{x}" cy="{y}" r="{radius}""#)?;
        self.close("circle", paint)
    }

    fn text(&mut self, text: Text<'_>) -> io::Result<()> {
        let [x, y, size] = [text.at[0], text.at[1] + font::DROP * text.size, text.size].map(short);
        let colour = Hex(text.colour);
        write!(self.out, r#"<text x="{x}" y="{y}" font-size="{size}" fill="{colour}""#)?;
        if text.anchor == Anchor::Middle {
            write!(self.out, r#" text-anchor="middle""#)?;
        }
        if let Some(halo) = text.halo {
            let (halo, width) = (Hex(halo), short(text.halo_width()));
            write!(self.out, r#" stroke="{halo}" stroke-width="{width}" paint-order="stroke""#)?;
        }
        writeln!(self.out, ">{}</text>", xml_escaped(text.words))
    }

    fn finish(mut self: Box<Self>) -> io::Result<bool> {
        self.end_group()?;
        writeln!(self.out, "</svg>")?;
        Ok(true)
    }
}
