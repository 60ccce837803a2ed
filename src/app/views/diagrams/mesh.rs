//! A constrained triangulation that follows its layers.

use crate::app::render::Edges;
use crate::app::views::tracked::{Live, Tracked};
use crate::app::{MapLayer, Pen, Tone};
use crate::delaunay::Constrained;
use crate::geometry::{GeometryError, Shape};
use crate::subdivision::ShapeId;

#[derive(Debug)]
struct Drawn {
    mesh: Constrained,
    edges: Edges,
}

impl Live for Drawn {
    fn add(&mut self, shape: &Shape) -> Result<ShapeId, GeometryError> {
        let id = self.mesh.insert_shape(shape)?;
        self.edges.follow(self.mesh.subdivision(), &self.mesh.changes());
        Ok(id)
    }

    fn take(&mut self, shape: ShapeId) -> Result<(), GeometryError> {
        self.mesh.remove_shape(shape)?;
        self.edges.follow(self.mesh.subdivision(), &self.mesh.changes());
        Ok(())
    }
}

#[derive(Debug)]
pub struct Mesh {
    drawn: Drawn,
    tracked: Vec<Tracked>,
    /// Only the triangles in these are kept, if there are any.
    region: Vec<Shape>,
}

impl Mesh {
    /// Of the edges and points of one layer, and the points of another. It is made from an `earlier` one if it can be.
    pub fn of(
        constraints: &MapLayer,
        sites: &MapLayer,
        region: Vec<Shape>,
        earlier: Option<Self>,
    ) -> Result<Self, GeometryError> {
        let layers = &[constraints, sites][..if constraints.id == sites.id { 1 } else { 2 }];
        if let Some(mut this) =
            earlier.filter(|it| it.tracked.len() == layers.len() && it.region == region)
        {
            let mut has_followed = true;
            for (tracked, layer) in this.tracked.iter_mut().zip(layers) {
                has_followed = has_followed && tracked.follow(layer, &mut this.drawn)?;
            }
            if has_followed {
                return Ok(this);
            }
        }
        let (mut shapes, mut tracked) = (Vec::new(), Vec::new());
        for layer in layers {
            tracked.push(Tracked::new(layer, layer.id == constraints.id, &mut shapes)?);
        }
        shapes.extend_from_slice(&region);
        let mut mesh = Constrained::new(&shapes)?;
        if !region.is_empty() {
            mesh.keep_polygons();
        }
        let mut ids = Vec::from_iter(mesh.shapes()).into_iter();
        for own in &mut tracked {
            own.learn(&mut ids);
        }
        Ok(Self { drawn: Drawn { edges: Edges::of(mesh.subdivision()), mesh }, tracked, region })
    }

    pub fn constrained(&self) -> &Constrained {
        &self.drawn.mesh
    }

    pub fn triangle_count(&self) -> usize {
        let mesh = self.constrained();
        if self.region.is_empty() { mesh.triangle_count() } else { mesh.kept_triangles().count() }
    }

    pub fn paint(&self, pen: &mut Pen) {
        let mesh = self.constrained();
        self.drawn.edges.paint(pen, |edge| {
            let is_kept =
                mesh.map().at(edge.half()).sides().any(|side| mesh.is_kept(side.window()));
            (is_kept && !mesh.is_constrained(edge)).then_some((Tone::Primal, 0.8))
        });
    }
}
