//! A few fields that stand for the whole grid, and the matrices projected onto them.

use std::ops::Range;

use num_complex::Complex64;

use super::matrix::Matrix;
use super::space::Field;
use crate::numeric::packed::{add_scaled, dot};

/// One matrix M, as the basis V sees it.
#[derive(Clone, Default)]
struct Projection {
    /// VᵀMV, by rows. It stays empty if M is zero.
    rows: Vec<Vec<Complex64>>,
    /// VᵀM times the probe.
    on_probe: Vec<Complex64>,
}

/// An orthonormal basis, with some matrices and one fixed field, the probe, projected onto it.
pub struct Subspace<'a> {
    terms: Vec<Matrix<'a>>,
    norm: Matrix<'a>,
    pub probe: Field,
    basis: Vec<Field>,
    /// One for each term.
    projections: Vec<Projection>,
}

/// The stretches of `field` outside which it is zero. Most terms touch only a part of the field.
fn support(field: &[Complex64]) -> Vec<Range<usize>> {
    /// A shorter gap costs more to skip than to sum.
    const GAP: usize = 8;
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for (chunk, start) in field.chunks(GAP).zip((0..).step_by(GAP)) {
        if chunk.iter().any(|&value| value != Complex64::ZERO) {
            match ranges.last_mut() {
                Some(last) if last.end == start => last.end += chunk.len(),
                _ => ranges.push(start..start + chunk.len()),
            }
        }
    }
    ranges
}

impl<'a> Subspace<'a> {
    /// An empty basis, to be orthonormal under `norm`.
    pub fn new(terms: &[Matrix<'a>], norm: Matrix<'a>, probe: Field) -> Self {
        Self {
            terms: terms.to_vec(),
            norm,
            probe,
            basis: Vec::new(),
            projections: vec![Projection::default(); terms.len()],
        }
    }

    pub fn len(&self) -> usize {
        self.basis.len()
    }

    /// Adds the part of `field` that is new, and returns it. `None` if only rounding is left.
    pub fn extend(&mut self, mut field: Field) -> Option<&Field> {
        let (size, mut left) = self.orthogonalise(&mut field);
        if left < 0.3 * size {
            // Cancellation has cost digits, which a second pass restores.
            (_, left) = self.orthogonalise(&mut field);
        }
        if left.is_nan() || left <= 1e-18 * size {
            return None;
        }
        let scale = left.sqrt().recip();
        field.iter_mut().for_each(|value| *value *= scale);
        self.basis.push(field);
        for (term, projection) in self.terms.iter().zip(&mut self.projections) {
            if !term.is_zero() {
                projection.grow(term, &self.basis, &self.probe);
            }
        }
        self.basis.last()
    }

    /// Empties the basis.
    pub fn clear(&mut self) {
        self.basis.clear();
        self.projections.fill(Projection::default());
    }

    /// Takes the basis out of `field`. Returns its squared size before and after.
    fn orthogonalise(&self, field: &mut [Complex64]) -> (f64, f64) {
        let mut image = self.norm.times(field);
        image.iter_mut().for_each(|value| *value = value.conj());
        let size = dot(&image, field).re;
        let mut left = size;
        for known in &self.basis {
            let overlap = dot(known, &image).conj();
            add_scaled(field, -overlap, known);
            left -= overlap.norm_sqr();
        }
        (size, left)
    }

    /// The field with these `weights` on the basis.
    pub fn field(&self, weights: &[Complex64]) -> Field {
        let mut sum = vec![Complex64::ZERO; self.probe.len()];
        for (known, &weight) in self.basis.iter().zip(weights) {
            add_scaled(&mut sum, weight, known);
        }
        sum
    }

    /// The sum of the terms with these `coefficients`, on the whole grid.
    pub fn whole(&self, coefficients: &[Complex64]) -> Matrix<'a> {
        Matrix::sum(&self.terms, coefficients)
    }

    /// The projection of that sum, by rows.
    pub fn matrix(&self, coefficients: &[Complex64]) -> Vec<Vec<Complex64>> {
        let mut sum = vec![vec![Complex64::ZERO; self.len()]; self.len()];
        for (projection, &coefficient) in self.projections.iter().zip(coefficients) {
            if coefficient != Complex64::ZERO {
                for (sum, row) in sum.iter_mut().zip(&projection.rows) {
                    add_scaled(sum, coefficient, row);
                }
            }
        }
        sum
    }

    /// The projection of that sum times the probe.
    pub fn on_probe(&self, coefficients: &[Complex64]) -> Vec<Complex64> {
        let mut sum = vec![Complex64::ZERO; self.len()];
        for (projection, &coefficient) in self.projections.iter().zip(coefficients) {
            add_scaled(&mut sum, coefficient, &projection.on_probe);
        }
        sum
    }
}

impl Projection {
    /// Takes in the last of `basis`.
    fn grow(&mut self, matrix: &Matrix, basis: &[Field], probe: &[Complex64]) {
        let image = matrix.times(&basis[basis.len() - 1]);
        let support = support(&image);
        let entry = |field: &[Complex64]| -> Complex64 {
            let part = |range: &Range<usize>| dot(&image[range.clone()], &field[range.start..]);
            support.iter().map(part).sum()
        };
        let row: Vec<Complex64> = basis.iter().map(|known| entry(known)).collect();
        for (earlier, &value) in self.rows.iter_mut().zip(&row) {
            earlier.push(value);
        }
        self.rows.push(row);
        self.on_probe.push(entry(probe));
    }
}
