//! The Delaunay and Voronoi view.

mod cells;
mod mesh;
mod sites;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{DIAGRAMS, NOTHING, Replay, chosen_column, point_columns, short};
use crate::app::construction::Control;
use crate::app::document::{Outlook, Sort};
use crate::app::render::Dyes;
use crate::app::{
    Construction, Document, Failure, Input, LayerSlot, MapLayer, Panel, Pen, Toggle, Tone,
};
use crate::delaunay::{Delaunay, Regular, Triangulation};
use crate::formats::picture::{Anchor, Colouring, LABEL_SIZE};
use crate::formats::{Figure, Layer, layer_of_sites};
use crate::geometry::{Bounds, GeometryError, Point, Polygon};
use crate::layer::Crs;
use crate::topology::{Attribute, VertexId};
use crate::voronoi::{Cells, Voronoi};
use cells::{Clipped, Outline};
use mesh::Mesh;
use sites::{Diagram, Seen, rough_centre};

const SITES: LayerSlot = LayerSlot::of_points("Sites");
const CONSTRAINTS: LayerSlot = LayerSlot::of_edges("Constraints");
const REGION: LayerSlot = LayerSlot::of_faces("Region");
const TRIANGLES: Toggle = Toggle::new("Triangles", true);
const CELLS: Toggle = Toggle::new("Cells", true);
const CIRCLES: Toggle = Toggle::new("Circumcircles", false);
const CONSTRAINED: Toggle = Toggle::new("Constrain by segments", false);
const CLIPPED: Toggle = Toggle::new("Clip to polygons", false);
const WEIGHTED: Toggle = Toggle::new("Use weights", false);
const COLOUR: &str = "Colour by";
const LABEL: &str = "Label with";
const FACE: &str = "Face";
const ALL_FACES: &str = "all faces";
const AREA: &str = "area";
const LLOYD: [&str; 2] = ["One step of Lloyd", "Run Lloyd"];

/// A page is full long before so many labels have been tried.
const MOST_LABELS: usize = 4000;

/// How a file of segments and holes is shown.
pub fn constrained_outlook() -> Outlook {
    let mut outlook = Outlook::of(DIAGRAMS);
    for (toggle, is_on) in [(CONSTRAINED, true), (CLIPPED, true), (CELLS, false)] {
        outlook.set(toggle.name, is_on);
    }
    outlook
}

/// The colours of the cells. They are kept through edits, so that no cell changes but those that are edited.
#[derive(Debug)]
enum Colours {
    ByColumn(Dyes),
    ByArea(Colouring, Attribute<VertexId, Option<Tone>>),
}

/// What the colours were chosen for: the layer of the sites, the column, and the face that they are clipped to.
type ColourKey = (u64, String, Option<String>);

/// "all faces", and then the names of the region's.
#[derive(Debug)]
struct FaceNames {
    options: Arc<[String]>,
    /// The roster of the layer, and the column of its labels, that they were read with.
    key: (u64, Option<String>),
}

#[derive(Debug, Default)]
pub struct Diagrams {
    diagram: Option<Diagram>,
    mesh: Option<Mesh>,
    clipped: Option<Clipped>,
    colours: Option<(Colours, ColourKey)>,
    faces: Option<FaceNames>,
    /// The cells that are being exported, and their sites.
    exported: Option<(Cells, Layer)>,
    /// The box that Lloyd's steps keep to, and the revisions before and after the last one, which
    /// may have come too late to count. A box round the points would grow with every step.
    frame: Option<(Bounds, [u64; 2])>,
    replay: Replay,
}

fn points(layer: &MapLayer) -> impl Iterator<Item = Point> {
    layer.lists().sites.iter().map(|site| site.at)
}

impl Diagrams {
    fn triangulation(&self) -> Option<&Triangulation> {
        self.mesh
            .as_ref()
            .map(|mesh| &**mesh.constrained())
            .or(self.diagram.as_ref().map(Diagram::mesh))
    }

    fn frame(&self, layer: &MapLayer) -> Bounds {
        let kept = self.frame.filter(|frame| frame.1.contains(&layer.revision));
        kept.map_or_else(|| Bounds::around(points(layer)), |frame| frame.0)
    }

    /// The name of the one face that the cells are clipped to.
    fn face<'a>(&self, input: &Input<'a>) -> Option<&'a str> {
        let names = &self.faces.as_ref()?.options[1..];
        input.choice(FACE).filter(|&picked| names.iter().any(|name| name == picked))
    }

    /// The polygons to clip to, if there are any.
    fn region(&mut self, input: &Input<'_>) -> Option<Outline> {
        let (layer, earlier) = (input.taken(REGION), self.faces.take());
        if !input.is_on(CLIPPED) {
            return None;
        }
        let key = (layer.roster, layer.look.label.clone());
        self.faces = earlier.filter(|faces| faces.key == key).or_else(|| {
            let names: BTreeSet<_> = layer
                .rows(Sort::Face)
                .into_iter()
                .map(|row| layer.title(Sort::Face, row))
                .collect();
            Some(FaceNames { options: [ALL_FACES.into()].into_iter().chain(names).collect(), key })
        });
        let (face, lists) = (self.face(input), layer.lists());
        let rows = lists.polygons.iter().zip(lists.polygon_rows.iter());
        let wanted =
            rows.filter(|(_, row)| face.is_none_or(|face| face == layer.title(Sort::Face, **row)));
        let polygons: Vec<Polygon> = wanted.map(|(polygon, _)| polygon.clone()).collect();
        (!polygons.is_empty()).then_some(Outline::Polygons(polygons))
    }

    fn colour_column<'a>(input: &Input<'a>) -> Option<&'a str> {
        chosen_column(input, COLOUR, input.taken(SITES))
            .or(input.choice(COLOUR).filter(|&it| it == AREA))
    }

    /// Clips the cells, where a setting needs that. Returns whether only the `changed` ones are new.
    fn clip(
        &mut self,
        input: &Input<'_>,
        diagram: &Diagram,
        region: Option<Outline>,
        changed: Option<&BTreeSet<VertexId>>,
    ) -> Result<bool, GeometryError> {
        let earlier = self.clipped.take();
        if !input.is_on(CELLS) || (region.is_none() && Self::colour_column(input).is_none()) {
            return Ok(false);
        }
        if let Some((mut clipped, changed)) = earlier.zip(changed) {
            let mut moved =
                changed.iter().flat_map(|&site| diagram.mesh().subdivision().point(site));
            let still_fits = match (&region, &clipped.outline) {
                (None, Outline::Box(frame)) => {
                    moved.all(|site| frame.min() < site && site < frame.max())
                }
                (region, own) => region.as_ref() == Some(own),
            };
            if still_fits {
                clipped.follow(diagram, changed)?;
                self.clipped = Some(clipped);
                return Ok(true);
            }
        }
        let outline = region.unwrap_or_else(|| Outline::Box(self.frame(input.taken(SITES))));
        self.clipped = Some(Clipped::new(diagram, outline)?);
        Ok(false)
    }

    /// With `changed`, no other cell has another area than before.
    fn colour(
        &mut self,
        input: &Input<'_>,
        diagram: &Diagram,
        mut changed: Option<BTreeSet<VertexId>>,
    ) {
        let (layer, earlier) = (input.taken(SITES), self.colours.take());
        let Some((column, clipped)) = Self::colour_column(input).zip(self.clipped.as_ref()) else {
            return;
        };
        let key = (
            layer.birth,
            column.to_owned(),
            self.face(input).or(input.is_on(CLIPPED).then_some(ALL_FACES)).map(String::from),
        );
        let all = || diagram.mesh().map().vertices();
        let mut colours = earlier.filter(|it| it.1 == key).map(|it| it.0).unwrap_or_else(|| {
            changed = None;
            let shown = all().filter(|&site| clipped.has_cell(site));
            if chosen_column(input, COLOUR, layer).is_none() {
                let areas = shown.map(|site| clipped.area_of(site)).collect();
                return Colours::ByArea(Colouring::of_amounts(AREA, areas), Attribute::default());
            }
            let text =
                |site| Some(layer.tables[Sort::Point].text(diagram.row(site)?, column)?.into());
            Colours::ByColumn(Dyes::new(Colouring::new(column, shown.map(text)).into()))
        });
        match &mut colours {
            Colours::ByColumn(dyes) => dyes.follow(layer),
            Colours::ByArea(colouring, tones) => {
                for site in changed.map_or_else(|| Vec::from_iter(all()), Vec::from_iter) {
                    tones[site] = Some(Tone::Fill(colouring.colour_of(clipped.area_of(site))));
                }
            }
        }
        self.colours = Some((colours, key));
    }

    fn fill(&self, layer: &MapLayer, site: VertexId) -> Option<Tone> {
        match &self.colours.as_ref()?.0 {
            Colours::ByColumn(dyes) => {
                dyes.tone(layer, Sort::Point, self.diagram.as_ref()?.row(site)?)
            }
            Colours::ByArea(_, tones) => tones[site],
        }
    }

    fn paint_cells(&self, input: &Input<'_>, diagram: &Diagram, seen: &Seen, pen: &mut Pen) {
        let layer = input.taken(SITES);
        let Some(clipped) = &self.clipped else {
            for h in diagram.edges(seen) {
                pen.edge(diagram.border(h), Tone::Dual, 1.0);
            }
            return;
        };
        let cells: Vec<_> = seen.sites.iter().map(|&site| (site, clipped.polygons(site))).collect();
        for (site, polygons) in &cells {
            let Some(tone) = self.fill(layer, *site) else { continue };
            for polygon in polygons {
                pen.fill(polygon, tone);
            }
        }
        let (tone, width) =
            if self.colours.is_some() { (Tone::Ink, 0.45) } else { (Tone::Dual, 0.8) };
        for polygon in cells.iter().flat_map(|cell| &cell.1) {
            pen.outline(polygon, tone, width);
        }
    }

    fn paint_labels(&self, input: &Input<'_>, diagram: &Diagram, seen: &Seen, pen: &mut Pen) {
        let layer = input.taken(SITES);
        let Some(column) = chosen_column(input, LABEL, layer) else { return };
        let mut sites: Vec<_> =
            seen.sites.iter().filter_map(|&site| Some((diagram.row(site)?, site))).collect();
        sites.sort_unstable();
        for (row, site) in sites.into_iter().take(MOST_LABELS) {
            let words = || layer.tables[Sort::Point].text(row, column);
            let dot = diagram.mesh().subdivision().points()[site];
            let Some(clipped) = &self.clipped else {
                pen.caption(dot, Anchor::Start, words);
                continue;
            };
            let ([min, max], mut parts) = (pen.view(), clipped.polygons(site));
            parts.sort_by(|a, b| b.area().total_cmp(&a.area()));
            let mut middles = parts.iter().map(Polygon::inner_point);
            if let Some(middle) = middles.find(|&middle| min <= middle && middle <= max) {
                // A label that would hide the site stands just over it or under it.
                let (way, line) = (middle - dot, f64::from(LABEL_SIZE) * pen.pixel());
                let is_on_the_dot = way.x.abs() < 4.0 * line && way.y.abs() < line;
                let y = if is_on_the_dot { dot.y + line.copysign(way.y) } else { middle.y };
                pen.caption(Point::new(middle.x, y), Anchor::Middle, words);
            }
        }
    }

    /// The cells of all points of the layer in their order, which the diagram loses as it follows edits.
    fn fresh_cells(&mut self, input: &Input<'_>) -> Result<(Cells, Outline), Failure> {
        let layer = input.taken(SITES);
        let outline = self.region(input).unwrap_or_else(|| Outline::Box(self.frame(layer)));
        let cells = if input.is_on(WEIGHTED) {
            let regular =
                Regular::new(layer.lists().sites.iter().map(|site| (site.at, site.weight)))?;
            Voronoi::power(&regular).clip_to(&outline.region()?)?
        } else {
            Voronoi::new(&Delaunay::new(points(layer))?).clip_to(&outline.region()?)?
        };
        Ok((cells, outline))
    }
}

impl Construction for Diagrams {
    fn name(&self) -> &'static str {
        DIAGRAMS
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let (layer, is_weighted) = (input.taken(SITES), input.is_on(WEIGHTED));
        let (sites, mut earlier) = (&layer.lists().sites, self.diagram.take());
        let changed = earlier.as_mut().and_then(|diagram| diagram.follow(sites, is_weighted));
        let diagram = earlier
            .filter(|_| changed.is_some())
            .map_or_else(|| Diagram::new(sites, is_weighted), Ok)?;

        let (region, mesh) = (self.region(input), self.mesh.take());
        if input.is_on(CONSTRAINED) {
            let shapes = region.as_ref().map(Outline::shapes).unwrap_or_default();
            self.mesh = Some(Mesh::of(input.taken(CONSTRAINTS), layer, shapes, mesh)?);
        }
        let is_local = self.clip(input, &diagram, region, changed.as_ref())?;
        self.colour(input, &diagram, changed.filter(|_| is_local));
        (self.diagram, self.exported) = (Some(diagram), None);

        self.replay.seek_among(
            input,
            || Ok(sites.len()),
            || {
                let mut recorded = <Delaunay>::default();
                recorded.start_journal();
                for point in points(layer) {
                    recorded.insert(point)?;
                }
                Ok(recorded.subdivision().clone())
            },
        )
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        let Some(diagram) = self.diagram.as_ref().filter(|_| !self.replay.paint(pen)) else {
            return;
        };
        let (layer, plane) = (input.taken(SITES), diagram.mesh().subdivision());
        let (has_cells, has_triangles) =
            (input.is_on(CELLS), input.is_on(TRIANGLES) && self.mesh.is_none());
        let seen = diagram.paint_crowds(pen, self.colours.is_some(), |site| {
            let has_cell = has_cells && self.clipped.as_ref().is_none_or(|it| it.has_cell(site));
            let plain = if has_triangles {
                Some(Tone::Fill([110, 165, 205]))
            } else {
                has_cell.then_some(Tone::Fill([235, 175, 130]))
            };
            self.fill(layer, site).filter(|_| has_cell).or(plain)
        });
        if has_cells {
            self.paint_cells(input, diagram, &seen, pen);
        }
        if input.is_on(CIRCLES) {
            let triangles: BTreeSet<_> =
                seen.sites.iter().flat_map(|&it| plane.spokes(it)).map(|h| h.window()).collect();
            for corners in
                triangles.into_iter().filter_map(|window| diagram.mesh().triangle(window))
            {
                let centre = rough_centre(corners);
                pen.circle(centre, (centre - corners[0]).norm(), Tone::Faint);
            }
        }
        if has_triangles {
            for h in diagram.edges(&seen) {
                pen.line(plane.segment(h), Tone::Primal, 0.8);
            }
        }
        if let Some(mesh) = self.mesh.as_ref().filter(|_| input.is_on(TRIANGLES)) {
            mesh.paint(pen);
        }
        if input.is_on(WEIGHTED) {
            for site in
                seen.sites.iter().filter_map(|&it| layer.lists().sites.of_row(diagram.row(it)?))
            {
                pen.circle(site.at, site.weight.sqrt(), Tone::Accent);
            }
        }
        self.paint_labels(input, diagram, &seen, pen);
        pen.legends.extend(self.colours.as_ref().map(|(colours, _)| match colours {
            Colours::ByColumn(dyes) => dyes.colouring.legend(),
            Colours::ByArea(colouring, _) => colouring.legend(),
        }));
    }

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        let layer = input.taken(SITES);
        panel.layer(SITES);
        for toggle in [TRIANGLES, CELLS, CIRCLES, WEIGHTED, CONSTRAINED] {
            panel.toggle(toggle);
        }
        if input.is_on(CONSTRAINED) {
            panel.layer(CONSTRAINTS);
        }
        panel.toggle(CLIPPED);
        if let Some(faces) = &self.faces {
            panel.layer(REGION);
            panel.controls.push(Control::Choice(FACE.into(), faces.options.clone()));
        }
        panel.choice(
            COLOUR,
            [NOTHING, AREA].into_iter().chain(point_columns(layer).filter(|&it| it != AREA)),
        );
        panel.choice(LABEL, [NOTHING].into_iter().chain(point_columns(layer)));
        panel.buttons(&LLOYD[..1]);
        panel.repeating_button(LLOYD[1]);
        self.replay.describe(panel);

        let Some(mesh) = self.triangulation() else { return };
        panel.heading("Figures");
        panel.fact("Vertices", mesh.map().vertex_count());
        panel.fact(
            "Triangles",
            self.mesh.as_ref().map_or(mesh.triangle_count(), Mesh::triangle_count),
        );
        // The triangles tell, by Euler's formula, unless there are none.
        let (vertices, triangles) = (mesh.map().vertex_count(), mesh.triangle_count());
        panel.fact(
            "On the hull",
            if triangles == 0 { vertices } else { 2 * vertices - 2 - triangles },
        );
        if let Some(clipped) = &self.clipped {
            panel.fact("Area of the cells", short(clipped.area()));
        }
        if input.is_on(CLIPPED) && !input.taken(REGION).has_faces() {
            panel.fact("No region", "draw a polygon to clip to");
        }
        if input.is_on(WEIGHTED) && layer.sites().iter().all(|site| site.weight == 0.0) {
            panel.fact("No weights", "select a point to give it one");
        }
    }

    fn act(&mut self, input: &Input<'_>, _: &str) -> Result<Option<Document>, Failure> {
        let (layer, mut document) = (input.taken(SITES), input.document().clone());
        layer.check_unlocked()?;
        let ((cells, outline), mut points) =
            (self.fresh_cells(input)?, Vec::from_iter(points(layer)));
        cells.relax(&mut points, &outline.region()?)?;
        document.activate(layer.id);
        for (index, point) in points.into_iter().enumerate() {
            document.move_point(index, point)?;
        }
        self.frame = Some((self.frame(layer), [layer.revision, document.active_layer().revision]));
        document.activate(input.document().active_layer().id);
        Ok(Some(document))
    }

    fn figure(&mut self, input: &Input<'_>) -> Result<Option<Figure<'_>>, Failure> {
        let layer = input.taken(SITES);
        let figure = if input.is_on(CELLS) {
            let record = |row| layer.tables[Sort::Point].record(row).map(|record| &**record);
            let sites =
                layer_of_sites(layer.lists().sites.iter().map(|site| (site.at, record(site.row))))?;
            let (cells, _) = self.fresh_cells(input)?;
            let (cells, sites) = self.exported.insert((cells, sites));
            Some(Figure::of_cells(cells, sites))
        } else {
            let constrained = self.mesh.as_ref().map(|mesh| Figure::of_mesh(mesh.constrained()));
            constrained.or_else(|| Some(Figure::of_triangles(self.diagram.as_ref()?.mesh())))
        };
        Ok(figure.map(|figure| figure.with_system(layer.crs.as_deref().map(Crs::of_stored))))
    }
}
