//! The Steiner problems of Beasley's OR-Library: the number of instances, and for each the number
//! of its points and their coordinates. A single instance may stand without the first number.

use super::{FormatError, Layer, Value, text};
use crate::geometry::Point;

pub fn looks_like_estein(text: &str) -> bool {
    text::content_lines(text).take(2).filter(|(_, line)| text::whole(line).is_ok()).count() == 2
}

pub fn read(text: &str, layer: &mut Layer) -> Result<(), FormatError> {
    let mut words = text::content_lines(text)
        .flat_map(|(number, line)| line.split_whitespace().map(move |word| (number, word)));
    fn next<'a, T>(
        words: &mut impl Iterator<Item = (usize, &'a str)>,
        parse: impl Fn(&str) -> Result<T, FormatError>,
    ) -> Result<T, FormatError> {
        let (line, word) = words.next().ok_or_else(|| FormatError::new("the file is cut short"))?;
        parse(word).map_err(|error| error.on_line(line))
    }
    let (name, mut sizes) = (layer.records.name("instance"), Vec::new());
    let second = text::content_lines(text).nth(1);
    let is_single = second.is_some_and(|(_, line)| line.split_whitespace().count() == 2);
    let count = if is_single { 1 } else { next(&mut words, text::whole)? };
    for instance in 1..=count {
        layer.records.start_record();
        layer.records.push(name, Value::Json(&instance.to_string()));
        let mut read = || {
            let size = next(&mut words, text::whole)?;
            (0..size).try_for_each(|_| {
                layer.push_point(Point::new(
                    next(&mut words, text::coordinate)?,
                    next(&mut words, text::coordinate)?,
                ))
            })?;
            Ok(size)
        };
        sizes.push(
            read()
                .map_err(|error: FormatError| error.within(format_args!("instance {instance}")))?,
        );
    }
    layer.instances = Some(sizes);
    text::expect_end(words)
}
