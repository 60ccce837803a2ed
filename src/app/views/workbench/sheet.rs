//! A picture of any map: its origins as stars, its panes as rings, and the map itself if it is plane.

use std::f64::consts::TAU;

use crate::formats::{MapFile, NAME};
use crate::geometry::{Point, Polygon, Vector};
use crate::planarity::draw;
use crate::topology::{Element, HalfEdge, HalfEdgeId, Id, Labelled, Map, Side};

/// A larger map is cut short.
pub const MOST_HALF_EDGES: usize = 600;

/// The side of the square for one cycle, and the gap between vertices or windows.
const CELL: f64 = 3.0;
const GAP: f64 = 0.5;

/// One appearance of a half-edge.
#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    pub h: HalfEdgeId,
    pub ends: [Point; 2],
    pub label: Point,
}

/// What a box stands for.
#[derive(Clone, Copy, Debug)]
pub enum Fill {
    Vertex,
    Window,
    /// One that is no part of the surface.
    Hole,
}

#[derive(Debug, Default)]
pub struct Sheet {
    pub arrows: Vec<Arrow>,
    pub dots: Vec<Point>,
    pub boxes: Vec<(Polygon, Fill)>,
    pub captions: Vec<(Point, String)>,
    /// The top of the free space, and how wide a row may be.
    top: f64,
    width: f64,
}

fn direction(turns: f64) -> Vector {
    Vector::new((TAU * turns).cos(), (TAU * turns).sin())
}

/// Of a vertex or a window. The second sheet of one is its back.
fn caption(file: &MapFile, id: impl Id) -> String {
    let first = file.map().first_sheet(id);
    let name = match (file.attribute(first, NAME), first.into()) {
        (Some(name), _) => name.text().into_owned(),
        (_, Element::Window(window)) if file.is_boundary(window) => {
            format!("boundary {}", window.index())
        }
        (_, Element::Vertex(vertex)) if file.is_boundary(vertex) => {
            format!("puncture {}", vertex.index())
        }
        _ => first.to_string(),
    };
    if id == first { name } else { format!("{name}, back") }
}

impl Sheet {
    /// `file` has the vertices and windows of `map`, with what is said of them.
    pub fn of(map: &Map, file: &MapFile) -> Self {
        let cycles = (map.all_origins().count() + map.all_panes().count()).min(MOST_HALF_EDGES);
        let mut sheet = Self {
            width: (CELL + GAP) * (1.5 * cycles as f64).sqrt().ceil().max(4.0),
            ..Self::default()
        };
        sheet.add_classes(map, file, 0);
        sheet.add_classes(map.dual(), file, 1);
        if file.map().sheets() == 1 {
            sheet.add_drawing(map);
        }
        sheet
    }

    /// A row of boxes for the vertices of `map`, which on the dual side are windows.
    fn add_classes<S: Side>(&mut self, map: &Map<Labelled, S>, file: &MapFile, side: usize) {
        let (mut left, mut shown) = (0.0, 0);
        for vertex in map.vertices() {
            let cycles: Vec<Vec<HalfEdgeId>> = map
                .origins(vertex)
                .into_iter()
                .flatten()
                .map(|h| h.origin().map(HalfEdge::id).collect())
                .collect();
            shown += cycles.iter().map(Vec::len).sum::<usize>();
            let width = CELL * cycles.len() as f64;
            if shown > MOST_HALF_EDGES {
                break;
            }
            // The back of a box stays beside its front.
            let is_front = file.map().first_sheet(vertex) == vertex;
            let room = f64::from(file.map().sheets()) * (width + GAP) - GAP;
            if is_front && left > 0.0 && left + room > self.width {
                left = 0.0;
                self.top -= CELL + 2.0 * GAP;
            }
            let corners = [[0.0, 0.0], [width, 0.0], [width, -CELL], [0.0, -CELL]]
                .map(|[x, y]| Point::new(left + x, self.top + y));
            let above = Point::new(left + width / 2.0, self.top + GAP * 0.7);
            self.captions.push((above, caption(file, vertex)));
            let fill = if file.is_boundary(vertex) {
                Fill::Hole
            } else {
                [Fill::Vertex, Fill::Window][side]
            };
            self.boxes.push((Polygon::new(corners.into(), Vec::new()), fill));
            for (place, cycle) in cycles.iter().enumerate() {
                self.add_cycle(
                    cycle,
                    Point::new(left + CELL * (place as f64 + 0.5), self.top - CELL / 2.0),
                    side,
                );
            }
            left += width + GAP;
        }
        self.top -= CELL + 3.0 * GAP;
    }

    /// An origin turns counter-clockwise, and a pane runs clockwise round its window.
    fn add_cycle(&mut self, cycle: &[HalfEdgeId], centre: Point, side: usize) {
        let count = cycle.len() as f64;
        if side == 0 {
            self.dots.push(centre);
        }
        for (place, &h) in cycle.iter().enumerate() {
            let way = direction(0.25 + place as f64 / count * if side == 0 { 1.0 } else { -1.0 });
            let along = Vector::new(way.y, -way.x) * 0.8 * (TAU / 2.0 / count.max(3.0)).sin();
            let middle = centre + way * 0.9 * (TAU / 2.0 / count.max(3.0)).cos();
            let (ends, label) = if side == 0 {
                ([centre, centre + way * 0.85], centre + way * 1.17)
            } else {
                ([middle - along, middle + along], middle + way * 0.4)
            };
            self.arrows.push(Arrow { h, ends, label });
        }
    }

    /// To the right of the boxes, if straight lines can show the map.
    fn add_drawing(&mut self, map: &Map) {
        let longest = map
            .all_panes()
            .max_by_key(|h| h.pane().count())
            .filter(|_| map.half_edge_count() <= MOST_HALF_EDGES);
        let Some(plane) =
            longest.and_then(|h| draw(map, h.window()).ok()).filter(|plane| plane.map() == map)
        else {
            return;
        };
        let bounds = crate::geometry::Bounds::around(map.all_origins().map(|h| plane.start(h)));
        let scale = (-self.top - 3.0 * GAP) / bounds.size().max();
        let place = |p: Point| {
            Point::new(self.width + GAP, self.top + 3.0 * GAP) + (p - bounds.min()) * scale
        };
        self.dots.extend(map.all_origins().map(|h| place(plane.start(h))));
        for h in map.half_edges() {
            let [from, to] = plane.segment(h).map(place);
            let right =
                Vector::new(to.y - from.y, from.x - to.x).try_normalize(0.0).unwrap_or(Vector::y());
            self.arrows.push(Arrow {
                h: h.id(),
                ends: [from, from + (to - from) * 0.49],
                label: from + (to - from) * 0.3 + right * 0.35,
            });
        }
    }
}
