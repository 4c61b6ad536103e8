//! Roughness as a factor K on the smooth surface impedance.
//!
//! Each function takes δ/Rq and returns K − 1.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI, SQRT_2};

use num_complex::Complex64;

const GROISS_EXPONENT: f64 = 1.6;
const HAMMERSTAD_SCALE: f64 = 1.4;

/// Groiss, Bardi, Biro, Preis and Richter (1996, doi:10.1109/20.497385): exp(−(δ/2Rq)^1.6).
pub fn groiss(depth_over_rq: f64) -> f64 {
    (-(0.5 * depth_over_rq).powf(GROISS_EXPONENT)).exp()
}

/// The δ/Rq at which [`groiss`] is `excess`: infinite at or below 0, and 0 at or above 1.
pub fn groiss_inverse(excess: f64) -> f64 {
    2.0 * excess
        .clamp(0.0, 1.0)
        .ln()
        .abs()
        .powf(GROISS_EXPONENT.recip())
}

/// Hammerstad and Jensen (1980, doi:10.1109/MWSYM.1980.1124303): (2/π) atan(1.4 (Rq/δ)²).
pub fn hammerstad(depth_over_rq: f64) -> f64 {
    FRAC_2_PI * (HAMMERSTAD_SCALE / (depth_over_rq * depth_over_rq)).atan()
}

/// The δ/Rq at which [`hammerstad`] is `excess`, which lies between 0 and 1.
pub fn hammerstad_inverse(excess: f64) -> f64 {
    (HAMMERSTAD_SCALE / (FRAC_PI_2 * excess).tan()).sqrt()
}

/// Huray's spheres in Bracken's causal form (2012): (3/2) SR / (1 + (1 − j) δ/2a).
///
/// Simonovich's cannonball rule (2015) stacks 14 spheres of radius a in a pyramid as high as Rq,
/// on a square of side 6a.
pub fn huray(depth_over_rq: f64) -> Complex64 {
    const SURFACE_RATIO: f64 = 14.0 * 4.0 * PI / 36.0;
    const DIAMETERS_PER_RQ: f64 = 1.0 + SQRT_2;
    let depth_over_diameter = (depth_over_rq * DIAMETERS_PER_RQ).min(1e100);
    1.5 * SURFACE_RATIO / Complex64::new(1.0 + depth_over_diameter, -depth_over_diameter)
}
