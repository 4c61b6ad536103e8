//! Solved nodes as plain numbers, so that several workers can share the spans of one sweep.

use std::rc::Rc;

use num_complex::Complex64;

use super::WaveSolver;
use super::correction::Correction;
use super::sum::{ModeSum, Term};
use crate::section::{CrossSection, Parity};

impl ModeSum {
    /// Adds it to `numbers`, for [`Self::read`].
    fn write(&self, numbers: &mut Vec<f64>) {
        let Self {
            impedance, gamma, ..
        } = self;
        for correction in [self.alone, self.together, self.strongest] {
            numbers.extend(correction.to_array());
        }
        numbers.extend([
            impedance.re,
            impedance.im,
            self.share,
            self.summed,
            self.soundness,
            gamma.re,
            gamma.im,
        ]);
        numbers.push(self.terms.len() as f64);
        for Term { part, offset } in &self.terms {
            numbers.extend([part.re, part.im, offset.re, offset.im]);
        }
    }

    /// From the numbers that [`Self::write`] gave, one from each call of `next`.
    fn read(next: &mut dyn FnMut() -> f64) -> Self {
        let correction =
            |next: &mut dyn FnMut() -> f64| Correction::from_array(std::array::from_fn(|_| next()));
        let complex = |next: &mut dyn FnMut() -> f64| Complex64::new(next(), next());
        Self {
            alone: correction(next),
            together: correction(next),
            strongest: correction(next),
            impedance: complex(next),
            share: next(),
            summed: next(),
            soundness: next(),
            gamma: complex(next),
            terms: (0..next() as usize)
                .map(|_| Term {
                    part: complex(next),
                    offset: complex(next),
                })
                .collect(),
        }
    }
}

impl WaveSolver {
    /// The sorted `frequencies` in groups, each with whether it still needs a solve. A group that
    /// does is all that lie in one span.
    pub fn by_span(
        &mut self,
        section: &CrossSection,
        parities: &[Parity],
        frequencies: &[f64],
    ) -> Vec<(bool, Vec<f64>)> {
        let mut lines: Vec<_> = parities
            .iter()
            .map(|&parity| self.nodes(section, parity))
            .collect();
        lines.iter_mut().for_each(|line| line.may_solve = false);
        let spans = lines[0].spans.clone();
        let span = |frequency: f64| {
            (spans.first() < frequency && frequency <= spans.last())
                .then(|| spans.around(frequency))
        };
        let group = |group: &[f64]| {
            let is_missing =
                |&frequency: &f64| lines.iter_mut().any(|line| line.at(frequency).is_none());
            (
                span(group[0]).is_some() && group.iter().any(is_missing),
                group.to_vec(),
            )
        };
        frequencies
            .chunk_by(|&a, &b| span(a) == span(b))
            .map(group)
            .collect()
    }

    /// Solves the nodes that `frequencies` are read from, and gives them for [`Self::import`].
    pub fn export(
        &mut self,
        section: &CrossSection,
        parities: &[Parity],
        frequencies: &[f64],
    ) -> Vec<f64> {
        let mut numbers = Vec::new();
        for &parity in parities {
            let mut line = self.nodes(section, parity);
            for &frequency in frequencies {
                line.at(frequency);
            }
            numbers.push(line.visited.len() as f64);
            for (frequency, sum) in &line.visited {
                numbers.push(*frequency);
                sum.write(&mut numbers);
            }
        }
        numbers
    }

    /// Keeps what another solver has exported for the same line.
    pub fn import(&mut self, section: &CrossSection, parities: &[Parity], numbers: &[f64]) {
        let mut numbers = numbers.iter();
        let mut next = || numbers.next().copied().unwrap_or(0.0);
        for &parity in parities {
            let line = self.nodes(section, parity);
            let mut solved = line.solved.borrow_mut();
            for _ in 0..next() as usize {
                let (frequency, sum) = (next(), ModeSum::read(&mut next));
                if solved.iter().all(|known| known.0 != frequency) {
                    solved.push((frequency, Rc::new(sum)));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{Design, Layer};
    use crate::solver::Resolution;

    /// The line crosses a mode of its grounds at 146 GHz, so the sums have several terms.
    #[test]
    fn spans_solved_apart_give_the_same_line_as_one_solver() {
        let section = CrossSection::of(&Design::coplanar(
            50e-6,
            25e-6,
            2e-6,
            Layer::new(200e-6, 9.9),
        ));
        let (parity, frequencies) = ([Parity::Even], [1e6, 120e9, 140e9, 146e9]);
        let [mut main, mut helper] = [(); 2].map(|()| WaveSolver::new(Resolution::STANDARD));
        let groups = main.by_span(&section, &parity, &frequencies);
        assert_eq!(
            groups,
            [
                (false, vec![1e6]),
                (true, vec![120e9]),
                (true, vec![140e9, 146e9])
            ]
        );
        for (_, group) in &groups {
            main.import(&section, &parity, &helper.export(&section, &parity, group));
        }
        assert!(
            main.by_span(&section, &parity, &frequencies)
                .iter()
                .all(|group| !group.0)
        );
        let [shared, alone] = [main, helper]
            .map(|mut solver| solver.solve(&section, parity[0], 3e-3, &frequencies, &|_| 5.2));
        assert_eq!(format!("{shared:?}"), format!("{alone:?}"));
    }
}
