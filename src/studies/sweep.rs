//! The line at one frequency, against any numeric input.

use serde::Serialize;
use serde_json::Value;

use super::Progress;
use crate::input::reader::Reader;
use crate::input::{Design, Limits, Parameter, Spacing};
use crate::interop::samples;
use crate::warning::Warning;
use crate::{Analysis, Analyzer, Error, Quantity, Result, Samples};

/// An input and the range to take it through.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct SweepInput {
    /// The input's path, such as `line.gap`.
    #[cfg_attr(feature = "web", tsify(type = "string"))]
    pub parameter: &'static Parameter,
    /// Its first value.
    pub start: Quantity,
    /// Its last value.
    pub stop: Quantity,
    /// At most 1,000. Default: 21.
    #[serde(default)]
    pub points: usize,
    /// Default: linear.
    #[serde(default)]
    pub spacing: Spacing,
    /// In hertz.
    pub frequency: Quantity,
}

/// The answer to a [`SweepInput`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Sweep {
    /// The input's values.
    #[serde(serialize_with = "samples")]
    pub values: Samples,
    /// One entry for each value. Each kind of warning is given once, for the first value it meets.
    pub line: Analysis,
}

impl SweepInput {
    /// Reads the plain object of the JavaScript API.
    pub fn from_value(value: &Value) -> Result<Self> {
        let input = Reader::new(
            value,
            "",
            &[
                "parameter",
                "start",
                "stop",
                "points",
                "spacing",
                "frequency",
            ],
        )?;
        let parameter = Parameter::read(input.get("parameter"), "parameter")?;
        Ok(Self {
            parameter,
            start: input.required("start", parameter.limits)?,
            stop: input.required("stop", parameter.limits)?,
            points: input
                .optional("points", Limits::STEPS)?
                .map_or(21, |points| points as usize),
            spacing: input.choice("spacing")?.unwrap_or_default(),
            frequency: input.required("frequency", Limits::FREQUENCY)?,
        })
    }
}

/// Analyses `design` at each value of the input.
pub fn sweep(
    analyzer: &mut Analyzer,
    design: &Design,
    input: &SweepInput,
    progress: Progress,
) -> Result<Sweep> {
    let &SweepInput {
        parameter,
        start,
        stop,
        points,
        spacing,
        frequency,
    } = input;
    Limits::STEPS.check("points", points as f64)?;
    if spacing == Spacing::Log && start.min(stop) <= 0.0 {
        return Err(Error::input(
            "spacing",
            "\"log\" cannot reach 0. Allowed: linear, or ends above 0.",
        ));
    }
    parameter.require_in(&parameter.with(design, start), "parameter")?;
    let values = spacing.spread(start, stop, points);
    let (mut rows, mut warnings) = (Vec::new(), Vec::<Warning>::new());
    let (mut valid_up_to, mut models) = (f64::INFINITY, design.models);
    for &value in &values {
        let trial = parameter.with(&design.at(&[frequency]), value);
        let analysis = analyzer.analyze(&trial)?;
        (valid_up_to, models) = (valid_up_to.min(analysis.valid_up_to), analysis.models);
        for warning in analysis.warnings {
            if warnings.iter().all(|known| known.code != warning.code) {
                let message = format!(
                    "At {}: {}",
                    parameter.limits.dimension.format(value, 3),
                    warning.message
                );
                warnings.push(Warning { message, ..warning });
            }
        }
        rows.push((analyzer.point(&trial, frequency)?, trial));
        progress(rows.len() as f64 / points as f64);
    }
    let rows: Vec<_> = rows.iter().map(|(point, trial)| (trial, point)).collect();
    Ok(Sweep {
        values,
        line: Analysis::tabulate(&rows, models, valid_up_to, warnings),
    })
}
