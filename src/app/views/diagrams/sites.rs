//! The triangulation of a layer's points, which follows them, and how it is drawn.

use std::collections::BTreeSet;

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::app::document::{Difference, Row, Sites};
use crate::app::render::{Entry, Haze, Index, Visit};
use crate::app::{Pen, Tone};
use crate::delaunay::{Delaunay, Regular, Triangulation};
use crate::geometry::{GeometryError, Point, ring};
use crate::topology::{Attribute, HalfEdge, Raw, VertexId};
use crate::voronoi::{Edge, Voronoi};

/// More points than this, changed at once, are a new build.
const MOST_CHANGES: usize = 256;

/// With fewer square pixels than this for each site, triangles and cells run together.
const ROOM_FOR_A_SITE: f32 = 40.0;

/// Once they do, the sites that have less than this many times as much room are left to a haze. The margin keeps
/// evenly spread sites from being a patchwork of both.
const MARGIN: f64 = 4.0;

/// In a haze of one colour, sites within this many pixels are one blot; and in one of many colours.
const PLAIN_BLOT: f64 = 32.0;
const COLOURED_BLOT: f64 = 6.0;

/// A site whose edges reach this many pixels beyond its crowd is drawn all the same, as they show against a haze.
/// Such sites may take so large a share of the room for all; on a circle, every site is one.
const LONG_REACH: f64 = 40.0;
const SHARE_FOR_LONG: usize = 4;

/// Further than anything in a document.
const FAR: f64 = 1e300;

#[derive(Debug)]
enum Mesh {
    Plain(Delaunay),
    Weighted(Regular),
}

#[derive(Debug)]
pub struct Diagram {
    mesh: Mesh,
    sites: Sites,
    /// The points at each vertex.
    rows: Attribute<VertexId, SmallVec<[Row; 2]>>,
    /// Each vertex, with a box round its edges and its cell.
    index: Index,
}

/// The circumcentre in plain arithmetic, which is good to a pixel and ten times as quick.
pub fn rough_centre([a, b, c]: [Point; 3]) -> Point {
    a + ring::rough_centre(b - a, c - a)
}

impl Diagram {
    pub fn new(sites: &Sites, is_weighted: bool) -> Result<Self, GeometryError> {
        let (mesh, vertices): (_, Vec<_>) = if is_weighted {
            let regular = Regular::new(sites.iter().map(|site| (site.at, site.weight)))?;
            let vertices = regular.input_vertices().collect();
            (Mesh::Weighted(regular), vertices)
        } else {
            let delaunay = Delaunay::new(sites.iter().map(|site| site.at))?;
            let vertices = delaunay.input_vertices().iter().copied().map(Some).collect();
            (Mesh::Plain(delaunay), vertices)
        };
        let mut this = Self {
            mesh,
            sites: sites.clone(),
            rows: Attribute::default(),
            index: Index::default(),
        };
        for (site, vertex) in sites.iter().zip(vertices) {
            if let Some(vertex) = vertex {
                this.rows[vertex].push(site.row);
            }
        }
        let vertices: Vec<VertexId> = this.mesh().map().vertices().collect();
        let entries: Vec<Entry> =
            vertices.into_par_iter().filter_map(|vertex| this.entry(vertex)).collect();
        this.index = entries.into_iter().collect();
        Ok(this)
    }

    pub fn mesh(&self) -> &Triangulation {
        match &self.mesh {
            Mesh::Plain(delaunay) => delaunay,
            Mesh::Weighted(regular) => regular,
        }
    }

    pub fn voronoi(&self) -> Voronoi<'_> {
        match &self.mesh {
            Mesh::Plain(delaunay) => Voronoi::new(delaunay),
            Mesh::Weighted(regular) => Voronoi::power(regular),
        }
    }

    /// The first point at a vertex.
    pub fn row(&self, vertex: VertexId) -> Option<Row> {
        self.rows[vertex].first().copied()
    }

    /// Goes on to other points by local edits, and returns the vertices whose cells have changed or gone. `None`
    /// if it must be made anew.
    pub fn follow(&mut self, sites: &Sites, is_weighted: bool) -> Option<BTreeSet<VertexId>> {
        let earlier = std::mem::replace(&mut self.sites, sites.clone());
        let differences = sites.differences(&earlier, MOST_CHANGES, |site| site.row)?;
        let mut changed = BTreeSet::new();
        let delaunay = match &mut self.mesh {
            Mesh::Plain(delaunay) if !is_weighted => delaunay,
            Mesh::Weighted(_) if is_weighted && differences.is_empty() => return Some(changed),
            _ => return None,
        };
        for Difference { before, after } in differences {
            if let Some(site) = before {
                let vertex = delaunay.nearest(site.at).ok()??;
                self.rows[vertex].retain(|row| *row != site.row);
                changed.insert(vertex);
                if self.rows[vertex].is_empty() {
                    delaunay.remove(vertex).ok()?;
                    changed.extend(delaunay.changes().touched_vertices());
                }
            }
            if let Some(site) = after {
                let vertex = delaunay.insert(site.at).ok()?;
                self.rows[vertex].push(site.row);
                changed.insert(vertex);
                changed.extend(delaunay.changes().touched_vertices());
            }
        }
        for &vertex in &changed {
            self.index.set(vertex.raw(), self.entry(vertex));
        }
        Some(changed)
    }

    /// The corner of the cells in the triangle on the right of `h`, if that is one.
    #[inline]
    fn centre(&self, h: HalfEdge<'_>) -> Option<Point> {
        let plane = self.mesh().subdivision();
        if plane.is_outer(h) {
            return None;
        }
        let rough = matches!(self.mesh, Mesh::Plain(_)).then(|| {
            rough_centre([h, h.pprev(), h.pprev().pprev()].map(|corner| plane.start(corner)))
        });
        rough.filter(|it| it.coords.amax() < FAR).or_else(|| self.voronoi().point(h.window()))
    }

    fn entry(&self, vertex: VertexId) -> Option<Entry> {
        let plane = self.mesh().subdivision();
        let (first, anchor) = (plane.map().vertex_half_edge(vertex).ok()?, plane.points()[vertex]);
        let mut ends = [anchor; 2];
        for h in first.origin() {
            // The cell of a site on the hull has no end.
            let Some(centre) = self.centre(h) else {
                ends = [Point::new(-FAR, -FAR), Point::new(FAR, FAR)];
                break;
            };
            let neighbour = plane.start(h.mnext());
            ends = [ends[0].inf(&centre).inf(&neighbour), ends[1].sup(&centre).sup(&neighbour)];
        }
        Some(Entry { id: vertex.raw(), anchor, ends })
    }

    /// Paints the sites that are too crowded to tell apart, each in its `tone`, and returns the others in view.
    pub fn paint_crowds(
        &self,
        pen: &mut Pen,
        is_coloured: bool,
        tone: impl Fn(VertexId) -> Option<Tone>,
    ) -> Seen {
        let (view, pixel, capacity) = (pen.view(), pen.pixel(), pen.capacity(ROOM_FOR_A_SITE));
        let mut seen =
            Seen { sites: Vec::new(), are_all: self.index.count(view, capacity) <= capacity };
        let (mut haze, start) = (Haze::solid(pen), pen.marks.len());
        let least_room =
            if seen.are_all { 0.0 } else { MARGIN * f64::from(ROOM_FOR_A_SITE) * pixel * pixel };
        let blot = if is_coloured { COLOURED_BLOT } else { PLAIN_BLOT } * pixel;
        self.index.walk(view, |visit| {
            let (Visit::Many(crowd) | Visit::One(_, crowd)) = visit;
            let room = crowd.width().powi(2) / f64::from(crowd.count);
            let reach = match visit {
                Visit::Many(_) => crowd.span() - crowd.width(),
                Visit::One(entry, _) => (entry.ends[1] - entry.ends[0]).max(),
            };
            let stands_out =
                reach > LONG_REACH * pixel && seen.sites.len() < capacity / SHARE_FOR_LONG;
            let is_crowded = room < least_room && crowd.count > 3 && !stands_out;
            match visit {
                Visit::Many(_) if !is_crowded || crowd.width() > blot => return false,
                Visit::Many(_) => {
                    if let Some(tone) = tone(VertexId::from_raw(crowd.sample)) {
                        haze.add_crowd(pen, crowd, 0.7 * room.sqrt(), tone);
                    }
                }
                Visit::One(entry, _) if is_crowded => {
                    if let Some(tone) = tone(VertexId::from_raw(entry.id)) {
                        haze.add_one(pen, entry, 0.8 * room.sqrt(), tone);
                    }
                }
                Visit::One(entry, _) => seen.sites.push(VertexId::from_raw(entry.id)),
            }
            true
        });
        haze.settle(pen, start);
        seen
    }

    /// Each edge of the sites that are seen, once if both its ends are sure to be.
    pub fn edges<'a>(&'a self, seen: &'a Seen) -> impl Iterator<Item = HalfEdge<'a>> {
        let spokes = seen.sites.iter().flat_map(|&site| self.mesh().subdivision().spokes(site));
        spokes.filter(|h| !seen.are_all || h.id() < h.mnext().id())
    }

    /// The edge of the cells that is dual to that of `h`.
    #[inline]
    pub fn border(&self, h: HalfEdge<'_>) -> Edge {
        match self.centre(h).zip(self.centre(h.mnext())) {
            Some(ends) => Edge::Segment(ends.into()),
            None => self.voronoi().edge(h.dual()),
        }
    }
}

/// The sites to draw one by one.
#[derive(Debug)]
pub struct Seen {
    pub sites: Vec<VertexId>,
    /// Whether none in view was left to a haze.
    are_all: bool,
}
