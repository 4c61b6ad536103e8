//! A full-wave sweep in parts, which several analysers can solve side by side.

use super::Analyzer;
use crate::input::Design;
use crate::numeric::sort;
use crate::section::{CrossSection, Parity};

/// The section that `design` has, and each of its modes.
fn modes_of(design: &Design) -> (CrossSection, Vec<Parity>) {
    let section = CrossSection::of(design);
    let mut parities = vec![section.signal_parity()];
    parities.extend(section.conductors.is_pair().then_some(Parity::Even));
    (section, parities)
}

impl Analyzer {
    /// The design's frequencies in rising groups, each with whether it still needs a solve.
    pub(crate) fn spans(&mut self, design: &Design) -> Vec<(bool, Vec<f64>)> {
        let ((section, parities), mut frequencies) =
            (modes_of(design), design.frequencies.values());
        sort(&mut frequencies);
        self.wave.by_span(&section, &parities, &frequencies)
    }

    /// Solves the full-wave line for the design's frequencies, as numbers for [`Self::keep_span`].
    pub(crate) fn solve_span(&mut self, design: &Design) -> Vec<f64> {
        let (section, parities) = modes_of(design);
        self.wave
            .export(&section, &parities, &design.frequencies.values())
    }

    /// Keeps what another analyser has solved of the same cross-section.
    pub(crate) fn keep_span(&mut self, design: &Design, numbers: &[f64]) {
        let (section, parities) = modes_of(design);
        self.wave.import(&section, &parities, numbers);
    }
}
