//! The shift method of de Fraysseix, Pach and Pollack, with the offsets of Chrobak and Payne.

use crate::geometry::Point;
use crate::topology::{Attribute, HalfEdge, Variant, VertexId};

/// A vertex, and the two on the contour between which it is added.
type Addition = [VertexId; 3];

#[derive(Clone, Copy, Debug, Default)]
struct Place {
    /// From the vertex before it on the contour, or from the one that covered it.
    dx: i64,
    y: i64,
    next: Option<VertexId>,
    /// The first of the vertices that it covered.
    covered: Option<VertexId>,
}

/// Whole coordinates for a simple triangulation, given a half-edge of its outer pane.
pub fn place<I: Variant>(base: HalfEdge<'_, I>) -> Attribute<VertexId, Point> {
    let (mut places, first) = (Attribute::<VertexId, Place>::default(), base.vertex());
    places[first].next = Some(base.pnext().vertex());
    for [vertex, left, right] in canonical_order(base).into_iter().rev() {
        let contour = std::iter::successors(places[left].next, |&v| places[v].next);
        let covered: Vec<VertexId> = contour.take_while(|&v| v != right).collect();
        places[covered.first().copied().unwrap_or(right)].dx += 1;
        places[right].dx += 1;
        let width = covered.iter().map(|&v| places[v].dx).sum::<i64>() + places[right].dx;
        let dx = (width + places[right].y - places[left].y) / 2;
        places[vertex] = Place {
            dx,
            y: places[left].y + dx,
            next: Some(right),
            covered: covered.first().copied(),
        };
        places[right].dx = width - dx;
        places[left].next = Some(vertex);
        if let Some((&first, &last)) = covered.first().zip(covered.last()) {
            places[first].dx -= dx;
            places[last].next = None;
        }
    }
    let (mut points, mut stack) = (Attribute::default(), vec![(first, 0)]);
    while let Some((vertex, from)) = stack.pop() {
        let Place { dx, y, next, covered } = places[vertex];
        points[vertex] = Point::new((from + dx) as f64, y as f64);
        stack.extend(next.into_iter().chain(covered).map(|other| (other, from + dx)));
    }
    points
}

/// Peels vertices off the contour, last first. One can go if no chord of the contour ends at it.
fn canonical_order<I: Variant>(base: HalfEdge<'_, I>) -> Vec<Addition> {
    let (corners, top) = ([base.vertex(), base.pnext().vertex()], base.pprev());
    // For a vertex on the contour: the half-edge to its left neighbour, and its right neighbour.
    let (mut contour, mut chords) = (Attribute::new(None), Attribute::new(0));
    contour[top.vertex()] = Some((top, corners[1]));
    for corner in corners {
        contour[corner] = Some((base, corner));
    }
    let (mut order, mut ready) = (Vec::new(), vec![top.vertex()]);
    while let Some(vertex) = ready.pop() {
        let Some((leftward, right)) =
            contour[vertex].filter(|_| chords[vertex] == 0 && !corners.contains(&vertex))
        else {
            continue;
        };
        let left = leftward.mnext().vertex();
        order.push([vertex, left, right]);
        contour[vertex] = None;
        let mut spoke = leftward;
        loop {
            let (before, back) = (spoke.mnext().vertex(), spoke.onext().mnext());
            let here = back.vertex();
            if let Some((_, right_neighbour)) = &mut contour[before] {
                *right_neighbour = here;
            }
            if here == right {
                if let Some((leftward, _)) = &mut contour[right] {
                    *leftward = back.onext();
                }
                break;
            }
            let after = spoke.onext().onext().mnext().vertex();
            contour[here] = Some((back.onext(), after));
            for other in back
                .origin()
                .map(|h| h.mnext().vertex())
                .filter(|&other| other != before && other != after)
            {
                if contour[other].is_some() {
                    chords[here] += 1;
                    chords[other] += 1;
                }
            }
            ready.push(here);
            spoke = spoke.onext();
        }
        if spoke == leftward {
            for end in [left, right] {
                chords[end] -= 1;
                ready.push(end);
            }
        }
    }
    order
}
