//! Which cells are neighbours, and along what lines.

use std::collections::BTreeMap;

use super::Cell;
use super::space::Space;
use crate::geometry::Point;
use crate::geometry::lattice::{Tile, difference, sum};
use crate::subdivision::Subdivision;
use crate::topology::{HalfEdge, HalfEdgeId, Variant, VertexId, WindowId};

/// All that a cell has in common with one neighbour. It has a length.
#[derive(Clone, Debug, PartialEq)]
pub struct Border {
    neighbour: VertexId,
    offset: Tile,
    lines: Vec<Vec<Point>>,
}

impl Border {
    /// The site on the other side.
    pub fn neighbour(&self) -> VertexId {
        self.neighbour
    }

    /// Which copy of that site it is, in a periodic diagram: so many widths to the right of where it
    /// is in the box, and so many heights up. Zero in any other.
    pub fn offset(&self) -> [i32; 2] {
        self.offset
    }

    /// Its lines, with the cell on their left. There are several where a region or a seam cuts it.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = &[Point]> {
        self.lines.iter().map(Vec::as_slice)
    }
}

/// What lies across some of a half-edge.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    h: HalfEdgeId,
    /// Against the direction of `h`.
    ends: [Point; 2],
    across: WindowId,
    /// Which copy of the picture that window is in.
    step: Tile,
}

/// The contacts between the sides of a picture that are one line, in the order of their half-edges.
pub fn across_seams<I: Variant>(plane: &Subdivision<I>, space: &Space) -> Vec<Contact> {
    let mut contacts = Vec::new();
    for axis in 0..2 {
        let (Some(seam), along) = (space.seam(axis), 1 - axis) else { continue };
        let span = |h: HalfEdge<'_, I>| {
            let [a, b] = plane.segment(h).map(|end| end[along]);
            [a.min(b), a.max(b)]
        };
        let [low, high] = seam.map(|line| {
            let outline = plane.outer_window().into_iter().flat_map(|outer| plane.boundary(outer));
            let on_line = outline.filter(|&h| plane.segment(h).iter().all(|end| end[axis] == line));
            let mut sides = Vec::from_iter(on_line.map(HalfEdge::mnext));
            sides.sort_by(|&a, &b| span(a)[0].total_cmp(&span(b)[0]));
            sides
        });
        let (mut i, mut j) = (0, 0);
        while let (Some(&a), Some(&b)) = (low.get(i), high.get(j)) {
            let common = [span(a)[0].max(span(b)[0]), span(a)[1].min(span(b)[1])];
            for (h, other, way) in [(a, b, -1), (b, a, 1)] {
                let mut ends = plane.segment(h.mnext());
                for end in &mut ends {
                    end[along] = end[along].max(common[0]).min(common[1]);
                }
                let mut step = [0, 0];
                if matches!(space, Space::Periodic { .. }) {
                    step[axis] = way;
                }
                if common[0] < common[1] {
                    contacts.push(Contact { h: h.id(), ends, across: other.window(), step });
                }
            }
            if span(a)[1] <= span(b)[1] {
                i += 1;
            } else {
                j += 1;
            }
        }
    }
    contacts.sort_by_key(|contact| contact.h);
    contacts
}

impl<I: Variant> Cell<'_, I> {
    /// One border for each neighbour within the region, in the order of their ids. Cells that meet only at a point
    /// are no neighbours. Those that meet across the antimeridian are, and a periodic cell can be its own.
    pub fn borders(self) -> Vec<Border> {
        let (cells, mut found) = (self.cells, BTreeMap::<_, Vec<Vec<Point>>>::new());
        for window in self.windows() {
            for contact in cells.subdivision().boundary(window).flat_map(|h| self.contacts(h)) {
                let Some(neighbour) = cells.site_of(contact.across) else { continue };
                let beyond = sum(cells.space.tile(contact.across), contact.step);
                let offset = difference(beyond, cells.space.tile(window));
                if (neighbour, offset) == (self.site(), [0, 0]) {
                    continue;
                }
                let lines = found.entry((neighbour, offset)).or_default();
                match lines.last_mut().filter(|line| line.last() == Some(&contact.ends[0])) {
                    Some(line) => line.push(contact.ends[1]),
                    None => lines.push(contact.ends.into()),
                }
            }
        }
        let border =
            |((neighbour, offset), lines)| Border { neighbour, offset, lines: joined(lines) };
        found.into_iter().map(border).collect()
    }

    fn contacts(self, h: HalfEdge<'_, I>) -> impl Iterator<Item = Contact> {
        let (plane, seams) = (self.cells.subdivision(), &self.cells.seams);
        let (id, ends, across) = (h.id(), plane.segment(h.mnext()), h.mnext().window());
        let first = if plane.is_outer(h.mnext()) {
            seams.partition_point(|it| it.h < id)
        } else {
            seams.len()
        };
        let across_seam = seams[first..].iter().take_while(move |it| it.h == id).copied();
        across_seam.chain([Contact { h: id, ends, across, step: [0, 0] }])
    }
}

/// The walk round a pane may have started in the middle of a line.
fn joined(lines: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let mut whole: Vec<Vec<Point>> = Vec::new();
    for mut line in lines {
        if let Some(place) = whole.iter().position(|earlier| earlier.first() == line.last()) {
            line.extend(&whole.remove(place)[1..]);
        }
        whole.push(line);
    }
    whole
}
