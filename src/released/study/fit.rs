//! Rq, conductivity, permittivity and loss tangent, fitted to an extracted line.

use serde::Serialize;
use serde_json::Value;

pub use crate::studies::fit::{Bounds, Estimate};

use super::extraction::ExtractedLine;
use crate::input::reader::{Choice, Reader};
use crate::interop::samples;
use crate::studies::Band;
use crate::studies::fit::{self, Fitted};
use crate::warning::Warning;
use crate::{Analyzer, Design, Result, Samples};

/// The inputs of [`FitInput::parameters`], in its order.
const FITTED: [Fitted; 4] = [
    Fitted::Rq,
    Fitted::Conductivity,
    Fitted::EpsR,
    Fitted::LossTangent,
];

/// Which inputs to fit, and over what band.
#[derive(Clone, Debug, PartialEq)]
#[deprecated(note = "use `model::FitInput`")]
pub struct FitInput {
    /// The bounds of each input to fit: Rq, the conductivity, εr and tan δ.
    pub parameters: [Option<Bounds>; 4],
    /// Default: the measurement, up to where radiation could pass for roughness.
    pub band: Option<Band>,
}

impl FitInput {
    /// Reads the plain object of the JavaScript API, as far as these fields hold it.
    pub fn from_value(value: &Value) -> Result<Self> {
        let input = Reader::new(value, "", &["parameters", "band"])?;
        input.section("parameters", &FITTED.map(Fitted::name))?;
        let chosen = fit::FitInput::from_value(value)?.parameters;
        let bounds = |wanted| Some(chosen.iter().find(|(fitted, _)| *fitted == wanted)?.1);
        Ok(Self {
            parameters: FITTED.map(bounds),
            band: Band::read(&input)?,
        })
    }

    fn general(&self) -> fit::FitInput {
        let chosen = |(fitted, bounds): (Fitted, Option<Bounds>)| Some((fitted, bounds?));
        fit::FitInput {
            parameters: FITTED
                .into_iter()
                .zip(self.parameters)
                .filter_map(chosen)
                .collect(),
            start: self.band.map(|band| band.start),
            stop: self.band.map(|band| band.stop),
        }
    }
}

/// A fitted design.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[deprecated(note = "use `model::Fit`")]
pub struct Fit {
    /// The given design with the fitted values.
    pub design: Design,
    /// Each fitted input.
    pub estimates: Vec<Estimate>,
    /// The frequencies that were fitted, in hertz.
    #[serde(serialize_with = "samples")]
    pub frequency: Samples,
    /// Model over measurement, less 1.
    #[serde(serialize_with = "samples")]
    pub eps_eff_residual: Samples,
    /// The same, with the divisor held to at least half the modelled loss.
    #[serde(serialize_with = "samples")]
    pub loss_residual: Samples,
    /// The RMS of `eps_eff_residual`.
    pub eps_eff_rms: f64,
    /// The RMS of `loss_residual`.
    pub loss_rms: f64,
    /// What the data cannot tell, and the line model's warnings within the band.
    pub warnings: Vec<Warning>,
}

/// Fits the chosen inputs of `design` to `measured`: εr to the phase, and the others to the loss.
#[deprecated(note = "use `model::fit_line`")]
pub fn fit_line(
    analyzer: &mut Analyzer,
    design: &Design,
    measured: &ExtractedLine,
    input: &FitInput,
) -> Result<Fit> {
    let fit = fit::fit_line(
        &mut analyzer.general,
        &design.general(),
        &measured.to_general(),
        &input.general(),
    )?;
    Ok(Fit {
        design: Design::of(&fit.design),
        estimates: fit.estimates,
        frequency: fit.frequency,
        eps_eff_residual: fit.eps_eff_residual,
        loss_residual: fit.loss_residual,
        eps_eff_rms: fit.eps_eff_rms,
        loss_rms: fit.loss_rms,
        warnings: fit.warnings,
    })
}
