//! Keeping a layer's edges and points in a live arrangement or triangulation, by the layer's reports.

use std::collections::HashMap;

use crate::app::MapLayer;
use crate::app::document::Ground;
use crate::geometry::{GeometryError, Shape};
use crate::subdivision::ShapeId;
use crate::topology::Element;

/// More changes than this at once are a new build.
const MOST_CHANGES: usize = 500;

pub trait Live {
    fn add(&mut self, shape: &Shape) -> Result<ShapeId, GeometryError>;
    fn take(&mut self, shape: ShapeId) -> Result<(), GeometryError>;
}

#[derive(Debug)]
pub struct Tracked {
    /// It is never read, and so holds no subdivision.
    layer: MapLayer,
    has_edges: bool,
    /// The elements in the order of their shapes, until those have ids.
    pending: Vec<Option<Element>>,
    shapes: HashMap<Element, ShapeId>,
}

fn shape_of(ground: Ground<'_>, element: Element, has_edges: bool) -> Option<Shape> {
    match element {
        Element::Edge(edge) if has_edges => {
            Some(Shape::line(ground.plane.edge(edge).ok()?.segment()))
        }
        Element::Vertex(id) => {
            let vertex = ground.plane.vertex(id).ok()?;
            ground.has_a_dot(id).then(|| Shape::point(vertex.point()))
        }
        _ => None,
    }
}

impl Tracked {
    /// Adds the shapes of a layer to a list: its points, and its edges if it `has_edges`.
    pub fn new(
        layer: &MapLayer,
        has_edges: bool,
        shapes: &mut Vec<Shape>,
    ) -> Result<Self, GeometryError> {
        let (ground, mut pending) = (layer.ground()?, Vec::new());
        let map = ground.plane.map();
        for element in
            map.edges().map(|h| h.whole().into()).chain(map.vertices().map(Element::from))
        {
            if let Some(shape) = shape_of(ground, element, has_edges) {
                shapes.push(shape);
                pending.push(Some(element));
            }
        }
        if has_edges {
            for link in layer.links() {
                shapes.push(Shape::line(layer.link_ends(link)));
                pending.push(None);
            }
        }
        Ok(Self { layer: layer.clone(), has_edges, pending, shapes: HashMap::new() })
    }

    /// Takes the ids that its shapes were given.
    pub fn learn(&mut self, ids: &mut impl Iterator<Item = ShapeId>) {
        let known = std::mem::take(&mut self.pending).into_iter().zip(ids);
        self.shapes.extend(known.filter_map(|(element, id)| Some((element?, id))));
    }

    pub fn is_at(&self, layer: &MapLayer) -> bool {
        self.layer.revision == layer.revision
    }

    /// Returns `false` if it cannot, and all must be built anew.
    pub fn follow(
        &mut self,
        layer: &MapLayer,
        live: &mut impl Live,
    ) -> Result<bool, GeometryError> {
        if self.is_at(layer) {
            return Ok(true);
        }
        let Some(changes) = layer.changes_since(&self.layer).filter(|_| !layer.is_graph) else {
            return Ok(false);
        };
        let ground = layer.ground()?;
        let vertices =
            changes.touched_vertices().iter().chain(changes.vertices().removed()).copied();
        let vertices = vertices.chain(changes.written(ground.keys.points)).map(Element::from);
        let mut changed: Vec<Element> =
            changes.edges().all().map(Element::from).chain(vertices).collect();
        changed.sort_unstable();
        changed.dedup();
        if changed.len() > MOST_CHANGES {
            return Ok(false);
        }
        for old in changed.iter().filter_map(|element| self.shapes.remove(element)) {
            live.take(old)?;
        }
        for element in changed {
            if let Some(shape) = shape_of(ground, element, self.has_edges) {
                self.shapes.insert(element, live.add(&shape)?);
            }
        }
        self.layer = layer.clone();
        Ok(true)
    }
}
