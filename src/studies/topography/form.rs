//! The weight of each point, and the form that levelling removes.

use std::ops::Range;

use serde::Serialize;

use crate::files::surface::Scan;
use crate::input::reader::Choice;
use crate::numeric::{dense::Square, sort};

/// What is subtracted from a scan before its roughness is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Level {
    /// The least-squares plane, or a profile's line.
    #[default]
    Plane,
    /// A line from each scan line, which removes the offsets between those of an AFM.
    Rows,
    /// The least-squares surface of second degree, or a profile's parabola, which removes bow.
    Quadratic,
}

impl Choice for Level {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("plane", Self::Plane),
        ("rows", Self::Rows),
        ("quadratic", Self::Quadratic),
    ];
}

/// Whether a profile's spacing varies by more than rounding and missing points explain.
pub fn is_uneven(scan: &Scan) -> bool {
    const SAMPLE: usize = 100_000;
    if !scan.is_profile() || scan.grid_size().is_some() {
        return false;
    }
    let (positions, count) = (scan.points().map(|point| point[0]), scan.measured());
    let [(start, end), _] = scan.bounds(scan.all());
    let mean = (end - start) / (count - 1) as f64;
    let in_place = |(index, x): (usize, f64)| (x - start - mean * index as f64).abs() <= 0.5 * mean;
    if positions.clone().enumerate().all(in_place) {
        return false;
    }
    let mut steps = positions
        .clone()
        .zip(positions.skip(1))
        .map(|(before, after)| after - before);
    let mut sample: Vec<f64> = steps.clone().step_by(count.div_ceil(SAMPLE)).collect();
    sort(&mut sample);
    let usual = sample[sample.len() / 2];
    !steps.all(|step| (step / usual - (step / usual).round()).abs() < 0.05)
}

/// Calls `visit` with the points among `indices`, and their weights. Returns the weights' sum.
///
/// Even samples count alike. An uneven profile is integrated along its length as straight
/// segments, for which two Gauss points each are exact up to the third moment.
pub fn for_each_weighted(
    scan: &Scan,
    indices: Range<usize>,
    is_uneven: bool,
    visit: &mut dyn FnMut([f64; 3], f64),
) -> f64 {
    let offset = 3f64.sqrt() / 6.0;
    let (mut total, mut previous) = (0.0, None::<[f64; 3]>);
    for point in scan.points_in(indices) {
        if !is_uneven {
            visit(point, 1.0);
            total += 1.0;
        } else if let Some(before) = previous.replace(point) {
            let length = point[0] - before[0];
            for share in [0.5 - offset, 0.5 + offset] {
                let between =
                    std::array::from_fn(|axis| before[axis] + share * (point[axis] - before[axis]));
                visit(between, 0.5 * length);
            }
            total += length;
        }
    }
    total.max(f64::MIN_POSITIVE)
}

/// The indices of each scan line.
pub fn rows(scan: &Scan) -> impl Iterator<Item = Range<usize>> {
    let next = |row: &Range<usize>| (row.end < scan.all().end).then(|| scan.row_from(row.end));
    std::iter::successors(Some(scan.row_from(0)), next)
}

/// How many coefficients `level` fits to `scan`.
pub fn freedom(scan: &Scan, level: Level) -> usize {
    match (level, scan.is_profile()) {
        (Level::Rows, _) => 2 * rows(scan).count(),
        (Level::Plane, true) => 2,
        (Level::Plane, false) | (Level::Quadratic, true) => 3,
        (Level::Quadratic, false) => 6,
    }
}

pub fn remove(scan: &mut Scan, level: Level, is_uneven: bool) {
    let all = scan.all();
    match level {
        Level::Plane => remove_polynomial(scan, all, is_uneven, |x, y| [1.0, x, y]),
        Level::Quadratic => {
            remove_polynomial(scan, all, is_uneven, |x, y| {
                [1.0, x, y, x * x, x * y, y * y]
            });
        }
        Level::Rows => {
            let mut start = 0;
            while start < all.end {
                let row = scan.row_from(start);
                start = row.end;
                remove_polynomial(scan, row, is_uneven, |x, y| [1.0, x, y]);
            }
        }
    }
}

/// Subtracts the least-squares sum of `terms`, which are given x and y scaled to lie within ±1.
fn remove_polynomial<const N: usize>(
    scan: &mut Scan,
    indices: Range<usize>,
    is_uneven: bool,
    terms: impl Fn(f64, f64) -> [f64; N],
) {
    /// Gives a term that the points cannot tell from the others, such as y on a line, no weight.
    const RIDGE: f64 = 1e-13;
    let Some([_, _, offset]) = scan.points_in(indices.clone()).next() else {
        return;
    };
    let [across, down] = scan.bounds(indices.clone()).map(|(low, high)| {
        let gain = if high > low { 2.0 / (high - low) } else { 0.0 };
        move |position: f64| (position - 0.5 * (low + high)) * gain
    });
    let (mut normal, mut right) = ([[0.0; N]; N], [0.0; N]);
    let total = for_each_weighted(
        scan,
        indices.clone(),
        is_uneven,
        &mut |[x, y, z], weight| {
            let values = terms(across(x), down(y));
            for i in 0..N {
                right[i] += weight * values[i] * (z - offset);
                for j in 0..=i {
                    normal[i][j] += weight * values[i] * values[j];
                }
            }
        },
    );
    let matrix = Square::symmetric(N, |i, j| normal[i][j] / total + f64::from(i == j) * RIDGE);
    let coefficients = matrix.solve(right.iter().map(|sum| sum / total).collect());
    scan.set_heights(indices, |[x, y, z]| {
        let values = terms(across(x), down(y));
        z - offset - (0..N).map(|i| coefficients[i] * values[i]).sum::<f64>()
    });
}
