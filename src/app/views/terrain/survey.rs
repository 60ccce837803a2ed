//! The heights that a document has.

use crate::app::document::Sort;
use crate::app::{Failure, MapLayer};
use crate::geometry::{Point, Shape};
use crate::layer::{Geometry, Layer};
use crate::terrain::{Method, Terrain};

/// A terrain, and what it was made from.
#[derive(Debug)]
pub struct Survey {
    pub terrain: Terrain,
    shapes: Vec<Shape>,
    /// One for each position of those.
    heights: Vec<f64>,
    /// How many points and edges were left out for having no height.
    pub left_out: usize,
}

fn number(layer: &MapLayer, sort: Sort, row: u32, column: &str) -> Option<f64> {
    let text = layer.tables[sort].text(row, column)?;
    text.trim().parse().ok().filter(|height: &f64| height.is_finite())
}

impl Survey {
    /// A breakline has the height in its own `column`, as a contour has. Without one, each end lies on the
    /// surface of the points, so an edge that is drawn between two of them has their heights.
    pub fn new(
        points: &MapLayer,
        column: &str,
        breaklines: Option<&MapLayer>,
    ) -> Result<Self, Failure> {
        let sites = &points.lists().sites;
        let (places, mut heights): (Vec<Point>, Vec<f64>) = sites
            .iter()
            .filter_map(|it| Some((it.at, number(points, Sort::Point, it.row, column)?)))
            .unzip();
        let mut terrain = Terrain::new(places.iter().copied(), &heights)?;
        let mut left_out = sites.len() - places.len();
        let mut shapes = vec![Shape::of_parts(places, Vec::new(), Vec::new())];

        if let Some(layer) = breaklines {
            let ground = layer.ground()?;
            for edge in ground.plane.edges() {
                let own = ground
                    .rows(edge.id())
                    .iter()
                    .find_map(|&row| number(layer, Sort::Line, row, column));
                match edge.segment().map(|end| own.or_else(|| terrain.height(end, Method::Linear)))
                {
                    [Some(start), Some(end)] => {
                        shapes.push(Shape::line(edge.segment()));
                        heights.extend([start, end]);
                    }
                    _ => left_out += 1,
                }
            }
        }
        if shapes.len() > 1 {
            terrain = Terrain::with_breaklines(&shapes, &heights)?;
        }
        Ok(Self { terrain, shapes, heights, left_out })
    }

    /// What its triangles take their heights from when they are exported.
    pub fn to_layer(&self) -> Layer {
        let (mut layer, mut heights) = (Layer::default(), &self.heights[..]);
        for shape in &self.shapes {
            let own = heights.split_off(..shape.positions().count()).unwrap_or_default();
            layer.add_geometry(Geometry { shape: shape.clone(), heights: own.to_vec() });
        }
        layer
    }
}
