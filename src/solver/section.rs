//! What either solver knows about a cross-section.

use num_complex::Complex64;

use super::dielectric::{Dielectrics, Permittivities};
use crate::input::{Design, Faces, Metal};

/// A solved cross-section with smooth, unplated metal.
pub trait CrossSection {
    /// R + jωL, in Ω/m.
    fn series_impedance(&self, metal: &Metal, frequency: f64) -> Complex64;

    /// C − jG/ω, in units of ε0.
    fn capacitance(&self, eps: &Permittivities) -> Complex64;

    /// C with air for every dielectric, in units of ε0.
    fn air_capacitance(&self) -> f64;

    /// ∮ |J|² dl / |I|² over each kind of face when the skin is thin, in 1/m.
    fn face_weights(&self) -> Faces<f64>;

    /// The section with the materials of `design`, at each of `frequencies`.
    fn sample(&self, design: &Design, frequencies: &[f64]) -> QuasiStatic {
        let dielectrics = Dielectrics::new(design);
        let mut latest: Option<(Permittivities, Complex64)> = None;
        let at = |&frequency: &f64| {
            let eps = dielectrics.at(frequency);
            let known = latest.filter(|(known, _)| *known == eps);
            let (_, capacitance) =
                *latest.insert(known.unwrap_or_else(|| (eps, self.capacitance(&eps))));
            let series = self.series_impedance(&design.metal, frequency);
            SectionPoint {
                frequency,
                series,
                capacitance,
                substrate: eps.substrate,
            }
        };
        QuasiStatic {
            points: frequencies.iter().map(at).collect(),
            air_capacitance: self.air_capacitance(),
            face_weights: self.face_weights(),
        }
    }
}

/// A smooth line before roughness, dispersion and radiation.
#[derive(Clone, Debug)]
pub struct QuasiStatic {
    /// One for each frequency.
    pub points: Vec<SectionPoint>,
    /// In units of ε0.
    pub air_capacitance: f64,
    /// In 1/m.
    pub face_weights: Faces<f64>,
}

/// A cross-section at one frequency.
#[derive(Clone, Copy, Debug)]
pub struct SectionPoint {
    /// In hertz.
    pub frequency: f64,
    /// R + jωL, in Ω/m.
    pub series: Complex64,
    /// C − jG/ω, in units of ε0.
    pub capacitance: Complex64,
    /// The substrate's relative permittivity.
    pub substrate: Complex64,
}
