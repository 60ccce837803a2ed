//! The graph that wires may run on.
//!
//! Rays leave every pin and every corner of an obstacle in all four directions, until they meet an obstacle. Some shortest
//! tree runs along them (Ganley and Cohoon, 1994), but they may cross a quadratic number of times. So they can be
//! drawn one batch after another, each only until it has crossed a few earlier ones. The pins' come first, and are the
//! longest. Every face is still a rectangle, so all that could be reached still can.

use std::collections::BTreeMap;

use super::Obstacles;
use super::blocks::Block;
use super::rays::{self, Rays, Track};
use crate::geometry::Point;
use crate::steiner::budget::Watch;
use crate::steiner::net::distance;
use crate::steiner::rectangles::scramble;

pub const NOWHERE: u32 = u32::MAX;

/// The most in a whole graph. The trees that are grown in it take some hundred bytes for each.
const MOST_VERTICES: usize = 1 << 23;

/// How hard a tree is sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Fast,
    Usual,
    Exact,
}

impl Effort {
    /// How many tracks a ray may cross, if rays leave so many points. A large graph gets fewer, for
    /// half the time and a few tenths of a percent in length.
    fn crossings(self, origins: usize) -> usize {
        match self {
            Self::Fast => 4,
            Self::Usual => (200_000 / origins).saturating_sub(9).clamp(6, 24),
            Self::Exact => usize::MAX,
        }
    }
}

#[derive(Debug)]
pub struct Graph {
    pub points: Vec<Point>,
    /// To the east, north, west and south.
    neighbours: Vec<[u32; 4]>,
    /// The vertex of each pin.
    pub pins: Vec<u32>,
    /// Whether no ray was cut short.
    pub is_whole: bool,
}

/// The coordinates that occur on each axis, in order.
struct Ranks([Vec<f64>; 2]);

impl Ranks {
    fn new(points: impl Iterator<Item = Point> + Clone) -> Self {
        Self([0, 1].map(|k| {
            let mut values = Vec::from_iter(points.clone().map(|point| point[k] + 0.0));
            values.sort_unstable_by(f64::total_cmp);
            values.dedup();
            values
        }))
    }

    fn of(&self, point: Point) -> [u32; 2] {
        [0, 1].map(|k| self.0[k].partition_point(|&value| value < point[k]) as u32)
    }
}

/// The corners of the blocks for one axis that are those of the other's too, as the convex ones of polygons are.
fn corners(blocks: &[Vec<Block>; 2], ranks: &Ranks) -> Vec<[u32; 2]> {
    let [mut first, second] = blocks.each_ref().map(|list| {
        let of_block = |block: &Block| {
            let [min, max] = block.map(|corner| ranks.of(corner));
            [min, [min[0], max[1]], [max[0], min[1]], max]
        };
        let mut corners = Vec::from_iter(list.iter().flat_map(of_block));
        corners.sort_unstable();
        corners.dedup();
        corners
    });
    first.retain(|corner| second.binary_search(corner).is_ok());
    first
}

impl Graph {
    /// Within a box round the pins. `None` if it would be too large, or if the time for an exact search runs out.
    pub fn new(
        pins: &[Point],
        obstacles: &Obstacles,
        frame: Block,
        effort: Effort,
        watch: Watch<'_>,
    ) -> Option<Self> {
        let blocks = [0, 1].map(|axis| Vec::from_iter(obstacles.near(axis, frame).map(|it| it.0)));
        let ranks =
            Ranks::new(blocks.iter().flatten().flatten().chain(pins).chain(&frame).copied());
        let [min, max] = frame.map(|corner| ranks.of(corner));
        let pin_ranks = Vec::from_iter(pins.iter().map(|&pin| ranks.of(pin)));
        let mut origins = pin_ranks.clone();
        let is_within = |at: &[u32; 2]| (0..2).all(|k| min[k] <= at[k] && at[k] <= max[k]);
        origins.extend(corners(&blocks, &ranks).into_iter().filter(is_within));
        let (first, later) = origins.split_at_mut(pins.len());
        for part in [first, later] {
            part.sort_by_cached_key(|at| scramble(u64::from(at[0]) << 32 | u64::from(at[1])));
        }

        let mut rays = [0, 1].map(|axis| {
            let whole = |at: &[u32; 2]| Rays {
                origin: at[axis],
                track: Track { level: at[1 - axis], from: min[axis], to: max[axis] },
            };
            let mut rays = Vec::from_iter(origins.iter().map(whole));
            let blocks =
                Vec::from_iter(blocks[axis].iter().map(|block| block.map(|it| ranks.of(it))));
            rays::stop_at_blocks(&mut rays, &blocks, axis, ranks.0[axis].len() as u32);
            rays
        });
        let (mut tracks, mut is_whole, mut done) = ([Vec::new(), Vec::new()], true, 0);
        while done < origins.len() {
            // No batch has both pins and corners.
            let end = if done < pins.len() { pins.len() } else { origins.len() };
            let batch = done..end.min(done + done / 2 + 4);
            // Once the time is up, any graph will do.
            let crossings = if watch.is_up() { 1 } else { effort.crossings(origins.len()) };
            for axis in 0..2 {
                let batch = &mut rays[axis][batch.clone()];
                if crossings < tracks[1 - axis].len() {
                    is_whole &= !rays::stop_at_tracks(batch, &tracks[1 - axis], crossings);
                }
                tracks[axis].extend(batch.iter().map(|it| it.track).filter(|it| it.from < it.to));
                rays::merge(&mut tracks[axis]);
            }
            done = batch.end;
        }
        // The exact search comes after others, so there is a tree to fall back on.
        let must_give_up = |vertices: usize| match effort {
            Effort::Exact => vertices > MOST_VERTICES || watch.is_up(),
            _ => vertices > NOWHERE as usize,
        };
        Self::of_tracks(&tracks, &pin_ranks, &ranks, must_give_up)
            .map(|graph| Self { is_whole, ..graph })
    }

    /// With a vertex wherever two tracks meet, and at each pin. `pins` are in the order of x, then y.
    fn of_tracks(
        [level, upright]: &[Vec<Track>; 2],
        pins: &[[u32; 2]],
        ranks: &Ranks,
        must_give_up: impl Fn(usize) -> bool,
    ) -> Option<Self> {
        let mut this =
            Self { points: Vec::new(), neighbours: Vec::new(), pins: Vec::new(), is_whole: true };
        // A pin in a slit between two obstacles has a track along that only, and one that is walled in has none.
        let mut upright = upright.clone();
        upright.extend(pins.iter().map(|&[x, y]| Track { level: x, from: y, to: y }));
        rays::merge(&mut upright);
        let mut coming = level.clone();
        coming.sort_by_key(|track| std::cmp::Reverse(track.from));
        // For the level of each track that the sweep has reached: its end, and its last vertex.
        let (mut open, mut pins, mut stops) = (BTreeMap::new(), pins.iter().peekable(), Vec::new());
        for Track { level: x, from, to } in upright {
            while let Some(track) = coming.pop_if(|track| track.from <= x) {
                open.insert(track.level, (track.to, NOWHERE));
            }
            stops.clear();
            stops.extend(open.range(from..=to).map(|(&y, &(end, _))| (y, end >= x, false)));
            while let Some(&[_, y]) = pins.next_if(|pin| pin[0] == x && pin[1] <= to) {
                stops.push((y, true, true));
            }
            stops.sort();
            let mut below = NOWHERE;
            for same in stops.chunk_by(|a, b| a.0 == b.0) {
                let (y, is_live, is_pin) = same[same.len() - 1];
                if open.get(&y).is_some_and(|&(end, _)| end < x) {
                    open.remove(&y);
                }
                if !is_live {
                    continue;
                }
                let vertex = this.points.len() as u32;
                let left =
                    open.get_mut(&y).map_or(NOWHERE, |(_, last)| std::mem::replace(last, vertex));
                this.add_vertex(
                    Point::new(ranks.0[0][x as usize], ranks.0[1][y as usize]),
                    left,
                    below,
                );
                if is_pin {
                    this.pins.push(vertex);
                }
                below = vertex;
            }
            if must_give_up(this.points.len()) {
                return None;
            }
        }
        Some(this)
    }

    fn add_vertex(&mut self, point: Point, left: u32, below: u32) {
        for (way, earlier) in [left, below].into_iter().enumerate() {
            if earlier != NOWHERE {
                self.neighbours[earlier as usize][way] = self.points.len() as u32;
            }
        }
        self.points.push(point);
        self.neighbours.push([NOWHERE, NOWHERE, left, below]);
    }

    /// The neighbours of a vertex, each with the length of the edge to it.
    #[inline]
    pub fn around(&self, vertex: u32) -> impl Iterator<Item = (u32, f64)> {
        let (at, neighbours) = (self.points[vertex as usize], self.neighbours[vertex as usize]);
        let reached = neighbours.into_iter().filter(|&next| next != NOWHERE);
        reached.map(move |next| (next, distance(at, self.points[next as usize])))
    }
}
