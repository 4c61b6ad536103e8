//! The numbers that a factorisation works in, four at a time.

use std::fmt::Debug;
use std::ops::{Mul, SubAssign};

use num_complex::Complex64;
use wide::{f64x2, f64x4};

/// A real or a complex number, with its SIMD kernels.
pub trait Scalar: Copy + Debug + Default + Mul<Output = Self> + SubAssign {
    /// Four of them.
    type Quad: Copy + Debug + Default;
    /// How many quads fit in the registers, beside those that they are updated from.
    const TILE: usize;

    fn pack(values: [Self; 4]) -> Self::Quad;
    fn get(quad: &Self::Quad, lane: usize) -> Self;
    fn add(quad: &mut Self::Quad, lane: usize, value: Self);
    /// `target` − `factor` × `source`.
    fn less(target: Self::Quad, factor: Self, source: &Self::Quad) -> Self::Quad;
    fn scaled(quad: &Self::Quad, factor: Self) -> Self::Quad;
    /// Without conjugation.
    fn dot(a: &Self::Quad, b: &Self::Quad) -> Self;
    /// 1/`self`. `None` if it is zero, or it is real and rounding has made it negative.
    fn inverse_pivot(self) -> Option<Self>;

    #[inline(always)]
    fn unpack(quad: &Self::Quad) -> [Self; 4] {
        let get = Self::get;
        [get(quad, 0), get(quad, 1), get(quad, 2), get(quad, 3)]
    }
}

/// The products of four pairs, summed as far as a SIMD register allows.
#[inline(always)]
fn products(a: &[f64; 4], b: &[f64; 4]) -> f64x2 {
    f64x2::new([a[0], a[1]]) * f64x2::new([b[0], b[1]])
        + f64x2::new([a[2], a[3]]) * f64x2::new([b[2], b[3]])
}

#[inline(always)]
fn total(pair: f64x2) -> f64 {
    let [first, second] = pair.to_array();
    first + second
}

impl Scalar for f64 {
    type Quad = [f64; 4];
    const TILE: usize = 4;

    #[inline(always)]
    fn pack(values: [Self; 4]) -> Self::Quad {
        values
    }

    #[inline(always)]
    fn get(quad: &Self::Quad, lane: usize) -> Self {
        quad[lane % 4]
    }

    #[inline(always)]
    fn add(quad: &mut Self::Quad, lane: usize, value: Self) {
        quad[lane % 4] += value;
    }

    #[inline(always)]
    fn less(target: Self::Quad, factor: Self, source: &Self::Quad) -> Self::Quad {
        (f64x4::new(target) - factor * f64x4::new(*source)).to_array()
    }

    #[inline(always)]
    fn scaled(quad: &Self::Quad, factor: Self) -> Self::Quad {
        (f64x4::new(*quad) * factor).to_array()
    }

    #[inline(always)]
    fn dot(a: &Self::Quad, b: &Self::Quad) -> Self {
        total(products(a, b))
    }

    #[inline]
    fn inverse_pivot(self) -> Option<Self> {
        (self >= f64::MIN_POSITIVE).then(|| self.recip())
    }
}

/// Four complex numbers, with the parts apart so that each fills a SIMD register.
#[derive(Clone, Copy, Debug, Default)]
pub struct ComplexQuad {
    re: [f64; 4],
    im: [f64; 4],
}

impl ComplexQuad {
    #[inline(always)]
    fn parts(&self) -> (f64x4, f64x4) {
        (f64x4::new(self.re), f64x4::new(self.im))
    }

    #[inline(always)]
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

    #[inline(always)]
    fn pack([a, b, c, d]: [Self; 4]) -> ComplexQuad {
        ComplexQuad {
            re: [a.re, b.re, c.re, d.re],
            im: [a.im, b.im, c.im, d.im],
        }
    }

    #[inline(always)]
    fn get(quad: &ComplexQuad, lane: usize) -> Self {
        Self::new(quad.re[lane % 4], quad.im[lane % 4])
    }

    #[inline(always)]
    fn add(quad: &mut ComplexQuad, lane: usize, value: Self) {
        quad.re[lane % 4] += value.re;
        quad.im[lane % 4] += value.im;
    }

    #[inline(always)]
    fn less(target: ComplexQuad, factor: Self, source: &ComplexQuad) -> ComplexQuad {
        let ((re, im), (a, b)) = (target.parts(), source.parts());
        ComplexQuad::of(
            re - (factor.re * a - factor.im * b),
            im - (factor.re * b + factor.im * a),
        )
    }

    #[inline(always)]
    fn scaled(quad: &ComplexQuad, factor: Self) -> ComplexQuad {
        let (a, b) = quad.parts();
        ComplexQuad::of(factor.re * a - factor.im * b, factor.re * b + factor.im * a)
    }

    #[inline(always)]
    fn dot(a: &ComplexQuad, b: &ComplexQuad) -> Self {
        Self::new(
            total(products(&a.re, &b.re) - products(&a.im, &b.im)),
            total(products(&a.re, &b.im) + products(&a.im, &b.re)),
        )
    }

    #[inline]
    fn inverse_pivot(self) -> Option<Self> {
        Some(self.inv()).filter(|inverse| inverse.is_finite())
    }
}
