//! Wavefront OBJ: its vertices and faces. Textures, normals, groups and materials are skipped.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

use super::faces::{Mesh, Place};
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::text::{self, Digits};
use crate::formats::native::MapFile;
use crate::geometry::key;
use crate::layer::{Class, Feature, Position};

/// Statements that say nothing about how faces meet.
const SKIPPED: &[&str] = &[
    "vt",
    "vn",
    "vp",
    "vc",
    "p",
    "g",
    "s",
    "o",
    "mg",
    "mtllib",
    "usemtl",
    "maplib",
    "usemap",
    "lod",
    "bevel",
    "c_interp",
    "d_interp",
    "shadow_obj",
    "trace_obj",
];

pub fn looks_like_obj(text: &str) -> bool {
    let starts = |keyword: &str| {
        text::content_lines(text).any(|(_, line)| {
            line.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case(keyword))
        })
    };
    starts("v") && starts("f")
}

pub fn read(text: &str) -> Result<MapFile, FormatError> {
    let (mut mesh, mut lines) = (Mesh::new(Some(1)), text::content_lines(text));
    while let Some((number, mut line)) = lines.next() {
        let mut words = Vec::new();
        while let Some(start) = line.strip_suffix('\\') {
            words.extend(start.split_whitespace());
            line = lines.next().map_or("", |(_, line)| line);
        }
        words.extend(line.split_whitespace());
        read_statement(&words, number, &mut mesh).map_err(|error| error.on_line(number))?;
    }
    if mesh.vertex_count() == 0 {
        return Err(FormatError::new("there are no vertices"));
    }
    mesh.into_map_file()
}

fn read_statement(words: &[&str], line: usize, mesh: &mut Mesh) -> Result<(), FormatError> {
    let Some((keyword, rest)) = words.split_first() else { return Ok(()) };
    match *keyword {
        "v" | "V" => mesh.add_vertex(rest.iter().copied()),
        "f" | "F" => {
            let corners = rest.iter().map(|word| corner(word, mesh.vertex_count()));
            mesh.add_face(corners.collect::<Result<_, _>>()?, Place::Line(line))
        }
        "l" | "L" => Err(FormatError::new("a line element lies on no surface; export faces only")),
        _ if SKIPPED.iter().any(|known| known.eq_ignore_ascii_case(keyword)) => Ok(()),
        _ => Err(FormatError::new(format!("the statement {} is not supported", quoted(keyword)))),
    }
}

/// `v`, `v/vt` or `v/vt/vn`, where `v` counts from 1, or back from the last vertex so far.
fn corner(word: &str, vertices: usize) -> Result<usize, FormatError> {
    let vertex = word.split('/').next().unwrap_or(word);
    let index = match vertex.strip_prefix('-') {
        Some(back) => vertices.checked_sub(text::whole(back)?).filter(|&index| index < vertices),
        None => text::whole(vertex)?.checked_sub(1),
    };
    index.ok_or_else(|| FormatError::new(format!("there is no vertex {}", quoted(vertex))))
}

/// Faces, lines and points, at height 0 if they have no other. Each vertex is written before its
/// first use.
pub fn write<'a>(
    out: &mut impl Write,
    features: impl Iterator<Item = Feature<'a>>,
) -> io::Result<()> {
    let (mut numbers, mut faces) = (HashMap::new(), HashSet::new());
    for feature in features {
        for part in feature.geometry.parts() {
            let outline = part.paths[0];
            let (mut line, mut corners) = (String::new(), Vec::new());
            for Position { point, height } in outline.positions().take(outline.points.len()) {
                let (next, height) =
                    (numbers.len() + 1, if height.is_nan() { 0.0 } else { height });
                let number = *numbers.entry((key(point), height.to_bits())).or_insert(next);
                if number == next {
                    writeln!(out, "v {} {} {}", Digits(point.x), Digits(point.y), Digits(height))?;
                }
                line += &format!(" {number}");
                corners.push(number);
            }
            match part.class {
                Class::Point => writeln!(out, "p{line}")?,
                Class::Line => writeln!(out, "l{line}")?,
                // The cells of equal sites are one face.
                Class::Polygon if faces.insert(corners) => writeln!(out, "f{line}")?,
                Class::Polygon => {}
            }
        }
    }
    Ok(())
}

/// Faces by the numbers of their corners, from 0.
pub fn write_mesh(
    out: &mut impl Write,
    positions: &[[f64; 3]],
    faces: &[Vec<usize>],
) -> io::Result<()> {
    for [x, y, z] in positions.iter().map(|position| position.map(Digits)) {
        writeln!(out, "v {x} {y} {z}")?;
    }
    for face in faces {
        let corners: Vec<_> = face.iter().map(|corner| (corner + 1).to_string()).collect();
        writeln!(out, "f {}", corners.join(" "))?;
    }
    Ok(())
}
