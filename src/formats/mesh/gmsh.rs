//! Gmsh's format 2.2 as text, which more solvers read than any later one.
//!
//! Regions and markers are the physical groups of the triangles and of the lines.

use std::collections::HashSet;
use std::io::{self, Write};

use super::Indexed;
use crate::formats::io::text::Digits;

const LINE: u8 = 1;
const TRIANGLE: u8 = 2;

/// The group of each triangle, and the names of some groups.
fn groups(mesh: &Indexed) -> (Vec<i32>, Vec<(usize, String)>) {
    if let Some(groups) = mesh.whole_regions() {
        return (groups, mesh.region_names.clone());
    }
    // A group's number is whole, so others are numbered in order, and named for their values.
    let mut values = mesh.regions.clone();
    values.sort_by(f64::total_cmp);
    values.dedup();
    let group = |region: &f64| values.partition_point(|value| value <= region) as i32;
    let names = (1..).zip(values.iter().map(|&value| Digits(value).to_string()));
    (mesh.regions.iter().map(group).collect(), names.collect())
}

pub fn write(out: &mut impl Write, mesh: &Indexed) -> io::Result<()> {
    writeln!(out, "$MeshFormat\n2.2 0 8\n$EndMeshFormat")?;
    let (groups, names) = groups(mesh);
    if !names.is_empty() {
        writeln!(out, "$PhysicalNames\n{}", names.len())?;
        let mut taken = HashSet::new();
        for (group, name) in names {
            // Readers look groups up by name, and know no escapes.
            let mut plain = name.replace(|c: char| c.is_control() || c == '"' || c == '\\', " ");
            while plain.is_empty() || !taken.insert(plain.clone()) {
                plain = format!("{plain} {group}").trim_start().into();
            }
            writeln!(out, "2 {group} \"{plain}\"")?;
        }
        writeln!(out, "$EndPhysicalNames")?;
    }

    writeln!(out, "$Nodes\n{}", mesh.points.len())?;
    for vertex in 0..mesh.points.len() {
        let [x, y, z] = mesh.position(vertex).map(Digits);
        writeln!(out, "{} {x} {y} {z}", vertex + 1)?;
    }
    writeln!(out, "$EndNodes")?;

    // An element has two tags: its group, and its part of the model, which is positive.
    let marked = || mesh.segments.iter().filter(|segment| segment.marker != 0);
    writeln!(out, "$Elements\n{}", marked().count() + mesh.triangles.len())?;
    let mut number = 0;
    for segment in marked() {
        number += 1;
        let ([a, b], group) = (segment.ends.map(|end| end + 1), segment.marker);
        writeln!(out, "{number} {LINE} 2 {group} {} {a} {b}", group.unsigned_abs())?;
    }
    for (place, triangle) in mesh.triangles.iter().enumerate() {
        number += 1;
        let ([a, b, c], group) =
            (triangle.map(|corner| corner + 1), groups.get(place).map_or(1, |it| *it));
        writeln!(out, "{number} {TRIANGLE} 2 {group} {} {a} {b} {c}", group.unsigned_abs() + 1)?;
    }
    writeln!(out, "$EndElements")?;

    let markers: Vec<f64> = mesh.markers.iter().copied().map(f64::from).collect();
    let markers = mesh.are_markers_given.then(|| ("marker".into(), &markers[..]));
    for (name, values) in mesh.plain_columns(&["marker"]).into_iter().chain(markers) {
        // One name; one time, 0; and the step, the number of components and that of the vertices.
        writeln!(out, "$NodeData\n1\n\"{name}\"\n1\n0\n3\n0\n1\n{}", values.len())?;
        for (vertex, &value) in (1usize..).zip(values) {
            writeln!(out, "{vertex} {}", Digits(value))?;
        }
        writeln!(out, "$EndNodeData")?;
    }
    Ok(())
}
