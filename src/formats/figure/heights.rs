//! The figures of a terrain: contours, bands, grids and single heights.

use std::iter;

use super::Figure;
use super::results::{columns, in_ranges, of_record};
use crate::formats::picture::Page;
use crate::geometry::{Bounds, Shape, Vector};
use crate::layer::{Feature, Features, Geometry, Kind, Layer};
use crate::overlay::Regions;
use crate::terrain::{Band, Contour, Grid};

const HEIGHT: &str = "z";

impl<'a> Figure<'a> {
    /// A line for each contour, with its `level`, which is also its height.
    pub fn of_contours(contours: &'a [Contour]) -> Self {
        let feature = |contour: &Contour| {
            let (points, level) = (contour.points(), contour.level());
            let line = Geometry { shape: Shape::line(points), heights: vec![level; points.len()] };
            Feature::new(line).with([("level", level.into())])
        };
        let features = Features {
            columns: columns([("level", Kind::Real)]),
            ..in_ranges(contours.len(), move |places| contours[places].iter().map(feature))
        };
        let page =
            || Page::new(Bounds::around(contours.iter().flat_map(Contour::points)), contours.len());
        Self::new(features, iter::empty(), page)
    }

    /// One feature for each band, with `lower` and `upper`.
    pub fn of_bands(bands: &'a Regions<Band>) -> Self {
        let columns = columns([("lower", Kind::Real), ("upper", Kind::Real)]);
        let describe = |feature: &mut Feature<'a>, band: &Band| {
            *feature = std::mem::take(feature)
                .with([("lower", band.lower().into()), ("upper", band.upper().into())]);
        };
        Self::of_regions(bands, columns, describe).coloured_by("lower")
    }

    /// A raster for GeoTIFF and the ASCII grid. Other formats get a square with `z` for each cell that has a
    /// height.
    pub fn of_grid(grid: &'a Grid) -> Self {
        let half = grid.cell() / 2.0;
        let square = move |place: usize| {
            let height = Some(grid.heights()[place]).filter(|height| !height.is_nan())?;
            let (column, row) = (place % grid.columns(), grid.rows() - 1 - place / grid.columns());
            // Neighbours must agree on their corners to the last bit.
            let corner = |[right, up]: [usize; 2]| {
                grid.lower_left()
                    + Vector::new((column + right) as f64, (row + up) as f64) * grid.cell()
            };
            let shape = Shape::polygon([[0, 0], [1, 0], [1, 1], [0, 1]].map(corner));
            Some(Feature::new(shape).with([(HEIGHT, height.into())]))
        };
        let features = Features {
            columns: columns([(HEIGHT, Kind::Real)]),
            ..in_ranges(grid.heights().len(), move |places| places.filter_map(square))
        };
        let page = move || {
            let upper_right = grid.centre(grid.columns() - 1, 0) + Vector::repeat(half);
            Page::new(Bounds::around([grid.lower_left(), upper_right]), grid.heights().len())
        };
        Self { grid: Some(grid), ..Self::new(features, iter::empty(), page).coloured_by(HEIGHT) }
    }

    /// The features of a layer with new heights: one or none for each position of its
    /// [shapes](Layer::shapes). A feature that is one point has that as `z`. Any other has `null` there, and
    /// the heights in its geometry if all its positions have one.
    pub fn of_heights(layer: &'a Layer, heights: &'a [Option<f64>]) -> Self {
        let mut starts = vec![0];
        for shape in layer.shapes().iter() {
            starts.push(starts[starts.len() - 1] + shape.positions().count());
        }
        let starts: std::sync::Arc<[usize]> = starts.into();
        let feature = move |shape: usize| {
            let own = heights.get(starts[shape]..starts[shape + 1]).unwrap_or_default();
            let mut feature = of_record(layer, layer.shape_owner(shape));
            if own.is_empty() && feature.given.is_empty() && feature.id.is_none() {
                return None;
            }
            let all: Option<Vec<f64>> = own.iter().copied().collect();
            feature.geometry =
                Geometry { heights: all.unwrap_or_default(), ..layer.geometry(shape) }.oriented();
            let single = if let &[only] = own { only } else { None };
            Some(feature.with([(HEIGHT, single.into())]))
        };

        let mut figure = Self::of_layer(layer);
        figure.notes.clear();
        let mut described = std::mem::take(&mut figure.features.columns);
        if let Some(place) = described.iter().position(|column| column.name() == HEIGHT) {
            described.remove(place);
            figure
                .notes
                .push(format!("the column {HEIGHT:?} of the places is replaced by the result's"));
        }
        described.extend(columns([(HEIGHT, Kind::Real)]));
        figure.features.columns = described;
        figure.features.batches =
            in_ranges(layer.shape_count(), move |shapes| shapes.filter_map(feature.clone()))
                .batches;
        figure
    }

    /// Carries over from the input its coordinate reference system, and nothing else.
    #[must_use]
    pub fn with_system_of(self, layer: &Layer) -> Self {
        self.with_system(layer.system().cloned())
    }

    fn coloured_by(self, column: &'static str) -> Self {
        Self { usual_colours: Some(column), ..self }
    }
}
