//! The correction across one span of frequencies: solved once, and then read off.

use num_complex::Complex64;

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
use crate::numeric::sorted_by;
use crate::section::{CrossSection, Parity};
use crate::solver::Resolution;

/// The mode is first found at the middle of a span, at its ends, and then at its quarters.
const FIRST_NODES: [f64; 5] = [0.5, 1.0, 0.0, 0.75, 0.25];
/// A span whose ends are within this ratio needs no quarters.
const NARROW: f64 = 1.15;
/// Nodes are added until they are this near, in ln(frequency): anywhere, beside a rival, and across
/// a swing.
const CALM_STEP: f64 = 0.3;
const RIVAL_STEP: f64 = 0.01;
const SWING_STEP: f64 = 0.003;
/// Z0 swings by more than this between two nodes that have a narrow crossing between them.
const SUSPECT_SWING: f64 = 0.012;
/// The slope of ln Z0 against ln(frequency) from which the current counts as shared.
const SHARED_SLOPE: f64 = 5.0;
/// A rival this strong can bend the line's curves.
const SUSPECT_RIVAL: f64 = 0.06;

/// All that a table depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct WaveProblem {
    /// With bare metal.
    pub section: CrossSection,
    pub parity: Parity,
    pub span: Span,
}

/// The correction at some frequencies of a span.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// In rising order. It is empty if the span could not be solved.
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    frequency: f64,
    /// `None` if the mode was not found.
    correction: Option<Correction>,
}

/// A span while it is being solved.
struct Solution<'a> {
    operators: &'a Operators<'a>,
    reference: &'a Reference<'a>,
    tracker: Tracker<'a>,
    surroundings: Surroundings,
    /// Each frequency at which the mode is known, and its λ over the quasi-static one.
    dispersion: Vec<(f64, Complex64)>,
}

impl WaveProblem {
    pub fn table(&self, resolution: Resolution) -> Table {
        let tabulate = |mut solution: Solution| {
            let count = match self.span.high / self.span.low {
                ..=1.0 => 1,
                ..NARROW => 3,
                _ => FIRST_NODES.len(),
            };
            let frequencies = FIRST_NODES[..count]
                .iter()
                .map(|&share| self.span.at(share));
            let first: Vec<Node> = frequencies
                .map(|frequency| solution.node(frequency))
                .collect();
            let mut nodes = sorted_by(&first, |node| node.frequency);
            while let Some(index) = nodes
                .windows(2)
                .position(|pair| are_far_apart(&pair[0], &pair[1]))
            {
                let between = (nodes[index].frequency * nodes[index + 1].frequency).sqrt();
                nodes.insert(index + 1, solution.node(between));
            }
            mark_swings(&mut nodes);
            Table { nodes }
        };
        self.solve(resolution, tabulate).unwrap_or_default()
    }

    /// The mode's field at the middle of the span.
    pub fn field(&self, resolution: Resolution) -> Option<ModeField> {
        self.solve(resolution, |mut solution| {
            let frequency = self.span.at(0.5);
            let mode = solution.mode(frequency, solution.reference.lambda(frequency))?;
            Some(ModeField {
                space: solution.operators.space.clone(),
                field: mode.field,
                gamma: wavenumber(frequency) * mode.lambda.norm().sqrt(),
            })
        })?
    }

    /// Sets the span up, and hands it to `solve`. `None` if a factorisation fails.
    fn solve<T>(&self, resolution: Resolution, solve: impl FnOnce(Solution) -> T) -> Option<T> {
        let middle = self.span.at(0.5);
        let space = Space::new(
            Layout::new(&self.section, self.span, resolution),
            self.parity,
        );
        let operators = &Operators::new(&self.section, &space, middle);
        let reference = &Reference::new(
            operators,
            [self.span.low, middle, self.span.high].map(|it| operators.tuning(it)),
        )?;
        let (dissection, tuning) = (space.dissect(space.unknowns), operators.tuning(middle));
        let (potential, start) = (
            reference.around_strip(tuning),
            (tuning, reference.lambda(middle)),
        );
        // A span that is octaves wide has little to correct, so its error would show.
        let closer = if self.span.high > 2.0 * self.span.low {
            0.05
        } else {
            1.0
        };
        let tolerance = closer * resolution.wave_tolerance;
        Some(solve(Solution {
            operators,
            reference,
            tracker: Tracker::new(operators, &dissection, potential, start, tolerance)?,
            surroundings: Surroundings::of(&self.section),
            dispersion: Vec::new(),
        }))
    }
}

/// Z0 swings fast only where another wave takes a share of the current. That wave may be too broad to
/// rank as a rival, as a slab's is where it begins to take a leak.
fn mark_swings(nodes: &mut [Node]) {
    for index in 1..nodes.len() {
        let step = (nodes[index].frequency / nodes[index - 1].frequency).ln();
        if let [
            Node {
                correction: Some(low),
                ..
            },
            Node {
                correction: Some(high),
                ..
            },
        ] = &mut nodes[index - 1..=index]
            && (high.impedance() / low.impedance()).ln().abs() > SHARED_SLOPE * step
        {
            (low.sharing, high.sharing) = (1.0, 1.0);
        }
    }
}

fn are_far_apart(low: &Node, high: &Node) -> bool {
    let step = match (low.correction, high.correction) {
        (Some(low), Some(high))
            if (high.impedance() / low.impedance() - 1.0).abs() > SUSPECT_SWING =>
        {
            SWING_STEP
        }
        (Some(low), Some(high)) if low.sharing.max(high.sharing) > SUSPECT_RIVAL => RIVAL_STEP,
        _ => CALM_STEP,
    };
    (high.frequency / low.frequency).ln() > step
}

impl Solution<'_> {
    fn mode(&mut self, frequency: f64, quasi_static: Complex64) -> Option<Candidate> {
        let distance = |known: &&(f64, Complex64)| (known.0 / frequency).max(frequency / known.0);
        let nearest = self
            .dispersion
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let guess = quasi_static * nearest.map_or(Complex64::ONE, |known| known.1);
        let mode = self
            .tracker
            .converge(self.operators.tuning(frequency), guess)?;
        self.dispersion
            .push((frequency, mode.lambda / quasi_static));
        Some(mode)
    }

    fn node(&mut self, frequency: f64) -> Node {
        let tuning = self.operators.tuning(frequency);
        let (statics, slowest) = (
            self.reference.constants(tuning),
            self.surroundings.slowest(frequency),
        );
        let correction = self
            .mode(frequency, statics.inductance * statics.capacitance)
            .map(|mode| Correction::new(self.operators, tuning, &mode, &statics, slowest));
        Node {
            frequency,
            correction: correction.filter(Correction::is_sound),
        }
    }
}

impl Table {
    /// Whether the sharing reaches `least` anywhere in the span.
    pub fn is_shared(&self, least: f64) -> bool {
        self.nodes
            .iter()
            .filter_map(|node| node.correction)
            .any(|it| it.sharing >= least)
    }

    /// The correction at a `frequency` of the span, if the mode was found on both sides of it.
    pub fn at(&self, frequency: f64) -> Option<Correction> {
        if self.nodes.len() < 2 {
            return self.nodes.first()?.correction;
        }
        let above = self
            .nodes
            .partition_point(|node| node.frequency < frequency)
            .clamp(1, self.nodes.len() - 1);
        let (low, high) = (self.nodes[above - 1], self.nodes[above]);
        // Dispersion starts as f².
        let squared = |frequency: f64| frequency * frequency;
        let share = (squared(frequency) - squared(low.frequency))
            / (squared(high.frequency) - squared(low.frequency));
        Some(low.correction?.toward(&high.correction?, share))
    }
}
