//! The picture of a stream of features.

use std::borrow::Cow;
use std::io::{self, Write};

use super::colouring::{Colouring, Rgb, WHITE, tint};
use super::labels::{LABEL_SIZE, Labeller};
use super::page::{DASH, DOT, DUAL, INK, LABEL, Page, SIDE, STRESS, STRESSED};
use super::printer::{Anchor, Line, Paint, Place, Printer, Sheet, Text};
use crate::formats::error::{FormatError, listed, quoted};
use crate::formats::format::Format;
use crate::geometry::{Point, Polygon, Shape};
use crate::layer::{Feature, Features, Value};

/// What polygons can be coloured by, though it is in no column.
const AREA: &str = "area";

/// Unless a size is chosen, a PNG has this many pixels for each of the page's.
const SHARPNESS: f32 = 2.0;

/// The most pixels of a side. A square PNG of this size takes a gigabyte.
const LARGEST: u32 = 16_384;

/// A coloured point or line is this many times as heavy, so that its colour shows.
const EMPHASIS: f32 = 2.0;

/// How a [figure](crate::formats::Figure::with_styling) looks as SVG, PNG or PDF.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Styling {
    colour_by: Option<String>,
    /// Whether that column is known to hold amounts, however few.
    is_ramp: bool,
    label: Option<String>,
    side: Option<u32>,
}

impl Styling {
    /// Pale fills, and no labels.
    pub fn new() -> Self {
        Self::default()
    }

    /// Colours the features by a column, or by their `area`, with a legend. Numbers get classes on a ramp,
    /// and other values a colour each.
    #[must_use]
    pub fn with_colours(self, column: impl Into<String>) -> Self {
        Self { colour_by: Some(column.into()), ..self }
    }

    /// Colours the features by a column of amounts, unless another has been named.
    pub(crate) fn or_ramp(self, column: &str) -> Self {
        let is_ramp = self.colour_by.as_ref().is_none_or(|named| named == column);
        Self { colour_by: self.colour_by.or(Some(column.into())), is_ramp, ..self }
    }

    /// Labels the features with a column. A label that would touch another is left out.
    #[must_use]
    pub fn with_labels(self, column: impl Into<String>) -> Self {
        Self { label: Some(column.into()), ..self }
    }

    /// Scales the whole picture so that its longer side has this many pixels, from 1 to 16,384.
    #[must_use]
    pub fn with_side(self, pixels: u32) -> Self {
        Self { side: Some(pixels.clamp(1, LARGEST)), ..self }
    }
}

/// A styling whose columns have been found among some features.
#[derive(Debug, Default)]
pub struct Plan {
    colouring: Option<Colouring>,
    is_by_area: bool,
    label: Option<String>,
    side: Option<u32>,
}

/// One that waits for room. Those of the larger polygons get it first.
struct Label {
    words: String,
    at: Place,
    anchor: Anchor,
    area: f64,
}

fn area(shape: &Shape) -> f64 {
    shape.polygons().iter().map(|polygon| polygon.area().abs()).sum()
}

fn value<'f>(feature: &'f Feature<'_>, column: &str) -> Option<Cow<'f, str>> {
    let (_, value) = feature.properties().find(|property| property.0 == column)?;
    (value != Value::NULL).then(|| value.text())
}

fn find(features: &Features<'_>, wanted: &str) -> Result<String, FormatError> {
    let names = || features.columns.iter().map(|column| column.name());
    let exact = names().find(|&name| name == wanted);
    let found = exact.or_else(|| names().find(|name| name.eq_ignore_ascii_case(wanted)));
    found.map(String::from).ok_or_else(|| {
        let among = if features.columns.is_empty() { "" } else { " among " };
        let (wanted, names) = (quoted(wanted), listed(names()));
        FormatError::new(format!("the result has no column {wanted}{among}{names}"))
    })
}

impl Plan {
    pub fn new(styling: &Styling, features: &Features<'_>) -> Result<Self, FormatError> {
        let label = styling.label.as_deref().map(|wanted| find(features, wanted)).transpose()?;
        let mut plan = Self { label, side: styling.side, ..Self::default() };
        let Some(wanted) = &styling.colour_by else { return Ok(plan) };
        plan.colouring = Some(match find(features, wanted) {
            Ok(column) if styling.is_ramp => {
                let amounts = features.iter().filter_map(|it| value(&it, &column)?.parse().ok());
                Colouring::of_heights(&column, amounts.collect())
            }
            Ok(column) => {
                let own = |feature| value(&feature, &column).map(|it| it.into_owned().into());
                Colouring::new(&column, features.iter().map(own))
            }
            Err(_) if wanted.eq_ignore_ascii_case(AREA) => {
                plan.is_by_area = true;
                let areas = features.iter().map(|feature| area(&feature.geometry.shape));
                Colouring::of_amounts(AREA, areas.filter(|&area| area > 0.0).collect())
            }
            Err(error) => return Err(error),
        });
        Ok(plan)
    }

    /// The `guides` are drawn over the features, plainly. Returns what the user should be told.
    pub fn print<'a>(
        &self,
        format: Format,
        out: &mut dyn Write,
        page: Page,
        features: impl Iterator<Item = Feature<'a>>,
        guides: impl Iterator<Item = Feature<'a>>,
    ) -> io::Result<Option<String>> {
        let drawing = page.size().map(|side| side as f32);
        let legend = self.colouring.as_ref().map(Colouring::legend);
        let beside = legend.as_ref().map_or([0.0; 2], |legend| legend.size().map(f32::ceil));
        let size = [drawing[0] + beside[0], drawing[1].max(beside[1])];
        let scale = match self.side {
            Some(side) => side as f32 / size[0].max(size[1]).max(SIDE as f32),
            None if format == Format::Png => SHARPNESS,
            None => 1.0,
        };
        Sheet { size, scale }.print(format, out, |printer| {
            let mut labels = Vec::new();
            printer.begin_group("features")?;
            for (number, feature) in features.enumerate() {
                draw(printer, page, &feature, self.colour(&feature), tint(number, WHITE))?;
                labels.extend(self.label(page, &feature));
            }
            for (number, guide) in guides.enumerate() {
                if number == 0 {
                    printer.begin_group("guides")?;
                }
                draw(printer, page, &guide, None, WHITE)?;
            }
            if !labels.is_empty() {
                printer.begin_group("labels")?;
                print_labels(printer, labels, drawing)?;
            }
            if let Some(legend) = legend {
                printer.begin_group("legend")?;
                legend.print(printer, [drawing[0], 0.0])?;
            }
            Ok(())
        })
    }

    fn colour(&self, feature: &Feature<'_>) -> Option<Rgb> {
        let (colouring, shape) = (self.colouring.as_ref()?, &feature.geometry.shape);
        if self.is_by_area {
            return (!shape.polygons().is_empty()).then(|| colouring.colour_of(area(shape)));
        }
        Some(colouring.colour(value(feature, colouring.column()).as_deref()))
    }

    fn label(&self, page: Page, feature: &Feature<'_>) -> Option<Label> {
        let words = value(feature, self.label.as_ref()?)?.into_owned();
        let shape = &feature.geometry.shape;
        let by_area = |a: &&Polygon, b: &&Polygon| a.area().abs().total_cmp(&b.area().abs());
        let (at, anchor) = if let Some(polygon) = shape.polygons().iter().max_by(by_area) {
            (page.place(polygon.inner_point()), Anchor::Middle)
        } else if let Some(line) = shape.lines().max_by_key(|line| line.len()) {
            let [a, b] = [line.len().checked_sub(1)? / 2, line.len() / 2].map(|place| line[place]);
            (page.place(nalgebra::center(&a, &b)), Anchor::Middle)
        } else {
            let [x, y] = page.place(*shape.points().first()?);
            ([x + LABEL_SIZE / 2.0, y], Anchor::Start)
        };
        Some(Label { words, at, anchor, area: area(shape) })
    }
}

fn print_labels(
    printer: &mut dyn Printer,
    mut labels: Vec<Label>,
    size: [f32; 2],
) -> io::Result<()> {
    labels.sort_by(|a, b| b.area.total_cmp(&a.area));
    let mut labeller = Labeller::new(size);
    for Label { words, at, anchor, .. } in labels {
        if let Some(words) = &labeller.claim(at, &words, anchor) {
            let halo = Some(WHITE);
            printer.text(Text { words, at, size: LABEL_SIZE, anchor, colour: INK, halo })?;
        }
    }
    Ok(())
}

/// In `colour` if it has one. Its attributes become its tooltip.
fn draw(
    printer: &mut dyn Printer,
    page: Page,
    feature: &Feature<'_>,
    colour: Option<Rgb>,
    tint: Rgb,
) -> io::Result<()> {
    let (shape, stroke) = (&feature.geometry.shape, page.stroke as f32);
    let lines: Vec<_> =
        feature.properties().map(|(name, value)| format!("{name}: {}", value.text())).collect();
    let title = Some(lines.join("\n")).filter(|title| !title.is_empty());
    let ink = if feature.is_dual { DUAL } else { INK };
    let outline = Line { colour: ink, width: stroke, dash: None };
    let filled = |fill| Paint { fill: Some(fill), line: Some(outline), title: title.as_deref() };
    let placed = |points: &[Point]| points.iter().map(|&it| page.place(it)).collect::<Vec<_>>();
    let weight = if colour.is_some() { EMPHASIS * stroke } else { stroke };

    let rings: Vec<_> = shape.polygons().iter().flat_map(Polygon::rings).map(placed).collect();
    if !rings.is_empty() {
        let runs: Vec<&[Place]> = rings.iter().map(Vec::as_slice).collect();
        printer.path(&runs, filled(colour.unwrap_or(tint)))?;
    }
    let line = Line {
        colour: colour.unwrap_or(if feature.is_stressed { STRESS } else { ink }),
        width: if feature.is_stressed { STRESSED * stroke } else { weight },
        dash: feature.is_dashed.then_some(DASH * stroke),
    };
    for points in shape.lines().filter(|points| !points.is_empty()) {
        let paint = Paint { fill: None, line: Some(line), title: title.as_deref() };
        printer.path(&[&placed(points)], paint)?;
    }
    for &point in shape.points().iter().filter(|&&point| page.shows(point)) {
        let at = page.place(point);
        let Some(words) = feature.label.as_deref() else {
            printer.circle(
                at,
                if feature.is_dual { 2.0 * DOT } else { DOT } * weight,
                filled(colour.unwrap_or(ink)),
            )?;
            continue;
        };
        let size = LABEL * stroke;
        printer.circle(at, size, filled(colour.unwrap_or(WHITE)))?;
        printer.text(Text { words, at, size, anchor: Anchor::Middle, colour: INK, halo: None })?;
    }
    Ok(())
}
