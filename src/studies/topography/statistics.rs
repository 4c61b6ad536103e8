//! The height parameters of ISO 21920-2 and ISO 25178-2, for levelled points.

use super::form::for_each_weighted;
use crate::files::surface::Scan;
use crate::warning::Warning;

/// A Gaussian surface has under one point in a million beyond this many Rq.
const OUTLIER: f64 = 5.0;

#[derive(Clone, Copy, Debug)]
pub struct Moments {
    pub rms: f64,
    pub mean_absolute: f64,
    pub skewness: f64,
}

impl Moments {
    pub fn of(scan: &Scan, is_uneven: bool) -> Self {
        let [mut first, mut second, mut third] = [0.0f64; 3];
        let total = for_each_weighted(scan, scan.all(), is_uneven, &mut |[_, _, z], weight| {
            first += weight * z.abs();
            second += weight * z * z;
            third += weight * z * z * z;
        });
        let rms = (second / total).sqrt();
        Self {
            rms,
            mean_absolute: first / total,
            skewness: third / total / rms.powi(3).max(f64::MIN_POSITIVE),
        }
    }
}

/// Warns when a few far heights raise Rq by more than a tenth.
pub fn outlier_warning(scan: &Scan, is_uneven: bool, rq: f64) -> Option<Warning> {
    let mut squares = 0.0;
    let total = for_each_weighted(scan, scan.all(), is_uneven, &mut |[_, _, z], weight| {
        if z.abs() > OUTLIER * rq {
            squares += weight * (z / rq).powi(2);
        }
    });
    let share = squares / total;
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
pub fn peak_to_valley(scan: &Scan) -> f64 {
    // A section needs a few points to hold both a peak and a valley.
    if !scan.is_profile() || scan.measured() < 25 {
        let (valley, peak) = crate::numeric::extent(scan.heights());
        return peak - valley;
    }
    let [(start, end), _] = scan.bounds(scan.all());
    let mut sections = [(f64::INFINITY, f64::NEG_INFINITY); 5];
    for [x, _, z] in scan.points() {
        let (valley, peak) = &mut sections[((5.0 * (x - start) / (end - start)) as usize).min(4)];
        (*valley, *peak) = (valley.min(z), peak.max(z));
    }
    let heights = sections
        .iter()
        .map(|(valley, peak)| peak - valley)
        .filter(|height| height.is_finite());
    heights.clone().sum::<f64>() / heights.count() as f64
}
