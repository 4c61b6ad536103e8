//! The modes that a source in series with the strip drives, at one frequency.
//!
//! A voltage V sends the current I(z) = (V/2) Σ exp(−γₙz)/Zₙ along the strip, with Zₙ = 2P/I².

use num_complex::Complex64;

use super::operators::Operators;
use super::reference::Reference;
use super::space::Field;
use crate::numeric::lanczos::{Lanczos, RitzPair};
use crate::numeric::packed::add_scaled;
use crate::numeric::{smoothstep, sqrt};

/// The shift, over the quasi-TEM λ. It lies on the side of gain, where there are no modes. That also
/// keeps the pivots from zero where λ equals a layer's permittivity.
const SHIFT: Complex64 = Complex64::new(1.0, 0.04);
/// The response to the source is tested at these multiples of the quasi-TEM λ. They span the modes
/// that count in full, and lie as far from them as lets each see a quarter of that range.
const TEST_POINTS: [Complex64; 4] = [
    Complex64::new(0.75, 0.08),
    Complex64::new(1.0, 0.08),
    Complex64::new(1.25, 0.08),
    Complex64::new(1.55, 0.08),
];
/// A line that is one mode takes three or four steps, and one 20 wavelengths across about 60.
const MOST_STEPS: usize = 80;
/// The strongest mode is converged by itself from this share of the current. Below, it is one of many.
pub const STANDS_OUT: f64 = 0.8;
/// A mode counts in full while its index is within the first fraction of the quasi-TEM one, and not
/// at all from the second. Beyond lies the source's near field.
const WINDOW: (f64, f64) = (0.2, 0.45);
/// The window widens until its modes carry this much of the quasi-TEM line's current. It need do so
/// only where that line is a poor guide, as when a conductive layer shorts the strip.
const LEAST_CURRENT: f64 = 0.4;
/// It widens in steps too small to show in the line, up to twice.
const WIDENING: (f64, i32) = (1.02, 35);
/// A mode outside the window keeps this weight, so that even an empty one has a strongest mode.
const LEAST_WEIGHT: f64 = 1e-9;
/// A mode with less than this of the strongest one's current is left out. The basis does not resolve it.
const NEGLIGIBLE: f64 = 3e-4;
/// The null space at γ = 0 is no wave. Its Ritz values stay under the first fraction of the quasi-TEM
/// index, and modes count in full from the second.
const NULL_SPACE: (f64, f64) = (0.1, 0.3);
/// The other modes' current is taken at these distances from the source, as β × length. They may
/// cancel at one, but not at all three.
const NEAR_THE_SOURCE: [f64; 3] = [0.0, 4.0, 12.0];

/// One Ritz pair of the cross-section.
#[derive(Clone, Debug)]
pub struct DrivenMode {
    /// γ/jk.
    pub index: Complex64,
    /// The strip's current times jωµ0, with the field scaled so that eᵀBe = 1.
    current: Complex64,
    /// How much it counts, from 0 to 1.
    weight: f64,
    pair: RitzPair,
}

/// The modes within the window. There is at least one.
pub struct Spectrum<'a> {
    lanczos: &'a Lanczos<'a>,
    /// The strongest is first.
    pub modes: Vec<DrivenMode>,
    /// Its share of the current.
    pub share: f64,
}

impl DrivenMode {
    /// 1/Zₙ, times the impedance of free space.
    pub fn admittance(&self) -> Complex64 {
        self.index * self.current * self.current
    }

    /// Its part of the line's 1/Z0.
    fn counted(&self) -> Complex64 {
        self.weight * self.admittance()
    }

    /// γ/k. A pair that has not converged can have gain, which would swamp a long line.
    pub fn gamma(&self) -> Complex64 {
        Complex64::new(self.index.im.abs(), self.index.re)
    }
}

impl<'a> Spectrum<'a> {
    /// Finds the modes by shift and invert, and hands them to `read`. `None` if a pivot vanishes.
    ///
    /// `tolerance` is the error allowed in the response to the source, and in the strongest mode's
    /// field, as a fraction.
    pub fn solve<T>(
        operators: &Operators,
        reference: &Reference,
        tolerance: f64,
        read: impl FnOnce(&Spectrum) -> T,
    ) -> Option<T> {
        let (space, lambda) = (operators.space, reference.lambda);
        let shift = SHIFT * lambda;
        let dissection = space.dissect(space.unknowns);
        let (factor, b) = (operators.shifted(shift).factor(&dissection)?, operators.b());
        let (times_b, over_shifted) = (
            |field: &[_]| b.times(field),
            |load: &[_]| factor.solve(load),
        );
        let response = factor.solve(&operators.ampere().times(&reference.around_strip));
        let mut lanczos = Lanczos::new(&times_b, &over_shifted, response);
        // A quasi-TEM line's whole response is its admittance over its index, over the distance in λ.
        let allowed = tolerance * (reference.admittance / (lambda * sqrt(lambda))).norm();
        loop {
            lanczos.step();
            let is_met = |point: &Complex64| {
                let distance = point * lambda - shift;
                distance.norm() * lanczos.response_error(distance) < allowed
            };
            let is_last = lanczos.steps() == MOST_STEPS;
            if is_last || TEST_POINTS.iter().all(is_met) {
                let spectrum = Spectrum::new(&lanczos, shift, reference);
                let has_converged =
                    |it: &Spectrum| it.share < STANDS_OUT || it.modes[0].pair.residual < tolerance;
                if is_last || spectrum.as_ref().is_some_and(has_converged) {
                    return spectrum.as_ref().map(read);
                }
            }
        }
    }

    /// As `lanczos` on (A + `shift` B)⁻¹B stands.
    fn new(lanczos: &'a Lanczos, shift: Complex64, reference: &Reference) -> Option<Self> {
        let mode = |pair: RitzPair| DrivenMode {
            index: sqrt(shift - pair.value.inv()),
            current: pair.amplitude / pair.value,
            weight: 0.0,
            pair,
        };
        let mut modes: Vec<_> = lanczos.pairs().into_iter().map(mode).collect();
        modes.retain(|mode| mode.admittance().is_finite());
        weigh(&mut modes, reference);
        let strength = |&index: &usize| modes[index].counted().norm_sqr();
        let strongest = (0..modes.len()).max_by(|a, b| strength(a).total_cmp(&strength(b)))?;
        modes.swap(0, strongest);
        let least = NEGLIGIBLE * modes[0].counted().norm();
        modes.retain(|mode| mode.counted().norm() >= least);
        Some(Self {
            share: share_of_first(&modes),
            lanczos,
            modes,
        })
    }

    /// Their sum's 1/Z0, times the impedance of free space, and each mode's part of it.
    pub fn parts(&self) -> (Complex64, Vec<Complex64>) {
        let total: Complex64 = self.modes.iter().map(DrivenMode::counted).sum();
        (
            total,
            self.modes
                .iter()
                .map(|mode| mode.counted() / total)
                .collect(),
        )
    }

    /// The field in which the first modes carry these `currents`, times jωµ0.
    pub fn field(&self, currents: &[Complex64]) -> Field {
        let mut sum = vec![Complex64::ZERO; self.lanczos.steps()];
        for (mode, current) in self.modes.iter().zip(currents) {
            add_scaled(&mut sum, current / mode.current, &mode.pair.coordinates);
        }
        self.lanczos.vector(&sum)
    }
}

/// Gives each mode its weight in the window around the quasi-TEM line.
fn weigh(modes: &mut [DrivenMode], reference: &Reference) {
    let centre = sqrt(reference.lambda);
    for step in 0..=WIDENING.1 {
        for mode in modes.iter_mut() {
            let relative = mode.index / centre;
            let distance = (relative - 1.0).norm() / WIDENING.0.powi(step);
            let near = 1.0 - smoothstep(distance, WINDOW.0, WINDOW.1);
            mode.weight =
                (near * smoothstep(relative.norm(), NULL_SPACE.0, NULL_SPACE.1)).max(LEAST_WEIGHT);
        }
        let total: Complex64 = modes.iter().map(DrivenMode::counted).sum();
        if total.norm() > LEAST_CURRENT * reference.admittance.norm() {
            return;
        }
    }
}

/// The others are summed before their size is taken. A continuum of radiation becomes many Ritz pairs
/// that largely cancel, and only their sum is the same on every grid.
fn share_of_first(modes: &[DrivenMode]) -> f64 {
    let beta = modes[0].index.norm();
    let others = |radians: f64| {
        let arriving = |mode: &DrivenMode| mode.counted() * (-mode.gamma() * radians / beta).exp();
        modes[1..].iter().map(arriving).sum::<Complex64>().norm()
    };
    let own = modes[0].counted().norm();
    own / (own + NEAR_THE_SOURCE.into_iter().map(others).fold(0.0, f64::max))
}
