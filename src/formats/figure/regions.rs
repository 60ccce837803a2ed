//! The figure of an overlay or a dissolve.

use std::iter;
use std::sync::Arc;

use super::join::{Join, distinct};
use super::results::in_ranges;
use super::surface::Added;
use super::{Figure, maps};
use crate::formats::error::FormatError;
use crate::layer::{Column, Feature, Features, Layer, Value};
use crate::overlay::Regions;

impl<'a> Figure<'a> {
    /// One feature for each region that was [combined](crate::overlay::Overlay::combine) from the shapes
    /// of two layers, with the attributes of both. A name that both have gets `_2` for the second. A
    /// layer without attributes gives the number of its feature, from 1, as `feature`.
    pub fn of_overlay(regions: &'a Regions<[Option<usize>; 2]>, layers: [&'a Layer; 2]) -> Self {
        let join = Join::side_by_side(layers.into_iter(), &[]);
        let columns = distinct(join.columns());
        let describe = move |feature: &mut Feature<'a>, pair: &[Option<usize>; 2]| {
            for (input, &shape) in pair.iter().enumerate() {
                join.fill(feature, input, shape);
            }
        };
        Self::of_regions(regions, columns, describe)
            .with_system(layers[0].system().or(layers[1].system()).cloned())
            .with_heights_of(layers, Added::AtCrossings)
    }

    /// One feature for each region that was [dissolved](crate::overlay::Overlay::dissolve) from the shapes
    /// of a layer by their [groups](Layer::shape_groups), with its values in the columns `by`.
    pub fn of_dissolved(
        regions: &'a Regions<usize>,
        layer: &'a Layer,
        by: &[&str],
    ) -> Result<Self, FormatError> {
        let numbers = layer.column_numbers(by)?;
        let columns = numbers.iter().map(|&number| layer.records.column(number).clone()).collect();
        let describe = move |feature: &mut Feature<'a>, &shape: &usize| {
            for &number in &numbers {
                let value = layer.records.value(layer.shape_owner(shape), number);
                feature.given.push((
                    layer.records.column(number).name().into(),
                    value.unwrap_or(Value::NULL),
                ));
            }
        };
        Ok(Self::of_regions(regions, columns, describe)
            .with_system(layer.system().cloned())
            .with_heights_of([layer], Added::AtCrossings))
    }

    pub(super) fn of_regions<K: Sync>(
        regions: &'a Regions<K>,
        columns: Vec<Column>,
        describe: impl Fn(&mut Feature<'a>, &K) + Send + Sync + 'a,
    ) -> Self {
        let plane = regions.subdivision();
        let feature = Arc::new(move |mut feature: Feature<'a>, key: &K| {
            describe(&mut feature, key);
            feature
        });
        let map = {
            let feature = feature.clone();
            move || {
                let windows = regions
                    .iter()
                    .flat_map(|it| it.windows().iter().map(move |&window| (window, it)));
                maps::of_windows(
                    plane,
                    windows.map(|(window, it)| (window, feature(Feature::default(), it.key()))),
                )
            }
        };
        let batch = move |places: std::ops::Range<usize>| {
            let feature = feature.clone();
            let regions = places.filter_map(|place| regions.get(place));
            regions
                .map(move |region| feature(Feature::new(region.polygons().to_vec()), region.key()))
        };
        let features = Features { columns, ..in_ranges(regions.iter().len(), batch) };
        Self::of_plane(plane, features, iter::empty(), map)
    }
}
