//! What a tolerance study is asked.

use serde::Serialize;
use serde_json::Value;

use crate::error::quoted;
use crate::input::reader::{Reader, quantity};
use crate::input::{Choice, Deviation, Input, Limits};
use crate::studies::Band;
use crate::{Quantity, Result};

/// Tolerances, limits and the Monte Carlo settings.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ToleranceInput {
    /// The ± of each input. In JavaScript: `{ "line.width": "2 µm", "roughness.rq": "20%" }`.
    #[cfg_attr(feature = "web", tsify(type = "Record<string, Quantity>"))]
    pub tolerances: Vec<(&'static Input, Deviation)>,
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

/// The ± of each input, in the order of the table, which is that of a seeded study's draws.
fn read_tolerances(value: &Value) -> Result<Vec<(&'static Input, Deviation)>> {
    let Value::Object(given) = value else {
        return Reader::new(value, "tolerances", &["any input's path"]).map(|_| Vec::new());
    };
    let mut tolerances = Vec::new();
    for (path, value) in given.iter().filter(|(_, value)| !value.is_null()) {
        let field = format!("tolerances.{}", quoted(path).trim_matches('"'));
        let input = Input::read(&path.as_str().into(), &field)?;
        let deviation = match value {
            Value::String(text) => Deviation::read(input.limits, &field, text, "")?,
            other => {
                Deviation::Absolute(quantity(other, &field, Deviation::allowed(input.limits))?)
            }
        };
        tolerances.push((input, deviation));
    }
    let of = |input: &'static Input| {
        tolerances
            .iter()
            .copied()
            .find(|(given, _)| *given == input)
    };
    Ok(Input::all().iter().filter_map(of).collect())
}

impl ToleranceInput {
    /// 1,000 normal samples of these `tolerances`, with no limits.
    ///
    /// ```
    /// # use roughline::model::{Deviation, Input, ToleranceInput};
    /// let width = Input::find("line.width").unwrap();
    /// let mut input = ToleranceInput::new(vec![(width, Deviation::Absolute(2e-6))]);
    /// input.limits.z0_max = Some(52.5);
    /// ```
    pub fn new(tolerances: Vec<(&'static Input, Deviation)>) -> Self {
        Self {
            tolerances,
            constant_pitch: false,
            distribution: Distribution::Normal,
            samples: 1000,
            seed: 1,
            limits: Specification::default(),
            band: None,
        }
    }

    /// Reads the plain object of the JavaScript API.
    ///
    /// ```
    /// # use roughline::model::{Deviation, ToleranceInput};
    /// # use serde_json::json;
    /// let input = ToleranceInput::from_value(&json!({ "tolerances": { "line.width": "5%" } }))?;
    /// assert_eq!(input.tolerances[0].1, Deviation::Percent(5.0));
    /// # Ok::<(), roughline::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// An unknown key or path, or a value out of range.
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
        let usual = Self::new(read_tolerances(input.get("tolerances"))?);
        let limits = input.section(
            "limits",
            &["z0_min", "z0_max", "return_loss_db", "insertion_loss_db"],
        )?;
        Ok(Self {
            constant_pitch: input.flag("constant_pitch")?.unwrap_or(false),
            distribution: input.choice("distribution")?.unwrap_or_default(),
            samples: input
                .optional("samples", Limits::SAMPLES)?
                .map_or(usual.samples, |count| count as usize),
            seed: input
                .optional("seed", Limits::SEED)?
                .map_or(usual.seed, |seed| seed as u32),
            limits: Specification {
                z0_min: limits.optional("z0_min", Limits::IMPEDANCE)?,
                z0_max: limits.optional("z0_max", Limits::IMPEDANCE)?,
                return_loss_db: limits.optional("return_loss_db", Limits::LOSS)?,
                insertion_loss_db: limits.optional("insertion_loss_db", Limits::LOSS)?,
            },
            band: Band::read(&input)?,
            ..usual
        })
    }
}
