//! The wave equation on one grid, as a few matrices whose coefficients carry the frequency.
//!
//! For fields E = (eₜ/γ + ẑe_z) exp(−γz), a mode with λ = −γ²/k² obeys (A + λB)e = 0, where
//!
//! ```text
//! A = ∫ (curl eₜ)²/k² − ε eₜ²      + ∮ eₜ²/(ℓk²)
//! B = ∫ (eₜ + ∇e_z)²  − k² ε e_z²  + ∮ e_z²/ℓ
//! ```
//!
//! The integrals ∮ are over the metal, and ℓ = Zs/jωµ0 is the complex depth of its skin. Lengths
//! are in units of 1/k at the reference frequency.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::element::Form;
use super::layout::Medium;
use super::matrix::Matrix;
use super::space::Space;
use crate::constants::{EPS0, MU0, wavenumber};
use crate::input::Metal;
use crate::section::{CrossSection, Dielectric, PerFace, Permittivity, surface};

const ZERO: Complex64 = Complex64::ZERO;
const ONE: Complex64 = Complex64::ONE;

/// Builds the matrices of one grid.
#[derive(Debug)]
pub struct Operators<'a> {
    pub space: &'a Space,
    /// In hertz.
    reference: f64,
    /// Each material's permittivity at the reference frequency, as the bound charges' part and
    /// conduction's. The first hardly changes across an octave, and is held.
    materials: Vec<[Permittivity; 2]>,
    metal: Metal,
    thickness: f64,
    least_depth: f64,
}

/// What changes with frequency.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// Over the reference frequency.
    pub k: f64,
    /// ℓ.
    pub depth: Complex64,
}

/// An integral over the cells, as the form that has the weight ε.
type Integral = fn(Permittivity) -> Form;

fn curl(eps: Permittivity) -> Form {
    Form {
        curl: eps.in_plane,
        ..Form::default()
    }
}

fn transverse(eps: Permittivity) -> Form {
    Form {
        transverse: [eps.in_plane, eps.normal],
        ..Form::default()
    }
}

fn magnetic(eps: Permittivity) -> Form {
    Form {
        magnetic: [eps.in_plane, eps.normal],
        ..Form::default()
    }
}

fn axial(eps: Permittivity) -> Form {
    Form {
        axial: eps.in_plane,
        ..Form::default()
    }
}

impl<'a> Operators<'a> {
    pub fn new(section: &CrossSection, space: &'a Space, reference: f64) -> Self {
        let parts = |(material, whole): (&Dielectric, Permittivity)| {
            let free = Complex64::new(0.0, -material.conductivity / (TAU * reference * EPS0));
            let bound = Permittivity {
                normal: whole.normal - free,
                in_plane: whole.in_plane - free,
            };
            [bound, Permittivity::isotropic(free)]
        };
        let materials = section.dielectrics.materials.iter();
        Self {
            space,
            reference,
            materials: materials
                .zip(section.dielectrics.at(reference))
                .map(parts)
                .collect(),
            metal: section.metal.bare(),
            thickness: section.conductors.thickness(),
            least_depth: 1e-5 * section.conductors.narrowest(),
        }
    }

    pub fn tuning(&self, frequency: f64) -> Tuning {
        let zs = surface::sheet_impedance(&self.metal, self.thickness, frequency);
        let depth = zs / Complex64::new(0.0, TAU * frequency * MU0);
        // Only ratios are taken from this grid, so a perfect conductor may be made merely good.
        let depth = depth * (self.least_depth / depth.norm()).max(1.0);
        Tuning {
            k: frequency / self.reference,
            depth: depth * self.unit(),
        }
    }

    /// Lengths in metres are multiplied by this.
    fn unit(&self) -> f64 {
        wavenumber(self.reference)
    }

    fn of_cells(&self, form: impl Fn(Medium) -> Form) -> Matrix<'a> {
        let unit = self.unit().into();
        Matrix::of_cells(self.space, &|medium| form(medium).stretched(unit, unit))
    }

    /// With the weight 1, and then with each part of ε.
    fn weighted(&self, integral: Integral, absorbs: bool) -> [Matrix<'a>; 3] {
        [None, Some(0), Some(1)].map(|part| {
            self.of_cells(|medium| {
                let eps = part.map(|part| self.materials[medium.material][part]);
                let [x, y] = if absorbs { medium.stretch() } else { [ONE; 2] };
                integral(eps.unwrap_or(Permittivity::isotropic(ONE))).stretched(x, y)
            })
        })
    }

    /// ∮ eₜ², and ∮ e_z².
    fn skin(&self) -> [Matrix<'a>; 2] {
        [[self.unit().recip(), 0.0], [0.0, self.unit()]].map(|it| Matrix::of_metal(self.space, it))
    }

    /// The terms of A, and then those of B. The last is B's surface term.
    pub fn terms(&self) -> [Matrix<'a>; 8] {
        let ([curl, ..], [magnetic, ..]) =
            (self.weighted(curl, true), self.weighted(magnetic, true));
        let [_, bound, conduction] = self.weighted(transverse, true);
        let [_, axial_bound, axial_conduction] = self.weighted(axial, true);
        let [skin, axial_skin] = self.skin();
        [
            curl,
            bound,
            conduction,
            skin,
            magnetic,
            axial_bound,
            axial_conduction,
            axial_skin,
        ]
    }

    /// For a potential, with no absorber: ∫ |∇u|², the same with each part of ε, and ∮ u².
    pub fn static_terms(&self) -> [Matrix<'a>; 4] {
        let ([plain, bound, conduction], [_, skin]) = (self.weighted(magnetic, false), self.skin());
        [plain, bound, conduction, skin]
    }

    /// ∫ |E|² + |Hₜ|².
    pub fn norm(&self) -> Matrix<'a> {
        self.of_cells(|_| Form {
            curl: ZERO,
            transverse: [ONE; 2],
            magnetic: [ONE; 2],
            axial: ONE,
        })
    }

    /// ∫ ε″|eₜ|² and ∫ ε″|e_z|², outside the absorber.
    pub fn absorbed(&self, tuning: Tuning, field: &[Complex64]) -> [f64; 2] {
        [transverse as Integral, axial].map(|integral| {
            let lossy = self.of_cells(|medium| {
                let [bound, free] = self.materials[medium.material];
                let share = f64::from(medium.stretch() == [ONE; 2]);
                let loss = |bound: Complex64| (-share * (bound + free.normal / tuning.k).im).into();
                integral(Permittivity {
                    normal: loss(bound.normal),
                    in_plane: loss(bound.in_plane),
                })
            });
            lossy.squared(field)
        })
    }

    /// ∮ `transverse` |eₜ|² + |e_z|² over each kind of face. A potential needs that weight to be 0.
    pub fn on_faces(&self, field: &[Complex64], transverse: f64) -> PerFace {
        let mut sums = PerFace::default();
        let weights = [transverse / self.unit(), self.unit()];
        for contact in self.space.contacts() {
            for (trace, weight) in contact.traces.iter().zip(weights) {
                if weight != 0.0 {
                    sums[contact.face] += weight * trace.squared(field);
                }
            }
        }
        sums
    }
}

impl Tuning {
    /// The coefficient of each of [`Operators::terms`] in `a` A + `b` B.
    pub fn coefficients(&self, a: Complex64, b: Complex64) -> [Complex64; 8] {
        let (k, skin) = (self.k, self.depth.inv());
        [
            a / (k * k),
            -a,
            -a / k,
            a * skin / (k * k),
            b,
            -b * k * k,
            -b * k,
            b * skin,
        ]
    }

    /// Those of B without its surface term. With any potential that is 1 on the strip and 0 on the
    /// grounds, this form gives the strip's current by Ampère's law.
    pub fn ampere(&self) -> [Complex64; 8] {
        let mut coefficients = self.coefficients(ZERO, ONE);
        coefficients[7] = ZERO;
        coefficients
    }
}
