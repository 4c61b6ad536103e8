//! Perfect conductors in air: the external inductance, and where the surface current flows.

use super::Resolution;
use super::electric::potential;
use super::element::Form;
use super::layout::Layout;
use super::mesh::{Fill, Mesh};
use crate::numeric::sparse::Cell;
use crate::numeric::{dot, sorted_by};
use crate::section::{Conductors, Face, Parity, PerFace, Stack};
use crate::solver::grid::{Grid, Trapezoid};

const AIR: Form = Form::isotropic(1.0, 0.0);

/// The high-frequency limit of the magnetic problem, for one strip.
#[derive(Clone, Copy, Debug)]
pub struct SurfaceCurrent {
    /// In units of ε0. The external inductance is µ0 over this.
    pub air_capacitance: f64,
    /// ∮ |J|² dl / |I|² over each kind of face, in 1/m.
    pub weights: PerFace,
}

/// A face of the metal, at a height or at a logical x.
#[derive(Clone, Copy)]
struct Boundary {
    at: f64,
    face: Face,
    /// How far it moves along its axis when it recedes by 1.
    moves: f64,
}

/// How the grid's lines move when one kind of face recedes by 1.
struct Motion {
    of_columns: Vec<f64>,
    of_rows: Vec<f64>,
    /// The lines on the top metal's underside and on its top.
    top_metal: (usize, usize),
}

impl SurfaceCurrent {
    /// J² is singular at the corners, so its integral converges slowly. Wheeler's rule gives the
    /// same number as the rate at which L/µ0 grows when the face recedes. That rate is taken by
    /// stretching the grid under the solved potential, and converges as fast as the energy does.
    pub fn solve(conductors: &Conductors, parity: Parity, resolution: Resolution) -> Option<Self> {
        let smallest = conductors.narrowest().min(conductors.thickness());
        let first = 2.0 * resolution.corner * smallest;
        let (stack, is_lower_half) = (&Stack::default(), conductors.mirrors_top_to_bottom());
        let mesh = Layout {
            conductors,
            stack,
            interior: None,
            is_lower_half,
            first,
            reach: resolution.reach_in_air,
            resolution,
        }
        .mesh();
        let dissection = mesh.dissect(parity, |fill| fill.net().is_some());
        let outside = |fill: Fill| {
            if fill.net().is_none() {
                AIR
            } else {
                Form::default()
            }
        };
        let potential = potential(&mesh, &mesh.factor(&dissection, &outside)?, &outside);

        let (mut capacitance, mut rates) = energy_and_rates(&mesh, conductors, &potential);
        if is_lower_half {
            capacitance *= 2.0;
            rates[Face::Wall] *= 2.0;
            rates[Face::Top] = rates[Face::Bottom];
        }
        let halves = conductors.halves_per_strip();
        Some(Self {
            air_capacitance: halves * capacitance,
            weights: PerFace::of(|face| (-rates[face] / (halves * capacitance.powi(2))).max(0.0)),
        })
    }
}

/// ∫ |∇φ|², and the rate at which it changes as each kind of face recedes.
fn energy_and_rates(mesh: &Mesh, conductors: &Conductors, potential: &[f64]) -> (f64, PerFace) {
    let motions = Face::ALL.map(|face| Motion::of(face, conductors, &mesh.grid));
    let (mut total, mut rates) = (0.0, PerFace::default());
    for element in mesh
        .elements
        .iter()
        .filter(|element| element.fill.net().is_none())
    {
        let (shape, local) = (element.shape, element.local(potential));
        let energy = |form: Form, shape: &Trapezoid| {
            dot(
                form.apply(shape, &local).as_flattened(),
                local.as_flattened(),
            )
        };
        let across = energy(
            Form {
                along_y: 0.0,
                ..AIR
            },
            &shape,
        );
        let upward = energy(
            Form {
                along_x: 0.0,
                ..AIR
            },
            &shape,
        );
        total += across + upward;
        for (face, motion) in Face::ALL.into_iter().zip(&motions) {
            let change = motion.change(&mesh.grid, element.cell, &shape);
            rates[face] += if shape.is_rectangle() && change.is_rectangle() {
                (across - upward) * (change.height / shape.height - change.width / shape.width)
            } else {
                rate_by_difference(&shape, &change, |shape| energy(AIR, shape))
            };
        }
    }
    (total, rates)
}

fn rate_by_difference(
    shape: &Trapezoid,
    change: &Trapezoid,
    energy: impl Fn(&Trapezoid) -> f64,
) -> f64 {
    let sideways = change.width.abs() + change.left_run.abs() + change.right_run.abs();
    let strain =
        change.height.abs() / shape.height + sideways / shape.width_at(0.5).min(shape.height);
    if strain == 0.0 {
        return 0.0;
    }
    let step = 1e-3 / strain;
    let moved = |step: f64| Trapezoid {
        height: shape.height + step * change.height,
        width: shape.width + step * change.width,
        left_run: shape.left_run + step * change.left_run,
        right_run: shape.right_run + step * change.right_run,
    };
    (energy(&moved(step)) - energy(&moved(-step))) / (2.0 * step)
}

impl Motion {
    fn of(face: Face, conductors: &Conductors, grid: &Grid) -> Self {
        let boundary = |at, face, moves| Boundary { at, face, moves };
        let logical = |x, y| grid.frame.logical(x, y);
        let mut walls = vec![boundary(0.0, Face::Wall, 0.0)];
        for wall in conductors.walls() {
            walls.push(boundary(
                logical(wall.base, 0.0),
                Face::Wall,
                wall.shift(-1.0),
            ));
        }
        for via in conductors.vias() {
            walls.push(boundary(
                logical(via.left, via.bottom),
                Face::PlaneWall,
                1.0,
            ));
        }
        // Under a side ground, a plane's edge shares that ground's line of the grid.
        if conductors.ground.is_none() {
            let edge = logical(conductors.outer_edge(), 0.0);
            walls.push(boundary(edge, Face::PlaneWall, -1.0));
        }

        // A grid of the lower half ends within the metal, and its end stays put.
        let top = conductors.thickness().min(grid.y.edges[grid.y.len()]);
        let mut levels = vec![
            boundary(0.0, Face::Bottom, 1.0),
            boundary(top, Face::Top, -1.0),
        ];
        if let Some(backing) = conductors.backing {
            levels.push(boundary(backing.bottom, Face::PlaneTop, 1.0));
            levels.push(boundary(backing.top, Face::PlaneBottom, -1.0));
        }
        if let Some(lid) = conductors.lid {
            levels.push(boundary(lid.bottom, Face::PlaneTop, 1.0));
            levels.push(boundary(lid.top, Face::PlaneTop, -1.0));
        }
        Self {
            of_columns: spread(&walls, face, &grid.x.edges),
            of_rows: spread(&levels, face, &grid.y.edges),
            top_metal: (grid.y.nearest_edge(0.0), grid.y.nearest_edge(top)),
        }
    }

    /// The rate at which a cell's shape changes. Within the top metal's height, a corner that moves
    /// up also slides along its leaning column, so that the walls stay where they are.
    fn change(&self, grid: &Grid, (i, j): Cell, shape: &Trapezoid) -> Trapezoid {
        let (bottom, top) = self.top_metal;
        let run = |column| grid.corner((column, top)) - grid.corner((column, bottom));
        let widening = (run(i + 1) - run(i)) / grid.y.edges[top];
        let sliding = self.of_rows[j.clamp(bottom, top)];
        let rise = self.of_rows[j + 1] - self.of_rows[j];
        Trapezoid {
            height: rise,
            width: self.of_columns[i + 1] - self.of_columns[i] + sliding * widening,
            left_run: shape.left_run * rise / shape.height,
            right_run: shape.right_run * rise / shape.height,
        }
    }
}

/// The move of each of `lines` when the boundaries of one `face` recede and the others stay put.
fn spread(boundaries: &[Boundary], face: Face, lines: &[f64]) -> Vec<f64> {
    let mut boundaries = sorted_by(boundaries, |boundary| boundary.at);
    boundaries.dedup_by(|next, kept| next.at - kept.at <= 1e-12 * next.at.abs());
    let moves = |boundary: &Boundary| {
        if boundary.face == face {
            boundary.moves
        } else {
            0.0
        }
    };
    let move_of = |&line: &f64| {
        let next = boundaries.partition_point(|boundary| boundary.at < line);
        match (boundaries[..next].last(), boundaries.get(next)) {
            (Some(before), Some(after)) => {
                let share = (line - before.at) / (after.at - before.at);
                moves(before) + share * (moves(after) - moves(before))
            }
            (only, None) | (None, only) => only.map_or(0.0, moves),
        }
    };
    lines.iter().map(move_of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{Design, Layer};
    use crate::section::CrossSection;

    fn solved(thickness: f64, angle: f64) -> SurfaceCurrent {
        let mut design = Design::coplanar(20e-6, 10e-6, thickness, Layer::new(1e-4, 1.0));
        (design.line.ground_width, design.line.sidewall_angle) = (Some(2e-3), angle);
        let conductors = CrossSection::of(&design).conductors;
        SurfaceCurrent::solve(&conductors, Parity::Even, Resolution::STANDARD).unwrap()
    }

    /// Wen (1969): C = 4ε0 K(k)/K′(k), where k is the strip's width over that between the grounds.
    #[test]
    fn thin_metal_has_the_conformal_capacitance() {
        let exact = 4.0 * ellip::ellipk(0.25).unwrap() / ellip::ellipk(0.75).unwrap();
        assert!((solved(1e-9, 90.0).air_capacitance / exact - 1.0).abs() < 2e-3);
    }

    /// The least slope of the walls makes it solve the whole height.
    #[test]
    fn the_lower_half_stands_for_the_whole() {
        let (half, whole) = (solved(3e-6, 90.0), solved(3e-6, 89.999));
        assert!((half.air_capacitance / whole.air_capacitance - 1.0).abs() < 1e-4);
        for face in [Face::Top, Face::Bottom, Face::Wall] {
            assert!(
                (half.weights[face] / whole.weights[face] - 1.0).abs() < 2e-3,
                "{face:?}"
            );
        }
    }
}
