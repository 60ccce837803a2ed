//! Cells in the L1 and L∞ metrics.
//!
//! Every border is level, upright or diagonal, so cutting it at a box only adds and subtracts. All that is
//! done in whole numbers, and each corner is rounded once.

use smallvec::SmallVec;

use super::repair::Tiling;
use super::sketch::{Blur, Sketch, Wall};
use super::space::Space;
use super::{Cells, Region};
use crate::delaunay::Rectilinear;
use crate::geometry::number::{Long, Scale, Whole};
use crate::geometry::square::{Parting, Place, Square, remoteness};
use crate::geometry::{Bounds, GeometryError, Point};
use crate::topology::{HalfEdge, Labelled, Raw, WindowId};

/// An unbounded border is followed to this many times the greatest coordinate, which is beyond the box and
/// every Voronoi vertex.
const FAR: f64 = 32.0;

impl Rectilinear {
    /// The cells within a box. They need not be convex, and in L∞ a site outside the box may have two parts in it.
    pub fn clip(&self, bounds: Bounds) -> Result<Cells, GeometryError> {
        self.clip_to(&Region::of_box(bounds)?)
    }

    /// The cells within any region.
    pub fn clip_to(&self, region: &Region) -> Result<Cells, GeometryError> {
        let frame = region.frame()?;
        let points = self.subdivision().vertex_points().chain([frame.min(), frame.max()]);
        let scale = Scale::of(points.flat_map(|point| [point.x, point.y]));
        let mut tiling = if self.map().is_empty() {
            Tiling::default()
        } else if scale.is_short() {
            Clipper::<i128>::new(self, frame, scale).draw()?
        } else {
            Clipper::<Long>::new(self, frame, scale).draw()?
        };
        if region.bounds.is_none() {
            tiling = tiling.within(region)?;
        }
        Ok(Cells::new(tiling, self.map(), self.input_vertices(), Space::Plane))
    }
}

/// A corner of a border, in x and y.
#[derive(Clone, Copy, Debug)]
struct Corner<W> {
    at: [W; 2],
    /// Its vertex in the sketch, if it is in the box.
    vertex: Option<u32>,
}

/// Where a segment passes a wall.
#[derive(Clone, Copy, Debug)]
struct Passage<W> {
    wall: Wall,
    /// How far along the segment that is: for the true wall, and for that of the shrunken box.
    time: W,
    shrunken_time: W,
}

struct Clipper<'a, W> {
    graph: &'a Rectilinear,
    frame: Bounds,
    scale: Scale,
    min: [W; 2],
    max: [W; 2],
    sites: Vec<Place<W>>,
}

impl<'a, W: Whole> Clipper<'a, W> {
    fn new(graph: &'a Rectilinear, frame: Bounds, scale: Scale) -> Self {
        let [min, max] = [frame.min(), frame.max()].map(|it| [it.x, it.y].map(|c| scale.whole(c)));
        let points = &graph.subdivision().points().values()[..graph.input_vertices().len()];
        let sites = points.iter().map(|&point| graph.metric().place(point, scale)).collect();
        Self { graph, frame, scale, min, max, sites }
    }

    fn site(&self, h: HalfEdge<'_>) -> Place<W> {
        self.sites[h.vertex().index()]
    }

    fn is_inside(&self, at: [W; 2]) -> bool {
        (0..2).all(|k| self.min[k] < at[k] && at[k] < self.max[k])
    }

    fn point(&self, at: [W; 2]) -> Point {
        at.map(|whole| self.scale.coordinate(whole)).into()
    }

    /// The Voronoi vertex of each window. That of the outer one means nothing.
    fn centres(&self) -> Vec<Place<W>> {
        let (plane, map) = (self.graph.subdivision(), self.graph.map());
        let centre = |number: usize| match map.window_half_edge(WindowId::from_raw(number as u32)) {
            Ok(h) if !plane.is_outer(h) => {
                Square::through([h, h.pprev(), h.pprev().pprev()].map(|it| self.site(it))).centre
            }
            _ => [W::ZERO; 2],
        };
        (0..map.window_bound()).map(centre).collect()
    }

    fn draw(&self) -> Result<Tiling<Labelled>, GeometryError> {
        let (plane, metric, centres) =
            (self.graph.subdivision(), self.graph.metric(), self.centres());
        let points = centres.iter().map(|&centre| self.point(metric.unturned(centre)));
        let mut sketch = Sketch::new(self.frame, points.collect());
        let far: W = self.scale.whole(FAR * self.scale.ceiling);
        // Site by site, which is in spatial order, so that the edges of a cell lie together in memory.
        let spokes = plane.map().vertices().flat_map(|site| plane.spokes(site));
        for h in spokes.filter(|h| h.vertex() < h.mnext().vertex()) {
            // It runs from the window on the right of `h` to that on its left.
            let parting = Parting::of([self.site(h), self.site(h.mnext())]);
            let end = |side: HalfEdge<'_>, is_upper: bool| match plane.is_outer(side) {
                true => parting.at(if is_upper { far } else { -far }),
                false => centres[side.window().index()],
            };
            let ends = [end(h, !parting.ascends()), end(h.mnext(), parting.ascends())];
            let names = [h.vertex().raw(), h.mnext().vertex().raw()];

            let mut last = self.junction(ends[0], h);
            for bend in bends_between(parting, ends) {
                let at = metric.unturned(parting.at(bend));
                let vertex = self.is_inside(at).then(|| sketch.vertex(self.point(at)));
                self.draw_segment(&mut sketch, [last, Corner { at, vertex }], names);
                last = Corner { at, vertex };
            }
            self.draw_segment(&mut sketch, [last, self.junction(ends[1], h.mnext())], names);
        }
        sketch.finish(self.site_at_the_middle(), plane.points(), Blur::Rounded)
    }

    fn junction(&self, place: Place<W>, h: HalfEdge<'_>) -> Corner<W> {
        let at = self.graph.metric().unturned(place);
        Corner { at, vertex: self.is_inside(at).then(|| h.window().raw()) }
    }

    /// It is only asked for if no border meets the box.
    fn site_at_the_middle(&self) -> u32 {
        let [min, max]: [Place<W>; 2] = [self.frame.min(), self.frame.max()]
            .map(|it| self.graph.metric().place(it, self.scale));
        let middle = [0, 1].map(|k| (min[k] + max[k]).half());
        let vertices = self.graph.map().vertices();
        vertices.min_by_key(|it| remoteness(self.sites[it.index()], middle)).map_or(0, Raw::raw)
    }

    #[inline]
    fn draw_segment(&self, sketch: &mut Sketch, [from, to]: [Corner<W>; 2], names: [u32; 2]) {
        if let (Some(from), Some(to)) = (from.vertex, to.vertex) {
            return sketch.border([from, to], names);
        }
        let Some([entry, exit]) = self.passages(from.at, to.at) else { return };
        let mut gate = |Passage { wall, time, .. }: Passage<W>| {
            let (start, end) = (from.at[1 - wall.axis], to.at[1 - wall.axis]);
            let coordinate = match end.cmp(&start) {
                std::cmp::Ordering::Less => start - time,
                std::cmp::Ordering::Equal => start,
                std::cmp::Ordering::Greater => start + time,
            };
            sketch.gate(wall, self.scale.coordinate(coordinate))
        };
        let ends =
            [from.vertex.unwrap_or_else(|| gate(entry)), to.vertex.unwrap_or_else(|| gate(exit))];
        sketch.border(ends, names);
    }

    /// Where the line of a segment enters the box and leaves it, if the segment meets the inside (Liang and
    /// Barsky, 1984).
    ///
    /// Corners are multiples of four units. Walls are taken to be one unit further in on x, and two on y, so no
    /// segment ends on one of those, runs along one, or passes where two meet.
    fn passages(&self, from: [W; 2], to: [W; 2]) -> Option<[Passage<W>; 2]> {
        let (mut entries, mut exits) = (SmallVec::<[_; 2]>::new(), SmallVec::<[_; 2]>::new());
        for (axis, margin) in [(0, W::ONE), (1, W::ONE + W::ONE)] {
            let (start, min, max) = (from[axis], self.min[axis], self.max[axis]);
            if start.max(to[axis]) <= min || start.min(to[axis]) >= max {
                return None;
            }
            if start == to[axis] {
                continue;
            }
            let ascends = start < to[axis];
            let [first, last] =
                if ascends { [min - start, max - start] } else { [start - max, start - min] };
            let wall = |is_upper| Wall { axis, is_upper };
            entries.push(Passage {
                wall: wall(!ascends),
                time: first,
                shrunken_time: first + margin,
            });
            exits.push(Passage { wall: wall(ascends), time: last, shrunken_time: last - margin });
        }
        let entry = entries.into_iter().max_by_key(|it| it.shrunken_time)?;
        let exit = exits.into_iter().min_by_key(|it| it.shrunken_time)?;
        (entry.shrunken_time < exit.shrunken_time).then_some([entry, exit])
    }
}

/// The coordinates at which a border bends on its way from one end to the other.
fn bends_between<W: Whole>(parting: Parting<W>, ends: [Place<W>; 2]) -> impl Iterator<Item = W> {
    let [from, to] = ends.map(|end| end[parting.along]);
    let bends =
        parting.bends().map(|[low, high]| if from < to { [low, high] } else { [high, low] });
    bends.into_iter().flatten().filter(move |&bend| from.min(to) < bend && bend < from.max(to))
}
