//! The full-wave mode solver, for open and lossy cross-sections.
//!
//! It gives a [`Correction`] to the quasi-TEM line. The frequency axis is cut into [`spans`]. Each
//! has its own grid ([`layout`], [`space`]) and matrices ([`operators`]), in which the [`tracker`]
//! follows the line's mode and compares it with the [`reference`]. The [`table`] of corrections is
//! all that is kept.

mod contact;
mod correction;
mod element;
mod layout;
mod map;
mod matrix;
mod operators;
mod reference;
mod sheared;
mod space;
mod spans;
mod subspace;
mod surroundings;
mod table;
mod tracker;

use std::rc::Rc;

pub use correction::Correction;
pub use spans::{MOST_WAVELENGTHS_ACROSS, MOST_WAVELENGTHS_HIGH, highest_frequency};
pub use surroundings::{SlabWave, Surroundings};

use super::Resolution;
use super::recent::Recent;
use crate::numeric::extent;
use crate::numeric::root::{self, Root};
use crate::raster::Raster;
use crate::section::{CrossSection, Parity};
use spans::{Span, Spans};
use table::{Table, WaveProblem};

/// Two modes share the strip's current where the weaker has this much of the other's I².
const SHARING: f64 = 0.15;
/// Up to this many times the frequency at which dispersion begins, it hardly moves a leak's onset.
const BARELY_DISPERSED: f64 = 6.0;
/// Bands are looked for at frequencies this ratio apart.
const SCAN_STEP: f64 = 1.002;

/// Solves cross-sections, and keeps the latest tables so that an unchanged line costs nothing.
#[derive(Debug)]
pub struct WaveSolver {
    resolution: Resolution,
    tables: Recent<WaveProblem, Table>,
}

/// One mode of a line, at a list of frequencies.
#[derive(Clone, Debug)]
pub struct WaveSolution {
    /// One for each frequency. `None` where the line is too large, or its mode was not found.
    pub corrections: Vec<Option<Correction>>,
    /// The bands within reach of the frequencies where another mode shares the strip's current, as
    /// their ends in hertz.
    pub shared_bands: Vec<(f64, f64)>,
    /// Where the mode becomes faster than a wave of its surroundings, if it does so in reach.
    pub leaks_from: Option<f64>,
}

/// A line whose spans are solved as they are asked for.
struct Line<'a> {
    solver: &'a mut WaveSolver,
    section: CrossSection,
    parity: Parity,
    spans: Spans,
    tables: Vec<Option<Rc<Table>>>,
}

impl WaveSolver {
    pub fn new(resolution: Resolution) -> Self {
        // A table takes 3 kB. These hold a parameter sweep, or the pinned designs' whole sweeps.
        Self {
            resolution,
            tables: Recent::new(256),
        }
    }

    /// `static_eps_eff` gives the quasi-TEM line's at any frequency.
    #[inline(never)] // So that `scripts/split.js` can load it after the first answer.
    pub fn solve(
        &mut self,
        section: &CrossSection,
        parity: Parity,
        frequencies: &[f64],
        static_eps_eff: &dyn Fn(f64) -> f64,
    ) -> WaveSolution {
        let mut line = Line::new(self, section, parity);
        let corrections = frequencies
            .iter()
            .map(|&frequency| line.correction(frequency))
            .collect();
        let (lowest, highest) = extent(frequencies.iter().copied());
        WaveSolution {
            corrections,
            shared_bands: line.shared_bands((lowest, highest)),
            leaks_from: line.leaks_from(highest, static_eps_eff),
        }
    }

    /// |E| over its peak, in a view wide enough to show a leak. `None` where there is no mode.
    pub fn field_map(
        &mut self,
        section: &CrossSection,
        parity: Parity,
        frequency: f64,
    ) -> Option<Raster> {
        let (resolution, line) = (self.resolution, Line::new(self, section, parity));
        if frequency > line.spans.last() {
            return None;
        }
        // The field is quasi-static below the first span, and has the same shape there.
        let frequency = frequency.max(line.spans.first());
        let field = line.problem(Span::only(frequency)).field(resolution)?;
        Some(field.map(&line.section))
    }
}

impl<'a> Line<'a> {
    fn new(solver: &'a mut WaveSolver, section: &CrossSection, parity: Parity) -> Self {
        let section = CrossSection {
            metal: section.metal.bare(),
            ..section.joined()
        };
        let spans = Spans::of(&section);
        Self {
            solver,
            section,
            parity,
            tables: vec![None; spans.count()],
            spans,
        }
    }

    fn problem(&self, span: Span) -> WaveProblem {
        WaveProblem {
            section: self.section.clone(),
            parity: self.parity,
            span,
        }
    }

    fn table(&mut self, span: Span) -> Option<Rc<Table>> {
        let (problem, resolution) = (self.problem(span), self.solver.resolution);
        self.solver
            .tables
            .get_or(problem, |problem| Some(problem.table(resolution)))
    }

    fn read(&mut self, span: usize, frequency: f64) -> Option<Correction> {
        if self.tables[span].is_none() {
            self.tables[span] = self.table(self.spans.span(span));
        }
        self.tables[span].as_ref()?.at(frequency)
    }

    fn correction(&mut self, frequency: f64) -> Option<Correction> {
        if frequency <= self.spans.first() {
            return Some(Correction::default());
        }
        if frequency > self.spans.last() {
            return None;
        }
        let span = self.spans.holding(frequency);
        let mut correction = self.read(span, frequency)?;
        let share = self.spans.share_of_next(span, frequency);
        if share > 0.0 {
            correction = correction.toward(&self.read(span + 1, frequency)?, share);
        }
        Some(Correction::default().toward(&correction, self.spans.fading(frequency)))
    }

    /// The line's own frequency number `step`. These do not depend on the sweep.
    fn scanned(&self, step: i32) -> f64 {
        self.spans.first() * SCAN_STEP.powi(step)
    }

    fn step_below(&self, frequency: f64) -> i32 {
        (frequency / self.spans.first()).log(SCAN_STEP).floor() as i32
    }

    fn is_shared(&mut self, step: i32) -> bool {
        self.correction(self.scanned(step))
            .is_some_and(|correction| correction.sharing >= SHARING)
    }

    /// Each band that overlaps `sweep` in a span that is already solved, followed to both its ends.
    fn shared_bands(&mut self, sweep: (f64, f64)) -> Vec<(f64, f64)> {
        // Listed first, for following a band can solve more.
        let solved: Vec<usize> = (0..self.tables.len())
            .filter(|&span| self.tables[span].is_some())
            .collect();
        let (mut bands, mut step) = (Vec::new(), 0);
        for span in solved {
            if !self.tables[span]
                .as_ref()
                .is_some_and(|table| table.is_shared(SHARING))
            {
                continue;
            }
            let span = self.spans.span(span);
            step = step.max(self.step_below(span.low.max(sweep.0)));
            while step <= self.step_below(span.high.min(sweep.1)) + 1 {
                if self.is_shared(step) {
                    let mut before = step;
                    while self.is_shared(before) {
                        before -= 1;
                    }
                    while self.is_shared(step) {
                        step += 1;
                    }
                    bands.push((self.scanned(before), self.scanned(step)));
                }
                step += 1;
            }
        }
        bands
    }

    /// The frequency, if it is no more than `highest`, at which the slowest wave of the surroundings
    /// becomes slower than the line's. 0 if it is so from the start.
    fn leaks_from(&mut self, highest: f64, static_eps_eff: &dyn Fn(f64) -> f64) -> Option<f64> {
        let surroundings = Surroundings::of(&self.section);
        let (first, last) = (self.spans.first(), self.spans.last());
        let end = highest.min(last);
        // Dispersion slows a line, so it cannot leak before the static line would.
        if surroundings.slowest(end) <= static_eps_eff(end) {
            return None;
        }
        let crossing = |eps_eff: &dyn Fn(f64) -> f64, start: f64| {
            let lead = |log: f64| Ok((surroundings.slowest(log.exp()) / eps_eff(log.exp())).ln());
            match root::find(lead, (first.ln(), last.ln()), start.ln(), 1.0, 1e-4) {
                Ok(Root::At(log)) => Some(log.exp()),
                _ => None,
            }
        };
        let Some(near) = crossing(static_eps_eff, (first * last).sqrt()) else {
            return Some(0.0);
        };
        if surroundings
            .half_space()
            .is_some_and(|eps_r| eps_r >= static_eps_eff(near) * 0.999)
        {
            // The line has only now left the slow range where its metal is thin beside the skin.
            return Some(0.0);
        }
        if near < BARELY_DISPERSED * first {
            return Some(near);
        }
        // The dispersion is solved there alone, and carried the short way to the onset as f².
        let rise = self.table(Span::only(near))?.at(near)?.eps_eff(1.0) - 1.0;
        let eps_eff = |frequency: f64| {
            static_eps_eff(frequency) * (1.0 + rise * (frequency / near).powi(2).min(2.0))
        };
        crossing(&eps_eff, near).filter(|&onset| onset <= highest)
    }
}
