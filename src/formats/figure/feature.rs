//! One shape of a result, with its attributes.

use std::borrow::Cow;

use crate::formats::Value;
use crate::geometry::{Point, Polygon};

#[derive(Clone, Debug)]
pub enum Geometry {
    Point(Point),
    Line(Vec<Point>),
    Polygons(Vec<Polygon>),
}

#[derive(Clone, Debug)]
pub struct Feature<'a> {
    pub geometry: Geometry,
    /// As JSON.
    pub id: Option<&'a str>,
    /// What a picture writes at a point, and how it marks a line.
    pub label: Option<Cow<'a, str>>,
    pub is_stressed: bool,
    pub is_dashed: bool,
    /// From the input.
    pub given: Vec<(&'a str, Value<'a>)>,
    /// From the computation, as JSON. They replace given ones of the same name.
    pub found: Vec<(&'static str, String)>,
}

impl Feature<'_> {
    pub fn properties(&self) -> impl Iterator<Item = (&str, Value<'_>)> {
        let is_replaced = |name| self.found.iter().any(|found| found.0 == name);
        let given = self.given.iter().copied().filter(move |given| !is_replaced(given.0));
        given.chain(self.found.iter().map(|(name, json)| (*name, Value::Json(json))))
    }

    pub fn with<const N: usize>(self, found: [(&'static str, serde_json::Value); N]) -> Self {
        Self { found: found.map(|(name, value)| (name, value.to_string())).into(), ..self }
    }
}

impl From<Geometry> for Feature<'_> {
    fn from(geometry: Geometry) -> Self {
        Self {
            geometry,
            id: None,
            label: None,
            is_stressed: false,
            is_dashed: false,
            given: Vec::new(),
            found: Vec::new(),
        }
    }
}

/// Enough features to be worth a task, and few enough that what they are made from stays in the
/// cache.
pub const BATCH: usize = 256;

/// Features in a row. Where they are costly, they are made only as they are taken, so that several
/// threads can each make a batch.
pub type Batch<'a> = Box<dyn Iterator<Item = Feature<'a>> + Send + 'a>;

pub fn in_batches<'a>(
    mut features: impl Iterator<Item = Feature<'a>>,
) -> impl Iterator<Item = Batch<'a>> {
    std::iter::from_fn(move || {
        let batch: Vec<_> = features.by_ref().take(BATCH).collect();
        (!batch.is_empty()).then(|| Box::new(batch.into_iter()) as _)
    })
}
