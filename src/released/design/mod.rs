//! The description of a plain coplanar line. [`crate::model::Design`] describes any line.

mod convert;
pub mod materials;
pub mod parameter;

use serde::Serialize;

pub use crate::input::{
    Choice, Deviation, DielectricModel, Faces, Frequencies, Limits, Plating, Roughness,
    RoughnessModel, Spacing,
};
pub use parameter::Parameter;

use crate::{Quantity, Result};

/// Quantities as engineers type them, and back to text.
pub mod units {
    pub use crate::input::units::{Dimension, metres_per};
}

/// Ready-made designs.
pub mod presets {
    pub use crate::input::presets::Preset;

    /// Those of plain coplanar lines.
    pub const PRESETS: &[Preset] = crate::input::presets::PRESETS.split_at(9).0;
}

/// A coplanar waveguide, the models to use and the frequencies to solve at.
///
/// Dielectric layers extend sideways without end, with air above and below.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[deprecated(note = "use `model::Design`")]
pub struct Design {
    /// The metal's outline.
    pub line: Line,
    /// The dielectric that carries the line.
    pub substrate: Substrate,
    /// A layer between the metal and the substrate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub insulator: Option<Layer>,
    /// A conformal solder mask or passivation over the top metal and the gaps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cover: Option<Layer>,
    /// Default: unplated copper.
    #[serde(default)]
    pub metal: Metal,
    /// Default: smooth.
    #[serde(default)]
    pub roughness: Roughness,
    /// Default: the most accurate models.
    #[serde(default)]
    pub models: Models,
    /// Reference impedance of the S-parameters. Default: 50 Ω.
    #[serde(default)]
    pub port_impedance: Quantity,
    /// Default: 201 points from 1 to 100 GHz.
    #[serde(default)]
    pub frequencies: Frequencies,
}

/// The metal's outline, in metres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[deprecated(note = "use `model::Line`")]
pub struct Line {
    /// Width of the signal strip.
    pub width: Quantity,
    /// Distance from the strip to each ground.
    pub gap: Quantity,
    /// Width of each side ground. Default: five times `width + 2 gap`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ground_width: Option<Quantity>,
    /// Thickness of all metal, plating included.
    pub thickness: Quantity,
    /// Default: 1 mm.
    #[serde(default)]
    pub length: Quantity,
    /// Whether metal as wide as the whole line lies under the substrate, tied to the grounds.
    #[serde(default)]
    pub backed: bool,
}

/// The dielectric that carries the line.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[deprecated(note = "use `model::Substrate`")]
pub struct Substrate {
    /// Height in metres, without the insulator.
    pub height: Quantity,
    /// Relative permittivity at the reference frequency.
    pub eps_r: Quantity,
    /// Loss tangent at the reference frequency. Default: 0.
    #[serde(default)]
    pub loss_tangent: Quantity,
    /// Conductivity in S/m, as of doped silicon. Default: 0.
    #[serde(default)]
    pub conductivity: Quantity,
    /// Where every layer has its stated permittivity and loss tangent. Default: 1 GHz.
    #[serde(default)]
    pub reference_frequency: Quantity,
}

/// An insulator or a cover.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[deprecated(note = "use `model::Layer`")]
pub struct Layer {
    /// Height in metres. 0 means no layer.
    pub height: Quantity,
    /// Relative permittivity at the substrate's reference frequency.
    pub eps_r: Quantity,
    /// Default: 0.
    #[serde(default)]
    pub loss_tangent: Quantity,
}

/// The bulk metal and its plating.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(default)]
#[deprecated(note = "use `model::Metal`")]
pub struct Metal {
    /// In S/m. Default: copper, 5.8e7.
    pub conductivity: Quantity,
    /// Relative permeability. Default: 1.
    pub mu_r: Quantity,
    /// Layers on the exposed faces, outermost first.
    pub plating: Vec<Plating>,
}

/// Which models the analysis uses.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(default)]
#[deprecated(note = "use `model::Models`")]
pub struct Models {
    /// Default: the field solver.
    pub solver: Solver,
    /// Default: causal.
    pub dielectric: DielectricModel,
    /// Whether the field draws into the substrate as frequency rises. Default: true.
    pub dispersion: bool,
    /// Whether to add leakage into the substrate, where its formula holds. Default: true.
    pub radiation: bool,
}

/// How the cross-section is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[deprecated(note = "use `model::Solver`")]
pub enum Solver {
    /// Finite elements, with the current solved inside the metal.
    Field,
    /// Conformal mapping.
    ClosedForm,
}

impl Choice for Solver {
    const NAMES: &[(&str, Self)] = &[("field", Self::Field), ("closed_form", Self::ClosedForm)];
}

impl Default for Models {
    fn default() -> Self {
        Self {
            solver: Solver::Field,
            dielectric: DielectricModel::Causal,
            dispersion: true,
            radiation: true,
        }
    }
}

impl Line {
    /// Distance between the grounds' inner edges.
    pub fn span(&self) -> f64 {
        self.width + 2.0 * self.gap
    }

    /// Width of each ground. The default is within 0.2% in Z0 of endless grounds.
    pub fn ground(&self) -> f64 {
        self.ground_width.unwrap_or(5.0 * self.span())
    }

    /// Distance between the grounds' outer edges.
    pub fn overall_width(&self) -> f64 {
        self.span() + 2.0 * self.ground()
    }
}

impl Design {
    /// A smooth copper line with the given dimensions in metres, and defaults for the rest.
    pub fn new(width: f64, gap: f64, thickness: f64, height: f64, eps_r: f64) -> Self {
        Self {
            line: Line {
                width,
                gap,
                ground_width: None,
                thickness,
                length: 1e-3,
                backed: false,
            },
            substrate: Substrate {
                height,
                eps_r,
                loss_tangent: 0.0,
                conductivity: 0.0,
                reference_frequency: 1e9,
            },
            insulator: None,
            cover: None,
            metal: Metal::default(),
            roughness: Roughness::default(),
            models: Models::default(),
            port_impedance: 50.0,
            frequencies: Frequencies::default(),
        }
    }

    /// Checks every input against its limits.
    pub fn validate(&self) -> Result<()> {
        self.general().validate()
    }

    /// The same design at other frequencies.
    pub fn at(&self, frequencies: &[f64]) -> Self {
        Self {
            frequencies: Frequencies::List(frequencies.to_vec()),
            ..self.clone()
        }
    }

    /// Height of the insulator, or 0.
    pub fn insulator_height(&self) -> f64 {
        self.insulator.map_or(0.0, |layer| layer.height)
    }

    /// Height of the cover, or 0.
    pub fn cover_height(&self) -> f64 {
        self.cover.map_or(0.0, |layer| layer.height)
    }
}

impl Default for Metal {
    fn default() -> Self {
        Self {
            conductivity: Self::COPPER,
            mu_r: 1.0,
            plating: Vec::new(),
        }
    }
}

impl Metal {
    /// Conductivity of annealed copper, in S/m.
    pub const COPPER: f64 = crate::input::Metal::COPPER;

    /// Checks the bulk and each layer against their limits.
    pub fn validate(&self) -> Result<()> {
        self.general().validate_with(&crate::input::Textures::NONE)
    }
}
