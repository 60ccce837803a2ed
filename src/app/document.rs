//! What the user is working on.

use std::path::Path;
use std::time::{Duration, Instant};

use super::AppError;
use crate::delaunay::Delaunay;
use crate::formats::{Layer, Source};
use crate::geometry::{GeometryError, Point, check_point};
use crate::voronoi::{Edge, Voronoi};

const SAMPLE: &str = include_str!("../../assets/sunflower.csv");

/// Points, and their diagrams, which always match them.
#[derive(Debug)]
pub struct Document {
    name: String,
    /// The file as it was read, for its attributes. Its points are the first of `points`.
    layer: Layer,
    points: Vec<Point>,
    diagrams: Diagrams,
}

#[derive(Debug)]
pub struct Diagrams {
    pub delaunay: Delaunay,
    pub voronoi: Vec<Edge>,
    pub build_time: Duration,
}

impl Diagrams {
    fn of(points: &[Point]) -> Result<Self, GeometryError> {
        let start = Instant::now();
        let delaunay = Delaunay::new(points.iter().copied())?;
        let voronoi = Voronoi::new(&delaunay).edges().map(|(_, edge)| edge).collect();
        Ok(Self { delaunay, voronoi, build_time: start.elapsed() })
    }
}

impl Document {
    pub fn new(name: String, layer: Layer) -> Result<Self, AppError> {
        let points = layer.points().to_vec();
        Ok(Self { name, layer, diagrams: Diagrams::of(&points)?, points })
    }

    pub fn sample() -> Result<Self, AppError> {
        let name = "sunflower.csv";
        Self::new(name.into(), Source::from_reader(name, SAMPLE.as_bytes())?.layer()?)
    }

    pub fn open(path: &Path) -> Result<Self, AppError> {
        let name = path.file_name().unwrap_or_default().display().to_string();
        Self::new(name, Source::open(path)?.layer()?)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn diagrams(&self) -> &Diagrams {
        &self.diagrams
    }

    /// The attributes of a point as `name: value` lines.
    pub fn describe(&self, index: usize) -> impl Iterator<Item = String> {
        self.layer.attributes(index).map(|(name, value)| format!("{name}: {}", value.text()))
    }

    /// The nearest point within `reach` of `place`.
    pub fn point_near(&self, place: Point, reach: f64) -> Option<usize> {
        let distances = self.points.iter().map(|p| (p - place).norm()).enumerate();
        distances.filter(|&(_, d)| d <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(i, _)| i)
    }

    pub fn add_point(&mut self, point: Point) -> Result<(), GeometryError> {
        check_point(point)?;
        self.points.push(point);
        self.refresh()
    }

    pub fn move_point(&mut self, index: usize, to: Point) -> Result<(), GeometryError> {
        check_point(to)?;
        self.points[index] = to;
        self.refresh()
    }

    fn refresh(&mut self) -> Result<(), GeometryError> {
        self.diagrams = Diagrams::of(&self.points)?;
        Ok(())
    }
}
