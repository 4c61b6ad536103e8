//! Complex matrices of up to four ports.

use num_complex::Complex64;

pub const MOST_PORTS: usize = 4;

/// A square matrix with a row and a column for each port.
#[derive(Clone, Copy, Debug)]
pub struct Matrix {
    size: usize,
    rows: [[Complex64; MOST_PORTS]; MOST_PORTS],
}

impl Matrix {
    /// `entry` is given the row and the column.
    pub fn new(size: usize, entry: &dyn Fn(usize, usize) -> Complex64) -> Self {
        let mut rows = [[Complex64::ZERO; MOST_PORTS]; MOST_PORTS];
        for (row, entries) in rows.iter_mut().enumerate().take(size) {
            for (column, slot) in entries.iter_mut().enumerate().take(size) {
                *slot = entry(row, column);
            }
        }
        Self { size, rows }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn at(&self, row: usize, column: usize) -> Complex64 {
        self.rows[row][column]
    }

    /// The entries, by rows.
    pub fn entries(&self) -> impl Iterator<Item = Complex64> {
        self.rows[..self.size]
            .iter()
            .flat_map(|row| &row[..self.size])
            .copied()
    }

    /// `self` times the inverse of `divisor`, which is not finite if that is singular.
    ///
    /// The same column operations are applied to both until `divisor` is the unit matrix.
    pub fn over(mut self, mut divisor: Self) -> Self {
        let size = self.size;
        for pivot in 0..size {
            let strength = |&column: &usize| divisor.rows[pivot][column].norm_sqr();
            let best = (pivot..size)
                .max_by(|a, b| strength(a).total_cmp(&strength(b)))
                .unwrap_or(pivot);
            let mut factors = divisor.rows[pivot];
            factors.swap(pivot, best);
            let inverse = factors[pivot].inv();
            for row in self.rows[..size]
                .iter_mut()
                .chain(&mut divisor.rows[..size])
            {
                row.swap(pivot, best);
                row[pivot] *= inverse;
                for column in (0..size).filter(|&column| column != pivot) {
                    row[column] -= row[pivot] * factors[column];
                }
            }
        }
        self
    }
}
