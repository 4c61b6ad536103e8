//! What the full-wave solution says of its own limits.

use super::ceilings::Ceiling;
use crate::line::SolvedLine;
use crate::solver::wave::{
    MOST_WAVELENGTHS_ACROSS, MOST_WAVELENGTHS_HIGH, WaveSolution, highest_frequency,
};
use crate::warning::{Warning, hertz};

fn size_limit() -> String {
    format!(
        "the line is too large for full wave: over {MOST_WAVELENGTHS_ACROSS} wavelengths across or \
         {MOST_WAVELENGTHS_HIGH} high. Narrow the grounds or thin the layers."
    )
}

/// Refuses a design that asks for full wave, and is too large for it at every frequency.
#[cfg(feature = "web")]
pub fn check_full_wave_size(design: &crate::input::Design) -> crate::Result<()> {
    if !design.models.needs_full_wave() {
        return Ok(());
    }
    let limit = highest_frequency(&crate::section::CrossSection::of(design));
    if design.frequencies.values().iter().all(|&it| it > limit) {
        return Err(crate::Error::input(
            "frequencies",
            format!("above {}, {}", hertz(limit), size_limit()),
        ));
    }
    Ok(())
}

pub fn ceilings(solved: &SolvedLine, wave: &WaveSolution) -> Vec<Ceiling> {
    let limit = highest_frequency(&solved.section);
    let mut ceilings = vec![Ceiling::new("full_wave_too_large", limit, size_limit())];
    let points = solved.statics.points.iter().zip(&wave.corrections);
    let failed =
        points.filter(|(point, correction)| correction.is_none() && point.frequency <= limit);
    if let Some(first) = failed.map(|(point, _)| point.frequency).reduce(f64::min) {
        ceilings.push(Ceiling::new(
            "full_wave_failed",
            // Just under it, for that frequency is itself not to be trusted.
            first * (1.0 - 1e-9),
            "the line's mode was not always found, and a quasi-TEM estimate stands in. Narrow the \
             grounds or thin the layers.",
        ));
    }
    ceilings
}

pub fn warnings(solved: &SolvedLine, wave: &WaveSolution) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if let Some(&(first, _)) = wave.shared_bands.first() {
        let band = |&(start, stop): &(f64, f64)| format!("{} to {}", hertz(start), hertz(stop));
        let bands = match wave.shared_bands[..] {
            [only] => format!("From {}", band(&only)),
            ref all => {
                let whole = (first, all[all.len() - 1].1);
                format!("In {} bands from {}", all.len(), band(&whole))
            }
        };
        let message = format!(
            "{bands}, another mode shares the strip's current. Narrow the grounds, or move the vias in."
        );
        warnings.push(Warning {
            frequency: Some(first),
            ..Warning::new("shared_current", message)
        });
    }
    let ignored = if solved.models.radiation {
        ""
    } else {
        " Radiation is off, so that loss is left out."
    };
    match wave.leaks_from {
        Some(onset) if onset > 0.0 => {
            let consequence =
                format!("the line leaks into a surface wave. Thin the layers to stop it.{ignored}");
            warnings.push(Warning::above("leaks_into_slab", onset, &consequence));
        }
        _ => {}
    }
    warnings
}
