//! `.reflections`: a reflection system, as three involutions of its blades.
//!
//! ```text
//! # the projective plane
//! a = (1 3) (2 4)
//! b = (1 4) (2 3)
//! c = (1 2) (3 4)
//! ```

use std::collections::HashMap;

use super::lists::{self, Classes, about};
use super::map_file::MapFile;
use super::sheets::Cellular;
use crate::formats::error::FormatError;
use crate::formats::io::text;
use crate::topology::{Attribute, ConversionError, HalfEdgeId, QuarterMap, Raw, ReflectionSystem};

const HEADINGS: [&str; 3] = ["a", "b", "c"];

pub fn looks_like_reflections(text: &str) -> bool {
    let first = text::content_lines(text).next();
    let rest = first.and_then(|(_, line)| lists::heading(line, &HEADINGS));
    rest.is_some_and(|(_, rest)| rest.trim_start().starts_with('('))
}

/// The blades, numbered as they stand in `c`. Those of one pair then differ in the low bit, and so
/// keep their numbers as quarter-edges.
struct Blades<'a> {
    text: &'a str,
    names: Vec<&'a str>,
    numbers: HashMap<&'a str, usize>,
}

impl Blades<'_> {
    fn involution(&self, letter: &str, list: &Classes<'_>) -> Result<Vec<usize>, FormatError> {
        let refusal =
            |name: &str, fault: &str| about(self.text, name, &format!("{fault} {letter}"));
        let mut images = vec![None; self.names.len()];
        for cycle in list.iter().flatten() {
            let pair = match cycle[..] {
                [] => return Err(FormatError::new(format!("{letter} has an empty cycle"))),
                [first, second] => [first, second],
                [first, ..] => return Err(refusal(first, "is not one of a pair in")),
            };
            let number = |name: &str| {
                self.numbers.get(name).copied().ok_or_else(|| refusal(name, "is not in c, but in"))
            };
            for [name, image] in [pair, [pair[1], pair[0]]] {
                if images[number(name)?].replace(number(image)?).is_some() {
                    return Err(refusal(name, "stands twice in"));
                }
            }
        }
        let named = images.into_iter().zip(&self.names);
        named
            .map(|(image, name)| image.ok_or_else(|| refusal(name, "is in c, but not in")))
            .collect()
    }
}

pub fn read(text: &str) -> Result<MapFile, FormatError> {
    let ([Some(a), Some(b), Some(c)], marks) = lists::read(text, HEADINGS)? else {
        return Err(FormatError::new("there must be a list for each of a, b and c"));
    };
    let names: Vec<&str> = lists::names(&c).collect();
    let blades = Blades { text, numbers: names.iter().copied().zip(0..).collect(), names };
    let system = ReflectionSystem {
        c: blades.involution("c", &c)?,
        a: blades.involution("a", &a)?,
        b: blades.involution("b", &b)?,
    };
    let map: QuarterMap = QuarterMap::from_reflections(&system).map_err(|error| match error {
        ConversionError::BadReflection(blade) => about(
            text,
            blades.names[blade],
            "is on no edge of four blades: a and c must commute, and differ",
        ),
        other => FormatError::new(other),
    })?;
    let mut file = MapFile::new(map);
    let find = |name: &str| Some(HalfEdgeId::from_raw(*blades.numbers.get(name)? as u32));
    marks.apply(text, &mut file, find)?;
    Ok(file.oriented_if_possible())
}

pub fn to_text(file: &MapFile, notes: &mut Vec<String>) -> Result<String, FormatError> {
    let Cellular { map, file } = file.cellular("a reflection system is made of discs", notes)?;
    if map.cover().half_edges().any(|q| q.is_isolated()) {
        return Err(FormatError::new("a reflection system has no blade for an isolated vertex"));
    }
    let ReflectionSystem { a, b, c } = map.to_reflections().map_err(FormatError::new)?;
    let mut text = String::new();
    for (heading, images) in HEADINGS.into_iter().zip([a, b, c]) {
        let pairs = images.into_iter().enumerate().filter(|(blade, image)| blade < image);
        let pairs = pairs.map(|(blade, image)| format!("({} {})", blade + 1, image + 1));
        text += &lists::to_text(heading, "", pairs);
    }
    let mut blades = Attribute::new(0);
    for (blade, q) in map.cover().half_edges().enumerate() {
        blades[q.id()] = blade + 1;
    }
    Ok(text + &lists::marks_text(&file, |q| blades[q].to_string()))
}
