//! VTK's legacy format as text: an unstructured grid of triangles, with data on points and cells.

use std::fmt::Display;
use std::io::{self, Write};

use super::Indexed;
use crate::formats::io::text::Digits;

const TRIANGLE: u8 = 5;

pub fn write(out: &mut impl Write, mesh: &Indexed) -> io::Result<()> {
    let (vertices, triangles) = (mesh.points.len(), mesh.triangles.len());
    writeln!(out, "# vtk DataFile Version 4.2\nPanework mesh\nASCII\nDATASET UNSTRUCTURED_GRID")?;
    writeln!(out, "POINTS {vertices} double")?;
    for vertex in 0..vertices {
        let [x, y, z] = mesh.position(vertex).map(Digits);
        writeln!(out, "{x} {y} {z}")?;
    }
    writeln!(out, "CELLS {triangles} {}", 4 * triangles)?;
    for [a, b, c] in &mesh.triangles {
        writeln!(out, "3 {a} {b} {c}")?;
    }
    writeln!(out, "CELL_TYPES {triangles}")?;
    for _ in 0..triangles {
        writeln!(out, "{TRIANGLE}")?;
    }

    // Unlike further scalars, all arrays of a field are read without being asked for.
    let mut columns = mesh.plain_columns(&["marker", "height"]);
    if !mesh.heights.is_empty() {
        columns.insert(0, ("height".into(), &mesh.heights));
    }
    writeln!(out, "POINT_DATA {vertices}\nFIELD FieldData {}", columns.len() + 1)?;
    for (name, values) in columns {
        write_array(out, &name, "double", values.iter().copied().map(Digits))?;
    }
    write_array(out, "marker", "int", mesh.markers.iter())?;
    if mesh.regions.is_empty() {
        return Ok(());
    }
    writeln!(out, "CELL_DATA {triangles}\nFIELD FieldData 1")?;
    match mesh.whole_regions() {
        Some(regions) => write_array(out, "region", "int", regions.iter()),
        None => write_array(out, "region", "double", mesh.regions.iter().copied().map(Digits)),
    }
}

fn write_array(
    out: &mut impl Write,
    name: &str,
    kind: &str,
    values: impl ExactSizeIterator<Item: Display>,
) -> io::Result<()> {
    writeln!(out, "{name} 1 {} {kind}", values.len())?;
    for value in values {
        writeln!(out, "{value}")?;
    }
    Ok(())
}
