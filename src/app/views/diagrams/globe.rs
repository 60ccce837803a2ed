//! The sphere as a globe that turns, with sites that can be dragged.

use super::colours::Colours;
use super::labels::{self, Dot};
use super::lens::{self, Lens, RADIUS};
use super::scene::Scene;
use super::{SITES, arcs, points};
use crate::app::render::Edges;
use crate::app::views::tiles::Tiles;
use crate::app::{Document, Failure, Input, MapLayer, Panel, Pen, Stroke, Tone};
use crate::geometry::sphere::{Direction, direction, is_degrees, near_meridian, place};
use crate::geometry::{Bounds, GeometryError, Point, Polygon, Vector};
use crate::topology::VertexId;

/// How near, in pixels, the pointer must be to take hold of a site.
const REACH: f64 = 8.0;

/// With more sites than this within reach, none can be meant, and a drag turns the globe.
const MOST_IN_REACH: usize = 3;

/// The degrees between the lines of the graticule.
const GRATICULE: i32 = 30;

/// Nearer to a pole than this cosine of the latitude, a drag turns the globe no faster.
const LEAST_COSINE: f64 = 0.3;

/// What a drag has taken hold of.
#[derive(Clone, Copy, Debug)]
enum Grip {
    /// The point of the layer at this index, and the way from the pointer to it.
    Site(usize, Vector),
    /// With the place that was in the middle.
    Globe(Point),
}

#[derive(Debug)]
pub struct Globe {
    lens: Lens,
    grip: Option<Grip>,
    /// The birth of the layer whose sites it was first turned to.
    birth: u64,
    /// The edges of the layers that are shown, each with its revision.
    coasts: Vec<(u64, Edges)>,
}

/// Whether a line is where the map of the world is cut, which on the globe is nowhere.
fn is_on_the_seam([from, to]: [Point; 2], meridian: f64) -> bool {
    (from.x == to.x && (from.x - meridian).abs() == 180.0)
        || (from.y == to.y && from.y.abs() == 90.0)
}

impl Globe {
    /// It stays turned as an `earlier` one of the same sites was.
    pub fn new(input: &Input<'_>, earlier: Option<Self>) -> Result<Self, GeometryError> {
        let layer = input.taken(SITES);
        let mut this = earlier.filter(|it| it.birth == layer.birth).unwrap_or_else(|| {
            let middle: Direction = points(layer).map(direction).sum();
            Self {
                lens: Lens::new(place(middle)),
                grip: None,
                birth: layer.birth,
                coasts: Vec::new(),
            }
        });
        let mut known = std::mem::take(&mut this.coasts);
        for layer in input.document().layers() {
            if layer.look.is_hidden || !layer.has_edges() {
                continue;
            }
            if let Some(place) = known.iter().position(|(revision, _)| *revision == layer.revision)
            {
                this.coasts.push(known.swap_remove(place));
            } else if layer.subdivision()?.vertex_points().all(is_degrees) {
                this.coasts.push((layer.revision, Edges::of(layer.subdivision()?)));
            }
        }
        Ok(this)
    }

    pub fn describe(panel: &mut Panel) {
        panel.take_drags("Drag a site to move it, or the globe to turn it. Right-drag pans.");
        panel.fit_to(Bounds::around([[-0.9 * RADIUS; 2], [0.9 * RADIUS; 2]]));
    }

    pub fn paint(&self, input: &Input<'_>, scene: &Scene, colours: &Colours, pen: &mut Pen) {
        let (lens, layer) = (&self.lens, input.taken(SITES));
        let meridian = arcs::meridian(layer);
        let off_the_seam = |ends, style| (!is_on_the_seam(ends, meridian)).then_some(style);
        if let Some(tiles) = scene.tiles.as_ref().filter(|_| colours.are_used()) {
            self.paint_fills(tiles, pen, |site| scene.fill(layer, colours, site));
        }
        self.paint_graticule(pen);
        for (_, edges) in &self.coasts {
            lens.edges(pen, edges, |_, ends| off_the_seam(ends, (Tone::Ink, 0.7)));
        }
        if let Some(tiles) = &scene.tiles {
            lens.edges(pen, &tiles.edges, |_, ends| off_the_seam(ends, colours.edge_style()));
        }
        if let Some(borders) = &scene.borders {
            lens.edges(pen, borders, |_, _| Some((Tone::Dual, 1.0)));
        }
        if let Some(triangles) = &scene.triangles {
            lens.edges(pen, triangles, |_, _| Some((Tone::Primal, 0.8)));
        }
        pen.outline(&Polygon::new(lens::rim(), Vec::new()), Tone::Ink, 1.0);

        let [min, max] = pen.view();
        let seen = scene.dots().filter_map(|dot| Some(Dot { at: lens.point_of(dot.at)?, ..dot }));
        let dots = Vec::from_iter(seen.filter(|dot| min <= dot.at && dot.at <= max));
        for dot in &dots {
            pen.dot(dot.at, Tone::Ink, Pen::dot_radius(dots.len()));
        }
        labels::paint(input, pen, dots.into_iter(), |_| None);
    }

    fn paint_fills(&self, tiles: &Tiles, pen: &mut Pen, tone: impl Fn(VertexId) -> Option<Tone>) {
        let plane = tiles.cells.subdivision();
        for window in plane.bounded_windows() {
            let Some(tone) = tiles.cells.site_of(window).and_then(&tone) else { continue };
            let corners = plane.boundary(window).map(|h| plane.start(h));
            let Some([min, max]) = Bounds::extremes(corners) else { continue };
            if (max - min).max() < 2.0 * pen.pixel() {
                if let Some(at) = self.lens.point_of(min) {
                    pen.dot(at, tone, 1.5);
                }
            } else if self.lens.may_show(pen, [min, max])
                && let Some(polygon) = plane.polygon(window)
            {
                self.lens.fill(pen, &polygon, tone);
            }
        }
    }

    fn paint_graticule(&self, pen: &mut Pen) {
        let style = (Tone::Faint, 0.5);
        for x in (-180..180).step_by(GRATICULE as usize).map(f64::from) {
            self.lens.line(pen, [Point::new(x, -90.0), Point::new(x, 90.0)], style);
        }
        for y in (GRATICULE - 90..90).step_by(GRATICULE as usize).map(f64::from) {
            self.lens.line(pen, [Point::new(-180.0, y), Point::new(180.0, y)], style);
        }
    }

    /// The index of the point that is drawn nearest to `at`, and where, if that is within reach.
    fn site_near(&self, layer: &MapLayer, at: Point, pixel: f64) -> Option<(usize, Point)> {
        let drawn = |(index, site)| Some((index, self.lens.point_of(site)?));
        let distance = |&(_, point): &(usize, Point)| (point - at).norm();
        let sites = points(layer).enumerate().filter_map(drawn);
        let near = Vec::from_iter(sites.filter(|it| distance(it) <= REACH * pixel));
        let is_crowded = near.len() > MOST_IN_REACH && near.iter().any(|it| it.1 != near[0].1);
        near.into_iter().filter(|_| !is_crowded).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// Rings the site that a drag would take.
    pub fn hover(&self, input: &Input<'_>, at: Point, pen: &mut Pen) -> Option<String> {
        let layer = input.taken(SITES);
        let (index, point) = self.site_near(layer, at, pen.pixel())?;
        pen.circle(point, REACH * pen.pixel(), Tone::Accent);
        let site = points(layer).nth(index)?;
        Some(format!("longitude {:.4}, latitude {:.4}", site.x, site.y))
    }

    pub fn drag(
        &mut self,
        input: &Input<'_>,
        stroke: Stroke,
        is_new: bool,
    ) -> Result<Option<Document>, Failure> {
        let layer = input.taken(SITES);
        if is_new {
            self.grip = Some(match self.site_near(layer, stroke.from, stroke.pixel) {
                Some((index, at)) if !layer.look.is_locked => Grip::Site(index, at - stroke.from),
                _ => Grip::Globe(self.lens.facing()),
            });
        }
        match self.grip {
            Some(Grip::Site(index, way)) => {
                let target =
                    near_meridian(self.lens.place_at(stroke.to + way), arcs::meridian(layer));
                let mut document = input.document().clone();
                document.activate(layer.id);
                document.move_point(index, target)?;
                document.activate(input.document().active_layer().id);
                Ok(Some(document))
            }
            Some(Grip::Globe(start)) => {
                let way = stroke.to - stroke.from;
                let longitude = start.x - way.x / start.y.to_radians().cos().max(LEAST_COSINE);
                self.lens = Lens::new(Point::new(longitude, (start.y - way.y).clamp(-90.0, 90.0)));
                Ok(None)
            }
            None => Ok(None),
        }
    }
}
