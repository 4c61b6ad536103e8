//! How far to trust each measured value of α or of β.
//!
//! An analyser's noise on either is about the same at every frequency, and shows as scatter from
//! point to point. A model's error is smooth, and is taken as a share of the value.

use crate::numeric::dot;

/// The variance of the noise alone, from the differences between neighbours.
fn scatter(errors: &[f64]) -> f64 {
    errors
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).powi(2))
        .sum::<f64>()
        / (2 * (errors.len() - 1)) as f64
}

/// The noise and a `share` of each of `values`, added in quadrature.
pub fn with_share(errors: &[f64], values: &[f64], share: f64) -> Vec<f64> {
    let scatter = scatter(errors);
    values
        .iter()
        .map(|value| (scatter + (share * value).powi(2)).sqrt())
        .collect()
}

/// The standard deviation that the `errors` left by a fit show each value to have.
///
/// Where the model misfits, neighbouring points repeat each other, and the lag-one correlation
/// says by how much. Without that, a dense sweep would claim a precision that it does not have.
pub fn observed(errors: &[f64], values: &[f64]) -> Vec<f64> {
    let count = errors.len() as f64;
    let misfit = (dot(errors, errors) - count * scatter(errors)) / dot(values, values);
    // The floor is for data that has no noise at all.
    let deviations = with_share(errors, values, misfit.max(1e-12).sqrt());
    let scaled: Vec<f64> = errors
        .iter()
        .zip(&deviations)
        .map(|(error, deviation)| error / deviation)
        .collect();
    let correlation = (dot(&scaled[1..], &scaled) / dot(&scaled, &scaled)).max(0.0);
    let repeats = ((1.0 + correlation) / (1.0 - correlation)).min(count);
    let level = (dot(&scaled, &scaled) / count).max(1.0);
    deviations
        .into_iter()
        .map(|deviation| deviation * (repeats * level).sqrt())
        .collect()
}
