//! Cells in a box, put together from their borders.
//!
//! The caller knows exactly which borders meet where, and says which cells each parts. The map is
//! linked by those names alone, so it is right whatever rounding has done to the points. Only then
//! are the points looked at, and repaired.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::repair::{self, Tiling};
use crate::geometry::{Bounds, GeometryError, Point};
use crate::subdivision::Subdivision;
use crate::topology::arena::{MAX_HALF_EDGES, mate};
use crate::topology::{Attribute, Labelled, Map, Raw, VertexId};

/// The name of what is round the box.
const OUTSIDE: u32 = u32::MAX;

/// The spoke of a vertex that has none yet.
const NO_SPOKE: u32 = u32::MAX;

/// A side of the box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wall {
    /// The axis on which it has one coordinate.
    pub axis: usize,
    pub is_upper: bool,
}

/// Counter-clockwise from the lower left corner.
const WALLS: [Wall; 4] = [
    Wall { axis: 1, is_upper: false },
    Wall { axis: 0, is_upper: true },
    Wall { axis: 1, is_upper: true },
    Wall { axis: 0, is_upper: false },
];

/// A vertex where one border ends on a wall. The walls are taken counter-clockwise.
#[derive(Clone, Copy, Debug)]
struct Gate {
    vertex: u32,
    /// How far along its wall it is.
    progress: f64,
    before: u32,
    after: u32,
}

/// How far the points of a sketch may be from the truth.
#[derive(Clone, Copy, Debug)]
pub enum Blur {
    /// They are correctly rounded, and the cells are convex.
    Convex,
    /// They are correctly rounded.
    Rounded,
    /// They are no further off than this, and may be out of order by as much.
    Within(f64),
}

#[derive(Debug)]
pub struct Sketch {
    bounds: Bounds,
    points: Vec<Point>,
    /// For each vertex, one of the half-edges that leave it.
    spokes: Vec<u32>,
    /// For each half-edge: its vertex, the next one there, and the name of the cell on its right.
    starts: Vec<u32>,
    onext: Vec<u32>,
    names: Vec<u32>,
    gates: Vec<(Wall, u32)>,
}

impl Sketch {
    /// The points are those of the first vertices. One that gets no border is left out.
    pub fn new(bounds: Bounds, points: Vec<Point>) -> Self {
        let (starts, onext, names, gates) = Default::default();
        Self { bounds, spokes: vec![NO_SPOKE; points.len()], points, starts, onext, names, gates }
    }

    #[inline]
    pub fn vertex(&mut self, point: Point) -> u32 {
        self.points.push(point);
        self.spokes.push(NO_SPOKE);
        self.points.len() as u32 - 1
    }

    /// A vertex on a wall, with its other coordinate. It must get exactly one border.
    pub fn gate(&mut self, wall: Wall, coordinate: f64) -> u32 {
        let mut point = if wall.is_upper { self.bounds.max() } else { self.bounds.min() };
        point[1 - wall.axis] = coordinate;
        let vertex = self.vertex(point);
        self.gates.push((wall, vertex));
        vertex
    }

    /// A straight piece of the border between two cells. No cell may come to one vertex twice.
    #[inline]
    pub fn border(&mut self, [from, to]: [u32; 2], [left, right]: [u32; 2]) {
        for (vertex, name) in [(from, right), (to, left)] {
            let h = self.starts.len() as u32;
            self.starts.push(vertex);
            self.names.push(name);
            self.onext.push(h);
            match self.spokes[vertex as usize] {
                NO_SPOKE => self.spokes[vertex as usize] = h,
                spoke => self.onext.swap(spoke as usize, h as usize),
            }
        }
    }

    fn name_on_left(&self, h: u32) -> u32 {
        self.names[mate(h) as usize]
    }

    /// The cells, with their names as their sites. `background` is the cell that has the walls if no border
    /// reaches those. `eyes` has a point for each name, from which all of that cell can usually be seen.
    pub fn finish(
        mut self,
        background: u32,
        eyes: &Attribute<VertexId, Point>,
        blur: Blur,
    ) -> Result<Tiling<Labelled>, GeometryError> {
        let centre_count = self.points.len();
        let first_wall = self.starts.len();
        let is_an_island = self.gates.is_empty() && first_wall > 0;
        self.draw_walls(background, blur)?;
        if self.starts.len() > MAX_HALF_EDGES {
            return Err(GeometryError::TooLarge);
        }
        self.order_spokes()?;

        let mut map: Map = Map::of_rotation(&self.onext, self.starts, self.points.len());
        let [outside, inside] = [0, 1].map(|side| Raw::from_raw((first_wall + side) as u32));
        if is_an_island && let Some(coast) = self.names.iter().position(|&it| it == background) {
            map.wmerge(inside, Raw::from_raw(coast as u32))?;
        }
        let mut sites = Attribute::default();
        for window in map.windows() {
            let name = self.names[map.window_half_edge(window)?.id().index()];
            sites[window] = (name != OUTSIDE).then(|| VertexId::from_raw(name));
        }
        let outer = Some(map.window(outside)?);
        let points = Attribute::from_values(self.points, Point::origin());
        let tiling =
            Tiling { plane: Subdivision::from_parts(map, points, outer), sites, centre_count };

        // Two roundings on each axis, with room to spare.
        let rounding = 8.0
            * f64::EPSILON
            * self.bounds.corners().map(|it| it.coords.amax()).into_iter().fold(0.0, f64::max);
        let reach = match blur {
            Blur::Convex => f64::INFINITY,
            Blur::Rounded => rounding,
            Blur::Within(distance) => rounding + 4.0 * distance,
        };
        repair::make_valid(tiling, eyes, Some(self.bounds), reach)
    }

    fn draw_walls(&mut self, background: u32, blur: Blur) -> Result<(), GeometryError> {
        let gates = WALLS.map(|wall| self.gates_on(wall, background, blur));
        let mut cell = gates.iter().flatten().next().map_or(background, |gate| gate.before);
        let corners = self.bounds.corners().map(|corner| self.vertex(corner));
        for (i, gates) in gates.into_iter().enumerate() {
            let mut last = corners[i];
            for gate in gates {
                if gate.before != cell {
                    return Err(self.tangle_at(gate.vertex));
                }
                self.border([last, gate.vertex], [cell, OUTSIDE]);
                last = gate.vertex;
                cell = gate.after;
            }
            self.border([last, corners[(i + 1) % 4]], [cell, OUTSIDE]);
        }
        Ok(())
    }

    fn gates_on(&self, wall: Wall, background: u32, blur: Blur) -> Vec<Gate> {
        let sense = if wall.is_upper == (wall.axis == 0) { 1.0 } else { -1.0 };
        let gate = |vertex: u32| {
            let spoke = self.spokes[vertex as usize];
            Gate {
                vertex,
                progress: sense * self.points[vertex as usize][1 - wall.axis],
                before: self.name_on_left(spoke),
                after: self.names[spoke as usize],
            }
        };
        let on_wall = self.gates.iter().filter(|(own, _)| *own == wall);
        let mut gates = Vec::from_iter(on_wall.map(|&(_, vertex)| gate(vertex)));
        gates.sort_by(|a, b| a.progress.total_cmp(&b.progress));
        let slack = if let Blur::Within(distance) = blur { 2.0 * distance } else { 0.0 };
        for tied in gates.chunk_by_mut(|a, b| b.progress - a.progress <= slack) {
            if tied.len() > 1 {
                chain(tied, background);
            }
        }
        gates
    }

    /// Puts the spokes of each vertex in their order: what is on the left of one is on the right of the next.
    fn order_spokes(&mut self) -> Result<(), GeometryError> {
        let mut around: SmallVec<[u32; 8]> = SmallVec::new();
        for (vertex, &first) in (0..).zip(&self.spokes) {
            if first == NO_SPOKE {
                continue;
            }
            around.clear();
            let following = |&h: &u32| Some(self.onext[h as usize]).filter(|&next| next != first);
            around.extend(std::iter::successors(Some(first), following));
            if around.len() < 3 {
                continue;
            }
            around.sort_unstable_by_key(|&h| self.names[h as usize]);
            for &h in &around {
                let next =
                    around.binary_search_by_key(&self.name_on_left(h), |&x| self.names[x as usize]);
                self.onext[h as usize] = around[next.map_err(|_| self.tangle_at(vertex))?];
            }
        }
        Ok(())
    }

    fn tangle_at(&self, vertex: u32) -> GeometryError {
        let point = self.points[vertex as usize];
        GeometryError::Crowded { x: point.x, y: point.y }
    }
}

/// Orders gates whose points cannot tell, so that each leads into the cell that the next leaves.
fn chain(gates: &mut [Gate], background: u32) {
    let mut leaving: HashMap<u32, Gate> = gates.iter().map(|gate| (gate.before, *gate)).collect();
    let mut unentered = leaving.clone();
    for gate in gates.iter() {
        unentered.remove(&gate.after);
    }
    // They can end in the cell that they start from only if that is not convex.
    let mut cell = unentered.into_keys().min().unwrap_or(background);
    let mut chained = Vec::new();
    while let Some(gate) = leaving.remove(&cell) {
        chained.push(gate);
        cell = gate.after;
    }
    if chained.len() == gates.len() {
        gates.copy_from_slice(&chained);
    }
}
