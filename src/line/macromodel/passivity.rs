//! Makes a macromodel passive at every frequency, by the least change of its residues.
//!
//! A symmetric two-port is passive when its even and odd admittances, Yc (1 ∓ P)/(1 ± P), have no
//! negative real part. With θ = arg Yc, that puts the propagation function P inside both discs
//! |P ± j tan θ| ≤ sec θ. Tangents to that region, at the worst frequencies, close in on it
//! (Kelley, 1960, doi:10.1137/0108053).

use std::f64::consts::{FRAC_PI_2, FRAC_PI_3};

use num_complex::Complex64;

use super::ModeModel;
use crate::input::Spacing;
use crate::numeric::least_squares::{HalfSpace, LeastSquares};
use crate::numeric::peak::peaks;
use crate::numeric::{dot, sort};

/// A tangent is moved in by this share of the function's size, and half of that must remain.
const MARGIN: f64 = 4e-4;
/// The greatest |θ|. That of a real line is 45°.
const WIDEST_ANGLE: f64 = FRAC_PI_3;
/// A fit that needs more rounds of tangents is given up.
const MOST_ROUNDS: usize = 60;
/// So is one that must change by more than this, as the length of its errors in tolerances.
const MOST_CHANGE: f64 = 300.0;
/// The frequencies searched in each decade, beside those around each resonance.
const PER_DECADE: f64 = 16.0;
/// The search reaches this factor beyond the outermost poles, where the functions are constant.
const REACH: f64 = 1e3;
/// Golden-section steps, which place a peak within 2% of a step of the search.
const PEAK_STEPS: usize = 10;

/// How far a model is from passive at one frequency, to first order.
struct Excess {
    /// Negative where it is passive.
    value: f64,
    /// The change of the admittance that raises it most, and as long as the rise for a unit change.
    by_admittance: Complex64,
    /// The same for the deficit.
    by_deficit: Complex64,
    /// The size that the margin is a share of.
    scale: f64,
}

impl Excess {
    fn of(model: &ModeModel, omega: f64) -> Self {
        let admittance = model.admittance.at(omega);
        let (size, angle) = admittance.to_polar();
        if angle.abs() > WIDEST_ANGLE {
            let normal = Complex64::cis((WIDEST_ANGLE + FRAC_PI_2).copysign(angle));
            // Aimed a little inside, where the discs take over.
            return Self {
                value: (admittance * normal.conj()).re.max(0.0) + 0.05 * size,
                by_admittance: normal,
                by_deficit: Complex64::ZERO,
                scale: size,
            };
        }
        let (tan, sec) = (angle.tan().abs(), angle.cos().recip());
        let (deficit, phase) = (model.deficit.at(omega), omega * model.delay);
        // Past a quarter wave P must be passive at its worst phase, so the search need not follow
        // the delay.
        let turn = match phase > FRAC_PI_2 {
            true => Complex64::cis(FRAC_PI_2 - (1.0 - deficit).arg()),
            false => Complex64::cis(-phase),
        };
        let passed = (1.0 - deficit) * turn;
        let from_centre = passed + Complex64::new(0.0, tan.copysign(passed.im));
        let distance = from_centre.norm().max(f64::MIN_POSITIVE);
        let by_angle = sec * (sec * from_centre.im.abs() / distance - tan);
        Self {
            value: distance - sec,
            by_admittance: Complex64::cis(angle + FRAC_PI_2.copysign(angle)) * by_angle / size,
            by_deficit: -from_centre / (turn * distance),
            scale: (deficit.norm() + tan * phase.min(1.0)).clamp(f64::MIN_POSITIVE, 1.0),
        }
    }
}

/// The passive model with the poles of `model` that best solves `problem`, whose unknowns are the
/// admittance's coefficients and then the deficit's.
pub fn enforce(mut model: ModeModel, problem: &LeastSquares) -> Option<ModeModel> {
    let grid = search_grid(&model);
    let mut tangents: Vec<HalfSpace> = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let coefficients = problem.solve_within(&mut tangents, MOST_CHANGE)?;
        let (admittance, deficit) = coefficients.split_at(model.admittance.order() + 1);
        model.admittance.set_coefficients(admittance);
        model.deficit.set_coefficients(deficit);
        let relative = |omega| {
            let excess = Excess::of(&model, omega);
            excess.value / excess.scale
        };
        let tangent = |(omega, _): (f64, f64)| {
            let excess = Excess::of(&model, omega);
            let mut normal = model.admittance.gradient(omega, excess.by_admittance);
            normal.extend(model.deficit.gradient(omega, excess.by_deficit));
            let bound = dot(&normal, &coefficients) - excess.value - MARGIN * excess.scale;
            HalfSpace { normal, bound }
        };
        let mut worst = peaks(&relative, &grid, PEAK_STEPS);
        worst.retain(|peak| peak.1.is_nan() || peak.1 > -0.5 * MARGIN);
        if worst.is_empty() {
            return Some(model);
        }
        tangents.extend(worst.into_iter().map(tangent));
    }
    None
}

/// Rising frequencies from DC that resolve every pole of `model`, and its first quarter wave.
fn search_grid(model: &ModeModel) -> Vec<f64> {
    let (mut grid, mut lowest, mut highest) = (vec![0.0], 1f64, 1f64);
    for (pole, _) in [model.admittance.terms(), model.deficit.terms()].concat() {
        (lowest, highest) = (lowest.min(pole.norm()), highest.max(pole.norm()));
        let across = (-4..=4).map(|step| pole.im + 0.5 * f64::from(step) * pole.re);
        grid.extend(across.filter(|&omega| pole.im > 0.0 && omega > 0.0));
    }
    let (start, stop) = (lowest / REACH, highest * REACH);
    grid.extend(Spacing::Log.spread(start, stop, (PER_DECADE * (stop / start).log10()) as usize));
    sort(&mut grid);
    grid
}
