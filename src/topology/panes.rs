//! Numbering the panes of a finished [`Arena`](super::arena::Arena), on all threads.
//!
//! The outer pane is 0. Triangles follow in the order of their least half-edges, however the work is shared.
//! No pane is walked: the two records of an edge name the rest of both its triangles.

use rayon::prelude::*;

use super::id::NONE;
use super::index::Cycles;
use super::links::{Column, Links, Record};
use crate::memory::zeroed;

/// Half-edges are marked by one bit each, in words of so many.
const WORD: usize = u64::BITS as usize;

/// About a tenth of a millisecond of work.
const WORDS_PER_SHARE: usize = 1024;

/// A run of half-edges, and its parts of the tables.
struct Share<'a> {
    first: usize,
    /// Which are the least of a triangle.
    marks: &'a [u64],
    labels: &'a mut [u32],
    first_triangle: usize,
    cycles: &'a mut [[u32; 2]],
}

/// For links in which mates are side by side, and all panes but that of `outer` are triangles.
pub fn of_triangles(links: &Links, outer: u32) -> Cycles {
    let is_small = links.0.len() <= WORD * WORDS_PER_SHARE;
    let marks_of_word = |word: usize| least_of_their_panes(links, WORD * word);
    let words = 0..links.0.len().div_ceil(WORD);
    let mut marks: Vec<u64> = if is_small {
        words.map(marks_of_word).collect()
    } else {
        words.into_par_iter().with_min_len(WORDS_PER_SHARE).map(marks_of_word).collect()
    };
    for h in links.cycle(Column::P, outer) {
        marks[h as usize / WORD] &= !(1 << (h as usize % WORD));
    }

    // The outer pane keeps these zeros.
    let mut labels: Vec<u32> = zeroed(links.0.len());
    let mut cycles: Vec<[u32; 2]> = zeroed(1 + count(&marks));
    cycles[0] = [outer, 0];
    let whole = Share {
        first: 0,
        marks: &marks,
        labels: &mut labels,
        first_triangle: 1,
        cycles: &mut cycles[1..],
    };
    for (h, triangle) in whole.label(links) {
        labels[h as usize] = triangle;
    }
    Cycles { labels, class_bound: cycles.len(), cycles }
}

/// The half-edges before and after one side of an edge, in its pane.
#[inline(always)]
fn neighbours(edge: &[Record; 2], side: usize) -> [u32; 2] {
    // What follows a half-edge in its pane follows its mate in that one's origin.
    [edge[side][Column::P as usize], edge[1 - side][Column::O as usize]]
}

/// The word that marks those from `first` on that are less than both their neighbours. It takes no branch for each.
#[inline]
fn least_of_their_panes(links: &Links, first: usize) -> u64 {
    let records = &links.0[first..links.0.len().min(first + WORD)];
    let mut marks = 0;
    for (place, edge) in (0..).step_by(2).zip(records.as_chunks().0) {
        let is_least = |side: usize| {
            let [before, after] = neighbours(edge, side);
            (before != NONE) & (((first + place + side) as u32) < before.min(after))
        };
        marks |= (u64::from(is_least(0)) | u64::from(is_least(1)) << 1) << place;
    }
    marks
}

fn count(marks: &[u64]) -> usize {
    marks.iter().map(|word| word.count_ones() as usize).sum()
}

impl Share<'_> {
    /// Numbers its triangles. Returns their half-edges that lie beyond it, each with its triangle.
    fn label(self, links: &Links) -> Vec<(u32, u32)> {
        if self.marks.len() > WORDS_PER_SHARE {
            let (low, high) = self.halves();
            let (mut beyond, more) = rayon::join(|| low.label(links), || high.label(links));
            beyond.extend(more);
            return beyond;
        }
        let edges = links.0.as_chunks().0;
        let (mut done, mut beyond) = (0, Vec::new());
        for (place, &(mut word)) in self.marks.iter().enumerate() {
            while word != 0 {
                let least = self.first + WORD * place + word.trailing_zeros() as usize;
                let triangle = (self.first_triangle + done) as u32;
                let [before, after] = neighbours(&edges[least / 2], least % 2);
                self.cycles[done] = [least as u32, triangle];
                for h in [least as u32, before, after] {
                    match self.labels.get_mut(h as usize - self.first) {
                        Some(label) => *label = triangle,
                        None => beyond.push((h, triangle)),
                    }
                }
                done += 1;
                // This clears the lowest bit.
                word &= word - 1;
            }
        }
        beyond
    }

    fn halves(self) -> (Self, Self) {
        let Self { first, marks, labels, first_triangle, cycles } = self;
        let (marks, later_marks) = marks.split_at(marks.len() / 2);
        let (labels, later_labels) = labels.split_at_mut(WORD * marks.len());
        let (cycles, later_cycles) = cycles.split_at_mut(count(marks));
        let high = Self {
            first: first + labels.len(),
            marks: later_marks,
            labels: later_labels,
            first_triangle: first_triangle + cycles.len(),
            cycles: later_cycles,
        };
        (Self { first, marks, labels, first_triangle, cycles }, high)
    }
}
