//! The attributes of the active layer, a row for each feature. Its rows are selected with the features.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use eframe::egui::{Align, Button, Label, Layout, RichText, ScrollArea, Sense, TextEdit, Ui};
use egui_extras::{Column, TableBuilder, TableRow};
use rayon::prelude::*;

use crate::app::canvas::Fit;
use crate::app::document::{Item, Row, Selection, Sort, Table};
use crate::app::{Canvas, MapLayer};
use crate::geometry::Bounds;
use crate::layer::Value;

const ROW_HEIGHT: f32 = 19.0;

/// What the rows are chosen and ordered by.
#[derive(Clone, Debug, Default, PartialEq)]
struct Query {
    /// `None` for the first sort that the layer has.
    sort: Option<Sort>,
    search: String,
    /// A column, and whether its greatest value is first.
    order: Option<(String, bool)>,
}

#[derive(Debug, Default)]
pub struct AttributeTable {
    query: Query,
    rows: Vec<Row>,
    /// The roster and the query that those are for.
    listed: Option<(u64, Query)>,
    selected: BTreeSet<Row>,
    matched: Option<Fingerprint>,
}

/// A layer's roster, and the size and the ends of a selection. To compare all of a large one would slow each frame.
type Fingerprint = (u64, usize, Option<Item>, Option<Item>);

fn fingerprint(layer: &MapLayer, selection: &Selection) -> Fingerprint {
    (layer.roster, selection.len(), selection.first().copied(), selection.last().copied())
}

/// Numbers come before texts, and no value comes last.
#[derive(PartialEq, PartialOrd)]
enum Rank {
    Number(f64),
    Text(String),
    Nothing,
}

impl Rank {
    fn of(text: Option<String>) -> Self {
        let Some(text) = text else { return Self::Nothing };
        text.trim()
            .parse()
            .ok()
            .filter(|it: &f64| !it.is_nan())
            .map_or_else(|| Self::Text(text.to_lowercase()), Self::Number)
    }
}

fn listed(layer: &MapLayer, sort: Sort, query: &Query) -> Vec<Row> {
    let (table, mut rows, wanted) =
        (&layer.tables[sort], layer.rows(sort), query.search.trim().to_lowercase());
    if !wanted.is_empty() {
        let is_found = |&row: &Row| {
            table.values(row).iter().any(|it| it.1.text().to_lowercase().contains(&wanted))
        };
        rows = rows.into_par_iter().filter(is_found).collect();
    }
    let Some((column, is_descending)) = &query.order else { return rows };
    let mut ranked: Vec<_> =
        rows.into_par_iter().map(|row| (Rank::of(table.text(row, column)), row)).collect();
    ranked.par_sort_by(|(a, _), (b, _)| {
        let order = a.partial_cmp(b).unwrap_or(Ordering::Equal);
        if *is_descending && *a != Rank::Nothing && *b != Rank::Nothing {
            order.reverse()
        } else {
            order
        }
    });
    ranked.into_iter().map(|(_, row)| row).collect()
}

impl AttributeTable {
    pub fn show(&mut self, ui: &mut Ui, canvas: &mut Canvas) {
        let layer = canvas.document().active_layer().clone();
        let sorts: Vec<Sort> =
            Sort::ALL.into_iter().rev().filter(|&sort| layer.tables[sort].len() > 0).collect();
        let (selection, roster) = (&canvas.selection, layer.roster);
        let has_new_selection = self.matched != Some(fingerprint(&layer, selection));
        if has_new_selection
            && let Some(item) = selection.iter().find(|&&item| !layer.rows_on(item).is_empty())
        {
            self.query.sort = Some(item.sort());
        }
        let Some(sort) = self.query.sort.filter(|it| sorts.contains(it)).or(sorts.first().copied())
        else {
            ui.weak(format!("{} has no features yet.", layer.name));
            return ui.take_available_space();
        };
        ui.add_space(3.0);
        ui.horizontal(|ui| self.bar(ui, &layer, &sorts, sort));

        let key = Some((roster, Query { sort: Some(sort), ..self.query.clone() }));
        if has_new_selection || self.listed != key {
            self.follow_selection(&layer, selection, sort);
        }
        if self.listed != key {
            self.rows = listed(&layer, sort, &self.query);
            self.listed = key;
        }
        let sought = has_new_selection
            .then(|| self.rows.iter().position(|row| self.selected.contains(row)))
            .flatten();
        let grid = |ui: &mut Ui| self.grid(ui, &layer.tables[sort], sought);
        let scroll =
            ScrollArea::horizontal().id_salt((layer.birth, sort as usize)).auto_shrink(false);
        let Some((row, is_double)) = scroll.show(ui, grid).inner else { return };

        let items = layer.items_of(sort, row);
        if is_double && let Ok(plane) = layer.subdivision() {
            let corners = layer
                .vertices_of(items.iter().copied())
                .into_iter()
                .map(|vertex| plane.points()[vertex]);
            canvas.framing.wanted = Some(Fit::Box(Bounds::around(corners)));
        }
        if !ui.input(|i| i.modifiers.shift || i.modifiers.command) {
            canvas.selection = items;
        } else if self.selected.contains(&row) {
            canvas.selection.retain(|item| !items.contains(item));
        } else {
            canvas.selection.extend(items);
        }
        // The row is in sight, and must stay under the pointer.
        self.follow_selection(&layer, &canvas.selection, sort);
    }

    fn follow_selection(&mut self, layer: &MapLayer, selection: &Selection, sort: Sort) {
        let items = selection.iter().filter(|item| item.sort() == sort);
        self.selected = items.flat_map(|&item| layer.rows_on(item)).copied().collect();
        self.matched = Some(fingerprint(layer, selection));
    }

    fn bar(&mut self, ui: &mut Ui, layer: &MapLayer, sorts: &[Sort], shown: Sort) {
        ui.strong(format!("Table of {}", layer.name));
        for &sort in sorts {
            if ui.selectable_label(sort == shown, format!("{}s", sort.noun())).clicked() {
                self.query = Query { sort: Some(sort), ..Query::default() };
            }
        }
        let label = ui.label("Find");
        ui.add(TextEdit::singleline(&mut self.query.search).desired_width(120.0))
            .labelled_by(label.id);
        let counts = format!("{} listed, {} selected", self.rows.len(), self.selected.len());
        ui.add(Label::new(RichText::new(counts).weak()).truncate());
    }

    /// Returns the row that has been clicked, and whether twice.
    fn grid(&mut self, ui: &mut Ui, table: &Table, sought: Option<usize>) -> Option<(Row, bool)> {
        ui.style_mut().interaction.selectable_labels = false;
        let mut grid = TableBuilder::new(ui)
            .id_salt(table.columns.len())
            .striped(true)
            .sense(Sense::click())
            .auto_shrink(false)
            .min_scrolled_height(0.0)
            .cell_layout(Layout::left_to_right(Align::Center))
            .column(Column::exact(56.0))
            .columns(
                Column::initial(110.0).at_least(30.0).clip(true).resizable(true),
                table.columns.len(),
            );
        if let Some(place) = sought {
            grid = grid.scroll_to_row(place, None);
        }
        let mut clicked = None;
        grid.header(ROW_HEIGHT + 2.0, |row| self.header(row, table)).body(|body| {
            body.rows(ROW_HEIGHT, self.rows.len(), |mut cells| {
                let row = self.rows[cells.index()];
                cells.set_selected(self.selected.contains(&row));
                cells.col(|ui| _ = ui.weak((row + 1).to_string()));
                let values = table.values(row);
                for (column, _) in table.columns.iter() {
                    cells.col(|ui| {
                        let is_seen = ui.is_rect_visible(ui.max_rect());
                        if let Some((_, value)) = values
                            .iter()
                            .find(|it| is_seen && it.0 == *column && it.1 != Value::NULL)
                        {
                            ui.add(Label::new(value.text()).truncate());
                        }
                    });
                }
                if cells.response().clicked() {
                    clicked = Some((row, cells.response().double_clicked()));
                }
            });
        });
        clicked
    }

    fn header(&mut self, mut cells: TableRow<'_, '_>, table: &Table) {
        cells.col(|_| {});
        for (column, kind) in table.columns.iter() {
            let order =
                self.query.order.as_ref().filter(|order| order.0 == *column).map(|order| order.1);
            let sign = order.map_or("", |is_descending| if is_descending { " ⏷" } else { " ⏶" });
            cells.col(|ui| {
                let button = Button::new(RichText::new(format!("{column}{sign}")).strong())
                    .frame(false)
                    .truncate();
                if ui
                    .add(button)
                    .on_hover_text(format!("{column}: {kind}. Click to sort."))
                    .clicked()
                {
                    self.query.order =
                        (order != Some(true)).then(|| (column.clone(), order.is_some()));
                }
            });
        }
    }
}
