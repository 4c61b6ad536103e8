//! From transits, whose phase is known only within a turn, to the propagation constant.

use std::f64::consts::{FRAC_PI_2, TAU};

use num_complex::Complex64;

use super::robust::median;
use crate::numeric::straight_line;

pub struct Propagation {
    /// In 1/m, at each frequency.
    pub gamma: Vec<Complex64>,
    /// The median distance of the lines' phases from a straight line in length, in radians.
    disagreement: f64,
    pub turns_are_certain: bool,
}

impl Propagation {
    pub fn fits_lengths(&self) -> bool {
        self.disagreement <= 0.2
    }
}

/// `lengths` rise, and `logs` has the logarithm of the transit at each frequency for each line.
///
/// The closest pair is unwrapped along frequency. Each longer line is then unwrapped about what
/// the shorter ones predict, so its phase may move by many turns between frequencies.
pub fn propagation(frequencies: &[f64], lengths: &[f64], logs: &[Vec<Complex64>]) -> Propagation {
    let wrapped = |line: usize| logs.iter().map(move |at| at[line].im);

    let closest = closest_pair(lengths);
    let step = lengths[closest] - lengths[closest - 1];
    let difference: Vec<f64> = wrapped(closest)
        .zip(wrapped(closest - 1))
        .map(|(a, b)| a - b)
        .collect();
    let (phase, turns_are_certain) = unwrap_delay(frequencies, &difference);
    let mut beta: Vec<f64> = phase.iter().map(|phase| phase / step).collect();

    let mut phases: Vec<Vec<f64>> = Vec::new();
    for (line, length) in lengths.iter().enumerate() {
        let span = length - lengths[0];
        let predicted: Vec<f64> = beta.iter().map(|beta| beta * span).collect();
        phases.push(unwrap_about(&predicted, wrapped(line)));
        if span > step {
            beta = phases[line].iter().map(|phase| phase / span).collect();
        }
    }

    // With equal noise on every line, the Gauss–Markov estimate is the least-squares slope.
    let mut misfits = Vec::new();
    let gamma_at = |index: usize| {
        let (_, alpha) = straight_line(
            lengths,
            &logs[index].iter().map(|log| log.re).collect::<Vec<_>>(),
        );
        let phases: Vec<f64> = phases.iter().map(|phase| phase[index]).collect();
        let (offset, beta) = straight_line(lengths, &phases);
        let misfit = lengths
            .iter()
            .zip(phases)
            .map(|(length, phase)| (phase - offset - beta * length).abs());
        misfits.push(misfit.fold(0.0, f64::max));
        Complex64::new(alpha, beta)
    };
    let gamma = (0..frequencies.len()).map(gamma_at).collect();
    Propagation {
        gamma,
        disagreement: median(misfits),
        turns_are_certain,
    }
}

/// The index of the longer of the two lines that differ least in length, and yet differ.
pub fn closest_pair(lengths: &[f64]) -> usize {
    let step = |line: &usize| lengths[*line] - lengths[line - 1];
    (1..lengths.len())
        .filter(|line| step(line) > 0.0)
        .min_by(|a, b| step(a).total_cmp(&step(b)))
        .unwrap_or(1)
}

/// `phase` moved by whole turns to lie nearest `target`.
pub fn nearest(phase: f64, target: f64) -> f64 {
    phase + TAU * ((target - phase) / TAU).round()
}

/// Unwraps a phase that grows about in proportion to frequency, and says if its turns are certain.
/// They are counted by asking that it extrapolate to zero at DC.
fn unwrap_delay(frequencies: &[f64], wrapped: &[f64]) -> (Vec<f64>, bool) {
    let mut phases = vec![nearest(wrapped[0], FRAC_PI_2)];
    for index in 1..wrapped.len() {
        let frequency = frequencies[index];
        // Until there is a slope to follow, all that is known is that phase grows.
        let from = |known: usize| {
            let (covered, step) = (
                frequencies[known] - frequencies[0],
                frequency - frequencies[known],
            );
            let advance = if covered >= 0.5 * step {
                (phases[known] - phases[0]) * step / covered
            } else {
                FRAC_PI_2
            };
            phases[known] + advance
        };
        // Once there are enough, several points vote, so that a wild one slips no turn.
        let voters = (index / 4).clamp(1, 5) | 1;
        let expected = median((index - voters..index).map(from).collect());
        phases.push(nearest(wrapped[index], expected));
    }
    if phases.len() < 3 {
        return (phases, false);
    }
    // Dispersion bends the line, so only the lowest two octaves are extrapolated.
    let low = frequencies
        .partition_point(|&f| f < 4.0 * frequencies[0])
        .max(phases.len() / 10)
        .max(3);
    let (at_dc, slope) = straight_line(&frequencies[..low], &phases[..low]);
    let remainder = nearest(at_dc, 0.0);
    let scatter = median(
        frequencies
            .iter()
            .zip(&phases)
            .take(low)
            .map(|(f, phase)| (phase - at_dc - slope * f).abs())
            .collect(),
    );
    let leverage =
        frequencies[0] / (frequencies[low - 1] - frequencies[0]) * (12.0 / low as f64).sqrt();
    phases
        .iter_mut()
        .for_each(|phase| *phase += remainder - at_dc);
    (
        phases,
        remainder.abs() + 3.0 * scatter * leverage < FRAC_PI_2,
    )
}

/// Unwraps what is left after `predicted`, and picks the turn that leaves the least at the low end.
fn unwrap_about(predicted: &[f64], wrapped: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut trend = 0.0;
    let follow = |(phase, predicted): (f64, &f64)| {
        let residual = nearest(phase - predicted, trend);
        // A running mean, so that one wild point does not slip all that follow by a turn.
        trend += 0.3 * (residual - trend);
        residual
    };
    let residuals: Vec<f64> = wrapped.zip(predicted).map(follow).collect();
    let typical = median(residuals[..residuals.len().div_ceil(4)].to_vec());
    let turns = nearest(typical, 0.0) - typical;
    predicted
        .iter()
        .zip(residuals)
        .map(|(predicted, residual)| predicted + residual + turns)
        .collect()
}
