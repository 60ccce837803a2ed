//! What is selected, with its numbers and attributes to type.

use eframe::egui::Ui;

use super::widgets::{entry, fact, field, heading, section};
use crate::app::document::{Item, Selection, Sort};
use crate::app::views::{counted, short};
use crate::app::{Canvas, Editing, Failure, MapLayer};
use crate::formats::{json_of_real, read_coordinate};
use crate::geometry::Point;
use crate::layer::Value;
use crate::topology::VertexId;

/// The texts that are being typed for something new.
#[derive(Debug, Default)]
pub struct Inspector {
    x: String,
    y: String,
    column: String,
    value: String,
}

/// A transaction that leaves the selection as it is.
fn amend(
    canvas: &mut Canvas,
    change: impl FnOnce(&mut Editing<'_>) -> Result<(), Failure>,
) -> bool {
    let selection = canvas.selection.clone();
    canvas.transact(|map| change(map).map(|()| selection))
}

/// A new column is of numbers if its first value is one.
fn set_value(
    map: &mut Editing<'_>,
    item: Item,
    link: Option<u32>,
    column: &str,
    text: &str,
) -> Result<(), Failure> {
    let table = &map.tables_mut()[item.sort()];
    let number = text
        .trim()
        .parse()
        .ok()
        .filter(|&it: &f64| it.is_finite() && it.to_string() == text.trim());
    let json = match number {
        Some(number) if table.kind(column).is_none() => json_of_real(number),
        _ => table.typed(column, text)?,
    };
    match (item.element(), link) {
        (Some(element), _) => map.set_value(element, column, Value::Json(&json))?,
        (None, Some(row)) => map.tables_mut()[Sort::Line].set(row, column, Value::Json(&json)),
        (None, None) => {}
    }
    Ok(())
}

impl Inspector {
    pub fn show(&mut self, ui: &mut Ui, canvas: &mut Canvas) {
        if canvas.panel.takes_canvas || canvas.document().active_layer().bare.is_some() {
            return;
        }
        ui.add_space(4.0);
        ui.separator();
        let layer = canvas.document().active_layer().clone();
        match (
            canvas.selection.len(),
            canvas.selection.first().copied().filter(|&item| layer.has(item)),
        ) {
            (1, Some(item)) => {
                _ = ui.push_id(format!("{item:?}"), |ui| self.one(ui, canvas, &layer, item))
            }
            (0 | 1, _) => self.nothing(ui, canvas),
            (count, _) => {
                section(ui, &format!("{count} items are selected"));
                if canvas.can_merge() && ui.button("Merge the faces").clicked() {
                    canvas.merge();
                }
            }
        }
    }

    fn nothing(&mut self, ui: &mut Ui, canvas: &mut Canvas) {
        section(ui, "Nothing is selected");
        let has_entered = entry(ui, "new x", &mut self.x) | entry(ui, "new y", &mut self.y);
        let is_filled = !self.x.is_empty() && !self.y.is_empty();
        if ui.button("Add a point").clicked() || (has_entered && is_filled) {
            canvas.transact(|map| {
                let point = Point::new(read_coordinate(&self.x)?, read_coordinate(&self.y)?);
                Ok(Selection::from([map.add_point(point)?.into()]))
            });
        }
    }

    fn one(&mut self, ui: &mut Ui, canvas: &mut Canvas, layer: &MapLayer, item: Item) {
        let (Ok(plane), rows, sort) = (layer.subdivision(), layer.rows_on(item), item.sort())
        else {
            return;
        };
        let nameless = match item {
            Item::Vertex(vertex) if plane.spokes(vertex).count() > 2 => "Crossing",
            Item::Vertex(_) => "Corner",
            Item::Edge(_) | Item::Link(_) => "Edge",
            Item::Window(_) => "Window without a face",
        };
        section(ui, &rows.last().map_or(nameless.into(), |&row| layer.title(sort, row)));
        match item {
            Item::Vertex(vertex) => {
                place(ui, canvas, layer, vertex, plane.points()[vertex]);
                fact(ui, "Edges", plane.spokes(vertex).count());
            }
            Item::Edge(_) | Item::Link(_) => {
                let [from, to] = layer.ends_of(item).unwrap_or_default();
                fact(ui, "Length", short((to - from).norm()));
            }
            Item::Window(window) => {
                fact(ui, "Area", short(plane.area(window).unwrap_or(0.0)));
                let panes = plane.map().panes(window).map_or(0, Iterator::count);
                fact(ui, "Boundary", counted(panes, "pane", "panes"));
            }
        }
        if rows.len() > 1 {
            let others: Vec<String> =
                rows.iter().rev().skip(1).take(10).map(|&row| layer.title(sort, row)).collect();
            fact(ui, "Also here", others.join(", "));
        }
        self.attributes(ui, canvas, layer, item);
    }

    fn attributes(&mut self, ui: &mut Ui, canvas: &mut Canvas, layer: &MapLayer, item: Item) {
        let (table, row) = (&layer.tables[item.sort()], layer.rows_on(item).last().copied());
        heading(ui, "Attributes");
        let values = row.map(|row| table.values(row)).unwrap_or_default();
        ui.push_id("attributes", |ui| {
            for (column, _) in table.columns.iter().filter(|_| row.is_some()) {
                let value = values.iter().find(|it| it.0 == *column && it.1 != Value::NULL);
                if let Some(text) =
                    field(ui, column, &value.map(|it| it.1.text()).unwrap_or_default())
                {
                    amend(canvas, |map| set_value(map, item, row, column, &text));
                }
            }
        });
        ui.add_space(4.0);
        let has_entered =
            entry(ui, "new column", &mut self.column) | entry(ui, "its value", &mut self.value);
        let (column, is_pressed) = (self.column.trim(), ui.button("Add an attribute").clicked());
        let is_wanted =
            !column.is_empty() && (is_pressed || (has_entered && !self.value.is_empty()));
        if is_wanted && amend(canvas, |map| set_value(map, item, row, column, &self.value)) {
            self.column.clear();
            self.value.clear();
        }
    }
}

fn place(ui: &mut Ui, canvas: &mut Canvas, layer: &MapLayer, vertex: VertexId, at: Point) {
    for (axis, name) in ["x", "y"].into_iter().enumerate() {
        if let Some(text) = field(ui, name, &format!("{:?}", at[axis])) {
            amend(canvas, |map| {
                let mut to = at;
                to[axis] = read_coordinate(&text)?;
                Ok(map.shift(&[vertex], at, to)?)
            });
        }
    }
    let Some(site) = layer.rows_on(vertex.into()).last().and_then(|&row| layer.sites().of_row(row))
    else {
        return;
    };
    if let Some(text) = field(ui, "weight", &format!("{:?}", site.weight)) {
        amend(canvas, |map| {
            let weight = text.trim().parse().map_err(|_| format!("{text:?} is not a number"))?;
            Ok(map.set_weight(site.row, weight)?)
        });
    }
}
