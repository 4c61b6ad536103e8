//! From a transfer function S to its response to a Gaussian edge, whose spectrum is G:
//!
//! ```text
//! step(t) = S(0)/2 + (1/π) ∫ Im[S G exp(jωt)] dω/ω
//! ```
//!
//! An FFT alone would wrap the skin effect's slow tail around its period. So the trapezoidal rule is
//! applied in k, with ω = aΔ ln(1 + exp(k/a)). Those nodes are logarithmic toward DC, and are summed
//! directly. They soon become the even steps of an FFT. The rule's error falls exponentially with a
//! (Trefethen and Weideman, 2014, doi:10.1137/130932132).

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::input::Limits;
use crate::numeric::{dot, fft};

/// A Gaussian edge rises from 10% to 90% in this many standard deviations.
const DEVIATIONS_PER_RISE: f64 = 2.563_103_131_089_2;
/// The edge's spectrum ends at this many cycles in a rise time, where it is down to 0.1%.
const CYCLES_PER_RISE: f64 = 1.5;
/// A response starts this many rise times before the middle of the edge: five standard deviations.
pub const LEAD: f64 = 2.0;
/// The FFT's period over the length of the response. The rule's error grows toward the period's end.
const PERIODS: f64 = 1.4;
/// The a of the change of variable.
const BEND: f64 = 2.0;
/// The first k, where ω is 2e-7 Δ, and the first at which the steps are even to within 1e-6 Δ.
const NODES: (i32, i32) = (-32, 30);

/// A unit step that is centred on t = 0.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// From 10% to 90%, in seconds.
    pub rise_time: f64,
}

impl Edge {
    /// The spectrum of its slope.
    pub fn spectrum(self, frequency: f64) -> f64 {
        (-0.5 * (TAU * frequency * self.rise_time / DEVIATIONS_PER_RISE).powi(2)).exp()
    }

    /// Where that ends, in hertz.
    pub fn highest_frequency(self) -> f64 {
        CYCLES_PER_RISE / self.rise_time
    }
}

/// Even samples in time, one of which is at t = 0.
#[derive(Clone, Copy, Debug)]
pub struct Times {
    /// In seconds.
    pub step: f64,
    /// The number of samples before t = 0.
    pub before: usize,
    pub count: usize,
}

impl Times {
    /// In seconds.
    pub fn values(self) -> Vec<f64> {
        let time = |index| (index as f64 - self.before as f64) * self.step;
        (0..self.count).map(time).collect()
    }

    /// Σ Im[cₖ exp(2πj k t/period)] at each time, where c is `harmonics`, and the period has as
    /// many samples.
    pub fn sum_of_sines(self, mut harmonics: Vec<Complex64>) -> Vec<f64> {
        let length = harmonics.len();
        harmonics
            .iter_mut()
            .for_each(|harmonic| harmonic.im = -harmonic.im);
        fft::plan(length).process(&mut harmonics);
        let at = |index: usize| -harmonics[(index + length - self.before) % length].im;
        (0..self.count).map(at).collect()
    }
}

/// The frequencies that a step response needs, and what each counts for.
pub struct Transform {
    times: Times,
    /// The FFT's length.
    length: usize,
    /// Each frequency in hertz, with G Δω/πω.
    nodes: Vec<(f64, f64)>,
}

impl Transform {
    /// The `times` must be several to a rise time, and outlast every echo.
    pub fn new(edge: Edge, times: Times) -> Self {
        let length = fft::quick_length((PERIODS * times.count as f64) as usize);
        let spacing = (length as f64 * times.step).recip();
        let last = ((edge.highest_frequency() / spacing) as i32).max(NODES.1);
        let node = |k: i32| {
            let (mut steps, mut width) = (f64::from(k), 1.0);
            if k < NODES.1 {
                let growth = (steps / BEND).exp();
                (steps, width) = (BEND * growth.ln_1p(), growth / (1.0 + growth));
            }
            (
                steps * spacing,
                edge.spectrum(steps * spacing) * width / (PI * steps),
            )
        };
        Self {
            times,
            length,
            nodes: (NODES.0..last).map(node).collect(),
        }
    }

    /// Where S is wanted, rising, within the line model's range.
    pub fn frequencies(&self) -> Vec<f64> {
        let Limits { min, max, .. } = Limits::FREQUENCY;
        self.nodes
            .iter()
            .map(|node| node.0.clamp(min, max))
            .collect()
    }

    /// The step response of the S with these parts at [`Self::frequencies`].
    pub fn step(&self, re: &[f64], im: &[f64]) -> Vec<f64> {
        let term = |index: usize| {
            let (frequency, weight) = self.nodes[index];
            // Below the model's range, the phase falls in proportion to the frequency.
            weight
                * Complex64::new(
                    re[index],
                    im[index] * (frequency / Limits::FREQUENCY.min).min(1.0),
                )
        };
        let uneven = (NODES.1 - NODES.0) as usize;
        let mut harmonics = vec![Complex64::ZERO; self.length];
        for (harmonic, index) in harmonics[NODES.1 as usize..]
            .iter_mut()
            .zip(uneven..self.nodes.len())
        {
            *harmonic = term(index);
        }
        let mut step = self.times.sum_of_sines(harmonics);
        // Each sine follows from its last value and its last change: Reinsch's recurrence, which
        // stays accurate however slowly the sine turns.
        let (mut sines, mut changes, mut bends) = (Vec::new(), Vec::new(), Vec::new());
        for (index, node) in self.nodes[..uneven].iter().enumerate() {
            let turn = TAU * node.0 * self.times.step;
            let first = term(index) * Complex64::cis(-turn * self.times.before as f64);
            let chord = 2.0 * (0.5 * turn).sin();
            sines.push(first.im);
            changes.push(chord * (first * Complex64::cis(-0.5 * turn)).re);
            bends.push(chord * chord);
        }
        let ones = vec![1.0; uneven];
        for value in &mut step {
            *value += 0.5 * re[0] + dot(&sines, &ones);
            for ((sine, change), bend) in sines.iter_mut().zip(&mut changes).zip(&bends) {
                *change -= bend * *sine;
                *sine += *change;
            }
        }
        step
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A pure skin effect, exp(−√(s t₀)), answers a step with erfc(√(t₀/4t)). At the end of these
    /// times 8% of the step is still to come, and a plain FFT would wrap that around.
    #[test]
    fn a_tail_that_outlasts_the_period_does_not_wrap() {
        let (scale, edge) = (1e-10, Edge { rise_time: 1e-12 });
        let times = Times {
            step: 1e-13,
            before: 20,
            count: 50_000,
        };
        let transform = Transform::new(edge, times);
        let passed = |frequency: f64| (-Complex64::new(0.0, TAU * frequency * scale).sqrt()).exp();
        let (re, im): (Vec<f64>, Vec<f64>) = transform
            .frequencies()
            .into_iter()
            .map(passed)
            .map(|s| (s.re, s.im))
            .unzip();
        for (time, step) in times.values().into_iter().zip(transform.step(&re, &im)) {
            let sharp = |time: f64| libm::erfc((0.25 * scale / time.max(0.0)).sqrt());
            // The edge's own blur, by the two-point Gauss–Hermite rule.
            let deviation = edge.rise_time / DEVIATIONS_PER_RISE;
            let exact = 0.5 * (sharp(time - deviation) + sharp(time + deviation));
            assert!((step - exact).abs() < 1e-4, "{step} for {exact} at {time}");
        }
    }
}
