//! Shapes with their heights, their attributes and their coordinate system: what every reader makes
//! and every writer takes.
//!
//! ```
//! use panework::formats::Source;
//! use panework::layer::Kind;
//!
//! let table = "well,depth,wkt\n007,12.5,SRID=25832;POINT(500000 5300000 412)\n";
//! let source = Source::from_reader("wells.csv", table.as_bytes())?;
//! let layer = source.with_types_inferred(true).layer()?;
//!
//! let columns: Vec<_> = layer.columns().map(|column| (column.name(), column.kind())).collect();
//! assert_eq!(columns, [("well", Kind::Text), ("depth", Kind::Real)]);
//! assert_eq!(layer.heights(), Some(&[412.0][..]));
//! assert_eq!(layer.system().and_then(|crs| crs.epsg()), Some(25832));
//! # Ok::<(), panework::formats::FormatError>(())
//! ```

mod crs;
mod decimal;
mod feature;
mod geometry;
mod infer;
mod polygons;
mod provenance;
mod records;
mod slopes;
mod survey;
mod value;

use std::borrow::Cow;

pub use crs::Crs;
pub use decimal::Decimal;
pub use records::Column;
pub use value::{Kind, Value};

pub(crate) use decimal::is_number;
pub(crate) use feature::{BATCH, Batch, Feature, Features, Stream, in_batches};
pub(crate) use geometry::{Class, Geometry, Part, Parts, Path, Position};
pub(crate) use infer::infer_kinds;
pub(crate) use provenance::{Provenance, first_indexes};
pub(crate) use records::Records;
pub(crate) use slopes::Slopes;
pub(crate) use survey::{Survey, Table};

use crate::geometry::{Point, Shape};

/// A region of a `.poly` file: all that its seed reaches without crossing a segment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RegionSeed {
    pub seed: Point,
    pub attribute: f64,
    pub max_area: Option<f64>,
}

/// The geometry of a file, in file order, with the attributes of each row or feature.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    pub(crate) points: Vec<Point>,
    /// The record of each point.
    pub(crate) owners: Vec<u32>,
    /// One for each point, or none at all.
    pub(crate) heights: Vec<f64>,
    pub(crate) weights: Option<Vec<f64>>,
    /// One for each record; or none, for a format that has only points.
    pub(crate) shapes: Vec<Shape>,
    /// For each shape, those of its positions. Shapes past the end of this list have none.
    pub(crate) shape_heights: Vec<Vec<f64>>,
    pub(crate) holes: Vec<Point>,
    pub(crate) regions: Vec<RegionSeed>,
    /// One for each line, if the file has markers for them.
    pub(crate) line_markers: Vec<i32>,
    pub(crate) records: Records,
    /// The GeoJSON `id` of each record, as JSON, where any has one.
    pub(crate) ids: Vec<Option<Box<str>>>,
    pub(crate) system: Option<Crs>,
    /// Whether the coordinates are known to be longitudes and latitudes, of whatever datum.
    pub(crate) is_in_degrees: bool,
    /// The mark in numbers that are kept as text, if the file or the user has settled it.
    pub(crate) decimal: Option<Decimal>,
    pub(crate) notes: Vec<String>,
    pub(crate) skipped: usize,
    /// The number of points in each instance, for a format that has several.
    pub(crate) instances: Option<Vec<usize>>,
    pub(crate) has_moved: bool,
}

impl Layer {
    /// Every position in the file, the corners of lines and polygons too.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The positions, for moving them. Their cells are then written with `site_x` and `site_y`.
    /// The shapes of lines and polygons do not follow.
    pub fn points_mut(&mut self) -> &mut [Point] {
        self.has_moved = true;
        &mut self.points
    }

    /// The height of each point, if any has one. It is NaN for those that do not.
    pub fn heights(&self) -> Option<&[f64]> {
        (!self.heights.is_empty()).then_some(&self.heights)
    }

    /// The weight of each point, if [a column was named](crate::formats::Source::with_weight_column).
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    /// One shape for each row, feature or WKT geometry. A `.poly` file is a single shape.
    pub fn shapes(&self) -> Cow<'_, [Shape]> {
        if self.shapes.is_empty() {
            self.points.iter().copied().map(Shape::point).collect()
        } else {
            (&self.shapes).into()
        }
    }

    /// The hole seeds of a `.poly` file.
    pub fn holes(&self) -> &[Point] {
        &self.holes
    }

    /// The seeds of those regions of a `.poly` file that have a limit on area, with that limit.
    pub fn region_areas(&self) -> impl Iterator<Item = (Point, f64)> {
        self.regions.iter().filter_map(|region| Some((region.seed, region.max_area?)))
    }

    /// The names and types of the attributes, in the order in which they first appear.
    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        self.records.columns()
    }

    /// The names and values that came with the point at `index`; none, past the last point.
    pub fn attributes(&self, index: usize) -> impl Iterator<Item = (&str, Value<'_>)> {
        self.records.get(self.owner(index))
    }

    /// The names and values that came with the shape at `index`; none, past the last shape.
    pub fn shape_attributes(&self, index: usize) -> impl Iterator<Item = (&str, Value<'_>)> {
        self.records.get(self.shape_owner(index))
    }

    /// The coordinate system, if the file states one or its format has only one.
    pub fn system(&self) -> Option<&Crs> {
        self.system.as_ref()
    }

    /// The [system](Self::system) as the JSON of a GeoJSON `crs`, where GeoJSON needs one.
    pub fn crs(&self) -> Option<&str> {
        self.system.as_ref()?.member()
    }

    /// Prepares this layer for use with another. If it has no coordinate system, it takes the
    /// other's. If the two cannot be in the same one, it stays as it is, and the result says so for
    /// the user to be told. Nothing is reprojected.
    #[must_use = "the user should be told of a conflict"]
    pub fn share_system(&mut self, other: &Self) -> Option<String> {
        let agree = match (&self.system, &other.system) {
            (Some(own), Some(theirs)) => own.is_same_as(theirs),
            _ => self.could_be_like(other) && other.could_be_like(self),
        };
        if !agree {
            let (own, theirs) = (self.system_name(), other.system_name());
            return Some(format!(
                "one is in {own} and the other in {theirs}; nothing is reprojected"
            ));
        }
        if self.system.is_none() {
            self.system.clone_from(&other.system);
            self.is_in_degrees |= other.is_in_degrees;
        }
        None
    }

    /// How many rows or features were left out for having no geometry.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// What was guessed or left out, for the user to be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Degrees do not go with a projection, nor with numbers that are too large for degrees.
    fn could_be_like(&self, other: &Self) -> bool {
        let is_projected = self.system.as_ref().is_some_and(Crs::is_projected);
        !other.is_in_degrees || (!is_projected && self.fits_degrees())
    }

    fn system_name(&self) -> String {
        match &self.system {
            Some(crs) => crs.to_string(),
            None if self.is_in_degrees => "longitude and latitude".into(),
            None => "coordinates that are too large for degrees".into(),
        }
    }

    pub(crate) fn fits_degrees(&self) -> bool {
        self.points.iter().all(|p| p.x.abs() <= 360.0 && p.y.abs() <= 90.0)
    }

    pub(crate) fn shape_count(&self) -> usize {
        if self.shapes.is_empty() { self.points.len() } else { self.shapes.len() }
    }

    pub(crate) fn height(&self, index: usize) -> Option<f64> {
        self.heights.get(index).copied().filter(|height| !height.is_nan())
    }

    /// That of the position at `place` in a shape.
    #[cfg(feature = "gui")]
    pub(crate) fn shape_height(&self, index: usize, place: usize) -> Option<f64> {
        if self.shapes.is_empty() {
            return self.height(index);
        }
        self.shape_heights.get(index)?.get(place).copied().filter(|height| !height.is_nan())
    }

    pub(crate) fn push_shape(&mut self, geometry: Geometry) {
        if !geometry.heights.is_empty() {
            self.shape_heights.resize(self.shapes.len(), Vec::new());
            self.shape_heights.push(geometry.heights);
        }
        self.shapes.push(geometry.shape);
    }

    /// A copy of the shape at `index`, with its heights.
    pub(crate) fn geometry(&self, index: usize) -> Geometry {
        match self.shapes.get(index) {
            Some(shape) => {
                let heights = self.shape_heights.get(index).cloned().unwrap_or_default();
                Geometry { shape: shape.clone(), heights }
            }
            None => {
                let heights = Vec::from_iter(self.height(index));
                Geometry { shape: Shape::point(self.points[index]), heights }
            }
        }
    }

    pub(crate) fn id(&self, record: usize) -> Option<&str> {
        self.ids.get(record)?.as_deref()
    }

    pub(crate) fn id_kind(&self) -> Option<Kind> {
        self.ids.iter().flatten().filter_map(|id| Kind::of_json(id)).reduce(Kind::joined)
    }

    /// Whether a point is the only one of its row or feature.
    pub(crate) fn is_alone(&self, index: usize) -> bool {
        let neighbours = [index.wrapping_sub(1), index + 1];
        neighbours.iter().all(|&other| self.owner(other) != self.owner(index))
    }

    /// The record of a point, or a number past the last one.
    pub(crate) fn owner(&self, index: usize) -> usize {
        self.owners.get(index).map_or(usize::MAX, |&record| record as usize)
    }

    pub(crate) fn shape_owner(&self, index: usize) -> usize {
        if self.shapes.is_empty() {
            self.owner(index)
        } else if self.records.len() == self.shapes.len() {
            index
        } else {
            // The records of a `.poly` file are those of its vertices.
            usize::MAX
        }
    }
}
