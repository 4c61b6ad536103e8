//! Measurements brought to one set of frequencies.

use num_complex::Complex64;

use crate::input::units::Dimension;
use crate::numeric::two_by_two::TwoByTwo;
use crate::{Error, Result};

/// Frequencies closer than this fraction are the same one, printed with different rounding.
const SAME: f64 = 1e-9;

/// A two-port at one frequency.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub frequency: f64,
    pub s: TwoByTwo,
}

/// The two-port `s` at each of `frequencies` above 0, without repeats. `name` is for errors.
pub fn points(
    name: &str,
    frequencies: &[f64],
    s: &dyn Fn(usize) -> TwoByTwo,
) -> Result<Vec<Point>> {
    let mut points: Vec<Point> = Vec::with_capacity(frequencies.len());
    for (index, &frequency) in frequencies.iter().enumerate() {
        if frequency
            > points
                .last()
                .map_or(0.0, |last| last.frequency * (1.0 + SAME))
        {
            points.push(Point {
                frequency,
                s: s(index),
            });
        }
    }
    if points.is_empty() {
        return Err(Error::file(
            name,
            None,
            "the file has no frequency above 0 Hz.",
        ));
    }
    Ok(points)
}

/// The coarsest file's frequencies within the band that all share. Interpolating only the finer
/// files loses the least.
pub fn common_grid(networks: &[&[Point]]) -> Result<Vec<f64>> {
    let start = networks
        .iter()
        .map(|points| points[0].frequency)
        .fold(0.0, f64::max);
    let stop = networks
        .iter()
        .map(|points| points[points.len() - 1].frequency)
        .fold(f64::INFINITY, f64::min);
    let shared = start * (1.0 - SAME)..=stop * (1.0 + SAME);
    let within = |points: &&[Point]| {
        points
            .iter()
            .map(|p| p.frequency)
            .filter(|f| shared.contains(f))
            .collect::<Vec<_>>()
    };
    let frequencies = networks
        .iter()
        .map(within)
        .min_by_key(Vec::len)
        .unwrap_or_default();
    if frequencies.is_empty() {
        let [start, stop] =
            [start, stop].map(|frequency| Dimension::Frequency.format(frequency, 4));
        return Err(Error::NoSolution(format!(
            "The files share no frequencies: one starts at {start} and another ends at {stop}."
        )));
    }
    Ok(frequencies)
}

/// A cubic through the four nearest points. The line's delay is taken out first, so that the
/// transmission does not cut the corner of its circle and read as loss.
pub fn interpolate(points: &[Point], frequency: f64) -> TwoByTwo {
    let above = points
        .partition_point(|point| point.frequency < frequency * (1.0 - SAME))
        .min(points.len() - 1);
    if above == 0 || points[above].frequency <= frequency * (1.0 + SAME) {
        return points[above].s;
    }
    let (before, after) = (&points[above - 1], &points[above]);
    let turn_rate =
        (after.s.0[1][0] / before.s.0[1][0]).arg() / (after.frequency - before.frequency);
    let near = &points[above.saturating_sub(2)..(above + 2).min(points.len())];
    near.iter().fold(TwoByTwo::default(), |sum, point| {
        let others = near
            .iter()
            .map(|other| other.frequency)
            .filter(|&other| other != point.frequency);
        let weight: f64 = others
            .map(|other| (frequency - other) / (point.frequency - other))
            .product();
        // Reflections hold the near launch and the far one, so they too turn at this mean rate.
        sum + point.s * Complex64::from_polar(weight, turn_rate * (frequency - point.frequency))
    })
}
