//! The numbers that a factorisation works in, four at a time.

use std::fmt::Debug;
use std::ops::{Mul, Sub};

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
