//! The line as the sum of the modes that its strip drives:
//!
//! ```text
//! 1/Z0 = Σ wₙ/Zₙ        exp(−γ length) = Z0 Σ wₙ exp(−γₙ length)/Zₙ
//! ```
//!
//! The sum is smooth in frequency where no one mode is, so it can be interpolated through a crossing.

use num_complex::Complex64;

use super::correction::{Attenuation, Correction};
use super::operators::Operators;
use super::reference::Reference;
use super::spectrum::{DrivenMode, Spectrum};
use crate::numeric::smoothstep;

const ONE: Complex64 = Complex64::ONE;
/// The line is the whole sum while the strongest mode has under the first share of the current. From
/// the second it is that mode alone, and does not depend on its length.
pub const SUMMED: (f64, f64) = (0.95, 0.98);
/// Between these α/β of the quasi-TEM line, the sum gives way to the strongest mode. Such a wave dies
/// within a wavelength, and cannot be told from the source's near field.
const OVERDAMPED: (f64, f64) = (0.2, 0.5);
/// Under this share, the strongest mode's own Z0 can be anything, and is not blended with others.
const DEEP_IN_A_CROSSING: f64 = 0.9;
/// The PML errs by less than this in a bound mode's α/β. Where heat and the eigenvalue differ by more,
/// lossy modes have mixed, and 2P without conjugation is no longer the power that the heat comes from.
const PML_ERROR: f64 = 1.5e-4;
/// The modes are taken for the line from the second share of the quasi-TEM current. Under the first
/// they are waves of the layers, and the quasi-TEM line is the better guide.
const ON_STRIP: (f64, f64) = (0.2, 0.4);
/// α/β is at most 1 on a line that merely diffuses. Beyond this the wave is cut off.
const CUT_OFF: f64 = 1.05;
/// Where two modes arrive alike, the slower is the line's own, for the others come up from their
/// cut-off. So in counting turns of phase, a mode gains a neper for each third that it is slower.
const SLOWER_LEADS: f64 = 3.0;
/// Loss per length is held beyond the length at which heat has taken this many nepers, or 40 dB. What
/// the sum gives further on is a floor of stray modes, which are too weak to be known.
const DYNAMIC_RANGE: f64 = 4.6;
/// A mode can leak once the surroundings' slowest wave has its eps_eff, and begins to from this share
/// of it. Below, loss that heat does not account for is only the PML's error.
const LEAK_NEARS: f64 = 0.95;
/// Between these loss tangents a layer begins to carry eddy currents out into the PML. Only the
/// eigenvalue knows of their loss.
const CONDUCTS: (f64, f64) = (0.1, 1.0);

/// The line at one frequency, for any length.
#[derive(Clone, Debug)]
pub struct ModeSum {
    /// The line where it is one mode.
    pub alone: Correction,
    /// The sum as it is launched, before its modes have drifted apart.
    pub together: Correction,
    /// From 0 for the first of those, to 1 for the second.
    pub summed: f64,
    /// The strongest mode, scaled to the sum's Z0.
    pub strongest: Correction,
    /// That mode's own Z0 over the sum's.
    pub impedance: Complex64,
    /// Its share of the current.
    pub share: f64,
    /// From 1 where a wave travels along the strip, to 0 where it is shorted.
    pub soundness: f64,
    /// γ/k of `together`, with only the loss to heat.
    pub gamma: Complex64,
    /// The strongest is first.
    pub terms: Vec<Term>,
}

/// One mode of a sum.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// Its part of the current. They add up to 1.
    pub part: Complex64,
    /// Its γ less the sum's, over β.
    pub offset: Complex64,
}

/// A given length of line at one frequency.
#[derive(Clone, Copy, Debug)]
pub struct WavePoint {
    pub line: Correction,
    /// The strongest mode, scaled to the sum's Z0, and its own Z0 over that. `None` where that mode
    /// is the line.
    pub strongest: Option<(Correction, Complex64)>,
    /// Its share of the current.
    pub share: f64,
    /// Whether no wave travels along the strip.
    pub is_shorted: bool,
    /// What the length loses to anything but heat, in nepers.
    pub leaked: f64,
}

/// Re Z0 of a line with this `admittance`. Beside a crossing, a mode's Z0 can have any phase, but a
/// passive line's lies within 60° of the real axis.
fn resistive(admittance: Complex64) -> f64 {
    admittance.inv().re.max(0.5 / admittance.norm())
}

impl ModeSum {
    /// The quasi-static line, with no correction.
    pub fn quasi_static() -> Self {
        Self {
            alone: Correction::default(),
            together: Correction::default(),
            strongest: Correction::default(),
            impedance: ONE,
            share: 1.0,
            summed: 0.0,
            soundness: 1.0,
            gamma: Complex64::I,
            terms: Vec::new(),
        }
    }

    /// The sum of `spectrum`, over the quasi-static line on the same grid. `surroundings` is the
    /// eps_eff of the slowest wave that the line could leak into.
    pub fn new(
        spectrum: &Spectrum,
        operators: &Operators,
        reference: &Reference,
        surroundings: f64,
    ) -> Self {
        let (modes, statics) = (&spectrum.modes, &reference.constants);
        let below = |(low, high)| 1.0 - smoothstep(spectrum.share, low, high);
        let damping = (-0.5 * reference.lambda.arg()).tan();
        let travels = 1.0 - smoothstep(damping, OVERDAMPED.0, OVERDAMPED.1);
        let summed = travels * below(SUMMED);
        let heat = |currents: &[Complex64], index, admittance| {
            let field = spectrum.field(currents);
            Attenuation::by_heat(operators, &field, index, resistive(admittance))
        };

        let (index, own) = (modes[0].index, modes[0].admittance());
        let (total, parts) = spectrum.parts();
        let admittance = own + travels * (total - own);
        let on_strip = smoothstep(
            (admittance / reference.admittance).norm(),
            ON_STRIP.0,
            ON_STRIP.1,
        );
        if on_strip == 0.0 {
            return Self {
                share: 0.0,
                soundness: 0.0,
                ..Self::quasi_static()
            };
        }

        let own_heat = heat(&[ONE], index, own);
        let leaking = smoothstep(surroundings / index.re.powi(2), LEAK_NEARS, 1.0);
        let conducting = smoothstep(operators.loss_tangent(), CONDUCTS.0, CONDUCTS.1);
        let excess = index.im.abs() - own_heat.total();
        let mixed = summed * smoothstep(excess.abs() / index.re, PML_ERROR, 3.0 * PML_ERROR);
        // How far the eigenvalue's loss is taken, in place of the heat's.
        let trust = leaking.max(conducting).max(mixed);
        let own_loss = own_heat.plus(
            trust * excess,
            if trust > 0.0 { leaking / trust } else { 0.0 },
        );

        let mean: Complex64 = (modes.iter().zip(&parts))
            .map(|(mode, part)| part * mode.index)
            .sum();
        let heat = if summed > 0.0 {
            heat(&parts, mean, total)
        } else {
            own_heat
        };
        let gamma = Complex64::new(heat.total(), index.re + travels * (mean.re - index.re));
        let term = |(mode, part): (&DrivenMode, Complex64)| Term {
            part,
            offset: (mode.gamma() - gamma) / gamma.im,
        };
        let mut terms: Vec<_> = modes.iter().zip(parts).map(term).collect();
        terms[0].offset.re = (own_loss.total() - gamma.re) / gamma.im;

        let line = |index, admittance, loss| {
            let correction = Correction::new(index, resistive(admittance), loss, statics);
            Correction::default().toward(&correction, on_strip)
        };
        let together = line(gamma.im, admittance, &heat);
        Self {
            alone: line(index.re, own, &own_loss)
                .toward(&together, travels * below((DEEP_IN_A_CROSSING, SUMMED.0))),
            together,
            summed: summed * on_strip,
            strongest: line(index.re, admittance, &own_loss),
            impedance: admittance / own,
            share: spectrum.share,
            soundness: on_strip * f64::from(index.im.abs() < CUT_OFF * index.re),
            gamma,
            terms,
        }
    }

    /// The line at the source, which is also that of any length where it is one mode.
    pub fn launched(&self) -> Correction {
        self.alone.toward(&self.together, self.summed)
    }

    /// The current that arrives where β × length is `radians`, over that of a wave with this `offset`.
    pub fn arriving(&self, radians: f64, offset: Complex64) -> Complex64 {
        let relative = |term: &Term| term.part * ((offset - term.offset) * radians).exp();
        self.terms.iter().map(relative).sum()
    }

    /// What the beating of the modes adds to γ, over β, where β × length is `radians`.
    fn beat(&self, radians: f64) -> Complex64 {
        // The phase is counted from the mode that arrives strongest, which settles its whole turns.
        let level = |term: &&Term| {
            0.5 * term.part.norm_sqr().ln() - term.offset.re * radians
                + SLOWER_LEADS * term.offset.im
        };
        let leader = self
            .terms
            .iter()
            .max_by(|a, b| level(a).total_cmp(&level(b)));
        leader.map_or(Complex64::ZERO, |leader| {
            leader.offset - self.arriving(radians, leader.offset).ln() / radians
        })
    }

    /// The line where k × length is `radians`.
    pub fn over(&self, radians: f64) -> WavePoint {
        let mut line = self.launched();
        if self.summed > 0.0 {
            let in_range = radians.min(DYNAMIC_RANGE / self.gamma.re);
            line = line.with_gamma_changed(self.summed * self.beat(self.gamma.im * in_range));
        }
        WavePoint {
            line,
            strongest: (self.summed > 0.0).then_some((self.strongest, self.impedance)),
            share: self.share,
            is_shorted: self.soundness < 0.5,
            leaked: line.leak * self.gamma.im * radians,
        }
    }
}
