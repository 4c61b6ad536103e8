//! Rq, conductivity, permittivity and loss tangent, fitted to an extracted line.

use serde::Serialize;

pub use crate::studies::fit::{Bounds, Estimate, FitInput};

use super::extraction::ExtractedLine;
use crate::interop::samples;
use crate::studies::fit;
use crate::warning::Warning;
use crate::{Analyzer, Design, Result, Samples};

/// A fitted design.
#[derive(Clone, Debug, PartialEq, Serialize)]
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

/// Fits the chosen inputs of `design` to `measured`, by weighted least squares on α and β.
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
        input,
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
