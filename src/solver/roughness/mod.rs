//! Roughness and plating as a surface impedance Zs. They add to R and L, and never scale Z0.

pub mod factor;
mod gradient;
mod stack;

use num_complex::Complex64;
use serde::Serialize;
use serde_json::Value;

pub(crate) use stack::skin_resistance;

use crate::constants::skin_depth;
use crate::input::reader::Reader;
use crate::input::{Faces, Frequencies, Limits, Metal, Plating, Roughness, RoughnessModel};
use crate::interop::samples;
use crate::{Result, Samples};

/// A surface smoother than this, in metres, is smooth: no model tells the difference.
const NEGLIGIBLE_RQ: f64 = 1e-15;

/// A metal surface and the frequencies at which to evaluate it.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
pub struct SurfaceInput {
    /// The bulk and its plating.
    pub metal: Metal,
    /// The surface is a top face: `rq_top` replaces `rq` where it is given.
    pub roughness: Roughness,
    /// In hertz.
    pub frequencies: Frequencies,
}

/// Surface impedance in ohms per square.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct SurfaceImpedance {
    /// In hertz.
    #[serde(serialize_with = "samples")]
    pub frequency: Samples,
    /// Resistance.
    #[serde(serialize_with = "samples")]
    pub re: Samples,
    /// Reactance.
    #[serde(serialize_with = "samples")]
    pub im: Samples,
}

impl SurfaceInput {
    /// Reads the plain object of the JavaScript API.
    pub fn from_value(value: &Value) -> Result<Self> {
        let input = Reader::new(value, "", &["metal", "roughness", "frequencies"])?;
        Ok(Self {
            metal: Metal::read(&input)?,
            roughness: Roughness::read(&input)?,
            frequencies: Frequencies::read(&input)?,
        })
    }
}

/// The impedance of an exposed, plated face of thick metal.
pub fn surface_impedance(input: &SurfaceInput) -> Result<SurfaceImpedance> {
    let SurfaceInput {
        metal,
        roughness,
        frequencies,
    } = input;
    metal.validate()?;
    frequencies.validate()?;
    let rq = Limits::ROUGHNESS.check("roughness.rq", roughness.faces().top)?;
    let frequency = frequencies.values();
    let values = face(metal, &metal.plating, roughness.model, rq, &frequency);
    let (re, im) = values.iter().map(|z| (z.re, z.im)).unzip();
    Ok(SurfaceImpedance { frequency, re, im })
}

/// The faces' impedance averaged by `weights`, or `None` if all are smooth and unplated.
pub(crate) fn mean_impedance(
    metal: &Metal,
    roughness: &Roughness,
    weights: Faces<f64>,
    frequencies: &[f64],
) -> Option<Vec<Complex64>> {
    let is_smooth = roughness.model == RoughnessModel::None || roughness.roughest() == 0.0;
    if is_smooth && metal.plating.is_empty() {
        return None;
    }
    let (rq, plated) = (roughness.faces(), metal.plating.as_slice());
    let total = weights.sum();
    // Faces that are alike are solved once.
    let mut finishes: Vec<((f64, &[Plating]), f64)> = Vec::new();
    for (finish, weight) in [
        ((rq.top, plated), weights.top),
        ((rq.side, plated), weights.side),
        ((rq.bottom, &[][..]), weights.bottom),
    ] {
        match finishes.iter_mut().find(|(other, _)| *other == finish) {
            Some((_, sum)) => *sum += weight,
            None => finishes.push((finish, weight)),
        }
    }
    let mut mean = vec![Complex64::ZERO; frequencies.len()];
    for ((rq, plating), weight) in finishes {
        for (mean, z) in mean
            .iter_mut()
            .zip(face(metal, plating, roughness.model, rq, frequencies))
        {
            *mean += z * (weight / total);
        }
    }
    Some(mean)
}

/// The conductivity and permeability of the metal that the roughness is made of.
pub(crate) fn outermost(metal: &Metal, plating: &[Plating]) -> (f64, f64) {
    let layer = plating.iter().find(|layer| layer.thickness > 0.0);
    layer.map_or((metal.conductivity, metal.mu_r), |layer| {
        (layer.conductivity, layer.mu_r)
    })
}

fn face(
    metal: &Metal,
    plating: &[Plating],
    model: RoughnessModel,
    rq: f64,
    frequencies: &[f64],
) -> Vec<Complex64> {
    let model = if rq < NEGLIGIBLE_RQ {
        RoughnessModel::None
    } else {
        model
    };
    let excess: fn(f64) -> Complex64 = match model {
        RoughnessModel::Gradient => return gradient::impedance(metal, plating, rq, frequencies),
        RoughnessModel::None => |_| Complex64::ZERO,
        RoughnessModel::Groiss => |ratio| factor::groiss(ratio).into(),
        RoughnessModel::Hammerstad => |ratio| factor::hammerstad(ratio).into(),
        RoughnessModel::Huray => factor::huray,
    };
    let (conductivity, mu_r) = outermost(metal, plating);
    let rough = |&frequency: &f64| {
        let smooth = stack::impedance(plating, metal, frequency);
        // For one metal this is K Zs. Built on Re Zs, it also stays passive on any plating.
        let excess = excess(skin_depth(frequency, conductivity, mu_r) / rq);
        smooth + excess * Complex64::new(smooth.re, smooth.re)
    };
    frequencies.iter().map(rough).collect()
}
