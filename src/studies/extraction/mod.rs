//! The propagation constant of a line, from measurements of several lengths of it.

mod multiline;
mod phase;
mod resample;

use num_complex::Complex64;
use serde::Serialize;

use crate::constants::DB_PER_NEPER;
use crate::constants::eps_eff;
use crate::files::touchstone::NetworkPoint;
use crate::input::Limits;
use crate::interop::samples;
use crate::numeric::sorted_by;
use crate::numeric::two_by_two::TwoByTwo;
use crate::warning::Warning;
use crate::{Error, Result, Samples};

/// The most lines in one extraction. Its cost grows with the number of pairs.
pub const MOST_LINES: usize = 32;

/// One length of line, measured through the same probes or connectors as the others.
#[derive(Clone, Debug, PartialEq)]
pub struct MeasuredLine {
    /// For errors.
    pub name: String,
    /// In metres. With two or more lines, only the differences matter.
    pub length: f64,
    /// In rising frequency.
    pub points: Vec<NetworkPoint>,
}

/// A line's own properties, one value for each frequency.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct ExtractedLine {
    /// In hertz.
    #[serde(serialize_with = "samples")]
    pub frequency: Samples,
    /// (βc/ω)².
    #[serde(serialize_with = "samples")]
    pub eps_eff: Samples,
    /// Attenuation.
    #[serde(serialize_with = "samples")]
    pub loss_db_per_m: Samples,
    /// What to doubt.
    pub warnings: Vec<Warning>,
}

/// Cancels the launches between `lines`, in any order. One line alone keeps its launches.
pub fn extract_line(lines: &[MeasuredLine]) -> Result<ExtractedLine> {
    if !(1..=MOST_LINES).contains(&lines.len()) {
        return Err(Error::input(
            "lines",
            format!("{} were given. Allowed: 1 to {MOST_LINES}.", lines.len()),
        ));
    }
    for (index, line) in lines.iter().enumerate() {
        Limits::LINE_LENGTH.check(&format!("lines[{index}].length"), line.length)?;
    }
    let lines = sorted_by(&lines.iter().collect::<Vec<_>>(), |line| line.length);
    let (frequencies, networks) = resample::common_grid(&lines)?;
    let mut lengths: Vec<f64> = lines.iter().map(|line| line.length).collect();
    let mut cascades: Vec<Vec<TwoByTwo>> = networks
        .iter()
        .map(|network| network.iter().map(multiline::cascade).collect())
        .collect();

    let mut warnings = Vec::new();
    if lines.len() == 1 {
        // Paired with a perfect through of no length.
        lengths.insert(0, 0.0);
        cascades.insert(0, vec![TwoByTwo::IDENTITY; frequencies.len()]);
        let message = "With one length, the probes or connectors are included in the result. A \
                       second length cancels them.";
        warnings.push(Warning::new("launches_included", message));
    }
    if lengths[0] == lengths[lengths.len() - 1] {
        let problem = "there is no difference in length. Allowed: one length above 0, or two or \
                       more that differ.";
        return Err(Error::input("lines.length", problem));
    }

    // A frequency at which some line transmits nothing has no answer, and is left out.
    let transits_at = |(index, &frequency): (usize, &f64)| {
        let transits =
            multiline::transits(&cascades.iter().map(|line| line[index]).collect::<Vec<_>>());
        transits
            .iter()
            .flatten()
            .all(|transit| transit.norm().is_normal())
            .then_some((frequency, transits))
    };
    let (frequency, transits): (Vec<f64>, Vec<_>) = frequencies
        .iter()
        .enumerate()
        .filter_map(transits_at)
        .unzip();
    if frequency.is_empty() {
        return Err(Error::NoSolution(
            "The files show no transmission. Are they through lines?".into(),
        ));
    }
    let solution = phase::propagation(&frequency, &lengths, &transits);
    let eps_eff: Vec<f64> = solution
        .gamma
        .iter()
        .zip(&frequency)
        .map(|(gamma, &f)| eps_eff(gamma.im, f))
        .collect();
    warnings.extend(doubts(&solution, &eps_eff));
    let loss_db_per_m = solution
        .gamma
        .iter()
        .map(|gamma| DB_PER_NEPER * gamma.re)
        .collect();
    Ok(ExtractedLine {
        frequency,
        eps_eff,
        loss_db_per_m,
        warnings,
    })
}

fn doubts(solution: &phase::Propagation, eps_eff: &[f64]) -> impl Iterator<Item = Warning> {
    let is_impossible = |&(gamma, &eps_eff): &(&Complex64, &f64)| gamma.im < 0.0 || eps_eff < 0.98;
    let mostly_impossible = 2 * solution
        .gamma
        .iter()
        .zip(eps_eff)
        .filter(is_impossible)
        .count()
        > eps_eff.len();
    Warning::those_that_hold([
        (
            mostly_impossible || solution.disagreement > 0.2,
            "lengths_inconsistent",
            "The phases do not fit these lengths. Check each file's length and its unit, and that \
             all are the same line. If those are right, measure with finer frequency steps.",
        ),
        (
            !solution.turns_are_certain,
            "phase_ambiguous",
            "The band is too narrow or too coarse to count the whole turns of phase, so eps_eff \
             may be wrong. Add lower frequencies, finer steps or a closer pair of lengths.",
        ),
    ])
}
