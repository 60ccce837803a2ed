//! TSPLIB: keyword lines, then `NODE_COORD_SECTION` with a number, x and y on each line.
//! Coordinates are taken as they stand, whatever the file's edge weights are.

use crate::formats::builder::Builder;
use crate::formats::error::FormatError;
use crate::formats::io::text;
use crate::layer::Value;

fn has_keyword(line: &str, keyword: &str) -> bool {
    line.split(':').next().is_some_and(|word| word.trim().eq_ignore_ascii_case(keyword))
}

pub fn looks_like_tsplib(text: &str) -> bool {
    text::content_lines(text).take(30).any(|(_, line)| has_keyword(line, "NODE_COORD_SECTION"))
}

pub fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), FormatError> {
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
    for (number, line) in lines.take_while(|(_, line)| !line.starts_with(char::is_alphabetic)) {
        read_node(line, builder).map_err(|error| error.on_line(number))?;
    }
    let found = builder.layer.points().len();
    match promised {
        Some((count, line)) if count != found => {
            let cause = format!("nodes: {count} promised, but the file has {found}");
            Err(FormatError::new(cause).on_line(line))
        }
        _ => Ok(()),
    }
}

fn read_node(line: &str, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let (node, position) = match line.split_whitespace().collect::<Vec<_>>()[..] {
        [node, x, y] => (node, text::position_of_words(x, y, None)?),
        [node, x, y, z] => (node, text::position_of_words(x, y, Some(z))?),
        _ => return Err(FormatError::new("expected a node: its number, x and y")),
    };
    builder.layer.records.start_record();
    builder.add_value("node", Value::Text(node));
    builder.add_point(position)
}
