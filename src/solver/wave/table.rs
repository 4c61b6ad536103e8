//! The correction across one span of frequencies: solved once, and then read off.

use super::correction::Correction;
use super::layout::Layout;
use super::map::ModeField;
use super::operators::Operators;
use super::reference::Reference;
use super::space::Space;
use super::spans::Span;
use super::surroundings::Surroundings;
use super::tracker::{Candidate, Tracker};
use crate::constants::wavenumber;
use crate::input::Spacing;
use crate::section::{CrossSection, Parity};
use crate::solver::Resolution;

/// The frequencies of a span at which the mode is found: 3% apart in an octave.
const NODES: usize = 25;
/// Of those, the ones at which the basis is grown, outward from the middle.
const PROBES: [usize; 9] = [12, 15, 9, 18, 6, 21, 3, 24, 0];
/// Another node is checked on the whole grid too if it has a rival this strong.
const SUSPECT_RIVAL: f64 = 0.03;

/// All that a table depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct WaveProblem {
    /// With bare metal.
    pub section: CrossSection,
    pub parity: Parity,
    pub span: Span,
}

/// The correction at each node of a span.
#[derive(Clone, Debug)]
pub struct Table {
    span: Span,
    /// `None` where the mode was not found.
    nodes: Vec<Option<Correction>>,
}

/// The solved span, before its basis is thrown away.
struct Solution<'a> {
    operators: &'a Operators,
    reference: Reference<'a>,
    tracker: Tracker<'a>,
    frequencies: Vec<f64>,
    modes: Vec<Option<Candidate>>,
}

impl WaveProblem {
    #[inline(never)] // The page loads what this calls later. See scripts/split.js.
    pub fn table(&self, resolution: Resolution) -> Table {
        let surroundings = Surroundings::of(&self.section);
        let corrections = |solution: Solution| -> Vec<_> {
            let correction = |(&frequency, mode): (&f64, &Option<Candidate>)| {
                let (mode, tuning) = (mode.as_ref()?, solution.operators.tuning(frequency));
                let (field, statics) = (
                    solution.tracker.field(mode),
                    solution.reference.constants(tuning),
                );
                let slowest = surroundings.slowest(frequency);
                let correction = Correction::new(
                    solution.operators,
                    tuning,
                    (mode, &field),
                    &statics,
                    slowest,
                );
                correction.is_sound().then_some(correction)
            };
            solution
                .frequencies
                .iter()
                .zip(&solution.modes)
                .map(correction)
                .collect()
        };
        Table {
            span: self.span,
            nodes: self
                .solve(resolution, corrections)
                .unwrap_or(vec![None; NODES]),
        }
    }

    /// The mode's field at one `frequency` of the span.
    #[inline(never)]
    pub fn field(&self, resolution: Resolution, frequency: f64) -> Option<ModeField> {
        self.solve(resolution, |mut solution| {
            let nearest = solution
                .frequencies
                .partition_point(|&node| node < frequency)
                .min(NODES - 1);
            let guess = solution.modes[nearest].as_ref()?.lambda;
            let mode = solution
                .tracker
                .converge(solution.operators.tuning(frequency), guess)?;
            Some(ModeField {
                space: solution.operators.space.clone(),
                field: solution.tracker.field(&mode),
                gamma: wavenumber(frequency) * mode.lambda.norm().sqrt(),
            })
        })?
    }

    /// Solves the span, and gives the solution to `read`. `None` if a factorisation fails.
    fn solve<T>(&self, resolution: Resolution, read: impl FnOnce(Solution) -> T) -> Option<T> {
        let frequencies = Spacing::Log.spread(self.span.low, self.span.high, NODES);
        let middle = PROBES[0];
        let space = Space::new(
            Layout::new(&self.section, self.span, resolution),
            self.parity,
        );
        let operators = &Operators::new(&self.section, space, frequencies[middle]);
        let tuning = |node: usize| operators.tuning(frequencies[node]);
        let reference = Reference::new(operators, [0, middle, NODES - 1].map(tuning))?;
        let quasi_static = |node: usize| {
            let constants = reference.constants(tuning(node));
            constants.inductance * constants.capacitance
        };

        let (dissection, potential) = (
            operators.space.dissect(),
            reference.potential(tuning(middle)),
        );
        let start = (tuning(middle), quasi_static(middle));
        let mut tracker = Tracker::new(
            operators,
            &dissection,
            &potential,
            start,
            resolution.wave_tolerance,
        )?;
        let mut modes: Vec<Option<Candidate>> = vec![None; NODES];
        for node in PROBES
            .into_iter()
            .chain((0..NODES).filter(|node| !PROBES.contains(node)))
        {
            // The nearest solved node's dispersion carries over.
            let solved =
                (0..NODES).filter_map(|other| Some((other, modes[other].as_ref()?.lambda)));
            let nearest = solved.min_by_key(|(other, _)| other.abs_diff(node));
            let guess = quasi_static(node)
                * nearest.map_or(1.0.into(), |(other, lambda)| lambda / quasi_static(other));
            if !PROBES.contains(&node) {
                modes[node] = tracker
                    .find(tuning(node), guess)
                    .filter(|mode| mode.rival < SUSPECT_RIVAL);
            }
            if modes[node].is_none() {
                modes[node] = tracker.converge(tuning(node), guess);
            }
        }
        Some(read(Solution {
            operators,
            reference,
            tracker,
            frequencies,
            modes,
        }))
    }
}

impl Table {
    /// Whether a rival is this `strong` anywhere in the span.
    pub fn has_rival(&self, strong: f64) -> bool {
        self.nodes.iter().flatten().any(|node| node.rival >= strong)
    }

    /// The correction at a `frequency` of the span, if the mode was found on both sides of it.
    pub fn at(&self, frequency: f64) -> Option<Correction> {
        let position = (NODES - 1) as f64 * (frequency / self.span.low).ln()
            / (self.span.high / self.span.low).ln();
        let below = (position as usize).min(NODES - 2);
        Some(self.nodes[below]?.toward(&self.nodes[below + 1]?, position - below as f64))
    }
}
