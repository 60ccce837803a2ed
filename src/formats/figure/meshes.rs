//! The figures of triangulations.

use std::collections::BTreeSet;
use std::iter;
use std::sync::Arc;

use super::join::{Join, distinct};
use super::numbering::{Outline, Wall};
use super::results::{columns, in_ranges, in_turn};
use super::surface::Added;
use super::{Figure, Sort, maps};
use crate::delaunay::{AlphaShape, Constrained, Triangulation};
use crate::formats::graph::Network;
use crate::geometry::{Point, Polygon, Shape};
use crate::layer::{Feature, Features, Kind, Layer};
use crate::topology::{Attribute, HalfEdge, Raw, Variant, WindowId};

const REGION: &str = "region";

fn triangle<'a>(corners: [Point; 3]) -> Feature<'a> {
    Feature::new(vec![Polygon::new(corners.into(), Vec::new())])
}

/// What of its input each triangle of a mesh belongs to.
struct Owners<'a, I: Variant> {
    mesh: &'a Constrained<I>,
    /// That of each shape's polygons.
    areas: Vec<f64>,
    /// The attribute that the seeds of a `.poly` file give each triangle, if there are any.
    seeded: Option<Attribute<WindowId, f64>>,
}

impl<'a, I: Variant> Owners<'a, I> {
    fn new(mesh: &'a Constrained<I>, layer: &Layer) -> Self {
        let area = |shape: &Shape| shape.polygons().iter().map(Polygon::area).sum();
        let seeded = (!layer.regions.is_empty()).then(|| {
            let (mut values, mut reached) = (Attribute::new(0.0), Attribute::new(false));
            // Of several seeds in one region the last counts, as it does for Triangle.
            for region in layer.regions.iter().rev() {
                for window in mesh.flood(Vec::from_iter(mesh.window_at(region.seed)), &mut reached)
                {
                    values[window] = region.attribute;
                }
            }
            values
        });
        Self { mesh, areas: layer.shapes.iter().map(area).collect(), seeded }
    }

    fn are_shapes(&self) -> bool {
        self.areas.iter().any(|&area| area != 0.0)
    }

    /// Of the shapes that cover a triangle, the smallest: an inclusion rather than what it lies in.
    fn shape(&self, window: WindowId) -> Option<usize> {
        let covering = self.mesh.covering(window).map(|shape| shape.index());
        covering
            .filter(|&it| it < self.areas.len())
            .min_by(|&a, &b| self.areas[a].total_cmp(&self.areas[b]))
    }

    /// Gives each triangle the attribute of its seed, or the number of its feature from 1; or else 0.
    fn number(&self, outline: &mut Outline, layer: &Layer) {
        let kept = self.mesh.map().windows().filter(|&window| self.mesh.is_kept(window));
        if let Some(seeded) = &self.seeded {
            outline.mesh.regions = kept.map(|window| seeded[window]).collect();
        } else if self.are_shapes() {
            let numbers: Vec<usize> =
                kept.map(|window| self.shape(window).map_or(0, |it| it + 1)).collect();
            let named = BTreeSet::from_iter(numbers.iter().copied().filter(|&number| number > 0));
            let name = |it: usize| {
                layer.own_name(it - 1).map(|name| name.text().into()).unwrap_or_default()
            };
            outline.mesh.region_names = named.into_iter().map(|it| (it, name(it))).collect();
            outline.mesh.regions = numbers.into_iter().map(|number| number as f64).collect();
        }
    }
}

fn outline_of<I: Variant>(mesh: &Constrained<I>) -> Outline {
    let wall = |h: HalfEdge<'_, I>| {
        let lines = mesh
            .segments_on(h.whole())
            .map(|ends| ends.map(|end| mesh.subdivision().points()[end]));
        let walls = lines
            .zip(mesh.shapes_on(h.whole()))
            .map(|(line, shape)| Wall { line, shape: shape.index() });
        walls.collect()
    };
    Outline::new(mesh, |window| mesh.is_kept(window), wall)
}

impl<'a> Figure<'a> {
    /// One counter-clockwise polygon for each triangle.
    pub fn of_triangles<I: Variant>(mesh: &'a Triangulation<I>) -> Self {
        let plane = mesh.subdivision();
        let path = iter::once(mesh).filter(|mesh| mesh.triangle_count() == 0);
        let path = path.map(|mesh| Shape::line(mesh.hull().flat_map(|v| plane.point(v))));
        let guides = path.chain(plane.vertex_points().map(Shape::point));
        let features = in_turn(|| mesh.triangles().map(triangle));
        Self {
            sort: Sort::Triangles(Added::Nowhere),
            outline: Some(Box::new(|| Outline::new(mesh, |_| true, |_| Vec::new()))),
            ..Self::of_plane(plane, features, guides, || maps::of_plane(plane))
        }
    }

    /// One counter-clockwise polygon for each kept triangle.
    pub fn of_mesh<I: Variant>(mesh: &'a Constrained<I>) -> Self {
        Self::of_described_mesh(mesh, Arc::new(|feature, _| feature))
    }

    /// The same [with its input](Figure::with_input), for a mesh that was made of the shapes of `layer`.
    /// Each triangle has the attributes of the smallest polygon that covers it, or as `region` that of
    /// its region in a `.poly` file.
    pub fn of_mesh_in<I: Variant>(mesh: &'a Constrained<I>, layer: &'a Layer) -> Self {
        let owners = Arc::new(Owners::new(mesh, layer));
        let join = owners.are_shapes().then(|| Join::stacked(iter::once(layer), &[]));
        let seeded = columns(owners.seeded.as_ref().map(|_| (REGION, Kind::Real)));
        let columns = distinct(join.iter().flat_map(Join::columns).chain(&seeded));
        let describe = {
            let owners = owners.clone();
            move |mut feature: Feature<'a>, window: WindowId| {
                if let Some(join) = &join {
                    join.fill(&mut feature, 0, owners.shape(window));
                }
                match &owners.seeded {
                    Some(seeded) => feature.with([(REGION, seeded[window].into())]),
                    None => feature,
                }
            }
        };
        let mut figure = Self::of_described_mesh(mesh, Arc::new(describe));
        figure.features.columns = columns;
        figure.outline = Some(Box::new(move || {
            let mut outline = outline_of(mesh);
            owners.number(&mut outline, layer);
            outline
        }));
        figure.with_input(layer)
    }

    fn of_described_mesh<I: Variant>(
        mesh: &'a Constrained<I>,
        describe: Arc<dyn Fn(Feature<'a>, WindowId) -> Feature<'a> + Send + Sync + 'a>,
    ) -> Self {
        let plane = mesh.subdivision();
        let fixed = || mesh.map().edges().filter(|h| mesh.is_constrained(h.whole()));
        let kept = || plane.bounded_windows().filter(|&window| mesh.is_kept(window));
        let guides = fixed().map(|h| Shape::line(plane.segment(h)));
        let map = {
            let describe = describe.clone();
            move || {
                let file = maps::of_windows(
                    plane,
                    kept().map(|it| (it, describe(Feature::default(), it))),
                )?;
                let file = maps::marked(file, "constrained", fixed().map(HalfEdge::whole))?;
                maps::marked(file, "kept", kept())
            }
        };
        let network = || {
            Network::of_plane(plane, |h| {
                mesh.triangle_count() == 0 || h.sides().any(|side| mesh.is_kept(side.window()))
            })
        };
        let features = in_ranges(mesh.map().window_bound(), move |numbers| {
            let (windows, describe) =
                (numbers.map(|it| WindowId::from_raw(it as u32)), describe.clone());
            let kept = windows.filter(|&window| mesh.is_kept(window));
            kept.filter_map(move |window| Some(describe(triangle(mesh.triangle(window)?), window)))
        });
        Self {
            sort: Sort::Triangles(Added::Anywhere),
            networks: Some(Box::new(move || vec![network()])),
            outline: Some(Box::new(|| outline_of(mesh))),
            ..Self::of_plane(plane, features, guides, map)
        }
    }

    /// One feature for each polygon of an alpha shape of `mesh`, with its `area`. The formats of meshes and
    /// of graphs get its triangles.
    pub fn of_alpha_shape<I: Variant>(mesh: &'a Triangulation<I>, shape: &'a AlphaShape) -> Self {
        let plane = mesh.subdivision();
        let is_kept = |window: WindowId| shape.triangles().binary_search(&window).is_ok();
        let feature =
            |it: &Polygon| Feature::new(vec![it.clone()]).with([("area", it.area().into())]);
        let features = Features {
            columns: columns([("area", Kind::Real)]),
            ..in_turn(move || shape.polygons().iter().map(feature))
        };
        let map =
            || maps::marked(maps::of_plane(plane)?, "kept", shape.triangles().iter().copied());
        let network =
            move || Network::of_plane(plane, |h| h.sides().any(|side| is_kept(side.window())));
        Self {
            sort: Sort::Outlines,
            networks: Some(Box::new(move || vec![network()])),
            outline: Some(Box::new(move || Outline::new(mesh, is_kept, |_| Vec::new()))),
            ..Self::of_plane(plane, features, plane.vertex_points().map(Shape::point), map)
        }
    }
}
