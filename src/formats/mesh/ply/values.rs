//! The numbers in the body of a PLY file, one after another, however they are stored.

use super::header::{Header, Scalar, Storage};
use crate::formats::error::FormatError;
use crate::formats::io::bytes::Bytes;
use crate::formats::io::text;

pub struct Values<'a> {
    storage: Storage,
    rest: Bytes<'a>,
    /// In text, the line that `rest` starts on.
    line: usize,
}

impl<'a> Values<'a> {
    pub fn after(header: &Header<'a>) -> Self {
        Self { storage: header.storage, rest: Bytes(header.body), line: header.body_line }
    }

    /// The line of the value that was read last, if the file has lines.
    pub fn line(&self) -> Option<usize> {
        (self.storage == Storage::Text).then_some(self.line)
    }

    /// Whether all that is left is padding.
    pub fn is_at_end(&self) -> bool {
        self.rest.0.iter().all(|&byte| byte.is_ascii_whitespace() || byte == 0)
    }

    /// The bytes of the next value.
    pub fn take(&mut self, scalar: Scalar) -> Result<&'a [u8], FormatError> {
        if self.storage != Storage::Text {
            return self.rest.take(scalar.size());
        }
        let start = self.rest.0.iter().position(|byte| !byte.is_ascii_whitespace());
        let space = self.rest.take(start.ok_or_else(FormatError::cut_short)?)?;
        self.line += text::line_after(space) - 1;
        let end = self.rest.0.iter().position(u8::is_ascii_whitespace);
        self.rest.take(end.unwrap_or(self.rest.0.len()))
    }

    pub fn number(&mut self, scalar: Scalar) -> Result<f64, FormatError> {
        let bytes = self.take(scalar)?;
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = match self.storage {
            Storage::Text => return text::number(&String::from_utf8_lossy(bytes)),
            Storage::BigEndian => bytes.iter().fold(0, append),
            Storage::LittleEndian => bytes.iter().rev().fold(0, append),
        };
        Ok(match scalar {
            Scalar::Unsigned(_) => bits as f64,
            Scalar::Signed(size) => {
                // Shifting the sign to the top and back spreads it over the unused bits.
                let unused = 64 - 8 * size;
                ((bits << unused).cast_signed() >> unused) as f64
            }
            Scalar::Single => f32::from_bits(bits as u32).into(),
            Scalar::Double => f64::from_bits(bits),
        })
    }
}
