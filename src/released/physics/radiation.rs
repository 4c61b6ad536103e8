//! The endless-ground estimate of leakage into a thick substrate.

use super::line::LinePoint;
use super::section::bare_section;
use crate::released::design::{Design, Line};
use crate::solver::closed_form::conformal::Strips;
use crate::solver::estimates;

/// The radiation of one geometry.
#[derive(Clone, Copy, Debug)]
#[deprecated(note = "use `model::LossBudget::radiation`")]
pub struct Radiation {
    general: estimates::Radiation,
    /// Whether the formula counts, wholly or in part: no backing, and a thick substrate.
    pub applies: bool,
}

/// The first waveguide mode between the two walls that tie the grounds to a backing, in hertz.
#[deprecated(note = "use the `parallel_plate_resonance` warning of `model::analyze`")]
pub fn parallel_plate_cutoff(design: &Design) -> f64 {
    estimates::parallel_plate_cutoff(&bare_section(design))
}

impl Radiation {
    /// The formula's constants for `design`, as if its metal were thin.
    pub fn new(design: &Design) -> Self {
        let general = estimates::Radiation::new(&bare_section(design));
        Self {
            general,
            applies: general.share > 0.0,
        }
    }

    /// The same for metal of real thickness, whose capacitance in air is `air_capacitance` ε0.
    pub fn with_sidewalls(mut self, line: &Line, air_capacitance: f64) -> Self {
        self.general.thin = Strips::new(line.width, line.gap, Some(line.ground()));
        self.general = self.general.with_sidewalls(air_capacitance);
        self
    }

    /// In Np/m. A line that is no faster than the substrate's waves does not leak.
    pub fn attenuation(&self, frequency: f64, eps_eff: f64, eps_r: f64) -> f64 {
        self.general.attenuation(frequency, eps_eff, eps_r)
    }

    /// The lowest of `points` where the formula, held or not, gives over 5% of the loss.
    pub fn onset(&self, points: &[LinePoint], eps_r: f64) -> Option<f64> {
        self.general.onset(
            points.iter().map(|point| (point.frequency, point.gamma)),
            eps_r,
        )
    }
}
