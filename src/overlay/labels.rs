//! Which regions each window of an arrangement belongs to.

use std::ops::Range;

use super::overlaps::Overlaps;
use crate::geometry::Shape;
use crate::subdivision::{Arrangement, Passage, Tourist};
use crate::topology::{Attribute, WindowId};

/// Numbers that name regions, in ascending order for each window. The unbounded one has none.
#[derive(Debug, Default)]
pub struct Labels {
    all: Vec<u64>,
    spans: Attribute<WindowId, Range<usize>>,
}

/// The shapes of an arrangement, in groups that each count as one.
#[derive(Debug)]
pub struct Grouping<'a> {
    pub shapes: Vec<&'a Shape>,
    /// By shape. There are no more groups than shapes.
    pub groups: Vec<u32>,
    /// The groups from this one on are of the second layer.
    pub split: u32,
}

impl Labels {
    /// For each window, `label` is given the groups of each layer that cover it, in ascending order,
    /// and adds its labels to a list.
    pub fn new(
        arrangement: &Arrangement,
        grouping: &Grouping<'_>,
        label: impl Fn([&[u32]; 2], &mut Vec<u64>),
    ) -> Self {
        let (mut labels, mut overlaps) = (Self::default(), Overlaps::default());
        grouping.tour(arrangement, &mut |window, layers| {
            labels.add(window, |all| label(layers, all));
            for groups in layers {
                overlaps.add(arrangement.unrounded(), window, groups);
            }
        });
        let Some(slight) = overlaps.slight(|| grouping.areas()) else { return labels };

        let (mut labels, mut keepers) = (Self::default(), Vec::new());
        grouping.tour(arrangement, &mut |window, layers| {
            keepers.clear();
            for groups in layers {
                slight.keepers(groups, &mut keepers);
            }
            labels.add(window, |all| label(grouping.by_layer(&keepers), all));
        });
        labels
    }

    pub fn add(&mut self, window: WindowId, add: impl FnOnce(&mut Vec<u64>)) {
        let start = self.all.len();
        add(&mut self.all);
        self.spans[window] = start..self.all.len();
    }

    pub fn of(&self, window: WindowId) -> &[u64] {
        &self.all[self.spans[window].clone()]
    }
}

impl Grouping<'_> {
    fn by_layer<'g>(&self, groups: &'g [u32]) -> [&'g [u32]; 2] {
        groups.split_at(groups.partition_point(|&group| group < self.split)).into()
    }

    /// By group, with what its polygons overlap counted for each.
    fn areas(&self) -> Vec<f64> {
        let mut areas = vec![0.0; self.groups.len()];
        for (shape, &group) in self.shapes.iter().zip(&self.groups) {
            areas[group as usize] += shape.polygons().iter().map(|it| it.area().abs()).sum::<f64>();
        }
        areas
    }

    /// Visits each bounded window, with the groups of each layer that cover it.
    fn tour(&self, arrangement: &Arrangement, visit: &mut dyn FnMut(WindowId, [&[u32]; 2])) {
        let (mut first_polygons, mut count) = (Vec::new(), 0);
        for shape in &self.shapes {
            first_polygons.push(count);
            count += shape.polygons().len();
        }
        arrangement.tour(&mut Census {
            grouping: self,
            first_polygons,
            is_inside: vec![false; count],
            depths: vec![0; self.groups.len()],
            covering: Vec::new(),
            visit,
        });
    }
}

/// What lies round the present window of a tour.
struct Census<'a> {
    grouping: &'a Grouping<'a>,
    /// For each shape, where its polygons start among all.
    first_polygons: Vec<usize>,
    /// By polygon.
    is_inside: Vec<bool>,
    /// For each group, how many of its polygons.
    depths: Vec<u32>,
    /// The groups with any, in order.
    covering: Vec<u32>,
    visit: &'a mut dyn FnMut(WindowId, [&[u32]; 2]),
}

impl Tourist for Census<'_> {
    fn cross(&mut self, Passage { polygon, .. }: Passage) {
        let shape = polygon.shape.index();
        let is_inside = &mut self.is_inside[self.first_polygons[shape] + polygon.number as usize];
        *is_inside = !*is_inside;

        let group = self.grouping.groups[shape];
        let depth = &mut self.depths[group as usize];
        *depth = if *is_inside { *depth + 1 } else { *depth - 1 };
        match self.covering.binary_search(&group) {
            Ok(place) if *depth == 0 => _ = self.covering.remove(place),
            Ok(_) => {}
            Err(place) => self.covering.insert(place, group),
        }
    }

    fn arrive(&mut self, window: WindowId) {
        (self.visit)(window, self.grouping.by_layer(&self.covering));
    }
}
