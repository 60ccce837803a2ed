//! The time that a frame of the app takes on the UI thread, tessellation included.

use std::time::{Duration, Instant};

use panework::app::egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, vec2};
use panework::app::{App, Document};

const FRAMES: usize = 120;
const WINDOW: Rect = Rect::from_min_max(Pos2::ZERO, Pos2::new(1280.0, 800.0));

fn frame(context: &Context, app: &mut App, events: Vec<Event>) -> f64 {
    let start = Instant::now();
    let mut output = context
        .run_ui(RawInput { screen_rect: Some(WINDOW), events, ..RawInput::default() }, |ui| {
            app.show(ui)
        });
    std::hint::black_box(
        context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point),
    );
    let elapsed = start.elapsed();
    output.textures_delta.clear();
    std::thread::sleep(Duration::from_millis(16).saturating_sub(elapsed));
    elapsed.as_secs_f64() * 1e3
}

/// The median and the 95th percentile of a drag from the middle of the canvas, in milliseconds.
fn drag(count: usize, button: PointerButton) -> [f64; 2] {
    let mut random = fastrand::Rng::with_seed(1);
    let document = Document::of_points((0..count).map(|_| [random.f64(), random.f64()])).unwrap();
    let (context, mut app) = (Context::default(), App::new(document.clone()));
    while app.canvas().is_busy() {
        frame(&context, &mut app, Vec::new());
    }
    let pos = WINDOW.center();
    frame(&context, &mut app, vec![Event::PointerMoved(pos)]);
    frame(
        &context,
        &mut app,
        vec![Event::PointerButton { pos, button, pressed: true, modifiers: Modifiers::NONE }],
    );
    let moves =
        (0..FRAMES).map(|i| Event::PointerMoved(pos + vec2(10.0 + 2.0 * i as f32, i as f32)));
    let mut times: Vec<f64> = moves.map(|event| frame(&context, &mut app, vec![event])).collect();
    assert_eq!(*app.canvas().document() != document, button == PointerButton::Primary);
    times.sort_by(f64::total_cmp);
    [times[FRAMES / 2], times[FRAMES * 95 / 100]]
}

fn main() {
    println!(
        "| Milliseconds | median | 95th percentile | median at a tenth of the size | ratio |\n|---|---|---|---|---|"
    );
    for (name, count, button) in [
        ("drag a point among 100k", 100_000, PointerButton::Primary),
        ("pan over 1M", 1_000_000, PointerButton::Secondary),
    ] {
        let ([median, slow], [small, _]) = (drag(count, button), drag(count / 10, button));
        println!("| {name} | {median:.2} | {slow:.2} | {small:.2} | {:.1} |", median / small);
    }
}
