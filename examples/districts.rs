//! A construction of one's own, on the editing layer alone: a town is cut into districts.
//!
//! The most populous district is cut in two, again and again. Several cuts are tried each time and
//! taken back, and the best is replayed. People follow the cuts by their attribute's rule, a
//! picture follows them by their reports, and at the end all is undone and redone.

use std::collections::BTreeMap;
use std::error::Error;
use std::f64::consts::PI;

use panework::geometry::{GeometryError, Point, Vector};
use panework::subdivision::{AttributeKey, Changes, Edit, Rule, Subdivision};
use panework::topology::{Attribute, EdgeId, WindowId};

const DISTRICTS: usize = 12;
const DIRECTIONS: u32 = 8;

struct Town {
    plane: Subdivision,
    people: AttributeKey<WindowId, f64>,
}

impl Town {
    /// A convex town, so all its districts are convex too.
    fn new() -> Result<Self, GeometryError> {
        let mut plane = Subdivision::new();
        plane.draw_chain([
            (0.0, 0.0),
            (9.0, 1.0),
            (11.0, 6.0),
            (4.0, 9.0),
            (-1.0, 5.0),
            (0.0, 0.0),
        ])?;
        let people = plane.add_attribute(Attribute::new(0.0), Rule::sum());
        for window in Vec::from_iter(plane.bounded_windows()) {
            plane.set_attribute(people, window, 60_000.0)?;
        }
        Ok(Self { plane, people })
    }

    fn most_populous(&self) -> Result<Option<WindowId>, GeometryError> {
        let people = self.plane.attribute(self.people)?;
        Ok(self.plane.bounded_windows().max_by(|&a, &b| people[a].total_cmp(&people[b])))
    }

    /// Cuts a district along a line through its middle, and returns the length of the new border.
    fn cut(&mut self, district: WindowId, direction: Vector) -> Result<f64, GeometryError> {
        let window = self.plane.window(district)?;
        let corners: Vec<Vector> = window.vertices().map(|corner| corner.point().coords).collect();
        let middle = Point::from(corners.iter().sum::<Vector>() / corners.len() as f64);

        let mut gates = Vec::new();
        for edge in window.edges() {
            let [a, b] = edge.segment();
            let [from, to] = [a, b].map(|end| direction.perp(&(end - middle)));
            if from * to < 0.0 {
                gates.push((edge.id(), a + (b - a) * (from / (from - to))));
            }
        }
        let [first, second] = gates[..] else { return Ok(f64::INFINITY) };
        let start = self.plane.split_edge(first.0, first.1)?;
        let end = self.plane.split_edge(second.0, second.1)?;
        let border = self.plane.insert_edge(start, end)?;
        Ok(self.plane.edge(border)?.length())
    }

    /// The edits of the shortest cut. The town is left as it was.
    fn best_cut(&mut self, district: WindowId) -> Result<Vec<Edit>, GeometryError> {
        let (before, mut shortest, mut best) = (self.plane.checkpoint(), f64::INFINITY, Vec::new());
        for step in 0..DIRECTIONS {
            let (sin, cos) = (PI * f64::from(step) / f64::from(DIRECTIONS)).sin_cos();
            // A cut that is refused half way is taken back like any other.
            let length = self.cut(district, Vector::new(cos, sin)).unwrap_or(f64::INFINITY);
            let edits = self.plane.rollback(before)?;
            if length < shortest {
                shortest = length;
                best = edits;
            }
        }
        Ok(best)
    }
}

/// What a renderer would keep. After its first look, it reads only what has changed.
struct Picture(BTreeMap<EdgeId, [Point; 2]>);

impl Picture {
    fn of(plane: &Subdivision) -> Self {
        Self(plane.edges().map(|edge| (edge.id(), edge.segment())).collect())
    }

    fn follow(&mut self, plane: &Subdivision, changes: &Changes) -> Result<(), GeometryError> {
        let edges = changes.edges();
        for edge in edges.removed() {
            self.0.remove(edge);
        }
        for &edge in edges.made().iter().chain(edges.moved()) {
            self.0.insert(edge, plane.edge(edge)?.segment());
        }
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut town = Town::new()?;
    let (start, mut picture) = (town.plane.checkpoint(), Picture::of(&town.plane));
    for _ in 1..DISTRICTS {
        let district = town.most_populous()?.ok_or("there is no town")?;
        let cut = town.best_cut(district)?;
        town.plane.replay(&cut)?;
        picture.follow(&town.plane, &town.plane.changes())?;
    }
    town.plane.validate()?;
    assert_eq!(picture.0, Picture::of(&town.plane).0);

    let undone = town.plane.rollback(start)?;
    println!("{} edits undone: {} district", undone.len(), town.plane.bounded_windows().count());
    town.plane.replay(&undone)?;

    let people = town.plane.attribute(town.people)?;
    for district in town.plane.windows().filter(|window| !window.is_unbounded()) {
        let neighbours = district.neighbours().filter(|other| !other.is_unbounded()).count();
        println!("{}: {:.0} people, {neighbours} neighbours", district.id(), people[district.id()]);
    }
    let everybody: f64 = town.plane.bounded_windows().map(|district| people[district]).sum();
    assert_eq!((town.plane.bounded_windows().count(), everybody.round()), (DISTRICTS, 60_000.0));
    Ok(())
}

#[test]
fn it_runs() -> Result<(), Box<dyn Error>> {
    main()
}
