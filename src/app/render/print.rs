//! Marks as SVG, PNG or PDF.

use std::io;

use super::page::Page;
use super::pen::{Mark, Pen};
use super::raster::DASH;
use super::theme::Tone;
use crate::formats::Format;
use crate::formats::picture::{LABEL_SIZE, Line, Paint, Place, Printer, Sheet, Text};

/// Lines of one kind go into one path, but no longer a one than editors take well.
const LONGEST_PATH: usize = 2000;

/// The bytes of the file, and what the user should be told of it.
pub fn print(pen: &Pen, page: &Page, format: Format) -> io::Result<(Vec<u8>, Option<String>)> {
    let (sheet, mut bytes) = (Sheet { size: pen.size(), scale: page.scale }, Vec::new());
    let note = sheet.print(format, &mut bytes, |printer| {
        print_marks(&pen.marks, printer)?;
        if !pen.labels.is_empty() {
            printer.begin_group("Labels")?;
        }
        for label in &pen.labels {
            let (colour, halo) = (label.tone.rgb(false), Some(Tone::Paper.rgb(false)));
            let (words, at, anchor) = (&label.words, label.at, label.anchor);
            printer.text(Text { words, at, size: LABEL_SIZE, anchor, colour, halo })?;
        }
        if !pen.legends.is_empty() {
            printer.begin_group("Legend")?;
        }
        let mut left = 0.0;
        for legend in &pen.legends {
            let [width, height] = legend.size();
            legend.print(printer, [left, sheet.size[1] - height])?;
            left += width;
        }
        Ok(())
    })?;
    Ok((bytes, note))
}

fn line_of((mark, tone): &(Mark, Tone)) -> Option<Line> {
    let &Mark::Line { width, is_dashed, .. } = mark else { return None };
    Some(Line { colour: tone.rgb(false), width, dash: is_dashed.then_some(DASH) })
}

fn print_marks(marks: &[(Mark, Tone)], printer: &mut dyn Printer) -> io::Result<()> {
    // A group is begun by its first mark, so that none is empty.
    let mut group = None;
    let alike = marks.chunk_by(|a, b| line_of(a).is_some() && line_of(a) == line_of(b));
    for run in alike.flat_map(|run| run.chunks(LONGEST_PATH)) {
        let (mark, colour) = (&run[0].0, run[0].1.rgb(false));
        if let Mark::Group(name) = mark {
            group = Some(name);
            continue;
        }
        if let Some(name) = group.take() {
            printer.begin_group(name)?;
        }
        let filled = Paint { fill: Some(colour), ..Paint::default() };
        let stroked = |line| Paint { line, ..Paint::default() };
        match mark {
            Mark::Line { .. } => {
                let ends = run.iter().filter_map(|(mark, _)| match mark {
                    Mark::Line { ends, .. } => Some(&ends[..]),
                    _ => None,
                });
                printer.path(&Vec::from_iter(ends), stroked(line_of(&run[0])))?;
            }
            &Mark::Dot(at, radius) => printer.circle(at, radius, filled)?,
            &Mark::Circle(at, radius) => {
                printer.circle(
                    at,
                    radius,
                    stroked(Some(Line { colour, width: 1.0, dash: None })),
                )?;
            }
            Mark::Fill(rings) => {
                let rings: Vec<&[Place]> = rings.iter().map(Vec::as_slice).collect();
                printer.path(&rings, filled)?;
            }
            // A print has no haze.
            Mark::Haze(_) | Mark::Group(_) => {}
        }
    }
    Ok(())
}
