//! The microstrip that a backed line becomes when its gaps are wide.

use std::f64::consts::{E, PI, TAU};

/// Capacitance per length in units of ε0, by Hammerstad and Jensen (1980,
/// doi:10.1109/MWSYM.1980.1124303).
///
/// Their fit is within 0.2% for widths of 0.01 to 100 heights and εr up to 128.
pub fn capacitance(width: f64, thickness: f64, height: f64, eps_r: f64) -> f64 {
    let (u, t) = (width / height, thickness / height);
    let widening = t / PI * (4.0 * E * (6.517 * u).sqrt().tanh().powi(2) / t).ln_1p();
    let in_air = u + widening;
    let in_dielectric = u + 0.5 * widening * (1.0 + (eps_r - 1.0).sqrt().cosh().recip());
    thin_eps_eff(in_dielectric, eps_r) * thin_in_air(in_dielectric).powi(2) / thin_in_air(in_air)
}

fn thin_in_air(u: f64) -> f64 {
    let f = 6.0 + (TAU - 6.0) * (-(30.666 / u).powf(0.7528)).exp();
    TAU / (f / u + (1.0 + 4.0 / (u * u)).sqrt()).ln()
}

fn thin_eps_eff(u: f64, eps_r: f64) -> f64 {
    // The fitted exponent turns negative for very narrow strips.
    let fitted = u.max(0.01);
    let a = 1.0
        + ((fitted.powi(4) + (fitted / 52.0).powi(2)) / (fitted.powi(4) + 0.432)).ln() / 49.0
        + (fitted / 18.1).powi(3).ln_1p() / 18.7;
    let b = 0.564 * ((eps_r - 0.9) / (eps_r + 3.0)).powf(0.053);
    0.5 * (eps_r + 1.0) + 0.5 * (eps_r - 1.0) * (1.0 + 10.0 / u).powf(-a * b)
}
