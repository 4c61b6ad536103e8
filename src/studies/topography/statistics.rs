//! The height parameters of ISO 21920-2 and ISO 25178-2, for levelled points.

use super::form::for_each_weighted;
use super::range;
use crate::warning::Warning;

/// A Gaussian surface has under one point in a million beyond this many Rq.
const OUTLIER: f64 = 5.0;

pub struct Moments {
    pub rms: f64,
    pub mean_absolute: f64,
    pub skewness: f64,
}

impl Moments {
    pub fn of(points: &[[f64; 3]], is_uneven: bool) -> Self {
        let [mut first, mut second, mut third] = [0.0f64; 3];
        for_each_weighted(points, is_uneven, |[_, _, z], weight| {
            (first, second, third) = (
                first + weight * z.abs(),
                second + weight * z * z,
                third + weight * z * z * z,
            );
        });
        let rms = second.sqrt();
        Self {
            rms,
            mean_absolute: first,
            skewness: third / rms.powi(3).max(f64::MIN_POSITIVE),
        }
    }
}

/// Warns when a few far heights raise Rq by more than a tenth.
pub fn outlier_warning(points: &[[f64; 3]], is_uneven: bool, rq: f64) -> Option<Warning> {
    let mut share = 0.0;
    for_each_weighted(points, is_uneven, |[_, _, z], weight| {
        if z.abs() > OUTLIER * rq {
            share += weight * (z / rq).powi(2);
        }
    });
    (share > 1.0 - 1.1f64.powi(-2)).then(|| {
        let message = format!(
            "A few heights beyond {OUTLIER} Rq make up {:.0}% of Rq². If they are dust, spikes or \
             a marker for missing points, mask or crop them and export again.",
            100.0 * share
        );
        Warning::new("outliers", message)
    })
}

/// Rz of a profile, over five sections, or Sz of a map.
pub fn peak_to_valley(points: &[[f64; 3]], is_profile: bool) -> f64 {
    let height = |section: &[[f64; 3]]| {
        let (valley, peak) = range(section, 2);
        peak - valley
    };
    // A section needs a few points to hold both a peak and a valley.
    if !is_profile || points.len() < 25 {
        return height(points);
    }
    let (start, end) = range(points, 0);
    let section = |point: &[f64; 3]| ((5.0 * (point[0] - start) / (end - start)) as usize).min(4);
    let heights: Vec<f64> = points
        .chunk_by(|a, b| section(a) == section(b))
        .map(height)
        .collect();
    heights.iter().sum::<f64>() / heights.len() as f64
}
