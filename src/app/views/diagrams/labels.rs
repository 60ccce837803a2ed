//! The labels of the sites.

use super::SITES;
use crate::app::document::{Row, Sort};
use crate::app::views::{NOTHING, chosen_column, point_columns};
use crate::app::{Input, MapLayer, Panel, Pen};
use crate::formats::picture::{Anchor, LABEL_SIZE};
use crate::geometry::{Point, Polygon};
use crate::topology::VertexId;

const LABEL: &str = "Label with";

/// A page is full long before so many labels have been tried.
const MOST_LABELS: usize = 4000;

/// A site that may be in view.
#[derive(Clone, Copy, Debug)]
pub struct Dot {
    pub row: Row,
    pub site: VertexId,
    pub at: Point,
}

pub fn offer(layer: &MapLayer, panel: &mut Panel) {
    panel.choice(LABEL, [NOTHING].into_iter().chain(point_columns(layer)));
}

/// Each in its `cell` if cells are clipped, or else beside its dot. Earlier rows go first.
pub fn paint(
    input: &Input<'_>,
    pen: &mut Pen,
    dots: impl Iterator<Item = Dot>,
    cell: impl Fn(VertexId) -> Option<Vec<Polygon>>,
) {
    let layer = input.taken(SITES);
    let Some(column) = chosen_column(input, LABEL, layer) else { return };
    let mut dots = Vec::from_iter(dots);
    dots.sort_unstable_by_key(|dot| dot.row);
    for dot in dots.into_iter().take(MOST_LABELS) {
        let words = || layer.tables[Sort::Point].text(dot.row, column);
        let Some(parts) = cell(dot.site) else {
            pen.caption(dot.at, Anchor::Start, words);
            continue;
        };
        if let Some(middle) = middle_in_view(parts, dot.at, pen) {
            pen.caption(middle, Anchor::Middle, words);
        }
    }
}

/// That of the largest part which has its middle in view.
fn middle_in_view(mut parts: Vec<Polygon>, dot: Point, pen: &Pen) -> Option<Point> {
    let [min, max] = pen.view();
    parts.sort_by(|a, b| b.area().total_cmp(&a.area()));
    let middle = parts.iter().map(Polygon::inner_point).find(|&it| min <= it && it <= max)?;
    // A label that would hide the site stands just over it or under it.
    let (way, line) = (middle - dot, f64::from(LABEL_SIZE) * pen.pixel());
    let is_on_the_dot = way.x.abs() < 4.0 * line && way.y.abs() < line;
    Some(Point::new(middle.x, if is_on_the_dot { dot.y + line.copysign(way.y) } else { middle.y }))
}
