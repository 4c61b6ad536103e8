//! A causal permittivity that follows a table of Dk and Df.
//!
//! It is ε∞ plus a sum of Djordjevic and Sarkar's terms (2001, doi:10.1109/15.974647), one for each
//! of a run of adjoining bands. No term is negative, so the sum is causal and passive whatever the
//! table says. The outer bands reach to the usual corners, and so hold the loss level beyond the table.

use num_complex::Complex64;

use super::dielectric::{LOWER_CORNER, relaxation};
use crate::input::DielectricRow;
use crate::numeric::dense::Square;
use crate::numeric::dot;

const BANDS: usize = 26;
/// The inner bands reach this factor beyond the table, since loss there still bends Dk within it.
const MARGIN: f64 = 10.0;
/// A table is met if every Dk and every Df is within these shares.
const EPS_R_WITHIN: f64 = 0.005;
const LOSS_WITHIN: f64 = 0.08;
/// A smaller Df counts as this much, so that a row of 0 has a finite weight.
const LEAST_LOSS: f64 = 1e-5;
/// Df weighs this much more than its tolerance says, so that a table which is not causal keeps its
/// loss, and shows the misfit in Dk.
const LOSS_PRIORITY: f64 = 4.0;
/// Penalties on steps from band to band, relative to the mean ε″. The first that meets the table
/// well is used, because a smooth curve is the best guess between rows.
const SMOOTHINGS: [f64; 4] = [10.0, 1.0, 0.1, 0.01];

/// ε(f) = `limit` + Σ strength × ln((upper edge + jf)/(lower edge + jf)).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relaxations {
    limit: f64,
    /// In hertz, rising.
    edges: [f64; BANDS + 1],
    strengths: [f64; BANDS],
    /// The largest relative error in Dk and in Df.
    pub misfit: [f64; 2],
}

impl Relaxations {
    /// The fit to two or more `rows` in rising frequency.
    #[inline(never)]
    pub fn fit(rows: &[DielectricRow], upper_corner: f64) -> Self {
        let low = rows[0].frequency / MARGIN;
        let high = rows[rows.len() - 1].frequency * MARGIN;
        let inner = |edge: usize| (edge as f64 - 1.0) / (BANDS - 2) as f64;
        let mut edges = std::array::from_fn(|edge| low * (high / low).powf(inner(edge)));
        edges[0] = LOWER_CORNER.min(edges[0]);
        edges[BANDS] = upper_corner.max(edges[BANDS]);

        // The unknowns are the strengths, and last ε∞ − 1. Each equation ends with its right side.
        let mut equations: Vec<Vec<f64>> = Vec::new();
        for row in rows {
            let terms = edges
                .windows(2)
                .map(|band| relaxation(band[0], band[1], row.frequency));
            let real = terms
                .clone()
                .map(|term| term.re)
                .chain([1.0, row.eps_r - 1.0]);
            let lost = terms
                .map(|term| -term.im)
                .chain([0.0, row.eps_r * row.loss_tangent]);
            let loss_scale = row.eps_r * row.loss_tangent.max(LEAST_LOSS) * LOSS_WITHIN;
            equations.push(real.map(|it| it / (row.eps_r * EPS_R_WITHIN)).collect());
            equations.push(lost.map(|it| it * LOSS_PRIORITY / loss_scale).collect());
        }
        let losses = rows
            .iter()
            .map(|row| row.eps_r * row.loss_tangent.max(LEAST_LOSS));
        let mean_loss = losses.sum::<f64>() / rows.len() as f64;
        let with_smoothing = |smoothing: f64| {
            let mut equations = equations.clone();
            for band in 1..BANDS {
                let mut step = vec![0.0; BANDS + 2];
                (step[band - 1], step[band]) = (-smoothing / mean_loss, smoothing / mean_loss);
                equations.push(step);
            }
            Self::of(edges, &non_negative_least_squares(&equations), rows)
        };
        let smoothest = with_smoothing(SMOOTHINGS[0]);
        let mut best = smoothest;
        for &smoothing in &SMOOTHINGS[1..] {
            if best.worst() > 0.5 {
                let other = with_smoothing(smoothing);
                if other.worst() < 0.9 * best.worst() {
                    best = other;
                }
            }
        }
        if best.is_met() { best } else { smoothest }
    }

    fn of(edges: [f64; BANDS + 1], unknowns: &[f64], rows: &[DielectricRow]) -> Self {
        let mut fit = Self {
            limit: 1.0 + unknowns[BANDS],
            edges,
            strengths: std::array::from_fn(|band| unknowns[band]),
            misfit: [0.0; 2],
        };
        for row in rows {
            let eps = fit.at(row.frequency);
            let loss_error = (-eps.im / eps.re - row.loss_tangent).abs();
            fit.misfit[0] = fit.misfit[0].max((eps.re / row.eps_r - 1.0).abs());
            fit.misfit[1] = fit.misfit[1].max(loss_error / row.loss_tangent.max(LEAST_LOSS));
        }
        fit
    }

    /// The larger misfit, as a share of its tolerance.
    fn worst(&self) -> f64 {
        (self.misfit[0] / EPS_R_WITHIN).max(self.misfit[1] / LOSS_WITHIN)
    }

    pub fn is_met(&self) -> bool {
        self.worst() <= 1.0
    }

    /// ε′ − jε″.
    pub fn at(&self, frequency: f64) -> Complex64 {
        let bands = self.edges.windows(2).zip(self.strengths);
        let terms =
            bands.map(|(band, strength)| strength * relaxation(band[0], band[1], frequency));
        self.limit + terms.sum::<Complex64>()
    }
}

/// The x ≥ 0 that best meets `equations`, each its coefficients and then its right side, by the
/// active sets of Lawson and Hanson (1974, doi:10.1137/1.9781611971217).
fn non_negative_least_squares(equations: &[Vec<f64>]) -> Vec<f64> {
    let size = equations[0].len() - 1;
    let product = |i: usize, j: usize| equations.iter().map(|it| it[i] * it[j]).sum::<f64>();
    let normal = Square::symmetric(size + 1, product);
    let (mut x, mut is_free) = (vec![0.0; size], vec![true; size]);
    // Each round fixes or frees one unknown. The bound only ends a cycle that rounding could start.
    for _ in 0..10 * size {
        let entry = |i: usize, j: usize| match is_free[i] && is_free[j] {
            true => normal[(i, j)],
            false => f64::from(i == j),
        };
        let right = (0..size).map(|i| f64::from(is_free[i]) * normal[(size, i)]);
        let target = Square::symmetric(size, entry).solve(right.collect());
        // Go toward the target, as far as the first unknown that reaches 0.
        let blocking = (0..size).filter(|&i| target[i] < 0.0);
        let reach = blocking.map(|i| (i, x[i] / (x[i] - target[i])));
        if let Some((blocked, share)) = reach.min_by(|a, b| a.1.total_cmp(&b.1)) {
            for (x, target) in x.iter_mut().zip(target) {
                *x = (*x + share * (target - *x)).max(0.0);
            }
            (x[blocked], is_free[blocked]) = (0.0, false);
            continue;
        }
        x = target;
        let gain = |i: usize| {
            (normal[(size, i)] - dot(&normal.row(i)[..size], &x)) / normal[(i, i)].sqrt()
        };
        let fixed = (0..size).filter(|&i| !is_free[i] && gain(i) > 1e-6);
        match fixed.max_by(|&i, &j| gain(i).total_cmp(&gain(j))) {
            Some(freed) => is_free[freed] = true,
            None => break,
        }
    }
    x
}
