//! The models that know only Rq. They take the bumps as far narrower than the skin depth.

use num_complex::Complex64;

use super::{factor, gradient};
use crate::constants::skin_depth;
use crate::input::{Metal, Plating, RoughnessModel};
use crate::section::surface::{self, skin_resistance};

/// The conductivity and permeability of the metal that the roughness is made of.
pub fn outermost(metal: &Metal, plating: &[Plating]) -> (f64, f64) {
    let layer = plating.iter().find(|layer| layer.thickness > 0.0);
    layer.map_or((metal.conductivity, metal.mu_r), |layer| {
        (layer.conductivity, layer.mu_r)
    })
}

/// What `model` adds to the impedance of a face with `plating`, in ohms, at each frequency.
pub fn excess(
    metal: &Metal,
    plating: &[Plating],
    model: RoughnessModel,
    rq: f64,
    frequencies: &[f64],
) -> Vec<Complex64> {
    let factor: fn(f64) -> Complex64 = match model {
        RoughnessModel::Gradient => return by_gradient(metal, plating, rq, frequencies),
        RoughnessModel::None => |_| Complex64::ZERO,
        RoughnessModel::Groiss => |ratio| factor::groiss(ratio).into(),
        RoughnessModel::Hammerstad => |ratio| factor::hammerstad(ratio).into(),
        RoughnessModel::Huray => factor::huray,
    };
    let (conductivity, mu_r) = outermost(metal, plating);
    let excess = |&frequency: &f64| {
        // For one metal this is (K − 1) Zs. Built on Re Zs, it also stays passive on any plating.
        let resistance = surface::impedance(plating, metal, frequency).re;
        factor(skin_depth(frequency, conductivity, mu_r) / rq)
            * Complex64::new(resistance, resistance)
    };
    frequencies.iter().map(excess).collect()
}

/// A plated face counts as the one metal whose smooth resistance is the same. The gradient of the
/// stack itself would blur good metal into a poor plating, and so lose less as Rq rises.
fn by_gradient(metal: &Metal, plating: &[Plating], rq: f64, frequencies: &[f64]) -> Vec<Complex64> {
    let bulk = metal.bare();
    let ratio = |&frequency: &f64| {
        surface::impedance(plating, metal, frequency).re / skin_resistance(metal, frequency)
    };
    // The model depends only on Rq/δ, so the bulk serves, at the frequency that gives it that δ.
    let ratios: Vec<f64> = frequencies.iter().map(ratio).collect();
    let pairs = frequencies.iter().zip(&ratios);
    let alike: Vec<f64> = pairs.map(|(own, ratio)| own / (ratio * ratio)).collect();
    let mut excess = gradient::impedance(&bulk, &[], rq, &alike);
    for ((excess, &frequency), ratio) in excess.iter_mut().zip(&alike).zip(ratios) {
        *excess = (*excess - surface::impedance(&[], metal, frequency)) * ratio * ratio;
    }
    excess
}
