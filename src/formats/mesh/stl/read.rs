//! STL as text and in binary. Corners at exactly the same position are one vertex.

use std::collections::HashMap;

use crate::formats::error::{FormatError, quoted};
use crate::formats::io::bytes::Bytes;
use crate::formats::mesh::faces::{Mesh, Place, position_of};
use crate::formats::native::MapFile;

/// A binary file starts with so many bytes of anything, and the number of its triangles.
const TITLE: usize = 80;

/// A normal and three corners, of three 32-bit numbers each, and two spare bytes.
const TRIANGLE: usize = 50;

/// So much of a file is looked at to tell its kind. That is some triangles past a binary header.
const PREFIX: usize = 512;

/// A mesh whose vertices are found by their positions.
struct Welder {
    mesh: Mesh,
    numbers: HashMap<[u64; 3], usize>,
}

impl Welder {
    fn new() -> Self {
        Self { mesh: Mesh::new(None), numbers: HashMap::new() }
    }

    fn vertex(&mut self, position: [f64; 3]) -> Result<usize, FormatError> {
        // Adding zero makes 0 of -0.
        let key = position.map(|c| (c + 0.0).to_bits());
        let number = *self.numbers.entry(key).or_insert(self.mesh.vertex_count());
        if number == self.mesh.vertex_count() {
            self.mesh.add_position(position)?;
        }
        Ok(number)
    }

    fn finish(self) -> Result<MapFile, FormatError> {
        if self.mesh.vertex_count() == 0 {
            return Err(FormatError::new("there are no triangles"));
        }
        self.mesh.into_map_file()
    }
}

/// The number of triangles that a binary header promises, and the bytes after it.
fn binary_body(bytes: &[u8]) -> Result<(usize, &[u8]), FormatError> {
    let mut rest = Bytes(bytes);
    rest.take(TITLE)?;
    Ok((rest.count()?, rest.0))
}

fn has_binary_size(bytes: &[u8]) -> bool {
    binary_body(bytes).is_ok_and(|(count, body)| count.checked_mul(TRIANGLE) == Some(body.len()))
}

/// Many binary files start with `solid` too, so that says nothing. But their count has a zero byte
/// unless it is over 16 million, and then their size tells.
pub fn is_text(bytes: &[u8]) -> bool {
    let is_utf_16 = bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff");
    !has_binary_size(bytes) && (is_utf_16 || !bytes.iter().take(PREFIX).any(|&byte| byte == 0))
}

pub fn looks_like_stl(bytes: &[u8]) -> bool {
    let prefix = &bytes[..bytes.len().min(PREFIX)];
    let start = prefix.trim_ascii_start().to_ascii_lowercase();
    let has_facet = memchr::memmem::find(&start, b"facet normal").is_some();
    (start.starts_with(b"solid") && has_facet) || (has_binary_size(bytes) && prefix.contains(&0))
}

pub fn read_binary(bytes: &[u8]) -> Result<MapFile, FormatError> {
    let (promised, body) = binary_body(bytes)?;
    let (triangles, spare) = body.as_chunks::<TRIANGLE>();
    if triangles.len() < promised {
        return Err(FormatError::new(format!(
            "triangles: {promised} promised, but the file has room for {}",
            triangles.len()
        )));
    }
    // A program that writes to a pipe cannot go back to fill in the count.
    let is_uncounted = promised == 0 && spare.is_empty();
    let count = if is_uncounted { triangles.len() } else { promised };

    let mut welder = Welder::new();
    for (number, triangle) in triangles[..count].iter().enumerate() {
        let place = Place::Face(number);
        let (numbers, _) = triangle.as_chunks::<4>();
        let (vectors, _) = numbers.as_chunks::<3>();
        let mut corners = Vec::new();
        for corner in &vectors[1..] {
            let position = corner.map(|bytes| f32::from_le_bytes(bytes).into());
            corners.push(welder.vertex(position).map_err(|error| place.locate(error))?);
        }
        welder.mesh.add_face(corners, place)?;
    }
    let mut file = welder.finish()?;
    let left = body.len() - count * TRIANGLE;
    if is_uncounted {
        file.notes
            .push(format!("the header counts no triangles, but the {count} after it are read"));
    } else if left > 0 {
        file.notes.push(format!("{left} bytes after the {count} promised triangles are left out"));
    }
    Ok(file)
}

/// A facet whose end has not come yet.
struct Facet {
    line: usize,
    corners: Vec<usize>,
}

fn read_line(
    line: &str,
    number: usize,
    open: &mut Option<Facet>,
    welder: &mut Welder,
) -> Result<(), FormatError> {
    let mut words = line.split_whitespace();
    let Some(keyword) = words.next() else { return Ok(()) };
    match (keyword.to_ascii_lowercase().as_str(), open.as_mut()) {
        ("solid" | "endsolid" | "end" | "color", None) | ("outer" | "endloop", Some(_)) => {}
        ("facet", None) => *open = Some(Facet { line: number, corners: Vec::new() }),
        ("vertex", Some(facet)) => facet.corners.push(welder.vertex(position_of(words)?)?),
        ("endfacet", Some(facet)) => {
            welder.mesh.add_face(std::mem::take(&mut facet.corners), Place::Line(facet.line))?;
            *open = None;
        }
        _ => return Err(FormatError::new(format!("did not expect {}", quoted(keyword)))),
    }
    Ok(())
}

/// The solids of one file are one mesh.
pub fn read_text(text: &str) -> Result<MapFile, FormatError> {
    let mut welder = Welder::new();
    let mut open = None;
    for (number, line) in (1..).zip(text.lines()) {
        read_line(line, number, &mut open, &mut welder).map_err(|error| error.on_line(number))?;
    }
    if let Some(facet) = open {
        return Err(FormatError::new("the file ends within this facet").on_line(facet.line));
    }
    let mut file = welder.finish()?;
    let last = text.lines().rev().find_map(|line| line.split_whitespace().next());
    if !last.is_some_and(|word| word.to_ascii_lowercase().starts_with("end") && word != "endfacet")
    {
        file.notes.push("there is no \"endsolid\", so the file may be cut short".into());
    }
    Ok(file)
}
