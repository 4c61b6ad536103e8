//! What a fit is asked.

use serde::Serialize;
use serde_json::Value;

use crate::input::reader::Reader;
use crate::input::{Design, Input};
use crate::studies::Band;
use crate::{Error, Quantity, Result};

/// The inputs that can be fitted, with their keys, the names that messages use and their paths.
pub const FITTABLE: [(&str, &str, &str); 4] = [
    ("rq", "Rq", "roughness.rq"),
    ("conductivity", "the conductivity", "metal.conductivity"),
    ("eps_r", "εr", "substrate.eps_r"),
    ("loss_tangent", "tan δ", "substrate.loss_tangent"),
];

/// Which inputs to fit, and over what band.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct FitInput {
    /// The bounds of each input to fit. In JavaScript: `{ rq: {}, eps_r: { min: 9, max: 11 } }`.
    #[cfg_attr(
        feature = "web",
        tsify(
            type = "{ rq?: Bounds, conductivity?: Bounds, eps_r?: Bounds, loss_tangent?: Bounds }"
        )
    )]
    pub parameters: [Option<Bounds>; 4],
    /// Default: all of the measurement.
    #[cfg_attr(feature = "web", tsify(optional))]
    pub band: Option<Band>,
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
    pub key: &'static str,
    pub name: &'static str,
    pub parameter: &'static Input,
    pub min: f64,
    pub max: f64,
}

impl FitInput {
    /// Reads the plain object of the JavaScript API.
    pub fn from_value(value: &Value) -> Result<Self> {
        let input = Reader::new(value, "", &["parameters", "band"])?;
        let chosen = input.section("parameters", &FITTABLE.map(|(key, ..)| key))?;
        let mut parameters = [None; 4];
        for (slot, (key, _, path)) in parameters.iter_mut().zip(FITTABLE) {
            let parameter = Input::at(path);
            if !chosen.get(key).is_null() {
                let bounds = chosen.section(key, &["min", "max"])?;
                *slot = Some(Bounds {
                    min: bounds.optional("min", parameter.limits)?,
                    max: bounds.optional("max", parameter.limits)?,
                });
            }
        }
        Ok(Self {
            parameters,
            band: Band::read(&input)?,
        })
    }

    pub(super) fn unknowns(&self, design: &Design) -> Result<Vec<Unknown>> {
        let Design {
            line,
            metal,
            substrate,
            roughness,
            ..
        } = design;
        let defaults = [
            (0.0, (0.1 * line.thickness).max(2.0 * roughness.rq)),
            // Nothing at room temperature conducts better than silver.
            (0.1 * metal.conductivity, metal.conductivity.max(6.3e7)),
            (0.5 * substrate.eps_r, 1.5 * substrate.eps_r),
            (0.0, (3.0 * substrate.loss_tangent).max(0.05)),
        ];
        let mut unknowns = Vec::new();
        for (((key, name, path), bounds), (low, high)) in
            FITTABLE.into_iter().zip(self.parameters).zip(defaults)
        {
            let Some(bounds) = bounds else { continue };
            let parameter = Input::at(path);
            let limits = parameter.limits;
            let (min, max) = (
                bounds.min.unwrap_or(low.max(limits.min)),
                bounds.max.unwrap_or(high.min(limits.max)),
            );
            if max <= min {
                let [min, max] = [min, max].map(|value| limits.dimension.format(value, 4));
                return Err(Error::input(
                    format!("parameters.{key}"),
                    format!("{min} to {max} is no range. Allowed: a max above the min."),
                ));
            }
            if key == "rq" {
                roughness.require_rq_in_use()?;
            }
            unknowns.push(Unknown {
                key,
                name,
                parameter,
                min,
                max,
            });
        }
        if unknowns.is_empty() {
            return Err(Error::input(
                "parameters",
                "nothing is chosen. Allowed: any of rq, conductivity, eps_r, loss_tangent.",
            ));
        }
        Ok(unknowns)
    }
}
