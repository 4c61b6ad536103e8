//! What to doubt in a result.

use serde::Serialize;

use crate::input::units::Dimension;

/// A reason to doubt a result.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Warning {
    /// A stable name for programs.
    pub code: String,
    /// One or two sentences for people.
    pub message: String,
    /// The frequency above which it applies, in hertz, if it has one.
    pub frequency: Option<f64>,
}

impl Warning {
    pub(crate) fn new(code: &str, message: impl Into<String>) -> Self {
        Self {
            code: code.to_owned(),
            message: message.into(),
            frequency: None,
        }
    }

    /// A warning for each (condition, code, message) whose condition holds.
    pub(crate) fn those_that_hold<const N: usize>(
        cases: [(bool, &'static str, &'static str); N],
    ) -> impl Iterator<Item = Self> {
        cases
            .into_iter()
            .filter(|case| case.0)
            .map(|(_, code, message)| Self::new(code, message))
    }

    /// A warning that reads "Above `frequency`, `consequence`".
    pub(crate) fn above(code: &str, frequency: f64, consequence: &str) -> Self {
        let message = format!("Above {}, {consequence}", hertz(frequency));
        Self {
            frequency: Some(frequency),
            ..Self::new(code, message)
        }
    }
}

/// A frequency as a warning writes it.
pub(crate) fn hertz(frequency: f64) -> String {
    Dimension::Frequency.format(frequency, 3)
}
