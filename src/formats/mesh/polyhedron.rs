//! From a map to a list of faces, for the mesh formats.

use std::collections::HashMap;

use nalgebra::Point3;

use crate::formats::error::FormatError;
use crate::formats::native::MapFile;
use crate::topology::{Attribute, HalfEdge, VertexId, WindowId};

/// Positions, and faces by the numbers of their corners, from 0.
pub struct Polyhedron {
    pub positions: Vec<[f64; 3]>,
    /// Counter-clockwise, seen from outside.
    pub faces: Vec<Vec<usize>>,
    pub edge_count: usize,
}

/// Its own, or else the middle of the windows round it. Those are placed in the dual of a mesh,
/// where they stand for the corners of the face that the vertex was.
fn position(file: &MapFile, vertex: VertexId) -> Result<Point3<f64>, FormatError> {
    let map = file.map();
    let spokes = map.ids().origins(vertex).into_iter().flatten().flat_map(HalfEdge::origin);
    file.position(vertex)
        .or_else(|| file.mean_position(spokes.map(|h| map.window(h).into())))
        .ok_or_else(|| FormatError::new(format!("{vertex} has no position")))
}

/// The corners of a window as its pane passes them; none, round a lone vertex.
fn corners(file: &MapFile, window: WindowId) -> Result<Vec<VertexId>, FormatError> {
    let refuse = |fault: &str| Err(FormatError::new(format!("{window} is no polygon: {fault}")));
    let panes: Vec<HalfEdge<'_>> = file.map().panes(window).collect();
    let [first] = panes[..] else { return refuse("it has several panes") };
    if first.is_isolated() {
        return Ok(Vec::new());
    }
    if first.pane().nth(2).is_none() {
        return refuse("it has under three sides");
    }
    if first.pane().map(|h| file.map().ends(h)).any(|[from, to]| from == to) {
        return refuse("one of its sides is a loop");
    }
    Ok(first.pane().map(|h| file.map().vertex(h)).collect())
}

impl Polyhedron {
    /// Leaves out what is no part of the surface: boundary windows and the outside of a plane map,
    /// and in their duals the punctures, with the windows round those.
    pub fn of(file: &MapFile, notes: &mut Vec<String>) -> Result<Self, FormatError> {
        let map = file.map();
        map.require_graph()?;
        let mut numbers = Attribute::new(None);
        let mut positions = Vec::new();
        for vertex in map.vertices().filter(|&vertex| !file.is_outside(vertex)) {
            numbers[vertex] = Some(positions.len());
            positions.push(position(file, vertex)?.into());
        }

        // A pane runs clockwise. But the kernel's dual is the mirror image of the geometric one.
        let is_dual = map.vertices().all(|vertex| file.position(vertex).is_none());
        let mut faces = Vec::new();
        let mut is_written = Attribute::new(false);
        let mut open_windows = 0;
        for window in map.windows().filter(|&window| !file.is_outside(window)) {
            let mut sides = map.panes(window).flat_map(HalfEdge::pane);
            if let Some(side) = sides.find(|&h| file.is_outside(h.vertex())) {
                open_windows += usize::from(!side.is_isolated());
                continue;
            }
            let mut face: Vec<usize> =
                corners(file, window)?.into_iter().filter_map(|vertex| numbers[vertex]).collect();
            if !is_dual {
                face.reverse();
            }
            if !face.is_empty() {
                faces.push(face);
                is_written[window] = true;
            }
        }

        if open_windows > 0 && faces.is_empty() {
            return Err(FormatError::new(
                "every window touches a puncture, so no face is whole: the dual has no inner vertex",
            ));
        }
        if open_windows > 0 {
            notes.push(format!(
                "windows that touch a puncture, where the dual has its boundary, are left out: {open_windows}"
            ));
        }
        let tally = Tally::of(file, &is_written);
        if tally.loose > 0 && open_windows == 0 {
            notes.push(format!("edges that are in no face are left out: {}", tally.loose));
        }
        if tally.confused > 0 {
            notes.push(format!(
                "a mesh cannot tell parallel edges apart, so it reads back as another map; pairs of vertices with such edges: {}",
                tally.confused
            ));
        }
        Ok(Self { positions, faces, edge_count: tally.pairs })
    }
}

/// What becomes of the edges, which a mesh knows only by their ends.
struct Tally {
    /// The pairs of vertices that are neighbours in a face.
    pairs: usize,
    /// Those whose edges a reader would glue in another way.
    confused: usize,
    /// The edges of no face.
    loose: usize,
}

impl Tally {
    fn of(file: &MapFile, is_written: &Attribute<WindowId, bool>) -> Self {
        #[derive(Default)]
        struct Bundle {
            edges: usize,
            sides: usize,
        }
        let map = file.map();
        let mut bundles: HashMap<[VertexId; 2], Bundle> = HashMap::new();
        let mut loose = 0;
        for h in map.edges() {
            let sides = h.sides().filter(|&side| is_written[map.window(side)]).count();
            if sides == 0 {
                loose += 1;
                continue;
            }
            let [a, b] = map.ends(h);
            let bundle = bundles.entry([a.min(b), a.max(b)]).or_default();
            bundle.edges += 1;
            bundle.sides += sides;
        }
        // A reader makes one edge of up to two sides, and otherwise one for each side.
        let is_confused = |it: &&Bundle| it.edges != if it.sides > 2 { it.sides } else { 1 };
        Self { pairs: bundles.len(), confused: bundles.values().filter(is_confused).count(), loose }
    }
}
