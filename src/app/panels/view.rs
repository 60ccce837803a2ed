//! The list of views, and the controls and figures of the one that is shown.

use eframe::egui::{Button, RichText, Slider, SliderClamping, Ui};

use super::histogram::histogram;
use super::widgets::{choice, error_colour, fact, heading, layer_choice, section};
use crate::app::construction::Control;
use crate::app::render::worker::Request;
use crate::app::views::short;
use crate::app::{Canvas, LayerSlot, Number};

pub fn view(ui: &mut Ui, canvas: &mut Canvas) {
    section(ui, "View");
    ui.horizontal_wrapped(|ui| {
        for name in canvas.views.clone() {
            if ui.add(Button::new(name).selected(canvas.outlook.view == name)).clicked() {
                canvas.set_view(name);
            }
        }
    });
    ui.separator();
    if let Err(error) = &canvas.built {
        ui.colored_label(error_colour(ui), error);
    }
    ui.push_id(canvas.outlook.view.clone(), |ui| {
        for own in canvas.panel.controls.clone() {
            control(ui, canvas, own);
        }
    });
}

fn control(ui: &mut Ui, canvas: &mut Canvas, control: Control) {
    match control {
        Control::Toggle(toggle) => {
            let mut is_on = canvas.outlook.is_on(toggle);
            if ui.checkbox(&mut is_on, toggle.name).changed() {
                canvas.outlook.set(toggle.name, is_on);
            }
        }
        Control::Number(number) => slider(ui, canvas, number),
        Control::Layer(slot) => layer(ui, canvas, slot),
        Control::Choice(name, options) => {
            let picked = canvas
                .outlook
                .setting(&name)
                .and_then(|set| options.iter().position(|it| it == set));
            if let Some(place) = choice(ui, &name, &options, picked.unwrap_or(0)) {
                canvas.outlook.set(&name, &options[place]);
            }
        }
        Control::Tool(name, hint) => {
            let is_in_hand = canvas.own_tool.as_ref() == Some(&name);
            if ui.add(Button::new(&name).selected(is_in_hand)).on_hover_text(hint).clicked() {
                canvas.let_go();
                canvas.own_tool = (!is_in_hand).then_some(name);
            }
        }
        Control::Buttons(names) => {
            ui.horizontal_wrapped(|ui| {
                for name in names {
                    if ui.button(&name).clicked() {
                        canvas.exchange.request(Request::Act(name));
                    }
                }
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
        Control::Heading(text) => heading(ui, &text),
        Control::Fact(name, value) => fact(ui, &name, value),
        Control::Histogram(counts) => histogram(ui, &counts),
        Control::Text(text) => _ = ui.label(RichText::new(text).monospace().size(11.0)),
    }
}

fn slider(ui: &mut Ui, canvas: &mut Canvas, number: Number) {
    let mut value = canvas.outlook.number(number);
    let mut slider =
        Slider::new(&mut value, number.least..=number.greatest).clamping(SliderClamping::Edits);
    if number.is_whole {
        slider = slider.integer();
    }
    if number.is_logarithmic {
        slider = slider.logarithmic(true).custom_formatter(|value, _| short(value));
    }
    if ui.add(slider.text(number.name)).changed() {
        canvas.outlook.set(number.name, value);
    }
}

/// Until the user picks a layer, the first option names the one that the view has taken by itself.
fn layer(ui: &mut Ui, canvas: &mut Canvas, slot: LayerSlot) {
    let (document, outlook) = (canvas.history.present(), &mut canvas.outlook);
    let picked = outlook.picked_layer(slot, document).map(|layer| layer.id);
    let none =
        slot.usual_layer(document).map_or("none".into(), |layer| format!("{} (auto)", layer.name));
    if let Some(layer) = layer_choice(ui, slot.name, document, picked, Some(&none)) {
        outlook.set(slot.name, layer.map_or(String::new(), |layer| layer.0.to_string()));
    }
}
