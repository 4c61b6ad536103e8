//! The surface impedance of flat layers on bulk metal.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::constants::{MU0, skin_depth};
use crate::input::{Metal, Plating};

/// Smooth, unplated metal: Rs = 1/σδ, in ohms.
pub fn skin_resistance(metal: &Metal, frequency: f64) -> f64 {
    (metal.conductivity * skin_depth(frequency, metal.conductivity, metal.mu_r)).recip()
}

/// The impedance looking into `layers`, outermost first, on the bulk of `metal`.
///
/// Each layer is an exact, passive transmission line, so the real part stays positive.
pub fn impedance(layers: &[Plating], metal: &Metal, frequency: f64) -> Complex64 {
    let resistance = skin_resistance(metal, frequency);
    layers
        .iter()
        .rev()
        .fold(Complex64::new(resistance, resistance), |behind, layer| {
            let reactance = TAU * frequency * MU0 * layer.mu_r * layer.thickness;
            let conductance = layer.conductivity * layer.thickness;
            let shape = tanh_over_argument(reactance * conductance);
            (behind + Complex64::new(0.0, reactance) * shape) / (1.0 + conductance * shape * behind)
        })
}

/// tanh(u)/u for u² = j `square`.
fn tanh_over_argument(square: f64) -> Complex64 {
    if square < 0.5 {
        // Lambert's continued fraction, cut where the error is below 1e-9.
        let (u2, u4) = (Complex64::new(0.0, square), -square * square);
        return (945.0 + 105.0 * u2 + u4) / (945.0 + 420.0 * u2 + 15.0 * u4);
    }
    let u = (0.5 * square).sqrt() * Complex64::new(1.0, 1.0);
    let decay = (-2.0 * u).exp();
    (1.0 - decay) / ((1.0 + decay) * u)
}
