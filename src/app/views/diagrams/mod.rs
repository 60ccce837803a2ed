//! The Delaunay and Voronoi view.

mod arcs;
mod cells;
mod colours;
mod globe;
mod labels;
mod lens;
mod mesh;
mod outline;
mod plane;
mod scene;
mod sites;
mod space;

use super::{DIAGRAMS, Replay};
use crate::app::document::{Outlook, Sort};
use crate::app::{
    Construction, Document, Failure, Input, LayerSlot, MapLayer, Panel, Pen, Stroke, Toggle,
};
use crate::delaunay::{Delaunay, Regular};
use crate::formats::{CellExtras, Figure, Layer, layer_of_sites};
use crate::geometry::{GeometryError, Point};
use crate::layer::Crs;
use crate::voronoi::{Cells, Voronoi};
use colours::Colours;
use globe::Globe;
use outline::{Outline, Outlines};
use plane::Plane;
use scene::Scene;
use space::Space;

const SITES: LayerSlot = LayerSlot::of_points("Sites");
const CONSTRAINTS: LayerSlot = LayerSlot::of_edges("Constraints");
const REGION: LayerSlot = LayerSlot::of_faces("Region");
const GLOBE: Toggle = Toggle::new("As a globe", false);
const TRIANGLES: Toggle = Toggle::new("Triangles", true);
const CELLS: Toggle = Toggle::new("Cells", true);
const CIRCLES: Toggle = Toggle::new("Circumcircles", false);
const CONSTRAINED: Toggle = Toggle::new("Constrain by segments", false);
const CLIPPED: Toggle = Toggle::new("Clip to polygons", false);
const WEIGHTED: Toggle = Toggle::new("Use weights", false);
const LLOYD: [&str; 2] = ["One step of Lloyd", "Run Lloyd"];
const RESULT: &str = "Result";
const PLAIN_CELLS: &str = "cells";
const MEASURED_CELLS: &str = "cells, areas, neighbours";
const BORDERS: &str = "edges of the cells";

/// How a file of segments and holes is shown.
pub fn constrained_outlook() -> Outlook {
    let mut outlook = Outlook::of(DIAGRAMS);
    for (toggle, is_on) in [(CONSTRAINED, true), (CLIPPED, true), (CELLS, false)] {
        outlook.set(toggle.name, is_on);
    }
    outlook
}

#[derive(Debug, Default)]
pub struct Diagrams {
    space: Space,
    /// Of these two, the one that the space has, unless its build has failed.
    plane: Option<Plane>,
    scene: Option<Scene>,
    /// It is kept while the sphere is drawn flat, so as to stay turned.
    globe: Option<Globe>,
    outlines: Outlines,
    colours: Colours,
    /// What is being exported.
    exported_sites: Option<Layer>,
    exported_cells: Option<Cells>,
    replay: Replay,
}

fn points(layer: &MapLayer) -> impl Iterator<Item = Point> {
    layer.lists().sites.iter().map(|site| site.at)
}

impl Diagrams {
    fn shows_globe(&self, input: &Input<'_>) -> bool {
        self.space == Space::Sphere && input.is_on(GLOBE)
    }

    fn globe(&self, input: &Input<'_>) -> Option<&Globe> {
        self.globe.as_ref().filter(|_| self.shows_globe(input) && self.scene.is_some())
    }

    /// The cells of all points of the layer in their order, which the plane loses as it follows edits.
    fn fresh_cells(&mut self, input: &Input<'_>) -> Result<(Cells, Outline), GeometryError> {
        let (layer, region) = (input.taken(SITES), self.outlines.region(input, self.space));
        let outline =
            region.unwrap_or_else(|| Outline::Box(self.outlines.frame(input, self.space)));
        let cells = if let Some(scene) = &self.scene {
            scene.cells(&outline)?
        } else if input.is_on(WEIGHTED) {
            let regular =
                Regular::new(layer.lists().sites.iter().map(|site| (site.at, site.weight)))?;
            Voronoi::power(&regular).clip_to(&outline.region()?)?
        } else {
            Voronoi::new(&Delaunay::new(points(layer))?).clip_to(&outline.region()?)?
        };
        Ok((cells, outline))
    }

    fn seek(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let layer = input.taken(SITES);
        let record = || {
            let mut recorded = <Delaunay>::default();
            recorded.start_journal();
            for point in points(layer) {
                recorded.insert(point)?;
            }
            Ok(recorded.subdivision().clone())
        };
        self.replay.seek_among(input, || Ok(layer.sites().len()), record)
    }

    fn describe_controls(&self, input: &Input<'_>, panel: &mut Panel) {
        let layer = input.taken(SITES);
        panel.layer(SITES);
        self.space.offer(input, panel);
        if self.space == Space::Sphere {
            panel.toggle(GLOBE);
        }
        panel.toggle(TRIANGLES);
        panel.toggle(CELLS);
        if self.space == Space::Plane {
            for toggle in [CIRCLES, WEIGHTED, CONSTRAINED] {
                panel.toggle(toggle);
            }
            if input.is_on(CONSTRAINED) {
                panel.layer(CONSTRAINTS);
            }
            self.replay.describe(panel);
        }
        self.outlines.describe(input, self.space, panel);
        Colours::offer(layer, panel);
        labels::offer(layer, panel);
        if input.is_on(CELLS) {
            panel.choice(RESULT, [PLAIN_CELLS, MEASURED_CELLS, BORDERS]);
        }
        panel.buttons(&LLOYD[..1]);
        panel.repeating_button(LLOYD[1]);
    }
}

impl Construction for Diagrams {
    fn name(&self) -> &'static str {
        DIAGRAMS
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let earlier = self.plane.take();
        self.scene = None;
        self.exported_sites = None;
        self.exported_cells = None;
        self.space = Space::of(input);
        self.scene = Scene::new(input, self.space, &mut self.outlines, &mut self.colours)?;
        if self.shows_globe(input) {
            self.globe = Some(Globe::new(input, self.globe.take())?);
        }
        if self.space != Space::Plane {
            return Ok(());
        }
        self.plane = Some(Plane::new(input, earlier, &mut self.outlines, &mut self.colours)?);
        self.seek(input)
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        match (&self.plane, &self.scene, self.globe(input)) {
            (Some(_), ..) if self.replay.paint(pen) => return,
            (Some(plane), ..) => plane.paint(input, &self.colours, pen),
            (_, Some(scene), Some(globe)) => globe.paint(input, scene, &self.colours, pen),
            (_, Some(scene), None) => scene.paint(input, &self.colours, pen),
            (None, None, _) => return,
        }
        pen.legends.extend(self.colours.legend());
    }

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        self.describe_controls(input, panel);
        if self.globe(input).is_some() {
            Globe::describe(panel);
        }
        if self.plane.is_none() && self.scene.is_none() {
            return;
        }
        panel.heading("Figures");
        if let Some(plane) = &self.plane {
            plane.describe(input, panel);
        }
        if let Some(scene) = &self.scene {
            scene.describe(panel);
        }
        if !input.taken(REGION).has_faces() {
            if matches!(self.space, Space::Periodic(_)) {
                panel.fact("Another box", "draw a polygon round it");
            } else if input.is_on(CLIPPED) {
                panel.fact("No region", "draw a polygon to clip to");
            }
        }
    }

    fn hover(&self, input: &Input<'_>, place: Point, pen: &mut Pen) -> Option<String> {
        self.globe(input)?.hover(input, place, pen)
    }

    fn drag(
        &mut self,
        input: &Input<'_>,
        stroke: Stroke,
        is_new: bool,
    ) -> Result<Option<Document>, Failure> {
        self.globe.as_mut().map_or(Ok(None), |globe| globe.drag(input, stroke, is_new))
    }

    fn act(&mut self, input: &Input<'_>, _: &str) -> Result<Option<Document>, Failure> {
        let (layer, mut document) = (input.taken(SITES), input.document().clone());
        layer.check_unlocked()?;
        let (cells, outline) = self.fresh_cells(input)?;
        let mut points = Vec::from_iter(points(layer));
        cells.relax(&mut points, &outline.region()?)?;
        document.activate(layer.id);
        for (index, point) in points.into_iter().enumerate() {
            document.move_point(index, point)?;
        }
        self.outlines.keep_frame(input, self.space, document.active_layer());
        document.activate(input.document().active_layer().id);
        Ok(Some(document))
    }

    fn figure(&mut self, input: &Input<'_>) -> Result<Option<Figure<'_>>, Failure> {
        let layer = input.taken(SITES);
        let record = |row| layer.tables[Sort::Point].record(row).map(|record| &**record);
        let sites = || layer_of_sites(layer.lists().sites.iter().map(|it| (it.at, record(it.row))));
        let figure = if input.is_on(CELLS) {
            let (cells, _) = self.fresh_cells(input)?;
            let cells = &*self.exported_cells.insert(cells);
            let sites = self.exported_sites.insert(sites()?);
            let measures = CellExtras::new().with_area(true).with_neighbours(true);
            Some(match input.choice(RESULT) {
                Some(BORDERS) => Figure::of_borders(cells, sites),
                Some(MEASURED_CELLS) => Figure::of_cells_with(cells, sites, measures),
                _ => Figure::of_cells(cells, sites),
            })
        } else if let Some(scene) = &self.scene {
            Some(scene.triangles(self.exported_sites.insert(sites()?))?)
        } else {
            self.plane.as_ref().map(Plane::triangles)
        };
        let usual = (self.space == Space::Sphere).then(Crs::wgs_84);
        let crs = layer.crs.as_deref().map(Crs::of_stored).or(usual);
        Ok(figure.map(|figure| figure.with_system(crs)))
    }
}
