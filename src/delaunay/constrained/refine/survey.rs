//! What is found out about a mesh before it is refined.

use super::goal::Goal;
use super::limits::{AreaLimits, Quality};
use super::regions::Regions;
use super::triangle::{each_triangle, lesser};
use crate::delaunay::Constrained;
use crate::topology::{Attribute, HalfEdgeId, Variant, VertexId, WindowId};

#[derive(Debug)]
pub struct Survey {
    pub regions: Regions,
    /// One half of each constrained edge.
    pub walls: Vec<HalfEdgeId>,
    /// For each vertex, the length of its shortest edge in a kept triangle.
    pub spacings: Attribute<VertexId, f64>,
    /// The kept triangles that miss a limit, in the order of their ids, which is spatial.
    pub flawed: Vec<WindowId>,
    /// How many triangles the limits on the regions call for at least.
    pub least_count: f64,
}

impl Survey {
    pub fn new<I: Variant>(
        mesh: &Constrained<I>,
        quality: Quality,
        limits: &AreaLimits<'_>,
    ) -> Self {
        let (map, goal) = (mesh.map(), Goal::new(quality, limits));
        let edges = mesh.sources.edges(&mesh.plane).filter(|&edge| map.contains(edge));
        let walls: Vec<HalfEdgeId> = edges.map(|edge| edge.half()).collect();
        let regions = Regions::new(mesh, &walls, quality, limits);

        let mut spacings = vec![f64::INFINITY; map.vertex_bound()];
        let (mut flawed, mut least_count) = (Vec::new(), 0.0);
        each_triangle(mesh, &regions, |window, corners, triangle| {
            let ([ab, bc, ca], max_area) = (triangle.squared_sides(), regions.max_area(window));
            let mut narrow = |corner: VertexId, shorter: f64| {
                spacings[corner.index()] = lesser(spacings[corner.index()], shorter);
            };
            narrow(corners[0], lesser(ab, ca));
            narrow(corners[1], lesser(ab, bc));
            narrow(corners[2], lesser(bc, ca));
            least_count += triangle.area() / max_area;
            if !goal.is_met_by(triangle, max_area) {
                flawed.push(window);
            }
        });
        for spacing in &mut spacings {
            *spacing = spacing.sqrt();
        }
        Self {
            regions,
            walls,
            spacings: Attribute::from_values(spacings, f64::INFINITY),
            flawed,
            least_count,
        }
    }
}
