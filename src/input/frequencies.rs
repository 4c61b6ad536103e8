//! The frequencies at which a design is solved.

use serde::Serialize;
use serde_json::Value;

use super::reader::{Reader, not_allowed, quantity};
use super::units::Dimension;
use super::{Choice, Limits};
use crate::{Error, Quantity, Result};

/// Frequencies in hertz.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(untagged)]
pub enum Frequencies {
    /// These frequencies, in this order.
    List(#[cfg_attr(feature = "web", tsify(type = "Quantity[] | Float64Array"))] Vec<Quantity>),
    /// An even sweep that includes both ends.
    Sweep {
        /// The lowest frequency.
        start: Quantity,
        /// The highest frequency.
        stop: Quantity,
        /// At most 100,000. Default: 201.
        #[serde(default)]
        points: usize,
        /// Default: linear.
        #[serde(default)]
        spacing: Spacing,
    },
}

/// How a sweep's points are spread.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Spacing {
    /// Equal steps.
    #[default]
    Linear,
    /// Equal ratios.
    Log,
}

const DEFAULT_POINTS: usize = 201;

impl Choice for Spacing {
    const NAMES: &[(&str, Self)] = &[("linear", Self::Linear), ("log", Self::Log)];
}

impl Spacing {
    /// `points` values from exactly `start` to exactly `stop`.
    ///
    /// ```
    /// # use roughline::model::Spacing;
    /// assert_eq!(Spacing::Linear.spread(1.0, 3.0, 3), [1.0, 2.0, 3.0]);
    /// ```
    pub fn spread(self, start: f64, stop: f64, points: usize) -> Vec<f64> {
        let last = points.saturating_sub(1);
        let log_ratio = (stop / start).ln();
        let value = |index: usize| match (index, self) {
            (0, _) => start,
            _ if index == last => stop,
            (_, Self::Linear) => start + (stop - start) * index as f64 / last as f64,
            (_, Self::Log) => start * (log_ratio * index as f64 / last as f64).exp(),
        };
        (0..points).map(value).collect()
    }
}

impl Default for Frequencies {
    fn default() -> Self {
        Self::Sweep {
            start: 1e9,
            stop: 100e9,
            points: DEFAULT_POINTS,
            spacing: Spacing::Linear,
        }
    }
}

impl Frequencies {
    /// Every frequency.
    ///
    /// ```
    /// # use roughline::model::{Frequencies, Spacing};
    /// let sweep = Frequencies::Sweep { start: 1e9, stop: 3e9, points: 3, spacing: Spacing::Linear };
    /// assert_eq!(sweep.values(), [1e9, 2e9, 3e9]);
    /// ```
    pub fn values(&self) -> Vec<f64> {
        match *self {
            Self::List(ref values) => values.clone(),
            Self::Sweep {
                start,
                stop,
                points,
                spacing,
            } => spacing.spread(start, stop, points),
        }
    }

    /// Checks the count, the range and the order of a sweep's ends.
    ///
    /// ```
    /// # use roughline::model::Frequencies;
    /// assert!(Frequencies::List(vec![0.0]).validate().is_err());
    /// ```
    pub fn validate(&self) -> Result<()> {
        match *self {
            Self::List(ref values) => {
                Limits::POINTS.check("frequencies.length", values.len() as f64)?;
                let check = |&value| Limits::FREQUENCY.check("frequencies", value).map(drop);
                values.iter().try_for_each(check)
            }
            Self::Sweep {
                start,
                stop,
                points,
                ..
            } => {
                Limits::POINTS.check("frequencies.points", points as f64)?;
                Limits::FREQUENCY.check("frequencies.start", start)?;
                Limits::FREQUENCY.check("frequencies.stop", stop)?;
                if stop >= start {
                    return Ok(());
                }
                let [start, stop] = [start, stop].map(|f| Dimension::Frequency.format_exact(f));
                let problem = format!("{stop} is below the start. Allowed: {start} or more.");
                Err(Error::input("frequencies.stop", problem))
            }
        }
    }

    /// Reads the `frequencies` key of `parent`.
    pub(crate) fn read(parent: &Reader) -> Result<Self> {
        const KEY: &str = "frequencies";
        let frequencies = match parent.get(KEY) {
            Value::Null => Self::default(),
            Value::Array(_) => {
                let read = |value, field: &str| quantity(value, field, Limits::FREQUENCY);
                Self::List(parent.list(KEY, Limits::POINTS.max as usize, read)?)
            }
            Value::Object(_) => {
                let sweep = parent.section(KEY, &["start", "stop", "points", "spacing"])?;
                let points = sweep.optional("points", Limits::POINTS)?;
                Self::Sweep {
                    start: sweep.required("start", Limits::FREQUENCY)?,
                    stop: sweep.required("stop", Limits::FREQUENCY)?,
                    points: points.map_or(DEFAULT_POINTS, |points| points as usize),
                    spacing: sweep.choice("spacing")?.unwrap_or_default(),
                }
            }
            other => {
                return Err(not_allowed(
                    KEY,
                    other,
                    "a list, or { start, stop, points, spacing }",
                ));
            }
        };
        frequencies.validate()?;
        Ok(frequencies)
    }
}
