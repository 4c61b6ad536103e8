//! How wrong the inputs that a fit holds may be. A fitted value is no surer than they allow.
//!
//! Each figure is one standard deviation.

use num_complex::Complex64;

use super::input::{Fitted, Unknown};
use crate::Result;
use crate::input::{Design, Input, Roughness, Solver};
use crate::line::{Analyzer, Mode, SolvedLine};
use crate::solver::estimates::{EquivalentSubstrate, Radiation};

/// Of each dimension, and of εr.
const DIMENSION: f64 = 0.02;
const DIMENSIONS: [&str; 5] = [
    "line.width",
    "line.gap",
    "line.pair_gap",
    "line.thickness",
    "substrate.height",
];
/// Of the metal's loss, for its conductivity, the shape of its edges and the solver.
const METAL_LOSS: f64 = 0.02;
/// Of the dielectric loss, which data sheets give for another frequency and another sample.
const DIELECTRIC_LOSS: f64 = 0.1;
/// Of the radiation, and of the delay that roughness adds.
const WEAKLY_KNOWN: f64 = 0.5;

/// What each held input's error does to γ at every frequency. `design` is the fitted one, at the
/// fitted frequencies, and `solved` is a line near it.
pub fn shifts(
    analyzer: &mut Analyzer,
    solved: &SolvedLine,
    design: &Design,
    unknowns: &[Unknown],
) -> Result<Vec<Vec<Complex64>>> {
    let is_held = |fitted| unknowns.iter().all(|unknown| unknown.fitted != fitted);
    let model = solved.modes_of(design);
    let of_loss = |share: f64, loss: &dyn Fn(&Mode) -> f64| {
        model
            .iter()
            .map(|mode| (share * loss(mode)).into())
            .collect()
    };
    // Measured lines can radiate as the formula says where the full-wave mode does not.
    let formula = Radiation::new(&solved.section);
    let eps_r = EquivalentSubstrate::of(&solved.section).eps_r;
    let radiation = |mode: &Mode| {
        let by_formula = formula.share * formula.attenuation(mode.frequency, mode.eps_eff(), eps_r);
        mode.loss.radiation.max(by_formula)
    };
    let mut shifts = vec![
        of_loss(METAL_LOSS, &|mode| {
            mode.loss.conductor + mode.loss.plating + mode.loss.roughness
        }),
        of_loss(WEAKLY_KNOWN, &radiation),
    ];
    if is_held(Fitted::LossTangent) {
        shifts.push(of_loss(DIELECTRIC_LOSS, &|mode| mode.loss.dielectric));
    }
    let smooth = solved.modes_of(&Design {
        roughness: Roughness::default(),
        ..design.clone()
    });
    let delay = |shift: Complex64| Complex64::new(0.0, WEAKLY_KNOWN * shift.im);
    shifts.push(difference(&model, &smooth).into_iter().map(delay).collect());
    let changed =
        Input::at("substrate.eps_r").with(design, design.substrate.eps_r * (1.0 + DIMENSION));
    let by_eps_r = difference(&solved.modes_of(&changed), &model);
    // If εr is fitted, its error is still one that the loss inherits.
    shifts.push(by_eps_r.iter().map(|shift| shift.re.into()).collect());

    // A quasi-static solve is quick, and good enough for a derivative.
    let mut plain = design.clone();
    (plain.models.dispersion, plain.models.radiation) = (false, false);
    if plain.models.solver != Solver::ClosedForm {
        plain.models.solver = Solver::Field;
    }
    let base = analyzer.solve(&plain)?.modes();
    for input in DIMENSIONS.map(Input::at) {
        let Some(value) = input.get(&plain) else {
            continue;
        };
        // A step one way may be refused, as when the metal would reach the lid.
        let solve = |sign: &f64| {
            analyzer
                .solve(&input.with(&plain, value * (1.0 + sign * DIMENSION)))
                .ok()
        };
        if let Some(other) = [1.0, -1.0].iter().find_map(solve) {
            shifts.push(difference(&other.modes(), &base));
        }
    }
    Ok(shifts)
}

fn difference(modes: &[Mode], others: &[Mode]) -> Vec<Complex64> {
    modes
        .iter()
        .zip(others)
        .map(|(mode, other)| mode.gamma - other.gamma)
        .collect()
}
