//! What either solver knows about a cross-section.

use num_complex::Complex64;

use super::dielectric::{Dielectrics, Permittivities};
use crate::released::design::{Design, Faces, Metal};
use crate::section::{self, Face, PerFace, Permittivity};

/// A solved cross-section with smooth, unplated metal.
#[deprecated(
    note = "use `model::analyze`, whose `Design::models` chooses the solver and the stages"
)]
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
        let at = |&frequency: &f64| {
            let eps = dielectrics.at(frequency);
            SectionPoint {
                frequency,
                series: self.series_impedance(&design.metal, frequency),
                capacitance: self.capacitance(&eps),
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
#[deprecated(note = "use `model::Analysis`")]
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
#[deprecated(note = "use `model::Analysis`")]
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

/// The section of `design` with bare metal.
pub(super) fn bare_section(design: &Design) -> section::CrossSection {
    let mut section = section::CrossSection::of(&design.general());
    section.metal = section.metal.bare();
    section
}

/// The permittivities in the order of a section's materials.
pub(super) fn in_order(eps: &Permittivities, has_insulator: bool) -> Vec<Permittivity> {
    let layers = [
        Some(Complex64::ONE),
        has_insulator.then_some(eps.insulator),
        Some(eps.substrate),
        Some(eps.cover),
    ];
    layers
        .into_iter()
        .flatten()
        .map(Permittivity::isotropic)
        .collect()
}

pub(super) fn by_roughness(weights: PerFace) -> Faces<f64> {
    Faces {
        top: weights[Face::Top] + weights[Face::PlaneTop],
        bottom: weights[Face::Bottom] + weights[Face::PlaneBottom],
        side: weights[Face::Wall] + weights[Face::PlaneWall],
    }
}
