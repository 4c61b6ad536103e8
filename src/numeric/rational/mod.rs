//! Stable, real rational functions of s = jω, and their fit to samples.

mod vector_fit;

use num_complex::Complex64;

pub use vector_fit::{Sample, Target};

/// c + Σ r s/(s − p).
///
/// Every term vanishes at DC, so a function that is tiny there keeps its relative accuracy.
#[derive(Clone, Debug)]
pub struct Rational {
    /// In the left half-plane. One with an imaginary part stands for its conjugate too.
    poles: Vec<Complex64>,
    /// c, then the r of each pole: one number if the pole is real, and otherwise both parts.
    coefficients: Vec<f64>,
}

/// What each coefficient multiplies at the angular frequency `omega`.
fn basis(poles: &[Complex64], omega: f64) -> Vec<Complex64> {
    let s = Complex64::new(0.0, omega);
    let mut basis = Vec::with_capacity(2 * poles.len() + 1);
    basis.push(Complex64::ONE);
    for pole in poles {
        let term = s / (s - pole);
        if pole.im == 0.0 {
            basis.push(term);
        } else {
            let mirrored = s / (s - pole.conj());
            basis.extend([term + mirrored, Complex64::I * (term - mirrored)]);
        }
    }
    basis
}

impl Rational {
    /// The value at s = j`omega`.
    pub fn at(&self, omega: f64) -> Complex64 {
        let basis = basis(&self.poles, omega);
        basis
            .iter()
            .zip(&self.coefficients)
            .map(|(term, c)| term * c)
            .sum()
    }

    /// The value at DC.
    pub fn constant(&self) -> f64 {
        self.coefficients[0]
    }

    /// Each p with its r. A complex term stands for its conjugate too.
    pub fn terms(&self) -> Vec<(Complex64, Complex64)> {
        let mut rest = self.coefficients[1..].iter().copied();
        let mut next = || rest.next().unwrap_or_default();
        let term = |&pole: &Complex64| {
            let re = next();
            (
                pole,
                Complex64::new(re, if pole.im == 0.0 { 0.0 } else { next() }),
            )
        };
        self.poles.iter().map(term).collect()
    }

    /// The number of poles, conjugates included.
    pub fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// How Re(`direction`* × the value at `omega`) grows with each coefficient.
    pub fn gradient(&self, omega: f64, direction: Complex64) -> Vec<f64> {
        let along = |term: &Complex64| (term * direction.conj()).re;
        basis(&self.poles, omega).iter().map(along).collect()
    }

    pub fn set_coefficients(&mut self, coefficients: &[f64]) {
        self.coefficients.copy_from_slice(coefficients);
    }

    /// Adds a `pole` whose residue is 0, which leaves the function as it is.
    pub fn add_pole(&mut self, pole: Complex64) {
        self.poles.push(pole);
        self.coefficients.resize(basis(&self.poles, 1.0).len(), 0.0);
    }

    /// Adds a real pole at each power of ten from `lowest` to 1 that has none within a factor of 3.
    pub fn fill_decades(&mut self, lowest: f64) {
        for omega in (0..)
            .map(|decade| 0.1f64.powi(decade))
            .take_while(|&omega| omega > lowest)
        {
            if !self
                .poles
                .iter()
                .any(|pole| (omega / 3.0..3.0 * omega).contains(&pole.norm()))
            {
                self.add_pole(Complex64::from(-omega));
            }
        }
    }

    /// Every zero, by Aberth's iteration (1973, doi:10.1090/S0025-5718-1973-0329236-7).
    ///
    /// Working on the partial fractions keeps zeros accurate that lie ten decades apart.
    fn zeros(&self) -> Vec<Complex64> {
        const MOST_SWEEPS: usize = 80;
        const TOLERANCE: f64 = 1e-9;
        let mut terms = self.terms();
        let pairs = terms.clone().into_iter().filter(|term| term.0.im != 0.0);
        terms.extend(pairs.map(|(pole, residue)| (pole.conj(), residue.conj())));
        // Each starts beside a pole, in a direction of its own. Starts that were symmetric about
        // the real axis would stay so, and a pair could never become two real zeros.
        let start = |(index, term): (usize, &(Complex64, Complex64))| {
            term.0 * (1.0 + 0.1 * Complex64::cis(1.0 + index as f64))
        };
        let mut zeros: Vec<Complex64> = terms.iter().enumerate().map(start).collect();
        let mut moving: Vec<usize> = (0..zeros.len()).collect();
        for _ in 0..MOST_SWEEPS {
            moving.retain(|&index| {
                let s = zeros[index];
                let mut value = Complex64::from(self.constant());
                let (mut slope, mut others) = (Complex64::ZERO, Complex64::ZERO);
                for (other, &(pole, residue)) in terms.iter().enumerate() {
                    let inverse = (s - pole).inv();
                    value += residue * s * inverse;
                    slope -= residue * pole * inverse * inverse;
                    others += inverse;
                    if other != index {
                        others -= (s - zeros[other]).inv();
                    }
                }
                let step = value / (slope + value * others);
                if step.is_finite() {
                    zeros[index] -= step;
                }
                step.norm_sqr() > TOLERANCE * TOLERANCE * s.norm_sqr()
            });
        }
        zeros
    }
}
