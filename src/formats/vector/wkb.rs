//! Well-known binary, in the dialects of ISO and PostGIS. It shares its types with
//! [the text](super::wkt), and nothing is allocated on the word of a count.

use super::simple::{Content, MAX_NESTING, Type, curved, too_deep};
use crate::formats::error::FormatError;
use crate::formats::io::bytes::Bytes;
use crate::formats::io::text;
use crate::layer::{Class, Geometry, Part, Parts, Position};

/// The flags that PostGIS sets in a type. ISO adds 1000 for heights and 2000 for measures.
const HAS_HEIGHT: u32 = 1 << 31;
const HAS_MEASURE: u32 = 1 << 30;
const HAS_SRID: u32 = 1 << 29;

/// How the numbers of one geometry are laid out.
#[derive(Clone, Copy)]
struct Layout {
    is_little_endian: bool,
    has_height: bool,
    has_measure: bool,
}

impl Layout {
    fn array<const N: usize>(self, bytes: &mut Bytes<'_>) -> Result<[u8; N], FormatError> {
        let mut array = bytes.array()?;
        if !self.is_little_endian {
            array.reverse();
        }
        Ok(array)
    }

    fn whole(self, bytes: &mut Bytes<'_>) -> Result<u32, FormatError> {
        self.array(bytes).map(u32::from_le_bytes)
    }

    /// `None` for an empty point, whose coordinates are NaN.
    fn position(self, bytes: &mut Bytes<'_>) -> Result<Option<Position>, FormatError> {
        let mut real = || self.array(bytes).map(f64::from_le_bytes);
        let (x, y) = (real()?, real()?);
        let height = if self.has_height { real()? } else { f64::NAN };
        if self.has_measure {
            real()?;
        }
        if x.is_nan() && y.is_nan() { Ok(None) } else { text::position(x, y, height).map(Some) }
    }

    fn path(self, bytes: &mut Bytes<'_>) -> Result<Vec<Position>, FormatError> {
        let mut path = Vec::new();
        for _ in 0..self.whole(bytes)? {
            let position = self.position(bytes)?;
            path.push(position.ok_or_else(|| FormatError::new("a corner is not a number"))?);
        }
        Ok(path)
    }
}

/// Returns the SRID, or 0.
fn read(bytes: &mut Bytes<'_>, depth: usize, parts: &mut Parts) -> Result<u32, FormatError> {
    if depth == MAX_NESTING {
        return Err(too_deep());
    }
    let [order @ (0 | 1)] = bytes.array()? else {
        return Err(FormatError::new("this is not well-known binary"));
    };
    let mut layout = Layout { is_little_endian: order == 1, has_height: false, has_measure: false };
    let flagged = layout.whole(bytes)?;
    let code = flagged & !(HAS_HEIGHT | HAS_MEASURE | HAS_SRID);
    layout.has_height = flagged & HAS_HEIGHT != 0 || matches!(code / 1000, 1 | 3);
    layout.has_measure = flagged & HAS_MEASURE != 0 || matches!(code / 1000, 2 | 3);
    let srid = if flagged & HAS_SRID != 0 { layout.whole(bytes)? } else { 0 };
    match Content::of_code(if code < 4000 { code % 1000 } else { code })? {
        Content::Arcs => return Err(curved()),
        Content::Point => parts.points.extend(layout.position(bytes)?),
        Content::Line => parts.lines.push(layout.path(bytes)?),
        Content::Rings => {
            let mut rings = Vec::new();
            for _ in 0..layout.whole(bytes)? {
                rings.push(layout.path(bytes)?);
            }
            parts.polygons.push(rings);
        }
        content => {
            let mut members = Parts::default();
            for _ in 0..layout.whole(bytes)? {
                read(bytes, depth + 1, &mut members)?;
            }
            content.gather(members, parts);
        }
    }
    Ok(srid)
}

/// One geometry and its SRID, which is 0 if it has none.
pub fn parse(bytes: &[u8]) -> Result<(Parts, u32), FormatError> {
    let (mut bytes, mut parts) = (Bytes(bytes), Parts::default());
    let srid = read(&mut bytes, 0, &mut parts)?;
    if !bytes.0.is_empty() {
        return Err(FormatError::new("bytes follow the geometry"));
    }
    Ok((parts, srid))
}

/// PostgreSQL writes bytes after `\x`, and SQL Server after `0x`.
fn digits(word: &str) -> &str {
    ["\\\\x", "\\x", "0x"].iter().find_map(|mark| word.strip_prefix(mark)).unwrap_or(word)
}

/// Whether the text starts with a byte order, a type and a count, in hexadecimal digits.
pub fn starts_like_hex(text: &str) -> bool {
    let header = digits(text).get(..18).and_then(text::from_hex);
    let code = match header.as_deref() {
        Some(&[1, low, high, 0, _, ..] | &[0, _, 0, high, low, ..]) => {
            u16::from_le_bytes([low, high])
        }
        _ => return false,
    };
    code < 4000 && Content::of_code(u32::from(code % 1000)).is_ok()
}

pub fn parse_hex(word: &str) -> Result<(Parts, u32), FormatError> {
    let bytes = text::from_hex(digits(word));
    parse(
        &bytes
            .ok_or_else(|| FormatError::new("the hexadecimal digits are damaged or cut short"))?,
    )
}

/// Writes a geometry that is not empty as `kind`, in the dialect of ISO.
pub fn write(out: &mut Vec<u8>, geometry: &Geometry, kind: Type) {
    let (parts, has_heights) = (geometry.parts(), geometry.has_heights());
    if !matches!(kind, Type::One(_)) {
        write_type(out, kind, has_heights);
        out.extend((parts.len() as u32).to_le_bytes());
    }
    for part in &parts {
        write_part(out, part, has_heights);
    }
}

fn write_type(out: &mut Vec<u8>, kind: Type, has_heights: bool) {
    out.push(1);
    out.extend((u32::from(kind.code()) + if has_heights { 1000 } else { 0 }).to_le_bytes());
}

fn write_part(out: &mut Vec<u8>, part: &Part<'_>, has_heights: bool) {
    write_type(out, Type::One(part.class), has_heights);
    if part.class == Class::Polygon {
        out.extend((part.paths.len() as u32).to_le_bytes());
    }
    for path in &part.paths {
        if part.class != Class::Point {
            out.extend((path.positions().len() as u32).to_le_bytes());
        }
        for Position { point, height } in path.positions() {
            out.extend(point.x.to_le_bytes());
            out.extend(point.y.to_le_bytes());
            if has_heights {
                out.extend(height.to_le_bytes());
            }
        }
    }
}
