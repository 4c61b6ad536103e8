//! What the full-wave mode changes in the quasi-static one.

use num_complex::Complex64;

use super::operators::{Operators, Tuning};
use super::reference::Constants;
use super::tracker::Candidate;
use crate::input::{Metal, Models};
use crate::numeric::{smoothstep, sqrt};
use crate::section::surface::skin_impedance;
use crate::section::{Face, PerFace};
use crate::solver::{SmoothMode, propagate};

/// Loss that the metal and the dielectrics do not account for counts as radiation once the
/// surroundings' slowest wave has the line's eps_eff, and begins to from this share of it. Below,
/// the line cannot radiate, and such loss is only the absorber's error.
const LEAK_NEARS: f64 = 0.95;

/// A mode with this many times the quasi-static Z0 leaves most of the strip's current to others.
const WEAK_FROM: f64 = 3.0;
/// With this many, it hardly touches the strip, and is not the line's at all.
const FOREIGN_FROM: f64 = 30.0;

/// Each is a change as a fraction, so the default changes nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Correction {
    inductance: f64,
    capacitance: f64,
    conductance: f64,
    /// Of each face's weight, over the sum of the weights.
    weights: PerFace,
    /// R from currents along the line in the dielectrics, over ωL.
    axial: f64,
    /// The attenuation by radiation, over β.
    leak: f64,
    /// How far another wave shares the strip's current, from 0 to 1. It starts as
    /// [`Candidate::rival`].
    pub sharing: f64,
}

/// The power that each cause takes, over ωµ0|I|².
struct Dissipation {
    weights: PerFace,
    metal: f64,
    axial: f64,
    transverse: f64,
}

impl Dissipation {
    fn of(operators: &Operators, tuning: Tuning, mode: &Candidate) -> Self {
        let (k, current) = (tuning.k, mode.current.norm_sqr());
        // The transverse unknowns are γ times the field.
        let per_gamma = (k * k * mode.lambda.norm()).recip();
        let squared = operators.on_faces(&mode.field, per_gamma);
        let weights = PerFace::of(|face| squared[face] / (tuning.depth.norm_sqr() * current));
        let [transverse, axial] = operators.absorbed(tuning, &mode.field);
        Self {
            weights,
            metal: -tuning.depth.im * weights.sum(),
            axial: axial * k * k / current,
            transverse: transverse * k * k / current * per_gamma,
        }
    }
}

impl Correction {
    /// From a `mode`, over the quasi-static line on the same grid. `surroundings`
    /// is the eps_eff of the slowest wave that the line could leak into.
    pub fn new(
        operators: &Operators,
        tuning: Tuning,
        mode: &Candidate,
        statics: &Constants,
        surroundings: f64,
    ) -> Self {
        let lost = Dissipation::of(operators, tuning, mode);
        let index = sqrt(mode.lambda);
        // 2P/I², over the impedance of free space.
        let z0 = (mode.power / (mode.current * mode.current * index)).re;

        let dissipated = lost.metal + lost.axial + lost.transverse;
        let leaking = smoothstep(surroundings / index.re.powi(2), LEAK_NEARS, 1.0);
        let excess = leaking * (-2.0 * index.im * z0 - dissipated);
        // The integrals take in the field that has already leaked, so they can pass the total.
        let (radiated, kept) = (excess.max(0.0), (1.0 + excess / dissipated).clamp(0.0, 1.0));

        // The passive line with this γ and Re Z0, whose radiation is shared between R and G.
        let gamma = Complex64::new((kept * dissipated + radiated) / (2.0 * z0), index.re);
        let resistance = kept * (lost.metal + lost.axial) + 0.5 * radiated;
        let z0 = Complex64::new(z0, (gamma.re * z0 - resistance) / gamma.im);
        let conductance = kept * lost.transverse / z0.norm_sqr();
        let static_conductance = -statics.capacitance.im;
        let mut correction = Self {
            inductance: (gamma * z0).im / statics.inductance.re - 1.0,
            capacitance: (gamma / z0).im / statics.capacitance.re - 1.0,
            conductance: if static_conductance > 0.0 {
                conductance / static_conductance - 1.0
            } else {
                0.0
            },
            weights: PerFace::of(|face| {
                (kept * lost.weights[face] - statics.weights[face]) / statics.weights.sum()
            }),
            axial: kept * lost.axial / statics.inductance.re,
            leak: radiated / (2.0 * z0.re * gamma.im),
            sharing: mode.rival,
        };
        if correction.impedance() > WEAK_FROM {
            correction.sharing = 1.0;
        }
        correction
    }

    /// Whether it is the line's own mode, with positive L and C.
    pub fn is_sound(&self) -> bool {
        let rest = self.conductance + self.weights.sum() + self.axial + self.leak;
        self.inductance > -1.0
            && self.capacitance > -1.0
            && self.impedance() < FOREIGN_FROM
            && (self.inductance + self.capacitance + rest).is_finite()
    }

    /// The line's eps_eff, from that of the quasi-static line.
    pub fn eps_eff(&self, quasi_static: f64) -> f64 {
        quasi_static * (1.0 + self.inductance) * (1.0 + self.capacitance)
    }

    /// The line's Z0 over that of the quasi-static line.
    pub fn impedance(&self) -> f64 {
        ((1.0 + self.inductance) / (1.0 + self.capacitance)).sqrt()
    }

    /// `share` of the way from this to `other`.
    pub fn toward(&self, other: &Self, share: f64) -> Self {
        let mix = |from: f64, to: f64| from + share * (to - from);
        Self {
            inductance: mix(self.inductance, other.inductance),
            capacitance: mix(self.capacitance, other.capacitance),
            conductance: mix(self.conductance, other.conductance),
            weights: PerFace::of(|face| mix(self.weights[face], other.weights[face])),
            axial: mix(self.axial, other.axial),
            leak: mix(self.leak, other.leak),
            sharing: mix(self.sharing, other.sharing),
        }
    }

    /// Corrects a quasi-static `mode`, with the effects that `models` asks for.
    pub fn apply(&self, mut mode: SmoothMode, metal: &Metal, models: Models) -> SmoothMode {
        if models.dispersion {
            let (before, total) = (mode.weights, mode.weights.sum());
            let weight = |face: Face| (before[face] + total * self.weights[face]).max(0.0);
            mode.weights = PerFace::of(weight);
            let resistance = |weights| skin_impedance(metal, weights, mode.frequency).re;
            mode.series.re *= resistance(&mode.weights) / resistance(&before);
            mode.bare_resistance *= mode.weights.sum() / total;
            if metal.is_bare() {
                mode.bare_resistance = mode.series.re;
            }
            mode.axial_resistance = self.axial * mode.series.im;
            mode.series.im *= 1.0 + self.inductance;
            mode.shunt = Complex64::new(
                mode.shunt.re * (1.0 + self.conductance),
                mode.shunt.im * (1.0 + self.capacitance),
            );
        }
        if models.radiation && self.leak > 0.0 {
            mode.leak = self.leak * propagate(mode.series, mode.shunt).0.im;
        }
        mode
    }
}
