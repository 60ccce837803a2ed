//! Samples, and generators of documents.

use std::f64::consts::TAU;

use crate::app::document::{self, Outlook};
use crate::app::views::{DIAGRAMS, MESH, PLANARITY, STEINER, SUBDIVISION, TERRAIN, WORKBENCH};
use crate::app::{Document, Failure};
use crate::delaunay::Delaunay;
use crate::formats::Source;
use crate::overlay::Fill;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub title: &'static str,
    file: &'static str,
    text: &'static str,
    view: &'static str,
    settings: &'static [(&'static str, &'static str)],
}

macro_rules! sample {
    ($title:literal, $file:literal, $view:expr $(, $name:literal = $value:literal)*) => {
        Sample { title: $title, file: $file, text: include_str!(concat!("../../../assets/", $file)), view: $view, settings: &[$(($name, $value)),*] }
    };
}

pub const SAMPLES: [Sample; 20] = [
    sample!("Sunflower", "sunflower.csv", DIAGRAMS),
    sample!(
        "Wells on an island",
        "wells.wkt",
        DIAGRAMS,
        "Clip to polygons" = "true",
        "Colour by" = "area",
        "Triangles" = "false"
    ),
    sample!(
        "Cities on the globe",
        "cities.csv",
        DIAGRAMS,
        "As a globe" = "true",
        "Colour by" = "continent",
        "Label with" = "city",
        "Triangles" = "false"
    ),
    sample!(
        "Grains on a torus",
        "grains.wkt",
        DIAGRAMS,
        "Space" = "torus",
        "Colour by" = "area",
        "Triangles" = "false"
    ),
    sample!("Lakes and islands", "lakes.wkt", SUBDIVISION),
    sample!("Parishes", "parishes.geojson", SUBDIVISION),
    sample!("Mesh of a bracket", "bracket.wkt", MESH, "Least angle" = "32", "Greatest area" = "20"),
    sample!("Hills", "hills.csv", TERRAIN),
    sample!("Pins of a net", "pins.csv", STEINER),
    sample!("A net over its L1 cells", "pins.csv", STEINER, "L1 cells of the pins" = "true"),
    sample!("A net among macros", "macros.wkt", STEINER, "Avoid polygons" = "true"),
    sample!("Nets of a board", "nets.csv", STEINER),
    sample!("Petersen graph", "petersen.edgelist", PLANARITY),
    sample!("Flips", "flips.edgelist", PLANARITY),
    sample!("Figure 2: a window of two panes", "two-panes.cycles", WORKBENCH),
    sample!("Figure 3: a vertex of two origins", "two-origins.cycles", WORKBENCH),
    sample!("Figure 4: a pinched cube", "pinched-cube.cycles", WORKBENCH),
    sample!("Figure 5: an octahedron on a torus", "octahedron.cycles", WORKBENCH),
    sample!("Klein bottle", "klein.schema", WORKBENCH, "Notation" = "polygonal schema"),
    sample!("Möbius band", "moebius.schema", WORKBENCH, "Notation" = "polygonal schema"),
];

impl Sample {
    pub fn load(self) -> Result<(Document, Outlook), Failure> {
        let source = Source::from_reader(self.file, self.text.as_bytes())?;
        let (document, mut outlook) =
            (document::load(&source, Fill::EvenOdd)?.document, Outlook::of(self.view));
        for (name, value) in self.settings {
            outlook.set(name, value);
        }
        Ok((document, outlook))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generator {
    Uniform,
    Clusters,
    Grid,
    Circle,
    Segments,
    Graph,
}

impl Generator {
    pub const ALL: [(Self, &'static str); 6] = [
        (Self::Uniform, "Uniform points"),
        (Self::Clusters, "Clusters"),
        (Self::Grid, "Square grid"),
        (Self::Circle, "Points on a circle"),
        (Self::Segments, "Random segments"),
        (Self::Graph, "Planar graph with stray edges"),
    ];

    /// A document of `count` points. One of points alone is shown as `outlook` says.
    pub fn generate(self, count: usize, outlook: Outlook) -> Result<(Document, Outlook), Failure> {
        let (mut random, side) = (fastrand::Rng::new(), (count as f64).sqrt().ceil());
        let centres: Vec<[f64; 2]> = (0..7).map(|_| [random.f64(), random.f64()]).collect();
        let mut last = [0.0; 2];
        let points = (0..count).map(|i| {
            let (around, turn) =
                (<[f64; 2]>::from((TAU * random.f64()).sin_cos()), TAU * i as f64 / count as f64);
            last = match self {
                Self::Grid => return [i as f64 % side, (i as f64 / side).floor()],
                Self::Circle => turn.sin_cos().into(),
                Self::Clusters => {
                    let radius = 0.04 * (-2.0 * (1.0 - random.f64()).ln()).sqrt();
                    [0, 1].map(|k| centres[i % centres.len()][k] + around[k] * radius)
                }
                Self::Segments if i % 2 == 1 => [0, 1].map(|k| last[k] + around[k] * 3.5 / side),
                _ => [random.f64(), random.f64()],
            };
            last.map(|c| (c * 1e9).round() / 1e7)
        });
        let mut document = Document::of_points(points.collect::<Vec<_>>())?;
        let (segments, outlook) = match self {
            Self::Segments => {
                ((0..count / 2).map(|i| [2 * i, 2 * i + 1]).collect(), Outlook::of(SUBDIVISION))
            }
            Self::Graph => (shuffled_graph(&document, &mut random)?, Outlook::of(PLANARITY)),
            _ => {
                (Vec::new(), if outlook.view == STEINER { outlook } else { Outlook::of(DIAGRAMS) })
            }
        };
        document.active_mut().set_graph(self == Self::Graph);
        for ends in segments {
            document.add_segment(ends)?;
        }
        Ok((document, outlook))
    }
}

fn shuffled_graph(
    document: &Document,
    random: &mut fastrand::Rng,
) -> Result<Vec<[usize; 2]>, Failure> {
    let (delaunay, count) = (Delaunay::new(document.points())?, document.point_count());
    let mut indexes = crate::topology::Attribute::default();
    for (index, &vertex) in delaunay.input_vertices().iter().enumerate() {
        indexes[vertex] = index;
    }
    let mut edges: Vec<_> = delaunay
        .map()
        .edges()
        .map(|h| [indexes[h.vertex()], indexes[h.mnext().vertex()]])
        .filter(|_| random.u8(..3) > 0)
        .collect();
    edges.extend((0..count / 8).map(|_| [random.usize(..count), random.usize(..count)]));
    random.shuffle(&mut edges);
    Ok(edges)
}
