//! The app with one more view, added from outside the crate: the Gabriel graph, which joins two
//! points if no other lies in the circle on them as a diameter.

use panework::app::{App, Construction, Document, Failure, Input, Panel, Pen, Toggle, Tone};
use panework::delaunay::Delaunay;
use panework::geometry::Point;

const CIRCLES: Toggle = Toggle::new("Empty circles", false);

#[derive(Default)]
struct Gabriel {
    edges: Vec<[Point; 2]>,
}

impl Construction for Gabriel {
    fn name(&self) -> &'static str {
        "Gabriel graph"
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let delaunay = Delaunay::new(input.document().points())?;
        let plane = delaunay.subdivision();
        // It is part of the Delaunay graph, and only the corners across an edge can spoil it.
        let kept = plane.map().edges().filter(|&h| {
            let [a, b] = plane.segment(h);
            let across = h.sides().filter(|side| Some(side.window()) != plane.outer_window());
            across
                .map(|side| plane.start(side.pprev()))
                .all(|corner| (a - corner).dot(&(b - corner)) > 0.0)
        });
        self.edges = kept.map(|h| plane.segment(h)).collect();
        Ok(())
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        for &[a, b] in &self.edges {
            pen.line([a, b], Tone::Primal, 2.0);
            if input.is_on(CIRCLES) {
                pen.circle(a + (b - a) / 2.0, (b - a).norm() / 2.0, Tone::Faint);
            }
        }
    }

    fn describe(&self, _: &Input<'_>, panel: &mut Panel) {
        panel.heading("Gabriel graph");
        panel.toggle(CIRCLES);
        panel.fact("Edges", self.edges.len());
    }
}

fn main() -> Result<(), Failure> {
    let points = (0..80).map(|i| [f64::from(i * 37 % 83), f64::from(i * i % 61)]);
    Ok(App::new(Document::of_points(points)?).with(Gabriel::default()).run()?)
}
