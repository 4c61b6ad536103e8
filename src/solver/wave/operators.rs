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

use super::integrals::{Element, Piece, Vector, add_side};
use super::layout::Fill;
use super::matrix::{Field, Matrix};
use super::space::{Component, Space, UNUSED, legendre};
use crate::constants::{EPS0, MU0, wavenumber};
use crate::input::Metal;
use crate::numeric::sparse::Cell;
use crate::section::{CrossSection, Face, Net, Permittivity, surface};
use crate::solver::grid::Trapezoid;
use crate::solver::grid::shapes::{DEGREE, SHAPES, values};

const ONE: Complex64 = Complex64::ONE;

/// ∫ ε u² for one field, as the bound charges' part and conduction's at the reference frequency.
/// The first hardly changes across an octave, and is held.
#[derive(Debug)]
pub struct Polarisation {
    pub bound: Matrix,
    pub conduction: Matrix,
}

/// ∮ e² over some of the metal.
#[derive(Debug)]
pub struct Skin {
    pub transverse: Matrix,
    pub axial: Matrix,
}

/// The matrices of one grid.
#[derive(Debug)]
pub struct Operators {
    pub space: Space,
    /// In hertz.
    pub reference: f64,
    curl: Matrix,
    magnetic: Matrix,
    pub transverse: Polarisation,
    pub axial: Polarisation,
    pub skin: Skin,
    /// The same over each kind of face.
    pub faces: [Skin; Face::ALL.len()],
    /// ∫ |∇u|² and ∫ ε |∇u|² of a potential, with no absorber.
    pub laplacian: Matrix,
    pub electrostatic: Polarisation,
    /// A positive measure of a field's size.
    pub norm: Matrix,
    /// The potential that is 1 on the strip, and falls to 0 within one cell.
    pub lift: Field,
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

/// A side of a cell that lies on metal.
struct Contact {
    face: Face,
    net: Net,
    length: f64,
    tangential: [u32; SHAPES],
    axial: [u32; SHAPES],
}

/// Builds the matrices of one space, with lengths multiplied by `unit`.
struct Builder<'a> {
    space: &'a Space,
    unit: f64,
}

impl Operators {
    pub fn new(section: &CrossSection, space: Space, reference: f64) -> Self {
        let (builder, conductors) = (
            Builder {
                space: &space,
                unit: wavenumber(reference),
            },
            &section.conductors,
        );
        let mut bound = section.dielectrics.at(reference);
        let mut conduction = Vec::new();
        for (material, bound) in section.dielectrics.materials.iter().zip(&mut bound) {
            let free = Complex64::new(0.0, -material.conductivity / (TAU * reference * EPS0));
            *bound = Permittivity {
                normal: bound.normal - free,
                in_plane: bound.in_plane - free,
            };
            conduction.push(Permittivity::isotropic(free));
        }
        let polarisation = |build: &dyn Fn(&[Permittivity]) -> Matrix| Polarisation {
            bound: build(&bound),
            conduction: build(&conduction),
        };
        let vacuum = vec![Permittivity::isotropic(ONE); bound.len()];
        Self {
            curl: builder.scalar(Element::curl, &vacuum),
            magnetic: builder.vector(Vector::Sum, true, &vacuum),
            transverse: polarisation(&|eps| builder.vector(Vector::Transverse, true, eps)),
            axial: polarisation(&|eps| builder.scalar(Element::axial, eps)),
            skin: builder.skin(None),
            faces: Face::ALL.map(|face| builder.skin(Some(face))),
            laplacian: builder.vector(Vector::Gradient, false, &vacuum),
            electrostatic: polarisation(&|eps| builder.vector(Vector::Gradient, false, eps)),
            norm: builder.norm(),
            lift: builder.lift(),
            metal: section.metal.bare(),
            thickness: conductors.thickness(),
            least_depth: 1e-5 * conductors.narrowest(),
            reference,
            space,
        }
    }

    pub fn tuning(&self, frequency: f64) -> Tuning {
        let zs = surface::sheet_impedance(&self.metal, self.thickness, frequency);
        let depth = zs / Complex64::new(0.0, TAU * frequency * MU0);
        // Only ratios are taken from this grid, so a perfect conductor may be made merely good.
        let depth = depth * (self.least_depth / depth.norm()).max(1.0);
        Tuning {
            k: frequency / self.reference,
            depth: depth * wavenumber(self.reference),
        }
    }

    /// The terms of A, and then those of B. The last is B's surface term.
    pub fn terms(&self) -> [&Matrix; 8] {
        [
            &self.curl,
            &self.transverse.bound,
            &self.transverse.conduction,
            &self.skin.transverse,
            &self.magnetic,
            &self.axial.bound,
            &self.axial.conduction,
            &self.skin.axial,
        ]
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
        let mut coefficients = self.coefficients(Complex64::ZERO, ONE);
        coefficients[7] = Complex64::ZERO;
        coefficients
    }
}

impl Builder<'_> {
    fn element(&self, cell: Cell, absorbs: bool) -> Element<'_> {
        let layout = &self.space.layout;
        let Trapezoid {
            height,
            width,
            left_run,
            right_run,
        } = layout.grid.trapezoid(cell);
        let [height, width, left_run, right_run] =
            [height, width, left_run, right_run].map(|it| it * self.unit);
        let stretch = [
            layout.columns[cell.0].stretch(),
            layout.rows[cell.1].stretch(),
        ];
        Element {
            places: self.space.places(cell),
            shape: Trapezoid {
                height,
                width,
                left_run,
                right_run,
            },
            stretch: if absorbs { stretch } else { [ONE; 2] },
        }
    }

    /// ∫ v·εv.
    fn vector(&self, vector: Vector, absorbs: bool, eps: &[Permittivity]) -> Matrix {
        Matrix::assemble(self.space, |matrix, cell, material| {
            let Permittivity { in_plane, normal } = eps[material];
            if normal != Complex64::ZERO {
                let element = self.element(cell, absorbs);
                let [x, y] = element.vector(vector);
                element.add_squares(matrix, &[(&x, in_plane), (&y, normal)]);
            }
        })
    }

    /// ∫ ε u², for a `quantity` that points along the line.
    fn scalar<'s>(
        &'s self,
        quantity: fn(&Element<'s>) -> Vec<Piece>,
        eps: &[Permittivity],
    ) -> Matrix {
        Matrix::assemble(self.space, |matrix, cell, material| {
            if eps[material].in_plane != Complex64::ZERO {
                let element = self.element(cell, true);
                element.add_squares(matrix, &[(&quantity(&element), eps[material].in_plane)]);
            }
        })
    }

    /// ∫ |Eₜ|² + |Hₜ|², and a little of the axial field so that no field has no size.
    fn norm(&self) -> Matrix {
        Matrix::assemble(self.space, |matrix, cell, _| {
            let element = self.element(cell, false);
            let ([ex, ey], [hx, hy]) = (
                element.vector(Vector::Transverse),
                element.vector(Vector::Sum),
            );
            let axial = (&element.axial()[..], 1e-6 * ONE);
            element.add_squares(
                matrix,
                &[(&ex, ONE), (&ey, ONE), (&hx, ONE), (&hy, ONE), axial],
            );
        })
    }

    /// Over one kind of face, or over all.
    fn skin(&self, face: Option<Face>) -> Skin {
        let over = |add: fn(&mut Matrix, Contact)| {
            Matrix::assemble(self.space, |matrix, cell, _| {
                let contacts = self
                    .contacts(cell)
                    .filter(|contact| face.is_none_or(|face| face == contact.face));
                contacts.for_each(|contact| add(matrix, contact));
            })
        };
        Skin {
            transverse: over(|matrix, side| {
                add_side(matrix, side.tangential, legendre, side.length.recip())
            }),
            axial: over(|matrix, side| add_side(matrix, side.axial, values, side.length)),
        }
    }

    fn lift(&self) -> Field {
        let mut lift = vec![Complex64::ZERO; self.space.unknowns];
        let cells = self
            .space
            .layout
            .grid
            .cells()
            .filter(|&cell| self.space.layout.material(cell).is_some());
        for contact in cells.flat_map(|cell| self.contacts(cell)) {
            if contact.net == Net::Signal {
                lift[contact.axial[0] as usize] = ONE;
                lift[contact.axial[DEGREE] as usize] = ONE;
            }
        }
        lift[UNUSED as usize] = Complex64::ZERO;
        lift
    }

    fn contacts(&self, (i, j): Cell) -> impl Iterator<Item = Contact> {
        // The neighbour, the index of the functions on the shared side, and the side's direction.
        let sides = [
            ((i, j.wrapping_sub(1)), 0, Component::Across),
            ((i, j + 1), DEGREE, Component::Across),
            ((i.wrapping_sub(1), j), 0, Component::Up),
            ((i + 1, j), DEGREE, Component::Up),
        ];
        sides
            .into_iter()
            .filter_map(move |(neighbour, end, direction)| {
                let Fill::Metal(bar, net) = self.space.layout.fill(neighbour)? else {
                    return None;
                };
                let (Element { places, shape, .. }, at) =
                    (self.element((i, j), false), (end / DEGREE) as f64);
                let (tangential, axial) = (
                    places[direction as usize],
                    places[Component::Axial as usize],
                );
                let is_top_metal = bar.bottom == 0.0;
                Some(if direction == Component::Up {
                    let face = if is_top_metal {
                        Face::Wall
                    } else {
                        Face::PlaneWall
                    };
                    let length = shape.height.hypot(shape.run_at(at));
                    Contact {
                        face,
                        net,
                        length,
                        tangential: tangential[end],
                        axial: axial[end],
                    }
                } else {
                    let face = match (is_top_metal, end) {
                        (true, 0) => Face::Top,
                        (true, _) => Face::Bottom,
                        (false, 0) if bar.top < 0.0 => Face::PlaneBottom,
                        (false, _) => Face::PlaneTop,
                    };
                    let [tangential, axial] =
                        [tangential, axial].map(|places| places.map(|column| column[end]));
                    Contact {
                        face,
                        net,
                        length: shape.width_at(at),
                        tangential,
                        axial,
                    }
                })
            })
    }
}
