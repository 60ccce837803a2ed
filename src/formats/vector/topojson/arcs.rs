//! Cutting lines and rings into arcs that they share.
//!
//! A point is a junction if it ends a line, or if its two neighbours are not the same in every
//! path through it. Between junctions all paths run alike, so an arc is known by its first step.

use std::collections::HashMap;

use crate::geometry::{Point, key};
use crate::layer::{Class, Path};

type Key = [u64; 2];

/// The points of a path, none twice in a row. A ring ends with its first.
fn steps(path: Path<'_>) -> Vec<Point> {
    let mut points: Vec<_> = path.positions().map(|position| position.point).collect();
    points.dedup();
    // An arc has two points at least.
    if let [only] = points[..] {
        points.push(only);
    }
    points
}

#[derive(Default)]
pub struct Arcs {
    /// The two neighbours of each point, or `None` for a junction.
    neighbours: HashMap<Key, Option<[Key; 2]>>,
    /// By first step, forwards and backwards.
    numbers: HashMap<[Key; 2], i64>,
    pub list: Vec<Vec<Point>>,
}

impl Arcs {
    /// The first pass, for every path.
    pub fn find_junctions(&mut self, path: Path<'_>, class: Class) {
        let mut keys: Vec<Key> = steps(path).into_iter().map(key).collect();
        if class == Class::Polygon {
            keys.push(keys[1]);
        } else {
            self.neighbours.insert(keys[0], None);
            self.neighbours.insert(keys[keys.len() - 1], None);
        }
        for &[before, here, after] in keys.array_windows() {
            // The tip of a spike is a junction too.
            let pair = (before != after).then_some([before.min(after), before.max(after)]);
            let known = self.neighbours.entry(here).or_insert(pair);
            if *known != pair {
                *known = None;
            }
        }
    }

    /// The second pass: the numbers of a path's arcs.
    pub fn cut(&mut self, path: Path<'_>, class: Class) -> Vec<i64> {
        let mut points = steps(path);
        if class == Class::Polygon {
            // A ring starts at a junction. If it has none, its twin must start at the same place.
            points.pop();
            let junction = points.iter().position(|&point| self.is_junction(point));
            let least = || (0..points.len()).min_by_key(|&place| key(points[place]));
            let start = junction.or_else(least).unwrap_or(0);
            points.rotate_left(start);
            points.push(points[0]);
        }
        let (mut numbers, mut start) = (Vec::new(), 0);
        for end in 1..points.len() {
            if end + 1 == points.len() || self.is_junction(points[end]) {
                numbers.push(self.number(&points[start..=end]));
                start = end;
            }
        }
        numbers
    }

    fn is_junction(&self, point: Point) -> bool {
        self.neighbours.get(&key(point)).is_none_or(Option::is_none)
    }

    fn number(&mut self, arc: &[Point]) -> i64 {
        let first_step = [arc[0], arc[1]].map(key);
        if let Some(&number) = self.numbers.get(&first_step) {
            return number;
        }
        let number = self.list.len() as i64;
        self.numbers.insert([arc[arc.len() - 1], arc[arc.len() - 2]].map(key), !number);
        self.numbers.insert(first_step, number);
        self.list.push(arc.to_vec());
        number
    }
}
