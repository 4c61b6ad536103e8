//! What a fit finds, and what it must say about it.

use num_complex::Complex64;
use serde::Serialize;

use super::input::Unknown;
use crate::Samples;
use crate::constants::{DB_PER_NEPER, eps_eff};
use crate::input::Design;
use crate::input::reader::Choice;
use crate::interop::samples;
use crate::line::Analysis;
use crate::numeric::dot;
use crate::warning::Warning;

/// A value is determined when its 95% interval is within this share of it.
const DETERMINED_WITHIN: f64 = 0.25;
/// Two values can stand in for each other from this correlation.
const CONFOUNDED_FROM: f64 = 0.8;
/// The model misfits if it leaves more than this in the loss, RMS and apart from the noise.
const LOSS_MISFIT: f64 = 0.08;
/// The same for the shape of eps_eff, and for its level, which a held εr may be a little off in.
const EPS_EFF_MISFIT: f64 = 0.02;
const EPS_EFF_OFFSET: f64 = 0.1;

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
    /// Model over measurement, less 1. It is empty if only the loss was measured.
    #[serde(serialize_with = "samples")]
    pub eps_eff_residual: Samples,
    /// The same, with the divisor held to at least half the modelled loss.
    #[serde(serialize_with = "samples")]
    pub loss_residual: Samples,
    /// The RMS of `eps_eff_residual`, or NaN if that is empty.
    pub eps_eff_rms: f64,
    /// The RMS of `loss_residual`.
    pub loss_rms: f64,
    /// What the data cannot tell, and the line model's warnings within the band.
    pub warnings: Vec<Warning>,
}

/// One fitted value, in SI units.
///
/// Its interval allows for the noise, and for usual errors in the inputs that were held. It takes
/// the roughness model as exact.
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
    /// Whether the model fits, and the value is inside its bounds, known within 25% and told apart
    /// from the others.
    pub determined: bool,
}

impl Estimate {
    /// `share` and `variance` are in units of the range between the bounds.
    fn new(unknown: &Unknown, share: f64, variance: f64) -> Self {
        let (value, margin) = (unknown.value(share), 1.96 * variance.sqrt());
        let at_bound = !(1e-9..=1.0 - 1e-9).contains(&share);
        Self {
            parameter: unknown.fitted.name(),
            value,
            low: unknown.value((share - margin).max(0.0)),
            high: unknown.value((share + margin).min(1.0)),
            at_bound,
            determined: !at_bound
                && value - unknown.value(share - margin) <= DETERMINED_WITHIN * value,
        }
    }
}

impl Fit {
    /// The residuals of `model`, the analysis of `design` at the frequencies of `measured` γ.
    pub(super) fn new(design: Design, model: &Analysis, measured: &[Complex64]) -> Self {
        let residuals = |(index, gamma): (usize, &Complex64)| {
            let (loss, modelled) = (DB_PER_NEPER * gamma.re, model.loss_db_per_m.total[index]);
            (
                model.eps_eff[index] / eps_eff(gamma.im, model.frequency[index]) - 1.0,
                // Noise can take a measured loss to zero or below.
                (modelled - loss) / loss.max(0.5 * modelled),
            )
        };
        let (eps_eff_residual, loss_residual): (Samples, Samples) =
            measured.iter().enumerate().map(residuals).unzip();
        let rms = |values: &[f64]| (dot(values, values) / values.len() as f64).sqrt();
        Self {
            design,
            estimates: Vec::new(),
            frequency: model.frequency.clone(),
            eps_eff_rms: rms(&eps_eff_residual),
            loss_rms: rms(&loss_residual),
            eps_eff_residual,
            loss_residual,
            warnings: Vec::new(),
        }
    }

    /// Adds `unknowns`, which lie at `point` of the unit cube, and what the data cannot tell of them.
    pub(super) fn add_estimates(
        &mut self,
        unknowns: &[Unknown],
        point: &[f64],
        covariance: &[Vec<f64>],
    ) {
        let alone: Vec<Estimate> = (0..unknowns.len())
            .map(|i| Estimate::new(&unknowns[i], point[i], covariance[i][i]))
            .collect();
        let mut estimates = alone.clone();
        for (j, unknown) in unknowns.iter().enumerate() {
            let name = unknown.fitted.label();
            if alone[j].at_bound {
                let message = format!(
                    "The fit stopped at a bound on {name}, so the data gives only a limit on it."
                );
                self.warnings.push(Warning::new("fit_at_bound", message));
            }
            for i in 0..j {
                let correlation = covariance[i][j] / (covariance[i][i] * covariance[j][j]).sqrt();
                if correlation.abs() > CONFOUNDED_FROM
                    && !(alone[i].determined && alone[j].determined)
                {
                    (estimates[i].determined, estimates[j].determined) = (false, false);
                    let message = format!(
                        "The data cannot tell {} from {name} (correlation {correlation:.2}). Fix \
                         one of them, or widen the band.",
                        unknowns[i].fitted.label()
                    );
                    self.warnings.push(Warning::new("fit_confounded", message));
                }
            }
        }
        self.estimates.extend(estimates);
    }

    /// If the model does not follow the line, says so, and calls nothing determined.
    pub(super) fn check_misfit(&mut self) {
        // Noise does not repeat from one point to the next, and a misfit does.
        let smooth = |values: &[f64]| {
            (dot(&values[1..], values) / (values.len() - 1) as f64)
                .max(0.0)
                .sqrt()
        };
        let offset = self.eps_eff_residual.iter().sum::<f64>() / self.frequency.len() as f64;
        let shape: Vec<f64> = self
            .eps_eff_residual
            .iter()
            .map(|residual| residual - offset)
            .collect();
        // With no measured eps_eff, these are NaN, and pass.
        let (what, misfit) = if smooth(&self.loss_residual) > LOSS_MISFIT {
            ("loss", smooth(&self.loss_residual))
        } else if smooth(&shape) > EPS_EFF_MISFIT || offset.abs() > EPS_EFF_OFFSET {
            ("eps_eff", smooth(&self.eps_eff_residual))
        } else {
            return;
        };
        self.estimates
            .iter_mut()
            .for_each(|estimate| estimate.determined = false);
        let message = format!(
            "The model misses the measured {what} by {:.0}% RMS, apart from the noise, so no value \
             is determined. Check the geometry, the plating and the lengths, or narrow the band.",
            100.0 * misfit
        );
        self.warnings.insert(0, Warning::new("fit_misfit", message));
    }
}
