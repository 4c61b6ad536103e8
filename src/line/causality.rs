//! The models whose loss comes without the phase that causality requires of it.
//!
//! That does no harm at one frequency. In time, part of an edge arrives before it could.

use crate::input::{Design, RoughnessModel};
use crate::roughness::Surfaces;
use crate::section::CrossSection;
use crate::warning::Warning;

/// What in `design` is not causal. Every export and time response carries these.
pub fn warnings(design: &Design) -> Vec<Warning> {
    let dielectric = CrossSection::of(design).dielectrics.holds_a_loss_constant().then(|| {
        let message = "A constant dielectric with loss is not causal: part of an edge arrives early. \
                       Use the causal dielectric model for work in the time domain.";
        Warning::new("non_causal_dielectric", message)
    });
    roughness_warning(design)
        .into_iter()
        .chain(dielectric)
        .collect()
}

/// The same for the metal's faces alone.
pub fn roughness_warning(design: &Design) -> Option<Warning> {
    let model = match design.roughness.model {
        RoughnessModel::Groiss => "Groiss",
        RoughnessModel::Hammerstad => "Hammerstad",
        _ => return None,
    };
    let message = format!(
        "The {model} model is not causal: part of an edge arrives early. Use the gradient or the \
         Huray model for work in the time domain."
    );
    let rq = Surfaces::of(design).rq_without_texture();
    (rq.top + rq.bottom + rq.side > 0.0).then(|| Warning::new("non_causal_roughness", message))
}
