//! The current inside the metal, reduced to a few RL sections that hold from DC upward.
//!
//! With q = jωµ0σ of the bulk, the vector potential per unit current obeys (K + qM)a = f. K is the
//! stiffness of 1/µr, and f the DC current density. M is the mass of the metal, weighted by its
//! conductivity, less each net's mean, so that eddy currents carry no net current. Then
//! σZ = 1/area + q fᵀa, where the area is weighted too.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Resolution;
use super::basis::{Basis, superpose};
use super::element::Form;
use super::layout::Layout;
use super::mesh::{Fill, Mesh};
use super::skin::{Skin, corner_fading};
use super::surface_current::SurfaceCurrent;
use crate::constants::MU0;
use crate::input::{Metal, Plating};
use crate::numeric::{add_scaled, dense::Square, dot, extent, smoothstep};
use crate::section::{Conductors, Net, Parity, Stack};

/// Each factorisation serves up to this many decades of frequency.
const DECADES_PER_SHIFT: f64 = 3.6;

/// All that the magnetic solution depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct MagneticProblem {
    conductors: Conductors,
    parity: Parity,
    skin: Skin,
}

/// A decaying current pattern, which adds q `coupling`² / (1 + q `decay`) to σZ.
#[derive(Clone, Debug)]
struct Eddy {
    coupling: f64,
    /// In m².
    decay: f64,
    /// Its weights on the basis.
    shape: Vec<f64>,
}

/// A net whose total current is prescribed.
#[derive(Clone, Debug)]
struct Terminal {
    net: Net,
    /// 1 for the strip, and −1 for the grounds.
    current: f64,
    area: f64,
    /// Its dot product with a field is the field's mean over the net.
    mean: Vec<f64>,
}

/// The series impedance of smooth metal at any frequency. It is passive by construction.
#[derive(Debug)]
pub struct Magnetic {
    problem: MagneticProblem,
    surface: SurfaceCurrent,
    mesh: Mesh,
    terminals: Vec<Terminal>,
    fields: Vec<Vec<f64>>,
    eddies: Vec<Eddy>,
    /// At the top of the grid's range: R over that of flat faces.
    corner_factor: f64,
    /// The surface current's external inductance less this grid's, over µ0.
    inductance_offset: f64,
}

impl MagneticProblem {
    pub fn new(
        conductors: &Conductors,
        metal: &Metal,
        parity: Parity,
        resolution: Resolution,
    ) -> Self {
        Self {
            conductors: *conductors,
            parity,
            skin: Skin::new(conductors, metal, resolution),
        }
    }

    pub fn solve(&self, surface: SurfaceCurrent, resolution: Resolution) -> Option<Magnetic> {
        let (mesh, metal_layers) = (self.mesh(resolution), self.skin.metal_layers());
        // The grounds of an odd mode are bonded across the plane of symmetry, so carry any current.
        let nets = match self.parity {
            Parity::Even => &[(Net::Signal, 1.0), (Net::Ground, -1.0)][..],
            Parity::Odd => &[(Net::Signal, 1.0)],
        };
        let terminal =
            |&(net, current): &(Net, f64)| Terminal::new(&mesh, &metal_layers, net, current);
        let terminals: Vec<_> = nets.iter().map(terminal).collect();
        let operator = |stiffness: f64, mass: f64| {
            let metal_layers = &metal_layers;
            move |fill| match fill {
                Fill::Dielectric(_) => Form::isotropic(stiffness, 0.0),
                Fill::Metal { metal_layer, .. } => Form::isotropic(
                    stiffness / metal_layers[metal_layer].mu_r,
                    mass * metal_layers[metal_layer].conductivity,
                ),
            }
        };
        let eddy_load = |field: &[f64]| {
            let mut load = mesh.apply(&operator(0.0, 1.0), field);
            for Terminal { area, mean, .. } in &terminals {
                add_scaled(&mut load, -area * dot(mean, field), mean);
            }
            load
        };
        let mut dc_load = vec![0.0; terminals[0].mean.len()];
        for terminal in &terminals {
            add_scaled(&mut dc_load, terminal.current, &terminal.mean);
        }

        // A rational Krylov basis (Ruhe, 1984, doi:10.1016/0024-3795(84)90221-0). Real shifts keep
        // every matrix positive definite.
        let dissection = mesh.dissect(self.parity, |_| false);
        let constant = mesh.indicator(|_| true);
        let (mut basis, mut loads) = (Basis::default(), Vec::<Vec<f64>>::new());
        let (shifts, moments) = self.shifts(resolution);
        for shift in shifts {
            let factor = mesh.factor(&dissection, &operator(1.0, shift))?;
            for moment in 0..moments {
                let load = if moment == 0 {
                    &dc_load
                } else {
                    &loads[loads.len() - 1]
                };
                let mut field = factor.solve(load);
                // A constant has no energy, so orthogonalising would let it grow unseen.
                if let Some(ground) = terminals.get(1) {
                    let offset = dot(&ground.mean, &field);
                    add_scaled(&mut field, -offset, &constant);
                }
                match basis.extend(field, |field| mesh.apply(&operator(1.0, 0.0), field)) {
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
        let eddy = |(decay, shape): (f64, Vec<f64>)| Eddy {
            coupling: dot(&shape, &couplings),
            decay: decay.max(0.0),
            shape,
        };
        let solution = Magnetic {
            problem: self.clone(),
            surface,
            eddies: mass.eigen().into_iter().map(eddy).collect(),
            mesh,
            terminals,
            fields,
            corner_factor: 1.0,
            inductance_offset: 0.0,
        };
        Some(solution.joined_to_thin_skin())
    }

    fn is_lower_half(&self) -> bool {
        self.conductors.mirrors_top_to_bottom() && self.skin.metal.is_bare()
    }

    /// The share of the metal's height that the grid holds.
    fn share_of_height(&self) -> f64 {
        if self.is_lower_half() { 0.5 } else { 1.0 }
    }

    fn mesh(&self, resolution: Resolution) -> Mesh {
        let (narrowest, thickness) = (self.conductors.narrowest(), self.conductors.thickness());
        let closer = resolution.corner / Resolution::STANDARD.corner;
        // In magnetic metal or a deep slot, the skin holds most of L and needs a closer grid.
        let (_, mu_r) = extent(
            self.skin
                .metal_layers()
                .iter()
                .map(|metal_layer| metal_layer.mu_r),
        );
        let depth = mu_r.max(thickness / narrowest);
        // So does a skin that begins afresh under a plating.
        let most = if self.skin.metal.is_bare() { 5.0 } else { 4.0 };
        let growth = resolution.growth.min((5.5 - 0.5 * depth).clamp(3.5, most));
        let layout = Layout {
            conductors: &self.conductors,
            stack: &Stack::default(),
            interior: Some(&self.skin.interior(2.0 * closer.sqrt())),
            is_lower_half: self.is_lower_half(),
            first: closer * (2.0 * self.skin.thinnest()).min(0.1 * narrowest),
            reach: resolution.reach_in_air,
            resolution: Resolution {
                growth,
                // Magnetic metal leads the flux out to its far edges.
                slack: resolution.slack / self.skin.metal.mu_r,
                ..resolution
            },
        };
        layout.mesh()
    }

    /// Values of q spread evenly in logarithm, from where the current starts to move to past the
    /// top of the grid's range, and the number of basis fields to draw at each.
    fn shifts(&self, resolution: Resolution) -> (Vec<f64>, usize) {
        let (_, height) = extent(self.conductors.all().map(|bar| bar.height()));
        // Eddy currents in two planes act as in one of twice the thickness.
        let sheets = self.conductors.planes().count().max(1) as f64;
        let onset = |metal_layer: &Plating| {
            let thickness = metal_layer.thickness.min(height);
            let across_the_width = sheets * thickness * self.conductors.size();
            let through_the_thickness = metal_layer.mu_r * thickness * thickness;
            (metal_layer.conductivity * across_the_width.max(through_the_thickness)).recip()
        };
        let (bottom, _) = extent(self.skin.metal_layers().iter().map(onset));
        let decades = (5.0 * self.skin.top / bottom).log10().max(0.0);
        let count = (decades / DECADES_PER_SHIFT).ceil().max(1.0);
        let shift = |index| bottom * 10f64.powf(decades * (index as f64 + 0.5) / count);
        let moments = (resolution.fields_per_decade * (decades / count).max(1.0)).ceil();
        ((0..count as usize).map(shift).collect(), moments as usize)
    }
}

impl Terminal {
    fn new(mesh: &Mesh, metal_layers: &[Plating], net: Net, current: f64) -> Self {
        let inside = mesh.indicator(|fill| fill.net() == Some(net));
        let conductivity = |fill| match fill {
            Fill::Metal {
                net: own,
                metal_layer,
            } if own == net => Form::isotropic(0.0, metal_layers[metal_layer].conductivity),
            _ => Form::default(),
        };
        let mut mean = mesh.apply(&conductivity, &inside);
        let area = dot(&mean, &inside);
        mean.iter_mut().for_each(|value| *value /= area);
        Self {
            net,
            current,
            area,
            mean,
        }
    }
}

impl Magnetic {
    /// σZ of one strip, as the grid gives it.
    fn on_the_grid(&self, q: f64) -> Complex64 {
        let dc = self
            .terminals
            .iter()
            .map(|terminal| terminal.area.recip())
            .sum();
        let part = self.eddies.iter().fold(Complex64::new(dc, 0.0), |z, eddy| {
            let lag = q * eddy.decay;
            z + Complex64::new(lag, 1.0) * (q * eddy.coupling.powi(2) / (1.0 + lag * lag))
        });
        part * self.problem.share_of_height() / self.problem.conductors.halves_per_strip()
    }

    /// Matches the thin skin's law to the grid at the top of its range. The two grids' external
    /// inductances differ by their errors. Taking one throughout lets L fall to exactly that.
    fn joined_to_thin_skin(mut self) -> Self {
        let skin = &self.problem.skin;
        let (solved, flat) = (
            self.on_the_grid(skin.top),
            skin.flat_impedance(&self.surface, skin.top),
        );
        self.corner_factor = solved.re / flat.re;
        let external = (solved.im - self.corner_factor * flat.im) / skin.top;
        // A film that is still thin beside its skin at the highest frequency has nothing to join.
        let conductors = &self.problem.conductors;
        let skin_share = skin.thickest() / conductors.narrowest().min(conductors.thickness());
        let joined = 1.0 - smoothstep(skin_share, 0.1, 0.3);
        self.inductance_offset = joined * (self.surface.air_capacitance.recip() - external);
        self
    }

    /// R + jωL of one strip, in Ω/m, where the bulk has this `conductivity`.
    pub fn impedance(&self, conductivity: f64, frequency: f64) -> Complex64 {
        let (q, skin) = (TAU * frequency * MU0 * conductivity, &self.problem.skin);
        if q <= skin.top * (1.0 + 1e-9) {
            return (self.on_the_grid(q) + Complex64::new(0.0, q * self.inductance_offset))
                / conductivity;
        }
        let fading = (skin.top / q).powf(corner_fading(&self.problem.conductors));
        let internal =
            skin.flat_impedance(&self.surface, q) * (1.0 + (self.corner_factor - 1.0) * fading);
        (internal + Complex64::new(0.0, q / self.surface.air_capacitance)) / conductivity
    }

    /// |J| at a point, over the strip's mean current density. NaN outside the metal.
    pub fn current_density(&self, conductivity: f64, frequency: f64) -> impl Fn(f64, f64) -> f64 {
        let q = Complex64::new(
            0.0,
            (TAU * frequency * MU0 * conductivity).min(self.problem.skin.top),
        );
        let weight = |index: usize| -> Complex64 {
            let part = |eddy: &Eddy| eddy.shape[index] * eddy.coupling / (1.0 + q * eddy.decay);
            self.eddies.iter().map(part).sum()
        };
        let weights: Vec<_> = (0..self.fields.len()).map(weight).collect();
        let [re, im] = superpose(&self.fields, &weights);
        let mut drives = [Complex64::ZERO; 2];
        for Terminal {
            net,
            current,
            area,
            mean,
        } in &self.terminals
        {
            drives[*net as usize] =
                current / area + q * Complex64::new(dot(mean, &re), dot(mean, &im));
        }
        let (strip, metal_layers) = (
            self.problem.conductors.strip,
            self.problem.skin.metal_layers(),
        );
        let area = self.problem.share_of_height() * strip.half_area(0.0, strip.bottom, strip.top);
        move |x, y: f64| {
            let y = if self.problem.is_lower_half() {
                y.min(strip.top - y)
            } else {
                y
            };
            let Fill::Metal { net, metal_layer } =
                self.mesh.element(self.mesh.grid.locate(x, y).cell).fill
            else {
                return f64::NAN;
            };
            let potential = Complex64::new(
                self.mesh.sample(&re, x, y)[0],
                self.mesh.sample(&im, x, y)[0],
            );
            (drives[net as usize] - q * potential).norm()
                * metal_layers[metal_layer].conductivity
                * area
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{Design, Layer};
    use crate::section::CrossSection;

    const COPPER: f64 = 5.8e7;

    /// A 20 by 3 µm strip between grounds 50 µm wide.
    fn solved(angle: f64) -> Magnetic {
        let mut design = Design::coplanar(20e-6, 10e-6, 3e-6, Layer::new(1e-4, 1.0));
        (design.line.ground_width, design.line.sidewall_angle) = (Some(50e-6), angle);
        let CrossSection {
            conductors, metal, ..
        } = CrossSection::of(&design);
        let (parity, resolution) = (Parity::Even, Resolution::STANDARD);
        let surface = SurfaceCurrent::solve(&conductors, parity, resolution).unwrap();
        let problem = MagneticProblem::new(&conductors, &metal, parity, resolution);
        problem.solve(surface, resolution).unwrap()
    }

    #[test]
    fn a_direct_current_is_even_and_obeys_ohms_law() {
        let magnetic = solved(90.0);
        let exact = (1.0 / 20e-6 + 1.0 / 100e-6) / (COPPER * 3e-6);
        assert!((magnetic.impedance(COPPER, 1.0).re / exact - 1.0).abs() < 1e-9);
        let density = magnetic.current_density(COPPER, 1.0);
        for (x, y, exact) in [(1e-6, 1e-6, 1.0), (9e-6, 2.9e-6, 1.0), (40e-6, 2e-6, 0.2)] {
            assert!((density(x, y) - exact).abs() < 1e-6);
        }
        assert!(density(1e-6, 3.1e-6).is_nan());
    }

    /// The least slope of the walls makes it solve the whole height.
    #[test]
    fn the_lower_half_stands_for_the_whole() {
        let (half, whole) = (solved(90.0), solved(89.999));
        for frequency in [1e7, 1e9, 1e11] {
            let [a, b] = [&half, &whole].map(|it| it.impedance(COPPER, frequency));
            assert!((a.re / b.re - 1.0).abs() < 1e-3 && (a.im / b.im - 1.0).abs() < 1e-3);
            let [a, b] =
                [&half, &whole].map(|it| it.current_density(COPPER, frequency)(5e-6, 2.9e-6));
            assert!((a / b - 1.0).abs() < 0.01);
        }
    }
}
