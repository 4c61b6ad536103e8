//! A passive circuit model of a length of line, from DC to the top of its sweep.

mod mode;
mod passivity;

use std::f64::consts::{LN_10, TAU};

pub use mode::ModeModel;

use super::{Analysis, Analyzer, causality, settling};
use crate::input::units::Dimension;
use crate::input::{Design, Limits, Spacing};
use crate::numeric::{extent, sort};
use crate::warning::{Warning, hertz};
use crate::{Error, Result};

/// The error in S11 and S21, as complex numbers, that a model is promised to keep within.
const TOLERANCE: f64 = 0.02;
/// The share of that which it may use at the frequencies that are checked.
const CHECKED_SHARE: f64 = 0.95;
/// The longest line, in wavelengths at the top of the band.
const MOST_WAVELENGTHS: f64 = 2000.0;
/// The error is checked this often in each turn of the line's phase.
const CHECKS_PER_TURN: f64 = 32.0;
/// The fit takes this many even steps across the band, and this many more in each decade.
const EVEN_STEPS: usize = 150;
const PER_DECADE: f64 = 15.0;
/// No band is narrower, in hertz, so that there is room for samples above 1 Hz.
const NARROWEST_BAND: f64 = 1e3;
/// The least conductance from the line to its reference, in siemens. With none, Yc would fall as
/// √f all the way to DC, which takes poles without end.
const LEAKAGE: f64 = 1e-8;
/// The leakage also outweighs the line's capacitance below this frequency, in hertz.
const LEAKAGE_CORNER: f64 = 10.0;

/// A line or a pair, fitted.
pub struct Macromodel {
    /// The top of the band, in hertz.
    pub top: f64,
    /// A line's one mode, or a pair's odd and even ones.
    pub modes: Vec<ModeModel>,
    /// The conductance that was added between each strip and the reference, in siemens.
    pub leakage: f64,
    pub warnings: Vec<Warning>,
}

impl Macromodel {
    /// Fits `design` up to the top of its sweep.
    ///
    /// # Errors
    ///
    /// As for [`Analyzer::analyze`]. [`Error::NoSolution`] if the line is too long, or if no model
    /// meets the tolerance. It then names a band in which one does.
    pub fn fit(analyzer: &mut Analyzer, design: &Design) -> Result<Self> {
        design.validate()?;
        let top = extent(design.frequencies.values()).1.max(NARROWEST_BAND);
        if let Some(model) = Self::within_tolerance(analyzer, design, top)? {
            return Ok(model);
        }
        let remedy = match Self::widest_band(analyzer, design, top)? {
            Some(top) => format!("One does from DC to {}: end the sweep there.", hertz(top)),
            None => "None does in a narrower band either: shorten the line.".to_owned(),
        };
        let line = analyzer.analyze(&design.at(&frequencies(top, 0.0).0))?;
        let doubts = line
            .warnings
            .into_iter()
            .filter(|doubt| doubt.frequency.is_some());
        let causes = causality::warnings(design).into_iter().chain(doubts);
        let causes: String = causes.map(|cause| format!(" {}", cause.message)).collect();
        Err(Error::NoSolution(format!(
            "No passive model keeps S11 and S21 within {TOLERANCE} over the whole sweep. {remedy}{causes}"
        )))
    }

    /// The largest error of any mode, which also bounds that of a pair's single-ended parameters.
    pub fn error(&self) -> f64 {
        extent(self.modes.iter().map(|mode| mode.error)).1
    }

    /// A round frequency below `failed` up to which a model has been found.
    fn widest_band(
        analyzer: &mut Analyzer,
        design: &Design,
        mut failed: f64,
    ) -> Result<Option<f64>> {
        /// The search ends when it has the limit within this factor.
        const CLOSE: f64 = 1.25;
        let (mut met, mut divisor) = (None, 2.0);
        while met.map_or(failed > NARROWEST_BAND, |met| failed > CLOSE * met) {
            let top = met.map_or(failed / divisor, |met: f64| (met * failed).sqrt());
            let top = Dimension::Frequency.format(top.max(NARROWEST_BAND), 2);
            let top = Limits::FREQUENCY.parse("frequencies", &top, "")?;
            match Self::within_tolerance(analyzer, design, top)? {
                Some(_) => met = Some(top),
                None => (failed, divisor) = (top, 1.5 * divisor),
            }
        }
        Ok(met)
    }

    fn within_tolerance(
        analyzer: &mut Analyzer,
        design: &Design,
        top: f64,
    ) -> Result<Option<Self>> {
        let wavelengths = settling::delay(analyzer, design, top)? * top;
        if wavelengths > MOST_WAVELENGTHS {
            return Err(Error::NoSolution(format!(
                "The line is {wavelengths:.0} wavelengths long, and a SPICE model takes at most \
                 {MOST_WAVELENGTHS}. Shorten it, or end the sweep below {}.",
                hertz(0.99 * top * MOST_WAVELENGTHS / wavelengths)
            )));
        }
        let (frequencies, chosen) = frequencies(top, wavelengths);
        let line = analyzer.analyze(&design.at(&frequencies))?;
        let leakage = LEAKAGE.max(TAU * LEAKAGE_CORNER * line.c[0] * design.line.length);
        let fit = |mode: &Analysis| {
            ModeModel::fit(design, mode, &chosen, leakage)
                .filter(|model| model.error <= CHECKED_SHARE * TOLERANCE)
        };
        let modes: Option<Vec<_>> = [&line]
            .into_iter()
            .chain(line.even.as_deref())
            .map(fit)
            .collect();
        Ok(modes.map(|modes| Self {
            top,
            modes,
            leakage,
            warnings: [causality::warnings(design), line.warnings].concat(),
        }))
    }
}

/// Rising frequencies at which to check a model, and the indices of those to fit it to.
fn frequencies(top: f64, wavelengths: f64) -> (Vec<f64>, Vec<usize>) {
    /// The least number of checks from one fitted frequency to the next.
    const CHECKS_PER_STEP: usize = 4;
    let checks = ((CHECKS_PER_TURN * wavelengths) as usize / EVEN_STEPS + 1).max(CHECKS_PER_STEP);
    // The logarithmic steps end where they have grown as wide as the even ones.
    let joint = top * PER_DECADE / (LN_10 * EVEN_STEPS as f64);
    let log_steps = (PER_DECADE * joint.log10()) as usize;
    let low = Spacing::Log.spread(
        Limits::FREQUENCY.min,
        joint,
        CHECKS_PER_STEP * log_steps + 1,
    );
    let high = Spacing::Linear.spread(joint, top, checks * EVEN_STEPS + 1);
    let fitted = low
        .iter()
        .step_by(CHECKS_PER_STEP)
        .chain(high.iter().step_by(checks).skip(1));
    let below_joint =
        Spacing::Linear.spread(joint / 100.0, 0.999 * joint, CHECKS_PER_STEP * checks);
    let mut all = [&low[..], &high[1..], &below_joint].concat();
    all.retain(|&frequency| frequency >= Limits::FREQUENCY.min);
    sort(&mut all);
    let chosen = fitted
        .map(|fitted| all.partition_point(|other| other < fitted))
        .collect();
    (all, chosen)
}
