//! One period of a surface as a Fourier series, which any grid can sample.

use std::f64::consts::{SQRT_2, TAU};

use num_complex::Complex64;

use super::harmonics::{Harmonics, highest};
use crate::numeric::fft::quick_length;
use crate::numeric::random::Random;

/// A grid must hold the harmonics that make up all but this share of the mean square slope.
const SLOPE_LEFT_OUT: f64 = 1e-3;
/// The field has more harmonics than the heights. The grid gets this many more, and as many again
/// for each unit of RMS slope.
const EXTRA_HARMONICS: f64 = 2.0;
/// It also gets this times the RMS slope times the slopes' RMS harmonic. A grid twice as fine then
/// changes Zs by under 1%.
const HARMONIC_REACH: f64 = 0.3;

/// The heights of a periodic surface about its mean plane, out of the metal.
#[derive(Clone, Debug)]
pub struct Relief {
    /// The period along x and y, in metres.
    pub size: [f64; 2],
    /// The highest harmonic along each.
    orders: [usize; 2],
    /// In metres, in the order of [`Harmonics`].
    amplitudes: Vec<Complex64>,
}

impl Relief {
    /// From one period of `heights`, row by row, with `shape` columns and rows.
    pub fn of_period(heights: &[f64], shape: [usize; 2], size: [f64; 2]) -> Self {
        let mut harmonics = Harmonics::new(shape, size);
        let mut grid: Vec<Complex64> = heights.iter().map(Complex64::from).collect();
        let mut amplitudes = vec![Complex64::ZERO; harmonics.count()];
        harmonics.analyse(&mut grid, &mut amplitudes);
        amplitudes[harmonics.count() / 2] = Complex64::ZERO;
        Self {
            size,
            orders: shape.map(highest),
            amplitudes,
        }
    }

    /// The same for a patch of a larger surface, whose opposite edges do not meet.
    ///
    /// The smoothest surface with the same steps at the edges is taken off, which leaves the bumps as
    /// they were (Moisan, 2011, doi:10.1007/s10851-010-0227-1).
    pub fn of_patch(heights: &[f64], shape: [usize; 2], size: [f64; 2]) -> Self {
        let [columns, rows] = shape;
        let mut steps = vec![0.0; heights.len()];
        let across = (0..rows).map(|row| (row * columns, row * columns + columns - 1));
        let down = (0..columns).map(|column| (column, (rows - 1) * columns + column));
        for (first, last) in across.chain(down) {
            steps[first] += heights[last] - heights[first];
            steps[last] += heights[first] - heights[last];
        }
        let mut relief = Self::of_period(heights, shape, size);
        let steps = Self::of_period(&steps, shape, size).amplitudes;
        let harmonics = Self::indices(relief.orders).zip(steps);
        for (amplitude, (order, step)) in relief.amplitudes.iter_mut().zip(harmonics) {
            let curvature =
                |axis: usize| 2.0 * (TAU * order[axis] as f64 / shape[axis] as f64).cos() - 2.0;
            if order != [0, 0] {
                *amplitude -= step / (curvature(0) + curvature(1));
            }
        }
        relief
    }

    /// A square cell with random phases, and harmonics up to `order`. `power` gives the part of Rq²
    /// that one harmonic has, from its wavenumber in 1/m.
    pub fn random(size: f64, order: usize, seed: u64, power: impl Fn(f64) -> f64) -> Self {
        let mut random = Random::new(seed);
        let harmonic = |[m, n]: [isize; 2]| {
            let wavenumber = TAU / size * (m as f64).hypot(n as f64);
            Complex64::from_polar(power(wavenumber).sqrt(), TAU * random.uniform())
        };
        let before_mean = Self::indices([order; 2]).take_while(|&index| index != [0, 0]);
        let half: Vec<_> = before_mean.map(harmonic).collect();
        let mirrored: Vec<_> = half.iter().rev().map(Complex64::conj).collect();
        Self {
            size: [size; 2],
            orders: [order; 2],
            amplitudes: [half, vec![Complex64::ZERO], mirrored].concat(),
        }
    }

    /// As a sine series that mirrors about the diagonal. The cell must be square.
    ///
    /// Every peak then has a pit of the same shape. Chance would otherwise skew a small cell's
    /// heights, and with them its impedance by a tenth or more.
    pub fn symmetric(mut self) -> Self {
        let (order, side) = (self.orders[0] as isize, 2 * self.orders[0] as isize + 1);
        let place = |m: isize, n: isize| ((m + order) * side + n + order) as usize;
        let drawn = self.amplitudes.clone();
        for [m, n] in Self::indices(self.orders) {
            let amplitude = drawn[if m.abs() > n.abs() {
                place(m, n)
            } else {
                place(n, m)
            }];
            // No sine along the other diagonal mirrors, so this one takes its power.
            let weight = if m == -n {
                0.0
            } else if m == n {
                SQRT_2
            } else {
                1.0
            };
            self.amplitudes[place(m, n)] =
                Complex64::new(0.0, weight * amplitude.norm().copysign(amplitude.im));
        }
        self
    }

    /// With every height multiplied by `factor`.
    pub fn scaled(mut self, factor: f64) -> Self {
        self.amplitudes
            .iter_mut()
            .for_each(|height| *height *= factor);
        self
    }

    /// The order along x and y of each harmonic up to `orders`.
    fn indices(orders: [usize; 2]) -> impl Iterator<Item = [isize; 2]> {
        let [across, down] = orders.map(|order| order as isize);
        (-across..=across).flat_map(move |m| (-down..=down).map(move |n| [m, n]))
    }

    /// The amplitude of each harmonic of a grid of `shape`.
    pub(super) fn amplitudes_for(&self, shape: [usize; 2]) -> Vec<Complex64> {
        let [across, down] = self.orders.map(|order| order as isize);
        let amplitude = |[m, n]: [isize; 2]| {
            if m.abs() > across || n.abs() > down {
                return Complex64::ZERO;
            }
            self.amplitudes[((m + across) * (2 * down + 1) + n + down) as usize]
        };
        Self::indices(shape.map(highest)).map(amplitude).collect()
    }

    /// Each harmonic's wavevector, in 1/m, and its part of Rq².
    pub fn powers(&self) -> impl Iterator<Item = ([f64; 2], f64)> {
        let power = |(order, amplitude): ([isize; 2], &Complex64)| {
            let wavevector = [0, 1].map(|axis| TAU * order[axis] as f64 / self.size[axis]);
            (wavevector, amplitude.norm_sqr())
        };
        Self::indices(self.orders).zip(&self.amplitudes).map(power)
    }

    /// The highest harmonic along `axis` that the field needs.
    fn order_needed(&self, axis: usize) -> usize {
        let fundamental = TAU / self.size[axis];
        let mut by_order = vec![0.0; self.orders[axis] + 1];
        for (k, power) in self.powers() {
            let order = (k[axis] / fundamental).abs().round() as usize;
            by_order[order] += power * (k[0] * k[0] + k[1] * k[1]);
        }
        let (mut beyond, total) = (0.0, by_order.iter().sum::<f64>());
        let own = by_order.iter().rposition(|square| {
            beyond += square;
            beyond > SLOPE_LEFT_OUT * total
        });
        let moment = |(order, square): (usize, &f64)| square * (order as f64).powi(2);
        let spread = by_order.iter().enumerate().map(moment).sum::<f64>().sqrt();
        let margin = EXTRA_HARMONICS * (1.0 + total.sqrt()) + HARMONIC_REACH * spread;
        own.filter(|&own| own > 0)
            .map_or(0, |own| own + margin.ceil() as usize)
    }

    /// The least grid that resolves the field, among those whose transforms are quick.
    pub fn shape_needed(&self) -> [usize; 2] {
        [0, 1].map(|axis| quick_length(2 * self.order_needed(axis) + 1))
    }

    /// About what one solve takes: the grid's points, times its elements, times the steps.
    pub fn effort(&self) -> f64 {
        let squares = self
            .powers()
            .map(|([kx, ky], power)| power * (kx * kx + ky * ky));
        let (slope, [columns, rows]) = (squares.sum::<f64>().sqrt(), self.shape_needed());
        (columns * rows) as f64 * (12.0 + 10.0 * slope) * (4.0 + 10.0 * slope)
    }
}
