//! The full-wave solver, for open and lossy cross-sections.
//!
//! It gives a [`Correction`] to the quasi-TEM line. At one frequency, a [`problem`] gets a grid
//! ([`layout`], [`space`]) and matrices ([`operators`]). Those give the [`spectrum`] of modes that the
//! strip drives, and the line is their [`sum`], as a ratio to the quasi-static [`reference`]. That is
//! smooth in frequency, so it is solved only at some [`nodes`], starting from the ends of [`spans`],
//! and is a [`blend`] of two elsewhere.

mod bands;
mod blend;
mod boundary;
mod cell;
mod correction;
mod element;
mod layout;
mod map;
mod matrix;
mod nodes;
mod operators;
mod problem;
mod reference;
mod sheared;
mod space;
mod spans;
mod spectrum;
mod sum;
mod surroundings;
#[cfg(any(test, feature = "web"))]
mod transfer;

pub use bands::SharedBand;
pub use correction::Correction;
pub use spans::{MOST_WAVELENGTHS_ACROSS, MOST_WAVELENGTHS_HIGH, highest_frequency};
pub use sum::WavePoint;
pub use surroundings::{SlabWave, Surroundings};

use super::Resolution;
use super::lru::LruCache;
use crate::constants::wavenumber;
use crate::numeric::extent;
use crate::raster::Raster;
use crate::section::{CrossSection, Parity};
use nodes::{Nodes, Solved};
use problem::WaveProblem;
use spans::Spans;

/// A node takes under 2 kB. So many lines hold a parameter sweep of a pair, or the pinned designs.
const LINES_KEPT: usize = 128;

/// Solves cross-sections, and keeps the latest lines' nodes so that an unchanged line costs nothing.
#[derive(Debug)]
pub struct WaveSolver {
    resolution: Resolution,
    lines: LruCache<WaveProblem, Solved>,
}

/// A length of line, at a list of frequencies.
#[derive(Clone, Debug)]
pub struct WaveSolution {
    /// One for each frequency. `None` where the line is too large, or the solver broke down.
    pub points: Vec<Option<WavePoint>>,
    /// From the lowest frequency to the highest.
    pub shared_bands: Vec<SharedBand>,
    /// Where the line becomes faster than a wave of its surroundings, if it does so in reach.
    pub leaks_from: Option<f64>,
}

impl WaveSolver {
    pub fn new(resolution: Resolution) -> Self {
        Self {
            resolution,
            lines: LruCache::new(LINES_KEPT),
        }
    }

    fn nodes(&mut self, section: &CrossSection, parity: Parity) -> Nodes {
        let problem = WaveProblem::new(section, parity, self.resolution);
        let solved = self
            .lines
            .get_or(problem.clone(), |_| Some(Solved::default()));
        Nodes::new(problem, solved.unwrap_or_default())
    }

    /// `length` is in metres. `static_eps_eff` gives the quasi-TEM line's at any frequency.
    #[inline(never)] // So that `scripts/split.js` can load it after the first answer.
    pub fn solve(
        &mut self,
        section: &CrossSection,
        parity: Parity,
        length: f64,
        frequencies: &[f64],
        static_eps_eff: &dyn Fn(f64) -> f64,
    ) -> WaveSolution {
        let mut nodes = self.nodes(section, parity);
        let point =
            |&frequency: &f64| Some(nodes.at(frequency)?.over(wavenumber(frequency) * length));
        let points: Vec<_> = frequencies.iter().map(point).collect();
        let (lowest, highest) = extent(frequencies.iter().copied());

        let swept = frequencies
            .iter()
            .zip(&points)
            .filter_map(|(&frequency, point)| Some((frequency, (*point)?)));
        let between = (nodes.visited.iter())
            .filter(|(frequency, _)| (lowest..highest).contains(frequency))
            .map(|(frequency, sum)| (*frequency, sum.over(wavenumber(*frequency) * length)));
        WaveSolution {
            shared_bands: bands::shared(&mut swept.chain(between)),
            leaks_from: bands::leaks_from(&mut nodes, highest, static_eps_eff),
            points,
        }
    }

    /// The strongest mode's |E| over its peak, in a view wide enough to show a leak. `None` where the
    /// line is too large.
    pub fn field_map(
        &self,
        section: &CrossSection,
        parity: Parity,
        frequency: f64,
    ) -> Option<Raster> {
        let problem = WaveProblem::new(section, parity, self.resolution);
        let spans = Spans::of(&problem.section);
        if frequency > spans.last() {
            return None;
        }
        // The field is quasi-static below the first span, and has the same shape there.
        let field = problem.field(frequency.max(spans.first()))?;
        Some(field.map(&problem.section))
    }
}
