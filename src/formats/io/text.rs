//! What all text formats share: line numbers, numbers and escapes.

use crate::formats::error::{FormatError, quoted};
use crate::geometry::{Point, check_point};
use crate::layer::Position;

/// The number of the line on which `before` ends.
pub fn line_after(before: &[u8]) -> usize {
    1 + memchr::memchr_iter(b'\n', before).count()
}

/// The number of the line on which `part`, a slice of `text`, starts.
pub fn line_of(text: &str, part: &str) -> usize {
    line_after(&text.as_bytes()[..part.as_ptr().addr() - text.as_ptr().addr()])
}

/// The lines that hold more than a `#` comment, trimmed, each with its number.
pub fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or(line).trim());
    (1..).zip(lines).filter(|(_, line)| !line.is_empty())
}

/// Reads the `count` lines that the header on line `header` promises. Nothing is allocated on
/// the header's word.
pub fn promised<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    count: usize,
    what: &str,
    header: usize,
    mut read: impl FnMut(usize, &'a str) -> Result<(), FormatError>,
) -> Result<(), FormatError> {
    for done in 0..count {
        let (number, line) =
            lines.next().ok_or_else(|| broken_promise(what, count, done, header))?;
        read(number, line).map_err(|error| error.on_line(number))?;
    }
    Ok(())
}

pub fn broken_promise(what: &str, count: usize, found: usize, header: usize) -> FormatError {
    let cause = format!("{what}: {count} promised, but the file has {found} lines left for them");
    FormatError::new(cause).on_line(header)
}

pub fn expect_end<'a>(
    mut lines: impl Iterator<Item = (usize, &'a str)>,
) -> Result<(), FormatError> {
    let refuse = |(number, _)| {
        Err(FormatError::new("there is more than the header promises").on_line(number))
    };
    lines.next().map_or(Ok(()), refuse)
}

/// A finite number.
pub fn number(word: &str) -> Result<f64, FormatError> {
    let word = word.trim();
    let refuse = |why: &str| Err(FormatError::new(format!("{} {why}", quoted(word))));
    let mut digits = word.chars().take_while(|c| !matches!(c, 'e' | 'E'));
    match word.parse::<f64>() {
        _ if word.is_empty() => Err(FormatError::new("the value is missing")),
        Ok(value) if value.is_infinite() => refuse("is out of range"),
        Ok(0.0) if digits.any(|c| matches!(c, '1'..='9')) => refuse("is out of range"),
        Ok(value) if !value.is_nan() => Ok(value),
        _ => refuse("is not a number"),
    }
}

/// A number in the range of exact predicates.
pub fn coordinate(word: &str) -> Result<f64, FormatError> {
    number(word).and_then(in_range)
}

pub fn in_range(value: f64) -> Result<f64, FormatError> {
    check_point(Point::new(value, 0.0)).map_err(FormatError::new)?;
    Ok(value)
}

/// A position from numbers that a file holds in binary. A height of NaN is none.
pub fn position(x: f64, y: f64, height: f64) -> Result<Position, FormatError> {
    if height.is_infinite() {
        return Err(FormatError::new("a height is infinite"));
    }
    Ok(Position { point: Point::new(in_range(x)?, in_range(y)?), height })
}

/// A position from the words for x, y and perhaps a height.
pub fn position_of_words(x: &str, y: &str, height: Option<&str>) -> Result<Position, FormatError> {
    let height = match height {
        Some(word) if !word.eq_ignore_ascii_case("nan") => number(word)?,
        _ => f64::NAN,
    };
    position(number(x)?, number(y)?, height)
}

/// Two digits for each byte, in capitals.
pub fn to_hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

pub fn from_hex(digits: &str) -> Option<Vec<u8>> {
    let (pairs, []) = digits.as_bytes().as_chunks::<2>() else { return None };
    let digit = |byte: u8| char::from(byte).to_digit(16);
    pairs.iter().map(|&[high, low]| Some((digit(high)? << 4 | digit(low)?) as u8)).collect()
}

/// Whether `text` starts with `start`, in any letter case.
pub fn starts_with(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
}

/// A whole number that counts or names something.
pub fn whole(word: &str) -> Result<usize, FormatError> {
    word.parse().map_err(|_| FormatError::new(format!("{} is not a whole number", quoted(word))))
}

/// Text that stays text in an XML element or attribute. Characters that XML cannot hold become U+FFFD.
pub fn xml_escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' | '\t' | '\n' | '\r' => safe += &format!("&#{};", u32::from(c)),
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => safe.push(char::REPLACEMENT_CHARACTER),
            _ => safe.push(c),
        }
    }
    safe
}

/// A number in the fewest digits that read back to it, with an exponent only if it is extreme.
pub struct Digits(pub f64);

impl std::fmt::Display for Digits {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.0 == 0.0 || (1e-5..1e16).contains(&self.0.abs()) {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}

/// The text from its first line that is neither blank nor a `#` comment.
pub fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with('#') {
            return text;
        }
        text = &text[text.find('\n').unwrap_or(text.len())..];
    }
}
