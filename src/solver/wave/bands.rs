//! Where the line is more than one bound mode: the bands that it shares, and the onset of its leak.

use serde::Serialize;

use super::nodes::Nodes;
use super::sum::WavePoint;
use super::surroundings::Surroundings;
use crate::constants::DB_PER_NEPER;
use crate::numeric::root::{self, Root};
use crate::numeric::sorted_by;

/// A band is shared where the strongest mode has less of the current than this. Two modes in these
/// shares can beat by 2.6 dB.
const SHARED_BELOW: f64 = 0.87;
/// Up to this many times the frequency at which dispersion begins, it hardly moves a leak's onset.
const BARELY_DISPERSED: f64 = 6.0;
/// The onset is found to this fraction of eps_eff.
const ONSET_TOLERANCE: f64 = 1e-4;

/// A band where other modes share the strip's current, so that no one mode is the line.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SharedBand {
    /// In hertz.
    pub start: f64,
    /// In hertz.
    pub stop: f64,
    /// The most that the line's length loses to the other modes within the band.
    pub cost_db: f64,
}

/// The shared bands that `points` show. Each is a frequency and the line there, in any order.
pub fn shared(points: &mut dyn Iterator<Item = (f64, WavePoint)>) -> Vec<SharedBand> {
    let points: Vec<_> = points
        .map(|(frequency, point)| {
            [
                frequency,
                if point.is_shorted { 1.0 } else { point.share },
                point.leaked,
            ]
        })
        .collect();
    let points = sorted_by(&points, |point| point[0]);
    let (mut bands, mut open) = (Vec::new(), None);
    for (index, &[frequency, share, leaked]) in points.iter().enumerate() {
        let [last_frequency, last_share, _] = points[index.saturating_sub(1)];
        let edge = || {
            frequency + (last_frequency - frequency) * (SHARED_BELOW - share) / (last_share - share)
        };
        if share < SHARED_BELOW {
            let band = open.get_or_insert_with(|| SharedBand {
                start: if index == 0 { frequency } else { edge() },
                stop: frequency,
                cost_db: 0.0,
            });
            (band.stop, band.cost_db) = (frequency, band.cost_db.max(DB_PER_NEPER * leaked));
        } else if let Some(band) = open.take() {
            bands.push(SharedBand {
                stop: edge(),
                ..band
            });
        }
    }
    bands.extend(open);
    bands
}

/// The frequency, if it is no more than `highest`, at which the slowest wave of the surroundings
/// becomes slower than the line's. 0 if it is so from the start.
pub fn leaks_from(
    nodes: &mut Nodes,
    highest: f64,
    static_eps_eff: &dyn Fn(f64) -> f64,
) -> Option<f64> {
    let surroundings = Surroundings::of(&nodes.problem.section);
    let (first, last) = (nodes.spans.first(), nodes.spans.last());
    let end = highest.min(last);
    // Dispersion slows a line, so it cannot leak before the static line would.
    if surroundings.slowest(end) <= static_eps_eff(end) {
        return None;
    }
    let crossing = |eps_eff: &dyn Fn(f64) -> f64, start: f64| {
        let lead = |log: f64| Ok((surroundings.slowest(log.exp()) / eps_eff(log.exp())).ln());
        match root::find(
            lead,
            (first.ln(), last.ln()),
            start.ln(),
            1.0,
            ONSET_TOLERANCE,
        ) {
            Ok(Root::At(log)) => Some(log.exp()),
            _ => None,
        }
    };
    let Some(near) = crossing(static_eps_eff, (first * last).sqrt()) else {
        return Some(0.0);
    };
    let least_denser = static_eps_eff(near) * (1.0 - 10.0 * ONSET_TOLERANCE);
    if surroundings
        .half_space()
        .is_some_and(|eps_r| eps_r >= least_denser)
    {
        // The line has only now left the slow range where its metal is thin beside the skin.
        return Some(0.0);
    }
    if near < BARELY_DISPERSED * first {
        return Some(near);
    }
    // The dispersion is taken from the next node, and carried the short way to the onset as f².
    let (solved_at, sum) = nodes.node(nodes.spans.around(near)[1])?;
    let rise = sum.strongest.dispersion() - 1.0;
    let eps_eff = |frequency: f64| {
        static_eps_eff(frequency) * (1.0 + rise * (frequency / solved_at).powi(2).min(2.0))
    };
    crossing(&eps_eff, near).filter(|&onset| onset <= highest)
}
