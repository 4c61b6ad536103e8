//! A ± on a numeric input.

use super::Limits;
use super::units::Dimension;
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
    /// Reads `2 µm`, `±5%` or a bare number in `bare_unit`, for an input with these `limits`.
    pub(crate) fn read(limits: Limits, field: &str, text: &str, bare_unit: &str) -> Result<Self> {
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
        Self::allowed(limits)
            .parse(field, text, bare_unit)
            .map(Self::Absolute)
    }

    /// What an absolute deviation of an input with these `limits` may be.
    pub(crate) fn allowed(limits: Limits) -> Limits {
        Limits::new(limits.dimension, 0.0, limits.max)
    }

    /// The deviation from `nominal`, in SI units.
    ///
    /// ```
    /// # use roughline::model::Deviation;
    /// assert_eq!(Deviation::Percent(5.0).of(200.0), 10.0);
    /// ```
    pub fn of(self, nominal: f64) -> f64 {
        match self {
            Self::Absolute(value) => value,
            Self::Percent(percent) => 0.01 * percent * nominal,
        }
    }
}
