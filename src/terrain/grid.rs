//! Heights on a raster.

use rayon::prelude::*;

use super::levels::multiple;
use super::{Method, Terrain};
use crate::geometry::{Bounds, GeometryError, Point};
use crate::memory;

/// So many heights take 2 GB, which a plain TIFF can still hold.
const MOST_CELLS: f64 = (1u32 << 28) as f64;

/// Square cells in rows from the top down, each with the height at its centre.
#[derive(Clone, Debug)]
pub struct Grid {
    lower_left: Point,
    cell: f64,
    columns: usize,
    heights: Vec<f64>,
}

impl Grid {
    /// The number of cells in a row.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.heights.len() / self.columns
    }

    /// The side of a cell.
    pub fn cell(&self) -> f64 {
        self.cell
    }

    /// The outer corner of the first cell of the last row.
    pub fn lower_left(&self) -> Point {
        self.lower_left
    }

    /// The centre of a cell.
    pub fn centre(&self, column: usize, row: usize) -> Point {
        let steps = [column as f64 + 0.5, self.rows() as f64 - row as f64 - 0.5];
        Point::new(
            self.lower_left.x + steps[0] * self.cell,
            self.lower_left.y + steps[1] * self.cell,
        )
    }

    /// The heights, row by row. They are NaN outside the hull.
    pub fn heights(&self) -> &[f64] {
        &self.heights
    }
}

impl Terrain {
    /// The least grid that covers the points, and has its lines at multiples of `cell`. It is made on the
    /// threads of the current rayon pool.
    pub fn grid(&self, cell: f64, method: Method) -> Result<Grid, GeometryError> {
        check_spacing(cell)?;
        let points = self.triangulation().subdivision().vertex_points();
        let [min, max] = Bounds::extremes(points).unwrap_or([Point::origin(); 2]);
        let lower_left = min.map(|c| multiple(whole_cells(c / cell).floor(), cell));
        self.filled([lower_left, max], cell, method)
    }

    /// The same for the least grid that covers `bounds` from its lower left corner.
    pub fn grid_within(
        &self,
        bounds: Bounds,
        cell: f64,
        method: Method,
    ) -> Result<Grid, GeometryError> {
        check_spacing(cell)?;
        self.filled([bounds.min(), bounds.max()], cell, method)
    }

    fn filled(
        &self,
        [lower_left, max]: [Point; 2],
        cell: f64,
        method: Method,
    ) -> Result<Grid, GeometryError> {
        let counts = (max - lower_left).map(|length| whole_cells(length / cell).ceil().max(1.0));
        if counts.product() > MOST_CELLS || !lower_left.coords.sum().is_finite() {
            return Err(GeometryError::TooLarge);
        }
        let (columns, rows) = (counts.x as usize, counts.y as usize);
        let bytes = columns * rows * size_of::<f64>();
        if !memory::has_room(bytes, bytes) {
            return Err(GeometryError::TooLarge);
        }
        let mut heights = vec![0.0; columns * rows];
        let centre = |steps: usize, start: f64| start + (steps as f64 + 0.5) * cell;
        heights.par_chunks_mut(columns).enumerate().for_each(|(row, line)| {
            let (y, mut near) = (centre(rows - 1 - row, lower_left.y), None);
            for (column, height) in line.iter_mut().enumerate() {
                let point = Point::new(centre(column, lower_left.x), y);
                *height = self.height_from(point, method, &mut near).unwrap_or(f64::NAN);
            }
        });
        Ok(Grid { lower_left, cell, columns, heights })
    }
}

/// In `f64`, 2.1 / 0.3 is a little over 7, which is not to make an eighth column.
fn whole_cells(quotient: f64) -> f64 {
    if (quotient - quotient.round()).abs() < 1e-6 { quotient.round() } else { quotient }
}

pub fn check_spacing(spacing: f64) -> Result<(), GeometryError> {
    if spacing > 0.0 && spacing.is_finite() { Ok(()) } else { Err(GeometryError::BadSpacing) }
}
