//! Sparse symmetric matrices, kept as the entries that each cell contributes.

use num_complex::Complex64;

use super::space::Space;
use crate::numeric::sparse::{Cell, Cholesky, Dissection};

/// A coefficient for each unknown of a [`Space`].
pub type Field = Vec<Complex64>;

/// Stands for itself and its mirror image, so one on the diagonal holds half its value.
#[derive(Clone, Copy, Debug)]
struct Entry {
    row: u32,
    column: u32,
    value: Complex64,
}

/// A complex symmetric matrix.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    entries: Vec<Entry>,
    /// Where each cell's entries end.
    ends: Vec<u32>,
}

/// Matrices, each with its coefficient.
pub type Sum<'a> = [(&'a Matrix, Complex64)];

impl Matrix {
    /// `add_cell` is given each cell that holds a field, with its material.
    pub fn assemble(space: &Space, mut add_cell: impl FnMut(&mut Self, Cell, usize)) -> Self {
        let mut matrix = Self::default();
        for cell in space.layout.grid.cells() {
            if let Some(material) = space.layout.material(cell) {
                add_cell(&mut matrix, cell, material);
            }
            matrix.ends.push(matrix.entries.len() as u32);
        }
        matrix
    }

    /// Adds `value` at a crossing and at its mirror image.
    #[inline]
    pub fn push(&mut self, row: u32, column: u32, value: Complex64) {
        let value = if row == column { 0.5 * value } else { value };
        self.entries.push(Entry { row, column, value });
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The place of each unknown that it touches, with repeats.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.entries
            .iter()
            .flat_map(|entry| [entry.row as usize, entry.column as usize])
    }

    fn of_cell(&self, index: usize) -> &[Entry] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.entries[start as usize..self.ends[index] as usize]
    }

    pub fn times(&self, field: &[Complex64]) -> Field {
        let mut image = vec![Complex64::ZERO; field.len()];
        for &Entry { row, column, value } in &self.entries {
            let (row, column) = (row as usize, column as usize);
            image[row] += value * field[column];
            image[column] += value * field[row];
        }
        image
    }

    /// xᴴMx, over the cells outside the absorber.
    pub fn hermitian(&self, space: &Space, field: &[Complex64]) -> Complex64 {
        let mut sum = Complex64::ZERO;
        for (index, cell) in space.layout.grid.cells().enumerate() {
            if space.layout.is_absorber(cell) {
                continue;
            }
            for entry in self.of_cell(index) {
                let (a, b) = (field[entry.row as usize], field[entry.column as usize]);
                sum += entry.value * (a.re * b.re + a.im * b.im);
            }
        }
        2.0 * sum
    }
}

/// The sum times `field`.
pub fn apply(sum: &Sum, field: &[Complex64]) -> Field {
    let mut image = vec![Complex64::ZERO; field.len()];
    for (matrix, coefficient) in sum.iter().filter(|(matrix, _)| !matrix.is_empty()) {
        crate::numeric::ritz::add_scaled(&mut image, *coefficient, &matrix.times(field));
    }
    image
}

/// Factors the sum. `None` if a pivot vanishes.
pub fn factor<'a>(
    space: &Space,
    dissection: &'a Dissection,
    sum: &Sum,
) -> Option<Cholesky<'a, Complex64>> {
    Cholesky::new(dissection, &mut |cell, assembler| {
        for (matrix, coefficient) in sum {
            for entry in matrix.of_cell(space.layout.grid.index(cell)) {
                let places = [entry.row, entry.column].map(|place| assembler.row(place as usize));
                if let [Some(row), Some(column)] = places {
                    let copies = if row == column { 2.0 } else { 1.0 };
                    assembler.add(row, column, coefficient * entry.value * copies);
                }
            }
        }
    })
}
