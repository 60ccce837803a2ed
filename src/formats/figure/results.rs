//! The figure of each kind of result.

use std::iter;

use serde_json::json;

use super::{Figure, Sort, maps};
use crate::delaunay::Rectilinear;
use crate::formats::error::FormatError;
use crate::formats::graph::Network;
use crate::formats::native::MapFile;
use crate::formats::picture::{Page, Styling};
use crate::geometry::{Bounds, Shape};
use crate::layer::{BATCH, Batch, Column, Feature, Features, Kind, Layer, in_batches};
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, HalfEdge, Variant};

pub fn columns<'n>(described: impl IntoIterator<Item = (&'n str, Kind)>) -> Vec<Column> {
    described.into_iter().map(|(name, kind)| Column::new(name, kind)).collect()
}

/// Features that are made one after another.
pub fn in_turn<'a, F: Iterator<Item = Feature<'a>> + Send + 'a>(
    make: impl Fn() -> F + Send + 'a,
) -> Features<'a> {
    Features::new(move || in_batches(make()))
}

/// The features from 0 to `count`, of which any range can be made by itself.
pub fn in_ranges<'a, F: Iterator<Item = Feature<'a>> + Send + 'a>(
    count: usize,
    make: impl Fn(std::ops::Range<usize>) -> F + Clone + Send + 'a,
) -> Features<'a> {
    // Put off until the batch is taken, which is on the thread whose cache it should fill.
    let batch = move |first: usize| {
        Box::new(iter::once(first..count.min(first + BATCH)).flat_map(make.clone())) as Batch<'a>
    };
    Features::new(move || Box::new((0..count).step_by(BATCH).map(batch.clone())))
}

/// A feature with the id and the attributes of a record.
pub fn of_record(layer: &Layer, record: usize) -> Feature<'_> {
    Feature {
        id: layer.id(record),
        given: layer.records.get(record).map(|(name, value)| (name.into(), value)).collect(),
        ..Feature::default()
    }
}

impl<'a> Figure<'a> {
    pub(super) fn new(
        features: Features<'a>,
        guides: impl Iterator<Item = Shape> + Send + 'a,
        page: impl FnOnce() -> Page + Send + 'a,
    ) -> Self {
        Self {
            features,
            guides: Box::new(guides.map(Feature::new)),
            page: Box::new(page),
            styling: Styling::new(),
            usual_colours: None,
            outline: None,
            grid: None,
            networks: None,
            map: None,
            sort: Sort::Other,
            input: None,
            surface: None,
            notes: Vec::new(),
        }
    }

    pub(super) fn of_plane<I: Variant>(
        plane: &'a Subdivision<I>,
        features: Features<'a>,
        guides: impl Iterator<Item = Shape> + Send + 'a,
        map: impl FnOnce() -> Result<MapFile, FormatError> + Send + 'a,
    ) -> Self {
        let page = || Page::new(Bounds::around(plane.vertex_points()), plane.map().window_count());
        Self {
            networks: Some(Box::new(|| vec![Network::of_plane(plane, |_| true)])),
            map: Some(Box::new(map)),
            ..Self::new(features, guides, page)
        }
    }

    /// The shapes of a layer as they are, with their heights and attributes, for another format.
    /// Outlines are turned to run counter-clockwise.
    pub fn of_layer(layer: &'a Layer) -> Self {
        let feature = move |shape: usize| {
            let feature = Feature {
                geometry: layer.geometry(shape).oriented(),
                ..of_record(layer, layer.shape_owner(shape))
            };
            // What holds the number of a deleted or skipped row has nothing at all.
            (!feature.geometry.is_empty() || !feature.given.is_empty() || feature.id.is_some())
                .then_some(feature)
        };
        let features = Features {
            columns: layer.columns().cloned().collect(),
            id_kind: layer.id_kind(),
            crs: layer.system().cloned(),
            ..in_ranges(layer.shape_count(), move |shapes| shapes.filter_map(feature))
        };
        let page =
            || Page::new(Bounds::around(layer.points().iter().copied()), layer.shape_count());
        let mut figure = Self::new(features, iter::empty(), page);
        if layer.shape_heights.iter().flatten().any(|height| height.is_nan()) {
            figure.notes.push(
                "shapes of which only some positions have a height are written without heights"
                    .into(),
            );
        }
        figure
    }

    /// A line between any two sites whose cells touch, with the numbers of its points in `sites`, from 1.
    pub fn of_rectilinear(graph: &'a Rectilinear, sites: &'a Layer) -> Self {
        let plane = graph.subdivision();
        let mut numbers = Attribute::new(None);
        for (number, &vertex) in (1usize..).zip(graph.input_vertices()) {
            numbers[vertex].get_or_insert(number);
        }
        let line = move |h: HalfEdge<'_>| {
            let ends = [h, h.mnext()].map(|end| numbers[end.vertex()]);
            Feature::new(Shape::line(plane.segment(h))).with([("sites", json!(ends))])
        };
        let features = Features {
            columns: columns([("sites", Kind::Json)]),
            ..in_turn(move || plane.map().edges().map(line.clone()))
        };
        let dots = plane.vertex_points().map(Shape::point);
        Self::of_plane(plane, features, dots, || maps::of_plane(plane)).with_input(sites)
    }
}
