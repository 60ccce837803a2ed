//! A bar chart of counts, with a limit marked on it.

use eframe::egui::{Align2, Rect, Role, Sense, Stroke, TextStyle, Ui, WidgetInfo, pos2, vec2};

use crate::app::Tone;
use crate::app::construction::Histogram;
use crate::app::render::colour;

const HEIGHT: f32 = 90.0;

/// The room for the numbers under the bars, and beside the first and the last.
const AXIS: f32 = 16.0;
const MARGIN: f32 = 10.0;

/// A number stands under every so many bars.
const BARS_PER_TICK: usize = 5;

pub fn histogram(ui: &mut Ui, Histogram { title, counts, bar, limit, unit }: &Histogram) {
    ui.weak(*title);
    let (frame, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Histogram"));
    let plot = Rect::from_min_max(frame.min + vec2(MARGIN, 0.0), frame.max - vec2(MARGIN, AXIS));
    let (width, tallest) =
        (plot.width() / counts.len() as f32, counts.iter().copied().max().unwrap_or(0));
    let (painter, ink) = (ui.painter(), ui.visuals().weak_text_color());
    let x_of = |bars: f32| plot.left() + bars * width;

    for (place, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
        // A single triangle must show among a million.
        let height = (plot.height() * count as f32 / tallest as f32).max(2.0);
        let is_below = (place + 1) as f64 * bar <= *limit;
        let top_left = pos2(x_of(place as f32) + 0.5, plot.bottom() - height);
        let tone = if is_below { Tone::Warning } else { Tone::Primal };
        painter.rect_filled(
            Rect::from_min_size(top_left, vec2(width - 1.0, height)),
            0.0,
            colour(tone, ui),
        );
    }
    painter.hline(plot.x_range(), plot.bottom(), Stroke::new(1.0, ink));
    painter.vline(
        x_of((limit / bar) as f32),
        plot.y_range(),
        Stroke::new(1.0, colour(Tone::Dual, ui)),
    );
    for place in (0..=counts.len()).step_by(BARS_PER_TICK) {
        let (at, words) = (
            pos2(x_of(place as f32), plot.bottom() + 2.0),
            format!("{}{unit}", place as f64 * bar),
        );
        painter.text(at, Align2::CENTER_TOP, words, TextStyle::Small.resolve(ui.style()), ink);
    }

    let pointed = response.hover_pos().map(|pointer| ((pointer.x - plot.left()) / width) as usize);
    if let Some((place, count)) = pointed.and_then(|place| Some((place, counts.get(place)?))) {
        let [from, to] = [place, place + 1].map(|end| end as f64 * bar);
        response.on_hover_text_at_pointer(format!("{count} from {from}{unit} to {to}{unit}"));
    }
}
