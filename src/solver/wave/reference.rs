//! The quasi-static line on the full-wave grid.
//!
//! The full-wave result is used only as a ratio to this one. The coarse grid's error then cancels,
//! and the correction vanishes at low frequency.

use num_complex::Complex64;

use super::matrix::{self, Field, Matrix};
use super::operators::{Operators, Tuning};
use super::subspace::Subspace;
use crate::numeric::ritz::{Lu, add_scaled, dot};
use crate::numeric::sparse::Dissection;
use crate::section::PerFace;

const ONE: Complex64 = Complex64::ONE;

/// A line's constants for the half-section, with no units.
#[derive(Clone, Copy, Debug)]
pub struct Constants {
    /// Z/jωµ0.
    pub inductance: Complex64,
    /// Y/jωε0.
    pub capacitance: Complex64,
    /// ∮ |H|² dl / |I|².
    pub weights: PerFace,
}

/// The magnetic and the electric potential, over a span of frequencies.
pub struct Reference<'a> {
    operators: &'a Operators,
    magnetic: Potential<'a>,
    electric: Potential<'a>,
}

/// The potential u = lift + w that makes uᵀ(c₀M₀ + c₁M₁)u + c₂wᵀM₂w stationary. M₂ is the
/// integral over the metal, which holds w small there.
struct Potential<'a> {
    subspace: Subspace<'a>,
    coefficients: fn(Tuning) -> [Complex64; 3],
    /// liftᵀM lift, for each volume term.
    of_lift: [Complex64; 2],
}

impl<'a> Potential<'a> {
    /// Solves at the first of `tunings`, and corrects that solution at each of the others.
    fn new(
        operators: &'a Operators,
        dissection: &Dissection,
        volume: [&'a Matrix; 2],
        coefficients: fn(Tuning) -> [Complex64; 3],
        tunings: &[Tuning],
    ) -> Option<Self> {
        let (matrices, lift) = (
            [volume[0], volume[1], &operators.skin.axial],
            &operators.lift,
        );
        let sum = |tuning| -> Vec<_> { matrices.into_iter().zip(coefficients(tuning)).collect() };
        let factor = matrix::factor(&operators.space, dissection, &sum(tunings[0]))?;
        let mut potential = Self {
            subspace: Subspace::new(&matrices, &operators.laplacian, lift),
            coefficients,
            of_lift: volume.map(|matrix| dot(&matrix.times(lift), lift)),
        };
        for &tuning in tunings {
            let terms = sum(tuning);
            let (value, solved) = potential.solve(tuning);
            let mut residual = matrix::apply(&terms, &solved);
            add_scaled(&mut residual, ONE, &matrix::apply(&terms[..2], lift));
            let correction = factor.solve(&residual);
            if dot(&residual, &correction).norm() > 1e-9 * value.norm() {
                potential.subspace.extend(&correction);
            }
        }
        Some(potential)
    }

    /// The stationary value, and w.
    fn solve(&self, tuning: Tuning) -> (Complex64, Field) {
        let coefficients = (self.coefficients)(tuning);
        let load = self.subspace.on_probe(&coefficients[..2]);
        let mut weights = Lu::new(self.subspace.matrix(&coefficients)).solve(&load);
        weights.iter_mut().for_each(|weight| *weight = -*weight);
        (
            dot(&self.of_lift, &coefficients) + dot(&load, &weights),
            self.subspace.field(&weights),
        )
    }
}

impl<'a> Reference<'a> {
    /// For the span from `low` to `high`, around `middle`. `None` if a factorisation fails.
    pub fn new(operators: &'a Operators, [low, middle, high]: [Tuning; 3]) -> Option<Self> {
        let dissection = operators.space.dissect_axial();
        // A wide span needs its ends visited twice.
        let visits = if high.k > 2.0 * low.k { 5 } else { 3 };
        let tunings = &[middle, low, high, low, high][..visits];
        let magnetic = |tuning: Tuning| [ONE, Complex64::ZERO, tuning.depth.inv()];
        // A huge weight on the metal holds the electric potential there.
        let electric = |tuning: Tuning| [ONE, ONE / tuning.k, 1e30 * ONE];
        let (laplacian, eps) = (&operators.laplacian, &operators.electrostatic);
        Some(Self {
            operators,
            magnetic: Potential::new(operators, &dissection, [laplacian; 2], magnetic, tunings)?,
            electric: Potential::new(
                operators,
                &dissection,
                [&eps.bound, &eps.conduction],
                electric,
                tunings,
            )?,
        })
    }

    /// A potential that is 1 on the strip and 0 on the grounds and far away, and no steeper than
    /// it need be. Taken around its contours, the current of any field is a sound one.
    pub fn around_strip(&self, tuning: Tuning) -> Field {
        /// The electric potential far away is below this, however narrow the grounds are.
        const CUT: f64 = 0.4;
        let (space, (_, mut electric)) = (&self.operators.space, self.electric.solve(tuning));
        add_scaled(&mut electric, ONE, &self.operators.lift);
        let mut potential = vec![Complex64::ZERO; space.unknowns];
        for place in space.vertices() {
            potential[place] = ((electric[place].re - CUT).max(0.0) / (1.0 - CUT)).into();
        }
        potential
    }

    /// −γ²/k² at `frequency`.
    pub fn lambda(&self, frequency: f64) -> Complex64 {
        let tuning = self.operators.tuning(frequency);
        self.electric.solve(tuning).0 / self.magnetic.solve(tuning).0
    }

    pub fn constants(&self, tuning: Tuning) -> Constants {
        let (current, in_the_skin) = self.magnetic.solve(tuning);
        let weight = |face| {
            let skin = &self.operators.faces[face as usize].axial;
            skin.hermitian(&self.operators.space, &in_the_skin).re
                / (tuning.depth * current).norm_sqr()
        };
        Constants {
            inductance: current.inv(),
            capacitance: self.electric.solve(tuning).0,
            weights: PerFace::of(weight),
        }
    }
}
