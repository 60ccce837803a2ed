//! PLY as text, with properties on vertices and faces.

use std::io::{self, Write};

use crate::formats::io::text::Digits;
use crate::formats::mesh::Indexed;

pub fn write(out: &mut impl Write, mesh: &Indexed) -> io::Result<()> {
    let columns = mesh.plain_columns(&["x", "y", "z", "marker"]);
    writeln!(out, "ply\nformat ascii 1.0\nelement vertex {}", mesh.points.len())?;
    for name in ["x", "y", "z"].into_iter().chain(columns.iter().map(|column| column.0.as_str())) {
        writeln!(out, "property double {name}")?;
    }
    writeln!(out, "property int marker")?;
    writeln!(out, "element face {}\nproperty list uchar int vertex_indices", mesh.triangles.len())?;
    if !mesh.regions.is_empty() {
        let kind = if mesh.whole_regions().is_some() { "int" } else { "double" };
        writeln!(out, "property {kind} region")?;
    }
    writeln!(out, "end_header")?;

    for (vertex, marker) in mesh.markers.iter().enumerate() {
        for value in
            mesh.position(vertex).into_iter().chain(columns.iter().map(|column| column.1[vertex]))
        {
            write!(out, "{} ", Digits(value))?;
        }
        writeln!(out, "{marker}")?;
    }
    for (place, [a, b, c]) in mesh.triangles.iter().enumerate() {
        match mesh.regions.get(place) {
            Some(&region) => writeln!(out, "3 {a} {b} {c} {}", Digits(region))?,
            None => writeln!(out, "3 {a} {b} {c}")?,
        }
    }
    Ok(())
}
