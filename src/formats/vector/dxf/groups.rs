//! The groups of a DXF file, and the entities that they make up.

use crate::formats::error::{FormatError, quoted};
use crate::formats::io::text;

pub const COMMENT: i32 = 999;
const START: i32 = 0;
const NAME: i32 = 2;

#[derive(Clone, Copy, Debug)]
pub struct Group<'a> {
    pub code: i32,
    pub value: &'a str,
    /// That of the value.
    pub line: usize,
}

impl Group<'_> {
    pub fn starts(&self, name: &str) -> bool {
        self.code == START && self.value.eq_ignore_ascii_case(name)
    }

    pub fn number(&self) -> Result<f64, FormatError> {
        text::number(self.value).map_err(|error| error.on_line(self.line))
    }
}

pub fn of(text: &str) -> impl Iterator<Item = Result<Group<'_>, FormatError>> {
    let mut lines = (1..).zip(text.lines().map(str::trim));
    std::iter::from_fn(move || {
        // A value may be blank, but a code cannot.
        let (line, code) = lines.find(|(_, line)| !line.is_empty())?;
        Some(match (code.parse(), lines.next()) {
            (Ok(code), Some((line, value))) => Ok(Group { code, value, line }),
            (Ok(_), None) => Err(FormatError::cut_short()),
            (Err(_), _) => {
                Err(FormatError::new(format!("expected a group code, found {}", quoted(code)))
                    .on_line(line))
            }
        })
    })
}

#[derive(Debug)]
pub struct Entity<'a> {
    /// In capitals.
    pub name: String,
    pub line: usize,
    pub groups: Vec<Group<'a>>,
    /// Those of a `POLYLINE`, which follow it as entities.
    pub vertices: Vec<Self>,
}

impl<'a> Entity<'a> {
    fn group(&self, code: i32) -> Option<&Group<'a>> {
        self.groups.iter().find(|group| group.code == code)
    }

    pub fn text(&self, code: i32) -> Option<&'a str> {
        self.group(code).map(|group| group.value)
    }

    pub fn number_or(&self, code: i32, default: f64) -> Result<f64, FormatError> {
        self.group(code).map_or(Ok(default), Group::number)
    }
}

/// Those of the `ENTITIES` section.
pub fn entities(text: &str) -> Result<Vec<Entity<'_>>, FormatError> {
    let (mut groups, mut is_in_section) = (of(text), false);
    loop {
        let group =
            groups.next().ok_or_else(|| FormatError::new("there is no ENTITIES section"))??;
        if is_in_section && group.code == NAME && group.value.eq_ignore_ascii_case("ENTITIES") {
            break;
        }
        is_in_section = group.starts("SECTION");
    }
    let mut flat: Vec<Entity<'_>> = Vec::new();
    loop {
        let group = groups.next().ok_or_else(FormatError::cut_short)??;
        if group.starts("ENDSEC") {
            break;
        } else if group.code == START {
            let name = group.value.to_ascii_uppercase();
            flat.push(Entity { name, line: group.line, groups: Vec::new(), vertices: Vec::new() });
        } else if let Some(entity) = flat.last_mut() {
            entity.groups.push(group);
        }
    }
    let mut entities: Vec<Entity<'_>> = Vec::new();
    for entity in flat.into_iter().filter(|entity| entity.name != "SEQEND") {
        match entities.last_mut() {
            Some(owner) if entity.name == "VERTEX" => owner.vertices.push(entity),
            _ => entities.push(entity),
        }
    }
    Ok(entities)
}

/// A letter that the code page lacks is written as in `\U+00E9`.
pub fn unescaped(text: &str) -> String {
    let mut pieces = text.split("\\U+");
    let mut plain = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let letter =
            piece.get(..4).and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
        match letter {
            Some(letter) => plain += &format!("{letter}{}", &piece[4..]),
            None => plain += &format!("\\U+{piece}"),
        }
    }
    plain
}
