//! TSPLIB: keyword lines, then `NODE_COORD_SECTION` with a number, x and y on each line.
//! Coordinates are taken as they stand, whatever the file's edge weights are.

use super::{FormatError, Layer, Value, text};
use crate::geometry::Point;

fn has_keyword(line: &str, keyword: &str) -> bool {
    line.split(':').next().is_some_and(|word| word.trim().eq_ignore_ascii_case(keyword))
}

pub fn looks_like_tsplib(text: &str) -> bool {
    text::content_lines(text).take(30).any(|(_, line)| has_keyword(line, "NODE_COORD_SECTION"))
}

pub fn read(text: &str, layer: &mut Layer) -> Result<(), FormatError> {
    let (mut lines, mut promised) = (text::content_lines(text), None);
    loop {
        let (number, line) =
            lines.next().ok_or_else(|| FormatError::new("there is no NODE_COORD_SECTION"))?;
        if has_keyword(line, "DIMENSION") {
            promised = Some((
                text::whole(line.rsplit(':').next().unwrap_or("").trim())
                    .map_err(|e| e.on_line(number))?,
                number,
            ));
        } else if has_keyword(line, "NODE_COORD_SECTION") {
            break;
        }
    }
    let name = layer.records.name("node");
    for (number, line) in lines.take_while(|(_, line)| !line.starts_with(char::is_alphabetic)) {
        let mut read = || {
            let [node, x, y] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                return Err(FormatError::new("expected a node: its number, x and y"));
            };
            layer.records.start_record();
            layer.records.push(name, Value::Text(node));
            layer.push_point(Point::new(text::coordinate(x)?, text::coordinate(y)?))
        };
        read().map_err(|error| error.on_line(number))?;
    }
    match promised {
        Some((count, line)) if count != layer.points().len() => Err(FormatError::new(format!(
            "nodes: {count} promised, but the file has {}",
            layer.points().len()
        ))
        .on_line(line)),
        _ => Ok(()),
    }
}
