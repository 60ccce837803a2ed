//! The subdivision view: the arrangement of everything in the document.

use super::{Replay, SUBDIVISION, overlays, short};
use crate::app::{Construction, Document, Failure, Input, Panel, Pen, Toggle, Tone};
use crate::formats::Figure;
use crate::geometry::{Point, Polygon, ring};
use crate::overlay::Defect;
use crate::subdivision::{Arrangement, Location, Nesting};
use crate::topology::WindowId;

const FILLED: Toggle = Toggle::new("Windows", true);
const CROSSINGS: Toggle = Toggle::new("Vertices", true);
const DUAL: Toggle = Toggle::new("Dual", false);

/// The most lines of the nesting tree.
const TREE_LINES: usize = 60;

#[derive(Debug, Default)]
pub struct Windows {
    arrangement: Arrangement,
    nesting: Option<Nesting>,
    /// One for each invalid polygon.
    defects: Vec<Defect>,
    replay: Replay,
}

/// The middle of the widest stretch of the polygon on a level line through it.
fn inner_point(polygon: &Polygon) -> Point {
    let heights = polygon.outline().iter().map(|corner| corner.y);
    let y = (heights.clone().fold(f64::MAX, f64::min) + heights.fold(f64::MIN, f64::max)) / 2.0;
    let crossed = polygon.rings().flat_map(ring::sides).filter(|(a, b)| (a.y > y) != (b.y > y));
    let mut xs: Vec<f64> =
        crossed.map(|(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)).collect();
    xs.sort_by(f64::total_cmp);
    let widest = xs.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    widest.map_or(polygon.outline()[0], |pair| Point::new((pair[0] + pair[1]) / 2.0, y))
}

impl Windows {
    fn title(&self, window: WindowId) -> String {
        let plane = self.arrangement.subdivision();
        let panes = plane.map().panes(window).map_or(0, Iterator::count);
        let name = if Some(window) == plane.outer_window() {
            "outside".into()
        } else {
            window.to_string()
        };
        format!("{name}, {panes} pane{}", if panes == 1 { "" } else { "s" })
    }

    /// Each dual edge runs through the middle of its edge. Those to the outside end there.
    fn paint_dual(&self, pen: &mut Pen) {
        let plane = self.arrangement.subdivision();
        for (window, polygon) in
            plane.bounded_windows().filter_map(|window| Some((window, plane.polygon(window)?)))
        {
            let centre = inner_point(&polygon);
            pen.dot(centre, Tone::Dual, 3.5);
            for [a, b] in plane
                .map()
                .panes(window)
                .into_iter()
                .flatten()
                .flat_map(|pane| pane.pane())
                .map(|h| plane.segment(h))
            {
                pen.line([centre, nalgebra::center(&a, &b)], Tone::Dual, 0.9);
            }
        }
    }
}

impl Construction for Windows {
    fn name(&self) -> &'static str {
        SUBDIVISION
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let shapes = input.document().shapes();
        self.defects.clear();
        for polygon in input.document().polygons() {
            self.defects.extend(Defect::of(polygon)?);
        }
        self.arrangement = overlays::with_overlay(input, |overlay| overlay.arrange(&shapes))?;
        self.nesting = Some(self.arrangement.subdivision().nesting());
        self.replay.seek(input, || {
            let mut recorded = <Arrangement>::default();
            recorded.start_journal();
            shapes.iter().try_for_each(|shape| recorded.insert(shape).map(drop))?;
            Ok(recorded.unrounded().clone())
        })
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        let plane = self.arrangement.subdivision();
        if self.replay.paint(pen) {
            return;
        }
        for (number, window) in
            plane.bounded_windows().enumerate().take_while(|_| input.is_on(FILLED))
        {
            plane.polygon(window).inspect(|polygon| pen.fill(polygon, Tone::Tint(number)));
        }
        plane.map().edges().for_each(|h| pen.line(plane.segment(h), Tone::Faint, 1.0));
        if input.is_on(DUAL) {
            self.paint_dual(pen);
        }
        let radius = pen.dot_size(plane.map().all_origins().map(|h| plane.start(h))) * 0.75;
        for h in plane.map().all_origins().take_while(|_| input.is_on(CROSSINGS)) {
            pen.dot(
                plane.start(h),
                Tone::Primal,
                if h.is_isolated() { 2.2 * radius } else { radius },
            );
        }
        for defect in &self.defects {
            pen.dot(defect.place(), Tone::Warning, 7.0);
        }
    }

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        panel.heading("Show");
        [FILLED, CROSSINGS, DUAL].into_iter().for_each(|toggle| panel.toggle(toggle));
        overlays::describe(input, self.defects.len(), panel);
        self.replay.describe(panel);
        let (plane, Some(nesting)) = (self.arrangement.subdivision(), &self.nesting) else {
            return;
        };
        panel.heading("Figures");
        panel.fact("Vertices", plane.map().vertex_count());
        panel.fact("Isolated", plane.map().all_origins().filter(|h| h.is_isolated()).count());
        panel.fact("Edges", plane.map().edges().count());
        panel.fact("Bounded windows", plane.bounded_windows().count());
        panel.fact("Components", nesting.component_count());
        panel.heading("Nesting");
        let (mut lines, mut stack) = (Vec::new(), Vec::from_iter(plane.outer_window()));
        while let Some(window) = stack.pop().filter(|_| lines.len() < TREE_LINES) {
            lines.push(format!("{}{}", "  ".repeat(nesting.depth(window)), self.title(window)));
            stack.extend(nesting.children(window).iter().rev());
        }
        lines.extend((lines.len() < plane.map().window_count()).then(|| "…".into()));
        panel.text(lines.join("\n"));
    }

    fn hover(&self, input: &Input<'_>, place: Point, pen: &mut Pen) -> Option<String> {
        let plane = self.arrangement.subdivision();
        let Location::Window(window) =
            self.arrangement.locate(place).ok().filter(|_| input.step().is_none())?
        else {
            return None;
        };
        let outline = plane.map().wfind(self.nesting.as_ref()?.outline(window)?).ok()?;
        for pane in plane.map().panes(window).ok()? {
            let tone = if pane.id() == outline { Tone::Accent } else { Tone::Warning };
            pane.pane().for_each(|h| {
                if h.is_isolated() {
                    pen.dot(plane.start(h), tone, 6.0)
                } else {
                    pen.line(plane.segment(h), tone, 3.0)
                }
            });
        }
        Some(format!("{}\narea {}", self.title(window), short(plane.area(window).ok()?)))
    }

    fn act(&mut self, input: &Input<'_>, button: &str) -> Result<Option<Document>, Failure> {
        overlays::act(input, button)
    }

    fn figure(&mut self, _: &Input<'_>) -> Result<Option<Figure<'_>>, Failure> {
        Ok(Some(Figure::of_arrangement(&self.arrangement, &[])))
    }
}
