//! STL as text. The binary form has 32-bit numbers, which would round a point in UTM by half a metre.

use std::io::{self, Write};

use nalgebra::{Point3, Vector3};

use crate::formats::io::text::Digits;
use crate::formats::mesh::Indexed;

pub fn write(out: &mut impl Write, mesh: &Indexed) -> io::Result<()> {
    writeln!(out, "solid mesh")?;
    for triangle in &mesh.triangles {
        let corners = triangle.map(|vertex| Point3::from(mesh.position(vertex)));
        let normal = (corners[1] - corners[0]).cross(&(corners[2] - corners[0])).try_normalize(0.0);
        let normal = normal.unwrap_or(Vector3::z()).add_scalar(0.0);
        writeln!(
            out,
            "facet normal {} {} {}",
            Digits(normal.x),
            Digits(normal.y),
            Digits(normal.z)
        )?;
        writeln!(out, "outer loop")?;
        for corner in corners {
            writeln!(out, "vertex {} {} {}", Digits(corner.x), Digits(corner.y), Digits(corner.z))?;
        }
        writeln!(out, "endloop\nendfacet")?;
    }
    writeln!(out, "endsolid mesh")
}
