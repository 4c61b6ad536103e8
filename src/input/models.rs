//! The choice of models.

use serde::Serialize;

use super::Choice;
use crate::Quantity;

/// In hertz. The usual 1 THz would halve the loss at 1 THz, inside the range that Roughline covers.
const UPPER_CORNER: f64 = 1e14;

fn is_usual_corner(corner: &f64) -> bool {
    *corner == UPPER_CORNER
}

/// Which models the analysis uses.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct Models {
    /// Default: full wave.
    pub solver: Solver,
    /// Default: causal.
    pub dielectric: DielectricModel,
    /// Whether the field may change its shape as frequency rises. Default: true.
    pub dispersion: bool,
    /// Whether power may leak away from the line. Default: true.
    pub radiation: bool,
    /// The frequency f₂ above which the causal model's loss fades. Default: 100 THz.
    #[serde(skip_serializing_if = "is_usual_corner")]
    pub upper_corner: Quantity,
}

/// How the cross-section is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Solver {
    /// Quasi-TEM finite elements, with estimates of dispersion and radiation.
    Field,
    /// Conformal mapping, with the same estimates. It knows only the plainest coplanar lines.
    ClosedForm,
    /// The field solver, corrected by a full-wave solution of the same cross-section.
    FullWave,
}

/// How permittivity varies with frequency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum DielectricModel {
    /// Djordjevic–Sarkar: permittivity falls as the loss tangent requires.
    Causal,
    /// The same permittivity and loss tangent at every frequency.
    Constant,
}

impl Choice for Solver {
    const NAMES: &[(&str, Self)] = &[
        ("full_wave", Self::FullWave),
        ("field", Self::Field),
        ("closed_form", Self::ClosedForm),
    ];
}

impl Choice for DielectricModel {
    const NAMES: &[(&str, Self)] = &[("causal", Self::Causal), ("constant", Self::Constant)];
}

impl Models {
    /// With dispersion and radiation both off, the full-wave result is the quasi-TEM one.
    pub(crate) fn needs_full_wave(self) -> bool {
        self.solver == Solver::FullWave && (self.dispersion || self.radiation)
    }
}

impl Default for Models {
    fn default() -> Self {
        Self {
            solver: Solver::FullWave,
            dielectric: DielectricModel::Causal,
            dispersion: true,
            radiation: true,
            upper_corner: UPPER_CORNER,
        }
    }
}
