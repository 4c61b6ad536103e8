//! Roughness and plating as a surface impedance.

use serde::Serialize;
use serde_json::Value;

pub use crate::roughness::SurfaceImpedance;

use crate::input::reader::Reader;
use crate::released::design::{Frequencies, Metal, Roughness};
use crate::{Result, roughness};

/// Roughness as a factor K on the smooth surface impedance. Each function takes δ/Rq.
pub mod factor {
    pub use crate::roughness::factor::{
        groiss, groiss_inverse, hammerstad, hammerstad_inverse, huray,
    };
}

/// A metal surface and the frequencies at which to evaluate it.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[serde(default)]
#[deprecated(note = "use `model::SurfaceInput`")]
pub struct SurfaceInput {
    /// The bulk and its plating.
    pub metal: Metal,
    /// The surface is a top face: `rq_top` replaces `rq` where it is given.
    pub roughness: Roughness,
    /// In hertz.
    pub frequencies: Frequencies,
}

impl SurfaceInput {
    /// Reads the plain object of the JavaScript API.
    pub fn from_value(value: &Value) -> Result<Self> {
        Reader::new(value, "", &["metal", "roughness", "frequencies"])?;
        let roughness::SurfaceInput {
            metal,
            roughness,
            frequencies,
            ..
        } = roughness::SurfaceInput::from_value(value)?;
        Ok(Self {
            metal: Metal::of(&metal),
            roughness,
            frequencies,
        })
    }
}

/// The impedance of an exposed, plated face of thick metal.
#[deprecated(note = "use `model::surface_impedance`")]
pub fn surface_impedance(input: &SurfaceInput) -> Result<SurfaceImpedance> {
    roughness::surface_impedance(&roughness::SurfaceInput {
        metal: input.metal.general(),
        roughness: input.roughness,
        frequencies: input.frequencies.clone(),
        ..Default::default()
    })
}
