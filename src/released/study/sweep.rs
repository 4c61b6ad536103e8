//! The line at one frequency, against any numeric input.

use serde::Serialize;
use serde_json::Value;

use super::Progress;
use crate::interop::samples;
use crate::released::design::{Parameter, Spacing};
use crate::studies::sweep;
use crate::{Analysis, Analyzer, Design, Quantity, Result, Samples};

/// An input and the range to take it through.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[deprecated(note = "use `model::SweepInput`")]
pub struct SweepInput {
    /// The input's path, such as `line.gap`.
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
#[deprecated(note = "use `model::Sweep`")]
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
        let sweep::SweepInput {
            parameter,
            start,
            stop,
            points,
            spacing,
            frequency,
        } = sweep::SweepInput::from_value(value)?;
        let parameter = Parameter::of(parameter, "parameter")?;
        Ok(Self {
            parameter,
            start,
            stop,
            points,
            spacing,
            frequency,
        })
    }
}

/// Analyses `design` at each value of the input.
#[deprecated(note = "use `model::sweep`")]
pub fn sweep(
    analyzer: &mut Analyzer,
    design: &Design,
    input: &SweepInput,
    progress: Progress,
) -> Result<Sweep> {
    let input = sweep::SweepInput {
        points: input.points,
        spacing: input.spacing,
        ..sweep::SweepInput::new(
            input.parameter.general(),
            input.start,
            input.stop,
            input.frequency,
        )
    };
    let swept = sweep::sweep(&mut analyzer.general, &design.general(), &input, progress)?;
    Ok(Sweep {
        values: swept.values,
        line: Analysis::of(swept.line),
    })
}
