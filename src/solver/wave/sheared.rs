//! The integrals over a cell with leaning sides, by Gauss quadrature.

use num_complex::Complex64;

use super::cell::{Curl, Integrals, Line, NOTHING, Square, Vector, mass_along_x, transposed};
use crate::numeric::packed::Packed;
use crate::solver::grid::Trapezoid;
use crate::solver::grid::shapes::{
    DEGREE, GAUSS_POINTS, GAUSS_WEIGHTS, LEGENDRE, Row, SHAPES, VALUES,
};

/// Some functions, by Gauss point and then by function.
type Samples = [Row; SHAPES];

pub struct Sheared<'a>(pub &'a Trapezoid);

/// The values at the Gauss points of the sum of `functions` with these `coefficients`.
#[inline(always)]
fn sample(functions: &Samples, coefficients: &[Packed]) -> Line {
    let mut samples = NOTHING;
    for (index, &coefficient) in coefficients.iter().enumerate() {
        for point in 0..SHAPES {
            samples[point] += coefficient * functions[point][index];
        }
    }
    samples
}

/// The integral of each of the first `N` `functions` times what has these `samples`.
#[inline(always)]
fn integrate<const N: usize>(functions: &Samples, samples: Line) -> [Packed; N] {
    let mut integrals = [Packed::ZERO; N];
    for point in 0..SHAPES {
        for (index, integral) in integrals.iter_mut().enumerate() {
            *integral += samples[point] * (GAUSS_WEIGHTS[point] * functions[point][index]);
        }
    }
    integrals
}

/// Along y, the integral of each of `functions` times their sum times `weight`. That is a function
/// of the cell's width over its width at the bottom.
#[inline(always)]
fn along_y<const N: usize>(
    cell: &Trapezoid,
    functions: &Samples,
    coefficients: [Packed; N],
    weight: fn(f64) -> f64,
) -> [Packed; N] {
    let mut samples = sample(functions, &coefficients);
    for (sample, up) in samples.iter_mut().zip(GAUSS_POINTS) {
        *sample = *sample * weight(cell.width_at(up) / cell.width);
    }
    integrate(functions, samples)
}

impl Integrals for Sheared<'_> {
    fn curl(&self, weight: Complex64, curl: &Curl) -> Curl {
        let weight = weight / (self.0.width * self.0.height);
        curl.map(|line| along_y(self.0, &LEGENDRE, line.map(|it| it * weight), f64::recip))
    }

    fn scalar(&self, weight: Complex64, scalar: &Square) -> Square {
        let along_x = mass_along_x(weight * (self.0.width * self.0.height), scalar);
        along_x.map(|line| along_y(self.0, &VALUES, line, |share| share))
    }

    /// The vector's x and y parts are those of [`Trapezoid::vector`].
    #[inline(never)]
    fn vector(&self, weights: [Complex64; 2], &[a, b, c, d, e, f]: &Vector) -> Vector {
        let cell = self.0;
        // By x and then y.
        let mut across = at_points(&[a, b, c]);
        // By y and then x.
        let mut up = at_points(&[d, e, f]);
        let per_height = cell.height.recip();
        for q in 0..SHAPES {
            let width = cell.width_at(GAUSS_POINTS[q]);
            let per_width = width.recip();
            for p in 0..SHAPES {
                let run = cell.run_at(GAUSS_POINTS[p]);
                let x = across[p][q] * per_width;
                let y_flux = (up[q][p] - x * run) * (weights[1] * per_height);
                across[p][q] = x * (weights[0] * cell.height) - y_flux * run;
                up[q][p] = y_flux * width;
            }
        }
        let ([a, b, c], [d, e, f]) = (from_points(&across), from_points(&up));
        [a, b, c, d, e, f]
    }
}

/// One component at the Gauss points, along its own direction and then the other.
fn at_points(&[a, b, c]: &[Line; DEGREE]) -> Square {
    let along_other = [
        sample(&VALUES, &a),
        sample(&VALUES, &b),
        sample(&VALUES, &c),
        NOTHING,
    ];
    let mut lines = transposed(&along_other);
    for line in &mut lines {
        *line = sample(&LEGENDRE, &line[..DEGREE]);
    }
    transposed(&lines)
}

/// The integral of each of a component's functions times what has these `samples`.
fn from_points(samples: &Square) -> [Line; DEGREE] {
    let mut lines = transposed(samples);
    for line in &mut lines {
        *line = integrate(&LEGENDRE, *line);
    }
    let [a, b, c, _] = transposed(&lines);
    [
        integrate(&VALUES, a),
        integrate(&VALUES, b),
        integrate(&VALUES, c),
    ]
}
