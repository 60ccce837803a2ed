//! The figure of an arrangement.

use std::collections::HashMap;
use std::iter;
use std::sync::Arc;

use serde_json::json;

use super::join::{Join, distinct};
use super::results::{columns, in_turn};
use super::surface::Added;
use super::{Figure, maps};
use crate::geometry::{Shape, key};
use crate::layer::{Feature, Features, Kind, Layer};
use crate::subdivision::{Arrangement, Nesting, ShapeId};
use crate::topology::{Attribute, Variant, WindowId};

const FACE_COLUMNS: [(&str, Kind); 4] = [
    ("face", Kind::Integer),
    ("parent", Kind::Integer),
    ("area", Kind::Real),
    ("covered_by", Kind::Json),
];

/// For lines and points.
const DRAWN_BY: &str = "drawn_by";

/// What the [figure of an arrangement](Figure::of_arrangement_with) has on request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extras {
    attributes: bool,
    lines: bool,
}

impl Extras {
    /// None of them.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether each face has the attributes of the first feature of each layer that covers it. A name
    /// that an earlier layer has gets the layer's number: `name_2`.
    #[must_use]
    pub fn with_attributes(self, attributes: bool) -> Self {
        Self { attributes, ..self }
    }

    /// Whether every edge of the input's lines is written as a line, even if it bounds a face.
    #[must_use]
    pub fn with_lines(self, lines: bool) -> Self {
        Self { lines, ..self }
    }
}

/// Where a shape of the arrangement came from, counted from 0.
#[derive(Clone, Copy)]
struct Origin {
    input: usize,
    shape: usize,
}

struct Faces<'a, I: Variant> {
    arrangement: &'a Arrangement<I>,
    origins: Vec<Origin>,
    numbers: Attribute<WindowId, Option<usize>>,
    nesting: Nesting,
    writes_all_lines: bool,
    /// With the inputs that each has the layers of.
    for_faces: Option<(Join<'a>, Vec<usize>)>,
    for_others: Option<(Join<'a>, Vec<usize>)>,
}

impl<'a> Figure<'a> {
    /// A polygon for each bounded window, a line for each edge that bounds none, and a point for
    /// each isolated vertex. The arrangement is of the shapes of `layers`, one after another; without
    /// any, its shapes count as the features of one input. It has their heights, if all have some.
    pub fn of_arrangement<I: Variant>(arrangement: &'a Arrangement<I>, layers: &[Layer]) -> Self {
        Faces::new(arrangement, layers).into_figure().with_heights_of(layers, Added::AtCrossings)
    }

    /// As [`Figure::of_arrangement`], but each line and point names the features that it comes from in
    /// `drawn_by`, and has the attributes of the first.
    pub fn of_arrangement_with<I: Variant>(
        arrangement: &'a Arrangement<I>,
        layers: &'a [Layer],
        extras: Extras,
    ) -> Self {
        let reserved: Vec<&str> = FACE_COLUMNS.iter().map(|it| it.0).chain([DRAWN_BY]).collect();
        let having = |is_wanted: fn(&Shape) -> bool| {
            let inputs = (0..layers.len()).filter(|&i| layers[i].shapes().iter().any(is_wanted));
            Some(inputs.collect::<Vec<usize>>()).filter(|inputs| !inputs.is_empty())
        };
        let mut faces = Faces::new(arrangement, layers);
        faces.writes_all_lines = extras.lines;
        if let Some(inputs) =
            having(|shape| !shape.polygons().is_empty()).filter(|_| extras.attributes)
        {
            let join = Join::side_by_side(inputs.iter().map(|&input| &layers[input]), &reserved);
            faces.for_faces = Some((join, inputs));
        }
        if let Some(inputs) = having(|shape| shape.points().len() + shape.lines().len() > 0) {
            let join = Join::stacked(inputs.iter().map(|&input| &layers[input]), &reserved);
            faces.for_others = Some((join, inputs));
        }
        faces.into_figure().with_heights_of(layers, Added::AtCrossings)
    }
}

impl<'a, I: Variant> Faces<'a, I> {
    fn new(arrangement: &'a Arrangement<I>, layers: &[Layer]) -> Self {
        let (plane, mut numbers, mut origins) =
            (arrangement.subdivision(), Attribute::default(), Vec::new());
        for (number, window) in (1..).zip(plane.bounded_windows()) {
            numbers[window] = Some(number);
        }
        for (input, layer) in layers.iter().enumerate() {
            origins.extend((0..layer.shape_count()).map(|shape| Origin { input, shape }));
        }
        Self {
            arrangement,
            origins,
            numbers,
            nesting: plane.nesting(),
            writes_all_lines: false,
            for_faces: None,
            for_others: None,
        }
    }

    fn origins(&self, shapes: impl Iterator<Item = ShapeId>) -> Vec<Origin> {
        let origin = |shape| self.origins.get(shape).copied().unwrap_or(Origin { input: 0, shape });
        shapes.map(ShapeId::index).map(origin).collect()
    }

    fn face(&self, window: WindowId) -> Feature<'a> {
        let (plane, covering) =
            (self.arrangement.subdivision(), self.origins(self.arrangement.covering(window)));
        let mut feature = Feature::new(Vec::from_iter(plane.polygon(window))).with([
            ("face", json!(self.numbers[window])),
            ("parent", json!(self.nesting.parent(window).and_then(|parent| self.numbers[parent]))),
            ("area", json!(plane.area(window).ok())),
            ("covered_by", listed(&covering)),
        ]);
        if let Some((join, inputs)) = &self.for_faces {
            for (place, &input) in inputs.iter().enumerate() {
                let first = covering.iter().find(|origin| origin.input == input);
                join.fill(&mut feature, place, first.map(|origin| origin.shape));
            }
        }
        feature
    }

    /// A line or a point that these shapes have drawn.
    fn other(&self, shape: Shape, mut sources: Vec<ShapeId>) -> Feature<'a> {
        let mut feature = Feature::new(shape);
        let Some((join, inputs)) = &self.for_others else { return feature };
        sources.sort_unstable();
        sources.dedup();
        let origins = self.origins(sources.into_iter());
        if let Some(first) = origins.first()
            && let Ok(place) = inputs.binary_search(&first.input)
        {
            join.fill(&mut feature, place, Some(first.shape));
        }
        feature.with([(DRAWN_BY, listed(&origins))])
    }

    fn lines(self: Arc<Self>) -> impl Iterator<Item = Feature<'a>> {
        let plane = self.arrangement.subdivision();
        plane.map().edges().filter_map(move |h| {
            let is_loose = h.window() == h.mnext().window();
            if !is_loose && !self.writes_all_lines {
                return None;
            }
            let mut sources: Vec<ShapeId> = self.arrangement.lines_on(h.whole()).collect();
            if sources.is_empty() && is_loose {
                // It is a spike of a polygon.
                sources.extend(self.arrangement.shapes_on(h.whole()));
            }
            (!sources.is_empty()).then(|| self.other(Shape::line(plane.segment(h)), sources))
        })
    }

    fn points(self: Arc<Self>) -> impl Iterator<Item = Feature<'a>> {
        let (plane, mut sources) = (self.arrangement.subdivision(), HashMap::<_, Vec<_>>::new());
        for (point, shape) in self.arrangement.lone_points() {
            sources.entry(key(point)).or_default().push(shape);
        }
        let lone = plane.map().half_edges().filter(|h| h.is_isolated()).map(|h| plane.start(h));
        lone.map(move |point| {
            self.other(Shape::point(point), sources.remove(&key(point)).unwrap_or_default())
        })
    }

    fn into_figure(self) -> Figure<'a> {
        let plane = self.arrangement.subdivision();
        let drawn_by = self.for_others.as_ref().map(|_| (DRAWN_BY, Kind::Json));
        let own = columns(FACE_COLUMNS.into_iter().chain(drawn_by));
        let joins = [&self.for_faces, &self.for_others].into_iter().flatten();
        let columns = distinct(own.iter().chain(joins.flat_map(|(join, _)| join.columns())));

        let this = Arc::new(self);
        let faces =
            move |this: Arc<Self>| plane.bounded_windows().map(move |it| (it, this.face(it)));
        let map = {
            let this = this.clone();
            move || maps::of_windows(plane, faces(this))
        };
        let all = move || {
            let faces = faces(this.clone()).map(|(_, feature)| feature);
            faces.chain(this.clone().lines()).chain(this.clone().points())
        };
        Figure::of_plane(plane, Features { columns, ..in_turn(all) }, iter::empty(), map)
    }
}

fn listed(origins: &[Origin]) -> serde_json::Value {
    origins.iter().map(|it| json!({"input": it.input + 1, "feature": it.shape + 1})).collect()
}
