//! Complex arithmetic with each number in one SIMD register.

use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

use num_complex::Complex64;
use wide::f64x2;

/// A complex number, for inner loops.
#[derive(Clone, Copy, Debug)]
pub struct Packed(f64x2);

impl Packed {
    pub const ZERO: Self = Self(f64x2::ZERO);

    #[inline(always)]
    pub fn new(value: Complex64) -> Self {
        Self(f64x2::new([value.re, value.im]))
    }

    #[inline(always)]
    pub fn get(self) -> Complex64 {
        let [re, im] = self.0.to_array();
        Complex64::new(re, im)
    }

    #[inline(always)]
    fn swapped(self) -> f64x2 {
        let [re, im] = self.0.to_array();
        f64x2::new([im, re])
    }
}

impl Add for Packed {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Packed {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl AddAssign for Packed {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Packed {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Mul<f64> for Packed {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * f64x2::new([factor; 2]))
    }
}

impl Mul<Complex64> for Packed {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: Complex64) -> Self {
        self * factor.re + Self(self.swapped() * f64x2::new([-factor.im, factor.im]))
    }
}

/// Σ aᵢbᵢ over the length of `a`, without conjugation.
pub fn dot(a: &[Complex64], b: &[Complex64]) -> Complex64 {
    let mut sums = [[f64x2::ZERO; 2]; 2];
    let mut add = |lane: usize, a: Complex64, b: Complex64| {
        let (a, b) = (Packed::new(a), Packed::new(b));
        sums[lane] = [sums[lane][0] + a.0 * b.0, sums[lane][1] + a.0 * b.swapped()];
    };
    // Two sums take turns, so that neither waits for its last addition.
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<2>(), b[..a.len()].as_chunks::<2>());
    for (a, b) in a.iter().zip(b) {
        add(0, a[0], b[0]);
        add(1, a[1], b[1]);
    }
    if let ([a], [b]) = (a_rest, b_rest) {
        add(0, *a, *b);
    }
    let [re_re, im_im] = (sums[0][0] + sums[1][0]).to_array();
    let [re_im, im_re] = (sums[0][1] + sums[1][1]).to_array();
    Complex64::new(re_re - im_im, re_im + im_re)
}

/// `target += factor × source`.
pub fn add_scaled(target: &mut [Complex64], factor: Complex64, source: &[Complex64]) {
    for (target, &source) in target.iter_mut().zip(source) {
        *target = (Packed::new(*target) + Packed::new(source) * factor).get();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_plain_complex_arithmetic_at_odd_and_even_lengths() {
        let series = |seed: f64| (1..6).map(move |n| Complex64::cis(seed * f64::from(n)) * seed);
        let (a, b): (Vec<_>, Vec<_>) = (series(0.7).collect(), series(2.3).collect());
        for length in 0..=a.len() {
            let plain: Complex64 = a[..length].iter().zip(&b).map(|(a, b)| a * b).sum();
            assert!((dot(&a[..length], &b) - plain).norm() < 1e-14);
        }
        let mut sum = a.clone();
        add_scaled(&mut sum, b[0], &b);
        assert!((sum[3] - (a[3] + b[0] * b[3])).norm() < 1e-14);
    }
}
