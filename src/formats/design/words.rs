//! The words of LEF and DEF.

use crate::formats::error::FormatError;
use crate::formats::io::text;
use crate::geometry::Vector;

/// Words are parted by spaces. A `#` that starts one begins a comment, and a quotation is one word.
pub struct Words<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..].trim_start();
        }
        let length = match self.rest.strip_prefix('"') {
            Some(quoted) => quoted.find('"').map_or(self.rest.len(), |end| end + 2),
            None => self.rest.find(char::is_whitespace).unwrap_or(self.rest.len()),
        };
        // The standard wants a space before a semicolon, but not every program writes one.
        let has_semicolon = length > 1 && self.rest[..length].ends_with(';');
        let (word, rest) = self.rest.split_at(length - usize::from(has_semicolon));
        self.rest = rest;
        (!word.is_empty()).then_some(word)
    }
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    pub fn word(&mut self) -> Result<&'a str, FormatError> {
        self.next().ok_or_else(FormatError::cut_short)
    }

    /// The words up to the next semicolon.
    pub fn statement(&mut self) -> Result<Vec<&'a str>, FormatError> {
        let mut words = Vec::new();
        loop {
            match self.word()? {
                ";" => return Ok(words),
                word => words.push(word),
            }
        }
    }

    /// Goes on to after `END` and this name.
    pub fn skip_block(&mut self, name: &str) -> Result<(), FormatError> {
        let mut last = "";
        loop {
            let word = self.word()?;
            if last == "END" && word == name {
                return Ok(());
            }
            last = word;
        }
    }

    /// Puts an error on the line that has been reached.
    pub fn locate(&self, error: FormatError) -> FormatError {
        error.on_line(text::line_of(self.text, self.rest))
    }
}

pub fn vector(x: &str, y: &str) -> Result<Vector, FormatError> {
    Ok(Vector::new(text::coordinate(x)?, text::coordinate(y)?))
}
