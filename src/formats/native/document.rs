//! A document of the app as a file holds it: layers, each a map with features on its elements.

use serde::{Deserialize, Serialize};

use super::any_map::AnyMap;
use super::map_file::{CRS, MapFile};
use super::rotations::{self, Curve};
use crate::formats::builder::Builder;
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::json::Node;
use crate::formats::options::Options;
use crate::geometry::{Point, Polygon, Shape, check_point, ring};
use crate::layer::{Crs, Kind, Position, Value};
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, EdgeId, Element, Raw, VertexId, WindowId};

#[derive(Debug, Serialize, Deserialize)]
pub struct SavedDocument {
    /// From the bottom up.
    pub layers: Vec<SavedLayer>,
    /// Which view is shown, and how. Only the app reads it.
    pub outlook: serde_json::Value,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct SavedLayer {
    pub name: String,
    /// Whether it is hidden or locked, and its colours. Only the app reads it.
    pub look: serde_json::Value,
    #[serde(with = "super::sealed::body")]
    pub map: MapFile,
    /// `None` for a map that does not lie in the plane.
    pub features: Option<SavedFeatures>,
}

/// A JSON object of attributes, as text.
pub type SavedRecord = Option<String>;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct SavedFeatures {
    pub crs: Option<String>,
    /// Those of the points, of the lines and of the faces.
    pub columns: [Vec<(String, Kind)>; 3],
    /// Each with its vertex and its weight.
    pub points: Vec<(u32, f64, SavedRecord)>,
    /// Each with its edges.
    pub lines: Vec<(Vec<u32>, SavedRecord)>,
    /// Each with its windows.
    pub faces: Vec<(Vec<u32>, SavedRecord)>,
    /// In a graph, whose edges are not the map's: the two points of each, and its line.
    pub links: Option<Vec<([usize; 2], u32)>>,
    /// The lists that the map was made from, until it is edited.
    pub given: Option<SavedLists>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct SavedLists {
    /// The two points of each, and its line.
    pub segments: Vec<([usize; 2], u32)>,
    /// The rings of each, and its face.
    pub polygons: Vec<(Vec<Vec<[f64; 2]>>, u32)>,
}

pub fn polygon_of(rings: &[Vec<[f64; 2]>]) -> Polygon {
    let mut rings = rings.iter().map(|ring| ring.iter().map(|&p| p.into()).collect());
    Polygon::new(rings.next().unwrap_or_default(), rings.collect())
}

fn ids<K: Raw>(numbers: &[u32]) -> Vec<K> {
    let mut numbers = numbers.to_vec();
    numbers.sort_unstable();
    numbers.dedup();
    numbers.into_iter().map(K::from_raw).collect()
}

impl MapFile {
    /// The map as a subdivision, if its positions draw it.
    pub(crate) fn plane(&self) -> Result<Subdivision, FormatError> {
        let AnyMap::Oriented(map) = self.map() else {
            return Err(FormatError::new("the map does not lie in the plane"));
        };
        let point = |vertex| self.position(vertex).map_or(Point::new(f64::NAN, 0.0), |it| it.xy());
        Subdivision::from_map(map.clone(), point).map_err(FormatError::new)
    }
}

impl SavedDocument {
    /// The layer that the user has named, or else the top one.
    pub fn into_layer(
        mut self,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<SavedLayer, FormatError> {
        self.layers.reverse();
        let names: Vec<String> = self.layers.iter().map(|layer| layer.name.clone()).collect();
        Ok(self.layers.swap_remove(options.pick_layer(&names, notes)?))
    }

    /// Whether every number in it stands for something.
    pub fn check(&self) -> Result<(), FormatError> {
        for SavedLayer { name, map, features, .. } in &self.layers {
            if let Some(features) = features {
                let within =
                    |error: FormatError| error.within(format_args!("layer {}", quoted(name)));
                features.check(map).map_err(within)?;
            }
        }
        Ok(())
    }
}

impl SavedLayer {
    /// Its map, on whose elements are the attributes of their top features. That of a graph has its
    /// edges in the order in which they leave each point.
    pub fn into_map_file(self) -> Result<MapFile, FormatError> {
        let Self { mut map, features: Some(mut features), .. } = self else { return Ok(self.map) };
        if features.links.is_some() {
            map = features.take_rotation_system(&map)?;
        }
        let mut describe = |element: Element, record: &SavedRecord| -> Result<(), FormatError> {
            let Some(record) = record else { return Ok(()) };
            for (name, value) in Node::root(record)?.object()?.members {
                if map.attribute(element, &name).is_none() {
                    map.set_attribute(element, &name, Value::Json(value.json))?;
                }
            }
            Ok(())
        };
        for (vertex, _, record) in features.points.iter().rev() {
            describe(VertexId::from_raw(*vertex).into(), record)?;
        }
        for (edges, record) in features.lines.iter().rev() {
            for edge in ids::<EdgeId>(edges) {
                describe(edge.into(), record)?;
            }
        }
        for (windows, record) in features.faces.iter().rev() {
            for window in ids::<WindowId>(windows) {
                describe(window.into(), record)?;
            }
        }
        if let Some((outer, crs)) = map.outer_window().zip(features.crs) {
            map.set_attribute(outer, CRS, Value::Json(&crs))?;
        }
        Ok(map)
    }
}

impl SavedFeatures {
    fn check(&self, file: &MapFile) -> Result<(), FormatError> {
        let vertices = self.points.iter().map(|point| VertexId::from_raw(point.0).into());
        let edges =
            self.lines.iter().flat_map(|line| &line.0).map(|&it| EdgeId::from_raw(it).into());
        let windows = self.faces.iter().flat_map(|face| &face.0);
        let windows = windows.map(|&it| WindowId::from_raw(it).into());
        let is_misplaced = |&element: &Element| {
            !file.map().ids().contains(element) || Some(element) == file.outer_window()
        };
        if let Some(element) = vertices.chain(edges).chain(windows).find(is_misplaced) {
            return Err(FormatError::new(format!("no feature can be on {element}")));
        }
        let given = self.given.iter().flat_map(|given| &given.segments);
        for &(ends, line) in self.links.iter().flatten().chain(given) {
            if ends.iter().any(|&end| end >= self.points.len()) || line as usize >= self.lines.len()
            {
                return Err(FormatError::new("a segment lacks an end or its line"));
            }
        }
        for (rings, face) in self.given.iter().flat_map(|given| &given.polygons) {
            if *face as usize >= self.faces.len() {
                return Err(FormatError::new("a polygon lacks its face"));
            }
            for &corner in rings.iter().flatten() {
                check_point(corner.into()).map_err(FormatError::new)?;
            }
        }
        Ok(())
    }

    /// A map with a vertex for each point and an edge for each link. The features move onto it.
    fn take_rotation_system(&mut self, file: &MapFile) -> Result<MapFile, FormatError> {
        let place = |point: &(u32, _, _)| file.position(VertexId::from_raw(point.0));
        let places: Vec<_> = self.points.iter().map(|it| place(it).unwrap_or_default()).collect();
        let points: Vec<Point> = places.iter().map(|place| place.xy()).collect();
        let links = self.links.take().unwrap_or_default();
        let curves: Vec<_> = links.iter().map(|link| Curve::straight(link.0, &points)).collect();
        let map = rotations::of_drawing(&points, &curves)?.map;
        let vertices: Vec<VertexId> = map.vertices().collect();
        let mut graph = MapFile::new(map);
        for ((point, vertex), place) in self.points.iter_mut().zip(vertices).zip(places) {
            graph.set_position(vertex, place)?;
            point.0 = vertex.raw();
        }
        self.lines = Vec::new();
        self.faces = Vec::new();
        Ok(graph)
    }

    /// Adds the points, the lines and the faces, which lie on `plane`. Edges that belong to no feature
    /// become lines without attributes.
    pub fn read(&self, plane: &Subdivision, builder: &mut Builder<'_>) -> Result<(), FormatError> {
        let all = self.columns.iter().flatten();
        for (name, kind) in all.clone() {
            let namesakes = all.clone().filter(|column| column.0 == *name);
            if builder.layer.columns().all(|column| column.name() != name) {
                builder
                    .layer
                    .records
                    .declare(name, namesakes.fold(*kind, |all, it| all.joined(it.1)));
            }
        }
        if let Some(crs) = self.crs.as_deref().filter(|crs| Node::root(crs).is_ok()) {
            builder.state_system(Crs::of_stored(crs));
        }
        let mut add = |shape: Shape, record: &SavedRecord| {
            if shape.positions().next().is_none() {
                return Ok(());
            }
            builder.start_json_record(record.as_deref().map(Node::root).transpose()?, None)?;
            builder.list(shape.positions().map(Position::from))?;
            builder.add_listed_shape(shape.into(), "a feature")
        };
        let point = |place: usize| plane.points()[VertexId::from_raw(self.points[place].0)];
        let lines = |lines| Shape::of_parts(Vec::new(), lines, Vec::new());

        for (place, (_, _, record)) in self.points.iter().enumerate() {
            add(Shape::point(point(place)), record)?;
        }
        for &(ends, line) in self.links.iter().flatten() {
            add(Shape::line(ends.map(point)), &self.lines[line as usize].1)?;
        }
        for (edges, record) in &self.lines {
            add(lines(plane.chains_of(&ids(edges))), record)?;
        }
        for chain in plane.chains_of(&self.loose_edges(plane)) {
            add(Shape::line(chain), &None)?;
        }
        for (windows, record) in &self.faces {
            let mut polygons = plane.polygons_of(&ids(windows));
            polygons.sort_by(|a, b| ring::compare(a.outline()[0], b.outline()[0]));
            add(Shape::of_parts(Vec::new(), Vec::new(), polygons), record)?;
        }
        Ok(())
    }

    fn loose_edges(&self, plane: &Subdivision) -> Vec<EdgeId> {
        let mut is_line = Attribute::<EdgeId, bool>::default();
        for edge in self.lines.iter().flat_map(|line| ids::<EdgeId>(&line.0)) {
            is_line[edge] = true;
        }
        let mut faces = Attribute::<WindowId, Vec<usize>>::default();
        for (face, (windows, _)) in self.faces.iter().enumerate() {
            for window in ids::<WindowId>(windows) {
                faces[window].push(face);
            }
        }
        let inner = plane.map().edges().filter(|h| faces[h.window()] == faces[h.mnext().window()]);
        inner.map(|h| h.whole()).filter(|&edge| !is_line[edge]).collect()
    }
}
