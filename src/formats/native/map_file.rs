//! A map with what a file says about its elements.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use nalgebra::{Point3, Vector3};
use serde::{Deserialize, Serialize};

use super::any_map::AnyMap;
use crate::formats::error::FormatError;
use crate::formats::format::Format;
use crate::formats::graph::Network;
use crate::geometry::Point;
use crate::layer::{Crs, Value};
use crate::topology::{Attribute, Element, HalfEdgeId, MapError, Raw, VertexId, WindowId};

/// The attributes of the outer window of a map in the plane: `true`, and its coordinate system.
pub const UNBOUNDED: &str = "unbounded";
pub const CRS: &str = "crs";

/// The attribute that holds the name of a half-edge or of a vertex.
pub const NAME: &str = "name";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub(super) enum OwnedValue {
    Text(String),
    Json { json: String },
}

impl OwnedValue {
    pub fn as_value(&self) -> Value<'_> {
        match self {
            Self::Text(text) => Value::Text(text),
            Self::Json { json } => Value::Json(json),
        }
    }
}

/// A map with its boundary, and with positions and named attributes on any of its elements: all
/// that a `.panework` file holds. A map of another index variant comes and goes by
/// [`Map::to_map`](crate::topology::Map::to_map).
///
/// ```no_run
/// use panework::formats::{MapFile, Source, Value};
/// use panework::topology::Map;
///
/// let torus: Map = Map::from_edmonds(["abab".chars()])?;
/// let vertex = torus.vertices().next().unwrap();
/// let mut file = MapFile::new(torus);
/// file.set_attribute(vertex, "label", Value::Text("hub"))?;
/// file.save("torus.panework")?;
/// assert_eq!(Source::open("torus.panework")?.map_file()?, file);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MapFile {
    map: AnyMap,
    /// The rest of the app's document, as JSON. It is carried along unread.
    pub(crate) document: Option<String>,
    pub(crate) notes: Vec<String>,
    /// Windows and vertices, each by its first sheet.
    pub(super) boundary: BTreeSet<Element>,
    pub(super) positions: BTreeMap<Element, Point3<f64>>,
    pub(super) attributes: BTreeMap<String, BTreeMap<Element, OwnedValue>>,
}

impl MapFile {
    /// Every format that some map fits.
    pub const FORMATS: &[Format] = &[
        Format::Panework,
        Format::Cycles,
        Format::Obj,
        Format::GraphMl,
        Format::Dot,
        Format::Off,
        Format::Schema,
        Format::Reflections,
    ];

    /// A map with no positions or attributes yet.
    pub fn new(map: impl Into<AnyMap>) -> Self {
        Self {
            map: map.into(),
            document: None,
            notes: Vec::new(),
            boundary: BTreeSet::new(),
            positions: BTreeMap::new(),
            attributes: BTreeMap::new(),
        }
    }

    /// The map.
    pub fn map(&self) -> &AnyMap {
        &self.map
    }

    /// What was guessed or changed in reading or making it, for the user to be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether a window or a vertex is no part of the surface.
    ///
    /// A map is always closed, so each boundary loop of a mesh is filled by a window that is marked
    /// thus. In the dual that window is a marked vertex: a *puncture*. The sphere round a vertex
    /// that no face uses is marked too.
    pub fn is_boundary(&self, element: impl Into<Element>) -> bool {
        self.boundary.contains(&self.first_sheet(element.into()))
    }

    /// Takes a live window or vertex out of the surface, or puts it back.
    pub fn set_boundary(
        &mut self,
        element: impl Into<Element>,
        is_boundary: bool,
    ) -> Result<(), FormatError> {
        let element = self.first_sheet(self.live(element.into())?);
        if !matches!(element, Element::Vertex(_) | Element::Window(_)) {
            return Err(
                FormatError::new("only a window or a vertex can be boundary").within(element)
            );
        }
        if is_boundary {
            self.boundary.insert(element);
        } else {
            self.boundary.remove(&element);
        }
        Ok(())
    }

    pub(crate) fn has_boundary(&self) -> bool {
        !self.boundary.is_empty()
    }

    /// Marks all windows but the first `faces`, as after a gluing.
    pub(crate) fn set_boundary_after(&mut self, faces: usize) {
        self.boundary.extend(self.map.windows().skip(faces).map(Element::Window));
    }

    pub(crate) fn boundary_windows(&self) -> impl Iterator<Item = WindowId> {
        self.boundary.iter().filter_map(|&element| match element {
            Element::Window(window) => Some(window),
            _ => None,
        })
    }

    pub(crate) fn punctures(&self) -> impl Iterator<Item = VertexId> {
        self.boundary.iter().filter_map(|&element| match element {
            Element::Vertex(vertex) => Some(vertex),
            _ => None,
        })
    }

    /// Whether it is boundary, or the outside of a map in the plane: anything that has no shape.
    pub(crate) fn is_outside(&self, element: impl Into<Element>) -> bool {
        let element = self.first_sheet(element.into());
        self.is_boundary(element) || self.attribute(element, UNBOUNDED) == Some(Value::Json("true"))
    }

    fn first_sheet(&self, element: Element) -> Element {
        match element {
            Element::Vertex(vertex) => self.map.first_sheet(vertex).into(),
            Element::Window(window) => self.map.first_sheet(window).into(),
            other => other,
        }
    }

    /// Where an element is, if the file says.
    pub fn position(&self, element: impl Into<Element>) -> Option<Point3<f64>> {
        self.positions.get(&element.into()).copied()
    }

    /// Places a live element at a finite position. For a map in the plane, z is its height, or 0.
    pub fn set_position(
        &mut self,
        element: impl Into<Element>,
        position: impl Into<Point3<f64>>,
    ) -> Result<(), FormatError> {
        let (element, position) = (self.live(element.into())?, position.into());
        if !position.iter().all(|c| c.is_finite()) {
            return Err(FormatError::new("the position is not finite").within(element));
        }
        self.positions.insert(element, position);
        Ok(())
    }

    /// `None` unless there are elements, and all are placed.
    pub(crate) fn mean_position(
        &self,
        elements: impl Iterator<Item = Element>,
    ) -> Option<Point3<f64>> {
        let positions: Vec<_> = elements.map(|it| self.position(it)).collect::<Option<_>>()?;
        // Dividing first keeps the sum finite.
        let shares = positions.iter().map(|position| position.coords / positions.len() as f64);
        (!positions.is_empty()).then(|| shares.sum::<Vector3<f64>>().into())
    }

    /// The names of all attributes, in alphabetical order.
    pub fn attribute_names(&self) -> impl Iterator<Item = &str> {
        self.attributes.keys().map(String::as_str)
    }

    /// The attribute `name` of an element, if it has one.
    pub fn attribute(&self, element: impl Into<Element>, name: &str) -> Option<Value<'_>> {
        self.attributes.get(name)?.get(&element.into()).map(OwnedValue::as_value)
    }

    /// Sets an attribute of a live element. JSON must be well formed.
    pub fn set_attribute(
        &mut self,
        element: impl Into<Element>,
        name: &str,
        value: Value<'_>,
    ) -> Result<(), FormatError> {
        let element = self.live(element.into())?;
        let value = match value {
            Value::Text(text) => OwnedValue::Text(text.into()),
            Value::Json(json) => {
                serde_json::from_str::<serde::de::IgnoredAny>(json)
                    .map_err(|e| FormatError::new(e).within(element))?;
                OwnedValue::Json { json: json.into() }
            }
        };
        self.attributes.entry(name.into()).or_default().insert(element, value);
        Ok(())
    }

    /// The element that is marked as the outer window, if the map is one in the plane.
    pub(crate) fn outer_window(&self) -> Option<Element> {
        let mut marked = self.attributes.get(UNBOUNDED)?.iter();
        let is_outer = |element: &Element, value: &OwnedValue| {
            matches!(element, Element::Window(_)) && value.as_value() == Value::Json("true")
        };
        marked.find(|(element, value)| is_outer(element, value)).map(|(&element, _)| element)
    }

    /// The names of the vertices in order, if it is the map of a graph: they all have different ones,
    /// and nothing is placed.
    pub(crate) fn vertex_names(&self) -> Option<Vec<String>> {
        let name = |vertex| Some(self.attribute(vertex, NAME)?.text().into_owned());
        let names: Vec<String> = self.map.vertices().map(name).collect::<Option<_>>()?;
        let are_distinct = names.iter().collect::<HashSet<_>>().len() == names.len();
        (are_distinct && self.positions.is_empty()).then_some(names)
    }

    /// With points if all vertices are at height 0, or if the map is one in the plane with heights.
    pub(crate) fn network(&self) -> Result<Network, FormatError> {
        let map = &self.map;
        map.require_graph()?;
        let mut numbers = Attribute::new(0);
        for (number, vertex) in map.vertices().enumerate() {
            numbers[vertex] = number;
        }
        let mut network = Network {
            vertex_count: map.vertices().count(),
            names: self.vertex_names().unwrap_or_default(),
            edges: map.edges().map(|h| map.ends(h).map(|end| numbers[end])).collect(),
            ..Network::default()
        };
        let positions: Option<Vec<_>> =
            map.vertices().map(|vertex| self.position(vertex)).collect();
        let positions = positions.unwrap_or_default();
        let is_flat = positions.iter().all(|position| position.z == 0.0);
        if is_flat || self.outer_window().is_some() {
            network.points = positions.iter().map(|p| Point::new(p.x, p.y)).collect();
            network.heights =
                if is_flat { Vec::new() } else { positions.iter().map(|p| p.z).collect() };
        }
        Ok(network)
    }

    /// Whether all that it says of its elements is on vertices, edges and windows, and only vertices are placed.
    #[cfg(feature = "gui")]
    pub(crate) fn fits_a_layer(&self) -> bool {
        let mut described = self.attributes.values().flat_map(BTreeMap::keys);
        !self.has_boundary()
            && self.positions.keys().all(|element| matches!(element, Element::Vertex(_)))
            && !described.any(|element| matches!(element, Element::HalfEdge(_)))
    }

    /// That of a map in the plane.
    pub(crate) fn system(&self) -> Option<Crs> {
        Some(Crs::of_stored(&self.attribute(self.outer_window()?, CRS)?.text()))
    }

    fn live(&self, element: Element) -> Result<Element, FormatError> {
        let is_live = self.map.ids().contains(element);
        is_live.then_some(element).ok_or_else(|| FormatError::new(MapError::Dead(element)))
    }

    /// The file with a changed map, and what it says of the elements that still live.
    #[must_use]
    pub fn with_map(&self, map: impl Into<AnyMap>) -> Self {
        let mut file = Self { map: map.into(), ..self.clone() };
        file.boundary.retain(|&element| file.map.ids().contains(element));
        file.positions.retain(|&element, _| file.map.ids().contains(element));
        for values in file.attributes.values_mut() {
            values.retain(|&element, _| file.map.ids().contains(element));
        }
        file.attributes.retain(|_, values| !values.is_empty());
        file
    }

    /// The dual map. What was on a vertex is on its window, and the other way round. So boundary
    /// windows become punctures, and the dual of the dual has its boundary again.
    #[must_use]
    pub fn dual(&self) -> Self {
        let map = match &self.map {
            AnyMap::Oriented(map) => AnyMap::Oriented(map.dual().to_map()),
            AnyMap::Quarter(map) => AnyMap::Quarter(map.dual().to_map()),
        };
        let mut dual = self.moved_to(map, |element| match (element, &self.map) {
            (Element::Vertex(v), _) => Element::Window(Raw::from_raw(v.raw())),
            (Element::Window(w), _) => Element::Vertex(Raw::from_raw(w.raw())),
            (Element::HalfEdge(q), AnyMap::Quarter(map)) => {
                HalfEdgeId::from_raw(map.dual().upright(q.raw())).into()
            }
            (other, _) => other,
        });
        dual.notes.clear();
        dual
    }

    /// The file with another map, in which each element is `moved`. Where two become one, what was
    /// said of the lesser counts.
    pub(super) fn moved_to(&self, map: AnyMap, moved: impl Fn(Element) -> Element) -> Self {
        let mut file = Self::new(map);
        file.document.clone_from(&self.document);
        file.notes.clone_from(&self.notes);
        file.boundary = self.boundary.iter().copied().map(&moved).collect();
        for (&element, &position) in &self.positions {
            file.positions.entry(moved(element)).or_insert(position);
        }
        for (name, values) in &self.attributes {
            let new_values = file.attributes.entry(name.clone()).or_default();
            for (&element, value) in values {
                new_values.entry(moved(element)).or_insert_with(|| value.clone());
            }
        }
        file
    }
}
