//! The vertices, the edges and the windows of any subdivision, indexed for drawing.

use std::collections::HashMap;

use super::haze::{GRAIN, Haze};
use super::index::{Entry, Index, Visit};
use super::pen::Pen;
use super::theme::Tone;
use crate::geometry::{Bounds, Point};
use crate::subdivision::{Changes, Subdivision};
use crate::topology::{EdgeId, Raw, VertexId, WindowId};

/// With fewer square pixels than this for each, points run together.
const ROOM_FOR_A_DOT: f32 = 25.0;

/// Points within this many pixels are not told apart in a haze, if they are at least so many.
const BLOT: f64 = 7.0;
const FEWEST_IN_A_BLOT: u32 = 16;

/// A window with more corners than this has its rings kept, in stretches of this many.
const STRETCH: usize = 64;

#[derive(Debug, Default)]
pub struct Points(pub Index);

impl Points {
    fn entry(plane: &Subdivision, vertex: VertexId) -> Entry {
        Entry::between(vertex.raw(), [plane.points()[vertex]; 2])
    }

    pub fn of(plane: &Subdivision, is_shown: impl Fn(VertexId) -> bool) -> Self {
        Self(
            plane
                .map()
                .vertices()
                .filter(|&it| is_shown(it))
                .map(|it| Self::entry(plane, it))
                .collect(),
        )
    }

    pub fn follow(
        &mut self,
        plane: &Subdivision,
        changed: impl Iterator<Item = VertexId>,
        is_shown: impl Fn(VertexId) -> bool,
    ) {
        for vertex in changed {
            let is_listed = plane.map().contains(vertex) && is_shown(vertex);
            self.0.set(vertex.raw(), is_listed.then(|| Self::entry(plane, vertex)));
        }
    }

    /// As dots, or else as a haze of some `strength`. `colour` may give each a fill. Returns those that got a dot.
    pub fn paint(
        &self,
        pen: &mut Pen,
        strength: f32,
        colour: impl Fn(VertexId) -> Option<Tone>,
    ) -> Vec<(VertexId, Point)> {
        let (view, capacity, mut dots) = (pen.view(), pen.capacity(ROOM_FOR_A_DOT), Vec::new());
        let count = self.0.count(view, capacity);
        if count <= capacity {
            self.0.each(view, |entry| dots.push((VertexId::from_raw(entry.id), entry.anchor)));
            // The order of the index changes with its history, and that of the labels must not.
            dots.sort_unstable_by_key(|dot| dot.0);
            let radius = Pen::dot_radius(count);
            for &(vertex, at) in &dots {
                match colour(vertex) {
                    Some(fill) if radius > 2.0 => {
                        pen.dot(at, Tone::Ink, radius + 1.5);
                        pen.dot(at, fill, radius + 0.7);
                    }
                    Some(fill) => pen.dot(at, fill, radius + 1.0),
                    None => pen.dot(at, Tone::Ink, radius),
                }
            }
            return dots;
        }
        let (mut haze, blot) = (Haze::graded(pen, strength), BLOT * pen.pixel());
        let tone = |id: u32| colour(VertexId::from_raw(id)).unwrap_or(Tone::Ink);
        self.0.walk(view, |visit| {
            match visit {
                Visit::Many(crowd) if crowd.count < FEWEST_IN_A_BLOT || crowd.width() > blot => {
                    return false;
                }
                Visit::Many(crowd) => haze.add_crowd(pen, crowd, 0.0, tone(crowd.sample)),
                Visit::One(entry, _) => haze.add_one(pen, entry, 0.0, tone(entry.id)),
            }
            true
        });
        haze.settle(pen, pen.marks.len());
        dots
    }
}

#[derive(Debug, Default)]
pub struct Edges(pub Index);

impl Edges {
    pub fn of(plane: &Subdivision) -> Self {
        Self(plane.edges().map(|edge| Entry::between(edge.id().raw(), edge.segment())).collect())
    }

    /// Of no subdivision. Their ids are their places in the list.
    pub fn of_segments(segments: Vec<[Point; 2]>) -> Self {
        Self((0..).zip(segments).map(|(id, ends)| Entry::between(id, ends)).collect())
    }

    pub fn follow(&mut self, plane: &Subdivision, changes: &Changes) {
        for edge in changes.edges().all() {
            let ends = plane.edge(edge).ok().map(|edge| edge.segment());
            self.0.set(edge.raw(), ends.map(|ends| Entry::between(edge.raw(), ends)));
        }
    }

    /// Each in its tone and width, if it has any. Edges that are together as small as a grain become a haze.
    pub fn paint(&self, pen: &mut Pen, style: impl Fn(EdgeId) -> Option<(Tone, f32)>) {
        let (mut haze, start) = (Haze::graded(pen, 1.0), pen.marks.len());
        let grain = if pen.is_for_print { 0.0 } else { 1.5 * f64::from(GRAIN) * pen.pixel() };
        self.0.walk(pen.view(), |visit| {
            match visit {
                Visit::Many(crowd) if crowd.span() >= grain || crowd.count < FEWEST_IN_A_BLOT => {
                    return false;
                }
                Visit::Many(crowd) => {
                    if let Some((tone, _)) = style(EdgeId::from_raw(crowd.sample)) {
                        haze.add_crowd(pen, crowd, 0.0, tone);
                    }
                }
                Visit::One(entry, _) => {
                    if let Some((tone, width)) = style(EdgeId::from_raw(entry.id)) {
                        pen.line(entry.ends, tone, width);
                    }
                }
            }
            true
        });
        haze.settle(pen, start);
    }

    /// Those in view with their ends, unless they are more than `most`.
    pub fn in_view(&self, pen: &Pen, most: usize) -> Vec<(EdgeId, [Point; 2])> {
        let mut edges = Vec::new();
        if self.0.count(pen.view(), most) <= most {
            self.0.each(pen.view(), |entry| edges.push((EdgeId::from_raw(entry.id), entry.ends)));
        }
        edges
    }
}

/// A ring, with the box round each stretch of it and the first corner of the next.
#[derive(Debug)]
struct LongRing {
    corners: Vec<Point>,
    boxes: Vec<[Point; 2]>,
}

impl LongRing {
    fn new(corners: Vec<Point>) -> Self {
        let stretch = |start: usize| {
            let places = start..=(start + STRETCH).min(corners.len());
            Bounds::extremes(places.map(|place| corners[place % corners.len()])).unwrap_or_default()
        };
        Self { boxes: (0..corners.len()).step_by(STRETCH).map(stretch).collect(), corners }
    }

    /// Cutting a stretch short changes what the ring encloses only within the stretch's box. So that is done
    /// where the box is out of view, or smaller than a pixel.
    fn as_seen(&self, view: [Point; 2], pixel: f64) -> impl Iterator<Item = Point> {
        self.corners.chunks(STRETCH).zip(&self.boxes).flat_map(move |(stretch, [min, max])| {
            let matters = *min <= view[1] && view[0] <= *max && (max - min).max() > pixel;
            stretch[..if matters { stretch.len() } else { 1 }].iter().copied()
        })
    }
}

/// The bounded windows.
#[derive(Debug, Default)]
pub struct Faces {
    index: Index,
    long: HashMap<WindowId, Vec<LongRing>>,
}

impl Faces {
    fn rings(plane: &Subdivision, window: WindowId) -> impl Iterator<Item: Iterator<Item = Point>> {
        let panes = plane.map().panes(window).into_iter().flatten();
        panes.filter(|h| !h.is_isolated()).map(|h| plane.ring(h))
    }

    fn enter(&mut self, plane: &Subdivision, window: WindowId) -> Option<Entry> {
        self.long.remove(&window);
        if plane.outer_window() == Some(window) {
            return None;
        }
        if plane.boundary(window).nth(STRETCH).is_some() {
            let rings = Self::rings(plane, window).map(|ring| LongRing::new(ring.collect()));
            self.long.insert(window, rings.collect());
        }
        Some(Entry::between(window.raw(), Bounds::extremes(Self::rings(plane, window).flatten())?))
    }

    pub fn of(plane: &Subdivision) -> Self {
        let mut faces = Self::default();
        faces.index =
            plane.bounded_windows().filter_map(|window| faces.enter(plane, window)).collect();
        faces
    }

    pub fn follow(&mut self, plane: &Subdivision, changes: &Changes) {
        for window in changes.windows().all() {
            let entry = self.enter(plane, window);
            self.index.set(window.raw(), entry);
        }
    }

    /// Each in its tone, if it has one. Returns those in view that are wider than `notable` pixels, the widest first.
    pub fn paint(
        &self,
        plane: &Subdivision,
        pen: &mut Pen,
        notable: f64,
        tone: impl Fn(WindowId) -> Option<Tone>,
    ) -> Vec<WindowId> {
        let (view, pixel, start) = (pen.view(), pen.pixel(), pen.marks.len());
        let (mut haze, mut large) = (Haze::solid(pen), Vec::new());
        let grain = if pen.is_for_print { 0.0 } else { f64::from(GRAIN) * pixel };
        self.index.walk(view, |visit| {
            let entry = match visit {
                Visit::Many(crowd)
                    if crowd.span() >= 3.0 * grain || crowd.count < FEWEST_IN_A_BLOT =>
                {
                    return false;
                }
                Visit::Many(crowd) => {
                    if let Some(tone) = tone(WindowId::from_raw(crowd.sample)) {
                        haze.add_crowd(pen, crowd, 0.0, tone);
                    }
                    return true;
                }
                Visit::One(entry, _) => entry,
            };
            let (window, size) = (WindowId::from_raw(entry.id), entry.ends[1] - entry.ends[0]);
            if size.max() > notable * pixel {
                large.push((size.x * size.y, window));
            }
            match (tone(window), self.long.get(&window)) {
                (None, _) => {}
                (Some(tone), _) if size.max() < grain => haze.add_one(pen, entry, 0.0, tone),
                (Some(tone), Some(rings)) => {
                    pen.fill_rings(rings.iter().map(|it| it.as_seen(view, pixel)), tone)
                }
                (Some(tone), None) => pen.fill_rings(Self::rings(plane, window), tone),
            }
            true
        });
        haze.settle(pen, start);
        large.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        large.into_iter().map(|(_, window)| window).collect()
    }
}
