//! ESRI's ASCII grid: six lines of header, and then the rows from the top down.

use std::io::{self, Write};

use rayon::prelude::*;

use crate::formats::io::text::Digits;
use crate::terrain::Grid;

/// About so many cells are spelled out at once, on all threads.
const CELLS_AT_ONCE: usize = 1 << 18;

/// The usual -9999, or with as many more nines as keep it below every height.
fn no_data(grid: &Grid) -> f64 {
    let least = grid.heights().iter().copied().fold(0.0, f64::min);
    let mut mark = -9999.0;
    while mark >= least {
        mark = 10.0 * mark - 9.0;
    }
    mark
}

pub fn write(out: &mut impl Write, grid: &Grid) -> io::Result<()> {
    let (corner, mark) = (grid.lower_left(), no_data(grid));
    writeln!(out, "ncols {}\nnrows {}", grid.columns(), grid.rows())?;
    writeln!(out, "xllcorner {}\nyllcorner {}", Digits(corner.x), Digits(corner.y))?;
    writeln!(out, "cellsize {}\nNODATA_value {}", Digits(grid.cell()), Digits(mark))?;
    let spell = |row: &[f64]| {
        let mut line = Vec::new();
        for (column, &height) in row.iter().enumerate() {
            let gap = if column + 1 < row.len() { ' ' } else { '\n' };
            write!(line, "{}{gap}", Digits(if height.is_nan() { mark } else { height }))?;
        }
        Ok::<_, io::Error>(line)
    };
    for rows in grid.heights().chunks(CELLS_AT_ONCE.next_multiple_of(grid.columns())) {
        let lines: Vec<_> = rows.par_chunks(grid.columns()).map(spell).collect();
        for line in lines {
            out.write_all(&line?)?;
        }
    }
    Ok(())
}
