//! From a list of faces to a map, for the mesh formats.

use std::collections::HashMap;

use nalgebra::Point3;

use crate::formats::error::FormatError;
use crate::formats::io::text::{self, Digits};
use crate::formats::native::MapFile;
use crate::topology::{Gluing, QuarterMap, Raw, VertexId};

/// A note names so many places, and counts the others.
const MOST_NAMED: usize = 5;

/// Where a file has a face.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Line(usize),
    /// In a file without lines: its number, from 0.
    Face(usize),
}

impl Place {
    pub fn locate(self, error: FormatError) -> FormatError {
        match self {
            Self::Line(line) => error.on_line(line),
            Self::Face(_) => error.within(self),
        }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Face(face) => write!(f, "face {face}"),
        }
    }
}

/// The first few of `items`, and how many more there are.
fn few(items: impl ExactSizeIterator<Item: ToString>, separator: &str) -> String {
    let more = items.len().saturating_sub(MOST_NAMED);
    let mut named: Vec<String> = items.take(MOST_NAMED).map(|item| item.to_string()).collect();
    if more > 0 {
        named.push(format!("and {more} more"));
    }
    named.join(separator)
}

struct Face {
    /// No two in a row are the same.
    corners: Vec<usize>,
    place: Place,
}

impl Face {
    /// A pane has its window on the right, so its sides run against the order of the face.
    fn sides(&self) -> impl Iterator<Item = [usize; 2]> {
        let backwards = self.corners.iter().rev();
        backwards.clone().zip(backwards.cycle().skip(1)).map(|(&from, &to)| [from, to])
    }
}

/// Faces by the numbers of their vertices, counter-clockwise seen from outside.
pub struct Mesh {
    /// What the file calls its first vertex, if it numbers them.
    base: Option<usize>,
    positions: Vec<Point3<f64>>,
    faces: Vec<Face>,
    /// The faces that had a corner twice in a row: those that are still polygons, and the others.
    mended: Vec<Place>,
    collapsed: Vec<Place>,
}

/// Two vertices that are neighbours in some face.
#[derive(Default)]
struct Pair {
    /// How many sides of faces run between them.
    sides: usize,
    /// The edge that the first of those has made.
    edge: Option<usize>,
    /// Its place among the cuts, if it has over two sides.
    cut: Option<usize>,
}

/// A pair with over two sides, and the faces that have those.
struct Cut {
    ends: [usize; 2],
    places: Vec<Place>,
}

/// How the faces are to be glued.
#[derive(Default)]
struct Seams {
    /// The tail and the head of each edge.
    edges: Vec<[usize; 2]>,
    /// For each face, the blades at which its sides start.
    polygons: Vec<Vec<u32>>,
    cuts: Vec<Cut>,
}

impl Mesh {
    pub fn new(base: Option<usize>) -> Self {
        let (mended, collapsed) = (Vec::new(), Vec::new());
        Self { base, positions: Vec::new(), faces: Vec::new(), mended, collapsed }
    }

    pub fn vertex_count(&self) -> usize {
        self.positions.len()
    }

    /// Takes x, y and z from the first three words.
    pub fn add_vertex<'a>(
        &mut self,
        words: impl Iterator<Item = &'a str>,
    ) -> Result<(), FormatError> {
        self.add_position(position_of(words)?)
    }

    pub fn add_position(&mut self, position: [f64; 3]) -> Result<(), FormatError> {
        if !position.iter().all(|c| c.is_finite()) {
            return Err(FormatError::new("the position is not finite"));
        }
        self.positions.push(position.into());
        Ok(())
    }

    /// `corners` count from 0. Exporters repeat one to make a triangle of a quadrilateral, and
    /// rounding makes neighbours equal, so a corner that stands twice in a row counts once.
    pub fn add_face(&mut self, mut corners: Vec<usize>, place: Place) -> Result<(), FormatError> {
        let given = corners.len();
        if given < 3 {
            return Err(FormatError::new("a face needs three corners or more"));
        }
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        if corners.len() < 3 {
            self.collapsed.push(place);
            return Ok(());
        }
        if corners.len() < given {
            self.mended.push(place);
        }
        self.faces.push(Face { corners, place });
        Ok(())
    }

    /// The map, on half-edges if it is orientable, however the faces are wound. Vertices and
    /// windows are in file order; the windows that are boundary come last.
    pub fn into_map_file(self) -> Result<MapFile, FormatError> {
        self.check_corners()?;
        let Seams { edges, polygons, cuts } = self.seams();
        let mut gluing = Gluing::new(edges.len());
        for starts in &polygons {
            gluing.add_polygon(starts);
        }
        let mut used = vec![false; self.positions.len()];
        let mut vertex_of_pair = edges.into_flattened();
        for &vertex in &vertex_of_pair {
            used[vertex] = true;
        }
        for vertex in (0..used.len()).filter(|&vertex| !used[vertex]) {
            gluing.add_polygon(&[]);
            vertex_of_pair.push(vertex);
        }

        // Fans that meet only at a vertex are origins of that one vertex.
        let [mut origins, panes] = gluing.tables();
        let fans = std::mem::replace(&mut origins.classes, vec![Vec::new(); 2 * used.len()]);
        for (i, fan) in fans.into_iter().enumerate() {
            origins.classes[2 * vertex_of_pair[fan[0] as usize / 2] + i % 2].extend(fan);
        }
        let map: QuarterMap =
            QuarterMap::from_tables(&[origins, panes]).map_err(FormatError::new)?;
        let mut file = MapFile::new(map).oriented_if_possible();
        file.set_boundary_after(polygons.len());
        file.notes = self.notes(&cuts);
        for (vertex, position) in (0..).step_by(file.map().sheets() as usize).zip(self.positions) {
            file.set_position(VertexId::from_raw(vertex), position)?;
        }
        Ok(file)
    }

    fn check_corners(&self) -> Result<(), FormatError> {
        for Face { corners, place } in &self.faces {
            if let Some(&corner) = corners.iter().max().filter(|&&it| it >= self.positions.len()) {
                let number = corner.saturating_add(self.base.unwrap_or(0));
                return Err(place.locate(FormatError::new(format!("there is no vertex {number}"))));
            }
        }
        Ok(())
    }

    /// Two sides between the same vertices are glued. Of three or more none are, as the file does
    /// not say which belong together: each gets an edge of its own, on the boundary.
    ///
    /// ```text
    ///   ╲ ╱        ╲   ╱
    ///    ●    ⟶     ● ●       three faces on one edge, seen along it
    ///    │           ●
    ///    │           │
    /// ```
    fn seams(&self) -> Seams {
        let unordered = |[from, to]: [usize; 2]| [from.min(to), from.max(to)];
        let mut pairs: HashMap<[usize; 2], Pair> = HashMap::new();
        for side in self.faces.iter().flat_map(Face::sides) {
            pairs.entry(unordered(side)).or_default().sides += 1;
        }
        let mut seams = Seams::default();
        for face in &self.faces {
            let mut starts = Vec::with_capacity(face.corners.len());
            for side in face.sides() {
                let pair = pairs.entry(unordered(side)).or_default();
                if let Some(edge) = pair.edge.filter(|_| pair.sides == 2) {
                    starts.push(Gluing::blade(edge, 1, seams.edges[edge] == side));
                    continue;
                }
                pair.edge = Some(seams.edges.len());
                starts.push(Gluing::blade(seams.edges.len(), 0, true));
                seams.edges.push(side);
                if pair.sides > 2 {
                    let cut = *pair.cut.get_or_insert(seams.cuts.len());
                    if cut == seams.cuts.len() {
                        seams.cuts.push(Cut { ends: unordered(side), places: Vec::new() });
                    }
                    seams.cuts[cut].places.push(face.place);
                }
            }
            seams.polygons.push(starts);
        }
        seams
    }

    fn vertex_name(&self, vertex: usize) -> String {
        let [x, y, z] = <[f64; 3]>::from(self.positions[vertex]).map(Digits);
        match self.base {
            Some(base) => format!("vertex {}", vertex + base),
            None => format!("({x}, {y}, {z})"),
        }
    }

    fn notes(&self, cuts: &[Cut]) -> Vec<String> {
        let mut notes = Vec::new();
        if !cuts.is_empty() {
            let told = cuts.iter().map(|Cut { ends, places }| {
                let [from, to] = ends.map(|end| self.vertex_name(end));
                format!("from {from} to {to} ({})", few(places.iter(), ", "))
            });
            notes.push(format!(
                "the mesh is cut apart along each edge with over two faces: {}",
                few(told, "; ")
            ));
        }
        for (places, what) in [
            (&self.mended, "a corner that a face repeats counts once"),
            (&self.collapsed, "a face with under three different corners is left out"),
        ] {
            if !places.is_empty() {
                notes.push(format!("{what}: {}", few(places.iter(), ", ")));
            }
        }
        notes
    }
}

/// x, y and z from the first three words.
pub fn position_of<'a>(mut words: impl Iterator<Item = &'a str>) -> Result<[f64; 3], FormatError> {
    let [x, y, z] = ["x", "y", "z"]
        .map(|axis| text::number(words.next().unwrap_or("")).map_err(|e| e.within(axis)));
    Ok([x?, y?, z?])
}
