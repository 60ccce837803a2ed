//! The canonical map of any surface, from the three numbers that classify it.

use super::census::Bordered;
use crate::formats::error::FormatError;
use crate::formats::native::{MapFile, schema};

/// How many of each part the words so far have had, so that all edges get different names.
#[derive(Default)]
struct Counts {
    handles: usize,
    crosscaps: usize,
    holes: usize,
}

fn word(surface: Bordered, counts: &mut Counts) -> String {
    let mut parts = Vec::new();
    for _ in 0..surface.genus {
        if surface.is_orientable {
            counts.handles += 1;
            parts.push(format!("a{k} b{k} a{k}' b{k}'", k = counts.handles));
        } else {
            counts.crosscaps += 1;
            parts.push(format!("c{k} c{k}", k = counts.crosscaps));
        }
    }
    for _ in 0..surface.loops {
        counts.holes += 1;
        parts.push(format!("t{k} r{k} t{k}'", k = counts.holes));
    }
    if parts.is_empty() { schema::EMPTY.into() } else { parts.join(" ") }
}

impl MapFile {
    /// One polygon for each surface: `a b a' b'` for each handle or `c c` for each crosscap, and
    /// then `t r t'` for each boundary loop `r`. A sphere is an isolated vertex. Two connected
    /// surfaces are homeomorphic exactly if their canonical forms are equal. Linear time.
    ///
    /// Pinched vertices are pulled apart and punctures filled in, with a [note](MapFile::notes).
    /// [`QuarterMap::reduce_to_canonical`](crate::topology::QuarterMap::reduce_to_canonical) gets to the
    /// same map by Euler operators, on one closed surface.
    pub fn canonical_form(&self) -> Result<Self, FormatError> {
        self.map().require_graph()?;
        let census = self.census();
        let mut counts = Counts::default();
        let mut text = String::new();
        for &surface in &census.surfaces {
            text += &word(surface, &mut counts);
            text.push('\n');
        }
        let mut file = schema::read(&text)?;
        file.notes.clear();
        if census.summary().origins > census.summary().vertices {
            file.notes.push("the canonical form has the pinched vertices pulled apart".into());
        }
        if census.punctures() > 0 {
            file.notes.push("the canonical form has the punctures filled in".into());
        }
        Ok(file)
    }
}
