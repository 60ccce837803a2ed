//! The map of a graph that is drawn in the plane, perhaps with crossings.
//!
//! A drawing orders the edges round each vertex whether or not they cross, and those orders make
//! one oriented surface for each component (Edmonds' thesis, section V).

use std::cmp::Ordering;

use crate::formats::error::FormatError;
use crate::geometry::{Point, check_point, orientation};
use crate::topology::Map;

/// An edge as it is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Curve {
    /// The numbers of its vertices.
    pub ends: [usize; 2],
    /// Where it heads first from each.
    pub headings: [Point; 2],
}

impl Curve {
    pub fn straight(ends: [usize; 2], points: &[Point]) -> Self {
        Self { ends, headings: [points[ends[1]], points[ends[0]]] }
    }
}

/// One end of a curve.
#[derive(Clone, Copy)]
struct Spoke {
    dart: usize,
    heading: Point,
    /// Orders spokes that leave the same way. It rises with the edge at one of two vertices and
    /// falls at the other, so parallel edges lie side by side and do not cross.
    rank: i64,
}

/// Counter-clockwise round `centre`, from just past due west. A spoke of no length comes between
/// the lower half of the plane and the upper.
fn by_direction(centre: Point, a: &Spoke, b: &Spoke) -> Ordering {
    let half = |p: Point| [p.y, p.x].partial_cmp(&[centre.y, centre.x]);
    let halves = half(a.heading).cmp(&half(b.heading));
    halves.then_with(|| orientation(centre, b.heading, a.heading))
}

pub struct Drawn {
    /// Vertex k is point k, and half-edges 2k and 2k + 1 leave the two ends of curve k.
    pub map: Map,
    /// The vertices that two edges leave the same way.
    pub ties: Vec<usize>,
}

pub fn of_drawing(points: &[Point], curves: &[Curve]) -> Result<Drawn, FormatError> {
    for &point in points {
        check_point(point).map_err(FormatError::new)?;
    }
    let mut stars = vec![Vec::new(); points.len()];
    for (edge, Curve { ends, headings }) in curves.iter().enumerate() {
        let rising_end = usize::from(ends[0] > ends[1]);
        for (end, (&vertex, &heading)) in ends.iter().zip(headings).enumerate() {
            let rank = if end == rising_end { edge as i64 } else { -1 - edge as i64 };
            stars[vertex].push(Spoke { dart: 2 * edge + end, heading, rank });
        }
    }
    let mut rotations = Vec::new();
    let mut ties = Vec::new();
    for (vertex, (mut star, &centre)) in stars.into_iter().zip(points).enumerate() {
        star.sort_by(|a, b| by_direction(centre, a, b).then(a.rank.cmp(&b.rank)));
        if star.windows(2).any(|pair| by_direction(centre, &pair[0], &pair[1]).is_eq()) {
            ties.push(vertex);
        }
        rotations.push(star.iter().map(|spoke| spoke.dart).collect());
    }
    Ok(Drawn { map: Map::from_rotation_system(&rotations).map_err(FormatError::new)?, ties })
}
