//! McKay's graph6, sparse6 and digraph6: one graph a line, as its size and then its edges, six bits a byte.

use super::named::{NamedGraph, check_vertex_count};
use crate::formats::error::FormatError;

const HEADERS: [&str; 3] = [">>graph6<<", ">>sparse6<<", ">>digraph6<<"];

pub fn looks_like_graph6(text: &str) -> bool {
    let is_kin = |line: &str| line.starts_with([':', '&']) && !line.contains([' ', '\t', ',']);
    text.starts_with(">>")
        || text.lines().next().is_some_and(|line| is_kin(line) || read_graph(line.trim()).is_ok())
}

pub fn read(text: &str) -> Result<Vec<NamedGraph>, FormatError> {
    (1..).zip(text.lines()).filter_map(|(number, line)| read_line(number, line)).collect()
}

/// `None` if the line has no graph.
pub fn read_line(number: usize, line: &str) -> Option<Result<NamedGraph, FormatError>> {
    let line = HEADERS.iter().fold(line.trim(), |line, header| line.trim_start_matches(header));
    (!line.is_empty()).then(|| read_graph(line).map_err(|error| error.on_line(number)))
}

/// The bits of some bytes, each of which is 63 more than six of them.
struct Bits<'a> {
    bytes: &'a [u8],
    taken: usize,
}

impl Bits<'_> {
    fn left(&self) -> usize {
        6 * self.bytes.len() - self.taken
    }

    /// The number that the next `count` bits make, if there are so many.
    fn take(&mut self, count: usize) -> Option<usize> {
        if count > self.left() {
            return None;
        }
        let bit = |place: usize| usize::from((self.bytes[place / 6] - 63) >> (5 - place % 6) & 1);
        let number = (self.taken..self.taken + count).fold(0, |number, it| number << 1 | bit(it));
        self.taken += count;
        Some(number)
    }

    fn vertex_count(&mut self) -> Option<usize> {
        // One or two bytes of ones announce a longer number.
        let marks = self.bytes.iter().take(2).take_while(|&&byte| byte == b'~').count();
        self.take(6 * marks)?;
        self.take([6, 18, 36][marks])
    }

    /// The `pairs` whose bit is set. There must be `count` bits, and no byte after them.
    fn matrix(
        mut self,
        count: usize,
        pairs: impl Iterator<Item = [usize; 2]>,
    ) -> Option<Vec<[usize; 2]>> {
        let is_whole = count.div_ceil(6) == self.left() / 6;
        is_whole.then(|| pairs.filter(|_| self.take(1) == Some(1)).collect())
    }

    /// Each record may step on to the next vertex, and then jumps to a later one or names a neighbour.
    fn records(mut self, vertices: usize) -> Vec<[usize; 2]> {
        let width = vertices.saturating_sub(1).checked_ilog2().map_or(0, |log| log as usize + 1);
        let (mut edges, mut vertex) = (Vec::new(), 0);
        while let Some((step, other)) = self.take(1).zip(self.take(width)) {
            vertex += step;
            // That is the padding at the end.
            if vertex.max(other) >= vertices {
                break;
            }
            if other > vertex {
                vertex = other;
            } else {
                edges.push([other, vertex]);
            }
        }
        edges
    }
}

fn read_graph(line: &str) -> Result<NamedGraph, FormatError> {
    if line.starts_with(';') {
        return Err(FormatError::new("incremental sparse6 is not read; convert it with copyg -s"));
    }
    let mut bits =
        Bits { bytes: line.strip_prefix([':', '&']).unwrap_or(line).as_bytes(), taken: 0 };
    if !bits.bytes.iter().all(|byte| (63..127).contains(byte)) {
        return Err(FormatError::new("this is not graph6, sparse6 or digraph6"));
    }
    let count = bits.vertex_count().ok_or_else(|| FormatError::new("the line is cut short"))?;
    let edges = if line.starts_with(':') {
        Some(bits.records(count))
    } else if line.starts_with('&') {
        let all = (0..count).flat_map(|a| (0..count).map(move |b| [a, b]));
        bits.matrix(count.saturating_mul(count), all)
    } else {
        let upper_half = (0..count).flat_map(|b| (0..b).map(move |a| [a, b]));
        bits.matrix(count.saturating_mul(count.saturating_sub(1)) / 2, upper_half)
    };
    let wrong = || FormatError::new(format!("the line has the wrong length for {count} vertices"));
    let edges = edges.ok_or_else(wrong)?;
    check_vertex_count(count, edges.len())?;
    NamedGraph::numbered(count, 0, edges)
}
