//! A scan reduced to what a chart can show.

use std::f64::consts::TAU;

use serde::Serialize;

use super::form::for_each_weighted;
use super::range;
use crate::input::Spacing;
use crate::interop::samples;
use crate::numeric::{sort, thin};
use crate::{Raster, Samples};

/// The density of heights, beside the Gaussian of the same Rq that the gradient model assumes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Histogram {
    /// The centre of each bin, in metres.
    #[serde(serialize_with = "samples")]
    pub height: Samples,
    /// The share of the surface in each bin.
    #[serde(serialize_with = "samples")]
    pub share: Samples,
    /// The share that a Gaussian surface would have there.
    #[serde(serialize_with = "samples")]
    pub gaussian: Samples,
}

impl Histogram {
    /// Bins over ±4.5 Rq.
    pub(super) fn of(points: &[[f64; 3]], is_uneven: bool, rq: f64) -> Self {
        const BINS: usize = 45;
        const WIDTH: f64 = 0.2;
        let centres = Spacing::Linear.spread(-4.4, 4.4, BINS);
        let mut share = vec![0.0; BINS];
        for_each_weighted(points, is_uneven, |[_, _, z], weight| {
            let bin = z / rq.max(f64::MIN_POSITIVE) / WIDTH + 0.5 * BINS as f64;
            if (0.0..BINS as f64).contains(&bin) {
                share[bin as usize] += weight;
            }
        });
        Self {
            height: centres.iter().map(|centre| centre * rq).collect(),
            share,
            gaussian: centres
                .iter()
                .map(|centre| WIDTH * (-0.5 * centre * centre).exp() / TAU.sqrt())
                .collect(),
        }
    }
}

/// At most 2,000 points of a profile, or 128 × 128 of a map. They are picked, not averaged, so the
/// picture is as rough as the surface.
pub(super) fn thinned(points: &[[f64; 3]], is_profile: bool) -> Raster {
    if is_profile {
        let (x, values) = thin(points, 2000)
            .into_iter()
            .map(|[x, _, z]| (x, z))
            .unzip();
        return Raster {
            x,
            y: vec![0.0],
            values,
        };
    }
    let [x, y] = [0, 1].map(|axis| {
        let mut positions: Vec<f64> = points.iter().map(|point| point[axis]).collect();
        positions.dedup();
        sort(&mut positions);
        positions.dedup();
        let ((low, high), most) = (range(points, axis), (points.len() as f64).sqrt() as usize);
        Spacing::Linear.spread(low, high, positions.len().min(most.max(16)).min(128))
    });
    let nearest = |axis: &[f64], position: f64| {
        ((position - axis[0]) / (axis[axis.len() - 1] - axis[0]) * (axis.len() - 1) as f64).round()
            as usize
    };
    let mut values = vec![f64::NAN; x.len() * y.len()];
    for point in points {
        values[nearest(&y, point[1]) * x.len() + nearest(&x, point[0])] = point[2];
    }
    Raster { x, y, values }
}
