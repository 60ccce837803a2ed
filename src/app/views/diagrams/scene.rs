//! The diagrams of the other spaces, which are made anew for each edit.

use super::colours::{Colourable, Colours};
use super::labels::{self, Dot};
use super::outline::{Outline, Outlines};
use super::space::Space;
use super::{CELLS, SITES, TRIANGLES, arcs, points};
use crate::app::document::Row;
use crate::app::render::Edges;
use crate::app::views::short;
use crate::app::views::tiles::Tiles;
use crate::app::{Input, MapLayer, Panel, Pen, Tone};
use crate::delaunay::{Periodic, Rectilinear, Spherical};
use crate::formats::picture::mix;
use crate::formats::{Figure, Layer};
use crate::geometry::sphere::near_meridian;
use crate::geometry::{Bounds, GeometryError, Point, Vector, ring};
use crate::topology::{Attribute, HalfEdge, Map, VertexId};
use crate::voronoi::Cells;

/// The share of the box that "Fit" shows of each repeat beside it.
const SHOWN_OF_A_REPEAT: f64 = 0.4;

/// Among more sites than this, their copies are not marked.
const MOST_REPEATED_DOTS: usize = 5000;

#[derive(Debug)]
enum Mesh {
    Rectilinear(Rectilinear),
    /// With the longitude of the middle of its map.
    Spherical(Spherical, f64),
    Periodic(Periodic),
}

#[derive(Debug)]
pub struct Scene {
    mesh: Mesh,
    /// The first point at each vertex.
    rows: Attribute<VertexId, Option<Row>>,
    pub triangles: Option<Edges>,
    pub tiles: Option<Tiles>,
    /// On the sphere, the edges of cells that need neither clipping nor colours.
    pub borders: Option<Edges>,
}

impl Colourable for (&Scene, &Cells) {
    fn sites(&self) -> Vec<VertexId> {
        self.0.map().vertices().collect()
    }

    fn row(&self, site: VertexId) -> Option<Row> {
        self.0.rows[site]
    }

    fn has_cell(&self, site: VertexId) -> bool {
        self.1.of_site(site).windows().next().is_some()
    }

    fn area_of(&self, site: VertexId) -> f64 {
        self.1.of_site(site).area()
    }
}

impl Scene {
    /// `None` for the Euclidean plane.
    pub fn new(
        input: &Input<'_>,
        space: Space,
        outlines: &mut Outlines,
        colours: &mut Colours,
    ) -> Result<Option<Self>, GeometryError> {
        let layer = input.taken(SITES);
        let mesh = match space {
            Space::Plane => return Ok(None),
            Space::Rectilinear(metric) => {
                Mesh::Rectilinear(Rectilinear::new(points(layer), metric)?)
            }
            Space::Sphere => Mesh::Spherical(Spherical::new(points(layer))?, arcs::meridian(layer)),
            Space::Periodic(wrap) => {
                Mesh::Periodic(Periodic::new(points(layer), outlines.frame(input, space), wrap)?)
            }
        };
        let rows = mesh.rows(layer);
        let mut this = Self { mesh, rows, triangles: None, tiles: None, borders: None };
        let region = outlines.region(input, space);
        let needs_areas = region.is_some() || Colours::column(input).is_some();
        let has_tiles = input.is_on(CELLS) && (needs_areas || space != Space::Sphere);
        if has_tiles {
            let outline = region.unwrap_or_else(|| Outline::Box(outlines.frame(input, space)));
            this.tiles = Some(Tiles::new(this.cells(&outline)?));
        }
        let (has_triangles, has_borders) =
            (input.is_on(TRIANGLES), input.is_on(CELLS) && !has_tiles);
        let borders = || match &this.mesh {
            Mesh::Spherical(mesh, meridian) if has_borders => Some(arcs::of_cells(mesh, *meridian)),
            _ => None,
        };
        let (triangles, borders) =
            rayon::join(|| has_triangles.then(|| this.mesh.edges()), borders);
        this.triangles = triangles;
        this.borders = borders;
        let cells = this.tiles.as_ref().map(|tiles| (&this, &tiles.cells));
        colours.follow(input, space, outlines.name(input), cells.as_ref(), None);
        Ok(Some(this))
    }

    /// Those of the layer's points, in their order.
    pub fn cells(&self, outline: &Outline) -> Result<Cells, GeometryError> {
        match &self.mesh {
            Mesh::Rectilinear(mesh) => mesh.clip_to(&outline.region()?),
            Mesh::Spherical(mesh, _) => mesh.clip_to(&outline.region()?),
            Mesh::Periodic(mesh) => mesh.cells(),
        }
    }

    pub fn triangles<'a>(&'a self, sites: &'a Layer) -> Result<Figure<'a>, GeometryError> {
        match &self.mesh {
            Mesh::Rectilinear(mesh) => Ok(Figure::of_rectilinear(mesh, sites)),
            Mesh::Spherical(mesh, _) => Figure::of_spherical(mesh, sites),
            Mesh::Periodic(mesh) => Ok(Figure::of_periodic(mesh, sites)),
        }
    }

    fn map(&self) -> &Map {
        match &self.mesh {
            Mesh::Rectilinear(mesh) => mesh.map(),
            Mesh::Spherical(mesh, _) => mesh.map(),
            Mesh::Periodic(mesh) => mesh.map(),
        }
    }

    /// Each site, at its place in the picture.
    pub fn dots(&self) -> impl Iterator<Item = Dot> {
        let dot = |site: VertexId| {
            let at = match &self.mesh {
                Mesh::Rectilinear(mesh) => mesh.subdivision().point(site),
                Mesh::Spherical(mesh, meridian) => {
                    mesh.point(site).map(|place| near_meridian(place, *meridian))
                }
                Mesh::Periodic(mesh) => mesh.point(site),
            };
            Some(Dot { row: self.rows[site]?, site, at: at.ok()? })
        };
        self.map().vertices().filter_map(dot)
    }

    pub fn fill(&self, layer: &MapLayer, colours: &Colours, site: VertexId) -> Option<Tone> {
        colours.fill(layer, site, self.rows[site])
    }

    pub fn paint(&self, input: &Input<'_>, colours: &Colours, pen: &mut Pen) {
        let layer = input.taken(SITES);
        let is_periodic = matches!(self.mesh, Mesh::Periodic(_));
        if let Mesh::Periodic(mesh) = &self.mesh {
            for shift in repeats(mesh) {
                pen.shifted(shift, |pen| self.paint_repeat(layer, colours, pen));
            }
        }
        if let Mesh::Spherical(_, meridian) = self.mesh {
            for side in ring::sides(&arcs::world(meridian)) {
                pen.line(side.into(), Tone::Faint, 1.0);
            }
        }
        if let Some(tiles) = &self.tiles {
            tiles.paint_fills(pen, |site| self.fill(layer, colours, site));
            let is_shown = |edge| !is_periodic || tiles.is_inner(edge);
            tiles.edges.paint(pen, |edge| is_shown(edge).then(|| colours.edge_style()));
        }
        if let Some(borders) = &self.borders {
            borders.paint(pen, |_| Some((Tone::Dual, 1.0)));
        }
        if let Some(triangles) = &self.triangles {
            triangles.paint(pen, |_| Some((Tone::Primal, 0.8)));
        }
        if let Mesh::Periodic(mesh) = &self.mesh {
            for side in ring::sides(&mesh.lattice.bounds.corners()) {
                pen.dashes(side.into(), Tone::Ink, 1.0);
            }
            self.paint_dots(pen, Tone::Ink);
        }
        let [min, max] = pen.view();
        let in_view = self.dots().filter(|dot| min <= dot.at && dot.at <= max);
        let cell = |site| Some(self.tiles.as_ref()?.cells.of_site(site).polygons().collect());
        labels::paint(input, pen, in_view, cell);
    }

    /// A paler picture of the box.
    fn paint_repeat(&self, layer: &MapLayer, colours: &Colours, pen: &mut Pen) {
        let is_dark = pen.is_dark;
        let paler = |tone: Tone| match tone {
            Tone::Fill(colour) => Tone::Fill(mix(colour, Tone::Paper.rgb(is_dark), 0.6)),
            other => other,
        };
        if let Some(tiles) = &self.tiles {
            tiles.paint_fills(pen, |site| self.fill(layer, colours, site).map(paler));
            tiles.edges.paint(pen, |edge| tiles.is_inner(edge).then_some((Tone::Faint, 1.1)));
        }
        if let Some(triangles) = &self.triangles {
            triangles.paint(pen, |_| Some((Tone::Faint, 0.5)));
        }
        self.paint_dots(pen, Tone::Faint);
    }

    fn paint_dots(&self, pen: &mut Pen, tone: Tone) {
        let count = self.map().vertex_count();
        if count <= MOST_REPEATED_DOTS {
            for dot in self.dots() {
                pen.dot(dot.at, tone, Pen::dot_radius(count));
            }
        }
    }

    pub fn describe(&self, panel: &mut Panel) {
        panel.fact("Vertices", self.map().vertex_count());
        let mut unit = "";
        match &self.mesh {
            Mesh::Rectilinear(mesh) => panel.fact("Edges", mesh.map().edges().count()),
            Mesh::Spherical(mesh, _) => {
                panel.fact("Triangles", mesh.triangle_count());
                unit = " km²";
            }
            Mesh::Periodic(mesh) => {
                let bounds = mesh.lattice.bounds;
                panel.fact("Triangles", mesh.triangle_count());
                panel.fact(
                    "Box",
                    format!("{} by {}", short(bounds.size().x), short(bounds.size().y)),
                );
                let margin = bounds.size() * SHOWN_OF_A_REPEAT;
                panel.fit_to(
                    Bounds::new(bounds.min() - margin, bounds.max() + margin).unwrap_or(bounds),
                );
            }
        }
        if let Some(tiles) = &self.tiles {
            panel.fact("Area of the cells", short(tiles.cells.area()) + unit);
        }
    }
}

impl Mesh {
    fn rows(&self, layer: &MapLayer) -> Attribute<VertexId, Option<Row>> {
        let vertices = match self {
            Self::Rectilinear(mesh) => mesh.input_vertices(),
            Self::Spherical(mesh, _) => mesh.input_vertices(),
            Self::Periodic(mesh) => mesh.input_vertices(),
        };
        let mut rows = Attribute::new(None);
        for (site, &vertex) in layer.lists().sites.iter().zip(vertices) {
            rows[vertex].get_or_insert(site.row);
        }
        rows
    }

    fn edges(&self) -> Edges {
        match self {
            Self::Rectilinear(mesh) => Edges::of(mesh.subdivision()),
            Self::Spherical(mesh, meridian) => arcs::of_triangles(mesh, *meridian),
            Self::Periodic(mesh) => {
                let segment = |h| mesh.segment(h).map(|end| mesh.lattice.point(end));
                // An edge that leaves the box comes in again at the other side.
                let leaves = |h: HalfEdge<'_>| mesh.offset(h.id()) != Ok([0, 0]);
                let mut segments: Vec<[Point; 2]> = Vec::new();
                for h in mesh.map().edges() {
                    segments.push(segment(h));
                    if leaves(h) {
                        segments.push(segment(h.mnext()));
                    }
                }
                Edges::of_segments(segments)
            }
        }
    }
}

/// The ways to the copies of the box that touch it.
fn repeats(mesh: &Periodic) -> impl Iterator<Item = Vector> {
    let lattice = mesh.lattice;
    let steps = move |axis: usize| if lattice.wraps(axis) { -1..=1 } else { 0..=0 };
    let tiles = steps(0).flat_map(move |x| steps(1).map(move |y| [x, y]));
    let way = move |tile: [i32; 2]| {
        Vector::from(tile.map(f64::from)).component_mul(&lattice.bounds.size())
    };
    tiles.filter(|&tile| tile != [0, 0]).map(way)
}
