//! The numbers that a factorisation works in, four at a time.

use std::fmt::Debug;
use std::ops::{Mul, Sub};

use num_complex::Complex64;
use wide::f64x4;

/// A real or a complex number, with its SIMD kernels.
pub trait Scalar: Copy + Debug + Default + Mul<Output = Self> + Sub<Output = Self> {
    /// Four of them.
    type Quad: Copy + Debug + Default;
    /// How many quads fit in the registers, beside those that they are updated from.
    const TILE: usize;

    fn get(quads: &[Self::Quad], row: usize) -> Self;
    fn set(quads: &mut [Self::Quad], row: usize, value: Self);
    fn add(quads: &mut [Self::Quad], row: usize, value: Self);
    /// `target` − `factor` × `source`.
    fn less(target: Self::Quad, factor: Self, source: Self::Quad) -> Self::Quad;
    fn scaled(quad: Self::Quad, factor: Self) -> Self::Quad;
    /// Without conjugation, over the length of `a`.
    fn dot(a: &[Self::Quad], b: &[Self::Quad]) -> Self;
    /// 1/√`self`, if that is finite.
    fn inverse_root(self) -> Option<Self>;
}

impl Scalar for f64 {
    type Quad = [f64; 4];
    const TILE: usize = 4;

    #[inline]
    fn get(quads: &[Self::Quad], row: usize) -> Self {
        quads.as_flattened()[row]
    }

    #[inline]
    fn set(quads: &mut [Self::Quad], row: usize, value: Self) {
        quads.as_flattened_mut()[row] = value;
    }

    #[inline]
    fn add(quads: &mut [Self::Quad], row: usize, value: Self) {
        quads.as_flattened_mut()[row] += value;
    }

    #[inline]
    fn less(target: Self::Quad, factor: Self, source: Self::Quad) -> Self::Quad {
        (f64x4::new(target) - factor * f64x4::new(source)).to_array()
    }

    #[inline]
    fn scaled(quad: Self::Quad, factor: Self) -> Self::Quad {
        (f64x4::new(quad) * factor).to_array()
    }

    #[inline]
    fn dot(a: &[Self::Quad], b: &[Self::Quad]) -> Self {
        crate::numeric::dot_quads(a, b)
    }

    fn inverse_root(self) -> Option<Self> {
        let inverse = self.sqrt().recip();
        inverse.is_finite().then_some(inverse)
    }
}

/// Four complex numbers, with the parts apart so that each fills a SIMD register.
#[derive(Clone, Copy, Debug, Default)]
pub struct ComplexQuad {
    pub re: [f64; 4],
    pub im: [f64; 4],
}

impl ComplexQuad {
    #[inline]
    fn parts(self) -> (f64x4, f64x4) {
        (f64x4::new(self.re), f64x4::new(self.im))
    }

    #[inline]
    fn of(re: f64x4, im: f64x4) -> Self {
        Self {
            re: re.to_array(),
            im: im.to_array(),
        }
    }
}

impl Scalar for Complex64 {
    type Quad = ComplexQuad;
    const TILE: usize = 2;

    #[inline]
    fn get(quads: &[ComplexQuad], row: usize) -> Self {
        let quad = &quads[row / 4];
        Self::new(quad.re[row % 4], quad.im[row % 4])
    }

    #[inline]
    fn set(quads: &mut [ComplexQuad], row: usize, value: Self) {
        let quad = &mut quads[row / 4];
        (quad.re[row % 4], quad.im[row % 4]) = (value.re, value.im);
    }

    #[inline]
    fn add(quads: &mut [ComplexQuad], row: usize, value: Self) {
        let quad = &mut quads[row / 4];
        quad.re[row % 4] += value.re;
        quad.im[row % 4] += value.im;
    }

    #[inline]
    fn less(target: ComplexQuad, factor: Self, source: ComplexQuad) -> ComplexQuad {
        let ((re, im), (a, b)) = (target.parts(), source.parts());
        ComplexQuad::of(
            re - (factor.re * a - factor.im * b),
            im - (factor.re * b + factor.im * a),
        )
    }

    #[inline]
    fn scaled(quad: ComplexQuad, factor: Self) -> ComplexQuad {
        let (a, b) = quad.parts();
        ComplexQuad::of(factor.re * a - factor.im * b, factor.re * b + factor.im * a)
    }

    #[inline]
    fn dot(a: &[ComplexQuad], b: &[ComplexQuad]) -> Self {
        let (mut re, mut im) = (f64x4::ZERO, f64x4::ZERO);
        for (left, right) in a.iter().zip(b) {
            let ((a, b), (c, d)) = (left.parts(), right.parts());
            re += a * c - b * d;
            im += a * d + b * c;
        }
        Self::new(re.to_array().iter().sum(), im.to_array().iter().sum())
    }

    fn inverse_root(self) -> Option<Self> {
        let inverse = crate::numeric::sqrt(self).inv();
        inverse.is_finite().then_some(inverse)
    }
}
