//! From a cross-section to a transmission line: dispersion, radiation, roughness, S-parameters.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::dispersion::Dispersion;
use super::radiation::Radiation;
use super::roughness::{mean_impedance, skin_resistance};
use super::section::{QuasiStatic, SectionPoint};
pub use crate::constants::eps_eff;
use crate::constants::{DB_PER_NEPER, EPS0};
use crate::input::{Design, Faces};
use crate::numeric;

/// A line at one frequency.
#[derive(Clone, Copy, Debug)]
pub struct LinePoint {
    /// In hertz.
    pub frequency: f64,
    /// R + jωL, in Ω/m.
    pub series: Complex64,
    /// G + jωC, in S/m.
    pub shunt: Complex64,
    /// α + jβ, in 1/m.
    pub gamma: Complex64,
    /// In ohms.
    pub z0: Complex64,
    /// The parts of α, in Np/m.
    pub loss: Attenuation,
}

/// The power that each cause takes, as a share of α. The four sum to α exactly.
#[derive(Clone, Copy, Debug)]
pub struct Attenuation {
    /// Smooth, unplated metal.
    pub conductor: f64,
    /// What roughness and plating add. A better-conducting plating makes it negative.
    pub roughness: f64,
    /// Loss tangent and substrate conduction.
    pub dielectric: f64,
    /// Leakage into the substrate.
    pub radiation: f64,
}

/// The S-parameters of a length of line, which is symmetric and reciprocal.
#[derive(Clone, Copy, Debug)]
pub struct Scattering {
    /// Also S22.
    pub s11: Complex64,
    /// Also S12.
    pub s21: Complex64,
    /// Finite even where `s21` underflows.
    pub s21_db: f64,
}

/// Completes the smooth, quasi-static `section` with the rest of the design's models.
pub fn assemble(design: &Design, section: &QuasiStatic) -> Vec<LinePoint> {
    let dispersion = design.models.dispersion.then(|| Dispersion::new(design));
    let radiation = Some(Radiation::new(design))
        .filter(|r| design.models.radiation && r.applies)
        .map(|r| r.with_sidewalls(&design.line, section.air_capacitance));
    let frequencies: Vec<f64> = section.points.iter().map(|point| point.frequency).collect();
    let weights = section.face_weights;
    let surface = mean_impedance(&design.metal, &design.roughness, weights, &frequencies);

    let assemble_point = |(index, point): (usize, &SectionPoint)| {
        let shunt = admittance(point, section.air_capacitance, dispersion.as_ref());
        let finish = surface.as_ref().map_or(Complex64::ZERO, |surface| {
            finish_impedance(design, point, weights, surface[index])
        });
        let leak = radiation.map_or((0.0, 0.0), |radiation| {
            leakage(&radiation, point, point.series + finish, shunt)
        });
        let (series, total_shunt) = (point.series + finish + leak.0, shunt + leak.1);
        let (gamma, z0) = propagate(series, total_shunt);
        // α = (R + G |Z0|²) / (2 Re Z0): the power lost over twice the power carried.
        let per_ohm = 0.5 / z0.re;
        let per_siemens = z0.norm_sqr() * per_ohm;
        let loss = Attenuation {
            conductor: point.series.re * per_ohm,
            roughness: finish.re * per_ohm,
            dielectric: shunt.re * per_siemens,
            radiation: leak.0 * per_ohm + leak.1 * per_siemens,
        };
        LinePoint {
            frequency: point.frequency,
            series,
            shunt: total_shunt,
            gamma,
            z0,
            loss,
        }
    };
    section
        .points
        .iter()
        .enumerate()
        .map(assemble_point)
        .collect()
}

/// G + jωC, with as much of the field moved wholly into the substrate as dispersion asks.
fn admittance(point: &SectionPoint, in_air: f64, dispersion: Option<&Dispersion>) -> Complex64 {
    let &SectionPoint {
        frequency,
        capacitance,
        substrate,
        ..
    } = point;
    let moved = dispersion.map_or(0.0, |d| {
        d.fraction(frequency, capacitance.re / in_air, substrate.re)
    });
    let capacitance = (1.0 - moved) * capacitance + moved * in_air * substrate;
    shunt_of(capacitance, frequency)
}

/// G + jωC of a complex `capacitance` in units of ε0.
fn shunt_of(capacitance: Complex64, frequency: f64) -> Complex64 {
    TAU * frequency * EPS0 * Complex64::new(capacitance.im.abs(), capacitance.re)
}

/// Radiation as an extra R and G, shared so that it leaves Z0 and the phase alone.
///
/// The formula perturbs the quasi-TEM wave, and is given that wave's speed: slowed by the
/// inductance of roughness, but not by dispersion. docs/validation.md weighs the alternative.
fn leakage(
    radiation: &Radiation,
    point: &SectionPoint,
    series: Complex64,
    shunt: Complex64,
) -> (f64, f64) {
    let (gamma, z0) = propagate(series, shunt);
    let (quasi_tem, _) = propagate(series, shunt_of(point.capacitance, point.frequency));
    let eps_eff = eps_eff(quasi_tem.im, point.frequency);
    // A wave that leaks more than a neper a radian is not guided, and the formula is void.
    let alpha = radiation
        .attenuation(point.frequency, eps_eff, point.substrate.re)
        .min(gamma.im);
    (alpha * z0.re, alpha * z0.re / z0.norm_sqr())
}

/// What roughness and plating add to R + jωL: (Zs − Zs_smooth) ∮ |J|² dl / |I|².
fn finish_impedance(
    design: &Design,
    point: &SectionPoint,
    weights: Faces<f64>,
    surface: Complex64,
) -> Complex64 {
    let smooth = skin_resistance(&design.metal, point.frequency);
    // A real skin rounds off the corner currents, so the perfect conductor's weight is a little
    // high. Capped by the solved R, the rough line has exactly Re Zs / Rs times the smooth loss.
    let weight = weights.sum().min(point.series.re / smooth);
    let change = (surface - Complex64::new(smooth, smooth)) * weight;
    // Plating that hides a magnetic bulk can take away no more than the internal inductance.
    Complex64::new(change.re, change.im.max(-0.99 * point.series.im))
}

/// γ and Z0, on the branch where power flows forward and decays.
fn propagate(series: Complex64, shunt: Complex64) -> (Complex64, Complex64) {
    let gamma = numeric::sqrt(series * shunt);
    (gamma, gamma / shunt)
}

/// The lowest frequency at which `holds`, whatever the order of `points`.
pub(super) fn lowest_where(
    points: &[LinePoint],
    holds: impl Fn(&LinePoint) -> bool,
) -> Option<f64> {
    points
        .iter()
        .filter(|point| holds(point))
        .map(|point| point.frequency)
        .reduce(f64::min)
}

impl LinePoint {
    /// (βc/ω)².
    pub fn eps_eff(&self) -> f64 {
        eps_eff(self.gamma.im, self.frequency)
    }

    /// A `length` of this line between ports of real impedance `port`.
    pub fn scattering(&self, length: f64, port: f64) -> Scattering {
        let (nepers, radians) = (self.gamma.re * length, self.gamma.im * length);
        let (sin, cos) = (0.5 * radians).sin_cos();
        let fall = (-nepers).exp_m1();
        let amplitude = if nepers < 1.0 {
            1.0 + fall
        } else {
            (-nepers).exp()
        };
        let transit = amplitude * Complex64::new(1.0 - 2.0 * sin * sin, -2.0 * sin * cos);
        // 1 − transit², without cancellation on a line that is electrically tiny.
        let lost =
            Complex64::new(2.0 * amplitude * sin * sin - fall, -transit.im) * (1.0 + transit);
        let z = self.z0 / port;
        let y = z.inv();
        let scale = (4.0 + (z + y - 2.0) * lost).inv();
        Scattering {
            s11: (z - y) * lost * scale,
            s21: 4.0 * transit * scale,
            s21_db: DB_PER_NEPER * (0.5 * (16.0 * scale.norm_sqr()).ln() - nepers),
        }
    }
}

impl Scattering {
    /// 20 log |S11|, with a floor of −300 dB for a perfect match.
    pub fn s11_db(&self) -> f64 {
        0.5 * DB_PER_NEPER * self.s11.norm_sqr().max(1e-30).ln()
    }
}
