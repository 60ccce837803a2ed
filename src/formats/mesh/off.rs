//! The Object File Format: a keyword, counts, vertices and faces. Colours and normals are skipped.

use std::io::{self, Write};

use super::Polyhedron;
use super::faces::{Mesh, Place};
use crate::formats::error::FormatError;
use crate::formats::io::text::{self, Digits};
use crate::formats::native::MapFile;

/// What follows the keyword, which is `OFF` after any of `ST`, `C` and `N`.
fn after_keyword(line: &str) -> Option<&str> {
    let rest = line.trim_start_matches(|c| "STCNstcn".contains(c));
    rest.get(..3).filter(|word| word.eq_ignore_ascii_case("off")).map(|_| rest[3..].trim())
}

pub fn looks_like_off(text: &str) -> bool {
    let first = text::content_lines(text).next().and_then(|(_, line)| after_keyword(line));
    first.is_some_and(|rest| rest.split_whitespace().all(|word| text::whole(word).is_ok()))
}

pub fn read(text: &str) -> Result<MapFile, FormatError> {
    let mut lines = text::content_lines(text);
    let mut header =
        lines.by_ref().map(|(number, line)| (number, after_keyword(line).unwrap_or(line)));
    let (first, line) = header.find(|(_, line)| !line.is_empty()).unwrap_or((1, ""));
    let counts: Result<Vec<_>, _> = line.split_whitespace().map(text::whole).collect();
    let Ok(&[vertices, faces] | &[vertices, faces, _]) = counts.as_deref() else {
        return Err(FormatError::new("expected OFF, and the numbers of vertices, faces and edges")
            .on_line(first));
    };

    let mut mesh = Mesh::new(Some(0));
    for done in 0..vertices {
        let (number, line) =
            lines.next().ok_or_else(|| text::broken_promise("vertices", vertices, done, first))?;
        let words = record(line, 3, &mut lines);
        mesh.add_vertex(words.into_iter()).map_err(|error| error.on_line(number))?;
    }
    for done in 0..faces {
        let (number, line) =
            lines.next().ok_or_else(|| text::broken_promise("faces", faces, done, first))?;
        let face = corners(line, &mut lines)
            .and_then(|corners| mesh.add_face(corners, Place::Line(number)));
        face.map_err(|error| error.on_line(number))?;
    }
    text::expect_end(lines)?;
    mesh.into_map_file()
}

/// The first `count` words of a vertex or a face, which may go on over `more` lines. What follows on
/// the last of those is a colour or a normal.
fn record<'a>(
    line: &'a str,
    count: usize,
    more: &mut impl Iterator<Item = (usize, &'a str)>,
) -> Vec<&'a str> {
    let mut words: Vec<&str> = line.split_whitespace().collect();
    while words.len() < count
        && let Some((_, line)) = more.next()
    {
        words.extend(line.split_whitespace());
    }
    words.truncate(count);
    words
}

fn corners<'a>(
    line: &'a str,
    more: &mut impl Iterator<Item = (usize, &'a str)>,
) -> Result<Vec<usize>, FormatError> {
    let count = text::whole(line.split_whitespace().next().unwrap_or(""))?;
    let words = record(line, count.saturating_add(1), more);
    match words.len() - 1 {
        found if found < count => {
            Err(FormatError::new(format!("the face promises {count} corners, but has {found}")))
        }
        _ => words[1..].iter().copied().map(text::whole).collect(),
    }
}

pub fn write(out: &mut impl Write, mesh: &Polyhedron) -> io::Result<()> {
    writeln!(out, "OFF\n{} {} {}", mesh.positions.len(), mesh.faces.len(), mesh.edge_count)?;
    for [x, y, z] in mesh.positions.iter().map(|position| position.map(Digits)) {
        writeln!(out, "{x} {y} {z}")?;
    }
    for face in &mesh.faces {
        write!(out, "{}", face.len())?;
        for corner in face {
            write!(out, " {corner}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}
