//! Smooth metal: the layers on each face, their surface impedance, and the resistance at DC.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Bar, Conductors, Face, PerFace};
use crate::constants::{MU0, skin_depth};
use crate::input::{Metal, Plating};

/// Smooth, unplated metal: Rs = 1/σδ, in ohms.
pub fn skin_resistance(metal: &Metal, frequency: f64) -> f64 {
    (metal.conductivity * skin_depth(frequency, metal.conductivity, metal.mu_r)).recip()
}

/// The layers on one kind of face, outermost first.
pub fn layers_on(metal: &Metal, face: Face) -> &[Plating] {
    match face {
        Face::Top | Face::Wall => &metal.plating,
        Face::Bottom => metal.adhesion.as_slice(),
        Face::PlaneTop | Face::PlaneBottom | Face::PlaneWall => &[],
    }
}

/// Σ Zs × weight over the faces, in Ω/m: the metal's impedance when the skin is thin.
pub fn skin_impedance(metal: &Metal, weights: &PerFace, frequency: f64) -> Complex64 {
    if metal.is_bare() {
        return impedance(&[], metal, frequency) * weights.sum();
    }
    let part = |face| impedance(layers_on(metal, face), metal, frequency) * weights[face];
    Face::ALL.into_iter().map(part).sum()
}

/// The loop resistance of one strip and its share of the grounds at DC, in Ω/m.
pub fn dc_resistance(conductors: &Conductors, metal: &Metal) -> f64 {
    let bare = conductors.planes().chain(conductors.vias());
    let bare: f64 = bare
        .map(|bar| bar.half_area(0.0, bar.bottom, bar.top))
        .sum();
    let side = conductors
        .ground
        .map_or(0.0, |ground| conductance(&ground, metal));
    let ground = side + bare * metal.conductivity;
    (conductance(&conductors.strip, metal).recip() + ground.recip()) / conductors.halves_per_strip()
}

/// ∫ σ dA over the right half of a bar of the top metal, in S·m.
fn conductance(bar: &Bar, metal: &Metal) -> f64 {
    let within = |depth: f64| bar.half_area(depth, 0.0, bar.top - depth);
    let (mut conductance, mut depth) = (0.0, 0.0);
    for layer in &metal.plating {
        conductance += layer.conductivity * (within(depth) - within(depth + layer.thickness));
        depth += layer.thickness;
    }
    let mut core = within(depth);
    if let Some(layer) = metal.adhesion {
        let area = bar.half_area(depth, 0.0, layer.thickness.min(bar.top - depth));
        conductance += layer.conductivity * area;
        core -= area;
    }
    conductance + metal.conductivity * core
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

/// Each face of a sheet of bare metal that carries the same current on both: Zs coth(γt/2).
pub fn sheet_impedance(metal: &Metal, thickness: f64, frequency: f64) -> Complex64 {
    let conductance = 0.5 * thickness * metal.conductivity;
    let reactance = TAU * frequency * MU0 * metal.mu_r * 0.5 * thickness;
    (conductance * tanh_over_argument(reactance * conductance)).inv()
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
