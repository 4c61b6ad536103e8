//! A four-port as the odd and even modes of a symmetric pair.

use std::f64::consts::FRAC_PI_2;

use super::phase::nearest;
use crate::files::touchstone::{Matrix, Network, Through};
use crate::numeric::straight_line;
use crate::numeric::two_by_two::TwoByTwo;
use crate::warning::Warning;

/// Which ports lie where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ports(pub Through);

/// The sign of the second strip's wave.
pub const ODD: f64 = -1.0;
pub const EVEN: f64 = 1.0;

impl Ports {
    /// As stated, or else the numbering that passes the most from end to end.
    pub fn of(network: &Network) -> Self {
        network
            .through
            .map_or_else(|| Self::candidates(network)[0], Self)
    }

    /// The three ways to share four ports between two ends, the one that passes the most first.
    ///
    /// Power is summed over both far ports. At high frequencies a microstrip pair hands it from one
    /// strip to the other, so the strongest path need not be a through path.
    pub fn candidates(network: &Network) -> Vec<Self> {
        let blocked = |ports: &Self| -> f64 {
            let passed = |s: Matrix| [ODD, EVEN].map(|sign| ports.between(s, sign, sign).0[1][0]);
            let all = (0..network.frequency.len()).flat_map(|index| passed(network.matrix(index)));
            -all.map(|s21| s21.norm_sqr()).sum::<f64>()
        };
        let ends = [
            Through::USUAL,
            Through([[0, 1], [2, 3]]),
            Through([[0, 3], [1, 2]]),
        ];
        let candidates = ends.map(|ends| Self(ends).uncrossed(network));
        crate::numeric::sorted_by(&candidates, blocked)
    }

    /// The same ends, with the far ports in the order of the near ones. Both modes then have one
    /// phase at DC; with the strips crossed, they would be half a turn apart.
    fn uncrossed(self, network: &Network) -> Self {
        let count = network.frequency.len();
        let low = &network.frequency[..(count / 4).max(2).min(count)];
        let mut apart: Vec<f64> = Vec::new();
        for index in 0..low.len() {
            let passed = |sign| self.between(network.matrix(index), sign, sign).0[1][0];
            let phase = (passed(ODD) * passed(EVEN).conj()).arg();
            apart.push(nearest(phase, apart.last().copied().unwrap_or(0.0)));
        }
        let at_dc = Some(straight_line(low, &apart).0).filter(|phase| phase.is_finite());
        let [near, [first, second]] = self.0.0;
        match nearest(at_dc.unwrap_or(apart[0]), 0.0).abs() > FRAC_PI_2 {
            true => Self(Through([near, [second, first]])),
            false => self,
        }
    }

    /// The two-port from the mode of sign `from` to the mode of sign `to`.
    pub fn between(self, s: Matrix, to: f64, from: f64) -> TwoByTwo {
        let entry = |[p, q]: [usize; 2], [r, t]: [usize; 2]| {
            0.5 * (s.at(p, r) + from * s.at(p, t) + to * (s.at(q, r) + from * s.at(q, t)))
        };
        let Through(ends) = self.0;
        TwoByTwo(ends.map(|row| ends.map(|column| entry(row, column))))
    }

    /// Says if the numbering is a guess and not the usual one, and if the modes of `network` mix.
    pub fn warnings(self, network: &Network) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.0 != Through::USUAL && network.through.is_none() {
            let message = format!(
                "The through paths were taken to be {}, which fit the data best. If that is wrong, \
                 state the port order.",
                self.0
            );
            warnings.push(Warning::new("port_order", message));
        }
        let mixes = |&index: &usize| {
            let passed = |to| self.between(network.matrix(index), to, ODD).0[1][0].norm();
            passed(EVEN) > 0.1 * passed(ODD)
        };
        let count = network.frequency.len();
        if 4 * (0..count).filter(mixes).count() > count {
            warnings.push(Warning::new(
                "mode_conversion",
                "The odd mode turns into the even one at above −20 dB, so the pair or its launches \
                 are not symmetric, and the two results are mixed. If the data is already \
                 mixed-mode, state that as its port order.",
            ));
        }
        warnings
    }
}
