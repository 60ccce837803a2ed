//! The list of layers, and how the active one is shown.

use std::sync::Arc;

use eframe::egui::{Align, Button, Layout, Ui};

use super::icons;
use super::widgets::{choice, field, section};
use crate::app::document::{Colours, Look, Sort};
use crate::app::{Canvas, LayerId};
use crate::layer::Crs;

const FOR_FACES: [(&str, Colours); 3] = [
    ("one for each face", Colours::Varied),
    ("one for all", Colours::Uniform),
    ("outlines only", Colours::Outlines),
];

/// What the list asks of the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayerCommand {
    AddFile,
}

#[derive(Debug, Default)]
pub struct LayerList {
    /// The last coordinate system as it is stored, and its name, which takes parsing.
    system: Option<(Arc<str>, String)>,
}

fn restyle(canvas: &mut Canvas, layer: LayerId, change: impl FnOnce(&mut Look)) {
    canvas.apply(|document| {
        if let Some(layer) = document.layer_mut(layer) {
            change(&mut layer.look);
        }
    });
}

impl LayerList {
    pub fn show(&mut self, ui: &mut Ui, canvas: &mut Canvas) -> Option<LayerCommand> {
        section(ui, "Layers");
        let ids: Vec<LayerId> =
            canvas.document().layers().iter().rev().map(|layer| layer.id).collect();
        for &id in &ids {
            ui.horizontal(|ui| row(ui, canvas, id));
        }
        let command = ui.horizontal(|ui| buttons(ui, canvas)).inner;
        ui.push_id(canvas.document().active_layer().birth, |ui| self.style(ui, canvas));
        command
    }

    fn style(&mut self, ui: &mut Ui, canvas: &mut Canvas) {
        let layer = canvas.document().active_layer().clone();
        if let Some(name) = field(ui, "Layer name", &layer.name) {
            canvas.apply(|document| document.rename_active(&name));
        }
        if layer.bare.is_some() {
            ui.weak("A map without coordinates, for the topology workbench.");
            return;
        }
        let columns = layer.column_names();
        let place_of = |column: &str| columns.iter().position(|&it| it == column);

        let plain_colours: &[_] =
            if layer.has_faces() { &FOR_FACES } else { &[("plain", Colours::Varied)] };
        let picked = match &layer.look.colours {
            Colours::ByColumn(colouring) => {
                place_of(colouring.column()).map(|place| plain_colours.len() + place)
            }
            plain => plain_colours.iter().position(|it| it.1 == *plain),
        };
        let by_column = columns.iter().map(|column| format!("by {column}"));
        let options: Vec<String> =
            plain_colours.iter().map(|it| it.0.into()).chain(by_column).collect();
        if let Some(place) = choice(ui, "Colours", &options, picked.unwrap_or(0)) {
            let colours = match place.checked_sub(plain_colours.len()) {
                Some(column) => {
                    Colours::ByColumn(layer.colouring(&Sort::ALL, columns[column]).into())
                }
                None => plain_colours[place].1.clone(),
            };
            restyle(canvas, layer.id, |look| look.colours = colours);
        }

        let picked = layer.look.label.as_deref().and_then(place_of).map_or(0, |place| place + 1);
        if let Some(place) = choice(ui, "Labels", &[&["none"], &columns[..]].concat(), picked) {
            restyle(canvas, layer.id, |look| {
                look.label = place.checked_sub(1).map(|column| columns[column].into())
            });
        }

        if let Some(stored) = layer.crs {
            let known = self.system.take().filter(|system| system.0 == stored);
            let system =
                known.unwrap_or_else(|| (stored.clone(), Crs::of_stored(&stored).to_string()));
            ui.weak(&self.system.insert(system).1)
                .on_hover_text("The coordinate system, which exports keep");
        }
    }
}

fn row(ui: &mut Ui, canvas: &mut Canvas, id: LayerId) {
    let Some(layer) = canvas.document().layer(id).cloned() else { return };
    let (Look { is_hidden, is_locked, .. }, name) = (layer.look, layer.name);
    ui.spacing_mut().item_spacing.x = 2.0;
    let (icon, verb) = if is_hidden { (icons::HIDDEN, "Show") } else { (icons::SHOWN, "Hide") };
    if icon.button(&format!("{verb} {name}")).small().show(ui).clicked() {
        canvas.let_go();
        restyle(canvas, id, |look| look.is_hidden = !is_hidden);
    }
    let (icon, verb) =
        if is_locked { (icons::LOCKED, "Unlock") } else { (icons::UNLOCKED, "Lock") };
    if icon.button(&format!("{verb} {name}")).small().on(is_locked).show(ui).clicked() {
        restyle(canvas, id, |look| look.is_locked = !is_locked);
    }
    let button = Button::selectable(id == canvas.document().active_layer().id, name).truncate();
    if ui.with_layout(Layout::top_down_justified(Align::LEFT), |ui| ui.add(button)).inner.clicked()
    {
        canvas.activate(id);
    }
}

fn buttons(ui: &mut Ui, canvas: &mut Canvas) -> Option<LayerCommand> {
    ui.spacing_mut().item_spacing.x = 2.0;
    let document = canvas.document();
    let (place, count) = (document.place_of(document.active_layer().id)?, document.layers().len());
    let is_locked = document.active_layer().look.is_locked;
    if icons::PLUS.button("Add an empty layer").small().show(ui).clicked() {
        canvas.let_go();
        canvas.apply(|document| _ = document.add_layer("Layer"));
    }
    let adds_file = icons::FOLDER.button("Add a file as a layer").small().show(ui).clicked();
    if icons::UP.button("Raise the layer").small().enabled(place + 1 < count).show(ui).clicked() {
        canvas.apply(|document| document.reorder_active(true));
    }
    if icons::DOWN.button("Lower the layer").small().enabled(place > 0).show(ui).clicked() {
        canvas.apply(|document| document.reorder_active(false));
    }
    if icons::FIT.button("Bring the layer into view").small().show(ui).clicked() {
        canvas.framing.wanted = Some(crate::app::canvas::Fit::ActiveLayer);
    }
    if icons::BIN.button("Remove the layer").small().enabled(!is_locked).show(ui).clicked() {
        canvas.let_go();
        canvas.apply(|document| document.remove_active());
    }
    adds_file.then_some(LayerCommand::AddFile)
}
