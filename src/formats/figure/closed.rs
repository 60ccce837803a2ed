//! The figures of triangulations of the sphere and the torus.
//!
//! Their vertices are not at the places of the input, so attributes go by the number of each one's point.

use std::collections::HashMap;
use std::sync::Arc;

use serde_json::json;

use super::numbering::{Outline, numeric_columns};
use super::results::{columns, in_ranges};
use super::{Figure, Sort};
use crate::delaunay::{Periodic, Spherical};
use crate::formats::error::FormatError;
use crate::formats::graph::Network;
use crate::formats::mesh::Indexed;
use crate::formats::native::MapFile;
use crate::formats::picture::Page;
use crate::geometry::sphere::{direction, normalized};
use crate::geometry::{
    Bounds, EARTH_RADIUS, GeometryError, Point, Polygon, Shape, key, turns_left,
};
use crate::layer::{Crs, Feature, Features, Kind, Layer, Value};
use crate::topology::{Attribute, Map, Raw, VertexId, WindowId};

const ONLY_IN_MESHES: &str = "only .panework and the formats of meshes have those";

/// A triangulation, and the points of the input that its vertices stand for.
struct Closed<'a> {
    map: &'a Map,
    sites: &'a Layer,
    inputs: &'a [VertexId],
    /// The first point of each vertex.
    indexes: Attribute<VertexId, usize>,
}

impl<'a> Closed<'a> {
    fn new(map: &'a Map, inputs: &'a [VertexId], sites: &'a Layer) -> Arc<Self> {
        let mut indexes = Attribute::new(0);
        for (index, &vertex) in inputs.iter().enumerate().rev() {
            indexes[vertex] = index;
        }
        Arc::new(Self { map, sites, inputs, indexes })
    }

    /// The points at the corners of a triangle, counter-clockwise.
    fn corners(&self, window: WindowId) -> Option<[usize; 3]> {
        let h = self.map.window_half_edge(window).ok()?;
        Some([h, h.pprev(), h.pprev().pprev()].map(|side| self.indexes[side.vertex()]))
    }

    fn map_file(&self, position: impl Fn(VertexId) -> [f64; 3]) -> Result<MapFile, FormatError> {
        let mut file = MapFile::new(self.map.clone());
        for vertex in self.map.vertices() {
            file.set_position(vertex, position(vertex))?;
            for (name, value) in self.sites.attributes(self.indexes[vertex]) {
                file.set_attribute(vertex, name, value)?;
            }
        }
        Ok(file)
    }

    /// `copies` has the point of each vertex that follows those of the input.
    fn outline(&self, mut mesh: Indexed, copies: &[usize]) -> Outline {
        mesh.markers = vec![0; mesh.points.len()];
        mesh.columns = numeric_columns(self.sites, &mesh.heights);
        if !copies.is_empty() {
            let numbers = (1..=self.inputs.len()).map(|number| number as f64);
            mesh.columns.push(("site".into(), numbers.collect()));
        }
        let columns = mesh.columns.iter_mut().map(|(_, values)| values);
        for values in columns.chain([&mut mesh.heights]) {
            values.extend(Vec::from_iter(copies.iter().filter_map(|&it| values.get(it).copied())));
        }
        Outline::of_mesh(mesh)
    }

    /// With the places as they were given, by which the vertices get their attributes.
    fn network(&self) -> Network {
        let given = |vertex| self.sites.points().get(self.indexes[vertex]).copied();
        Network {
            points: self.map.vertices().filter_map(given).collect(),
            ..Network::of_map(self.map, |_| true)
        }
    }

    fn figure(self: &Arc<Self>, drawn: Figure<'a>) -> Figure<'a> {
        let this = self.clone();
        let networks = Some(Box::new(move || vec![this.network()]) as _);
        Figure { sort: Sort::Closed, networks, ..drawn }.with_input(self.sites)
    }
}

/// The copies of two sites may be rounded to one point.
fn is_drawable(&[a, b, c]: &[Point; 3]) -> bool {
    turns_left(a, b, c)
}

/// Gives a triangle the numbers of its points, from 1.
fn with_sites(feature: Feature<'_>, corners: Option<[usize; 3]>) -> Feature<'_> {
    feature.with([("sites", json!(corners.map(|corners| corners.map(|index| index + 1))))])
}

impl<'a> Figure<'a> {
    /// One feature for each triangle, drawn as [cells](Spherical::cells) are, with the numbers of its points in
    /// `sites` and its `area_km2`. If the sites are all in one hemisphere, the triangles that close the back of the
    /// sphere would lie over the others, so they are left out.
    ///
    /// `.panework` and the formats of meshes get all triangles, on a globe in space whose unit is the kilometre.
    pub fn of_spherical(mesh: &'a Spherical, sites: &'a Layer) -> Result<Self, GeometryError> {
        let closed = Closed::new(mesh.map(), mesh.input_vertices(), sites);
        let (drawn, this) = (Arc::new(mesh.drawn_triangles()?), closed.clone());
        let (plane, mut reach, mut left_out) = (drawn.subdivision(), Vec::new(), 0);
        for window in mesh.map().windows().take(mesh.triangle_count()) {
            let parts = drawn.of_site(VertexId::from_raw(window.raw())).windows();
            let corners = parts.flat_map(|part| plane.boundary(part)).map(|h| plane.start(h));
            match Bounds::extremes(corners) {
                Some(extremes) => reach.extend(extremes),
                None => left_out += 1,
            }
        }
        let feature = move |number: usize| {
            let cell = drawn.of_site(VertexId::from_raw(number as u32));
            let polygons = Some(Vec::from_iter(cell.polygons())).filter(|it| !it.is_empty())?;
            let corners = this.corners(WindowId::from_raw(number as u32));
            Some(
                with_sites(Feature::new(polygons), corners)
                    .with([("area_km2", cell.area().into())]),
            )
        };
        let count = if mesh.triangle_count() == 0 { 0 } else { mesh.map().window_bound() };
        let features = Features {
            columns: columns([("sites", Kind::Json), ("area_km2", Kind::Real)]),
            ..in_ranges(count, move |numbers| numbers.filter_map(feature.clone()))
        };
        let places = || sites.points().iter().copied().map(normalized);
        let page = move || Page::new(Bounds::around(places().chain(reach)), mesh.triangle_count());
        let mut figure = closed.figure(Self::new(features, places().map(Shape::point), page));
        figure.features.crs.get_or_insert_with(Crs::wgs_84);
        if left_out > 0 {
            figure.notes.push(format!(
                "{left_out} of the triangles close the back of the sphere or are too thin to draw, and {ONLY_IN_MESHES}"
            ));
        }

        let in_space = move |vertex: VertexId| -> [f64; 3] {
            (direction(mesh.point(vertex).unwrap_or_default()) * EARTH_RADIUS).into()
        };
        let this = closed.clone();
        figure.map = Some(Box::new(move || this.map_file(in_space)));
        figure.outline = Some(Box::new(move || {
            let positions = || closed.inputs.iter().map(|&vertex| in_space(vertex));
            let triangles = mesh.map().windows().take(mesh.triangle_count());
            let mesh = Indexed {
                points: positions().map(|[x, y, _]| Point::new(x, y)).collect(),
                heights: positions().map(|[_, _, z]| z).collect(),
                triangles: triangles.filter_map(|window| closed.corners(window)).collect(),
                ..Indexed::default()
            };
            closed.outline(mesh, &[])
        }));
        if sites.heights().is_some() {
            figure.notes.push("it is written without heights, as all is on one sphere".into());
        }
        Ok(figure)
    }

    /// One polygon for each triangle, [whole](Periodic::triangle), with the numbers of its points in `sites`.
    ///
    /// In the formats of meshes, the copies of points follow the points themselves, and `site` tells what each is
    /// a copy of. `.panework` gets the closed map, with the `offset` of each half-edge that has one.
    pub fn of_periodic(mesh: &'a Periodic, sites: &'a Layer) -> Self {
        let closed = Closed::new(mesh.map(), mesh.input_vertices(), sites);
        let heights = sites.heights().filter(|it| it.len() >= closed.inputs.len());
        let heights = heights.filter(|heights| !heights.iter().any(|height| height.is_nan()));
        let this = closed.clone();
        let feature = move |number: usize| {
            let window = WindowId::from_raw(number as u32);
            let (triangle, corners) =
                (mesh.triangle(window).filter(is_drawable)?, this.corners(window)?);
            let mut feature = Feature::new(vec![Polygon::new(triangle.into(), Vec::new())]);
            if let Some(heights) = heights {
                feature.geometry.heights = corners.iter().map(|&index| heights[index]).collect();
            }
            Some(with_sites(feature, Some(corners)))
        };
        let features = Features {
            columns: columns([("sites", Kind::Json)]),
            ..in_ranges(mesh.map().window_bound(), move |all| all.filter_map(feature.clone()))
        };
        let places = || mesh.input_vertices().iter().flat_map(|&vertex| mesh.point(vertex));
        let corners = mesh.map().windows().filter_map(|window| mesh.triangle(window)).flatten();
        let page =
            move || Page::new(Bounds::around(corners.chain(places())), mesh.triangle_count());
        let mut figure = closed.figure(Self::new(features, places().map(Shape::point), page));
        let triangles = mesh.map().windows().filter_map(|window| mesh.triangle(window));
        let left_out = triangles.filter(|corners| !is_drawable(corners)).count();
        if left_out > 0 {
            figure.notes.push(format!(
                "{left_out} of the triangles are too thin to draw, and {ONLY_IN_MESHES}"
            ));
        }

        let this = closed.clone();
        figure.map = Some(Box::new(move || {
            let mut file = this.map_file(|vertex| {
                let place = mesh.point(vertex).unwrap_or_default();
                [place.x, place.y, heights.map_or(0.0, |heights| heights[this.indexes[vertex]])]
            })?;
            for h in mesh.map().edges().flat_map(|h| h.sides()) {
                let offset = mesh.offset(h.id()).map_err(FormatError::new)?;
                if offset != [0, 0] {
                    file.set_attribute(h.id(), "offset", Value::Json(&json!(offset).to_string()))?;
                }
            }
            Ok(file)
        }));
        figure.outline = Some(Box::new(move || {
            let heights = heights.unwrap_or_default().to_vec();
            let mut unrolled =
                Indexed { points: places().collect(), heights, ..Indexed::default() };
            let copies = unroll(mesh, &closed, &mut unrolled);
            closed.outline(unrolled, &copies)
        }));
        figure
    }
}

/// Adds the triangles to a mesh that has the points, with a vertex for each copy that they need. Returns
/// the point of each of those.
fn unroll(torus: &Periodic, closed: &Closed<'_>, mesh: &mut Indexed) -> Vec<usize> {
    let (mut numbers, mut copies) = (HashMap::new(), Vec::new());
    for window in torus.map().windows() {
        let Some((places, mut corners)) = torus.triangle(window).zip(closed.corners(window)) else {
            continue;
        };
        for (corner, place) in corners.iter_mut().zip(places) {
            let original = *corner;
            if place != mesh.points[original] {
                *corner = *numbers.entry((original, key(place))).or_insert_with(|| {
                    copies.push(original);
                    mesh.points.push(place);
                    mesh.points.len() - 1
                });
            }
        }
        mesh.triangles.push(corners);
    }
    copies
}
