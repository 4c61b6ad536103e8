//! Small complex matrices that are neither symmetric nor definite, and their leading eigenvectors.

use num_complex::Complex64;

use super::packed::{add_scaled, dot};
use super::sqrt;

/// The factors of a square matrix, by elimination with row pivoting.
#[derive(Clone, Debug)]
pub struct Lu {
    /// U, and L below its diagonal.
    rows: Vec<Vec<Complex64>>,
    /// The original index of each row.
    order: Vec<usize>,
}

impl Lu {
    /// Factors the matrix with these `rows`. A singular one gives solutions that are not finite.
    pub fn new(mut rows: Vec<Vec<Complex64>>) -> Self {
        let mut order: Vec<usize> = (0..rows.len()).collect();
        for pivot in 0..rows.len() {
            let size = |row: &usize| rows[*row][pivot].norm_sqr();
            let largest = (pivot..rows.len()).max_by(|a, b| size(a).total_cmp(&size(b)));
            rows.swap(pivot, largest.unwrap_or(pivot));
            order.swap(pivot, largest.unwrap_or(pivot));
            let (done, rest) = rows.split_at_mut(pivot + 1);
            let (source, inverse) = (&done[pivot][pivot + 1..], done[pivot][pivot].inv());
            for row in rest {
                row[pivot] *= inverse;
                let factor = row[pivot];
                add_scaled(&mut row[pivot + 1..], -factor, source);
            }
        }
        Self { rows, order }
    }

    pub fn solve(&self, right: &[Complex64]) -> Vec<Complex64> {
        let mut x: Vec<_> = self.order.iter().map(|&row| right[row]).collect();
        for (index, row) in self.rows.iter().enumerate() {
            x[index] = x[index] - dot(&row[..index], &x);
        }
        for (index, row) in self.rows.iter().enumerate().rev() {
            x[index] = (x[index] - dot(&row[index + 1..], &x[index + 1..])) / row[index];
        }
        x
    }
}

/// Scales `vector` to unit length, and returns the length that it had.
fn normalise(vector: &mut [Complex64]) -> f64 {
    let length = vector.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
    vector.iter_mut().for_each(|value| *value /= length);
    length
}

/// Estimates of the eigenvalues of `operator`, each with a unit vector, after at most `steps` of
/// Arnoldi's method from `start`.
///
/// The largest eigenvalues converge first, and those that `start` does not excite are not found.
pub fn ritz_pairs(
    operator: impl Fn(&[Complex64]) -> Vec<Complex64>,
    mut start: Vec<Complex64>,
    steps: usize,
) -> Vec<(Complex64, Vec<Complex64>)> {
    let steps = steps.min(start.len());
    normalise(&mut start);
    let mut basis = vec![start];
    let mut hessenberg = vec![vec![Complex64::ZERO; steps]; steps];
    for column in 0..steps {
        let mut next = operator(&basis[column]);
        // A second pass restores the orthogonality that cancellation costs the first.
        for (row, known) in basis.iter().enumerate().cycle().take(2 * basis.len()) {
            let overlap: Complex64 = known.iter().zip(&next).map(|(a, b)| a.conj() * b).sum();
            add_scaled(&mut next, -overlap, known);
            hessenberg[row][column] += overlap;
        }
        let length = normalise(&mut next);
        let has_more = length > 1e-12 * hessenberg[0][0].norm();
        if column + 1 == steps || !has_more {
            break;
        }
        hessenberg[column + 1][column] = length.into();
        basis.push(next);
    }
    hessenberg.truncate(basis.len());
    hessenberg
        .iter_mut()
        .for_each(|row| row.truncate(basis.len()));

    let pair = |value: Complex64| {
        let mut vector = vec![Complex64::ZERO; basis[0].len()];
        for (weight, known) in eigenvector(&hessenberg, value).into_iter().zip(&basis) {
            add_scaled(&mut vector, weight, known);
        }
        (value, vector)
    };
    eigenvalues(hessenberg.clone())
        .into_iter()
        .map(pair)
        .collect()
}

/// The unit eigenvector for a known eigenvalue, by inverse iteration.
fn eigenvector(matrix: &[Vec<Complex64>], value: Complex64) -> Vec<Complex64> {
    let mut shifted = matrix.to_vec();
    for (index, row) in shifted.iter_mut().enumerate() {
        // Just off the eigenvalue, so that no pivot is exactly zero.
        row[index] -= value * (1.0 + 1e-11);
    }
    let factors = Lu::new(shifted);
    let mut vector = vec![Complex64::ONE; matrix.len()];
    for _ in 0..2 {
        vector = factors.solve(&vector);
        normalise(&mut vector);
    }
    vector
}

/// The eigenvalues of an upper Hessenberg matrix, by the QR method with Wilkinson's shift.
fn eigenvalues(mut h: Vec<Vec<Complex64>>) -> Vec<Complex64> {
    /// It takes two or three.
    const MOST_SWEEPS: usize = 40;
    let mut values = Vec::new();
    for last in (1..h.len()).rev() {
        for _ in 0..MOST_SWEEPS {
            let [a, b] = [h[last - 1][last - 1], h[last - 1][last]];
            let [c, d] = [h[last][last - 1], h[last][last]];
            if c.l1_norm() <= 1e-15 * (a.l1_norm() + d.l1_norm()) {
                break;
            }
            let half = 0.5 * (a - d);
            let root = sqrt(half * half + b * c);
            let nearer = if (half.conj() * root).re > 0.0 {
                half - root
            } else {
                half + root
            };
            qr_sweep(&mut h[..=last], d + nearer);
        }
        values.push(h[last][last]);
    }
    values.push(h[0][0]);
    values
}

/// H − shift = QR becomes RQ + shift, by Givens rotations.
fn qr_sweep(h: &mut [Vec<Complex64>], shift: Complex64) {
    let size = h.len();
    (0..size).for_each(|index| h[index][index] -= shift);
    let mut rotations = Vec::with_capacity(size);
    for index in 0..size - 1 {
        let (upper, lower) = h[index..].split_at_mut(1);
        let (upper, lower) = (&mut upper[0][index..size], &mut lower[0][index..size]);
        let length = (upper[0].norm_sqr() + lower[0].norm_sqr()).sqrt();
        let (cos, sin) = if length > 0.0 {
            (upper[0] / length, lower[0] / length)
        } else {
            (Complex64::ONE, Complex64::ZERO)
        };
        for (a, b) in upper.iter_mut().zip(lower) {
            (*a, *b) = (cos.conj() * *a + sin.conj() * *b, cos * *b - sin * *a);
        }
        rotations.push((cos, sin));
    }
    for (index, (cos, sin)) in rotations.into_iter().enumerate() {
        for row in &mut h[..index + 2] {
            let (a, b) = (row[index], row[index + 1]);
            (row[index], row[index + 1]) = (a * cos + b * sin, b * cos.conj() - a * sin.conj());
        }
    }
    (0..size).for_each(|index| h[index][index] += shift);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With b above its diagonal and c below, a Toeplitz matrix has a + 2√(bc) cos(kπ/(n + 1)).
    #[test]
    fn finds_the_exact_eigenpairs_of_a_matrix_that_is_not_normal() {
        let (a, b, c) = (
            Complex64::new(1.0, 2.0),
            Complex64::new(0.5, -1.0),
            Complex64::new(2.0, 0.3),
        );
        let times = |x: &[Complex64]| -> Vec<_> {
            let at = |index: usize| x.get(index).copied().unwrap_or_default();
            (0..7usize)
                .map(|i| c * at(i.wrapping_sub(1)) + a * x[i] + b * at(i + 1))
                .collect()
        };
        let start = (0..7)
            .map(|i| Complex64::new(1.0, f64::from(i * i)))
            .collect();
        let pairs = ritz_pairs(times, start, 7);
        for k in 1..=7 {
            let exact =
                a + 2.0 * (b * c).sqrt() * (f64::from(k) * std::f64::consts::PI / 8.0).cos();
            let (value, vector) = pairs
                .iter()
                .find(|pair| (pair.0 - exact).norm() < 1e-10)
                .unwrap();
            for (image, entry) in times(vector).iter().zip(vector) {
                assert!((image - value * entry).norm() < 1e-9);
            }
        }
    }
}
