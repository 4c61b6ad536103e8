//! The electric problem, ∇·(ε∇φ) = 0, reduced so that any permittivities cost a tiny solve.

use num_complex::Complex64;

use super::Resolution;
use super::basis::{Basis, superpose};
use super::cholesky::Cholesky;
use super::dissection::Dissection;
use super::geometry::{Conductors, FAR, Layers, Region};
use super::mesh::{Coefficients, Mesh};
use crate::input::Design;
use crate::numeric::{add_scaled, dense::Square, dot};
use crate::solver::dielectric::Permittivities;

/// The dielectric regions, in the order of every array of four here.
const DIELECTRICS: [Region; 4] = [
    Region::Air,
    Region::Substrate,
    Region::Insulator,
    Region::Cover,
];

/// The ratio between the substrate permittivities at which the basis takes in solutions.
const SHIFT_STEP: f64 = 200.0;

/// All that the electric solution depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ElectricProblem {
    conductors: Conductors,
    layers: Layers,
    eps_r: [f64; 4],
    conductive: bool,
}

/// The potential with the strip at 1 V. No flux leaves the domain, so the total charge is zero.
#[derive(Debug)]
pub struct Electric {
    pub mesh: Mesh,
    /// The solution at the stated permittivities, then corrections that are 0 on the metal.
    fields: Vec<Vec<f64>>,
    /// ∫ ∇u·∇v between the fields, over each dielectric.
    energies: [Square<f64>; 4],
    /// The greatest ε″ of the substrate that is solved directly.
    most_contrast: f64,
}

impl ElectricProblem {
    pub fn of(design: &Design) -> Self {
        let [insulator, cover] =
            [design.insulator, design.cover].map(|l| l.map_or(1.0, |l| l.eps_r));
        Self {
            conductors: Conductors::of(design),
            layers: Layers::of(design),
            eps_r: [1.0, design.substrate.eps_r, insulator, cover],
            conductive: design.substrate.conductivity > 0.0,
        }
    }

    pub fn solve(&self, resolution: Resolution) -> Option<Electric> {
        let smallest = self
            .conductors
            .narrowest()
            .min(4.0 * self.layers.thinnest());
        // A thin cover holds little of the energy, and its loss needs that little to be right.
        let closer = if self.layers.cover > 0.0 { 0.2 } else { 1.0 };
        let resolution = Resolution {
            cubic_from: closer * resolution.cubic_from,
            ..resolution
        };
        let mesh = self.conductors.mesh(
            &self.layers,
            closer * resolution.corner * smallest,
            resolution,
        );
        let dissection = outside_metal(&mesh);
        let stated = weighted(self.eps_r);
        let factor = Cholesky::new(&mesh, &dissection, &stated)?;
        let nominal = potential(&mesh, &factor, &stated);

        let mut basis = Basis::default();
        // Successive derivatives of the potential with respect to one region's permittivity.
        let mut enrich = |factor: &Cholesky, potential: &[f64], region: Region, count: usize| {
            let mut source = mesh.apply(&only(region), potential);
            for _ in 0..count {
                match basis.extend(factor.solve(&source), |field| mesh.apply(&stated, field)) {
                    Some(field) => source = mesh.apply(&only(region), field),
                    None => break,
                }
            }
        };
        for region in &DIELECTRICS[1..] {
            enrich(&factor, &nominal, *region, resolution.moments / 3);
        }
        for shift in self.conduction_shifts() {
            let mut eps_r = self.eps_r;
            eps_r[1] = shift;
            let factor = Cholesky::new(&mesh, &dissection, &weighted(eps_r))?;
            enrich(&factor, &nominal, Region::Substrate, resolution.moments - 1);
            if self.layers.cover > 0.0 {
                enrich(
                    &factor,
                    &potential(&mesh, &factor, &weighted(eps_r)),
                    Region::Cover,
                    1,
                );
            }
        }

        let fields: Vec<_> = [nominal].into_iter().chain(basis.fields).collect();
        let energies = DIELECTRICS.map(|region| {
            let images: Vec<_> = fields
                .iter()
                .map(|field| mesh.apply(&only(region), field))
                .collect();
            Square::symmetric(fields.len(), |row, column| {
                dot(&images[row], &fields[column])
            })
        });
        // Metal that touches the substrate keeps a field in it, however well it conducts.
        let insulated = self.layers.insulator > 0.0;
        let most_contrast = if insulated {
            self.equipotential_from()
        } else {
            f64::INFINITY
        };
        Some(Electric {
            mesh,
            fields,
            energies,
            most_contrast,
        })
    }

    /// The |ε| from which the substrate is an equipotential. Conduction reaches it as frequency
    /// falls. Much beyond it, the little energy left in the substrate is lost to rounding.
    fn equipotential_from(&self) -> f64 {
        let Layers {
            substrate,
            insulator,
            ..
        } = self.layers;
        let width = self.conductors.ground_end;
        // Charge must spread along the slab to fill the insulator's capacitance, or the air's.
        let load = if insulator > 0.0 {
            FAR.max(self.eps_r[2] * width / insulator)
        } else {
            FAR
        };
        let slowest = (load * (width / substrate).max(1.0)).max(self.eps_r[1]);
        (SHIFT_STEP * slowest).min(1e9)
    }

    fn conduction_shifts(&self) -> impl Iterator<Item = f64> + use<> {
        let last = self.equipotential_from();
        let first = self.conductive.then_some(SHIFT_STEP.sqrt() * self.eps_r[1]);
        let next =
            move |&shift: &f64| (10.0 * shift < last).then_some(last.min(shift * SHIFT_STEP));
        std::iter::successors(first, next)
    }
}

impl Electric {
    /// The whole line's complex capacitance in units of ε0.
    pub fn capacitance(&self, eps: &Permittivities) -> Complex64 {
        let (eps, excess) = self.within_contrast(eps);
        let weights = self.weights(eps);
        // Summed as ε × energy by region, the loss keeps its sign however small it is.
        let energy = |matrix: &Square<f64>| {
            let row_sum = |(row, left): (usize, &Complex64)| {
                let product = |(column, right): (usize, &Complex64)| {
                    matrix[(row, column)] * (left.re * right.re + left.im * right.im)
                };
                weights.iter().enumerate().map(product).sum::<f64>()
            };
            weights
                .iter()
                .enumerate()
                .map(row_sum)
                .sum::<f64>()
                .max(0.0)
        };
        // Past the greatest contrast, the substrate's field falls as 1/ε.
        let regions = [eps[0], eps[1] / excess, eps[2], eps[3]]
            .into_iter()
            .zip(&self.energies);
        regions
            .map(|(eps, matrix)| 2.0 * eps * energy(matrix))
            .sum()
    }

    /// The real and imaginary parts of the potential.
    pub fn potential(&self, eps: &Permittivities) -> [Vec<f64>; 2] {
        superpose(&self.fields, &self.weights(self.within_contrast(eps).0))
    }

    /// Each region's permittivity, and the factor by which the substrate's had to be reduced.
    fn within_contrast(&self, eps: &Permittivities) -> ([Complex64; 4], f64) {
        let excess = (-eps.substrate.im / self.most_contrast).max(1.0);
        (
            [
                Complex64::ONE,
                eps.substrate / excess,
                eps.insulator,
                eps.cover,
            ],
            excess,
        )
    }

    /// Galerkin's weights for the fields. The first is 1, which holds the strip at 1 V.
    fn weights(&self, eps: [Complex64; 4]) -> Vec<Complex64> {
        let entry = |row, column| -> Complex64 {
            eps.iter()
                .zip(&self.energies)
                .map(|(eps, matrix)| eps * matrix[(row, column)])
                .sum()
        };
        let count = self.fields.len() - 1;
        let load = (0..count).map(|row| -entry(row + 1, 0)).collect();
        let corrections =
            Square::symmetric(count, |row, column| entry(row + 1, column + 1)).solve(load);
        [Complex64::ONE].into_iter().chain(corrections).collect()
    }
}

fn weighted(eps_r: [f64; 4]) -> impl Fn(Region) -> (f64, f64) {
    move |region| {
        (
            DIELECTRICS
                .iter()
                .position(|&r| r == region)
                .map_or(0.0, |i| eps_r[i]),
            0.0,
        )
    }
}

/// ∫ ∇u·∇v over one region.
pub fn only(chosen: Region) -> impl Fn(Region) -> (f64, f64) {
    move |region| (f64::from(region == chosen), 0.0)
}

/// The elimination order with the potential prescribed on the metal.
pub fn outside_metal(mesh: &Mesh) -> Dissection {
    Dissection::new(
        mesh,
        mesh.shapes_in(Region::is_metal).map(|(index, _)| index),
    )
}

/// The potential with the strip at 1 V and the grounds at 0.
pub fn potential(mesh: &Mesh, factor: &Cholesky, coefficients: Coefficients) -> Vec<f64> {
    let mut potential = mesh.indicator(|region| region == Region::Signal);
    // The second pass is iterative refinement, for grids with very slender elements.
    for _ in 0..2 {
        let correction = factor.solve(&mesh.apply(coefficients, &potential));
        add_scaled(&mut potential, -1.0, &correction);
    }
    potential
}
