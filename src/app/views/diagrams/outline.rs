//! What the cells are cut to.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::space::Space;
use super::{CLIPPED, REGION, SITES, arcs, points};
use crate::app::construction::Control;
use crate::app::document::Sort;
use crate::app::{Input, MapLayer, Panel};
use crate::geometry::{Bounds, GeometryError, Polygon, Shape, Vector};
use crate::voronoi::Region;

const FACE: &str = "Face";
const ALL_FACES: &str = "all faces";

#[derive(Clone, Debug, PartialEq)]
pub enum Outline {
    Box(Bounds),
    Polygons(Vec<Polygon>),
}

impl Outline {
    pub fn shapes(&self) -> Vec<Shape> {
        match self {
            Self::Box(_) => Vec::new(),
            Self::Polygons(polygons) => polygons.iter().cloned().map(Shape::from).collect(),
        }
    }

    pub fn region(&self) -> Result<Region, GeometryError> {
        match self {
            Self::Box(bounds) => Region::of_box(*bounds),
            Self::Polygons(_) => Region::new(&self.shapes()),
        }
    }
}

/// "all faces", and then the names of the region's.
#[derive(Debug)]
struct FaceNames {
    options: Arc<[String]>,
    /// The roster of the layer, and the column of its labels, that they were read with.
    key: (u64, Option<String>),
}

/// The box that Lloyd's steps keep to. One round the points would grow with every step.
#[derive(Clone, Copy, Debug)]
struct Frame {
    bounds: Bounds,
    space: Space,
    /// Those before and after the last step, which may have come too late to count.
    revisions: [u64; 2],
}

/// The box that repeats, where no polygon gives one. It stays while the sites move.
#[derive(Clone, Copy, Debug)]
struct Period {
    bounds: Bounds,
    birth: u64,
    site_count: usize,
}

/// What is kept from one outline for the next.
#[derive(Debug, Default)]
pub struct Outlines {
    faces: Option<FaceNames>,
    frame: Option<Frame>,
    period: Option<Period>,
}

impl Outlines {
    /// The name of the one face that the cells are clipped to.
    fn face<'a>(&self, input: &Input<'a>) -> Option<&'a str> {
        let names = &self.faces.as_ref()?.options[1..];
        input.choice(FACE).filter(|&picked| names.iter().any(|name| name == picked))
    }

    /// What the cells are clipped to, in words.
    pub fn name<'a>(&self, input: &Input<'a>) -> Option<&'a str> {
        self.face(input).or(input.is_on(CLIPPED).then_some(ALL_FACES))
    }

    /// The polygons to clip to, if there are any.
    pub fn region(&mut self, input: &Input<'_>, space: Space) -> Option<Outline> {
        let (layer, earlier) = (input.taken(REGION), self.faces.take());
        if !input.is_on(CLIPPED) || matches!(space, Space::Periodic(_)) {
            return None;
        }
        let key = (layer.roster, layer.look.label.clone());
        self.faces = earlier.filter(|faces| faces.key == key).or_else(|| {
            let rows = layer.rows(Sort::Face).into_iter();
            let names: BTreeSet<_> = rows.map(|row| layer.title(Sort::Face, row)).collect();
            Some(FaceNames { options: [ALL_FACES.into()].into_iter().chain(names).collect(), key })
        });
        let (face, lists) = (self.face(input), layer.lists());
        let rows = lists.polygons.iter().zip(lists.polygon_rows.iter());
        let wanted =
            rows.filter(|(_, row)| face.is_none_or(|face| face == layer.title(Sort::Face, **row)));
        let polygons: Vec<Polygon> = wanted.map(|(polygon, _)| polygon.clone()).collect();
        (!polygons.is_empty()).then_some(Outline::Polygons(polygons))
    }

    /// The box to clip to if there is no region, or that which repeats.
    pub fn frame(&mut self, input: &Input<'_>, space: Space) -> Bounds {
        let layer = input.taken(SITES);
        let kept =
            self.frame.filter(|it| it.space == space && it.revisions.contains(&layer.revision));
        match (space, kept) {
            (Space::Periodic(_), _) => self.period(input),
            (_, Some(frame)) => frame.bounds,
            (Space::Sphere, None) => on_the_globe(layer),
            (_, None) => Bounds::around(points(layer)),
        }
    }

    /// Keeps the present frame for the sites as a step of Lloyd has moved them.
    pub fn keep_frame(&mut self, input: &Input<'_>, space: Space, moved: &MapLayer) {
        let revisions = [input.taken(SITES).revision, moved.revision];
        self.frame = Some(Frame { bounds: self.frame(input, space), space, revisions });
    }

    fn period(&mut self, input: &Input<'_>) -> Bounds {
        let (layer, polygons) = (input.taken(SITES), &input.taken(REGION).lists().polygons);
        let corners = polygons.iter().flat_map(|polygon| polygon.outline().iter().copied());
        let drawn = Bounds::extremes(corners).and_then(|[min, max]| Bounds::new(min, max).ok());
        if let Some(bounds) = drawn {
            return bounds;
        }
        let (birth, site_count) = (layer.birth, layer.sites().len());
        self.period.take_if(|kept| (kept.birth, kept.site_count) != (birth, site_count));
        self.period
            .get_or_insert_with(|| Period { bounds: snug_box(layer), birth, site_count })
            .bounds
    }

    pub fn describe(&self, input: &Input<'_>, space: Space, panel: &mut Panel) {
        if matches!(space, Space::Periodic(_)) {
            if input.document().layers().iter().any(MapLayer::has_faces) {
                panel.layer(REGION);
            }
            return;
        }
        panel.toggle(CLIPPED);
        if let Some(faces) = &self.faces {
            panel.layer(REGION);
            panel.controls.push(Control::Choice(FACE.into(), faces.options.clone()));
        }
    }
}

/// A box whose copies leave a gap as wide as the sites' spacing, so that a grid goes on evenly.
fn snug_box(layer: &MapLayer) -> Bounds {
    let [min, max] = Bounds::extremes(points(layer)).unwrap_or_default();
    let (size, others) = (max - min, layer.sites().len() as f64 - 1.0);
    // A grid with spacing s has (width / s + 1) (height / s + 1) sites.
    let spacing =
        (size.sum() + (size.sum().powi(2) + 4.0 * others * size.product()).sqrt()) / (2.0 * others);
    let margin = Vector::repeat(spacing / 2.0);
    Bounds::new(min - margin, max + margin).unwrap_or_else(|_| Bounds::around(points(layer)))
}

/// The part of the world round the sites; or all of it, if they reach half way round.
fn on_the_globe(layer: &MapLayer) -> Bounds {
    let around = Bounds::around(points(layer));
    let [min, _, max, _] = arcs::world(arcs::meridian(layer));
    let part = Bounds::new(around.min().sup(&min), around.max().inf(&max));
    let part = part.ok().filter(|_| around.size().x < 180.0);
    part.or(Bounds::new(min, max).ok()).unwrap_or(around)
}
