//! The Delaunay and Voronoi view.

use super::{DIAGRAMS, Replay, short};
use crate::app::{Construction, Document, Failure, Input, Panel, Pen, Toggle, Tone};
use crate::delaunay::{Constrained, Delaunay, Regular, Triangulation};
use crate::formats::{Figure, Layer, layer_of_sites};
use crate::geometry::{Bounds, Point, Polygon, Shape, Vector};
use crate::topology::{HalfEdge, VertexId};
use crate::voronoi::{Cells, Edge, Region, Voronoi};

const TRIANGLES: Toggle = Toggle::new("Triangles", true);
const CELLS: Toggle = Toggle::new("Cells", true);
const CIRCLES: Toggle = Toggle::new("Circumcircles", false);
const CONSTRAINED: Toggle = Toggle::new("Constrain by segments", false);
const CLIPPED: Toggle = Toggle::new("Clip to polygons", false);
const WEIGHTED: Toggle = Toggle::new("Use weights", false);
const COLOUR: &str = "Colour by";
const LLOYD: [&str; 2] = ["One step of Lloyd", "Run Lloyd"];

#[derive(Debug, Default)]
pub struct Diagrams {
    delaunay: Delaunay,
    regular: Option<Regular>,
    constrained: Option<Constrained>,
    region: Option<Region>,
    cells: Option<Cells>,
    /// The cells that are being exported, and their sites.
    exported: Option<(Cells, Layer)>,
    fills: Vec<Option<Tone>>,
    legend: Option<String>,
    /// The box that Lloyd's steps keep to, and the revisions before and after the last one, which
    /// may have come too late to count. A box round the points would grow with every step.
    frame: Option<(Bounds, [u64; 2])>,
    replay: Replay,
}

/// The circumcentre in plain arithmetic, which is good to a pixel and ten times as quick.
fn rough_centre([a, b, c]: [Point; 3]) -> Point {
    let (u, v) = (b - a, c - a);
    a + Vector::new(
        v.y * u.norm_squared() - u.y * v.norm_squared(),
        u.x * v.norm_squared() - v.x * u.norm_squared(),
    ) / (2.0 * u.perp(&v))
}

impl Diagrams {
    fn mesh(&self) -> &Triangulation {
        self.constrained.as_deref().or(self.regular.as_deref()).unwrap_or(&self.delaunay)
    }

    fn voronoi(&self) -> Voronoi<'_> {
        self.regular.as_ref().map_or_else(|| Voronoi::new(&self.delaunay), Voronoi::power)
    }

    fn frame(&self, document: &Document) -> Bounds {
        self.frame
            .filter(|frame| frame.1.contains(&document.revision))
            .map_or_else(|| Bounds::around(document.points()), |frame| frame.0)
    }

    fn region(&self, document: &Document) -> Result<Region, Failure> {
        Ok(self.region.clone().map_or_else(|| Region::of_box(self.frame(document)), Ok)?)
    }

    /// Clips and colours the cells, where a setting needs them.
    fn finish(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let (document, colour) =
            (input.document(), input.choice(COLOUR).filter(|&choice| choice != "nothing"));
        (self.cells, self.fills, self.legend) = (None, Vec::new(), None);
        if self.region.is_none() && colour.is_none() {
            return Ok(());
        }
        let cells = self.voronoi().clip_to(&self.region(document)?)?;
        let value = |i| {
            document
                .attributes(i)
                .into_iter()
                .find(|field| Some(field.0.as_str()) == colour)
                .map(|field| field.1)
        };
        let texts: Vec<Option<String>> = (0..document.point_count())
            .filter(|_| colour.is_some_and(|c| c != "area"))
            .map(value)
            .collect();
        let numbers: Vec<Option<f64>> = match colour {
            Some("area") => {
                cells.iter().map(|cell| Some(cell.area()).filter(|&area| area > 0.0)).collect()
            }
            _ => texts
                .iter()
                .map(|text| {
                    text.as_ref()?.trim().parse().ok().filter(|number: &f64| number.is_finite())
                })
                .collect(),
        };
        let mut sorted: Vec<f64> = numbers.iter().flatten().copied().collect();
        sorted.sort_by(f64::total_cmp);
        if 2 * sorted.len() > texts.len() {
            // By rank, so that a few extreme values do not wash out the rest.
            let share = |number: f64| {
                sorted.partition_point(|&other| other < number) as f32 / sorted.len() as f32
            };
            self.fills = numbers
                .iter()
                .map(|number| number.map(|number| Tone::Ramp(share(number))))
                .collect();
            let [low, high] = [sorted[0], sorted[sorted.len() - 1]].map(short);
            self.legend = Some(format!("blue {low} to yellow {high}"));
        } else {
            let mut numbers = std::collections::HashMap::new();
            for text in &texts {
                let fresh = numbers.len();
                self.fills.push(
                    text.as_ref().map(|text| Tone::Tint(*numbers.entry(text).or_insert(fresh))),
                );
            }
            self.legend =
                colour.map(|_| format!("{} values; point at a site to see its own", numbers.len()));
        }
        self.cells = Some(cells);
        Ok(())
    }

    fn paint_open_cells(&self, pen: &mut Pen) {
        let voronoi = self.voronoi();
        let centre = |h: HalfEdge<'_>| self.delaunay.triangle(h.window()).map(rough_centre);
        for h in voronoi.map().edges() {
            let rough = self
                .regular
                .is_none()
                .then(|| centre(h.dual()).zip(centre(h.dual().mnext())))
                .flatten();
            pen.edge(
                rough.map_or_else(|| voronoi.edge(h), |ends| Edge::Segment(ends.into())),
                Tone::Dual,
                1.0,
            );
        }
    }
}

impl Construction for Diagrams {
    fn name(&self) -> &'static str {
        DIAGRAMS
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let document = input.document();
        self.delaunay = Delaunay::new(document.points())?;
        self.regular = input
            .is_on(WEIGHTED)
            .then(|| Regular::new(document.points().zip(document.weights())))
            .transpose()?;
        self.constrained =
            input.is_on(CONSTRAINED).then(|| Constrained::new(&document.shapes())).transpose()?;
        let polygons: Vec<Shape> = document.polygons().iter().cloned().map(Shape::from).collect();
        self.region = (input.is_on(CLIPPED) && !polygons.is_empty())
            .then(|| Region::new(&polygons))
            .transpose()?;
        self.constrained
            .iter_mut()
            .filter(|_| self.region.is_some())
            .for_each(Constrained::keep_polygons);
        self.replay.seek(input, || {
            let mut recorded = <Delaunay>::default();
            recorded.start_journal();
            document.points().try_for_each(|point| recorded.insert(point).map(drop))?;
            Ok(recorded.subdivision().clone())
        })?;
        self.finish(input)
    }

    fn follow(&mut self, input: &Input<'_>, moved: &[usize]) -> Result<bool, Failure> {
        let document = input.document();
        // Equal points share a vertex, which cannot follow one of them.
        let are_distinct = self.delaunay.map().vertex_count() == document.point_count();
        if self.regular.is_some() || input.step().is_some() || !are_distinct {
            return Ok(false);
        }
        for &index in moved {
            let Some(to) = document.point(index) else { return Ok(false) };
            self.delaunay.move_vertex(self.delaunay.input_vertices()[index], to)?;
            if let Some(mesh) = &mut self.constrained {
                // The corners of polygons come first, and the points last. Segments follow their
                // points, but a polygon must stay.
                let inputs = mesh.input_vertices();
                let vertex = inputs[inputs.len() - document.point_count() + index];
                let corners =
                    document.polygons().iter().flat_map(Polygon::rings).map(<[_]>::len).sum();
                if inputs[..corners].contains(&vertex) {
                    return Ok(false);
                }
                mesh.move_vertex(vertex, to)?;
            }
        }
        self.finish(input).map(|()| true)
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        if self.replay.paint(pen) {
            return;
        }
        for (cell, tone) in self.cells.iter().flat_map(Cells::iter).zip(&self.fills) {
            cell.polygons()
                .for_each(|polygon| tone.iter().for_each(|&tone| pen.fill(&polygon, tone)));
        }
        let (mesh, plane) = (self.mesh(), self.mesh().subdivision());
        for corners in mesh.triangles().take_while(|_| input.is_on(CIRCLES)) {
            pen.circle(
                rough_centre(corners),
                (rough_centre(corners) - corners[0]).norm(),
                Tone::Faint,
            );
        }
        if input.is_on(TRIANGLES) {
            let is_kept = |h: &HalfEdge<'_>| {
                self.constrained
                    .as_ref()
                    .is_none_or(|mesh| h.sides().any(|side| mesh.is_kept(side.window())))
            };
            mesh.map()
                .edges()
                .filter(is_kept)
                .for_each(|h| pen.line(plane.segment(h), Tone::Primal, 0.8));
        }
        match &self.cells {
            _ if !input.is_on(CELLS) => {}
            Some(cells) => cells
                .subdivision()
                .map()
                .edges()
                .for_each(|h| pen.line(cells.subdivision().segment(h), Tone::Dual, 1.0)),
            None => self.paint_open_cells(pen),
        }
        if self.regular.is_some() {
            input
                .document()
                .points()
                .zip(input.document().weights())
                .for_each(|(site, weight)| pen.circle(site, weight.sqrt(), Tone::Accent));
        }
    }

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        panel.heading("Show");
        [TRIANGLES, CELLS, CIRCLES].into_iter().for_each(|toggle| panel.toggle(toggle));
        let columns = input.document().attributes(0).into_iter().map(|field| field.0);
        panel.choice(COLOUR, ["nothing", "area"].map(String::from).into_iter().chain(columns));
        panel.heading("Build");
        [CONSTRAINED, CLIPPED, WEIGHTED].into_iter().for_each(|toggle| panel.toggle(toggle));
        panel.buttons(&LLOYD[..1]);
        panel.repeating_button(LLOYD[1]);
        panel.heading("Figures");
        panel.fact("Vertices", self.mesh().map().vertex_count());
        panel.fact(
            "Triangles",
            self.constrained
                .as_ref()
                .map_or(self.mesh().triangle_count(), |mesh| mesh.kept_triangles().count()),
        );
        panel.fact("On the hull", self.mesh().hull().count());
        self.cells.iter().for_each(|cells| panel.fact("Area of the cells", short(cells.area())));
        self.legend.iter().for_each(|legend| panel.fact("Colours", legend));
        if input.is_on(CLIPPED) && self.region.is_none() {
            panel.fact("No region", "draw a polygon to clip to");
        }
        if input.is_on(WEIGHTED) && input.document().weights().all(|weight| weight == 0.0) {
            panel.fact("No weights", "select a point to give it one");
        }
        self.replay.describe(panel);
    }

    fn hover(&self, input: &Input<'_>, place: Point, pen: &mut Pen) -> Option<String> {
        let vertex: VertexId = self.delaunay.nearest(place).ok()??;
        let site = self
            .delaunay
            .subdivision()
            .point(vertex)
            .ok()
            .filter(|site| (site - place).norm() < 8.0 * pen.pixel())?;
        let index = self.delaunay.input_vertices().iter().position(|&other| other == vertex)?;
        pen.circle(site, 7.0 * pen.pixel(), Tone::Accent);
        let attributes = input
            .document()
            .attributes(index)
            .into_iter()
            .take(12)
            .map(|(name, value)| format!("\n{name}: {value}"));
        Some(format!("Point {}{}", index + 1, attributes.collect::<String>()))
    }

    fn act(&mut self, input: &Input<'_>, _: &str) -> Result<Option<Document>, Failure> {
        let (mut document, region) = (input.document().clone(), self.region(input.document())?);
        let (frame, mut points) = (self.frame(&document), Vec::from_iter(document.points()));
        self.voronoi().clip_to(&region)?.relax(&mut points, &region)?;
        points
            .into_iter()
            .enumerate()
            .try_for_each(|(index, point)| document.move_point(index, point))?;
        self.frame = Some((frame, [input.document().revision, document.revision]));
        Ok(Some(document))
    }

    fn figure(&mut self, input: &Input<'_>) -> Result<Option<Figure<'_>>, Failure> {
        if !input.is_on(CELLS) {
            return Ok(Some(
                self.constrained
                    .as_ref()
                    .map_or_else(|| Figure::of_triangles(self.mesh()), Figure::of_mesh),
            ));
        }
        let layer = layer_of_sites(
            input.document().sites.iter().map(|site| (site.at, site.attributes.as_deref())),
        )?;
        let cells = self.voronoi().clip_to(&self.region(input.document())?)?;
        let (cells, layer) = self.exported.insert((cells, layer));
        Ok(Some(Figure::of_cells(cells, layer)))
    }
}
