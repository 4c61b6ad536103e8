//! The screening rule of Chen and Tian, *Micromachines* 2023, 14, 104, less its misprints.
//!
//! The rule multiplies Z0 by a factor that was derived for surface resistance. Its S11 shows that
//! roughness has become significant; it does not predict a measured return loss.

use std::f64::consts::PI;

use serde::Serialize;
use serde_json::Value;

use crate::constants::{frequency_of_skin_depth, skin_depth};
use crate::input::reader::Reader;
use crate::input::units::Dimension;
use crate::input::{Limits, Metal};
use crate::roughness::factor::{groiss, groiss_inverse};
use crate::solver::closed_form::conformal::Strips;
use crate::{Error, Quantity, Result};

/// The rule is plain algebra, so it takes back any limit that it returns.
const ANY_ROUGHNESS: Limits = Limits::new(Dimension::Length, 0.0, 1.0);
const ANY_FREQUENCY: Limits = Limits::new(Dimension::Frequency, 1.0, 1e18);

/// A question for the screening rule.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct ScreenInput {
    /// RMS roughness, in metres.
    pub rq: Quantity,
    /// In hertz.
    pub frequency: Quantity,
    /// In S/m. Default: copper.
    #[serde(default)]
    pub conductivity: Quantity,
    /// Default: 1.
    #[serde(default)]
    pub mu_r: Quantity,
    /// The smooth line's impedance. Default: from `geometry`, or else 50 Ω.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z0: Option<Quantity>,
    /// Dimensions from which the paper's eqs. 1–3 give `z0`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub geometry: Option<IdealLine>,
    /// Default: the line's own impedance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source_impedance: Option<Quantity>,
    /// The least return loss that passes. Default: 20 dB.
    #[serde(default)]
    pub threshold_db: Quantity,
}

/// The paper's line: thin metal and endless grounds on one unbacked substrate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct IdealLine {
    /// In metres.
    pub width: Quantity,
    /// In metres.
    pub gap: Quantity,
    /// In metres.
    pub height: Quantity,
    /// Relative permittivity.
    pub eps_r: Quantity,
}

/// At which frequencies a line passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum Regime {
    /// Up to `max_frequency`.
    UpTo,
    /// At every frequency: the metal is smooth, or a factor of 2 is within the threshold.
    Always,
    /// From `min_frequency` to `max_frequency`: smooth, the line is too far below the source.
    Band,
    /// At no frequency.
    Never,
}

/// The rule's answer. A limit is infinite when it is never reached, and absent when nothing passes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Screening {
    /// The smooth line's impedance, in ohms.
    pub z0: f64,
    /// Effective permittivity by eq. 2, when a geometry was given.
    pub eps_eff: Option<f64>,
    /// In metres (eq. 7).
    pub skin_depth: f64,
    /// δ/Rq (eq. 10).
    pub coefficient: f64,
    /// From 1 to 2 (eq. 9).
    pub factor: f64,
    /// In ohms (eq. 8).
    pub z_rough: f64,
    /// Γ (eq. 12).
    pub reflection: f64,
    /// 20 log |Γ| (eq. 5); −∞ for a perfect match.
    pub s11_db: f64,
    /// Whether S11 is within the threshold at this frequency and Rq.
    pub passes: bool,
    /// At which frequencies this Rq passes.
    pub regime: Regime,
    /// The highest impedance that passes, in ohms.
    pub threshold_impedance: f64,
    /// The least δ/Rq that passes.
    pub threshold_coefficient: Option<f64>,
    /// The lowest frequency at which this Rq passes, in hertz.
    pub min_frequency: Option<f64>,
    /// The highest frequency at which this Rq passes, in hertz.
    pub max_frequency: Option<f64>,
    /// The least Rq that passes at this frequency, in metres.
    pub min_rq: Option<f64>,
    /// The largest Rq that passes at this frequency, in metres.
    pub max_rq: Option<f64>,
}

impl IdealLine {
    /// Eq. 2, with exact elliptic ratios in place of eq. 3's approximation.
    ///
    /// ```
    /// # use roughline::IdealLine;
    /// let line = IdealLine { width: 10e-6, gap: 6e-6, height: 1e-3, eps_r: 12.9 };
    /// assert!((line.eps_eff() - 6.95).abs() < 0.01);
    /// ```
    pub fn eps_eff(&self) -> f64 {
        let strips = Strips::new(self.width, self.gap, None);
        1.0 + 0.5 * (self.eps_r - 1.0) * strips.open_layer(self.height) / strips.half_space()
    }

    /// Eq. 1 in ohms, with the ratio K(k′)/K(k) that the paper prints upside down.
    ///
    /// ```
    /// # use roughline::IdealLine;
    /// let line = IdealLine { width: 10e-6, gap: 6e-6, height: 1e-3, eps_r: 12.9 };
    /// assert!((line.z0() - 48.2).abs() < 0.1);
    /// ```
    pub fn z0(&self) -> f64 {
        let ratio = 0.5 * Strips::new(self.width, self.gap, None).half_space();
        30.0 * PI / (self.eps_eff().sqrt() * ratio)
    }

    fn read(geometry: &Reader) -> Result<Self> {
        Ok(Self {
            width: geometry.required("width", Limits::LATERAL)?,
            gap: geometry.required("gap", Limits::LATERAL)?,
            height: geometry.required("height", Limits::HEIGHT)?,
            eps_r: geometry.required("eps_r", Limits::PERMITTIVITY)?,
        })
    }
}

impl ScreenInput {
    /// The paper's case: copper, matched at 50 Ω, with a 20 dB threshold.
    ///
    /// ```
    /// let mut input = roughline::ScreenInput::new(50e-9, 100e9);
    /// input.conductivity = 4.1e7;
    /// ```
    pub fn new(rq: f64, frequency: f64) -> Self {
        Self {
            rq,
            frequency,
            conductivity: Metal::COPPER,
            mu_r: 1.0,
            z0: None,
            geometry: None,
            source_impedance: None,
            threshold_db: 20.0,
        }
    }

    /// Reads the plain object of the JavaScript API.
    ///
    /// ```
    /// # use serde_json::json;
    /// let input = roughline::ScreenInput::from_value(&json!({ "rq": "50 nm", "frequency": "0.1 THz" }))?;
    /// assert_eq!(input.frequency, 100e9);
    /// # Ok::<(), roughline::Error>(())
    /// ```
    pub fn from_value(value: &Value) -> Result<Self> {
        let keys = [
            "rq",
            "frequency",
            "conductivity",
            "mu_r",
            "z0",
            "geometry",
            "source_impedance",
            "threshold_db",
        ];
        let input = Reader::new(value, "", &keys)?;
        let default = Self::new(
            input.required("rq", ANY_ROUGHNESS)?,
            input.required("frequency", ANY_FREQUENCY)?,
        );
        let geometry = input.section("geometry", &["width", "gap", "height", "eps_r"])?;
        let has_geometry = !input.get("geometry").is_null();
        let or = |key, limits, default| input.optional(key, limits).map(|v| v.unwrap_or(default));
        Ok(Self {
            conductivity: or(
                "conductivity",
                Limits::METAL_CONDUCTIVITY,
                default.conductivity,
            )?,
            mu_r: or("mu_r", Limits::PERMEABILITY, default.mu_r)?,
            z0: input.optional("z0", Limits::IMPEDANCE)?,
            geometry: has_geometry
                .then(|| IdealLine::read(&geometry))
                .transpose()?,
            source_impedance: input.optional("source_impedance", Limits::IMPEDANCE)?,
            threshold_db: or("threshold_db", Limits::LOSS, default.threshold_db)?,
            ..default
        })
    }

    /// The line's impedance and the source's, in ohms.
    ///
    /// ```
    /// assert_eq!(roughline::ScreenInput::new(50e-9, 100e9).impedances(), (50.0, 50.0));
    /// ```
    pub fn impedances(&self) -> (f64, f64) {
        let z0 = self
            .z0
            .or(self.geometry.map(|line| line.z0()))
            .unwrap_or(50.0);
        (z0, self.source_impedance.unwrap_or(z0))
    }

    /// The largest |Γ| that passes.
    ///
    /// ```
    /// let at_20_db = roughline::ScreenInput::new(50e-9, 100e9).threshold_reflection();
    /// assert!((at_20_db - 0.1).abs() < 1e-12);
    /// ```
    pub fn threshold_reflection(&self) -> f64 {
        10f64.powf(-self.threshold_db.abs() / 20.0)
    }
}

/// Γ of a line of impedance `z` on a source of impedance `source` (eq. 4).
pub fn reflection(z: f64, source: f64) -> f64 {
    (z - source) / (z + source)
}

/// Applies the screening rule.
///
/// ```
/// use roughline::{ScreenInput, screen};
///
/// let answer = screen(&ScreenInput::new(50e-9, 100e9))?;
/// assert!(answer.passes);
/// assert_eq!(answer.max_frequency.map(|f| (f / 1e9).round()), Some(262.0));
/// # Ok::<(), roughline::Error>(())
/// ```
pub fn screen(input: &ScreenInput) -> Result<Screening> {
    // Reading the input back checks one that was built in Rust against the same limits.
    let as_value = serde_json::to_value(input).unwrap_or_default();
    if ScreenInput::from_value(&as_value)?.z0.is_some() && input.geometry.is_some() {
        return Err(Error::input(
            "z0",
            "is given beside a geometry. Allowed: one of the two.",
        ));
    }
    let &ScreenInput {
        rq,
        frequency,
        conductivity,
        mu_r,
        ..
    } = input;
    let (z0, source) = input.impedances();
    let depth = skin_depth(frequency, conductivity, mu_r);
    let excess = groiss(depth / rq);
    // Written in the factor's excess over 1, which a matched line would otherwise round away.
    let reflection = (z0 - source + excess * z0) / (z0 + source + excess * z0);

    let limit = input.threshold_reflection();
    let swr = (1.0 + limit) / (1.0 - limit);
    let (least_excess, most_excess) = (source / swr / z0 - 1.0, source * swr / z0 - 1.0);
    let coefficients = (most_excess >= 0.0 && least_excess < 1.0)
        .then(|| (groiss_inverse(least_excess), groiss_inverse(most_excess)));
    let frequency_at = |ratio: f64| frequency_of_skin_depth(ratio * rq, conductivity, mu_r);
    let band = match coefficients {
        Some(_) if rq == 0.0 => (least_excess <= 0.0).then_some((0.0, f64::INFINITY)),
        other => other.map(|(most, least)| (frequency_at(most), frequency_at(least))),
    };
    Ok(Screening {
        z0,
        eps_eff: input.geometry.map(|line| line.eps_eff()),
        skin_depth: depth,
        coefficient: depth / rq,
        factor: 1.0 + excess,
        z_rough: (1.0 + excess) * z0,
        reflection,
        s11_db: 20.0 * reflection.abs().log10(),
        passes: reflection.abs() <= limit,
        regime: match band {
            None => Regime::Never,
            Some((0.0, f64::INFINITY)) => Regime::Always,
            Some((0.0, _)) => Regime::UpTo,
            Some(_) => Regime::Band,
        },
        threshold_impedance: source * swr,
        threshold_coefficient: coefficients.map(|(_, least)| least),
        min_frequency: band.map(|(lowest, _)| lowest),
        max_frequency: band.map(|(_, highest)| highest),
        min_rq: coefficients.map(|(most, _)| depth / most),
        max_rq: coefficients.map(|(_, least)| depth / least),
    })
}
