//! The quasi-TEM field solver: bicubic finite elements on half the cross-section.
//!
//! Each geometry is solved once and reduced to a model of a few dozen numbers, so that a
//! frequency then costs less than a microsecond. The electric and magnetic problems are separate.

mod basis;
mod electric;
mod element;
mod layout;
mod magnetic;
mod map;
mod mesh;
mod skin;
mod surface_current;
mod surface_field;

use std::rc::Rc;

use num_complex::Complex64;

pub use map::FieldMaps;

use super::Resolution;
use super::lru::LruCache;
use super::statics::{CapacitanceRates, MetalChange, StaticSolution};
use crate::input::Metal;
use crate::numeric::extent;
use crate::section::{Conductors, CrossSection, Parity, PerFace, Permittivity};
use electric::{Electric, ElectricProblem};
use magnetic::{Magnetic, MagneticProblem};
use surface_current::SurfaceCurrent;
use surface_field::SurfaceField;

/// The largest dimension over the smallest, beyond which `f64` cannot hold the grid.
pub const MOST_ASPECT: f64 = 1e8;
/// The same for the largest σµr among a line's metals over the smallest.
const MOST_METAL_CONTRAST: f64 = 1e6;

/// One mode of a solved cross-section.
#[derive(Clone, Debug)]
pub struct FieldSolution {
    conductors: Conductors,
    electric: Rc<Electric>,
    surface: SurfaceCurrent,
    /// The bulk metal alone.
    bare: Rc<Magnetic>,
    /// With the layers of this metal on the grid.
    layered: Option<(Metal, Rc<Magnetic>)>,
}

/// Solves cross-sections, and keeps the latest few so that an unchanged problem costs nothing.
#[derive(Debug)]
pub struct FieldSolver {
    resolution: Resolution,
    electric: LruCache<ElectricProblem, Electric>,
    surface: LruCache<(Conductors, Parity), SurfaceCurrent>,
    magnetic: LruCache<MagneticProblem, Magnetic>,
}

impl FieldSolver {
    /// A solver with nothing solved yet.
    pub fn new(resolution: Resolution) -> Self {
        // Both modes of a design and of the four that can be pinned beside it.
        const MODES: usize = 10;
        Self {
            resolution,
            electric: LruCache::new(MODES),
            surface: LruCache::new(MODES),
            magnetic: LruCache::new(2 * MODES),
        }
    }

    /// `None` if the dimensions differ by more than [`MOST_ASPECT`], or rounding defeats the solve.
    pub fn solve(&mut self, section: &CrossSection, parity: Parity) -> Option<FieldSolution> {
        let (conductors, resolution) = (&section.conductors, self.resolution);
        let smallest = conductors.narrowest().min(conductors.thickness());
        if section.size() > MOST_ASPECT * smallest.min(section.stack.thinnest_at_metal()) {
            return None;
        }
        let problem = ElectricProblem::of(section, parity);
        let electric = self
            .electric
            .get_or(problem, |problem| problem.solve(resolution))?;
        let surface = *self.surface.get_or((*conductors, parity), |_| {
            SurfaceCurrent::solve(conductors, parity, resolution)
        })?;
        let mut magnetic = |metal: &Metal| {
            let problem = MagneticProblem::new(conductors, metal, parity, resolution);
            self.magnetic
                .get_or(problem, |problem| problem.solve(surface, resolution))
        };
        let bare = magnetic(&section.metal.bare())?;
        let mut layered = None;
        if !section.metal.is_bare() && grid_holds_layers(section) {
            layered = magnetic(&section.metal).map(|solved| (section.metal.clone(), solved));
        }
        Some(FieldSolution {
            conductors: *conductors,
            electric,
            surface,
            bare,
            layered,
        })
    }
}

fn grid_holds_layers(section: &CrossSection) -> bool {
    let metal = &section.metal;
    let layers = || metal.plating.iter().chain(&metal.adhesion);
    let opacities = layers().map(|layer| layer.conductivity * layer.mu_r);
    let (least, most) = extent(opacities.chain([metal.conductivity * metal.mu_r]));
    most <= MOST_METAL_CONTRAST * least
        && layers().all(|layer| section.conductors.size() <= MOST_ASPECT * layer.thickness)
}

impl StaticSolution for FieldSolution {
    fn series_impedance(&self, metal: &Metal, frequency: f64) -> Complex64 {
        let (solved, series) = match &self.layered {
            Some((solved, magnetic)) => {
                (solved, magnetic.impedance(solved.conductivity, frequency))
            }
            None => (&metal.bare(), self.bare_impedance(metal, frequency)),
        };
        let change = MetalChange {
            from: solved,
            to: metal,
            conductors: &self.conductors,
            weights: self.surface.weights,
            air_capacitance: self.surface.air_capacitance,
        };
        change.apply(series, frequency)
    }

    fn bare_impedance(&self, metal: &Metal, frequency: f64) -> Complex64 {
        self.bare.impedance(metal.conductivity, frequency)
    }

    fn capacitance(&self, materials: &[Permittivity]) -> Complex64 {
        self.electric.capacitance(materials)
    }

    fn capacitance_rates(&self, materials: &[Vec<Permittivity>]) -> Vec<CapacitanceRates> {
        let surface = SurfaceField::new(&self.electric, &self.conductors);
        materials.iter().map(|eps| surface.rates(eps)).collect()
    }

    fn air_capacitance(&self) -> f64 {
        self.surface.air_capacitance
    }

    fn face_weights(&self) -> PerFace {
        self.surface.weights
    }

    fn solves_metal_layers(&self) -> bool {
        self.layered.is_some()
    }
}
