//! Complex permittivity against frequency.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::constants::EPS0;
use crate::input::{Design, DielectricModel, Layer, Limits};

/// The causal model's loss tangent is nearly flat between these frequencies, in hertz. The usual
/// upper corner of 1 THz would halve the loss at 1 THz, inside the range that Roughline covers.
const CORNERS: (f64, f64) = (1e3, 1e14);

/// The relative permittivity ε′ − jε″ of each layer at one frequency. An absent layer has 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Permittivities {
    /// Conduction included.
    pub substrate: Complex64,
    /// The layer under the metal.
    pub insulator: Complex64,
    /// The layer over the metal.
    pub cover: Complex64,
}

/// One layer: ε(f) = `base` + `slope` × [`relaxation`].
#[derive(Clone, Copy, Debug)]
struct Material {
    base: Complex64,
    slope: f64,
}

/// The dielectrics of a design.
#[derive(Clone, Copy, Debug)]
pub struct Dielectrics {
    materials: [Material; 3],
    conductivity: f64,
    /// Whether a layer is too lossy for the causal model, and so is held constant.
    pub causal_refused: bool,
}

/// ln((f₂ + jf)/(f₁ + jf)): Djordjevic, Biljić, Likar-Smiljanić and Sarkar (2001).
fn relaxation(frequency: f64) -> Complex64 {
    let ratio = Complex64::new(CORNERS.1, frequency) / Complex64::new(CORNERS.0, frequency);
    Complex64::new(0.5 * ratio.norm_sqr().ln(), (ratio.im / ratio.re).atan())
}

impl Material {
    fn constant(eps_r: f64, loss_tangent: f64) -> Self {
        Self {
            base: Complex64::new(eps_r, -eps_r * loss_tangent),
            slope: 0.0,
        }
    }

    /// `None` if the loss would take ε′ below 1 within the allowed frequencies.
    fn causal(eps_r: f64, loss_tangent: f64, reference_frequency: f64) -> Option<Self> {
        let at_reference = relaxation(reference_frequency);
        let slope = -eps_r * loss_tangent / at_reference.im;
        let base = eps_r - slope * at_reference.re;
        let lowest = base + slope * relaxation(Limits::FREQUENCY.max).re;
        (lowest >= 1.0).then_some(Self {
            base: base.into(),
            slope,
        })
    }
}

impl Dielectrics {
    /// The layers of `design`, under its dielectric model.
    pub fn new(design: &Design) -> Self {
        let substrate = &design.substrate;
        let stated = |layer: Option<Layer>| layer.map_or((1.0, 0.0), |l| (l.eps_r, l.loss_tangent));
        let layers = [
            (substrate.eps_r, substrate.loss_tangent),
            stated(design.insulator),
            stated(design.cover),
        ];
        let mut causal_refused = false;
        let materials = layers.map(|(eps_r, loss_tangent)| {
            let constant = Material::constant(eps_r, loss_tangent);
            if design.models.dielectric == DielectricModel::Constant || loss_tangent == 0.0 {
                return constant;
            }
            let causal = Material::causal(eps_r, loss_tangent, substrate.reference_frequency);
            causal_refused |= causal.is_none();
            causal.unwrap_or(constant)
        });
        Self {
            materials,
            conductivity: substrate.conductivity,
            causal_refused,
        }
    }

    /// Every layer's permittivity at `frequency`.
    pub fn at(&self, frequency: f64) -> Permittivities {
        let varies = self.materials.iter().any(|material| material.slope != 0.0);
        let relaxation = if varies {
            relaxation(frequency)
        } else {
            Complex64::ZERO
        };
        let [substrate, insulator, cover] = self.materials.map(|m| m.base + m.slope * relaxation);
        let conduction = Complex64::new(0.0, -self.conductivity / (TAU * frequency * EPS0));
        Permittivities {
            substrate: substrate + conduction,
            insulator,
            cover,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn laminate(eps_r: f64) -> Dielectrics {
        let mut design = Design::new(1e-3, 1e-3, 1e-5, 1e-3, eps_r);
        design.substrate.loss_tangent = 0.02;
        Dielectrics::new(&design)
    }

    #[test]
    fn has_the_stated_values_at_the_reference_frequency() {
        assert!((laminate(4.5).at(1e9).substrate - Complex64::new(4.5, -0.09)).norm() < 1e-12);
    }

    /// Kramers–Kronig for a flat ε″: ε′ falls by (2/π) ε″ ln 10 a decade.
    #[test]
    fn falls_as_causality_requires() {
        let fall = 4.5 - laminate(4.5).at(1e10).substrate.re;
        assert!((fall / (0.09 * 2.0 / std::f64::consts::PI * 10f64.ln()) - 1.0).abs() < 1e-4);
    }

    #[test]
    fn never_falls_below_vacuum() {
        assert!(laminate(1.0).causal_refused);
        assert_eq!(laminate(1.0).at(1e13).substrate.re, 1.0);
    }
}
