//! Writing TopoJSON. It is not quantized, so every coordinate reads back as it was. It has no
//! heights: GDAL drops every position that has one.

use std::io::{self, Write};

use super::arcs::{Arcs, Paths};
use crate::formats::io::json::write_list;
use crate::formats::vector::geojson::write_members;
use crate::formats::vector::simple::Type;
use crate::geometry::Point;
use crate::layer::{Class, Crs, Features, Part, Path};

/// `name` is that of the one object.
pub fn write<W: Write>(out: &mut W, features: &Features<'_>, name: &str) -> io::Result<()> {
    let mut paths = Paths::default();
    for feature in features.iter() {
        for part in feature.geometry.parts().iter().filter(|part| part.class != Class::Point) {
            for &path in &part.paths {
                paths.add(path, part.class);
            }
        }
    }
    let mut arcs = paths.into_arcs();

    out.write_all(br#"{"type":"Topology","#)?;
    if let Some(crs) = features.crs.as_ref().and_then(Crs::member) {
        write!(out, r#""crs":{crs},"#)?;
    }
    let name = serde_json::Value::from(name);
    write!(out, r#""objects":{{{name}:{{"type":"GeometryCollection","geometries":"#)?;
    write_list(out, *b"[]", features.iter(), |out, feature| {
        out.write_all(b"\n{")?;
        match Type::of(&feature.geometry) {
            Some(kind) => write_geometry(out, kind, &feature.geometry.parts(), &mut arcs)?,
            None => out.write_all(br#""type":null"#)?,
        }
        out.write_all(b",")?;
        write_members(out, &feature)?;
        out.write_all(b"}")
    })?;
    out.write_all(br#"}},"arcs":"#)?;
    write_list(out, *b"[]", arcs.list, |out, arc| {
        out.write_all(b"\n")?;
        write_list(out, *b"[]", arc, write_point)
    })?;
    out.write_all(b"}\n")
}

/// The members of a geometry, without its braces.
fn write_geometry<W: Write>(
    out: &mut W,
    kind: Type,
    parts: &[Part<'_>],
    arcs: &mut Arcs,
) -> io::Result<()> {
    let member = match kind {
        Type::Collection => "geometries",
        Type::One(Class::Point) | Type::Many(Class::Point) => "coordinates",
        _ => "arcs",
    };
    write!(out, r#""type":"{}","{member}":"#, kind.name())?;
    match kind {
        Type::One(_) => write_part(out, &parts[0], arcs),
        Type::Many(_) => write_list(out, *b"[]", parts, |out, part| write_part(out, part, arcs)),
        Type::Collection => write_list(out, *b"[]", parts.chunks(1), |out, part| {
            out.write_all(b"{")?;
            write_geometry(out, Type::One(part[0].class), part, arcs)?;
            out.write_all(b"}")
        }),
    }
}

fn write_part<W: Write>(out: &mut W, part: &Part<'_>, arcs: &mut Arcs) -> io::Result<()> {
    let mut write_path =
        |out: &mut W, _: &Path<'_>| Ok(serde_json::to_writer(out, &arcs.cut_next(part.class))?);
    match part.class {
        Class::Point => write_point(out, part.paths[0].points[0]),
        Class::Line => write_path(out, &part.paths[0]),
        Class::Polygon => write_list(out, *b"[]", &part.paths, write_path),
    }
}

fn write_point<W: Write>(out: &mut W, point: Point) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &[point.x, point.y])?)
}
