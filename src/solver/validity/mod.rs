//! Where the line model stops being trustworthy, and why.

mod approximations;
mod ceilings;

use super::line::LinePoint;
use super::section::QuasiStatic;
use crate::input::{Design, Solver};
use crate::numeric::{extent, sorted_by};
pub use crate::warning::Warning;
use crate::warning::hertz;

/// The highest trustworthy frequency, and the warnings that concern the frequencies of `points`.
pub(crate) fn assess(
    design: &Design,
    solver: Solver,
    section: &QuasiStatic,
    points: &[LinePoint],
) -> (f64, Vec<Warning>) {
    let (_, highest) = extent(points.iter().map(|point| point.frequency));
    let ceilings = sorted_by(&ceilings::all(design), |ceiling| ceiling.frequency);
    let valid_up_to = ceilings[0].frequency;
    let reached = ceilings
        .iter()
        .filter(|ceiling| ceiling.frequency < highest);
    let mut warnings: Vec<_> = reached.map(ceilings::Ceiling::warning).collect();
    warnings.extend(approximations::all(design, solver, section, points));
    (valid_up_to, warnings)
}
