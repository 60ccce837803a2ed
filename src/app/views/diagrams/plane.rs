//! The diagrams of the Euclidean plane, which follow edits locally.

use std::collections::BTreeSet;

use super::cells::Clipped;
use super::colours::{Colourable, Colours};
use super::labels::{self, Dot};
use super::mesh::Mesh;
use super::outline::{Outline, Outlines};
use super::sites::{Diagram, Seen, rough_centre};
use super::space::Space;
use super::{CELLS, CIRCLES, CONSTRAINED, CONSTRAINTS, SITES, TRIANGLES, WEIGHTED};
use crate::app::document::Row;
use crate::app::views::short;
use crate::app::{Input, Panel, Pen, Tone};
use crate::formats::Figure;
use crate::geometry::GeometryError;
use crate::topology::VertexId;

#[derive(Debug)]
pub struct Plane {
    diagram: Diagram,
    mesh: Option<Mesh>,
    clipped: Option<Clipped>,
}

impl Colourable for (&Diagram, &Clipped) {
    fn sites(&self) -> Vec<VertexId> {
        self.0.mesh().map().vertices().collect()
    }

    fn row(&self, site: VertexId) -> Option<Row> {
        self.0.row(site)
    }

    fn has_cell(&self, site: VertexId) -> bool {
        self.1.has_cell(site)
    }

    fn area_of(&self, site: VertexId) -> f64 {
        self.1.area_of(site)
    }
}

impl Plane {
    /// It is made from an `earlier` one if it can be.
    pub fn new(
        input: &Input<'_>,
        earlier: Option<Self>,
        outlines: &mut Outlines,
        colours: &mut Colours,
    ) -> Result<Self, GeometryError> {
        let (layer, is_weighted) = (input.taken(SITES), input.is_on(WEIGHTED));
        let sites = &layer.lists().sites;
        let (mut diagram, mesh, clipped) =
            earlier.map_or((None, None, None), |it| (Some(it.diagram), it.mesh, it.clipped));
        let changed = diagram.as_mut().and_then(|diagram| diagram.follow(sites, is_weighted));
        let diagram = match diagram {
            Some(diagram) if changed.is_some() => diagram,
            _ => Diagram::new(sites, is_weighted)?,
        };
        let mut this = Self { diagram, mesh: None, clipped: None };

        let region = outlines.region(input, Space::Plane);
        if input.is_on(CONSTRAINED) {
            let shapes = region.as_ref().map(Outline::shapes).unwrap_or_default();
            this.mesh = Some(Mesh::of(input.taken(CONSTRAINTS), layer, shapes, mesh)?);
        }
        let mut recoloured = None;
        if input.is_on(CELLS) && (region.is_some() || Colours::column(input).is_some()) {
            this.clipped = Some(match clipped.zip(changed) {
                Some((mut clipped, changed)) if this.still_fits(&clipped, &region, &changed) => {
                    clipped.follow(&this.diagram, &changed)?;
                    recoloured = Some(changed);
                    clipped
                }
                _ => {
                    let frame = || Outline::Box(outlines.frame(input, Space::Plane));
                    Clipped::new(&this.diagram, region.unwrap_or_else(frame))?
                }
            });
        }
        let cells = this.clipped.as_ref().map(|clipped| (&this.diagram, clipped));
        colours.follow(input, Space::Plane, outlines.name(input), cells.as_ref(), recoloured);
        Ok(this)
    }

    /// Whether the outline of some cells is the right one after the `changed` sites have moved.
    fn still_fits(
        &self,
        clipped: &Clipped,
        region: &Option<Outline>,
        changed: &BTreeSet<VertexId>,
    ) -> bool {
        let plane = self.diagram.mesh().subdivision();
        let mut moved = changed.iter().flat_map(|&site| plane.point(site));
        match (region, &clipped.outline) {
            (None, Outline::Box(frame)) => {
                moved.all(|site| frame.min() < site && site < frame.max())
            }
            (region, own) => region.as_ref() == Some(own),
        }
    }

    pub fn paint(&self, input: &Input<'_>, colours: &Colours, pen: &mut Pen) {
        let (layer, diagram) = (input.taken(SITES), &self.diagram);
        let plane = diagram.mesh().subdivision();
        let has_cells = input.is_on(CELLS);
        let has_triangles = input.is_on(TRIANGLES) && self.mesh.is_none();
        let seen = diagram.paint_crowds(pen, colours.are_used(), |site| {
            let has_cell = has_cells && self.clipped.as_ref().is_none_or(|it| it.has_cell(site));
            let plain = if has_triangles {
                Some(Tone::Fill([110, 165, 205]))
            } else {
                has_cell.then_some(Tone::Fill([235, 175, 130]))
            };
            colours.fill(layer, site, diagram.row(site)).filter(|_| has_cell).or(plain)
        });
        if has_cells {
            self.paint_cells(input, colours, &seen, pen);
        }
        if input.is_on(CIRCLES) {
            let spokes = seen.sites.iter().flat_map(|&site| plane.spokes(site));
            let windows: BTreeSet<_> = spokes.map(|h| h.window()).collect();
            for corners in windows.into_iter().filter_map(|it| diagram.mesh().triangle(it)) {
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
        let dot = |&site: &VertexId| {
            Some(Dot { row: diagram.row(site)?, site, at: plane.points()[site] })
        };
        let dots = seen.sites.iter().filter_map(dot);
        if input.is_on(WEIGHTED) {
            for site in dots.clone().filter_map(|dot| layer.lists().sites.of_row(dot.row)) {
                pen.circle(site.at, site.weight.sqrt(), Tone::Accent);
            }
        }
        labels::paint(input, pen, dots, |site| Some(self.clipped.as_ref()?.polygons(site)));
    }

    fn paint_cells(&self, input: &Input<'_>, colours: &Colours, seen: &Seen, pen: &mut Pen) {
        let (layer, diagram) = (input.taken(SITES), &self.diagram);
        let Some(clipped) = &self.clipped else {
            for h in diagram.edges(seen) {
                pen.edge(diagram.border(h), Tone::Dual, 1.0);
            }
            return;
        };
        let cells: Vec<_> = seen.sites.iter().map(|&site| (site, clipped.polygons(site))).collect();
        for (site, polygons) in &cells {
            let Some(tone) = colours.fill(layer, *site, diagram.row(*site)) else { continue };
            for polygon in polygons {
                pen.fill(polygon, tone);
            }
        }
        let (tone, width) = colours.edge_style();
        for polygon in cells.iter().flat_map(|cell| &cell.1) {
            pen.outline(polygon, tone, width);
        }
    }

    pub fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        let mesh = self.mesh.as_ref().map_or(self.diagram.mesh(), |mesh| mesh.constrained());
        let (vertices, triangles) = (mesh.map().vertex_count(), mesh.triangle_count());
        panel.fact("Vertices", vertices);
        panel.fact("Triangles", self.mesh.as_ref().map_or(triangles, Mesh::triangle_count));
        // The triangles tell, by Euler's formula, unless there are none.
        let hull = if triangles == 0 { vertices } else { 2 * vertices - 2 - triangles };
        panel.fact("On the hull", hull);
        if let Some(clipped) = &self.clipped {
            panel.fact("Area of the cells", short(clipped.area()));
        }
        let sites = input.taken(SITES).sites();
        if input.is_on(WEIGHTED) && sites.iter().all(|site| site.weight == 0.0) {
            panel.fact("No weights", "select a point to give it one");
        }
    }

    pub fn triangles(&self) -> Figure<'_> {
        match &self.mesh {
            Some(mesh) => Figure::of_mesh(mesh.constrained()),
            None => Figure::of_triangles(self.diagram.mesh()),
        }
    }
}
