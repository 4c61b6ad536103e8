//! Made-up measurements of a modelled line, for trying out extraction and fitting.

use crate::studies::synthetic;
use crate::{Analyzer, Design, Result};

/// Touchstone files of `design` at each of `lengths`, between imperfect launches.
///
/// `noise` is the standard deviation added to the real and imaginary part of every S-parameter.
#[deprecated(note = "use `model::synthetic_lines`")]
pub fn synthetic_lines(
    analyzer: &mut Analyzer,
    design: &Design,
    lengths: &[f64],
    noise: f64,
    seed: u32,
) -> Result<Vec<String>> {
    synthetic::synthetic_lines(
        &mut analyzer.general,
        &design.general(),
        lengths,
        noise,
        seed,
    )
}
