//! A mesh of triangles as its files have it: in numbered lists.

use std::collections::HashSet;

use crate::geometry::Point;

/// An edge on the boundary or on a constraint.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub ends: [usize; 2],
    pub marker: i32,
}

/// Vertices are numbered from 0.
#[derive(Clone, Debug, Default)]
pub struct Indexed {
    pub points: Vec<Point>,
    /// One for each point, or none at all.
    pub heights: Vec<f64>,
    /// Further numbers for each point, with their names.
    pub columns: Vec<(String, Vec<f64>)>,
    /// One for each point.
    pub markers: Vec<i32>,
    /// Whether the input has any. Otherwise they only tell the boundary.
    pub are_markers_given: bool,
    /// Counter-clockwise.
    pub triangles: Vec<[usize; 3]>,
    /// One for each triangle, or none at all.
    pub regions: Vec<f64>,
    /// For the regions that are features of the input, by their numbers. A name may be empty.
    pub region_names: Vec<(usize, String)>,
    pub segments: Vec<Segment>,
}

impl Indexed {
    pub fn position(&self, vertex: usize) -> [f64; 3] {
        let point = self.points[vertex];
        [point.x, point.y, self.heights.get(vertex).copied().unwrap_or(0.0)]
    }

    /// The regions as whole numbers that are not negative, if they all are.
    pub fn whole_regions(&self) -> Option<Vec<i32>> {
        let whole =
            |&region: &f64| Some(region as i32).filter(|&it| it >= 0 && f64::from(it) == region);
        self.regions.iter().map(whole).collect()
    }

    /// The columns under names that are one word each, in ASCII, and none of those that are `taken`.
    pub fn plain_columns(&self, taken: &[&str]) -> Vec<(String, &[f64])> {
        let mut taken: HashSet<String> = taken.iter().map(|&name| name.into()).collect();
        let mut columns = Vec::new();
        for (name, values) in &self.columns {
            let mut word = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            while word.is_empty() || !taken.insert(word.clone()) {
                word.push('_');
            }
            columns.push((word, &values[..]));
        }
        columns
    }

    /// Without the vertices that are in no triangle, which would leave a solver's matrix singular.
    pub fn without_unused(mut self) -> Self {
        let mut is_used = vec![false; self.points.len()];
        for &corner in self.triangles.as_flattened() {
            is_used[corner] = true;
        }
        let used: Vec<usize> = (0..is_used.len()).filter(|&vertex| is_used[vertex]).collect();
        let mut numbers = vec![0; is_used.len()];
        for (new, &old) in used.iter().enumerate() {
            numbers[old] = new;
        }
        let ends = self.segments.iter_mut().flat_map(|segment| &mut segment.ends);
        for vertex in self.triangles.as_flattened_mut().iter_mut().chain(ends) {
            *vertex = numbers[*vertex];
        }
        fn pick<T: Copy>(values: &mut Vec<T>, places: &[usize]) {
            *values = places.iter().filter_map(|&place| values.get(place).copied()).collect();
        }
        pick(&mut self.points, &used);
        pick(&mut self.heights, &used);
        pick(&mut self.markers, &used);
        for (_, values) in &mut self.columns {
            pick(values, &used);
        }
        self
    }
}
