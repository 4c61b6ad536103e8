//! What a fit is asked.

use serde::Serialize;
use serde_json::Value;

use crate::input::reader::{Choice, Reader};
use crate::input::{Design, Input, Limits, RoughnessModel, Texture};
use crate::{Error, Quantity, Result};

/// An input that can be fitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fitted {
    /// Rq of every face that has none of its own.
    Rq,
    /// The bulk metal's conductivity.
    Conductivity,
    /// The substrate's εr. It alone is taken from the phase, and the others from the loss.
    EpsR,
    /// The substrate's tan δ.
    LossTangent,
    /// Rq of the bonded faces alone, as a foil needs.
    RqBottom,
    /// The conductivity of the thickest plating layer.
    PlatingConductivity,
    /// The µr of the thickest plating layer.
    PlatingMuR,
    /// The area ratio of every face that has no texture of its own.
    AreaRatio,
    /// The correlation length of those faces.
    CorrelationLength,
}

/// Which inputs to fit, and over what band.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FitInput {
    /// Each input to fit, with its bounds.
    pub parameters: Vec<(Fitted, Bounds)>,
    /// The lowest frequency to fit, in hertz. Default: the measurement's.
    pub start: Option<f64>,
    /// The highest. Default: the last at which radiation could not pass for roughness.
    pub stop: Option<f64>,
}

/// The range in which a fitted value must lie. An absent end takes a wide, physical default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
pub struct Bounds {
    /// The least value.
    pub min: Option<Quantity>,
    /// The greatest value.
    pub max: Option<Quantity>,
}

/// One input being fitted.
#[derive(Clone, Copy, Debug)]
pub struct Unknown {
    pub fitted: Fitted,
    pub input: &'static Input,
    pub min: f64,
    pub max: f64,
}

impl Choice for Fitted {
    const NAMES: &[(&str, Self)] = &[
        ("rq", Self::Rq),
        ("conductivity", Self::Conductivity),
        ("eps_r", Self::EpsR),
        ("loss_tangent", Self::LossTangent),
        ("rq_bottom", Self::RqBottom),
        ("plating_conductivity", Self::PlatingConductivity),
        ("plating_mu_r", Self::PlatingMuR),
        ("area_ratio", Self::AreaRatio),
        ("correlation_length", Self::CorrelationLength),
    ];
}

impl Fitted {
    /// What messages call it.
    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Rq => "Rq",
            Self::Conductivity => "the conductivity",
            Self::EpsR => "εr",
            Self::LossTangent => "tan δ",
            Self::RqBottom => "the bonded faces' Rq",
            Self::PlatingConductivity => "the plating's conductivity",
            Self::PlatingMuR => "the plating's µr",
            Self::AreaRatio => "the area ratio",
            Self::CorrelationLength => "the correlation length",
        }
    }

    fn is_texture(self) -> bool {
        matches!(self, Self::AreaRatio | Self::CorrelationLength)
    }

    pub(super) fn is_roughness(self) -> bool {
        matches!(self, Self::Rq | Self::RqBottom) || self.is_texture()
    }

    /// A thick plating's loss follows µr over its conductivity, which is a straight valley in
    /// their logarithms.
    pub(super) fn is_plating(self) -> bool {
        matches!(self, Self::PlatingConductivity | Self::PlatingMuR)
    }

    fn is_logarithmic(self) -> bool {
        self.is_plating() || self.is_texture()
    }

    /// Its input, given which plating `layer` is meant.
    fn input(self, layer: usize) -> &'static Input {
        match self {
            Self::Rq => Input::at("roughness.rq"),
            Self::Conductivity => Input::at("metal.conductivity"),
            Self::EpsR => Input::at("substrate.eps_r"),
            Self::LossTangent => Input::at("substrate.loss_tangent"),
            Self::RqBottom => Input::at("roughness.rq_bottom"),
            Self::PlatingConductivity => Input::at(&format!("metal.plating[{layer}].conductivity")),
            Self::PlatingMuR => Input::at(&format!("metal.plating[{layer}].mu_r")),
            Self::AreaRatio => Input::at("texture.area_ratio"),
            Self::CorrelationLength => Input::at("texture.correlation_length"),
        }
    }

    /// The default bounds, about the design's `own` value.
    fn range(self, design: &Design, own: f64) -> (f64, f64) {
        /// Nothing at room temperature conducts better than silver.
        const SILVER: f64 = 6.3e7;
        let thickness = design.line.thickness;
        match self {
            Self::Rq | Self::RqBottom => (0.0, (0.2 * thickness).max(2.0 * own)),
            Self::Conductivity => (0.1 * own, own.max(SILVER)),
            Self::EpsR => (0.5 * own, 1.5 * own),
            Self::LossTangent => (0.0, (3.0 * own).max(0.05)),
            Self::PlatingConductivity => (0.03 * own, own.max(SILVER)),
            Self::PlatingMuR => (1.0, (3.0 * own).max(100.0)),
            Self::AreaRatio => (Limits::AREA_RATIO.min, Limits::AREA_RATIO.max),
            // From an area ratio of 6, to slopes that cost under 0.01%.
            Self::CorrelationLength => {
                let rq = design.roughness.roughest();
                let rq = if rq > 0.0 { rq } else { 0.02 * thickness };
                ((0.3 * rq).min(own), (100.0 * rq).max(own))
            }
        }
    }

    fn check_in_use(self, design: &Design) -> Result<()> {
        match self {
            Self::Rq => design.roughness.require_rq_in_use(),
            Self::RqBottom if design.roughness.model == RoughnessModel::None => {
                design.roughness.require_rq_in_use()
            }
            _ if self.is_texture() && design.roughness.model == RoughnessModel::None => {
                design.roughness.require_rq_in_use()
            }
            _ if self.is_texture()
                && design.texture.entries()[1..]
                    .iter()
                    .all(|own| own.is_some()) =>
            {
                let field = format!("parameters.{}", self.name());
                Err(Error::input(
                    field,
                    "has no effect, because each face has a texture of its own.",
                ))
            }
            _ if self.is_plating() && design.metal.plating.is_empty() => {
                let field = format!("parameters.{}", self.name());
                Err(Error::input(
                    field,
                    "the design has no plating. Add it first.",
                ))
            }
            _ => Ok(()),
        }
    }
}

impl Unknown {
    /// The value at `share` of the way between the bounds.
    pub fn value(&self, share: f64) -> f64 {
        let value = if self.fitted.is_logarithmic() {
            self.min * (self.max / self.min).powf(share)
        } else {
            self.min + share * (self.max - self.min)
        };
        value.min(self.max)
    }

    /// How far between the bounds the value in `design` lies.
    pub fn share_in(&self, design: &Design) -> f64 {
        let scale = |value: f64| {
            if self.fitted.is_logarithmic() {
                value.ln()
            } else {
                value
            }
        };
        let [own, min, max] = [own_value(self.input, design), self.min, self.max].map(scale);
        ((own - min) / (max - min)).clamp(0.0, 1.0)
    }
}

/// An absent Rq of the bonded faces follows the others'. An absent texture starts at an RMS slope of
/// about 1, midway between a film's and a foil's.
fn own_value(input: &Input, design: &Design) -> f64 {
    let rq = design.roughness.faces().bottom;
    input.get(design).unwrap_or(match input.place.name {
        "area_ratio" => 1.4,
        "correlation_length" if rq > 0.0 => 2.0 * rq,
        "correlation_length" => 0.04 * design.line.thickness,
        _ => rq,
    })
}

impl FitInput {
    /// Reads the plain object of the JavaScript API.
    ///
    /// ```
    /// # use roughline::model::{FitInput, Fitted};
    /// # use serde_json::json;
    /// let input = FitInput::from_value(&json!({ "parameters": { "rq": { "max": "1 um" } } }))?;
    /// assert_eq!(input.parameters[0].0, Fitted::Rq);
    /// # Ok::<(), roughline::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for an unknown key, or a value out of range.
    pub fn from_value(value: &Value) -> Result<Self> {
        let input = Reader::new(value, "", &["parameters", "band"])?;
        let keys: Vec<&str> = Fitted::NAMES.iter().map(|(key, _)| *key).collect();
        let chosen = input.section("parameters", &keys)?;
        let mut parameters = Vec::new();
        for &(key, fitted) in Fitted::NAMES {
            if !chosen.get(key).is_null() {
                let (bounds, limits) = (
                    chosen.section(key, &["min", "max"])?,
                    fitted.input(0).limits,
                );
                let (min, max) = (
                    bounds.optional("min", limits)?,
                    bounds.optional("max", limits)?,
                );
                parameters.push((fitted, Bounds { min, max }));
            }
        }
        let band = input.section("band", &["start", "stop"])?;
        let start = band.optional("start", Limits::FREQUENCY)?;
        let above_start = Limits {
            min: start.unwrap_or(Limits::FREQUENCY.min),
            ..Limits::FREQUENCY
        };
        Ok(Self {
            parameters,
            start,
            stop: band.optional("stop", above_start)?,
        })
    }

    pub(super) fn unknowns(&self, design: &Design) -> Result<Vec<Unknown>> {
        let plating = &design.metal.plating;
        let thickest = (0..plating.len())
            .max_by(|&a, &b| plating[a].thickness.total_cmp(&plating[b].thickness));
        let textures = self.parameters.iter().filter(|(it, _)| it.is_texture());
        if textures.count() > 1 {
            return Err(Texture::conflict(
                "parameters.correlation_length",
                "area_ratio",
            ));
        }
        let mut unknowns = Vec::new();
        for &(fitted, bounds) in &self.parameters {
            fitted.check_in_use(design)?;
            let input = fitted.input(thickest.unwrap_or(0));
            let (low, high) = fitted.range(design, own_value(input, design));
            let min = bounds.min.unwrap_or(low.max(input.limits.min));
            let max = bounds.max.unwrap_or(high.min(input.limits.max));
            if max <= min {
                let [min, max] = [min, max].map(|value| input.limits.dimension.format(value, 4));
                return Err(Error::input(
                    format!("parameters.{}", fitted.name()),
                    format!("{min} to {max} is no range. Allowed: a max above the min."),
                ));
            }
            unknowns.push(Unknown {
                fitted,
                input,
                min,
                max,
            });
        }
        if unknowns.is_empty() {
            let keys: Vec<&str> = Fitted::NAMES.iter().map(|(key, _)| *key).collect();
            let problem = format!("nothing is chosen. Allowed: any of {}.", keys.join(", "));
            return Err(Error::input("parameters", problem));
        }
        Ok(unknowns)
    }
}
