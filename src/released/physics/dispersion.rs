//! The field's retreat into the substrate as frequency rises.

pub use crate::solver::estimates::{FITTED, te_cutoff};

use super::section::bare_section;
use crate::released::design::Design;
use crate::solver::estimates;

/// The dispersion of one geometry.
#[derive(Clone, Copy, Debug)]
#[deprecated(note = "use `model::analyze` with `Models::dispersion`")]
pub struct Dispersion {
    general: estimates::Dispersion,
    /// Whether the line is of the kind that the formula was fitted to.
    pub fitted: bool,
}

impl Dispersion {
    /// Ratios outside [`FITTED`] are held at its ends.
    pub fn new(design: &Design) -> Self {
        let general = estimates::Dispersion::new(&bare_section(design));
        Self {
            general,
            fitted: general.fitted,
        }
    }

    /// How far eps_eff has moved from `quasi_static` toward `eps_r`, from 0 to 1.
    pub fn fraction(&self, frequency: f64, quasi_static: f64, eps_r: f64) -> f64 {
        self.general.fraction(frequency, quasi_static, eps_r)
    }
}
