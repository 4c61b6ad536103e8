//! One half of a fit: εr to the phase, or everything else to the loss.
//!
//! Roughness slows the wave by about as much as a 1% error in εr does, and with no texture that
//! amount rests on a convention. So the phase is never asked about anything but εr.

use num_complex::Complex64;

use super::input::{Fitted, Unknown};
use super::least_squares::{covariance, minimise};
use super::noise;
use crate::input::Design;
use crate::line::{Mode, SolvedLine};

/// The part of γ that a stage fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Loss,
    Phase,
}

impl Part {
    pub fn of(self, gamma: Complex64) -> f64 {
        match self {
            Self::Loss => gamma.re,
            Self::Phase => gamma.im,
        }
    }

    /// How closely the model can be trusted, as a share of the value. β has the solver's accuracy;
    /// α also rests on the roughness and radiation models.
    fn trusted_to(self) -> f64 {
        match self {
            Self::Loss => 0.05,
            Self::Phase => 0.005,
        }
    }
}

/// Some of the unknowns, and the measured α or β that they are fitted to.
pub struct Stage {
    pub part: Part,
    pub unknowns: Vec<Unknown>,
    measured: Vec<f64>,
}

impl Stage {
    /// Takes those of `unknowns` that belong to `part`.
    pub fn new(part: Part, unknowns: &[Unknown], measured: &[Complex64]) -> Self {
        let belongs =
            |unknown: &&Unknown| (unknown.fitted == Fitted::EpsR) == (part == Part::Phase);
        Self {
            part,
            unknowns: unknowns.iter().filter(belongs).copied().collect(),
            measured: measured.iter().map(|&gamma| part.of(gamma)).collect(),
        }
    }

    /// Where `design` lies in the unit cube of the unknowns' bounds.
    pub fn point_of(&self, design: &Design) -> Vec<f64> {
        self.unknowns
            .iter()
            .map(|unknown| unknown.share_in(design))
            .collect()
    }

    pub fn design_at(&self, design: &Design, point: &[f64]) -> Design {
        let mut design = design.clone();
        for (unknown, &share) in self.unknowns.iter().zip(point) {
            unknown.input.set(&mut design, unknown.value(share));
        }
        design
    }

    /// The model's values, and those less the measured ones.
    fn compare(&self, model: &[Mode]) -> (Vec<f64>, Vec<f64>) {
        let pair = |(mode, measured): (&Mode, &f64)| {
            let value = self.part.of(mode.gamma);
            (value, value - measured)
        };
        model.iter().zip(&self.measured).map(pair).unzip()
    }

    /// What each error is divided by: the noise, and the model's share.
    fn weights(&self, model: &[Mode]) -> Vec<f64> {
        let (values, errors) = self.compare(model);
        noise::with_share(&errors, &values, self.part.trusted_to())
    }

    /// A solved line takes new materials without being solved again.
    fn residuals(
        &self,
        solved: &SolvedLine,
        design: &Design,
        point: &[f64],
        weights: &[f64],
    ) -> Vec<f64> {
        over(
            &self
                .compare(&solved.modes_of(&self.design_at(design, point)))
                .1,
            weights,
        )
    }

    /// `design` with this stage's values fitted. The loss has more than one minimum in Rq and in
    /// the plating's values, so if `is_first` those start from three more places.
    pub fn fit(&self, solved: &SolvedLine, design: &Design, is_first: bool) -> Design {
        if self.unknowns.is_empty() {
            return design.clone();
        }
        let own = self.point_of(design);
        let is_rugged =
            |unknown: &Unknown| unknown.fitted.is_roughness() || unknown.fitted.is_plating();
        let mut starts = vec![own.clone()];
        if is_first && self.unknowns.iter().any(is_rugged) {
            for other in [0.05, 0.4, 0.7] {
                let pick = |(unknown, &own): (&Unknown, &f64)| {
                    if is_rugged(unknown) { other } else { own }
                };
                starts.push(self.unknowns.iter().zip(&own).map(pick).collect());
            }
        }
        let weights = self.weights(&solved.modes_of(design));
        let residuals = |point: &[f64]| self.residuals(solved, design, point, &weights);
        let minima = starts.iter().map(|start| minimise(&residuals, start));
        let best = minima.min_by(|a, b| a.1.total_cmp(&b.1));
        self.design_at(design, &best.map_or(own, |(point, _)| point))
    }

    /// The unknowns' covariance at the fitted `design`, in units of their ranges. Each of `shifts`
    /// is what one standard deviation of a held input does to γ at every frequency.
    pub fn covariance(
        &self,
        solved: &SolvedLine,
        design: &Design,
        shifts: &[Vec<Complex64>],
    ) -> Vec<Vec<f64>> {
        let model = solved.modes_of(design);
        let (weights, (values, errors)) = (self.weights(&model), self.compare(&model));
        let scaled = |shift: &Vec<Complex64>| {
            let parts: Vec<f64> = shift.iter().map(|&gamma| self.part.of(gamma)).collect();
            over(&parts, &weights)
        };
        covariance(
            &|point| self.residuals(solved, design, point, &weights),
            &self.point_of(design),
            &over(&noise::observed(&errors, &values), &weights),
            &shifts.iter().map(scaled).collect::<Vec<_>>(),
        )
    }
}

fn over(values: &[f64], weights: &[f64]) -> Vec<f64> {
    values
        .iter()
        .zip(weights)
        .map(|(value, weight)| value / weight)
        .collect()
}
