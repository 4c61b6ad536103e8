//! Pictures of the solved fields.

use serde::Serialize;

use super::FieldSection;
use super::axis::Axis;
use super::geometry::{Conductors, Layers};
use crate::constants::skin_depth;
use crate::input::{Design, Spacing};
use crate::numeric::sort;
use crate::raster::Raster;
use crate::solver::dielectric::Dielectrics;

/// The fields near the strip at one frequency. x and y are in metres, with y = 0 under the metal.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct FieldMaps {
    /// |E| in V/m with 1 V on the strip. NaN inside the metal.
    pub electric_field: Raster,
    /// The potential's real part in volts, on the same grid.
    pub potential: Raster,
    /// |J| in the smooth top metal, over the strip's mean current density. NaN in the gaps.
    pub current_density: Raster,
}

impl FieldSection {
    pub(crate) fn maps(&self, design: &Design, frequency: f64) -> FieldMaps {
        let (conductors, layers) = (Conductors::of(design), Layers::of(design));
        let Conductors {
            strip_edge,
            ground_start,
            thickness,
            backing_depth,
            ..
        } = conductors;
        let region = |x: f64, y: f64| conductors.region(&layers, x.abs(), y);
        // A backing close below takes the field, and a distant ground is of no interest.
        let reach = backing_depth.map_or(f64::INFINITY, |depth| 2.0 * strip_edge + 4.0 * depth);
        let half_view = (1.8 * ground_start).min(reach).max(1.5 * thickness);

        let mesh = &self.electric.mesh;
        let [re, im] = self
            .electric
            .potential(&Dielectrics::new(design).at(frequency));
        let xs = Spacing::Linear.spread(-half_view, half_view, 160);
        let mut ys = Spacing::Linear.spread(-0.5 * half_view, 0.4 * half_view + thickness, 72);
        // However thin the metal is, it gets a row.
        ys.push(0.5 * thickness);
        sort(&mut ys);
        let electric_field = Raster::of(&xs, &ys, |x, y| {
            let ([_, a, b], [_, c, d]) =
                (mesh.sample(&re, x.abs(), y), mesh.sample(&im, x.abs(), y));
            if region(x, y).is_metal() {
                f64::NAN
            } else {
                (a * a + b * b + c * c + d * d).sqrt()
            }
        });
        let potential = Raster::of(&xs, &ys, |x, y| mesh.sample(&re, x.abs(), y)[0]);

        let metal = &design.metal;
        let skin = skin_depth(frequency, metal.conductivity, metal.mu_r);
        let centres = |corners: &[f64], ends: [f64; 2], steps: usize| -> Vec<f64> {
            let planes = Spacing::Linear.spread(ends[0], ends[1], steps);
            let span = ends[1] - ends[0];
            let axis = Axis::graded(
                corners,
                &planes,
                (0.3 * skin).clamp(span / 400.0, span / 50.0),
                1.6,
            );
            (0..axis.len())
                .map(|element| axis.centre(element))
                .collect()
        };
        let walls: Vec<f64> = conductors
            .walls()
            .into_iter()
            .filter(|&x| x < half_view)
            .collect();
        let right = centres(&walls, [0.0, half_view], 30);
        let xs: Vec<f64> = right
            .iter()
            .rev()
            .map(|x| -x)
            .chain(right.iter().copied())
            .collect();
        let ys = centres(&[0.0, thickness], [0.0, thickness], 16);
        let density = self.magnetic.current_density(metal.conductivity, frequency);
        // A skin thinner than the outermost row is sampled at the surface, or it would not show.
        let faces = [conductors.levels(), walls];
        let snap = |value: f64, faces: &[f64], within: f64| {
            faces
                .iter()
                .copied()
                .find(|face| (value - face).abs() < within)
                .unwrap_or(value)
        };
        let current_density = Raster::of(&xs, &ys, |x, y| match region(x, y) {
            region if region.is_metal() => {
                let x = snap(x.abs(), &faces[1], half_view / 700.0);
                density(region, x, snap(y, &faces[0], thickness / 700.0))
            }
            _ => f64::NAN,
        });
        FieldMaps {
            electric_field,
            potential,
            current_density,
        }
    }
}
