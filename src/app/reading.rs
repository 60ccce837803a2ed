//! The options that settle how an ambiguous file is read. They are those of the command line.

use std::path::Path;

use eframe::egui::{Grid, TextEdit, Ui};

use crate::formats::{Decimal, FormatError, Source};

/// An empty text leaves the choice to the reader.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    x: String,
    y: String,
    sheet: String,
    encoding: String,
    decimal: Option<Decimal>,
    skips_missing: bool,
}

impl Reading {
    /// Whether one of these options may answer a reader's message.
    pub fn may_settle(message: &str) -> bool {
        [
            "--x",
            "--sheet",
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

    pub fn open(&self, path: &Path) -> Result<Source, FormatError> {
        let given =
            |text: &str| Some(text.trim().to_owned()).filter(|text| !text.is_empty()).into_iter();
        let mut source = Source::open(path)?.with_missing_skipped(self.skips_missing);
        source = given(&self.x).fold(source, Source::with_x_column);
        source = given(&self.y).fold(source, Source::with_y_column);
        source = given(&self.sheet).fold(source, Source::with_sheet);
        source = self.decimal.into_iter().fold(source, Source::with_decimal);
        given(&self.encoding)
            .try_fold(source, |source, name| Ok(source.with_encoding(name.parse()?)))
    }

    pub fn show(&mut self, ui: &mut Ui) {
        Grid::new("reading").num_columns(2).show(ui, |ui| {
            for (name, text) in [
                ("Column of x (--x)", &mut self.x),
                ("Column of y (--y)", &mut self.y),
                ("Sheet (--sheet)", &mut self.sheet),
                ("Encoding (--encoding)", &mut self.encoding),
            ] {
                let label = ui.label(name);
                ui.add(TextEdit::singleline(text).hint_text("detected")).labelled_by(label.id);
                ui.end_row();
            }
            ui.label("Decimal mark (--decimal)");
            ui.horizontal(|ui| {
                for (name, mark) in [
                    ("Detected", None),
                    ("Point", Some(Decimal::Point)),
                    ("Comma", Some(Decimal::Comma)),
                ] {
                    ui.selectable_value(&mut self.decimal, mark, name);
                }
            });
        });
        ui.checkbox(&mut self.skips_missing, "Leave out rows without coordinates (--skip-missing)");
    }
}
