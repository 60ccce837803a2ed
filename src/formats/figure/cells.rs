//! The figures of Voronoi cells, and of their edges.

use std::sync::Arc;

use serde_json::json;

use super::results::{columns, in_ranges, of_record};
use super::{Figure, maps};
use crate::formats::picture::Page;
use crate::geometry::{Bounds, Point, Polygon, Shape};
use crate::layer::{Column, Crs, Feature, Features, Kind, Layer};
use crate::topology::{Attribute, Variant, VertexId};
use crate::voronoi::{Border, Cell, Cells};

/// The attributes that the [figure of some cells](Figure::of_cells_with) has on request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CellExtras {
    area: bool,
    neighbours: bool,
}

impl CellExtras {
    /// None of them.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether each cell has its `area`. On the sphere it has `area_km2` in any case.
    #[must_use]
    pub fn with_area(self, area: bool) -> Self {
        Self { area, ..self }
    }

    /// Whether each cell has its number from 1 as `site`, and those of the cells that it shares a side with as
    /// `neighbours`. A periodic one also has the [`offsets`](Border::offset) of those, in the same order.
    #[must_use]
    pub fn with_neighbours(self, neighbours: bool) -> Self {
        Self { neighbours, ..self }
    }
}

/// The number of each site, from 1. That of equal points is the first one's.
struct Numbers(Attribute<VertexId, Option<usize>>);

impl Numbers {
    fn new<I: Variant>(cells: &Cells<I>) -> Self {
        let mut numbers = Attribute::new(None);
        for (number, cell) in (1..).zip(cells.iter()) {
            numbers[cell.site()].get_or_insert(number);
        }
        Self(numbers)
    }

    /// The borders of a cell with the numbers of the sites beyond them, in the order of those.
    fn borders<I: Variant>(&self, cell: Cell<'_, I>) -> Vec<(usize, Border)> {
        let numbered = |border: Border| Some((self.0[border.neighbour()]?, border));
        let mut borders = Vec::from_iter(cell.borders().into_iter().filter_map(numbered));
        borders.sort_by_key(|(number, _)| *number);
        borders
    }
}

/// What there is to say of the cell of each input point.
struct Describer<'a, I: Variant> {
    cells: &'a Cells<I>,
    sites: &'a Layer,
    area_column: Option<&'static str>,
    /// Only if neighbours are wanted.
    numbers: Option<Numbers>,
}

impl<'a, I: Variant> Describer<'a, I> {
    fn new(cells: &'a Cells<I>, sites: &'a Layer, extras: CellExtras) -> Self {
        let area_column =
            if cells.is_on_sphere() { Some("area_km2") } else { extras.area.then_some("area") };
        Self { cells, sites, area_column, numbers: extras.neighbours.then(|| Numbers::new(cells)) }
    }

    fn columns(&self) -> Vec<Column> {
        let mut own = Vec::new();
        if self.sites.has_moved {
            own.extend([("site_x", Kind::Real), ("site_y", Kind::Real)]);
        }
        own.extend(self.sites.heights().map(|_| ("site_z", Kind::Real)));
        own.extend(self.area_column.map(|name| (name, Kind::Real)));
        if self.numbers.is_some() {
            own.extend([("site", Kind::Integer), ("neighbours", Kind::Json)]);
            if self.cells.is_periodic() {
                own.push(("offsets", Kind::Json));
            }
        }
        columns(own)
    }

    fn feature(&self, index: usize, polygons: Vec<Polygon>) -> Feature<'a> {
        let Self { cells, sites, .. } = *self;
        let mut feature =
            Feature { geometry: polygons.into(), ..of_record(sites, sites.owner(index)) };
        if sites.has_moved
            && let Some(site) = sites.points().get(index)
        {
            feature = feature.with([("site_x", site.x.into()), ("site_y", site.y.into())]);
        }
        if sites.heights().is_some() {
            feature = feature.with([("site_z", sites.height(index).into())]);
        }
        let Some(cell) = cells.get(index) else { return feature };
        if let Some(name) = self.area_column {
            feature = feature.with([(name, cell.area().into())]);
        }
        if let Some(numbers) = &self.numbers {
            let borders = numbers.borders(cell);
            let neighbours = borders.iter().map(|(number, _)| *number).collect();
            feature = feature.with([("site", (index + 1).into()), ("neighbours", neighbours)]);
            if cells.is_periodic() {
                let offsets = borders.iter().map(|(_, border)| json!(border.offset())).collect();
                feature = feature.with([("offsets", offsets)]);
            }
        }
        feature
    }
}

/// Degrees that name no system are taken for WGS 84, so that a GIS can place the result.
fn system_of<I: Variant>(cells: &Cells<I>, sites: &Layer) -> Option<Crs> {
    sites.system().cloned().or_else(|| cells.is_on_sphere().then(Crs::wgs_84))
}

fn page_of<I: Variant>(cells: &Cells<I>, sites: &Layer) -> Page {
    let tight = Bounds::extremes(cells.subdivision().vertex_points());
    let view = tight.and_then(|[min, max]| Bounds::new(min, max).ok());
    Page::new(view.unwrap_or(Bounds::around(sites.points().iter().copied())), cells.iter().len())
}

fn dots<'a, I: Variant>(cells: &'a Cells<I>, sites: &'a Layer) -> impl Iterator<Item = Shape> {
    sites.points().iter().map(|&site| Shape::point(cells.pictured(site)))
}

impl<'a> Figure<'a> {
    /// One feature for each point of `sites`, from which the cells were made, with its attributes,
    /// and with its height as `site_z`.
    pub fn of_cells<I: Variant>(cells: &'a Cells<I>, sites: &'a Layer) -> Self {
        Self::of_cells_with(cells, sites, CellExtras::new())
    }

    /// As [`Figure::of_cells`], with more attributes.
    pub fn of_cells_with<I: Variant>(
        cells: &'a Cells<I>,
        sites: &'a Layer,
        extras: CellExtras,
    ) -> Self {
        let describer = Arc::new(Describer::new(cells, sites, extras));
        let own = describer.columns();
        let is_replaced = |given: &&Column| own.iter().any(|own| own.name() == given.name());
        let notes = sites.columns().filter(is_replaced).map(|given| {
            format!("the input's column {:?} is replaced by the result's", given.name())
        });

        let map = {
            let describer = describer.clone();
            move || {
                let describer = &describer;
                let windows = cells.iter().enumerate().flat_map(|(i, cell)| {
                    cell.windows().map(move |window| (window, describer.feature(i, Vec::new())))
                });
                maps::of_windows(cells.subdivision(), windows)
            }
        };
        let features = Features {
            columns: sites.columns().filter(|it| !is_replaced(it)).chain(&own).cloned().collect(),
            id_kind: sites.id_kind(),
            crs: system_of(cells, sites),
            ..in_ranges(cells.iter().len(), move |inputs| {
                let (describer, shapes) = (describer.clone(), cells.shapes(inputs.clone()));
                inputs.zip(shapes).map(move |(i, polygons)| describer.feature(i, polygons))
            })
        };
        Self {
            page: Box::new(|| page_of(cells, sites)),
            notes: notes.collect(),
            ..Self::of_plane(cells.subdivision(), features, dots(cells, sites), map)
        }
    }

    /// One feature for each [border](Cell::borders) between two cells. It has the numbers of the points of
    /// `sites` on its `left` and its `right`, from 1, and its `length`: `length_km` on the sphere. A
    /// periodic one has the [offset](Border::offset) of the right site, as `offset_x` and `offset_y`.
    pub fn of_borders<I: Variant>(cells: &'a Cells<I>, sites: &'a Layer) -> Self {
        let length_column = if cells.is_on_sphere() { "length_km" } else { "length" };
        let mut own =
            vec![("left", Kind::Integer), ("right", Kind::Integer), (length_column, Kind::Real)];
        if cells.is_periodic() {
            own.extend([("offset_x", Kind::Integer), ("offset_y", Kind::Integer)]);
        }
        let feature = move |left: usize, right: usize, border: Border| {
            let length: f64 = border.lines().map(|line| cells.length_of(line)).sum();
            let lines = border.lines().map(<[Point]>::to_vec).collect();
            let shape = Shape::of_parts(Vec::new(), lines, Vec::new());
            let feature = Feature::new(shape).with([
                ("left", left.into()),
                ("right", right.into()),
                (length_column, length.into()),
            ]);
            if !cells.is_periodic() {
                return feature;
            }
            let [across, up] = border.offset();
            feature.with([("offset_x", across.into()), ("offset_y", up.into())])
        };
        let numbers = Arc::new(Numbers::new(cells));
        let of_input = move |index: usize| {
            let left = index + 1;
            let cell = cells.get(index).filter(|cell| numbers.0[cell.site()] == Some(left));
            let mut borders = cell.map(|cell| numbers.borders(cell)).unwrap_or_default();
            // Each is seen from both sides, even if those are one periodic cell.
            borders.retain(|(right, border)| (*right, border.offset()) > (left, [0, 0]));
            borders.into_iter().map(move |(right, border)| feature(left, right, border))
        };
        let features = Features {
            columns: columns(own),
            crs: system_of(cells, sites),
            ..in_ranges(cells.iter().len(), move |inputs| inputs.flat_map(of_input.clone()))
        };
        Self::new(features, dots(cells, sites), || page_of(cells, sites))
    }
}
