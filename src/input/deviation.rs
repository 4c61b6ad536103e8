//! A ± on a numeric input.

use super::units::Dimension;
use super::{Limits, Parameter};
use crate::Result;

/// How far an input may stray either way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Deviation {
    /// In the input's SI unit.
    Absolute(f64),
    /// In percent of the input.
    Percent(f64),
}

impl Deviation {
    /// Reads `2 µm`, `±5%` or a bare number in `bare_unit`. Errors name `field`.
    pub fn parse(input: &Parameter, field: &str, text: &str, bare_unit: &str) -> Result<Self> {
        let text = text
            .trim()
            .trim_start_matches('±')
            .trim_start_matches("+/-")
            .trim_start_matches("+-");
        if text.ends_with('%') {
            return Limits::new(Dimension::Percent, 0.0, 100.0)
                .parse(field, text, "")
                .map(Self::Percent);
        }
        Self::limits(input)
            .parse(field, text, bare_unit)
            .map(Self::Absolute)
    }

    /// What an absolute deviation of `input` may be.
    pub fn limits(input: &Parameter) -> Limits {
        Limits::new(input.limits.dimension, 0.0, input.limits.max)
    }

    /// The deviation from `nominal`, in SI units.
    pub fn of(self, nominal: f64) -> f64 {
        match self {
            Self::Absolute(value) => value,
            Self::Percent(percent) => 0.01 * percent * nominal,
        }
    }
}
