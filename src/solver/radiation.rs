//! Leakage into a thick substrate, in which waves are slower than on the line.
//!
//! Frankel, Gupta, Valdmanis and Mourou (1991), with e = eps_eff/εr:
//! α = 2 (π/2)⁵ (1 − e)²/√e (w + 2s)² εr^1.5 f³ / (c³ K(k) K(k′)).

use std::f64::consts::FRAC_PI_2;

use super::closed_form::conformal::Strips;
use super::line::{LinePoint, lowest_where};
use crate::constants::C0;
use crate::input::{Design, Line};
use crate::numeric::elliptic::Modulus;

/// The radiation of one geometry.
#[derive(Clone, Copy, Debug)]
pub struct Radiation {
    scale: f64,
    /// No power can leave the line below this frequency.
    lowest: f64,
    /// Whether the formula holds: no backing, and a substrate at least `w + 2s` thick.
    pub applies: bool,
}

/// The first waveguide mode between the two walls that tie the grounds to a backing, in hertz.
pub fn parallel_plate_cutoff(design: &Design) -> f64 {
    C0 / (2.0 * design.line.overall_width() * design.substrate.eps_r.sqrt())
}

impl Radiation {
    /// The formula's constants for `design`, as if its metal were thin.
    pub fn new(design: &Design) -> Self {
        let line = &design.line;
        let modulus = Modulus::of_parts(line.width, 2.0 * line.gap);
        let integrals = modulus.k() * modulus.k_prime();
        Self {
            scale: 2.0 * FRAC_PI_2.powi(5) * line.span().powi(2) / (C0.powi(3) * integrals),
            lowest: if line.backed {
                parallel_plate_cutoff(design)
            } else {
                0.0
            },
            applies: !line.backed && design.substrate.height >= line.span(),
        }
    }

    /// The same for metal of real thickness, whose capacitance in air is `air_capacitance` ε0.
    ///
    /// The gaps radiate as the square of the voltage, and the line carries V²/2Z0. So at a given
    /// eps_eff, α falls with Z0 as the sidewalls add capacitance.
    pub fn with_sidewalls(mut self, line: &Line, air_capacitance: f64) -> Self {
        let thin = 2.0 * Strips::new(line.width, line.gap, Some(line.ground())).half_space();
        self.scale *= thin / air_capacitance;
        self
    }

    /// In Np/m. A line that is no faster than the substrate's waves does not leak.
    pub fn attenuation(&self, frequency: f64, eps_eff: f64, eps_r: f64) -> f64 {
        let shortfall = (eps_r - eps_eff).max(0.0);
        self.scale * shortfall * shortfall / eps_eff.sqrt() * frequency.powi(3)
    }

    /// The lowest of `points` where the formula, held or not, gives over 5% of the loss.
    pub fn onset(&self, points: &[LinePoint], eps_r: f64) -> Option<f64> {
        lowest_where(points, |p| {
            p.frequency > self.lowest
                && self.attenuation(p.frequency, p.eps_eff(), eps_r) > 0.05 * p.gamma.re
        })
    }
}
