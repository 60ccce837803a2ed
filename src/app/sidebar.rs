//! The list of views, the controls of the one that is shown, and the layers.

use eframe::egui::{self, Button, RichText, Ui};

use super::App;
use super::construction::Control;
use super::theme::error_colour;
use super::worker::Request;
use crate::layer::Crs;

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(8.0);
    ui.label(RichText::new(text).strong());
}

impl App {
    pub(super) fn sidebar(&mut self, ui: &mut Ui) {
        let canvas = &mut self.canvas;
        heading(ui, "Views");
        ui.with_layout(egui::Layout::top_down_justified(egui::Align::LEFT), |ui| {
            for name in canvas.views.clone() {
                if ui.selectable_label(canvas.outlook.view == name, name).clicked() {
                    canvas.set_view(name);
                }
            }
        });
        if !canvas.panel.takes_canvas {
            heading(ui, "Layers");
            for (is_shown, name) in canvas.layers.iter_mut().zip(["Points", "Segments", "Polygons"])
            {
                ui.checkbox(is_shown, name);
            }
            if let Some(crs) = canvas.document().crs.as_deref() {
                ui.weak(Crs::of_stored(crs).to_string())
                    .on_hover_text("The coordinate system, which exports keep");
            }
        }
        if let Err(error) = &canvas.built {
            ui.add_space(8.0);
            ui.colored_label(error_colour(ui), error);
        }
        self.controls(ui, false);
    }

    /// The view's controls, or else its figures. A heading goes with what follows it.
    pub(super) fn controls(&mut self, ui: &mut Ui, figures: bool) {
        let (canvas, mut pending) = (&mut self.canvas, None);
        for control in canvas.panel.controls.clone() {
            match &control {
                Control::Heading(text) => pending = Some(text.clone()),
                _ if matches!(control, Control::Fact(..) | Control::Text(_)) != figures => continue,
                _ => pending.take().into_iter().for_each(|text| heading(ui, &text)),
            }
            match control {
                Control::Toggle(toggle) => {
                    let mut is_on = canvas.outlook.is_on(toggle);
                    if ui.checkbox(&mut is_on, toggle.name).changed() {
                        canvas.outlook.set(toggle.name, is_on);
                    }
                }
                Control::Choice(name, options) => {
                    let picked = options
                        .iter()
                        .find(|option| Some(option.as_str()) == canvas.outlook.setting(&name))
                        .or(options.first());
                    let label = ui.label(&name);
                    egui::ComboBox::from_id_salt(&name)
                        .width(140.0)
                        .selected_text(picked.cloned().unwrap_or_default())
                        .show_ui(ui, |ui| {
                            options
                                .iter()
                                .filter(|option| {
                                    ui.selectable_label(picked == Some(option), *option).clicked()
                                })
                                .for_each(|option| canvas.outlook.set(&name, option));
                        })
                        .response
                        .labelled_by(label.id);
                }
                Control::Buttons(names) => {
                    ui.horizontal_wrapped(|ui| {
                        names
                            .into_iter()
                            .filter(|name| ui.button(name).clicked())
                            .for_each(|name| canvas.request(Request::Act(name)))
                    });
                }
                Control::Repeat(name) => {
                    let is_running = canvas.repeating.as_ref() == Some(&name);
                    if ui
                        .add(Button::new(&name).selected(is_running))
                        .on_hover_text("Press again to stop")
                        .clicked()
                    {
                        canvas.toggle_repeating(name);
                    }
                }
                Control::Fact(name, value) => _ = ui.label(format!("{name}: {value}")),
                Control::Text(text) => _ = ui.label(RichText::new(text).monospace().size(11.0)),
                Control::Heading(_) => {}
            }
        }
    }
}
