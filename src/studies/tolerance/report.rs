//! What a tolerance study finds.

use serde::Serialize;

use crate::Samples;
use crate::interop::samples;
use crate::numeric::{quantile, sort};
use crate::warning::Warning;

/// The result of a Monte Carlo study.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Tolerance {
    /// The share of samples within the limits.
    pub yields: Yields,
    /// The inputs, from the one that matters most.
    pub ranking: Vec<Influence>,
    /// The frequencies of the envelopes, in hertz.
    #[serde(serialize_with = "samples")]
    pub frequency: Samples,
    /// In ohms.
    pub z0_re: Envelope,
    /// (βc/ω)².
    pub eps_eff: Envelope,
    /// Total attenuation.
    pub loss_db_per_m: Envelope,
    /// 20 log |S11|.
    pub s11_db: Envelope,
    /// 20 log |S21|.
    pub s21_db: Envelope,
    /// The largest relative error in Z0 or loss at the most extreme sample, against a direct solve.
    pub surrogate_error: f64,
    /// The nominal design's warnings within the band, and the study's own.
    pub warnings: Vec<Warning>,
}

/// Shares from 0 to 1. A limit that was not set is met by every sample.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Yields {
    /// Within every limit.
    pub all: f64,
    /// Within the limits on Z0.
    pub z0: f64,
    /// Within the limit on return loss.
    pub return_loss: f64,
    /// Within the limit on insertion loss.
    pub insertion_loss: f64,
}

/// What one input does alone: half the change from its low end to its high end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Influence {
    /// The input's path.
    pub parameter: &'static str,
    /// On Re Z0 at the top of the band, in ohms.
    pub z0: f64,
    /// On the worst insertion loss in the band, in dB.
    pub insertion_loss_db: f64,
    /// Its share of the variance of Z0, from 0 to 1.
    pub z0_share: f64,
    /// Its share of the variance of the insertion loss.
    pub insertion_loss_share: f64,
}

/// Where the middle 95% of the samples lie, at each frequency.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Envelope {
    /// The 2.5th percentile.
    #[serde(serialize_with = "samples")]
    pub low: Samples,
    /// The 50th percentile.
    #[serde(serialize_with = "samples")]
    pub median: Samples,
    /// The 97.5th percentile.
    #[serde(serialize_with = "samples")]
    pub high: Samples,
}

impl Envelope {
    /// From every sample's value at each frequency.
    pub(super) fn of(mut by_frequency: Vec<Vec<f64>>) -> Self {
        by_frequency.iter_mut().for_each(|values| sort(values));
        let percentile = |fraction| {
            by_frequency
                .iter()
                .map(|values| quantile(values, fraction))
                .collect()
        };
        Self {
            low: percentile(0.025),
            median: percentile(0.5),
            high: percentile(0.975),
        }
    }
}
