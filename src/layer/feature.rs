//! A layer as a stream, so that a result is written without ever being held whole.

use std::borrow::Cow;

use super::crs::Crs;
use super::geometry::Geometry;
use super::records::Column;
use super::value::{Kind, Value};

/// One shape with its attributes.
#[derive(Clone, Debug, Default)]
pub struct Feature<'a> {
    pub geometry: Geometry,
    /// As JSON.
    pub id: Option<&'a str>,
    /// What a picture writes at a point, and how it marks a line.
    pub label: Option<Cow<'a, str>>,
    pub is_stressed: bool,
    pub is_dashed: bool,
    /// Whether it is of a dual that lies over the other features.
    pub is_dual: bool,
    /// From the input.
    pub given: Vec<(Cow<'a, str>, Value<'a>)>,
    /// From the computation, as JSON. They replace given ones of the same name.
    pub found: Vec<(Cow<'a, str>, String)>,
}

impl Feature<'_> {
    pub fn new(geometry: impl Into<Geometry>) -> Self {
        Self { geometry: geometry.into(), ..Self::default() }
    }

    pub fn properties(&self) -> impl Iterator<Item = (&str, Value<'_>)> {
        let is_replaced = |name| self.found.iter().any(|found| found.0 == name);
        let given = self.given.iter().map(|(name, value)| (name.as_ref(), *value));
        let found = self.found.iter().map(|(name, json)| (name.as_ref(), Value::Json(json)));
        given.filter(move |given| !is_replaced(given.0)).chain(found)
    }

    pub fn with<const N: usize>(mut self, found: [(&'static str, serde_json::Value); N]) -> Self {
        self.found.extend(found.map(|(name, value)| (name.into(), value.to_string())));
        self
    }
}

pub type Stream<'a, T> = Box<dyn Iterator<Item = T> + Send + 'a>;

/// Enough features to be worth a task, and few enough that what they are made from stays in the
/// cache.
pub const BATCH: usize = 256;

/// Features in a row. Where they are costly, they are made only as they are taken, so that several
/// threads can each make a batch.
pub type Batch<'a> = Stream<'a, Feature<'a>>;

pub fn in_batches<'a>(
    mut features: impl Iterator<Item = Feature<'a>> + Send + 'a,
) -> Stream<'a, Batch<'a>> {
    Box::new(std::iter::from_fn(move || {
        let batch: Vec<_> = features.by_ref().take(BATCH).collect();
        (!batch.is_empty()).then(|| Box::new(batch.into_iter()) as _)
    }))
}

/// Features that can be gone through any number of times: a format whose header sums them up takes
/// two passes.
pub struct Features<'a> {
    /// Every property that a feature may have.
    pub columns: Vec<Column>,
    /// The type of the ids, if any feature has one.
    pub id_kind: Option<Kind>,
    pub crs: Option<Crs>,
    pub batches: Box<dyn Fn() -> Stream<'a, Batch<'a>> + Send + 'a>,
}

impl<'a> Features<'a> {
    pub fn new(batches: impl Fn() -> Stream<'a, Batch<'a>> + Send + 'a) -> Self {
        Self { columns: Vec::new(), id_kind: None, crs: None, batches: Box::new(batches) }
    }

    pub fn iter(&self) -> impl Iterator<Item = Feature<'a>> + use<'a> {
        (self.batches)().flatten()
    }
}
