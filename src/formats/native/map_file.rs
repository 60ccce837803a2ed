//! A map with what a file says about its elements.

use std::collections::BTreeMap;

use nalgebra::Point3;
use serde::{Deserialize, Serialize};

use crate::formats::error::FormatError;
use crate::formats::format::Format;
use crate::formats::graph::Network;
use crate::geometry::Point;
use crate::layer::{Crs, Value};
use crate::topology::{Element, HalfEdge, HalfEdgeId, Map, MapError, QuarterMap, Raw, Summary};

/// The attributes of the outer window of a map in the plane: `true`, and its coordinate system.
pub const UNBOUNDED: &str = "unbounded";
pub const CRS: &str = "crs";

/// A map of either kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnyMap {
    /// On half-edges.
    Oriented(Map),
    /// On quarter-edges.
    Quarter(QuarterMap),
}

impl AnyMap {
    /// The counts, pieces and surfaces.
    pub fn summary(&self) -> Summary {
        match self {
            Self::Oriented(map) => map.summary(),
            Self::Quarter(map) => map.summary(),
        }
    }

    /// The map whose ids name the elements.
    pub(crate) fn ids(&self) -> &Map {
        match self {
            Self::Oriented(map) => map,
            Self::Quarter(map) => map.cover(),
        }
    }
}

impl From<Map> for AnyMap {
    fn from(map: Map) -> Self {
        Self::Oriented(map)
    }
}

impl From<QuarterMap> for AnyMap {
    fn from(map: QuarterMap) -> Self {
        Self::Quarter(map)
    }
}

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

/// A map with positions and named attributes on any of its elements: all that a `.panework` file
/// holds. A map of another index variant comes and goes by [`Map::to_map`].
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
    pub(super) positions: BTreeMap<Element, Point3<f64>>,
    pub(super) attributes: BTreeMap<String, BTreeMap<Element, OwnedValue>>,
}

impl MapFile {
    /// Every format that some map fits.
    pub const FORMATS: &[Format] =
        &[Format::Panework, Format::Cycles, Format::Obj, Format::GraphMl, Format::Dot];

    /// A map with no positions or attributes yet.
    pub fn new(map: impl Into<AnyMap>) -> Self {
        Self {
            map: map.into(),
            document: None,
            notes: Vec::new(),
            positions: BTreeMap::new(),
            attributes: BTreeMap::new(),
        }
    }

    /// The map.
    pub fn map(&self) -> &AnyMap {
        &self.map
    }

    /// What was guessed in reading the file, for the user to be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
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

    /// The map, if it is on half-edges and each edge has two sides.
    pub(crate) fn graph(&self) -> Option<&Map> {
        let is_sound =
            |h: HalfEdge<'_>| h.is_isolated() || (h.mnext() != h && h.mnext().mnext() == h);
        match self.map() {
            AnyMap::Oriented(map) => map.half_edges().all(is_sound).then_some(map),
            AnyMap::Quarter(_) => None,
        }
    }

    /// The element that is marked as the outer window, if the map is one in the plane.
    pub(crate) fn outer_window(&self) -> Option<Element> {
        let mut marked = self.attributes.get(UNBOUNDED)?.iter();
        let is_outer = |element: &Element, value: &OwnedValue| {
            matches!(element, Element::Window(_)) && value.as_value() == Value::Json("true")
        };
        marked.find(|(element, value)| is_outer(element, value)).map(|(&element, _)| element)
    }

    /// With points if all vertices are at height 0, or if the map is one in the plane with heights.
    pub(crate) fn network(&self) -> Option<Network> {
        let map = self.graph()?;
        let mut network = Network::of_map(map, |_| true);
        let positions: Option<Vec<_>> =
            map.vertices().map(|vertex| self.position(vertex)).collect();
        let positions = positions.unwrap_or_default();
        let is_flat = positions.iter().all(|position| position.z == 0.0);
        if is_flat || self.outer_window().is_some() {
            network.points = positions.iter().map(|p| Point::new(p.x, p.y)).collect();
            network.heights = positions.iter().map(|p| p.z).filter(|_| !is_flat).collect();
        }
        Some(network)
    }

    /// Whether all that it says of its elements is on vertices, edges and windows, and only vertices are placed.
    #[cfg(feature = "gui")]
    pub(crate) fn fits_a_layer(&self) -> bool {
        let mut described = self.attributes.values().flat_map(BTreeMap::keys);
        self.positions.keys().all(|element| matches!(element, Element::Vertex(_)))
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
        file.positions.retain(|&element, _| file.map.ids().contains(element));
        for values in file.attributes.values_mut() {
            values.retain(|&element, _| file.map.ids().contains(element));
        }
        file.attributes.retain(|_, values| !values.is_empty());
        file
    }

    /// The dual map. What was on a vertex is on its window, and the other way round.
    #[must_use]
    pub fn dual(&self) -> Self {
        let moved = |element: &Element| match (*element, &self.map) {
            (Element::Vertex(v), _) => Element::Window(Raw::from_raw(v.raw())),
            (Element::Window(w), _) => Element::Vertex(Raw::from_raw(w.raw())),
            (Element::HalfEdge(q), AnyMap::Quarter(map)) => {
                HalfEdgeId::from_raw(map.dual().upright(q.raw())).into()
            }
            (other, _) => other,
        };
        let values = |values: &BTreeMap<_, OwnedValue>| {
            values.iter().map(|(k, v)| (moved(k), v.clone())).collect()
        };
        Self {
            map: match &self.map {
                AnyMap::Oriented(map) => AnyMap::Oriented(map.dual().to_map()),
                AnyMap::Quarter(map) => AnyMap::Quarter(map.dual().to_map()),
            },
            document: self.document.clone(),
            notes: Vec::new(),
            positions: self.positions.iter().map(|(element, p)| (moved(element), *p)).collect(),
            attributes: self
                .attributes
                .iter()
                .map(|(name, all)| (name.clone(), values(all)))
                .collect(),
        }
    }
}
