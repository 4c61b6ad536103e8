//! The models whose loss comes without the phase that causality requires of it.
//!
//! That does no harm at one frequency. In time, part of an edge arrives before it could.

use crate::input::{Design, RoughnessModel};
use crate::roughness::Surfaces;
use crate::section::{CrossSection, Dielectrics};
use crate::warning::Warning;

/// Which of them a line uses. Every export and time response warns of these.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NonCausal {
    /// The roughness model's name.
    roughness: Option<&'static str>,
    dielectric: bool,
}

/// What in `design` is not causal.
pub fn warnings(design: &Design) -> Vec<Warning> {
    let dielectrics = CrossSection::of(design).dielectrics;
    NonCausal::of(&Surfaces::of(design), Some(&dielectrics)).warnings()
}

impl NonCausal {
    /// Without `dielectrics`, it is of the metal's faces alone.
    pub fn of(surfaces: &Surfaces, dielectrics: Option<&Dielectrics>) -> Self {
        let rq = surfaces.rq_without_texture();
        let model = match surfaces.roughness.model {
            RoughnessModel::Groiss => Some("Groiss"),
            RoughnessModel::Hammerstad => Some("Hammerstad"),
            _ => None,
        };
        Self {
            roughness: model.filter(|_| rq.top + rq.bottom + rq.side > 0.0),
            dielectric: dielectrics.is_some_and(Dielectrics::holds_a_loss_constant),
        }
    }

    pub fn warnings(self) -> Vec<Warning> {
        let roughness = self.roughness.map(|model| {
            let message = format!(
                "The {model} model is not causal: part of an edge arrives early. Use the gradient or \
                 the Huray model for work in the time domain."
            );
            Warning::new("non_causal_roughness", message)
        });
        let dielectric = Warning::those_that_hold([(
            self.dielectric,
            "non_causal_dielectric",
            "A constant dielectric with loss is not causal: part of an edge arrives early. Use the \
             causal dielectric model for work in the time domain.",
        )]);
        roughness.into_iter().chain(dielectric).collect()
    }
}
