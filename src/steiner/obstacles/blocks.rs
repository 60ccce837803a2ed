//! A rectilinear polygon as open rectangles.
//!
//! A level wire can slip between two rectangles that stand on each other, so for those the polygon is cut by upright
//! lines only. For upright wires it is cut the other way.
//!
//! ```text
//!   ┌───┐            ┌───┐
//!   │   ├───┐        ├───┴───┐
//!   │   │   │        │       │
//!   └───┴───┘        └───────┘
//!   level wires      upright wires
//! ```

use std::collections::BTreeMap;

use crate::geometry::{Point, Polygon, ring};
use crate::steiner::net::Length;

/// The lower left and the upper right corner.
pub type Block = [Point; 2];

/// A rectangle that the sweep is in.
#[derive(Clone, Copy, Debug)]
struct Open {
    start: f64,
    top: f64,
}

/// A wire along `axis` enters the polygon exactly if it enters one of these.
pub fn of_polygon(polygon: &Polygon, axis: usize) -> Vec<Block> {
    let across = 1 - axis;
    let point = |along: f64, height: f64| {
        if axis == 0 { Point::new(along, height) } else { Point::new(height, along) }
    };
    let sides = polygon.rings().flat_map(ring::sides).filter(|(a, b)| a[across] != b[across]);
    let mut walls =
        Vec::from_iter(sides.map(|(a, b)| [a.inf(&b), a.sup(&b)].map(|end| end.map(|c| c + 0.0))));
    walls.sort_by(|a, b| a[0][axis].total_cmp(&b[0][axis]));

    let (mut open, mut blocks) = (BTreeMap::<Length, Open>::new(), Vec::new());
    for [low, high] in walls {
        // Past a wall, what was inside is outside and the reverse. So an end that comes twice is none.
        let (here, mut ends) = (low[axis], vec![low[across], high[across]]);
        while let Some((&bottom, &Open { start, top })) =
            open.range(..=Length(high[across])).next_back()
            && top >= low[across]
        {
            open.remove(&bottom);
            ends.extend([bottom.0, top]);
            if start < here {
                blocks.push([point(start, bottom.0), point(here, top)]);
            }
        }
        ends.sort_by(f64::total_cmp);
        let single = ends.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1);
        for pair in Vec::from_iter(single.map(|same| same[0])).chunks_exact(2) {
            open.insert(Length(pair[0]), Open { start: here, top: pair[1] });
        }
    }
    blocks
}
