//! Clipped cells that follow their sites.

use std::collections::{BTreeSet, HashMap};

use super::outline::Outline;
use super::sites::Diagram;
use crate::geometry::{Bounds, GeometryError, Polygon, Shape, into_range};
use crate::overlay::{Keep, Overlay};
use crate::topology::VertexId;
use crate::voronoi::Cells;

/// All cells as they were once clipped, and those that have changed since.
#[derive(Debug)]
pub struct Clipped {
    pub outline: Outline,
    /// Its polygons as one shape, once an edit has needed that.
    whole: Option<Shape>,
    cells: Cells,
    changed: HashMap<VertexId, Vec<Polygon>>,
}

impl Clipped {
    pub fn new(diagram: &Diagram, outline: Outline) -> Result<Self, GeometryError> {
        let cells = diagram.voronoi().clip_to(&outline.region()?)?;
        Ok(Self { outline, whole: None, cells, changed: HashMap::new() })
    }

    /// That of all cells, which is that of the outline however the sites move.
    pub fn area(&self) -> f64 {
        self.cells.area()
    }

    pub fn polygons(&self, site: VertexId) -> Vec<Polygon> {
        self.changed
            .get(&site)
            .cloned()
            .unwrap_or_else(|| self.cells.of_site(site).polygons().collect())
    }

    pub fn area_of(&self, site: VertexId) -> f64 {
        match self.changed.get(&site) {
            Some(polygons) => polygons.iter().map(Polygon::area).sum(),
            None => self.cells.of_site(site).area(),
        }
    }

    pub fn has_cell(&self, site: VertexId) -> bool {
        match self.changed.get(&site) {
            Some(polygons) => !polygons.is_empty(),
            None => self.cells.of_site(site).windows().next().is_some(),
        }
    }

    pub fn follow(
        &mut self,
        diagram: &Diagram,
        sites: &BTreeSet<VertexId>,
    ) -> Result<(), GeometryError> {
        let frame = match &self.outline {
            _ if sites.is_empty() => return Ok(()),
            Outline::Box(bounds) => *bounds,
            Outline::Polygons(all) => {
                Bounds::around(all.iter().flat_map(|it| it.outline().iter().copied()))
            }
        };
        let mut boxed = Vec::new();
        for &site in sites {
            self.changed.insert(site, Vec::new());
            if diagram.mesh().map().contains(site) {
                boxed.extend(diagram.voronoi().cell(site, frame)?.map(|cell| (site, cell)));
            }
        }
        if matches!(self.outline, Outline::Box(_)) {
            self.changed.extend(boxed.into_iter().map(|(site, cell)| (site, vec![cell])));
            return Ok(());
        }
        if self.whole.is_none() {
            self.whole = Overlay::new()
                .dissolve(&self.outline.shapes(), |_| ())?
                .get(0)
                .map(|it| it.shape());
        }
        let shape = |(_, cell): &(_, Polygon)| {
            Shape::polygon(cell.outline().iter().copied().map(into_range))
        };
        let shapes: Vec<Shape> = boxed.iter().map(shape).collect();
        for part in
            Overlay::new().combine(&shapes, self.whole.as_slice(), Keep::Intersection)?.iter()
        {
            if let Some(place) = part.key()[0] {
                self.changed.insert(boxed[place].0, part.polygons().to_vec());
            }
        }
        Ok(())
    }
}
