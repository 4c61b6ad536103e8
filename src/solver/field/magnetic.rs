//! The current inside the metal, reduced to a few RL sections that hold from DC upward.
//!
//! With q = jωµ0σ, the vector potential per unit current obeys (K + qM)a = f. K is the stiffness
//! of 1/µr, f the DC current density, and M the mass of the metal less each conductor's mean, so
//! that eddy currents carry no net current. Then σZ = 1/area + q fᵀa.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Resolution;
use super::basis::{Basis, superpose};
use super::cholesky::Cholesky;
use super::dissection::Dissection;
use super::geometry::{Conductors, Layers, Region};
use super::mesh::Mesh;
use super::surface_current::SurfaceCurrent;
use crate::constants::{MU0, skin_depth};
use crate::input::{Design, Limits};
use crate::numeric::{add_scaled, dense::Square, dot};

/// Each factorisation serves this many decades of frequency.
const DECADES_PER_SHIFT: f64 = 2.8;

/// All that the magnetic solution depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MagneticProblem {
    conductors: Conductors,
    mu_r: f64,
    /// The thinnest skin that the grid resolves, in metres.
    finest_skin: f64,
}

/// A decaying current pattern, which adds q `coupling`² / (1 + q `decay`) to σZ.
#[derive(Clone, Debug)]
struct Mode {
    coupling: f64,
    /// In m².
    decay: f64,
    /// Its weights on the basis.
    shape: Vec<f64>,
}

/// The strip, or the grounds with the backing.
#[derive(Clone, Debug)]
struct Conductor {
    area: f64,
    /// Its dot product with a field is the field's mean over the conductor.
    mean: Vec<f64>,
}

/// The series impedance of smooth metal at any frequency. It is passive by construction.
#[derive(Debug)]
pub struct Magnetic {
    pub surface: SurfaceCurrent,
    mesh: Mesh,
    conductors: [Conductor; 2],
    fields: Vec<Vec<f64>>,
    modes: Vec<Mode>,
    /// |q| at the thinnest resolved skin.
    top: f64,
    mu_r: f64,
}

impl MagneticProblem {
    pub fn of(design: &Design, resolution: Resolution) -> Self {
        let (conductors, metal) = (Conductors::of(design), &design.metal);
        let depth = |frequency| skin_depth(frequency, metal.conductivity, metal.mu_r);
        // Resolve the skin at 1 THz, but no less than a tenth of the metal, and no more than the
        // extrapolation needs.
        let smallest = conductors.narrowest().min(conductors.thickness);
        let finest_skin =
            depth(1e12).clamp(resolution.skin * smallest / metal.mu_r, 0.1 * smallest);
        Self {
            conductors,
            mu_r: metal.mu_r,
            finest_skin: finest_skin.max(depth(Limits::FREQUENCY.max)),
        }
    }

    pub fn solve(&self, resolution: Resolution) -> Option<Magnetic> {
        let first = (2.0 * self.finest_skin).min(0.1 * self.conductors.narrowest());
        let first = first * resolution.corner / Resolution::STANDARD.corner;
        // In magnetic metal or a deep slot, the skin holds most of L and needs a closer grid.
        let depth = self
            .mu_r
            .max(self.conductors.thickness / self.conductors.narrowest());
        let growth = resolution.growth.min((5.5 - 0.5 * depth).max(3.5));
        let mesh = self.conductors.mesh(
            &Layers::default(),
            first,
            Resolution {
                growth,
                ..resolution
            },
        );
        let conductors =
            [Region::Signal, Region::Ground].map(|region| Conductor::new(&mesh, region));
        let operator = |shift: f64| {
            move |region: Region| {
                if region.is_metal() {
                    (self.mu_r.recip(), shift)
                } else {
                    (1.0, 0.0)
                }
            }
        };
        let eddy_load = |field: &[f64]| {
            let mut load = mesh.apply(&|region| (0.0, f64::from(region.is_metal())), field);
            for Conductor { area, mean } in &conductors {
                add_scaled(&mut load, -area * dot(mean, field), mean);
            }
            load
        };
        let mut dc_load = conductors[0].mean.clone();
        add_scaled(&mut dc_load, -1.0, &conductors[1].mean);

        // A rational Krylov basis (Ruhe, 1984). Real shifts keep every matrix positive definite.
        let dissection = Dissection::new(&mesh, std::iter::empty());
        let constant = mesh.indicator(|_| true);
        let top = 2.0 / (self.mu_r * self.finest_skin.powi(2));
        let (mut basis, mut loads) = (Basis::default(), Vec::<Vec<f64>>::new());
        for shift in self.shifts(top) {
            let factor = Cholesky::new(&mesh, &dissection, &operator(shift))?;
            for moment in 0..resolution.moments {
                let load = loads.last().filter(|_| moment > 0).unwrap_or(&dc_load);
                let mut field = factor.solve(load);
                // A constant has no energy, so orthogonalising would let it grow unseen.
                let offset = dot(&conductors[1].mean, &field);
                add_scaled(&mut field, -offset, &constant);
                match basis.extend(field, |field| mesh.apply(&operator(0.0), field)) {
                    Some(field) => loads.push(eddy_load(field)),
                    None => break,
                }
            }
        }

        let fields = basis.fields;
        let couplings: Vec<f64> = fields.iter().map(|field| dot(field, &dc_load)).collect();
        let mass = Square::symmetric(fields.len(), |row, column| {
            dot(&loads[row], &fields[column])
        });
        let mode = |(decay, shape): (f64, Vec<f64>)| Mode {
            coupling: dot(&shape, &couplings),
            decay: decay.max(0.0),
            shape,
        };
        let modes = mass.eigen().into_iter().map(mode).collect();
        let surface = SurfaceCurrent::solve(&self.conductors, resolution)?;
        Some(Magnetic {
            surface,
            mesh,
            conductors,
            fields,
            modes,
            top,
            mu_r: self.mu_r,
        })
    }

    /// Values of q spread evenly in logarithm, from where the current starts to move to past `top`.
    fn shifts(&self, top: f64) -> impl Iterator<Item = f64> + use<> {
        let (thickness, size) = (
            self.conductors.thickness,
            self.conductors.size(&Layers::default()),
        );
        let across_the_width = 1.0 / (thickness * size);
        let through_the_thickness = 1.0 / (self.mu_r * thickness * thickness);
        let bottom = across_the_width.min(through_the_thickness);
        let decades = (5.0 * top / bottom).log10().max(0.0);
        let count = (decades / DECADES_PER_SHIFT).ceil().max(1.0);
        (0..count as usize)
            .map(move |index| bottom * 10f64.powf(decades * (index as f64 + 0.5) / count))
    }
}

impl Conductor {
    fn new(mesh: &Mesh, chosen: Region) -> Self {
        let inside = mesh.indicator(|region| region == chosen);
        let mut mean = mesh.apply(&|region| (0.0, f64::from(region == chosen)), &inside);
        let area = dot(&mean, &inside);
        mean.iter_mut().for_each(|value| *value /= area);
        Self { area, mean }
    }
}

impl Magnetic {
    /// R + jωL of the whole line, in Ω/m.
    pub fn impedance(&self, conductivity: f64, frequency: f64) -> Complex64 {
        let q = TAU * frequency * MU0 * conductivity;
        let resolved = q.min(self.top);
        let dc = self
            .conductors
            .iter()
            .map(|conductor| conductor.area.recip())
            .sum();
        let z = self.modes.iter().fold(Complex64::new(dc, 0.0), |z, mode| {
            let lag = resolved * mode.decay;
            z + Complex64::new(lag, 1.0) * (resolved * mode.coupling.powi(2) / (1.0 + lag * lag))
        });
        if q <= self.top {
            return z / (2.0 * conductivity);
        }
        // Past the grid's limit, R/Rs nears the perfect conductor's weight. What the corners still
        // take off fades as δ^(1/3), because J² grows toward them as r^(−2/3).
        let beyond = q / resolved;
        let limit = self.surface.weights.sum() * (2.0 * self.mu_r * resolved).sqrt();
        let resistance = (limit + (z.re - limit) / beyond.sqrt().cbrt()) * beyond.sqrt();
        // The internal reactance follows R.
        let reactance = z.im * beyond + (resistance - z.re * beyond);
        Complex64::new(resistance, reactance) / (2.0 * conductivity)
    }

    /// |J| at a point of the metal, over the strip's mean current density.
    pub fn current_density(
        &self,
        conductivity: f64,
        frequency: f64,
    ) -> impl Fn(Region, f64, f64) -> f64 {
        let q = Complex64::new(0.0, (TAU * frequency * MU0 * conductivity).min(self.top));
        let weight = |index: usize| -> Complex64 {
            let part = |mode: &Mode| mode.shape[index] * mode.coupling / (1.0 + q * mode.decay);
            self.modes.iter().map(part).sum()
        };
        let [re, im] = superpose(
            &self.fields,
            &(0..self.fields.len()).map(weight).collect::<Vec<_>>(),
        );
        let mean =
            |Conductor { mean, .. }: &Conductor| Complex64::new(dot(mean, &re), dot(mean, &im));
        let [strip, ground] = &self.conductors;
        let drives = [
            strip.area.recip() + q * mean(strip),
            -ground.area.recip() + q * mean(ground),
        ];
        move |region, x, y| {
            let potential = Complex64::new(
                self.mesh.sample(&re, x, y)[0],
                self.mesh.sample(&im, x, y)[0],
            );
            (drives[usize::from(region == Region::Ground)] - q * potential).norm() * strip.area
        }
    }
}
