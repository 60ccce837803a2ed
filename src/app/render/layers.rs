//! The picture of one layer.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::parts::{Edges, Faces, Points};
use super::pen::Pen;
use super::theme::Tone;
use super::tints::Tints;
use crate::app::document::{Colours, Ground, MapLayer, Row, Sort};
use crate::formats::picture::{Anchor, Colouring, Rgb};
use crate::geometry::{GeometryError, Point};
use crate::topology::{Element, WindowId};

/// Among more edges than this, corners are not marked and lines are not labelled.
const FEW_EDGES: usize = 2500;

/// The ends of a shorter edge than this, in pixels, are not marked.
const SHORTEST_WITH_CORNERS: f64 = 9.0;

/// A narrower face than this, in pixels, gets no label.
const NARROWEST_WITH_A_LABEL: f64 = 20.0;

/// A page is full long before so many labels have been tried.
const MOST_TRIED: usize = 4000;

/// The colours of a layer's features, each looked up when it is first seen.
#[derive(Debug)]
pub struct Dyes {
    pub colouring: Arc<Colouring>,
    roster: u64,
    known: RefCell<[Vec<Option<Rgb>>; 3]>,
}

impl Dyes {
    pub fn new(colouring: Arc<Colouring>) -> Self {
        Self { colouring, roster: 0, known: RefCell::default() }
    }

    /// To be called whenever the layer may have changed.
    pub fn follow(&mut self, layer: &MapLayer) {
        if std::mem::replace(&mut self.roster, layer.roster) != layer.roster {
            self.known.take();
        }
    }

    /// `None` for a sort of feature that does not have the column.
    pub fn tone(&self, layer: &MapLayer, sort: Sort, row: Row) -> Option<Tone> {
        let (table, known) = (&layer.tables[sort], &mut self.known.borrow_mut()[sort as usize]);
        if known.is_empty() {
            table.kind(self.colouring.column())?;
            known.resize(table.len(), None);
        }
        let colour = || self.colouring.colour(table.text(row, self.colouring.column()).as_deref());
        Some(Tone::Fill(*known.get_mut(row as usize)?.get_or_insert_with(colour)))
    }
}

/// What is kept between two pictures of a layer.
#[derive(Debug)]
pub struct Scenery {
    /// The state that is indexed. It is never read, and so holds no subdivision.
    indexed: MapLayer,
    points: Points,
    edges: Edges,
    faces: Faces,
    tints: Tints,
    dyes: Option<Dyes>,
    /// Where the labels of windows go.
    middles: RefCell<HashMap<WindowId, Point>>,
}

impl Scenery {
    /// That of `layer`, from that of an earlier state if there is one.
    pub fn of(layer: &MapLayer, mut earlier: Option<Self>) -> Result<Self, GeometryError> {
        let (ground, plane) = (layer.ground()?, layer.subdivision()?);
        let changes = earlier.as_ref().and_then(|earlier| layer.changes_since(&earlier.indexed));
        // Rows name the same faces in all states of a layer, even where no changes are known.
        let same = earlier.as_mut().filter(|earlier| earlier.indexed.birth == layer.birth);
        let mut tints = same.map(|same| std::mem::take(&mut same.tints)).unwrap_or_default();
        match &changes {
            Some(changes) => {
                let windows = changes.windows().all().chain(changes.written(ground.keys.faces));
                tints.extend(ground, windows.filter(|&window| plane.map().contains(window)));
            }
            None => tints.extend(ground, plane.bounded_windows()),
        }
        let mut this = match earlier.zip(changes) {
            Some((mut this, changes)) => {
                let touched = changes.touched_vertices().iter().chain(changes.vertices().removed());
                let changed = touched.copied().chain(changes.written(ground.keys.points));
                this.points.follow(plane, changed, |vertex| ground.has_a_dot(vertex));
                this.edges.follow(plane, &changes);
                this.faces.follow(plane, &changes);
                for window in changes.windows().all() {
                    this.middles.get_mut().remove(&window);
                }
                Self { indexed: layer.clone(), tints, ..this }
            }
            None => Self {
                indexed: layer.clone(),
                points: Points::of(plane, |vertex| ground.has_a_dot(vertex)),
                edges: Edges::of(plane),
                faces: Faces::of(plane),
                tints,
                dyes: None,
                middles: RefCell::default(),
            },
        };
        this.dyes = match &layer.look.colours {
            Colours::ByColumn(colouring) => {
                let kept = this.dyes.filter(|dyes| Arc::ptr_eq(&dyes.colouring, colouring));
                let mut dyes = kept.unwrap_or_else(|| Dyes::new(colouring.clone()));
                dyes.follow(layer);
                Some(dyes)
            }
            _ => None,
        };
        Ok(this)
    }

    /// Two corners of a box round its points, and two round its edges.
    pub fn corners(&self) -> impl Iterator<Item = Point> {
        [self.points.0.reach(), self.edges.0.reach()].into_iter().flatten().flatten()
    }

    fn dye(&self, layer: &MapLayer, ground: Ground<'_>, element: Element) -> Option<Tone> {
        self.dyes.as_ref()?.tone(layer, Sort::of(element)?, *ground.rows(element).last()?)
    }

    /// Returns the windows that are large enough for a label.
    pub fn paint_faces(&self, layer: &MapLayer, pen: &mut Pen) -> Vec<WindowId> {
        let Ok(ground) = layer.ground() else { return Vec::new() };
        self.faces.paint(ground.plane, pen, NARROWEST_WITH_A_LABEL, |window| {
            let row = *ground.rows(window).last()?;
            match layer.look.colours {
                Colours::Outlines => None,
                Colours::Uniform => Some(Tone::Tint(layer.id.0 as usize)),
                _ => self.dye(layer, ground, window.into()).or(self.tints.of(row).map(Tone::Tint)),
            }
        })
    }

    pub fn paint_edges(&self, layer: &MapLayer, pen: &mut Pen) {
        let Ok(ground) = layer.ground() else { return };
        let is_crowded = self.edges.0.count(pen.view(), FEW_EDGES) > FEW_EDGES;
        let plain = (Tone::Ink, if is_crowded { 0.7 } else { 1.2 });
        self.edges.paint(pen, |edge| {
            Some(self.dye(layer, ground, edge.into()).map_or(plain, |tone| (tone, 2.5)))
        });
        for link in layer.links() {
            pen.line(layer.link_ends(link), Tone::Ink, 1.3);
        }
    }

    /// The vertices that there is room to take hold of.
    pub fn paint_corners(&self, pen: &mut Pen) {
        let shortest = SHORTEST_WITH_CORNERS * pen.pixel();
        for (_, ends) in self.edges.in_view(pen, FEW_EDGES) {
            for end in ends.into_iter().filter(|_| (ends[1] - ends[0]).norm() > shortest) {
                pen.dot(end, Tone::Ink, 2.0);
            }
        }
    }

    /// With their labels. A crowd of them hides no more than `strength` of what is under it.
    pub fn paint_points(&self, layer: &MapLayer, pen: &mut Pen, strength: f32) {
        let Ok(ground) = layer.ground() else { return };
        let strength = if self.dyes.is_some() { 1.0 } else { strength };
        let dots =
            self.points.paint(pen, strength, |vertex| self.dye(layer, ground, vertex.into()));
        let Some(column) = &layer.look.label else { return };
        for (vertex, at) in dots.into_iter().take(MOST_TRIED) {
            pen.caption(at, Anchor::Start, || {
                layer.tables[Sort::Point].text(*ground.rows(vertex).last()?, column)
            });
        }
    }

    /// One label for each face, in the first of `windows` that it has; and one for each line, on its longest edge.
    pub fn label_others(&self, layer: &MapLayer, pen: &mut Pen, windows: &[WindowId]) {
        let (Ok(ground), Some(column)) = (layer.ground(), &layer.look.label) else { return };
        let mut done = HashSet::new();
        let mut label = |pen: &mut Pen, element: Element, at: &dyn Fn() -> Point| {
            if let Some((sort, &row)) = Sort::of(element).zip(ground.rows(element).last())
                && done.insert((sort as usize, row))
            {
                pen.caption(at(), Anchor::Middle, || layer.tables[sort].text(row, column));
            }
        };
        for &window in windows.iter().take(MOST_TRIED) {
            let middle =
                || ground.plane.polygon(window).map_or_else(Point::origin, |it| it.inner_point());
            label(pen, window.into(), &|| {
                *self.middles.borrow_mut().entry(window).or_insert_with(middle)
            });
        }
        let mut edges = self.edges.in_view(pen, FEW_EDGES);
        edges.sort_by(|(_, a), (_, b)| (b[1] - b[0]).norm().total_cmp(&(a[1] - a[0]).norm()));
        for (edge, [a, b]) in edges {
            label(pen, edge.into(), &|| nalgebra::center(&a, &b));
        }
    }
}
