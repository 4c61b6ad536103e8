//! What the direct solve refuses, and what it doubts.

use crate::input::Limits;
use crate::input::units::Dimension;
use crate::roughness::texture::doubts;
use crate::studies::topography::HeightMap;
use crate::warning::Warning;
use crate::{Error, Result};

/// Each takes two solves, of up to some seconds.
pub const MOST_FREQUENCIES: usize = 100;
/// A map's size along x or y.
pub const SIZE: Limits = Limits::new(Dimension::Length, 1e-12, 10.0);
/// A height, which may be counted from any level.
const HEIGHT: Limits = Limits::new(Dimension::Length, -1.0, 1.0);
/// Twice the most that was checked. A steeper map is far more likely to be in the wrong unit.
const MOST_AREA_RATIO: f64 = 12.0;
/// The share of a map's points that may be missing without a warning, and at all.
const MISSING_SHARES: (f64, f64) = (0.05, 0.75);

/// Refuses a map that is too large or has no extent, before it is copied.
pub fn check_points(columns: usize, rows: usize) -> Result<()> {
    if (2..=HeightMap::MOST_POINTS).contains(&columns.saturating_mul(rows)) {
        return Ok(());
    }
    let (most, side) = (HeightMap::MOST_POINTS, HeightMap::MOST_POINTS.isqrt());
    let problem = format!(
        "{rows} rows of {columns} are out of range. Allowed: 2 to {most} points, as in {side} × {side}."
    );
    Err(Error::input("heights", problem))
}

fn missing_share(map: &HeightMap) -> f64 {
    map.heights.iter().filter(|height| height.is_nan()).count() as f64 / map.heights.len() as f64
}

pub fn check(map: &HeightMap, frequencies: &[f64]) -> Result<()> {
    let (points, columns) = (map.heights.len(), map.columns);
    if columns == 0 || !points.is_multiple_of(columns) {
        let problem =
            format!("{points} points do not fill rows of {columns}. Allowed: whole rows.");
        return Err(Error::input("heights", problem));
    }
    check_points(columns, points / columns)?;
    for (axis, size) in map.size.into_iter().enumerate() {
        SIZE.check(&format!("size[{axis}]"), size)?;
    }
    let is_wrong = |height: &f64| height.abs() > HEIGHT.max;
    if let Some(index) = map.heights.iter().position(is_wrong) {
        let field = format!("heights[{}][{}]", index / columns, index % columns);
        HEIGHT.check(&field, map.heights[index])?;
    }
    if missing_share(map) > MISSING_SHARES.1 {
        let [share, most] =
            [missing_share(map), MISSING_SHARES.1].map(|share| (100.0 * share).ceil());
        let problem = format!("{share}% of the points are missing. Allowed: up to {most}%.");
        return Err(Error::input("heights", problem));
    }
    let count = Limits::new(Dimension::Count, 1.0, MOST_FREQUENCIES as f64);
    count.check("frequencies.length", frequencies.len() as f64)?;
    let check = |&frequency| Limits::FREQUENCY.check("frequencies", frequency).map(drop);
    frequencies.iter().try_for_each(check)
}

pub fn check_area_ratio(area_ratio: f64) -> Result<()> {
    if area_ratio <= MOST_AREA_RATIO {
        return Ok(());
    }
    let problem = format!(
        "they give an area ratio of {}. Allowed: up to {MOST_AREA_RATIO}. Check that the heights \
         and the size are both in metres.",
        Dimension::Ratio.format(area_ratio, 3)
    );
    Err(Error::input("heights", problem))
}

pub fn warnings(map: &HeightMap, area_ratio: f64) -> Vec<Warning> {
    let mut warnings = Vec::from_iter(doubts::too_steep(area_ratio, "the solve is not validated."));
    warnings.extend(Warning::those_that_hold([
        (
            missing_share(map) > MISSING_SHARES.0,
            "missing_points",
            "Many points are missing, and are taken to be as rough as the rest. An instrument tends \
             to miss the steepest, so the result may be low.",
        ),
        (
            map.is_profile(),
            "profile_as_surface",
            "A profile is only one cut. What was solved is a random surface with the same spectrum \
             in every direction.",
        ),
    ]));
    warnings
}
