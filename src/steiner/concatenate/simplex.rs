//! The dual simplex method, with steepest-edge pricing and the long-step ratio test.
//!
//! Row i is a·x + s = 0 with its own slack variable s, and every variable has two finite bounds.
//! So any basis is made dual feasible by moving variables to the right bound, and rows, bounds and
//! costs can all change between solves. A general library was too slow at that.

use super::factor::{Entry, Factor, NOISE};
use crate::steiner::budget::Budget;

/// How far a value may be outside its bounds.
pub const FEASIBILITY: f64 = 1e-8;
/// How far a reduced cost may have the wrong sign, where the mean cost is about 1.
const OPTIMALITY: f64 = 1e-11;
const LEAST_PIVOT: f64 = 1e-7;

const NOT_BASIC: u32 = u32::MAX;

/// `range[0]` ≤ Σ entries ≤ `range[1]`.
#[derive(Clone, Debug)]
pub struct Row {
    pub entries: Vec<Entry>,
    pub range: [f64; 2],
    /// The number of rounds for which it has been slack.
    pub idle: u32,
}

impl Row {
    pub fn violation(&self, x: &[f64]) -> f64 {
        let sum: f64 = self.entries.iter().map(|&(j, a)| a * x[j as usize]).sum();
        (self.range[0] - sum).max(sum - self.range[1])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Optimal,
    Infeasible,
    Stopped,
}

#[derive(Clone, Copy, Debug)]
struct Variable {
    bounds: [f64; 2],
    cost: f64,
    /// The bound that it is at, while it is not basic.
    at: usize,
    position: u32,
    /// The squared norm of its row of the inverse, while it is basic.
    weight: f64,
}

/// The variable at one position of the basis.
#[derive(Clone, Copy, Debug)]
struct Basic {
    variable: u32,
    value: f64,
    bounds: [f64; 2],
    weight: f64,
}

#[derive(Debug, Default)]
pub struct Program {
    /// The number of variables before the slacks.
    width: usize,
    variables: Vec<Variable>,
    reduced: Vec<f64>,
    rows: Vec<Row>,
    /// The number of rows, from the first, that are never retired.
    permanent: usize,
    columns: Vec<Vec<Entry>>,
    basis: Vec<Basic>,
    factor: Factor,
    /// Work vectors: by row, and the pivot row by variable.
    vectors: [Vec<f64>; 3],
    pivot_row: Vec<f64>,
    candidates: Vec<(u32, f64, f64)>,
    flipped: Vec<u32>,
}

impl Program {
    /// `width` variables from 0 to 1, at no cost yet, with rows that always stay.
    pub fn new(width: usize, rows: Vec<Row>) -> Self {
        let variables =
            vec![
                Variable { bounds: [0.0, 1.0], cost: 0.0, at: 0, position: NOT_BASIC, weight: 1.0 };
                width
            ];
        let mut program = Self { width, variables, permanent: rows.len(), ..Self::default() };
        for row in rows {
            program.add_row(row);
        }
        program
    }

    pub fn set_cost(&mut self, variable: usize, cost: f64) {
        self.variables[variable].cost = cost;
    }

    pub fn bounds(&self, variable: usize) -> [f64; 2] {
        self.variables[variable].bounds
    }

    pub fn set_bounds(&mut self, variable: usize, bounds: [f64; 2]) {
        self.variables[variable].bounds = bounds;
    }

    pub fn add_row(&mut self, row: Row) {
        self.variables.push(Variable {
            bounds: [-row.range[1], -row.range[0]],
            cost: 0.0,
            at: 0,
            position: 0,
            weight: 1.0,
        });
        self.rows.push(Row { idle: 0, ..row });
    }

    /// Takes out the rows whose slack has been basic for more than `patience` calls.
    pub fn retire_rows(&mut self, patience: u32, retired: &mut Vec<Row>) {
        for i in (0..self.rows.len()).rev() {
            let is_basic = self.variables[self.width + i].position != NOT_BASIC;
            self.rows[i].idle = if is_basic { self.rows[i].idle + 1 } else { 0 };
            if self.rows[i].idle > patience && i >= self.permanent {
                self.variables.swap_remove(self.width + i);
                retired.push(self.rows.swap_remove(i));
            }
        }
    }

    pub fn values(&self) -> Vec<f64> {
        let value = |v: &Variable| {
            self.basis.get(v.position as usize).map_or(v.bounds[v.at], |basic| basic.value)
        };
        self.variables[..self.width].iter().map(value).collect()
    }

    /// A lower bound for the objective `costs`, and the reduced costs that go with it. It holds
    /// for any multipliers, so it does not rest on the accuracy of the solve, nor on its finishing.
    pub fn bound(&self, costs: &[f64]) -> (f64, Vec<f64>) {
        let (mut reduced, mut bound) = (costs.to_vec(), 0.0);
        for ((row, slack), &price) in
            self.rows.iter().zip(&self.variables[self.width..]).zip(&self.reduced[self.width..])
        {
            let is_right = slack.bounds[0] == slack.bounds[1] || (price > 0.0) == (slack.at == 0);
            if slack.position == NOT_BASIC && is_right {
                bound += price * slack.bounds[slack.at];
                for &(j, a) in &row.entries {
                    reduced[j as usize] += price * a;
                }
            }
        }
        let least =
            |(variable, &cost): (&Variable, &f64)| cost * variable.bounds[usize::from(cost < 0.0)];
        (bound + self.variables.iter().zip(&reduced).map(least).sum::<f64>(), reduced)
    }

    pub fn solve(&mut self, budget: &mut Budget<'_>) -> Outcome {
        self.columns.resize_with(self.variables.len().max(self.columns.len()), Vec::new);
        for column in &mut self.columns {
            column.clear();
        }
        for (i, row) in (0..).zip(&self.rows) {
            for &(j, a) in &row.entries {
                self.columns[j as usize].push((i, a));
            }
            self.columns[self.width + i as usize].push((i, 1.0));
        }
        self.refresh();
        let outcome = loop {
            let Some(position) = self.most_infeasible() else { break Outcome::Optimal };
            if !budget.spend() {
                break Outcome::Stopped;
            }
            let is_fresh = self.factor.update_count() == 0;
            let has_pivoted = self.pivot(position, is_fresh);
            if !has_pivoted && is_fresh {
                break Outcome::Infeasible;
            }
            if !has_pivoted || self.factor.is_stale() {
                self.save_weights();
                self.refresh();
            }
        };
        self.save_weights();
        outcome
    }

    fn save_weights(&mut self) {
        for basic in &self.basis {
            self.variables[basic.variable as usize].weight = basic.weight;
        }
    }

    /// Factorizes the basis, and computes all values and reduced costs from it.
    fn refresh(&mut self) {
        let size = self.rows.len();
        let basic: Vec<usize> = (0..self.variables.len())
            .filter(|&j| self.variables[j].position != NOT_BASIC)
            .collect();
        let pivots = self.factor.factorize(size, basic.iter().map(|&j| &self.columns[j][..]));
        for &j in &basic {
            self.variables[j].position = NOT_BASIC;
        }
        self.basis.clear();
        for (row, column) in pivots.into_iter().enumerate() {
            let j = column.map_or(self.width + row, |column| basic[column as usize]);
            let Variable { bounds, weight, .. } = self.variables[j];
            self.variables[j].position = row as u32;
            self.basis.push(Basic { variable: j as u32, value: 0.0, bounds, weight });
        }

        for vector in &mut self.vectors {
            vector.resize(size, 0.0);
        }
        let [prices, values, _] = &mut self.vectors;
        for (price, basic) in prices.iter_mut().zip(&self.basis) {
            *price = self.variables[basic.variable as usize].cost;
        }
        self.factor.solve_transposed(prices);
        values.fill(0.0);
        self.reduced.clear();
        for (variable, column) in self.variables.iter_mut().zip(&self.columns) {
            if variable.position != NOT_BASIC {
                self.reduced.push(0.0);
                continue;
            }
            let reduced =
                column.iter().fold(variable.cost, |cost, &(i, a)| cost - a * prices[i as usize]);
            if reduced.abs() > 2.0 * OPTIMALITY {
                variable.at = usize::from(reduced < 0.0);
            }
            self.reduced.push(reduced);
            if variable.bounds[variable.at] != 0.0 {
                for &(i, a) in column {
                    values[i as usize] -= a * variable.bounds[variable.at];
                }
            }
        }
        self.factor.solve(values);
        for (basic, value) in self.basis.iter_mut().zip(values) {
            basic.value = *value;
        }
        self.pivot_row.resize(self.variables.len(), 0.0);
    }

    fn most_infeasible(&self) -> Option<usize> {
        let (mut best, mut score) = (None, 0.0);
        for (position, basic) in self.basis.iter().enumerate() {
            let excess = (basic.bounds[0] - basic.value).max(basic.value - basic.bounds[1]);
            if excess > FEASIBILITY && excess * excess > score * basic.weight {
                best = Some(position);
                score = excess * excess / basic.weight;
            }
        }
        best
    }

    /// The variable to enter. Those that only change their bound on the way go to `flipped`.
    fn ratio_test(&mut self, mut excess: f64, sign: f64) -> Option<usize> {
        self.candidates.clear();
        self.flipped.clear();
        for (j, &alpha) in (0..).zip(&self.pivot_row).filter(|entry| entry.1.abs() > LEAST_PIVOT) {
            let Variable { bounds, at, position, .. } = self.variables[j as usize];
            let way = if at == 0 { 1.0 } else { -1.0 };
            if position == NOT_BASIC && bounds[0] < bounds[1] && alpha * sign * way > 0.0 {
                self.candidates.push((
                    j,
                    (self.reduced[j as usize] * way).max(0.0) / alpha.abs(),
                    alpha.abs(),
                ));
            }
        }
        while !self.candidates.is_empty() {
            // Harris: of the ratios that tie within the tolerance, take the largest pivot.
            let limit = self
                .candidates
                .iter()
                .fold(f64::INFINITY, |least, c| least.min(c.1 + OPTIMALITY / c.2));
            let tied = || self.candidates.iter().filter(|candidate| candidate.1 <= limit);
            let range = |j: u32| {
                self.variables[j as usize].bounds[1] - self.variables[j as usize].bounds[0]
            };
            excess -= tied().map(|candidate| candidate.2 * range(candidate.0)).sum::<f64>();
            if excess <= FEASIBILITY {
                return tied()
                    .max_by(|a, b| a.2.total_cmp(&b.2))
                    .map(|candidate| candidate.0 as usize);
            }
            self.flipped.extend(
                self.candidates
                    .extract_if(.., |candidate| candidate.1 <= limit)
                    .map(|candidate| candidate.0),
            );
        }
        None
    }

    /// Takes the variable at `position` out of the basis. Fails if none can replace it, or if the
    /// factors have grown inaccurate.
    fn pivot(&mut self, position: usize, is_fresh: bool) -> bool {
        let leaving = self.basis[position];
        let at = usize::from(leaving.value > leaving.bounds[1]);
        let inverse_row = &mut self.vectors[0];
        inverse_row.fill(0.0);
        inverse_row[position] = 1.0;
        self.factor.solve_transposed(inverse_row);
        self.pivot_row[..self.width].fill(0.0);
        self.pivot_row[self.width..].copy_from_slice(inverse_row);
        for (row, &share) in
            self.rows.iter().zip(inverse_row.iter()).filter(|entry| entry.1.abs() > NOISE)
        {
            for &(j, a) in &row.entries {
                self.pivot_row[j as usize] += share * a;
            }
        }
        let excess = leaving.value - leaving.bounds[at];
        let Some(entering) = self.ratio_test(excess.abs(), excess.signum()) else { return false };

        let [inverse_row, column, shift] = &mut self.vectors;
        column.fill(0.0);
        for &(i, a) in &self.columns[entering] {
            column[i as usize] = a;
        }
        self.factor.solve(column);
        let pivot = column[position];
        if !is_fresh && (pivot - self.pivot_row[entering]).abs() > 1e-7 * pivot.abs() {
            return false;
        }
        if !self.flipped.is_empty() {
            shift.fill(0.0);
            for &j in &self.flipped {
                let variable = &mut self.variables[j as usize];
                variable.at ^= 1;
                let change = variable.bounds[variable.at] - variable.bounds[variable.at ^ 1];
                for &(i, a) in &self.columns[j as usize] {
                    shift[i as usize] += a * change;
                }
            }
            self.factor.solve(shift);
            for (basic, shift) in self.basis.iter_mut().zip(shift.iter()) {
                basic.value -= shift;
            }
        }

        let dual_step =
            (self.reduced[entering] / pivot * excess.signum()).max(0.0) * excess.signum();
        for (reduced, alpha) in self.reduced.iter_mut().zip(&self.pivot_row) {
            *reduced -= dual_step * alpha;
        }
        self.reduced[entering] = 0.0;
        self.reduced[leaving.variable as usize] = -dual_step;

        let weight = inverse_row.iter().map(|a| a * a).sum::<f64>() / (pivot * pivot);
        self.factor.solve(inverse_row);
        let step = (self.basis[position].value - leaving.bounds[at]) / pivot;
        for ((basic, &a), &overlap) in
            self.basis.iter_mut().zip(column.iter()).zip(inverse_row.iter())
        {
            basic.value -= step * a;
            basic.weight = (basic.weight + a * (a * weight - 2.0 / pivot * overlap)).max(1e-4);
        }
        self.factor.replace(position, column);
        let Variable { bounds, at: from, .. } = self.variables[entering];
        self.basis[position] =
            Basic { variable: entering as u32, value: bounds[from] + step, bounds, weight };
        self.variables[entering].position = position as u32;
        let left = &mut self.variables[leaving.variable as usize];
        left.position = NOT_BASIC;
        left.at = at;
        true
    }
}
