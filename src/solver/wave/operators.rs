//! The wave equation on one grid, at one frequency.
//!
//! For fields E = (eₜ/γ + ẑe_z) exp(−γz), a mode with λ = −γ²/k² obeys (A + λB)e = 0, where
//!
//! ```text
//! A = ∫ (curl eₜ)²    − ε eₜ²   + ∮ eₜ²/ℓ
//! B = ∫ (eₜ + ∇e_z)²  − ε e_z²  + ∮ e_z²/ℓ
//! ```
//!
//! The integrals ∮ are over the metal, and ℓ = Zs/jωµ0 is the complex depth of its skin. Lengths
//! are in units of 1/k.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::element::Form;
use super::layout::Medium;
use super::matrix::Matrix;
use super::space::Space;
use crate::constants::{MU0, wavenumber};
use crate::section::{CrossSection, PerFace, Permittivity, surface};

const ZERO: Complex64 = Complex64::ZERO;
const ONE: Complex64 = Complex64::ONE;
/// ℓ is at least this share of the narrowest dimension, which keeps the matrices well scaled. Only
/// ratios are taken from this grid, so a perfect conductor may be made merely good.
const LEAST_DEPTH: f64 = 1e-5;

/// Builds the matrices.
#[derive(Debug)]
pub struct Operators<'a> {
    pub space: &'a Space,
    /// In 1/m.
    k: f64,
    materials: Vec<Permittivity>,
    /// ℓ.
    pub depth: Complex64,
}

impl<'a> Operators<'a> {
    pub fn new(section: &CrossSection, space: &'a Space, frequency: f64) -> Self {
        let (conductors, k) = (&section.conductors, wavenumber(frequency));
        let zs = surface::sheet_impedance(&section.metal, conductors.thickness(), frequency);
        let depth = zs / Complex64::new(0.0, TAU * frequency * MU0);
        Self {
            space,
            k,
            materials: section.dielectrics.at(frequency),
            depth: k * depth * (LEAST_DEPTH * conductors.narrowest() / depth.norm()).max(1.0),
        }
    }

    /// With a `form` for each medium and its ε, and the weights of ∮ eₜ² and of ∮ e_z².
    fn matrix(
        &self,
        form: &dyn Fn(Medium, Permittivity) -> Form,
        [transverse, axial]: [Complex64; 2],
    ) -> Matrix<'a> {
        let k = self.k.into();
        let scaled = |medium: Medium| form(medium, self.materials[medium.material]).stretched(k, k);
        Matrix::new(self.space, &scaled, [transverse / k, axial * k])
    }

    /// `a` A + `b` B, with their integrals over the metal times `on_metal`.
    fn pencil(&self, a: Complex64, b: Complex64, on_metal: Complex64) -> Matrix<'a> {
        let form = |medium: Medium, eps: Permittivity| {
            let [x, y] = medium.stretch();
            let form = Form {
                curl: a,
                transverse: [-a * eps.in_plane, -a * eps.normal],
                magnetic: [b; 2],
                axial: -b * eps.in_plane,
            };
            form.stretched(x, y)
        };
        self.matrix(&form, [a, b].map(|it| it * on_metal / self.depth))
    }

    /// A + `shift` B.
    pub fn shifted(&self, shift: Complex64) -> Matrix<'a> {
        self.pencil(ONE, shift, ONE)
    }

    pub fn b(&self) -> Matrix<'a> {
        self.pencil(ZERO, ONE, ONE)
    }

    /// B without its surface term. With any potential that is 1 on the strip and 0 on the grounds,
    /// this form gives the strip's current by Ampère's law.
    pub fn ampere(&self) -> Matrix<'a> {
        self.pencil(ZERO, ONE, ZERO)
    }

    /// For a potential, with no PML: a `form` for each ε, and `on_metal` ∮ u².
    pub fn quasi_static(&self, form: fn(Permittivity) -> Form, on_metal: Complex64) -> Matrix<'a> {
        self.matrix(&|_, eps| form(eps), [ZERO, on_metal])
    }

    /// ∫ ε″|eₜ|² and ∫ ε″|e_z|², outside the PML.
    pub fn absorbed(&self, field: &[Complex64]) -> [f64; 2] {
        [[ONE, ZERO], [ZERO, ONE]].map(|[transverse, axial]| {
            let form = |medium: Medium, eps: Permittivity| {
                let loss = |eps: Complex64| -eps.im * f64::from(medium.stretch() == [ONE; 2]);
                Form {
                    transverse: [eps.in_plane, eps.normal].map(|eps| transverse * loss(eps)),
                    axial: axial * loss(eps.in_plane),
                    ..Form::default()
                }
            };
            self.matrix(&form, [ZERO; 2]).squared(field)
        })
    }

    /// The largest of any layer, with conduction counted in.
    pub fn loss_tangent(&self) -> f64 {
        let tangents = self
            .materials
            .iter()
            .map(|eps| -eps.normal.im / eps.normal.re);
        tangents.fold(0.0, f64::max)
    }

    /// ∮ `transverse` |eₜ|² + |e_z|² over each kind of face. A potential needs that weight to be 0.
    pub fn on_faces(&self, field: &[Complex64], transverse: f64) -> PerFace {
        let mut sums = PerFace::default();
        let weights = [transverse / self.k, self.k];
        for edge in self.space.impedance_edges() {
            for (trace, weight) in edge.traces.iter().zip(weights) {
                if weight != 0.0 {
                    sums[edge.face] += weight * trace.squared(field);
                }
            }
        }
        sums
    }
}
