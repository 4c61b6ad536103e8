//! Finds the line's own mode at each frequency of a span, in a basis that grows as it is needed.
//!
//! This is the nonlinear Arnoldi method (Voss, 2004). A mode is found in the basis, and its residual
//! on the whole grid, passed through one factorisation, is the next field of the basis.

use num_complex::Complex64;

use super::operators::{Operators, Tuning};
use super::space::Field;
use super::subspace::Subspace;
use crate::numeric::packed::dot;
use crate::numeric::ritz::{Lu, ritz_pairs};
use crate::numeric::sparse::{Cholesky, Dissection};

const ONE: Complex64 = Complex64::ONE;
/// A shift lies this far from the modes, on the side of gain where there are none. That also keeps
/// the pivots from zero where λ equals a layer's permittivity.
const OFF_AXIS: f64 = 0.02;
/// Fields that are drawn from the strip's current before any mode is chosen.
const SEEDS: usize = 3;
/// Arnoldi steps within the basis. The absorber's own modes cluster, and are not waited for.
const STEPS: usize = 12;
/// A frequency that needs more corrections than this gets a factorisation of its own.
const PATIENCE: usize = 8;
/// The error allowed in the field on the metal. That field sets the loss, but on a good line it is
/// too small a part of the whole to move λ.
const ON_METAL: f64 = 0.005;
/// A basis with this many fields is dropped, for each step's cost grows as their cube.
const LARGEST_BASIS: usize = 70;
/// The line's λ usually lies within this share of its value at the last frequency.
const WINDOW: f64 = 0.4;
/// Eddy currents in a conductive layer can take it this far. A whole share would take in λ = 0,
/// where every axial field solves the equation.
const WIDE_WINDOW: f64 = 0.85;

/// A mode in the basis.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// −γ²/k²: eps_eff, with loss as its negative imaginary part.
    pub lambda: Complex64,
    weights: Vec<Complex64>,
    /// On the whole grid. It is empty until the mode has converged.
    pub field: Field,
    /// The strip's current, times jωµ0.
    pub current: Complex64,
    /// eᵀBe, which is 2P times jωµ0γ.
    pub power: Complex64,
    /// How much of the strip's current the next mode carries for its field, over this one's.
    pub rival: f64,
}

pub struct Tracker<'a> {
    operators: &'a Operators<'a>,
    dissection: &'a Dissection,
    factor: Cholesky<'a, Complex64>,
    subspace: Subspace<'a>,
    /// On λ, as a fraction.
    tolerance: f64,
}

fn shift_near(lambda: Complex64) -> Complex64 {
    Complex64::new(lambda.re, lambda.im + OFF_AXIS * lambda.norm())
}

fn factor<'a>(
    subspace: &Subspace,
    dissection: &'a Dissection,
    tuning: Tuning,
    lambda: Complex64,
) -> Option<Cholesky<'a, Complex64>> {
    subspace
        .whole(&tuning.coefficients(ONE, shift_near(lambda)))
        .factor(dissection)
}

impl<'a> Tracker<'a> {
    /// Starts at `tuning` from the `guess` of λ. `potential` is 1 on the strip and 0 on the grounds.
    pub fn new(
        operators: &'a Operators<'a>,
        dissection: &'a Dissection,
        mut potential: Field,
        (tuning, guess): (Tuning, Complex64),
        tolerance: f64,
    ) -> Option<Self> {
        potential.resize(operators.space.unknowns, Complex64::ZERO);
        let subspace = Subspace::new(&operators.terms(), operators.norm(), potential);
        let mut tracker = Self {
            operators,
            dissection,
            factor: factor(&subspace, dissection, tuning, guess)?,
            subspace,
            tolerance,
        };
        tracker.seed(tuning);
        Some(tracker)
    }

    /// Starts the basis with the fields that the strip's current excites.
    fn seed(&mut self, tuning: Tuning) {
        let (subspace, factor) = (&mut self.subspace, &self.factor);
        let b = subspace.whole(&tuning.coefficients(Complex64::ZERO, ONE));
        // The first response holds the source's own near field, which is no mode, and is left out.
        let mut load =
            b.times(&factor.solve(&subspace.whole(&tuning.ampere()).times(&subspace.probe)));
        for _ in 0..SEEDS {
            match subspace.extend(factor.solve(&load)) {
                Some(new) => load = b.times(new),
                None => break,
            }
        }
    }

    /// The mode near `guess` with the most strip current for its field, as the basis stands.
    fn find(&self, tuning: Tuning, guess: Complex64) -> Option<Candidate> {
        let within = |window| self.find_from(tuning, guess, window);
        let mode = within(WINDOW).or_else(|| within(WIDE_WINDOW))?;
        // Far from the shift, a mode has not converged.
        if (mode.lambda - guess).norm() > 2.0 * OFF_AXIS * guess.norm() {
            return self.find_from(tuning, mode.lambda, WINDOW);
        }
        Some(mode)
    }

    /// Looks no further from `near` than `window`, as a share of it.
    fn find_from(&self, tuning: Tuning, near: Complex64, window: f64) -> Option<Candidate> {
        if self.subspace.len() == 0 {
            return None;
        }
        let shift = shift_near(near);
        let factors = Lu::new(self.subspace.matrix(&tuning.coefficients(ONE, shift)));
        let b = self
            .subspace
            .matrix(&tuning.coefficients(Complex64::ZERO, ONE));
        let times_b =
            |weights: &[Complex64]| -> Vec<_> { b.iter().map(|row| dot(row, weights)).collect() };
        let ampere = self.subspace.on_probe(&tuning.ampere());

        let (mut best, mut second): (Option<Candidate>, f64) = (None, 0.0);
        for (value, weights) in ritz_pairs(
            |it| factors.solve(&times_b(it)),
            factors.solve(&ampere),
            STEPS,
        ) {
            let (lambda, current) = (shift - value.inv(), dot(&ampere, &weights));
            let is_near = (lambda - near).norm() < window * near.norm();
            if !is_near || !current.is_finite() {
                continue;
            }
            let most = best.as_ref().map_or(0.0, |best| best.current.norm_sqr());
            second = second.max(most.min(current.norm_sqr()));
            if current.norm_sqr() > most {
                let power = dot(&times_b(&weights), &weights);
                best = Some(Candidate {
                    lambda,
                    weights,
                    field: Field::new(),
                    current,
                    power,
                    rival: 0.0,
                });
            }
        }
        best.map(|best| Candidate {
            rival: second / best.current.norm_sqr(),
            ..best
        })
    }

    /// The size of `correction` on the metal, over that of `field`.
    fn error_on_metal(&self, correction: &[Complex64], field: &[Complex64]) -> f64 {
        let squared = |field| self.operators.on_faces(field, 0.0).sum();
        (squared(correction) / squared(field)).sqrt()
    }

    /// As [`Self::find`], but grows the basis until the mode has converged on the whole grid.
    /// `None` if it does not.
    pub fn converge(&mut self, tuning: Tuning, guess: Complex64) -> Option<Candidate> {
        if self.subspace.len() >= LARGEST_BASIS {
            self.factor = factor(&self.subspace, self.dissection, tuning, guess)?;
            self.subspace.clear();
            self.seed(tuning);
        }
        // Among rivals of equal strength, the search can hop from one to the next without end.
        let mut contested = None;
        let last = 3 * PATIENCE;
        for step in 1..=last {
            let mut mode = self.find(tuning, guess)?;
            mode.field = self.subspace.field(&mode.weights);
            if step % PATIENCE == 0 {
                self.factor = factor(&self.subspace, self.dissection, tuning, mode.lambda)?;
            }
            let equation = self.subspace.whole(&tuning.coefficients(ONE, mode.lambda));
            let residual = equation.times(&mode.field);
            let correction = self.factor.solve(&residual);
            // What the correction would do to λ, to first order.
            let error = (dot(&residual, &correction) / (mode.power * mode.lambda)).norm();
            let has_converged = error < self.tolerance;
            if has_converged
                && (step == last || self.error_on_metal(&correction, &mode.field) < ON_METAL)
            {
                return Some(mode);
            }
            if self.subspace.extend(correction).is_none() {
                return (error < 100.0 * self.tolerance).then_some(mode);
            }
            if has_converged {
                contested = Some(Candidate { rival: 1.0, ..mode });
            }
        }
        contested
    }
}
