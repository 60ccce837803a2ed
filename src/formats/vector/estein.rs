//! The Steiner problems of Beasley's OR-Library: the number of instances, and for each the number
//! of its points and their coordinates. A single instance may stand without the first number.

use crate::formats::builder::Builder;
use crate::formats::error::FormatError;
use crate::formats::io::text;
use crate::geometry::Point;
use crate::layer::Value;

/// Two counts, unless they are the dimension and the count with which Qhull starts a list of points.
pub fn looks_like_estein(text: &str) -> bool {
    let counts = text::content_lines(text).map(|(_, line)| text::whole(line).ok());
    match counts.clone().take(2).collect::<Vec<_>>()[..] {
        [Some(2), Some(_)] => counts.skip(2).any(|count| count.is_some()),
        [Some(_), Some(_)] => true,
        _ => false,
    }
}

fn next<'a, T>(
    words: &mut impl Iterator<Item = (usize, &'a str)>,
    parse: impl Fn(&str) -> Result<T, FormatError>,
) -> Result<T, FormatError> {
    let (line, word) = words.next().ok_or_else(FormatError::cut_short)?;
    parse(word).map_err(|error| error.on_line(line))
}

pub fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let mut words = text::content_lines(text)
        .flat_map(|(number, line)| line.split_whitespace().map(move |word| (number, word)));
    let second = text::content_lines(text).nth(1);
    let is_single = second.is_some_and(|(_, line)| line.split_whitespace().count() == 2);
    let count = if is_single { 1 } else { next(&mut words, text::whole)? };
    let mut sizes = Vec::new();
    for instance in 1..=count {
        builder.layer.records.start_record();
        builder.add_value("instance", Value::Json(&instance.to_string()));
        let size = read_instance(&mut words, builder);
        sizes.push(size.map_err(|error| error.within(format_args!("instance {instance}")))?);
    }
    builder.layer.instances = Some(sizes);
    text::expect_end(words)
}

/// Returns the number of its points.
fn read_instance<'a>(
    words: &mut impl Iterator<Item = (usize, &'a str)>,
    builder: &mut Builder<'_>,
) -> Result<usize, FormatError> {
    let size = next(words, text::whole)?;
    for _ in 0..size {
        builder.add_point(Point::new(
            next(words, text::coordinate)?,
            next(words, text::coordinate)?,
        ))?;
    }
    Ok(size)
}
