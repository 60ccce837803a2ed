//! Lloyd's relaxation.

use rayon::prelude::*;

use super::{Cell, Cells, Region};
use crate::geometry::{GeometryError, Point, into_range, ring};
use crate::topology::Variant;

impl<I: Variant> Cells<I> {
    /// One step of Lloyd's relaxation: moves each of the points that the cells were made from
    /// to the centroid of its cell.
    ///
    /// Where that is outside `region`, in a hole or a bay, the point goes to the nearest place on
    /// its cell's border that is inside. A point with an empty cell stays where it is.
    ///
    /// ```
    /// use panework::geometry::{Bounds, Point};
    /// use panework::{delaunay::Delaunay, voronoi::{Region, Voronoi}};
    ///
    /// let region = Region::of_box(Bounds::new([0.0, 0.0], [4.0, 1.0])?)?;
    /// let mut sites = [Point::new(0.0, 0.5), Point::new(0.5, 0.5)];
    /// for _ in 0..50 {
    ///     Voronoi::new(&Delaunay::new(sites)?).clip_to(&region)?.relax(&mut sites, &region)?;
    /// }
    /// assert!((sites[0].x - 1.0).abs() < 1e-9 && (sites[1].x - 3.0).abs() < 1e-9);
    /// # Ok::<(), panework::geometry::GeometryError>(())
    /// ```
    pub fn relax(&self, points: &mut [Point], region: &Region) -> Result<(), GeometryError> {
        points.par_iter_mut().enumerate().try_for_each(|(i, point)| {
            if let Some(cell) = self.get(i) {
                *point = cell.relaxed(region)?.unwrap_or(*point);
            }
            Ok(())
        })
    }
}

impl<I: Variant> Cell<'_, I> {
    /// Where a step of Lloyd's relaxation takes the site, as in [`Cells::relax`]; `None` if it stays.
    /// With [`Cells::all`] this relaxes a live triangulation, inserted sites too.
    ///
    /// ```
    /// use panework::geometry::Bounds;
    /// use panework::{delaunay::Delaunay, voronoi::{Region, Voronoi}};
    ///
    /// let region = Region::of_box(Bounds::new([0.0, 0.0], [4.0, 1.0])?)?;
    /// let mut delaunay = Delaunay::new([[0.5, 0.5]])?;
    /// let inserted = delaunay.insert([1.5, 0.5])?;
    /// for cell in Voronoi::new(&delaunay).clip_to(&region)?.all() {
    ///     if let Some(target) = cell.relaxed(&region)? {
    ///         delaunay.move_vertex(cell.site(), target)?;
    ///     }
    /// }
    /// assert_eq!(delaunay.vertex(inserted)?.point().x, 2.5);
    /// # Ok::<(), panework::geometry::GeometryError>(())
    /// ```
    pub fn relaxed(self, region: &Region) -> Result<Option<Point>, GeometryError> {
        let Some(centroid) = self.centroid().map(into_range) else { return Ok(None) };
        Ok(if region.contains(centroid)? {
            Some(centroid)
        } else {
            nearest_inside(self, centroid, region)
        })
    }
}

fn nearest_inside<I: Variant>(cell: Cell<'_, I>, target: Point, region: &Region) -> Option<Point> {
    let mut places = Vec::new();
    for polygon in cell.polygons() {
        let sides = polygon.rings().flat_map(ring::sides);
        places.extend(
            sides.flat_map(|(a, b)| [a, ring::nearest_on_segment(target, [a, b])]).map(into_range),
        );
    }
    places.sort_by(|a, b| (a - target).norm_squared().total_cmp(&(b - target).norm_squared()));
    places.into_iter().find(|&place| region.contains(place) == Ok(true))
}
