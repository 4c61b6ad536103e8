//! The coefficients of a field in one cell, and the exact integrals over a rectangle.

use std::ops::Range;

use num_complex::Complex64;

use crate::numeric::packed::Packed;
use crate::solver::grid::Trapezoid;
use crate::solver::grid::shapes::{DEGREE, SHAPES, times_mass};

/// The coefficients of the nodal functions along one axis of a cell.
pub type Line = [Packed; SHAPES];
/// A cell's coefficients, as [`ACROSS`], [`UP`] and [`AXIAL`] lines.
pub type Local = [Line; LINES];
/// A transverse vector's, which are the first two of those.
pub type Vector = [Line; UP.end];
/// A scalar's, by x and then y.
pub type Square = [Line; SHAPES];

/// The curl's, on the Legendre polynomials in x and then y, times the cell's area.
pub type Curl = [[Packed; DEGREE]; DEGREE];

/// A line of zeros.
pub const NOTHING: Line = [Packed::ZERO; SHAPES];

/// The circulation along `across`: a line along y for each Legendre polynomial in x.
pub const ACROSS: Range<usize> = 0..DEGREE;
/// The circulation along `up`: a line along x for each Legendre polynomial in y.
pub const UP: Range<usize> = DEGREE..2 * DEGREE;
/// The axial field: a line along y for each nodal function in x.
pub const AXIAL: Range<usize> = 2 * DEGREE..LINES;
pub const LINES: usize = 2 * DEGREE + SHAPES;

/// The index in a field of each of a cell's coefficients.
pub type DofIndices = [[u32; SHAPES]; LINES];

/// The integrals over a cell of a weighted quantity times each of its own functions.
pub trait Integrals {
    fn vector(&self, weights: [Complex64; 2], vector: &Vector) -> Vector;
    fn curl(&self, weight: Complex64, curl: &Curl) -> Curl;
    fn scalar(&self, weight: Complex64, scalar: &Square) -> Square;
}

pub struct Rectangle<'a>(pub &'a Trapezoid);

#[inline(always)]
fn scaled([a, b, c, d]: Line, factor: Complex64) -> Line {
    [a * factor, b * factor, c * factor, d * factor]
}

#[inline(always)]
pub fn column(lines: &Square, k: usize) -> Line {
    [lines[0][k], lines[1][k], lines[2][k], lines[3][k]]
}

#[inline(always)]
pub fn transposed(lines: &Square) -> Square {
    [
        column(lines, 0),
        column(lines, 1),
        column(lines, 2),
        column(lines, 3),
    ]
}

impl Integrals for Rectangle<'_> {
    #[inline(always)]
    fn vector(&self, weights: [Complex64; 2], &[a, b, c, d, e, f]: &Vector) -> Vector {
        let aspect = self.0.height / self.0.width;
        let (x, y) = (weights[0] * aspect, weights[1] * aspect.recip());
        [
            scaled(times_mass(a), x),
            scaled(times_mass(b), x),
            scaled(times_mass(c), x),
            scaled(times_mass(d), y),
            scaled(times_mass(e), y),
            scaled(times_mass(f), y),
        ]
    }

    #[inline(always)]
    fn curl(&self, weight: Complex64, curl: &Curl) -> Curl {
        let (weight, mut image) = (weight * (self.0.width * self.0.height).recip(), *curl);
        for value in image.as_flattened_mut() {
            *value = *value * weight;
        }
        image
    }

    #[inline(always)]
    fn scalar(&self, weight: Complex64, scalar: &Square) -> Square {
        let [a, b, c, d] = mass_along_x(weight * (self.0.width * self.0.height), scalar);
        [times_mass(a), times_mass(b), times_mass(c), times_mass(d)]
    }
}

/// The integral along x of `weight` times a scalar, times each nodal function.
#[inline(always)]
pub fn mass_along_x(weight: Complex64, scalar: &Square) -> Square {
    let [a, b, c, d] = transposed(scalar);
    transposed(&[
        scaled(times_mass(a), weight),
        scaled(times_mass(b), weight),
        scaled(times_mass(c), weight),
        scaled(times_mass(d), weight),
    ])
}
