//! Whether a scan is of a pattern, such as a chip's tracks, and not of roughness.

use super::HeightMap;
use crate::input::units::Dimension;
use crate::numeric::{quantile, sort};
use crate::warning::Warning;

/// The scan is judged in patches, this many to its side.
const PATCHES: usize = 16;
/// A patch needs this many points along each side that it has.
const LEAST_PATCH: usize = 4;
/// A pattern's flats are this many times smoother than its patches are on the whole, in RMS. On a
/// Gaussian surface the two are about equal, and on a nodular one within a factor of 3.
const FLATTER_BY: f64 = 5.0;
/// The share of the patches that must be such flats.
const FLAT_SHARE: f64 = 0.3;

/// The RMS height of `patch` about its own plane, if most of it is measured.
fn local_rq(patch: &HeightMap) -> Option<f64> {
    let measured = patch.heights.iter().filter(|height| !height.is_nan());
    (2 * measured.count() > patch.heights.len()).then(|| {
        let heights = patch.filled().levelled().heights;
        (heights.iter().map(|height| height * height).sum::<f64>() / heights.len() as f64).sqrt()
    })
}

/// Warns if `map`, whose RMS height is `rq`, is made of smooth flats with steps between them.
pub fn warning(map: &HeightMap, rq: f64) -> Option<Warning> {
    let shape = map.shape();
    let side = shape.map(|count| (count / PATCHES).max(LEAST_PATCH).min(count));
    let corners = |axis: usize| (0..shape[axis] / side[axis]).map(move |patch| patch * side[axis]);
    let patches = corners(1).flat_map(|y| corners(0).map(move |x| map.cropped([x, y], side)));
    let mut heights: Vec<f64> = patches.filter_map(|patch| local_rq(&patch)).collect();
    if heights.len() < PATCHES {
        return None;
    }
    sort(&mut heights);
    // The roughest few are left out, since a speck of dust is no pattern.
    let (flats, steps) = (quantile(&heights, FLAT_SHARE), quantile(&heights, 0.9));
    (FLATTER_BY * flats < steps && 2.0 * FLATTER_BY * flats < rq && FLATTER_BY * steps > rq).then(|| {
        let [rq, flats] = [rq, flats].map(|height| Dimension::Length.format(height, 2));
        let message = format!(
            "This looks like a scan of a pattern: its Rq of {rq} comes from steps, and the flats \
             between them have about {flats}. Crop the scan to one flat area of the metal."
        );
        Warning::new("pattern_steps", message)
    })
}
