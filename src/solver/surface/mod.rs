//! Eddy currents in three dimensions under a periodic height map, with plating.
//!
//! The coordinates are sheared, z = ζ + h(x, y), so that every interface is flat and the metric
//! does not depend on ζ. The field is H = ∇Ω + T, with T along the surface and uniform in the air
//! (the T–Ω form). Far above, H is 1. Zs/(jωµ0) is then the stationary value of the mean of
//! ∫ µr H² + J²/(jωµ0σ) dζ, less the height of the air. Its error is the square of the field's.
//!
//! Derivatives along the surface are taken by FFT, and those through it by finite elements.

mod elements;
mod flat;
pub mod harmonics;
mod operator;
mod relief;

use std::f64::consts::TAU;

use num_complex::Complex64;

pub use relief::Relief;

use crate::constants::MU0;
use crate::input::Metal;
use crate::numeric::extent;
use crate::{Error, Result};
use elements::{Element, Scales};
use flat::Preconditioner;
use harmonics::Harmonics;
use operator::{Layout, Operator};

/// The iteration ends once its last few steps changed what roughness adds by under this share.
const TOLERANCE: f64 = 1e-3;
/// What roughness adds counts as nothing below this share of the flat surface's impedance.
const NEGLIGIBLE: f64 = 1e-7;
/// Ten times what an area ratio of 6 takes.
const MOST_STEPS: usize = 1500;

/// One period of a surface, ready to solve for any metal and frequency.
pub struct SurfaceSolver {
    operator: Operator,
    /// The harmonics of the heights.
    amplitudes: Vec<Complex64>,
    scales: Scales,
}

impl SurfaceSolver {
    /// For `relief` on a grid of `shape` columns and rows.
    pub fn new(relief: &Relief, shape: [usize; 2]) -> Self {
        let harmonics = Harmonics::new(shape, relief.size);
        let amplitudes = relief.amplitudes_for(shape);
        let wavenumbers = harmonics.wavevectors.iter().map(|[kx, ky]| kx.hypot(*ky));
        let wavenumbers = extent(wavenumbers.filter(|&k| k > 0.0));
        let operator = Operator::new(harmonics, &amplitudes);
        let squares = || operator.slopes.iter().map(|[hx, hy]| hx * hx + hy * hy);
        let mean_square = squares().sum::<f64>() / operator.slopes.len() as f64;
        Self {
            scales: Scales {
                wavenumbers,
                slope: (2.0 * mean_square).sqrt(),
                steepest_slope: extent(squares()).1.sqrt(),
            },
            operator,
            amplitudes,
        }
    }

    /// True area over flat area.
    pub fn area_ratio(&self) -> f64 {
        let slopes = &self.operator.slopes;
        let stretch = |[hx, hy]: &[f64; 2]| (1.0 + hx * hx + hy * hy).sqrt();
        slopes.iter().map(stretch).sum::<f64>() / slopes.len() as f64
    }

    /// How far beyond the mean plane a flat electrode would give the same field, in metres.
    ///
    /// The potential is z + Ω, and is 0 on the metal. The offset is then the energy of Ω.
    pub fn electric_offset(&mut self) -> Result<f64> {
        let elements = elements::air(self.scales);
        let layout = Layout::new(self.amplitudes.len(), &elements);
        let mut field = layout.zeros();
        let surface = &mut field[layout.starts(layout.surface)[0]..];
        for (potential, height) in surface.iter_mut().zip(&self.amplitudes) {
            *potential = -height;
        }
        Ok(self.stationary(&elements, field, Complex64::ZERO, 0.0)?.re)
    }

    /// Zs less that of the flat surface, in ohms, for a current along x if `axis` is 0 and along y
    /// if it is 1. It is referred to the mean plane.
    pub fn excess(&mut self, metal: &Metal, frequency: f64, axis: usize) -> Result<Complex64> {
        let (air, below) = (
            elements::air(self.scales),
            elements::metal(metal, frequency, self.scales),
        );
        let (flat, profile) = flat::skin(&below);
        let elements = [air.as_slice(), &below].concat();
        let layout = Layout::new(self.amplitudes.len(), &elements);
        let mut field = layout.zeros();
        // H lies across the current.
        for (node, value) in (layout.surface..).zip(profile) {
            field[layout.starts(node)[2 - axis] + layout.harmonics / 2] = value;
        }
        let baseline = flat + air.iter().map(|air| air.height).sum::<Complex64>();
        let excess = self.stationary(&elements, field, baseline, NEGLIGIBLE * flat.norm())?;
        Ok(excess * Complex64::new(0.0, TAU * frequency * MU0))
    }

    /// The stationary energy less `baseline`, starting from `guess` and keeping its held values.
    /// Changes under `negligible` do not count.
    ///
    /// This is COCG (van der Vorst and Melissen, 1990, doi:10.1109/20.106415). Each step lowers the
    /// energy by αρ, so the field itself need not be kept.
    fn stationary(
        &mut self,
        elements: &[Element],
        guess: Vec<Complex64>,
        baseline: Complex64,
        negligible: f64,
    ) -> Result<Complex64> {
        // A few spikes cost a step or two each, which is less than weighting the whole for them.
        let slope = self.scales.steepest_slope.min(2.0 * self.scales.slope);
        let steepest = elements::stretch(slope);
        let wavevectors = &self.operator.harmonics.wavevectors;
        let layout = Layout::new(wavevectors.len(), elements);
        let preconditioner = Preconditioner::new(wavevectors, elements, steepest * steepest);
        let (mut residual, mut image) = (layout.zeros(), layout.zeros());
        self.operator.apply(elements, &guess, &mut residual);
        let mut energies = vec![layout.dot(&guess, &residual) - baseline];
        // The error falls by about e in half this many steps, so it is less than their sum.
        let window = (1.5 * steepest).round() as usize;

        let (mut direction, mut last_rho) = (guess, None);
        for step in 0..MOST_STEPS {
            preconditioner.solve(&residual, &mut image);
            let rho = layout.dot(&residual, &image);
            if rho.norm_sqr() < f64::MIN_POSITIVE {
                return Ok(energies[step]);
            }
            let beta = last_rho.replace(rho).map_or(0.0.into(), |last| rho / last);
            for (direction, preconditioned) in direction.iter_mut().zip(&image) {
                *direction = preconditioned + beta * *direction;
            }
            self.operator.apply(elements, &direction, &mut image);
            let alpha = rho / layout.dot(&direction, &image);
            for (residual, image) in residual.iter_mut().zip(&image) {
                *residual -= alpha * image;
            }
            let energy = energies[step] - alpha * rho;
            energies.push(energy);
            // The imaginary part is the resistance, and can be far the smaller.
            let is_near = |earlier: &Complex64| {
                let change = energy - earlier;
                change.re.abs() <= TOLERANCE * energy.norm() + negligible
                    && change.im.abs() <= TOLERANCE * energy.im.abs() + negligible
                    || negligible == 0.0 && change.norm() <= TOLERANCE * energy.norm()
            };
            if energies.len() > window && energies.iter().rev().take(window + 1).all(is_near) {
                return Ok(energy);
            }
        }
        Err(Error::NoSolution(format!(
            "The direct solve did not converge: the steepest slope is {:.0}. Check the \
             units of the heights and of the size, and remove spikes.",
            self.scales.steepest_slope
        )))
    }
}
