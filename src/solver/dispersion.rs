//! The field's retreat into the substrate as frequency rises.
//!
//! Frankel, Gupta, Valdmanis and Mourou (1991):
//! √ε(f) = √ε_q + (√εr − √ε_q) / (1 + a (f/f_TE)^−1.8).

use crate::constants::C0;
use crate::input::Design;

/// The range of width/gap and of width/height over which the formula was fitted.
pub const FITTED: (f64, f64) = (0.1, 5.0);

/// The dispersion of one geometry.
#[derive(Clone, Copy, Debug)]
pub struct Dispersion {
    shape: f64,
    cutoff: f64,
    /// Whether the line is of the kind that the formula was fitted to.
    pub fitted: bool,
}

/// The cut-off of the first TE surface wave of a slab with metal on one side, in hertz.
pub fn te_cutoff(height: f64, eps_r: f64) -> f64 {
    C0 / (4.0 * height * (eps_r - 1.0).sqrt())
}

impl Dispersion {
    /// Ratios outside [`FITTED`] are held at its ends, where the fit's polynomials still behave.
    pub fn new(design: &Design) -> Self {
        let (line, substrate) = (&design.line, &design.substrate);
        // A substrate ten widths thick is as good as endless.
        let height = substrate.height.min(line.width / FITTED.0);
        let (per_gap, per_height) = (line.width / line.gap, line.width / height);
        let p = per_height.min(FITTED.1).ln();
        let u = 0.54 - 0.64 * p + 0.015 * p * p;
        let v = 0.43 - 0.86 * p + 0.54 * p * p;
        Self {
            shape: (u * per_gap.clamp(FITTED.0, FITTED.1).ln() + v).exp(),
            cutoff: te_cutoff(height, substrate.eps_r),
            fitted: !line.backed
                && (FITTED.0..=FITTED.1).contains(&per_gap)
                && per_height <= FITTED.1,
        }
    }

    /// How far eps_eff has moved from `quasi_static` toward `eps_r`, from 0 to 1.
    pub fn fraction(&self, frequency: f64, quasi_static: f64, eps_r: f64) -> f64 {
        if quasi_static >= eps_r {
            return 0.0;
        }
        let rise = (1.8 * (frequency / self.cutoff).ln()).exp();
        let in_root = rise / (rise + self.shape);
        let (low, high) = (quasi_static.sqrt(), eps_r.sqrt());
        in_root * (2.0 * low + in_root * (high - low)) / (high + low)
    }
}
