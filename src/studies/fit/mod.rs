//! Rq, conductivity, permittivity and loss tangent, fitted to an extracted line.

mod input;
mod least_squares;
mod noise;
mod report;

use num_complex::Complex64;

pub use input::{Bounds, FitInput};
pub use report::{Estimate, Fit};

use super::extraction::ExtractedLine;
use crate::input::{Design, Limits};
use crate::line::{Analyzer, Mode, SolvedLine};
use crate::numeric::{dot, thin};
use crate::{Error, Result};
use input::Unknown;

const FEWEST_POINTS: usize = 8;
/// A denser sweep is thinned to this many points.
const MOST_POINTS: usize = 1000;
/// How closely the model can be trusted in α and in β, as shares of their values. β has the
/// solver's accuracy; α also rests on the roughness and radiation models.
const TRUSTED_TO: [f64; 2] = [0.05, 0.005];
/// Rounds of solving the section, judging the noise and fitting.
const ROUNDS: usize = 3;

impl Unknown {
    fn value(&self, share: f64) -> f64 {
        (self.min + share * (self.max - self.min)).min(self.max)
    }
}

/// The measured γ, and the model's at any point of the unit cube of the unknowns' bounds.
struct Problem<'a> {
    design: &'a Design,
    unknowns: Vec<Unknown>,
    frequencies: Vec<f64>,
    measured: Vec<Complex64>,
}

impl Problem<'_> {
    fn design_at(&self, point: &[f64]) -> Design {
        let mut design = self.design.clone();
        for (unknown, &share) in self.unknowns.iter().zip(point) {
            unknown.parameter.set(&mut design, unknown.value(share));
        }
        design
    }

    /// A solved section takes new materials without being solved again.
    fn model(&self, section: &SolvedLine, point: &[f64]) -> Vec<Mode> {
        section.modes_of(&self.design_at(point))
    }

    /// The errors in α at every frequency, then those in β, each over its deviation.
    fn residuals(&self, model: &[Mode], deviations: &[f64]) -> Vec<f64> {
        let errors: Vec<_> = model
            .iter()
            .zip(&self.measured)
            .map(|(point, measured)| point.gamma - measured)
            .collect();
        parts(&errors)
            .iter()
            .zip(deviations)
            .map(|(error, deviation)| error / deviation)
            .collect()
    }

    /// `judge` is given the errors and values of α and then of β, each with its index.
    fn deviations(&self, model: &[Mode], judge: fn(&[f64], &[f64], usize) -> Vec<f64>) -> Vec<f64> {
        let count = model.len();
        let errors = self.residuals(model, &vec![1.0; 2 * count]);
        let values = parts(&model.iter().map(|point| point.gamma).collect::<Vec<_>>());
        (0..2)
            .flat_map(|part| {
                judge(
                    &errors[part * count..][..count],
                    &values[part * count..][..count],
                    part,
                )
            })
            .collect()
    }

    /// The design's own values, and two more values of Rq: its effect has more than one minimum.
    fn starts(&self) -> Vec<Vec<f64>> {
        let share = |unknown: &Unknown| {
            let value = unknown.parameter.get(self.design).unwrap_or(0.0);
            ((value - unknown.min) / (unknown.max - unknown.min)).clamp(0.0, 1.0)
        };
        let own: Vec<f64> = self.unknowns.iter().map(share).collect();
        let fits_rq = self.unknowns[0].key == "rq";
        let others = [0.05, 0.4]
            .into_iter()
            .filter(|_| fits_rq)
            .map(|rq| [&[rq], &own[1..]].concat());
        others.chain([own.clone()]).collect()
    }
}

/// All the real parts, then all the imaginary ones.
fn parts(values: &[Complex64]) -> Vec<f64> {
    values
        .iter()
        .map(|z| z.re)
        .chain(values.iter().map(|z| z.im))
        .collect()
}

/// Fits the chosen inputs of `design` to `measured`, by weighted least squares on α and β.
pub fn fit_line(
    analyzer: &mut Analyzer,
    design: &Design,
    measured: &ExtractedLine,
    input: &FitInput,
) -> Result<Fit> {
    design.validate()?;
    let (frequencies, measured) = in_band(measured, input)?.into_iter().unzip();
    let problem = Problem {
        design,
        unknowns: input.unknowns(design)?,
        frequencies,
        measured,
    };

    let mut starts = problem.starts();
    let mut best = starts[starts.len() - 1].clone();
    let weigh = |errors: &[f64], values: &[f64], part: usize| {
        noise::with_share(errors, values, TRUSTED_TO[part])
    };
    for _ in 0..ROUNDS {
        let section =
            analyzer.solve_for_variation(&problem.design_at(&best).at(&problem.frequencies))?;
        let weights = problem.deviations(&problem.model(&section, &best), weigh);
        let residuals =
            |point: &[f64]| problem.residuals(&problem.model(&section, point), &weights);
        let minima = starts
            .iter()
            .map(|start| least_squares::minimise(&residuals, start));
        best = minima
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(best, |(point, _)| point);
        starts = vec![best.clone()];
    }

    let fitted = problem.design_at(&best);
    let section = analyzer.solve_for_variation(&fitted.at(&problem.frequencies))?;
    let model = problem.model(&section, &best);
    let weights = problem.deviations(&model, weigh);
    let observed = problem.deviations(&model, |errors, values, _| noise::observed(errors, values));
    let noise: Vec<f64> = observed
        .iter()
        .zip(&weights)
        .map(|(observed, weight)| observed / weight)
        .collect();
    let residuals = |point: &[f64]| problem.residuals(&problem.model(&section, point), &weights);
    let covariance = least_squares::covariance(&residuals, &best, &noise);
    let estimate = |(index, unknown): (usize, _)| {
        Estimate::new(unknown, best[index], covariance[index][index])
    };
    let estimates: Vec<Estimate> = problem.unknowns.iter().enumerate().map(estimate).collect();

    let mut warnings = report::identifiability(&problem.unknowns, &estimates, &covariance);
    warnings.extend(report::radiation(&section.section, &model));
    warnings.extend(analyzer.analyze(&fitted.at(&problem.frequencies))?.warnings);
    let pairs = || model.iter().map(|point| point.gamma).zip(&problem.measured);
    let eps_eff_residual: Vec<f64> = pairs()
        .map(|(model, measured)| (model.im / measured.im).powi(2) - 1.0)
        .collect();
    // Noise can take a measured loss to zero or below.
    let loss_residual: Vec<f64> = pairs()
        .map(|(model, measured)| (model.re - measured.re) / measured.re.max(0.5 * model.re))
        .collect();
    let rms = |values: &[f64]| (dot(values, values) / values.len() as f64).sqrt();
    Ok(Fit {
        design: fitted,
        estimates,
        eps_eff_rms: rms(&eps_eff_residual),
        loss_rms: rms(&loss_residual),
        frequency: problem.frequencies,
        eps_eff_residual,
        loss_residual,
        warnings,
    })
}

/// Each frequency in the band with its measured γ.
fn in_band(measured: &ExtractedLine, input: &FitInput) -> Result<Vec<(f64, Complex64)>> {
    let Limits { min, max, .. } = Limits::FREQUENCY;
    let band = input.band.unwrap_or(super::Band {
        start: min,
        stop: max,
    });
    let rows: Vec<_> = measured
        .possible_points()
        .into_iter()
        .filter(|(frequency, _)| band.contains(*frequency))
        .collect();
    if rows.len() < FEWEST_POINTS {
        return Err(Error::input(
            "band",
            format!(
                "it holds {} measured points. Allowed: {FEWEST_POINTS} or more.",
                rows.len()
            ),
        ));
    }
    Ok(thin(&rows, MOST_POINTS))
}
