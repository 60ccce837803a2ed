//! The time from an input to the finished picture, in the whole app with its default view.
//!
//! It counts the frame that takes the input, the worker's building and painting, and the frame
//! that shows the result, with tessellation. It leaves out OpenGL, which gets one texture of the
//! canvas's size, whatever the document.

use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use panework::app::egui::{
    Context, Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, vec2,
};
use panework::app::{App, Document};

const STEPS: usize = 41;
const WINDOW: Rect = Rect::from_min_max(Pos2::ZERO, Pos2::new(1280.0, 800.0));
const SIZES: [usize; 2] = [10_000, 1_000_000];

/// The app without a screen, and a pointer in the middle of it.
struct Session {
    context: Context,
    app: App,
    /// One message for each time that a frame is asked for at once.
    wakes: Receiver<()>,
}

impl Session {
    fn of(document: Document) -> Self {
        let (context, (wake, wakes)) = (Context::default(), channel());
        context.set_request_repaint_callback(move |request| {
            if request.delay.is_zero() {
                let _ = wake.send(());
            }
        });
        Self { context, app: App::new(document), wakes }
    }

    fn frame(&mut self, events: Vec<Event>) {
        let input = RawInput { screen_rect: Some(WINDOW), events, ..RawInput::default() };
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        let shapes = std::mem::take(&mut output.shapes);
        std::hint::black_box(self.context.tessellate(shapes, output.pixels_per_point));
        output.textures_delta.clear();
    }

    /// Returns the milliseconds until the app is at rest again.
    fn input(&mut self, event: Event) -> f64 {
        let start = Instant::now();
        self.frame(vec![event]);
        while self.app.canvas().is_busy() {
            while self.wakes.try_recv().is_ok() {}
            // A message may have been drained just now, so the wait is short.
            let _ = self.wakes.recv_timeout(Duration::from_millis(2));
            self.frame(Vec::new());
        }
        start.elapsed().as_secs_f64() * 1e3
    }

    fn button(&mut self, button: PointerButton, pressed: bool) {
        let (pos, modifiers) = (WINDOW.center(), Modifiers::NONE);
        self.input(Event::PointerMoved(pos));
        self.input(Event::PointerButton { pos, button, pressed, modifiers });
    }

    /// There and back again, so that the view ends where it began.
    fn drag(&mut self, button: PointerButton) -> Vec<f64> {
        self.button(button, true);
        let mut times = Vec::new();
        for step in 0..STEPS {
            let way = 10.0 + 3.0 * step.min(STEPS - step) as f32;
            times.push(self.input(Event::PointerMoved(WINDOW.center() + vec2(way, way / 2.0))));
        }
        self.button(button, false);
        times
    }

    fn zoom(&mut self) -> Vec<f64> {
        let factors = (0..STEPS - 1).map(|step| if step % 2 == 0 { 1.1 } else { 1.0 / 1.1 });
        factors.map(|factor| self.input(Event::Zoom(factor))).collect()
    }

    fn drag_a_point(&mut self) -> Vec<f64> {
        self.button(PointerButton::Primary, true);
        self.button(PointerButton::Primary, false);
        let mut states = vec![self.app.canvas().document().clone()];
        let times = self.drag(PointerButton::Primary);
        states.push(self.app.canvas().document().clone());
        let [before, after] = [0, 1].map(|state| states[state].active_layer());
        assert!(after.changes_since(before).is_some_and(|changes| !changes.is_empty()));
        times
    }
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// The medians of a pan, a zoom and a drag.
type Costs = [f64; 3];

struct Run {
    until_at_rest: f64,
    /// From all points in view down to about 30, with half as many each time.
    levels: Vec<Costs>,
}

fn run(count: usize) -> Run {
    let mut random = fastrand::Rng::with_seed(1);
    let document = Document::of_points((0..count).map(|_| [random.f64(), random.f64()])).unwrap();
    let mut session = Session::of(document);
    let until_at_rest = session.input(Event::PointerMoved(WINDOW.center()));
    let (key, modifiers) = (Key::P, Modifiers::NONE);
    session.input(Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers });

    let mut levels = Vec::new();
    for _ in 0..=(count / 30).ilog2() {
        let times =
            [session.drag(PointerButton::Secondary), session.zoom(), session.drag_a_point()];
        levels.push(times.map(median));
        session.input(Event::Zoom(std::f32::consts::SQRT_2));
    }
    Run { until_at_rest, levels }
}

fn main() {
    let runs = SIZES.map(run);
    let row = |name: String, time: &dyn Fn(&Run) -> f64| {
        let [small, large] = runs.each_ref().map(time);
        println!("| {name} | {small:.1} | {large:.1} | {:.2} |", large / small);
    };
    println!("| Milliseconds | 10k points | 1M points | ratio |\n|---|---|---|---|");
    for (place, gesture) in ["pan", "zoom", "drag a point"].into_iter().enumerate() {
        let slowest = |run: &Run| run.levels.iter().map(|costs| costs[place]).fold(0.0, f64::max);
        row(format!("{gesture}, all in view"), &|run| run.levels[0][place]);
        row(format!("{gesture}, at the slowest zoom"), &slowest);
        row(format!("{gesture}, about 30 in view"), &|run| run.levels[run.levels.len() - 1][place]);
    }
    row("from the points to an app at rest".into(), &|run| run.until_at_rest);
}
