//! Picking parts of a document, and changing what is picked.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Document;
use crate::geometry::{GeometryError, Point, Polygon, Vector, check_point, into_range, ring};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Point(usize),
    /// A polygon, and a place among the corners of all its rings.
    Corner(usize, usize),
    Segment(usize),
    Polygon(usize),
}

pub type Selection = BTreeSet<Item>;

/// Which of points, segments and polygons are shown, and so can be picked.
pub type Shown = [bool; 3];

fn corners(polygon: &Polygon) -> impl Iterator<Item = Point> {
    polygon.rings().flatten().copied()
}

/// The polygon with each corner replaced or dropped; nothing, if its outline is gone.
fn reshaped(polygon: &Polygon, change: impl Fn(usize, Point) -> Option<Point>) -> Option<Polygon> {
    let mut places = 0..;
    let mut rings = polygon.rings().map(|ring| {
        ring.iter().zip(&mut places).filter_map(|(&p, i)| change(i, p)).collect::<Vec<_>>()
    });
    let outline = rings.next().filter(|outline| outline.len() >= polygon.outline().len().min(3))?;
    Some(Polygon::new(outline, rings.filter(|hole| hole.len() >= 3).collect()))
}

fn nearest<T>(candidates: impl Iterator<Item = (T, f64)>, reach: f64) -> Option<T> {
    candidates
        .filter(|entry| entry.1 <= reach)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|entry| entry.0)
}

impl Document {
    /// The points and the corners in a box, with their places.
    fn handles_in(&self, [min, max]: [Point; 2], shown: Shown) -> Vec<(Item, Point)> {
        let holds = |p: &Point| (min.x <= p.x) & (p.x <= max.x) & (min.y <= p.y) & (p.y <= max.y);
        let sites = self.sites.select(|site| shown[0] & holds(&site.at));
        let mut handles: Vec<_> =
            sites.iter().map(|&(i, site)| (Item::Point(i), site.at)).collect();
        for (i, polygon) in self.polygons.iter().enumerate().filter(|_| shown[2]) {
            let inside = corners(polygon).enumerate().filter(|corner| holds(&corner.1));
            inside.for_each(|(k, p)| handles.push((Item::Corner(i, k), p)));
        }
        handles
    }

    /// The segments and the sides of polygons within `reach`, each with its distance.
    pub(super) fn strokes_near(
        &self,
        place: Point,
        reach: f64,
        shown: Shown,
    ) -> Vec<(Item, [Point; 2], f64)> {
        let mut near = Vec::new();
        self.strokes(shown).for_each(|(item, [a, b])| {
            let is_apart = |k: usize| {
                (a[k].min(b[k]) > place[k] + reach) | (a[k].max(b[k]) < place[k] - reach)
            };
            if !(is_apart(0) | is_apart(1)) {
                let distance = ring::distance_to_segment(place, [a, b]);
                near.extend((distance <= reach).then_some((item, [a, b], distance)));
            }
        });
        near
    }

    /// The segments and the sides of polygons.
    pub(super) fn strokes(&self, shown: Shown) -> impl Iterator<Item = (Item, [Point; 2])> {
        let segments = self
            .segment_ends()
            .enumerate()
            .filter(move |_| shown[1])
            .map(|(i, ends)| (Item::Segment(i), ends));
        let polygons = self.polygons.iter().enumerate().filter(move |_| shown[2]);
        segments.chain(polygons.flat_map(|(i, polygon)| {
            polygon.rings().flat_map(ring::sides).map(move |side| (Item::Polygon(i), side.into()))
        }))
    }

    pub(super) fn handle_near(
        &self,
        place: Point,
        reach: f64,
        shown: Shown,
        skip: &Selection,
    ) -> Option<(Item, Point)> {
        let near = self.handles_in([-reach, reach].map(|by| place + Vector::repeat(by)), shown);
        nearest(
            near.into_iter()
                .filter(|handle| !skip.contains(&handle.0))
                .map(|handle| (handle, (handle.1 - place).norm())),
            reach,
        )
    }

    pub(super) fn pick(&self, place: Point, reach: f64, shown: Shown) -> Option<Item> {
        let stroke = || {
            let near = self.strokes_near(place, reach, shown).into_iter();
            nearest(near.map(|(item, _, distance)| (item, distance)), reach)
        };
        self.handle_near(place, reach, shown, &Selection::new())
            .map(|handle| handle.0)
            .or_else(stroke)
    }

    /// All that lies wholly in a box. Corners count only where their polygon does not.
    pub(super) fn within(&self, [min, max]: [Point; 2], shown: Shown) -> Selection {
        let holds = |p: Point| min <= p && p <= max;
        let polygons =
            (0..self.polygons.len()).filter(|&i| shown[2] && corners(&self.polygons[i]).all(holds));
        let whole: Selection = polygons.map(Item::Polygon).collect();
        let handles = self.handles_in([min, max], shown).into_iter().map(|handle| handle.0);
        let handles = handles.filter(
            |item| !matches!(item, Item::Corner(i, _) if whole.contains(&Item::Polygon(*i))),
        );
        let segments =
            self.strokes([false, shown[1], false]).filter(|stroke| stroke.1.into_iter().all(holds));
        handles.chain(segments.map(|stroke| stroke.0)).chain(whole.iter().copied()).collect()
    }

    pub(super) fn place_of(&self, item: Item) -> Option<Point> {
        match item {
            Item::Point(i) => self.point(i),
            Item::Corner(i, k) => corners(self.polygons.get(i)?).nth(k),
            _ => None,
        }
    }

    /// The points and the corners that move with a selection.
    pub(super) fn handles_of(&self, selection: &Selection) -> Selection {
        let parts = |&item: &Item| match item {
            Item::Segment(i) => self.segments[i].map(Item::Point).to_vec(),
            Item::Polygon(i) => {
                (0..corners(&self.polygons[i]).count()).map(|k| Item::Corner(i, k)).collect()
            }
            handle => vec![handle],
        };
        selection.iter().flat_map(parts).collect()
    }

    /// Moves handles by `to - from`. One that was at `from` lands on `to` exactly.
    pub(super) fn shift(
        &mut self,
        handles: &Selection,
        from: Point,
        to: Point,
    ) -> Result<(), GeometryError> {
        let (shift, mut last): (Vector, _) = (to - from, None);
        let moved = |p: Point| if p == from { to } else { into_range(p + shift) };
        for &handle in handles {
            match handle {
                Item::Point(i) => self.move_point(i, moved(self.point(i).unwrap_or(from)))?,
                Item::Corner(i, _) if last.replace(i) != Some(i) => {
                    let change = |k, p| {
                        Some(if handles.contains(&Item::Corner(i, k)) { moved(p) } else { p })
                    };
                    let polygon = reshaped(&self.polygons[i], change)
                        .unwrap_or_else(|| self.polygons[i].clone());
                    corners(&polygon).try_for_each(check_point)?;
                    Arc::make_mut(&mut self.touch().polygons)[i] = polygon;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// A point takes its segments with it.
    pub(super) fn delete(&mut self, selection: &Selection) {
        let (stays, mut fresh) = (|item| !selection.contains(&item), 0..);
        let numbers: Vec<_> = (0..self.point_count())
            .map(|i| stays(Item::Point(i)).then(|| fresh.next()).flatten())
            .collect();
        let segments =
            self.segments.iter().enumerate().filter(|entry| stays(Item::Segment(entry.0)));
        self.segments = Arc::new(
            segments.filter_map(|(_, ends)| Some([numbers[ends[0]]?, numbers[ends[1]]?])).collect(),
        );
        let polygons =
            self.polygons.iter().enumerate().filter(|entry| stays(Item::Polygon(entry.0)));
        self.polygons = Arc::new(
            polygons
                .filter_map(|(i, polygon)| {
                    reshaped(polygon, |k, p| stays(Item::Corner(i, k)).then_some(p))
                })
                .collect(),
        );
        self.sites = self
            .sites
            .iter()
            .zip(numbers)
            .filter(|entry| entry.1.is_some())
            .map(|entry| entry.0.clone())
            .collect();
        self.touch();
    }

    /// A document of what is selected.
    pub(super) fn excerpt(&self, selection: &Selection) -> Self {
        let (handles, mut copy) = (self.handles_of(selection), self.clone());
        let mut rest: Selection = (0..self.point_count())
            .map(Item::Point)
            .filter(|point| !handles.contains(point))
            .collect();
        let strokes = (0..self.segments.len())
            .map(Item::Segment)
            .chain((0..self.polygons.len()).map(Item::Polygon));
        rest.extend(strokes.filter(|item| !selection.contains(item)));
        copy.delete(&rest);
        copy
    }

    /// Adds all of `other`, and returns that as a selection.
    pub(super) fn append(&mut self, other: &Self) -> Selection {
        let (points, segments, polygons) =
            (self.point_count(), self.segments.len(), self.polygons.len());
        other.sites.iter().for_each(|site| self.sites.push(site.clone()));
        Arc::make_mut(&mut self.segments)
            .extend(other.segments.iter().map(|ends| ends.map(|end| end + points)));
        Arc::make_mut(&mut self.touch().polygons).extend(other.polygons.iter().cloned());
        let strokes = (segments..self.segments.len())
            .map(Item::Segment)
            .chain((polygons..self.polygons.len()).map(Item::Polygon));
        (points..self.point_count()).map(Item::Point).chain(strokes).collect()
    }

    /// As WKT, one geometry a line, which other programs can paste too.
    pub(super) fn to_wkt(&self) -> String {
        let list = |points: &mut dyn Iterator<Item = &Point>| {
            points.map(|p| format!("{:?} {:?}", p.x, p.y)).collect::<Vec<_>>().join(", ")
        };
        let points = self.points().map(|p| format!("POINT ({})\n", list(&mut [p].iter())));
        let segments =
            self.segment_ends().map(|ends| format!("LINESTRING ({})\n", list(&mut ends.iter())));
        let polygons = self.polygons.iter().map(|polygon| {
            let rings: Vec<_> =
                polygon.rings().map(|ring| list(&mut ring.iter().chain(ring.first()))).collect();
            format!("POLYGON (({}))\n", rings.join("), ("))
        });
        points.chain(segments).chain(polygons).collect()
    }
}
