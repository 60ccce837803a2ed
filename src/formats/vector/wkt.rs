//! Well-known text: any number of geometries, one after another, in the dialects of ISO and PostGIS.
//!
//! The `wkt` crate is not used: it refuses `POINT(1 2 3)` and `TIN`, lets tiny numbers become zero,
//! and does not say which word is wrong.

use std::fmt;
use std::io::{self, Write};

use super::simple::{CONTENTS, Content, MAX_NESTING, Type, curved, too_deep};
use super::wkb;
use crate::formats::builder::Builder;
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::text::{self, Digits};
use crate::layer::{Class, Feature, Geometry, Part, Parts, Path, Position};

struct Parser<'a> {
    rest: &'a str,
    /// Whether the third number of a position is a measure, and no height.
    is_measured: bool,
}

impl<'a> Parser<'a> {
    fn new(rest: &'a str) -> Self {
        Self { rest, is_measured: false }
    }

    fn expected(&self, what: &str) -> FormatError {
        match self.rest.trim_start().lines().next() {
            Some(found) => FormatError::new(format!("expected {what}, found {}", quoted(found))),
            None => FormatError::cut_short(),
        }
    }

    /// Passes over `symbol`, if that is next.
    fn take(&mut self, symbol: &str) -> bool {
        self.rest = self.rest.trim_start();
        let is_next = text::starts_with(self.rest, symbol);
        if is_next {
            self.rest = &self.rest[symbol.len()..];
        }
        is_next
    }

    fn word(&mut self) -> &'a str {
        let start = self.rest.trim_start();
        let end = start.find(|c: char| c.is_whitespace() || "(),;".contains(c));
        let word;
        (word, self.rest) = start.split_at(end.unwrap_or(start.len()));
        word
    }

    /// The number in an `SRID=…;`, or else 0.
    fn srid(&mut self) -> u32 {
        if !self.take("SRID=") {
            return 0;
        }
        let srid = self.word().parse().unwrap_or(0);
        self.take(";");
        srid
    }

    /// The name of a type with any `Z` or `M`, if one is next.
    fn tag(&mut self) -> Option<Content> {
        let (_, _, content) = CONTENTS.iter().find(|entry| self.take(entry.0))?;
        let has_height = self.take("Z");
        self.is_measured = self.take("M") && !has_height;
        Some(*content)
    }

    fn list(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<(), FormatError>,
    ) -> Result<(), FormatError> {
        if self.take("EMPTY") {
            return Ok(());
        }
        if !self.take("(") {
            return Err(self.expected("\"(\""));
        }
        loop {
            item(self)?;
            if self.take(")") {
                return Ok(());
            }
            if !self.take(",") {
                return Err(self.expected("\",\" or \")\""));
            }
        }
    }

    fn position(&mut self) -> Result<Position, FormatError> {
        let [x, y, third, _measure] = [(); 4].map(|()| self.word());
        if y.is_empty() {
            return Err(self.expected("x and y, parted by a space"));
        }
        let height = Some(third).filter(|word| !word.is_empty() && !self.is_measured);
        text::position_of_words(x, y, height)
    }

    fn path(&mut self) -> Result<Vec<Position>, FormatError> {
        let mut path = Vec::new();
        self.list(|parser| {
            path.push(parser.position()?);
            Ok(())
        })?;
        Ok(path)
    }

    /// A geometry. Within another, one without a tag has the content `untagged`.
    fn geometry(
        &mut self,
        untagged: Option<Content>,
        depth: usize,
        parts: &mut Parts,
    ) -> Result<(), FormatError> {
        if depth == MAX_NESTING {
            return Err(too_deep());
        }
        let content = self.tag().or(untagged).ok_or_else(|| self.expected("a WKT geometry"))?;
        let member = match content {
            Content::Arcs => return Err(curved()),
            Content::Point => return self.point(depth, parts),
            Content::Line => {
                parts.lines.push(self.path()?);
                return Ok(());
            }
            Content::Points => Some(Content::Point),
            Content::Polygons => Some(Content::Rings),
            Content::Members => None,
            _ => Some(Content::Line),
        };
        let mut members = Parts::default();
        self.list(|parser| parser.geometry(member, depth + 1, &mut members))?;
        let content = if content == Content::Rings { Content::RingMembers } else { content };
        content.gather(members, parts);
        Ok(())
    }

    /// In a `MULTIPOINT`, the brackets of each point may be left out.
    fn point(&mut self, depth: usize, parts: &mut Parts) -> Result<(), FormatError> {
        let is_bare = !self.rest.trim_start().starts_with(['(', 'E', 'e']);
        let path = if depth > 0 && is_bare { vec![self.position()?] } else { self.path()? };
        if path.len() > 1 {
            return Err(FormatError::new("a POINT has one position"));
        }
        parts.points.extend(path);
        Ok(())
    }
}

/// Whether the text starts with a type and its bracket. A table's header may start with `point_id`,
/// and a name may be `Point (north)` or `Multifamily (5+ units)`.
pub fn starts_like_wkt(text: &str) -> bool {
    let mut parser = Parser::new(text);
    parser.srid();
    let Some(content) = parser.tag() else { return false };
    if parser.take("EMPTY") {
        return true;
    }
    let is_open = parser.take("(");
    let is_word = parser.rest.trim_start().starts_with(char::is_alphabetic);
    is_open
        && (!is_word
            || (content != Content::Point && (parser.tag().is_some() || parser.take("EMPTY"))))
}

pub fn looks_like_wkt(text: &str) -> bool {
    starts_like_wkt(text::after_comments(text))
}

/// One geometry and its SRID, which is 0 if it has none.
pub fn parse(cell: &str) -> Result<(Parts, u32), FormatError> {
    let (mut parser, mut parts) = (Parser::new(cell), Parts::default());
    let srid = parser.srid();
    parser.geometry(None, 0, &mut parts)?;
    if !parser.rest.trim().is_empty() {
        return Err(FormatError::new("text follows the geometry"));
    }
    Ok((parts, srid))
}

/// A geometry may also be well-known binary, in hexadecimal digits.
pub fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let mut rest = text;
    for number in 1.. {
        let is_gap = |c: char| c.is_whitespace() || c == ';' || c == ',';
        rest = text::after_comments(rest.trim_start_matches(is_gap));
        if rest.is_empty() {
            break;
        }
        let mut parser = Parser::new(rest);
        read_geometry(&mut parser, number, builder).map_err(|error| {
            error.within(format_args!("geometry {number}")).on_line(text::line_of(text, rest))
        })?;
        rest = parser.rest;
    }
    Ok(())
}

fn read_geometry(
    parser: &mut Parser<'_>,
    number: usize,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    let (parts, srid) = if wkb::starts_like_hex(parser.rest) {
        wkb::parse_hex(parser.word())?
    } else {
        let (srid, mut parts) = (parser.srid(), Parts::default());
        parser.geometry(None, 0, &mut parts)?;
        (parts, srid)
    };
    builder.state_srid(srid);
    builder.add_shape(parts, format_args!("geometry {number}"))
}

/// One geometry a line. An empty cell keeps its line.
pub fn write<'a>(
    out: &mut impl Write,
    features: impl Iterator<Item = Feature<'a>>,
) -> io::Result<()> {
    for feature in features {
        writeln!(out, "{}", Text(&feature.geometry))?;
    }
    Ok(())
}

#[cfg(feature = "gui")]
pub fn of_shape(shape: &crate::geometry::Shape) -> String {
    Text(&shape.clone().into()).to_string()
}

pub struct Text<'a>(pub &'a Geometry);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(kind) = Type::of(self.0) else { return f.write_str("POLYGON EMPTY") };
        let (parts, has_heights) = (self.0.parts(), self.0.has_heights());
        let tag = |f: &mut fmt::Formatter<'_>, kind: Type| {
            f.write_str(&kind.name().to_ascii_uppercase())?;
            f.write_str(if has_heights { " Z " } else { " " })
        };
        tag(f, kind)?;
        match kind {
            Type::One(_) => write_part(f, &parts[0], has_heights),
            Type::Many(_) => list(f, &parts, |f, part| write_part(f, part, has_heights)),
            Type::Collection => list(f, &parts, |f, part| {
                tag(f, Type::One(part.class))?;
                write_part(f, part, has_heights)
            }),
        }
    }
}

fn write_part(f: &mut fmt::Formatter<'_>, part: &Part<'_>, has_heights: bool) -> fmt::Result {
    let path = |f: &mut fmt::Formatter<'_>, path: &Path<'_>| {
        list(f, path.positions(), |f, Position { point, height }| {
            write!(f, "{} {}", Digits(point.x), Digits(point.y))?;
            if has_heights { write!(f, " {}", Digits(height)) } else { Ok(()) }
        })
    };
    match part.class {
        Class::Polygon => list(f, &part.paths, path),
        _ => path(f, &part.paths[0]),
    }
}

fn list<T>(
    f: &mut fmt::Formatter<'_>,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut fmt::Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    for (i, item) in items.into_iter().enumerate() {
        f.write_str(if i == 0 { "(" } else { ", " })?;
        write(f, item)?;
    }
    f.write_str(")")
}
