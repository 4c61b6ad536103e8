//! Perfect conductors in air: the external inductance, and where the surface current flows.

use super::Resolution;
use super::cholesky::Cholesky;
use super::electric::{only, outside_metal, potential};
use super::element::Form;
use super::geometry::{Conductors, Layers, Region};
use crate::input::Faces;
use crate::numeric::dot;

/// The high-frequency limit of the magnetic problem.
#[derive(Clone, Copy, Debug)]
pub struct SurfaceCurrent {
    /// In units of ε0. The external inductance is µ0 over this.
    pub air_capacitance: f64,
    /// ∮ |J|² dl / |I|² over each kind of face, in 1/m.
    pub weights: Faces<f64>,
}

impl SurfaceCurrent {
    /// J² is singular at the corners, so its integral converges slowly. Wheeler's rule gives the
    /// same number as the rate at which L/µ0 grows when the face recedes. That rate is taken
    /// exactly, by stretching the grid, and converges as fast as the energy does.
    pub fn solve(conductors: &Conductors, resolution: Resolution) -> Option<Self> {
        let smallest = conductors.narrowest().min(conductors.thickness);
        let first = 2.0 * resolution.corner * smallest;
        let mesh = conductors.mesh(&Layers::default(), first, resolution);
        let (dissection, air) = (outside_metal(&mesh), only(Region::Air));
        let potential = potential(&mesh, &Cholesky::new(&mesh, &dissection, &air)?, &air);

        // How far each face moves along its axis when its kind recedes by 1. With no backing,
        // only the last two levels exist.
        let (walls, levels) = (conductors.walls(), conductors.levels());
        let side_moves = [-1.0, 1.0, -1.0];
        let top_moves = &[1.0, 0.0, 0.0, -1.0][4 - levels.len()..];
        let bottom_moves = &[0.0, -1.0, 1.0, 0.0][4 - levels.len()..];
        let (mut capacitance, mut rates) = (0.0, Faces::<f64>::default());
        for element in &mesh.elements {
            let (form, local) = (element.form(&air), element.local(&potential));
            let energy =
                |part: Form| 2.0 * dot(part.apply(&local).as_flattened(), local.as_flattened());
            let across = energy(Form {
                along_y: 0.0,
                ..form
            });
            let upward = energy(Form {
                along_x: 0.0,
                ..form
            });
            let (x, y) = (mesh.x.centre(element.cell.0), mesh.y.centre(element.cell.1));
            capacitance += across + upward;
            rates.side += (upward - across) * strain(&walls, &side_moves, 0.0, x);
            rates.top += (across - upward) * strain(&levels, top_moves, f64::NEG_INFINITY, y);
            rates.bottom += (across - upward) * strain(&levels, bottom_moves, f64::NEG_INFINITY, y);
        }
        let weight = |rate: f64| (-rate / (capacitance * capacitance)).max(0.0);
        Some(Self {
            air_capacitance: capacitance,
            weights: Faces {
                top: weight(rates.top),
                bottom: weight(rates.bottom),
                side: weight(rates.side),
            },
        })
    }
}

/// The stretch at `position` when each of `faces` moves by its `moves` and `anchor` stays put.
fn strain(faces: &[f64], moves: &[f64], anchor: f64, position: f64) -> f64 {
    match faces.partition_point(|&face| face < position) {
        0 => moves[0] / (faces[0] - anchor),
        next if next == faces.len() => 0.0,
        next => (moves[next] - moves[next - 1]) / (faces[next] - faces[next - 1]),
    }
}
