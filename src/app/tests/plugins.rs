use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use eframe::egui::{Event, Key, Role};
use egui_kittest::kittest::Queryable;

use super::{SQUARE, User};
use crate::app::{App, Construction, Document, Failure, Input, Number, Panel, Pen, Stroke, Toggle};
use crate::geometry::Vector;

/// Works until it is cancelled, if its toggle is on.
struct Plugin;

const ENDLESS: Toggle = Toggle::new("Endless", false);

impl Construction for Plugin {
    fn name(&self) -> &'static str {
        "Plugin"
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        while input.is_on(ENDLESS) && !input.cancel_flag().load(Ordering::Relaxed) {
            input.report("half way");
            std::thread::sleep(Duration::from_millis(2));
        }
        if input.is_on(ENDLESS) { Err("given up".into()) } else { Ok(()) }
    }

    fn paint(&self, _: &Input<'_>, _: &mut Pen) {}

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        panel.toggle(ENDLESS);
        panel.fact("Seen", input.document().point_count());
    }
}

#[test]
fn long_work_of_a_plugin_shows_progress_and_is_cancelled() {
    let mut user = User::of(App::new(Document::of_points(SQUARE).unwrap()).with(Plugin));
    user.expect(&["Seen: 4"]);
    user.0.get_by_label("Endless").click();
    user.wait_until(|app| app.canvas.exchange.is_slow());
    user.expect(&["half way"]);
    user.press(&["Cancel"]);
    user.expect(&["given up"]);
}

#[test]
fn long_work_is_cancelled_when_it_is_outdated_just_after_its_start() {
    let mut user = User::of(App::new(Document::of_points(SQUARE).unwrap()).with(Plugin));
    user.0.get_by_label("Endless").click();
    user.wait_until(|app| !app.canvas.exchange.shared.progress.lock().unwrap().is_empty());
    user.press(&["Endless"]);
    user.expect(&["Seen: 4"]);
    assert!(!user.sees("given up"));
}

/// Moves the first point one to the right with each press, once the test lets it.
struct Stepper {
    permits: Receiver<()>,
}

impl Construction for Stepper {
    fn name(&self) -> &'static str {
        "Stepper"
    }

    fn build(&mut self, _: &Input<'_>) -> Result<(), Failure> {
        Ok(())
    }

    fn paint(&self, _: &Input<'_>, _: &mut Pen) {}

    fn describe(&self, _: &Input<'_>, panel: &mut Panel) {
        panel.repeating_button("Walk");
    }

    fn act(&mut self, input: &Input<'_>, _: &str) -> Result<Option<Document>, Failure> {
        let mut document = input.document().clone();
        let x = document.point(0).unwrap().x;
        input.report(format!("leaving {x}"));
        self.permits.recv()?;
        document.move_point(0, [x + 1.0, 0.0])?;
        Ok(Some(document))
    }
}

#[test]
fn a_press_that_lands_after_its_run_has_stopped_is_dropped() {
    let (permit, permits) = channel();
    let mut user =
        User::of(App::new(Document::of_points(SQUARE).unwrap()).with(Stepper { permits }));
    permit.send(()).unwrap();
    permit.send(()).unwrap();
    user.0.get_by_label("Walk").click();
    user.wait_until(|app| *app.canvas.exchange.shared.progress.lock().unwrap() == "leaving 2");
    user.0.get_by_label("Walk").click();
    user.wait_until(|app| app.canvas.repeating.is_none());

    permit.send(()).unwrap();
    user.wait();
    user.expect_point(0, [2.0, 0.0]);
    user.command(Key::Z);
    user.expect_point(0, [0.0, 0.0]);
}

/// Draws parallel cuts along a drag, a unit apart.
struct Slicer;

const CUTS: Number = Number::new("Cuts", 1.0, 1.0..=9.0).whole();

impl Construction for Slicer {
    fn name(&self) -> &'static str {
        "Slicer"
    }

    fn build(&mut self, _: &Input<'_>) -> Result<(), Failure> {
        Ok(())
    }

    fn paint(&self, _: &Input<'_>, _: &mut Pen) {}

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        let plane = input.document().active_layer().subdivision().unwrap();
        panel.tool("Slice", "Drag across a face.");
        panel.number(CUTS);
        panel.fact("Slices", plane.bounded_windows().count());
    }

    fn use_tool(
        &mut self,
        input: &Input<'_>,
        _: &str,
        stroke: Stroke,
    ) -> Result<Option<Document>, Failure> {
        let mut document = input.document().clone();
        document.edit_layer(document.active_layer().id(), |map| {
            for cut in 0..input.number(CUTS) as u32 {
                map.draw_chain(
                    [stroke.from, stroke.to].map(|end| end + Vector::x() * f64::from(cut)),
                )?;
            }
            Ok(())
        })?;
        Ok(Some(document))
    }
}

#[test]
fn a_plugin_edits_the_map_with_its_own_tool_and_number() {
    let mut user = User::of(App::new(Document::default()).with(Slicer));
    user.paste("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))");
    user.0.get_by_role(Role::SpinButton).click();
    user.wait();
    user.command(Key::A);
    user.event(Event::Text("3".into()));
    user.key(Key::Enter);
    user.press(&["Slice"]);
    user.drag([2.0, -0.3], [2.0, 10.3]);
    user.expect(&["Slices: 4"]);
    assert_eq!(user.areas(), [10.0, 10.0, 20.0, 60.0]);
    user.command(Key::Z);
    assert_eq!(user.areas(), [100.0]);
}
