//! The propagation constant of a line, from measurements of several lengths of it.

use serde::Serialize;
use serde_json::Value;

pub use crate::studies::extraction::MOST_LINES;

use crate::interop::samples;
use crate::released::formats::touchstone::{NetworkPoint, network_of};
use crate::studies::extraction as general;
use crate::warning::Warning;
use crate::{Result, Samples};

/// One length of line, measured through the same probes or connectors as the others.
#[derive(Clone, Debug, PartialEq)]
#[deprecated(note = "use `model::MeasuredLine`")]
pub struct MeasuredLine {
    /// For errors.
    pub name: String,
    /// In metres. With two or more lines, only the differences matter.
    pub length: f64,
    /// In rising frequency.
    pub points: Vec<NetworkPoint>,
}

/// A line's own properties, one value for each frequency.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[deprecated(note = "use `model::ExtractedLine`")]
pub struct ExtractedLine {
    /// In hertz.
    #[serde(serialize_with = "samples")]
    pub frequency: Samples,
    /// (βc/ω)².
    #[serde(serialize_with = "samples")]
    pub eps_eff: Samples,
    /// Attenuation.
    #[serde(serialize_with = "samples")]
    pub loss_db_per_m: Samples,
    /// What to doubt.
    pub warnings: Vec<Warning>,
}

impl ExtractedLine {
    /// Reads an extracted line back from the JavaScript API.
    pub fn from_value(value: &Value) -> Result<Self> {
        general::ExtractedLine::from_value(value).map(Self::of_general)
    }

    fn of_general(line: general::ExtractedLine) -> Self {
        Self {
            frequency: line.frequency,
            eps_eff: line.eps_eff,
            loss_db_per_m: line.loss_db_per_m,
            warnings: line.warnings,
        }
    }

    pub(crate) fn to_general(&self) -> general::ExtractedLine {
        general::ExtractedLine {
            frequency: self.frequency.clone(),
            eps_eff: self.eps_eff.clone(),
            loss_db_per_m: self.loss_db_per_m.clone(),
            ..Default::default()
        }
    }
}

/// Cancels the launches between `lines`, in any order. One line alone keeps its launches.
#[deprecated(note = "use `model::extract_line`")]
pub fn extract_line(lines: &[MeasuredLine]) -> Result<ExtractedLine> {
    let to_general = |line: &MeasuredLine| general::MeasuredLine {
        name: line.name.clone(),
        length: line.length,
        network: network_of(&line.points),
    };
    general::extract_line(lines.iter().map(to_general).collect(), None)
        .map(ExtractedLine::of_general)
}
