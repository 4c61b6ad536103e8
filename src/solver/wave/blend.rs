//! The line between two nodes, and whether they are near enough for that.

use std::f64::consts::LN_2;

use num_complex::Complex64;

use super::correction::Correction;
use super::spectrum::STANDS_OUT;
use super::sum::{ModeSum, SUMMED, Term};

/// A node is added halfway between two that differ by more than this in L or C. A blend of two nodes
/// then errs by about a tenth of it.
const REACTANCE_STEP: f64 = 0.02;
/// Or by this in loss.
const LOSS_STEP: f64 = 0.1;
/// Or by this in the strongest mode's Z0.
const MODE_STEP: f64 = 0.03;
/// Or by this in the current that arrives, over that which is launched.
const BEAT_STEP: f64 = 0.15;
/// With this share in its strongest mode, a node has no crossing within an octave below it.
const UNCROSSED: f64 = 0.997;
/// The most that one mode's index gains on another's, as a fraction, for each unit of ln(frequency).
/// A waveguide mode's gains εr/eps_eff − 1, which is under 1 for a line on its surface.
const MOST_DRIFT: f64 = 1.0;
/// Nodes that are nearer in ln(frequency) than this for each of their modes get none between them.
/// A node's cost rises with its modes, and the more there are, the less any one crossing shows.
const FINEST_STEP_PER_MODE: f64 = 0.004;
/// The same for each unit of α/β, since a lossy line has no resonance that is narrower than its loss.
const FINEST_STEP_PER_DAMPING: f64 = 0.3;
/// The limits on the first. They leave nodes 1.5% apart at the nearest, and 6% among many modes.
const FINEST_STEP: (f64, f64) = (0.02, 0.06);

impl ModeSum {
    /// The term of `other` that this one's strongest has become: the nearest in γ, among the strong.
    fn successor_in(&self, other: &Self) -> usize {
        let distance =
            |&index: &usize| (other.terms[index].offset - self.terms[0].offset).norm_sqr();
        let is_strong =
            |&index: &usize| 4.0 * other.terms[index].part.norm() > other.terms[0].part.norm();
        let candidates = (0..other.terms.len()).filter(is_strong);
        candidates
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(0)
    }

    /// `step` of the way from this to `other`, which is at a frequency nearby.
    pub fn toward(&self, other: &Self, step: f64) -> Self {
        let mix = |from: f64, to: f64| from + step * (to - from);
        // The sum begins to count just where the blended share says that it does.
        let (share, shortfall) = (mix(self.share, other.share), |share: f64| {
            (SUMMED.1 - share).max(0.0)
        });
        let counts = shortfall(share)
            / mix(shortfall(self.share), shortfall(other.share)).max(f64::MIN_POSITIVE);
        let mut sum = Self {
            alone: self.alone.toward(&other.alone, step),
            together: self.together.toward(&other.together, step),
            strongest: self.strongest.toward(&other.strongest, step),
            impedance: self.impedance + step * (other.impedance - self.impedance),
            share,
            soundness: mix(self.soundness, other.soundness),
            summed: counts * mix(self.summed, other.summed),
            gamma: self.gamma + step * (other.gamma - self.gamma),
            terms: Vec::new(),
        };
        if sum.summed == 0.0 {
            return sum;
        }
        if self.terms.is_empty() || other.terms.is_empty() {
            sum.terms = [&self.terms[..], &other.terms].concat();
            sum.gamma = if self.terms.is_empty() { other } else { self }.gamma;
            return sum;
        }
        // Both sums move with the strongest mode, so that on a long line they stay in phase.
        let successor = self.successor_in(other);
        let drift = other.terms[successor].offset - self.terms[0].offset;
        let mut ends = [
            (self, 0, 1.0 - step, step * drift),
            (other, successor, step, (step - 1.0) * drift),
        ];
        if step > 0.5 {
            ends.swap(0, 1);
        }
        if successor != 0 {
            // Another mode has become the strongest, and there is none between the two.
            (sum.strongest, sum.impedance) = (ends[0].0.strongest, ends[0].0.impedance);
        }
        for (end, followed, weight, shift) in ends.into_iter().filter(|end| end.2 > 0.0) {
            let moved = |(index, term): (usize, &Term)| Term {
                part: weight * term.part,
                // Its loss is its own, and would give the others gain.
                offset: term.offset
                    + if index == followed {
                        shift
                    } else {
                        Complex64::I * shift.im
                    },
            };
            sum.terms.extend(end.terms.iter().enumerate().map(moved));
        }
        sum
    }

    /// How differently this and `other` beat: the largest change in the current that arrives over a
    /// few lengths of line, over the current that is launched.
    fn beat_distance(&self, other: &Self) -> f64 {
        /// As β × length: from a probe's own pads to a long test line.
        const LENGTHS: [f64; 3] = [10.0, 40.0, 150.0];
        let strongest = [(self, 0), (other, self.successor_in(other))];
        let apart = |radians| {
            let [here, there] = strongest.map(|(sum, term)| {
                let heat = sum.gamma.re / sum.gamma.im;
                sum.arriving(radians, Complex64::new(-heat, sum.terms[term].offset.im))
            });
            (here - there).norm()
        };
        self.summed.max(other.summed) * LENGTHS.into_iter().map(apart).fold(0.0, f64::max)
    }

    /// Whether a mode lies to one side of the strongest here, and to the other side in `other`, near
    /// enough to have passed it within `step` in ln(frequency).
    fn is_crossed_before(&self, other: &Self, step: f64) -> bool {
        let nearest = |sum: &Self, side: f64| {
            let gap = |term: &Term| {
                let apart = term.offset - sum.terms[0].offset;
                // A mode's part grows as the inverse square of its distance, until its loss limits it.
                let at_most = term.part.norm() * apart.norm_sqr() / (apart.re * apart.re);
                (at_most > 1.0 - SUMMED.1 && side * apart.im > 0.0).then_some(apart.im.abs())
            };
            sum.terms[1..]
                .iter()
                .filter_map(gap)
                .fold(f64::INFINITY, f64::min)
        };
        let crosses = |side: f64| nearest(self, side) + nearest(other, -side) < MOST_DRIFT * step;
        crosses(1.0) || crosses(-1.0)
    }

    /// Whether the line between this and `other`, which is `step` higher in ln(frequency), is too far
    /// from a blend of the two.
    pub fn needs_node_before(&self, other: &Self, step: f64) -> bool {
        if self.terms.is_empty() || other.terms.is_empty() {
            // The correction fades in from the quasi-static line, over at least half an octave.
            let [reactance, _] = self.alone.distance(&other.launched(), 1.0);
            return step > LN_2 && (other.share < UNCROSSED || reactance > REACTANCE_STEP);
        }
        let modes = self.terms.len().max(other.terms.len()) as f64;
        let damping = |sum: &Self| sum.gamma.re / sum.gamma.im + sum.alone.leak;
        let damping = damping(self).min(damping(other));
        let finest = (FINEST_STEP_PER_MODE * modes).clamp(FINEST_STEP.0, FINEST_STEP.1);
        if step < finest.max(FINEST_STEP_PER_DAMPING * damping.min(1.0)) {
            return false;
        }
        let differ = |here: &Correction, there: &Correction| {
            let [reactance, loss] = here.distance(there, damping);
            reactance > REACTANCE_STEP || loss > LOSS_STEP
        };
        let has_own_mode = self.share.max(other.share) > STANDS_OUT;
        (self.summed.min(other.summed) < 1.0
            && (differ(&self.alone, &other.alone) || self.is_crossed_before(other, step)))
            || (self.summed.max(other.summed) > 0.0
                && (differ(&self.together, &other.together)
                    || self.beat_distance(other) > BEAT_STEP))
            || (has_own_mode && (other.impedance - self.impedance).norm() > MODE_STEP)
    }
}
