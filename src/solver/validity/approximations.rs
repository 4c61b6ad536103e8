//! Formulas used outside their range, and inputs that had no effect.

use super::{Warning, hertz};
use crate::constants::frequency_of_skin_depth;
use crate::input::{Design, RoughnessModel, Solver};
use crate::numeric::extent;
use crate::solver::dielectric::Dielectrics;
use crate::solver::dispersion::{Dispersion, FITTED};
use crate::solver::field::MOST_ASPECT;
use crate::solver::line::{LinePoint, lowest_where};
use crate::solver::radiation::Radiation;
use crate::solver::section::{QuasiStatic, SectionPoint};

/// Extrapolated dispersion is worth a warning from this share of eps_eff.
const NOTABLE_DISPERSION: f64 = 0.005;
/// Radiation's blindness to the grounds' width is worth a warning from this share of the loss.
const NOTABLE_RADIATION: f64 = 0.2;

pub fn all(
    design: &Design,
    solver: Solver,
    section: &QuasiStatic,
    points: &[LinePoint],
) -> Vec<Warning> {
    let (lowest, _) = extent(points.iter().map(|point| point.frequency));
    let mut warnings = Vec::new();
    if solver != design.models.solver {
        let message = format!(
            "The closed form was used: the field solver needs all dimensions within a factor of \
             {MOST_ASPECT:e} of each other."
        );
        warnings.push(Warning::new("field_solver_unavailable", message));
    }
    if solver == Solver::ClosedForm {
        warnings.extend(closed_form(design, lowest));
    }
    warnings.extend(dispersion(design, section));
    warnings.extend(radiation(design, points));
    warnings.extend(materials(design));
    warnings
}

fn closed_form(design: &Design, lowest: f64) -> impl Iterator<Item = Warning> {
    let (line, metal, height) = (&design.line, &design.metal, design.substrate.height);
    let thick_from = frequency_of_skin_depth(line.thickness / 3.0, metal.conductivity, metal.mu_r);
    let transition = (lowest < thick_from).then(|| {
        let message = format!(
            "Below {}, the metal is under three skin depths thick. The closed form has the right \
             DC resistance, but only approximates R and L in between.",
            hertz(thick_from)
        );
        Warning::new("closed_form_thin_metal", message)
    });
    transition.into_iter().chain(Warning::those_that_hold([
        (
            line.thickness > line.width.min(line.gap).min(line.ground()),
            "closed_form_thick_metal",
            "The metal is thicker than a strip or a gap is wide, so the closed form is \
             approximate.",
        ),
        (
            design.insulator_height() + design.cover_height() > 0.0,
            "closed_form_layers",
            "The closed form only approximates an insulator or a cover. The field solver solves \
             them.",
        ),
        (
            line.backed && (line.gap > 0.5 * height || line.ground() < height),
            "closed_form_backing",
            "With a backing, the closed form is approximate once the gap passes half the \
             substrate's height or the grounds are narrower than it.",
        ),
        (
            !line.backed && height < line.gap,
            "closed_form_thin_substrate",
            "The substrate is thinner than the gap is wide, so the closed form is approximate.",
        ),
    ]))
}

fn dispersion(design: &Design, section: &QuasiStatic) -> Option<Warning> {
    let model = Some(Dispersion::new(design)).filter(|m| design.models.dispersion && !m.fitted)?;
    let is_notable = |point: &&SectionPoint| {
        let (quasi_static, eps_r) = (
            point.capacitance.re / section.air_capacitance,
            point.substrate.re,
        );
        let rise = model.fraction(point.frequency, quasi_static, eps_r) * (eps_r - quasi_static);
        rise > NOTABLE_DISPERSION * quasi_static
    };
    let onset = section
        .points
        .iter()
        .filter(is_notable)
        .map(|p| p.frequency)
        .reduce(f64::min)?;
    let consequence = format!(
        "dispersion is an estimate: its formula was fitted to unbacked lines with a width of {} \
         to {} gaps and at most {} substrate heights.",
        FITTED.0, FITTED.1, FITTED.1
    );
    Some(Warning::above(
        "dispersion_extrapolated",
        onset,
        &consequence,
    ))
}

fn radiation(design: &Design, points: &[LinePoint]) -> Option<Warning> {
    let model = Some(Radiation::new(design)).filter(|_| design.models.radiation)?;
    let span = design.line.span();
    let (code, consequence) = if !model.applies {
        let consequence = "radiation may matter but is left out: its formula needs an unbacked \
                           substrate at least as thick as the strip and both gaps are wide.";
        ("radiation_not_modelled", consequence)
    } else if design.substrate.height < 2.0 * span || design.insulator_height() > 0.1 * span {
        let consequence = "radiation is an estimate: its formula assumes one uniform substrate, \
                           much thicker than the strip and both gaps are wide.";
        ("radiation_approximate", consequence)
    } else {
        return finite_grounds(points);
    };
    let onset = model.onset(points, design.substrate.eps_r)?;
    Some(Warning::above(code, onset, consequence))
}

fn finite_grounds(points: &[LinePoint]) -> Option<Warning> {
    let onset = lowest_where(points, |p| {
        p.loss.radiation > NOTABLE_RADIATION * p.gamma.re
    })?;
    let consequence = "radiation is over a fifth of the loss, and is an estimate for endless \
                       grounds. Finite ones can leak far less below their resonance, and more at it.";
    Some(Warning::above("radiation_approximate", onset, consequence))
}

fn materials(design: &Design) -> impl Iterator<Item = Warning> {
    let roughness = &design.roughness;
    let plating: f64 = design
        .metal
        .plating
        .iter()
        .map(|layer| layer.thickness)
        .sum();
    Warning::those_that_hold([
        (
            Dielectrics::new(design).causal_refused,
            "causal_model_refused",
            "A layer's loss tangent is too high for the causal model, which would take its \
             permittivity below 1. That layer is held constant.",
        ),
        (
            plating > 0.3 * design.line.thickness,
            "plating_too_thick",
            "The plating is over 30% of the metal's thickness. It is modelled as a surface on the \
             bulk metal, so R is unreliable wherever the current reaches through it.",
        ),
        (
            roughness.model == RoughnessModel::None && roughness.roughest() > 0.0,
            "rq_unused",
            "The roughness model is \"none\", so the line model takes the metal as smooth.",
        ),
        (
            roughness.model != RoughnessModel::Huray && roughness.rz.is_some(),
            "rz_unused",
            "Only the Huray model uses Rz. This one uses Rq.",
        ),
    ])
}
