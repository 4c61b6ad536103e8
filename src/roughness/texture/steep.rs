//! The second-order formula, corrected for steep slopes.
//!
//! Within about 2%, a steep surface of one non-magnetic metal has the impedance of a gentle one whose
//! bumps are lower and wider, since the current follows them for longer. So each band is shared out
//! among a few multiples of its wavenumber. The shares are positive, and so the result is causal and
//! passive, and rises with Rq.

use num_complex::Complex64;

use super::bands::{Band, Bands};
use super::second_order::Ripples;
use super::steep_table::{MULTIPLES, ROWS};

/// The RMS slope of the table's last row, where the area ratio passes 6.
pub const STEEPEST: f64 = ROWS[ROWS.len() - 1][0];

/// The share of its squared slope that an isotropic surface has along any current.
pub const ISOTROPIC: f64 = 0.5;

/// The factors on the second-order results at one RMS slope. All are 1 at no slope.
pub struct Steepness {
    /// On the electric offset.
    pub electric: f64,
    /// On the inductance that the crests take from the field outside.
    magnetic: f64,
    /// On a band's power, at each of [`MULTIPLES`] of its wavenumber.
    shares: [f64; MULTIPLES.len()],
}

impl Steepness {
    pub fn at(slope: f64) -> Self {
        // The factors fall as slope² at first, and later as 1/slope.
        let flatness = |slope: f64| slope.hypot(1.0).recip();
        let next = ROWS[..ROWS.len() - 1].partition_point(|row| row[0] <= slope);
        let (low, high) = (ROWS[next - 1], ROWS[next]);
        let share = (flatness(slope) - flatness(low[0])) / (flatness(high[0]) - flatness(low[0]));
        let [_, electric, magnetic, shares @ ..]: [f64; 3 + MULTIPLES.len()] =
            std::array::from_fn(|column| low[column] + share * (high[column] - low[column]));
        Self {
            electric,
            magnetic,
            shares,
        }
    }

    /// What `band` adds to Zs, in ohms, if the share `across` of its squared slope lies along the
    /// current.
    pub fn excess_of(&self, ripples: &Ripples, band: Band, across: f64) -> Complex64 {
        let mut excess = self.magnetic * ripples.outside(band, across);
        for (share, multiple) in self.shares.iter().zip(MULTIPLES) {
            if *share > 0.0 {
                let wavenumber = multiple * band.wavenumber;
                let part = Band { wavenumber, ..band };
                excess += share * (ripples.excess(part, across) - ripples.outside(part, across));
            }
        }
        excess
    }

    /// What all `bands` add.
    pub fn excess(&self, ripples: &Ripples, bands: &Bands) -> Complex64 {
        let parts = bands
            .0
            .iter()
            .map(|&band| self.excess_of(ripples, band, ISOTROPIC));
        parts.sum()
    }
}
