//! The spans of frequency that each get a grid and a basis of their own.
//!
//! They belong to the line and not to the sweep, so a frequency has one answer however it is asked.

use crate::constants::{C0, frequency_of_skin_depth, wavenumber};
use crate::numeric::smoothstep;
use crate::section::CrossSection;

/// The solver takes a line up to this many wavelengths wide, in its densest layer.
pub const MOST_WAVELENGTHS_ACROSS: f64 = 20.0;
/// And layers up to this many high.
pub const MOST_WAVELENGTHS_HIGH: f64 = 10.0;

/// Spans end at this frequency times powers of [`RATIO`]. Few sweeps stop just beyond one of those.
const LATTICE: f64 = 65e9;
/// A third of an octave.
const RATIO: f64 = 1.259_921_049_894_873_2;
/// From this many radians the section has so many modes that each span is halved.
const CROWDED: f64 = 4.0;
/// Neighbouring spans overlap by this factor either way, and are blended there.
const OVERLAP: f64 = 1.003;
/// The correction fades in over the octave from where the field is this many radians wide, or the
/// metal this many. It is then under 0.1%.
const FIELD_MATTERS: f64 = 0.02;
const METAL_MATTERS: f64 = 0.25;
/// While the whole section is under this many radians, a span may be four octaves wide.
const NOTHING_RESONATES: f64 = 2.0;

/// From `low` to `high`, in hertz.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    /// One frequency alone.
    pub fn only(frequency: f64) -> Self {
        Self {
            low: frequency,
            high: frequency,
        }
    }

    /// The frequency that is `share` of the way along, on a logarithmic scale.
    pub fn at(self, share: f64) -> f64 {
        self.low * (self.high / self.low).powf(share)
    }
}

/// A line's spans.
#[derive(Clone, Debug)]
pub struct Spans {
    /// Where the first begins, where each gives way to the next, and where the last ends.
    borders: Vec<f64>,
}

/// Above this frequency the section is too large to solve.
pub fn highest_frequency(section: &CrossSection) -> f64 {
    let by_width = 2.0 * section.conductors.outer_edge() / MOST_WAVELENGTHS_ACROSS;
    let wavelength = by_width.max(section.stack.height() / MOST_WAVELENGTHS_HIGH);
    C0 / (section.dielectrics.densest().sqrt() * wavelength)
}

impl Spans {
    pub fn of(section: &CrossSection) -> Self {
        let (conductors, index) = (&section.conductors, section.dielectrics.densest().sqrt());
        let at_radians = |radians: f64, size: f64| radians / (wavenumber(1.0) * index * size);
        let field = 0.5 * conductors.field_width() + conductors.depth().unwrap_or(0.0);
        let mut first = at_radians(FIELD_MATTERS, field)
            .min(at_radians(METAL_MATTERS, conductors.outer_edge()));
        // Eddy currents in a conductive layer have a wavenumber of their own.
        for material in &section.dielectrics.materials {
            let depth = field / FIELD_MATTERS.sqrt();
            first = first.min(frequency_of_skin_depth(
                4.0 * depth,
                material.conductivity,
                1.0,
            ));
        }
        let last = highest_frequency(section);
        let calm_up_to = at_radians(NOTHING_RESONATES, section.size());

        let mut borders = vec![first.min(last / 4.0)];
        while let Some(&low) = borders.last().filter(|&&low| low < last) {
            let on_lattice =
                |frequency: f64| LATTICE * RATIO.powf((frequency / LATTICE).log(RATIO).floor());
            let next = on_lattice(1.5 * low).max(on_lattice(calm_up_to.min(16.1 * low)));
            if low > at_radians(CROWDED, section.size()) && next < last {
                borders.push((low * next).sqrt());
            }
            borders.push(if 1.1 * next < last { next } else { last });
        }
        Self { borders }
    }

    pub fn count(&self) -> usize {
        self.borders.len() - 1
    }

    /// Below this frequency the line is quasi-static.
    pub fn first(&self) -> f64 {
        self.borders[0]
    }

    /// Above this frequency the line is too large to solve.
    pub fn last(&self) -> f64 {
        self.borders[self.borders.len() - 1]
    }

    /// The span with this number, overlaps included.
    pub fn span(&self, index: usize) -> Span {
        Span {
            low: self.borders[index] / OVERLAP,
            high: self.borders[index + 1] * OVERLAP,
        }
    }

    /// The number of the span that holds `frequency`, which lies from the first to the last.
    pub fn holding(&self, frequency: f64) -> usize {
        let inner = &self.borders[1..self.borders.len() - 1];
        inner.partition_point(|&border| border * OVERLAP <= frequency)
    }

    /// The share of the next span in the blend at a `frequency` that the span `index` holds.
    pub fn share_of_next(&self, index: usize, frequency: f64) -> f64 {
        if index + 2 == self.borders.len() {
            return 0.0;
        }
        let border = self.borders[index + 1];
        smoothstep(frequency, border / OVERLAP, border * OVERLAP)
    }

    /// How much of the correction counts at `frequency`.
    pub fn fading(&self, frequency: f64) -> f64 {
        smoothstep(frequency, self.first(), 2.0 * self.first())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{Design, Layer, Spacing};

    #[test]
    fn each_frequency_lies_in_the_spans_that_it_is_read_from() {
        let design = Design::coplanar(40e-6, 25e-6, 4e-6, Layer::new(600e-6, 12.0));
        let spans = Spans::of(&CrossSection::of(&design));
        let holds = |index, frequency| {
            (spans.span(index).low..=spans.span(index).high).contains(&frequency)
        };
        let mut blended = 0;
        for frequency in Spacing::Log.spread(spans.first(), spans.last(), 5000) {
            let index = spans.holding(frequency);
            assert!(holds(index, frequency));
            if spans.share_of_next(index, frequency) > 0.0 {
                assert!(holds(index + 1, frequency));
                blended += 1;
            }
        }
        assert!(blended >= spans.count() - 1);
    }
}
