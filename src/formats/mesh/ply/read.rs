//! The vertices and faces of a PLY file. Colours, normals and other properties are skipped.

use super::header::{Element, Header, Property};
use super::values::Values;
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::text::Digits;
use crate::formats::mesh::faces::{Mesh, Place};
use crate::formats::native::MapFile;

const AXES: [&str; 3] = ["x", "y", "z"];

/// The format's own name for the corners of a face, and that in its authors' example.
const CORNERS: [&str; 2] = ["vertex_indices", "vertex_index"];

/// Ends a strip of triangles.
const RESTART: f64 = -1.0;

/// What is kept of one vertex, face or strip.
#[derive(Default)]
struct Record {
    position: [f64; 3],
    corners: Vec<f64>,
}

fn whole(value: f64, what: &str) -> Result<usize, FormatError> {
    if value >= 0.0 && value.fract() == 0.0 {
        return Ok(value as usize);
    }
    Err(FormatError::new(format!("{} is not {what}", Digits(value))))
}

fn is_corners(property: &Property) -> bool {
    property.length.is_some() && CORNERS.contains(&property.name.as_str())
}

fn read_record(element: &Element, values: &mut Values<'_>) -> Result<Record, FormatError> {
    let mut record = Record::default();
    for property in &element.properties {
        let Some(length) = property.length else {
            let axis = AXES.iter().position(|&axis| axis == property.name);
            match axis.filter(|_| element.name == "vertex") {
                Some(axis) => record.position[axis] = values.number(property.scalar)?,
                None => _ = values.take(property.scalar)?,
            }
            continue;
        };
        let is_wanted = is_corners(property);
        for _ in 0..whole(values.number(length)?, "the length of a list")? {
            if is_wanted {
                record.corners.push(values.number(property.scalar)?);
            } else {
                values.take(property.scalar)?;
            }
        }
    }
    Ok(record)
}

fn vertex_numbers(corners: &[f64]) -> Result<Vec<usize>, FormatError> {
    corners.iter().map(|&corner| whole(corner, "the number of a vertex")).collect()
}

/// Every other triangle of a strip is listed clockwise. A strip turns a corner by naming a vertex
/// twice, which makes no triangle.
fn add_strips(corners: &[f64], place: Place, mesh: &mut Mesh) -> Result<(), FormatError> {
    for strip in corners.split(|&corner| corner == RESTART) {
        for (step, triangle) in vertex_numbers(strip)?.windows(3).enumerate() {
            let (a, b, c) = (triangle[0], triangle[1], triangle[2]);
            if a != b && b != c && c != a {
                mesh.add_face(
                    if step.is_multiple_of(2) { vec![a, b, c] } else { vec![b, a, c] },
                    place,
                )?;
            }
        }
    }
    Ok(())
}

/// Fails if an element that is wanted lacks a property.
fn check(element: &Element) -> Result<(), FormatError> {
    let has = |name| element.properties.iter().any(|it| it.name == name && it.length.is_none());
    let lack = match element.name.as_str() {
        "vertex" if !(has("x") && has("y")) => "the vertices have no x and y",
        "face" | "tristrips" if !element.properties.iter().any(is_corners) => {
            "the faces have no list called vertex_indices"
        }
        _ => return Ok(()),
    };
    Err(FormatError::new(lack).on_line(element.line))
}

fn read_one(
    element: &Element,
    number: usize,
    values: &mut Values<'_>,
    mesh: &mut Mesh,
) -> Result<(), FormatError> {
    let Record { position, corners } = read_record(element, values)?;
    let place = values.line().map_or(Place::Face(number), Place::Line);
    match element.name.as_str() {
        "vertex" => mesh.add_position(position),
        "face" => mesh.add_face(vertex_numbers(&corners)?, place),
        "tristrips" => add_strips(&corners, place, mesh),
        _ => Ok(()),
    }
}

pub fn read(bytes: &[u8]) -> Result<MapFile, FormatError> {
    let header = Header::read(bytes)?;
    let mut values = Values::after(&header);
    let mut mesh = Mesh::new(Some(0));
    let mut notes = Vec::new();
    for element in header.elements.iter().filter(|element| element.count > 0) {
        check(element)?;
        let Element { name, count, properties, .. } = element;
        if !["vertex", "face", "tristrips"].contains(&name.as_str()) {
            notes.push(format!("the elements called {} are left out: {count}", quoted(name)));
        }
        // Any other record takes at least a byte, so a false count soon meets the end of the file.
        if properties.is_empty() {
            continue;
        }
        for number in 0..*count {
            read_one(element, number, &mut values, &mut mesh).map_err(|error| {
                let error = error.within(format_args!("{name} {number} of the {count} promised"));
                values.line().into_iter().fold(error, FormatError::on_line)
            })?;
        }
    }
    if !values.is_at_end() {
        let error = FormatError::new("there is more than the header promises");
        return Err(values
            .line()
            .map(|last| last + 1)
            .into_iter()
            .fold(error, FormatError::on_line));
    }
    if mesh.vertex_count() == 0 {
        return Err(FormatError::new("there are no vertices"));
    }
    let mut file = mesh.into_map_file()?;
    file.notes.append(&mut notes);
    Ok(file)
}
