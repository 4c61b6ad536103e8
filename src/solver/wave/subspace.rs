//! A few fields that stand for the whole grid, and the matrices projected onto them.

use std::ops::Range;

use num_complex::Complex64;

use super::matrix::{Field, Matrix};
use crate::numeric::ritz::{add_scaled, dot};
use crate::numeric::sparse::{ComplexQuad, Scalar};

/// One matrix M, as the basis V sees it.
struct Projection<'a> {
    matrix: &'a Matrix,
    /// The quads that M touches.
    support: Vec<Range<usize>>,
    /// VᵀMV, by rows.
    rows: Vec<Vec<Complex64>>,
    /// VᵀM times the probe.
    on_probe: Vec<Complex64>,
}

/// An orthonormal basis, with some matrices and one fixed field, the probe, projected onto it.
pub struct Subspace<'a> {
    norm: &'a Matrix,
    probe: &'a [Complex64],
    basis: Vec<Vec<ComplexQuad>>,
    projections: Vec<Projection<'a>>,
}

fn packed(field: &[Complex64]) -> Vec<ComplexQuad> {
    let quad = |four: &[Complex64; 4]| ComplexQuad {
        re: four.map(|z| z.re),
        im: four.map(|z| z.im),
    };
    field.as_chunks().0.iter().map(quad).collect()
}

fn unpacked(quads: &[ComplexQuad]) -> Field {
    (0..4 * quads.len())
        .map(|place| Complex64::get(quads, place))
        .collect()
}

fn support(matrix: &Matrix, quads: usize) -> Vec<Range<usize>> {
    let mut is_touched = vec![false; quads];
    matrix
        .places()
        .for_each(|place| is_touched[place / 4] = true);
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for quad in (0..quads).filter(|&quad| is_touched[quad]) {
        match ranges.last_mut() {
            Some(last) if last.end == quad => last.end += 1,
            _ => ranges.push(quad..quad + 1),
        }
    }
    ranges
}

impl<'a> Subspace<'a> {
    /// An empty basis, to be orthonormal under `norm`.
    pub fn new(matrices: &[&'a Matrix], norm: &'a Matrix, probe: &'a [Complex64]) -> Self {
        let projection = |&matrix: &&'a Matrix| Projection {
            matrix,
            support: support(matrix, probe.len() / 4),
            rows: Vec::new(),
            on_probe: Vec::new(),
        };
        Self {
            norm,
            probe,
            basis: Vec::new(),
            projections: matrices.iter().map(projection).collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.basis.len()
    }

    /// Adds the part of `field` that is new, and returns it. `None` if only rounding is left.
    pub fn extend(&mut self, field: &[Complex64]) -> Option<Field> {
        let mut new = packed(field);
        let (size, mut left) = self.orthogonalise(&mut new, field);
        if left < 0.3 * size {
            // Cancellation has cost digits, which a second pass restores.
            let rest = unpacked(&new);
            (_, left) = self.orthogonalise(&mut new, &rest);
        }
        if left.is_nan() || left <= 1e-18 * size {
            return None;
        }
        new.iter_mut()
            .for_each(|quad| *quad = Complex64::scaled(*quad, left.sqrt().recip().into()));
        let field = unpacked(&new);
        self.basis.push(new);
        for projection in &mut self.projections {
            projection.grow(&self.basis, &field, self.probe);
        }
        Some(field)
    }

    /// Takes the basis out of `quads`, which holds `field`. Returns its squared size before and after.
    fn orthogonalise(&self, quads: &mut [ComplexQuad], field: &[Complex64]) -> (f64, f64) {
        let mut image = self.norm.times(field);
        image.iter_mut().for_each(|value| *value = value.conj());
        let (size, image) = (dot(&image, field).re, packed(&image));
        let mut left = size;
        for known in &self.basis {
            let overlap = Complex64::dot(known, &image).conj();
            subtract_scaled(quads, overlap, known);
            left -= overlap.norm_sqr();
        }
        (size, left)
    }

    /// The field with these `weights` on the basis.
    pub fn field(&self, weights: &[Complex64]) -> Field {
        let mut sum = vec![ComplexQuad::default(); self.probe.len() / 4];
        for (known, weight) in self.basis.iter().zip(weights) {
            subtract_scaled(&mut sum, -weight, known);
        }
        unpacked(&sum)
    }

    /// The projection of the sum of the matrices with these `coefficients`, by rows.
    pub fn matrix(&self, coefficients: &[Complex64]) -> Vec<Vec<Complex64>> {
        let mut sum = vec![vec![Complex64::ZERO; self.len()]; self.len()];
        for (projection, &coefficient) in self.projections.iter().zip(coefficients) {
            if coefficient != Complex64::ZERO && !projection.matrix.is_empty() {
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

fn subtract_scaled(target: &mut [ComplexQuad], factor: Complex64, source: &[ComplexQuad]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target = Complex64::less(*target, factor, *source);
    }
}

impl Projection<'_> {
    /// Takes in `newest`, which is the last of `basis`.
    fn grow(&mut self, basis: &[Vec<ComplexQuad>], newest: &[Complex64], probe: &[Complex64]) {
        if self.matrix.is_empty() {
            return;
        }
        let image = self.matrix.times(newest);
        let quads = packed(&image);
        let ranges = || self.support.iter().cloned();
        let entry = |known: &Vec<ComplexQuad>| -> Complex64 {
            ranges()
                .map(|range| Complex64::dot(&known[range.clone()], &quads[range]))
                .sum()
        };
        let row: Vec<Complex64> = basis.iter().map(entry).collect();
        for (earlier, &value) in self.rows.iter_mut().zip(&row) {
            earlier.push(value);
        }
        self.rows.push(row);
        let places = ranges().map(|range| 4 * range.start..4 * range.end);
        self.on_probe.push(
            places
                .map(|places| dot(&probe[places.clone()], &image[places]))
                .sum(),
        );
    }
}
