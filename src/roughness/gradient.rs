//! The gradient model of Gold and Helmreich (2017, doi:10.1109/TMTT.2017.2695192): conductivity
//! that rises as Φ(x/Rq).

use num_complex::Complex64;

use super::lattice;
use crate::input::{Metal, Plating};
use crate::numeric::normal_cdf;
use crate::section::surface;

/// Each interface is blended over this many Rq on either side. The outer end is the drawn outline.
const REACH: f64 = 5.0;
/// The longest integration step, in Rq. The error is below 0.02% up to Rq = 100 δ.
const STEP: f64 = 0.4;
/// Spacing of the exactly solved frequencies, in nepers.
const NODE_SPACING: f64 = 0.25;

/// The surface impedance at each frequency, for interfaces that all have roughness `rq`.
pub fn impedance(
    metal: &Metal,
    plating: &[Plating],
    rq: f64,
    frequencies: &[f64],
) -> Vec<Complex64> {
    let slices = slices(metal, plating, rq);
    // Logarithms of both parts over the smooth surface's: nearly straight lines, positive when
    // turned back, and exact as Rq falls to 0.
    let logs = lattice::over_frequency(frequencies, NODE_SPACING, &mut |frequency| {
        let [rough, smooth] =
            [&slices[..], plating].map(|layers| surface::impedance(layers, metal, frequency));
        Complex64::new((rough.re / smooth.re).ln(), (rough.im / smooth.im).ln())
    });
    let rough = |(&frequency, logs): (&f64, Complex64)| {
        let smooth = surface::impedance(plating, metal, frequency);
        Complex64::new(smooth.re * logs.re.exp(), smooth.im * logs.im.exp())
    };
    frequencies.iter().zip(logs).map(rough).collect()
}

/// Uniform layers, outermost first, that stand for the blended profile to fourth order.
///
/// Each step becomes two layers that mix its two Gauss points: the commutator-free Magnus method
/// of Blanes and Moan (2006, doi:10.1016/j.apnum.2005.11.004). It is stable however small the skin
/// depth is.
fn slices(metal: &Metal, plating: &[Plating], rq: f64) -> Vec<Plating> {
    let gauss_offset = 3f64.sqrt() / 6.0;
    let mix =
        |near: f64, far: f64| (0.5 * (near + far) + 2.0 * gauss_offset * (near - far)).max(0.0);
    let mut slices = Vec::new();
    let mut add_step = |start: f64, length: f64| {
        let at = |offset: f64| blend(metal, plating, rq, start + (0.5 + offset) * length);
        let (outer, inner) = (at(-gauss_offset), at(gauss_offset));
        slices.extend([(outer, inner), (inner, outer)].map(|(near, far)| Plating {
            thickness: 0.5 * length,
            conductivity: mix(near.0, far.0),
            mu_r: mix(near.1, far.1),
        }));
    };
    let mut depth = -REACH * rq;
    for interface in interfaces(plating) {
        let blend_start = interface - REACH * rq;
        if blend_start > depth {
            add_step(depth, blend_start - depth);
            depth = blend_start;
        }
        let length = interface + REACH * rq - depth;
        let steps = (length / (STEP * rq) - 1e-6).ceil();
        for step in 0..steps as usize {
            add_step(depth + length * step as f64 / steps, length / steps);
        }
        depth += length;
    }
    slices
}

/// The mean depth of the surface and of each buried interface.
fn interfaces(plating: &[Plating]) -> impl Iterator<Item = f64> {
    let buried = plating.iter().scan(0.0, |depth, layer| {
        *depth += layer.thickness;
        Some(*depth)
    });
    std::iter::once(0.0).chain(buried)
}

/// Conductivity and relative permeability at `depth`: each metal weighted by the chance that it
/// is the one found there, so neither can go negative where interfaces overlap.
fn blend(metal: &Metal, plating: &[Plating], rq: f64, depth: f64) -> (f64, f64) {
    let plated = plating.iter().map(|layer| (layer.conductivity, layer.mu_r));
    let materials = std::iter::once((0.0, 1.0)).chain(plated);
    let (mut conductivity, mut mu_r, mut beyond) = (0.0, 0.0, 1.0);
    for (material, end) in materials.zip(interfaces(plating)) {
        let beyond_end = normal_cdf((depth - end) / rq);
        conductivity += (beyond - beyond_end) * material.0;
        mu_r += (beyond - beyond_end) * material.1;
        beyond = beyond_end;
    }
    (
        conductivity + beyond * metal.conductivity,
        mu_r + beyond * metal.mu_r,
    )
}
