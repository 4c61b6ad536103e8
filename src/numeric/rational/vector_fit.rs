//! Vector fitting: Gustavsen and Semlyen (1999, doi:10.1109/61.772353), with the relaxed
//! normalisation of Gustavsen (2006, doi:10.1109/TPWRD.2005.860281).

use num_complex::Complex64;

use super::{Rational, basis};
use crate::numeric::least_squares::LeastSquares;

/// The fit ends after this many additions that fail to cut the error to `PROGRESS` of the least.
const PATIENCE: usize = 4;
const PROGRESS: f64 = 0.85;
/// The most poles, conjugates included. The work grows as the cube of their number.
const MOST_POLES: usize = 120;
/// No pole lies further above the band than this factor, which spares a simulator tiny time steps.
const HIGHEST_POLE: f64 = 30.0;
/// No resonance is sharper than this damping ratio, unless the samples around it are closer.
const LEAST_DAMPING: f64 = 0.3;

/// One value to fit.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// The angular frequency, in units of the top of the band.
    pub omega: f64,
    pub value: Complex64,
    /// The error that is good enough. Its inverse is the sample's weight.
    pub tolerance: f64,
}

/// Samples in rising order. Those above the band only keep the fit from running wild there.
///
/// Every other one is fitted. Those between show when more poles have begun to follow noise.
#[derive(Clone, Debug)]
pub struct Target(pub Vec<Sample>);

impl Target {
    /// A fit that starts with `pairs` of complex poles across the band, and gains poles until it
    /// meets every tolerance in the band, or stops improving.
    pub fn fit(&self, pairs: usize) -> Rational {
        let decades = (-self.0[0].omega.log10()) as i32;
        let real = (0..decades)
            .step_by(2)
            .map(|decade| Complex64::from(-(0.1f64.powi(decade))));
        let pairs = pairs.min(MOST_POLES / 3);
        let complex = (1..=pairs).map(|pair| Complex64::new(-1.0, pair as f64) / pairs as f64);
        let mut poles: Vec<Complex64> = real.chain(complex).collect();
        let mut best = self.with_poles(Vec::new());
        poles = self.relocated(poles);
        let (mut least, mut stalled) = (f64::INFINITY, 0);
        while self.worst(&best).1 > 1.0 && stalled < PATIENCE {
            poles = self.relocated(poles);
            let fit = self.with_poles(poles.clone());
            let (omega, worst) = self.worst(&fit);
            let misfit = self
                .errors(&fit)
                .map(|error| error * error)
                .sum::<f64>()
                .sqrt();
            let added = 1 + fit.order() / 12;
            let is_full = fit.order() + 2 * added > MOST_POLES;
            stalled += 1;
            if worst <= 1.0 || misfit < PROGRESS * least {
                (best, least, stalled) = (fit, misfit, 0);
            }
            if is_full {
                break;
            }
            let near_worst = |index| Complex64::new(-0.3, 1.0) * omega * 0.8f64.powi(index as i32);
            poles.extend((0..added).map(near_worst));
        }
        best
    }

    /// The error of `fit` at each sample in the band, in tolerances.
    pub fn errors(&self, fit: &Rational) -> impl Iterator<Item = f64> {
        let in_band = self.0.iter().take_while(|sample| sample.omega <= 1.0);
        in_band.map(|sample| (fit.at(sample.omega) - sample.value).norm() / sample.tolerance)
    }

    /// The problem of the best coefficients for the poles of `fit`.
    pub fn coefficient_problem(&self, fit: &Rational) -> LeastSquares {
        let weighted = |sample: &Sample| {
            [sample.value.re, sample.value.im].map(|part| part / sample.tolerance)
        };
        let right = self.fitted().flat_map(weighted).collect();
        LeastSquares::new(self.columns(&fit.poles, &|_| Complex64::ONE), right)
    }

    fn fitted(&self) -> impl ExactSizeIterator<Item = &Sample> {
        self.0.iter().step_by(2)
    }

    fn with_poles(&self, poles: Vec<Complex64>) -> Rational {
        let mut fit = Rational {
            poles,
            coefficients: Vec::new(),
        };
        fit.coefficients = self.coefficient_problem(&fit).solve();
        fit
    }

    /// Where in the band `fit` is worst, and its error there in tolerances.
    pub fn worst(&self, fit: &Rational) -> (f64, f64) {
        let frequencies = self.0.iter().map(|sample| sample.omega);
        frequencies
            .zip(self.errors(fit))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or_default()
    }

    /// Each basis function times `factor`, weighted, with a row for each part of each sample.
    fn columns(&self, poles: &[Complex64], factor: &dyn Fn(&Sample) -> Complex64) -> Vec<Vec<f64>> {
        let mut columns = vec![vec![0.0; 2 * self.fitted().len()]; basis(poles, 1.0).len()];
        for (index, sample) in self.fitted().enumerate() {
            let weight = factor(sample) / sample.tolerance;
            for (column, term) in columns.iter_mut().zip(basis(poles, sample.omega)) {
                let entry = weight * term;
                (column[2 * index], column[2 * index + 1]) = (entry.re, entry.im);
            }
        }
        columns
    }

    /// Fits σ f and σ with the same `poles`. The zeros of σ are better poles for f.
    fn relocated(&self, poles: Vec<Complex64>) -> Vec<Complex64> {
        let mut columns = self.columns(&poles, &|_| Complex64::ONE);
        let size = columns.len();
        columns.extend(self.columns(&poles, &|sample| -sample.value));
        // One more row asks that Re σ average 1, which rules out σ = 0.
        let mut sums = vec![0.0; 2 * size];
        for sample in self.fitted() {
            for (sum, term) in sums[size..].iter_mut().zip(basis(&poles, sample.omega)) {
                *sum += term.re;
            }
        }
        let mut right = vec![0.0; 2 * self.fitted().len()];
        right.push(self.fitted().len() as f64);
        for (column, sum) in columns.iter_mut().zip(sums) {
            column.push(sum);
        }
        let coefficients = LeastSquares::new(columns, right).solve().split_off(size);
        let sigma = Rational {
            poles,
            coefficients,
        };
        sigma
            .zeros()
            .into_iter()
            .filter_map(|zero| self.as_pole(zero))
            .collect()
    }

    /// `zero` made stable, and kept where the samples can see it. `None` for the lower of a pair.
    fn as_pole(&self, zero: Complex64) -> Option<Complex64> {
        /// A zero that is within this angle of the real axis is real.
        const REAL: f64 = 1e-5;
        let size = zero.norm().clamp(self.0[0].omega, HIGHEST_POLE);
        let direction = zero / zero.norm();
        if direction.im.abs() < REAL {
            return Some(Complex64::from(-size));
        }
        // A resonance that is narrower than the step between samples could hide there.
        let next = self
            .0
            .partition_point(|sample| sample.omega < size)
            .clamp(1, self.0.len() - 1);
        let least = LEAST_DAMPING.min(2.0 * (1.0 - self.0[next - 1].omega / self.0[next].omega));
        (direction.im > 0.0)
            .then(|| size * Complex64::new(-direction.re.abs().max(least), direction.im))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recovers_a_resonance_and_a_pole_four_decades_below_it() {
        let (slow, ringing) = (Complex64::from(-5e-5), Complex64::new(-0.05, 0.5));
        let sample = |index| {
            let s = Complex64::new(0.0, 10f64.powf(f64::from(index) / 120.0));
            Sample {
                omega: s.im,
                value: s / (s - slow) + 0.1 / ((s - ringing) * (s - ringing.conj())),
                tolerance: 1e-5,
            }
        };
        let fit = Target((-720..=0).map(sample).collect()).fit(0);
        for exact in [slow, ringing] {
            let is_found = |pole: &Complex64| (pole / exact - 1.0).norm() < 1e-5;
            assert!(fit.poles.iter().any(is_found), "{fit:?}");
        }
    }
}
