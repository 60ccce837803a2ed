//! Cutting lines and rings into arcs that they share.
//!
//! A point is a junction if it ends a line, or if its two neighbours are not the same in every
//! path through it. Between junctions all paths run alike, so an arc is known by its first step.

use std::collections::HashMap;

use crate::geometry::{Point, key};
use crate::layer::{Class, Path};

/// What is known of the neighbours of a point.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Between {
    Unknown,
    Always([usize; 2]),
    Junction,
}

/// The first pass, which numbers the points and finds the junctions.
#[derive(Default)]
pub struct Paths {
    numbers: HashMap<[u64; 2], usize>,
    points: Vec<Point>,
    between: Vec<Between>,
    /// All paths by the numbers of their points, none twice in a row. A ring ends with its first.
    paths: Vec<Vec<usize>>,
}

impl Paths {
    pub fn add(&mut self, path: Path<'_>, class: Class) {
        let mut path: Vec<usize> =
            path.positions().map(|position| self.number(position.point)).collect();
        path.dedup();
        // An arc has two points at least.
        if let [only] = path[..] {
            path.push(only);
        }
        let last = path.len() - 1;
        if class == Class::Polygon {
            self.pass([path[last - 1], path[0], path[1]]);
        } else {
            self.between[path[0]] = Between::Junction;
            self.between[path[last]] = Between::Junction;
        }
        for &step in path.array_windows() {
            self.pass(step);
        }
        self.paths.push(path);
    }

    fn number(&mut self, point: Point) -> usize {
        let number = *self.numbers.entry(key(point)).or_insert(self.points.len());
        if number == self.points.len() {
            self.points.push(point);
            self.between.push(Between::Unknown);
        }
        number
    }

    /// The tip of a spike is a junction too.
    fn pass(&mut self, [before, here, after]: [usize; 3]) {
        let pair = Between::Always([before.min(after), before.max(after)]);
        let is_as_always = [Between::Unknown, pair].contains(&self.between[here]);
        self.between[here] = if is_as_always && before != after { pair } else { Between::Junction };
    }

    pub fn into_arcs(self) -> Arcs {
        let is_junction =
            self.between.into_iter().map(|between| between == Between::Junction).collect();
        Arcs {
            points: self.points,
            is_junction,
            paths: self.paths.into_iter(),
            numbers: HashMap::new(),
            list: Vec::new(),
        }
    }
}

/// The second pass, which takes the same paths in the same order.
pub struct Arcs {
    points: Vec<Point>,
    is_junction: Vec<bool>,
    paths: std::vec::IntoIter<Vec<usize>>,
    /// By first step, forwards and backwards.
    numbers: HashMap<[usize; 2], i64>,
    pub list: Vec<Vec<Point>>,
}

impl Arcs {
    /// The numbers of the arcs of the next path.
    pub fn cut_next(&mut self, class: Class) -> Vec<i64> {
        let Some(mut path) = self.paths.next() else { return Vec::new() };
        if class == Class::Polygon {
            // A ring starts at a junction. If it has none, its twin must start at the same place.
            path.pop();
            let junction = path.iter().position(|&point| self.is_junction[point]);
            let start = junction.or_else(|| (0..path.len()).min_by_key(|&place| path[place]));
            path.rotate_left(start.unwrap_or(0));
            path.push(path[0]);
        }
        let (mut numbers, mut start) = (Vec::new(), 0);
        for end in 1..path.len() {
            if end + 1 == path.len() || self.is_junction[path[end]] {
                numbers.push(self.number(&path[start..=end]));
                start = end;
            }
        }
        numbers
    }

    fn number(&mut self, arc: &[usize]) -> i64 {
        let first_step = [arc[0], arc[1]];
        if let Some(&number) = self.numbers.get(&first_step) {
            return number;
        }
        let number = self.list.len() as i64;
        self.numbers.insert([arc[arc.len() - 1], arc[arc.len() - 2]], !number);
        self.numbers.insert(first_step, number);
        self.list.push(arc.iter().map(|&point| self.points[point]).collect());
        number
    }
}
