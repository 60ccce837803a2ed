//! The vertices that stay, and the one that each other vertex moves to.

use std::cmp::Ordering;

use crate::geometry::number::{Number, Pair, staged};
use crate::geometry::{Band, Point, PointTree, ring};
use crate::subdivision::Subdivision;
use crate::topology::{Attribute, Variant, VertexId};

/// A vertex that stays.
pub type Site = Point;

#[derive(Debug)]
pub struct Sites {
    pub distance: f64,
    pub tree: PointTree<()>,
    nearest: Attribute<VertexId, Option<Site>>,
}

/// The order of two sites by their distances from `point`. A tie goes to the one further left, and not
/// to the one that was chosen first: a second snapping would choose in another order, and must agree.
pub fn by_distance(point: Point, a: Site, b: Site) -> Ordering {
    fn formula<N: Number>(point: Point, a: Point, b: Point) -> Option<Ordering> {
        let [a, b] = [a, b].map(|end| Pair::<N>::between(point, end));
        (a.dot(&a) - b.dot(&b)).sign()
    }
    staged!(formula(point, a, b)).then_with(|| ring::compare(a, b))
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
            let site = points[vertex];
            sites.push((site, ()));
            all.search(&Band::new([site; 2], distance), |point, other| {
                let is_nearest = match nearest[other] {
                    Some(rival) => by_distance(point, site, rival).is_lt(),
                    None => other == vertex || is_within(point, site, distance),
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
