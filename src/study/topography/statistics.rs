//! The height parameters of ISO 21920-2 and ISO 25178-2, for levelled points.

use super::form::for_each_weighted;
use super::range;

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
