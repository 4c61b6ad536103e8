//! The points of an extracted line that no real line could give.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::robust::{local_noise, median};
use crate::constants::C0;

/// A difference counts from this many standard deviations of the noise around it.
const BEYOND_NOISE: f64 = 5.0;
/// An air line's √eps_eff may fall this far below 1 through an error in its lengths.
const AIR_LINE: f64 = 0.99;
/// A point is wild if its √eps_eff lies this share from its neighbours'.
const WILD: f64 = 0.005;

/// Why a point cannot be right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// Its eps_eff is below 1, or its phase runs backward.
    FasterThanLight,
    /// It gains, by more than the noise.
    Gain,
    /// Its eps_eff jumps away from its neighbours' and back, by more than the noise.
    Wild,
}

/// The flaw, if any, of γ at each frequency.
pub fn flaws(frequencies: &[f64], gamma: &[Complex64]) -> Vec<Option<Flaw>> {
    let in_vacuum = |(gamma, frequency): (&Complex64, &f64)| gamma.im * C0 / (TAU * frequency);
    let index: Vec<f64> = gamma.iter().zip(frequencies).map(in_vacuum).collect();
    let alpha: Vec<f64> = gamma.iter().map(|gamma| gamma.re).collect();
    // A median over a centred window follows any rise or fall exactly.
    let last = index.len().saturating_sub(1);
    let trend_at = |at: usize| {
        let reach = at.min(last - at).min(3);
        median(index[at - reach..=at + reach].to_vec())
    };
    let trend: Vec<f64> = (0..index.len()).map(trend_at).collect();
    let alpha_noise = local_noise(&alpha);
    // The noise is about even in β, and so grows in the index toward DC.
    let off_trend = |at: usize| (index[at] - trend[at]) * frequencies[at];
    let index_noise = local_noise(&index);
    let phase_noise = local_noise(&(0..index.len()).map(off_trend).collect::<Vec<_>>());
    let flaw = |at: usize| {
        let noise = index_noise[at].max(phase_noise[at] / frequencies[at]);
        if index[at] < AIR_LINE || index[at] + BEYOND_NOISE * noise < 1.0 - 1e-4 {
            Some(Flaw::FasterThanLight)
        } else if alpha[at] < -BEYOND_NOISE * alpha_noise[at] - 1e-6 * gamma[at].im {
            Some(Flaw::Gain)
        } else if (index[at] - trend[at]).abs() > BEYOND_NOISE * noise + WILD * trend[at].abs() {
            Some(Flaw::Wild)
        } else {
            None
        }
    };
    (0..gamma.len()).map(flaw).collect()
}
