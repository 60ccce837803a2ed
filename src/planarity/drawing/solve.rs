//! How far vertices give way to forces: a sparse symmetric system, solved by its factors L D Lᵀ.
//!
//! An iterative solver would leave out what matters most here, the swing of a whole branch. The
//! arithmetic is spelled out, which keeps a build without optimization usable.

use super::pattern::Pattern;
use crate::geometry::Vector;

pub type Pair = [f64; 2];

/// The force at one vertex for a move of another: a number if direction does not matter, or else a matrix.
pub trait Stiffness: Copy + Default {
    fn plus(self, other: Self) -> Self;
    /// `self` - `left` `right`
    fn less_product(self, left: Self, right: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn transposed(self) -> Self;
    fn inverse(self) -> Self;
    fn apply(self, to: Pair) -> Pair;
}

impl Stiffness for f64 {
    fn plus(self, other: Self) -> Self {
        self + other
    }

    fn less_product(self, left: Self, right: Self) -> Self {
        self - left * right
    }

    fn times(self, other: Self) -> Self {
        self * other
    }

    fn transposed(self) -> Self {
        self
    }

    fn inverse(self) -> Self {
        self.recip()
    }

    fn apply(self, [x, y]: Pair) -> Pair {
        [self * x, self * y]
    }
}

/// Row by row.
pub type Block = [f64; 4];

impl Stiffness for Block {
    fn plus(self, [a, b, c, d]: Self) -> Self {
        [self[0] + a, self[1] + b, self[2] + c, self[3] + d]
    }

    fn less_product(self, left: Self, right: Self) -> Self {
        let [a, b, c, d] = left.times(right);
        [self[0] - a, self[1] - b, self[2] - c, self[3] - d]
    }

    fn times(self, [e, f, g, h]: Self) -> Self {
        let [a, b, c, d] = self;
        [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h]
    }

    fn transposed(self) -> Self {
        [self[0], self[2], self[1], self[3]]
    }

    fn inverse(self) -> Self {
        let [a, b, c, d] = self;
        let factor = (a * d - b * c).recip();
        [d * factor, -b * factor, -c * factor, a * factor]
    }

    fn apply(self, [x, y]: Pair) -> Pair {
        [self[0] * x + self[1] * y, self[2] * x + self[3] * y]
    }
}

/// The stiffnesses between the vertices that are free to move. Those with higher numbers are fixed.
#[derive(Debug)]
pub struct System<S> {
    own: Vec<S>,
    /// For a move of the second vertex, at the first. Those of one pair add up.
    mutual: Vec<([usize; 2], S)>,
}

/// L without its diagonal of ones, in the places of a pattern, and D.
struct Factors<S> {
    lower: Vec<S>,
    diagonal: Vec<S>,
}

impl<S: Stiffness> System<S> {
    pub fn new(free: usize) -> Self {
        Self { own: vec![S::default(); free], mutual: Vec::new() }
    }

    pub fn add_own(&mut self, vertex: usize, stiffness: S) {
        if let Some(own) = self.own.get_mut(vertex) {
            *own = own.plus(stiffness);
        }
    }

    /// For two different vertices, either way round.
    pub fn add_mutual(&mut self, [a, b]: [usize; 2], stiffness: S) {
        if a.max(b) < self.own.len() {
            self.mutual.push(([a, b], stiffness));
        }
    }

    /// It serves every system that couples the same pairs. `None` if a solve would take more than `most_work`.
    pub fn pattern(&self, most_work: usize) -> Option<Pattern> {
        Pattern::new(self.own.len(), self.mutual.iter().map(|entry| entry.0), most_work)
    }

    /// The moves that balance `forces`. They need not be finite if the system is nearly singular.
    pub fn solve(&self, pattern: &Pattern, forces: &[Vector]) -> Vec<Vector> {
        let Factors { lower, diagonal } = self.factors(pattern);
        let mut values = vec![[0.0; 2]; self.own.len()];
        for (&turn, &force) in pattern.turns.iter().zip(forces) {
            values[turn] = force.into();
        }
        let less = |a: Pair, b: Pair| [a[0] - b[0], a[1] - b[1]];
        for turn in 0..values.len() {
            for place in pattern.column(turn) {
                let row = pattern.rows[place];
                values[row] = less(values[row], lower[place].apply(values[turn]));
            }
        }
        for turn in (0..values.len()).rev() {
            values[turn] = diagonal[turn].inverse().apply(values[turn]);
            for place in pattern.column(turn) {
                let known = values[pattern.rows[place]];
                values[turn] = less(values[turn], lower[place].transposed().apply(known));
            }
        }
        pattern.turns.iter().map(|&turn| values[turn].into()).collect()
    }

    /// The system itself, in the places of its factors.
    fn entries(&self, pattern: &Pattern) -> Factors<S> {
        let mut lower = vec![S::default(); pattern.rows.len()];
        let mut diagonal = self.own.clone();
        for (&turn, &own) in pattern.turns.iter().zip(&self.own) {
            diagonal[turn] = own;
        }
        for &([a, b], stiffness) in &self.mutual {
            let (a, b) = (pattern.turns[a], pattern.turns[b]);
            let column = pattern.column(a.min(b));
            let place = column.start + pattern.rows[column].partition_point(|&row| row < a.max(b));
            lower[place] =
                lower[place].plus(if a > b { stiffness } else { stiffness.transposed() });
        }
        Factors { lower, diagonal }
    }

    /// Column by column, each less the earlier ones that have an entry in its row.
    fn factors(&self, pattern: &Pattern) -> Factors<S> {
        let Factors { mut lower, mut diagonal } = self.entries(pattern);
        let (rows, mut sums) = (&pattern.rows, diagonal.clone());
        // For each row, the finished columns whose next entry is in it; and where that entry is.
        let mut waiting = vec![Vec::<usize>::new(); sums.len()];
        let mut reached = pattern.starts.clone();
        for turn in 0..sums.len() {
            sums[turn] = diagonal[turn];
            for place in pattern.column(turn) {
                sums[rows[place]] = lower[place];
            }
            let mut columns = std::mem::take(&mut waiting[turn]);
            for &earlier in &columns {
                let rest = reached[earlier]..pattern.starts[earlier + 1];
                let weight = diagonal[earlier].times(lower[rest.start].transposed());
                for (&row, &entry) in rows[rest.clone()].iter().zip(&lower[rest]) {
                    sums[row] = sums[row].less_product(entry, weight);
                }
                reached[earlier] += 1;
            }
            diagonal[turn] = sums[turn];
            let inverse = sums[turn].inverse();
            for place in pattern.column(turn) {
                lower[place] = sums[rows[place]].times(inverse);
            }
            columns.push(turn);
            for column in columns {
                if reached[column] < pattern.starts[column + 1] {
                    waiting[rows[reached[column]]].push(column);
                }
            }
        }
        Factors { lower, diagonal }
    }
}
