//! A four-port as the odd and even modes of a symmetric pair.

use crate::files::touchstone::{Matrix, Network};
use crate::numeric::two_by_two::TwoByTwo;
use crate::warning::Warning;

/// Which ports lie where: for each end of the pair, those of its two strips, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ports([[usize; 2]; 2]);

/// The sign of the second strip's wave.
pub const ODD: f64 = -1.0;
pub const EVEN: f64 = 1.0;

impl Ports {
    /// 1 to 2 and 3 to 4, as Roughline writes them.
    const USUAL: Self = Self([[0, 2], [1, 3]]);

    /// Finds where port 1 leads at the lowest frequencies, at which little couples across.
    pub fn of(network: &Network) -> Self {
        let low = network.frequency.len().div_ceil(20);
        let passed = |ports: &Self| -> f64 {
            let [near, far] = ports.0;
            let through = |s: Matrix| s.at(far[0], near[0]).norm() + s.at(far[1], near[1]).norm();
            (0..low).map(|index| through(network.matrix(index))).sum()
        };
        let numberings = [Self([[0, 1], [3, 2]]), Self([[0, 1], [2, 3]]), Self::USUAL];
        numberings
            .into_iter()
            .max_by(|a, b| passed(a).total_cmp(&passed(b)))
            .unwrap_or(Self::USUAL)
    }

    /// The two-port from the mode of sign `from` to the mode of sign `to`.
    pub fn between(self, s: Matrix, to: f64, from: f64) -> TwoByTwo {
        let entry = |[p, q]: [usize; 2], [r, t]: [usize; 2]| {
            0.5 * (s.at(p, r) + from * s.at(p, t) + to * (s.at(q, r) + from * s.at(q, t)))
        };
        TwoByTwo(self.0.map(|row| self.0.map(|column| entry(row, column))))
    }

    /// Says if the numbering is not the usual one, and if the modes of `network` mix.
    pub fn warnings(self, network: &Network) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self != Self::USUAL {
            let [[a, b], [c, d]] = self.0.map(|end| end.map(|port| port + 1));
            let message = format!(
                "The through paths were taken to be {a} to {c} and {b} to {d}, which pass the most."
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
                 are not symmetric, and the two results are mixed.",
            ));
        }
        warnings
    }
}
