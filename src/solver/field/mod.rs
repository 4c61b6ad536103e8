//! The quasi-TEM field solver: bicubic finite elements on half the cross-section.
//!
//! Each geometry is solved once and reduced to a model of a few dozen numbers, so that a
//! frequency then costs less than a microsecond. The electric and magnetic problems are separate.

mod axis;
mod basis;
mod block;
mod cholesky;
mod dissection;
mod electric;
mod element;
mod geometry;
mod magnetic;
mod map;
mod mesh;
mod surface_current;

use std::rc::Rc;

use num_complex::Complex64;

pub use map::FieldMaps;

use super::dielectric::Permittivities;
use super::section::CrossSection;
use crate::input::{Design, Faces, Metal};
use electric::{Electric, ElectricProblem};
use geometry::{Conductors, Layers};
use magnetic::{Magnetic, MagneticProblem};

/// The largest dimension over the smallest, beyond which `f64` cannot hold the grid.
pub const MOST_ASPECT: f64 = 1e8;

/// How finely the solver works. Only convergence studies need anything but [`Self::STANDARD`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resolution {
    /// The element at a corner, as a fraction of the smallest nearby dimension.
    corner: f64,
    /// The ratio between the sizes of neighbouring elements.
    growth: f64,
    /// The skin depth, as a fraction of the smallest dimension, below which R is extrapolated.
    skin: f64,
    /// Basis fields for each factorisation.
    moments: usize,
    /// An element is cubic from this fraction of the distance over which the field changes.
    cubic_from: f64,
}

impl Resolution {
    /// Within 0.5% in L and C, and 2% in R and G, as `tests/convergence.rs` checks.
    pub const STANDARD: Self = Self {
        corner: 0.02,
        growth: 5.0,
        skin: 0.02,
        moments: 6,
        cubic_from: 0.7,
    };
    /// A reference for [`Self::STANDARD`], some twenty times slower.
    pub const FINE: Self = Self {
        corner: 0.002,
        growth: 2.5,
        skin: 1e-4,
        moments: 12,
        cubic_from: 0.0,
    };

    /// The degree for an element that is `size` times the distance over which the field changes.
    fn degree(&self, size: f64) -> usize {
        1 + usize::from(size > self.cubic_from / self.growth) + usize::from(size > self.cubic_from)
    }
}

/// A solved cross-section.
#[derive(Clone, Debug)]
pub struct FieldSection {
    electric: Rc<Electric>,
    magnetic: Rc<Magnetic>,
}

/// Solves cross-sections, and keeps the latest few so that an unchanged problem costs nothing.
#[derive(Debug)]
pub struct FieldSolver {
    resolution: Resolution,
    electric: Recent<ElectricProblem, Electric>,
    magnetic: Recent<MagneticProblem, Magnetic>,
}

impl FieldSolver {
    /// A solver with nothing solved yet.
    pub fn new(resolution: Resolution) -> Self {
        Self {
            resolution,
            electric: Recent(Vec::new()),
            magnetic: Recent(Vec::new()),
        }
    }

    /// `None` if the dimensions differ by more than [`MOST_ASPECT`], or rounding defeats the solve.
    pub fn solve(&mut self, design: &Design) -> Option<FieldSection> {
        let (conductors, layers) = (Conductors::of(design), Layers::of(design));
        let smallest = conductors
            .narrowest()
            .min(conductors.thickness)
            .min(layers.thinnest());
        if conductors.size(&layers) > MOST_ASPECT * smallest {
            return None;
        }
        let resolution = self.resolution;
        let (electric, magnetic) = (
            ElectricProblem::of(design),
            MagneticProblem::of(design, resolution),
        );
        Some(FieldSection {
            electric: self
                .electric
                .get_or(electric, || electric.solve(resolution))?,
            magnetic: self
                .magnetic
                .get_or(magnetic, || magnetic.solve(resolution))?,
        })
    }
}

impl CrossSection for FieldSection {
    fn series_impedance(&self, metal: &Metal, frequency: f64) -> Complex64 {
        self.magnetic.impedance(metal.conductivity, frequency)
    }

    fn capacitance(&self, eps: &Permittivities) -> Complex64 {
        self.electric.capacitance(eps)
    }

    fn air_capacitance(&self) -> f64 {
        self.magnetic.surface.air_capacitance
    }

    fn face_weights(&self) -> Faces<f64> {
        self.magnetic.surface.weights
    }
}

/// The most recently used solutions, oldest first.
#[derive(Debug)]
struct Recent<Problem, Solution>(Vec<(Problem, Rc<Solution>)>);

impl<Problem: PartialEq, Solution> Recent<Problem, Solution> {
    /// A design and the four that can be pinned beside it.
    const CAPACITY: usize = 5;

    fn get_or(
        &mut self,
        problem: Problem,
        solve: impl FnOnce() -> Option<Solution>,
    ) -> Option<Rc<Solution>> {
        let solution = match self.0.iter().position(|(known, _)| *known == problem) {
            Some(index) => self.0.remove(index).1,
            None => Rc::new(solve()?),
        };
        if self.0.len() == Self::CAPACITY {
            self.0.remove(0);
        }
        self.0.push((problem, Rc::clone(&solution)));
        Some(solution)
    }
}
