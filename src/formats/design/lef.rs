//! LEF: the sizes of cells, and where their pins are, in microns.

use std::collections::HashMap;

use super::words::{Words, vector};
use crate::formats::error::FormatError;
use crate::geometry::{Bounds, Point, Vector};

#[derive(Clone, Copy, Debug)]
pub struct Port {
    /// The middle of its shapes, from the origin of the cell. `None` if it has none.
    pub place: Option<Vector>,
    pub is_output: bool,
}

#[derive(Debug, Default)]
pub struct Cell {
    pub size: Vector,
    /// From the lower left corner.
    pub origin: Vector,
    pub is_macro: bool,
    pub ports: HashMap<String, Port>,
}

pub type Library = HashMap<String, Cell>;

/// Adds the cells of one file. Of two with one name, the first stays.
pub fn read(text: &str, library: &mut Library) -> Result<(), FormatError> {
    let mut words = Words::new(text);
    read_cells(&mut words, library).map_err(|error| words.locate(error))
}

fn read_cells(words: &mut Words<'_>, library: &mut Library) -> Result<(), FormatError> {
    while let Some(word) = words.next() {
        if word == "PROPERTYDEFINITIONS" {
            words.skip_block(word)?;
        } else if word == "MACRO" {
            let name = words.word()?;
            let cell = read_cell(words)?;
            library.entry(name.into()).or_insert(cell);
        }
    }
    Ok(())
}

fn read_cell(words: &mut Words<'_>) -> Result<Cell, FormatError> {
    let mut cell = Cell::default();
    loop {
        match words.word()? {
            "END" => return words.word().map(|_| cell),
            "PIN" => {
                let name = words.word()?;
                cell.ports.insert(name.into(), read_port(words)?);
            }
            "OBS" | "DENSITY" => while words.word()? != "END" {},
            keyword => match (keyword, &words.statement()?[..]) {
                ("CLASS", ["BLOCK", ..]) => cell.is_macro = true,
                ("SIZE", [width, "BY", height]) => cell.size = vector(width, height)?,
                ("ORIGIN", [x, y] | ["(", x, y, ")"]) => cell.origin = vector(x, y)?,
                _ => {}
            },
        }
    }
}

fn read_port(words: &mut Words<'_>) -> Result<Port, FormatError> {
    let (mut corners, mut is_output, mut is_in_port) = (Vec::new(), false, false);
    loop {
        match words.word()? {
            "PORT" => is_in_port = true,
            "END" if is_in_port => is_in_port = false,
            "END" => break,
            "DIRECTION" => is_output = words.statement()?.first() == Some(&"OUTPUT"),
            "RECT" | "POLYGON" => {
                let mut statement = words.statement()?;
                statement.retain(|word| !["(", ")", "ITERATE"].contains(word));
                let start = if statement.first() == Some(&"MASK") { 2 } else { 0 };
                for pair in
                    statement.chunks_exact(2).skip(start / 2).take_while(|pair| pair[0] != "DO")
                {
                    corners.push(Point::from(vector(pair[0], pair[1])?));
                }
            }
            _ => _ = words.statement()?,
        }
    }
    words.word()?;
    Ok(Port {
        place: Bounds::extremes(corners).map(|[min, max]| min.lerp(&max, 0.5).coords),
        is_output,
    })
}
