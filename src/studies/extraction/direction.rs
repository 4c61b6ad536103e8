//! Which of the eigenproblem's two waves is the forward one.
//!
//! Three things tell: a launch passes more than it reflects, a line loses, and a longer line lags.
//! The first fails with a poor launch, the second where noise exceeds the loss, and the third past
//! half a turn. So each gives only a first guess at γ, whose trend then picks the sign at every
//! frequency. The guess that leaves the fewest impossible points wins.

use num_complex::Complex64;

use super::multiline::Transits;
use super::phase::{Propagation, closest_pair, nearest, propagation};
use super::plausible::{Flaw, flaws};
use super::robust::running_median;
use crate::numeric::straight_line;

/// The trend overrules a guess only if the other sign lies this much nearer, in squared distance.
const CLEARLY_NEARER: f64 = 0.25;

/// Whether to keep the sign that the launches give.
type Guess<'a> = &'a dyn Fn(&Transits) -> bool;

/// γ at each frequency, and what is wrong with it there. `lengths` rise.
pub fn solve(
    frequencies: &[f64],
    lengths: &[f64],
    transits: &[Transits],
) -> (Propagation, Vec<Option<Flaw>>) {
    let loses = |at: &Transits| {
        let losses: Vec<f64> = at.logs.iter().map(|log| log.re).collect();
        straight_line(lengths, &losses).1 >= 0.0
    };
    let pair = closest_pair(lengths);
    let lag = |at: &Transits| nearest((at.logs[pair] - at.logs[pair - 1]).im, 0.0);
    let lags = |at: &Transits| lag(at) >= 0.0;
    let within_half_turn = transits.iter().take_while(|at| lag(at).abs() < 2.0).count();
    let clear: Vec<usize> = (0..transits.len())
        .filter(|&index| transits[index].is_clear)
        .collect();
    let all: Vec<usize> = (0..transits.len()).collect();
    let trusted = if 2 * clear.len() >= all.len() {
        &clear
    } else {
        &all
    };
    let attempt = |keeps_sign: Guess, trusted: &[usize]| {
        let signed = |at: &Transits| {
            let sign = if keeps_sign(at) { 1.0 } else { -1.0 };
            at.logs.iter().map(|log| sign * log).collect()
        };
        let mut logs: Vec<Vec<Complex64>> = transits.iter().map(signed).collect();
        follow_trend(frequencies, lengths, &mut logs, trusted);
        let solution = propagation(frequencies, lengths, &logs);
        let flaws = flaws(frequencies, &solution.gamma);
        (solution, flaws)
    };
    let badness = |(solution, flaws): &(Propagation, Vec<Option<Flaw>>)| {
        let count: usize = flaws
            .iter()
            .flatten()
            .map(|&flaw| if flaw == Flaw::Gain { 1 } else { 2 })
            .sum();
        count
            + if solution.fits_lengths() {
                0
            } else {
                flaws.len()
            }
    };

    let mut best = attempt(&|_| true, trusted);
    let others: [(Guess, &[usize]); 3] = [
        (&loses, &all),
        (&lags, &all[..within_half_turn.max(1)]),
        (&|_| false, trusted),
    ];
    for (keeps_sign, trusted) in others {
        if badness(&best) > 0 {
            let other = attempt(keeps_sign, trusted);
            if 3 * badness(&other) < 2 * badness(&best) {
                best = other;
            }
        }
    }
    // With wrong lengths every point is wrong, and the jumps among them say nothing more.
    if !best.0.fits_lengths() {
        for flaw in &mut best.1 {
            flaw.take_if(|flaw| *flaw == Flaw::Wild);
        }
    }
    best
}

/// Solves at the `trusted` frequencies, and reverses `logs` wherever that trend clearly asks for it.
fn follow_trend(
    frequencies: &[f64],
    lengths: &[f64],
    logs: &mut [Vec<Complex64>],
    trusted: &[usize],
) {
    let known: Vec<f64> = trusted.iter().map(|&index| frequencies[index]).collect();
    let known_logs: Vec<_> = trusted.iter().map(|&index| logs[index].clone()).collect();
    let gamma = propagation(&known, lengths, &known_logs).gamma;
    let alpha: Vec<f64> = gamma.iter().map(|gamma| gamma.re).collect();
    let delay: Vec<f64> = gamma
        .iter()
        .zip(&known)
        .map(|(gamma, frequency)| gamma.im / frequency)
        .collect();
    let (alpha, delay) = (running_median(&alpha, 5), running_median(&delay, 5));

    for (at, &frequency) in logs.iter_mut().zip(frequencies) {
        let near = known
            .partition_point(|&known| known < frequency)
            .min(known.len() - 1);
        let expected = Complex64::new(alpha[near], delay[near] * frequency);
        let distance = |sign: f64| -> f64 {
            let squared = |(log, length): (&Complex64, &f64)| {
                let error = sign * log - expected * (length - lengths[0]);
                error.re.powi(2) + nearest(error.im, 0.0).powi(2)
            };
            at.iter().zip(lengths).map(squared).sum()
        };
        if distance(-1.0) < CLEARLY_NEARER * distance(1.0) {
            at.iter_mut().for_each(|log| *log = -*log);
        }
    }
}
