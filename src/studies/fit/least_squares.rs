//! Levenberg–Marquardt within the unit cube.

use crate::numeric::{dense::Square, dot};

/// Keeps the normal equations solvable when the data says nothing about an axis.
const RIDGE: f64 = 1e-9;

/// The residuals at a point of the unit cube.
pub type Residuals<'a> = &'a dyn Fn(&[f64]) -> Vec<f64>;

/// The derivative of the residuals along each axis, by differences that stay inside the cube.
fn jacobian(residuals: Residuals, at: &[f64], here: &[f64]) -> Vec<Vec<f64>> {
    let column = |axis: usize| {
        let step = if at[axis] < 0.5 { 1e-6 } else { -1e-6 };
        let mut moved = at.to_vec();
        moved[axis] += step;
        residuals(&moved)
            .iter()
            .zip(here)
            .map(|(there, here)| (there - here) / step)
            .collect()
    };
    (0..at.len()).map(column).collect()
}

/// The nearest minimum of the sum of squares from `start`, and that sum.
pub fn minimise(residuals: Residuals, start: &[f64]) -> (Vec<f64>, f64) {
    const MOST_STEPS: usize = 40;
    let (mut point, mut here) = (start.to_vec(), residuals(start));
    let (mut cost, mut damping) = (dot(&here, &here), 1e-4);
    for _ in 0..MOST_STEPS {
        let columns = jacobian(residuals, &point, &here);
        let downhill: Vec<f64> = columns.iter().map(|column| -dot(column, &here)).collect();
        // An axis that presses against its bound is held there.
        let is_free = |&axis: &usize| {
            if downhill[axis] < 0.0 {
                point[axis] > 0.0
            } else {
                point[axis] < 1.0
            }
        };
        let free: Vec<usize> = (0..point.len()).filter(is_free).collect();
        let before = cost;
        while damping < 1e8 && cost == before {
            let normal = Square::symmetric(free.len(), |i, j| {
                let entry = dot(&columns[free[i]], &columns[free[j]]);
                if i == j {
                    entry * (1.0 + damping) + RIDGE
                } else {
                    entry
                }
            });
            let mut trial = point.clone();
            for (&axis, step) in free
                .iter()
                .zip(normal.solve(free.iter().map(|&axis| downhill[axis]).collect()))
            {
                trial[axis] = (trial[axis] + step).clamp(0.0, 1.0);
            }
            let there = residuals(&trial);
            if dot(&there, &there) < cost {
                (cost, point, here, damping) = (dot(&there, &there), trial, there, 0.1 * damping);
            } else {
                damping *= 10.0;
            }
        }
        if before - cost <= 1e-6 * before {
            break;
        }
    }
    (point, cost)
}

/// The covariance at a minimum, by rows, when residual i has the standard deviation `noise`[i],
/// and all of them may move together by each of `shifts`.
///
/// This is the sandwich estimate (Huber, 1967,
/// <https://projecteuclid.org/euclid.bsmsp/1200512988>), which holds whatever weights the fit used.
pub fn covariance(
    residuals: Residuals,
    minimum: &[f64],
    noise: &[f64],
    shifts: &[Vec<f64>],
) -> Vec<Vec<f64>> {
    let columns = jacobian(residuals, minimum, &residuals(minimum));
    let size = minimum.len();
    let normal = Square::symmetric(size, |i, j| {
        dot(&columns[i], &columns[j]) + f64::from(i == j) * RIDGE
    });
    // How each axis responds to the noise in each residual. The last entries give an axis that the
    // data does not touch a variance of 1, its whole range.
    let response = |axis: usize| {
        let row = normal
            .clone()
            .solve((0..size).map(|other| f64::from(other == axis)).collect());
        let gains: Vec<f64> = (0..noise.len())
            .map(|i| (0..size).map(|k| row[k] * columns[k][i]).sum())
            .collect();
        let to_noise = gains.iter().zip(noise).map(|(gain, noise)| gain * noise);
        to_noise
            .chain(shifts.iter().map(|shift| dot(&gains, shift)))
            .chain(row.iter().map(|entry| entry * RIDGE))
            .collect::<Vec<f64>>()
    };
    let responses: Vec<_> = (0..size).map(response).collect();
    responses
        .iter()
        .map(|left| responses.iter().map(|right| dot(left, right)).collect())
        .collect()
}
