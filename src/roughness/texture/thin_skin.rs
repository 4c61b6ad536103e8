//! A skin so thin beside the bumps that its resistance would drown in the reactance's rounding.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::constants::MU0;
use crate::input::Metal;
use crate::section::surface;

/// The thinnest skin that is solved, over Rq. What roughness adds to a thinner one is the same share
/// of its resistance, within 1%. Only a near-perfect conductor gets there.
const THINNEST: f64 = 1e-3;

/// A metal with no layer a better conductor than can be solved, which stands in for the real one.
pub struct Solvable {
    pub metal: Metal,
    /// The real metal's smooth resistance over this one's.
    resistance_ratio: f64,
}

impl Solvable {
    /// For `real` under bumps of `rq`.
    pub fn new(real: &Metal, rq: f64, frequency: f64) -> Self {
        let best = (PI * frequency * MU0 * (THINNEST * rq).powi(2)).recip();
        let mut metal = real.clone();
        metal.conductivity = metal.conductivity.min(best / metal.mu_r);
        for layer in &mut metal.plating {
            layer.conductivity = layer.conductivity.min(best / layer.mu_r);
        }
        let resistance = |metal: &Metal| surface::impedance(&metal.plating, metal, frequency).re;
        let resistance_ratio = if metal == *real {
            1.0
        } else {
            resistance(real) / resistance(&metal)
        };
        Self {
            metal,
            resistance_ratio,
        }
    }

    /// What roughness adds to the real metal's Zs, given the `excess` that it adds to this one's.
    pub fn restored(&self, excess: Complex64) -> Complex64 {
        Complex64::new(excess.re * self.resistance_ratio, excess.im)
    }
}
