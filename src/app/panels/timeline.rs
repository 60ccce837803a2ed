//! The steps of a construction, and the splices of each.

use std::time::{Duration, Instant};

use eframe::egui::{Button, Label, RichText, ScrollArea, Slider, Ui};

use super::icons;
use crate::app::construction::{Moment, Splice};
use crate::app::render::colour;
use crate::app::{Canvas, Tone};

/// How long a playing timeline shows each step, if it has few; and all steps together, if many.
const BEAT: Duration = Duration::from_millis(900);
const SHOW: Duration = Duration::from_secs(30);

/// The splices get the same room at every step, so that the canvas stays still.
const ROOM_FOR_SPLICES: f32 = 92.0;

#[derive(Debug, Default)]
pub struct Timeline {
    /// While it plays: when its step was taken.
    playing: Option<Instant>,
}

impl Timeline {
    pub fn show(&mut self, ui: &mut Ui, canvas: &mut Canvas) {
        ui.add_space(3.0);
        ui.horizontal(|ui| self.steps(ui, canvas));
        if canvas.panel.has_splices && canvas.moment.is_some() {
            ui.vertical(|ui| {
                ui.set_height(ROOM_FOR_SPLICES);
                splices(ui, canvas);
            });
        }
    }

    fn steps(&mut self, ui: &mut Ui, canvas: &mut Canvas) {
        let (steps, caption) = canvas.panel.timeline.clone().unwrap_or_default();
        let mut is_open = canvas.moment.is_some();
        ui.checkbox(&mut is_open, "Timeline")
            .on_hover_text("Step through the operators that make this view");
        if !is_open {
            canvas.moment = None;
            self.playing = None;
            return;
        }
        let moment = canvas.moment.unwrap_or_default();
        let mut step = moment.step;
        if icons::BACK.button("Back").small().enabled(step > 0).show(ui).clicked() {
            step -= 1;
            self.playing = None;
        }
        let (icon, name) =
            if self.playing.is_some() { (icons::PAUSE, "Pause") } else { (icons::PLAY, "Play") };
        if icon.button(name).small().show(ui).clicked() {
            step = if step < steps { step } else { 0 };
            self.playing = self.playing.xor(Some(Instant::now()));
        }
        if icons::FORWARD.button("Forward").small().enabled(step < steps).show(ui).clicked() {
            step += 1;
            self.playing = None;
        }
        if let Some(since) = self.playing {
            let beat = BEAT.min(SHOW / steps.max(1) as u32);
            if since.elapsed() >= beat && !canvas.is_busy() {
                step += 1;
                self.playing = (step < steps).then(Instant::now);
            }
            ui.ctx().request_repaint_after(beat.saturating_sub(since.elapsed()));
        }
        ui.spacing_mut().slider_width = (ui.available_width() / 3.0).max(40.0);
        ui.add(Slider::new(&mut step, 0..=steps).text(format!("of {steps}")));
        ui.add(Label::new(RichText::new(caption).strong()).truncate());
        let step = step.min(steps);
        canvas.moment =
            Some(if step == moment.step { moment } else { Moment { step, primitive: None } });
    }
}

fn splices(ui: &mut Ui, canvas: &mut Canvas) {
    let (Some(moment), Some((steps, _))) = (&mut canvas.moment, &canvas.panel.timeline) else {
        return;
    };
    let (splices, before) = (&canvas.panel.splices, *moment);
    ui.horizontal(|ui| {
        let next = moment.primitive.map_or(0, |place| place + 1);
        if ui
            .add_enabled(next < splices.len() || moment.step < *steps, Button::new("Next splice"))
            .clicked()
        {
            *moment = match next < splices.len() {
                true => Moment { primitive: Some(next), ..*moment },
                false => Moment { step: moment.step + 1, primitive: Some(0) },
            };
        }
        ScrollArea::horizontal().show(ui, |ui| {
            for (place, splice) in splices.iter().enumerate() {
                let is_focus = moment.primitive == Some(place);
                let button = ui.selectable_label(is_focus, RichText::new(&splice.call).monospace());
                if is_focus && *moment != before {
                    button.scroll_to_me(None);
                }
                if button.clicked() {
                    moment.primitive = (!is_focus).then_some(place);
                }
            }
        });
    });
    match moment.primitive.and_then(|place| splices.get(place)) {
        Some(splice) => cycles(ui, splice),
        None if splices.is_empty() => {
            _ = ui.weak("Each step is an operator, which is made of splices.")
        }
        None => _ = ui.weak("Pick a splice to see its cycles before and after."),
    }
}

/// The cycles that are apart have the tones that their half-edges have on the canvas.
fn cycles(ui: &mut Ui, splice: &Splice) {
    ui.add(Label::new(format!("{} {}", splice.call, splice.effect)).truncate());
    let are_apart_before = splice.before.len() > splice.after.len();
    for (name, cycles, is_toned) in
        [("before", &splice.before, are_apart_before), ("after ", &splice.after, !are_apart_before)]
    {
        ui.horizontal(|ui| {
            ui.label(RichText::new(name).monospace().weak());
            for (cycle, tone) in cycles.iter().zip([Tone::Dual, Tone::Accent]) {
                if tone == Tone::Accent {
                    ui.weak("and");
                }
                let ink = colour(if is_toned { tone } else { Tone::Ink }, ui);
                ui.add(Label::new(RichText::new(cycle).monospace().color(ink)).truncate());
            }
            if cycles.is_empty() {
                ui.weak("nothing");
            }
        });
    }
}
