//! What the full-wave solution says of its own limits.

use super::ceilings::Ceiling;
use crate::line::SolvedLine;
use crate::solver::wave::{
    MOST_WAVELENGTHS_ACROSS, MOST_WAVELENGTHS_HIGH, WaveSolution, highest_frequency,
};
use crate::warning::{Warning, hertz};

fn size_limit() -> String {
    format!(
        "the structure is too large for the full-wave solver, which takes {MOST_WAVELENGTHS_ACROSS} \
         wavelengths across the metal and {MOST_WAVELENGTHS_HIGH} through the layers. Narrow the grounds, or \
         make a thick substrate the support."
    )
}

/// Refuses a design that asks for full wave, and is too large for it at every frequency.
#[cfg(feature = "web")]
pub fn check_full_wave_size(design: &crate::input::Design) -> crate::Result<()> {
    let limit = highest_frequency(&crate::section::CrossSection::of(design));
    if design.models.needs_full_wave() && design.frequencies.values().iter().all(|&it| it > limit) {
        return Err(crate::Error::input(
            "frequencies",
            format!("above {}, {}", hertz(limit), size_limit()),
        ));
    }
    Ok(())
}

pub fn ceilings(solved: &SolvedLine, wave: &WaveSolution) -> Vec<Ceiling> {
    let limit = highest_frequency(&solved.section);
    let too_large = format!("{} A quasi-TEM estimate stands in.", size_limit());
    let mut ceilings = vec![Ceiling::new("full_wave_too_large", limit, too_large)];
    let points = solved.statics.points.iter().zip(&wave.corrections);
    let failed =
        points.filter(|(point, correction)| correction.is_none() && point.frequency <= limit);
    if let Some(first) = failed.map(|(point, _)| point.frequency).reduce(f64::min) {
        ceilings.push(Ceiling::new(
            "full_wave_failed",
            // Just under it, for that frequency is itself not to be trusted.
            first * (1.0 - 1e-9),
            "the full-wave solver did not find the line's mode at every frequency. A quasi-TEM estimate \
             stands in where it failed.",
        ));
    }
    ceilings
}

pub fn warnings(solved: &SolvedLine, wave: &WaveSolution) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if let Some(&(first, _)) = wave.shared_bands.first() {
        let band = |&(start, stop): &(f64, f64)| format!("{} to {}", hertz(start), hertz(stop));
        let bands: Vec<String> = wave.shared_bands.iter().map(band).collect();
        let message = format!(
            "From {}, another mode shares the strip's current, and no one line describes the structure. \
             The mode with the most is shown. Narrower grounds or nearer vias raise such bands.",
            bands.join(", and ")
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
            let consequence = format!(
                "the line leaks into a surface wave of its layers. Thinner layers raise this limit.{ignored}"
            );
            warnings.push(Warning::above("leaks_into_slab", onset, &consequence));
        }
        _ => {}
    }
    warnings
}
