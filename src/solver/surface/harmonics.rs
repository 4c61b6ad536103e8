//! Periodic fields along the surface, as Fourier series and as samples on a grid.

use std::f64::consts::TAU;
use std::sync::Arc;

use num_complex::Complex64;
use rustfft::Fft;

use crate::numeric::fft::plan;

/// The harmonics that a periodic grid resolves, and the transforms between the two.
///
/// Harmonics are ordered so that reversing the list negates each wavevector, which puts the mean in
/// the middle. That leaves out those at the Nyquist limit, which have no such partner.
pub struct Harmonics {
    /// The numbers of columns and of rows.
    shape: [usize; 2],
    /// In 1/m.
    pub wavevectors: Vec<[f64; 2]>,
    /// Where each harmonic lies in a transformed grid, in which y runs fastest.
    slots: Vec<u32>,
    transforms: [Arc<dyn Fft<f64>>; 2],
    transposed: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

/// The highest harmonic that `samples` resolve.
pub fn highest(samples: usize) -> usize {
    (samples - 1) / 2
}

impl Harmonics {
    /// For a grid of `shape` columns and rows, with the period `size` in metres.
    pub fn new(shape: [usize; 2], size: [f64; 2]) -> Self {
        let orders = |axis: usize| {
            let (samples, limit) = (shape[axis] as isize, highest(shape[axis]) as isize);
            (-limit..=limit).map(move |order| {
                let wavenumber = TAU * order as f64 / size[axis];
                (wavenumber, order.rem_euclid(samples) as u32)
            })
        };
        let (wavevectors, slots) = orders(0)
            .flat_map(|(kx, i)| orders(1).map(move |(ky, j)| ([kx, ky], i * shape[1] as u32 + j)))
            .unzip();
        let transforms = shape.map(plan);
        let scratch = transforms.iter().map(|fft| fft.get_inplace_scratch_len());
        Self {
            shape,
            wavevectors,
            slots,
            transposed: vec![Complex64::ZERO; shape[0] * shape[1]],
            scratch: vec![Complex64::ZERO; scratch.sum()],
            transforms,
        }
    }

    pub fn count(&self) -> usize {
        self.slots.len()
    }

    /// The number of points of the grid.
    pub fn samples(&self) -> usize {
        self.transposed.len()
    }

    /// Sums the series with these `amplitudes` at each point of `grid`, in which x runs fastest.
    pub fn synthesize(&mut self, amplitudes: &[Complex64], grid: &mut [Complex64]) {
        // An inverse transform is a forward one of the harmonics in reverse.
        self.transposed.fill(Complex64::ZERO);
        for (&slot, &amplitude) in self.slots.iter().rev().zip(amplitudes) {
            self.transposed[slot as usize] = amplitude;
        }
        let [columns, rows] = self.shape;
        self.transforms[1].process_with_scratch(&mut self.transposed, &mut self.scratch);
        transpose::transpose(&self.transposed, grid, rows, columns);
        self.transforms[0].process_with_scratch(grid, &mut self.scratch);
    }

    /// The inverse of [`Self::synthesize`]. It overwrites `grid`.
    pub fn analyse(&mut self, grid: &mut [Complex64], amplitudes: &mut [Complex64]) {
        let [columns, rows] = self.shape;
        self.transforms[0].process_with_scratch(grid, &mut self.scratch);
        transpose::transpose(grid, &mut self.transposed, columns, rows);
        self.transforms[1].process_with_scratch(&mut self.transposed, &mut self.scratch);
        let scale = (self.samples() as f64).recip();
        for (&slot, amplitude) in self.slots.iter().zip(amplitudes) {
            *amplitude = self.transposed[slot as usize] * scale;
        }
    }
}

/// The mean over the cell of the product of two fields, with neither conjugated.
pub fn mean_product(left: &[Complex64], right: &[Complex64]) -> Complex64 {
    left.iter()
        .zip(right.iter().rev())
        .map(|(a, b)| a * b)
        .sum()
}
