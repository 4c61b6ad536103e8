//! To and from the general design.

use serde_json::Value;

use super::{Design, Layer, Line, Metal, Models, Solver, Substrate};
use crate::input::reader::choice;
use crate::{Error, Result, input};

/// The refusal of `what`, which only the general types can hold.
pub(super) fn only_general(field: &str, what: &str) -> Error {
    Error::input(
        field,
        format!("{what} needs the types in roughline::model."),
    )
}

impl Design {
    /// Reads a design whose quantities are SI numbers or strings with units.
    ///
    /// An unknown key, a missing required one or a value out of range is an error.
    pub fn from_value(value: &Value) -> Result<Self> {
        let named = &value["models"]["solver"];
        let solver = if named.is_null() {
            Solver::Field
        } else {
            choice(named, "models.solver")?
        };
        let mut general = input::Design::from_value(value)?;
        general.models.solver = solver.general();
        Self::exactly(&general)
    }

    /// `general`, or an error if it has anything that this type cannot hold.
    pub(crate) fn exactly(general: &input::Design) -> Result<Self> {
        let design = Self::of(general);
        if design.general() != *general {
            return Err(only_general("design", "this cross-section or solver"));
        }
        Ok(design)
    }

    /// As much of `general` as this type can hold.
    pub(crate) fn of(general: &input::Design) -> Self {
        let (line, substrate) = (&general.line, &general.substrate);
        let layer = |height, eps_r, loss_tangent| Layer {
            height,
            eps_r,
            loss_tangent,
        };
        Self {
            line: Line {
                width: line.width,
                gap: line.gap.unwrap_or(f64::NAN),
                ground_width: line.ground_width,
                thickness: line.thickness,
                length: line.length,
                backed: line.backed,
            },
            substrate: Substrate {
                height: substrate.height,
                eps_r: substrate.eps_r,
                loss_tangent: substrate.loss_tangent,
                conductivity: substrate.conductivity,
                reference_frequency: substrate.reference_frequency,
            },
            insulator: general
                .insulator
                .map(|it| layer(it.height, it.eps_r, it.loss_tangent)),
            cover: general
                .cover
                .map(|it| layer(it.height, it.eps_r, it.loss_tangent)),
            metal: Metal::of(&general.metal),
            roughness: general.roughness,
            models: Models::of(general.models),
            port_impedance: general.port_impedance,
            frequencies: general.frequencies.clone(),
        }
    }

    pub(crate) fn general(&self) -> input::Design {
        let (line, substrate) = (&self.line, &self.substrate);
        let layer = input::Layer {
            loss_tangent: substrate.loss_tangent,
            conductivity: substrate.conductivity,
            ..input::Layer::new(substrate.height, substrate.eps_r)
        };
        let mut general = input::Design::coplanar(line.width, line.gap, line.thickness, layer);
        general.line.ground_width = line.ground_width;
        general.line.length = line.length;
        general.line.backed = line.backed;
        general.substrate.reference_frequency = substrate.reference_frequency;
        general.insulator = self.insulator.map(|it| input::Layer {
            loss_tangent: it.loss_tangent,
            ..input::Layer::new(it.height, it.eps_r)
        });
        general.cover = self.cover.map(|it| input::Cover {
            loss_tangent: it.loss_tangent,
            ..input::Cover::new(it.height, it.eps_r)
        });
        general.metal = self.metal.general();
        general.roughness = self.roughness;
        general.models = self.models.general();
        general.port_impedance = self.port_impedance;
        general.frequencies = self.frequencies.clone();
        general
    }
}

impl From<&Design> for input::Design {
    fn from(design: &Design) -> Self {
        design.general()
    }
}

impl Metal {
    pub(crate) fn of(general: &input::Metal) -> Self {
        Self {
            conductivity: general.conductivity,
            mu_r: general.mu_r,
            plating: general.plating.clone(),
        }
    }

    pub(crate) fn general(&self) -> input::Metal {
        input::Metal {
            conductivity: self.conductivity,
            mu_r: self.mu_r,
            plating: self.plating.clone(),
            adhesion: None,
        }
    }
}

impl Models {
    pub(crate) fn of(general: input::Models) -> Self {
        let is_closed = general.solver == input::Solver::ClosedForm;
        Self {
            solver: if is_closed {
                Solver::ClosedForm
            } else {
                Solver::Field
            },
            dielectric: general.dielectric,
            dispersion: general.dispersion,
            radiation: general.radiation,
        }
    }

    pub(crate) fn general(self) -> input::Models {
        input::Models {
            solver: self.solver.general(),
            dielectric: self.dielectric,
            dispersion: self.dispersion,
            radiation: self.radiation,
            ..input::Models::default()
        }
    }
}

impl Solver {
    fn general(self) -> input::Solver {
        match self {
            Self::Field => input::Solver::Field,
            Self::ClosedForm => input::Solver::ClosedForm,
        }
    }
}
