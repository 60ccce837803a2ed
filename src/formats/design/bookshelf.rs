//! Bookshelf: an `.aux` file that names the files of the nodes, their places and their nets.

use std::collections::{BTreeMap, HashMap};

use super::words::vector;
use super::{Design, Placed, Turn};
use crate::formats::builder::Builder;
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::package::Package;
use crate::formats::io::text;
use crate::geometry::Vector;

/// One of the files of a design.
struct Part<'a> {
    name: &'a str,
    text: String,
}

impl<'a> Part<'a> {
    fn named_in(aux: &'a str, extension: &str, package: &Package<'_>) -> Result<Self, FormatError> {
        let mut names = text::content_lines(aux).flat_map(|(_, line)| line.split_whitespace());
        let name = names.find(|name| name.trim_end_matches(".gz").ends_with(extension));
        let name = name.ok_or_else(|| FormatError::new(format!("it names no {extension} file")))?;
        Ok(Self { name, text: String::from_utf8_lossy(&package.sibling(name)?).into_owned() })
    }

    /// Passes on the words of each line but the header's, without colons.
    fn each_line<'s>(
        &'s self,
        mut read: impl FnMut(&[&'s str]) -> Result<(), FormatError>,
    ) -> Result<(), FormatError> {
        for (number, line) in text::content_lines(&self.text) {
            let words =
                line.split(|c: char| c.is_whitespace() || c == ':').filter(|word| !word.is_empty());
            match &Vec::from_iter(words)[..] {
                ["UCLA", ..] | ["NumNodes" | "NumTerminals" | "NumNets" | "NumPins", _] => {}
                words => read(words).map_err(|error| error.on_line(number).in_file(self.name))?,
            }
        }
        Ok(())
    }
}

fn unknown(node: &str) -> FormatError {
    FormatError::new(format!("the node {} has no size, or no place", quoted(node)))
}

pub fn read(
    aux: &str,
    package: &Package<'_>,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    let [nodes, places, nets] =
        [".nodes", ".pl", ".nets"].map(|extension| Part::named_in(aux, extension, package));
    let (nodes, places, nets) = (nodes?, places?, nets?);

    // Each with whether wires may pass over it in any case.
    let (mut sizes, mut heights) = (HashMap::new(), BTreeMap::new());
    nodes.each_line(|words| {
        let [name, width, height, kind @ ..] = words else {
            return Err(FormatError::new("expected a node: its name, width and height"));
        };
        let size = vector(width, height)?;
        sizes.insert(*name, (size, kind == ["terminal_NI"]));
        *heights.entry(size.y.to_bits()).or_insert(0) += usize::from(kind.is_empty());
        Ok(())
    })?;
    // Most nodes are cells of one row, and a macro is what is higher.
    let row = heights
        .iter()
        .rev()
        .max_by_key(|entry| entry.1)
        .map_or(0.0, |entry| f64::from_bits(*entry.0));

    let (mut design, mut placed) = (Design::default(), HashMap::new());
    places.each_line(|words| {
        let [name, x, y, rest @ ..] = words else {
            return Err(FormatError::new("expected a node: its name, x and y"));
        };
        let &(size, is_passable) = sizes.get(name).ok_or_else(|| unknown(name))?;
        let turn = rest.iter().find_map(|word| Turn::named(word)).unwrap_or_default();
        let own = Placed {
            corner: vector(x, y)?.into(),
            size,
            turn,
            is_macro: size.y > row && !is_passable,
        };
        if own.is_macro {
            design.macros.push((*name, own));
        }
        placed.insert(*name, own);
        Ok(())
    })?;

    nets.each_line(|words| {
        if let ["NetDegree", _, name @ ..] = words {
            let name = name
                .first()
                .map_or_else(|| format!("net {}", design.nets.len() + 1), |&name| name.into());
            design.nets.push((name, Vec::new()));
            return Ok(());
        }
        let (Some((_, pins)), [name, rest @ ..]) = (design.nets.last_mut(), words) else {
            return Err(FormatError::new("expected NetDegree"));
        };
        // From the middle of the node.
        let offset = if let [.., x, y] = rest { vector(x, y)? } else { Vector::zeros() };
        let node: &Placed = placed.get(name).ok_or_else(|| unknown(name))?;
        pins.push(node.pin((*name).into(), node.size / 2.0 + offset, rest.first() == Some(&"O")));
        Ok(())
    })?;
    design.list(builder)
}
