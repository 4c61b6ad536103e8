//! Physical constants in SI units, the skin depth and the effective permittivity.

use std::f64::consts::{LN_10, PI, TAU};

/// Speed of light, in m/s.
pub const C0: f64 = 299_792_458.0;
/// Vacuum permeability, in H/m.
pub const MU0: f64 = 4e-7 * PI;
/// Vacuum permittivity, in F/m.
pub const EPS0: f64 = 1.0 / (MU0 * C0 * C0);
/// Decibels in one neper.
pub const DB_PER_NEPER: f64 = 20.0 / LN_10;

/// δ = √(2/ωµσ), in metres.
///
/// ```
/// let in_copper = roughline::constants::skin_depth(100e9, 5.8e7, 1.0);
/// assert!((in_copper - 209e-9).abs() < 1e-9);
/// ```
pub fn skin_depth(frequency: f64, conductivity: f64, mu_r: f64) -> f64 {
    (PI * frequency * MU0 * mu_r * conductivity).sqrt().recip()
}

/// The frequency at which the skin depth is `depth`.
///
/// ```
/// let in_copper = roughline::constants::frequency_of_skin_depth(209e-9, 5.8e7, 1.0);
/// assert!((in_copper - 100e9).abs() < 1e9);
/// ```
pub fn frequency_of_skin_depth(depth: f64, conductivity: f64, mu_r: f64) -> f64 {
    (PI * depth * depth * MU0 * mu_r * conductivity).recip()
}

/// (βc/ω)².
///
/// ```
/// // A wavelength of 150 mm at 1 GHz.
/// let beta = std::f64::consts::TAU / 0.15;
/// assert!((roughline::constants::eps_eff(beta, 1e9) - 4.0).abs() < 0.01);
/// ```
pub fn eps_eff(beta: f64, frequency: f64) -> f64 {
    (beta * C0 / (TAU * frequency)).powi(2)
}

/// ω/c, in 1/m.
pub(crate) fn wavenumber(frequency: f64) -> f64 {
    TAU * frequency / C0
}
