//! The line at one frequency, against any numeric input.

use serde::Serialize;
use serde_json::Value;

use super::Progress;
use crate::input::reader::Reader;
use crate::input::{Design, Input, Limits, Spacing};
use crate::interop::samples;
use crate::line::{Analysis, Analyzer, Row, Verdict};
use crate::warning::Warning;
use crate::{Error, Quantity, Result, Samples};

const DEFAULT_POINTS: usize = 21;

/// An input and the range to take it through.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SweepInput {
    /// The input's path, such as `line.gap`.
    #[cfg_attr(feature = "web", tsify(type = "string"))]
    pub parameter: &'static Input,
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
#[non_exhaustive]
pub struct Sweep {
    /// The input's values.
    #[serde(serialize_with = "samples")]
    pub values: Samples,
    /// One entry for each value. Each kind of warning is given once, for the first value it meets.
    pub line: Analysis,
}

impl SweepInput {
    /// 21 even steps of `parameter` from `start` to `stop`, at `frequency`. All are in SI units.
    ///
    /// ```
    /// # use roughline::model::{Input, Spacing, SweepInput};
    /// let mut input = SweepInput::new(Input::find("line.gap").unwrap(), 10e-6, 40e-6, 100e9);
    /// input.spacing = Spacing::Log;
    /// ```
    pub fn new(parameter: &'static Input, start: f64, stop: f64, frequency: f64) -> Self {
        Self {
            parameter,
            start,
            stop,
            points: DEFAULT_POINTS,
            spacing: Spacing::Linear,
            frequency,
        }
    }

    /// Reads the plain object of the JavaScript API.
    ///
    /// ```
    /// # use roughline::model::SweepInput;
    /// # use serde_json::json;
    /// let input = json!({ "parameter": "line.gap", "start": "10 um", "stop": "40 um", "frequency": 1e11 });
    /// assert_eq!(SweepInput::from_value(&input)?.stop, 40e-6);
    /// # Ok::<(), roughline::Error>(())
    /// ```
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
        let parameter = Input::read(input.get("parameter"), "parameter")?;
        Ok(Self {
            parameter,
            start: input.required("start", parameter.limits)?,
            stop: input.required("stop", parameter.limits)?,
            points: input
                .optional("points", Limits::STEPS)?
                .map_or(DEFAULT_POINTS, |points| points as usize),
            spacing: input.choice("spacing")?.unwrap_or_default(),
            frequency: input.required("frequency", Limits::FREQUENCY)?,
        })
    }
}

/// Analyses `design` at each value of the input.
///
/// ```
/// use roughline::model::{Analyzer, Design, Input, Layer, SweepInput, sweep};
///
/// let design = Design::microstrip(0.3e-3, 18e-6, Layer::new(0.127e-3, 3.0));
/// let widths = SweepInput::new(Input::find("line.width").unwrap(), 0.1e-3, 0.5e-3, 1e8);
/// let swept = sweep(&mut Analyzer::default(), &design, &widths, &mut |_| {})?;
/// assert!(swept.line.z0_re.is_sorted_by(|narrow, wide| narrow > wide));
/// # Ok::<(), roughline::Error>(())
/// ```
///
/// # Errors
///
/// An input that the design does not have, or a value that makes the design invalid.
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
    // One for each mode: the signal's, and then a pair's even one.
    let mut tables: Vec<(Vec<Row>, Verdict)> = Vec::new();
    for (step, &value) in values.iter().enumerate() {
        let trial = parameter.with(&design.at(&[frequency]), value);
        let place = parameter.limits.dimension.format(value, 3);
        for (mode, solved) in analyzer.solve_each_mode(&trial)?.iter().enumerate() {
            let (rows, verdict) = solved.rows(&trial);
            if mode == tables.len() {
                tables.push((Vec::new(), Verdict::new(verdict.models)));
            }
            tables[mode].0.extend(rows);
            gather(&mut tables[mode].1, verdict, &place);
        }
        progress((step + 1) as f64 / points as f64);
    }
    let mut tables = tables
        .into_iter()
        .map(|(rows, verdict)| Analysis::tabulate(&rows, verdict));
    let signal = tables.next().expect("a sweep has steps");
    Ok(Sweep {
        values,
        line: signal.with_even(tables.next()),
    })
}

/// Adds the verdict on the step at `place` to that on the whole sweep.
fn gather(whole: &mut Verdict, step: Verdict, place: &str) {
    whole.models = step.models;
    whole.valid_up_to = whole.valid_up_to.min(step.valid_up_to);
    for warning in step.warnings {
        if whole
            .warnings
            .iter()
            .all(|known| known.code != warning.code)
        {
            let message = format!("At {place}: {}", warning.message);
            whole.warnings.push(Warning { message, ..warning });
        }
    }
}
