//! The measured points that a fit uses.

use num_complex::Complex64;

use super::input::FitInput;
use crate::input::{Design, Limits};
use crate::line::{Analyzer, Mode};
use crate::numeric::thin;
use crate::section::CrossSection;
use crate::solver::estimates::{EquivalentSubstrate, Radiation};
use crate::studies::extraction::ExtractedLine;
use crate::warning::{Warning, hertz};
use crate::{Error, Result};

const FEWEST_POINTS: usize = 8;
/// A denser sweep is thinned to this many points.
const MOST_POINTS: usize = 1000;
/// From this share of the loss, radiation could pass for roughness.
const NOTABLE_RADIATION: f64 = 0.05;

/// The possible points within the band.
pub struct Points {
    pub frequencies: Vec<f64>,
    pub gamma: Vec<Complex64>,
    /// Says that radiation ends the band, or that it lies within it.
    pub warning: Option<Warning>,
}

pub fn points(
    analyzer: &mut Analyzer,
    design: &Design,
    measured: &ExtractedLine,
    input: &FitInput,
) -> Result<Points> {
    let Limits { min, max, .. } = Limits::FREQUENCY;
    let band = input.start.unwrap_or(min)..=input.stop.unwrap_or(max);
    let mut rows = measured.possible_points();
    rows.retain(|(frequency, _)| band.contains(frequency));
    // A data sheet's table may have only a few rows. All must then be used.
    let fewest = (measured.frequency.len().min(FEWEST_POINTS))
        .max(input.parameters.len() + 1)
        .max(2);
    if rows.len() < fewest {
        let problem = format!(
            "it holds {} usable points. Allowed: {fewest} or more.",
            rows.len()
        );
        return Err(Error::input("band", problem));
    }

    let (frequencies, gamma): (Vec<f64>, Vec<Complex64>) =
        thin(&rows, MOST_POINTS).into_iter().unzip();
    let solved = analyzer.solve_for_variation(&design.at(&frequencies))?;
    let mut warning = None;
    if let Some(onset) = radiation_onset(&solved.section, &solved.modes(), &gamma) {
        let below = rows.iter().filter(|row| row.0 < onset).count();
        warning = Some(if input.stop.is_none() && below >= fewest {
            rows.retain(|row| row.0 < onset);
            let message = format!(
                "The fit ends below {}, where radiation may reach 5% of the loss and could pass for roughness.",
                hertz(onset)
            );
            Warning::new("fit_band", message)
        } else {
            let consequence = "radiation may be over 5% of the loss and could pass for roughness. \
                               End the band below that to see whether the fitted values hold.";
            Warning::above("fit_radiation", onset, consequence)
        });
    }
    let (frequencies, gamma) = thin(&rows, MOST_POINTS).into_iter().unzip();
    Ok(Points {
        frequencies,
        gamma,
        warning,
    })
}

/// Radiation rises faster than the skin loss, as roughness does, and is modelled less exactly.
/// It is judged by the model, and by its formula even where that does not hold or is switched off.
fn radiation_onset(section: &CrossSection, model: &[Mode], measured: &[Complex64]) -> Option<f64> {
    // The design may not have its roughness yet, and noise may take the measured loss to nothing.
    let lossier = |(mode, measured): (&Mode, &Complex64)| {
        (
            mode.frequency,
            Complex64::new(mode.gamma.re.max(measured.re), mode.gamma.im),
        )
    };
    let pairs = model.iter().zip(measured).map(lossier);
    let by_formula =
        Radiation::new(section).onset(pairs.clone(), EquivalentSubstrate::of(section).eps_r);
    let radiating = pairs
        .zip(model)
        .filter(|((_, gamma), mode)| mode.loss.radiation > NOTABLE_RADIATION * gamma.re);
    radiating
        .map(|(_, mode)| mode.frequency)
        .chain(by_formula)
        .reduce(f64::min)
}
