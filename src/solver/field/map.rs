//! Pictures of the solved fields.

use serde::Serialize;

use super::FieldSolution;
use crate::constants::skin_depth;
use crate::input::Spacing;
use crate::numeric::sort;
use crate::raster::Raster;
use crate::section::CrossSection;
use crate::solver::grid::{Axis, RefinementPoint};

/// The fields near the strip at one frequency. x and y are in metres, with y = 0 under the metal.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct FieldMaps {
    /// |E| in V/m with 1 V on the strip. NaN inside the metal.
    pub electric_field: Raster,
    /// The potential's real part in volts, on the same grid.
    pub potential: Raster,
    /// |J| in the smooth top metal, over the strip's mean current density. NaN in the gaps.
    pub current_density: Raster,
    /// The full-wave mode's |E| over its peak, in a wider view. NaN inside the metal.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "web", tsify(optional))]
    pub mode_field: Option<Raster>,
}

impl FieldSolution {
    /// The maps of the signal's mode. A pair's left strip is at −1 V.
    pub fn maps(&self, section: &CrossSection, frequency: f64) -> FieldMaps {
        let conductors = &section.conductors;
        let (edge, thickness) = (conductors.strip.right, conductors.thickness());
        // A backing close below takes the field, and a distant ground is of no interest.
        let by_ground = conductors.ground.map(|ground| 1.8 * ground.left);
        let by_backing = conductors.depth().map(|depth| 2.0 * edge + 4.0 * depth);
        let reach = by_ground
            .into_iter()
            .chain(by_backing)
            .fold(f64::INFINITY, f64::min);
        let half_view = reach.max(1.5 * thickness);

        let mesh = &self.electric.mesh;
        let [re, im] = self.electric.potential(&section.dielectrics.at(frequency));
        let xs = Spacing::Linear.spread(-half_view, half_view, 160);
        let mut ys = Spacing::Linear.spread(-0.5 * half_view, 0.4 * half_view + thickness, 72);
        // However thin the metal is, it gets a row.
        let bars = conductors.planes().chain([&conductors.strip]);
        let middles: Vec<f64> = bars.map(|bar| 0.5 * (bar.bottom + bar.top)).collect();
        let view = ys[0]..ys[ys.len() - 1];
        ys.extend(middles.into_iter().filter(|y| view.contains(y)));
        sort(&mut ys);
        let electric_field = Raster::of(&xs, &ys, |x, y| {
            if conductors.at(x.abs(), y).is_some() {
                return f64::NAN;
            }
            let ([_, a, b], [_, c, d]) =
                (mesh.sample(&re, x.abs(), y), mesh.sample(&im, x.abs(), y));
            (a * a + b * b + c * c + d * d).sqrt()
        });
        let potential = Raster::of(&xs, &ys, |x, y| {
            let sign = if conductors.is_pair() {
                x.signum()
            } else {
                1.0
            };
            sign * mesh.sample(&re, x.abs(), y)[0]
        });
        let current_density = self.current_map(section, frequency, half_view);
        FieldMaps {
            electric_field,
            potential,
            current_density,
            mode_field: None,
        }
    }

    fn current_map(&self, section: &CrossSection, frequency: f64, half_view: f64) -> Raster {
        let (conductors, metal) = (&section.conductors, &section.metal);
        let thickness = conductors.thickness();
        let skin = skin_depth(frequency, metal.conductivity, metal.mu_r);
        let centres = |faces: &[f64], span: f64, steps: usize| -> Vec<f64> {
            let first = (0.3 * skin).clamp(span / 400.0, span / 50.0);
            let refinements: Vec<_> = faces
                .iter()
                .map(|&at| RefinementPoint::even(at, first))
                .collect();
            let planes = Spacing::Linear.spread(0.0, span, steps);
            let axis = Axis::graded(&refinements, &planes, 1.6, f64::INFINITY);
            (0..axis.len())
                .map(|element| axis.centre(element))
                .collect()
        };
        let walls = conductors.walls();
        let ends = walls
            .iter()
            .flat_map(|wall| [wall.base, wall.base + wall.slope * thickness]);
        let right = centres(
            &ends.filter(|&x| x < half_view).collect::<Vec<_>>(),
            half_view,
            30,
        );
        let xs: Vec<f64> = right
            .iter()
            .rev()
            .map(|x| -x)
            .chain(right.iter().copied())
            .collect();
        let ys = centres(&[0.0, thickness], thickness, 16);

        let magnetic = self
            .layered
            .as_ref()
            .map_or(&self.bare, |(_, magnetic)| magnetic);
        let density = magnetic.current_density(metal.conductivity, frequency);
        // A skin thinner than the outermost row is sampled at the surface, or it would not show.
        let snap = |value: f64, (low, high): (f64, f64), within: f64| {
            let hair = 1e-6 * within;
            match value {
                _ if value - low < within => low + hair,
                _ if high - value < within => high - hair,
                _ => value,
            }
        };
        Raster::of(&xs, &ys, |x, y| match conductors.at(x.abs(), y) {
            Some((bar, _)) => {
                let y = snap(y, (0.0, thickness), thickness / 700.0);
                density(snap(x.abs(), bar.walls_at(y), half_view / 700.0), y)
            }
            None => f64::NAN,
        })
    }
}
