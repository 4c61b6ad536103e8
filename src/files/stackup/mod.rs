//! A board's stack-up, and the line on one of its layers.

mod kicad;
mod line;
mod s_expression;

use serde::Serialize;

pub use kicad::read_stackup;
pub use line::{StackupInput, StackupLine, from_stackup};

/// A board's layers.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct Stackup {
    /// From the top down. Each sublayer of a dielectric has an entry of its own.
    pub layers: Vec<StackupLayer>,
    /// The finish of the outer copper, as the board names it.
    pub finish: Option<String>,
}

/// One layer of a board.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct StackupLayer {
    /// Such as `In2.Cu` or `dielectric 1`.
    pub name: String,
    /// The name that the designer gave to copper, or a dielectric's material.
    pub label: Option<String>,
    /// What it is.
    pub kind: StackupLayerKind,
    /// In metres. A dielectric's excludes the copper that is pressed into it.
    pub thickness: f64,
    /// Copper has none.
    pub eps_r: Option<f64>,
    /// 0 if the board gives none.
    pub loss_tangent: f64,
}

/// What a board's layer is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StackupLayerKind {
    /// A signal layer or a plane.
    Copper,
    /// Cured laminate, to which copper is bonded.
    Core,
    /// Laminate that flows around the copper when the board is pressed.
    Prepreg,
    /// Solder mask.
    Mask,
}
