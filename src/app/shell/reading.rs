//! The options that settle how an ambiguous file is read. They are those of the command line.

use std::path::Path;

use eframe::egui::{Grid, TextEdit, Ui};

use crate::app::Failure;
use crate::app::document::{self, Loaded};
use crate::formats::{Decimal, FormatError, Source};
use crate::overlay::Fill;

/// An empty text leaves the choice to the reader.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    x: String,
    y: String,
    z: String,
    sheet: String,
    layer: String,
    crs: String,
    encoding: String,
    decimal: Option<Decimal>,
    has_header: Option<bool>,
    skips_missing: bool,
    infers_types: bool,
    fills_nonzero: bool,
}

impl Reading {
    /// Whether one of these options may answer a reader's message.
    pub fn may_settle(message: &str) -> bool {
        [
            "--x",
            "--sheet",
            "--layer",
            "no such column",
            "not a coordinate system",
            "--encoding",
            "--decimal",
            "--skip-missing",
            "no such sheet",
            "no column",
            "known encoding",
        ]
        .iter()
        .any(|sign| message.contains(sign))
    }

    pub fn load(&self, path: &Path) -> Result<Loaded, Failure> {
        document::load(
            &self.open(path)?,
            if self.fills_nonzero { Fill::NonZero } else { Fill::EvenOdd },
        )
    }

    fn open(&self, path: &Path) -> Result<Source, FormatError> {
        let given =
            |text: &str| Some(text.trim().to_owned()).filter(|text| !text.is_empty()).into_iter();
        let mut source = Source::open(path)?
            .with_missing_skipped(self.skips_missing)
            .with_types_inferred(self.infers_types);
        source = given(&self.x).fold(source, Source::with_x_column);
        source = given(&self.y).fold(source, Source::with_y_column);
        source = given(&self.z).fold(source, Source::with_z_column);
        source = given(&self.sheet).fold(source, Source::with_sheet);
        source = given(&self.layer).fold(source, Source::with_layer);
        source = self.decimal.into_iter().fold(source, Source::with_decimal);
        source = self.has_header.into_iter().fold(source, Source::with_header);
        if let Some(name) = given(&self.crs).next() {
            source = source.with_crs(name.parse()?);
        }
        if let Some(name) = given(&self.encoding).next() {
            source = source.with_encoding(name.parse()?);
        }
        Ok(source)
    }

    pub fn show(&mut self, ui: &mut Ui) {
        Grid::new("reading").num_columns(2).show(ui, |ui| {
            for (name, text, hint) in [
                ("Column of x (--x)", &mut self.x, "detected"),
                ("Column of y (--y)", &mut self.y, "detected"),
                ("Column of heights (--z)", &mut self.z, "the geometry's own"),
                ("Sheet (--sheet)", &mut self.sheet, "detected"),
                ("Layer (--layer)", &mut self.layer, "detected"),
                ("Coordinate system (--crs)", &mut self.crs, "such as EPSG:25832"),
                ("Encoding (--encoding)", &mut self.encoding, "detected"),
            ] {
                let label = ui.label(name);
                ui.add(TextEdit::singleline(text).hint_text(hint)).labelled_by(label.id);
                ui.end_row();
            }
            let marks = [("Point", Decimal::Point), ("Comma", Decimal::Comma)];
            choice(ui, "Decimal mark (--decimal)", &mut self.decimal, marks);
            choice(
                ui,
                "First row (--header)",
                &mut self.has_header,
                [("Header", true), ("Data", false)],
            );
        });
        ui.checkbox(&mut self.skips_missing, "Leave out rows without coordinates (--skip-missing)");
        ui.checkbox(&mut self.infers_types, "Read numbers and dates as such (--infer-types)");
        ui.checkbox(
            &mut self.fills_nonzero,
            "Fill invalid polygons by winding number (--fill nonzero)",
        );
    }
}

/// A row of the grid, with which the choice can also be left to the reader.
fn choice<T: PartialEq>(ui: &mut Ui, name: &str, chosen: &mut Option<T>, options: [(&str, T); 2]) {
    ui.label(name);
    ui.horizontal(|ui| {
        ui.selectable_value(chosen, None, "Detected");
        for (name, value) in options {
            ui.selectable_value(chosen, Some(value), name);
        }
    });
    ui.end_row();
}
