//! Complex permittivity against frequency.

use num_complex::Complex64;

use crate::released::design::{Design, DielectricModel, Layer};
use crate::section::{self, Dielectric};

/// The relative permittivity ε′ − jε″ of each layer at one frequency. An absent layer has 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[deprecated(note = "use `model::analyze` with `Models::dielectric`")]
pub struct Permittivities {
    /// Conduction included.
    pub substrate: Complex64,
    /// The layer under the metal.
    pub insulator: Complex64,
    /// The layer over the metal.
    pub cover: Complex64,
}

/// The dielectrics of a design.
#[derive(Clone, Copy, Debug)]
#[deprecated(note = "use `model::analyze` with `Models::dielectric`")]
pub struct Dielectrics {
    /// The substrate, the insulator and the cover.
    materials: [Dielectric; 3],
    model: DielectricModel,
    reference_frequency: f64,
    /// Whether a layer is too lossy for the causal model, and so is held constant.
    pub causal_refused: bool,
}

impl Dielectrics {
    /// The layers of `design`, under its dielectric model.
    pub fn new(design: &Design) -> Self {
        let lossy = |eps_r, loss_tangent| Dielectric {
            loss_tangent,
            ..Dielectric::lossless(eps_r)
        };
        let of = |layer: Option<Layer>| {
            layer.map_or(Dielectric::AIR, |it| lossy(it.eps_r, it.loss_tangent))
        };
        let substrate = Dielectric {
            conductivity: design.substrate.conductivity,
            ..lossy(design.substrate.eps_r, design.substrate.loss_tangent)
        };
        let mut this = Self {
            materials: [substrate, of(design.insulator), of(design.cover)],
            model: design.models.dielectric,
            reference_frequency: design.substrate.reference_frequency,
            causal_refused: false,
        };
        this.causal_refused = this.general().causal_refused();
        this
    }

    /// Every layer's permittivity at `frequency`.
    pub fn at(&self, frequency: f64) -> Permittivities {
        let eps = self.general().at(frequency);
        Permittivities {
            substrate: eps[0].normal,
            insulator: eps[1].normal,
            cover: eps[2].normal,
        }
    }

    fn general(&self) -> section::Dielectrics {
        section::Dielectrics {
            materials: self.materials.to_vec(),
            model: self.model,
            reference_frequency: self.reference_frequency,
            upper_corner: crate::input::Models::default().upper_corner,
        }
    }
}
