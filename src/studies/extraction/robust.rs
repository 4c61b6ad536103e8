//! Estimates along frequency that a few wild points do not move.

use crate::numeric::{quantile, sort};

pub fn median(mut values: Vec<f64>) -> f64 {
    sort(&mut values);
    quantile(&values, 0.5)
}

/// The median of each value with `reach` neighbours on either side. The window slides in at the
/// ends, and keeps its width.
pub fn running_median(values: &[f64], reach: usize) -> Vec<f64> {
    let width = values.len().min(2 * reach + 1);
    let at = |index: usize| {
        let start = index.saturating_sub(reach).min(values.len() - width);
        median(values[start..start + width].to_vec())
    };
    (0..values.len()).map(at).collect()
}

/// The standard deviation of the noise around each value, from second differences, which a smooth
/// curve leaves at 0.
pub fn local_noise(values: &[f64]) -> Vec<f64> {
    /// The median size of a second difference of normal noise: 0.6745 √6.
    const MEDIAN_OVER_DEVIATION: f64 = 1.652;
    let bend = |three: &[f64]| (three[0] - 2.0 * three[1] + three[2]).abs() / MEDIAN_OVER_DEVIATION;
    let noise = running_median(&values.windows(3).map(bend).collect::<Vec<_>>(), 15);
    let at = |index: usize| {
        noise
            .get(index.saturating_sub(1))
            .or(noise.last())
            .copied()
            .unwrap_or(0.0)
    };
    (0..values.len()).map(at).collect()
}
