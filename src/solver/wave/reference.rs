//! The quasi-static line on the full-wave grid.
//!
//! The full-wave result is used only as a ratio to this one. The coarse grid's error then cancels,
//! and the correction vanishes at low frequency.

use num_complex::Complex64;

use super::matrix::Matrix;
use super::operators::{Operators, Tuning};
use super::space::{Field, RESERVED, Space};
use super::subspace::Subspace;
use crate::numeric::packed::{add_scaled, dot};
use crate::numeric::ritz::Lu;
use crate::numeric::sparse::Dissection;
use crate::section::{Net, PerFace};
use crate::solver::grid::shapes::DEGREE;

const ZERO: Complex64 = Complex64::ZERO;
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
    operators: &'a Operators<'a>,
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

/// The potential that is 1 on the strip, and falls to 0 within one cell.
fn lift(space: &Space) -> Field {
    let mut lift = vec![ZERO; space.axial_unknowns];
    for contact in space.contacts().filter(|it| it.net == Net::Signal) {
        let [_, axial] = &contact.traces;
        lift[axial.places[0] as usize] = ONE;
        lift[axial.places[DEGREE] as usize] = ONE;
    }
    lift[..RESERVED].fill(ZERO);
    lift
}

impl<'a> Potential<'a> {
    /// Solves at the first of `tunings`, and corrects that solution at each of the others.
    fn new(
        subspace: Subspace<'a>,
        dissection: &Dissection,
        coefficients: fn(Tuning) -> [Complex64; 3],
        tunings: &[Tuning],
    ) -> Option<Self> {
        let factor = subspace
            .whole(&coefficients(tunings[0]))
            .factor(dissection)?;
        let on_lift =
            [[ONE, ZERO], [ZERO, ONE]].map(|term| subspace.whole(&term).times(&subspace.probe));
        let mut potential = Self {
            of_lift: [0, 1].map(|term| dot(&on_lift[term], &subspace.probe)),
            subspace,
            coefficients,
        };
        for &tuning in tunings {
            let (value, weights) = potential.solve(tuning);
            let subspace = &mut potential.subspace;
            let mut residual = subspace
                .whole(&coefficients(tuning))
                .times(&subspace.field(&weights));
            for (coefficient, image) in coefficients(tuning).into_iter().zip(&on_lift) {
                add_scaled(&mut residual, coefficient, image);
            }
            let correction = factor.solve(&residual);
            if dot(&residual, &correction).norm() > 1e-9 * value.norm() {
                subspace.extend(correction);
            }
        }
        Some(potential)
    }

    /// The stationary value, and the weights of w on the basis.
    fn solve(&self, tuning: Tuning) -> (Complex64, Vec<Complex64>) {
        let coefficients = (self.coefficients)(tuning);
        let load = self.subspace.on_probe(&coefficients[..2]);
        let mut weights = Lu::new(self.subspace.matrix(&coefficients)).solve(&load);
        weights.iter_mut().for_each(|weight| *weight = -*weight);
        (
            dot(&self.of_lift, &coefficients) + dot(&load, &weights),
            weights,
        )
    }
}

impl<'a> Reference<'a> {
    /// For the span from `low` to `high`, around `middle`. `None` if a factorisation fails.
    pub fn new(operators: &'a Operators<'a>, [low, middle, high]: [Tuning; 3]) -> Option<Self> {
        let space = operators.space;
        let dissection = space.dissect(space.axial_unknowns);
        // A wide span needs its ends visited twice.
        let visits = if high.k > 2.0 * low.k { 5 } else { 3 };
        let tunings = &[middle, low, high, low, high][..visits];
        let [laplacian, bound, conduction, skin] = operators.static_terms();
        let subspace = |terms| Subspace::new(terms, laplacian.clone(), lift(space));

        let magnetic = |tuning: Tuning| [ONE, ZERO, tuning.depth.inv()];
        let terms = [
            laplacian.clone(),
            Matrix::of_metal(space, [0.0; 2]),
            skin.clone(),
        ];
        let magnetic = Potential::new(subspace(&terms), &dissection, magnetic, tunings)?;

        // A huge weight on the metal holds the electric potential there.
        let electric = |tuning: Tuning| [ONE, ONE / tuning.k, 1e30 * ONE];
        // Only conduction makes it change across the span.
        let tunings = if conduction.is_zero() {
            &tunings[..1]
        } else {
            tunings
        };
        let terms = [bound, conduction, skin];
        let electric = Potential::new(subspace(&terms), &dissection, electric, tunings)?;
        Some(Self {
            operators,
            magnetic,
            electric,
        })
    }

    /// A potential that is 1 on the strip and 0 on the grounds and far away, and no steeper than
    /// it need be. Taken around its contours, the current of any field is a sound one.
    pub fn around_strip(&self, tuning: Tuning) -> Field {
        /// The electric potential far away is below this, however narrow the grounds are.
        const CUT: f64 = 0.4;
        let subspace = &self.electric.subspace;
        let mut electric = subspace.field(&self.electric.solve(tuning).1);
        add_scaled(&mut electric, ONE, &subspace.probe);
        let mut potential = vec![ZERO; electric.len()];
        for place in self.operators.space.vertices() {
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
        let (current, weights) = self.magnetic.solve(tuning);
        let in_the_skin = self
            .operators
            .on_faces(&self.magnetic.subspace.field(&weights), 0.0);
        Constants {
            inductance: current.inv(),
            capacitance: self.electric.solve(tuning).0,
            weights: PerFace::of(|face| in_the_skin[face] / (tuning.depth * current).norm_sqr()),
        }
    }
}
