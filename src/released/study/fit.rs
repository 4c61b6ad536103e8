//! Rq, conductivity, permittivity and loss tangent, fitted to an extracted line.

pub use crate::studies::fit::{Bounds, Estimate, Fit, FitInput};

use super::extraction::ExtractedLine;
use crate::studies::fit as general;
use crate::{Analyzer, Design, Result};

/// Fits the chosen inputs of `design` to `measured`.
pub fn fit_line(
    analyzer: &mut Analyzer,
    design: &Design,
    measured: &ExtractedLine,
    input: &FitInput,
) -> Result<Fit> {
    general::fit_line(analyzer, design, &measured.to_general(), input)
}
