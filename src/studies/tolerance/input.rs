//! What a tolerance study is asked.

use serde::Serialize;
use serde_json::Value;

use crate::input::reader::{Reader, quantity};
use crate::input::{Choice, Deviation, Limits, Parameter, parameter};
use crate::studies::Band;
use crate::{Quantity, Result};

/// Tolerances, limits and the Monte Carlo settings.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct ToleranceInput {
    /// The ± of each input. In JavaScript: `{ "line.width": "2 µm", "roughness.rq": "20%" }`.
    #[cfg_attr(feature = "web", tsify(type = "Record<string, Quantity>"))]
    pub tolerances: Vec<(&'static Parameter, Deviation)>,
    /// Whether an error in the width takes half as much from each gap, as etching does.
    #[cfg_attr(feature = "web", tsify(optional))]
    pub constant_pitch: bool,
    /// What ± means. Default: normal.
    #[cfg_attr(feature = "web", tsify(optional))]
    pub distribution: Distribution,
    /// From 10 to 10,000. Default: 1,000.
    #[cfg_attr(feature = "web", tsify(optional))]
    pub samples: usize,
    /// Default: 1.
    #[cfg_attr(feature = "web", tsify(optional))]
    pub seed: u32,
    /// What a sample must meet to count toward the yield.
    #[cfg_attr(feature = "web", tsify(optional))]
    pub limits: Specification,
    /// Default: the design's sweep.
    #[cfg_attr(feature = "web", tsify(optional))]
    pub band: Option<Band>,
}

/// What ± means. Inputs vary independently, and never by more than their ±.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Distribution {
    /// Three standard deviations of a normal spread.
    #[default]
    Normal,
    /// The ends of a uniform spread.
    Uniform,
}

/// Limits on a line. Each is optional.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
pub struct Specification {
    /// The least Re Z0 at the top of the band, in ohms.
    pub z0_min: Option<Quantity>,
    /// The greatest Re Z0 at the top of the band, in ohms.
    pub z0_max: Option<Quantity>,
    /// The least return loss across the band, in dB.
    pub return_loss_db: Option<Quantity>,
    /// The greatest insertion loss across the band, in dB.
    pub insertion_loss_db: Option<Quantity>,
}

impl Choice for Distribution {
    const NAMES: &[(&str, Self)] = &[("normal", Self::Normal), ("uniform", Self::Uniform)];
}

impl ToleranceInput {
    /// Reads the plain object of the JavaScript API.
    pub fn from_value(value: &Value) -> Result<Self> {
        let keys = [
            "tolerances",
            "constant_pitch",
            "distribution",
            "samples",
            "seed",
            "limits",
            "band",
        ];
        let input = Reader::new(value, "", &keys)?;
        let paths: Vec<_> = parameter::ALL.iter().map(|input| input.path).collect();
        let given = input.section("tolerances", &paths)?;
        let mut tolerances = Vec::new();
        for input in parameter::ALL {
            let field = given.field(input.path);
            match given.get(input.path) {
                Value::Null => {}
                Value::String(text) => {
                    tolerances.push((input, Deviation::parse(input, &field, text, "")?))
                }
                other => tolerances.push((
                    input,
                    Deviation::Absolute(quantity(other, &field, Deviation::limits(input))?),
                )),
            }
        }
        let limits = input.section(
            "limits",
            &["z0_min", "z0_max", "return_loss_db", "insertion_loss_db"],
        )?;
        Ok(Self {
            tolerances,
            constant_pitch: input.flag("constant_pitch")?.unwrap_or(false),
            distribution: input.choice("distribution")?.unwrap_or_default(),
            samples: input
                .optional("samples", Limits::SAMPLES)?
                .map_or(1000, |count| count as usize),
            seed: input
                .optional("seed", Limits::SEED)?
                .map_or(1, |seed| seed as u32),
            limits: Specification {
                z0_min: limits.optional("z0_min", Limits::IMPEDANCE)?,
                z0_max: limits.optional("z0_max", Limits::IMPEDANCE)?,
                return_loss_db: limits.optional("return_loss_db", Limits::LOSS)?,
                insertion_loss_db: limits.optional("insertion_loss_db", Limits::LOSS)?,
            },
            band: Band::read(&input)?,
        })
    }
}
