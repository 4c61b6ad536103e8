//! The periodic cells that stand for a map: the whole of it if that can be afforded, or else tiles.
//!
//! The formula for a spectrum is then applied both to the tiles and to the whole map, and the
//! difference is added. That brings in the waves longer than a tile, the parts that were not solved,
//! and what making a tile periodic changed.

use num_complex::Complex64;

use crate::input::Metal;
use crate::numeric::sorted_by;
use crate::roughness::texture::cell::gaussian_relief;
use crate::roughness::texture::second_order::Ripples;
use crate::roughness::texture::steep::{STEEPEST, Steepness};
use crate::solver::surface::Relief;
use crate::studies::topography::{HeightMap, MapSpectrum};

/// The [effort](Relief::effort) that a whole map may take: about 10 s for each solve.
const WHOLE_EFFORT: f64 = 3e7;
/// The effort that all tiles together may take.
const TILED_EFFORT: f64 = 8e6;
/// The most points of a solver's grid, and of a map that is transformed whole. Memory sets both.
const MOST_GRID: usize = 200 * 200;
const MOST_TRANSFORMED: usize = 1024 * 1024;
/// Tiles are made small enough for about this many, since one alone may not be typical.
const LEAST_TILES: f64 = 3.0;
/// Nor are they made smaller than this many points a side.
const LEAST_SIDE: usize = 12;
/// The side of the cell that stands for a profile, in correlation lengths, and its highest harmonic.
const PROFILE_CELL: (f64, usize) = (10.0, 11);

pub struct Sample {
    /// Each with its weight in the mean.
    pub cells: Vec<(Relief, f64)>,
    /// The share of the map's area that they cover.
    pub share: f64,
    /// The spectrum of the whole map and that of the cells, unless they are the same surface.
    spectra: Option<[MapSpectrum; 2]>,
}

fn is_affordable(relief: &Relief, effort: f64) -> bool {
    let [columns, rows] = relief.shape_needed();
    columns * rows <= MOST_GRID && relief.effort() <= effort
}

impl Sample {
    /// For `map`, given the same when it is `filled` and levelled, and its `spectrum`.
    pub fn of(map: &HeightMap, filled: &HeightMap, spectrum: &MapSpectrum) -> Self {
        let bands = spectrum.bands();
        let has_gaps = map.heights.iter().any(|height| height.is_nan());
        let (mut is_whole, mut whole) = (!has_gaps, spectrum.clone());
        let (cells, share) = if bands.0.is_empty() {
            (Vec::new(), 1.0)
        } else if map.is_profile() {
            is_whole = false;
            let (side, order) = PROFILE_CELL;
            let cell = gaussian_relief(bands.slope(), bands.equivalent_length(), side, order);
            (vec![(cell, 1.0)], 1.0)
        } else {
            match one_period(filled) {
                Some(relief)
                    if is_affordable(
                        &relief,
                        if map.periodic {
                            WHOLE_EFFORT
                        } else {
                            TILED_EFFORT
                        },
                    ) =>
                {
                    (vec![(relief, 1.0)], 1.0)
                }
                period => {
                    if let Some(relief) = period.filter(|_| map.periodic && !has_gaps) {
                        whole = spectrum_of(&[(relief, 1.0)], map);
                    }
                    is_whole = false;
                    tiles(filled, whole.bands().moment(2))
                }
            }
        };
        Self {
            spectra: (!is_whole && !cells.is_empty()).then(|| [whole, spectrum_of(&cells, map)]),
            cells,
            share,
        }
    }

    /// Whether its one cell is the map itself.
    pub fn is_whole(&self) -> bool {
        self.spectra.is_none()
    }

    /// What the whole map adds to Zs beyond what the cells do, for a current along x and along y.
    pub fn rest(&self, metal: &Metal, frequency: f64) -> [Complex64; 2] {
        let Some([whole, cells]) = &self.spectra else {
            return Default::default();
        };
        let steepness = Steepness::at(whole.bands().slope().min(STEEPEST));
        let ripples = Ripples::new(metal, frequency);
        [0.0, 1.0].map(|axis: f64| {
            let formula = |spectrum: &MapSpectrum| -> Complex64 {
                let excess = |(band, along_x): (_, f64)| {
                    steepness.excess_of(&ripples, band, (along_x - axis).abs())
                };
                spectrum.directed().map(excess).sum()
            };
            formula(whole) - formula(cells)
        })
    }

    /// The whole map's electric offset over that of the cells.
    pub fn offset_scale(&self) -> f64 {
        let offsets = self.spectra.iter().flatten().map(|it| it.bands().moment(1));
        offsets
            .reduce(|whole, cells| whole / cells)
            .filter(|it| it.is_finite())
            .unwrap_or(1.0)
    }
}

fn spectrum_of(cells: &[(Relief, f64)], map: &HeightMap) -> MapSpectrum {
    let mut spectrum = MapSpectrum::new(map.spacing());
    for (relief, weight) in cells {
        for (wavevector, power) in relief.powers() {
            spectrum.add(wavevector, weight * power);
        }
    }
    spectrum
}

/// The map as one period, mirrored at its edges if it does not repeat. `None` if it is too large.
fn one_period(map: &HeightMap) -> Option<Relief> {
    let ([columns, rows], copies) = (map.shape(), if map.periodic { 1 } else { 2 });
    if copies * copies * columns * rows > MOST_TRANSFORMED {
        return None;
    }
    let reflected = |count: usize| (0..count).chain((0..count).rev()).take(copies * count);
    let row =
        |row: usize| reflected(columns).map(move |column| map.heights[row * columns + column]);
    let heights: Vec<f64> = reflected(rows).flat_map(row).collect();
    let size = map.size.map(|size| copies as f64 * size);
    Some(Relief::of_period(
        &heights,
        [copies * columns, copies * rows],
        size,
    ))
}

/// Tiles of `map`, weighted so that their mean square slope is `mean_square`, and the share of its
/// area that they cover.
fn tiles(map: &HeightMap, mean_square: f64) -> (Vec<(Relief, f64)>, f64) {
    let whole = map.shape();
    let relief_of = |tile: &HeightMap| Relief::of_patch(&tile.heights, tile.shape(), tile.size);
    let mut longest = whole[0].max(whole[1]).min(MOST_TRANSFORMED.isqrt() / 2);
    loop {
        let counts = whole.map(|points| points.div_ceil(longest));
        let shape = [0, 1].map(|axis| whole[axis] / counts[axis]);
        let tile = |index: usize| {
            let place = [index % counts[0], index / counts[0]];
            map.cropped([0, 1].map(|axis| place[axis] * shape[axis]), shape)
        };
        let slope = |index| {
            (
                index,
                tile(index).mean_over_slopes(|square| square).unwrap_or(0.0),
            )
        };
        let ranked = sorted_by(
            &(0..counts[0] * counts[1]).map(slope).collect::<Vec<_>>(),
            |tile| tile.1,
        );
        let typical = relief_of(&tile(picks(&ranked, 1)[0].0));
        if longest > LEAST_SIDE && !is_affordable(&typical, TILED_EFFORT / LEAST_TILES) {
            longest = longest * 4 / 5;
            continue;
        }
        let chosen = picks(&ranked, (TILED_EFFORT / typical.effort()).max(1.0) as usize);
        let cell = |&(index, weight): &(usize, f64)| (relief_of(&tile(index)), weight);
        let mut cells: Vec<_> = chosen.iter().map(cell).collect();
        let own = spectrum_of(&cells, map)
            .bands()
            .moment(2)
            .max(f64::MIN_POSITIVE);
        cells
            .iter_mut()
            .for_each(|(_, weight)| *weight *= mean_square / own);
        let share = (chosen.len() * shape[0] * shape[1]) as f64 / map.heights.len() as f64;
        return (cells, share);
    }
}

/// At most `count` of the tiles, which are `ranked` by their mean square slope, each with a weight.
///
/// A tile's cost goes with that square. So they are picked at equal steps of its running sum.
fn picks(ranked: &[(usize, f64)], count: usize) -> Vec<(usize, f64)> {
    let step = ranked.iter().map(|tile| tile.1).sum::<f64>() / count as f64;
    if count >= ranked.len() || step == 0.0 {
        return ranked
            .iter()
            .rev()
            .take(count)
            .map(|tile| (tile.0, 1.0))
            .collect();
    }
    let mut sum = 0.0;
    let pick = |&(index, square): &(usize, f64)| {
        let before = f64::round(sum / step);
        sum += square;
        let times = f64::round(sum / step) - before;
        (times > 0.0).then(|| (index, times / square))
    };
    ranked.iter().filter_map(pick).collect()
}
