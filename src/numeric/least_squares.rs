//! Linear least squares, alone or under linear inequalities.
//!
//! The methods are those of Lawson and Hanson, *Solving Least Squares Problems*, chapter 23
//! (doi:10.1137/1.9781611971217).

use super::{add_scaled, dot};

/// A coefficient costs this share of its column's length. Columns that are nearly alike then get
/// modest coefficients, in place of huge ones that cancel.
const RIDGE: f64 = 1e-8;

/// The problem of the least |Ax − b|, reduced by A = QR to that of the least |Rx − Qᵀb|.
pub struct LeastSquares {
    /// The rows of R, each from its diagonal on.
    triangle: Vec<Vec<f64>>,
    /// Qᵀb.
    target: Vec<f64>,
}

/// The inequality `normal` · x ≤ `bound`.
pub struct HalfSpace {
    pub normal: Vec<f64>,
    pub bound: f64,
}

impl LeastSquares {
    /// Factors A, given by its `columns`, by modified Gram–Schmidt. With b as one more column that
    /// is as stable as Householder's method (Björck, 1967, doi:10.1007/BF01934122).
    pub fn new(mut columns: Vec<Vec<f64>>, mut right: Vec<f64>) -> Self {
        let (rows, size) = (right.len(), columns.len());
        right.resize(rows + size, 0.0);
        for (index, column) in columns.iter_mut().enumerate() {
            let ridge = RIDGE * dot(column, column).sqrt();
            column.resize(rows + size, 0.0);
            column[rows + index] = ridge.max(1e-100);
        }
        columns.push(right);
        let (mut triangle, mut target) = (Vec::new(), Vec::new());
        for pivot in 0..size {
            let mut unit = std::mem::take(&mut columns[pivot]);
            let length = dot(&unit, &unit).sqrt();
            unit.iter_mut().for_each(|entry| *entry /= length);
            let mut row = vec![length];
            for column in &mut columns[pivot + 1..] {
                let along = dot(&unit, column);
                add_scaled(column, -along, &unit);
                row.push(along);
            }
            target.extend(row.pop());
            triangle.push(row);
        }
        Self { triangle, target }
    }

    /// Both problems as one, with the unknowns of `other` after these.
    pub fn beside(mut self, other: Self) -> Self {
        for row in &mut self.triangle {
            row.resize(row.len() + other.target.len(), 0.0);
        }
        self.triangle.extend(other.triangle);
        self.target.extend(other.target);
        self
    }

    /// The best x.
    pub fn solve(&self) -> Vec<f64> {
        self.back_substitute(self.target.clone())
    }

    /// The best x within all of `limits`. `None` if they add more than `most` to the residual, in
    /// quadrature. Only the limits that x touches are kept.
    ///
    /// With u = Rx − Qᵀb, this is the shortest u in a polyhedron. The dual of that problem is a
    /// non-negative least-squares one, with a column for each limit.
    pub fn solve_within(&self, limits: &mut Vec<HalfSpace>, most: f64) -> Option<Vec<f64>> {
        let size = self.target.len();
        let dual_column = |limit: &HalfSpace| {
            let mut column = limit.normal.clone();
            for (index, row) in self.triangle.iter().enumerate() {
                column[index] /= row[0];
                let solved = column[index];
                add_scaled(&mut column[index + 1..], -solved, &row[1..]);
            }
            let length = dot(&column, &column).sqrt();
            column.push((dot(&column, &self.target) - limit.bound) / most);
            column.iter().map(|entry| entry / length).collect()
        };
        let columns: Vec<Vec<f64>> = limits.iter().map(dual_column).collect();
        let mut last = vec![0.0; size + 1];
        last[size] = 1.0;
        let (touched, residual) = non_negative(&columns, &last);
        let mut is_touched = (0..).map(|index| touched.contains(&index));
        limits.retain(|_| is_touched.next() == Some(true));
        let mut moved = self.target.clone();
        add_scaled(&mut moved, most / residual[size], &residual);
        // This entry is 1/(1 + |u/most|²).
        (residual[size] > 0.5).then(|| self.back_substitute(moved))
    }

    /// R⁻¹ `right`.
    fn back_substitute(&self, mut right: Vec<f64>) -> Vec<f64> {
        for (index, row) in self.triangle.iter().enumerate().rev() {
            right[index] = (right[index] - dot(&row[1..], &right[index + 1..])) / row[0];
        }
        right
    }
}

/// For the best x ≥ 0, the indices of its positive entries and b − Ax, by the active-set method.
fn non_negative(columns: &[Vec<f64>], right: &[f64]) -> (Vec<usize>, Vec<f64>) {
    /// A column that pulls on the residual by less than this is not worth taking in.
    const NEGLIGIBLE: f64 = 1e-13;
    // The columns in use, each with its positive coefficient.
    let mut active: Vec<(usize, f64)> = Vec::new();
    let mut residual = right.to_vec();
    for _ in 0..3 * columns.len() {
        let idle = (0..columns.len()).filter(|&index| active.iter().all(|used| used.0 != index));
        let pulls = idle.map(|index| (index, dot(&columns[index], &residual)));
        match pulls.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, pull)) if pull > NEGLIGIBLE => active.push((index, 0.0)),
            _ => break,
        }
        loop {
            let chosen = active.iter().map(|used| columns[used.0].clone()).collect();
            let free = LeastSquares::new(chosen, right.to_vec()).solve();
            // Move toward the free solution, as far as the first coefficient that reaches zero.
            let crossings = active.iter().zip(&free).filter(|(_, free)| **free < 0.0);
            let first = crossings
                .map(|(&(index, now), free)| (index, now / (now - free)))
                .min_by(|a, b| a.1.total_cmp(&b.1));
            for (used, free) in active.iter_mut().zip(&free) {
                used.1 += first.map_or(1.0, |first| first.1) * (free - used.1);
            }
            let Some((dropped, _)) = first else { break };
            active.retain(|used| used.0 != dropped);
        }
        residual.copy_from_slice(right);
        for &(index, coefficient) in &active {
            add_scaled(&mut residual, -coefficient, &columns[index]);
        }
    }
    (active.iter().map(|used| used.0).collect(), residual)
}

#[cfg(test)]
mod tests {
    use super::{HalfSpace, LeastSquares};

    /// The straight line through (0, 1), (1, 3) and (2, 5).
    fn line() -> LeastSquares {
        LeastSquares::new(vec![vec![1.0; 3], vec![0.0, 1.0, 2.0]], vec![1.0, 3.0, 5.0])
    }

    fn assert_is(actual: Vec<f64>, expected: [f64; 2]) {
        let is_close = |(a, b): (&f64, f64)| (a - b).abs() < 1e-9;
        assert!(actual.iter().zip(expected).all(is_close), "{actual:?}");
    }

    #[test]
    fn finds_an_exact_line() {
        assert_is(line().solve(), [1.0, 2.0]);
    }

    #[test]
    fn a_limited_slope_leaves_the_line_through_the_mean() {
        let at_most = |normal: [f64; 2], bound| HalfSpace {
            normal: normal.to_vec(),
            bound,
        };
        let mut limits = vec![
            at_most([1.0, 0.0], 10.0),
            at_most([0.0, 2.0], 3.0),
            at_most([0.0, 1.0], 1.0),
        ];
        assert_is(line().solve_within(&mut limits, 2.0).unwrap(), [2.0, 1.0]);
        assert_eq!(limits.len(), 1);
        // The residual is (−1, 0, 1), whose length is √2.
        assert_eq!(line().solve_within(&mut limits, 1.4), None);
    }
}
