//! What is selected, with exact numbers to type; and the figures of the view.

use eframe::egui::{self, TextEdit, Ui};

use super::selection::{Item, Selection};
use super::sidebar::heading;
use super::{App, Failure};
use crate::formats::read_coordinate;
use crate::geometry::Point;

const MOST_ATTRIBUTES: usize = 40;

/// The text of the number fields, which may be half typed.
#[derive(Debug, Default)]
pub struct Inspector {
    /// x, y and weight, and the item and revision that they were filled from.
    fields: [String; 3],
    filled_from: Option<(Item, u64)>,
    new_point: [String; 2],
}

/// A labelled field for each text. Returns whether the user has just left one.
fn fields(ui: &mut Ui, names: &[&str], texts: &mut [String]) -> bool {
    let rows = |ui: &mut Ui| {
        names.iter().zip(texts).fold(false, |has_left, (name, text)| {
            let label = ui.label(*name);
            let field =
                ui.add(TextEdit::singleline(text).desired_width(130.0)).labelled_by(label.id);
            ui.end_row();
            has_left || field.lost_focus()
        })
    };
    egui::Grid::new(names).num_columns(2).show(ui, rows).inner
}

fn typed_point(texts: &[String]) -> Result<Point, Failure> {
    Ok(Point::new(read_coordinate(&texts[0])?, read_coordinate(&texts[1])?))
}

impl App {
    pub(super) fn inspect(&mut self, ui: &mut Ui) {
        self.controls(ui, true);
        if self.canvas.panel.takes_canvas {
            return;
        }
        let document = self.canvas.document();
        match (self.canvas.selection.len(), self.canvas.selection.first().copied()) {
            (1, Some(Item::Segment(i))) => {
                let [a, b] = document.ends(document.segments[i]);
                heading(ui, &format!("Segment {}", i + 1));
                ui.label(format!("Length: {}", (b - a).norm()));
            }
            (1, Some(Item::Polygon(i))) => {
                let polygon = &document.polygons[i];
                heading(ui, &format!("Polygon {}", i + 1));
                ui.label(format!(
                    "Area: {}\nCorners: {}\nHoles: {}",
                    polygon.area(),
                    polygon.outline().len(),
                    polygon.holes().len()
                ));
            }
            (1, Some(handle)) => self.inspect_handle(ui, handle),
            (count, _) => {
                heading(ui, "Selection");
                ui.label(if count == 0 {
                    "Nothing is selected.".into()
                } else {
                    format!("{count} items are selected.")
                });
            }
        }
        heading(ui, "Add a point");
        let has_left = fields(ui, &["new x", "new y"], &mut self.inspector.new_point);
        if ui.button("Add").clicked() || (has_left && ui.input(|i| i.key_pressed(egui::Key::Enter)))
        {
            let added = self.canvas.attempt(|document| -> Result<_, Failure> {
                Ok(document.add_point(typed_point(&self.inspector.new_point)?)?)
            });
            self.canvas.selection = added.map(Item::Point).into_iter().collect();
        }
    }

    fn inspect_handle(&mut self, ui: &mut Ui, handle: Item) {
        let document = self.canvas.document();
        let (at, index) = (
            document.place_of(handle).unwrap_or_default(),
            if let Item::Point(index) = handle { Some(index) } else { None },
        );
        let weight =
            index.and_then(|index| document.sites.get(index)).map_or(0.0, |site| site.weight);
        let (actual, attributes) = (
            [at.x, at.y, weight].map(|value| format!("{value:?}")),
            index.map(|index| document.attributes(index)),
        );
        if self.inspector.filled_from.replace((handle, document.revision))
            != self.inspector.filled_from
        {
            self.inspector.fields.clone_from(&actual);
        }
        heading(ui, &index.map_or("Corner".into(), |index| format!("Point {}", index + 1)));
        let texts = &mut self.inspector.fields;
        if fields(ui, &["x", "y", "weight"][..2 + usize::from(index.is_some())], texts)
            && *texts != actual
        {
            self.canvas.attempt(|document| -> Result<_, Failure> {
                document.shift(&Selection::from([handle]), at, typed_point(texts)?)?;
                let weight = texts[2]
                    .trim()
                    .parse()
                    .map_err(|_| format!("{:?} is not a number", texts[2]))?;
                Ok(index.map_or(Ok(()), |index| document.set_weight(index, weight))?)
            });
            self.inspector.filled_from = None;
        }
        attributes
            .into_iter()
            .flatten()
            .take(MOST_ATTRIBUTES)
            .for_each(|(name, value)| _ = ui.label(format!("{name}: {value}")));
    }
}
