//! The Object File Format: a keyword, counts, vertices and faces. Colours and normals are skipped.

use super::mesh::Mesh;
use super::{FormatError, MapFile, text};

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

    let mut mesh = Mesh::new(0);
    text::promised(&mut lines, vertices, "vertices", first, |_, line| {
        mesh.add_vertex(line.split_whitespace())
    })?;
    text::promised(&mut lines, faces, "faces", first, |number, line| {
        mesh.add_face(corners(line)?, number)
    })?;
    text::expect_end(lines)?;
    mesh.into_map_file()
}

fn corners(line: &str) -> Result<Vec<usize>, FormatError> {
    let mut words = line.split_whitespace();
    let count = text::whole(words.next().unwrap_or(""))?;
    let corners = words.take(count).map(text::whole).collect::<Result<Vec<_>, _>>()?;
    if corners.len() < count {
        return Err(FormatError::new(format!(
            "the face promises {count} corners, but has {}",
            corners.len()
        )));
    }
    Ok(corners)
}
