//! The eigenproblem of multiline TRL (Marks, 1991, doi:10.1109/22.85388), at one frequency.
//!
//! Line i measures as Mᵢ = X diag(e^−γlᵢ, e^γlᵢ) Y, with the same launches X and Y for all.

use num_complex::Complex64;

use crate::numeric::{self, two_by_two::TwoByTwo};

/// The wave-cascading matrix of a scattering matrix.
pub fn cascade(&TwoByTwo([[s11, s12], [s21, s22]]): &TwoByTwo) -> TwoByTwo {
    TwoByTwo([[s12 * s21 - s11 * s22, s11], [-s22, Complex64::ONE]]) * s21.inv()
}

/// What the lines give at one frequency.
#[derive(Clone, Debug)]
pub struct Transits {
    /// For each line, ±γ(lᵢ − l₀) within whole turns of phase. The eigenproblem leaves the sign
    /// open; this is the one for which the better launch passes more than it reflects.
    pub logs: Vec<Complex64>,
    /// Whether both launches give that sign, and neither is near to giving the other.
    pub is_clear: bool,
}

/// Solves for the cascading matrices of `lines`. `None` if one of them transmits nothing.
pub fn transits(lines: &[TwoByTwo]) -> Option<Transits> {
    let inverses: Vec<TwoByTwo> = lines.iter().map(|line| line.inverse()).collect();
    let pairs = || (0..lines.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    // For each pair, the first is X diag(1, −1) X⁻¹ and the second Y⁻¹ diag(1, −1) Y, both times
    // 2 sinh γΔl. Weighting by the conjugate of that factor, as Hatab, Gadringer and Bösch (2022,
    // doi:10.1109/ARFTG52954.2022.9844064) do, leans on pairs near 90° apart and silences those
    // near 0° or 180°.
    let left = weighted_sum(
        pairs()
            .map(|(i, j)| lines[i] * inverses[j] - lines[j] * inverses[i])
            .collect(),
    );
    let right = weighted_sum(
        pairs()
            .map(|(i, j)| inverses[j] * lines[i] - inverses[i] * lines[j])
            .collect(),
    );
    let (x, from_y) = (eigenvectors(left), eigenvectors(right));
    let from_x = x.inverse();
    let mut bare: Vec<TwoByTwo> = lines.iter().map(|&line| from_x * line * from_y).collect();

    // If the launches disagree on which wave is the forward one, the lines come out crosswise.
    let weight = |row: usize| -> f64 {
        bare.iter()
            .map(|line| (line.0[row][0] * line.0[1 - row][1]).norm())
            .sum()
    };
    let agree = weight(0) >= weight(1);
    let [x_doubt, y_doubt] = [x, from_y].map(|vectors| (vectors.0[0][1] * vectors.0[1][0]).norm());
    if !agree {
        let swap = TwoByTwo::symmetric(Complex64::ZERO, Complex64::ONE);
        for line in &mut bare {
            *line = if x_doubt > y_doubt {
                swap * *line
            } else {
                *line * swap
            };
        }
    }
    // Each direction of travel gives an estimate. This is their mean, on the branch of the first.
    let log = |line: &TwoByTwo| {
        let forward = bare[0].0[0][0] / line.0[0][0];
        let backward = line.0[1][1] / bare[0].0[1][1];
        forward.ln() + 0.5 * (backward / forward).ln()
    };
    let logs: Vec<Complex64> = bare.iter().map(log).collect();
    logs.iter().all(|log| log.is_finite()).then_some(Transits {
        logs,
        is_clear: agree && x_doubt.max(y_doubt) < 0.5,
    })
}

/// Adds matrices that are multiples of one another, each weighted by its overlap with the largest.
fn weighted_sum(matrices: Vec<TwoByTwo>) -> TwoByTwo {
    let overlap = |a: &TwoByTwo, b: &TwoByTwo| {
        a.entries()
            .iter()
            .zip(b.entries())
            .map(|(a, b)| a.conj() * b)
            .sum::<Complex64>()
    };
    let largest = matrices
        .iter()
        .max_by(|a, b| overlap(a, a).re.total_cmp(&overlap(b, b).re))
        .copied()
        .unwrap_or_default();
    matrices.iter().fold(TwoByTwo::default(), |sum, &matrix| {
        sum + matrix * overlap(&matrix, &largest)
    })
}

/// The eigenvectors as columns, in the order nearest the unit matrix. For a launch that passes
/// more than it reflects, the forward wave then comes first.
fn eigenvectors(TwoByTwo([[a, b], [c, d]]): TwoByTwo) -> TwoByTwo {
    let half = 0.5 * (a - d);
    let root = numeric::sqrt(half * half + b * c);
    let larger = if (half.conj() * root).re >= 0.0 {
        half + root
    } else {
        half - root
    };
    let vectors = TwoByTwo([[Complex64::ONE, -b / larger], [c / larger, Complex64::ONE]]);
    if vectors.is_finite() {
        vectors
    } else {
        TwoByTwo::IDENTITY
    }
}
