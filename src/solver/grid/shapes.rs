//! The shape functions along one axis of a cell: two hats and two integrated Legendre polynomials.
//!
//! Their order is left hat, quadratic, cubic, right hat.

use std::ops::{Add, Mul, Sub};

/// The highest polynomial degree.
pub const DEGREE: usize = 3;
/// Shape functions along each axis.
pub const SHAPES: usize = DEGREE + 1;

/// A number for each shape function.
pub type Row = [f64; SHAPES];

const ROOT3: f64 = 1.732_050_807_568_877_2;
const ROOT5: f64 = 2.236_067_977_499_79;

/// The Gauss–Legendre points of the unit interval. They are exact to degree 7.
pub const GAUSS_POINTS: Row = [
    0.069_431_844_202_973_71,
    0.330_009_478_207_571_87,
    0.669_990_521_792_428_1,
    0.930_568_155_797_026_3,
];
/// Their weights.
pub const GAUSS_WEIGHTS: Row = [
    0.173_927_422_568_726_93,
    0.326_072_577_431_273_07,
    0.326_072_577_431_273_07,
    0.173_927_422_568_726_93,
];

/// ∫ φᵢ φⱼ over the unit interval.
pub const MASS: [Row; SHAPES] = [
    [1.0 / 3.0, -ROOT3 / 12.0, ROOT5 / 60.0, 1.0 / 6.0],
    [-ROOT3 / 12.0, 1.0 / 10.0, 0.0, -ROOT3 / 12.0],
    [ROOT5 / 60.0, 0.0, 1.0 / 42.0, -ROOT5 / 60.0],
    [1.0 / 6.0, -ROOT3 / 12.0, -ROOT5 / 60.0, 1.0 / 3.0],
];

/// The shape functions, their slopes and the edge functions, by Gauss point and then by function.
pub const VALUES: [Row; SHAPES] = {
    let [a, b, c, d] = GAUSS_POINTS;
    [values(a), values(b), values(c), values(d)]
};
pub const SLOPES: [Row; SHAPES] = {
    let [a, b, c, d] = GAUSS_POINTS;
    [slopes(a), slopes(b), slopes(c), slopes(d)]
};
pub const LEGENDRE: [Row; SHAPES] = {
    let [a, b, c, d] = GAUSS_POINTS;
    [legendre(a), legendre(b), legendre(c), legendre(d)]
};

/// [`MASS`] times some coefficients. It saves work by the two hats' mirroring each other.
#[inline(always)]
pub fn times_mass<T>([first, second, third, last]: [T; SHAPES]) -> [T; SHAPES]
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>,
{
    let (sum, difference) = (first + last, first - last);
    let even = sum * (0.5 * (MASS[0][0] + MASS[0][3])) + second * MASS[0][1];
    let odd = difference * (0.5 * (MASS[0][0] - MASS[0][3])) + third * MASS[0][2];
    [
        even + odd,
        sum * MASS[1][0] + second * MASS[1][1],
        difference * MASS[2][0] + third * MASS[2][2],
        even - odd,
    ]
}

/// The shape functions up to `degree`.
pub fn up_to(degree: usize) -> impl Iterator<Item = usize> + Clone {
    (0..degree).chain([DEGREE])
}

/// The shape functions at `t` in the unit interval.
pub const fn values(t: f64) -> Row {
    [
        1.0 - t,
        ROOT3 * t * (t - 1.0),
        ROOT5 * t * (t - 1.0) * (2.0 * t - 1.0),
        t,
    ]
}

/// Their derivatives.
pub const fn slopes(t: f64) -> Row {
    [
        -1.0,
        ROOT3 * (2.0 * t - 1.0),
        ROOT5 * (6.0 * t * (t - 1.0) + 1.0),
        1.0,
    ]
}

/// The edge functions along their own direction. They are orthonormal, and the last is unused.
pub const fn legendre(t: f64) -> Row {
    let [_, linear, quadratic, _] = slopes(t);
    [1.0, linear, quadratic, 0.0]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mass_matrix_is_the_integral_of_the_shapes() {
        for shape in 0..SHAPES {
            let quick = times_mass(std::array::from_fn(|index| f64::from(index == shape)));
            for other in 0..SHAPES {
                let at_points = VALUES.iter().zip(GAUSS_WEIGHTS);
                let integral: f64 = at_points
                    .map(|(at, weight)| weight * at[shape] * at[other])
                    .sum();
                assert!((MASS[shape][other] - integral).abs() < 1e-15);
                assert!((quick[other] - integral).abs() < 1e-15);
            }
        }
    }
}
