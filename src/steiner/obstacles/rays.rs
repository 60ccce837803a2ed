//! Level and upright rays, and how far they get. All coordinates here are ranks.

use std::collections::BTreeSet;

/// A stretch of one line along some axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Track {
    /// Its coordinate on the other axis.
    pub level: u32,
    pub from: u32,
    pub to: u32,
}

/// The two rays that leave a point along one axis.
#[derive(Clone, Copy, Debug)]
pub struct Rays {
    pub origin: u32,
    pub track: Track,
}

/// How many blocks cover each gap between two ranks, as a segment tree.
struct Cover {
    counts: Vec<i32>,
    /// Whether any gap of a node is covered.
    is_touched: Vec<bool>,
    size: u32,
}

impl Cover {
    fn new(gaps: u32) -> Self {
        let size = gaps.next_power_of_two();
        Self {
            counts: vec![0; 2 * size as usize],
            is_touched: vec![false; 2 * size as usize],
            size,
        }
    }

    fn add(&mut self, node: usize, [start, end]: [u32; 2], gaps: [u32; 2], change: i32) {
        if gaps[1] <= start || end <= gaps[0] {
            return;
        }
        if gaps[0] <= start && end <= gaps[1] {
            self.counts[node] += change;
        } else {
            self.add(2 * node, [start, start.midpoint(end)], gaps, change);
            self.add(2 * node + 1, [start.midpoint(end), end], gaps, change);
        }
        let below = end - start > 1 && (self.is_touched[2 * node] || self.is_touched[2 * node + 1]);
        self.is_touched[node] = self.counts[node] > 0 || below;
    }

    /// The first rank at which a covered one of some gaps begins; or going `back`, the last at which one ends.
    fn first(
        &self,
        node: usize,
        [start, end]: [u32; 2],
        gaps: [u32; 2],
        back: bool,
    ) -> Option<u32> {
        if !self.is_touched[node] || gaps[1].min(end) <= gaps[0].max(start) {
            return None;
        }
        if self.counts[node] > 0 {
            return Some(if back { end.min(gaps[1]) } else { start.max(gaps[0]) });
        }
        let mut halves =
            [(2 * node, [start, start.midpoint(end)]), (2 * node + 1, [start.midpoint(end), end])];
        if back {
            halves.reverse();
        }
        halves.into_iter().find_map(|(half, range)| self.first(half, range, gaps, back))
    }
}

/// What a sweep across an axis meets at one level, in the order in which it must be seen to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Leaving,
    Shot,
    Coming,
}

/// The events of some things that reach from one level to another, and of some rays, each with its number.
fn events(reaches: impl Iterator<Item = [u32; 2]>, rays: &[Rays]) -> Vec<(u32, Event, usize)> {
    let mut events =
        Vec::from_iter(rays.iter().enumerate().map(|(i, it)| (it.track.level, Event::Shot, i)));
    for (i, [low, high]) in reaches.enumerate() {
        events.extend([(low, Event::Coming, i), (high, Event::Leaving, i)]);
    }
    events.sort_unstable();
    events
}

/// Ends the rays along `axis` where they would enter a block. There are `count` ranks on it.
pub fn stop_at_blocks(rays: &mut [Rays], blocks: &[[[u32; 2]; 2]], axis: usize, count: u32) {
    let mut cover = Cover::new(count);
    let all = [0, cover.size];
    for (_, event, i) in events(blocks.iter().map(|block| block.map(|it| it[1 - axis])), rays) {
        if event == Event::Shot {
            let Rays { origin, track } = &mut rays[i];
            track.from = cover.first(1, all, [track.from, *origin], true).unwrap_or(track.from);
            track.to = cover.first(1, all, [*origin, track.to], false).unwrap_or(track.to);
        } else {
            cover.add(
                1,
                all,
                blocks[i].map(|it| it[axis]),
                if event == Event::Coming { 1 } else { -1 },
            );
        }
    }
}

/// Ends each ray where it has crossed `most` of the tracks `across` it. Returns whether any is shorter for that.
///
/// A track that only touches a ray does not count. So a ray along the side of an obstacle gets to its end.
pub fn stop_at_tracks(rays: &mut [Rays], across: &[Track], most: usize) -> bool {
    let (mut crossed, mut is_any_shorter) = (BTreeSet::new(), false);
    for (_, event, i) in events(across.iter().map(|it| [it.from, it.to]), rays) {
        match event {
            Event::Coming => _ = crossed.insert(across[i].level),
            Event::Leaving => _ = crossed.remove(&across[i].level),
            Event::Shot => {
                let Rays { origin, track } = &mut rays[i];
                let whole = *track;
                track.from =
                    *crossed.range(whole.from..*origin).nth_back(most - 1).unwrap_or(&whole.from);
                let ahead = crossed.range(*origin..=whole.to).filter(|&it| it != origin);
                track.to = ahead.copied().nth(most - 1).unwrap_or(whole.to);
                is_any_shorter |= *track != whole;
            }
        }
    }
    is_any_shorter
}

/// Sorts them, and makes one of those that touch.
pub fn merge(tracks: &mut Vec<Track>) {
    tracks.sort();
    tracks.dedup_by(|next, last| {
        let touches = next.level == last.level && next.from <= last.to;
        if touches {
            last.to = last.to.max(next.to);
        }
        touches
    });
}
