//! Keeping the chains of thin cells from crossing.
//!
//! A cell may be centimetres wide and reach round the Earth, while its borders are let stray by 100 m. But a
//! convex cell meets each meridian once, so it has a northern border and a southern one. Wherever a corner of one,
//! or the site, is on the wrong side of the other, that gets a true point at the same longitude:
//!
//! ```text
//!         ●                     ●━━━━●━━━━●
//!   ●━━━━╱━╲━━━━●      ⟶            ╱●╲
//!       ╱   ╲                      ╱   ╲
//! ```
//!
//! No new longitudes come of it, so it ends.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::arcs;
use super::atlas::Stretch;
use crate::geometry::sphere::Direction;
use crate::geometry::{Point, orientation};

type Stretches = SmallVec<[u32; 6]>;

/// A point that a stretch needs.
#[derive(Clone, Copy, Debug)]
struct Demand {
    stretch: u32,
    longitude: f64,
}

/// The longitudes between which a cell is yet to be looked at. A new point is often demanded again by the
/// next cell, and so on through thousands, so each step must be short.
#[derive(Clone, Copy, Debug)]
struct Suspect {
    cell: usize,
    span: [f64; 2],
}

/// `eyes` has a point in each convex cell. `normal` gives that of an arc.
pub fn uncross(stretches: &mut [Stretch], eyes: &[Point], normal: impl Fn(u32) -> Direction) {
    // For each cell, its southern border and its northern one.
    let mut cells = vec![[Stretches::new(), Stretches::new()]; eyes.len()];
    for (number, stretch) in (0..).zip(&*stretches) {
        for (side, name) in stretch.names.into_iter().enumerate() {
            if let Some(cell) = cells.get_mut(name as usize) {
                cell[side].push(number);
            }
        }
    }
    let span = |number: u32| {
        let chain = &stretches[number as usize].chain;
        [chain[0].x, chain[chain.len() - 1].x]
    };
    cells.par_iter_mut().flatten().for_each(|border| {
        border.sort_by(|&a, &b| span(a).partial_cmp(&span(b)).unwrap_or(std::cmp::Ordering::Equal));
    });

    let everywhere = [f64::MIN, f64::MAX];
    let mut suspects =
        Vec::from_iter((0..eyes.len()).map(|cell| Suspect { cell, span: everywhere }));
    while !suspects.is_empty() {
        let of_cell =
            |&Suspect { cell, span }: &Suspect| demands(stretches, &cells[cell], eyes[cell], span);
        let demands: Vec<Demand> = suspects.par_iter().flat_map_iter(of_cell).collect();
        suspects.clear();
        for Demand { stretch, longitude } in demands {
            let Stretch { arc, chain, names, .. } = &mut stretches[stretch as usize];
            if let Err(place) = chain.binary_search_by(|point| point.x.total_cmp(&longitude)) {
                let span = [chain[place - 1].x, chain[place].x];
                chain.insert(place, arcs::at_longitude(normal(*arc), longitude));
                suspects.extend(names.map(|name| Suspect { cell: name as usize, span }));
            }
        }
        suspects.retain(|suspect| suspect.cell < eyes.len());
    }
}

/// The corners of a border between two longitudes, or at them.
fn corners_within(
    stretches: &[Stretch],
    border: &Stretches,
    [west, east]: [f64; 2],
) -> impl Iterator<Item = Point> {
    let chain = |number: u32| &stretches[number as usize].chain;
    let first = border.partition_point(|&it| chain(it)[chain(it).len() - 1].x < west);
    let from_west =
        move |&it: &u32| &chain(it)[chain(it).partition_point(|point| point.x < west)..];
    border[first..].iter().flat_map(from_west).copied().take_while(move |point| point.x <= east)
}

fn demands(
    stretches: &[Stretch],
    borders: &[Stretches; 2],
    eye: Point,
    span: [f64; 2],
) -> Vec<Demand> {
    let chain = |number: u32| &stretches[number as usize].chain;
    let mut demands = Vec::new();
    for (side, border) in borders.iter().enumerate() {
        for corner in corners_within(stretches, &borders[1 - side], span).chain([eye]) {
            let place = border.partition_point(|&it| chain(it)[chain(it).len() - 1].x <= corner.x);
            let Some(&stretch) = border.get(place) else { continue };
            let points = chain(stretch);
            let next = points.partition_point(|point| point.x <= corner.x);
            if next == 0 || points[next - 1].x == corner.x {
                continue;
            }
            let (west, east) = (points[next - 1], points[next]);
            let turn = orientation(west, east, corner);
            let is_inside = if side == 0 { turn.is_gt() } else { turn.is_lt() };
            let is_along_pole = west.y.abs() == 90.0 && east.y == west.y;
            if !is_inside && !is_along_pole {
                demands.push(Demand { stretch, longitude: corner.x });
            }
        }
    }
    demands
}
