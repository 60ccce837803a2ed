//! The lower convex hull of the lifted sites, grown one site at a time (Bowyer, 1981; Watson, 1981).
//!
//! A site removes every triangle whose centre it takes, and is joined to the rim of that cavity. Vertices within the cavity
//! are hidden from then on. Each edge of the hull has a *ghost* triangle outside it, whose third corner is at infinity, so
//! the rim is a cycle wherever the site lies.
//!
//! Most triangles are soon removed again, so they are plain records, and only the last become a map.

use std::cmp::Ordering;

use crate::geometry::power::{Site, power_test};
use crate::geometry::{orientation, turns_left};
use crate::memory::recycled;
use crate::topology::{Map, Variant, WindowId, close_gaps};

const INFINITY: u32 = u32::MAX;
const NONE: u32 = u32::MAX;

/// Four times a triangle, plus the corner that it starts at. It runs counter-clockwise, to the next corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Side(u32);

impl Side {
    fn of(triangle: u32, corner: usize) -> Self {
        Self(4 * triangle + corner as u32)
    }

    fn triangle(self) -> u32 {
        self.0 / 4
    }

    fn corner(self) -> usize {
        self.0 as usize % 4
    }

    fn next(self) -> Self {
        Self::of(self.triangle(), [1, 2, 0, 0][self.corner()])
    }

    fn prev(self) -> Self {
        Self::of(self.triangle(), [2, 0, 1, 0][self.corner()])
    }
}

#[derive(Clone, Copy, Debug)]
struct Triangle {
    corners: [u32; 3],
    /// For each side, the same edge in the triangle beyond.
    twins: [Side; 3],
    is_removed: bool,
}

/// An edge of the cavity, from `start` to `end` with the cavity on its left.
#[derive(Clone, Copy, Debug)]
struct Rim {
    start: u32,
    end: u32,
    outside: Side,
}

pub struct Hull<'a> {
    sites: &'a [Site],
    triangles: Vec<Triangle>,
    removed: Vec<u32>,
    rim: Vec<Rim>,
    /// For each vertex of the rim, the new triangle whose base starts there. The last entry is for infinity.
    fans: Vec<u32>,
    /// A triangle near the last site, and no ghost.
    near: u32,
}

impl<'a> Hull<'a> {
    /// Of three sites that run counter-clockwise. No two of all are at one point.
    pub fn new(sites: &'a [Site], corners: [u32; 3]) -> Self {
        // Triangle 1 + k is the ghost beyond side k.
        let ghost = |side: usize| 1 + side as u32 % 3;
        let mut triangles = Vec::with_capacity(2 * sites.len());
        let twins = [0, 1, 2].map(|side| Side::of(ghost(side), 0));
        triangles.push(Triangle { corners, twins, is_removed: false });
        for side in 0..3 {
            triangles.push(Triangle {
                corners: [corners[(side + 1) % 3], corners[side], INFINITY],
                twins: [
                    Side::of(0, side),
                    Side::of(ghost(side + 2), 2),
                    Side::of(ghost(side + 1), 1),
                ],
                is_removed: false,
            });
        }
        let fans = vec![0; sites.len() + 1];
        Self { sites, triangles, removed: Vec::new(), rim: Vec::new(), fans, near: 0 }
    }

    #[inline(always)]
    fn start(&self, side: Side) -> u32 {
        self.triangles[side.triangle() as usize].corners[side.corner()]
    }

    #[inline(always)]
    fn twin(&self, side: Side) -> Side {
        self.triangles[side.triangle() as usize].twins[side.corner()]
    }

    /// The edge of the hull, if it is a ghost.
    #[inline(always)]
    fn ghosts_base(&self, triangle: u32) -> Option<Side> {
        let corners = self.triangles[triangle as usize].corners;
        // No site's number has the highest bit, so one test passes all other triangles.
        if corners[0] | corners[1] | corners[2] != INFINITY {
            return None;
        }
        let corner = corners.iter().position(|&it| it == INFINITY)?;
        Some(Side::of(triangle, corner).next())
    }

    /// `Greater` if a site is nearer to the centre of a triangle than its corners are.
    #[inline(always)]
    fn claim(&self, mut triangle: u32, site: Site) -> Ordering {
        if let Some(base) = self.ghosts_base(triangle) {
            let [a, b] = [base, base.next()].map(|it| self.sites[self.start(it) as usize].point);
            match orientation(a, b, site.point) {
                // On the line of their common edge, a ghost and the triangle within agree.
                Ordering::Equal => triangle = self.twin(base).triangle(),
                side => return side,
            }
        }
        power_test(
            self.triangles[triangle as usize].corners.map(|it| self.sites[it as usize]),
            site,
        )
    }

    /// A triangle that holds the site, or a ghost whose edge it is beyond. In a regular triangulation, a walk across any
    /// side that has the site beyond it never comes back (Edelsbrunner, 1990).
    #[inline(always)]
    fn locate(&mut self, site: Site) -> u32 {
        let mut entry = None;
        loop {
            let Triangle { corners, twins, .. } = self.triangles[self.near as usize];
            let points = corners.map(|it| self.sites[it as usize].point);
            let is_exit = |&side: &usize| {
                Some(side) != entry && turns_left(points[(side + 1) % 3], points[side], site.point)
            };
            let Some(exit) = (0..3).find(is_exit) else { return self.near };
            if self.ghosts_base(twins[exit].triangle()).is_some() {
                return twins[exit].triangle();
            }
            self.near = twins[exit].triangle();
            entry = Some(twins[exit].corner());
        }
    }

    pub fn insert(&mut self, vertex: u32) {
        let site = self.sites[vertex as usize];
        let first = self.locate(site);
        if self.claim(first, site).is_gt() {
            self.dig(first, site);
            self.fill(vertex);
        }
    }

    /// A triangle that ties goes too. So a vertex whose cell is left with no area is hidden.
    fn dig(&mut self, first: u32, site: Site) {
        let mut next = self.removed.len();
        self.rim.clear();
        self.triangles[first as usize].is_removed = true;
        self.removed.push(first);
        while let Some(&triangle) = self.removed.get(next) {
            let Triangle { corners, twins, .. } = self.triangles[triangle as usize];
            for (side, outside) in twins.into_iter().enumerate() {
                let beyond = outside.triangle();
                if self.triangles[beyond as usize].is_removed {
                    continue;
                }
                if self.claim(beyond, site).is_ge() {
                    self.triangles[beyond as usize].is_removed = true;
                    self.removed.push(beyond);
                } else {
                    self.rim.push(Rim {
                        start: corners[side],
                        end: corners[(side + 1) % 3],
                        outside,
                    });
                }
            }
            next += 1;
        }
    }

    /// ```text
    ///          vertex
    ///       2 ╱  ▲ ╲ 2         Side 0 of each new triangle is on the rim. Its side 1 is the twin
    ///        ╱ 1 │  ╲          of side 2 of the one whose base starts where its own ends.
    ///       ●──0─▶●──0─▶●
    /// ```
    fn fill(&mut self, vertex: u32) {
        let at_infinity = self.sites.len();
        let fan = |corner: u32| at_infinity.min(corner as usize);
        for &Rim { start, end, outside } in &self.rim {
            let new =
                Triangle { corners: [start, end, vertex], twins: [outside; 3], is_removed: false };
            let triangle = self.removed.pop().unwrap_or(self.triangles.len() as u32);
            match self.triangles.get_mut(triangle as usize) {
                Some(old) => *old = new,
                None => self.triangles.push(new),
            }
            self.triangles[outside.triangle() as usize].twins[outside.corner()] =
                Side::of(triangle, 0);
            self.fans[fan(start)] = triangle;
            if start != INFINITY && end != INFINITY {
                self.near = triangle;
            }
        }
        for &Rim { start, end, .. } in &self.rim {
            let (own, next) = (self.fans[fan(start)], self.fans[fan(end)]);
            self.triangles[own as usize].twins[1] = Side::of(next, 2);
            self.triangles[next as usize].twins[2] = Side::of(own, 1);
        }
    }

    fn live(&self) -> impl Iterator<Item = (u32, &Triangle)> {
        (0..).zip(&self.triangles).filter(|(_, triangle)| !triangle.is_removed)
    }

    /// The map with its outer window, and for each site the number of its vertex, unless it is hidden.
    pub fn into_map<I: Variant>(self) -> (Map<I>, WindowId, Vec<Option<u32>>) {
        // A half-edge is a side turned round, so that its triangle is on its right. Its number is that of its
        // corner, shifted by an amount for each triangle. A ghost has one, for its base.
        let mut shifts = vec![0; self.triangles.len()];
        let mut count = 0u32;
        let mut spokes = vec![NONE; self.sites.len()];
        for (triangle, &Triangle { corners, .. }) in self.live() {
            if let Some(base) = self.ghosts_base(triangle) {
                shifts[triangle as usize] = count.wrapping_sub(base.corner() as u32);
                spokes[self.start(base.next()) as usize] = count;
                count += 1;
                continue;
            }
            shifts[triangle as usize] = count;
            for end in [corners[1], corners[2], corners[0]] {
                spokes[end as usize] = count;
                count += 1;
            }
        }
        let numbers = close_gaps(spokes.len(), None, |site| spokes[site as usize] != NONE);
        spokes.retain(|&spoke| spoke != NONE);

        let id = |side: Side| shifts[side.triangle() as usize].wrapping_add(side.corner() as u32);
        let mut links = vec![[0; 2]; count as usize];
        let mut vertices = vec![NONE; count as usize];
        // What follows a half-edge in its pane follows its mate in that one's origin.
        let mut link = |[pprev, h, pnext]: [u32; 3], mate: Side, site: u32| {
            links[id(mate) as usize][0] = pnext;
            links[h as usize][1] = pprev;
            vertices[h as usize] = numbers[site as usize].unwrap_or(NONE);
        };
        let mut outer = 0;
        for (triangle, &Triangle { corners, twins, .. }) in self.live() {
            if let Some(base) = self.ghosts_base(triangle) {
                // Its neighbours in its pane are the bases of the ghosts beside it.
                let run = [self.twin(base.next()).next(), base, self.twin(base.prev()).prev()];
                link(run.map(id), self.twin(base), self.start(base.next()));
                outer = id(base) as usize;
                continue;
            }
            let first = shifts[triangle as usize];
            link([first + 1, first, first + 2], twins[0], corners[1]);
            link([first + 2, first + 1, first], twins[1], corners[2]);
            link([first, first + 2, first + 1], twins[2], corners[0]);
        }
        let (map, _) =
            Map::<I>::from_links(links, vertices, Some(spokes), recycled(self.triangles));
        let outer = map.half_edge_at(outer).map(|h| map.at(h).window());
        (map, outer.expect("the hull has an edge"), numbers)
    }
}
