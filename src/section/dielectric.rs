//! Complex permittivity against frequency.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Relaxations;
use crate::constants::EPS0;
use crate::input::{DielectricModel, DielectricTable, Limits};

/// The causal model's loss tangent is nearly flat from this frequency, in hertz, to its upper corner.
pub(super) const LOWER_CORNER: f64 = 1e3;

/// A material as it is stated, at the reference frequency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dielectric {
    /// Along y.
    pub eps_r: f64,
    /// Along x, and along the line.
    pub eps_r_in_plane: f64,
    /// The same in every direction.
    pub loss_tangent: f64,
    /// In S/m.
    pub conductivity: f64,
    /// In hertz, if it is not the section's.
    pub reference_frequency: Option<f64>,
    /// The fit to its table, which then stands in place of any other model.
    pub relaxations: Option<Relaxations>,
}

/// A section's materials, and how they vary with frequency.
#[derive(Clone, Debug, PartialEq)]
pub struct Dielectrics {
    /// Air comes first.
    pub materials: Vec<Dielectric>,
    pub model: DielectricModel,
    /// In hertz, as is the next.
    pub reference_frequency: f64,
    pub upper_corner: f64,
}

/// The relative permittivity ε′ − jε″ of a material at one frequency, conduction included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Permittivity {
    /// Along y.
    pub normal: Complex64,
    /// Along x, and along the line.
    pub in_plane: Complex64,
}

/// ε(f) = `base` + `slope` × [`relaxation`].
#[derive(Clone, Copy, Debug)]
struct Curve {
    base: Complex64,
    slope: f64,
}

/// ln((f₂ + jf)/(f₁ + jf)): Djordjevic, Biljić, Likar-Smiljanić and Sarkar (2001,
/// doi:10.1109/15.974647).
pub(super) fn relaxation(lower: f64, upper: f64, frequency: f64) -> Complex64 {
    let ratio = Complex64::new(upper, frequency) / Complex64::new(lower, frequency);
    Complex64::new(0.5 * ratio.norm_sqr().ln(), (ratio.im / ratio.re).atan())
}

impl Curve {
    fn constant(eps_r: f64, loss_tangent: f64) -> Self {
        Self {
            base: Complex64::new(eps_r, -eps_r * loss_tangent),
            slope: 0.0,
        }
    }

    /// `None` if the loss would take ε′ below 1 within the allowed frequencies.
    fn causal(
        eps_r: f64,
        loss_tangent: f64,
        reference_frequency: f64,
        upper_corner: f64,
    ) -> Option<Self> {
        let relaxation = |frequency| relaxation(LOWER_CORNER, upper_corner, frequency);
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

impl Dielectric {
    pub const AIR: Self = Self::lossless(1.0);

    pub const fn lossless(eps_r: f64) -> Self {
        Self {
            eps_r,
            eps_r_in_plane: eps_r,
            loss_tangent: 0.0,
            conductivity: 0.0,
            reference_frequency: None,
            relaxations: None,
        }
    }

    /// This material, with the Dk and Df of `table`. Its row nearest to `reference_frequency` gives
    /// the single values, which size the grids, and to which `eps_r_in_plane` is taken in ratio.
    pub fn tabulated(
        self,
        table: &DielectricTable,
        in_plane: Option<f64>,
        reference_frequency: f64,
        upper_corner: f64,
    ) -> Self {
        let (row, rows) = (table.nearest(reference_frequency), table.rows());
        Self {
            eps_r: row.eps_r,
            eps_r_in_plane: in_plane.unwrap_or(row.eps_r),
            loss_tangent: row.loss_tangent,
            reference_frequency: Some(row.frequency),
            relaxations: (rows.len() > 1).then(|| Relaxations::fit(rows, upper_corner)),
            ..self
        }
    }
}

impl Permittivity {
    pub fn isotropic(eps: Complex64) -> Self {
        Self {
            normal: eps,
            in_plane: eps,
        }
    }
}

impl Dielectrics {
    /// The highest stated permittivity, in any direction.
    pub fn densest(&self) -> f64 {
        let each = self
            .materials
            .iter()
            .map(|material| material.eps_r.max(material.eps_r_in_plane));
        each.fold(1.0, f64::max)
    }

    /// The material's curve through the thickness, or `None` if the causal model must refuse it.
    fn curve(&self, material: &Dielectric) -> Option<Curve> {
        if material.relaxations.is_some() {
            return Some(Curve::constant(material.eps_r, 0.0));
        }
        if self.model == DielectricModel::Constant || material.loss_tangent == 0.0 {
            return Some(Curve::constant(material.eps_r, material.loss_tangent));
        }
        Curve::causal(
            material.eps_r,
            material.loss_tangent,
            material
                .reference_frequency
                .unwrap_or(self.reference_frequency),
            self.upper_corner,
        )
    }

    /// Whether a layer is too lossy for the causal model, and so is held constant.
    pub fn causal_refused(&self) -> bool {
        self.materials
            .iter()
            .any(|material| self.curve(material).is_none())
    }

    /// Whether a layer has a loss tangent and a constant permittivity, which is not causal.
    pub fn holds_a_loss_constant(&self) -> bool {
        let is_held = |material| {
            self.curve(material)
                .is_none_or(|curve| curve.base.im != 0.0)
        };
        self.materials.iter().any(is_held)
    }

    /// A function that puts each material's permittivity at a frequency into a list.
    pub fn evaluator(&self) -> impl Fn(f64, &mut Vec<Permittivity>) {
        let curve = |m: &Dielectric| {
            self.curve(m)
                .unwrap_or(Curve::constant(m.eps_r, m.loss_tangent))
        };
        let curves: Vec<Curve> = self.materials.iter().map(curve).collect();
        let varies = curves.iter().any(|curve| curve.slope != 0.0);
        move |frequency, list| {
            let relaxation = if varies {
                relaxation(LOWER_CORNER, self.upper_corner, frequency)
            } else {
                Complex64::ZERO
            };
            list.clear();
            for (material, curve) in self.materials.iter().zip(&curves) {
                let bound = match &material.relaxations {
                    Some(fitted) => fitted.at(frequency),
                    None => curve.base + curve.slope * relaxation,
                };
                let free = Complex64::new(0.0, -material.conductivity / (TAU * frequency * EPS0));
                list.push(Permittivity {
                    normal: bound + free,
                    in_plane: bound * (material.eps_r_in_plane / material.eps_r) + free,
                });
            }
        }
    }

    /// Each material's permittivity at `frequency`.
    pub fn at(&self, frequency: f64) -> Vec<Permittivity> {
        let mut list = Vec::new();
        self.evaluator()(frequency, &mut list);
        list
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn laminate(eps_r: f64) -> Dielectrics {
        Dielectrics {
            materials: vec![Dielectric {
                loss_tangent: 0.02,
                ..Dielectric::lossless(eps_r)
            }],
            model: DielectricModel::Causal,
            reference_frequency: 1e9,
            upper_corner: 1e14,
        }
    }

    #[test]
    fn has_the_stated_values_at_the_reference_frequency() {
        assert!((laminate(4.5).at(1e9)[0].normal - Complex64::new(4.5, -0.09)).norm() < 1e-12);
    }

    /// Kramers–Kronig for a flat ε″: ε′ falls by (2/π) ε″ ln 10 a decade.
    #[test]
    fn falls_as_causality_requires() {
        let fall = 4.5 - laminate(4.5).at(1e10)[0].normal.re;
        assert!((fall / (0.09 * 2.0 / std::f64::consts::PI * 10f64.ln()) - 1.0).abs() < 1e-4);
    }

    #[test]
    fn never_falls_below_vacuum() {
        assert!(laminate(1.0).causal_refused());
        assert_eq!(laminate(1.0).at(1e13)[0].normal.re, 1.0);
    }
}
