//! Two-port Touchstone files, versions 1 and 2.

use num_complex::Complex64;
use serde::Serialize;

pub use crate::files::touchstone::write;

use crate::files::touchstone::{self, Matrix, Network};
use crate::interop::samples;
use crate::numeric::two_by_two::TwoByTwo;
use crate::{Analysis, Design, Result, Samples};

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
        let mut network = network_of(&[*self]);
        network.renormalise(Some(port));
        point_of(&network, 0)
    }
}

/// Reads a two-port file as S-parameters at its own reference impedances. `name` is for errors.
///
/// A file that states power waves or pseudo-waves is converted to travelling waves.
pub fn read(bytes: &[u8], name: &str) -> Result<Vec<NetworkPoint>> {
    let mut network = touchstone::read(bytes, name, &[2])?;
    if !network.waves_are_assumed {
        network.renormalise(None);
    }
    Ok((0..network.frequency.len())
        .map(|index| point_of(&network, index))
        .collect())
}

fn point_of(network: &Network, index: usize) -> NetworkPoint {
    NetworkPoint {
        frequency: network.frequency[index],
        s: network.two_port(index),
        reference: [0, 1].map(|port| network.references(index)[port]),
    }
}

pub(crate) fn network_of(points: &[NetworkPoint]) -> Network {
    let mut network = Network::new(2);
    for point in points {
        let s = Matrix::new(2, &|row, column| point.s.0[row][column]);
        network.push(point.frequency, s, &point.reference);
    }
    network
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

/// The `analysis` of `design`, with its name, its warnings and a link to it in the comments.
///
/// Without a `link`, the comment holds the part of the address that follows the page's own.
#[deprecated(note = "use `model::to_touchstone`")]
pub fn write_line(design: &Design, analysis: &Analysis, name: &str, link: Option<&str>) -> String {
    crate::files::touchstone::write_line(&design.general(), &analysis.general(), name, link)
}
