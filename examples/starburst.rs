//! A plugin that reads and edits a layer's map: a tool that cuts stars into the faces, a slider for
//! their number of rays, and a mark on each vertex where at least so many edges meet.

use std::f64::consts::TAU;

use panework::app::{
    App, Construction, Document, Failure, Input, Number, Panel, Pen, Stroke, Tone,
};
use panework::geometry::{Point, Vector};
use panework::layer::Value;

const RAYS: Number = Number::new("Rays", 5.0, 3.0..=24.0).whole();

#[derive(Default)]
struct Starburst {
    hubs: Vec<Point>,
}

impl Construction for Starburst {
    fn name(&self) -> &'static str {
        "Starburst"
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let plane = input.document().active_layer().subdivision()?;
        let rays = input.number(RAYS) as usize;
        let hubs = plane.vertices().filter(|vertex| vertex.half_edges().count() >= rays);
        self.hubs = hubs.map(|vertex| vertex.point()).collect();
        Ok(())
    }

    fn paint(&self, _: &Input<'_>, pen: &mut Pen) {
        for &hub in &self.hubs {
            pen.dot(hub, Tone::Dual, 6.0);
        }
    }

    fn describe(&self, _: &Input<'_>, panel: &mut Panel) {
        panel.tool("Cut a star", "Drag from its middle to the tip of a ray.");
        panel.number(RAYS);
        panel.fact("Hubs", self.hubs.len());
    }

    /// All rays are one transaction, and so one step of undo.
    fn use_tool(
        &mut self,
        input: &Input<'_>,
        _: &str,
        stroke: Stroke,
    ) -> Result<Option<Document>, Failure> {
        let (middle, first) = (stroke.from, stroke.to - stroke.from);
        if first.norm() < stroke.pixel {
            return Ok(None);
        }
        let (mut document, rays) = (input.document().clone(), input.number(RAYS));
        document.edit_layer(document.active_layer().id(), |map| {
            for ray in 0..rays as u32 {
                let (sin, cos) = (TAU * f64::from(ray) / rays).sin_cos();
                map.draw_chain([
                    middle,
                    middle + first * cos + Vector::new(-first.y, first.x) * sin,
                ])?;
            }
            Ok(())
        })?;
        Ok(Some(document))
    }
}

fn main() -> Result<(), Failure> {
    let mut document = Document::default();
    document.edit_layer(document.active_layer().id(), |map| {
        map.draw_chain([[0.0, 0.0], [9.0, 0.0], [9.0, 6.0], [0.0, 6.0], [0.0, 0.0]])?;
        let glass = map.locate([1.0, 1.0])?.window().ok_or("the ring encloses nothing")?;
        map.set_value(glass, "material", Value::Text("glass"))
    })?;
    Ok(App::new(document).with(Starburst::default()).run()?)
}
