//! From geometry in the plane to marks on a page.
//!
//! Everything is clipped in `f64`, so the picture is sharp at any offset and zoom. Of the marks
//! that are too small to tell apart, only one in each small square is kept, which bounds their
//! number by the size of the page.

use super::camera::Camera;
use super::haze::Haze;
use super::theme::Tone;
use crate::formats::picture::{Anchor, LABEL_SIZE, Labeller, Legend, Place};
use crate::geometry::{Point, Polygon, Vector, ring};
use crate::voronoi::Edge;

/// The side of those squares, in pixels, and the size up to which a mark is small.
const GRAIN: f64 = 1.0;
const SMALL: f64 = 1.5;

/// A circle with a smaller radius than this, in pixels, would be a dot.
const LEAST_RADIUS: f64 = 3.0;

/// Marks reach this far beyond the page, so that thick ones are not cut at its rim.
const MARGIN: f64 = 16.0;

/// A circle larger than this many pixels is past the accuracy of the page.
const LARGEST_RADIUS: f64 = 1e5;

const MOST_LABELS: usize = 1500;

#[derive(Clone, Debug)]
pub(crate) enum Mark {
    Line {
        ends: [Place; 2],
        width: f32,
        is_dashed: bool,
    },
    Dot(Place, f32),
    Circle(Place, f32),
    /// Rings, filled where they overlap an odd number of times.
    Fill(Vec<Vec<Place>>),
    Haze(Box<Haze>),
    /// What follows is a layer of this name.
    Group(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub at: Place,
    pub words: String,
    pub anchor: Anchor,
    pub tone: Tone,
}

/// Draws in the coordinates of the document. Widths and the radii of dots are in pixels.
#[derive(Debug)]
pub struct Pen {
    camera: Camera,
    /// Half the page, with the margin.
    half: Vector,
    /// For each square, the number of the run of marks in one tone that it last had a small mark of.
    taken: Vec<u8>,
    run: (u8, Tone),
    labeller: Option<Labeller>,
    pub(crate) marks: Vec<(Mark, Tone)>,
    pub(crate) labels: Vec<Label>,
    pub(crate) legends: Vec<Legend>,
    pub(crate) is_animated: bool,
    /// Whether a view draws the edges of the layers itself, or an earlier state of them.
    pub(crate) hides_edges: bool,
    /// A print shows every mark, however long that takes.
    pub(crate) is_for_print: bool,
    pub(crate) is_dark: bool,
}

impl Pen {
    pub(crate) fn new(camera: Camera, size: Vector) -> Self {
        Self {
            camera,
            half: size.map(|side| side / 2.0 + MARGIN),
            taken: Vec::new(),
            run: (1, Tone::Paper),
            labeller: None,
            marks: Vec::new(),
            labels: Vec::new(),
            legends: Vec::new(),
            is_animated: false,
            hides_edges: false,
            is_for_print: false,
            is_dark: false,
        }
    }

    /// The lower left and the upper right corner of all that can show. What lies outside need not be drawn.
    pub fn view(&self) -> [Point; 2] {
        self.camera.view(2.0 * self.half)
    }

    /// The size of a pixel in the document.
    pub fn pixel(&self) -> f64 {
        self.camera.pixel()
    }

    /// Asks to be painted again at once.
    pub fn animate(&mut self) {
        self.is_animated = true;
    }

    /// A segment.
    pub fn line(&mut self, ends: [Point; 2], tone: Tone, width: f32) {
        self.stroke(Edge::Segment(ends), tone, width, false);
    }

    /// A dashed segment.
    pub fn dashes(&mut self, ends: [Point; 2], tone: Tone, width: f32) {
        self.stroke(Edge::Segment(ends), tone, width, true);
    }

    /// A segment, a ray or a whole line.
    pub fn edge(&mut self, edge: Edge, tone: Tone, width: f32) {
        self.stroke(edge, tone, width, false);
    }

    /// A segment with a head at its second end.
    pub fn arrow(&mut self, [from, to]: [Point; 2], tone: Tone, width: f32) {
        let back =
            (from - to).cap_magnitude((from - to).norm() / 3.0).cap_magnitude(8.0 * self.pixel());
        for end in [
            from,
            to + back + Vector::new(back.y, -back.x) / 2.0,
            to + back - Vector::new(back.y, -back.x) / 2.0,
        ] {
            self.line([end, to], tone, width);
        }
    }

    /// A filled dot.
    pub fn dot(&mut self, at: Point, tone: Tone, radius: f32) {
        let offset = self.camera.offset_of(at);
        if offset.abs() <= self.half && (f64::from(radius) > SMALL || self.claim(offset, tone)) {
            self.marks.push((Mark::Dot(self.place(offset), radius), tone));
        }
    }

    /// A circle, whose radius is in the document's units.
    pub fn circle(&mut self, centre: Point, radius: f64, tone: Tone) {
        let (offset, radius) = (self.camera.offset_of(centre), radius / self.pixel());
        if (LEAST_RADIUS..LARGEST_RADIUS).contains(&radius)
            && offset.abs() <= self.half.add_scalar(radius)
        {
            self.marks.push((Mark::Circle(self.place(offset), radius as f32), tone));
        }
    }

    /// The inside of a polygon, with its holes left open.
    pub fn fill(&mut self, polygon: &Polygon, tone: Tone) {
        self.fill_rings(polygon.rings().map(|ring| ring.iter().copied()), tone);
    }

    /// What some rings enclose an odd number of times.
    pub(crate) fn fill_rings(
        &mut self,
        rings: impl Iterator<Item: Iterator<Item = Point>>,
        tone: Tone,
    ) {
        let mut kept: Vec<Vec<Place>> = Vec::new();
        for ring in rings {
            let ring = self.clipped(ring.map(|corner| self.camera.offset_of(corner)).collect());
            if ring.len() >= 3 {
                kept.push(ring.into_iter().map(|offset| self.place(offset)).collect());
            }
        }
        if !kept.is_empty() {
            self.marks.push((Mark::Fill(kept), tone));
        }
    }

    /// The rings of a polygon.
    pub fn outline(&mut self, polygon: &Polygon, tone: Tone, width: f32) {
        for side in polygon.rings().flat_map(ring::sides) {
            self.line(side.into(), tone, width);
        }
    }

    /// Text, centred on a point.
    pub fn label(&mut self, at: Point, text: impl ToString, tone: Tone) {
        let offset = self.camera.offset_of(at);
        if offset.abs() <= self.half && self.labels.len() < MOST_LABELS {
            let (at, words) = (self.place(offset), text.to_string());
            self.labels.push(Label { at, words, anchor: Anchor::Middle, tone });
        }
    }

    /// A label on a point or beside it, unless it would touch an earlier one of these. `words` is called
    /// only where there may be room.
    pub(crate) fn caption(
        &mut self,
        at: Point,
        anchor: Anchor,
        words: impl FnOnce() -> Option<String>,
    ) {
        let [x, y] = self.place_of(at);
        let (at, size) =
            ([if anchor == Anchor::Start { x + LABEL_SIZE / 2.0 } else { x }, y], self.size());
        let labeller = self.labeller.get_or_insert_with(|| Labeller::new(size));
        if labeller.is_free(at)
            && let Some(words) = words().and_then(|words| labeller.claim(at, &words, anchor))
        {
            self.labels.push(Label { at, words, anchor, tone: Tone::Ink });
        }
    }

    /// Has all that `paint` draws moved by `shift`.
    pub(crate) fn shifted(&mut self, shift: Vector, paint: impl FnOnce(&mut Self)) {
        let camera = self.camera;
        self.camera.pan(Vector::new(shift.x, -shift.y) / camera.pixel());
        paint(self);
        self.camera = camera;
    }

    pub(crate) fn size(&self) -> [f32; 2] {
        self.half.map(|half| 2.0 * (half - MARGIN) as f32).into()
    }

    #[inline]
    pub(crate) fn place_of(&self, point: Point) -> Place {
        self.place(self.camera.offset_of(point))
    }

    /// How many things may be drawn one by one, if each is to have `room` square pixels.
    pub(crate) fn capacity(&self, room: f32) -> usize {
        let [width, height] = self.size();
        if self.is_for_print { usize::MAX } else { (width * height / room) as usize }
    }

    pub(crate) fn begin_group(&mut self, name: &str) {
        self.marks.push((Mark::Group(name.into()), Tone::Paper));
    }

    /// A radius for dots that leaves room between so many of them, among `points`, as are on the page.
    pub fn dot_size(&self, points: impl Iterator<Item = Point>) -> f32 {
        Self::dot_radius(points.filter(|&p| self.camera.offset_of(p).abs() <= self.half).count())
    }

    pub(crate) fn dot_radius(visible: usize) -> f32 {
        (70.0 / (visible as f32).sqrt()).clamp(0.8, 3.5)
    }

    fn stroke(&mut self, edge: Edge, tone: Tone, width: f32, is_dashed: bool) {
        let flipped = |direction: Vector| Vector::new(direction.x, -direction.y).normalize();
        let (start, along, mut span) = match edge {
            Edge::Segment([a, b]) => {
                let (a, b) = (self.camera.offset_of(a), self.camera.offset_of(b));
                // From the nearer end: the other may be too far away to measure pixels from.
                if a.amax() <= b.amax() { (a, b - a, [0.0, 1.0]) } else { (b, a - b, [0.0, 1.0]) }
            }
            Edge::Ray { start, direction } => {
                (self.camera.offset_of(start), flipped(direction), [0.0, f64::MAX])
            }
            Edge::Line { through, direction } => {
                (self.camera.offset_of(through), flipped(direction), [f64::MIN, f64::MAX])
            }
        };
        let is_inside =
            span[1] == 1.0 && start.abs() <= self.half && (start + along).abs() <= self.half;
        if !is_inside {
            for k in 0..2 {
                let (a, b) =
                    ((-self.half[k] - start[k]) / along[k], (self.half[k] - start[k]) / along[k]);
                span = [span[0].max(a.min(b)), span[1].min(a.max(b))];
            }
        }
        let (from, to) = (start + along * span[0], start + along * span[1]);
        if span[0] < span[1] && ((to - from).amax() > SMALL || self.claim((from + to) / 2.0, tone))
        {
            self.marks.push((
                Mark::Line { ends: [self.place(from), self.place(to)], width, is_dashed },
                tone,
            ));
        }
    }

    /// Sutherland and Hodgman's clipping, to the page.
    fn clipped(&self, mut ring: Vec<Vector>) -> Vec<Vector> {
        for (k, sign) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
            let room = |offset: &Vector| self.half[k] - sign * offset[k];
            if ring.iter().all(|offset| room(offset) >= 0.0) {
                continue;
            }
            let sides = ring.iter().zip(ring.iter().cycle().skip(1));
            let kept = sides.flat_map(|(a, b)| {
                let (inside, outside) = if room(a) >= 0.0 { (a, b) } else { (b, a) };
                let crossing = || {
                    inside + (outside - inside) * (room(inside) / (room(inside) - room(outside)))
                };
                [
                    (room(a) >= 0.0).then_some(*a),
                    ((room(a) >= 0.0) != (room(b) >= 0.0)).then(crossing),
                ]
            });
            ring = kept.flatten().collect();
        }
        ring
    }

    /// Whether a small mark would be new in its square.
    fn claim(&mut self, offset: Vector, tone: Tone) -> bool {
        let (squares, square) = (
            self.half.map(|half| (2.0 * half / GRAIN) as usize + 2),
            (offset + self.half).map(|c| (c / GRAIN) as usize),
        );
        if self.run.1 != tone {
            self.run = (self.run.0.checked_add(1).unwrap_or(1), tone);
        }
        self.taken.resize(squares.product(), 0);
        let (last, run) = (self.taken.get_mut(square.y * squares.x + square.x), self.run.0);
        last.is_some_and(|last| std::mem::replace(last, run) != run)
    }

    #[inline]
    fn place(&self, offset: Vector) -> Place {
        [(offset.x + self.half.x - MARGIN) as f32, (offset.y + self.half.y - MARGIN) as f32]
    }
}
