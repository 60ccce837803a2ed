//! The header of a PLY file, which is text in every kind.

use crate::formats::error::{FormatError, quoted};
use crate::formats::io::text;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Text,
    LittleEndian,
    BigEndian,
}

/// The type of a number. Whole ones have their size in bytes.
#[derive(Clone, Copy, Debug)]
pub enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Single,
    Double,
}

impl Scalar {
    fn named(name: &str) -> Result<Self, FormatError> {
        Ok(match name {
            "char" | "int8" => Self::Signed(1),
            "uchar" | "uint8" => Self::Unsigned(1),
            "short" | "int16" => Self::Signed(2),
            "ushort" | "uint16" => Self::Unsigned(2),
            "int" | "int32" => Self::Signed(4),
            "uint" | "uint32" => Self::Unsigned(4),
            "int64" => Self::Signed(8),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Single,
            "double" | "float64" => Self::Double,
            _ => return Err(FormatError::new(format!("{} is not a type of PLY", quoted(name)))),
        })
    }

    pub fn size(self) -> usize {
        match self {
            Self::Signed(size) | Self::Unsigned(size) => size,
            Self::Single => 4,
            Self::Double => 8,
        }
    }
}

pub struct Property {
    /// In lower case.
    pub name: String,
    /// The type of its length, if it is a list.
    pub length: Option<Scalar>,
    pub scalar: Scalar,
}

pub struct Element {
    /// In lower case.
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
    pub line: usize,
}

pub struct Header<'a> {
    pub storage: Storage,
    pub elements: Vec<Element>,
    /// What follows the header, and the number of its first line.
    pub body: &'a [u8],
    pub body_line: usize,
}

/// Takes a line off `rest`, in lower case. A comment may be in any encoding.
fn take_line(rest: &mut &[u8]) -> Option<String> {
    let end = memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1);
    let line = rest.split_off(..end).filter(|line| !line.is_empty())?;
    Some(String::from_utf8_lossy(line).trim().to_ascii_lowercase())
}

/// What follows the first line, if that is `ply`.
fn after_keyword(bytes: &[u8]) -> Option<&[u8]> {
    let mut rest = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    let is_ply = rest.get(..3)?.eq_ignore_ascii_case(b"ply") && take_line(&mut rest)? == "ply";
    is_ply.then_some(rest)
}

pub fn looks_like_ply(bytes: &[u8]) -> bool {
    let second = after_keyword(bytes).and_then(|mut rest| take_line(&mut rest));
    second.is_some_and(|line| line.starts_with("format ") || line.starts_with("comment"))
}

impl<'a> Header<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self, FormatError> {
        let mut rest = after_keyword(bytes)
            .ok_or_else(|| FormatError::new("expected \"ply\" by itself").on_line(1))?;
        let mut storage = None;
        let mut elements = Vec::new();
        let mut number = 1;
        while let Some(line) = take_line(&mut rest) {
            number += 1;
            if line == "end_header" {
                let storage = storage.ok_or_else(|| {
                    FormatError::new("the header names no format").on_line(number)
                })?;
                return Ok(Self { storage, elements, body: rest, body_line: number + 1 });
            }
            read_statement(&line, number, &mut storage, &mut elements)
                .map_err(|error| error.on_line(number))?;
        }
        Err(FormatError::new("the header has no \"end_header\"").on_line(number))
    }
}

fn read_statement(
    line: &str,
    number: usize,
    storage: &mut Option<Storage>,
    elements: &mut Vec<Element>,
) -> Result<(), FormatError> {
    let words: Vec<&str> = line.split_whitespace().collect();
    let mut add = |name: &str, length, scalar| {
        let element = elements.last_mut();
        let element = element.ok_or_else(|| FormatError::new("the property is of no element"))?;
        element.properties.push(Property { name: name.into(), length, scalar });
        Ok::<(), FormatError>(())
    };
    match words[..] {
        [] | ["comment" | "obj_info", ..] => {}
        ["format", "ascii", ..] => *storage = Some(Storage::Text),
        ["format", "binary_little_endian", ..] => *storage = Some(Storage::LittleEndian),
        ["format", "binary_big_endian", ..] => *storage = Some(Storage::BigEndian),
        ["property", "list", length, scalar, name] => {
            add(name, Some(Scalar::named(length)?), Scalar::named(scalar)?)?;
        }
        ["property", scalar, name] => add(name, None, Scalar::named(scalar)?)?,
        ["element", name, count] => elements.push(Element {
            name: name.into(),
            count: text::whole(count)?,
            properties: Vec::new(),
            line: number,
        }),
        _ => {
            return Err(FormatError::new(format!("did not expect {} in the header", quoted(line))));
        }
    }
    Ok(())
}
