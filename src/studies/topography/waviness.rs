//! The Gaussian filter of ISO 16610-21 and -61, which passes half the amplitude at its cut-off.
//!
//! Waviness is smooth, so it is worked out on a coarse grid. The cost is then in proportion to the
//! points, whatever the cut-off, and gaps and uneven spacing need no special care.

use std::f64::consts::{LN_2, PI};

use super::range;
use crate::Result;
use crate::input::Limits;
use crate::input::units::Dimension;

/// Grid nodes in one standard deviation of the filter.
const NODES_PER_SIGMA: f64 = 3.0;
/// A shorter cut-off, in samples, would filter the sampling and not the surface.
const SHORTEST_CUTOFF: f64 = 8.0;

/// Subtracts from each height the Gaussian-weighted mean of its surroundings.
pub fn remove(points: &mut [[f64; 3]], is_profile: bool, cutoff: f64) -> Result<()> {
    let ranges = [0, 1].map(|axis| range(points, axis));
    let [width, height] = ranges.map(|(low, high)| high - low);
    let count = points.len() as f64;
    let along = width.max(height) / count;
    let spacing = if is_profile {
        along
    } else {
        (width * height / count).sqrt().max(along)
    };
    let shortest = format!("{:.1e}", SHORTEST_CUTOFF * spacing)
        .parse()
        .unwrap_or(0.0);
    Limits::new(Dimension::Length, shortest, 10.0).check("cutoff", cutoff)?;

    let step = cutoff * (0.5 * LN_2).sqrt() / PI / NODES_PER_SIGMA;
    let [columns, rows] = [width, height].map(|size| (size / step) as usize + 2);
    // The four nodes around a point, with bilinear weights.
    let corners = |point: &[f64; 3]| {
        let [x, y] = [0, 1].map(|axis| (point[axis] - ranges[axis].0) / step);
        let (node, s, t) = (y as usize * columns + x as usize, x.fract(), y.fract());
        [
            (node, (1.0 - s) * (1.0 - t)),
            (node + 1, s * (1.0 - t)),
            (node + columns, (1.0 - s) * t),
            (node + columns + 1, s * t),
        ]
    };
    // Each node holds the weighted sum of heights, and the sum of weights.
    let mut grid = vec![[0.0; 2]; columns * rows];
    for point in points.iter() {
        for (node, weight) in corners(point) {
            grid[node] = [grid[node][0] + weight * point[2], grid[node][1] + weight];
        }
    }
    let grid = blur(&blur(&grid, 1, columns), columns, rows);
    for point in points {
        let [sum, weight] = [0, 1].map(|part| {
            corners(point)
                .iter()
                .map(|&(node, w)| w * grid[node][part])
                .sum::<f64>()
        });
        point[2] -= sum / weight;
    }
    Ok(())
}

/// A Gaussian along the axis whose `length` nodes lie `stride` apart.
fn blur(grid: &[[f64; 2]], stride: usize, length: usize) -> Vec<[f64; 2]> {
    const REACH: usize = 4 * NODES_PER_SIGMA as usize;
    // Spreading onto the grid and reading back from it each add a variance of 1/6.
    let variance = NODES_PER_SIGMA * NODES_PER_SIGMA - 1.0 / 3.0;
    let kernel: [f64; REACH + 1] =
        std::array::from_fn(|distance| (-0.5 * (distance * distance) as f64 / variance).exp());
    let blurred = |node: usize| {
        let position = node / stride % length;
        (position.saturating_sub(REACH)..length.min(position + REACH + 1)).fold(
            [0.0; 2],
            |sum, other| {
                let (weight, value) = (
                    kernel[other.abs_diff(position)],
                    grid[node - position * stride + other * stride],
                );
                [sum[0] + weight * value[0], sum[1] + weight * value[1]]
            },
        )
    };
    (0..grid.len()).map(blurred).collect()
}
