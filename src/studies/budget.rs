//! The largest Rq that a loss limit allows, and the map of loss against Rq and frequency.

use serde::Serialize;
use serde_json::Value;

use super::Band;
use crate::input::reader::{Reader, choice, quantity};
use crate::input::{Choice, Design, Limits, RoughnessModel, Spacing, parameter};
use crate::numeric::root::{self, Root};
use crate::solver::line::{self, LinePoint};
use crate::solver::section::QuasiStatic;
use crate::warning::Warning;
use crate::{Analyzer, Quantity, Raster, Result};

/// What a budget limits, at the worst frequency of its band.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum BudgetKind {
    /// −20 log |S21| of the line between its ports, in dB.
    InsertionLoss,
    /// Insertion loss beyond that of the same line with smooth metal, in dB.
    ExtraDb,
    /// Attenuation beyond that of the same line with smooth metal, in percent of it.
    ExtraPercent,
}

/// A limit on loss.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct BudgetInput {
    /// What is limited.
    pub kind: BudgetKind,
    /// In dB or percent, as `kind` says.
    pub limit: Quantity,
    /// Default: the design's sweep.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub band: Option<Band>,
    /// Up to 100 values of Rq to try, such as those of the foils on offer.
    #[serde(default)]
    pub candidates: Vec<Quantity>,
}

/// How a budget came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum BudgetStatus {
    /// `max_rq` just meets the limit.
    Limited,
    /// The limit is broken even with Rq = 0.
    SmoothFails,
    /// The limit holds up to `max_rq`, which is as large as the smallest dimension of the metal.
    Unlimited,
}

/// The answer to a [`BudgetInput`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Budget {
    /// How it came out.
    pub status: BudgetStatus,
    /// In metres. Faces with an Rq of their own keep it.
    pub max_rq: Option<f64>,
    /// The limited quantity with Rq = 0.
    pub at_zero: f64,
    /// The limited quantity with the design's own Rq.
    pub at_design: f64,
    /// The limited quantity with each candidate Rq.
    pub at_candidates: Vec<f64>,
    /// The limited quantity over frequency (x) and Rq (y).
    pub map: Raster,
    /// The line model's warnings within the band, at `max_rq`.
    pub warnings: Vec<Warning>,
}

impl Choice for BudgetKind {
    const NAMES: &[(&str, Self)] = &[
        ("insertion_loss", Self::InsertionLoss),
        ("extra_db", Self::ExtraDb),
        ("extra_percent", Self::ExtraPercent),
    ];
}

impl BudgetKind {
    fn limits(self) -> Limits {
        if self == Self::ExtraPercent {
            Limits::PERCENT
        } else {
            Limits::LOSS
        }
    }
}

impl BudgetInput {
    /// Reads the plain object of the JavaScript API.
    pub fn from_value(value: &Value) -> Result<Self> {
        let input = Reader::new(value, "", &["kind", "limit", "band", "candidates"])?;
        let kind: BudgetKind = choice(input.get("kind"), "kind")?;
        Ok(Self {
            kind,
            limit: input.required("limit", kind.limits())?,
            band: Band::read(&input)?,
            candidates: input.list("candidates", 100, |rq, field| {
                quantity(rq, field, Limits::ROUGHNESS)
            })?,
        })
    }
}

/// The limited quantity of one geometry, for any Rq.
struct Gauge {
    kind: BudgetKind,
    design: Design,
    section: QuasiStatic,
    smooth: Vec<LinePoint>,
}

impl Gauge {
    fn new(analyzer: &mut Analyzer, design: Design, kind: BudgetKind) -> Result<Self> {
        let section = analyzer.quasi_static(&design)?;
        let mut smooth = design.clone();
        smooth.roughness.model = RoughnessModel::None;
        Ok(Self {
            kind,
            smooth: line::assemble(&smooth, &section),
            design,
            section,
        })
    }

    fn values(&self, rq: f64) -> Vec<f64> {
        let rough = line::assemble(&parameter::RQ.with(&self.design, rq), &self.section);
        let insertion = |point: &LinePoint| {
            -point
                .scattering(self.design.line.length, self.design.port_impedance)
                .s21_db
        };
        let value = |(rough, smooth): (&LinePoint, &LinePoint)| match self.kind {
            BudgetKind::InsertionLoss => insertion(rough),
            BudgetKind::ExtraDb => insertion(rough) - insertion(smooth),
            BudgetKind::ExtraPercent => 100.0 * (rough.gamma.re / smooth.gamma.re - 1.0),
        };
        rough.iter().zip(&self.smooth).map(value).collect()
    }

    fn worst(&self, rq: f64) -> f64 {
        self.values(rq)
            .into_iter()
            .fold(f64::NEG_INFINITY, f64::max)
    }

    /// The first Rq up to `ceiling` that reaches `limit`. Mismatch can make loss dip as Rq grows,
    /// so the search climbs in steps before it closes in.
    fn first_crossing(&self, limit: f64, ceiling: f64) -> Result<Option<f64>> {
        let steps = Spacing::Log.spread(1e-6 * ceiling, ceiling, 35);
        let Some(step) = steps.iter().position(|&rq| self.worst(rq) > limit) else {
            return Ok(None);
        };
        let (low, high) = (
            step.checked_sub(1).map_or(0.0, |before| steps[before]),
            steps[step],
        );
        // Aimed just inside the limit, so that the answer never breaks it.
        let excess = |rq| Ok(self.worst(rq) / limit - 1.0 + 1e-6);
        let (Root::At(rq) | Root::Missed(rq)) =
            root::find(excess, (low, high), high, high.recip(), 1e-6)?;
        Ok(Some(rq))
    }
}

/// Finds the largest `roughness.rq` that keeps `design` within the limit across the band.
pub fn roughness_budget(
    analyzer: &mut Analyzer,
    design: &Design,
    input: &BudgetInput,
) -> Result<Budget> {
    design.validate()?;
    design.roughness.require_rq_in_use()?;
    let limit = input.kind.limits().check("limit", input.limit)?;
    let in_band = design.at(&Band::check_points(input.band, design, 2001)?);
    let gauge = Gauge::new(analyzer, in_band.clone(), input.kind)?;
    let line = &design.line;
    let ceiling = line
        .thickness
        .min(line.gap)
        .min(line.width)
        .min(Limits::ROUGHNESS.max);
    let at_zero = gauge.worst(0.0);
    let (status, max_rq) = match at_zero > limit {
        true => (BudgetStatus::SmoothFails, None),
        false => match gauge.first_crossing(limit, ceiling)? {
            Some(rq) => (BudgetStatus::Limited, Some(rq)),
            None => (BudgetStatus::Unlimited, Some(ceiling)),
        },
    };
    Ok(Budget {
        status,
        max_rq,
        at_zero,
        at_design: gauge.worst(design.roughness.rq),
        at_candidates: input.candidates.iter().map(|&rq| gauge.worst(rq)).collect(),
        map: map(analyzer, design, input, max_rq)?,
        warnings: analyzer
            .analyze(&parameter::RQ.with(&in_band, max_rq.unwrap_or(0.0)))?
            .warnings,
    })
}

/// Covers the sweep and the band, and Rq from well below to well above the design and the answer.
fn map(
    analyzer: &mut Analyzer,
    design: &Design,
    input: &BudgetInput,
    max_rq: Option<f64>,
) -> Result<Raster> {
    let band = input
        .band
        .into_iter()
        .flat_map(|band| [band.start, band.stop]);
    let (lowest, highest) =
        crate::numeric::extent(design.frequencies.values().into_iter().chain(band));
    let x = Spacing::Log.spread(
        lowest.min(0.1 * highest).max(Limits::FREQUENCY.min),
        highest,
        72,
    );
    let of_interest = [max_rq, Some(design.roughness.rq)]
        .into_iter()
        .flatten()
        .filter(|&rq| rq > 1e-12);
    let (least, most) = Some(crate::numeric::extent(of_interest))
        .filter(|range| range.0 <= range.1)
        .unwrap_or((1e-7, 1e-7));
    let y = Spacing::Log.spread(0.1 * least, (8.0 * most).min(Limits::ROUGHNESS.max), 48);
    let gauge = Gauge::new(analyzer, design.at(&x), input.kind)?;
    Ok(Raster {
        values: y.iter().flat_map(|&rq| gauge.values(rq)).collect(),
        x,
        y,
    })
}
