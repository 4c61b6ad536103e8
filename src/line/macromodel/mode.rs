//! The macromodel of one mode: a delay, and rational fits of what is left.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::passivity;
use crate::constants::DB_PER_NEPER;
use crate::input::{Design, Spacing};
use crate::line::Analysis;
use crate::numeric::rational::{Rational, Sample, Target};
use crate::numeric::sqrt;

/// The search ends at a model whose S-parameters are this close.
const GOOD_ENOUGH: f64 = 0.006;
/// The relative error to aim for in the admittance, and in 1 − P while that is small. It is also
/// about the error of the line's R, L and C at low frequency.
const RELATIVE_ERROR: f64 = 0.004;
/// The error to aim for in P, on a matched line.
const ABSOLUTE_ERROR: f64 = 0.002;
/// The first sample is held this much closer, for an exact DC resistance.
const DC_WEIGHT: f64 = 20.0;
/// Above the band, the fits are drawn toward the last admittance and toward P = 0, but may stray by
/// about these shares.
const STRAY: (f64, f64) = (0.3, 3.0);
/// A wave that has lost this many nepers no longer matters.
const FADED: f64 = 6.0;
/// The front of a lossy line's response leads its phase delay, by about this many cycles a neper.
const LEAD_PER_NEPER: f64 = 0.2;
/// Further leads to try, in cycles. Each costs poles, and makes room for more of a precursor.
const LEADS: [f64; 6] = [0.0, 0.4, 1.2, 3.5, 8.0, 16.0];
/// A longer lead is kept only if it cuts the error to this share.
const WORTH_A_LEAD: f64 = 0.85;
/// A model with more error than this is beyond refining.
const HOPELESS: f64 = 0.05;
/// The rounds of refining.
const ROUNDS: usize = 4;
/// In each, a sample's squared weight is multiplied by its error over half the worst, or by this.
const LEAST_REWEIGHT: f64 = 0.2;
/// Where poles are added for passivity, which often needs P to fall just above the band.
const SPARE_POLES: [f64; 6] = [0.4, 0.7, 1.0, 1.4, 2.1, 3.5];
/// Their damping ratio, at which neighbours overlap.
const SPARE_DAMPING: f64 = 0.25;
/// A delay of fewer radians is left to the poles, for it would only force short time steps.
const SHORTEST_DELAY: f64 = 0.1;

/// The line by the method of characteristics (Branin, "Transient analysis of lossless transmission
/// lines", *Proc. IEEE* 55, 2012, 1967). The current into each end is Yc V − P (Yc V + I), with
/// that V and I taken at the other end. For the lossless case, see
/// <https://doc.modelica.org/Modelica%204.0.0/Resources/helpOM/Modelica.Electrical.Analog.Lines.TLine1.html>.
///
/// Angular frequencies are in units of the top of the band.
#[derive(Clone, Debug)]
pub struct ModeModel {
    /// The characteristic admittance Yc, times the port impedance.
    pub admittance: Rational,
    /// The propagation function P is (1 − `deficit`) exp(−jω `delay`).
    pub deficit: Rational,
    /// In radians at the top of the band.
    pub delay: f64,
    /// The largest error in S11 or S21, as complex numbers.
    pub error: f64,
}

/// The line at one frequency.
struct Point {
    omega: f64,
    /// γ times the length.
    exponent: Complex64,
    /// Yc times the port impedance.
    admittance: Complex64,
}

/// Entry `index` of `line`, with a `leakage` in siemens and the series resistance that matches it.
fn point(design: &Design, line: &Analysis, index: usize, leakage: f64) -> Point {
    let port = design.port_impedance;
    let exponent = Complex64::new(
        line.loss_db_per_m.total[index] * design.line.length / DB_PER_NEPER,
        line.electrical_length[index].to_radians(),
    );
    let impedance = Complex64::new(line.z0_re[index], line.z0_im[index]) / port;
    let (series, shunt) = (
        exponent * impedance + leakage * port,
        exponent / impedance + leakage * port,
    );
    let admittance = sqrt(shunt / series);
    Point {
        omega: line.frequency[index] / line.frequency[line.frequency.len() - 1],
        exponent: series * admittance,
        admittance,
    }
}

impl ModeModel {
    /// The best passive model that is found for the `chosen` entries of `line`, whose frequencies
    /// rise. Its error is taken over all of them.
    pub fn fit(design: &Design, line: &Analysis, chosen: &[usize], leakage: f64) -> Option<Self> {
        let points: Vec<Point> = chosen
            .iter()
            .map(|&index| point(design, line, index, leakage))
            .collect();
        let admittance_target = admittance_target(&points);
        let admittance = admittance_target.fit(0);
        let felt = points
            .iter()
            .take_while(|point| point.exponent.re < FADED)
            .count();
        let felt = &points[..felt.max(1)];
        let last = &felt[felt.len() - 1];
        let phase_delays = felt.iter().map(|point| point.exponent.im / point.omega);
        // Loss alone gives no phase at DC, so only the upper part of the band tells the delay.
        let least_delay = phase_delays
            .skip(felt.len() / 2)
            .fold(f64::INFINITY, f64::min);
        let mut best: Option<(Self, [Target; 2])> = None;
        for lead in LEADS {
            let cycles = lead + LEAD_PER_NEPER * last.exponent.re;
            let delay = least_delay - 2.0 * PI * cycles / last.omega;
            let delay = if delay < SHORTEST_DELAY { 0.0 } else { delay };
            let targets = [admittance_target.clone(), deficit_target(&points, delay)];
            // A pair of poles turns the phase by up to a cycle.
            let pairs = (last.exponent.im - delay * last.omega) / (2.0 * PI);
            let mut fitted = Self {
                admittance: admittance.clone(),
                deficit: targets[1].fit(pairs as usize),
                delay,
                error: f64::INFINITY,
            };
            let lean = fitted.clone().passive(&targets, line);
            let passive = lean.filter(|model| model.error < GOOD_ENOUGH).or_else(|| {
                // A line with next to no loss needs few poles, which leaves passivity none to use.
                fitted.admittance.fill_decades(points[0].omega);
                fitted.deficit.fill_decades(points[0].omega);
                fitted.passive(&targets, line)
            });
            if let Some(model) = passive
                && best
                    .as_ref()
                    .is_none_or(|best| model.error < WORTH_A_LEAD * best.0.error)
            {
                best = Some((model, targets));
            }
            if delay == 0.0 || best.as_ref().is_some_and(|best| best.0.error < GOOD_ENOUGH) {
                break;
            }
        }
        best.map(|(model, targets)| model.refined(&targets, line))
    }

    /// The passive model with these poles that best fits the `targets` of its two functions.
    fn passive(self, targets: &[Target; 2], line: &Analysis) -> Option<Self> {
        let problem = targets[0].coefficient_problem(&self.admittance);
        let problem = problem.beside(targets[1].coefficient_problem(&self.deficit));
        let mut model = passivity::enforce(self, &problem)?;
        model.error = model.error_against(line);
        Some(model)
    }

    /// A model that is not good enough gains poles around the top of the band, and its worst
    /// samples gain weight (Lawson's method; Rice and Usow, 1968,
    /// doi:10.1090/S0025-5718-1968-0232137-6).
    fn refined(mut self, targets: &[Target; 2], line: &Analysis) -> Self {
        let (mut trial, mut weighted) = (self.clone(), targets.clone());
        for omega in SPARE_POLES {
            let pole = omega * Complex64::new(-SPARE_DAMPING, 1.0);
            trial.admittance.add_pole(pole);
            trial.deficit.add_pole(pole);
        }
        for _ in 0..ROUNDS {
            if !(GOOD_ENOUGH..HOPELESS).contains(&self.error) {
                break;
            }
            for (index, fit) in [&trial.admittance, &trial.deficit].into_iter().enumerate() {
                let worst = targets[index].worst(fit).1;
                for (sample, error) in weighted[index].0.iter_mut().zip(targets[index].errors(fit))
                {
                    sample.tolerance /= (2.0 * error / worst).max(LEAST_REWEIGHT).sqrt();
                }
            }
            let Some(model) = trial.passive(&weighted, line) else {
                break;
            };
            if model.error < self.error {
                self = model.clone();
            }
            trial = model;
        }
        self
    }

    fn error_against(&self, line: &Analysis) -> f64 {
        let top = line.frequency[line.frequency.len() - 1];
        let error = |(index, frequency): (usize, &f64)| {
            let omega = frequency / top;
            let admittance = self.admittance.at(omega);
            let reflected = (1.0 - admittance) / (1.0 + admittance);
            let passed = (1.0 - self.deficit.at(omega)) * Complex64::cis(-omega * self.delay);
            let echoes = (1.0 - (reflected * passed).powu(2)).inv();
            let s11 = reflected * (1.0 - passed * passed) * echoes;
            let s21 = passed * (1.0 - reflected * reflected) * echoes;
            let miss = |model: Complex64, re: &[f64], im: &[f64]| {
                (model - Complex64::new(re[index], im[index])).norm()
            };
            miss(s11, &line.s11_re, &line.s11_im).max(miss(s21, &line.s21_re, &line.s21_im))
        };
        let errors = line.frequency.iter().enumerate().map(error);
        errors.max_by(f64::total_cmp).unwrap_or_default().abs()
    }
}

fn admittance_target(points: &[Point]) -> Target {
    let sample = |point: &Point| Sample {
        omega: point.omega,
        value: point.admittance,
        tolerance: RELATIVE_ERROR * point.admittance.norm(),
    };
    let last = points[points.len() - 1].admittance.norm();
    completed(points.iter().map(sample).collect(), last, STRAY.0 * last)
}

fn deficit_target(points: &[Point], delay: f64) -> Target {
    let sample = |point: &Point| {
        let value = 1.0 - (Complex64::new(0.0, point.omega * delay) - point.exponent).exp();
        // At a resonance, a mismatch magnifies the error of P.
        let mismatch = 0.5 * (point.admittance.norm() + point.admittance.norm().recip());
        let magnified = mismatch.min(1.0 + point.exponent.re.recip());
        Sample {
            omega: point.omega,
            value,
            tolerance: (RELATIVE_ERROR * point.exponent.norm()).min(ABSOLUTE_ERROR / magnified),
        }
    };
    completed(points.iter().map(sample).collect(), 1.0, STRAY.1)
}

/// `samples` with more weight at DC, and with `value` and `tolerance` above the band.
fn completed(mut samples: Vec<Sample>, value: f64, tolerance: f64) -> Target {
    samples[0].tolerance /= DC_WEIGHT;
    let near = Spacing::Log.spread(1.025, 3.0, 40);
    let above = near.into_iter().chain(Spacing::Log.spread(3.3, 100.0, 30));
    samples.extend(above.map(|omega| Sample {
        omega,
        value: value.into(),
        tolerance,
    }));
    Target(samples)
}
