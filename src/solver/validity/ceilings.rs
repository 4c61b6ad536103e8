//! Frequencies above which the line is no longer the quasi-TEM line that was solved.

use super::Warning;
use crate::constants::{C0, frequency_of_skin_depth};
use crate::input::{Design, RoughnessModel};
use crate::solver::dispersion::te_cutoff;
use crate::solver::radiation::parallel_plate_cutoff;
use crate::solver::roughness::{factor, outermost};

/// Groiss's and Hammerstad's factors are called saturated from 1.8, on their way to 2.
const SATURATED_EXCESS: f64 = 0.8;

/// A frequency, infinite if it is never reached, and what happens above it.
#[derive(Clone, Copy)]
pub struct Ceiling {
    pub frequency: f64,
    code: &'static str,
    consequence: &'static str,
}

impl Ceiling {
    pub fn warning(&self) -> Warning {
        let mut warning = Warning::above(self.code, self.frequency, self.consequence);
        if self.frequency == 0.0 {
            warning.message = format!("At every frequency, {}", self.consequence);
        }
        warning
    }
}

pub fn all(design: &Design) -> Vec<Ceiling> {
    let (line, substrate) = (&design.line, &design.substrate);
    let ceiling = |code, frequency, consequence| Ceiling {
        frequency,
        code,
        consequence,
    };
    // Over a backing, the field spreads no farther than about a height from the strip.
    let depth = substrate.height + design.insulator_height();
    let field_width = line.width
        + 2.0
            * if line.backed {
                line.gap.min(depth)
            } else {
                line.gap
            };
    // The path from strip to ground and back must stay under a tenth of a wavelength. Where a
    // close backing keeps that short, the field's width must still stay under a quarter.
    let there_and_back = if line.backed {
        line.span().min(2.0 * depth)
    } else {
        line.span()
    };
    let limit_in_air = C0 / (10.0 * there_and_back).max(4.0 * field_width);
    let mean_eps = 0.5 * (substrate.eps_r + 1.0);
    vec![
        ceiling(
            "substrate_modes",
            te_cutoff(substrate.height, substrate.eps_r),
            "the substrate guides surface waves that can couple to the line. A thinner substrate \
             raises this limit.",
        ),
        resonance(design),
        ceiling(
            "not_quasi_tem",
            limit_in_air / mean_eps.sqrt(),
            "the line is no longer small beside the wavelength, so a quasi-TEM model is only a \
             guide.",
        ),
        ceiling(
            "substrate_eddy_currents",
            frequency_of_skin_depth(10.0 * field_width, substrate.conductivity, 1.0),
            "currents along the conductive substrate add a loss that is not modelled.",
        ),
        ceiling(
            "roughness_saturated",
            saturation(design),
            "this roughness model saturates at twice the smooth loss and reads low. The gradient \
             and Huray models do not.",
        ),
        ceiling(
            "roughness_too_large",
            if is_too_rough(design) {
                0.0
            } else {
                f64::INFINITY
            },
            "Rq is over a tenth of the metal's thickness, the gap or the width, which is too \
             coarse for a surface impedance.",
        ),
        ceiling(
            "above_validated_range",
            1e12,
            "the model is not validated: it leaves out the relaxation and free path of electrons.",
        ),
    ]
}

fn resonance(design: &Design) -> Ceiling {
    let (width, eps_r) = (design.line.overall_width(), design.substrate.eps_r);
    if design.line.backed {
        Ceiling {
            frequency: parallel_plate_cutoff(design),
            code: "parallel_plate_resonance",
            consequence: "a parallel-plate mode can resonate between the grounds and the backing. \
                          Vias nearer the gaps than the grounds' outer edges raise this limit.",
        }
    } else {
        // Schnieder, Tischler and Heinrich (2003).
        Ceiling {
            frequency: 2.0 * C0 / (width * (2.0 * (eps_r - 1.0)).sqrt()),
            code: "ground_resonance",
            consequence: "the grounds are wide enough to resonate. Narrower grounds raise this \
                          limit.",
        }
    }
}

fn saturation(design: &Design) -> f64 {
    let depth_over_rq = match design.roughness.model {
        RoughnessModel::Groiss => factor::groiss_inverse(SATURATED_EXCESS),
        RoughnessModel::Hammerstad => factor::hammerstad_inverse(SATURATED_EXCESS),
        _ => return f64::INFINITY,
    };
    let (conductivity, mu_r) = outermost(&design.metal, &design.metal.plating);
    frequency_of_skin_depth(
        depth_over_rq * design.roughness.roughest(),
        conductivity,
        mu_r,
    )
}

/// At a tenth, the profiles of two opposite faces, 5 Rq deep each, meet in the middle.
fn is_too_rough(design: &Design) -> bool {
    let (line, rq) = (&design.line, design.roughness.faces());
    design.roughness.model != RoughnessModel::None
        && (5.0 * (rq.top + rq.bottom) > line.thickness
            || 10.0 * rq.side > line.gap.min(line.width))
}
