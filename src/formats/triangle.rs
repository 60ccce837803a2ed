//! The files of Shewchuk's Triangle.
//!
//! A `.node` file has a header, `count 2 attributes markers`, and then one line for each vertex:
//! `number x y`, its attributes and its marker.

use super::{FormatError, Layer, Value, text};
use crate::geometry::Point;

/// Triangle parts its numbers by spaces or commas.
fn words(line: &str) -> Vec<&str> {
    line.split([' ', '\t', ',']).filter(|word| !word.is_empty()).collect()
}

/// The numbers of vertices, attributes and markers. All but the first may be left out.
fn header(line: &str) -> Result<[usize; 3], FormatError> {
    let numbers = words(line).into_iter().map(text::whole).collect::<Result<Vec<_>, _>>()?;
    match numbers[..] {
        [count] | [count, 2] => Ok([count, 0, 0]),
        [count, 2, attributes] => Ok([count, attributes, 0]),
        [count, 2, attributes, markers @ (0 | 1)] => Ok([count, attributes, markers]),
        _ => {
            Err(FormatError::new("expected the header: vertices, 2, attributes, markers (0 or 1)"))
        }
    }
}

pub fn looks_like_node(text: &str) -> bool {
    let mut lines = text::content_lines(text).map(|(_, line)| line);
    lines.next().is_some_and(|line| header(line).is_ok())
        && lines.next().is_some_and(|line| words(line).len() > 2)
}

pub fn read_node(text: &str) -> Result<Layer, FormatError> {
    let (mut lines, mut layer) = (text::content_lines(text), Layer::default());
    let (first, line) = lines.next().ok_or_else(|| FormatError::new("there are only comments"))?;
    let [count, attributes, markers] = header(line).map_err(|error| error.on_line(first))?;
    text::promised(&mut lines, count, "vertices", first, |_, line| {
        read_vertex(line, attributes, markers, &mut layer)
    })?;
    text::expect_end(lines)?;
    Ok(layer)
}

fn read_vertex(
    line: &str,
    attributes: usize,
    markers: usize,
    layer: &mut Layer,
) -> Result<(), FormatError> {
    let [number, x, y, ref rest @ ..] = words(line)[..] else {
        return Err(FormatError::new("expected a vertex: its number, x and y"));
    };
    text::whole(number)?;
    layer.records.start_record();
    let name = layer.records.name("vertex");
    layer.records.push(name, Value::Text(number));
    for (i, word) in rest.iter().enumerate().take(attributes.saturating_add(markers)) {
        let name = layer.records.name(&if i < attributes {
            format!("attribute_{}", i + 1)
        } else {
            "marker".into()
        });
        layer.records.push(name, Value::Text(word));
    }
    layer.push_point(Point::new(text::coordinate(x)?, text::coordinate(y)?));
    Ok(())
}
