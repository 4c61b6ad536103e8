//! Roughness as a surface impedance Zs. It adds to R and L, and never scales Z0.

pub mod factor;
mod gradient;

use num_complex::Complex64;
use serde::Serialize;
use serde_json::Value;

use crate::constants::skin_depth;
use crate::input::reader::Reader;
use crate::input::{Design, Frequencies, Limits, Metal, Plating, Roughness, RoughnessModel};
use crate::interop::samples;
use crate::section::{Face, surface};
use crate::{Result, Samples};

/// A surface smoother than this, in metres, is smooth: no model tells the difference.
const NEGLIGIBLE_RQ: f64 = 1e-15;

/// A metal surface and the frequencies at which to evaluate it.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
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
        let mut design = Design::blank();
        design.read_metal(&input)?;
        Ok(Self {
            metal: design.metal,
            roughness: design.roughness,
            frequencies: Frequencies::read(&input)?,
        })
    }
}

/// The impedance of an exposed, plated face of thick metal.
///
/// # Errors
///
/// An input out of range.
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

/// What roughness adds to the impedance of some faces that are alike, at each frequency.
#[derive(Clone, Debug)]
pub struct Excess {
    pub faces: Vec<Face>,
    /// In ohms per square.
    pub impedance: Vec<Complex64>,
}

/// The RMS height of one kind of face.
pub fn rq_of(roughness: &Roughness, face: Face) -> f64 {
    let rq = roughness.faces();
    match face {
        Face::Top | Face::PlaneTop => rq.top,
        Face::Bottom | Face::PlaneBottom => rq.bottom,
        Face::Wall | Face::PlaneWall => rq.side,
    }
}

/// The excess of each of `faces` that is rough. Faces that are alike are solved once.
pub fn excesses(
    metal: &Metal,
    roughness: &Roughness,
    faces: impl Iterator<Item = Face>,
    frequencies: &[f64],
) -> Vec<Excess> {
    let finish = |face| (rq_of(roughness, face), surface::layers_on(metal, face));
    let mut excesses: Vec<Excess> = Vec::new();
    for kind in faces {
        let (rq, layers) = finish(kind);
        if roughness.model == RoughnessModel::None || rq < NEGLIGIBLE_RQ {
            continue;
        }
        if let Some(alike) = excesses
            .iter_mut()
            .find(|known| finish(known.faces[0]) == (rq, layers))
        {
            alike.faces.push(kind);
            continue;
        }
        let mut impedance = face(metal, layers, roughness.model, rq, frequencies);
        for (impedance, &frequency) in impedance.iter_mut().zip(frequencies) {
            // Averaging across a plated face lets buried metal conduct where the plating lies, which
            // can read below the smooth face. Real plating follows the roughness, and gains nothing.
            let excess = *impedance - surface::impedance(layers, metal, frequency);
            *impedance = Complex64::new(excess.re.max(0.0), excess.im.max(0.0));
        }
        excesses.push(Excess {
            faces: vec![kind],
            impedance,
        });
    }
    excesses
}

/// The conductivity and permeability of the metal that the roughness is made of.
pub fn outermost(metal: &Metal, plating: &[Plating]) -> (f64, f64) {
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
        let smooth = surface::impedance(plating, metal, frequency);
        // For one metal this is K Zs. Built on Re Zs, it also stays passive on any plating.
        let excess = excess(skin_depth(frequency, conductivity, mu_r) / rq);
        smooth + excess * Complex64::new(smooth.re, smooth.re)
    };
    frequencies.iter().map(rough).collect()
}
