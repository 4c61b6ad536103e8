//! Closed-form estimates of dispersion and radiation, for the quasi-TEM solvers.

mod dispersion;
mod radiation;
mod substrate;

pub use dispersion::{Dispersion, FITTED, te_cutoff};
pub use radiation::{Radiation, parallel_plate_cutoff};
pub use substrate::EquivalentSubstrate;

use super::statics::{StaticLine, StaticPoint};
use super::{SmoothMode, propagate};
use crate::constants::eps_eff;
use crate::input::Models;
use crate::section::CrossSection;

/// Completes `line` with the estimates that `models` asks for.
pub fn complete(section: &CrossSection, models: Models, line: &StaticLine) -> Vec<SmoothMode> {
    let substrate = EquivalentSubstrate::of(section);
    let dispersion = Dispersion::new(section);
    let radiation = Radiation::new(section).with_sidewalls(line.air_capacitance);
    let (evaluate, mut materials) = (section.dielectrics.evaluator(), Vec::new());
    let complete = |point: &StaticPoint| {
        let mut mode = SmoothMode::quasi_static(point, line.weights);
        if !models.dispersion && !models.radiation {
            return mode;
        }
        evaluate(point.frequency, &mut materials);
        let eps = substrate.permittivity(&materials);
        if models.radiation && radiation.share > 0.0 {
            // The formula perturbs the quasi-TEM wave, and is given that wave's speed.
            let beta = propagate(mode.series, mode.shunt).0.im;
            let leak =
                radiation.attenuation(point.frequency, eps_eff(beta, point.frequency), eps.re);
            // A wave that leaks more than a neper a radian is not guided, and the formula is void.
            mode.leak = (radiation.share * leak).min(beta);
        }
        if models.dispersion {
            let quasi_static = point.capacitance.re / line.air_capacitance;
            let moved = dispersion.fraction(point.frequency, quasi_static, eps.re);
            let capacitance =
                (1.0 - moved) * point.capacitance + moved * line.air_capacitance * eps;
            mode.shunt = StaticPoint {
                capacitance,
                ..*point
            }
            .shunt();
        }
        mode
    };
    line.points.iter().map(complete).collect()
}
