//! DEF: where cells and terminals are placed, and the nets between their pins. Coordinates are in its own units.

use std::collections::HashMap;
use std::path::PathBuf;

use super::lef::{self, Cell, Library};
use super::words::{Words, vector};
use super::{Design, Pin, Placed, Turn};
use crate::formats::builder::Builder;
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::package::{self, Home, Package};
use crate::formats::io::text;
use crate::geometry::{Point, Vector};

/// Those that the file has if it does not say.
const USUAL_UNITS: f64 = 100.0;

struct Reader<'a> {
    library: &'a Library,
    units_per_micron: f64,
    /// Each with its place, if it has one.
    components: HashMap<&'a str, (&'a Cell, Option<Placed>)>,
    /// Each with its place, if it has one, and whether it is an input.
    terminals: HashMap<&'a str, (Option<Point>, bool)>,
    design: Design<'a>,
}

pub fn looks_like_def(text: &str) -> bool {
    let starts = |word: &str| {
        text::content_lines(text)
            .take(30)
            .any(|(_, line)| line.starts_with(word) && line.ends_with(';'))
    };
    starts("DESIGN ") && (starts("VERSION ") || starts("UNITS DISTANCE"))
}

pub fn read(
    text: &str,
    package: &Package<'_>,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    let library = library(package, &builder.options.libraries)?;
    let mut reader = Reader {
        library: &library,
        units_per_micron: USUAL_UNITS,
        components: HashMap::new(),
        terminals: HashMap::new(),
        design: Design::default(),
    };
    let mut words = Words::new(text);
    reader.read(&mut words).map_err(|error| words.locate(error))?;
    reader.design.list(builder)
}

/// From the files that were named, or else from all `.lef` files beside the design.
fn library(package: &Package<'_>, named: &[PathBuf]) -> Result<Library, FormatError> {
    let is_lef = |path: &PathBuf| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("lef"));
    let mut paths = named.to_vec();
    if named.is_empty() {
        match &package.home {
            Home::Disk(path) => {
                let entries =
                    std::fs::read_dir(path.with_file_name(".")).into_iter().flatten().flatten();
                paths.extend(entries.map(|entry| entry.path()).filter(is_lef));
            }
            Home::Archive(archive, _) => {
                paths.extend(archive.names().into_iter().map(PathBuf::from).filter(is_lef))
            }
            Home::Stream => {}
        }
        paths.sort();
    }
    let mut library = Library::new();
    for path in paths {
        let bytes = match &package.home {
            Home::Archive(archive, _) if named.is_empty() => {
                archive.read(&path.to_string_lossy())?
            }
            _ => package::gunzipped(package::read_file(&path)?)?,
        };
        lef::read(&String::from_utf8_lossy(&bytes), &mut library)
            .map_err(|error| error.in_file(path.display()))?;
    }
    Ok(library)
}

/// The parts of a statement that begin with a plus.
fn clauses<'s, 'a>(statement: &'s [&'a str]) -> impl Iterator<Item = &'s [&'a str]> {
    statement.split(|&word| word == "+").skip(1)
}

fn placement(statement: &[&str]) -> Result<Option<(Point, Turn)>, FormatError> {
    for clause in clauses(statement) {
        if let ["PLACED" | "FIXED" | "COVER", rest @ ..] = clause {
            let ["(", x, y, ")", turn] = rest else {
                return Err(FormatError::new("expected a place such as ( 100 200 ) N"));
            };
            let unknown = || FormatError::new(format!("{} is no orientation", quoted(turn)));
            return Ok(Some((vector(x, y)?.into(), Turn::named(turn).ok_or_else(unknown)?)));
        }
    }
    Ok(None)
}

impl<'a> Reader<'a> {
    fn read(&mut self, words: &mut Words<'a>) -> Result<(), FormatError> {
        let mut section = "";
        loop {
            let keyword = words.word()?;
            if keyword == "END" {
                if words.word()? == "DESIGN" {
                    return Ok(());
                }
                section = "";
                continue;
            } else if keyword == "PROPERTYDEFINITIONS" {
                words.skip_block(keyword)?;
                continue;
            } else if keyword == "BEGINEXT" {
                while words.word()? != "ENDEXT" {}
                continue;
            }
            match (section, keyword, &words.statement()?[..]) {
                (_, "UNITS", [_, _, units]) => self.units_per_micron = text::coordinate(units)?,
                ("COMPONENTS", "-", all @ [name, cell, ..]) => {
                    self.add_component(name, cell, all)?
                }
                ("PINS", "-", all @ [name, ..]) => self.add_terminal(name, all)?,
                ("NETS", "-", [name, rest @ ..]) => self.add_net(name, rest)?,
                (_, "COMPONENTS" | "PINS" | "NETS", _) => section = keyword,
                _ => {}
            }
        }
    }

    fn in_units(&self, microns: Vector) -> Vector {
        (microns * self.units_per_micron).map(f64::round)
    }

    fn add_component(
        &mut self,
        name: &'a str,
        cell: &str,
        statement: &[&str],
    ) -> Result<(), FormatError> {
        let cell = self.library.get(cell).ok_or_else(|| {
            let cell = quoted(cell);
            FormatError::new(format!("no LEF file has the cell {cell}; put its file beside the design, or name it with --lef"))
        })?;
        let (size, is_macro) = (self.in_units(cell.size), cell.is_macro);
        let placed =
            placement(statement)?.map(|(corner, turn)| Placed { corner, size, turn, is_macro });
        if is_macro && let Some(placed) = placed {
            self.design.macros.push((name, placed));
        }
        self.components.insert(name, (cell, placed));
        Ok(())
    }

    fn add_terminal(&mut self, name: &'a str, statement: &[&str]) -> Result<(), FormatError> {
        let shape = clauses(statement).find_map(|clause| match clause {
            ["LAYER", .., "(", x0, y0, ")", "(", x1, y1, ")"] => {
                Some([vector(x0, y0), vector(x1, y1)])
            }
            _ => None,
        });
        let middle = match shape {
            Some([min, max]) => ((min? + max?) / 2.0).map(f64::round),
            None => Vector::zeros(),
        };
        // A terminal is turned round its own origin.
        let place =
            placement(statement)?.map(|(origin, turn)| origin + turn.of(middle, Vector::zeros()));
        self.terminals.insert(
            name,
            (place, clauses(statement).any(|clause| clause == ["DIRECTION", "INPUT"])),
        );
        Ok(())
    }

    fn add_net(&mut self, name: &str, statement: &[&str]) -> Result<(), FormatError> {
        if clauses(statement).any(|clause| matches!(clause, ["USE", "POWER" | "GROUND"])) {
            return Ok(());
        }
        let (mut pins, mut rest) = (Vec::new(), statement);
        while let ["(", owner, port, after @ ..] = rest {
            // A star stands for a pin of every cell, which only power has.
            if *owner != "*" {
                pins.push(
                    self.pin(owner, port)
                        .map_err(|error| error.within(format_args!("net {}", quoted(name))))?,
                );
            }
            rest = after.iter().position(|&word| word == ")").map_or(&[], |end| &after[end + 1..]);
        }
        self.design.nets.push((name.into(), pins));
        Ok(())
    }

    fn pin(&self, owner: &str, port: &str) -> Result<Pin, FormatError> {
        let missing = |what: &str, name: &str| {
            FormatError::new(format!("there is no {what} {}", quoted(name)))
        };
        let unplaced = |name: &str| FormatError::new(format!("{} is not placed", quoted(name)));
        if owner == "PIN" {
            let &(place, is_driver) =
                self.terminals.get(port).ok_or_else(|| missing("pin", port))?;
            let at = place.ok_or_else(|| unplaced(port))?;
            return Ok(Pin { name: port.into(), at, is_driver });
        }
        let name = format!("{owner}/{port}");
        let &(cell, placed) =
            self.components.get(owner).ok_or_else(|| missing("component", owner))?;
        let own = cell.ports.get(port).ok_or_else(|| missing("pin", &name))?;
        let place = own.place.map_or(cell.size / 2.0, |place| place + cell.origin);
        Ok(placed.ok_or_else(|| unplaced(owner))?.pin(name, self.in_units(place), own.is_output))
    }
}
