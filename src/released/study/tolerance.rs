//! Seeded Monte Carlo over manufacturing tolerances: envelopes, yield and a ranking of the inputs.

use serde_json::Value;

pub use crate::studies::tolerance::{
    Distribution, Envelope, Influence, Specification, Tolerance, Yields,
};

use super::{Band, Progress};
use crate::released::design::{Deviation, Parameter};
use crate::studies::tolerance;
use crate::{Analyzer, Design, Result};

/// Tolerances, limits and the Monte Carlo settings.
#[derive(Clone, Debug, PartialEq)]
#[deprecated(note = "use `model::ToleranceInput`")]
pub struct ToleranceInput {
    /// The ± of each input. In JavaScript: `{ "line.width": "2 µm", "roughness.rq": "20%" }`.
    pub tolerances: Vec<(&'static Parameter, Deviation)>,
    /// Whether an error in the width takes half as much from each gap, as etching does.
    pub constant_pitch: bool,
    /// What ± means. Default: normal.
    pub distribution: Distribution,
    /// From 10 to 10,000. Default: 1,000.
    pub samples: usize,
    /// Default: 1.
    pub seed: u32,
    /// What a sample must meet to count toward the yield.
    pub limits: Specification,
    /// Default: the design's sweep.
    pub band: Option<Band>,
}

impl ToleranceInput {
    /// Reads the plain object of the JavaScript API.
    pub fn from_value(value: &Value) -> Result<Self> {
        let general = tolerance::ToleranceInput::from_value(value)?;
        let released = |(input, deviation)| Ok((Parameter::of(input, "tolerances")?, deviation));
        Ok(Self {
            tolerances: general
                .tolerances
                .into_iter()
                .map(released)
                .collect::<Result<_>>()?,
            constant_pitch: general.constant_pitch,
            distribution: general.distribution,
            samples: general.samples,
            seed: general.seed,
            limits: general.limits,
            band: general.band,
        })
    }

    fn general(&self) -> tolerance::ToleranceInput {
        let general = |&(parameter, deviation): &(&Parameter, _)| (parameter.general(), deviation);
        tolerance::ToleranceInput {
            tolerances: self.tolerances.iter().map(general).collect(),
            constant_pitch: self.constant_pitch,
            distribution: self.distribution,
            samples: self.samples,
            seed: self.seed,
            limits: self.limits,
            band: self.band,
        }
    }
}

/// Every design that a study samples, in order.
#[deprecated(note = "use `model::sampled_designs`")]
pub fn sampled_designs(design: &Design, input: &ToleranceInput) -> Result<Vec<Design>> {
    let samples = tolerance::sampled_designs(&design.general(), &input.general())?;
    Ok(samples.iter().map(Design::of).collect())
}

/// Runs the study. With the field solver, a surrogate built from a few dozen solves does the rest.
#[deprecated(note = "use `model::tolerance`")]
pub fn tolerance(
    analyzer: &mut Analyzer,
    design: &Design,
    input: &ToleranceInput,
    progress: Progress,
) -> Result<Tolerance> {
    tolerance::tolerance(
        &mut analyzer.general,
        &design.general(),
        &input.general(),
        progress,
    )
}
