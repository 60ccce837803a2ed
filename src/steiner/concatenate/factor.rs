//! A sparse LU factorization of the simplex basis, with product-form updates.
//!
//! Each column of the basis takes the position of its pivot row, so solving needs no permutation.

/// A row or column number, and the value there.
pub type Entry = (u32, f64);

/// Smaller values are taken for rounding noise. The matrix has small whole numbers only.
pub const NOISE: f64 = 1e-13;

/// A pivot is at least this share of the largest value in its column.
const PIVOT_SHARE: f64 = 0.1;

/// A column whose largest value is below this depends on the others.
const SINGULAR: f64 = 1e-9;

/// Rows and columns with more entries than this are not told apart when a pivot is chosen.
const LONG: usize = 32;

const NOWHERE: u32 = u32::MAX;

/// Matrices that each differ from the identity in one column.
#[derive(Debug, Default)]
struct Etas {
    /// The column, the inverse of its diagonal value, and where its other entries end.
    heads: Vec<(u32, f64, u32)>,
    entries: Vec<Entry>,
}

impl Etas {
    fn clear(&mut self) {
        self.heads.clear();
        self.entries.clear();
    }

    fn push(&mut self, row: u32, pivot: f64, others: impl Iterator<Item = Entry>) {
        let start = self.entries.len();
        self.entries.extend(others);
        if self.entries.len() > start || pivot != 1.0 {
            self.heads.push((row, 1.0 / pivot, self.entries.len() as u32));
        }
    }

    fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, f64, &[Entry])> {
        (0..self.heads.len()).map(|i| {
            let (start, (row, inverse, end)) =
                (if i == 0 { 0 } else { self.heads[i - 1].2 }, self.heads[i]);
            (row as usize, inverse, &self.entries[start as usize..end as usize])
        })
    }
}

#[inline(always)]
fn eliminate(vector: &mut [f64], (row, inverse, others): (usize, f64, &[Entry])) {
    if vector[row].abs() > NOISE {
        let value = vector[row] * inverse;
        vector[row] = value;
        for &(i, a) in others {
            vector[i as usize] -= a * value;
        }
    } else {
        vector[row] = 0.0;
    }
}

#[inline(always)]
fn gather(vector: &mut [f64], (row, inverse, others): (usize, f64, &[Entry])) {
    vector[row] =
        others.iter().fold(vector[row], |sum, &(i, a)| sum - a * vector[i as usize]) * inverse;
}

/// Numbers by a count that changes. Old entries stay, and are skipped when they come up.
#[derive(Debug, Default)]
struct Queue {
    buckets: Vec<Vec<u32>>,
    least: usize,
}

impl Queue {
    fn reset(&mut self) {
        self.buckets.resize_with(LONG + 1, Vec::new);
        for bucket in &mut self.buckets {
            bucket.clear();
        }
    }

    fn push(&mut self, item: u32, count: usize) {
        self.least = self.least.min(count);
        self.buckets[count.min(LONG)].push(item);
    }

    fn peek(&mut self, count: impl Fn(u32) -> usize) -> Option<u32> {
        while self.least <= LONG {
            match self.buckets[self.least].last() {
                Some(&item) if self.least > 0 && count(item).min(LONG) == self.least => {
                    return Some(item);
                }
                Some(_) => _ = self.buckets[self.least].pop(),
                None => self.least += 1,
            }
        }
        None
    }
}

#[derive(Debug, Default)]
pub struct Factor {
    lower: Etas,
    upper: Etas,
    updates: Etas,
    /// What is left of each column, and what has gone to the upper factor.
    active: Vec<Vec<Entry>>,
    retired: Vec<Vec<Entry>>,
    /// The columns that have, or had, an entry in each row, and how many still do.
    patterns: Vec<Vec<u32>>,
    counts: Vec<u32>,
    places: Vec<u32>,
    queues: [Queue; 2],
}

impl Factor {
    pub fn update_count(&self) -> usize {
        self.updates.heads.len()
    }

    /// Whether the updates have come to cost more than starting anew.
    pub fn is_stale(&self) -> bool {
        self.update_count() >= 100
            || self.updates.entries.len()
                > 4 * (self.upper.entries.len() + self.lower.entries.len()) + 500
    }

    /// Solves B x = vector, in place.
    pub fn solve(&self, vector: &mut [f64]) {
        for eta in self.lower.iter() {
            eliminate(vector, eta);
        }
        for eta in self.upper.iter().rev() {
            eliminate(vector, eta);
        }
        for eta in self.updates.iter() {
            eliminate(vector, eta);
        }
    }

    /// Solves Bᵀ y = vector, in place.
    pub fn solve_transposed(&self, vector: &mut [f64]) {
        for eta in self.updates.iter().rev() {
            gather(vector, eta);
        }
        for eta in self.upper.iter() {
            gather(vector, eta);
        }
        for eta in self.lower.iter().rev() {
            gather(vector, eta);
        }
    }

    /// Replaces the column at `position` by one that [`Factor::solve`] has turned into `solved`.
    pub fn replace(&mut self, position: usize, solved: &[f64]) {
        let others = (0..)
            .zip(solved.iter().copied())
            .filter(|&(i, a)| a.abs() > NOISE && i as usize != position);
        self.updates.push(position as u32, solved[position], others);
    }

    /// Factorizes by Markowitz's rule. Returns for each row the column whose pivot it is. Columns
    /// that depend on others are left out, and a unit column stands in for each row left over.
    pub fn factorize<'a>(
        &mut self,
        size: usize,
        columns: impl Iterator<Item = &'a [Entry]>,
    ) -> Vec<Option<u32>> {
        self.load(size, columns);
        let mut pivots = vec![None; size];
        while let Some((row, column)) = self.choose_pivot() {
            pivots[row as usize] = Some(column);
            self.pivot(row, column);
        }
        for row in (0..size as u32).filter(|&row| pivots[row as usize].is_none()) {
            self.upper.push(row, 1.0, std::iter::empty());
        }
        pivots
    }

    fn load<'a>(&mut self, size: usize, columns: impl Iterator<Item = &'a [Entry]>) {
        for etas in [&mut self.lower, &mut self.upper, &mut self.updates] {
            etas.clear();
        }
        for queue in &mut self.queues {
            queue.reset();
        }
        let room = size.max(self.active.len());
        self.active.resize_with(room, Vec::new);
        self.retired.resize_with(room, Vec::new);
        self.patterns.resize_with(room, Vec::new);
        for pattern in &mut self.patterns {
            pattern.clear();
        }
        self.places.resize(room, NOWHERE);
        for (column, entries) in (0..).zip(columns) {
            entries.clone_into(&mut self.active[column as usize]);
            self.retired[column as usize].clear();
            for &(row, _) in entries {
                self.patterns[row as usize].push(column);
            }
            self.queues[0].push(column, entries.len());
        }
        self.counts.clear();
        self.counts.extend(self.patterns[..size].iter().map(|pattern| pattern.len() as u32));
        for (row, &count) in (0..).zip(&self.counts) {
            self.queues[1].push(row, count as usize);
        }
    }

    /// The better of the best in the shortest column and the best in the shortest row.
    fn choose_pivot(&mut self) -> Option<(u32, u32)> {
        let (active, counts) = (&self.active, &self.counts);
        let column = self.queues[0].peek(|column| active[column as usize].len())?;
        let fill = |&(row, column): &(u32, u32)| {
            (counts[row as usize] as usize - 1) * (active[column as usize].len() - 1)
        };
        let sound = |column: u32| {
            let entries = &active[column as usize];
            let least = (entries.iter().fold(0.0, |most, entry| entry.1.abs().max(most))
                * PIVOT_SHARE)
                .max(SINGULAR);
            entries
                .iter()
                .filter(move |entry| entry.1.abs() >= least)
                .map(move |entry| (entry.0, column))
        };
        let Some(best) = sound(column).min_by_key(fill) else {
            self.drop_column(column);
            return self.choose_pivot();
        };
        let row =
            self.queues[1].peek(|row| counts[row as usize] as usize).filter(|_| fill(&best) > 0);
        let in_row = row.into_iter().flat_map(|row| {
            self.patterns[row as usize]
                .iter()
                .filter_map(move |&column| sound(column).find(|pivot| pivot.0 == row))
        });
        [best].into_iter().chain(in_row).min_by_key(fill)
    }

    fn drop_column(&mut self, column: u32) {
        for (row, _) in self.active[column as usize].drain(..) {
            self.counts[row as usize] -= 1;
            self.queues[1].push(row, self.counts[row as usize] as usize);
        }
    }

    fn pivot(&mut self, row: u32, column: u32) {
        let mut below = std::mem::take(&mut self.active[column as usize]);
        let pivot = below
            .iter()
            .position(|entry| entry.0 == row)
            .map_or(1.0, |place| below.swap_remove(place).1);
        self.upper.push(row, pivot, self.retired[column as usize].iter().copied());
        self.lower.push(row, 1.0, below.iter().map(|&(i, a)| (i, a / pivot)));
        self.counts[row as usize] = 0;
        let pattern = std::mem::take(&mut self.patterns[row as usize]);
        for &other in &pattern {
            let entries = &mut self.active[other as usize];
            let Some(place) = entries.iter().position(|entry| entry.0 == row) else { continue };
            let value = entries.swap_remove(place).1;
            if value.abs() > NOISE {
                self.retired[other as usize].push((row, value));
            }
            if !below.is_empty() && value.abs() > NOISE {
                for (place, entry) in (0..).zip(entries.iter()) {
                    self.places[entry.0 as usize] = place;
                }
                for &(i, a) in &below {
                    match entries
                        .get_mut(self.places[i as usize] as usize)
                        .filter(|entry| entry.0 == i)
                    {
                        Some(entry) => entry.1 -= a * value / pivot,
                        None => {
                            entries.push((i, -a * value / pivot));
                            self.patterns[i as usize].push(other);
                            self.counts[i as usize] += 1;
                        }
                    }
                }
            }
            self.queues[0].push(other, entries.len());
        }
        self.patterns[row as usize] = pattern;
        self.active[column as usize] = below;
        self.drop_column(column);
    }
}
