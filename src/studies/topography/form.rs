//! The weight of each point, and the mean line or plane.

use super::range;
use crate::numeric::sort;

/// Whether a profile's spacing varies by more than rounding and missing points explain.
pub fn is_uneven(profile: &[[f64; 3]]) -> bool {
    let (start, end) = range(profile, 0);
    let mean = (end - start) / (profile.len() - 1) as f64;
    let in_place = |(index, point): (usize, &[f64; 3])| {
        (point[0] - start - mean * index as f64).abs() <= 0.5 * mean
    };
    let mut steps: Vec<f64> = profile
        .windows(2)
        .map(|pair| pair[1][0] - pair[0][0])
        .collect();
    sort(&mut steps);
    let usual = steps[steps.len() / 2];
    let is_whole_steps = |step: &f64| (step / usual - (step / usual).round()).abs() < 0.05;
    !profile.iter().enumerate().all(in_place) && !steps.iter().all(is_whole_steps)
}

/// Calls `visit` with points and weights that sum to 1.
///
/// Even samples count alike. An uneven profile is integrated along its length as straight
/// segments, for which two Gauss points each are exact up to the third moment.
pub fn for_each_weighted(
    points: &[[f64; 3]],
    is_uneven: bool,
    mut visit: impl FnMut([f64; 3], f64),
) {
    if !is_uneven {
        let weight = (points.len() as f64).recip();
        return points.iter().for_each(|&point| visit(point, weight));
    }
    let length = points[points.len() - 1][0] - points[0][0];
    let offset = 3f64.sqrt() / 6.0;
    for pair in points.windows(2) {
        for share in [0.5 - offset, 0.5 + offset] {
            let point =
                std::array::from_fn(|axis| pair[0][axis] + share * (pair[1][axis] - pair[0][axis]));
            visit(point, 0.5 * (pair[1][0] - pair[0][0]) / length);
        }
    }
}

/// Subtracts the least-squares plane, or line if the points lie on one.
pub fn remove_tilt(points: &mut [[f64; 3]], is_uneven: bool) {
    let mut mean = [0.0; 3];
    for_each_weighted(points, is_uneven, |point, weight| {
        mean = std::array::from_fn(|axis| mean[axis] + weight * point[axis])
    });
    let [mut xx, mut xy, mut yy, mut xz, mut yz] = [0.0; 5];
    for_each_weighted(points, is_uneven, |point, weight| {
        let [x, y, z] = std::array::from_fn(|axis| point[axis] - mean[axis]);
        (xx, xy, yy) = (
            xx + weight * x * x,
            xy + weight * x * y,
            yy + weight * y * y,
        );
        (xz, yz) = (xz + weight * x * z, yz + weight * y * z);
    });
    let determinant = xx * yy - xy * xy;
    let slopes = if determinant > 1e-10 * xx * yy {
        [
            (xz * yy - yz * xy) / determinant,
            (yz * xx - xz * xy) / determinant,
        ]
    } else {
        [xz, yz].map(|moment| moment / (xx + yy).max(f64::MIN_POSITIVE))
    };
    for [x, y, z] in points {
        *z -= mean[2] + slopes[0] * (*x - mean[0]) + slopes[1] * (*y - mean[1]);
    }
}
