//! The line model's answer, and the analyser that produces it.

use std::f64::consts::TAU;

use serde::Serialize;

use super::closed_form::ClosedForm;
use super::field::{FieldMaps, FieldSolver, MOST_ASPECT, Resolution};
use super::line::{self, LinePoint};
use super::radiation::Radiation;
use super::section::{CrossSection, QuasiStatic};
use super::validity::{self, Warning};
use crate::constants::DB_PER_NEPER;
use crate::input::{Design, Limits, Models, Solver};
use crate::interop::samples;
use crate::{Error, Result, Samples};

/// What a network analyser would show, one value for each frequency.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Analysis {
    /// In hertz.
    #[serde(serialize_with = "samples")]
    pub frequency: Samples,
    /// In Ω/m.
    #[serde(serialize_with = "samples")]
    pub r: Samples,
    /// In H/m.
    #[serde(serialize_with = "samples")]
    pub l: Samples,
    /// In S/m.
    #[serde(serialize_with = "samples")]
    pub g: Samples,
    /// In F/m.
    #[serde(serialize_with = "samples")]
    pub c: Samples,
    /// Characteristic impedance, real part, in ohms.
    #[serde(serialize_with = "samples")]
    pub z0_re: Samples,
    /// Its imaginary part.
    #[serde(serialize_with = "samples")]
    pub z0_im: Samples,
    /// (βc/ω)².
    #[serde(serialize_with = "samples")]
    pub eps_eff: Samples,
    /// Phase delay over the line's length, in seconds.
    #[serde(serialize_with = "samples")]
    pub delay: Samples,
    /// β times the line's length, in degrees.
    #[serde(serialize_with = "samples")]
    pub electrical_length: Samples,
    /// S11 and S22 at the port impedance, real part.
    #[serde(serialize_with = "samples")]
    pub s11_re: Samples,
    /// Its imaginary part.
    #[serde(serialize_with = "samples")]
    pub s11_im: Samples,
    /// 20 log |S11|.
    #[serde(serialize_with = "samples")]
    pub s11_db: Samples,
    /// S21 and S12 at the port impedance, real part.
    #[serde(serialize_with = "samples")]
    pub s21_re: Samples,
    /// Its imaginary part.
    #[serde(serialize_with = "samples")]
    pub s21_im: Samples,
    /// 20 log |S21|.
    #[serde(serialize_with = "samples")]
    pub s21_db: Samples,
    /// Attenuation by cause.
    pub loss_db_per_m: LossBudget,
    /// The models that were in fact applied.
    #[cfg_attr(feature = "web", tsify(type = "Required<Models>"))]
    pub models: Models,
    /// The frequency above which the answer is not to be trusted, even if the sweep ends sooner.
    pub valid_up_to: f64,
    /// What to doubt within the sweep.
    pub warnings: Vec<Warning>,
}

/// Attenuation in dB/m. The four causes sum to the total.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct LossBudget {
    /// 8.686 α.
    #[serde(serialize_with = "samples")]
    pub total: Samples,
    /// Smooth, unplated metal.
    #[serde(serialize_with = "samples")]
    pub conductor: Samples,
    /// What roughness and plating add.
    #[serde(serialize_with = "samples")]
    pub roughness: Samples,
    /// Loss tangent and substrate conduction.
    #[serde(serialize_with = "samples")]
    pub dielectric: Samples,
    /// Leakage into the substrate.
    #[serde(serialize_with = "samples")]
    pub radiation: Samples,
}

/// Analyses designs. It remembers recent geometries, so a change of roughness, length or sweep
/// does not solve the field again. What it remembers never changes a result.
#[derive(Debug)]
pub struct Analyzer {
    field: FieldSolver,
}

impl Default for Analyzer {
    fn default() -> Self {
        Self::with_resolution(Resolution::STANDARD)
    }
}

/// Analyses one design. Keep an [`Analyzer`] to analyse several that share a geometry.
///
/// ```
/// use roughline::{Design, analyze};
///
/// let mut design = Design::new(50e-6, 25e-6, 2e-6, 254e-6, 9.9).at(&[100e9]);
/// design.roughness.rq = 50e-9;
/// let line = analyze(&design)?;
/// assert!((line.z0_re[0] - 50.0).abs() < 2.0);
/// # Ok::<(), roughline::Error>(())
/// ```
pub fn analyze(design: &Design) -> Result<Analysis> {
    Analyzer::default().analyze(design)
}

impl Analyzer {
    /// An analyser whose field solver works at `resolution`.
    pub fn with_resolution(resolution: Resolution) -> Self {
        Self {
            field: FieldSolver::new(resolution),
        }
    }

    /// The line at each of the design's frequencies.
    pub fn analyze(&mut self, design: &Design) -> Result<Analysis> {
        let (section, solver) = self.section(design)?;
        let section = section.sample(design, &design.frequencies.values());
        let points = line::assemble(design, &section);
        let models = Models {
            solver,
            radiation: design.models.radiation && Radiation::new(design).applies,
            ..design.models
        };
        let (valid_up_to, warnings) = validity::assess(design, solver, &section, &points);
        let points: Vec<_> = points.iter().map(|point| (design, point)).collect();
        Ok(Analysis::tabulate(&points, models, valid_up_to, warnings))
    }

    /// The electric field and the current density at `frequency`, always by the field solver.
    pub fn field_maps(&mut self, design: &Design, frequency: f64) -> Result<FieldMaps> {
        design.validate()?;
        Limits::FREQUENCY.check("frequency", frequency)?;
        let section = self.field.solve(design).ok_or_else(|| {
            Error::NoSolution(format!(
                "The field solver needs all dimensions within a factor of {MOST_ASPECT:e} of each \
                 other."
            ))
        })?;
        Ok(section.maps(design, frequency))
    }

    /// Checks and solves the cross-section, and says which solver did it.
    pub(crate) fn section(&mut self, design: &Design) -> Result<(Box<dyn CrossSection>, Solver)> {
        design.validate()?;
        let wants_field = design.models.solver == Solver::Field;
        Ok(
            match wants_field.then(|| self.field.solve(design)).flatten() {
                Some(section) => (Box::new(section), Solver::Field),
                None => (Box::new(ClosedForm::new(design)), Solver::ClosedForm),
            },
        )
    }

    /// The smooth cross-section at each of the design's frequencies.
    pub(crate) fn quasi_static(&mut self, design: &Design) -> Result<QuasiStatic> {
        Ok(self
            .section(design)?
            .0
            .sample(design, &design.frequencies.values()))
    }

    /// The line at one frequency.
    pub(crate) fn point(&mut self, design: &Design, frequency: f64) -> Result<LinePoint> {
        let design = design.at(&[frequency]);
        Ok(line::assemble(&design, &self.quasi_static(&design)?)[0])
    }
}

impl Analysis {
    /// Turns points into columns. Each point comes with the design that sets its length and ports.
    pub(crate) fn tabulate(
        points: &[(&Design, &LinePoint)],
        models: Models,
        valid_up_to: f64,
        warnings: Vec<Warning>,
    ) -> Self {
        let column = |value: fn(&LinePoint) -> f64| points.iter().map(|(_, p)| value(p)).collect();
        let along_line = |value: fn(&LinePoint) -> f64| {
            points
                .iter()
                .map(|(design, point)| value(point) * design.line.length)
                .collect()
        };
        let scattering: Vec<_> = points
            .iter()
            .map(|(d, point)| point.scattering(d.line.length, d.port_impedance))
            .collect();
        Self {
            frequency: column(|p| p.frequency),
            r: column(|p| p.series.re),
            l: column(|p| p.series.im / (TAU * p.frequency)),
            g: column(|p| p.shunt.re),
            c: column(|p| p.shunt.im / (TAU * p.frequency)),
            z0_re: column(|p| p.z0.re),
            z0_im: column(|p| p.z0.im),
            eps_eff: column(LinePoint::eps_eff),
            delay: along_line(|p| p.gamma.im / (TAU * p.frequency)),
            electrical_length: along_line(|p| p.gamma.im.to_degrees()),
            s11_re: scattering.iter().map(|s| s.s11.re).collect(),
            s11_im: scattering.iter().map(|s| s.s11.im).collect(),
            s11_db: scattering.iter().map(|s| s.s11_db()).collect(),
            s21_re: scattering.iter().map(|s| s.s21.re).collect(),
            s21_im: scattering.iter().map(|s| s.s21.im).collect(),
            s21_db: scattering.iter().map(|s| s.s21_db).collect(),
            loss_db_per_m: LossBudget {
                total: column(|p| DB_PER_NEPER * p.gamma.re),
                conductor: column(|p| DB_PER_NEPER * p.loss.conductor),
                roughness: column(|p| DB_PER_NEPER * p.loss.roughness),
                dielectric: column(|p| DB_PER_NEPER * p.loss.dielectric),
                radiation: column(|p| DB_PER_NEPER * p.loss.radiation),
            },
            models,
            valid_up_to,
            warnings,
        }
    }
}
