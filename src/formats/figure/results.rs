//! The figure of each kind of result.

use std::iter;
use std::sync::Arc;

use serde_json::json;

use super::feature::{BATCH, in_batches};
use super::{Batch, Feature, Figure, Geometry, GraphDrawing};
use crate::delaunay::{Constrained, Triangulation};
use crate::formats::network::Network;
use crate::formats::page::Page;
use crate::formats::{FormatError, Layer, MapFile, Value};
use crate::geometry::{Bounds, Point, Polygon};
use crate::steiner::Tree;
use crate::subdivision::{Arrangement, Subdivision};
use crate::topology::{Attribute, Element, Variant, WindowId};
use crate::voronoi::Cells;

const YES: Value<'_> = Value::Json("true");

fn triangle<'a>(corners: [Point; 3]) -> Feature<'a> {
    Geometry::Polygons(vec![Polygon::new(corners.into(), Vec::new())]).into()
}

/// The map with its positions, and with `name` set to true on the `marked` elements.
pub fn map_file<I: Variant>(
    plane: &Subdivision<I>,
    name: &str,
    mut marked: impl Iterator<Item: Into<Element>>,
) -> Result<MapFile, FormatError> {
    let mut file = MapFile::new(plane.map().to_map::<crate::topology::Labelled>());
    for (vertex, point) in plane.map().vertices().zip(plane.vertex_points()) {
        file.set_position(vertex, [point.x, point.y, 0.0])?;
    }
    plane.outer_window().map_or(Ok(()), |outer| file.set_attribute(outer, "unbounded", YES))?;
    marked.try_for_each(|element| file.set_attribute(element, name, YES)).map(|()| file)
}

/// The map with the properties of each feature on its window.
fn map_file_of_windows<'a, I: Variant>(
    plane: &Subdivision<I>,
    features: impl Iterator<Item = (WindowId, Feature<'a>)>,
) -> Result<MapFile, FormatError> {
    let mut file = map_file(plane, "", iter::empty::<WindowId>())?;
    for (window, feature) in features {
        let mut properties =
            feature.id.map(|id| ("id", Value::Json(id))).into_iter().chain(feature.properties());
        properties.try_for_each(|(name, value)| file.set_attribute(window, name, value))?;
    }
    Ok(file)
}

fn has_holes(mut polygons: impl Iterator<Item = Polygon>) -> bool {
    polygons.any(|polygon| polygon.holes().len() > 0)
}

impl<'a> Figure<'a> {
    fn new(
        features: impl Iterator<Item = Feature<'a>> + Send + 'a,
        guides: impl Iterator<Item = Geometry> + Send + 'a,
        page: impl FnOnce() -> Page + Send + 'a,
        networks: impl FnOnce() -> Vec<Network> + Send + 'a,
    ) -> Self {
        Self {
            batches: Box::new(in_batches(features)),
            guides: Box::new(guides.map(Feature::from)),
            columns: Vec::new(),
            has_ids: false,
            page: Box::new(page),
            networks: Box::new(networks),
            map: None,
            has_holes: Box::new(|| false),
            is_mesh: false,
            input: None,
            crs: None,
        }
    }

    fn of_plane<I: Variant>(
        plane: &'a Subdivision<I>,
        features: impl Iterator<Item = Feature<'a>> + Send + 'a,
        guides: impl Iterator<Item = Geometry> + Send + 'a,
        map: impl FnOnce() -> Result<MapFile, FormatError> + Send + 'a,
    ) -> Self {
        let page = || Page::new(Bounds::around(plane.vertex_points()), plane.map().window_count());
        let figure = Self::new(features, guides, page, || vec![Network::of_plane(plane, |_| true)]);
        Self { map: Some(Box::new(map)), ..figure }
    }

    /// One counter-clockwise polygon for each triangle.
    pub fn of_triangles<I: Variant>(mesh: &'a Triangulation<I>) -> Self {
        let plane = mesh.subdivision();
        let path = iter::once(mesh).filter(|mesh| mesh.triangle_count() == 0);
        let path =
            path.map(|mesh| Geometry::Line(mesh.hull().flat_map(|v| plane.point(v)).collect()));
        let guides = path.chain(plane.vertex_points().map(Geometry::Point));
        let map = || map_file_of_windows(plane, iter::empty());
        Self { is_mesh: true, ..Self::of_plane(plane, mesh.triangles().map(triangle), guides, map) }
    }

    /// One counter-clockwise polygon for each kept triangle.
    pub fn of_mesh<I: Variant>(mesh: &'a Constrained<I>) -> Self {
        let plane = mesh.subdivision();
        let fixed =
            || mesh.map().edges().filter(|h| h.edge().is_some_and(|e| mesh.is_constrained(e)));
        let guides = fixed().map(|h| Geometry::Line(plane.segment(h).into()));
        let map = move || {
            let mut file = map_file(plane, "constrained", fixed().filter_map(|h| h.edge()))?;
            let mut kept = plane.bounded_windows().filter(|&window| mesh.is_kept(window));
            kept.try_for_each(|window| file.set_attribute(window, "kept", YES)).map(|()| file)
        };
        let network = || {
            Network::of_plane(plane, |h| {
                mesh.triangle_count() == 0 || h.sides().any(|side| mesh.is_kept(side.window()))
            })
        };
        let figure = Self::of_plane(plane, mesh.kept_triangles().map(triangle), guides, map);
        Self { is_mesh: true, networks: Box::new(move || vec![network()]), ..figure }
    }

    /// One feature for each point of `sites`, from which the cells were made, with its attributes.
    pub fn of_cells<I: Variant>(cells: &'a Cells<I>, sites: &'a Layer) -> Self {
        let plane = cells.subdivision();
        let feature = move |i: usize, polygons: Vec<Polygon>| {
            let (id, given) = (sites.id(i), sites.attributes(i).collect());
            let feature = Feature { id, given, ..Geometry::Polygons(polygons).into() };
            match sites.points().get(i).filter(|_| sites.has_moved) {
                Some(site) => feature.with([("site_x", site.x.into()), ("site_y", site.y.into())]),
                None => feature,
            }
        };
        let batch = move |first: usize| {
            let inputs = first..cells.iter().len().min(first + BATCH);
            // Put off until the batch is taken, which is on the thread whose cache it should fill.
            let shapes = iter::once(inputs.clone()).flat_map(|inputs| cells.shapes(inputs));
            Box::new(inputs.zip(shapes).map(move |(i, polygons)| feature(i, polygons))) as Batch<'a>
        };
        let map = move || {
            let windows = cells.iter().enumerate().flat_map(|(i, cell)| {
                cell.windows().map(move |window| (window, feature(i, Vec::new())))
            });
            map_file_of_windows(plane, windows)
        };
        let page = || {
            let tight = Bounds::extremes(plane.vertex_points());
            let view = tight.and_then(|[min, max]| Bounds::new(min, max).ok());
            Page::new(
                view.unwrap_or(Bounds::around(sites.points().iter().copied())),
                cells.iter().len(),
            )
        };
        let moved = ["site_x", "site_y"].into_iter().filter(|_| sites.has_moved);
        let given = sites.records.names().filter(|name| moved.clone().all(|own| own != *name));
        let guides = sites.points().iter().copied().map(Geometry::Point);
        Self {
            batches: Box::new((0..cells.iter().len()).step_by(BATCH).map(batch)),
            columns: given.chain(moved.clone()).collect(),
            has_ids: !sites.ids.is_empty(),
            page: Box::new(page),
            has_holes: Box::new(|| has_holes(cells.iter().flat_map(|cell| cell.polygons()))),
            ..Self::of_plane(plane, iter::empty(), guides, map).with_crs(sites.crs())
        }
    }

    /// A polygon for each bounded window, a line for each edge that bounds none, and a point for
    /// each isolated vertex. The arrangement is of the shapes of `layers`, one after another; without
    /// any, its shapes count as the features of one input.
    pub fn of_arrangement<I: Variant>(arrangement: &'a Arrangement<I>, layers: &[Layer]) -> Self {
        let (plane, mut numbers) = (arrangement.subdivision(), Attribute::new(None::<usize>));
        (1..).zip(plane.bounded_windows()).for_each(|(i, window)| numbers[window] = Some(i));
        let origins = (1..)
            .zip(layers)
            .flat_map(|(input, layer)| (1..=layer.shape_count()).map(move |i| (input, i)));
        let (origins, nesting): (Vec<(usize, usize)>, _) = (origins.collect(), plane.nesting());
        let face = Arc::new(move |window| {
            let covering = arrangement
                .covering(window)
                .map(|s| origins.get(s.index()).copied().unwrap_or((1, s.index() + 1)));
            let covering = covering.map(|(input, i)| json!({"input": input, "feature": i}));
            Feature::from(Geometry::Polygons(Vec::from_iter(plane.polygon(window)))).with([
                ("face", json!(numbers[window])),
                ("parent", json!(nesting.parent(window).and_then(|parent| numbers[parent]))),
                ("area", json!(plane.area(window).ok())),
                ("covered_by", covering.collect()),
            ])
        });
        let faces = move || plane.bounded_windows().map(move |window| (window, face(window)));
        let loose = plane.map().edges().filter(|h| h.window() == h.mnext().window());
        let lone = plane.map().half_edges().filter(|h| h.is_isolated());
        let others = (loose.map(|h| Geometry::Line(plane.segment(h).into())))
            .chain(lone.map(|h| Geometry::Point(plane.start(h))));
        let features = faces.clone()().map(|face| face.1).chain(others.map(Feature::from));
        let polygons = plane.bounded_windows().filter_map(|window| plane.polygon(window));
        Self {
            columns: vec!["face", "parent", "area", "covered_by"],
            has_holes: Box::new(|| has_holes(polygons)),
            ..Self::of_plane(plane, features, iter::empty(), || map_file_of_windows(plane, faces()))
        }
    }

    /// A line for each edge of each tree, with the tree's number from 1 as `instance`, and its
    /// name, if any, as `group`.
    pub fn of_trees(trees: impl IntoIterator<Item = (&'a Tree, Option<&'a str>)>) -> Self {
        let named: Vec<_> = trees.into_iter().collect();
        let trees = named.iter().map(|named| named.0).collect::<Vec<_>>().into_iter();
        let points = |tree: &'a Tree| tree.subdivision().vertex_points();
        let pins = trees.clone().flat_map(move |tree| points(tree).take(tree.terminal_count()));
        let crowd = trees.clone().map(Tree::terminal_count).sum::<usize>() / 8;
        let page = Page::new(Bounds::around(trees.clone().flat_map(points)), crowd);
        let map = trees.clone().next().filter(|_| trees.len() == 1).map(|tree| {
            let terminals = tree.subdivision().map().vertices().take(tree.terminal_count());
            Box::new(|| map_file(tree.subdivision(), "terminal", terminals)) as _
        });
        let network = |tree: &Tree| {
            let network = Network::of_plane(tree.subdivision(), |_| true);
            let flags = (0..network.vertex_count).map(|i| i < tree.terminal_count()).collect();
            Network { vertex_flags: vec![("terminal", flags)], ..network }
        };
        let group = named.iter().any(|named| named.1.is_some()).then_some("group");
        let wires = (1..).zip(named).flat_map(|(instance, (tree, name)): (usize, _)| {
            tree.segments().map(move |ends| {
                let given = Vec::from_iter(name.map(|name| ("group", Value::Text(name))));
                Feature { given, ..Geometry::Line(ends.into()).into() }
                    .with([("instance", instance.into())])
            })
        });
        let networks = move || trees.map(network).collect();
        let figure = Self::new(wires, pins.map(Geometry::Point), move || page, networks);
        Self { columns: group.into_iter().chain(["instance"]).collect(), map, ..figure }
    }

    /// A line for each edge, with `source`, `target`, `rejected` and `witness`, and a point for
    /// each vertex, with `name`. Several graphs are laid out in rows, and told apart by `instance`.
    pub fn of_graphs(drawings: &'a [GraphDrawing<'a>]) -> Self {
        let placed = drawings.iter().zip(GraphDrawing::shifts(drawings));
        let corners =
            placed.clone().flat_map(|(drawing, shift)| drawing.extremes().map(|p| p + shift));
        let view = Bounds::around(corners);
        let features = (1..).zip(placed).flat_map(|(i, (drawing, by))| drawing.features(i, by));
        // Vertices are about 1 apart, and their dots should be half of that across.
        let page = move || Page::new(view, (view.size().max() / 2.0).powi(2) as usize);
        let networks = || drawings.iter().map(GraphDrawing::network).collect();
        let only = drawings.first().filter(|only| drawings.len() == 1 && only.is_whole());
        Self {
            columns: vec!["instance", "name", "source", "target", "rejected", "witness"],
            map: only.map(|only| Box::new(|| only.map_file()) as _),
            ..Self::new(features, iter::empty(), page, networks)
        }
    }
}
