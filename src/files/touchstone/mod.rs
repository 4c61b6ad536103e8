//! Two-port Touchstone files, versions 1 and 2.

mod header;
mod read;
mod write;

use num_complex::Complex64;
use serde::Serialize;

pub use read::read;
pub use write::{write, write_line};

use crate::Samples;
use crate::interop::samples;
use crate::numeric::two_by_two::TwoByTwo;

/// A two-port at one frequency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NetworkPoint {
    /// In hertz.
    pub frequency: f64,
    /// The scattering matrix.
    pub s: TwoByTwo,
    /// Each port's reference impedance, in ohms.
    pub reference: [Complex64; 2],
}

/// A two-port's S-parameters and reference impedances, one value for each frequency.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[expect(
    missing_docs,
    reason = "each name says which real or imaginary part it is"
)]
pub struct NetworkTable {
    #[serde(serialize_with = "samples")]
    pub frequency: Samples,
    #[serde(serialize_with = "samples")]
    pub s11_re: Samples,
    #[serde(serialize_with = "samples")]
    pub s11_im: Samples,
    #[serde(serialize_with = "samples")]
    pub s21_re: Samples,
    #[serde(serialize_with = "samples")]
    pub s21_im: Samples,
    #[serde(serialize_with = "samples")]
    pub s12_re: Samples,
    #[serde(serialize_with = "samples")]
    pub s12_im: Samples,
    #[serde(serialize_with = "samples")]
    pub s22_re: Samples,
    #[serde(serialize_with = "samples")]
    pub s22_im: Samples,
    #[serde(serialize_with = "samples")]
    pub reference1_re: Samples,
    #[serde(serialize_with = "samples")]
    pub reference1_im: Samples,
    #[serde(serialize_with = "samples")]
    pub reference2_re: Samples,
    #[serde(serialize_with = "samples")]
    pub reference2_im: Samples,
}

impl NetworkPoint {
    /// The same network between two ports of real impedance `port`.
    ///
    /// A complex reference is taken as a waveguide's own, with travelling waves, as HFSS means it.
    pub fn renormalised(&self, port: f64) -> Self {
        let ratio = self.reference.map(|reference| (reference / port).sqrt());
        let kept = TwoByTwo::diagonal(ratio.map(|r| r + r.inv()));
        let turned = TwoByTwo::diagonal(ratio.map(|r| r - r.inv()));
        let s = (turned + kept * self.s) * (kept + turned * self.s).inverse();
        Self {
            s,
            reference: [port.into(); 2],
            ..*self
        }
    }
}

impl NetworkTable {
    /// Turns points into columns.
    pub fn of(points: &[NetworkPoint]) -> Self {
        let parts = |value: fn(&NetworkPoint) -> Complex64| -> (Samples, Samples) {
            points.iter().map(value).map(|z| (z.re, z.im)).unzip()
        };
        let ((s11_re, s11_im), (s12_re, s12_im)) = (parts(|p| p.s.0[0][0]), parts(|p| p.s.0[0][1]));
        let ((s21_re, s21_im), (s22_re, s22_im)) = (parts(|p| p.s.0[1][0]), parts(|p| p.s.0[1][1]));
        let (reference1_re, reference1_im) = parts(|p| p.reference[0]);
        let (reference2_re, reference2_im) = parts(|p| p.reference[1]);
        let frequency = points.iter().map(|point| point.frequency).collect();
        Self {
            frequency,
            s11_re,
            s11_im,
            s21_re,
            s21_im,
            s12_re,
            s12_im,
            s22_re,
            s22_im,
            reference1_re,
            reference1_im,
            reference2_re,
            reference2_im,
        }
    }
}
