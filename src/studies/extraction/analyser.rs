//! What an analyser leaves in its data: a path that it did not measure, and its switch terms.

use num_complex::Complex64;

use super::robust::median;
use crate::numeric::two_by_two::TwoByTwo;
use crate::warning::Warning;

/// Above this median mismatch in |S12/S21| between the lines, they do not share their launches.
const RECIPROCAL_WITHIN: f64 = 0.008;

/// Removes the reflection of the idle port from raw ratios (Marks, 1997,
/// doi:10.1109/ARFTG.1997.327265). `forward` is a₂/b₂ while port 1 drives, and `reverse` is a₁/b₁
/// while port 2 drives.
pub fn remove_switch_terms(raw: TwoByTwo, forward: Complex64, reverse: Complex64) -> TwoByTwo {
    let [[_, s12], [s21, _]] = raw.0;
    raw * TwoByTwo([
        [Complex64::ONE, s12 * reverse],
        [s21 * forward, Complex64::ONE],
    ])
    .inverse()
}

/// Whether the path into port `row` of one of `lines` holds zeros or only noise.
///
/// Raw data may have one path far weaker than the other, but then by the same factor in every line.
fn lacks_path(lines: &[Vec<TwoByTwo>], line: usize, row: usize) -> bool {
    /// A path is in doubt from 20 dB below the other, and absent from 100 dB.
    const WEAK: f64 = 0.1;
    const ABSENT: f64 = 1e-5;
    /// Noise is unlike itself by about 1, as a share.
    const UNLIKE: f64 = 0.5;
    let ratios = |line: usize| {
        lines[line]
            .iter()
            .map(|s| s.0[row][1 - row] / s.0[1 - row][row])
    };
    let typical =
        |values: Vec<f64>| median(values.into_iter().map(|it| it.min(f64::MAX)).collect());
    let level = typical(ratios(line).map(|ratio| ratio.norm()).collect());
    let other = (line + 1) % lines.len();
    let unlike = ratios(line)
        .zip(ratios(other))
        .map(|(own, other)| (own / other - 1.0).norm());
    level <= ABSENT || (level < WEAK && (other == line || typical(unlike.collect()) > UNLIKE))
}

/// If any line was measured in one direction only, makes each a matched line with that direction's
/// transmission, and says so.
pub fn complete_one_path(lines: &mut [Vec<TwoByTwo>]) -> Option<Warning> {
    let lacking: Vec<[bool; 2]> = (0..lines.len())
        .map(|line| [0, 1].map(|row| lacks_path(lines, line, row)))
        .collect();
    if !lacking.as_flattened().contains(&true) {
        return None;
    }
    for (line, lacks) in lines.iter_mut().zip(lacking) {
        let row = usize::from(!lacks[1]);
        for s in line {
            *s = TwoByTwo::symmetric(Complex64::ZERO, s.0[row][1 - row]);
        }
    }
    Some(Warning::new(
        "one_path",
        "The data was measured in one direction only, so the result assumes matched launches. \
         Their reflections show as ripple. Measure both directions to cancel them.",
    ))
}

/// Reciprocal lines between the same launches all have the same S12/S21. Switch terms spoil that.
///
/// Only its size is compared, because drift between measurements turns its phase.
pub fn check_reciprocity(lines: &[Vec<TwoByTwo>], has_switch_terms: bool) -> Option<Warning> {
    let ratio = |s: &TwoByTwo| (s.0[0][1] / s.0[1][0]).norm().ln();
    let mismatch = |(index, first): (usize, &TwoByTwo)| {
        // A lossy line's ratio is noisy, and counts for less.
        let weighted = |line: &Vec<TwoByTwo>| {
            let passed = (line[index].0[1][0] / first.0[1][0]).norm().min(1.0);
            passed * (ratio(&line[index]) - ratio(first)).abs()
        };
        lines.iter().map(weighted).fold(0.0, f64::max)
    };
    let typical = median(lines[0].iter().enumerate().map(mismatch).collect());
    let cause = match has_switch_terms {
        true => {
            "The switch terms may be swapped or from another set-up, or the data may be corrected already."
        }
        false => {
            "That is the mark of uncorrected data: give the analyser's switch terms, or calibrate it first. Strong noise or drift can do the same."
        }
    };
    let message = format!(
        "S12/S21 differs by {:.1}% between the lines, and should not differ at all. {cause}",
        100.0 * typical
    );
    (typical > RECIPROCAL_WITHIN).then(|| Warning::new("switch_terms", message))
}
