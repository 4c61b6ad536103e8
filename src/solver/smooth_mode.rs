//! What every solver gives.

use num_complex::Complex64;

use super::statics::StaticPoint;
use crate::numeric;
use crate::section::PerFace;

/// A mode with smooth metal at one frequency, for one strip.
#[derive(Clone, Copy, Debug)]
pub struct SmoothMode {
    /// In hertz.
    pub frequency: f64,
    /// R + jωL, in Ω/m. R is the metal's alone.
    pub series: Complex64,
    /// R without plating or an adhesion layer.
    pub bare_resistance: f64,
    /// What currents along the line in a lossy dielectric add to R.
    pub axial_resistance: f64,
    /// G + jωC, in S/m.
    pub shunt: Complex64,
    /// The attenuation by radiation, in Np/m. It is negative where current returns to the strip from
    /// other modes, but never by as much as the line dissipates.
    pub leak: f64,
    /// ∮ |J|² dl / |I|² over each kind of face, in 1/m.
    pub weights: PerFace,
}

impl SmoothMode {
    /// The mode with no dispersion and no radiation.
    pub fn quasi_static(point: &StaticPoint, weights: PerFace) -> Self {
        Self {
            frequency: point.frequency,
            series: point.series,
            bare_resistance: point.bare_resistance,
            axial_resistance: 0.0,
            shunt: point.shunt(),
            leak: 0.0,
            weights,
        }
    }

    /// With a negative `leak` taken off each cause of dissipation, in proportion.
    pub fn less_what_returns(mut self) -> Self {
        if self.leak < 0.0 {
            let (gamma, _) = propagate(self.series + self.axial_resistance, self.shunt);
            let kept = 1.0 + std::mem::take(&mut self.leak) / gamma.re;
            self.series.re *= kept;
            self.bare_resistance *= kept;
            self.axial_resistance *= kept;
            self.shunt.re *= kept;
        }
        self
    }
}

/// γ and Z0, on the branch where power flows forward and decays.
pub fn propagate(series: Complex64, shunt: Complex64) -> (Complex64, Complex64) {
    let gamma = numeric::sqrt(series * shunt);
    (gamma, gamma / shunt)
}
