//! The dialogs that overlay and dissolve layers.

use eframe::egui::{TextEdit, Ui};

use super::App;
use super::dialogs::Question;
use super::files::Done;
use crate::app::document::{Operation, Sort};
use crate::app::panels::{choice, error_colour, layer_choice};
use crate::app::{Document, Failure, LayerId};
use crate::overlay::{Keep, Overlay};

const KEEPS: [(&str, Keep); 4] = [
    ("Intersection", Keep::Intersection),
    ("Union", Keep::Union),
    ("Difference", Keep::Difference),
    ("Xor", Keep::Xor),
];

#[derive(Clone, Debug)]
enum Kind {
    Overlay { second: LayerId, keep: Keep },
    Dissolve { by: Option<String> },
}

/// An operation while its dialog is open.
#[derive(Clone, Debug)]
pub struct Recipe {
    first: LayerId,
    kind: Kind,
    snap: String,
    trouble: Option<String>,
}

/// The layers with faces: the active one, and then the others from the top down.
fn likely_layers(document: &Document) -> [LayerId; 2] {
    let active = document.active_layer();
    let others = document.layers().iter().rev().filter(|layer| layer.id != active.id);
    let mut layers = [active].into_iter().chain(others).filter(|layer| layer.has_faces());
    [(); 2].map(|()| layers.next().unwrap_or(active).id)
}

impl Recipe {
    pub fn overlay(document: &Document) -> Self {
        let [first, second] = likely_layers(document);
        Self {
            first,
            kind: Kind::Overlay { second, keep: Keep::Intersection },
            snap: String::new(),
            trouble: None,
        }
    }

    pub fn dissolve(document: &Document) -> Self {
        Self { kind: Kind::Dissolve { by: None }, ..Self::overlay(document) }
    }

    pub fn show(&mut self, ui: &mut Ui, document: &Document) {
        let pick = |ui: &mut Ui, name: &str, layer: &mut LayerId| {
            *layer =
                layer_choice(ui, name, document, Some(*layer), None).flatten().unwrap_or(*layer);
        };
        match &mut self.kind {
            Kind::Overlay { second, keep } => {
                ui.heading("Overlay two layers");
                pick(ui, "First layer", &mut self.first);
                pick(ui, "Second layer", second);
                ui.horizontal(|ui| {
                    for (name, own) in KEEPS {
                        ui.radio_value(keep, own, name);
                    }
                });
                ui.weak("The difference is what the first has and the second has not.");
            }
            Kind::Dissolve { by } => {
                ui.heading("Dissolve a layer");
                pick(ui, "Layer", &mut self.first);
                let columns = document
                    .layer(self.first)
                    .into_iter()
                    .flat_map(|it| it.tables[Sort::Face].columns.iter());
                let options: Vec<&str> =
                    ["all into one"].into_iter().chain(columns.map(|it| it.0.as_str())).collect();
                let picked = (1..options.len())
                    .find(|&place| Some(options[place]) == by.as_deref())
                    .unwrap_or(0);
                let picked = choice(ui, "By", &options, picked).unwrap_or(picked);
                *by = (picked > 0).then(|| options[picked].into());
            }
        }
        ui.horizontal(|ui| {
            let label = ui.label("Snap distance");
            ui.add(TextEdit::singleline(&mut self.snap).hint_text("none: exact"))
                .labelled_by(label.id);
        });
        if let Some(trouble) = &self.trouble {
            ui.colored_label(error_colour(ui), trouble);
        }
    }

    fn prepared(&self, document: &Document) -> Result<(Operation, f64), Failure> {
        let snap = match self.snap.trim() {
            "" => 0.0,
            text => text.parse().map_err(|_| format!("{text:?} is not a distance"))?,
        };
        Overlay::new().with_snap(snap)?;
        let layer = |id| document.layer(id).cloned().ok_or("there is no such layer");
        let operation = match &self.kind {
            Kind::Overlay { second, keep } => {
                Operation::Overlay(Box::new([layer(self.first)?, layer(*second)?]), *keep)
            }
            Kind::Dissolve { by } => Operation::Dissolve(Box::new(layer(self.first)?), by.clone()),
        };
        Ok((operation, snap))
    }
}

impl App {
    pub(super) fn start_operation(&mut self, recipe: Recipe) {
        match recipe.prepared(self.canvas.document()) {
            Err(error) => {
                self.question =
                    Some(Question::Operation(Recipe { trouble: Some(error.to_string()), ..recipe }))
            }
            Ok((operation, snap)) => {
                self.start_job("Making the layer…".into(), true, move || {
                    let (layer, note) = operation.run(Overlay::new().with_snap(snap)?)?;
                    Ok(Done::Made(Box::new(layer), note))
                })
            }
        }
    }
}
