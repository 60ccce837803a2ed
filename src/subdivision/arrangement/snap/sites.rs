//! The vertices that stay, and the one that each other vertex moves to.

use std::cmp::Ordering;

use crate::geometry::number::{Number, Pair, staged};
use crate::geometry::{Band, Point, PointTree};
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, Variant, VertexId};

/// A vertex that stays. Of two that are equally near to a point, the one of lower rank has it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Site {
    pub point: Point,
    pub rank: u32,
}

#[derive(Debug)]
pub struct Sites {
    pub distance: f64,
    pub tree: PointTree<u32>,
    nearest: Attribute<VertexId, Option<Site>>,
}

/// The order of `a` and `b` by their distances from `point`.
pub fn by_distance(point: Point, a: Point, b: Point) -> Ordering {
    fn formula<N: Number>(point: Point, a: Point, b: Point) -> Option<Ordering> {
        let [a, b] = [a, b].map(|end| Pair::<N>::between(point, end));
        (a.dot(&a) - b.dot(&b)).sign()
    }
    staged!(formula(point, a, b))
}

fn is_within(a: Point, b: Point, distance: f64) -> bool {
    fn formula<N: Number>(a: Point, b: Point, distance: f64) -> Option<Ordering> {
        let way = Pair::<N>::between(a, b);
        (way.dot(&way) - N::new(distance) * N::new(distance)).sign()
    }
    staged!(formula(a, b, distance)).is_lt()
}

impl Sites {
    /// Takes all vertices in `order`. Each stays unless one that stays is nearer than `distance`.
    pub fn choose<I: Variant>(plane: &Subdivision<I>, order: &[VertexId], distance: f64) -> Self {
        let points = plane.points();
        let all = PointTree::new(order.iter().map(|&vertex| (points[vertex], vertex)).collect());
        let (mut nearest, mut sites) = (Attribute::new(None::<Site>), Vec::new());
        for &vertex in order {
            if nearest[vertex].is_some() {
                continue;
            }
            let site = Site { point: points[vertex], rank: sites.len() as u32 };
            sites.push((site.point, site.rank));
            all.search(&Band::new([site.point; 2], distance), |point, other| {
                let is_nearest = match nearest[other] {
                    Some(rival) => by_distance(point, site.point, rival.point).is_lt(),
                    None => other == vertex || is_within(point, site.point, distance),
                };
                if is_nearest {
                    nearest[other] = Some(site);
                }
            });
        }
        Self { distance, tree: PointTree::new(sites), nearest }
    }

    pub fn nearest(&self, vertex: VertexId) -> Site {
        self.nearest[vertex].expect("every vertex was taken")
    }
}
