//! What a fit finds, and what it must say about it.

use serde::Serialize;

use super::input::Unknown;
use crate::Samples;
use crate::input::Design;
use crate::interop::samples;
use crate::line::Mode;
use crate::section::CrossSection;
use crate::solver::estimates::{EquivalentSubstrate, Radiation};
use crate::warning::Warning;

/// A value is determined when its 95% interval is within this share of it.
const DETERMINED_WITHIN: f64 = 0.25;
/// Two values can stand in for each other from this correlation.
const CONFOUNDED_FROM: f64 = 0.8;

/// A fitted design.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Fit {
    /// The given design with the fitted values.
    #[cfg_attr(feature = "web", tsify(type = "InSi<Design>"))]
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

/// One fitted value, in SI units.
///
/// Its interval takes the geometry and the roughness model as exact.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Estimate {
    /// Its key in the request.
    pub parameter: &'static str,
    /// The best value.
    pub value: f64,
    /// The lower end of the 95% interval, or the bound.
    pub low: f64,
    /// The upper end of the 95% interval, or the bound.
    pub high: f64,
    /// Whether the best value lies on a bound.
    pub at_bound: bool,
    /// Whether the value is inside its bounds and known within 25%.
    pub determined: bool,
}

impl Estimate {
    /// `share` and `variance` are in units of the range between the bounds.
    pub(super) fn new(unknown: &Unknown, share: f64, variance: f64) -> Self {
        let (value, margin) = (
            unknown.value(share),
            1.96 * variance.sqrt() * (unknown.max - unknown.min),
        );
        let at_bound = share <= 0.0 || share >= 1.0;
        Self {
            parameter: unknown.key,
            value,
            low: (value - margin).max(unknown.min),
            high: (value + margin).min(unknown.max),
            at_bound,
            determined: !at_bound && margin <= DETERMINED_WITHIN * value,
        }
    }
}

pub(super) fn identifiability(
    unknowns: &[Unknown],
    estimates: &[Estimate],
    covariance: &[Vec<f64>],
) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (j, (unknown, estimate)) in unknowns.iter().zip(estimates).enumerate() {
        if estimate.at_bound {
            let message = format!(
                "The fit stopped at a bound on {}, so the data gives only a limit on it.",
                unknown.name
            );
            warnings.push(Warning::new("fit_at_bound", message));
        }
        for i in 0..j {
            let correlation = covariance[i][j] / (covariance[i][i] * covariance[j][j]).sqrt();
            if correlation.abs() > CONFOUNDED_FROM
                && !(estimate.determined && estimates[i].determined)
            {
                let message = format!(
                    "The data cannot tell {} from {} (correlation {correlation:.2}). Fix one of \
                     them, or widen the band.",
                    unknowns[i].name, unknown.name
                );
                warnings.push(Warning::new("fit_confounded", message));
            }
        }
    }
    warnings
}

/// Radiation rises faster than the skin loss, as roughness does, and is modelled less exactly.
/// It is judged by its formula even where that does not hold, or is switched off.
pub(super) fn radiation(section: &CrossSection, modes: &[Mode]) -> Option<Warning> {
    let (model, eps_r) = (
        Radiation::new(section),
        EquivalentSubstrate::of(section).eps_r,
    );
    let onset = model.onset(modes.iter().map(|mode| (mode.frequency, mode.gamma)), eps_r)?;
    let consequence = "radiation may be over 5% of the loss and could pass for roughness. End the \
                       band below that to see whether the fitted values hold.";
    Some(Warning::above("fit_radiation", onset, consequence))
}
