//! The centre of mass of polygons.

use super::number::{Number, Pair, staged};
use super::{Point, Polygon, orientation, ring};

/// The centre of mass of polygons that do not overlap, with their outlines counter-clockwise and
/// their holes clockwise. It is correctly rounded, unless that alone takes it out of them.
pub fn centroid(polygons: &[Polygon]) -> Option<Point> {
    fn formula<N: Number>(polygons: &[Polygon], origin: Point) -> Option<Point> {
        let mut moment = Pair { x: N::new(0.0), y: N::new(0.0) };
        let mut mass = N::new(0.0);
        for (a, b) in sides(polygons) {
            let (u, v) = (Pair::<N>::between(origin, a), Pair::<N>::between(origin, b));
            let weight = u.cross(&v);
            moment.x = moment.x + (u.x + v.x) * weight.clone();
            moment.y = moment.y + (u.y + v.y) * weight.clone();
            mass = mass + weight;
        }
        if mass.sign()?.is_le() {
            Some(origin)
        } else {
            moment.offset_from(origin, mass * N::new(3.0))
        }
    }
    let origin = *polygons.first()?.outline().first()?;
    let centre = staged!(formula(polygons, origin));
    if holds(polygons, centre) {
        return Some(centre);
    }
    // If it is outside by no more than its rounding, the border passes among the numbers round it.
    let step = |p: Point, k: usize, way: usize| [p[k].next_down(), p[k], p[k].next_up()][way];
    let around = |i: usize| Point::new(step(centre, 0, i % 3), step(centre, 1, i / 3));
    let diagonals = [[around(0), around(8)], [around(2), around(6)]];
    let is_near = sides(polygons).any(|(a, b)| {
        diagonals.iter().any(|&line| ring::meet(ring::ordered([a, b]), ring::ordered(line)))
    });
    if !is_near {
        // The centre of a ring or a crescent is truly outside it.
        return Some(centre);
    }
    let corners = sides(polygons).map(|(corner, _)| corner);
    let inside = (0..9).map(around).filter(|&p| holds(polygons, p)).chain(corners);
    inside.min_by(|a, b| (a - centre).norm().total_cmp(&(b - centre).norm()))
}

fn sides(polygons: &[Polygon]) -> impl Iterator<Item = (Point, Point)> {
    polygons.iter().flat_map(Polygon::rings).flat_map(ring::sides)
}

/// Whether `p` is in the polygons or on their border, exactly.
fn holds(polygons: &[Polygon], p: Point) -> bool {
    let mut is_inside = false;
    for (a, b) in sides(polygons) {
        let [first, last] = ring::ordered([a, b]);
        if p == a {
            return true;
        }
        if ring::precedes(first, p) && ring::precedes(p, last) {
            match orientation(first, last, p) {
                side if side.is_eq() => return true,
                side => is_inside ^= side.is_gt(),
            }
        }
    }
    is_inside
}
