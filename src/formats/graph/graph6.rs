//! McKay's graph6: one graph a line, as its size and the upper half of its matrix, six bits a byte.

use super::named::NamedGraph;
use crate::formats::error::FormatError;

const HEADER: &str = ">>graph6<<";

pub fn looks_like_graph6(text: &str) -> bool {
    let is_kin = |line: &str| line.starts_with([':', '&']) && !line.contains([' ', '\t', ',']);
    text.starts_with(">>")
        || text.lines().next().is_some_and(is_kin)
        || text.lines().next().is_some_and(|line| read_graph(line.trim()).is_ok())
}

pub fn read(text: &str) -> Result<Vec<NamedGraph>, FormatError> {
    let lines = (1..).zip(text.lines().map(|line| line.trim().trim_start_matches(HEADER)));
    lines
        .filter(|(_, line)| !line.is_empty())
        .map(|(number, line)| read_graph(line).map_err(|error| error.on_line(number)))
        .collect()
}

fn read_graph(line: &str) -> Result<NamedGraph, FormatError> {
    let digits =
        line.bytes().map(|byte| byte.checked_sub(63).filter(|&digit| digit < 64).map(usize::from));
    let digits = digits
        .collect::<Option<Vec<_>>>()
        .ok_or_else(|| FormatError::new("this is not graph6; sparse6 and digraph6 are not read"))?;
    let (size, bits) = match &digits[..] {
        [63, 63, rest @ ..] => rest.split_at_checked(6),
        [63, rest @ ..] => rest.split_at_checked(3),
        all => all.split_at_checked(1),
    }
    .ok_or_else(|| FormatError::new("the line is cut short"))?;
    let count = size.iter().fold(0, |count, digit| count << 6 | digit);
    if (count.saturating_mul(count.saturating_sub(1)) / 2).div_ceil(6) != bits.len() {
        return Err(FormatError::new(format!(
            "the line has the wrong length for {count} vertices"
        )));
    }
    let pairs = (0..count).flat_map(|b| (0..b).map(move |a| [a, b])).enumerate();
    NamedGraph::numbered(
        count,
        0,
        pairs.filter(|(i, _)| bits[i / 6] >> (5 - i % 6) & 1 == 1).map(|entry| entry.1).collect(),
    )
}
