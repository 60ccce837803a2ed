//! The subdivision view: the nesting and the dual of a layer, or of its arrangement with another.

use super::dual::DualDrawing;
use super::tracked::{Live, Tracked};
use super::{Replay, SUBDIVISION, counted, short};
use crate::app::document::Sort;
use crate::app::render::{Edges, Faces};
use crate::app::{Construction, Failure, Input, LayerSlot, MapLayer, Panel, Pen, Toggle, Tone};
use crate::formats::{Extras, Figure, Layer};
use crate::geometry::{Bounds, GeometryError, Point, Shape};
use crate::overlay::{Overlay, Progress};
use crate::subdivision::{Arrangement, Nesting, ShapeId, Subdivision};
use crate::topology::WindowId;

const LAYER: LayerSlot = LayerSlot::of_edges("Of the layer");
const SECOND: LayerSlot = LayerSlot::of_edges("Crossed with").optional();
const DUAL: Toggle = Toggle::new("Dual", false);
const SNAP: &str = "Snap";
const OFF: &str = "off";

/// How many powers of ten are offered as distances, from below a tenth of the layer's size.
const DECADES: i32 = 7;

/// The most lines of the nesting tree.
const TREE_LINES: usize = 40;

/// The nesting of a larger map than this is not worked out anew for each step of a drag.
const MOST_FOR_NESTING: usize = 100_000;

/// An arrangement, with what draws it. That is its exact map, which the reports are about.
#[derive(Debug)]
struct Crossed {
    arrangement: Arrangement,
    edges: Edges,
    faces: Faces,
}

impl Crossed {
    fn follow(&mut self) {
        let (plane, changes) = (self.arrangement.unrounded(), self.arrangement.changes());
        self.edges.follow(plane, &changes);
        self.faces.follow(plane, &changes);
    }
}

impl Live for Crossed {
    fn add(&mut self, shape: &Shape) -> Result<ShapeId, GeometryError> {
        let id = self.arrangement.insert(shape)?;
        self.follow();
        Ok(id)
    }

    fn take(&mut self, shape: ShapeId) -> Result<(), GeometryError> {
        self.arrangement.remove(shape)?;
        self.follow();
        Ok(())
    }
}

#[derive(Debug, Default)]
pub struct Windows {
    /// `None` where the layer's own subdivision is all that there is to show. With the snapping distance.
    crossed: Option<(Crossed, Vec<Tracked>, f64)>,
    nesting: Option<Nesting>,
    dual: Option<DualDrawing>,
    distances: Vec<String>,
    /// The layer that those were chosen for.
    measured: Option<u64>,
    exported: Option<(Arrangement, Vec<Layer>)>,
    replay: Replay,
}

fn layers<'a>(input: &Input<'a>) -> Vec<&'a MapLayer> {
    let first = input.taken(LAYER);
    [first].into_iter().chain(input.layer(SECOND).filter(|second| second.id != first.id)).collect()
}

fn distance(input: &Input<'_>) -> f64 {
    input.choice(SNAP).and_then(|text| text.parse().ok()).unwrap_or(0.0)
}

fn arrange(input: &Input<'_>, shapes: &[Shape]) -> Result<Arrangement, GeometryError> {
    let report = |progress: Progress| input.report(progress);
    Overlay::new().with_snap(distance(input))?.with_progress(&report).arrange(shapes)
}

/// With the name of its face, if `plane` is that of `layer`.
fn title(plane: &Subdivision, layer: Option<&MapLayer>, window: WindowId) -> String {
    let panes = plane.map().panes(window).map_or(0, Iterator::count);
    let face =
        |layer: &MapLayer| Some(layer.title(Sort::Face, *layer.rows_on(window.into()).last()?));
    let name = match layer.and_then(face) {
        Some(face) => face,
        None if Some(window) == plane.outer_window() => "outside".into(),
        None => window.to_string(),
    };
    format!("{name}, {}", counted(panes, "pane", "panes"))
}

impl Windows {
    fn plane<'a>(&'a self, input: &Input<'a>) -> Result<&'a Subdivision, GeometryError> {
        match &self.crossed {
            Some((crossed, ..)) => Ok(crossed.arrangement.unrounded()),
            None => input.taken(LAYER).subdivision(),
        }
    }

    /// The layer whose own subdivision is shown, if one is.
    fn owner<'a>(&self, input: &Input<'a>) -> Option<&'a MapLayer> {
        self.crossed.is_none().then(|| input.taken(LAYER))
    }

    fn cross(&mut self, input: &Input<'_>) -> Result<(), GeometryError> {
        let (layers, snap, earlier) = (layers(input), distance(input), self.crossed.take());
        if layers.len() == 1 && snap == 0.0 && !layers[0].is_graph {
            return Ok(());
        }
        if let Some((mut crossed, mut tracked, _)) =
            earlier.filter(|it| (it.1.len(), it.2) == (layers.len(), snap))
        {
            let mut has_followed = true;
            for (own, layer) in tracked.iter_mut().zip(&layers) {
                // One vertex can change which others stay, so a snapped arrangement is made anew.
                has_followed = has_followed
                    && if snap > 0.0 { own.is_at(layer) } else { own.follow(layer, &mut crossed)? };
            }
            if has_followed {
                self.crossed = Some((crossed, tracked, snap));
                return Ok(());
            }
        }
        let (mut shapes, mut tracked) = (Vec::new(), Vec::new());
        for layer in layers {
            tracked.push(Tracked::new(layer, true, &mut shapes)?);
        }
        let arrangement = arrange(input, &shapes)?;
        let mut ids = Vec::from_iter(arrangement.shapes()).into_iter();
        for own in &mut tracked {
            own.learn(&mut ids);
        }
        let (edges, faces) =
            (Edges::of(arrangement.unrounded()), Faces::of(arrangement.unrounded()));
        self.crossed = Some((Crossed { arrangement, edges, faces }, tracked, snap));
        Ok(())
    }

    fn choose_distances(&mut self, layer: &MapLayer) -> Result<(), GeometryError> {
        let plane = layer.subdivision()?;
        if self.measured.replace(layer.birth) != self.measured
            || plane.map().vertex_count() < TREE_LINES
        {
            let size = Bounds::around(plane.vertex_points()).size().max();
            let coarsest = size.log10().floor() as i32 - 1;
            self.distances = (0..DECADES).map(|step| short(10f64.powi(coarsest - step))).collect();
        }
        Ok(())
    }

    fn describe_nesting(
        plane: &Subdivision,
        layer: Option<&MapLayer>,
        nesting: &Nesting,
        panel: &mut Panel,
    ) {
        panel.fact(
            "Isolated vertices",
            plane.map().half_edges().filter(|h| h.is_isolated()).count(),
        );
        panel.fact("Components", nesting.component_count());
        panel.heading("Nesting");
        let (mut lines, mut stack) = (Vec::new(), Vec::from_iter(plane.outer_window()));
        while let Some(window) = stack.pop().filter(|_| lines.len() < TREE_LINES) {
            lines.push(format!(
                "{}{}",
                "  ".repeat(nesting.depth(window)),
                title(plane, layer, window)
            ));
            stack.extend(nesting.children(window).iter().rev());
        }
        if lines.len() < plane.map().window_count() {
            lines.push("…".into());
        }
        panel.text(lines.join("\n"));
    }
}

impl Construction for Windows {
    fn name(&self) -> &'static str {
        SUBDIVISION
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        self.nesting = None;
        self.dual = None;
        self.exported = None;
        self.choose_distances(input.taken(LAYER))?;
        self.cross(input)?;
        let plane = self.plane(input)?;
        let size = plane.map().half_edge_count();
        let nesting = (size <= MOST_FOR_NESTING).then(|| plane.nesting());
        let dual = input.is_on(DUAL).then(|| DualDrawing::of(plane)).transpose()?;
        self.nesting = nesting;
        self.dual = dual;
        self.replay.seek_among(
            input,
            || Ok(size / 2),
            || {
                let mut recorded = <Arrangement>::default();
                recorded.start_journal();
                for shape in layers(input).into_iter().flat_map(MapLayer::shapes) {
                    recorded.insert(&shape)?;
                }
                Ok(recorded.unrounded().clone())
            },
        )
    }

    fn paint(&self, _: &Input<'_>, pen: &mut Pen) {
        if self.replay.paint(pen) {
            return;
        }
        if let Some((Crossed { arrangement, edges, faces }, ..)) = &self.crossed {
            faces.paint(arrangement.unrounded(), pen, f64::MAX, |window| {
                Some(Tone::Tint(window.index()))
            });
            edges.paint(pen, |_| Some((Tone::Primal, 1.2)));
        }
        if let Some(dual) = &self.dual {
            dual.paint(pen);
        }
    }

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        panel.layer(LAYER);
        panel.layer(SECOND);
        // A distance that was picked stays on the list when the layer grows or shrinks.
        let picked = input
            .choice(SNAP)
            .filter(|&it| it != OFF && self.distances.iter().all(|own| own != it));
        panel.choice(
            SNAP,
            [OFF].into_iter().chain(self.distances.iter().map(String::as_str)).chain(picked),
        );
        panel.toggle(DUAL);
        self.replay.describe(panel);
        let Ok(plane) = self.plane(input) else { return };
        panel.heading("Figures");
        panel.fact("Vertices", plane.map().vertex_count());
        panel.fact("Bounded windows", plane.map().window_count().saturating_sub(1));
        if let Some(nesting) = &self.nesting {
            Self::describe_nesting(plane, self.owner(input), nesting, panel);
        }
    }

    fn hover(&self, input: &Input<'_>, place: Point, pen: &mut Pen) -> Option<String> {
        let (plane, nesting) =
            (self.plane(input).ok()?, self.nesting.as_ref().filter(|_| input.step().is_none())?);
        let window = plane.locate(place).ok()?.window()?;
        let outline = plane.map().wfind(nesting.outline(window)?).ok()?;
        for pane in plane.map().panes(window).ok()? {
            let tone = if pane.id() == outline { Tone::Primal } else { Tone::Warning };
            for h in pane.pane() {
                if h.is_isolated() {
                    pen.dot(plane.start(h), tone, 5.0)
                } else {
                    pen.line(plane.segment(h), tone, 1.8)
                }
            }
        }
        Some(format!(
            "{}\narea {}",
            title(plane, self.owner(input), window),
            short(plane.area(window).ok()?)
        ))
    }

    fn figure(&mut self, input: &Input<'_>) -> Result<Option<Figure<'_>>, Failure> {
        let layers =
            layers(input).into_iter().map(MapLayer::to_layer).collect::<Result<Vec<_>, _>>()?;
        let shapes: Vec<Shape> =
            layers.iter().flat_map(|layer| layer.shapes().into_owned()).collect();
        let (arrangement, layers) = self.exported.insert((arrange(input, &shapes)?, layers));
        let figure =
            Figure::of_arrangement_with(arrangement, layers, Extras::new().with_attributes(true));
        Ok(Some(figure.with_system(layers[0].system().cloned())))
    }
}
