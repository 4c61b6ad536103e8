//! The impedance boundary: the sides of cells that lie on metal, and the integrals of the field along them.

use std::array::from_fn;

use num_complex::Complex64;

use super::cell::{ACROSS, AXIAL, DofIndices, UP};
use super::layout::{Fill, Layout};
use crate::numeric::sparse::Cell;
use crate::section::{Face, Net};
use crate::solver::grid::shapes::{DEGREE, MASS, Row, SHAPES};

/// ∫ of the products of the edge functions.
const ORTHONORMAL: [Row; SHAPES] = [
    [1.0, 0.0, 0.0, 0.0],
    [0.0, 1.0, 0.0, 0.0],
    [0.0, 0.0, 1.0, 0.0],
    [0.0, 0.0, 0.0, 0.0],
];

/// A side of a cell that lies on metal.
#[derive(Clone, Debug)]
pub struct ImpedanceEdge {
    pub face: Face,
    pub net: Net,
    /// Of the transverse field, and of the axial one.
    pub traces: [Trace; 2],
}

/// One part of the field along such an edge.
#[derive(Clone, Debug)]
pub struct Trace {
    pub dofs: [u32; SHAPES],
    integrals: &'static [Row; SHAPES],
    /// The side's length, or its reciprocal where the unknowns are circulations.
    scale: f64,
}

impl Trace {
    /// A column of the matrix of `weight` ∮ e² dl.
    pub fn column(&self, index: usize, weight: Complex64) -> [Complex64; SHAPES] {
        self.integrals[index].map(|integral| weight * (self.scale * integral))
    }

    /// That matrix with no weight, times `field`.
    pub fn times(&self, field: &[Complex64]) -> [Complex64; SHAPES] {
        let [a, b, c, d] = self.dofs.map(|dof| field[dof as usize] * self.scale);
        self.integrals
            .map(|row| a * row[0] + b * row[1] + c * row[2] + d * row[3])
    }

    /// ∮ |e|² dl.
    pub fn squared(&self, field: &[Complex64]) -> f64 {
        let products = self.dofs.iter().zip(self.times(field));
        products
            .map(|(&dof, image)| (field[dof as usize].conj() * image).re)
            .sum()
    }
}

impl ImpedanceEdge {
    /// Those of one cell, whose coefficients are at `dofs`.
    pub fn all(layout: &Layout, (i, j): Cell, dofs: &DofIndices) -> Vec<Self> {
        let (shape, mut impedance_edges) = (layout.grid.trapezoid((i, j)), Vec::new());
        if layout.medium((i, j)).is_none() {
            return impedance_edges;
        }
        // The neighbour, the index of the functions on the shared side, and the side's direction.
        let sides = [
            ((i, j.wrapping_sub(1)), 0, ACROSS),
            ((i, j + 1), DEGREE, ACROSS),
            ((i.wrapping_sub(1), j), 0, UP),
            ((i + 1, j), DEGREE, UP),
        ];
        for (neighbour, end, direction) in sides {
            let Some(Fill::Metal(bar, net)) = layout.fill(neighbour) else {
                continue;
            };
            let at_end = |lines: &[[u32; SHAPES]]| {
                from_fn(|line| lines.get(line).map_or(0, |line| line[end]))
            };
            let (at, is_top_metal) = ((end / DEGREE) as f64, bar.bottom == 0.0);
            let (face, length, axial) = if direction == UP {
                let face = if is_top_metal {
                    Face::Wall
                } else {
                    Face::PlaneWall
                };
                (
                    face,
                    shape.height.hypot(shape.run_at(at)),
                    dofs[AXIAL.start + end],
                )
            } else {
                let face = match (is_top_metal, end) {
                    (true, 0) => Face::Top,
                    (true, _) => Face::Bottom,
                    (false, 0) if bar.top < 0.0 => Face::PlaneBottom,
                    (false, _) => Face::PlaneTop,
                };
                (face, shape.width_at(at), at_end(&dofs[AXIAL]))
            };
            let trace = |dofs, integrals, scale| Trace {
                dofs,
                integrals,
                scale,
            };
            let traces = [
                trace(at_end(&dofs[direction]), &ORTHONORMAL, length.recip()),
                trace(axial, &MASS, length),
            ];
            impedance_edges.push(Self { face, net, traces });
        }
        impedance_edges
    }
}
