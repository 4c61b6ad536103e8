//! A steep face that is plated or magnetic, by the direct solve of a small cell of it.
//!
//! No table covers every stack, and the second-order formula fails here: a plating is thinner on a
//! slope, and the impedance is far from linear in its thickness.

use std::cell::RefCell;

use num_complex::Complex64;

use super::bands::{Band, Bands, gaussian_density};
use super::second_order::Ripples;
use super::steep::Steepness;
use crate::input::Metal;
use crate::solver::LruCache;
use crate::solver::surface::harmonics::highest;
use crate::solver::surface::{Relief, SurfaceSolver};

/// The cell's side in correlation lengths, and in samples. A solve then takes some 10 ms.
const SIDE: f64 = 4.5;
const SAMPLES: usize = 12;
/// So small a cell can be far from typical. Of the first 16 seeds, this one's is nearest to large
/// cells of plain metal: within 5% in extra resistance, at RMS slopes of 0.5 to 3.6.
const SEED: u64 = 14;
/// Enough for a study's nodes on several faces.
const REMEMBERED: usize = 2048;

/// The metal, the RMS slope, the correlation length and the frequency.
type Problem = (Metal, [f64; 3]);

thread_local! {
    /// A solve takes milliseconds, and a change of geometry asks for the same ones again.
    static SOLVED: RefCell<LruCache<Problem, Complex64>> = RefCell::new(LruCache::new(REMEMBERED));
}

/// One period of a Gaussian surface with exactly this RMS `slope`, which mirrors about its diagonal.
/// Its `side` is in correlation lengths, and it has harmonics up to `order`.
pub fn gaussian_relief(slope: f64, length: f64, side: f64, order: usize) -> Relief {
    let density = |wavenumber: f64| gaussian_density(wavenumber * length);
    let unscaled = Relief::random(side * length, order, SEED, density);
    let own_slope = bands_of(&unscaled).slope();
    unscaled.symmetric().scaled(slope / own_slope)
}

fn bands_of(relief: &Relief) -> Bands {
    let band = |([kx, ky], power): ([f64; 2], f64)| Band {
        wavenumber: kx.hypot(ky),
        power,
    };
    Bands(
        relief
            .powers()
            .filter(|(_, power)| *power > 0.0)
            .map(band)
            .collect(),
    )
}

/// What a surface with these `bands` adds to the impedance of `metal`, in ohms.
///
/// The cell has the same slope and electric offset. The little by which its spectrum still differs
/// is made up by the formula.
#[inline(never)]
pub fn excess(metal: &Metal, bands: &Bands, frequency: f64) -> Complex64 {
    let (slope, length) = (bands.slope(), bands.equivalent_length());
    let relief = gaussian_relief(slope, length, SIDE, highest(SAMPLES));
    let problem = (metal.clone(), [slope, length, frequency]);
    let solved = SOLVED.with_borrow_mut(|solved| {
        solved.get_or(problem, |_| {
            // The cell mirrors about its diagonal, so both directions of current give the same.
            let mut solver = SurfaceSolver::new(&relief, [SAMPLES; 2]);
            solver.excess(metal, frequency, 0).ok()
        })
    });
    let (ripples, steepness) = (Ripples::new(metal, frequency), Steepness::at(slope));
    let formula = |bands: &Bands| steepness.excess(&ripples, bands);
    solved.map_or(formula(bands), |solved| {
        *solved + formula(bands) - formula(&bands_of(&relief))
    })
}
